"""Lists the usual aircraft types of the American regional carriers, since BTS records name none."""

from collections.abc import Iterable, Mapping

from taxigui.model import Flight
from taxigui.model.airlines import airline_of

# Assumptions, by BTS's carrier code. A type that stands twice is twice as common.
_REGIONAL = {
    "9E": "CRJ2 CRJ9",
    "AX": "E145",
    "C5": "E145",
    "CP": "E75L",
    "EV": "CRJ2 CRJ2 CRJ7",
    "G7": "CRJ7",
    "MQ": "E145 E145 CRJ7",
    "OH": "CRJ2 CRJ7 CRJ9",
    "OO": "CRJ2 CRJ7 E75L",
    "PT": "E145",
    "QX": "DH8D E75L",
    "RP": "E145",
    "S5": "E170",
    "XE": "E145",
    "YV": "CRJ2 CRJ9 E75L",
    "YX": "E170 E75L",
    "ZW": "CRJ2",
}


def regional_fleets(flights: Iterable[Flight], known: Mapping[str, str]) -> dict[str, str]:
    """Return the usual types of the regional carriers among these flights, unless already `known`."""
    airlines = {airline_of(flight) for flight in flights if not flight.type}
    return {airline: types for airline, types in _REGIONAL.items() if airline in airlines - known.keys()}
