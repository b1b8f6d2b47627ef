import json
import os
import subprocess
import sys
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QHelpEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from taxigui.formats.airports import MapRemark
from taxigui.gui.state.inputs import Inputs, Sources
from taxigui.gui.storage.samples import sample_request, sample_schedules
from taxigui.gui.tasks.reading import OpenRequest, read
from tests.gui.user import LEFT, Choice
from tests.paths import REAL_DATA, THESIS, needs_real_data


def small_osm_airport():
    def way(tags, *points):
        geometry = [{"lat": 50 + y / 111_200, "lon": 8 + x / 71_500} for x, y in points]
        return {"type": "way", "tags": tags, "geometry": geometry}

    elements = [
        way({"aeroway": "runway", "ref": "09/27"}, (0, 0), (2500, 0)),
        way({"aeroway": "taxiway", "ref": "A"}, (0, 0), (0, -200), (1200, -200), (2500, -200), (2500, 0)),
        way({"aeroway": "parking_position", "ref": "1"}, (1200, -200), (1200, -280)),
    ]
    return json.dumps({"elements": [{**element, "id": n} for n, element in enumerate(elements, 1)]}).encode()


@pytest.fixture
def overpass(monkeypatch, tmp_path):
    """A local stand-in for the service. Yields the queries that it is sent."""
    queries = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            queries.append(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.send_response(200)
            self.end_headers()
            self.wfile.write(small_osm_airport() if "XTST" in queries[-1] else b'{"elements": []}')

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        monkeypatch.setenv("TAXIGUI_OVERPASS_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("TAXIGUI_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        yield queries
        server.shutdown()
        thread.join()


def fetch(user, code, *more_answers):
    with user.answering(lambda question: user.type(question.code, code), *more_answers):
        user.choose_from_menu("File", user.window.commands.fetch)
    user.wait_until_idle()


def test_an_airport_is_fetched_by_code(user, overpass):
    fetch(user, "xtst")
    assert len(overpass) == 1
    assert "OpenStreetMap" in user.window.map.airport.network.attribution
    assert "no flights" in user.window.banner.message.text()
    fetch(user, "none", user.choosing())
    assert "no airport with the code NONE" in user.messages[0]
    assert set(user.document.inputs.network.end) == {"09", "27"}


def test_a_sample_opens_solved_and_ready_to_play(user):
    samples = user.window.commands.samples
    entry = next(action for action in samples.actions() if "peak hour crossing" in action.text())
    user.choose_from_menu("File", samples.menuAction(), entry)
    user.wait_for(lambda: user.document.has_current_plan)
    assert user.window.opener.request == sample_request()
    assert "approximate" in user.window.map.airport.network.name
    assert user.window.transport.play.isEnabled() and user.document.outcome.crossings
    assert len(user.document.outcome.traffic.poses(user.clock.time_s)) > 5


@pytest.mark.parametrize("schedule", sample_schedules(), ids=lambda path: path.stem)
def test_every_sample_reads_without_a_question(schedule):
    assert read(sample_request(schedule), Inputs(), Sources()).inputs.flights


def test_a_samples_rules_do_not_follow_the_user_to_another_airport():
    sample = read(sample_request(THESIS / "table6.csv"), Inputs(), Sources())
    own = read(OpenRequest(airport=THESIS / "network.json"), sample.inputs, sample.sources)
    assert (sample.inputs.rules.min_distance_m, own.inputs.rules.min_distance_m) == (0, 50)


def test_a_bad_file_is_explained_and_costs_nothing(solved, tmp_path):
    (tmp_path / "bad.csv").write_text("id,kind,class,stand,runway,time\nX,departure,large,<i>G99,26L,0:10\n")
    with solved.answering(solved.naming(tmp_path / "bad.csv"), solved.choosing()):
        solved.click(solved.window.commands.open_schedule)
    assert all(part in solved.messages[0] for part in ("bad.csv", "row 2", "<i>G99"))
    assert solved.document.has_current_plan


def test_a_missing_file_is_named(user, tmp_path):
    with user.answering(user.choosing()):
        user.window.opener.open_files([str(tmp_path / "gone.json"), str(THESIS / "table6.csv")])
    assert "gone.json" in user.messages[0] and "schedule" not in user.messages[0]


def test_an_ambiguous_schedule_asks_with_a_preview(solved, tmp_path):
    (tmp_path / "day.csv").write_text("Which,A/D,Gate,Moment\nAB1,D,G1,1730\nAB2,A,G2,1745\n")

    def choose_columns(question):
        assert question.preview.item(1, 3).text() == "1730" and "--" not in question.explanation.text()
        solved.pick(question.meanings["Which"], "id")
        solved.pick(question.meanings["Moment"], "time")
        solved.click(question.ok)

    def choose_clock_times(question):
        assert "--" not in question.explanation.text()
        solved.pick(question.answer, "hhmm")
        solved.click(question.ok)

    replacing = solved.choosing(Choice.No)
    with solved.answering(solved.naming(tmp_path / "day.csv"), choose_columns, choose_clock_times, replacing):
        solved.click(solved.window.commands.open_schedule)
    solved.wait_for(lambda: len(solved.document.inputs.flights) == 2)
    assert [(f.id, f.time) for f in solved.document.inputs.flights] == [("AB1", 63_000), ("AB2", 63_900)]


def test_a_matrix_asks_for_its_stands_and_runway_nodes(user, tmp_path):
    (tmp_path / "matrix.csv").write_text(",a,b,c\na,0,200,0\nb,200,0,500\nc,0,500,0\n")

    def name_nodes(question):
        table = question.table
        user.click(question.ok)
        assert "at least one" in question.complaint.text()
        tick, runway = (table.visualItemRect(table.item(*cell)) for cell in ((0, 0), (2, 1)))
        QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(tick.left() + 9, tick.center().y()))
        QTest.mouseClick(table.viewport(), LEFT, pos=runway.center())
        QTest.keyClick(table, Qt.Key.Key_F2)
        QTest.keyClicks(table.focusWidget(), "26L")
        user.click(question.ok)

    with user.answering(user.naming(tmp_path / "matrix.csv"), name_nodes):
        user.click(user.window.commands.open_airport)
    user.wait_until_idle()
    network = user.document.inputs.network
    assert ([stand.id for stand in network.stands], network.end["26L"].entries) == (["a"], ("c",))


@needs_real_data
def test_a_file_of_several_airports_asks_which(user):
    codes = []

    def choose_the_last(question):
        codes.append(question.code.itemText(question.code.count() - 1))
        user.type(question.code, codes[0], then=None)
        user.click(question.ok)

    with user.answering(user.naming(REAL_DATA / "aptdat" / "multi_test_apt.dat"), choose_the_last):
        user.click(user.window.commands.open_airport)
    user.wait_until_idle()
    assert codes[0] in user.document.inputs.network.codes


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # older Qt takes only a QPoint
def test_node_and_link_tables_are_dropped_together(user, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,x,y,kind,runway\nG,0,0,stand,\nT,0,200,,\nR,500,200,entry,27\n")
    (tmp_path / "links.csv").write_text("from,to\nG,T\nT,R\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in ("nodes.csv", "links.csv")])
    for kind, point in ((QDragEnterEvent, QPoint), (QDropEvent, QPointF)):
        event = kind(point(50, 200), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(user.window, event)
    user.wait_until_idle()
    assert len(user.document.inputs.network.links) == 2


def test_stop_cancels_opening(solved):
    solved.window.opener.open_files([str(THESIS / "hour-1.csv")])
    solved.click(solved.window.commands.stop)
    assert not solved.window.opener.job.is_running and solved.document.has_current_plan


def test_repairs_places_are_listed_and_shown_as_text(solved):
    places = (MapRemark(900, 600, "<b>cut off</b>", True), MapRemark(1200, 700, "joined", False))
    solved.document.open(solved.document.inputs, replace(solved.document.sources, places=places), ())
    view, notes = solved.window.map, solved.sidebar.notes
    assert view.places == [places[0]]
    spot = solved.on_map(900, 600)
    QApplication.sendEvent(view.viewport(), QHelpEvent(QEvent.Type.ToolTip, spot, view.mapToGlobal(spot)))
    assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText() == "<b>cut off</b>"
    QToolTip.hideText()
    solved.open_tab("Notes")
    assert view.places == list(places)
    [item] = notes.findItems("joined", Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(notes.viewport(), LEFT, pos=notes.visualItemRect(item).center())
    assert (solved.on_map(1200, 700) - view.viewport().rect().center()).manhattanLength() < 5


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("settings", [{}, {"QT_QPA_PLATFORM": "absent"}])
def test_with_no_display_it_points_to_the_command_line(settings):
    kept = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    code = "from taxigui.gui.app import run; raise SystemExit(run([]))"
    done = subprocess.run([sys.executable, "-c", code], env=kept | settings, capture_output=True, text=True)
    assert done.returncode == 2
    assert "taxigui solve" in done.stderr and "Traceback" not in done.stderr
