import pytest

from taxigui.errors import InputError
from taxigui.formats.schedules import ScheduleOptions
from taxigui.model.records import Observation
from taxigui.studies.calibration.evidence import RecordFiles
from taxigui.studies.calibration.fitting import calibrations
from taxigui.studies.calibration.flows import PossibleFlows
from taxigui.studies.calibration.simulation import Setup
from tests.recorded import SLOW, flown, write_rows

HOUR_S = 3600


@pytest.fixture
def read(tmp_path):
    """Three days, each with a departure at 06:00, 08:00 and 12:00."""
    rows = [
        [f"ZZ{hour}", f"N{hour}", f"2024-03-0{day} {hour:02}:00", f"2024-03-0{day} {hour:02}:12"]
        for day in (1, 2, 3)
        for hour in (6, 8, 12)
    ]
    records = write_rows(tmp_path / "records.csv", "Callsign,Tail,AOBT,ATOT", rows)

    def read(span=None, **texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        options = ScheduleOptions(**{"date": "2024-03-01..2024-03-02", **(span or {})})
        files = RecordFiles(records, options, **{name: tmp_path / f"{name}.csv" for name in texts})
        return files.read(Setup(flown()[0].network, SLOW, ("15L",), ("26L",)))

    return read


def test_hours_are_taken_on_each_day(read):
    records = read({"start": 7 * HOUR_S, "until": 11 * HOUR_S}).records
    assert [flight.time / HOUR_S for flight in records.flights] == [8, 32]
    assert list(map(str, records.days)) == ["2024-03-01", "2024-03-02"]


def test_too_few_records_are_told_how_many_are_needed(read):
    setup, records, _ = read({"start": 7 * HOUR_S, "until": 11 * HOUR_S})
    with pytest.raises(InputError, match=r"only 2 flights.* at least 5, and 30 departures"):
        next(calibrations(setup, records))


def test_a_tail_comes_before_its_airline_and_unknown_types_are_named(read):
    setup, records, _ = read(fleet="Airline,Tail,Type\nZZ,,Embraer 145\nZZ,N8,B763\nYY,,Zeppelin\n")
    assert [f.type for f in setup.scenario(records.flights[:3], False).flights] == ["E145", "B763", "E145"]
    assert "Zeppelin" in records.notices[-1]
    with pytest.raises(InputError, match=r"fleet\.csv: row 2: names no tail or airline"):
        read(fleet="Airline,Type\n,B763\nZZ,E145\n")


def test_other_traffic_is_flown_every_day_but_not_judged_nor_doubled(read):
    records = read(traffic="id,kind,time\nFX1,arrival,08:10\nZZ8,departure,07:50\n").records
    added = [record.flight for record in records.records if record.taxi_s is None]
    assert [(flight.kind, flight.time // HOUR_S) for flight in added] == [("arrival", 8), ("arrival", 32)]


def test_a_tailwind_turns_the_flow_for_as_long_as_it_lasts(read):
    wind = "time,direction,speed\n2024-03-01 06:00,200,8\n2024-03-01 08:00,20,18\n2024-03-01 10:00,200,8\n"
    setup, records, weather = read(wind=wind)
    flows = PossibleFlows(setup, records.flights)
    changes = [
        (e.event, e.start_s / HOUR_S, e.end_s / HOUR_S, e.what) for e in flows.by_wind(flows.usual, weather)
    ]
    assert changes == [("depart", 8, 10, "33R"), ("arrive", 8, 10, "08R")]
    assert not list(flows.by_wind(flows.usual, [Observation(0, 20, 1)]))
    with pytest.raises(InputError, match="has no wind for the time of the records"):
        read(wind=wind.replace("03-01", "04-01"))
