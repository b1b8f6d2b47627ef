"""The heuristic search: a first plan, and making it better."""
