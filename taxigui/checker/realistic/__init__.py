"""This package checks the rules that differ in the realistic profile, on the motion that is shown."""
