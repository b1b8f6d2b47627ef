"""The least cost by trying every route and every order of passing. It shares nothing with the planners.

With routes and orders fixed, the times are a linear program. The distance rule is not covered.
"""

import math
from itertools import combinations, groupby, pairwise, permutations, product

import mip
import networkx as nx

from taxigui.checker import check
from taxigui.model import Movement, Plan, Scenario


def least_cost(scenario):
    """Infinite if no plan meets the windows."""
    assert scenario.rules.min_distance_m == 0
    best = math.inf
    for routes in product(*(_routes(scenario, flight) for flight in scenario.flights)):
        best = _Timing(scenario, routes).search(best)
    return best


def _routes(scenario, flight):
    network = scenario.network
    graph = nx.Graph((link.source, link.target) for link in network.links)
    end = network.end[flight.runway]
    ends = (
        [(flight.stand, n) for n in end.entries]
        if flight.is_departure
        else [(n, flight.stand) for n in end.exits]
    )
    alone = Scenario(network, (flight,), scenario.rules)
    found = []
    for path in (tuple(path) for pair in ends for path in nx.all_simple_paths(graph, *pair)):
        times = (0.0,) * len(path)
        violations = check(
            alone, Plan((Movement(flight.id, flight.stand, flight.runway, path, times, times),))
        )
        if not any(violation.rule == 1 for violation in violations):
            found.append(path)
    return sorted(found, key=len)


class _Timing:
    """A choice is two lists of (before, gap, after), of which one must hold."""

    def __init__(self, scenario, routes):
        self.network, self.rules = scenario.network, scenario.rules
        self.model = mip.Model(solver_name=mip.CBC)
        self.model.verbose = 0
        self.route = dict(zip(scenario.flights, routes, strict=True))
        self.arrive, self.leave = {}, {}
        self.model.objective = mip.xsum(self._flight(flight, route) for flight, route in self.route.items())
        self.choices = [choice for a, b in combinations(self.route, 2) for choice in self._pair(a, b)]
        self.choices += [choice for a, b in permutations(self.route, 2) for choice in self._crossings(a, b)]

    def search(self, best):
        if (
            self.model.optimize(relax=True) != mip.OptimizationStatus.OPTIMAL
            or self.model.objective_value >= best
        ):
            return best
        for choice in self.choices:
            if not any(all(before.x + gap <= after.x + 1e-6 for before, gap, after in way) for way in choice):
                for way in choice:
                    rows = [self.model.add_constr(before + gap <= after) for before, gap, after in way]
                    best = self.search(best)
                    self.model.remove(rows)
                return best
        return self.model.objective_value

    def _flight(self, flight, route):
        model, rules = self.model, self.rules
        for node in route:
            self.arrive[flight, node] = self.leave[flight, node] = model.add_var()
            if rules.min_speed_mps == 0 and node in route[1:-1]:
                self.leave[flight, node] = model.add_var()
                model += self.arrive[flight, node] <= self.leave[flight, node]
        for a, b in pairwise(route):
            link, took = self.network.link[a, b], self.arrive[flight, b] - self.leave[flight, a]
            model += took >= self.network.length(link) / min(
                rules.max_speed_mps, link.max_speed_mps or math.inf
            )
            if a == flight.stand:
                model += took >= rules.pushback_s
            if rules.min_speed_mps:
                model += took <= self.network.length(link) / rules.min_speed_mps
        start, end, moved = self.arrive[flight, route[0]], self.leave[flight, route[-1]], model.add_var()
        start.lb, start.ub = rules.window(flight)
        model += moved >= start - flight.time
        model += moved >= flight.time - start
        return flight.weight * (end - start + rules.hold_cost * moved)

    def _pair(self, a, b):
        arrive, leave, orders = self.arrive, self.leave, ((a, b), (b, a))
        for node in (node for node in self.route[a] if node in self.route[b]):
            yield [[(leave[x, node], self.rules.separation_s, arrive[y, node])] for x, y in orders]
        for m, n in pairwise(self.route[a]):
            if (m, n) in pairwise(self.route[b]) and not self.network.link[m, n].passing:
                yield [[(leave[x, m], 0, leave[y, m]), (arrive[x, n], 0, arrive[y, n])] for x, y in orders]
            if (n, m) in pairwise(self.route[b]):
                yield [[(arrive[a, n], 0, leave[b, n])], [(arrive[b, m], 0, leave[a, m])]]
        runway, other = self.network.runway_of[a.runway], self.network.runway_of[b.runway]
        if runway == other or runway.id in other.conflicts_with or other.id in runway.conflicts_with:
            yield [self._runway_order(x, y, runway == other) for x, y in ((a, b), (b, a))]

    def _runway_order(self, first, second, same_runway):
        (a, _, closes), (b, opens, _) = self._occupancy(first), self._occupancy(second)
        wake = self.rules.wake_table(first)[first.wake_class][second.wake_class]
        spacing = min(min(row.values()) for row in self.rules.wake_table(first).values())
        trails = first.kind == second.kind and (same_runway or wake > spacing)  # the runways are parallel
        return [(a, max(closes - opens, wake if trails else 0), b)]

    def _occupancy(self, flight):
        held = self.rules.occupancy_s(flight)
        if flight.is_departure:
            return self.leave[flight, self.route[flight][-1]], 0, held
        return self.arrive[flight, self.route[flight][0]], -held, 0

    def _crossings(self, crosser, holder):
        runway, route = self.network.runway_of[holder.runway], self.route[crosser]
        time, opens, closes = self._occupancy(holder)
        for inside, links in groupby(
            pairwise(route), lambda link: runway.id in self.network.link[link].runways
        ):
            run = list(links)
            lining_up = crosser.is_departure and self.network.runway_of[crosser.runway] == runway
            if inside and not (lining_up and holder.is_departure and run[-1][1] == route[-1]):
                yield [
                    [(self.arrive[crosser, run[-1][1]], -opens, time)],
                    [(time, closes, self.leave[crosser, run[0][0]])],
                ]
