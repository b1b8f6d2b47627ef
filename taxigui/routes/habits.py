"""What a link or an exit is charged for being unusual: by the map, or by the tracks that were seen on it."""

from collections.abc import Mapping

from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step
from taxigui.motion.rolls import Roll
from taxigui.routes.parallels import counterflow

# A link that this many tracks took is fully trusted.
_WELL_SEEN = 3
_UNSEEN_EXIT_S = 120.0
_USUAL_SHARE = 0.5  # of the landings by the busiest exit


def charge_shares(ground: Ground) -> dict[Step, float]:
    """For each move, its charge as a share of its time. What was seen outweighs the guesses from the map."""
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
        shares[step] = share
    return shares


def exit_charges_s(ground: Ground, rolls: Mapping[Step, Roll]) -> dict[Step, float]:
    """For the exits that one type can make: by the roll past the first in use, and for being seldom taken."""
    taken = {step: ground.network.link[step].landings for step in rolls}
    usual = _USUAL_SHARE * max(taken.values(), default=0)
    first_m = min((roll.distance_m for step, roll in rolls.items() if taken[step] >= usual), default=0)
    return {
        step: ground.realism.long_roll_charge_s * max(0.0, roll.distance_m - first_m) / 100
        + (_UNSEEN_EXIT_S * (1 - taken[step] / usual) if taken[step] < usual else 0)
        for step, roll in rolls.items()
    }
