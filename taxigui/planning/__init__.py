"""Finding plans, and bounds on their cost. `solving` is the way in."""
