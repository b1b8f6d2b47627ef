"""A synthetic airport: a row of stands between two parallel runways."""

from taxigui.model import Link, Network, Node, Runway, RunwayEnd


def parallel_airport(stands=12, spacing_m=100, wingspans=None, airlines=None, codes=()):
    """Runway 09L/27R is far to the north of the stands, and 09R/27L is near, to the south."""
    wingspans, airlines = wingspans or {}, airlines or {}
    nodes, links, runways = [], [], []
    for n in range(1, stands + 1):
        name, x = f"A{n}", n * spacing_m
        stand = Node(
            name, x, 60, "stand", max_wingspan_m=wingspans.get(name), airlines=airlines.get(name, ())
        )
        nodes += [Node(f"T{n}", x, 0), stand]
        links += [Link(name, f"T{n}"), *([Link(f"T{n - 1}", f"T{n}")] if n > 1 else [])]
    for west, east, y in (("09L", "27R", 1300), ("09R", "27L", -400)):
        w, e = f"W{west}", f"E{east}"
        nodes += [Node(w, -700, y), Node(e, 2000, y)]
        links += [Link("T1", w), Link(f"T{stands}", e)]
        ends = (RunwayEnd(west, (w,), (e,)), RunwayEnd(east, (e,), (w,)))
        runways.append(Runway(f"{west}/{east}", ((-700, y), (2000, y)), ends))
    return Network(tuple(nodes), tuple(links), tuple(runways), codes=codes)
