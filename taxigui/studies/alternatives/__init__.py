"""Compares alternatives with equal planning effort and common random numbers."""
