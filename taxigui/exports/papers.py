"""A study's findings in one form, which the terminal, the window and the HTML report all show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any, Literal

from taxigui.errors import InputError
from taxigui.exports.figures import MapFigure, moved_apart
from taxigui.exports.plots import Chart, SvgPlot
from taxigui.exports.report import write_page
from taxigui.exports.spreadsheets import write_table
from taxigui.files import PathLike
from taxigui.formats.parsing.documents import read_json
from taxigui.messages import naming
from taxigui.model import Network, Plan, Point, Scenario

PAPER_VERSION = 1
Tone = Literal["blue", "green", "orange", "red", "purple", "grey"]
NOT_VALIDATED = (
    "No table of this airport's records is attached. Unless this report says that its calibration passed, "
    "these figures are the model's alone."
)
_VALIDATED = {
    "recorded_mean_s": "Recorded mean, min",
    "model_mean_s": "Simulated mean, min",
    "error_s": "Mean error a flight, min",
}


@dataclass(frozen=True)
class ReportTable:
    """Cells as they are to be read. The columns in `numbers` are aligned right.

    A table that `leads` stands before the charts in a report.
    """

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int] = ()
    note: str = ""
    leads: bool = False


@dataclass(frozen=True)
class Sketch:
    """The airport with coloured lines, and with numbered discs whose size is a share of the largest."""

    title: str
    network: Network
    note: str
    lines: Sequence[tuple[Sequence[Point], Tone]] = ()
    discs: Sequence[tuple[Point, float]] = ()

    def discs_on(self, figure: MapFigure) -> list[tuple[Point, float]]:
        centres = moved_apart(figure.at(point) for point, _ in self.discs)
        return [(centre, share) for centre, (_, share) in zip(centres, self.discs, strict=True)]


@dataclass(frozen=True, kw_only=True)
class Paper:
    """`figures` are the headlines: a name, a value and a detail each.

    The first line of `answer` is the answer in short, and any further lines give the details.
    `cautions` say what is wrong or doubtful about the case, and are shown above the answer.
    """

    title: str
    question: str
    answer: str
    cautions: Sequence[str] = ()
    figures: Sequence[tuple[str, str, str]] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[ReportTable] = ()
    sketches: Sequence[Sketch] = ()
    assumptions: Sequence[str] = ()
    command: str = ""
    attribution: str = ""
    is_validation: bool = False  # so that none needs to be attached


class Findings:
    """What every study returns."""

    def summary(self) -> dict[str, object]:
        """Everything, as JSON values."""
        raise NotImplementedError

    def records(self) -> list[dict[str, object]]:
        """The rows of its table."""
        raise NotImplementedError

    def paper(self) -> Paper:
        raise NotImplementedError

    @property
    def answer(self) -> str:
        return self.paper().answer

    def each_record(self) -> Iterator[dict[str, object]]:
        """The same one at a time, which a study with very many overrides."""
        return iter(self.records())

    def to_csv(self, path: PathLike) -> None:
        """Write the study's table, as a workbook if the name ends in .xlsx."""
        header = [*next(self.each_record(), ()), "version"]
        write_table(path, header, ([*record.values(), PAPER_VERSION] for record in self.each_record()))

    def to_html(self, path: PathLike, *, command: str = "", validation: PathLike | None = None) -> None:
        """Write the study's report.

        `command` replaces the report's own, which cannot know the files' names.

        `validation` is a file with what `taxigui validate --json` printed.
        """
        paper = self.paper()
        facts = {
            "paper": paper,
            "command": command or paper.command,
            "validation": validation_table(validation) if validation else None,
            "not_validated": NOT_VALIDATED,
            "plots": list(map(SvgPlot, paper.charts)),
            "maps": [(each, MapFigure(Scenario(each.network, ()), Plan(()))) for each in paper.sketches],
            "versions": (version("taxigui"), PAPER_VERSION),
        }
        write_page("paper.html.jinja", facts, path)


def validation_table(path: PathLike) -> ReportTable:
    with naming(path):
        found: Any = read_json(path)
        try:
            rows = [
                [name, f"{own['flights']:,}", *(f"{own[key] / 60:.1f}" for key in _VALIDATED)]
                for name in ("Taxi-out", "Taxi-in")
                if (own := found.get(name.lower().replace("-", "_")))
            ]
            verdict = [found["verdict"]["line"]] if "verdict" in found else []
            note = " ".join(
                [f"The model beside the records of {', '.join(found['days'])}.", *verdict, *found["warnings"]]
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError("is not what `taxigui validate --json` prints") from None
    return ReportTable("Validation", ["", "Flights", *_VALIDATED.values()], rows, range(1, 5), note)


def titled(subject: str, network: Network) -> str:
    return f"{subject} at {network.name}" if network.name else subject
