"""Naming the formats that schedules come in and that are not read."""

import re

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.text import stream_text
from taxigui.formats.parsing.unpacking import is_workbook

_HEAD_CHARACTERS = 4000
_SIGNS = {
    "an IATA SSIM schedule": r"1AIRLINE STANDARD SCHEDULE|"
    r"(?s:.*\n)?3[ A-Z][A-Z0-9 ]{3}[ \d]{4}\d{4}[A-Z]\d\d[A-Z]{3}\d\d",
    "an IATA schedule or slot message": r"(?:.*\n){0,4}(SSM|ASM|SCR|SAL|SIR|SMA|GCR) *\n",
    "an ICAO flight plan message": r"\(FPL-",
    "a EUROCONTROL SO6 trajectory file": r"\S+_\S+ \w{4} \w{4} \w{2,4} \d{6} \d{6} \d+ \d+ \d ",
    "JSON": r"\{\s*[\"}]|\[\s*[\[{]",
    "a web page": r"(?i:<!doctype html|<html|<table)",
    "XML": r"<[?A-Za-z][^>]*>\s*<",
    "a PDF document": r"%PDF-",
    "a Parquet file": r"PAR1[\0-\x1f]",
    "an Arrow file": r"ARROW1\0",
    "an SQLite database": r"SQLite format 3",
    "an R data file": r"RD[AX]\d\n|X\n\0\0\0",
}


def refuse_unsupported(path: PathLike) -> None:
    if is_workbook(path):
        return
    with stream_text(path) as stream:
        head = stream.read(_HEAD_CHARACTERS).lstrip("\ufeff \t\n")
    for name, sign in _SIGNS.items():
        if re.match(sign, head):
            raise InputError(
                f"{path}: is {name}, which is not supported as a schedule; "
                "save the flights as CSV or xlsx, with a row for each"
            )
