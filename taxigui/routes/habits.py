"""Charges links and exits for being unusual, by the map or by the tracks that were seen on them."""

from collections.abc import Mapping

from taxigui.model.aircraft import AircraftType
from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step
from taxigui.motion.rolls import Roll, braking_m
from taxigui.routes.parallels import counterflow

# A link that this many tracks took is fully trusted.
_WELL_SEEN = 3
_UNSEEN_EXIT_S = 120.0
_USUAL_SHARE = 0.5  # of the landings by the busiest exit
# Times the square of the share by which an exit needs more than the usual braking: 15 s at 10%, 240 s at 40%.
_HARD_BRAKING_S = 1500.0


def charge_shares(ground: Ground) -> dict[Step, float]:
    """Return each move's charge as a share of its time. What was seen outweighs guesses from the map."""
    network, realism, against = ground.network, ground.realism, counterflow(ground)
    unseen = realism.unseen_charge if any(any(link.seen) for link in network.links) else 0
    shares = {}
    for step, link in network.link.items():
        share = realism.apron_charge * link.apron + realism.counterflow_charge * (step in against) + unseen
        if any(link.seen):
            along, opposed = link.starting_at(step[0]).seen
            trust = min(1.0, (along + opposed + 1) / (_WELL_SEEN + 1))
            wrong_way = max(0.0, (opposed - along) / (opposed + along))
            share += trust * (2 * unseen * wrong_way - share)
        if step in ground.guarded:  # it is quicker only so as to clear the runway, and is no short cut
            share += max(0.0, ground.speed_mps(*step) / realism.taxiway_speed_mps - 1)
        shares[step] = share
    return shares


def exit_charges_s(ground: Ground, aircraft: AircraftType, rolls: Mapping[Step, Roll]) -> dict[Step, float]:
    """Charge each exit that a type can make for hard braking, a long roll, and being seldom taken.

    An exit that tracks show to be in use is not charged for braking, nor is the roll up to the first such.
    """
    realism, taken = ground.realism, {step: ground.network.link[step].landings for step in rolls}
    usual = _USUAL_SHARE * max(taken.values(), default=0)
    in_use = {step for step in rolls if taken[step] >= usual > 0}
    # What counts is time on the runway, so a slow exit is as a rapid one farther on.
    rolled_m = {step: r.seconds * (r.from_mps + realism.rapid_exit_mps) / 2 for step, r in rolls.items()}
    free_m = min(
        (rolled_m[step] for step in in_use),
        default=braking_m(aircraft, realism.rapid_exit_mps, realism.usual_braking_mps2),
    )
    charges_s = {}
    for step, roll in rolls.items():
        harder = max(0.0, braking_m(aircraft, roll.to_mps, realism.usual_braking_mps2) / roll.distance_m - 1)
        charges_s[step] = (
            realism.long_roll_charge_s * max(0.0, rolled_m[step] - free_m) / 100
            + (0 if step in in_use else _HARD_BRAKING_S * harder**2)
            + (_UNSEEN_EXIT_S * (1 - taken[step] / usual) if taken[step] < usual else 0)
        )
    return charges_s
