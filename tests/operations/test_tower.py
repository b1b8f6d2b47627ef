"""The runways and the stands, in cases that can be worked out by hand."""

from dataclasses import replace
from itertools import pairwise

import pytest

from taxigui.errors import InputError
from taxigui.operations.draws import TYPICAL, Chance, Pilot
from taxigui.operations.simulator import Simulator
from taxigui.separation import RunwayGaps
from tests.operations.airfields import many_stands
from tests.realistic.field import airfield, flight, scenario_of


def operated(*flights, chance=TYPICAL, **rules):
    draw = Simulator(scenario_of(*flights, network=many_stands(), **rules), chance).draw()
    assert draw.violations == []
    return draw


def rolls_s(draw):
    return sorted(each.movement.end_s for each in draw.flights if each.flight.is_departure)


def test_a_lone_flight_loses_nothing():
    for each in operated(flight("D", "departure", 1000, "S0"), flight("A", "arrival", 5000, "S1")).flights:
        assert each.start_s == pytest.approx(each.flight.time)
        assert each.delay_s == pytest.approx(0, abs=0.01) and each.waits == ()


def test_an_arrival_whose_crew_is_very_late_does_not_block_the_lane():
    flights = flight("A", "arrival", 1000, "S1"), flight("B", "arrival", 1200, "S2")
    simulator = Simulator(scenario_of(*flights, network=many_stands()), TYPICAL)
    prompt, late = (simulator.draw(pilots={"A": Pilot(parking_wait_s=s), "B": Pilot()}) for s in (0, 1500))
    assert late.violations == []
    assert late.flights[0].end_s == pytest.approx(prompt.flights[0].end_s + 1500)
    assert late.flights[0].movement.end_s == pytest.approx(prompt.flights[0].movement.end_s + 90)
    assert [each.delay_s for each in late.flights] == pytest.approx([0, 0], abs=0.01)


def test_a_queue_worked_out_by_hand():
    """All could roll within a minute. One fix needs 120 s between them, and each pilot reacts in 8 s."""
    draw = operated(*(flight(f"D{k}", "departure", 1000, f"S{k}", fix="NORTH") for k in range(4)))
    first = draw.flights[0]
    assert first.delay_s == pytest.approx(0, abs=0.01)
    assert rolls_s(draw) == pytest.approx([first.movement.end_s + 128 * k for k in range(4)], abs=2)
    assert [each.waits[-1].other for each in draw.flights[1:]] == ["D0", "D1", "D2"]


@pytest.mark.parametrize(("kind", "code"), [("departure", "B77W"), ("arrival", "B738")])
def test_a_saturated_runway_has_the_rate_that_its_gaps_imply(kind, code):
    flights = [flight(f"F{k}", kind, 1000 + 20 * k, f"S{k % 12}", code=code) for k in range(16)]
    draw = operated(*flights)
    gaps, realism = RunwayGaps(draw.scenario), draw.scenario.rules.realistic
    margin_s = realism.reaction_s if kind == "departure" else realism.spacing_margin_s
    used = sorted(
        (f.movement.end_s if kind == "departure" else f.start_s, gaps.use(f.flight, f.movement.nodes))
        for f in draw.flights
    )
    implied_s = sum(gaps.gap_s(a, b) + margin_s for (_, a), (_, b) in pairwise(used))
    assert used[-1][0] - used[0][0] == pytest.approx(implied_s, rel=0.02)


def test_arrivals_are_spaced_to_let_a_departure_out_in_each_gap():
    landings = [flight(f"A{k}", "arrival", 1000 + 75 * k, f"S{8 + k % 4}") for k in range(12)]
    draw = operated(*landings, *(flight(f"D{k}", "departure", 1200, f"S{k}") for k in range(5)))
    uses = sorted((f.start_s, "A") if f.flight.is_arrival else (f.movement.end_s, "D") for f in draw.flights)
    assert "ADADADAD" in "".join(kind for _, kind in uses)
    assert any(wait.cause == "take-off" and wait.node == "" for f in draw.flights for wait in f.waits)


def test_aircraft_cross_a_busy_runway_in_groups():
    queue = [flight(f"D{k}", "departure", 1000 + 25 * k, f"S{k % 8}", fix="AB"[k % 2]) for k in range(24)]
    landings = [flight(f"A{k}", "arrival", 1500 + 80 * k, f"S{8 + k % 4}", "09L") for k in range(8)]
    draw = operated(*queue, *landings, realistic={"same_fix_s": 0})
    take_offs_s, crossing = rolls_s(draw), [f.movement for f in draw.flights if f.flight.is_arrival]
    on_runway_s = [t for m in crossing for n, t in zip(m.nodes, m.arrive_s, strict=True) if n[0] == "s"]
    gaps_used = {sum(roll_s < time_s for roll_s in take_offs_s) for time_s in on_runway_s}
    assert len(on_runway_s) == 8 and max(on_runway_s) < take_offs_s[-1]
    assert len(gaps_used) < 8
    assert max(f.end_s - f.start_s - f.unimpeded_s for f in draw.flights if f.flight.is_arrival) < 400


def test_a_pilot_rolls_past_the_usual_exit_only_when_no_departure_waits():
    landing, queue = (
        flight("A", "arrival", 1500, "S11"),
        [flight(f"D{k}", "departure", 1000, f"S{k}") for k in range(6)],
    )

    def exits(*flights):
        simulator = Simulator(scenario_of(*flights, network=many_stands()), Chance(punctuality=0))
        pilots = simulator.pilots(0, 0)
        lucks = (pilots | {"A": replace(pilots["A"], exit=luck)} for luck in (0.0, 0.999))
        return [simulator.draw(pilots=each).plan.movement["A"].nodes[0] for each in lucks]

    usual, late = exits(landing)
    assert int(late[1:]) > int(usual[1:])
    assert exits(landing, *queue) == [usual, usual]


def turnaround_and_next(leaves_s):
    flights = [
        flight("in", "arrival", 1000, "S5", tail="N1"),
        flight("out", "departure", leaves_s, "S5", tail="N1"),
        flight("next", "arrival", 3000, "S5"),
    ]
    return operated(*flights, stand_occupancy=True, min_ground_s=600).flights[1:]


def test_an_arrival_waits_for_a_stand_that_is_being_left():
    out, following = turnaround_and_next(2980)
    assert following.flight.stand == "S5" and following.end_s > out.start_s


def test_an_arrival_gets_another_stand_if_its_own_stays_taken():
    _, following = turnaround_and_next(9000)
    assert following.flight.stand != "S5" and following.stand_wait_s == 0


def test_an_overloaded_day_ends_with_its_delays_counted():
    flights = [flight(f"F{k}", ("departure", "arrival")[k % 2], 1000 + k, f"S{k % 12}") for k in range(60)]
    draw = operated(*flights)
    assert max(each.delay_s for each in draw.flights) > 3000
    assert all(sum(w.seconds for w in f.waits) > f.delay_s - 120 for f in draw.flights)


def test_a_flight_with_no_route_is_refused_by_name():
    field = airfield()
    cut_off = replace(field, links=tuple(replace(k, closed=k.target == "G2") for k in field.links))
    with pytest.raises(InputError, match=r"flight D2.*G2"):
        Simulator(
            scenario_of(*(flight(f"D{k}", "departure", 1000, f"G{k}") for k in range(3)), network=cut_off)
        )
