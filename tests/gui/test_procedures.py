"""Editing the procedures, in their table and on the map."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from taxigui import Procedure
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.procedures_csv import write_procedures
from taxigui.gui.editing.picking import Picker
from taxigui.gui.editing.taxiways import change_links
from taxigui.gui.procedures.changes import reading_of
from taxigui.gui.procedures.clicks import Click, Phrasing
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.tasks.reading import OpenRequest, read
from taxigui.model import DEPARTURE, Flight, Link, Network, Node, Runway, RunwayEnd
from tests.gui.user import LEFT

# Two stands on lane L, and two ways from it to runway 09: straight by A, or round by B and P.
POINTS = {
    **{"T": (0, -600), "U": (400, -600), "V": (800, -600), "H": (0, -200), "K": (800, -200)},
    **{"R": (0, 0), "X": (1500, 0), "Y": (1500, -200), "Z": (2000, 0), "W": (2000, -200)},
}
NAMED = {"L": "TU UV", "A": "TH", "B": "VK", "P": "HK KY YW"}
NETWORK = Network(
    (
        Node("G1", 400, -750, "stand"),
        Node("G2", 800, -750, "stand"),
        *(Node(n, *p) for n, p in POINTS.items()),
    ),
    (
        Link("G1", "U"),
        Link("G2", "V"),
        *(Link(*pair, name=name) for name, pairs in NAMED.items() for pair in pairs.split()),
        *(Link(*pair, runways=("09/27",)) for pair in ("HR", "XY", "ZW")),
    ),
    (
        Runway(
            "09/27",
            ((0, 0), (2000, 0)),
            (RunwayEnd("09", ("R",), ("X", "Z")), RunwayEnd("27", ("Z",), ("R",))),
        ),
    ),
)
EAST, WEST = (
    Procedure("flow", "depart 09; arrive 09", "East"),
    Procedure("flow", "depart 27; arrive 27", "West"),
)
G1, G2, ON_09, ON_27, SHIFT = (400, -750), (800, -750), (300, 0), (1750, 0), "shift"


@pytest.mark.parametrize(
    ("rule", "points", "text"),
    [
        ("one-way", [(100, -200), (700, -200)], "P from A to B"),
        ("one-way", [(200, -200), (100, -200)], "P from B to A"),
        ("one-way", [(0, -550), (1450, -200)], "from T to Y"),
        ("forbid", [(400, -200), (0, -400), (0, -400)], "P between A and B"),
        ("forbid", [(400, -200, SHIFT)], "taxiway P"),
        ("route", [G1, (600, -600), (800, -400), (400, -200), ON_09], "G1 to 09 via L, B, P"),
        ("route", [ON_09, (1200, -200), (800, -400)], "09 to * via P, B"),
        ("exits", [(2000, -40), (1500, -40)], "09: 1500 m 50%, 2000 m 50%"),
        ("pushback", [G1, (700, -600), (100, -610)], "G1 facing west"),
        ("stands", [G1, G2], "G1, G2"),
        ("drive-out", [G1, G2, G1], "G2"),
        ("runway", [ON_27], "27"),
        ("flow", [ON_27, (*ON_27, SHIFT)], "depart 27; arrive 27"),
    ],
)
def test_clicks_write_a_row_that_fits(rule, points, text):
    clicks = [Click(p[:2], Picker(NETWORK).place_at(p[:2], 20), SHIFT in p) for p in points]
    assert Phrasing(NETWORK, clicks).text(rule) == text
    row = Procedure(rule, text, "West" * (rule == "flow"), "departures" * (rule == "runway"))
    assert reading_of(NETWORK, [row]).problems == {}


@pytest.fixture
def editing(user):
    flights = (Flight("F", DEPARTURE, "large", "G1", "09", 0),)
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(Inputs(network=NETWORK, flights=flights), Sources(), tuple(PARTS))
    user.sidebar.show_procedures()
    user.window.map.zoom(0.8)
    return user


def rows(user):
    return user.document.inputs.network.procedures


def give(user, *procedures):
    user.document.edit("Give", replace(user.document.inputs, network=replace(NETWORK, procedures=procedures)))


def test_a_one_way_taxiway_is_clicked_obeyed_and_undone(editing):
    def route():
        editing.click(editing.window.commands.solve)
        editing.wait_until_idle()
        return "".join(editing.document.current_plan.movement["F"].nodes)

    panel = editing.sidebar.procedures
    assert route() == "G1UTHR"
    editing.click_map(0, -250)
    editing.click_map(0, -550)
    assert panel.form.what.text() == "A from P to L" and panel.draft.clauses[0].steps == {("T", "H")}
    editing.click(panel.add)
    assert rows(editing) == (Procedure("one-way", "A from P to L"),) and not panel.form.what.text()
    assert route() == "G1UVKHR"
    editing.press("Ctrl+Z")
    assert rows(editing) == () and panel.table.rowCount() == 0


def test_a_box_takes_stands_and_a_right_click_takes_one_back(editing):
    panel, viewport = editing.sidebar.procedures, editing.window.map.viewport()
    editing.pick(panel.form.rule, "stands")
    QTest.mousePress(viewport, LEFT, Qt.KeyboardModifier.ControlModifier, editing.on_map(300, -700))
    QTest.mouseRelease(viewport, LEFT, Qt.KeyboardModifier.ControlModifier, editing.on_map(900, -790))
    assert panel.form.what.text() == "G1, G2"
    editing.click_map(1200, -500, Qt.MouseButton.RightButton)
    editing.type(panel.form.flights, "airline UA")
    assert rows(editing) == (Procedure("stands", "G1", flights="airline UA"),)


def test_a_row_that_does_not_fit_is_refused_and_its_text_kept(editing):
    panel = editing.sidebar.procedures
    editing.type(panel.form.what, "PP eastbound")
    assert "did you mean P?" in panel.complaint.text() and panel.form.what.text() == "PP eastbound"
    give(editing, EAST, Procedure("forbid", "B", "East"))
    panel.table.selectRow(0)
    editing.click(panel.delete)
    assert "no row of the rule flow is named 'East'" in panel.complaint.text() and len(rows(editing)) == 2


def test_a_flow_is_shown_alone_used_and_renamed(editing):
    panel = editing.sidebar.procedures
    give(editing, EAST, WEST, Procedure("forbid", "B", "East"), Procedure("forbid", "A", "West"))
    editing.pick(panel.shown_flow, "West")
    assert [panel.table.isRowHidden(row) for row in range(4)] == [True, False, True, False]
    editing.click(panel.use_flow)
    assert (editing.document.inputs.depart, editing.document.inputs.arrive) == (("27",), ("27",))
    panel.table.item(1, 1).setText("Evening")
    editing.wait_for(lambda: rows(editing)[1].flow == "Evening")
    assert [row.flow for row in rows(editing)] == ["East", "Evening", "East", "Evening"]


def test_each_rule_changes_the_map_when_it_is_chosen(editing):
    whats = {"one-way": "P eastbound", "forbid": "B", "route": "G1 to 09 via L A", "runway": "09"}
    whats |= {"exits": "09: X 70%, Z 30%", "pushback": "G1 facing west", "stands": "G*", "drive-out": "G2"}
    give(editing, EAST, *(Procedure(rule, what) for rule, what in whats.items()))
    plain = editing.window.map.viewport().grab().toImage()
    for row in range(len(rows(editing))):
        editing.sidebar.procedures.table.selectRow(row)
        assert editing.window.map.viewport().grab().toImage() != plain


def test_a_row_that_the_map_has_outgrown_is_marked_and_can_be_deleted(editing):
    panel, good = editing.sidebar.procedures, Procedure("one-way", "P eastbound")
    network = replace(
        change_links(NETWORK, [("V", "K")], name="C"), procedures=(good, Procedure("forbid", "B"))
    )
    editing.document.edit("Rename", replace(editing.document.inputs, network=network))
    assert panel.complaint.text().startswith("Row 2: the airport has no") and list(panel.reading.clauses) == [
        0
    ]
    panel.table.selectRow(1)
    editing.click(panel.delete)
    assert rows(editing) == (good,) and not panel.complaint.isVisible()


def test_procedures_are_saved_and_opened_by_menu_or_with_the_airport(editing, tmp_path):
    commands, path = editing.window.commands, tmp_path / "ours.csv"
    give(editing, EAST, WEST)
    with editing.answering(editing.naming(path)):
        commands.save_procedures.trigger()
    give(editing)
    with editing.answering(editing.naming(path)):
        commands.open_procedures.trigger()
    assert rows(editing) == (EAST, WEST)
    write_network(NETWORK, airport := tmp_path / "network.json")
    assert read(OpenRequest(files=(path, airport)), Inputs(), Sources()).inputs.network.procedures == (
        EAST,
        WEST,
    )

    write_procedures([Procedure("forbid", "Q")], path)
    with editing.answering(editing.naming(path), editing.choosing()):
        commands.open_procedures.trigger()
    assert "Nothing was opened" in editing.messages[-1] and rows(editing) == (EAST, WEST)


def test_a_wind_file_chooses_the_flow_and_its_warning_is_shown(editing, tmp_path):
    give(editing, EAST, WEST)
    (path := tmp_path / "wind.csv").write_text("time,direction,speed\n00:00,230,60\n")
    with editing.answering(editing.naming(path), editing.choosing()):
        editing.window.commands.open_wind.trigger()
    assert {(e.event, e.what) for e in editing.document.inputs.events} == {("depart", "27"), ("arrive", "27")}
    assert "beyond the limits of every flow" in editing.messages[0]
