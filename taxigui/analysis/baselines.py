"""What the plan that savings are measured against is called."""

from typing import NamedTuple

from taxigui.model import Rules


class BaselineName(NamedTuple):
    """`heading` tops a column, `phrase` goes in a sentence, and `meaning` says what it is."""

    heading: str
    phrase: str
    meaning: str


BASELINE_NAMES = {
    "fcfs": BaselineName("FCFS", "FCFS", "first come, first served"),
    "controller": BaselineName("Controller", "the controller", "the airport as it is operated"),
}


def baseline_name(rules: Rules) -> BaselineName:
    return BASELINE_NAMES[rules.baseline]
