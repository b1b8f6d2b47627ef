"""Unique, readable flight ids from call signs that repeat."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from taxigui.model import Flight


def with_airline_codes(flights: Sequence[Flight]) -> list[Flight]:
    """Turn all bare flight numbers into names such as ZZ101, if two airlines share one."""
    numbered = {(f.id, f.kind, f.airline) for f in flights if f.id.isdigit() and f.airline}
    if len({(number, kind) for number, kind, _ in numbered}) == len(numbered):
        return list(flights)
    return [
        replace(f, id=f"{f.airline}{' ' if len(f.airline) > 3 else ''}{f.id}") if f.id.isdigit() else f
        for f in flights
    ]


def with_unique_ids(flights: Sequence[Flight]) -> list[Flight]:
    """Give a suffix to each id that repeats.

    CO12 in and out become CO12-A and CO12-D. Further repeats are numbered in order of time.
    """
    kinds = defaultdict(set)
    for flight in flights:
        kinds[flight.id].add(flight.kind)
    stems = [f"{f.id}-{f.kind[0].upper()}" if len(kinds[f.id]) > 1 else f.id for f in flights]
    names, taken, uses = list(stems), set(stems), Counter[str]()
    for index in sorted(range(len(flights)), key=lambda index: flights[index].time):
        stem = stems[index]
        uses[stem] += 1
        if uses[stem] > 1:
            while (name := f"{stem}-{uses[stem]}") in taken:
                uses[stem] += 1
            names[index] = name
            taken.add(name)
    return [f if f.id == name else replace(f, id=name) for f, name in zip(flights, names, strict=True)]
