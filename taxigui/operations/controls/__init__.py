"""The controls that can be tried in the simulator."""
