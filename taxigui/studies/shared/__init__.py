"""Holds what every study uses: the runner, the measuring of one run, confidence intervals and wording."""
