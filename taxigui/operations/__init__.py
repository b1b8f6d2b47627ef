"""The simulator: the airport as it is operated, event by event. `simulator.Simulator` is the way in."""
