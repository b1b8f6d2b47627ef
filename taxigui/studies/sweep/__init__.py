"""The same flights planned under a grid of gaps."""
