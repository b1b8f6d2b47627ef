"""Replaying a plan under random disturbances."""
