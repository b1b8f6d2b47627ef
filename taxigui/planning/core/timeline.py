"""Records when one place or runway stream is taken. The free slots between are SIPP's safe intervals."""

from typing import Final

from taxigui.planning.core.layout import FOREVER

NO_AREA: Final = -1
CLOSURE: Final = -1  # the owner of a block that no flight made
SLACK_S: Final = 1e-6


class Block:
    """One flight's reservation of a place, which any other flight must pass either ahead of or behind.

    Ahead means in by `in_by` and out by `out_by`; behind means in from `in_from` and out from `out_from`.
    Departures that line up in the group of areas that it `spares` may ignore it.
    """

    def __init__(
        self, timeline: int, owner: int, in_by: float, out_by: float, in_from: float, out_from: float
    ) -> None:
        self.timeline = timeline
        self.owner = owner
        self.in_by = in_by
        self.out_by = out_by
        self.in_from = in_from
        self.out_from = out_from
        self.spares = NO_AREA
        self.more: Block | None = None  # the next on this timeline in its imprint

    def binds(self, lining_up: int) -> bool:
        return lining_up == NO_AREA or self.spares != lining_up

    def stops(self, enter: float, leave: float, slack: float) -> bool:
        ahead = enter <= self.in_by + slack and leave <= self.out_by + slack
        return not ahead and (enter < self.in_from - slack or leave < self.out_from - slack)


class Timeline:
    """The reservations of one resource, as blocks in order of `in_from`.

    Slot k lies behind the first k blocks and ahead of the rest.
    """

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.reach = 0.0  # no time in any block is farther than this from its in_from

    def add(self, block: Block) -> None:
        blocks = self.blocks
        if not blocks or blocks[-1].in_from <= block.in_from:
            blocks.append(block)
        else:
            blocks.insert(self.slot_at(block.in_from), block)
        self.reach = max(self.reach, max(block.in_from - block.in_by, block.out_from - block.in_from))
        if block.in_from >= FOREVER:  # rounding would swallow its other end
            self.reach = 2 * FOREVER

    def remove(self, block: Block) -> None:
        index = 0 if self.blocks[0] is block else self.slot_at(block.in_from) - 1
        while self.blocks[index] is not block:
            index -= 1
        self.blocks.pop(index)

    def slot_at(self, time: float) -> int:
        """Return the first slot that can be entered at this time or later."""
        blocks = self.blocks
        low, high = 0, len(blocks)
        while low < high:
            middle = (low + high) >> 1
            if blocks[middle].in_from <= time:
                low = middle + 1
            else:
                high = middle
        return low

    def opens(self, slot: int, lining_up: int) -> tuple[float, float]:
        """Return the slot's earliest times in and out."""
        enter = leave = -FOREVER
        for index in range(slot - 1, -1, -1):
            block = self.blocks[index]
            if block.in_from + self.reach <= leave:
                break
            if block.binds(lining_up):
                enter, leave = max(enter, block.in_from), max(leave, block.out_from)
        return enter, leave

    def closes(self, slot: int, lining_up: int) -> tuple[float, float]:
        """Return the slot's latest times in and out."""
        enter = leave = FOREVER
        for index in range(slot, len(self.blocks)):
            block = self.blocks[index]
            if block.in_from - self.reach >= leave:
                break
            if block.binds(lining_up):
                enter, leave = min(enter, block.in_by), min(leave, block.out_by)
        return enter, leave

    def free_window(self, time: float) -> tuple[float, float]:
        """Return the first span from this time on in which a node or a stream is free."""
        slot = self.slot_at(time)
        while True:
            closes = self.closes(slot, NO_AREA)[1]
            if time <= closes + SLACK_S:
                return time, max(time, closes)
            time = self.blocks[slot].in_from
            slot += 1

    def next_window(self, closes: float) -> tuple[float, float]:
        """Return the free span after one that closes at this time."""
        if closes >= FOREVER:
            return FOREVER, FOREVER
        return self.free_window(closes + 10 * SLACK_S)

    def owners_against(self, enter: float, leave: float, lining_up: int, found: set[int]) -> None:
        """Add the flights that a use of this span would conflict with."""
        for index in range(self.slot_at(enter - self.reach), self.slot_at(leave + self.reach)):
            block = self.blocks[index]
            if block.binds(lining_up) and block.stops(enter, leave, 1e-4):
                found.add(block.owner)


def both_free(one: Timeline, other: Timeline, time: float) -> tuple[float, float]:
    """Return the first span from this time on in which both timelines are free."""
    while True:
        opens, closes = one.free_window(time)
        time, until = other.free_window(opens)
        if time <= closes:
            return time, min(closes, until)
