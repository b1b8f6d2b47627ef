"""The discrete-event simulator of the airport as it is operated. `simulator.Simulator` is the way in.

Its code uses these words:

- A *trip* is a flight in the course of a day, and its *way* is its route at its pilot's pace.
- The *free run* is how that way would go if nothing held it.
- A *hop* leads from one place where the aircraft may stop to the next, and is cleared as one piece.
- A *cell* is a stretch of at most 40 m. A *zone* is where the cells of two aircraft conflict, and each has a
  *side* of it. One of the two leads through the whole zone.
- A *booking* reserves runways for a take-off, a landing or a crossing, and a *stay* reserves a stand.

`controls` says how to add a control, such as a new way to hold departures. The gaps that the tower keeps
between take-offs and landings are in `taxigui.separation`.
"""
