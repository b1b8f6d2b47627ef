import math

import openpyxl
import pytest

from taxigui.errors import InputError
from taxigui.formats.airports import NodesUnnamed, is_airport_file, read_airport
from tests.formats.airports.samples import assert_is_the_airfield

NODES = "Node,X,Y,Type\n1,0,0,\n2,0,-200,\n3,1000,-200,\n4,3000,-200,\n5,3000,0,\nG1,1000,-260,Gate\n"
LINKS = "From,To,Length (m),One way\n1,2,,\n2,3,1250.5,no\n3,4,,\n4,5,,\n3,G1,,\n"
RUNWAYS = "Runway,x1,y1,x2,y2\n9/27,0,0,3000,0\n"
MATRIX = ",G,A,B,R\nG,0,60,0,0\nA,60,0,300,400\nB,0,300,0,500\nR,0,400,0,0\n"


def read(tmp_path, text, **options):
    (tmp_path / "airport.csv").write_text(text)
    assert is_airport_file(tmp_path / "airport.csv")
    return read_airport(tmp_path / "airport.csv", **options)


def test_tables_keep_their_nodes_and_lengths_and_gain_runway_geometry(tmp_path):
    airport = read(tmp_path, f"Nodes\n{NODES}\nLinks\n{LINKS}\n{RUNWAYS}")
    network = airport.network
    assert_is_the_airfield(airport)
    assert network.length(network.link["2", "3"]) == 1250.5
    assert (network.end["09"].entries, network.end["09"].exits, network.max_turn_deg) == (
        ("1",),
        ("5",),
        None,
    )


def test_files_side_by_side_sheets_and_semicolons_read_the_same(tmp_path):
    book = openpyxl.Workbook()
    for name, text in (("nodes", NODES), ("links", LINKS), ("runways", RUNWAYS)):
        (tmp_path / f"x-{name}.csv").write_text(text.replace(",", ";").replace(".", ","))
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "x.xlsx")
    expected = read(tmp_path, NODES + LINKS + RUNWAYS)
    assert [read_airport(tmp_path / name) for name in ("x-nodes.csv", "x-links.csv", "x.xlsx")] == [
        expected
    ] * 3


def test_links_of_kind_runway_give_the_centreline(tmp_path):
    links = "from,to,kind,name\n1,2\n2,3\n3,4\n4,5\n3,G1\n1,5,runway,09/27\n"
    assert_is_the_airfield(read(tmp_path, NODES + links))


def test_a_runway_column_names_entries_and_exits(tmp_path):
    nodes = "id,x,y,kind,runway\nS,0,0,stand\nE,0,300,entry,9\nX,1800,300,exit,9\n"
    network = read(tmp_path, nodes + "from,to\nS,E\nE,S\nX,S\n").network
    assert (network.end["09"].entries, network.end["09"].exits, len(network.links)) == (("E",), ("X",), 2)


def test_all_faulty_rows_are_reported(tmp_path):
    with pytest.raises(InputError) as caught:
        read(tmp_path, NODES + "7,east,0\n" + LINKS + "1,3,,maybe\n")
    assert [problem.split(", ")[-1] for problem in caught.value.problems] == [
        "row 8: x: 'east' is not a number",
        "row 15: one_way: 'maybe' is neither yes nor no",
    ]


def test_a_matrix_asks_for_its_stands_and_runway_nodes(tmp_path):
    with pytest.raises(NodesUnnamed, match="--stands") as caught:
        read(tmp_path, MATRIX)
    assert caught.value.nodes == ("G", "A", "B", "R")


def test_a_matrix_is_laid_out_to_its_lengths(tmp_path):
    network = read(tmp_path, MATRIX, stands=["G"], runway_nodes=["8r=R"]).network
    assert [(k.source, k.target) for k in network.links if k.one_way] == [("B", "R")]
    assert network.end["08R"].entries == network.end["08R"].exits == ("R",)
    assert {k.source for k in network.links if k.runways} == {"A", "B"}
    for link in network.links:
        drawn = math.dist(network.node[link.source].point, network.node[link.target].point)
        assert drawn == pytest.approx(link.length_m, rel=0.15)


@pytest.mark.parametrize(
    "text",
    [
        "0,60,0\n60,0,300\n0,300,0\n",
        "0 60 inf\n60 0 300\ninf 300 0\n",
        "-,60,-\n60,-,300\n-,300,-\n",
        "1,2,3\n0,60,0\n60,0,300\n0,300,0\n",
        ",3,1,2\n1,0,0,60\n2,300,60,0\n3,0,0,300\n",
        "1,0,60,0\n2,60,0,300\n3,0,300,0\n",
        "Lengths\nnode;1;2;3\n1;;60;\n2;;;300\n3;;;\n",
        ",1,2,3\n1,0,60,99999\n2,60,0,300\n3,99999,300,0\n",
    ],
)
def test_a_matrix_may_be_bare_labelled_or_triangular(tmp_path, text):
    links = read(tmp_path, text, stands=["1"], runway_nodes=["3"]).network.links
    assert [(k.source, k.target, k.length_m, k.one_way) for k in links] == [
        ("1", "2", 60, False),
        ("2", "3", 300, False),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,0\n1,0,1\n0,1,0\n", "only 0 and 1"),
        ("0,60,0\n70,0,300\n0,300,0\n", "60 m one way and 70 m the other"),
        ("0,60,0\n60,0,300\n", "must be square"),
        ("0,60,far\n60,0,300\n0,300,0\n", "row 1, column 3: 'far' is not a length"),
        ("0,60\n60,0\n", "no node '3'"),
    ],
)
def test_a_faulty_matrix_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, stands=["1"], runway_nodes=["3"])


def test_links_with_lengths_need_no_node_table(tmp_path):
    airport = read(tmp_path, "from,to,length\nG,A,60\nA,R,400\n", stands=["G"], runway_nodes=["R"])
    assert [node.id for node in airport.network.nodes] == ["G", "A", "R"]
    assert "no positions" in airport.notices[0]


def test_a_link_between_nodes_named_like_headings_is_no_heading(tmp_path):
    text = "From,To,Length\nG,u,60\nu,v,300\nFrom,To,Length\nv,R,400\n"
    network = read(tmp_path, text, stands=["G"], runway_nodes=["R"]).network
    assert [link.length_m for link in network.links] == [60, 300, 400]
