import csv
import json
import os
import signal
import subprocess
import sys

import pytest

from taxigui.cli import main
from tests.paths import REAL_DATA, REFEREE, THESIS, needs_real_data, needs_referee
from tests.untimed import ENDLESS_S, PATIENCE_S

TABLE_6 = [THESIS / "network.json", THESIS / "table6.csv"]
RULES = ["--rules", THESIS / "rules-as-published.toml"]
SUMMARY = {
    "status",
    "flights",
    "cost",
    "taxi_s",
    "unimpeded_s",
    "lower_bound",
    "late",
    "first_plan_s",
    "solve_s",
}


@pytest.fixture
def taxigui(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


def test_solve_then_check(taxigui, tmp_path):
    plan = tmp_path / "new" / "plan.csv"
    status, out, _ = taxigui("solve", *TABLE_6, *RULES, "-o", plan, "--json", "--work-limit", 20)
    summary = json.loads(out)
    assert status == 0 and summary.keys() >= SUMMARY
    assert (summary["status"], summary["flights"], summary["cost"]) == ("optimal", 8, pytest.approx(3091))
    assert taxigui("check", *TABLE_6, plan, *RULES)[:2] == (0, "safe: 8 flights, no violation\n")
    status, out, _ = taxigui("check", *TABLE_6, plan, *RULES, "--gap1", 0)
    assert status == 1 and "rule 2 (window)" in out


def test_missed_windows_exit_3_with_the_plan_and_the_gap_that_serves(taxigui, tmp_path):
    status, out, err = taxigui(
        "solve", *TABLE_6, *RULES, "--gap2", 15, "-o", tmp_path / "p.csv", "--work-limit", 4
    )
    assert status == 3 and "infeasible" in out and "(gap2) of 17 s" in err
    assert taxigui("check", *TABLE_6, tmp_path / "p.csv", *RULES, "--gap2", 15, "--allow-late")[0] == 0


def test_rolling_prints_its_periods(taxigui):
    out = taxigui("solve", *TABLE_6, *RULES, "--method", "rolling", "--work-limit", 1)[1]
    assert out.splitlines()[1].split()[:5] == ["1", "00:02:00", "4", "4", "0"]


def test_sweep_marks_infeasible_cells(taxigui, tmp_path):
    grid = tmp_path / "grid.csv"
    assert (
        taxigui(
            "sweep", *TABLE_6, *RULES, "--gap1", "0,60", "--gap2", "15,30", "-o", grid, "--work-limit", 4
        )[0]
        == 0
    )
    rows = csv.DictReader(grid.read_text().splitlines())
    assert [(r["gap1_s"], r["gap2_s"], r["status"], r["departure_taxi_s"]) for r in rows] == [
        ("0", "15", "infeasible", ""),
        ("0", "30", "optimal", "1474.00"),
        ("60", "15", "infeasible", ""),
        ("60", "30", "optimal", "1333.00"),
    ]


def test_converted_files_and_a_scenario_file_plan_alike(taxigui, tmp_path):
    assert taxigui("convert", *TABLE_6, *RULES, "-o", tmp_path)[0] == 0
    native = [tmp_path / "network.json", tmp_path / "flights.csv", "--rules", tmp_path / "rules.toml"]
    assert taxigui("solve", *native, "-o", tmp_path / "work.taxigui")[0] == 0
    assert taxigui("check", tmp_path / "work.taxigui")[0] == 0
    assert taxigui("convert", tmp_path / "work.taxigui", "-o", tmp_path / "again")[0] == 0
    assert (tmp_path / "again" / "rules.toml").read_text() == (tmp_path / "rules.toml").read_text()
    assert json.loads(taxigui("solve", tmp_path / "work.taxigui", "--json")[1])["cost"] == pytest.approx(3091)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "missing.json", TABLE_6[1]], "missing.json"),
        (["solve", *TABLE_6, "--gap1", "-5"], "gap1_s must be from 0"),
        (["solve", *TABLE_6, "-o", TABLE_6[1]], "would be overwritten"),
        (["solve", *TABLE_6, "-o", THESIS], "it is a folder"),
        (["solve", *TABLE_6, "--export-model", "model.txt"], "must end in .lp or .mps"),
        (["check", *TABLE_6], "a schedule and a plan"),
        (["fetch", "not a code"], "is not an airport code"),
    ],
)
def test_bad_input_exits_2_with_the_cause(taxigui, words, message):
    status, out, err = taxigui(*words)
    assert (status, out) == (2, "") and message in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(tmp_path):
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    inputs = [TABLE_6[0], THESIS / "hour-1.csv"]
    command = [
        sys.executable,
        "-m",
        "taxigui",
        "solve",
        *inputs,
        "-o",
        tmp_path / "p.csv",
        "--time-limit",
        str(ENDLESS_S),
    ]
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"bound" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        summary = json.loads(process.communicate(timeout=PATIENCE_S)[0])
    os.close(screen)
    assert b"/%d s" % ENDLESS_S in shown and (process.returncode, summary["status"]) == (0, "feasible")
    assert main(["check", *map(str, inputs), str(tmp_path / "p.csv")]) == 0


@needs_real_data
@needs_referee
@pytest.mark.parametrize(
    ("depart", "arrive", "hour", "flights"), [("15L,15R", "26L,26R,27", 19, 80), ("26L", "26R", 12, 50)]
)
def test_the_referee_passes_a_real_hour_at_houston(taxigui, tmp_path, depart, arrive, hour, flights):
    files = [REAL_DATA / "osm" / "KIAH.overpass.json", REAL_DATA / "schedules" / "IAH_2008-04-16.csv"]
    span = [
        "--airport",
        "IAH",
        "--depart",
        depart,
        "--arrive",
        arrive,
        "--from",
        f"{hour}:00",
        "--until",
        f"{hour + 1}:00",
    ]
    outputs = ["--save-inputs", tmp_path, "-o", tmp_path / "plan.csv", "--json", "--work-limit", 0]
    status, out, _ = taxigui("solve", *files, *span, *outputs)
    saved = [tmp_path / name for name in ("network.json", "flights.csv", "rules.toml", "plan.csv")]
    verdict = json.loads(
        subprocess.run([sys.executable, REFEREE, *saved], capture_output=True, check=True).stdout
    )
    assert status == 0 and verdict["flights"] > flights
    assert verdict["cost"] == pytest.approx(json.loads(out)["cost"], abs=0.1)
    assert "min_distance_m = 50" in saved[2].read_text()


def test_flags_may_stand_between_file_names(taxigui, tmp_path):
    plan = tmp_path / "plan.csv"
    assert taxigui("solve", TABLE_6[0], *RULES, TABLE_6[1], "--method", "fcfs", "-o", plan)[0] == 0
    assert taxigui("check", *TABLE_6, *RULES, "--allow-late", plan)[0] == 0
