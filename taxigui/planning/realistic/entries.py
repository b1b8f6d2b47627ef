"""Groups a runway's entries that lie together, and finds the links on which a departure lines up."""

from typing import NamedTuple

from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step
from taxigui.motion.strips import Strip

_TOGETHER_M = 100.0
# Farther from its entry than this, a departure in the protected area is backtracking.
_LINING_UP_M = 250.0


class EntryGroup(NamedTuple):
    """A group of runway entries, whose take-off rolls begin between `from_m` and `to_m`."""

    nodes: tuple[str, ...]
    from_m: float
    to_m: float


def entry_groups(strip: Strip) -> list[EntryGroup]:
    """Group the entries of a runway end. The first group has those that count as full length."""
    groups: list[list[str]] = []
    for node in sorted(
        {*strip.end.entries, *strip.end.intersections}, key=lambda n: (strip.roll_from_m(n), n)
    ):
        is_near = len(groups) > 1 and strip.roll_from_m(node) - strip.roll_from_m(groups[-1][0]) < _TOGETHER_M
        if groups and (is_near or not strip.is_intersection(node)):
            groups[-1].append(node)
        else:
            groups.append([node])
    return [
        EntryGroup(tuple(group), strip.roll_from_m(group[0]), strip.roll_from_m(group[-1]))
        for group in groups
    ]


def line_up_steps(ground: Ground, strip: Strip, entries: EntryGroup) -> set[Step]:
    found, pending = set(), [(node, "", 0.0) for node in entries.nodes]
    while pending:
        node, onward, gone_m = pending.pop()
        for before in ground.neighbours[node]:
            step = before, node
            if before != onward and step not in found and strip.runway.id in ground.guarded.get(step, ()):
                found.add(step)
                if (farther_m := gone_m + ground.length_m[step]) < _LINING_UP_M:
                    pending.append((before, node, farther_m))
    return found
