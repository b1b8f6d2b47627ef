import datetime
from dataclasses import replace

import numpy as np
import pytest

from taxigui.model import Flight, Rules
from taxigui.model.records import Record
from taxigui.studies.calibration.comparing import Errors, forecast_s
from taxigui.studies.calibration.queues import TimedDepartures
from taxigui.studies.calibration.rate import Rate
from taxigui.studies.calibration.report import long_wait_caution
from taxigui.studies.calibration.simulation import Setup, spread_luck
from taxigui.studies.calibration.tolerances import checks, verdict
from taxigui.studies.calibration.verdicts import standing
from tests.recorded import SLOW, flown

GOOD = Errors(100, 1000, 1050, 400, 350, 275, 300, 280, 270, 0.8)


def judged(errors=GOOD, *, is_unseen=True, rules=SLOW):
    made = list(checks("departure", errors, False))
    found = verdict(made, {"departure": errors.flights}, [datetime.date(2024, 3, 2)], is_unseen, SLOW)
    return standing(replace(flown()[0].network, verdict=found), rules)


@pytest.mark.parametrize(
    ("change", "miss"),
    [
        ({"model_mean_s": 910}, "mean taxi-out"),
        ({"model_sd_s": 270}, "spread of taxi-out"),
        ({"error_s": 280}, "the plain queue's"),
        ({"covered": 0.95}, "80% interval"),
    ],
)
def test_each_tolerance_can_fail_the_model(change, miss):
    found = judged(replace(GOOD, **change))
    assert found.status == "failed" and miss in found.line


def test_only_enough_unseen_flights_under_the_same_rules_pass():
    assert judged().has_passed
    assert judged(is_unseen=False).status == judged(replace(GOOD, flights=29)).status == "unjudged"
    assert judged(rules=replace(SLOW, max_speed_mps=9)).status == "outdated"


def test_the_interval_of_the_draws_holds_four_flights_in_five():
    draws = spread_luck(4000, 18, 0)[:, :, 0].T
    low, _, high = forecast_s(draws)
    truth = np.random.default_rng(1).random(4000)
    assert ((low <= truth) & (truth <= high)).mean() == pytest.approx(0.8, abs=0.05)


def test_a_wait_long_enough_to_hide_a_queue_is_warned_of():
    rules = replace(SLOW, operations=replace(SLOW.operations, off_block_wait_s=840))
    assert "14.0 min" in next(long_wait_caution(Setup(flown()[0].network, rules)))
    assert not list(long_wait_caution(Setup(flown()[0].network, SLOW)))


def queued(service_s):
    """Banks of departures through one runway."""
    chance, records, free_s = np.random.default_rng(0), [], 0
    times_s = np.sort(np.concatenate([chance.uniform(0, 1500, 25) + 7200 * bank for bank in range(12)]))
    for number, time_s in enumerate(times_s.round().tolist()):
        free_s = max(free_s + service_s, time_s + 600)
        records.append(Record(Flight(f"ZZ{number}", "departure", "large", "", "", time_s), free_s - time_s))
    return TimedDepartures(records)


def test_the_plain_queue_finds_the_runways_rate():
    assert queued(90).fitted().service_s == pytest.approx(90, rel=0.12)


@pytest.mark.parametrize("omits_flights", [False, True])
def test_longer_queues_are_put_down_to_the_runway_or_to_omitted_flights(omits_flights):
    usual = Rules(profile="realistic")
    rate = Rate(queued(100), usual, omits_flights)
    rules = rate.under(rate.first_load(runways=1), usual)
    assert rate.is_settled and rules.realistic.reaction_s > usual.realistic.reaction_s
    assert (rules.operations.unrecorded_share > 0) == omits_flights
    assert rules.realistic.engine_start_s == usual.realistic.engine_start_s
