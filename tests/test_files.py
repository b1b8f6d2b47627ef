import errno
import os
import subprocess
import sys

import pytest

from taxigui.errors import InputError
from taxigui.files import write_text


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("earlier")
    return path


def write_in_a_process(path, fault):
    script = (
        f"import sys; from taxigui.files import write_text; {fault}; write_text(sys.argv[1], 'x' * 99999)"
    )
    return subprocess.run([sys.executable, "-B", "-c", script, path], capture_output=True, text=True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_running_out_of_room_halfway_leaves_the_earlier_file(earlier):
    run = write_in_a_process(earlier, "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (4096, 4096))")
    assert "plan.csv: cannot be written" in run.stderr
    assert earlier.read_text() == "earlier" and list(earlier.parent.iterdir()) == [earlier]


def test_a_disk_found_full_at_the_last_moment_leaves_the_earlier_file(earlier, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_text(earlier, "later")
    assert earlier.read_text() == "earlier" and list(earlier.parent.iterdir()) == [earlier]


def test_a_kill_while_writing_leaves_the_earlier_file(earlier):
    assert write_in_a_process(earlier, "import os; os.fsync = lambda _: os._exit(9)").returncode == 9
    assert earlier.read_text() == "earlier"
