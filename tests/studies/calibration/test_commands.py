import html
import json

import pytest

import taxigui
from taxigui.cli import main
from taxigui.formats.scenario_file import read_scenario_file
from tests.recorded import HOUSTON, flown, write_movements, write_tracks


def printed(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fitted")
    records, fitted = write_movements(folder / "records.csv", days=(0, 1)), folder / "fitted.taxigui"
    assert main(["calibrate", str(HOUSTON), str(records), "--date", "2024-03-01", "-o", str(fitted)]) == 0
    return fitted, records


def test_the_fit_reproduces_a_slower_airport_that_the_defaults_miss(capsys, files):
    before, after = (
        printed(capsys, "validate", n, files[1], "--date", "2024-03-02") for n in (HOUSTON, files[0])
    )
    for kind in ("taxi_out", "taxi_in"):
        assert before[kind]["model_mean_s"] < 0.9 * before[kind]["recorded_mean_s"]
        assert after[kind]["model_mean_s"] == pytest.approx(after[kind]["recorded_mean_s"], rel=0.03)
        assert after[kind]["error_s"] < 0.5 * min(before[kind]["error_s"], after[kind]["mean_error_s"])
        assert sum(own["flights"] for own in after[kind]["by_runway"].values()) == after[kind]["flights"]
    assert sum(hour["model_takeoffs"] for hour in after["hours"]) == after["taxi_out"]["flights"]
    assert after["warnings"] == []


def test_a_fitted_day_is_warned_of_and_the_report_has_charts_and_the_saving(capsys, files, tmp_path):
    report = tmp_path / "report.html"
    options = ["--date", "2024-03-01", "-o", report, "--saving", "--runs", 2, "--draws", 2]
    found = printed(capsys, "validate", *files, *options)
    assert "among the days fitted" in found["warnings"][0]
    simulation = found["saving"]["simulation"]
    assert list(simulation["controls"]) == ["none", "meter", "plan"]
    assert found["saving"]["optimised"]["fuel_kg"] == round(
        simulation["controls"]["plan"]["means"]["fuel_kg"], 1
    )
    page = html.unescape(report.read_text(encoding="utf-8"))
    parts = (
        found["verdict"]["line"],
        found["saving"]["verdict"].splitlines()[0],
        "Fitted values",
        "Taxi-out times",
        "Plain queue",
    )
    assert (places := list(map(page.index, parts))) == sorted(places)


def test_the_fitted_file_plans_any_schedule_with_its_flow(files, tmp_path):
    (schedule := tmp_path / "other.csv").write_text("id,kind,time\nZZ1,departure,10:00\nZZ2,arrival,10:00\n")
    stored, scenario = read_scenario_file(files[0]), taxigui.load(files[0], schedule)
    assert scenario.rules == stored.rules and scenario.rules.is_realistic
    assert scenario.flight["ZZ1"].runway in stored.depart and scenario.flight["ZZ2"].runway in stored.arrive


def test_tracks_settle_the_engine_start_and_teach_the_routes(capsys, tmp_path):
    tracks, fitted = write_tracks(tmp_path / "tracks.csv"), tmp_path / "fitted.taxigui"
    parameters = printed(capsys, "calibrate", HOUSTON, tracks, "-o", fitted)["parameters"]
    assert parameters["engine_start_s"]["value"] == pytest.approx(220, rel=0.15)
    assert parameters["engine_start_s"]["settled"] and not parameters["takeoff_spacing_s"]["settled"]
    assert all(own["range"][0] <= own["value"] <= own["range"][1] for own in parameters.values())
    landings = sum(link.landings for link in read_scenario_file(fitted).network.links)
    assert landings == sum(not flight.is_departure for flight in flown()[0].flights)


def test_the_output_must_be_a_scenario_file_and_no_input(capsys, files):
    for output, cause in ((files[0], "would be overwritten"), (files[0].with_suffix(".json"), "must end in")):
        assert main(["calibrate", *map(str, files), "-o", str(output)]) == 2
        assert cause in capsys.readouterr().err
