"""Models one flight in the exact model, as a unit of flow over arcs with a time at each node."""

from taxigui.planning.core.layout import FOREVER, Layout, Place
from taxigui.planning.core.track import Track
from taxigui.planning.mip.program import Condition, Program, is_set
from taxigui.planning.mip.reach import TimeWindows


class FlightFlow:
    def __init__(self, program: Program, layout: Layout, reach: TimeWindows) -> None:
        self.program = program
        self.layout = layout
        self.reach = reach
        self.job = job = reach.job
        name = f"f{job.index}"
        self.start = program.variable(*reach.starts, f"start_{name}", -job.weight)
        self.end = program.variable(*reach.ends, f"end_{name}", job.weight)
        self.runway_time = self.end if job.departure else self.start
        program.charge_distance(self.start, reach.time, job.weight * layout.hold_cost)
        self.uses = {arc: program.binary(f"uses_{name}_a{arc.index}") for arc in reach.arcs}
        self.begins = self._choice({arc.source for arc in reach.first_arcs}, f"begins_{name}")
        self.ends = self._choice({arc.target for arc in reach.last_arcs}, f"ends_{name}")
        self.arrive: dict[int, int] = {}
        self.leave: dict[int, int] = {}
        for node in reach.spans:
            self._node(node, f"{name}_n{node}")
        for arc in reach.arcs:
            self._arc(arc)
        taxi = {self.end: 1.0, self.start: -1.0}
        program.at_least({**taxi, **{uses: -arc.least_s for arc, uses in self.uses.items()}}, 0)
        self.lines_up = self._line_up() if job.departure else {}

    def at(self, place: Place) -> Condition:
        if place in self.uses:
            return is_set(self.uses[place])
        if len(self.ends) == 1 and place.index in self.ends:
            return is_set(self.ends[place.index])
        return is_set(*self._inflow(place.index))

    def span(self, place: Place) -> tuple[int, int]:
        """Return the variables for the times at which the flight enters and leaves a place."""
        if place in self.uses:
            return self.leave[place.source], self.arrive[place.target]
        return self.arrive[place.index], self.leave[place.index]

    def track(self, values: list[float]) -> Track:
        places = [self.layout.places[max(self.begins, key=lambda node: values[self.begins[node]])]]
        while onward := [arc for arc in self.reach.leaving[places[-1].index] if values[self.uses[arc]] > 0.5]:
            places += [onward[0], self.layout.places[onward[0].target]]
        times = [values[variable] + self.reach.origin for node in places[::2] for variable in self.span(node)]
        return Track(self.layout, self.job, places, times)

    def _choice(self, nodes: set[int], name: str) -> dict[int, int]:
        chosen = {node: self.program.binary(name, certain=len(nodes) == 1) for node in sorted(nodes)}
        self.program.equal(dict.fromkeys(chosen.values(), 1.0), 1)
        return chosen

    def _inflow(self, node: int) -> list[int]:
        inflow = [self.uses[arc] for arc in self.reach.entering[node]]
        return [*inflow, self.begins[node]] if node in self.begins else inflow

    def _node(self, node: int, name: str) -> None:
        program, reach = self.program, self.reach
        inflow, outflow = self._inflow(node), [self.uses[arc] for arc in reach.leaving[node]]
        outflow += [self.ends[node]] if node in self.ends else []
        program.equal({**dict.fromkeys(inflow, 1.0), **dict.fromkeys(outflow, -1.0)}, 0)
        program.at_most(dict.fromkeys(inflow, 1.0), 1)
        ends = [(self.begins, self.start, reach.first_arcs), (self.ends, self.end, reach.last_arcs)]
        ends = [end for end in ends if node in end[0]]
        if certain := [time for choice, time, _ in ends if len(choice) == 1]:
            self.arrive[node] = self.leave[node] = certain[0]
        else:
            self.arrive[node] = self.leave[node] = program.variable(*reach.spans[node], f"arrive_{name}")
            if self.layout.may_stop:
                self.leave[node] = program.variable(*reach.spans[node], f"leave_{name}")
                program.precede(self.arrive[node], 0, self.leave[node])
        for choice, time, arcs in ends:
            here = {
                self.uses[arc]: 1.0
                for arc in arcs
                if node == (arc.source if time == self.start else arc.target)
            }
            program.at_least({**here, choice[node]: -1.0}, 0)
            for own in dict.fromkeys([self.arrive[node], self.leave[node]]):
                program.alike(time, own, [is_set(choice[node])])

    def _arc(self, arc: Place) -> None:
        program, (enter, leave), used = self.program, self.span(arc), [self.at(arc)]
        program.precede(enter, arc.least_s, leave, used)
        if arc.most_s < FOREVER:
            program.precede(leave, -arc.most_s, enter, used)
        if barred := [other for other in self.reach.leaving[arc.target] if other not in arc.successors]:
            program.at_most({self.uses[other]: 1.0 for other in (arc, *barred)}, 1)

    def _line_up(self) -> dict[Place, int]:
        """Add a variable for each protected arc of the flight's runway, to mark where it is lining up.

        The variable can be 1 only if the flight stays in the area from that arc on.
        """
        own = [arc for arc in self.reach.arcs if arc.runways >> self.job.stream.runway & 1]
        lines_up = {arc: self.program.variable(0, 1, "lines_up") for arc in own}
        for arc, variable in lines_up.items():
            onward = [lines_up[other] for other in arc.successors if other in lines_up]
            onward += [self.ends[arc.target]] if arc.target in self.ends else []
            self.program.at_most({variable: 1.0, **dict.fromkeys(onward, -1.0)}, 0)
            self.program.at_most({variable: 1.0, self.uses[arc]: -1.0}, 0)
        return lines_up
