import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

import taxigui
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.widgets.actions import action
from taxigui.model import DEPARTURE, Flight, Link, Network, Node, Runway, RunwayEnd
from tests.gui.user import LEFT

# A stand, and two ways from it to the runway: straight by A, or round by B.
POINTS = {"T": (0, -600), "A": (0, -300), "H": (0, -100), "B": (800, -300), "R": (0, 0), "X": (800, -900)}
NETWORK = Network(
    (Node("G", -300, -600, "stand"), *(Node(name, *point) for name, point in POINTS.items())),
    (
        *(Link(*pair) for pair in ("GT", "TA", "TB", "BH", "BX")),
        Link("H", "A", length_m=250),
        Link("H", "R", runways=("09/27",)),
    ),
    (Runway("09/27", ((0, 0), (2000, 0)), (RunwayEnd("09", ("R",)), RunwayEnd("27"))),),
)


@pytest.fixture
def editing(user):
    flights = (Flight("F", DEPARTURE, "large", "G", "09", 0),)
    user.document.open(Inputs(network=NETWORK, flights=flights), Sources(), tuple(PARTS))
    user.window.commands.follow_edits.setChecked(False)
    user.open_tab("Airport")
    user.window.map.zoom(0.8)
    return user


def network(user):
    return user.document.inputs.network


def take_up(user, tool):
    user.click(user.sidebar.airport.choices[tool])


def field(user, label):
    return user.sidebar.airport.form.fields[label]


