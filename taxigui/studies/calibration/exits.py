"""Learns the share of each runway exit from tracks, as rows of the procedures table."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from taxigui.messages import counted
from taxigui.model import Network
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.procedures.movements import exit_shares
from taxigui.model.procedures.rows import Procedure
from taxigui.model.records import Record

_LEAST_LANDINGS = 5
_LEARNED = "learned from "


def with_exit_shares(network: Network, records: Sequence[Record]) -> Network:
    """Add a row for each runway with enough tracks. It replaces a learned row, but never the user's own."""
    taken: dict[str, Counter[str]] = defaultdict(Counter)
    for record in records:
        if record.flight.is_arrival and len(record.route) > 1 and _is_exit(network, record):
            taken[record.flight.runway][record.route[1]] += 1
    rows, names = list(network.procedures), Gazetteer(network)
    for end, counts in sorted(taken.items()):
        earlier = [row for row in rows if row.rule == "exits" and exit_shares(row.what, names)[0] == end]
        if counts.total() >= _LEAST_LANDINGS and all(row.note.startswith(_LEARNED) for row in earlier):
            shares = (f"node {node} {100 * n / counts.total():.3g}%" for node, n in counts.most_common())
            note = _LEARNED + counted(counts.total(), "track")
            rows = [row for row in rows if row not in earlier]
            rows.append(Procedure("exits", f"{end}: {', '.join(shares)}", note=note))
    return replace(network, procedures=tuple(rows))


def _is_exit(network: Network, record: Record) -> bool:
    end, step = network.end[record.flight.runway], (record.route[0], record.route[1])
    return step[0] in (*end.exits, *end.early_exits) and not network.link[step].along_runway
