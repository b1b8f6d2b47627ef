"""A day that changes: the Events tab, closing by a click, and steering the selected flight."""
