"""Fits the realistic profile to recorded flights, validates the fit, and measures savings against it."""
