"""This package proves lower bounds on the cost of any plan that meets the windows, over all routes."""
