"""Records in the window: calibrating, validating, and tracks as ghosts."""
