"""The properties of the selected node, taxiway or runway."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from taxigui.analysis.places import where
from taxigui.gui.editing import runways, taxiways
from taxigui.gui.editing.editor import Editor
from taxigui.gui.editing.measures import NEAR_RUNWAY_M
from taxigui.gui.editing.picking import Part, distance_to
from taxigui.gui.widgets.text import menu_text, plain_label, typed_number
from taxigui.gui.widgets.wheel import only_scroll
from taxigui.model import Network, Runway
from taxigui.model.network import STAND

Change = Callable[[Network, Any], Network]


class PartForm(QWidget):
    """Made for one part of one network. `fields` holds its controls by label."""

    def __init__(self, editor: Editor, part: Part) -> None:
        super().__init__()
        self._editor, self._network, self._part = editor, editor.network, part
        self.fields: dict[str, QWidget] = {}
        self.title = plain_label(bold=True, wrap=True)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 6, 0, 0)
        self._form.addRow(self.title)
        if part.node:
            self._describe_node()
        elif part.runway:
            self._describe_runway(part.runway_in(self._network))
        else:
            self._describe_links()
        only_scroll(self)

    def _describe_node(self) -> None:
        network, name = self._network, self._part.node
        node, change = network.node[name], partial(taxiways.change_node, name=name)
        self.title.setText(f"Stand {name}" if node.is_stand else f"Point {where(network, name)}")
        self._line("Name", name).editingFinished.connect(self._rename_node)
        self._number("East, m", node.x, lambda net, x: taxiways.move_node(net, name, (x, node.y)))
        self._number("North, m", node.y, lambda net, y: taxiways.move_node(net, name, (node.x, y)))
        self._tick("Stand", [node.is_stand], lambda net, on: change(net, kind=STAND if on else ""))
        if node.is_stand:
            self._number(
                "Widest span, m", node.max_wingspan_m, lambda n, m: change(n, max_wingspan_m=m), "any"
            )
            return
        for end, runway in network.runway_of.items():
            is_near = distance_to(node.point, *runway.centerline) < NEAR_RUNWAY_M
            for role, label in (("entries", "Entry for take-offs on"), ("exits", "Exit for landings on")):
                if (is_set := name in getattr(network.end[end], role)) or is_near:
                    self._tick(f"{label} {end}", [is_set], partial(_set_access, end, role, name))

    def _describe_links(self) -> None:
        network, pairs = self._network, self._part.links
        links, change = [network.link[pair] for pair in pairs], partial(taxiways.change_links, pairs=pairs)
        first, length = links[0], sum(map(network.length, links))
        self.title.setText(
            " ".join(filter(None, ("Taxiway", first.name)))
            + f", {self._editor.theme.unit('m').written(length)}"
        )
        self._text("Name", first.name, lambda net, name: change(net, name=name))
        ways = {
            "Both ways": lambda net: change(net, one_way=False),
            "One way, from A to B": lambda net: taxiways.make_one_way(net, pairs),
            "One way, from B to A": lambda net: taxiways.make_one_way(net, [(b, a) for a, b in pairs]),
        }
        used = {k.one_way * (1 if k.source == a else 2) for k, (a, _) in zip(links, pairs, strict=True)}
        direction = QComboBox(placeholderText="Mixed")
        for title in ways:
            direction.addItem(title, title)
        direction.setCurrentIndex(used.pop() if len(used) == 1 else -1)
        direction.textActivated.connect(
            lambda title: self._apply("Direction", lambda n, _: ways[title](n), None)
        )
        self._add("Direction", direction)
        for label, key, blank in (
            ("Top speed, m/s", "max_speed_mps", "as in the rules"),
            ("Widest span, m", "max_wingspan_m", "any"),
        ):
            values = {getattr(link, key) for link in links}
            value, blank = (values.pop(), blank) if len(values) == 1 else (None, "mixed")
            self._number(label, value, partial(_set_links, change, key), blank)
        for label, key in (("Closed", "closed"), ("Aircraft may pass each other", "passing")):
            self._tick(label, [getattr(link, key) for link in links], partial(_set_links, change, key))
        for runway in network.runways:
            inside = [runway.id in link.runways for link in links]
            points = (network.node[node].point for pair in pairs for node in pair)
            if any(inside) or any(distance_to(p, *runway.centerline) < NEAR_RUNWAY_M for p in points):
                self._tick(f"In the protected area of {runway.id}", inside, partial(self._protect, runway.id))

    def _describe_runway(self, runway: Runway) -> None:
        self.title.setText(f"Runway {runway.id}")
        self._line("Name", "/".join(end.id for end in runway.ends)).editingFinished.connect(
            self._rename_runway
        )
        self._number(
            "Width, m", runway.width_m, lambda n, m: runways.change_runway(n, replace(runway, width_m=m))
        )
        self._tick(
            "Closed", [runway.closed], lambda n, on: runways.change_runway(n, replace(runway, closed=on))
        )
        for end in runway.ends:
            self._form.addRow(
                plain_label(end.id), plain_label(f"Entries: {len(end.entries)}. Exits: {len(end.exits)}.")
            )
        for other in self._network.runways:
            if other is not runway:
                is_set = other.id in runway.conflicts_with or runway.id in other.conflicts_with
                self._tick(
                    f"Conflicts with {other.id}", [is_set], partial(_set_conflict, runway.id, other.id)
                )

    def _protect(self, runway: str, network: Network, is_inside: bool) -> Network:
        for pair in self._part.links:
            others = tuple(other for other in network.link[pair].runways if other != runway)
            network = taxiways.change_links(network, [pair], runways=others + (runway,) * is_inside)
        return network

    def _rename_node(self) -> None:
        old = self._part.node
        if (new := self._typed("Name")) is not None:
            renamed = {old: new} if self._network.node[old].is_stand else {}
            if self._editor.apply(f"Rename {old}", lambda n: taxiways.change_node(n, old, id=new), renamed):
                self._editor.select(Part(node=new))

    def _rename_runway(self) -> None:
        runway = self._part.runway_in(self._network)
        if (name := self._typed("Name")) is not None:
            ends = [end.strip() for end in name.split("/")]
            renamed = {end.id: new for end, new in zip(runway.ends, ends, strict=False)}
            if self._editor.apply(
                f"Rename {runway.id}", lambda n: runways.rename_runway(n, runway, name), renamed
            ):
                self._editor.select(Part(runway="/".join(ends)))

    def _typed(self, label: str) -> str | None:
        """The new text of a line, once."""
        line = self.fields[label]
        assert isinstance(line, QLineEdit)
        was_typed = line.isModified() and self._part.is_in(self._editor.network)
        line.setModified(False)
        return line.text().strip() if was_typed else None

    def _apply(self, label: str, change: Change, value: object) -> None:
        if value is not None or not isinstance(self.fields[label], QLineEdit):
            self._editor.apply(f"Change {self.title.text().split(',')[0]}", lambda net: change(net, value))

    def _add(self, label: str, field: QWidget) -> None:
        self.fields[label] = field
        self._form.addRow(label, field)

    def _line(self, label: str, text: str, blank: str = "") -> QLineEdit:
        self._add(label, line := QLineEdit(text, placeholderText=blank))
        return line

    def _text(self, label: str, text: str, change: Change, blank: str = "") -> None:
        line = self._line(label, text, blank)
        line.editingFinished.connect(lambda: self._apply(label, change, self._typed(label)))

    def _number(self, label: str, value: float | None, change: Change, blank: str = "") -> None:
        """The label ends in its metric unit. It may be left empty only if `blank` says what that means."""
        name, _, metric = label.rpartition(", ")
        unit = self._editor.theme.unit(metric)

        def change_number(network: Network, text: str) -> Network:
            return change(network, None if blank and not text else typed_number(text) * unit.size)

        shown = "" if value is None else f"{value if unit.size == 1 else round(value / unit.size, 1):.10g}"
        self._text(f"{name}, {unit.name}", shown, change_number, blank)

    def _tick(self, label: str, values: list[bool], change: Change) -> None:
        self.fields[label] = box = QCheckBox(menu_text(label))
        box.setChecked(all(values))
        if any(values) and not all(values):
            box.setCheckState(Qt.CheckState.PartiallyChecked)
        box.clicked.connect(lambda: self._apply(label, change, not all(values)))
        self._form.addRow(box)


def _set_access(end: str, role: str, node: str, network: Network, is_allowed: bool) -> Network:
    return runways.set_access(network, end, role, node, is_allowed)


def _set_conflict(first: str, second: str, network: Network, is_conflict: bool) -> Network:
    return runways.set_conflict(network, first, second, is_conflict)


def _set_links(change: Callable[..., Network], key: str, network: Network, value: object) -> Network:
    return change(network, **{key: value})
