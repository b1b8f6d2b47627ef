"""This package holds the planners' inner loops, in typed Python that mypyc compiles where it can.

Flights, nodes, arcs and runways are indices here. Classes are written out, not made by dataclass, because
mypyc turns those into C structs.
"""
