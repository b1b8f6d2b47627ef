"""The airport and its traffic, drawn."""
