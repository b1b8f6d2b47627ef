import pytest

from taxigui import Flight, Rules, Scenario, solve
from taxigui.formats.rules_toml import parse_rules, rules_document
from taxigui.model.wake import WAKE_PRESETS, faa_wake
from tests.formats.schedules.airport import parallel_airport


def test_faa_landings_keep_the_approach_distances():
    table = Rules().arrival_wake_s
    assert table == WAKE_PRESETS["faa"].arrival
    assert {leader: row["small"] for leader, row in table.items()} == {
        "small": 60,
        "large": 96,
        "b757": 120,
        "heavy": 144,
        "super": 192,
    }
    assert (table["heavy"]["heavy"], table["heavy"]["large"], table["super"]["large"]) == (96, 120, 168)


@pytest.mark.parametrize(
    ("leader", "behind_s", "status"),
    [
        ("heavy", 120, "infeasible"),
        ("heavy", 144, "optimal"),
        ("large", 60, "infeasible"),
        ("large", 96, "optimal"),
    ],
)
def test_a_small_aircraft_cannot_land_as_soon_as_it_could_take_off(leader, behind_s, status):
    flights = (
        Flight("1", "arrival", leader, "A1", "09L", 1000),
        Flight("2", "arrival", "small", "A12", "09L", 1000 + behind_s),
    )
    assert solve(Scenario(parallel_airport(), flights, Rules(gap2_s=0))).status == status


def test_rules_that_write_their_tables_keep_them():
    assert parse_rules(rules_document(Rules(arrival_wake_s=faa_wake()))).arrival_wake_s == faa_wake()
