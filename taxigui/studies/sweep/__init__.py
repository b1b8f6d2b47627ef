"""Plans the same flights under a grid of gaps, which set the widths of their time windows."""
