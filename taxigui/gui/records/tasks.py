"""What runs in the worker."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from taxigui.gui.state.inputs import Inputs
from taxigui.studies.calibration.evidence import Evidence, RecordFiles
from taxigui.studies.calibration.fit import Calibration
from taxigui.studies.calibration.fitting import calibrations
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.validation import Validation, validate
from taxigui.studies.shared.running import Runner


class Contents(NamedTuple):
    files: RecordFiles
    days: tuple[str, ...]
    flights: int
    notices: tuple[str, ...]


def opened(inputs: Inputs, files: RecordFiles) -> Contents:
    records = _read(inputs, files).records
    return Contents(files, tuple(map(str, records.days)), len(records.records), records.notices)


def fitted(inputs: Inputs, files: RecordFiles) -> Iterator[Calibration]:
    setup, records, weather = _read(inputs, files)
    yield from calibrations(setup, records, files.options, weather=weather)


def judged(inputs: Inputs, files: RecordFiles, with_saving: bool, runner: Runner) -> Validation:
    setup, records, weather = _read(inputs, files)
    found = validate(setup, records, weather=weather, runner=runner)
    return found.with_saving(runner=runner) if with_saving else found


def _read(inputs: Inputs, files: RecordFiles) -> Evidence:
    assert inputs.network is not None
    return files.read(Setup(inputs.network, inputs.rules, inputs.depart, inputs.arrive))


def recorded_day(inputs: Inputs, found: Validation) -> Inputs:
    """Put the validated flights in the inputs, with any that are assumed besides."""
    setup, records = found.setup, found.recorded
    flights = setup.whole(records.flights, records.omits_flights)
    rules = replace(setup.rules, stand_occupancy=inputs.rules.stand_occupancy)
    return replace(inputs, flights=flights, rules=rules, start_s=None, until_s=None, events=setup.events)
