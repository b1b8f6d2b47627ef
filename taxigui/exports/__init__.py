"""A checked plan as files for other people and programs."""
