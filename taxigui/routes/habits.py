"""What a link or an exit is charged for being unusual: by the map, or by the tracks that were seen on it."""

from collections.abc import Mapping

from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step
from taxigui.motion.rolls import Roll
from taxigui.routes.parallels import counterflow

# A link that this many tracks took is fully trusted.
_WELL_SEEN = 3
_UNSEEN_EXIT_S = 120.0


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
    """For the exits that one type can make: by how seldom each was taken, or else by the roll's length."""
    taken = {step: ground.network.link[step].landings for step in rolls}
    if most := max(taken.values(), default=0):
        return {step: _UNSEEN_EXIT_S * (1 - count / most) for step, count in taken.items()}
    shortest_m = min((roll.distance_m for roll in rolls.values()), default=0)
    rate = ground.realism.long_roll_charge_s
    return {step: rate * (roll.distance_m - shortest_m) / 100 for step, roll in rolls.items()}
