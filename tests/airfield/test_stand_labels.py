import pytest

from taxigui.airfield.stand_labels import names_in


@pytest.mark.parametrize(
    ("label", "names"),
    [
        ("B7 / B8", "B7 B8"),
        ("9;9A", "9 9A"),
        ("A1/2, 3", "A1 A2 A3"),
        ("E29 A/B", "E29_A E29B"),
        ("N205(L/R)", "N205 N205L N205R"),
        ("G11 to G13", "G11 G12 G13"),
        ("B1-B3", "B1 B2 B3"),
        ("A3a - A3c", "A3a A3b A3c"),
        ("Terminal 1 Gate C20", "C20"),
        ("A1-2", ""),
        ("1 to 9000", ""),
    ],
)
def test_a_label_gives_the_names_that_it_lists(label, names):
    assert names_in([label]) == (label, *(name.replace("_", " ") for name in names.split()))
