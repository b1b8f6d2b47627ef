"""DXF drawings: their layers, curves, blocks, texts, units and place on the earth."""

import math
from itertools import pairwise

import pyproj
import pytest

from taxigui import InputError, cli
from taxigui.formats.airports import read_airport
from taxigui.formats.airports.layers.roles import role_named
from taxigui.formats.tables.options import AmbiguousInput, TableOptions
from taxigui.model.earth import to_degrees
from tests.formats.airports.drawings import FEET, drawing, dxf_text
from tests.formats.airports.samples import assert_is_the_airfield

UNNAMED = ("L1", "L2", "L3")
ROLES = dict(zip(UNNAMED, ("runway", "taxiway", "stand"), strict=True))


@pytest.fixture
def read(tmp_path):
    def read(document, form="asc", **options):
        document.saveas(tmp_path / "layout", fmt=form)
        return read_airport(tmp_path / "layout", options=TableOptions(**options))

    return read


def on(layer):
    return {"dxfattribs": {"layer": layer}}


def without(document, layer):
    for entity in document.modelspace().query(f'*[layer=="{layer}"]'):
        entity.destroy()
    return document, document.modelspace()


@pytest.mark.parametrize(
    ("role", "names"),
    [
        ("runway", "Runway,RWY_CL,C-RUNW-CNTR,RunwayCenterline,paintedcenterline,Piste"),
        (
            "taxiway",
            "TAXIWAY,twy centre line,C-TAXI-CNTR,taxiwayguidanceline,RunwayExitLine,base|TWY-CL,TWYCL",
        ),
        ("taxilane", "Taxilanes,APRON-CL,C-APRN-CNTR"),
        (
            "stand",
            "Stands,C-APRN-ACPK,standguidanceline,Lead-in lines,ParkingStandLocation,AircraftGateStand",
        ),
        ("hold", "C-APRN-HOLD,taxiwayholdingposition,Stop bars"),
        ("none", "TWY_EDGE,C-RUNW-SHLD,TWY CL lights,Car parking,RWY strip,TWY-CL-DEMO,Defpoints"),
        ("", "0,Layer1,Trees,Standard"),
    ],
)
def test_a_layers_name_tells_its_role(role, names):
    assert {name: role_named(name) for name in names.split(",")} == dict.fromkeys(names.split(","), role)


@pytest.mark.parametrize(("version", "form"), [("R2000", "asc"), ("R2018", "asc"), ("R2010", "bin")])
def test_lines_are_named_by_the_texts_beside_them(read, version, form):
    document = drawing(version=version)
    document.modelspace().add_circle((50, 50), 5, **on("Trees"))
    document.paperspace().add_line((0, 0), (900, 0), **on("TWY-CL"))
    airport = read(document, form)
    assert_is_the_airfield(airport)
    assert {link.name for link in airport.network.links} - {""} == {"A"}
    assert "Layers not used: Trees." in " ".join(airport.notices) and airport.network.origin is None


def test_a_name_runs_straight_on_along_loose_lines(read):
    document, space = without(drawing(), "TWY-CL")
    for line in (
        *pairwise([(0, 0), (0, -200), (900, -200), (2000, -200), (3000, -200), (3000, 0)]),
        [(2000, -200), (2000, 0)],
    ):
        space.add_line(*line, **on("TWY-CL"))
    space.add_text("TWY A", **on("TWY-TEXT")).set_placement((500, -190))
    network = read(document).network
    ends = [(network.node[k.source], network.node[k.target], k.name) for k in network.links]
    assert {name for a, b, name in ends if a.y == b.y == -200} == {"A"}
    assert {name for a, b, name in ends if a.x == b.x == 2000} == {""}


def test_spaces_at_the_ends_of_lines_are_passed_over(tmp_path):
    (tmp_path / "layout").write_text(dxf_text(drawing()).replace("\n", "  \r\n"), newline="")
    assert_is_the_airfield(read_airport(tmp_path / "layout"))


def test_text_in_an_old_code_page(read):
    document, space = without(drawing(version="R2000"), "STANDS")
    document.encoding = "cp1251"
    space.add_mtext(r"{\fArial;Ж1}", dxfattribs={"layer": "STANDS", "insert": (1000, -260)})
    assert_is_the_airfield(read(document), "Ж1")


@pytest.mark.parametrize("kind", ["arc", "mirrored arc", "bulge", "block"])
def test_a_curve_keeps_its_length(read, kind):
    document, space = without(drawing(), "TWY-CL")
    space.add_lwpolyline([(200, -200), (3000, -200), (3000, 0)], **on("TWY-CL"))
    if kind == "arc":
        space.add_arc((200, 0), 200, 180, 270, **on("TWY-CL"))
    elif kind == "mirrored arc":
        space.add_arc((-200, 0), 200, 270, 360, dxfattribs={"layer": "TWY-CL", "extrusion": (0, 0, -1)})
    elif kind == "bulge":
        space.add_lwpolyline([(0, 0, math.tan(math.pi / 8)), (200, -200, 0)], "xyb", **on("TWY-CL"))
    else:
        document.blocks.new("FILLET").add_arc((0, 0), 100, 90, 180)
        space.add_blockref("FILLET", (200, 0), {"layer": "TWY-CL", "rotation": 90, "xscale": 2, "yscale": 2})
    network = read(document).network
    assert sum(map(network.length, network.links)) == pytest.approx(100 * math.pi + 3060, abs=6)


def test_a_block_on_a_layer_of_stands_is_one_stand(read):
    document, space = without(drawing(), "STANDS")
    (block := document.blocks.new("JET")).add_lwpolyline([(0, 0), (-17, 20), (17, 20)], close=True)
    block.add_line((0, 0), (0, 38))
    space.add_blockref("JET", (1000, -260), **on("STANDS")).add_attrib("NO", "G1")
    assert_is_the_airfield(read(document))


