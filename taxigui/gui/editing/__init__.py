"""The network editor. Only the tools, the overlay and the forms import Qt."""
