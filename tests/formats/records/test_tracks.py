import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.formats.records.reading import read_records
from taxigui.motion.kinetics import taxi_span
from tests.recorded import HOUSTON, SLOW, flown, track_rows, write_tracks


def read(path):
    return read_records(path, flown()[0].network, SLOW)


def dirtied(rows):
    """With noise, stale positions, strays and holes, in no order."""
    chance, dirty = random.Random(0), []
    for row in rows:
        place = [degrees + chance.gauss(0, 1e-5) for degrees in row[4:]]
        if (draw := chance.random()) < 0.1 and dirty and dirty[-1][1] == row[1]:
            place = dirty[-1][4:]
        elif draw > 0.99:
            place[0] += 0.01
        dirty.append([*row[:4], *place])
    return [*chance.sample(dirty, round(0.9 * len(dirty))), [*dirty[0][:4], "", ""]]


@pytest.mark.parametrize("spoil", [list, dirtied])
def test_tracks_give_the_stands_runways_exits_and_times_that_were_flown(tmp_path, spoil):
    scenario, plan = flown()
    found = read(write_tracks(tmp_path / "tracks.csv", spoil(track_rows())))
    assert {flight.id for flight in found.flights} == set(scenario.flight)
    for record in found.records:
        movement, flight = plan.movement[record.flight.id], record.flight
        start_s, end_s = taxi_span(scenario, movement)
        at_runway = -flight.is_departure
        assert (flight.stand, flight.runway) == (movement.stand, movement.runway)
        assert record.route[at_runway] == movement.nodes[at_runway]
        assert len({*record.route} & {*movement.nodes}) > 0.8 * len(movement.nodes)
        assert flight.time == pytest.approx(start_s, abs=20)
        assert record.taxi_s == pytest.approx(end_s - start_s, abs=30)


def test_parts_of_tracks_are_left_out_or_kept_as_traffic_with_the_reason(tmp_path):
    scenario, _ = flown()
    out, cut, back = (
        [flight.id for flight in scenario.flights if flight.is_departure == departs][index]
        for departs, index in ((True, 0), (True, 1), (False, 0))
    )
    tracks = {name: [row for row in track_rows() if row[2] == name] for name in (out, cut, back)}
    whole = [row for row in track_rows() if row[2] not in tracks]
    found = read(
        write_tracks(tmp_path / "t.csv", whole + tracks[out][-100:] + tracks[cut][:300] + tracks[back][:80])
    )
    said = {notice.split(": ")[-1]: notice for notice in found.notices}
    assert "first seen away from a stand" in said[f"1 ({out})."]
    assert "no take-off or landing" in said[f"1 ({cut})."]
    assert [record.flight.id for record in found.records if record.taxi_s is None] == [back]


def test_tracks_serve_as_a_schedule_in_both_profiles(tmp_path):
    path = write_tracks(tmp_path / "tracks.csv")
    realistic, classic = (taxigui.load(HOUSTON, path, profile=name) for name in ("realistic", "classic"))
    for flight in flown()[0].flights:
        read_back = realistic.flight[flight.id]
        assert (read_back.stand, read_back.runway) == (flight.stand, flight.runway)
        assert classic.flight[flight.id].time - read_back.time == (0 if flight.is_departure else 50)


def test_tracks_need_the_maps_position_and_must_lie_on_it(tmp_path):
    path, network = write_tracks(tmp_path / "tracks.csv"), flown()[0].network
    for origin, cause in ((None, "where on the earth"), ((50.0, 8.0), "no track shows")):
        with pytest.raises(taxigui.InputError, match=rf"tracks\.csv: .*{cause}"):
            read_records(path, replace(network, origin=origin), SLOW)
