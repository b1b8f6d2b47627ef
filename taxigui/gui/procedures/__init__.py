"""Editing the airport's procedures: their table, and the map that shows and writes them."""
