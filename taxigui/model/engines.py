"""What each aircraft type's engines and auxiliary power unit (APU) burn and emit in a second.

engines.csv is from the ICAO Aircraft Engine Emissions Databank. docs/fuel.md gives the sources and methods.
"""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from taxigui.model.aircraft import known_types
from taxigui.model.emissions import Emissions

# The databank has no turboprops or piston engines, and few small jets. Its TFE731-2 stands in.
_STAND_IN = "1AS001"
# From a take-off mass in tonnes: an APU's normal running, in kg an hour. Lighter aircraft have none.
_APUS = {
    260: Emissions(fuel_kg=235, nox_kg=2.892, co_kg=0.149, hc_kg=0.078, pm_kg=0.111),
    136: Emissions(fuel_kg=180, nox_kg=1.756, co_kg=0.248, hc_kg=0.070, pm_kg=0.111),
    55: Emissions(fuel_kg=100, nox_kg=0.805, co_kg=0.419, hc_kg=0.094, pm_kg=0.093),
    10: Emissions(fuel_kg=90, nox_kg=0.452, co_kg=0.799, hc_kg=0.044, pm_kg=0.062),
}


class Rates(NamedTuple):
    """Emissions in one second: of all engines at idle, of all at take-off thrust, and of the APU."""

    idle: Emissions
    takeoff: Emissions
    apu: Emissions


@cache
def rates_of(code: str) -> Rates:
    """Return the fuel flows and emission rates of an ICAO type code.

    A type whose engine is not in the databank keeps its own estimate of idle flow.
    """
    aircraft = known_types()[code]
    engine = _engines()[aircraft.engine_uid or _STAND_IN]
    idle, takeoff = _per_second(engine, "idle"), _per_second(engine, "takeoff")
    count = aircraft.engines if aircraft.engine_uid else aircraft.idle_fuel_kgps / idle.fuel_kg
    apu = next((each for least_t, each in _APUS.items() if aircraft.takeoff_mass_t >= least_t), Emissions())
    return Rates(idle * count, takeoff * count, apu * (1 / 3600))


def _per_second(engine: dict[str, str], mode: str) -> Emissions:
    indices = {f"{name}_kg": float(engine[f"{mode}_{name}"]) / 1000 for name in ("nox", "co", "hc", "pm")}
    return Emissions(fuel_kg=1, **indices) * float(engine[f"{mode}_fuel_kgps"])


@cache
def _engines() -> dict[str, dict[str, str]]:
    table = files("taxigui.model").joinpath("engines.csv").read_text(encoding="utf-8")
    return {row["uid"]: row for row in csv.DictReader(table.splitlines())}
