"""Airports drawn in CAD and GIS files, where each kind of line has a layer of its own."""
