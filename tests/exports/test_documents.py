import csv
from datetime import timedelta

import openpyxl
import pytest

from taxigui.analysis.rechecking import recheck
from taxigui.exports.report import write_report
from taxigui.exports.spreadsheets import write_flight_table
from tests.analysis.small_airport import NETWORK, arrival, departure, planned

FLIGHTS = (arrival("<b>A</b>", 20, -10), departure("=1+1", 90_000, 90_005))


def written(write, path, *flights, **rules):
    scenario, plan = planned(*flights, **rules)
    write(scenario, recheck(scenario, plan), path)
    return path


def test_the_csv_has_a_row_a_flight_and_no_formulas(tmp_path):
    with written(write_flight_table, tmp_path / "t.csv", *FLIGHTS).open(encoding="utf-8") as stream:
        first, second = csv.DictReader(stream)
    assert (first["hold_s"], first["in_block"], first["crossings"]) == (
        "-30",
        "00:02:10",
        "09/27 at 00:00:00",
    )
    assert (first["attribution"], first["version"]) == (NETWORK.attribution, "1")
    assert [second[key] for key in ("flight", "tobt", "tsat", "ttot")] == [
        "'=1+1",
        "25:00:00",
        "25:00:05",
        "25:02:15",
    ]


def test_the_workbook_has_true_times_and_keeps_text_as_text(tmp_path):
    header, *rows = openpyxl.load_workbook(written(write_flight_table, tmp_path / "t.xlsx", *FLIGHTS)).active
    first, second = (dict(zip((cell.value for cell in header), row, strict=True)) for row in rows)
    assert (second["flight"].value, second["flight"].data_type) == ("=1+1", "s")
    assert (second["tsat"].value, second["runway"].value) == (timedelta(seconds=90_005), "27")
    assert (first["runway_exit"].value, first["attribution"].value) == ("-00:00:10", NETWORK.attribution)


def test_the_report_escapes_text_credits_the_map_and_fetches_nothing(tmp_path):
    page = written(write_report, tmp_path / "r.html", *FLIGHTS).read_text(encoding="utf-8")
    assert "&lt;b&gt;A&lt;/b&gt;" in page and "<b>A</b>" not in page
    assert "© The map&#39;s makers" in page and "Safe." in page and "Held 5 s at stand P." in page
    assert not any(word in page for word in ("<script", "src=", "href=", "url(", "optimal"))


def test_a_late_plan_is_not_called_safe(tmp_path):
    page = written(write_report, tmp_path / "r.html", *FLIGHTS, gap1_s=0).read_text(encoding="utf-8")
    assert "1 flight misses a limit" in page and "Safe." not in page


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx", "r.html"])
def test_a_plan_of_no_flights_is_written(tmp_path, name):
    assert written(write_report if name == "r.html" else write_flight_table, tmp_path / name).stat().st_size
