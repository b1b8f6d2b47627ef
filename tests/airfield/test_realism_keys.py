from dataclasses import replace

from taxigui.airfield.steps import repair
from taxigui.airfield.survey import Parking
from taxigui.gui.editing.runways import delete_runway, rename_runway
from taxigui.gui.editing.taxiways import change_node, delete_node
from taxigui.model.network import Flow
from tests.airfield.fields import RUNWAY, airfield, points


def test_ends_list_the_turn_offs_and_entries_that_only_some_types_can_use():
    survey = airfield([(1000, 0), (1000, -200)])
    survey.strips = [replace(RUNWAY, displaced_m=(200, 0))]
    network = repair(survey).network
    east, west = network.end["09"], network.end["27"]
    assert (east.displaced_m, west.displaced_m) == (200, 0)
    assert points(network, east.early_exits) == [(1000, 0)]
    assert points(network, east.intersections) == [(500, 0), (1000, 0)]
    assert points(network, west.early_exits) == points(network, west.intersections) == [(2000, 0)]


def test_a_lane_is_apron_and_a_through_taxiway_beside_stands_is_not():
    survey = airfield([(1500, -200), (1500, -400)], stands=[Parking("S2", (1550, -380), 270)])
    network = repair(survey).network
    assert not any(link.apron for link in network.links if link.name == "A")
    south = [k for k in network.links if max(network.node[k.source].y, network.node[k.target].y) < -300]
    assert len(south) > 1 and all(link.apron for link in south)


def test_editing_keeps_the_lists_and_flows_in_step():
    network = repair(airfield(flows=[Flow(("09",), ("09",))])).network
    (node,) = network.end["27"].early_exits
    renamed = change_node(network, node, id="X").end["27"]
    assert renamed.early_exits == renamed.intersections == ("X",)
    assert delete_node(network, node).end["27"].early_exits == ()
    assert rename_runway(network, network.runways[0], "10/28").flows == (Flow(("10",), ("10",)),)
    assert delete_runway(network, "09/27").flows == ()
