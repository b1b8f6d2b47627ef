import datetime
from dataclasses import replace

import numpy as np
import pytest

from taxigui.studies.calibration.comparing import Errors, forecast_s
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


def test_the_median_of_few_draws_is_steadier_than_their_middle_one():
    draws = np.random.default_rng(0).lognormal(0, 0.4, (4000, 9))
    median = forecast_s(draws)[1]
    assert np.median(median) == pytest.approx(1, abs=0.025)
    assert median.std() < 0.93 * np.median(draws, axis=1).std()
