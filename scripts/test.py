"""Set up whatever is missing, and run the tests. Arguments go to pytest."""

import subprocess
import sys

from environment import PYTHON, ROOT, install, require_qt_libraries

if __name__ == "__main__":
    install("dev")
    require_qt_libraries(window=False)
    sys.exit(subprocess.call([str(PYTHON), "-m", "pytest", *sys.argv[1:]], cwd=ROOT))