def tick(user, label):
    QTest.mouseClick(field(user, label), LEFT, pos=QPoint(6, field(user, label).height() // 2))


def route(user):
    user.wait_until_idle()
    assert taxigui.check(user.document.outcome.scenario, user.document.current_plan) == []
    return "".join(user.document.current_plan.movement["F"].nodes)


def test_a_click_closes_a_taxiway_and_the_flight_goes_round(editing):
    editing.window.commands.follow_edits.setChecked(True)
    editing.press("F5")
    assert route(editing) == "GTAHR"
    editing.press("Ctrl+Shift+K")
    editing.click_map(0, -450)
    assert [link.source + link.target for link in network(editing).links if link.closed] == ["TA", "HA"]
    assert route(editing) == "GTBHR"
    editing.click_map(400, -450)
    editing.wait_until_idle()
    assert "could not be planned" in editing.window.banner.message.text() and not editing.can_export
    editing.click(editing.sidebar.airport.reopen)
    assert network(editing) == NETWORK


def test_a_stretch_takes_its_direction_speed_and_passing(editing):
    editing.click_map(0, -450)
    editing.pick(field(editing, "Direction"), "One way, from B to A")
    editing.type(field(editing, "Top speed, m/s"), "fast")
    assert "not a number" in editing.sidebar.airport.complaint.text()
    editing.type(field(editing, "Top speed, m/s"), "4,5")
    tick(editing, "Aircraft may pass each other")
    changed = [link for link in network(editing).links if link not in NETWORK.links]
    assert [(k.source + k.target, k.one_way, k.max_speed_mps, k.passing) for k in changed] == [
        ("AT", True, 4.5, True),
        ("HA", True, 4.5, True),
    ]
    assert editing.document.undo_stack.count() == 3


def test_a_node_moves_only_once_selected_and_its_stated_length_follows(editing):
    editing.click_map(0, -300)
    editing.drag_map((0, -300), (0, -500))
    assert network(editing).node["A"].point == pytest.approx((0, -500), abs=5)
    assert network(editing).link["H", "A"].length_m == pytest.approx(500, abs=10)
    editing.drag_map((800, -300), (900, -400))
    assert network(editing).node["B"] == NETWORK.node["B"]


def test_a_taxiway_drawn_onto_a_runway_is_protected_and_is_an_exit(editing):
    take_up(editing, "Taxiway")
    for point in ((800, -600), (1500, -200), (1500, 0)):
        editing.click_map(*point)
    editing.press("Esc")
    editing.click_map(1800, -700)
    now = network(editing)
    assert ("B", "X") not in now.link and {("B", "N1"), ("N1", "X")} <= now.link.keys()
    assert (now.link["N1", "N2"].runways, now.link["N2", "N3"].runways) == ((), ("09/27",))
    assert (now.end["09"].exits, now.end["27"].entries) == (("N3",), ("N3",))
    assert "N4" in now.node and ("N3", "N4") not in now.link


def test_flights_follow_a_stand_that_is_renamed_or_deleted(editing):
    take_up(editing, "Stand")
    editing.click_map(900, -600)
    assert network(editing).node["S1"].is_stand and ("S1", "N1") in network(editing).link
    take_up(editing, "Select")
    editing.click_map(-300, -600)
    editing.type(field(editing, "Name"), "S1")
    assert "S1" in editing.sidebar.airport.complaint.text()
    editing.type(field(editing, "Name"), "C7")
    assert editing.document.inputs.flights[0].stand == "C7"
    editing.click_map(-300, -600)
    editing.press("Del")
    assert editing.document.inputs.flights[0].stand == ""
    editing.press("F5")
    assert route(editing).startswith("S1")


def test_a_runway_is_drawn_moved_renamed_and_deleted(editing):
    take_up(editing, "Runway")
    editing.click_map(400, -800)
    editing.click_map(1900, -100, Qt.MouseButton.RightButton)
    editing.click_map(400, -800)
    editing.click_map(400, 200)
    runway = network(editing).runways[1]
    assert (runway.id, runway.conflicts_with) == ("18/36", ("09/27",))
    assert network(editing).link["T", "B"].runways == ("18/36",)
    take_up(editing, "Select")
    editing.drag_map((400, -650), (1400, -650))
    assert network(editing).link["T", "B"].runways == ()
    editing.type(field(editing, "Name"), "17/35")
    assert set(network(editing).end) == {"09", "27", "17", "35"}
    editing.click(editing.sidebar.airport.delete)
    assert network(editing) == NETWORK


def test_everything_can_be_deleted_and_undone(editing):
    for point in (*(node.point for node in NETWORK.nodes), (1000, 0)):
        editing.click_map(*point)
        editing.press("Del")
        editing.window.grab()
    assert network(editing) == Network((), (), ())
    while editing.document.undo_stack.canUndo():
        editing.press("Ctrl+Z")
    assert editing.document.inputs.flights[0].runway == "09" and not editing.window.isWindowModified()


def test_a_taxiway_is_measured_as_it_is_drawn(editing):
    take_up(editing, "Taxiway")
    editing.click_map(0, -100)
    editing.click_map(0, 0)
    QTest.mouseMove(editing.window.map.viewport(), editing.on_map(800, -300))
    editing.window.grab()
    assert editing.sidebar.airport.tool.measures == [
        "854 m, heading 111°, 21° to runway 09, a turn of 111°",
        "800 m past the threshold of 09",
        "1,200 m past the threshold of 27",
        "300 m from the centre line",
    ]


def test_a_rapid_exit_is_placed_by_a_click_and_added_in_one_step(editing):
    take_up(editing, "Rapid exit")
    form = editing.sidebar.airport.rapid_exit
    editing.pick(form.runway, "27")
    editing.type(form.distance, "1900")
    assert "between 500 and 1,725 m" in form.outcome.text() and not form.add.isEnabled()
    editing.click_map(1000, -100)
    assert (form.distance.value(), form.side.currentText()) == (pytest.approx(1000, abs=10), "Left")
    editing.window.grab()
    assert network(editing) == NETWORK
    editing.click(form.add)
    assert network(editing) == taxigui.add_rapid_exit(NETWORK, "27", form.distance.value())
    assert not form.add.isEnabled() and editing.document.undo_stack.count() == 1


def test_backspace_deletes_on_a_mac(qapp, monkeypatch):
    def keys():
        return [
            key.toString() for key in action(qapp, "", print, QKeySequence.StandardKey.Delete).shortcuts()
        ]

    monkeypatch.setattr("sys.platform", "linux")
    assert "Backspace" not in keys()
    monkeypatch.setattr("sys.platform", "darwin")
    assert {"Backspace", "Del"} <= set(keys())
