from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui import Rules, Runner, Scenario
from taxigui.formats.airports import read_airport
from taxigui.studies.capacity.declaring import Declared, Trial
from taxigui.studies.capacity.demand import Demand, ends_in_use
from taxigui.studies.capacity.envelope import envelope, farthest, limit
from taxigui.studies.capacity.trials import saturate
from tests.formats.schedules.airport import parallel_airport
from tests.paths import REAL_DATA, needs_real_data
from tests.realistic.field import RULES, airfield

ENDLESS = float("inf")


@pytest.fixture(scope="module")
def runner():
    with ThreadPoolExecutor(1) as executor:
        yield Runner(executor=executor)


@pytest.fixture(scope="module")
def shared(runner):
    """One runway for both kinds, with four stands, and the progress that was reported."""
    seen = []
    found = taxigui.capacity(
        Scenario(airfield(drive_out=True), (), RULES),
        depart=["09R"],
        arrive=["09R"],
        mix={"B738": 1},
        delay_s=120,
        draws=2,
        runner=replace(runner, progress=lambda *counts: seen.append(counts)),
    )
    return found, seen


def steady(**realistic):
    operations = replace(RULES.operations, margin_spread=0)
    return replace(RULES, realistic=replace(RULES.realistic, **realistic), operations=operations)


@pytest.mark.parametrize("margin_s", [12, 40])
def test_landings_come_at_their_distance_and_the_towers_margin(margin_s):
    demand = Demand(airfield(), steady(spacing_margin_s=margin_s), {"B77W": 1})
    run = saturate(demand, {("arrival", "09R"): ENDLESS}, 1, 0)
    speed_mps = taxigui.model.aircraft.aircraft_type("B77W").approach_mps
    assert run["arrival"] == pytest.approx([3600 / (4 * 1852 / speed_mps + margin_s)], rel=0.02)
    assert limit(run["shares"]) == "runway"


def test_the_queue_is_kept_fed_so_heavies_leave_at_their_wake_time():
    rules = replace(steady(), departure_wake_s=dict(RULES.departure_wake_s))  # times, and no distances
    demand = Demand(airfield(drive_out=True), rules, {"B77W": 1})
    run = saturate(demand, {("departure", "09R"): ENDLESS}, 1, 0)
    assert run["departure"] == pytest.approx([3600 / (120 + 8)], rel=0.02)


def test_a_shared_runway_trades_arrivals_for_departures(shared):
    found, seen = shared
    first, *between, last = found.points
    assert first.arrivals_per_h == last.departures_per_h == 0
    assert all(p.arrivals_per_h < last.arrivals_per_h and p.departures_per_h > 0 for p in between)
    assert {0.25, 0.5, 0.75} < {point.arrival_share for point in found.points}
    assert last.arrivals_per_h < found.balanced_per_h <= found.best_per_h < 65
    done = [count for count, _ in seen]
    assert done == sorted(done) and seen[-1][0] == seen[-1][1] == len(found.points) + 6


def test_the_stands_limit_is_given_beside_the_runways(shared):
    summary = shared[0].summary()
    assert summary["stands"]["movements_per_h"] == pytest.approx(2 * 4 * 60 / 55, abs=0.1)
    assert summary["balanced_per_h"] > 30 and "The 4 stands cannot keep that up" in summary["answer"]


def test_the_rate_to_declare_is_below_the_capacity(shared):
    found = shared[0]
    assert found.declared.trials[0].worst_s < 120 < found.declared.trials[-1].worst_s
    assert found.balanced_per_h / 2 < found.summary()["declared_per_h"] < found.balanced_per_h


def test_the_rate_to_declare_is_read_between_trials_by_the_worse_kind():
    trials = (Trial(30, 60, 100), Trial(40, 300, 200), Trial(50, 400, 900))
    assert [Declared(limit_s, trials).per_h for limit_s in (99, 200, 600, 999)] == [None, 35, 45, 50]
    assert "Not even 30" in str(Declared(99, trials))


def test_exits_and_occupancy(shared):
    found = shared[0]
    assert sum(use.share for use in found.exits) == pytest.approx(1, abs=0.01)
    usual = max(found.exits, key=lambda use: use.share)
    assert (usual.exit, usual.taxiway, usual.from_threshold_m) == ("s1700", "R", 1720)
    landings, take_offs = found.occupancy
    assert landings.flights == sum(use.landings for use in found.exits)
    assert 30 < landings.roll_s < landings.mean_s < 60
    assert take_offs.kind == "departure" and take_offs.roll_s < take_offs.mean_s


def test_a_classic_runway_has_the_capacity_of_its_spacing(runner):
    options = {"depart": ["09R"], "arrive": ["09R"], "mix": {"large": 1}, "profile": "classic", "draws": 2}
    scenario = Scenario(parallel_airport(stands=60, spacing_m=30), (), Rules(pushback_s=20))
    found = taxigui.capacity(scenario, runner=runner, **options)
    assert found.points[0].departures_per_h == pytest.approx(3600 / 65, rel=0.05)
    assert found.points[-1].arrivals_per_h == pytest.approx(3600 / 75, rel=0.05)
    assert found.points[3].arrivals_per_h == pytest.approx(found.points[3].departures_per_h, rel=0.05)
    assert found.points[-1].limit == "runway"


def test_the_envelope_and_its_limit():
    line = envelope([(0, 48), (20, 50), (40, 30), (39, 0)])
    assert line == [(0, 50), (20, 50), (40, 30), (40, 0)]
    assert (farthest(line, (0, 1)), farthest(line, (4, 3)), farthest(line, (1, 0))) == (50, 70, 40)
    assert limit({"runway": 0.7, "crossing": 0.25, "taxiway": 0.05}) == "crossing"


@needs_real_data
def test_with_no_schedule_dallas_opens_all_seven_runways():
    flow = ends_in_use(read_airport(REAL_DATA / "osm/KDFW.overpass.json").network, RULES, (), ())
    assert len({*flow["arrival"], *flow["departure"]}) == 7
