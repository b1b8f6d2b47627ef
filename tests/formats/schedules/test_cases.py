"""Synthetic files that once gave wrong answers."""

from pathlib import Path

import pytest

import taxigui

CASES = Path(__file__).parent / "cases"


def load(name, **options):
    return taxigui.load(CASES / "airport.json", CASES / f"{name}.csv", **options)


@pytest.mark.parametrize(
    ("name", "options", "times", "told"),
    [
        ("cancelled", {}, {"ZZ101": 36000, "ZZ106": 37800}, "cancelled: row 3|diverted: row 4"),
        ("codeshare", {}, {"ZZ101": 36000, "ZZ204": 37200}, "same registration, kind and time"),
        ("repeated-number", {}, {"ZZ101": 28800, "YY101": 32400}, "airline's code"),
        ("repeated-row", {}, {"ZZ1": 28800, "ZZ2": 29400}, "row 4 repeats row 2"),
        ("dates-in-parts", {"date": "2021-03-04"}, {"ZZ11": 22320, "YY40": 27000}, "2021-03-04"),
        ("dates-in-parts", {"date": "all"}, {"ZZ11": 22320, "YY40": 27000, "ZZ11-2": 108900}, "2021-03-05"),
        ("dates-overnight", {}, {"ZZ1": 28800, "ZZ2": 109800, "ZZ3": 115200}, "another day: row 3"),
        ("dates-overnight", {"midnight": "same-day"}, {"ZZ1": 28800, "ZZ2": 23400, "ZZ3": 115200}, "03-04"),
        ("dateline", {"airport": "PABE"}, {"AS42": 36000}, "at BET"),
        ("dateline", {"airport": "GUM"}, {"UA201": 152150}, "at GUM"),
        ("dateline", {"airport": "PGUM"}, {"UA201": 152150}, "at GUM"),
    ],
)
def test_right_flights_and_notices(name, options, times, told):
    scenario = load(name, **options)
    assert {flight.id: flight.time for flight in scenario.flights} == times
    assert all(part in " ".join(scenario.notices) for part in told.split("|"))


def test_dates_in_parts_ask_for_the_day():
    with pytest.raises(taxigui.InputError, match=r"--date 2021-03-04 \| 2021-03-05 \| all"):
        load("dates-in-parts")


def test_eurocontrol_movements():
    assert [(f.id, f.kind, f.wake_class, f.stand, f.runway, f.time) for f in load("headings").flights] == [
        ("ZZ1", "departure", "large", "3", "27", 36060),
        ("ZZ2", "arrival", "heavy", "2", "27", 37200),
    ]


@pytest.mark.parametrize(
    ("name", "keep", "count"),
    [
        ("cancelled", "cancelled", 3),
        ("cancelled", ["cancelled", "diverted"], 4),
        ("codeshare", "codeshares", 5),
        ("codeshare", "repeats", 2),
        ("repeated-row", "all", 3),
    ],
)
def test_left_out_rows_can_be_kept(name, keep, count):
    assert len(load(name, keep=keep).flights) == count


def test_an_unknown_kind_of_row_to_keep():
    with pytest.raises(taxigui.InputError, match=r"--keep must be all, or some of cancelled, .* not 'late'"):
        load("cancelled", keep="late")
