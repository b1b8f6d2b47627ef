"""A layer's attribute table, matched as every table is, and the parts that a column of kinds cuts it into."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from taxigui.formats.airports.layers.drawing import DrawnShape, Layer
from taxigui.formats.airports.layers.roles import role_named, role_within
from taxigui.formats.airports.table_schemas import LINKS
from taxigui.formats.parsing.tables import Row, Table
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import match
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import ASK, READ, Schema, TableField
from taxigui.formats.tables.units import LENGTH
from taxigui.formats.tables.values import are_numbers
from taxigui.model import limits

_MOST_KINDS = 40
_SUBJECTS = "taxiway twy taxilane runway rwy stand gate parking spot"
_AS_FOR_LINKS = ("one_way", "two_way", "direction", "max_speed", "max_wingspan", "closed", "open", "status")
ATTRIBUTES = Schema(
    "attributes",
    (
        TableField(
            "name",
            "ref designator name label idlin idstd idrwy idthr text",
            "name, ref, desig, designation, label, number, "
            + ", ".join(f"{subject} id, {subject}" for subject in _SUBJECTS.split()),
            f"{_SUBJECTS} id code ident",
            never="type class width length status",
            falls_back=True,
        ),
        TableField("id", "id"),
        TableField("aliases", "aliases"),
        TableField(
            "kind",
            "kind? type? class? fclass? category? feature?",
            "type, kind, class, fclass, feattype, role, use",
            "feature feat marking line element object",
            never="surface pavement aircraft",
            holds=lambda cells: len(set(cells)) <= _MOST_KINDS,
            loosely=READ,
        ),
        TableField("width", "width widthm", "width", "runway rwy", holds=are_numbers, quantity=LENGTH),
        replace(LINKS.fields["direction"], usual="direc", loosely=ASK),
        *(LINKS.fields[field] for field in _AS_FOR_LINKS if field != "direction"),
    ),
    "",
)


@dataclass(frozen=True)
class LayerPart:
    """A layer, or its shapes of one kind. Each has its row in `columns.body`, in the same order."""

    layer: Layer
    columns: Columns
    role: str

    @property
    def name(self) -> str:
        return self.layer.name

    def with_shapes(self, shapes: Sequence[DrawnShape | None]) -> "LayerPart":
        """The same shapes, changed, or left out where there is None."""
        rows = [row for row, shape in zip(self.columns.body, shapes, strict=True) if shape]
        kept = [shape for shape in shapes if shape]
        return LayerPart(replace(self.layer, shapes=kept), replace(self.columns, body=rows), self.role)


def parts_of(layer: Layer, options: TableOptions) -> Iterator[LayerPart]:
    """Split a layer by its column of kinds, and give each part the role that its name suggests."""
    whole = LayerPart(layer, _matched(layer, options), role_named(layer.name))
    by_kind = defaultdict(list)
    for index, row in enumerate(whole.columns.body):
        by_kind[whole.columns.text(row, "kind")].append(index)
    roles = {kind: role_within(layer.name, kind) for kind in by_kind}
    is_told = any(roles.values()) or len(roles) > 1
    if len(roles) > _MOST_KINDS or not is_told or (whole.role and set(roles.values()) == {whole.role}):
        yield whole
        return
    for kind, indexes in by_kind.items():
        name = f"{layer.name}/{kind}" if kind else layer.name
        own = replace(layer, name=name, shapes=[layer.shapes[index] for index in indexes])
        yield LayerPart(
            own, replace(whole.columns, body=[whole.columns.body[i] for i in indexes]), roles[kind]
        )


def _matched(layer: Layer, options: TableOptions) -> Columns:
    keys = tuple(dict.fromkeys(key for shape in layer.shapes for key in shape.attributes))
    limits.SHEET_CELLS.check(len(keys) * len(layer.shapes))
    rows = [
        Row(number, tuple(shape.attributes.get(key, "") for key in keys))
        for number, shape in enumerate(layer.shapes, 1)
    ]
    header, options = Row(0, keys), replace(options, is_for_several=True)
    # Every row is a shape's, though it may look like a header or like units.
    columns = match(ATTRIBUTES, Table(layer.name, [header, *rows]), options, header)
    return replace(columns, body=rows, decimal=options.decimal_mark or ".")
