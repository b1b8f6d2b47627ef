"""The wind chooses the flow."""

import pytest

import taxigui
from taxigui import InputError
from taxigui.formats.airports.network_json import write_network
from taxigui.model.procedures.book import ProcedureBook
from taxigui.model.procedures.flows import KNOT_MPS
from taxigui.model.procedures.wind import flow_spells
from taxigui.model.records import Observation
from tests.procedures.airport import EAST, WEST, airport, planned, taxiways


@pytest.mark.parametrize(
    ("winds", "expected"),
    [
        ([(270, 5)], [("East", 0)]),
        ([(270, 6)], [("West", 0)]),
        ([(None, 30)], [("East", 0)]),
        ([(90, 9), (240, 9), (240, 9)], [("East", 0), ("West", 1)]),
        ([(270, 9), (270, 4), (270, 9), (0, 0), (0, 0)], [("West", 0), ("East", 4)]),  # not for one lull
        ([(270, 9), (90, 9)], [("West", 0), ("East", 1)]),
    ],
)
def test_the_preferred_flow_holds_while_the_wind_allows(winds, expected):
    network = airport(EAST, WEST)
    reports = [Observation(1800 * k, degrees, knots * KNOT_MPS) for k, (degrees, knots) in enumerate(winds)]
    spells = flow_spells(network, ProcedureBook(network).flows, reports)
    assert [(spell.flow.name, spell.start_s / 1800) for spell in spells] == expected
    assert not any(spell.is_beyond_limits for spell in spells)


def test_each_flow_has_its_own_limits():
    network = airport(EAST + "; crosswind 10 kt; tailwind 12 kt", WEST)

    def chosen(degrees, knots):
        (spell,) = flow_spells(
            network, ProcedureBook(network).flows, [Observation(0, degrees, knots * KNOT_MPS)]
        )
        return spell.flow.name, spell.is_beyond_limits

    assert [chosen(270, 11), chosen(0, 11), chosen(0, 30)] == [
        ("East", False),
        ("West", False),
        ("West", True),
    ]


@pytest.fixture
def load(tmp_path):
    def load(wind, *rows):
        write_network(airport(*rows), network := tmp_path / "network.json")
        (flights := tmp_path / "flights.csv").write_text(
            "id,kind,date,time,type,stand\nD1,D,2025-03-04,08:00,B738,G0\nD2,D,2025-03-04,11:00,B738,G0\n"
        )
        (path := tmp_path / "wind.csv").write_text(wind)
        return taxigui.load(network, flights, wind=path, profile="realistic")

    return load


@pytest.mark.parametrize(
    "wind",
    [
        "time,direction,speed (kt)\n07:50,090,8\n09:50,280,12\n",
        "EDDF 040650Z 09008KT 9999 FEW030 08/02 Q1020\nEDDF 040850Z 28012KT 9999 FEW030 09/02 Q1019\n",
    ],
)
def test_a_day_follows_the_wind_and_each_flows_procedures(load, wind):
    scenario, plan = planned(load(wind, EAST, WEST, "forbid|East||B"), "simulator")
    assert [(flight.runway, flight.flow) for flight in scenario.flights] == [("09R", "East"), ("27L", "West")]
    assert "B" not in taxiways(scenario, plan.movements[0])
    assert any("East from 00:00:00, West from 09:50:00" in notice for notice in scenario.notices)


def test_a_metar_brings_its_weather(load):
    scenario = load("EDDF 040650Z 09008KT 0800 FG OVC002 02/02 Q1020\n", EAST)
    assert scenario.conditions.weather_at(8 * 3600) == "instrument"


def test_it_needs_flows_and_reports_of_the_right_time(load):
    with pytest.raises(InputError, match="csv: the wind chooses among the flows of the procedures"):
        load("time,direction,speed\n07:50,090,8\n")
    with pytest.raises(InputError, match="has no wind for the time of the flights, 08:00"):
        load("time,direction,speed\n20:50,090,8\n", EAST)
