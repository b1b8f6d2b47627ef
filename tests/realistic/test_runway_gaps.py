"""Each runway rule at its right value: in the checker, in `RunwayGaps`, and in a plan."""

import cmath
import math
import os
import random
from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from taxigui.formats.rules_toml import with_wake
from taxigui.model import Link, Network, Node, Runway, RunwayEnd, Scenario
from taxigui.model.aircraft import aircraft_type, known_types
from taxigui.model.wake import WAKE_PRESETS
from taxigui.motion.kinetics import course_of
from taxigui.separation import RunwayGaps
from tests.realistic.field import RULES, airfield, flight, scenario_of
from tests.realistic.test_rules import faults, later, rolls_at, unimpeded

NM = 1852


def runway(name, start=0j, degrees=0, *, displaced_m=0, exit_m=1700):
    """3,000 m long, with a taxiway on its right. Its other end is `name` + r."""
    ident, way = f"{name}/{name}r", cmath.rect(1, math.radians(degrees))
    nodes, links = {}, []

    def chain(*stops, **traits):
        for key, place in stops:
            point = start + place * way
            nodes[key] = Node(name + key, point.real, point.imag)
        links.extend(Link(name + a, name + b, **traits) for (a, _), (b, _) in pairwise(stops))

    exit_m += displaced_m
    chain(*((f"t{x}", x - 200j) for x in sorted({0, 400, 700, exit_m + 300, 3000})))
    for x, to in ((0, 0), (700, 700), (exit_m, exit_m + 300), (3000, 3000)):
        hold = (f"h{x}", x + 0.4 * (to - x) - 80j)
        chain((f"s{x}", x), hold, runways=(ident,))
        chain(hold, (f"t{to}", to - 200j))
    for key, x in (("G", 400), ("H", 700)):
        chain((f"t{x}", x - 200j), (key, x - 400j))
        nodes[key] = replace(nodes[key], kind="stand", drive_out=True)
    exits = (f"{name}s{exit_m}", f"{name}s3000")
    ends = (
        RunwayEnd(name, (f"{name}s0",), exits, intersections=(f"{name}s700",), displaced_m=displaced_m),
        RunwayEnd(f"{name}r", (f"{name}s3000",), (f"{name}s0",)),
    )
    line = tuple((point.real, point.imag) for point in (start, start + 3000 * way))
    return tuple(nodes.values()), tuple(links), Runway(ident, line, ends)


def pair(a, b, *runways, rules=RULES, weather="visual"):
    """Each is `type takes|lands end`, then `midway` for the intersection, and a fix or a bearing."""
    nodes, links, strips = zip(*(runways or [runway("X")]), strict=True)
    network, flights = Network(sum(nodes, ()), sum(links, ()), strips, max_turn_deg=170), []
    for name, stand, words in (("A", "G", a), ("B", "H", b)):
        code, verb, end, *more = words.split()
        entry = f"{end[0]}h{3000 if end[1:] else 700 if 'midway' in more else 0}"
        course = {}
        for word in set(more) - {"midway"}:
            course = {"bearing_deg": float(word)} if word.isdigit() else {"fix": word}
        kind, via = ("departure", (entry,)) if verb == "takes" else ("arrival", ())
        own = flight(name, kind, 2000, end[0] + stand, end, code, via=via, **course)
        flights.append(replace(own, wake_class=aircraft_type(code).wake_class(rules.wake_table(own))))
    return Scenario(network, tuple(flights), replace(rules, weather=weather, gap2_s=900))


def flown_s(metres, code):
    return metres / aircraft_type(code).approach_mps


def passes_s(metres, code="B738"):
    """A steady roll over 65% of its field length to 1.12 times its approach speed, and then straight on."""
    aircraft = aircraft_type(code)
    roll_m, speed = 0.65 * aircraft.takeoff_m, 1.12 * aircraft.approach_mps
    return 2 * math.sqrt(metres * roll_m) / speed if metres < roll_m else (metres + roll_m) / speed


