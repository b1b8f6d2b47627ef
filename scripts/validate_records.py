"""Measure the tables of docs/calibration.md, from the real airports and records in ../shared/data."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from taxigui.studies.calibration.validation import DRAWS

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


class Case(NamedTuple):
    airport: str
    records: str
    fit: str
    judge: str


def _hub(airport: str, code: str, judged: str = "2008-04-18..2008-04-20") -> Case:
    fit, judge = (f"--airport {code} --date {days}" for days in ("2008-04-14..2008-04-15", judged))
    return Case(airport, f"{code}_2008-04-14..20.csv.gz", fit, judge)


CASES = {
    "houston": _hub("osm/KIAH.overpass.json", "IAH"),
    "dallas": _hub("osm/KDFW.overpass.json", "DFW"),
    "atlanta": _hub("osm/KATL.json.gz", "ATL"),
    "jfk": _hub("aptdat/KJFK.apt.dat", "JFK", "2008-04-16"),
    "beijing": Case(
        "osm/ZBAA.json.gz",
        "ZBAA_2014_feb-mar.csv.gz",
        "--date 2014-02-14..2014-02-15",
        "--date 2014-02-18..2014-02-20",
    ),
    "barcelona": Case(
        "groundnet/LEBL.groundnet.xml", "LEBL_2020-10-02.tracks.csv.gz", "--until 09:00", "--from 09:00"
    ),
}


def run(*words: object) -> Any:
    command = [sys.executable, "-m", "taxigui", *map(str, words), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def measure(name: str, folder: Path, draws: int) -> None:
    case, fitted, began = CASES[name], folder / f"{name}.taxigui", time.monotonic()
    records = DATA / "records" / case.records
    fit = run("calibrate", DATA / case.airport, records, *case.fit.split(), "-o", fitted)
    values = ", ".join(f"{key} {own['value']:g}" for key, own in fit["parameters"].items())
    print(f"{name}: {fit['rounds']} simulations in {time.monotonic() - began:.0f} s; {values}", flush=True)
    found = run("validate", fitted, records, *case.judge.split(), "--draws", draws, "--fresh")
    print(f"  {found['verdict']['line']}")
    for check in found["checks"]:
        print(f"  {check['name']}: {check['found']} (allowed: {check['allowed']})", flush=True)
    if found["routes"]:
        print(f"  {found['routes']['share']:.0%} of the routes' length lies within 30 m of the tracks")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"some of {', '.join(CASES)}; default: all")
    parser.add_argument("--keep", metavar="DIR", type=Path, help="where to leave the fitted files")
    parser.add_argument("--draws", type=int, default=DRAWS, help=f"of each judged day; default: {DRAWS}")
    args = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"the real data is not in {DATA}")
    if unknown := set(args.cases) - CASES.keys():
        parser.error(f"there is no case {unknown.pop()}")
    with TemporaryDirectory() as scratch:
        for name in args.cases or CASES:
            measure(name, args.keep or Path(scratch), args.draws)


if __name__ == "__main__":
    main()
