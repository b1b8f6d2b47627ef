import shutil
from dataclasses import replace

import pytest

from taxigui.cli import main
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.scenario_file import ScenarioFile, write_scenario_file
from taxigui.model import Flight
from tests.formats.schedules.airport import parallel_airport
from tests.paths import THESIS


@pytest.fixture
def refusal(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        assert main(words) == 2
        return capsys.readouterr().err.splitlines()[-1].removeprefix("taxigui: error: ")

    return run


@pytest.fixture
def cut_off(tmp_path):
    """Stand A1 has no route."""
    airport = parallel_airport()
    airport = replace(airport, links=tuple(replace(k, closed=k.source == "A1") for k in airport.links))
    write_network(airport, tmp_path / "network.json")
    write_scenario_file(ScenarioFile(airport), tmp_path / "empty.taxigui")
    return airport


@pytest.mark.parametrize("network", ["network.json", "empty.taxigui"])
@pytest.mark.parametrize("places", ["A1,09R", "A1,", "Z9,09R", "A2,99"])
def test_a_flight_that_does_not_fit_names_its_schedule_once(refusal, cut_off, tmp_path, network, places):
    (tmp_path / "flights 1.csv").write_text(f"id,kind,class,stand,runway,time\nF1,D,large,{places},0\n")
    message = refusal("solve", network, "flights 1.csv")
    assert message.startswith(("flights 1.csv: flight F1: ", "flights 1.csv: row 2, "))


@pytest.mark.parametrize("command", ["solve", "sweep", "stress"])
@pytest.mark.parametrize("stand", ["A1", "Z9"])
def test_a_scenario_file_is_named_for_its_own_flights(refusal, cut_off, command, stand):
    flight = Flight("F1", "departure", "large", stand, "09R", 0)
    write_scenario_file(ScenarioFile(cut_off, (flight,)), "work.taxigui")
    assert refusal(command, "work.taxigui").startswith("work.taxigui: flight F1: ")


def test_saved_inputs_do_not_replace_the_schedule(refusal, tmp_path):
    shutil.copy(THESIS / "table6.csv", "flights.csv")
    words = ["solve", str(THESIS / "network.json"), "flights.csv", "--until", "250", "--save-inputs", "."]
    assert "would be overwritten" in refusal(*words)
    assert (tmp_path / "flights.csv").read_bytes() == (THESIS / "table6.csv").read_bytes()


def test_a_mistyped_command_is_not_taken_for_a_file(refusal, monkeypatch):
    monkeypatch.setattr("taxigui.cli._window", lambda _: 0)
    assert "did you mean `taxigui solve`?" in refusal("slove", "a", "b")
    assert "`taxigui --help`" in refusal("help")
    assert main(["solved.csv"]) == 0
