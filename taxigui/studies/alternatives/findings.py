"""How the alternatives differ, as figures and as a report."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from taxigui.errors import raise_if_any
from taxigui.exports.papers import Findings, Paper, Sketch, Table, Tone, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted, listed
from taxigui.model import Link, Network, Point
from taxigui.model.validation import number_problems
from taxigui.studies.alternatives.cases import SPREAD_S
from taxigui.studies.alternatives.verdicts import BETTER, NO_DIFFERENCE, WORSE, Alternative
from taxigui.studies.shared import wording
from taxigui.studies.shared.intervals import Interval

CONFIDENCE = 0.99
MEASURES = {
    "taxi_s": "Taxi time a flight, s",
    "delay_s": "Delay a flight, s",
    "stand_s": "Hold at the stand a flight, s",
    "late": "Late flights",
    "fuel_kg": "Taxi fuel, kg",
    "co2_kg": "CO2, kg",
    "money_eur": "Money, €",
}
_TONES = {BETTER: "green", WORSE: "red", NO_DIFFERENCE: "grey"}


@dataclass(frozen=True)
class Prices:
    """Euros a minute: EUROCONTROL's Standard Inputs for delay that is planned for, in 2022 prices."""

    gate: float = 17.78
    taxi: float = 46.69

    def __post_init__(self) -> None:
        raise_if_any(
            p for key, x in asdict(self).items() for p in number_problems(f"the {key} price", x, 0, 1e6)
        )


@dataclass(frozen=True)
class Comparison(Findings):
    """The first of `alternatives` is the one that the others are set against."""

    alternatives: tuple[Alternative, ...]
    method: str
    draws: int
    work_limit: int
    seed: int
    prices: Prices

    @property
    def verdict(self) -> str | None:
        """On the second of two; None if there are more."""
        return self.alternatives[1].verdict if len(self.alternatives) == 2 else None

    def summary(self) -> dict[str, object]:
        return {
            **({"verdict": self.verdict, "proved": self.alternatives[1].is_proved} if self.verdict else {}),
            "answer": self.answer,
            "alternatives": [alternative.summary() for alternative in self.alternatives],
            "confidence": CONFIDENCE,
            "prices": asdict(self.prices),
            **{key: getattr(self, key) for key in ("method", "draws", "work_limit", "seed")},
        }

    def records(self) -> list[dict[str, object]]:
        return [
            {"alternative": each.name, "measure": key, "mean": each.means[key]}
            | dict(zip(("difference", "low", "high"), asdict(each.differences[key]).values(), strict=True))
            | {"verdict": each.verdict if each is not self.alternatives[0] else ""}
            for each in self.alternatives
            for key in MEASURES
        ]

    def paper(self) -> Paper:
        base, *others = self.alternatives
        network, names = base.case.inputs.network, [each.name for each in others]
        return Paper(
            title=titled("Alternatives", network),
            question=f"Is “{'” or “'.join(names)}” better than “{base.name}”?",
            answer=" ".join(each.against(base.name) for each in others),
            figures=[
                (each.name, each.verdict.capitalize(), f"{_with_range(each.differences['money_eur'])} €")
                for each in others
            ],
            charts=[
                self._chart("money_eur", "money", "€"),
                self._chart("delay_s", "delay", "Seconds a flight"),
            ],
            tables=[_table(base, each) for each in others],
            sketches=[_sketch(each, network) for each in self.alternatives],
            assumptions=list(self._assumptions()),
            command=wording.command(
                "compare " + " ".join(f"{n}.taxigui" for n in range(1, len(self.alternatives) + 1)),
                as_operated=self.method != "auto",
                gate_price=self.prices.gate,
                taxi_price=self.prices.taxi,
                **{key: getattr(self, key) for key in ("draws", "work_limit", "seed")},
            ),
            attribution=network.attribution,
        )

    def _chart(self, key: str, subject: str, unit: str) -> Chart:
        base, *others = self.alternatives
        series = [Series("", [(0, -0.5), (0, len(others) - 0.5)], "grey", "dashes")]
        for row, each in enumerate(others):
            interval = each.differences[key]
            sign = 0 if each.verdict == NO_DIFFERENCE else interval.sign
            points = [(x, float(row)) for x in (interval.mean, interval.low, interval.high)]
            series.append(Series("", points, _TONES[(NO_DIFFERENCE, WORSE, BETTER)[sign]], "ranges"))
        note = f"The mean and its {CONFIDENCE:.0%} interval. Left of zero is better than {base.name}."
        return Chart(f"The difference in {subject}", unit, "", series, [each.name for each in others], note)

    def _assumptions(self) -> Iterator[str]:
        base = self.alternatives[0]
        yield (
            f"Each alternative is planned afresh {wording.method_in_words(self.method, self.work_limit)}, "
            f"on the same {self.draws} random days. On each, every aircraft is early or late by a normal "
            f"time with a standard deviation of {SPREAD_S} s, and the search has a new seed. The safety "
            "checker passed every plan."
        )
        yield (
            f"Intervals are Student's, at {CONFIDENCE:.0%}, on the differences between paired days. They "
            "cover the noise of the search and of the days, but not errors of the model. The verdict "
            "follows the money, or the delay if the money is within the noise. A proof holds for the "
            "stands and runways as assigned."
        )
        yield (
            f"A minute costs €{self.prices.gate:g} held at the stand and €{self.prices.taxi:g} taxiing or "
            "landing late. The defaults are EUROCONTROL's Standard Inputs, in 2022 prices. Building costs "
            "are left out."
        )
        yield wording.DELAY
        if len({len(each.case.inputs.flights) for each in self.alternatives}) > 1:
            count = counted(len(base.case.inputs.flights), "flight")
            yield f"The schedules differ in length, so all totals are scaled to the {count} of {base.name}."
        models = {each.name: wording.model_in_words(each.case.inputs.rules) for each in self.alternatives}
        are_alike = len(set(models.values())) == 1
        yield from [models[base.name]] if are_alike else (f"{name}: {text}" for name, text in models.items())


