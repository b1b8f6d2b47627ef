"""Synthetic records, made by flying a few of the Houston sample's flights under known rules."""

import csv
from functools import cache

import taxigui
from taxigui.model.earth import to_degrees
from taxigui.model.realism import Realism
from taxigui.motion.kinetics import taxi_span, trajectories
from tests.paths import ROOT

HOUSTON = ROOT / "sample_data" / "houston" / "network.json"
SLOW = taxigui.Rules(
    profile="realistic", max_speed_mps=8, realistic=Realism(engine_start_s=220, docking_s=40)
)
MIDNIGHT_S = 1_709_251_200  # 2024-03-01


@cache
def flown():
    whole = taxigui.load(HOUSTON, HOUSTON.with_name("peak-hour.csv"), SLOW)
    scenario = taxigui.Scenario(whole.network, whole.flights[::5], SLOW)
    return scenario, taxigui.solve(scenario, method="controller").plan


def write_rows(path, header, rows):
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows([header.split(","), *rows])
    return path


def write_movements(path, days=(0,)):
    scenario, plan = flown()
    rows = []
    for day in days:
        for movement in plan.movements:
            flight = scenario.flight[movement.flight]
            times = [round(MIDNIGHT_S + 86_400 * day + time) for time in taxi_span(scenario, movement)]
            times = [*times, "", ""] if flight.is_departure else ["", "", *times]
            rows.append([flight.id, flight.type, flight.stand, flight.runway, *times])
    return write_rows(path, "Callsign,Type,Stand,Runway,AOBT,ATOT,ALDT,AIBT", rows)


def track_rows():
    scenario, plan = flown()
    for number, motion in enumerate(trajectories(scenario, plan)):
        places = to_degrees(scenario.network.origin, motion.points.real, motion.points.imag)
        for time, latitude, longitude in zip(motion.times_s, *places, strict=True):
            kind = scenario.flight[motion.flight].type
            yield [MIDNIGHT_S + time, f"{number:06x}", motion.flight, kind, latitude, longitude]


def write_tracks(path, rows=None):
    return write_rows(path, "timestamp,icao24,callsign,typecode,latitude,longitude", rows or track_rows())
