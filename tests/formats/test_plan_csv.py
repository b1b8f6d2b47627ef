import pytest

from taxigui.errors import InputError
from taxigui.formats.plan_csv import read_plan
from taxigui.model import Movement, Plan

PLAN = Plan(
    (Movement("007", "G1", "09", ("G1", "B1"), (1.125, 20.0), (1.125, 30.5)),), attribution="© Us, all"
)


def test_a_plan_reads_back(tmp_path):
    PLAN.to_csv(tmp_path / "plan.csv")
    assert read_plan(tmp_path / "plan.csv") == PLAN


def test_a_plan_sorted_and_saved_by_a_spreadsheet(tmp_path):
    (path := tmp_path / "plan.csv").write_text(
        "Plan\nFlight;Stand;Runway;Seq;Node;Arrive_s;Leave_s\n007;G1;09;1;B1;20;30,5\n007;G1;09;0;G1;1,125;1,125"
    )
    assert read_plan(path).movements == PLAN.movements


def test_faults_are_told_by_row_and_column(tmp_path):
    (path := tmp_path / "plan.csv").write_text(
        "flight,stand,seq,node,arrive_s,leave_s\nA,G1,0,X,soon,1\nB,G1,0,X,1,1\nB,G2,0,Y,2,2\n"
    )
    with pytest.raises(InputError) as caught:
        read_plan(path)
    places = [problem.split(": ")[1] for problem in caught.value.problems]
    assert places == ["row 2, column arrive_s", "row 4, column stand", "row 4, column seq"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("id,time\n1,2", "not a plan"), ("flight,seq,node,arrive_s,leave_s,version\nA,0,X,1,1,3", "version 3")],
)
def test_refusals(tmp_path, text, cause):
    (path := tmp_path / "plan.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_plan(path)