def assert_is_the_least(scenario, a, b, gap_s):
    def rejected(seconds):
        moved = later(b, rolls_at(scenario, a) - rolls_at(scenario, b) + seconds)
        return faults(scenario, a, moved, rules=(7, 8))

    assert not rejected(max(0.1, gap_s))
    assert gap_s < 0.2 or rejected(gap_s - 0.1)


def stated_s(scenario, a, b):
    gaps = RunwayGaps(scenario)
    return gaps.gap_s(*(gaps.use(scenario.flight[m.flight], m.nodes) for m in (a, b))) or 0


X = runway("X")
LATE_CROSS = X, runway("Y", 2700 - 2600j, 90)
EARLY_CROSS = X, runway("Y", 1000 - 1000j, 90)
# Y lands northwards, and X's centreline crosses its approach this far past X's end.
CONVERGING = {past_m: (X, runway("Y", 3000 + past_m + 100j, 90)) for past_m in (500, 1900)}
DISPLACED = (runway("X", displaced_m=1000, exit_m=1600),)
IN_SECONDS = replace(
    RULES, departure_wake_s=dict(RULES.departure_wake_s), arrival_wake_s=dict(RULES.arrival_wake_s)
)
DIVERGING_S, IN_TRAIL_S = passes_s(1829), 3 * NM / (1.12 * aircraft_type("B738").approach_mps)
DIAGONAL_M = math.sqrt(NM**2 - 900**2)
CASES = {
    "wake distance": (pair("B77W lands X", "A320 lands X"), flown_s(5 * NM, "A320")),
    "wake distance, slow": (pair("B77W lands X", "BE20 lands X"), flown_s(6 * NM, "BE20")),
    "wake distance, icao": (
        pair("A388 lands X", "A320 lands X", rules=with_wake(RULES, "icao")),
        flown_s(7 * NM, "A320"),
    ),
    "quickly left": (pair("B738 lands X", "B738 lands X"), flown_s(2.5 * NM, "B738")),
    "slowly left": (pair("B738 lands X", "B738 lands X", runway("X", exit_m=2500)), flown_s(3 * NM, "B738")),
    "landings in seconds": (pair("B77W lands X", "BE20 lands X", rules=IN_SECONDS), 144),
    "intersecting in the air": (pair("B77W takes X", "A320 takes Y", *LATE_CROSS), 120),
    "intersecting behind a super": (pair("A388 takes X", "A320 takes Y", *LATE_CROSS), 180),
    "intersecting with no wake": (pair("B738 takes X", "A320 takes Y", *LATE_CROSS), passes_s(2745)),
    "intersecting on the ground": (
        pair("B77W takes X", "A320 takes Y", *EARLY_CROSS),
        passes_s(1045, "B77W"),
    ),
    "converging": (
        pair("B738 takes X", "A320 lands Y", *CONVERGING[500]),
        passes_s(3545) + flown_s(500, "A320"),
    ),
    "converging behind a heavy": (pair("B77W takes X", "A320 lands Y", *CONVERGING[500]), 120),
    "converging behind a landing": (pair("B77W lands Y", "A320 takes X", *CONVERGING[500]), 120),
    "converging beyond a mile": (pair("B77W takes X", "A320 lands Y", *CONVERGING[1900]), 0),
    "converging landings": (pair("B77W lands X", "A320 lands Y", *CONVERGING[500]), 0),
    "diagonal": (
        pair("B738 lands X", "A320 lands Y", X, runway("Y", 900j), weather="instrument"),
        flown_s(DIAGONAL_M, "A320"),
    ),
    "diagonal, staggered": (
        pair("B738 lands X", "A320 lands Y", X, runway("Y", 600 + 900j), weather="instrument"),
        flown_s(DIAGONAL_M + 600, "A320"),
    ),
    "diagonal, visual": (pair("B738 lands X", "A320 lands Y", X, runway("Y", 900j)), 0),
    "diagonal, wide": (pair("B738 lands X", "A320 lands Y", X, runway("Y", 1100j), weather="instrument"), 0),
    "opposite": (pair("B738 takes X", "A320 takes Xr"), 120),
    "opposite behind a heavy": (pair("B77W takes X", "A320 takes Xr"), 180),
    "opposite behind a super": (pair("A388 takes X", "A320 takes Xr"), 240),
    "midway, small": (pair("B738 takes X N", "BE20 takes X midway S"), 180),
    "midway behind a super": (pair("A388 takes X N", "BE20 takes X midway S"), 240),
    "midway, large": (pair("B738 takes X N", "E75L takes X midway S"), passes_s(700 + 1829)),
    "full length, small": (pair("B738 takes X N", "BE20 takes X S"), DIVERGING_S),
    "displaced": (pair("B77W lands X", "AT72 takes X", *DISPLACED), 120),
    "displaced behind a super": (pair("A388 lands X", "AT72 takes X", *DISPLACED), 180),
    "two fixes": (pair("B738 takes X N", "B738 takes X S"), DIVERGING_S),
    "one fix": (pair("B738 takes X N", "B738 takes X n"), 120),
    "15 degrees": (pair("B738 takes X 355", "B738 takes X 10"), DIVERGING_S),
    "14 degrees": (pair("B738 takes X 356", "B738 takes X 10"), IN_TRAIL_S),
    "diverging behind a heavy": (pair("B77W takes X N", "B738 takes X S"), 120),
    "take-offs in seconds": (pair("B738 takes X 10", "B738 takes X 10", rules=IN_SECONDS), 60),
}


