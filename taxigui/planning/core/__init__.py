"""The planners' inner loops: plain typed Python, which the build compiles with mypyc where it can.

Flights, nodes, arcs and runways are indices here. Classes are written out, not made by dataclass, because
mypyc turns those into C structs.
"""
