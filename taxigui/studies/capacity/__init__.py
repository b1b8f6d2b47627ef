"""Studies how many arrivals and departures an hour the airfield can serve."""
