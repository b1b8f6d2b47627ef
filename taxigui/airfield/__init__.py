"""Turns taxiways, stands and runways as a source drew them into a network that can be planned on."""
