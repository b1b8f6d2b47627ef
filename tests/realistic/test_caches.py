"""What is kept or left out to save time and memory changes no answer."""

import random
from dataclasses import replace

import taxigui
from taxigui.checker.realistic import clearance
from taxigui.planning.core.annealing import Annealer
from taxigui.planning.core.board import Board
from taxigui.planning.core.router import Search
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.tracing import stock_of
from tests.realistic.field import airfield, flight, scenario_of


def departures(times, **rules):
    flights = (flight(f"D{k}", "departure", time, f"G{k % 3}") for k, time in enumerate(times))
    return scenario_of(*flights, network=airfield(900, drive_out=True), **rules)


def test_clearance_finds_the_same_pairs_in_batches_of_any_size(monkeypatch):
    problem = Problem(departures(range(1000, 1070, 7)))
    plan, found = problem.plan(map(problem.alone, problem.layout.jobs)), []
    for size in (1, 3, 200):
        monkeypatch.setattr(clearance, "_FLIGHTS_AT_ONCE", size)
        found.append(sorted((v.rule, sorted(v.flights)) for v in clearance.clearance(problem.scenario, plan)))
    assert len(found[2]) > 10 and found[0] == found[1] == found[2]


def test_a_search_among_the_tracks_in_focus_finds_what_it_would_among_all():
    problem = Problem(departures([*range(1000, 1100, 20), *range(9000, 9100, 20)]))
    layout, tracks = problem.layout, list(first_plan(problem).tracks.values())
    sliding = Traffic(layout)
    for track in tracks:
        sliding.set_aside(track.shifted(layout, 0.0))
    for job in (layout.jobs[3], layout.jobs[8]):
        whole, request = Traffic(layout, (t for t in tracks if t.job is not job)), problem.request(job)
        request.cost_limit, request.may_be_late = job.unimpeded_s + 600, False
        sliding.focus(job, request.cost_limit)
        sliding.remove(job.index)
        found = Search(sliding, request).run()
        assert found.excess > 1 and found.times == Search(whole, request).run().times
    assert [job for job, track in sorted(sliding.tracks.items()) if track.blocks] == [5, 6, 7, 9]


def test_the_stock_frees_all_but_the_flights_in_use():
    problem = Problem(departures(range(1000, 1120, 20)))
    board = Board(stock := stock_of(problem, remembers=False))
    annealer = Annealer(board, problem.request, random.Random(0).random)
    assert all(annealer.fit(board.add(problem.alone(job)), job.time) for job in problem.layout.jobs)
    stock.trim(2, 0)
    cached = [sum(shape.cached_bytes() for shape in piece.shapes) > 0 for piece in board.pieces]
    assert cached == [False] * 4 + [True] * 2


def test_runway_resources_are_shared_only_by_the_same_mix_of_flights():
    scenario = departures([1000, 1100])
    first, other = scenario.flights
    streams = [
        Problem(replace(scenario, flights=(first, edited))).layout.jobs[0].stream
        for edited in (other, replace(other, time=5000), flight("D1", "departure", 1100, "G1", code="B77W"))
    ]
    assert streams[0] is streams[1] and len(streams[2].gap_s) > len(streams[0].gap_s)


def test_an_edit_tries_a_late_flight_again_only_if_it_makes_room_for_it():
    scenario = departures([1000, 1000, 9000], gap1_s=5)
    scenario = replace(scenario, flights=tuple(replace(f, stand="G0") for f in scenario.flights))
    result = taxigui.solve(scenario, work_limit=0)
    (late,), late_after = result.late, []
    for name in ("D2", ({"D0", "D1"} - {late}).pop()):
        flights = tuple(replace(f, time=f.time + 3000) if f.id == name else f for f in scenario.flights)
        scenario, before = replace(scenario, flights=flights), result.plan
        result = taxigui.solve(scenario, previous=before, edited=[name])
        late_after.append((result.late, result.plan.movement[late] is before.movement[late]))
    assert late_after == [((late,), True), ((), False)]
