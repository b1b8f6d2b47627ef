"""What set-up says before it downloads anything."""

import importlib

import pytest

from tests.paths import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return importlib.import_module


@pytest.mark.parametrize(
    ("system", "told"),
    [
        (("linux", "x86_64", (2, 34), (3, 11)), None),
        (("linux", "aarch64", (2, 39), (3, 15)), None),
        (("darwin", "arm64", (15, 0), (3, 13)), None),
        (("darwin", "x86_64", (10, 16), (3, 13)), None),
        (("win32", "amd64", (), (3, 12)), None),
        (("linux", "x86_64", (2, 36), (3, 10)), "this is 3.10"),
        (("linux", "x86_64", (2, 36), (3, 16)), "3.11 to 3.15"),
        (("linux", "aarch64", (2, 36), (3, 13)), None),
        (("linux", "aarch64", (2, 36), (3, 14)), "Python 3.13 or older"),
        (("linux", "x86_64", (2, 17), (3, 12)), "glibc 2.28 or newer; this has glibc 2.17"),
        (("linux", "aarch64", (2, 28), (3, 12)), "this has glibc 2.28"),
        (("linux", "x86_64", (), (3, 12)), "another C library"),
        (("linux", "32-bit", (2, 39), (3, 12)), "not built for"),
        (("darwin", "arm64", (14, 6), (3, 12)), "macOS 15 or newer; this is 14.6"),
        (("win32", "arm64", (), (3, 12)), "Use an x64 Python"),
    ],
)
def test_each_system_is_told_what_it_lacks(script, system, told):
    platforms = script("platforms")
    cause = platforms.obstacle(platforms.System(*system))
    assert told in cause if told else cause is None


def test_older_linux_gets_an_older_qt_and_every_other_pin(script):
    platforms, pins = script("platforms"), (ROOT / "scripts" / "constraints.txt").read_text()
    assert platforms.pins_for(platforms.System("linux", "x86_64", (2, 36), (3, 12)), pins) == pins
    older = platforms.pins_for(platforms.System("linux", "aarch64", (2, 36), (3, 12)), pins)
    assert set(older.splitlines()) - set(pins.splitlines()) == {
        "PySide6_Essentials==6.8.0.2",
        "shiboken6==6.8.0.2",
    }


def test_set_up_stops_before_it_makes_anything(script, monkeypatch, tmp_path):
    environment, old_mac = (
        script("environment"),
        script("platforms").System("darwin", "arm64", (14,), (3, 12)),
    )
    monkeypatch.delenv("TAXIGUI_TRY_INSTALL", raising=False)
    monkeypatch.setattr(environment, "VENV", tmp_path / "venv")
    monkeypatch.setattr(environment, "this_system", lambda: old_mac)
    monkeypatch.setattr(environment, "_run", lambda command, _: pytest.fail(f"ran {command}"))
    with pytest.raises(SystemExit, match="Nothing was downloaded"):
        environment.install()
