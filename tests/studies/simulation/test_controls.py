"""Controls against each other: verdicts worked out by hand, and the meter in a real queue."""

import json
import math
from dataclasses import replace

import pytest

import taxigui
from taxigui import InputError
from taxigui.planning import solving
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.policies import Policy
from taxigui.studies.simulation.rows import FlightRow
from taxigui.studies.simulation.trade import Trade
from taxigui.studies.simulation.verdicts import Contrast, contrasts
from tests.paths import ROOT
from tests.realistic.field import airfield, flight, scenario_of

# They are ready every 50 s, and the runway takes one every two minutes.
QUEUE = scenario_of(
    *(
        flight(f"D{k}", "departure", 2000 + 50 * k, f"G{k % 4}", code="B763", airline="AB"[k % 2])
        for k in range(10)
    ),
    network=airfield(900, drive_out=True),
)
ROW = FlightRow("D", "departure", "A", "G0", "09R", 0, 0, 0, 600, 400, *[0] * 13)


def outcome(name, fuel_kg, later_s=0, **settings):
    """A draw of one departure for each figure of fuel."""
    made = Outcome(Policy(name, **settings))
    for kg in fuel_kg:
        made.add([ROW._replace(fuel_kg=kg, end_s=600 + later_s)], [])
    return made


BASE = outcome("none", [100, 200, 300])


@pytest.fixture(scope="module")
def found(runner):
    options = {"meter_targets": [6, 0.5], "ceiling": True, "work_limit": 0, "on_time": True}
    return taxigui.simulate(QUEUE, control="none,meter", draws=3, runner=runner, **options)


def test_the_interval_is_of_paired_differences():
    """They are -9, -10 and -11, so the standard error is 1 / √3, and Student's t is 4.303."""
    interval = outcome("meter", [91, 190, 289]).less(BASE, "fuel_kg")
    assert (interval.mean, interval.low, interval.high) == pytest.approx((-10, -12.484, -7.516), abs=0.002)


@pytest.mark.parametrize(
    ("fuel_kg", "later_s", "verdict"),
    [
        ([91, 190, 289], 29, "saves"),
        ([91, 190, 289], 31, "loses"),
        ([109, 210, 311], -50, "loses"),
        ([80, 210, 290], 0, "no difference found"),
        ([80, 210, 290], 5, "loses"),
    ],
)
def test_verdicts(fuel_kg, later_s, verdict):
    assert Contrast(outcome("meter", fuel_kg, later_s), BASE).verdict == verdict


def test_one_draw_gives_no_verdict_and_no_interval():
    contrast = Contrast(outcome("meter", [50]), outcome("none", [100]))
    assert (contrast.verdict, contrast.text("fuel_kg")) == ("one draw only", "−50")


@pytest.mark.parametrize(
    ("fuel_kg", "later_s", "text"),
    [
        (
            [91, 190, 289],
            5,
            "Metering saves 10 kg of fuel (5.0%) over the schedule, with take-offs 5 s later.",
        ),
        (
            [91, 190, 289],
            90,
            "Metering does worse than the airport as operated: take-offs are 1.5 min later.",
        ),
        ([80, 210, 290], 0, "Metering saves no clear amount of fuel."),
    ],
)
def test_the_verdict_in_short(fuel_kg, later_s, text):
    assert Contrast(outcome("meter", fuel_kg, later_s), BASE).in_short() == text


def test_a_control_that_loses_is_said_first():
    good, bad = outcome("meter", [91, 190, 289]), outcome("meter", [91, 190, 289], 60, target=0)
    first, *others = contrasts({"good": good, "none": BASE, "bad": bad})
    assert (first.own, first.base) == (bad, BASE) and others[-1].own is good
    assert first.sentence().startswith("“meter” loses to “none”: take-offs are 1 min later.")


def test_the_target_recommended_saves_the_most_without_delaying_take_offs():
    tried = {0: ([50, 151, 252], 90), 2: ([70, 171, 272], 20), 5: ([90, 191, 292], 0)}
    points = [Contrast(outcome("meter", *own, target=target), BASE) for target, own in tried.items()]
    assert Trade(points).summary()["recommended"] == 2
    assert (
        Trade(points[:1]).summary()["recommended"] is None and "none clearly" in Trade(points[:1]).sentence()
    )


def test_the_meter_moves_waiting_to_the_stand_on_the_same_draws(found):
    assert [row.ready_s for row in found.rows("meter", 1)] == [row.ready_s for row in found.rows("none", 1)]
    (difference,) = json.loads(json.dumps(found.summary()))["differences"]
    figures = difference["figures"]
    assert figures["excess_out_s"]["high"] < 0 < figures["hold_s"]["low"] and figures["fuel_kg"]["high"] < 0
    by_airline = sum(own["fuel_kg"]["mean"] for own in difference["by_airline"].values())
    assert by_airline == pytest.approx(figures["fuel_kg"]["mean"], abs=0.01)


def test_each_airline_has_its_share_of_the_money(found):
    (contrast,) = found.contrasts
    held_s, taxi_s = (10 * contrast.change(key) for key in ("hold_s", "taxi_out_s"))
    assert contrast.change("money_eur") == pytest.approx((17.78 * held_s + 46.69 * taxi_s) / 60, abs=0.01)
    own = [contrast.change("money_eur", airline) for airline in contrast.base.airlines]
    assert sum(own) == pytest.approx(contrast.change("money_eur")) and "a day, for 10 flights" in found.answer


