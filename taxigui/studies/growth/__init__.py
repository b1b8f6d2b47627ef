"""Delay against demand, as a day's traffic grows."""
