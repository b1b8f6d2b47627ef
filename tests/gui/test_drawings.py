from taxigui.formats.airports import read_airport
from tests.formats.airports.drawings import drawing, write_layers


def stands(user):
    return [stand.id for stand in user.document.inputs.network.stands]


def test_layers_and_the_unit_are_asked_for_and_the_layers_remembered(user, tmp_path):
    drawing(("L1", "TWY-CL", "L3"), units=0).saveas(tmp_path / "first.dxf")
    drawing(("L1", "TWY-CL", "L3"), shift=(500, 0)).saveas(tmp_path / "second.dxf")

    def name_layers(question):
        assert [box.currentData() for box in question.roles.values()] == ["none", "taxiway", "none"]
        assert "--layer" not in question.explanation.text()
        user.pick(question.roles["L1"], "runway")
        user.pick(question.roles["L3"], "stand")
        user.click(question.ok)

    def take_metres(question):
        assert question.answer.currentText() == "Metres"
        user.click(question.ok)

    with user.answering(name_layers, take_metres):
        user.window.opener.open_files([str(tmp_path / "first.dxf")])
    user.wait_until_idle()
    assert stands(user) == ["G1"]
    user.window.opener.open_files([str(tmp_path / "second.dxf")])
    user.wait_until_idle()
    assert user.document.inputs.network.stands[0].x == 1500


def test_all_the_files_of_shapefiles_open_as_one_airport_which_is_saved_for_cad(user, tmp_path):
    (folder := tmp_path / "gis").mkdir()
    write_layers(folder / "taxiways.shp")
    user.window.opener.open_files([str(path) for path in sorted(folder.iterdir())])
    user.wait_until_idle()
    assert stands(user) == ["G1"]
    with user.answering(user.naming(tmp_path / "out.dxf")):
        user.window.commands.save_drawings[1].trigger()
    assert read_airport(tmp_path / "out.dxf").network.origin == user.document.inputs.network.origin
