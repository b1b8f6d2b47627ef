"""What every study uses: the runner, one measured run, intervals and common wording."""
