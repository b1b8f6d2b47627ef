"""What users' scripts rely on. Add to these tables when the API grows; never change or remove an entry."""

import argparse
import dataclasses
import inspect
import json
from functools import cache
from operator import attrgetter

import pytest

import taxigui
from taxigui import cli
from tests.paths import THESIS

SIGNATURES = {
    "load": "network, flights=None, rules=None, *, profile=None, wake=None, depart=(), arrive=(), stands=(), "
    "runway_nodes=(), airport=None, date=None, start=None, until=None, time_format=None, date_order=None, "
    "decimal=None, kind=None, midnight=None, sheet=None, encoding=None, columns=None, keep=(), plan=None, "
    "events=None, tow_long_stays=False, choose=False",
    "solve": "scenario, *, method='auto', time_limit=None, work_limit=None, seed=0, stop=None, on_best=None, "
    "previous=None, edited=(), keep_until=None",
    "check": "scenario, plan, *, allow_late=False",
    "stress": "scenario, plan, *, runs=200, seed=0, pushback_mean_s=60, landing_sd_s=30, speed_loss=0.2, "
    "executor=None",
    "capacity": "scenario, *, depart=(), arrive=(), mix=None, profile='realistic', landing_allowance_s=15, "
    "takeoff_allowance_s=5, draws=3, seed=0, runner=None",
    "grow": "scenario, levels=..., *, delay_s=300, draws=None, work_limit=None, seed=0, runner=None",
    "compare": "scenarios, *, as_operated=False, draws=8, work_limit=None, gate_price=17.78, "
    "taxi_price=46.69, seed=0, runner=None",
    "hot_spots": "scenario, plan=None",
    "stand_study": "scenario, *, draws=5, seed=0, on_time=False, runner=None",
    "DesignDay": "weight=1, depart=(), arrive=(), weather='', flights=None",
    "simulate": "scenario, *, control='none', draws=10, seed=0, on_time=False, chance=None, runner=None, "
    "meter_target=..., meter_targets=(), compliance_s=..., ceiling=None, work_limit=None, "
    "compliances_s=(), estimate_error_s=..., estimate_errors_s=(), keep_runways=False",
    "add_rapid_exit": "network, runway, distance_m, *, side=None",
    "Runner": "*, executor=None, keep=None, progress=None, stop=None",
    "delay_by_airline": "scenario, plan, fcfs=None",
    "fuel_by_flight": "scenario, plan",
    "read_plan": "path",
    "write_model": "scenario, path, *, method='exact'",
    "InputError": "*problems",
    "Flight": "id, kind, wake_class, stand, runway, time, *, weight=1, airline='', type='', tail='', "
    "ctot=None, wingspan_m=None, earliest=None, latest=None, via=(), to_stand='', fix=''",
    "Event": "event, start_s, until_s, what",
    "Rules": "*, gap1_s=900, gap2_s=120, hold_cost=0.25, separation_s=10, min_distance_m=50, "
    "max_speed_mps=10, min_speed_mps=0, pushback_s=120, takeoff_occupancy_s=40, landing_occupancy_s=50, "
    "departure_wake_s=..., arrival_wake_s=..., stand_occupancy=False, min_ground_s=1200, buffer_s=0, "
    "profile='classic', weather='visual', realistic=..., "
    "airline_weights=..., fairness_cap_s=None, objective='time'",
    "Scenario": "network, flights, rules=..., *, notices=(), events=()",
    "Scenario.as_planned": "self, plan",
    "Movement": "flight, stand, runway, nodes, arrive_s, leave_s",
    "Plan": "movements",
    "Plan.to_csv": "self, path",
    "Result.summary": "self",
    "Violation": "rule, flights, place, time_s, cause",
}
TOTALS = (
    "status method cost lower_bound taxi_s unimpeded_s hold_s shift_s takeoff_delay_s fuel_kg co2_kg late "
    "serving_gaps first_plan_s solve_s notices periods delay proved_share unimpeded_cost"
)
PERIOD = "start_s departures arrivals carried solve_s bound bound_solve_s"
AIRLINE = "airline flights weight mean_s worst_s fcfs_mean_s fcfs_worst_s most_behind_fcfs_s"
REPLAYS = "taxi_s delay_s knock_on_s cost missed_slots flights"
SPREAD = "planned mean p5 p50 p95"

