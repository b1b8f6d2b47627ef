"""Errors that the user can settle with an answer, so that the window can ask instead of failing."""

from taxigui.errors import InputError
from taxigui.messages import listed


class SeveralAirports(InputError):
    """Read the file again with one of `choices` as the code."""

    choices: tuple[str, ...] = ()


class NodesUnnamed(InputError):
    """Read the file again, saying which of `nodes` are stands and which are runway nodes."""

    nodes: tuple[str, ...] = ()


def which_airport(choices: list[str], code: str | None) -> SeveralAirports:
    cause = f"it has no airport {code}" if code else "it holds several airports"
    error = SeveralAirports(
        f"{cause}; name one with --airport. Those with taxiways are {listed(choices, most=12)}"
    )
    error.choices = tuple(choices)
    return error
