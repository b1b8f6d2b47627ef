"""Airports and scenarios that other tools have saved again."""

import json
import unicodedata

import pytest

from taxigui.formats.airports import read_airport
from taxigui.loading import load
from tests.formats.valid_files import SAVED, valid_files, write_valid_files

CHANGES = {
    "separate accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "cp1252": lambda text: text.encode("cp1252"),
    "utf-16": lambda text: text.encode("utf-16"),
    "keyword case": lambda text: text.replace('"stand"', '" Stand"').encode(),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", ["network.json", "apt.dat", "gm.txt", "ZZZA.groundnet.xml"])
def test_the_airport_is_the_same(tmp_path, name, change):
    write_valid_files(tmp_path)
    expected = read_airport(tmp_path / name).network
    (tmp_path / name).write_bytes(CHANGES[change](valid_files()[name].decode()))
    assert read_airport(tmp_path / name).network == expected


def test_an_assumed_code_page_is_told(tmp_path):
    (path := tmp_path / "network.json").write_text(valid_files()[path.name].decode(), encoding="cp1252")
    assert "cp1252" in read_airport(path).notices[-1]


def test_a_scenario_is_known_under_any_name_encoding_and_order_of_keys(tmp_path):
    document = json.loads(valid_files()["scenario.taxigui"])
    (path := tmp_path / "work.json").write_text(json.dumps(dict(reversed(document.items()))), "utf-16")
    assert load(path) == load(SAVED / "scenario.taxigui")
