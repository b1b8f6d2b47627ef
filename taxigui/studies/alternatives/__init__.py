"""Alternatives set side by side, with equal effort and the same random draws."""
