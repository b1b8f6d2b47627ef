"""Simulates random days under each control, and compares the results. `study.simulate` is the way in."""
