import pytest

from mlbib_core.formats.exported_values import csl_date, csl_name, full_pages, split_people


@pytest.mark.parametrize(
    ("typed", "family", "given"),
    [
        ("Quill, Ivor", "Quill", "Ivor"),
        ("Quill, IA", "Quill", "I. A."),
        ("Quill, I.A.", "Quill", "I. A."),
        ("QUILL, IAN", "QUILL", "IAN"),
        ("Quill IA", "Quill", "I. A."),
        ("de la Quill J-P", "de la Quill", "J.-P."),
        ("Ветлугин И.И.", "Ветлугин", "И. И."),
        ("Ivor A. Quill", "Quill", "Ivor A."),
        ("I. A. Quill", "Quill", "I. A."),
        ("Jan van der Ree", "van der Ree", "Jan"),
        ("Quill, Ivor, Jr.", "Quill", "Ivor, Jr."),
        ("Quill, Jr., Ivor", "Quill", "Ivor, Jr."),
        ("Quill, Ivor III", "Quill", "Ivor, III"),
        ("Quill Jr., I.", "Quill", "I., Jr."),
        ("森川 千晶", "森川", "千晶"),
    ],
)
def test_people(typed, family, given):
    assert csl_name(typed) == {"family": family, "given": given}


@pytest.mark.parametrize("name", ["Board of Pilots", "World Pilots Organization", "Quay, Ltd", "UNESCO", "A, B, C, D"])
def test_organisations_stay_whole(name):
    assert csl_name(name) == csl_name(name.replace(",", ",,") + ",") == {"literal": name}


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("张伟;李娜;", ["张伟", "李娜"]),
        ("张伟，李娜", ["张伟", "李娜"]),
        ("森川, 千晶", ["森川, 千晶"]),
        ("M&uuml;ller, A", ["Müller, A"]),
        ("[Anonymous]", []),
    ],
)
def test_several_names_on_a_line(typed, names):
    assert split_people(typed) == names


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        (["2019", "JUN 13"], [[2019, 6, 13]]),
        (["2019", "2018/12/30/"], [[2019]]),  # the day on which it went online
        (["", "2019/03//undefined"], [[2019, 3]]),
        (["2019 Dec-2020 Jan"], [[2019, 12]]),
        (["2019年3月4日"], [[2019, 3, 4]]),
        (["20190304"], [[2019, 3, 4]]),
        (["2019", "03/04/2019"], [[2019]]),
        (["1990-1995"], [[1990], [1995]]),
    ],
)
def test_dates(typed, parts):
    assert csl_date(*typed) == {"date-parts": parts}


@pytest.mark.parametrize(
    ("typed", "full"),
    [("11-9", "11-19"), ("S101-8, 120", "S101-S108, 120"), ("99-101", "99-101"), ("iv-ix", "iv-ix"), ("19-2", "19-2")],
)
def test_pages(typed, full):
    assert full_pages(typed) == full