def _with_range(interval: Interval, places: int = 0) -> str:
    mean, low, high = (
        f"{round(x, places) + 0.0:+,.{places}f}".replace("-", "−") for x in asdict(interval).values()
    )
    return f"{mean} ({low} to {high})"


def _table(base: Alternative, other: Alternative) -> Table:
    rows = []
    for key, title in MEASURES.items():
        interval, places = other.differences[key], 0 if key.endswith(("_kg", "_eur")) else 1
        means = (f"{each.means[key]:,.{places}f}" for each in (base, other))
        rows.append(
            [
                title,
                *means,
                _with_range(interval, places),
                ("within the noise", "higher", "lower")[interval.sign],
            ]
        )
    headings = ["", base.name, other.name, f"Difference ({CONFIDENCE:.0%} interval)", ""]
    return Table(f"{other.name} against {base.name}", headings, rows, (1, 2, 3))


def _sketch(each: Alternative, first: Network) -> Sketch:
    def drawn(network: Network, links: Sequence[Link], tone: Tone) -> list[tuple[Sequence[Point], Tone]]:
        return [([network.node[link.source].point, network.node[link.target].point], tone) for link in links]

    network, flow = each.case.inputs.network, wording.flow_in_words(each.flow)
    lines = wording.runway_lines(network, each.flow)
    lines += drawn(first, each.lost_links, "red") + drawn(network, each.new_links, "purple")
    events = f" Events: {listed(each.case.inputs.events, '; ')}." * bool(each.case.inputs.events)
    changes = " New links are purple." * bool(each.new_links) + " Lost links are red." * bool(each.lost_links)
    return Sketch(
        f"The layout of {each.name}", network, f"With {flow}. {wording.RUNWAYS_KEY}{changes}{events}", lines
    )
