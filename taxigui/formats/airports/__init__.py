"""Airport files of every kind, recognised by their content."""

from taxigui.airfield.airport import Airport, MapRemark
from taxigui.formats.airports.questions import NodesUnnamed, SeveralAirports
from taxigui.formats.airports.reading import is_airport_file, read_airport

__all__ = ["Airport", "MapRemark", "NodesUnnamed", "SeveralAirports", "is_airport_file", "read_airport"]
