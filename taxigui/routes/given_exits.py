"""Applies the exit shares that the procedures give to the exits that one landing can use."""

import hashlib
from collections.abc import Mapping

from taxigui.model import Flight
from taxigui.model.gazetteer import Step
from taxigui.model.procedures.movements import ExitShares


def given_shares(shares: ExitShares, usable: Mapping[Step, tuple[float, int]]) -> dict[int, float]:
    """Return the share of each usable exit by its first arc, the likeliest first.

    `usable` has the cost and the arc of each step off the runway.

    The share of an exit that the landing cannot use is spread over the others.
    """
    weights: dict[int, float] = {}
    for steps, share in sorted(shares, key=lambda pair: -pair[1]):
        if share and (options := [usable[step] for step in steps if step in usable]):
            arc = min(options)[1]
            weights[arc] = weights.get(arc, 0.0) + share
    return {arc: weight / sum(weights.values()) for arc, weight in weights.items()}


def allotted_exit(flight: Flight, shares: Mapping[int, float]) -> int | None:
    if not shares:
        return None
    lot = int.from_bytes(hashlib.blake2b(f"{flight.id} exit".encode(), digest_size=4).digest()) / 2**32
    return next((arc for arc, share in shares.items() if (lot := lot - share) < 0), next(iter(shares)))