INPUTS = (
    "--profile --weather "
    "--rules --gap1 --gap2 --wake --airport --depart --arrive --date --from --until --stand-occupancy "
    "--no-stand-occupancy --min-ground --objective --fairness-cap --airline-weight --buffer --time-format "
    "--date-order --decimal --kind --midnight --sheet --encoding --column --stands --runway-nodes "
    "--keep --events --tow-long-stays"
)
RECORDS = "--rules --wake --weather --airport --depart --arrive --date --from --until --column --json"
SEARCH = "--method --time-limit --work-limit --seed"
FLAGS = {
    "solve": f"{INPUTS} {SEARCH} -o --output --save-inputs --export-model --by-airline --by-flight --json "
    "--trajectories --as-assigned",
    "check": f"{INPUTS} --allow-late",
    "export": f"{INPUTS} --plan-csv --table --report --map --animation --scenario --at --duration --speed "
    "--schedule "
    "--size --select --dark --trajectories",
    "sweep": f"{INPUTS} {SEARCH} -o --output",
    "capacity": "--depart --arrive --weather --mix --draws --seed --report --table --json",
    "grow": f"{INPUTS} --levels --delay --save-schedules --draws --work-limit --seed --report --table --json",
    "compare": "--day --period --cost --on-time --as-operated --draws --work-limit --seed "
    "--report --table --json",
    "simulate": f"{INPUTS} --control --draws --seed --on-time --punctuality --table --trajectories "
    "--save-inputs --report --json --meter-target --meter-targets --compliance --ceiling --work-limit "
    "--compliances --estimate-error --estimate-errors --keep-runways",
    "stands": f"{INPUTS} --on-time --draws --seed --report --table --json",
    "hotspots": f"{INPUTS} --plan --report --table --json",
    "stress": f"{INPUTS} {SEARCH} --runs --pushback-mean --landing-sd --speed-loss --buffers --json",
    "calibrate": f"{RECORDS} -o --output",
    "validate": f"{RECORDS} -o --report --saving --runs --time-limit --work-limit --seed",
    "convert": f"{INPUTS} -o --output",
    "fetch": "-o --output --url --refresh",
}
CHOICES = {
    "--method": "auto fcfs controller rolling exact thesis",
    "--profile": "classic realistic",
    "--weather": "visual instrument",
    "--wake": "faa thesis icao cwt recat-eu",
    "--objective": "time fuel",
    "--time-format": "seconds hhmm minutes days",
    "--date-order": "dmy mdy",
    "--decimal": "point comma",
    "--kind": "departure arrival",
    "--midnight": "next-day same-day",
}
FILES = [str(THESIS / "network.json"), str(THESIS / "table6.csv")]
RULES = str(THESIS / "rules.toml")


@cache
def commands():
    """Each command's argparse actions, by flag."""
    (subparsers,) = (a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {name: parser._option_string_actions for name, parser in subparsers.choices.items()}


def breaks(pinned, function):
    """How calls that fit the pinned parameters would fail or change. A default of `...` may be anything."""
    before = inspect.signature(eval(f"lambda {pinned}: None")).parameters
    now = inspect.signature(function).parameters
    for place, (name, old) in enumerate(before.items()):
        if (new := now.get(name)) is None:
            yield f"{name} is gone"
        elif old.kind != old.KEYWORD_ONLY and (new.kind, list(now).index(name)) != (old.kind, place):
            yield f"{name} has moved"
        elif old.default is not old.empty and (
            new.default is new.empty or old.default not in (..., new.default)
        ):
            yield f"{name} has lost its default"
    for name, new in now.items():
        is_variadic = new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD)
        if name not in before and new.default is new.empty and not is_variadic:
            yield f"{name} is new and required"


def missing(names, value):
    return set(names.split()) - set(value if isinstance(value, dict) else dir(value))


