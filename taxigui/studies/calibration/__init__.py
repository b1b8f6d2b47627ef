"""Fitting the realistic profile to records, judging the fit, and the saving against it."""
