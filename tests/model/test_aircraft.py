import pytest

from taxigui.model import Flight, Rules
from taxigui.model.aircraft import aircraft_type, reclassified
from taxigui.model.wake import WAKE_PRESETS


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("b738", "B738"),
        ("73H", "B738"),
        ("Boeing 737-800", "B738"),
        ("B737-800", "B738"),
        ("Airbus A320-214", "A320"),
        ("A320neo", "A20N"),
        ("H/B772/L", "B772"),
        ("777-300ER", "B77W"),
        ("767-300ER", "B763"),
    ],
)
def test_spellings(name, code):
    assert aircraft_type(name).code == code


@pytest.mark.parametrize("name", ["", "ZZZZ", "B7", "large"])
def test_unknown_types(name):
    assert aircraft_type(name) is None


@pytest.mark.parametrize(
    ("code", "classes"),
    [
        ("A388", "heavy super A J A"),
        ("B763", "heavy heavy C H C"),
        ("B752", "large b757 E M C"),
        ("A320", "large large F M D"),
        ("C550", "small small I L F"),
    ],
)
def test_class_in_each_preset(code, classes):
    assert [aircraft_type(code).wake_class(p.departure) for p in WAKE_PRESETS.values()] == classes.split()


def test_a_flight_moves_between_schemes_by_type_or_else_by_class():
    cwt, recat = (Rules(departure_wake_s=WAKE_PRESETS[name].departure) for name in ("cwt", "recat-eu"))
    assert reclassified(Flight("1", "departure", "F", "", "", 0), cwt, recat).wake_class == "D"
    assert reclassified(Flight("1", "departure", "F", "", "", 0, type="E190"), cwt, recat).wake_class == "E"


def test_the_long_wait_is_behind_the_heavier_aircraft():
    icao = WAKE_PRESETS["icao"]
    assert (icao.departure["J"]["L"], icao.departure["L"]["J"], icao.arrival["H"]["M"]) == (180, 60, 120)
