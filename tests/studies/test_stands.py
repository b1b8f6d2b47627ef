from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui.assignment.stays import ground_stays
from taxigui.model import DrawnArea, Flight
from taxigui.studies.stands.supply import StandSupply
from tests.realistic.field import RULES, airfield, flight, scenario_of

HOUR = 3600
FIELD = airfield()
# G0 and G1 lie at it, so G2 and G3 are remote.
PIER = DrawnArea("terminal", ((1250, -600), (1400, -600), (1400, -530), (1250, -530)), "West")


@pytest.fixture(scope="module")
def study():
    def run(*flights, network=FIELD):
        return taxigui.stand_study(
            scenario_of(*flights, network=network), draws=1, on_time=True, runner=runner
        )

    with ThreadPoolExecutor(1) as executor:
        runner = taxigui.Runner(executor=executor)
        yield run


def turn(name, from_h, until_h, stand="G0", code="B738"):
    return (
        flight(f"{name} in", "arrival", from_h * HOUR, stand, code=code, tail=name),
        flight(f"{name} out", "departure", until_h * HOUR, stand, code=code, tail=name),
    )


def first_wave(count):
    return [flight(f"M{n}", "departure", 7 * HOUR + 300 * n, f"G{n}", tail=f"M{n}") for n in range(count)]


def test_an_aircraft_that_leaves_in_the_morning_has_held_its_stand_all_night(study):
    found = study(*first_wave(4), *turn("X", 3, 9), flight("N", "arrival", 10 * HOUR, "G3", tail="N"))
    assert found.overnight == (4, 1) and found.demand[0].peak == 5
    assert (found.no_stand, found.short_days) == (1, 1)
    assert found.runs_out_s == pytest.approx(3 * HOUR, abs=300)
    assert found.waits["X in"][1] == pytest.approx(4 * HOUR, abs=400)
    assert found.answer.startswith("No: the stands run out")


def test_with_one_stand_to_spare_nobody_waits(study):
    found = study(*first_wave(3), *turn("X", 3, 9), flight("N", "arrival", 10 * HOUR, "G3", tail="N"))
    assert (found.no_stand, found.waiting, found.runs_out_s) == (0, 0, None)
    assert found.answer.startswith("Yes")


def test_an_idle_aircraft_is_towed_off_and_back_before_another_parks_remotely(study):
    network = replace(FIELD, outlines=(PIER,))
    long_stays = (*turn("A", 1, 12), *turn("B", 1.2, 11, "G1"))
    towed = study(*long_stays, *turn("C", 5, 6), network=network)
    assert (towed.tows, towed.remote, towed.no_stand) == (2, 0, 0)
    busy = study(*long_stays, *turn("C", 1.4, 2.5), network=network)
    assert (busy.tows, busy.remote, busy.no_stand) == (0, 1, 0)
    assert [(each.name, each.stands, each.peak) for each in busy.demand if each.by == "terminal"] == [
        ("West", 2, 3),
        ("Remote", 2, 0),
    ]


def test_the_wide_stands_run_out_while_narrow_ones_are_empty(study):
    nodes = tuple(replace(n, max_wingspan_m=36) if n.id in ("G1", "G2", "G3") else n for n in FIELD.nodes)
    flights = (*turn("A", 1, 4, code="B77W"), *turn("B", 2, 5, code="B77W"))
    found = study(*flights, network=replace(FIELD, nodes=nodes))
    (wide,) = (each for each in found.demand if each.by == "size")
    assert (wide.name, wide.room, wide.peak, found.no_stand) == ("Code E and larger", 1, 2, 1)


def test_stands_that_overlap_have_room_for_fewer():
    nodes = tuple(replace(n, x=1320) if n.id == "G1" else n for n in FIELD.nodes)
    supply = StandSupply(scenario_of(*turn("A", 1, 2), network=replace(FIELD, nodes=nodes)))
    assert (supply.room_for(10), supply.room_for(36)) == (4, 3)


def test_flights_with_no_tail_are_paired_by_stand_and_then_in_turn():
    flights = [
        flight("L1", "arrival", 1 * HOUR),
        flight("L2", "arrival", 2 * HOUR, "G1"),
        Flight("T", "tow", "large", "G1", "", 3 * HOUR, to_stand="G2", type="B738", wingspan_m=35.8),
        flight("D1", "departure", 4 * HOUR, "G3"),
        flight("D2", "departure", 5 * HOUR, "G2"),
    ]
    pairs = {(stay.coming.id, stay.going.id) for stay in ground_stays(flights, RULES)}
    assert pairs == {("L2", "T"), ("T", "D2"), ("L1", "D1")}


def test_a_schedule_of_departures_alone_is_said_to_be_too_thin(study):
    found = study(*first_wave(3))
    assert "has only 3 flights in 0.2 h" in found.paper().cautions[0]
    assert "cannot say how long aircraft stay" in found.paper().cautions[1]
    assert found.overnight == (0, 0)


def test_growth_says_that_the_stands_run_out_before_the_runways():
    today = scenario_of(*(f for n in range(3) for f in turn(f"N{n}", 2 + n / 4, 6 + n / 4, f"G{n}")))
    with ThreadPoolExecutor(1) as executor:
        found = taxigui.grow(
            today, [1, 2], draws=1, as_operated=True, runner=taxigui.Runner(executor=executor)
        )
    assert found.runs_out == {"stands": 1.5, "runways": None, "taxiways": None}
    assert [row.no_stand for row in found.levels] == [0, 2]
    assert "The stands run out first, between 100% and 200%" in found.answer
