"""The permitted moves as a graph, and each flight's unimpeded way over it."""

from collections import deque

from taxigui.model import Network, Rules
from taxigui.routes.graph import Arc, RouteMap
from taxigui.routes.realistic import RealisticRoutes

__all__ = ["Arc", "RealisticRoutes", "RouteMap", "route_map"]


_recent: deque[tuple[Network, Rules, RouteMap]] = deque(maxlen=2)


def route_map(network: Network, rules: Rules) -> RouteMap:
    """For the rules' profile. A plain `RouteMap` is always classic.

    The last ones are kept, so that measuring a plan does not repeat the searches of its solve.
    """
    for known_network, known_rules, routes in tuple(_recent):
        if known_network is network and known_rules == rules:
            return routes
    routes = (RealisticRoutes if rules.is_realistic else RouteMap)(network, rules)
    _recent.appendleft((network, rules, routes))
    return routes