def test_a_forked_lead_in_with_its_stop_bar_and_outline_is_one_stand(read):
    document, space = without(drawing(), "STANDS")
    space.add_arc((975, -225), 25, 0, 90, **on("STANDS"))
    space.add_arc((1025, -225), 25, 90, 180, **on("STANDS"))
    space.add_line((1000, -225), (1000, -260), **on("STANDS"))
    space.add_line((997, -260), (1003, -260), **on("STANDS"))
    space.add_lwpolyline([(980, -228), (1020, -228), (1020, -275), (980, -275)], close=True, **on("STANDS"))
    space.add_text("Stand G1", **on("Labels")).set_placement((1000, -268))
    assert_is_the_airfield(read(document))


def test_a_runway_may_be_an_outline_of_four_lines(read):
    document, space = without(drawing(), "RWY-CL")
    corners = [(0, 30), (3000, 30), (3000, -30), (0, -30)]
    for index, corner in enumerate(corners):
        space.add_line(corners[index - 1], corner, **on("Runway"))
    assert_is_the_airfield(airport := read(document))
    assert airport.network.runways[0].width_m == 60


@pytest.mark.parametrize(
    ("options", "given"),
    [
        ({"units": FEET, "scale": 1 / 0.3048}, None),
        ({"units": 4, "scale": 1000}, None),
        ({"units": 0, "scale": 1 / 0.3048}, None),
        ({"units": 0}, "m"),
        ({"units": 4}, "m"),
        ({"units": 0, "version": "R12"}, "m"),
    ],
)
def test_the_unit_is_stated_or_plain_or_asked_for(read, options, given):
    if given:
        with pytest.raises(AmbiguousInput, match=r"--drawing-unit m \| ft"):
            read(drawing(**options))
    assert_is_the_airfield(read(drawing(**options), drawing_unit=given))


def place_of_stand(airport):
    return tuple(map(float, to_degrees(airport.network.origin, *airport.network.stands[0].point)))[::-1]


def test_a_drawing_on_a_map_grid_is_placed_by_its_code(read):
    document = drawing(units=FEET, scale=3937 / 1200, shift=(3_120_000, 13_920_000))
    document.modelspace().add_line((0, 0), (100, 0), **on("TWY-CL"))  # in the legend
    airport = read(document, crs="EPSG:2278")
    to_earth = pyproj.Transformer.from_crs("EPSG:2278", "EPSG:4326", always_xy=True)
    assert place_of_stand(airport) == pytest.approx(to_earth.transform(3_123_280.8, 13_919_147), abs=1e-5)
    assert "left out 1 shape far from the runways" in " ".join(airport.notices)


def test_a_geographic_location_places_and_turns_the_drawing(read):
    document = drawing()
    reference = pyproj.Transformer.from_crs("EPSG:4326", "EPSG:3395", always_xy=True).transform(9, 60)
    location = document.modelspace().new_geodata()
    location.setup_local_grid(design_point=(1000, 0), reference_point=reference, north_direction=(1, 0))
    network = read(document).network  # with north to the right, what is below lies east
    assert network.origin == (60, 9) and network.stands[0].point == pytest.approx((260, 0), abs=1)


def test_layers_that_do_not_say_what_they_hold_are_asked_about(read, tmp_path, capsys):
    with pytest.raises(
        AmbiguousInput, match=r"is a DXF drawing where .* L2 \(1 line, 1 text\).* --layer"
    ) as asked:
        read(drawing(UNNAMED))
    assert_is_the_airfield(read(drawing(UNNAMED), remembered={asked.value.preview.key: ROLES}))
    words = ["convert", str(tmp_path / "layout"), "-o", str(tmp_path / "network.json")]
    words += ["--layer", "l*=taxiway", "--layer", "L1=runway", "--layer", "L3=Stand"]
    assert cli.main(words) == 0
    assert_is_the_airfield(read_airport(tmp_path / "network.json"))
    assert cli.main([*words, "--layer", "L4=apron"]) == 2 and "no layer 'L4'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("layer", "doubt"),
    [
        ("TWY-CL-PROPOSED", "may not be built yet"),
        ("CL2", "whose centrelines"),
        ("Zork", "join the taxiways"),
        ("Taxilane", "is switched off"),
    ],
)
def test_a_layer_that_may_matter_is_asked_about(read, layer, doubt):
    document = drawing()
    document.modelspace().add_line((2200, -200), (2200, 0), **on(layer))
    document.layers.add("Taxilane").off()
    with pytest.raises(AmbiguousInput, match=f"layer {layer} .*{doubt}"):
        read(document)
    exits = [
        len(read(document, layers={layer: role}).network.end["09"].exits) for role in ("none", "taxiway")
    ]
    assert exits == [1, 2]


def test_edges_are_not_taken_for_centrelines(read):
    document, space = without(drawing(), "TWY-CL")
    for side in (-12, 12):
        space.add_lwpolyline(
            [(side, 0), (side, side - 200), (3000 - side, side - 200), (3000 - side, 0)], **on("TWY")
        )
    with pytest.raises(AmbiguousInput, match="run in pairs"):
        read(document)
    space.add_lwpolyline([(0, 0), (0, -200), (3000, -200), (3000, 0)], **on("TWY-CL"))
    assert_is_the_airfield(airport := read(document))
    assert "Layers not used: TWY." in " ".join(airport.notices)


def test_a_block_that_holds_itself_is_refused(read):
    document = drawing()
    document.blocks.new("LOOP").add_blockref("LOOP", (0, 0))
    document.modelspace().add_blockref("LOOP", (0, 0))
    with pytest.raises(InputError, match="limit of 50 levels"):
        read(document)
