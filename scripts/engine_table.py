"""Write taxigui/model/engines.csv from the ICAO Aircraft Engine Emissions Databank.

    python scripts/engine_table.py GASEOUS.csv NVPM.csv

The arguments are the databank's two sheets, saved as CSV. docs/fuel.md describes the method.
"""

import argparse
import csv
import math
import statistics
from pathlib import Path
from typing import NamedTuple

MODEL = Path(__file__).resolve().parents[1] / "taxigui" / "model"
Row = dict[str, str]


class Mode(NamedTuple):
    """A thrust setting, with the constants of ICAO Doc 9889's first-order approximation of particulates."""

    heading: str
    air_to_fuel: float
    share_of_most_smoke: float
    organics_per_hc: float


MODES = {"idle": Mode("Idle", 106, 0.3, 0.00617), "takeoff": Mode("T/O", 45, 1.0, 0.115)}
# 680 ppm of sulphur in the fuel, of which 2.4% becomes sulphate, at three times the mass.
SULPHATE_G_PER_KG = 0.68 * 0.024 * 3


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def soot_from_smoke(engine: Row, mode: Mode) -> float | None:
    """Non-volatile particulates in g/kg, by SCOPE11 (Agarwal et al., 2019). None with no smoke number."""
    if engine[f"SN {mode.heading}"]:
        smoke = float(engine[f"SN {mode.heading}"])
    elif engine["SN Max"]:
        smoke = mode.share_of_most_smoke * float(engine["SN Max"])
    else:
        return None
    dilution = 1 + (float(engine["B/P Ratio"]) if engine["Eng Type"] == "MTF" else 0)
    ug_per_m3 = 648.4 * math.exp(0.0766 * smoke) / (1 + math.exp(-1.098 * (smoke - 3.064)))
    line_loss = math.log((3.219 * ug_per_m3 * dilution + 312.5) / (ug_per_m3 * dilution + 42.6))
    return 1e-6 * ug_per_m3 * line_loss * (0.776 * mode.air_to_fuel * dilution + 0.877)


def table_row(engine: Row, measured: Row | None, median_soot: dict[str, float]) -> Row:
    row = {"uid": engine["UID No"], "name": engine["Engine Identification"].replace("™", "")}
    for name, mode in MODES.items():
        indices = {gas: float(engine[f"{gas} EI {mode.heading} (g/kg)"]) for gas in ("NOx", "CO", "HC")}
        if measured:
            source, soot = "measured", float(measured[f"nvPM EImass_SL {mode.heading} (mg/kg)"]) / 1000
        elif (estimate := soot_from_smoke(engine, mode)) is not None:
            source, soot = "smoke", estimate
        else:
            source, soot = "median", median_soot[name]
        indices["PM"] = soot + SULPHATE_G_PER_KG + mode.organics_per_hc * indices["HC"]
        row[f"{name}_fuel_kgps"] = f"{float(engine[f'Fuel Flow {mode.heading} (kg/sec)']):.4g}"
        row |= {f"{name}_{gas.lower()}": f"{index:.4g}" for gas, index in indices.items()}
    return row | {"soot": source}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gaseous", type=Path)
    parser.add_argument("nvpm", type=Path)
    args = parser.parse_args()
    gaseous, nvpm = ({row["UID No"]: row for row in read(path)} for path in (args.gaseous, args.nvpm))
    median_soot = {
        name: statistics.median(filter(None, (soot_from_smoke(each, mode) for each in gaseous.values())))
        for name, mode in MODES.items()
    }
    used = sorted({row["engine_uid"] for row in read(MODEL / "aircraft_types.csv")} - {""})
    rows = [table_row(gaseous[uid], nvpm.get(uid), median_soot) for uid in used]
    with (MODEL / "engines.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
