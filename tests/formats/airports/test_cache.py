import gzip
import json

import pytest

from taxigui.formats.airports import cache, read_airport, reading


@pytest.fixture
def repairs(monkeypatch, tmp_path):
    """The surveys that were repaired, with the cache on and in a folder of its own."""
    monkeypatch.delenv("TAXIGUI_NO_CACHE")
    monkeypatch.setenv("TAXIGUI_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_LEAST_LINKS", 0)
    repair, seen = reading.repair, []
    monkeypatch.setattr(reading, "repair", lambda survey: seen.append(survey) or repair(survey))
    return seen


def write_map(path, gate="G1"):
    def feature(kind, shape, points, ref):
        geometry = {"type": shape, "coordinates": points}
        return {"type": "Feature", "properties": {"aeroway": kind, "ref": ref}, "geometry": geometry}

    features = [
        feature("runway", "LineString", [[0, 0], [0.02, 0]], "09/27"),
        feature("taxiway", "LineString", [[0, 0], [0, 0.002], [0.02, 0.002], [0.02, 0]], "A"),
        feature("gate", "Point", [0.01, 0.0026], gate),
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def entries(tmp_path):
    return list((tmp_path / "cache" / "airports").iterdir())


def test_a_map_is_repaired_once_under_any_name(repairs, tmp_path):
    first = read_airport(write_map(tmp_path / "a.geojson"))
    assert first.notices
    assert read_airport(write_map(tmp_path / "b.geojson")) == first
    assert len(repairs) == 1


def test_other_content_another_code_or_another_importer_is_repaired_again(repairs, tmp_path, monkeypatch):
    read_airport(write_map(tmp_path / "a.geojson"))
    path = write_map(tmp_path / "a.geojson", "G2")
    assert read_airport(path).network.stands[0].id == "G2"
    read_airport(path, code="XYZ")
    monkeypatch.setattr(cache, "_importer", lambda: "newer")
    read_airport(path)
    assert len(repairs) == 4


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:40] + bytes(8) + content[48:],
        lambda content: gzip.compress(b"[]"),
        lambda content: gzip.compress(b'{"version": 1, "airport": {"network": 3}}'),
        lambda content: gzip.compress(gzip.decompress(content).replace(b'"version": 1', b'"version": 2')),
    ],
)
def test_a_damaged_entry_is_replaced(repairs, tmp_path, damage):
    first = read_airport(path := write_map(tmp_path / "a.geojson"))
    (entry,) = entries(tmp_path)
    entry.write_bytes(damage(entry.read_bytes()))
    assert read_airport(path) == read_airport(path) == first
    assert len(repairs) == 2


def test_a_folder_that_cannot_be_made_does_no_harm(repairs, tmp_path):
    (tmp_path / "cache").write_text("a file")
    path = write_map(tmp_path / "a.geojson")
    assert read_airport(path) == read_airport(path)
    assert len(repairs) == 2


def test_old_entries_go_and_it_can_be_turned_off(repairs, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_KEPT", 2)
    for gate in ("G1", "G2", "G3"):
        read_airport(path := write_map(tmp_path / "a.geojson", gate))
    assert len(entries(tmp_path)) == 2
    monkeypatch.setenv("TAXIGUI_NO_CACHE", "1")
    read_airport(path)
    assert len(repairs) == 4
