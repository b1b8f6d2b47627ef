"""Each class name means one thing throughout the package."""

import re
from collections import defaultdict

from tests.paths import ROOT


def repeated_classes(folder):
    homes = defaultdict(list)
    for path in sorted(folder.rglob("*.py")):
        for name in re.findall(r"^ *class (\w+)[(:\[]", path.read_text(encoding="utf-8"), re.MULTILINE):
            homes[name].append(path.relative_to(folder).as_posix())
    return {name: paths for name, paths in homes.items() if len(paths) > 1}


def test_no_class_name_is_defined_twice():
    assert repeated_classes(ROOT / "taxigui") == {}


def test_a_repeated_name_is_found_with_its_files(tmp_path):
    (tmp_path / "a.py").write_text("class Track:\n    class Job: ...\n")
    (tmp_path / "b.py").write_text("class Track(tuple): ...\n")
    assert repeated_classes(tmp_path) == {"Track": ["a.py", "b.py"]}
