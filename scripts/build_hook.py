"""The wheel's build step: bundle the samples and the manual, and compile the inner loops if it can."""

import os
import subprocess
import sys
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CORE = "taxigui/planning/core"
SURFACE = "taxigui/operations/core"
ROUTES = "taxigui/routes"
FOLDERS = (CORE, SURFACE, ROUTES)
_SETUP = """
import sys
from mypyc.build import mypycify
from setuptools import setup
work, *sources = sys.argv[1:]
options = ["--config-file=", "--follow-imports=skip", f"--cache-dir={work}/cache"]
modules = []
for number, folder in enumerate(dict.fromkeys(source.rpartition("/")[0] for source in sources)):
    own = [source for source in sources if source.rpartition("/")[0] == folder]
    group = folder.replace("/", ".") + ".loops"
    modules += mypycify(options + own, group_name=group, target_dir=f"{work}/c{number}")
build = ["-q", "build_ext", f"--build-lib={work}/lib", f"--build-temp={work}/temp"]
from setuptools.dist import Distribution
Distribution.parse_config_files = lambda *args, **kwargs: None
setup(name="core", ext_modules=modules, packages=[], script_args=build)
"""


def compiled_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*") if path.name.endswith(tuple(EXTENSION_SUFFIXES))]


def compile_core(root: Path, work: Path) -> list[Path]:
    """The core's extension modules; none if there is no C compiler. All are built under `work`/lib."""
    if os.environ.get("TAXIGUI_NO_COMPILE"):
        return []
    sources = sorted(
        f"{core}/{path.name}" for core in (CORE, SURFACE) for path in (root / core).glob("[!_]*.py")
    )
    command = [sys.executable, "-c", _SETUP, str(work), f"{ROUTES}/shortest.py", *sources]
    built = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)
    if built.returncode:
        print(built.stdout, built.stderr, "Not compiled: taxigui will plan more slowly.", file=sys.stderr)
        return []
    return compiled_files(work / "lib" / CORE)


class BuildHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self.work = tempfile.TemporaryDirectory()
        built = Path(self.work.name, "lib")
        is_compiled = bool(compile_core(root, built.parent))
        modules = [m for folder in FOLDERS for m in compiled_files(built / folder) if is_compiled]
        if version == "editable":
            for stale in (module for folder in FOLDERS for module in compiled_files(root / folder)):
                stale.unlink()
            for module in modules:
                (root / module.relative_to(built)).write_bytes(module.read_bytes())
            return
        for name in ("resources", "sample_data", "docs", "README.md"):
            build_data["force_include"][name] = f"taxigui/bundled/{name}"
        for module in modules:
            build_data["force_include"][str(module)] = module.relative_to(built).as_posix()
        if modules:
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