@pytest.mark.parametrize("name", CASES)
def test_the_checker_and_the_planners_keep_each_gap(name):
    scenario, seconds = CASES[name]
    a, b = (unimpeded(scenario, each) for each in "AB")
    assert stated_s(scenario, a, b) == pytest.approx(seconds, abs=0.01)
    assert_is_the_least(scenario, a, b, seconds)
    due = 2000 + rolls_at(scenario, a) - rolls_at(scenario, b) + 5
    tight = replace(scenario, flights=(scenario.flights[0], replace(scenario.flights[1], time=due)))
    assert taxigui.check(tight, taxigui.solve(tight, method="fcfs").plan, allow_late=True) == []


def test_a_long_take_off_stays_under_the_path_to_a_displaced_threshold():
    scenario = pair("B77W lands X", "A321 takes X", *DISPLACED)
    a, b = (unimpeded(scenario, each) for each in "AB")
    assert stated_s(scenario, a, b) == course_of(scenario, a).roll.seconds < 60


@pytest.mark.parametrize("seed", range(int(os.environ.get("TAXIGUI_CASES", "25"))))
def test_the_two_statements_agree_on_random_runways(seed):
    rng = random.Random(seed)
    start = complex(rng.uniform(-2000, 4500), rng.uniform(-3000, 1500))
    other = rng.choice([(start, rng.uniform(0, 360)), (complex(start.real / 4, rng.uniform(100, 1200)), 0)])
    runways = runway("X", displaced_m=rng.choice([0, 1000]), exit_m=1600), runway("Y", *other)

    def words():
        code, verb = (
            rng.choice(["B738", "B77W", "A388", "B752", "E75L", "BE20"]),
            rng.choice(["takes", "lands"]),
        )
        end, course = rng.choice(["X", "Y", "Y", "Xr"]), rng.choice(["", "N", "S", "10", "20", "200"])
        is_midway = verb == "takes" and code == "BE20" and rng.random() < 0.5
        return f"{code} {verb} {end} {course * (verb == 'takes')} {'midway' * is_midway}"

    rules, weather = with_wake(RULES, rng.choice(list(WAKE_PRESETS))), rng.choice(["visual", "instrument"])
    scenario = pair(words(), words(), *runways, rules=rules, weather=weather)
    a, b = (unimpeded(scenario, each) for each in "AB")
    for leader, follower in ((a, b), (b, a)):
        assert_is_the_least(scenario, leader, follower, stated_s(scenario, leader, follower))


