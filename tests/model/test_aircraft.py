import csv

import pytest

from taxigui.model import Flight, Rules
from taxigui.model.aircraft import aircraft_type, names_a_family, reclassified
from taxigui.model.wake import WAKE_PRESETS
from taxigui.model.weights import fuel_kgps
from tests.paths import ROOT

SPELLINGS = {
    "A20N": "A320neo; Airbus A320-251N; 32N; Airbus 320neo",
    "A21N": "A321-271NX; A321 XLR",
    "A306": "A300F4-622R; Airbus A300-600 Freighter",
    "A320": "Airbus A320-214; Airbus A320 (sharklets); Airbus Industrie A320-100/200; 320; A-320",
    "A332": "A330-243; A330-200F",
    "A333": "Airbus A330-343E; A330-300P2F",
    "A339": "A330-941; A330-900neo",
    "A359": "A350-900ULR; Airbus A350-941 XWB",
    "A35K": "A350-1041; A350-1000",
    "A388": "A380-861",
    "AT76": "ATR 72-600; ATR72-600F; ATR ATR 72-600",
    "B350": "B350; Beechcraft Super King Air 350; Beech 350",
    "B38M": "737 MAX 8; Boeing 737-8; B737-8200; 7M8",
    "B39M": "Boeing 737-9 MAX",
    "B3XM": "737-10",
    "B737": "B737; 737-7H4",
    "B738": "b738; 73H; B737-800; Boeing 737-824; 737-8AS(WL); 737-800BCF; B738 (Boeing 737-800)",
    "B739": "737-990ER; Boeing 737-900ER (winglets)",
    "B742": "B742; 747-200B",
    "B744": "74Y; 747-400ERF; 747-47UF",
    "B748": "747-8F; 747-830; 747-8R7F; 747-8I",
    "B752": "757-200PF",
    "B763": "767-300ER; 767-34AF(ER)",
    "B772": "H/B772/L; 777-200ER; 777-222(ER)",
    "B77L": "777F; B777F; 777-FDZ; 777-200LR; 777-21H(LR); Boeing 777 Freighter",
    "B77W": "777-300ER; 777-3DZ(ER); 777-300ERSF",
    "B789": "Boeing 787-9 Dreamliner",
    "B78X": "787-10",
    "BCS3": "Airbus A220-300; Bombardier CS300",
    "BE95": "BE95",
    "C172": "Cessna 172 Skyhawk; C172/G",
    "C310": "Cessna 310",
    "C56X": "Cessna 560XL Citation Excel",
    "CRJ9": "CRJ-900LR; Canadair Regional Jet 900; Mitsubishi CRJ-900",
    "DH8D": "DHC-8-402; De Havilland Canada Dash 8-400; Dash 8 Q400",
    "E145": "ERJ-145LR; EMB-145; Embraer RJ145",
    "E195": "Embraer ERJ 190-200 LR",
    "E295": "E195-E2",
    "E75L": "Embraer 175; E175; ERJ 170-200 LR; Embraer E175 (Enhanced Winglets)",
    "GLF6": "Gulfstream G650ER",
    "MD11": "McDonnell Douglas MD-11F; Boeing MD-11",
    "SF34": "Saab 340B; Saab 340",
}


@pytest.mark.parametrize("code", SPELLINGS)
def test_spellings(code):
    names = SPELLINGS[code].split("; ")
    assert {name: getattr(aircraft_type(name), "code", None) for name in names} == dict.fromkeys(names, code)
    assert not any(map(names_a_family, names))


@pytest.mark.parametrize(
    "name",
    [
        "",
        "ZZZZ",
        "B7",
        "large",
        "B320",
        "BE90",
        "N738AB",
        "A3200",
        "Cessna 320",
        "B738/B77W",
        "A320 B738",
        "777-500",
    ],
)
def test_a_fragment_names_no_type(name):
    assert aircraft_type(name) is None


@pytest.mark.parametrize(
    ("name", "code"), [("777", "B772"), ("Boeing 737", "B737"), ("B787", "B788"), ("Airbus A330", "A333")]
)
def test_a_family_gives_its_usual_member_and_says_so(name, code):
    assert aircraft_type(name).code == code
    assert names_a_family(name)


def test_every_name_in_the_table_finds_its_own_row():
    with (ROOT / "taxigui" / "model" / "aircraft_types.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len({row["code"] for row in rows}) == len(rows) > 200
    for row in rows:
        models = [name for name in f"{row['models']};{row['families']}".split(";") if name]
        worded = [name for name in models if name[0].isalpha() and len(name) > 3]
        for name in (row["code"], *row["iata"].split(), *worded, *(f"{row['maker']} {m}" for m in models)):
            assert getattr(aircraft_type(name), "code", None) == row["code"], name


@pytest.mark.parametrize(
    ("preset", "flows"),
    [
        ("thesis", [0.06, 0.185, 0.54]),
        ("faa", [0.06, 0.17, 0.36, 0.54, 0.936]),
        ("cwt", [0.936, 0.58, 0.38, 0.9, 0.36, 0.2, 0.114, 0.065, 0.02]),
        ("icao", [0.02, 0.17, 0.54, 0.936]),
        ("recat-eu", [0.936, 0.58, 0.38, 0.21, 0.13, 0.046]),
    ],
)
def test_flights_of_no_type_burn_what_they_always_have(preset, flows):
    rules = Rules(departure_wake_s=WAKE_PRESETS[preset].departure)
    flights = [Flight("1", "departure", name, "", "", 0) for name in rules.departure_wake_s]
    assert [fuel_kgps(flight, rules) for flight in flights] == pytest.approx(flows)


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
