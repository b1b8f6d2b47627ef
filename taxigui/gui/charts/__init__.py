"""The plan against time, in a dock under the map."""
