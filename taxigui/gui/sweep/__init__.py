"""The gap sweep: the same flights under a grid of gap1 × gap2."""
