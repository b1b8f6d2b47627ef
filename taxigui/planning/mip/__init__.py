"""The mixed-integer models, solved by CBC through python-mip."""
