"""The rows of a Parquet file as text, a batch at a time."""

from collections.abc import Iterator, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.extras import library
from taxigui.formats.parsing.json_rows import cell_text
from taxigui.formats.parsing.unpacking import check_unpacked, reading
from taxigui.model import limits

_BATCH_CELLS = 200_000


def parquet_rows(path: PathLike, containing: str) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield a Parquet file's rows with their numbers.

    The header is row 1. Rows with no cell `containing` the text may be passed over.
    """
    arrow, compute, parquet = map(library, ("pyarrow", "pyarrow.compute", "pyarrow.parquet"))
    with reading(path), Path(path).open("rb") as stream:
        try:
            file = parquet.ParquetFile(stream)
            _check_size(file.metadata, Path(path).stat().st_size)
            yield 1, _flat(arrow, file.schema_arrow.empty_table()).column_names
            first = 2
            for batch in file.iter_batches(
                batch_size=max(1, _BATCH_CELLS // max(1, file.metadata.num_columns))
            ):
                table, numbers = (
                    _flat(arrow, arrow.Table.from_batches([batch])),
                    range(first, first + len(batch)),
                )
                first, places = first + len(batch), range(len(batch))
                texts = [column for column in table.columns if _is_text(arrow, column.type)]
                if containing and texts:
                    hits = (compute.match_substring(column.cast("string"), containing) for column in texts)
                    wanted = compute.indices_nonzero(reduce(compute.or_kleene, hits))
                    table, places = table.take(wanted), wanted.to_pylist()
                rows = zip(*(_texts(arrow, column) for column in table.columns), strict=True)
                yield from zip((numbers[place] for place in places), rows, strict=False)
        except InputError:
            raise
        except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
            raise InputError(f"is a damaged Parquet file: {str(error).strip()}") from None


def _check_size(metadata: Any, size: int) -> None:
    groups = [metadata.row_group(group) for group in range(metadata.num_row_groups)]
    check_unpacked(sum(group.total_byte_size for group in groups), size, limits.STREAMED_FILE_MB)
    limits.PARQUET_ROWS.check(sum(group.num_rows for group in groups))


def _flat(arrow: Any, table: Any) -> Any:
    while any(arrow.types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    return table


def _is_text(arrow: Any, kind: Any) -> bool:
    kind = kind.value_type if arrow.types.is_dictionary(kind) else kind
    return bool(arrow.types.is_string(kind) or arrow.types.is_large_string(kind))


def _texts(arrow: Any, column: Any) -> list[str]:
    if not arrow.types.is_duration(column.type):  # it would become a count with no unit
        try:
            return list(column.cast("string").fill_null("").to_pylist())
        except (arrow.ArrowNotImplementedError, arrow.ArrowInvalid):
            pass
    return list(map(cell_text, column.to_pylist()))
