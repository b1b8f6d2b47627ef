"""Exports that need Qt: pictures of the map, and the Export menu."""
