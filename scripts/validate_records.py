"""Measure the tables of docs/calibration.md, from the real airports and records in ../shared/data."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from taxigui.formats.airports import read_airport
from taxigui.formats.records.reading import read_records
from taxigui.model import Rules
from taxigui.studies.calibration import showing
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.validation import validate

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


class Case(NamedTuple):
    airport: str
    records: str
    fit: str
    judge: tuple[str, ...]


def _hub(airport: str, code: str, flow: str = "") -> Case:
    fit = f"--date 2008-04-14..2008-04-15 {flow}"
    return Case(
        airport, f"{code}_2008-04-14..20.csv.gz", fit, ("--date 2008-04-16", "--date 2008-04-16..2008-04-20")
    )


CASES = {
    "houston": _hub("osm/KIAH.overpass.json", "IAH"),
    "dallas": _hub("osm/KDFW.overpass.json", "DFW"),
    "atlanta": _hub("osm/KATL.json.gz", "ATL", "--depart 26L,27R --arrive 26R,27L,28"),
    "jfk": _hub("aptdat/KJFK.apt.dat", "JFK")._replace(judge=("--date 2008-04-16", "--date 2008-04-20")),
    "beijing": Case(
        "osm/ZBAA.json.gz",
        "ZBAA_2014_feb-mar.csv.gz",
        "--date 2014-02-11",
        ("--date 2014-02-12..2014-02-18", "--date 2014-02-18"),
    ),
    "barcelona": Case(
        "groundnet/LEBL.groundnet.xml", "LEBL_2020-10-02.tracks.csv.gz", "--until 09:00", ("--from 09:00",)
    ),
}


def run(*words: object) -> Any:
    command = [sys.executable, "-m", "taxigui", *map(str, words), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def measure(name: str, folder: Path) -> None:
    case, fitted, began = CASES[name], folder / f"{name}.taxigui", time.monotonic()
    records = DATA / "records" / case.records
    fit = run("calibrate", DATA / case.airport, records, *case.fit.split(), "-o", fitted)
    values = ", ".join(f"{key} {own['value']:g}" for key, own in fit["parameters"].items())
    print(f"{name}: {fit['rounds']} simulations in {time.monotonic() - began:.0f} s; {values}", flush=True)
    for judged in case.judge:
        found = run("validate", fitted, records, *judged.split())
        for kind in ("taxi_out", "taxi_in"):
            own = {key: value / 60 for key, value in found[kind].items() if key.endswith("_s")}
            print(
                f"  {judged} {kind}: recorded {own['recorded_mean_s']:.1f}, model {own['model_mean_s']:.1f} "
                f"({own['model_mean_s'] / own['recorded_mean_s'] - 1:+.0%}); error {own['error_s']:.2f}, "
                f"the mean's {own['mean_error_s']:.2f} (x{own['error_s'] / own['mean_error_s']:.2f}), "
                f"the regression's {own['regression_error_s']:.2f}"
            )
        hold_min = found["hold_s"] / found["taxi_out"]["flights"] / 60
        routes = f", {found['routes']['share']:.1%} of routes agree" if found["routes"] else ""
        print(f"  hold {hold_min:.1f} min a departure, {len(found['late'])} late{routes}", flush=True)


def measure_defaults() -> None:
    """Barcelona's tracked flights under the default rules, from their true stands and runways."""
    case = CASES["barcelona"]
    setup = Setup(read_airport(DATA / case.airport).network, Rules())
    records = read_records(DATA / "records" / case.records, setup.network, setup.rules)
    for method in ("auto", "fcfs", "controller"):
        found = validate(setup, records, method, work_limit=2)
        print(
            f"defaults, {method}:",
            *showing.overall_table(found)[1],
            [*showing.findings(found)][-1],
            sep="\n  ",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"some of defaults, {', '.join(CASES)}; default: all")
    parser.add_argument("--keep", metavar="DIR", type=Path, help="where to leave the fitted files")
    args = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"the real data is not in {DATA}")
    if unknown := set(args.cases) - {"defaults", *CASES}:
        parser.error(f"there is no case {unknown.pop()}")
    with TemporaryDirectory() as scratch:
        for name in args.cases or ["defaults", *CASES]:
            if name == "defaults":
                measure_defaults()
            else:
                measure(name, args.keep or Path(scratch))


if __name__ == "__main__":
    main()
