"""This package finds plans, and lower bounds on their cost. Start reading at `solving`."""
