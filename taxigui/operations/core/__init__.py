"""The simulator's inner loops, which the build compiles. They know nothing of runways or stands."""
