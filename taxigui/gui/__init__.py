"""The window. Importing this package does not import Qt, so that workers start quickly."""
