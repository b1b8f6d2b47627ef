"""The parts of a fit, on synthetic records whose causes are known."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from taxigui.errors import InputError
from taxigui.formats.rules_toml import read_rules, write_rules
from taxigui.formats.schedules.unrecorded import unrecorded
from taxigui.model import Flight, Rules
from taxigui.model.operations import Operations
from taxigui.model.records import Record
from taxigui.studies.calibration import habits
from taxigui.studies.calibration.flows import PossibleFlows
from taxigui.studies.calibration.parameters import SPACING
from taxigui.studies.calibration.queues import TimedDepartures
from taxigui.studies.calibration.rate import Rate
from taxigui.studies.calibration.simulation import Flown, Setup
from taxigui.studies.calibration.unimpeded import Sample, Unimpeded
from tests.recorded import SLOW, flown

HOUR_S = 3600
USUAL = Rules(profile="realistic")


def departure(name, time_s, taxi_s=None):
    return Record(Flight(name, "departure", "large", "", "", time_s), taxi_s)


def queued(service_s):
    """Two days of banks through one runway, whose time for a flight is a function of the hour."""
    chance, records, free_s = np.random.default_rng(0), [], 0
    banks = [24 * day + hour for day in (0, 1) for hour in range(6, 22, 2)]
    times_s = np.concatenate([chance.uniform(0, 1800, chance.integers(8, 32)) + HOUR_S * b for b in banks])
    for number, time_s in enumerate(np.sort(times_s).round().tolist()):
        free_s = max(free_s + service_s(time_s / HOUR_S % 24), time_s + 600)
        records.append(departure(f"ZZ{number}", time_s, free_s - time_s))
    return records


def fitted(records, omits_flights):
    """Fit the rate, with a plain queue in place of the simulator."""
    rate = Rate(records, USUAL, omits_flights, runways=1)
    load = rate.first_load
    for _ in range(3):
        rules = rate.under(load, USUAL)
        headway_s = rules.realistic.reaction_s + rules.least_wake_s("departure")["large"]["large"]
        shares = rules.operations.unrecorded_by_hour or {"0": 0}
        hours, more = list(map(int, shares)), list(shares.values())
        made = queued(lambda hour, h=hours, m=more, s=headway_s: s * (1 + np.interp(hour, h, m, period=24)))
        taxi_s = np.array([record.taxi_s for record in made])
        rate.simulated(load, taxi_s, taxi_s - 600)
        load = rate.next_load(load, 1)
    return rate.under(load, USUAL), rate.is_settled(load)


def test_the_plain_queue_finds_the_runways_rate():
    assert TimedDepartures(queued(lambda _: 90)).fitted().service_s == pytest.approx(90, rel=0.12)


@pytest.mark.parametrize(("service_s", "found_s"), [(100, 100), (200, 135)])  # or as slow as is allowed
def test_whole_records_put_their_queues_down_to_the_runway(service_s, found_s):
    rules, is_settled = fitted(queued(lambda _: service_s), omits_flights=False)
    spacing_s = rules.least_wake_s("departure")["large"]["large"]
    assert is_settled and rules.realistic.reaction_s + spacing_s == pytest.approx(found_s, rel=0.08)
    assert rules.operations == USUAL.operations
    assert rules.realistic.engine_start_s == USUAL.realistic.engine_start_s


def test_an_evening_queue_that_the_recorded_flights_cannot_explain_is_put_down_to_omitted_ones():
    rules, _ = fitted(queued(lambda hour: 100 if hour > 16 else 75), omits_flights=True)
    shares = rules.operations.unrecorded_by_hour
    assert shares["18"] > shares["9"] + 0.25 and 0 < rules.operations.unrecorded_share < shares["18"]


def test_records_with_no_queue_do_not_settle_the_rate():
    records = [departure(f"ZZ{k}", 900 * k, 600 + 60 * (k % 3)) for k in range(60)]
    rate = Rate(records, USUAL, False, runways=1)
    assert not rate.is_settled(rate.first_load) and abs(rate.first_load[0]) < 0.02


def test_omitted_departures_fly_at_the_hours_that_the_rules_weight():
    flights = [departure(f"ZZ{k}", 6 * HOUR_S + 216 * k).flight for k in range(200)]
    own = Operations(unrecorded_share=0.5, unrecorded_by_hour={"6": 0, "12": 0, "18": 1})
    made = unrecorded(flights, replace(USUAL, operations=own))
    assert len(made) == 100 and min(flight.time for flight in made) > 11.5 * HOUR_S
    with pytest.raises(InputError, match="unrecorded_by_hour has '25', which is not an hour"):
        Operations(unrecorded_by_hour={"25": 1})


def test_an_airline_that_is_quicker_than_its_guessed_routes_still_gets_its_mean():
    """QQ's stands were guessed too far away, so the model must be faster and let the others wait."""
    chance, count = np.random.default_rng(0), 400
    is_quick = np.arange(count) % 2 == 0
    taxi_s = 620 + chance.gamma(2, 40, count)
    records = [departure(f"{'QQ' if is_quick[k] else 'ZZ'}{k}", 60 * k, taxi_s[k]) for k in range(count)]
    rules = replace(USUAL, max_speed_mps=8, realistic=replace(USUAL.realistic, apron_speed_mps=5))
    lengths_m, zeros = np.where(is_quick, 3800.0, 2400.0)[:, None], np.zeros((count, 1))
    made = Flown(300 + lengths_m / 8, zeros, zeros, zeros, zeros + 1, lengths_m, zeros, zeros)
    found = Unimpeded(rules, (), records, [Sample(rules, made, zeros[:, 0])]).refitted(4)
    speed_mps = min(found.max_speed_mps, found.realistic.taxiway_speed_mps)
    for airline, length_m in (("QQ", 3800), ("ZZ", 2400)):
        model_s = 300 + length_m / speed_mps + found.operations.wait(True, airline)[0]
        assert model_s == pytest.approx(taxi_s.mean(), rel=0.04)


