"""This package holds the heuristic search: prioritised planning, and then large neighbourhood search."""
