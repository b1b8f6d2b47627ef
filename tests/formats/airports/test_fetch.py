import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest

from taxigui.cli import main
from taxigui.errors import InputError
from taxigui.formats.airports import fetch, read_airport
from taxigui.formats.airports.fetch import fetch_airport
from tests.formats.airports.samples import assert_is_the_airfield, case
from tests.formats.airports.test_osm import FEATURES, inline

GOOD = (200, json.dumps({"elements": inline(FEATURES)}), {})


@pytest.fixture(autouse=True)
def overpass(tmp_path, monkeypatch):
    """A local server that gives `replies` in turn."""
    state = SimpleNamespace(replies=[], requests=[], pauses=[])

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            query = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["data"][0]
            state.requests.append((self.headers["User-Agent"], query))
            status, body, headers = state.replies.pop(0)
            if status:
                self.send_response(status)
                for header in headers.items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        monkeypatch.setenv("TAXIGUI_OVERPASS_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("TAXIGUI_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(fetch, "time", SimpleNamespace(sleep=state.pauses.append))
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield state
        server.shutdown()
        thread.join()


def test_an_airport_is_downloaded_once(overpass):
    overpass.replies = [GOOD]
    assert fetch_airport("zzza") == fetch_airport("ZZZA")
    assert_is_the_airfield(read_airport(fetch_airport("ZZZA")))
    ((agent, query),) = overpass.requests
    assert agent.startswith("taxigui/")
    assert '[icao="ZZZA"]' in query


def test_a_busy_server_is_given_time(overpass):
    overpass.replies = [(429, "", {"Retry-After": "7"}), (504, "", {"Retry-After": "7"}), GOOD]
    assert fetch_airport("ZZZA").is_file()
    assert overpass.pauses == [30, 7]


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([(429, "", {})] * 3, "too many requests"),
        ([(504, "", {"Retry-After": "3600"})], "too busy"),
        ([(400, "", {})], "refused the request: 400"),
        ([(None, "", {})], "could not be reached"),
        ([(200, "<html>", {})], "did not answer with Overpass data"),
        ([(200, '{"elements": [], "remark": "runtime error: Query timed out"}', {})], "timed out"),
        ([(200, '{"elements": []}', {})], "no airport with the code ZZZA"),
        ([(200, json.dumps({"elements": inline(FEATURES[-1:])}), {})], "none of its taxiways"),
    ],
)
def test_a_failure_is_explained_and_keeps_the_cached_file(overpass, replies, message):
    overpass.replies = [GOOD, *replies]
    path = fetch_airport("ZZZA")
    with pytest.raises(InputError, match=message):
        fetch_airport("ZZZA", refresh=True)
    assert path.read_text() == GOOD[1]
    assert not overpass.replies


def test_a_name_is_not_a_code(overpass):
    with pytest.raises(InputError, match="not an airport code"):
        fetch_airport("Seattle")
    assert not overpass.requests


def test_a_code_of_two_airports_is_taken_as_iata_also_in_the_saved_file(overpass, tmp_path, capsys):
    overpass.replies = [(200, case("fetch-two-matches").read_text(), {})]
    assert main(["fetch", "MAN", "-o", str(tmp_path / "saved.json")]) == 0
    assert "MAN was taken to be EGCC; it is also a code of KMAN" in capsys.readouterr().err
    assert read_airport(tmp_path / "saved.json").network.name == "Manchester"
    assert read_airport(tmp_path / "saved.json", code="KMAN").network.name == "Nampa"


def test_a_true_tie_says_which_codes_to_fetch(overpass, capsys):
    overpass.replies = [(200, case("fetch-two-matches").read_text().replace('"faa"', '"iata"'), {})]
    assert main(["fetch", "MAN"]) == 2
    assert re.search("fetch (EGCC or KMAN|KMAN or EGCC)", capsys.readouterr().err)
