from taxigui.analysis.comparison import compare
from taxigui.model import Plan
from tests.analysis.small_airport import departure


def plan(*flights):
    return Plan(tuple(movement for _, movement in flights))


def test_only_flights_that_differ_are_listed_the_largest_change_first():
    before = plan(*(departure(name, 0, 0, K=5) for name in ("same", "gone", "stops", "round")))
    after = plan(
        departure("same", 0, 0.01, K=5),
        departure("stops", 0, 0, H=5),
        departure("round", 0, 10, stand="Q", via="JLKH"),
        departure("new", 0, 0),
    )
    assert [(d.flight, d.changes, d.start_s, d.taxi_s) for d in compare(before, after)] == [
        ("gone", ("removed",), 0, 0),
        ("new", ("added",), 0, 0),
        ("round", ("stand", "route", "times"), 10, 15),
        ("stops", ("times",), 0, 0),
    ]
