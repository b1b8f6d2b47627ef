"""The manual's examples run, its links resolve, and it names the flags that exist.

In a fenced block, Python is run, and so is each line that starts with `taxigui`, unless the block is `text`.
A block with `title="NAME"` is saved under that name. Each page has a folder of its own, and runs in order.
The README and the guides show whole studies, so they are run on fewer flights and days.
"""

import re
import shlex
import shutil
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

import taxigui
from taxigui.cli import main
from taxigui.planning import solving
from tests.formats.airports.test_fetch import GOOD, overpass  # noqa: F401
from tests.formats.schedules import test_bts
from tests.formats.valid_files import BLANK_FLIGHTS, zipped
from tests.paths import ROOT
from tests.test_public_api import commands

MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES = [*MANUAL, *sorted(ROOT.glob("sample_data/*/README.md"))]
HOUSTON = ROOT / "sample_data" / "houston" / "network.json"
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def command_lines(language, code):
    lines = [] if language == "text" else code.replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("taxigui ")]


def has_examples(page):
    blocks = BLOCK.findall(text_of(page))
    return any(
        language == "python" or title or command_lines(language, code) for language, title, code in blocks
    )


def links(page):
    found = re.findall(r'\]\(([^)\s]+)\)|<img src="(.+?)"', BLOCK.sub("", text_of(page)))
    return [link for pair in found if not (link := "".join(pair)).startswith(("https:", "http:"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def shows_whole_studies(page):
    return page.name == "README.md" or page.name.startswith("guide-")


def shorten_schedules(folder):
    for path in folder.glob("sample_data/houston/peak-hour*.csv"):
        path.write_text("\n".join(text_of(path).splitlines()[:9]), encoding="utf-8")


def least_work(command):
    flags = (("--draws", "2"), ("--work-limit", "0"))
    return [word for pair in flags if pair[0] in commands()[command] for word in pair]


def supply_users_files(page, folder):
    """Synthetic stand-ins for the files that a page expects its reader to have."""
    if page.name == "schedules.md":
        day = "\n".join([test_bts.OLD, *test_bts.SYNTHETIC_DAY])
        day = day.replace("XYZ", "IAH").replace("2020,3,1,", "2008,4,16,")
        (folder / "On_Time_2008_4.zip").write_bytes(zipped({"month.csv": day}))
        shutil.copy(HOUSTON, folder / "KIAH.json")
    if page.name == "airports.md":
        nodes = range(1, 10)  # each is joined to node 5
        rows = (",".join("200" if (a == 5) != (b == 5) else "0" for b in nodes) for a in nodes)
        (folder / "matrix.csv").write_text("\n".join(rows))
        (folder / "flights.csv").write_text(BLANK_FLIGHTS)


@pytest.fixture
def folder(tmp_path, monkeypatch, qapp, overpass):  # noqa: F811
    """Like a clone, but solves do the least work, and the download server and Dask are stand-ins."""
    budget, look_up = solving.Budget, socket.getaddrinfo

    def short_budget(_time_limit, _work_limit, stop):
        return budget(None, 0, stop)

    def look_up_locally(host, *others, **options):
        assert host == "127.0.0.1", f"an example would contact {host}"
        return look_up(host, *others, **options)

    @contextmanager
    def client(_address):
        with ThreadPoolExecutor(1) as executor:
            yield SimpleNamespace(get_executor=lambda: executor)

    monkeypatch.setattr(solving, "Budget", short_budget)
    monkeypatch.setattr(socket, "getaddrinfo", look_up_locally)
    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace(Client=client))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    overpass.replies.append(GOOD)
    shutil.copytree(ROOT / "sample_data", tmp_path / "clone" / "sample_data")
    monkeypatch.chdir(tmp_path / "clone")
    return tmp_path / "clone"


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=name_of)
def test_examples_run(page, folder):
    supply_users_files(page, folder)
    if is_cut_short := shows_whole_studies(page):
        shorten_schedules(folder)
    variables = {}
    for language, title, code in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(compile(code, name_of(page), "exec"), variables)
        elif title:
            (folder / title).write_text(code, encoding="utf-8")
            assert reads(folder / title).flights
        for words in command_lines(language, code):
            assert words[0] in commands(), "this would open the window; mark the block as text"
            assert main(words + least_work(words[0]) * is_cut_short) == 0, shlex.join(words)
            if "-o" in words:
                assert (folder / words[words.index("-o") + 1]).exists()


def reads(path):
    """The sample's scenario, with this rules file or schedule in place of its own."""
    if path.suffix == ".toml":
        return taxigui.load(HOUSTON, HOUSTON.with_name("peak-hour.csv"), path)
    if path.name == "events.csv":
        return taxigui.load(HOUSTON, HOUSTON.with_name("peak-hour.csv"), events=path, profile="realistic")
    if path.name in ("procedures.csv", "wind.csv"):
        tables = {"procedures": path.with_name("procedures.csv"), path.stem: path}
        return taxigui.load(HOUSTON, HOUSTON.with_name("peak-hour.csv"), **tables)
    return taxigui.load(HOUSTON, path)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_resolve(page):
    def resolves(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    assert [link for link in links(page) if not resolves(link)] == []


def test_the_readme_lists_every_page():
    assert {name_of(page) for page in MANUAL[1:]} <= set(links(MANUAL[0]))


def test_every_picture_is_shown():
    shown = {page.parent / link for page in MANUAL for link in links(page)}
    assert set(ROOT.glob("docs/images/*")) <= shown


def test_the_command_line_page_has_exactly_the_commands_and_flags():
    text = text_of(ROOT / "docs" / "command-line.md")
    flags = {flag for options in commands().values() for flag in options if flag.startswith("--")}
    assert set(re.findall(r"--[a-z][\w-]*", text)) == flags | {"--version"}
    assert set(re.findall(r"^taxigui ([a-z]+)", text, re.MULTILINE)) == set(commands())


def test_the_api_page_has_every_public_name():
    named = re.findall(r"`(\w+)", text_of(ROOT / "docs" / "api.md"))
    assert set(taxigui.__all__) <= set(named)
