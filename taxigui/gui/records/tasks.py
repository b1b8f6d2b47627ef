"""What runs in the worker."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import ScheduleOptions
from taxigui.gui.state.inputs import Inputs, Outcome, Settings
from taxigui.gui.tasks.planning import outcome_of
from taxigui.model.records import Records
from taxigui.studies.calibration.fit import Calibration
from taxigui.studies.calibration.fitting import calibrations
from taxigui.studies.calibration.saving import RUNS, Saving, saving
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.validation import Validation, validate
from taxigui.studies.stress.draws import Disturbances


class Source(NamedTuple):
    path: Path
    options: ScheduleOptions

    def on(self, date: str) -> "Source":
        return self._replace(options=replace(self.options, date=date))


class Contents(NamedTuple):
    source: Source
    days: tuple[str, ...]
    flights: int
    notices: tuple[str, ...]


class Judged(NamedTuple):
    """`inputs` have the recorded flights, and `outcome` is their plan by `controller`."""

    records: Records
    found: Validation
    inputs: Inputs
    outcome: Outcome
    saved: Saving | None = None


def opened(inputs: Inputs, source: Source) -> Contents:
    records = _read(inputs, source)[1]
    return Contents(source, tuple(map(str, records.days)), len(records.records), records.notices)


def fitted(inputs: Inputs, source: Source) -> Iterator[Calibration]:
    yield from calibrations(*_read(inputs, source))


def judged(inputs: Inputs, source: Source, settings: Settings | None) -> Iterator[Judged]:
    """With settings, the saving follows."""
    setup, records = _read(inputs, source)
    found = validate(setup, records)
    day = replace(inputs, flights=records.flights, rules=found.scenario.rules, start_s=None, until_s=None)
    yield (result := Judged(records, found, day, outcome_of(found.scenario, found.result)))
    if settings:
        options = settings.solve_options() | {"method": "auto"}
        yield result._replace(saved=saving(found.scenario, found.result, Disturbances(runs=RUNS), **options))


def _read(inputs: Inputs, source: Source) -> tuple[Setup, Records]:
    assert inputs.network is not None
    setup = Setup(inputs.network, inputs.rules, inputs.depart, inputs.arrive)
    return setup, read_records(source.path, setup.network, setup.rules, source.options)
