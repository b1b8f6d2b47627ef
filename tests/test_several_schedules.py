import pytest

import taxigui
from taxigui import cli
from tests.paths import THESIS

NETWORK = THESIS / "network.json"


@pytest.fixture
def files(tmp_path):
    def files(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return [tmp_path / f"{name}.csv" for name in texts]

    return files


def times(paths, **options):
    return {flight.id: flight.time / 3600 for flight in taxigui.load(NETWORK, paths, **options).flights}


def test_files_named_for_their_kind(files):
    paths = files(arrivals="Flight,Time\nZZ1,10:00", departures="Flight,Time\nZZ1,11:00\nZZ2,12:00")
    assert times(paths) == {"ZZ1-A": 10, "ZZ1-D": 11, "ZZ2": 12}
    assert times(paths, start="11:30") == {"ZZ2": 12}
    assert "arrivals.csv: All flights were taken to be arrivals" in str(taxigui.load(NETWORK, paths).notices)


def test_days_and_zones_are_put_on_one_clock(files):
    paths = files(a="Flight,STA\nZZ1,2024-04-17T10:00+02:00", b="Flight,STD\nZZ2,2024-04-16T10:00Z")
    assert times(paths) == {"ZZ1": 34, "ZZ2": 12}
    assert times(paths, date="2024-04-17") == {"ZZ1": 10}
    with pytest.raises(taxigui.InputError, match="has no flights on 2024-04-20"):
        times(paths, date="2024-04-20")


def test_dates_in_the_names_of_undated_files(files):
    assert times(files(d20240416="Flight,STD\nZZ1,10:00", d20240417="Flight,STD\nZZ1,10:00")) == {
        "ZZ1": 10,
        "ZZ1-2": 34,
    }


def test_a_night_in_two_files(files):
    assert times(files(a="Flight,STA\nZZ1,00:30", b="Flight,STD\nZZ2,23:30")) == {"ZZ1": 24.5, "ZZ2": 23.5}


def test_a_date_in_each_file_may_be_in_doubt(files):
    paths = files(a="Flight,STD\nZZ1,03/04/2024 10:00", b="Flight,STD\nZZ2,03/05/2024 10:00")
    with pytest.raises(taxigui.InputError, match="--date-order"):
        times(paths)
    assert times(paths, date_order="mdy") == {"ZZ1": 10, "ZZ2": 34}


def test_pages_that_overlap(files):
    paths = files(a="Flight,STD\nZZ1,10:00\nZZ2,11:00", b="Flight,STD\nZZ2,11:00\nZZ3,12:00")
    assert list(times(paths)) == ["ZZ1", "ZZ2", "ZZ3"]
    assert len(times(paths, keep="repeats")) == 4


def test_a_code_share_on_the_next_page(files):
    header = "Flight,STD,Main flight\n"
    assert list(times(files(a=header + "ZZ1,10:00,ZZ1", b=header + "YY7,10:00,ZZ1"))) == ["ZZ1"]


def test_a_chosen_column_is_for_the_files_that_have_it(files):
    paths = files(a="Flight,STA\nZZ1,10:00", b="Which,STD\nZZ2,11:00")
    assert times(paths, columns={"id": "Which"}) == {"ZZ1": 10, "ZZ2": 11}
    with pytest.raises(taxigui.InputError, match="none of the schedules has a column 'Witch'"):
        times(paths, columns={"id": "Witch"})


def test_every_command_takes_several(files, tmp_path, capsys):
    paths = files(a="Flight,STA\nZZ1,10:00", b="Flight,STD,Status\nZZ2,11:00,\nZZ3,12:00,Cancelled")
    plan, fcfs = tmp_path / "plan.csv", ("--method", "fcfs")

    def run(command, *words):
        return cli.main([command, *map(str, (NETWORK, paths[0], "--keep", "cancelled", paths[1], *words))])

    assert run("solve", *fcfs, "-o", plan) == 0
    assert set(taxigui.read_plan(plan).movement) == {"ZZ1", "ZZ2", "ZZ3"}
    assert run("check", plan) == 0 and "safe: 3 flights" in capsys.readouterr().out
    assert run("export", plan, "--table", tmp_path / "table.csv") == 0
    assert run("sweep", *fcfs, "--gap1", "900", "--gap2", "120") == 0
    assert run("stress", *fcfs, "--runs", "2") == run("stress", plan, "--runs", "2") == 0
    assert run("convert", "-o", tmp_path / "out") == 0
    assert len((tmp_path / "out" / "flights.csv").read_text().splitlines()) == 4
    assert run("solve", "-o", paths[1]) == 2 and "would be overwritten" in capsys.readouterr().err
