"""What the window has worker processes do. Nothing here imports Qt."""
