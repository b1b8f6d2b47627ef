"""Keeps flights off the runways that are closed for the whole plan."""

from collections.abc import Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.messages import counted, listed
from taxigui.model import Flight, Network, RunwayEnd


def open_runways(network: Network) -> Network:
    """Return a copy of the airport for choosing runways, in which a closed one has no way on or off."""
    closed = network.closed_ends
    if closed == network.end.keys():
        raise InputError("every runway is closed")
    runways = tuple(
        replace(r, closed=False, ends=tuple(RunwayEnd(end.id) for end in r.ends)) if r.closed else r
        for r in network.runways
    )
    flows = tuple(flow for flow in network.flows if closed.isdisjoint((*flow.depart, *flow.arrive)))
    return replace(network, runways=runways, flows=flows)


def off_closed(flights: Sequence[Flight], network: Network) -> tuple[list[Flight], str]:
    """Blank the runway of each flight that names a closed one, and return the flights with a notice."""
    moved = {flight.id for flight in flights if flight.runway in network.closed_ends}
    notice = f"Closed for the whole plan: runway {listed(r.id for r in network.runways if r.closed)}."
    if moved:
        notice += f" Another runway was assigned to {counted(len(moved), 'flight')} that named a closed one."
    return [replace(flight, runway="") if flight.id in moved else flight for flight in flights], notice
