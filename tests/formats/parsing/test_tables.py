import datetime
import gzip
import zipfile

import openpyxl
import pytest

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import read_tables, read_tops
from taxigui.formats.parsing.text import read_text

TEXT = "id,name\n1,Aeroméxico\n2,Société\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    (path := tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT
    assert [row.cells[0] for row in read_tops(path)[0].rows] == ["id", "1", "2"]


def test_a_stray_byte_does_not_spoil_the_rest(tmp_path):
    (path := tmp_path / "a").write_bytes(TEXT.encode() + b"caf\xe9")
    assert read_text(path) == TEXT + "café"


def test_a_named_code_page(tmp_path):
    (path := tmp_path / "a").write_bytes("Стоянка".encode("cp1251"))
    assert read_text(path, "cp1251") == "Стоянка"
    with pytest.raises(InputError, match="no text encoding"):
        read_text(path, "klingon")


def test_packed_files(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(TEXT.encode()))
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("readme.html", "about")
        archive.writestr("data.csv", TEXT)
    assert read_text(tmp_path / "a.gz") == read_text(tmp_path / "a.zip") == TEXT


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"\x89PNG\r\n\x00\x00\x00\x01", "is a picture"),
        (b"PK\x03\x04 cut", "damaged"),
        (gzip.compress(TEXT.encode(), mtime=0)[:20], "damaged"),
        (b"\xd0\xcf\x11\xe0 cut", "spreadsheet"),
        (b'a,b\n1,"open\n2,x\n', "row 2: a quotation mark"),
    ],
)
def test_unreadable_files_are_named(tmp_path, content, cause):
    path = tmp_path / "bad.csv"
    if content:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"bad.csv.*{cause}"):
        read_tables(path)


@pytest.mark.parametrize(
    "text",
    [
        'a,b\n\n"1,5", x \n',
        "a;b\n;\n1,5;x\n",
        "a\tb\n\n1,5\tx",
        "a|b\n\n1,5|x\n",
        "sep=;\na;b\n1,5;x\n",
    ],
)
def test_separators(tmp_path, text):
    (path := tmp_path / "a.csv").write_text(text)
    rows = read_tables(path)[0].rows
    assert [row.cells for row in rows] == [("a", "b"), ("1,5", "x")]
    assert rows[1].number == 3


def test_sheet_cells_read_as_they_are_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([])
    book.active.append([7, 1.5, datetime.time(17, 30), datetime.timedelta(hours=25), "x "])
    book.create_sheet("empty")
    book.save(tmp_path / "book.xlsx")
    [table] = read_tables(tmp_path / "book.xlsx")
    assert [(row.number, row.cells) for row in table.rows] == [(2, ("7", "1.5", "17:30:00", "25:00:00", "x"))]


@pytest.mark.parametrize(
    ("text", "number"),
    [("1,5", 1.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("−2e3", -2000), ("nan", None)],
)
def test_numbers(text, number):
    assert parse_number(text) == number


def test_the_decimal_mark_comes_from_the_other_numbers():
    assert decimal_mark(["1,234", "0,5"], ";") == ","
    assert decimal_mark(["1,234", "0.5"], ",") == "."
    assert decimal_mark(["1,234", "7"], ";") is None
