"""The controls that can be tried in the simulator.

To add one, subclass `operations.control.Control`, as `meter` does, and try it with
`Simulator(scenario).draw(control=...)`. `studies.simulation.policies` says how to offer it to users.

A control that cannot yet say when a departure may push returns `math.inf` from `push_s`. It is asked again
within 20 s. `Picture.outbound` lists a departure from its leave to push until its take-off clearance, so one
that is lining up or rolling is no longer among them.
"""
