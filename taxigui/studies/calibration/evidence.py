"""Reads the inputs of a calibration or a validation: the records, and the files that add to them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.records.fleet import FLEET, read_fleet
from taxigui.formats.records.reading import read_records
from taxigui.formats.records.traffic import with_traffic
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import Schema
from taxigui.formats.wind import WIND, read_wind
from taxigui.model import Network
from taxigui.model.procedures.wind import OBSERVATION_LASTS_S
from taxigui.model.records import Observation, Records
from taxigui.studies.calibration.simulation import Setup


class Evidence(NamedTuple):
    """Holds the airport, the records and the weather reports, as they were read.

    The rules of `setup` include the user's fleet.
    """

    setup: Setup
    records: Records
    weather: tuple[Observation, ...]


@dataclass(frozen=True)
class RecordFiles:
    """Names the file of records and the optional files that add to it.

    `traffic` is a schedule of the flights that the records omit.
    """

    records: PathLike
    options: ScheduleOptions
    fleet: PathLike | None = None
    wind: PathLike | None = None
    traffic: PathLike | None = None

    def on(self, date: str) -> "RecordFiles":
        return replace(self, options=replace(self.options, date=date))

    def read(self, setup: Setup) -> Evidence:
        network, rules = setup.network, setup.rules
        records = read_records(self.records, network, rules, self._options_for_records())
        if self.fleet:
            fleet, notices = read_fleet(self.fleet, self._options_for(FLEET))
            rules = replace(
                rules, operations=replace(rules.operations, fleet={**rules.operations.fleet, **fleet})
            )
            records = replace(records, notices=(*records.notices, *notices))
        if self.traffic:
            options = ScheduleOptions(airport=self.options.airport, remembered=self.options.remembered)
            records = with_traffic(records, self.traffic, network, rules, options)
        notices = list(records.notices)
        weather = self._weather(self.wind, records, network, notices) if self.wind else ()
        records = replace(records, notices=tuple(notices))
        return Evidence(replace(setup, rules=rules), records, weather)

    def _weather(
        self, path: PathLike, records: Records, network: Network, notices: list[str]
    ) -> tuple[Observation, ...]:
        found = read_wind(
            path,
            records.first_day,
            max(records.days, default=None),
            airport=self.options.airport or next(iter(network.codes), ""),
            options=self._options_for(WIND),
            in_utc=any(record.trace for record in records.records),
            notices=notices,
        )
        times_s = [flight.time for flight in records.flights]
        first_s, last_s = min(times_s) - OBSERVATION_LASTS_S, max(times_s)
        if not (during := tuple(each for each in found if first_s <= each.time_s <= last_s)):
            raise InputError(f"{path}: has no wind for the time of the records")
        return during

    def _options_for_records(self) -> ScheduleOptions:
        columns = {key: to for key, to in self.options.columns.items() if not is_side_column(key)}
        return replace(self.options, columns=columns)

    def _options_for(self, schema: Schema) -> TableOptions:
        columns = {key: to for key, to in self.options.columns.items() if key.startswith(f"{schema.name}.")}
        return TableOptions(columns=columns, date_order=self.options.date_order, decimal=self.options.decimal)


def is_side_column(key: str) -> bool:
    """Tell whether this `--column` is for the fleet or the wind."""
    return key.startswith((f"{FLEET.name}.", f"{WIND.name}."))
