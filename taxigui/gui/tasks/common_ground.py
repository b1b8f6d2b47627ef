"""Sends an edit and its new plan between the window and its worker, without all that stays the same."""

import io
import pickle
from typing import Any

from taxigui.gui.state.inputs import CheckedPlan, Inputs


class CommonGround:
    """Pickles the parts of one plan and its inputs by number. Each process makes one from its own copy.

    What comes out is then built from the reader's own objects, which are quick to compare.
    """

    def __init__(self, inputs: Inputs, outcome: CheckedPlan) -> None:
        self._parts = [
            inputs.network,
            *inputs.flights,
            *outcome.scenario.flights,
            *outcome.result.plan.movements,
            *outcome.occupancies,
            *outcome.crossings,
            *outcome.timings.values(),
        ]

    def packed(self, value: object) -> bytes:
        numbers = {id(part): number for number, part in enumerate(self._parts)}

        class Pickler(pickle.Pickler):
            def persistent_id(self, part: object) -> int | None:
                return numbers.get(id(part))

        Pickler(stream := io.BytesIO()).dump(value)
        return stream.getvalue()

    def unpacked(self, data: bytes) -> Any:
        parts = self._parts

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, number: int) -> object:
                return parts[number]

        return Unpickler(io.BytesIO(data)).load()
