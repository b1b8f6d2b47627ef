"""Fuel burnt, and what it emits."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from operator import attrgetter

CO2_PER_FUEL = 3.16
# As SO2, at twice the mass: 680 ppm of sulphur in the fuel, less the 2.4% that becomes particulates.
SOX_PER_FUEL = 680e-6 * (1 - 0.024) * 2
POLLUTANTS = {"nox_kg": "NOx", "co_kg": "CO", "hc_kg": "HC", "sox_kg": "SOx", "pm_kg": "PM"}
EMISSION_NAMES = {"fuel_kg": "Fuel", "co2_kg": "CO2", **POLLUTANTS}


@dataclass(frozen=True, slots=True)
class Emissions:
    """Kilograms of fuel and of each pollutant. They can be added, and multiplied by a number."""

    fuel_kg: float = 0.0
    nox_kg: float = 0.0
    co_kg: float = 0.0
    hc_kg: float = 0.0
    pm_kg: float = 0.0

    @property
    def co2_kg(self) -> float:
        return CO2_PER_FUEL * self.fuel_kg

    @property
    def sox_kg(self) -> float:
        return SOX_PER_FUEL * self.fuel_kg

    def __add__(self, other: "Emissions") -> "Emissions":
        return Emissions(
            self.fuel_kg + other.fuel_kg,
            self.nox_kg + other.nox_kg,
            self.co_kg + other.co_kg,
            self.hc_kg + other.hc_kg,
            self.pm_kg + other.pm_kg,
        )

    def __mul__(self, factor: float) -> "Emissions":
        return Emissions(
            self.fuel_kg * factor,
            self.nox_kg * factor,
            self.co_kg * factor,
            self.hc_kg * factor,
            self.pm_kg * factor,
        )

    def summary(self) -> dict[str, float]:
        """Return every figure by its key in `EMISSION_NAMES`, to the milligram."""
        return {key: round(getattr(self, key), 6) for key in EMISSION_NAMES}

    def pollutants_text(self) -> str:
        return (
            ", ".join(f"{name} {kilograms(getattr(self, key))}" for key, name in POLLUTANTS.items()) + " kg"
        )


def kilograms(kg: float) -> str:
    """A mass as text: whole from 100 kg, and to three significant figures below that."""
    decimals = next((places for places in range(6) if abs(kg) >= 10 ** (2 - places)), 6)
    return f"{kg:,.{decimals}f}" if kg else "0"


def total_emissions(parts: Iterable[Emissions]) -> Emissions:
    """Their sum, found without an object for each step."""
    amounts = attrgetter(*(field.name for field in fields(Emissions)))
    return Emissions(*map(sum, zip(*map(amounts, parts), strict=True)))
