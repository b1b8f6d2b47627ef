"""The stress test: replays of the plan in hand, and what a buffer would cost and buy."""
