"""What must hold on any airport. Set TAXIGUI_CASES for more cases than CI has time for."""

import math
import os
import subprocess
import sys

import pytest

import taxigui
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file, write_scenario_file
from taxigui.loading import save_inputs
from taxigui.planning.running import pool
from taxigui.planning.solving import METHODS
from taxigui.processes import Reply
from tests.paths import REFEREE
from tests.random_airports import random_scenario, with_options


class WorkerInThisProcess:
    def __init__(self, replies):
        self.replies = replies

    def call(self, function, *args):
        self.replies.put(Reply(self, "done", function(*args)))

    def close(self):
        pass


@pytest.fixture(autouse=True)
def no_process_start(monkeypatch):
    monkeypatch.setattr(pool, "Worker", WorkerInThisProcess)


@pytest.mark.parametrize("seed", range(int(os.environ.get("TAXIGUI_CASES", "16"))))
def test_every_method_is_safe_and_honest_and_its_files_read_back(seed, tmp_path):
    scenario = random_scenario(seed, flights=2 + seed % 2 + (seed % 5 == 0))
    scenario = with_options(scenario, seed) if seed % 3 == 0 else scenario
    methods = [method for method in METHODS if method != "thesis" or not scenario.rules.min_distance_m]
    results = [taxigui.solve(scenario, method=method, work_limit=1) for method in methods]

    least = min((result.cost for result in results if not result.late), default=math.inf)
    for result in results:
        assert taxigui.check(scenario, result.plan, allow_late=bool(result.late)) == []
        assert not any("safety check" in notice or "was lost" in notice for notice in result.notices)
        assert result.lower_bound <= min(least + 0.5, result.cost)
        assert result.status != "infeasible" or least == math.inf

    save_inputs(scenario, tmp_path)
    files = [tmp_path / name for name in ("network.json", "flights.csv", "rules.toml", "plan.csv")]
    assert taxigui.load(*files[:3]) == scenario
    for plan, late in {result.plan: result.late for result in results}.items():
        plan.to_csv(files[3])
        assert taxigui.read_plan(files[3]) == plan
        if REFEREE.is_file():
            subprocess.run(
                [sys.executable, "-S", REFEREE, *files, *(["--late-ok"] if late else [])], check=True
            )
    whole = ScenarioFile(
        scenario.network, scenario.flights, scenario.rules, plan=results[0].plan, method="auto"
    )
    write_scenario_file(whole, tmp_path / "all.taxigui")
    assert read_scenario_file(tmp_path / "all.taxigui") == whole
