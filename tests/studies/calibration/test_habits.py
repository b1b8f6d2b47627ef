from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import taxigui
from taxigui.model.procedures.book import procedure_book
from taxigui.model.records import Record
from taxigui.routes import route_map
from taxigui.studies.calibration.comparing import predicted
from taxigui.studies.calibration.exits import with_exit_shares
from taxigui.studies.calibration.habits import measured, with_routes
from taxigui.studies.calibration.parameters import BRAKING, PARAMETERS, USUAL_BRAKING
from tests.realistic.field import RULES, airfield, flight
from tests.recorded import SLOW, flown


def test_a_route_that_was_seen_replaces_the_quickest():
    network, flight = flown()[0].network, next(f for f in flown()[0].flights if not f.is_departure)
    quickest = route_map(network, SLOW).unimpeded_nodes(flight)
    links = tuple(replace(link, closed=link is network.link[quickest[:2]]) for link in network.links)
    detour = route_map(replace(network, links=links), SLOW).unimpeded_nodes(flight)
    taught = with_routes(network, [Record(flight, 300, None, detour, tuple(pairwise(detour)))] * 3)
    assert route_map(taught, SLOW).unimpeded_nodes(flight) == detour != quickest


@pytest.mark.parametrize("end", ["low", "high"])
def test_the_ends_of_the_ranges_give_safe_plans(end):
    rules = SLOW
    for parameter in PARAMETERS:
        rules = parameter.put(rules, getattr(parameter, end))
    assert [parameter.of(rules) for parameter in PARAMETERS] == [getattr(p, end) for p in PARAMETERS]
    scenario = replace(flown()[0], rules=rules)
    assert not taxigui.check(scenario, taxigui.solve(scenario, method="controller").plan, allow_late=True)


def test_exit_shares_go_into_the_procedures_but_never_over_the_users_own():
    steps = [("s2300", "h2300")] * 4 + [("s1200", "h1200")]
    landings = [Record(flight("F", "arrival", 0, code="A320"), 300, None, step) for step in steps]
    taught = with_exit_shares(with_exit_shares(airfield(), landings[:1] * 5), landings)
    (clause,) = procedure_book(taught).clauses
    assert dict(clause.shares) == pytest.approx({frozenset(steps[:1]): 0.8, frozenset(steps[-1:]): 0.2})
    own = replace(taught, procedures=(replace(taught.procedures[0], note=""),))
    assert with_exit_shares(own, landings[:1] * 5) == own
    assert not with_exit_shares(airfield(), landings[:4]).procedures


def test_a_plain_predictor_does_not_see_the_flight_that_it_predicts():
    times = np.array([100.0, 200, 600])
    assert predicted(times, np.empty((3, 0))) == pytest.approx([400, 350, 150])
    assert predicted(times, np.array([[1.0], [2], [3]])) == pytest.approx([-200, 350, 300])


@pytest.mark.parametrize(
    ("step", "usual", "hardest"), [(("s2300", "h2300"), 1.15, 2), (("s1200", "h1200"), 2.2, 2.6)]
)
def test_braking_follows_the_exits_that_were_taken(step, usual, hardest):
    rules = replace(RULES, realistic=replace(RULES.realistic, landing_braking_mps2=2))
    landings = [Record(flight("F", "arrival", 0, code="A320"), 300, None, step)] * 5
    found = measured(airfield(), rules, landings)
    assert (found[USUAL_BRAKING], found[BRAKING]) == pytest.approx((usual, hardest), abs=0.02)
