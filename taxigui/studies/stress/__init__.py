"""Replays a plan under random disturbances, as a Monte Carlo test of its robustness."""
