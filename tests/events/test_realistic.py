"""Weather, de-icing, tows and fixes."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from itertools import groupby

import pytest

import taxigui
from taxigui.exports.trajectories import write_trajectories
from taxigui.loading import save_inputs
from taxigui.model import Event, Flight
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import DEICE, PHASES, TAXI
from tests.realistic.field import airfield, flight, scenario_of, traffic
from tests.realistic.test_properties import MOTION_REFEREE, is_sound, no_process_start  # noqa: F401

FULL_LENGTH = {"intersection_charge_s": 900}


def solved(flights, *events, method="auto", realistic=None, **rules):
    scenario = replace(
        scenario_of(*flights, realistic={**FULL_LENGTH, **(realistic or {})}, **rules), events=events
    )
    result = taxigui.solve(scenario, method=method, work_limit=1)
    assert is_sound(result)
    return scenario, result


def tow(name, time, stand, to_stand, **more):
    return Flight(name, "tow", "large", stand, "", time, type="B738", to_stand=to_stand, **more)


def test_instrument_weather_slows_taxiing_and_ties_close_parallels_from_then_on():
    def pair(time):
        return flight(f"D{time}", "departure", time), flight(f"A{time}", "arrival", time + 480, "G3", "09L")

    scenario, result = solved([*pair(1000), *pair(9000)], Event("weather", 6000, None, "instrument"))
    clear, foggy = (trajectory_of(scenario, result.plan.movement[name]) for name in ("D1000", "D9000"))
    assert [m.speeds_mps[m.phases == TAXI].max() for m in (clear, foggy)] == pytest.approx([10, 8])
    landing = result.plan.movement["A9000"]
    shift = result.plan.movement["D9000"].end_s + 20 - trajectory_of(scenario, landing).start_s
    near = replace(
        landing,
        arrive_s=tuple(t + shift for t in landing.arrive_s),
        leave_s=tuple(t + shift for t in landing.leave_s),
    )
    plan = taxigui.Plan((*result.plan.movements[:3], near))
    assert [
        any(v.rule == 8 for v in taxigui.check(s, plan)) for s in (scenario, replace(scenario, events=()))
    ] == [True, False]


@pytest.mark.parametrize(("code", "seconds"), [("B738", 300), ("B77W", 600)])
def test_a_departure_stands_on_a_pad_for_the_time_of_its_size(code, seconds):
    flights = flight("D", "departure", 1000, code=code), flight("later", "departure", 5000)
    scenario, result = solved(flights, Event("deice", 0, 4000, "A900"))
    iced, later = (trajectory_of(scenario, m) for m in result.plan.movements)
    assert (iced.phases == DEICE).sum() == seconds and not (later.phases == DEICE).any()
    assert iced.points[iced.phases == DEICE] == pytest.approx(900 - 180j, abs=0.1)
    assert result.status == "optimal" and result.cost == pytest.approx(result.unimpeded_s, abs=0.01)
    (violation,) = taxigui.check(scenario, solved(flights)[1].plan)
    assert violation.rule == 14


@pytest.mark.parametrize(("pad", "at_once"), [("A900", 1), ("A between A400 and A1000:2", 2)])
def test_a_pad_has_a_capacity(pad, at_once):
    flights = [flight(f"D{k}", "departure", 1000 + k, "G0") for k in range(4)]
    scenario, result = solved(
        flights, Event("deice", 0, None, pad), network=airfield(drive_out=True), gap1_s=3000
    )
    motions = [trajectory_of(scenario, m) for m in result.plan.movements]
    seconds = sorted(time for m in motions for time in m.times_s[m.phases == DEICE])
    assert max(len(list(same)) for _, same in groupby(seconds)) == at_once


@pytest.mark.parametrize("method", ["auto", "controller", "fcfs"])
def test_it_is_de_iced_late_enough_to_take_off_within_the_holdover_time(method):
    events = Event("deice", 0, None, "A900"), Event("close", 0, 2700, "09R")
    flights = [flight("D", "departure", 1000)]
    scenario, result = solved(flights, *events, method=method, realistic={"holdover_s": 300})
    (movement,) = result.plan.movements
    assert 2700 < movement.end_s <= movement.leave_s[movement.nodes.index("A900")] + 300.01
    waited = solved(flights, *events, method="fcfs")[1].plan
    assert "holdover" in taxigui.check(scenario, waited)[0].cause


def test_a_tow_is_pushed_back_and_drawn_slowly_with_no_fuel():
    scenario, result = solved([tow("T", 1000, "G0", "G3")])
    motion = trajectory_of(scenario, result.plan.movements[0])
    assert [PHASES[phase] for phase, _ in groupby(motion.phases)] == ["pushback", "tow"]
    assert motion.speeds_mps.max() == pytest.approx(4, abs=0.3) and motion.points[-1] == pytest.approx(
        1600 - 470j, abs=0.3
    )
    assert result.status == "optimal" and result.fuel_kg == 0 and result.taxi_s < 213 + 100


@pytest.mark.parametrize("method", ["auto", "controller"])
def test_a_tow_frees_one_stand_and_takes_another(method):
    flights = [
        flight("in", "arrival", 1000, "G0", tail="N1"),
        tow("T", 1500, "G0", "G3", tail="N1"),
        flight("out", "departure", 2500, "G3", tail="N1"),
        flight("next", "arrival", 1600, "G0"),
        flight("before", "departure", 2000, "G3"),
    ]
    _, result = solved(
        flights, method=method, stand_occupancy=True, min_ground_s=600, gap1_s=3000, gap2_s=900
    )
    m = result.plan.movement
    assert m["T"].start_s >= m["in"].end_s + 599.99 and m["out"].start_s >= m["T"].end_s + 599.99
    assert m["next"].end_s >= m["T"].start_s
    assert m["T"].end_s >= m["before"].start_s


@pytest.mark.parametrize(("fixes", "seconds"), [("AB", 41), ("Aa", 120)])
def test_take_offs_to_one_fix_need_a_longer_gap(fixes, seconds):
    flights = [flight(f"D{k}", "departure", 1000, "G0", fix=fix) for k, fix in enumerate(fixes)]
    scenario, result = solved(flights, network=airfield(drive_out=True))
    first, second = sorted(m.end_s for m in result.plan.movements)
    assert second - first == pytest.approx(seconds + 2, abs=2.01)
    same = replace(scenario, flights=tuple(replace(f, fix="X") for f in flights))
    assert [v.place for v in taxigui.check(same, result.plan)] == ["runway 09R", "fix X"] * (fixes == "AB")


def test_the_order_alternates_between_fixes():
    flights = [flight(f"D{k}", "departure", 1000, "G0", fix=fix) for k, fix in enumerate("AABB")]
    scenario, result = solved(flights, network=airfield(drive_out=True))
    order = [scenario.flight[m.flight].fix for m in sorted(result.plan.movements, key=lambda m: m.end_s)]
    assert "".join(order) in ("ABAB", "BABA")


@pytest.mark.parametrize("seed", range(int(os.environ.get("TAXIGUI_CASES", "4"))))
def test_any_mix_of_events_is_safe_and_its_bound_holds(seed, tmp_path):
    rng = random.Random(seed)
    flights = [
        replace(f, fix=rng.choice("AB"), via=("C0",) if f.is_departure and rng.random() < 0.3 else ())
        for f in traffic(rng, 6, 1500)
    ]
    flights.append(tow("T", 1000 + rng.randrange(1500), "G1", "G2"))
    choices = [
        ("close", rng.choice(["R", "C2300", "G1", "09L", "A between A300 and A500"])),
        ("close", "C700"),
    ]
    choices += [("deice", "A between A300 and A1100"), ("weather", "instrument"), ("depart", "09R")]
    events = [
        Event(kind, since := rng.randrange(2500), since + 900, what) for kind, what in rng.sample(choices, 3)
    ]
    runs = [
        solved(
            flights,
            *events,
            method=method,
            gap1_s=2500,
            gap2_s=1200,
            stand_occupancy=seed % 2 == 1,
            min_ground_s=60,
        )
        for method in ("auto", "fcfs", "controller", "rolling")
    ]
    scenario, best = runs[0]
    assert all(
        best.lower_bound <= result.cost + 0.1 for _, result in runs if not result.late and not best.late
    )
    again = taxigui.solve(scenario, previous=best.plan, keep_until=1900, work_limit=1)
    assert is_sound(again) and not any("afresh" in notice for notice in again.notices)
    calm = taxigui.stress(scenario, best.plan, runs=1, pushback_mean_s=0, landing_sd_s=0, speed_loss=0)
    assert calm.plan.cost.planned == pytest.approx(best.cost, abs=0.1)
    if MOTION_REFEREE.is_file():
        save_inputs(scenario, tmp_path)
        files = [tmp_path / name for name in ("network.json", "flights.csv", "rules.toml", "motion.csv")]
        write_trajectories(scenario, best.plan, files[3])
        subprocess.run([sys.executable, "-S", MOTION_REFEREE, *files], check=True)


def test_weather_from_now_leaves_the_past_alone():
    flights = [flight(f"D{k}", "departure", 1000 + 500 * k) for k in range(5)]
    scenario, before = solved(flights)
    foggy = replace(scenario, events=(Event("weather", 2200, None, "instrument"),))
    after = taxigui.solve(foggy, previous=before.plan, keep_until=2200, work_limit=0)
    assert after.plan.movements[:3] == before.plan.movements[:3] and not after.notices
    assert after.plan.movements[3].taxi_s > before.plan.movements[3].taxi_s
