"""A flight's runway end, where a table names the node at which it meets the runway."""

from taxigui.errors import InputError
from taxigui.formats.schedules import values
from taxigui.model import ARRIVAL, DEPARTURE, Network


class RunwayNodes:
    def __init__(self, network: Network) -> None:
        self._runways = values.runway_names(network)
        self._ends_at: dict[str, dict[str, list[str]]] = {DEPARTURE: {}, ARRIVAL: {}}
        for end in network.end.values():
            for kind, nodes in ((DEPARTURE, end.entries), (ARRIVAL, end.exits)):
                for node in nodes:
                    self._ends_at[kind].setdefault(node, []).append(end.id)
        self._nodes = {kind: values.node_names(ends) for kind, ends in self._ends_at.items()}

    def end_at(self, text: str, kind: str) -> str:
        nodes = self._nodes[kind].matches(text)
        ends = [end for node in nodes for end in self._ends_at[kind][node]] or self._runways.matches(text)
        if not ends:
            use = "entry" if kind == DEPARTURE else "exit"
            raise InputError(f"{text!r} is neither a runway nor a runway's {use} node")
        if len(ends) > 1:
            raise InputError(f"node {text!r} serves runways {' and '.join(ends)}; write the runway instead")
        return ends[0]
