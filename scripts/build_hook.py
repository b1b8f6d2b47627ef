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
_SETUP = """
import sys
from mypyc.build import mypycify
from setuptools import setup
work, *sources = sys.argv[1:]
options = ["--config-file=", "--follow-imports=skip", f"--cache-dir={work}/cache"]
modules = mypycify(options + sources, group_name="taxigui.planning.core.loops", target_dir=f"{work}/c")
build = ["-q", "build_ext", f"--build-lib={work}/lib", f"--build-temp={work}/temp"]
from setuptools.dist import Distribution
Distribution.parse_config_files = lambda *args, **kwargs: None
setup(name="core", ext_modules=modules, packages=[], script_args=build)
"""


def compiled_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*") if path.name.endswith(tuple(EXTENSION_SUFFIXES))]


def compile_core(root: Path, work: Path) -> list[Path]:
    """The extension modules, built under `work`; none if there is no C compiler."""
    if os.environ.get("TAXIGUI_NO_COMPILE"):
        return []
    sources = sorted(f"{CORE}/{path.name}" for path in (root / CORE).glob("[!_]*.py"))
    command = [sys.executable, "-c", _SETUP, str(work), *sources]
    built = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)
    if built.returncode:
        print(built.stdout, built.stderr, "Not compiled: taxigui will plan more slowly.", file=sys.stderr)
        return []
    return compiled_files(work / "lib" / CORE)


class BuildHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self.work = tempfile.TemporaryDirectory()
        modules = compile_core(root, Path(self.work.name))
        if version == "editable":
            for stale in compiled_files(root / CORE):
                stale.unlink()
            for module in modules:
                (root / CORE / module.name).write_bytes(module.read_bytes())
            return
        for name in ("resources", "sample_data", "docs", "README.md"):
            build_data["force_include"][name] = f"taxigui/bundled/{name}"
        for module in modules:
            build_data["force_include"][str(module)] = f"{CORE}/{module.name}"
        if modules:
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
