"""The junctions and crossings where aircraft lose most time."""
