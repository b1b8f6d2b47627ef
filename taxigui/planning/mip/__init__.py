"""This package holds the linear and mixed-integer programs, which CBC solves through python-mip."""