def test_a_few_draws_give_a_flight_each_runway_about_as_often_as_many_would():
    rules = replace(SLOW, operations=Operations(draws_places=True))
    setup = Setup(flown()[0].network, rules, ("15L",), ("26L", "26R", "27"))
    stand = flown()[0].flights[0].stand
    flights = [Flight(f"ZZ{k}", "arrival", "large", stand, "", HOUR_S * (k + 1)) for k in range(12)]
    draws = [setup.scenario(flights, False, draw).flights for draw in range(13)]
    counts = [Counter(flight.runway for flight in own) for own in zip(*draws, strict=True)]
    assert all(len(own) > 1 for own in counts)
    for end in setup.arrive:
        assert np.ptp([own[end] for own in counts]) <= 3


def test_a_period_whose_taxi_times_fit_the_reversed_flow_is_flown_that_way():
    network, chance = flown()[0].network, np.random.default_rng(0)
    stands = sorted(network.stands, key=lambda stand: stand.point[0])
    areas = {"WW": [stand.id for stand in stands[:5]], "EE": [stand.id for stand in stands[-5:]]}
    setup = Setup(habits.with_areas(network, areas), SLOW, ("15L",), ("26L",))
    flights = [Flight(f"{('WW', 'EE')[k % 2]}{k}", "arrival", "large", "", "", 216 * k) for k in range(300)]
    flows = PossibleFlows(setup, flights)
    other, index = flows.others()[0], {stand.id: k for k, stand in enumerate(network.stands)}
    times_s = {flow: flows.expected_s(flow, 0, flights[:1])[0] for flow in (flows.usual, other)}
    taxi_s = chance.normal(0, 30, 300) + [
        times_s[other if 100 <= k < 200 else flows.usual][index[areas[flight.id[:2]][0]]]
        for k, flight in enumerate(flights)
    ]
    records = list(map(Record, flights, taxi_s))
    (spell,) = flows.by_taxi_times(flows.usual, 0, records, taxi_s)
    assert (spell.start_s, spell.end_s, spell.flow.arrive) == (6 * HOUR_S, 12 * HOUR_S, other.arrive)


@pytest.mark.parametrize("spacing_s", [57, 60, 85])  # 60 is also the preset's time in plain seconds
def test_the_fitted_spacing_of_take_offs_is_still_there_after_saving(tmp_path, spacing_s):
    rules = SPACING.put(USUAL, spacing_s)
    write_rules(rules, tmp_path / "rules.toml")
    assert read_rules(tmp_path / "rules.toml").least_wake_s("departure")["large"]["large"] == spacing_s