@pytest.mark.parametrize("preset", ["faa", "cwt", "icao", "recat-eu"])
def test_no_type_flies_a_distance_in_less_than_the_saved_time(preset):
    rules, fastest = with_wake(RULES, preset), max(each.approach_mps for each in known_types().values())
    distances = rules.wake_distances["arrival"]
    for leader, row in distances.least_s.items():
        for follower, seconds in row.items():
            assert seconds <= distances.miles.get(leader, {}).get(follower, 2.5) * NM / fastest


@pytest.mark.parametrize(("count", "share"), [(1, 0), (2, 0.5), (4, 0.75)])
def test_the_assumed_share_diverges(count, share):
    flights = [flight(f"D{k}", "departure", 1000) for k in range(600)]
    gaps = RunwayGaps(scenario_of(*flights, realistic={"assumed_courses": count}))
    uses = [gaps.use(each, ["s0"]) for each in flights]
    assert sum(gaps.gap_s(*two) < 60 for two in pairwise(uses)) / 599 == pytest.approx(share, abs=0.06)


def crossing_at(along_m, leader):
    """B lands on the north runway, and crosses the south one there."""
    via = (f"m{along_m}", f"h{along_m}")
    crosser = flight("B", "arrival", 2000, "G3", "09L" if along_m else "27R", via=via)
    return scenario_of(
        leader, crosser, network=airfield(900), realistic={"intersection_charge_s": 900}, gap2_s=900
    )


@pytest.mark.parametrize(
    ("along_m", "code", "seconds"),
    [
        (3400, "B738", passes_s(3400 - 30 + 39.5 / 2)),  # long after it has lifted off
        (2300, "AT72", passes_s(2300 - 30 + 27.2 / 2, "AT72")),
        (0, "B77W", passes_s(73.9 / 2 - 30, "B77W")),  # behind it
    ],
)
def test_a_crossing_begins_once_the_departure_has_passed(along_m, code, seconds):
    scenario = crossing_at(along_m, flight("A", "departure", 2000, code=code))
    a, b = (unimpeded(scenario, each) for each in "AB")
    gaps, hold = RunwayGaps(scenario), b.nodes.index(f"m{along_m}")
    stretch_m = gaps.stretch_m("09R", b.nodes[hold : hold + 3])
    assert gaps.crossing_after_s(gaps.use(scenario.flights[0], a.nodes), *stretch_m) == pytest.approx(
        seconds, abs=0.1
    )
    # Its nose is over the line about 2 s before its middle.
    early, in_time = (later(b, a.end_s + seconds + more - b.leave_s[hold]) for more in (0, 4))
    assert faults(scenario, a, early, rules=(9,)) and not faults(scenario, a, in_time, rules=(9,))
    due = 2000 + a.end_s + 1 - b.leave_s[hold]
    flights = replace(scenario.flights[0], weight=100), replace(scenario.flights[1], time=due, earliest=due)
    first, second = taxigui.solve(replace(scenario, flights=flights), work_limit=1).plan.movements
    assert seconds < second.arrive_s[hold + 1] - first.end_s < seconds + 40


def test_a_crossing_may_pass_behind_a_landing_that_is_still_rolling():
    scenario = crossing_at(0, flight("A", "arrival", 2000))
    a, b = (unimpeded(scenario, each) for each in "AB")
    early, in_time = (later(b, 2000 + more - b.leave_s[b.nodes.index("m0")]) for more in (0, 4))
    assert a.start_s > 2020
    assert faults(scenario, a, early, rules=(9,)) and not faults(scenario, a, in_time, rules=(9,))
