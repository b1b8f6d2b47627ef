"""The distances that are assumed round a runway, both on an imported map and for a new exit."""

HOLD_M, NEAREST_HOLD_M, FARTHEST_HOLD_M = 75.0, 60.0, 110.0  # from the centreline to a hold line
SHORTEST_LANDING_M = 500.0


def usual_roll_m(landing_length_m: float) -> float:
    """How far from the threshold the exits for all types begin. Only short landings make those before."""
    return min(1500.0, 0.6 * landing_length_m)
