"""Studies how delay rises as a day's traffic grows."""
