"""Studies whether there are enough stands, and counts the waits, remote parkings and tows."""
