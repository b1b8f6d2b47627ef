"""Defines the tolerances that a model must meet to pass validation."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from taxigui.messages import counted, listed
from taxigui.model import DEPARTURE, Rules
from taxigui.model.standing import Verdict
from taxigui.studies.calibration.comparing import INTERVAL, TAXI_NAMES, Errors, TaxiTimeSpread
from taxigui.studies.calibration.verdicts import digest

ENOUGH_FLIGHTS = 30
ENOUGH_DRAWS = 9  # the fewest that span an 80% interval
_MEAN, _SPREAD, _BEHIND_QUEUE, _COVERED = 0.08, 0.3, 0.03, (0.7, 0.9)


class Check(NamedTuple):
    """Holds one test of the model against a tolerance. `found` and `allowed` are in words."""

    name: str
    found: str
    allowed: str
    has_passed: bool


def shape_checks(kind: str, own: TaxiTimeSpread) -> Iterator[Check]:
    name = TAXI_NAMES[kind]
    yield Check(f"mean {name}", f"{own.bias:+.1%}", f"within {_MEAN:.0%}", abs(own.bias) <= _MEAN)
    if kind == DEPARTURE:
        off = own.spread_ratio - 1
        yield Check(f"spread of {name}", f"{off:+.0%}", f"within {_SPREAD:.0%}", abs(off) <= _SPREAD)


def checks(kind: str, own: Errors, names_places: bool) -> Iterator[Check]:
    """Yield the tests of the model's taxi times for one kind of flight.

    Where the records name stands and runways, the model must use them as well as a regression does.
    """
    yield from shape_checks(kind, own)
    name, unit_s = TAXI_NAMES[kind], max(1.0, own.mean_error_s)
    if own.queue_error_s is not None:
        most_s, whose = own.queue_error_s + _BEHIND_QUEUE * unit_s, f"the plain queue's plus {_BEHIND_QUEUE}"
    elif names_places:
        most_s, whose = own.regression_error_s, "as for a regression"
    else:
        most_s, whose = own.mean_error_s, "as for the average"
    found = f"{own.error_s / unit_s:.3f} times that of guessing the average"
    allowed = f"at most {most_s / unit_s:.3f}, {whose}"
    yield Check(f"error in {name}", found, allowed, own.error_s <= most_s)
    low, high = _COVERED
    held = f"{own.covered:.0%} of flights"
    yield Check(
        f"{INTERVAL:.0%} interval of {name}", held, f"{low:.0%} to {high:.0%}", low <= own.covered <= high
    )


def verdict(
    made: Sequence[Check],
    flights: Mapping[str, int],
    days: Sequence[datetime.date],
    is_unseen: bool,
    rules: Rules,
    draws: int = ENOUGH_DRAWS,
) -> Verdict:
    """Return the validation's verdict, from its checks and the amount of evidence.

    `flights` counts those of each kind that were timed.
    """
    misses = tuple(f"{c.name} ({c.found}; allowed: {c.allowed})" for c in made if not c.has_passed)
    too_few = ""
    if few := [counted(count, kind) for kind, count in flights.items() if count < ENOUGH_FLIGHTS]:
        too_few = f"the records time only {listed(few, ' and ')}, and {ENOUGH_FLIGHTS} of a kind are needed"
    elif draws < ENOUGH_DRAWS:
        too_few = f"only {counted(draws, 'simulation')} could be used, and {ENOUGH_DRAWS} are needed"
    span = " to ".join(map(str, dict.fromkeys([*days[:1], *days[-1:]]))) or "records with no dates"
    return Verdict(span, is_unseen, digest(rules), misses, too_few)
