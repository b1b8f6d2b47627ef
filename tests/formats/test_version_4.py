"""Files with kinds of day and omitted flights by the hour. Never change those in version_4/."""

from taxigui.formats.rules_toml import read_rules, rules_document
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.model.operations import Operations
from tests.paths import ROOT

SAVED = ROOT / "tests" / "formats" / "version_4"
OPERATIONS = Operations(unrecorded_share=0.2, unrecorded_by_hour={"9": 1, "18": 2.5})


def test_rules():
    rules = read_rules(SAVED / "rules.toml")
    assert (rules.operations, rules_document(rules)["version"]) == (OPERATIONS, 4)


def test_rules_with_no_hours_are_still_written_as_version_3():
    document = rules_document(read_rules(SAVED.with_name("version_3") / "rules.toml"))
    assert document["version"] == 3 and "unrecorded_by_hour" not in document["operations"]


def test_scenario():
    content = read_scenario_file(SAVED / "scenario.taxigui")
    assert content.days == ("weight=70 depart=09R", "weight=30 weather=instrument")
    assert (content.rules.operations, len(content.flights)) == (OPERATIONS, 3)
