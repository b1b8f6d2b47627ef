from taxigui.formats.schedules import ScheduleOptions, read_schedule
from taxigui.model import Rules
from tests.formats.schedules.airport import parallel_airport


def read(tmp_path, *types, wake=""):
    rows = "".join(f"F{n},D,{name},{wake},10:0{n}\n" for n, name in enumerate(types))
    (path := tmp_path / "flights.csv").write_text("Callsign,A/D,Type,Wake,Time\n" + rows)
    schedule = read_schedule(path, parallel_airport(), Rules(), ScheduleOptions())
    return [flight.wake_class for flight in schedule.flights], " ".join(schedule.notices)


def test_light_aircraft_and_freighters_get_their_own_classes(tmp_path):
    classes, notices = read(tmp_path, "B350", "BE95", "74Y", "777F", "B742", "Boeing 737-824", "A350-1041")
    assert classes == ["small", "small", "heavy", "heavy", "heavy", "large", "heavy"]
    assert "type" not in notices.lower()


def test_a_family_or_an_unknown_name_gets_a_notice(tmp_path):
    classes, notices = read(tmp_path, "Boeing 777", "ZZZZ")
    assert classes == ["heavy", "large"]
    assert "Boeing 777 could be several models, and was taken as B772" in notices
    assert "ZZZZ is not known" in notices
    assert "ZZZZ is not known" in read(tmp_path, "ZZZZ", wake="heavy")[1]
