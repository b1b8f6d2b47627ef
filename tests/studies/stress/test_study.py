import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui.cli import main
from tests.paths import THESIS
from tests.planning.cases import peak_hour, with_rules

FILES = [str(THESIS / "network.json"), str(THESIS / "table6.csv"), "--rules", str(THESIS / "rules.toml")]


@pytest.fixture(scope="module")
def case():
    scenario = peak_hour(16)
    return scenario, taxigui.solve(scenario, stop=lambda: True).plan


def test_a_seed_repeats_on_any_executor(case):
    expected = taxigui.stress(*case, runs=120)
    assert taxigui.stress(*case, runs=120, seed=1).plan != expected.plan
    with (
        ThreadPoolExecutor(3) as threads,
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes,
    ):
        for executor in (threads, processes):
            assert taxigui.stress(*case, runs=120, executor=executor) == expected
            assert executor.submit(abs, -1).result() == 1  # it is left open


def test_a_dask_cluster_gives_the_same(case):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1, "threads_per_worker": 2}
    quiet = {
        "dashboard": False,
        "dashboard_address": "127.0.0.1:0",
    }  # a free port, not 8787
    with (
        distributed.LocalCluster(**local, scheduler_kwargs=quiet) as cluster,
        distributed.Client(cluster) as client,
    ):
        found = taxigui.stress(*case, runs=120, executor=client.get_executor())
    assert found == taxigui.stress(*case, runs=120)


def test_fcfs_gets_the_same_draws(case):
    found = taxigui.stress(case[0], taxigui.solve(case[0], method="fcfs").plan, runs=20)
    assert found.plan == found.fcfs
    assert found.plan.taxi_s.planned < found.plan.taxi_s.p5 < found.plan.taxi_s.p95


def test_the_planned_figures_are_the_results(case):
    scenario = with_rules(case[0], buffer_s=10, fairness_cap_s=600)
    result = taxigui.solve(scenario, stop=lambda: True)
    found = taxigui.stress(
        scenario, result.plan, runs=2, pushback_mean_s=0, landing_sd_s=0, speed_loss=0
    ).plan
    assert found.cost.planned == found.cost.p95 == pytest.approx(result.cost)
    assert found.taxi_s.mean == pytest.approx(result.taxi_s / 16, abs=0.001)


@pytest.mark.parametrize(
    "bad", [{"runs": 0}, {"runs": 2.5}, {"seed": -1}, {"speed_loss": 1}, {"landing_sd_s": "9"}]
)
def test_bad_settings_are_named(case, bad):
    with pytest.raises(taxigui.InputError, match=next(iter(bad))):
        taxigui.stress(*case, **bad)


def test_an_unsafe_plan_or_no_flights_is_refused(case):
    scenario, plan = case
    with pytest.raises(taxigui.InputError, match="only a safe plan"):
        taxigui.stress(with_rules(scenario, separation_s=600), plan)
    with pytest.raises(taxigui.InputError, match="no flights"):
        taxigui.stress(replace(scenario, flights=()), taxigui.Plan(()))


def test_the_command_plans_replays_and_shows_the_trade(capsys):
    assert main(["stress", *FILES, "--runs", "20", "--buffers", "0,15", "--method", "fcfs"]) == 0
    text = capsys.readouterr().out
    assert all(words in text for words in ("20 replays", "exponential", "FCFS", "most fragile"))
    assert [line.split()[0] for line in text.splitlines()[-3:]] == ["Buffer,", "0", "15"]


def test_the_command_replays_a_plan_file(capsys, tmp_path):
    scenario = taxigui.load(*FILES[:2], FILES[3])
    plan = taxigui.solve(scenario, stop=lambda: True).plan
    plan.to_csv(path := tmp_path / "plan.csv")
    assert (
        main(["stress", *FILES[:2], str(path), *FILES[2:], "--json", "--seed", "3", "--landing-sd", "5"]) == 0
    )
    expected = taxigui.stress(scenario, plan, seed=3, landing_sd_s=5).summary()
    assert json.loads(capsys.readouterr().out) == {"version": 1, **expected, "buffers": []}


@pytest.mark.parametrize("words", [["--buffers", "0,x"], ["--buffers", "9999"], ["--speed-loss", "20"]])
def test_the_command_refuses_bad_settings(capsys, words):
    assert main(["stress", *FILES, *words]) == 2
    assert "must be" in capsys.readouterr().err
