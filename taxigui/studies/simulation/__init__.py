"""Simulated days under each control, and what they come to. `study.simulate` is the way in."""