def test_the_reports_command_has_the_settings_that_were_tried(found):
    assert "--meter-targets 0.5," in found.paper().command


def test_a_lower_target_holds_longer_and_only_named_controls_are_in_the_table(found):
    low, _, high = found.trade.points
    assert low.change("hold_s") > high.change("hold_s") and list(found.simulated)[2:] == [
        "meter at 0.5",
        "meter at 6",
    ]
    assert len(found.records()) == 2 * 3 * 10


def test_the_ceiling_and_the_calibration_stand_beside_the_saving(found, tmp_path):
    assert found.ceiling.own.mean("excess_out_s") < found.outcomes["meter"].mean("excess_out_s")
    assert "a ceiling, and not a saving" in found.answer and "Calibration: none." in found.answer
    found.to_html(tmp_path / "report.html")
    assert "The meter&#39;s trade" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_other_errors_are_set_against_the_plan_as_it_was_given(runner):
    errors = {"estimate_error_s": math.inf, "estimate_errors_s": [0, math.inf], "compliances_s": [300]}
    found = taxigui.simulate(
        QUEUE, control="none,plan", draws=2, on_time=True, work_limit=0, runner=runner, **errors
    )
    summary = json.loads(json.dumps(found.summary(), allow_nan=False))
    exact, careless = summary["data_quality"]
    assert (
        found.is_safe and summary["ceiling"] and summary["differences"][0]["figures"]["fuel_kg"]["mean"] < 0
    )
    assert (exact["estimate_error_s"], exact["compliance_s"]) == (0, 20)
    assert (careless["estimate_error_s"], careless["compliance_s"]) == ("schedule", 300)
    assert careless["figures"]["fuel_kg"]["mean"] > 0 and "pilots who push 300 s off time" in found.answer
    assert "the schedule is as good as an exact estimate" in found.answer


def test_the_report_says_how_many_were_moved_to_another_runway_unless_that_is_forbidden(runner):
    """All are given 15L but one, so that 15R is in use and nearly idle."""
    sample = ROOT / "sample_data" / "houston"
    scenario = taxigui.load(sample / "network.json", sample / "peak-hour.csv", profile="realistic")
    departures = [each for each in scenario.flights if each.is_departure][:10]
    flights = tuple(
        replace(each, time=600, runway="15L" if k else "15R") for k, each in enumerate(departures)
    )
    options = {"control": "plan", "draws": 1, "on_time": True, "runner": runner}
    free, kept = (
        taxigui.simulate(replace(scenario, flights=flights), keep_runways=keep, **options)
        for keep in (False, True)
    )
    moved = free.outcomes["plan"].mean("changed_runway")
    assert moved > 0 and f"sent {moved:.1f} of a day's 10 departures to another runway" in free.answer
    assert kept.outcomes["plan"].mean("changed_runway") == 0 and "--keep-runways" not in kept.answer


def test_the_ceiling_by_default_beats_every_control(runner):
    """The planner's first plan alone does not, on a real airport."""
    sample = ROOT / "sample_data" / "houston"
    rules = taxigui.Rules(profile="realistic", stand_occupancy=True)
    scenario = taxigui.load(sample / "network.json", sample / "peak-hour.csv", rules, until="17:15")
    found = taxigui.simulate(scenario, draws=1, on_time=True, ceiling=True, runner=runner)
    assert found.ceiling.own.mean("excess_out_s") < 0.2 * found.ceiling.base.mean("excess_out_s")


def test_the_ceiling_keeps_the_waits_that_every_control_has(runner):
    waits = replace(QUEUE.rules.operations, off_block_wait_s=200)
    alone = replace(QUEUE, flights=QUEUE.flights[:1], rules=replace(QUEUE.rules, operations=waits))
    best = taxigui.simulate(alone, draws=8, ceiling=True, work_limit=0, runner=runner).ceiling
    assert abs(best.change("taxi_out_s")) < 40 and best.own.mean("hold_s") == pytest.approx(0, abs=0.01)


def test_with_no_plan_there_is_no_ceiling_but_the_rest_stands(runner, monkeypatch):
    def refuse(*args):
        raise InputError("flight D0: no route")

    monkeypatch.setattr(solving, "results_of", refuse)
    found = taxigui.simulate(QUEUE, draws=1, ceiling=True, runner=runner)
    assert found.ceiling is None and "There is no ceiling" in found.answer


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"control": "meter", "meter_target": -1}, "target"),
        ({"control": "meter", "compliance_s": float("nan")}, "compliance"),
        ({"control": "meter", "meter_targets": [1, 2]}, "against the control none"),
        ({"control": "plan", "estimate_error_s": -1}, "estimates"),
        ({"control": "meter", "estimate_errors_s": [0]}, "against the control plan"),
        ({"control": "meter", "ceiling": True}, "against the control none"),
    ],
)
def test_bad_settings_are_refused(runner, options, message):
    with pytest.raises(InputError, match=message):
        taxigui.simulate(QUEUE, runner=runner, **options)
