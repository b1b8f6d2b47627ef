"""The table of types against the FAA's Aircraft Characteristics Database."""

import json

import pytest

from taxigui.model.aircraft import known_types
from tests.paths import REAL_DATA, needs_real_data

FT, LB, KT = 0.3048, 0.00045359, 1852 / 3600
WRONG_IN_THE_DATABASE = {
    "wingspan": {
        "AT75": "has the span of an ATR 42",
        "B744": "has the span of a 747-300",
        "BE30": "has the span of a King Air 350",
        "C421": "has the span of a Cessna 414A",
        "E45X": "has the span of an ERJ 145 without winglets",
        "E75L": "is wider than any E175",
        "E75S": "has the long wing",
    },
    "length": {"B773": "has the length of a 777-200", "C340": "is longer than the larger Cessna 402"},
    "mass": {"SR20": "has about its empty weight", "SR22": "has about its empty weight"},
    "approach": {
        "DC3": "is as fast as a Dash 8",
        "P8": "is 36 kt faster than the 737-800 that it is built on",
    },
    "cwt": {"SB20": "is in the lightest class at 23 t"},
    "weight class": {"SB20": "is small at 23 t"},
    "icao": {},
    "engine": {"PAY2": "is a turboprop, listed as a piston"},
}
# The table has the span of a later, wider variant, so that every variant fits its stand.
WIDENED = {"C212", "C680", "C750", "F2TH"}


def span_m(record):
    return FT * max(record.get(f"wingspanFt{kind}Winglets", 0) for kind in ("With", "Without"))


# One code covers several variants, hence the tolerances.
AGREES = {
    "wingspan": lambda t, r: 0.98 <= t.wingspan_m / span_m(r) <= (1.15 if t.code in WIDENED else 1.05),
    "length": lambda t, r: t.length_m == pytest.approx(r["lengthFt"] * FT, rel=0.1),
    "mass": lambda t, r: t.takeoff_mass_t == pytest.approx(r["mtowLb"] * LB, rel=0.26),
    "approach": lambda t, r: t.approach_mps == pytest.approx(r["approachSpeedKnot"] * KT, rel=0.12),
    "cwt": lambda t, r: t.cwt == r["cwt"],
    "weight class": lambda t, r: t.weight_class.replace("b757", "large") == r["faaWeight"].lower().strip("+"),
    "icao": lambda t, r: {"L": "Light", "M": "Medium", "H": "Heavy", "J": "Super"}[t.icao] in r["icaoWtc"],
    "engine": lambda t, r: t.engine == r["physicalClassEngine"].lower(),
}


@needs_real_data
@pytest.mark.parametrize("figure", AGREES)
def test_only_the_databases_own_mistakes_disagree(figure):
    records = json.loads((REAL_DATA / "aircraft" / "faa-aircraft-characteristics.json").read_bytes())
    shared = {t for t in known_types().values() if t.code in records}
    assert len(shared) > 250
    disagreeing = {t.code for t in shared if not AGREES[figure](t, records[t.code])}
    assert disagreeing == set(WRONG_IN_THE_DATABASE[figure])
