"""The views beside and below the map."""
