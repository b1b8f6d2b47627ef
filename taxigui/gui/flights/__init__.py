"""The flight table."""
