"""Which airline a flight belongs to, and the codes that an airline goes by."""

import re

from taxigui.model.flights import Flight

# BTS names airlines by IATA code, and maps reserve stands by ICAO code.
_ICAO_CODES = {
    **{"AA": "AAL", "AS": "ASA", "B6": "JBU", "CO": "COA", "DL": "DAL", "F9": "FFT", "G4": "AAY"},
    **{"HA": "HAL", "NK": "NKS", "NW": "NWA", "OO": "SKW", "UA": "UAL", "US": "USA", "WN": "SWA"},
}


def airline_of(flight: Flight) -> str:
    call_sign = re.match(r"[A-Z]{2,3}(?=\d)", flight.id)
    return flight.airline or (call_sign[0] if call_sign else "")


def airline_code(airline: str) -> str:
    """The same for an airline's IATA and ICAO codes, where both are known."""
    return _ICAO_CODES.get(airline.upper(), airline.upper())
