"""This package builds the realistic profile's layout: places by aircraft size, and runway dependencies."""
