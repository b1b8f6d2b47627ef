"""The one error that users are meant to see."""

from collections.abc import Iterable

_SHOWN = 30


class InputError(ValueError):
    """Bad input. Each of `problems` names the file, the place and the cause, as far as they are known."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        hidden = len(self.problems) - _SHOWN
        return "\n".join([*self.problems[:_SHOWN], *([f"... and {hidden} more"] if hidden > 0 else [])])

    def within(self, place: object) -> "InputError":
        """The same problems, each prefixed with the file or place that holds it."""
        return InputError(*(f"{place}: {problem}" for problem in self.problems))


def raise_if_any(problems: Iterable[str]) -> None:
    if found := tuple(problems):
        raise InputError(*found)
