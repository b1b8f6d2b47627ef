"""Airport files of every kind, recognised by their content."""

from taxigui.formats.airports.questions import NodesUnnamed, SeveralAirports
from taxigui.formats.airports.reading import is_airport_file, read_airport
from taxigui.formats.repair.airport import Airport, Place

__all__ = ["Airport", "NodesUnnamed", "Place", "SeveralAirports", "is_airport_file", "read_airport"]
