"""What takes many plans: the gap sweep and the stress test."""
