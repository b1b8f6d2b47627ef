"""Install taxigui outside the checkout, and see that it solves and that its window opens on a sample.

The sources are `wheel` (the default), `sdist` and `git`. Dependencies come from the running environment.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_WINDOW_PROBE = """
import sys, time
from PySide6.QtWidgets import QApplication
import taxigui.cli

def look(app):
    window = next(widget for widget in app.topLevelWidgets() if hasattr(widget, "workspace"))
    give_up = time.monotonic() + 120
    while window.workspace.document.outcome is None and time.monotonic() < give_up:
        app.processEvents()
        time.sleep(0.01)
    assert window.workspace.document.outcome is not None, "the sample was not solved"
    assert not app.windowIcon().pixmap(32).isNull(), "the icon is missing"
    from taxigui.gui.help.manual import Manual
    assert "Tutorial" in Manual(window).page.toPlainText(), "the manual is missing"
    window.close()
    return 0

assert taxigui.__file__.startswith(sys.argv[1]), "the checkout was imported"
QApplication.exec = look
sys.exit(taxigui.cli.main([]))
"""


def requirement(source: str, folder: Path) -> str:
    if source == "git":
        return f"git+{ROOT.as_uri()}"
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        source,
        "--directory",
        str(folder / "dist"),
    ]
    subprocess.run(build, cwd=ROOT, check=True)
    return str(next((folder / "dist").iterdir()))


def check(source: str, folder: Path) -> None:
    site = folder / "site"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    subprocess.run([*pip, "--target", str(site), requirement(source, folder)], check=True)
    settings = {
        "PYTHONPATH": str(site),
        "QT_QPA_PLATFORM": "offscreen",
        "TAXIGUI_CACHE": str(folder / "cache"),
        "TAXIGUI_SETTINGS": str(folder / "s.ini"),
    }

    def run(*command: object) -> bytes:
        words = [str(word) for word in command]
        return subprocess.check_output(words, cwd=folder, env={**os.environ, **settings})

    samples, script = site / "taxigui/bundled/sample_data/thesis", next(site.glob("bin/taxigui*"))
    inputs = (samples / "network.json", samples / "table6.csv")
    summary = json.loads(run(script, "solve", *inputs, "--time-limit", 2, "-o", "plan.csv", "--json"))
    run(script, "export", *inputs, "plan.csv", "--report", "report.html")
    run(sys.executable, "-c", _WINDOW_PROBE, site)
    core = "compiled" if any(site.glob("taxigui/planning/core/*mypyc*")) else "plain Python"
    print(f"{source}: planned {summary['flights']} flights ({core}), wrote the report and opened the window")


if __name__ == "__main__":
    for name in sys.argv[1:] or ["wheel"]:
        with tempfile.TemporaryDirectory() as temporary:
            check(name, Path(temporary).resolve())
