from dataclasses import replace

import pytest

from taxigui.gui.studies.alternatives import AlternativesDialog
from taxigui.gui.studies.demand import GrowthDialog
from taxigui.gui.studies.hot_spots import HotSpotsDialog


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def opened(user, kind):
    (menu,) = (each.menu() for each in user.window.menuBar().actions() if each.text() == "&Studies")
    next(each for each in menu.actions() if each.iconText().startswith(kind.title)).trigger()
    return user.window.findChild(kind)


def finished(user, dialog):
    user.wait_for(lambda: not dialog.job.is_running)
    return dialog


def test_hot_spots_are_numbered_on_the_map_until_the_inputs_change(solved, tmp_path):
    dialog = finished(solved, opened(solved, HotSpotsDialog))
    assert dialog.table.rowCount() == len(dialog.shown) > 0
    with solved.answering(solved.naming(tmp_path / "spots.html")):
        dialog.exports[0].click()
    assert "The worst place" in (tmp_path / "spots.html").read_text(encoding="utf-8")
    marked = solved.window.map.grab().toImage()
    dialog.close()
    assert solved.window.map.grab().toImage() != marked
    dialog.job.start = lambda *_: None
    dialog.show()
    inputs = solved.document.inputs
    solved.document.edit("Drop a flight", replace(inputs, flights=inputs.flights[1:]))
    assert not dialog.shown and "outdated" in dialog.status.text()


def test_a_study_can_be_stopped_and_says_what_is_wrong(solved):
    dialog = opened(solved, GrowthDialog)
    dialog.run.click()
    assert dialog.run.text() == "Stop"
    dialog.run.click()
    assert not dialog.job.is_running and dialog.found is None
    dialog.levels.setText("lots")
    dialog.run.click()
    assert "the levels must be" in finished(solved, dialog).complaint.text()


def test_alternatives_are_compared_and_saved_with_the_scenario(solved, tmp_path):
    dialog = opened(solved, AlternativesDialog)
    dialog.keep("Today", dialog.content())
    assert "alternatives" in solved.document.unsaved_parts
    dialog.as_operated.setChecked(True)
    dialog.run.click()
    assert finished(solved, dialog).found.verdict == "no difference found"
    solved.window.saver.save_as(path := tmp_path / "work.taxigui")
    solved.document.set_alternatives(())
    solved.document.mark_saved(solved.document.sources)
    solved.open(path)
    solved.wait_until_idle()
    assert [name for name, _ in solved.document.sources.alternatives] == ["Today"]
    assert not solved.document.unsaved_parts


def test_the_compare_tab_gives_no_change_that_may_be_noise(solved):
    outcome, panel = solved.document.outcome, solved.window.sidebar.compare
    for bound, is_shown in ((0, False), (outcome.result.cost + 50, True)):
        dearer = replace(outcome.result, cost=outcome.result.cost + 100, lower_bound=bound, status="feasible")
        solved.document.pin(replace(outcome, result=dearer))
        solved.open_tab("Compare")
        assert bool(panel.totals.cells["cost"][2].text()) == is_shown