def printed_json(capsys, command, *flags):
    assert cli.main([command, *FILES, "--rules", RULES, "--method", "fcfs", "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.fixture(scope="module")
def scenario():
    return taxigui.load(*FILES, RULES)


@pytest.fixture(scope="module")
def result(scenario):
    return taxigui.solve(scenario, method="rolling", work_limit=1)


def test_names():
    assert {name.partition(".")[0] for name in SIGNATURES} <= set(taxigui.__all__)
    assert all(callable(getattr(taxigui, name)) for name in taxigui.__all__)


@pytest.mark.parametrize("name", SIGNATURES)
def test_parameters_and_defaults(name):
    assert list(breaks(SIGNATURES[name], attrgetter(name)(taxigui))) == []


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda a, b=1, e=0, *, d=0, c=2, **others: None, []),
        (lambda a, b=1: None, ["c is gone"]),
        (lambda a, *, b=1, c=2: None, ["b has moved"]),
        (lambda a, b=5, *, c: None, ["b has lost its default", "c has lost its default"]),
        (lambda a, b=1, *, c=2, d: None, ["d is new and required"]),
    ],
)
def test_a_break_is_told_from_an_addition(function, expected):
    assert list(breaks("a, b=1, *, c=2", function)) == expected


def test_values_are_frozen_and_can_be_replaced(scenario, result):
    plan = result.plan
    for value in (scenario, scenario.rules, scenario.flights[0], result, plan, plan.movements[0]):
        assert dataclasses.replace(value) == value
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, dataclasses.fields(value)[0].name, None)


def test_the_result(result):
    movement = result.plan.movements[0]
    assert isinstance(result, taxigui.Result) and result.plan.movement[movement.flight] == movement
    assert not missing(TOTALS, result)
    assert not missing(PERIOD, result.periods[0])
    assert not missing("start_s end_s taxi_s", movement)
    summary = json.loads(json.dumps(result.summary()))
    assert not missing(f"{TOTALS} flights", summary)
    assert not missing(PERIOD, summary["periods"][0])


def test_what_the_analyses_return(scenario, result):
    plan, flight = result.plan, scenario.flights[0].id
    assert not missing(AIRLINE, taxigui.delay_by_airline(scenario, plan)[0])
    assert not missing("fuel_kg co2_kg", taxigui.fuel_by_flight(scenario, plan)[flight])
    found = taxigui.stress(scenario, plan, runs=2)
    assert not missing("notices", found)
    for replays in (found.plan, found.fcfs):
        assert not missing(REPLAYS, replays)
        assert not missing(SPREAD, replays.delay_s) | missing(SPREAD, replays.flights[flight])
    assert not missing(REPLAYS, found.summary()["plan"])


def test_violations_and_errors(scenario, result, tmp_path):
    violations = taxigui.check(scenario, taxigui.Plan(result.plan.movements[1:]))
    assert isinstance(violations, list) and isinstance(violations[0], taxigui.Violation)
    with pytest.raises(ValueError) as raised:
        taxigui.read_plan(tmp_path / "absent.csv")
    assert isinstance(raised.value, taxigui.InputError) and "absent.csv" in raised.value.problems[0]


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    actions = commands()[command]
    assert not missing(FLAGS[command], actions)
    for flag in CHOICES.keys() & FLAGS[command].split():
        assert set(CHOICES[flag].split()) <= set(actions[flag].choices)
    required = {flag for flag, action in actions.items() if action.required}
    assert required <= ({"-o", "--output"} if command in ("convert", "calibrate") else set())


def test_the_json_of_solve(capsys):
    summary = printed_json(capsys, "solve", "--by-airline", "--by-flight")
    assert not missing(f"{TOTALS} flights fuel_assumptions", summary)
    assert not missing(AIRLINE, summary["by_airline"][0])
    assert not missing("flight type taxi_s fuel_kg co2_kg", summary["by_flight"][0])


def test_the_json_of_stress(capsys):
    summary = printed_json(capsys, "stress", "--runs", "2", "--buffers", "5")
    assert not missing("version disturbances", summary)
    assert not missing("buffer_s status late", summary["buffers"][0])
    for replays in (summary["plan"], summary["fcfs"], summary["buffers"][0]):
        assert not missing(REPLAYS, replays) | missing(SPREAD, replays["delay_s"])
