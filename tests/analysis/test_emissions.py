"""Emissions against hand sums from the ICAO databank's entry 8CM051, the CFM56-7B26 of a 737-800."""

import csv
import json
from dataclasses import replace

import pytest

import taxigui
from taxigui import Flight, InputError, Rules
from taxigui.analysis.fuel import fuel_assumptions, ground_emissions, takeoff_emissions
from taxigui.exports.report import write_report
from taxigui.exports.spreadsheets import write_flight_table
from taxigui.formats.rules_toml import parse_rules, rules_document
from taxigui.model.aircraft import known_types
from taxigui.model.emissions import EMISSION_NAMES, Emissions, kilograms
from taxigui.model.engines import rates_of
from taxigui.model.realism import Realism
from tests.realistic.field import flight, scenario_of

BOEING: Flight = replace(flight("F", "departure", 0), type="B738")


def rules_with(**keys):
    return Rules(profile="realistic", realistic=Realism(**keys))


def test_taxiing_is_at_the_idle_figures_of_both_engines():
    emitted = ground_emissions(BOEING, rules_with(), engines_s=1000)
    grams_per_kg = {
        "fuel_kg": 1000,
        "co2_kg": 3160,
        "nox_kg": 4.7,
        "co_kg": 18.8,
        "hc_kg": 1.9,
        "sox_kg": 1.327,
    }
    for key, index in grams_per_kg.items():
        assert getattr(emitted, key) == pytest.approx(2 * 0.113 * index, rel=1e-3), key
    volatile = 0.04896 + 0.00617 * 1.9
    assert volatile < 1000 * emitted.pm_kg / emitted.fuel_kg < volatile + 0.01


def test_the_take_off_roll_is_at_full_thrust():
    emitted = takeoff_emissions(BOEING, rules_with(), 40)
    assert (emitted.fuel_kg, emitted.nox_kg) == pytest.approx((80 * 1.221, 80 * 1.221 * 0.0288))


@pytest.mark.parametrize(("share", "held_kg"), [(0, 100), (0.25, 75), (1, 0)])
def test_ground_power_replaces_the_apu_at_the_stand_but_not_under_the_tug(share, held_kg):
    rules = rules_with(ground_power_share=share)
    emitted = ground_emissions(BOEING, rules, engines_s=0, held_s=3600, pushback_s=360)
    assert emitted.fuel_kg == pytest.approx(held_kg + 10)
    assert emitted.nox_kg == pytest.approx(0.00805 * emitted.fuel_kg)


@pytest.mark.parametrize(("code", "shut"), [("B738", 1 / 2), ("MD11", 1 / 3), ("B744", 1 / 2), ("PC12", 0)])
def test_single_engine_taxiing_saves_only_outside_the_warm_up(code, shut):
    def fuel_kg(share, seconds):
        rules = rules_with(single_engine_share=share)
        return ground_emissions(replace(BOEING, type=code), rules, engines_s=seconds).fuel_kg

    assert fuel_kg(0.5, 780) == pytest.approx(fuel_kg(0, 780 - 0.5 * shut * 600))
    assert fuel_kg(1, 150) == fuel_kg(0, 150)


def test_every_type_has_plausible_rates():
    for aircraft in set(known_types().values()):
        idle, takeoff, _ = rates_of(aircraft.code)
        assert 0.5 < idle.fuel_kg / aircraft.idle_fuel_kgps < 1.6, aircraft.code
        assert 6 < takeoff.fuel_kg / idle.fuel_kg < 16, aircraft.code
        assert takeoff.nox_kg / takeoff.fuel_kg > idle.nox_kg / idle.fuel_kg > 0.001, aircraft.code


def test_the_settings_are_saved_and_checked():
    rules = rules_with(single_engine_share=0.4, ground_power_share=1, engine_warm_up_s=120)
    assert parse_rules(rules_document(rules)).realistic == rules.realistic
    with pytest.raises(InputError, match="single_engine_share"):
        parse_rules({"realistic": {"single_engine_share": 40}})


@pytest.fixture(scope="module")
def solved():
    held = replace(flight("D", "departure", 0), earliest=360)
    flights = held, replace(flight("A", "arrival", 2000), type="AT76")
    scenario = scenario_of(*flights, realistic={"single_engine_share": 1, "engine_warm_up_s": 0})
    return scenario, taxigui.solve(scenario, work_limit=0)


def test_a_plan_counts_the_hold_and_keeps_the_take_off_roll_apart(solved):
    scenario, result = solved
    burns = taxigui.fuel_by_flight(scenario, result.plan)
    assert burns["D"].by_phase_kg["apu"] == pytest.approx((360 + 67 + 146) / 36, abs=0.05)
    assert result.takeoff_roll.fuel_kg == burns["D"].by_phase_kg["takeoff"] > 50
    assert result.taxiing == burns["D"].taxiing + burns["A"].taxiing
    assert burns["A"].takeoff_roll == Emissions()
    for burn in burns.values():
        assert sum(burn.by_phase_kg.values()) == pytest.approx(burn.fuel_kg)
        assert min(burn.by_phase_kg.values()) >= 0
    summary = json.loads(json.dumps(result.summary()))
    parts = summary["taxiing"]["fuel_kg"] + summary["takeoff_roll"]["fuel_kg"]
    assert parts == pytest.approx(summary["fuel_kg"], abs=0.001)
    assert "100% of flights" in fuel_assumptions(scenario) and "databank (1 of 2)" in fuel_assumptions(
        scenario
    )


def test_the_table_and_the_report_have_every_pollutant(solved, tmp_path):
    scenario, result = solved
    write_flight_table(scenario, result, tmp_path / "t.csv")
    write_report(scenario, result, tmp_path / "r.html", None)
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text("utf-8").splitlines()))
    for prefix, emitted in (("taxiing", result.taxiing), ("takeoff", result.takeoff_roll)):
        for key in EMISSION_NAMES:
            column_kg = sum(float(row[f"{prefix}_{key}"] or 0) for row in rows)
            assert column_kg == pytest.approx(getattr(emitted, key), rel=0.002)
            assert f">{kilograms(getattr(emitted, key))}<" in (tmp_path / "r.html").read_text("utf-8")
