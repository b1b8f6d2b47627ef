"""Bounds and optima that the exact models prove, starting from a plan that the search found."""
