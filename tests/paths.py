from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
THESIS = ROOT / "sample_data" / "thesis"
# Saved, as optimal, before wake was kept between close parallel runways.
UNSAFE_SCENARIO = ROOT / "tests" / "formats" / "unsafe-close-parallels.taxigui"
SAVED_2 = ROOT / "tests" / "formats" / "version_2"
REAL_DATA = ROOT.parent / "shared" / "data"
REFEREE = ROOT.parent / "shared" / "tools" / "referee.py"

needs_real_data = pytest.mark.skipif(not REAL_DATA.is_dir(), reason="real airports are not in ../shared/data")
needs_referee = pytest.mark.skipif(not REFEREE.is_file(), reason="the referee is not in ../shared/tools")
