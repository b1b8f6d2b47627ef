"""The Help menu: the manual and the keys."""
