"""The thesis's cases, and ways to look at a plan."""

from dataclasses import replace

import taxigui
from tests.paths import THESIS


def table6(gap1=60, gap2=30, **rules):
    scenario = taxigui.load(
        THESIS / "network.json", THESIS / "table6.csv", THESIS / "rules-as-published.toml"
    )
    return with_rules(scenario, gap1_s=gap1, gap2_s=gap2, **rules)


def peak_hour(flights=64, **rules):
    scenario = taxigui.load(THESIS / "network.json", THESIS / "hour-3.csv", THESIS / "rules.toml")
    return with_rules(replace(scenario, flights=scenario.flights[:flights]), **rules)


def with_rules(scenario, **rules):
    return replace(scenario, rules=replace(scenario.rules, **rules))


def taxi_s(scenario, plan, kind):
    return sum(m.taxi_s for m in plan.movements if scenario.flight[m.flight].kind == kind)
