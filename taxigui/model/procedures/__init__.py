"""How an airport is run: the rows of its procedures table, and what they mean for each flight."""
