"""This package proves bounds and optima with CBC, starting from a plan that the search found."""
