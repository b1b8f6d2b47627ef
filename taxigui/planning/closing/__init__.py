"""The last step of a realistic solve: giving up the search's margins where the true motion needs none."""
