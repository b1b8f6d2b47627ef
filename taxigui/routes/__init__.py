"""The permitted moves as a graph, and each flight's unimpeded way over it."""

from taxigui.model import Network, Rules
from taxigui.routes.graph import Arc, RouteMap
from taxigui.routes.realistic import RealisticRoutes

__all__ = ["Arc", "RealisticRoutes", "RouteMap", "route_map"]


def route_map(network: Network, rules: Rules) -> RouteMap:
    """For the rules' profile. A plain `RouteMap` is always classic."""
    return (RealisticRoutes if rules.is_realistic else RouteMap)(network, rules)
