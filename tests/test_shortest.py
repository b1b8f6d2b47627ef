import math
import random

import networkx as nx
import pytest

from taxigui.routes.shortest import NONE, Digraph


@pytest.mark.parametrize("seed", range(10))
def test_least_costs_match_networkx(seed):
    rng, count = random.Random(seed), 60
    graph, reference, fixed = Digraph(count), nx.DiGraph(), set(rng.sample(range(2, count), 6))
    reference.add_weighted_edges_from([("seeds", 0, 5.0), ("seeds", 1, 300.0)])
    for source, target in nx.gnm_random_graph(count, 200, seed, directed=True).edges:
        cost = rng.choice([0.0, 1.0, 20.0, 500.0]) * rng.random()
        graph.join(source, target, cost, 2 * cost)
        if target not in fixed:
            reference.add_edge(source, target, weight=cost)
    least = nx.single_source_dijkstra_path_length(reference, "seeds")
    costs, times, befores = graph.tree({0: (5.0, 10.0), 1: (300.0, 600.0)}, fixed)
    assert costs == pytest.approx([least.get(vertex, math.inf) for vertex in range(count)])
    assert times == pytest.approx([2 * cost for cost in costs])
    for vertex, before in enumerate(befores):
        assert before == NONE or costs[vertex] == costs[before] + reference[before][vertex]["weight"]
