import tomllib
from dataclasses import fields, replace

import pytest

from taxigui.errors import InputError
from taxigui.formats.rules_toml import read_rules, with_wake, write_rules
from taxigui.model import Rules
from taxigui.model.wake import WAKE_PRESETS
from tests.paths import THESIS


def read(tmp_path, text):
    (path := tmp_path / "rules.toml").write_text(text)
    return read_rules(path)


def test_keys_left_out_take_their_defaults_but_pushback_is_zero(tmp_path):
    assert read(tmp_path, "gap1_s = 60") == Rules(gap1_s=60, pushback_s=0)


@pytest.mark.parametrize("preset", WAKE_PRESETS)
def test_saved_rules_hold_every_key_and_read_back(tmp_path, preset):
    rules = replace(with_wake(Rules(), preset), takeoff_occupancy_s={"large": 35.5}, fairness_cap_s=60)
    write_rules(rules, path := tmp_path / "rules.toml")
    saved = tomllib.loads(path.read_text())
    assert saved["version"] == 1
    assert {field.name for field in fields(Rules) if "wake" not in field.name} - {"operations"} < saved.keys()
    assert read_rules(path) == rules


def test_a_table_overrides_the_preset(tmp_path):
    rules = read(tmp_path, 'wake = "ICAO"\n[wake_s.arrival]\nM = { M = 70 }')
    assert rules.departure_wake_s["H"]["M"] == 120
    assert rules.arrival_wake_s == {"M": {"M": 70}}


def test_the_thesis_preset_is_the_sample_table():
    assert read_rules(THESIS / "rules.toml").departure_wake_s == WAKE_PRESETS["thesis"].departure


def test_all_faults_are_told_together(tmp_path):
    with pytest.raises(InputError) as caught:
        read(tmp_path, 'gap1 = 60\ngap2_s = -1\nhold_cost = "low"')
    assert len(caught.value.problems) == 3
    assert "did you mean gap1_s" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 5", "version 5"),
        ("gap1_s =", "not valid TOML"),
        ('wake = "x"', "preset"),
        ("wake_s = 3", "wake_s"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"rules.toml: .*{cause}"):
        read(tmp_path, text)
