"""Finds the junctions and runway crossings where aircraft lose most time."""
