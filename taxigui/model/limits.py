"""The most that taxigui takes. Past a limit, input is refused before it can use up time or memory."""

from dataclasses import dataclass

from taxigui.errors import InputError

MB = 1_000_000


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str

    def check(self, count: float) -> None:
        if count > self.most:
            raise InputError(f"has more than the limit of {self}")

    def __str__(self) -> str:
        return f"{self.most:,} {self.unit}"


FILE_MB = Limit(500, "MB")
STREAMED_FILE_MB = Limit(4000, "MB")
STREAMED_LINE_MB = Limit(1, "MB in one line")
APT_DAT_AIRPORT_MB = Limit(50, "MB for one airport")
RULES_FILE_MB = Limit(1, "MB")
# Real files shrink 5 to 30 times. Small ones are let off, as a sparse matrix shrinks far more.
EXPANSION = Limit(200, "bytes for each compressed byte")
ANY_EXPANSION_MB = 20
NESTING = Limit(50, "levels of nesting")
LINES = Limit(5_000_000, "lines")
PARQUET_ROWS = Limit(100_000_000, "rows")
SHEET_CELLS = Limit(30_000_000, "cells from A1 to its last cell")
DRAWN_POINTS = Limit(5_000_000, "points and entities")

NODES = Limit(100_000, "nodes")
LINKS = Limit(200_000, "links")
STANDS = Limit(5_000, "stands")
RUNWAYS = Limit(100, "runways")
RUNWAY_PIECES = Limit(1_000, "runway pieces or nodes")
LOOSE_RUNWAY_NODES = Limit(200, "runway nodes with no runway edges")
NODES_TO_LAY_OUT = Limit(1_500, "nodes to lay out; give their x and y in a node table")
WIDEST_AIRPORT_M = 50_000

FLIGHTS = Limit(250_000, "flights")
SCHEDULE_ROWS = Limit(250_000, "rows")
LATEST_S = 366 * 86_400
