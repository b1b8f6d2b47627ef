"""The cells along one route. Many aircraft may share them, since they hold no times."""

from taxigui.operations.core.cells import SAMPLES, Cell, Outline, conflict, grouped


class Trail:
    """The room that an aircraft takes along one route, as a row of cells.

    `poses` has x, y and angle for each sample, and `counts` the cells of each hop.

    The first `pushed` cells are a pushback, which has a last sample of its own, and negative places.
    """

    def __init__(
        self, outline: Outline, poses: list[float], cuts_m: list[float], counts: list[int], pushed: int
    ) -> None:
        self.outline = outline
        self.cuts_m = cuts_m
        self.cells: list[Cell] = []
        self.firsts = [0]  # each hop's first cell, and then the end
        self.nodes: list[int] = []
        self.bounds: list[int] = []  # each hop's first node, by index, and then the last
        for number in range(len(counts)):
            for k in range(len(self.cells), len(self.cells) + counts[number]):
                first = 3 * (k * SAMPLES + (1 if 0 < pushed <= k else 0))
                cell = Cell(outline, k, poses[first : first + 3 * SAMPLES + 3], k < pushed)
                cell.hop, cell.from_m, cell.to_m = number, cuts_m[k], cuts_m[k + 1]
                self.cells.append(cell)
            self.firsts.append(len(self.cells))
        self.groups = grouped(self.cells)

    def mark_nodes(self, nodes: list[int], nodes_m: list[float], bounds: list[int]) -> None:
        self.nodes, self.bounds, cells = nodes, bounds, self.cells
        for number in range(len(bounds) - 1):
            at, last = self.firsts[number], self.firsts[number + 1] - 1
            cells[at].stops += (nodes[bounds[number]],)
            cells[last].stops += (nodes[bounds[number + 1]],)
            for node in range(bounds[number], bounds[number + 1] + 1):
                while at < last and (node == bounds[number + 1] or cells[at].to_m < nodes_m[node]):
                    at += 1
                cells[at].nodes += (nodes[node],)

    def standing(self, is_at_end: bool, clearance_m: float) -> Cell:
        """Make the cell of the aircraft when it is parked at one end."""
        pose = self.cells[-1].poses()[-3:] if is_at_end else self.cells[0].poses()[:3]
        outline = Outline(2 * self.outline.nose_m, 2 * self.outline.tip_m, clearance_m, 0.0)
        return Cell(outline, 0, pose * (SAMPLES + 1), True)

    def touching(self, parked: Cell, start: int) -> list[Cell]:
        """Find the cells, from this one on, in which the aircraft could touch a parked one."""
        found: list[Cell] = []
        reach_m = parked.outline.outer_m + self.outline.outer_m + parked.outline.wing_m
        for group in self.groups:
            if group.last >= start and parked.is_within(group, reach_m):
                for cell in group.cells:
                    if cell.index >= start and parked.is_within(cell, reach_m) and conflict(parked, cell):
                        found.append(cell)
        return found

    def touches(self, parked: list[Cell], start: int) -> list[int]:
        """Find which of these parked aircraft it could touch, by index."""
        return [k for k in range(len(parked)) if self.touching(parked[k], start)]


def touched_by(parked: Cell, trails: list[Trail]) -> list[int]:
    """Find which of these trails could touch a parked aircraft, by index."""
    return [k for k in range(len(trails)) if trails[k].touching(parked, 0)]
