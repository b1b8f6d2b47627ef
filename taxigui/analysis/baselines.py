"""What a plan's baseline is called, and the unit of its cost."""

from typing import NamedTuple

from taxigui.model import Rules


class BaselineName(NamedTuple):
    """`heading` tops a column, `phrase` goes in a sentence, and `meaning` says what it is."""

    heading: str
    phrase: str
    meaning: str


BASELINE_NAMES = {
    "fcfs": BaselineName("FCFS", "FCFS", "first come, first served"),
    "controller": BaselineName("As operated", "the airport as operated", "the airport as it is operated"),
}


def baseline_name(rules: Rules) -> BaselineName:
    return BASELINE_NAMES[rules.baseline]


def is_fair_to_compare(rules: Rules) -> bool:
    """Return whether a plan may be set beside its baseline, with the difference shown as its gain.

    A realistic plan may not, since it knows the whole day and the simulated tower does not.
    """
    return not rules.is_simulated(rules.baseline)


def cost_unit(rules: Rules) -> str:
    return "kg of fuel" if rules.objective == "fuel" else "weighted seconds"
