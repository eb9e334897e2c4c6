"""What a style says of itself, and which faults keep it from loading."""

import pytest
from csl_support import NUMBER, TITLE, bibliography, citation, loaded, style

from mlbib_core import MlbibError
from mlbib_core.styles.csl import load_csl


@pytest.mark.parametrize(
    ("source", "traits"),
    [
        (style(citation(TITLE)), set()),
        (style(citation(NUMBER)), {"numeric"}),
        (style(citation(TITLE), bibliography(NUMBER)), {"numeric"}),
        (style(f'<macro name="n">{NUMBER}</macro>', citation('<text macro="n"/>')), {"numeric"}),
        (style(f'<macro name="unused">{NUMBER}</macro>', citation(TITLE)), set()),
        (style(citation(TITLE), bibliography(TITLE, sort='<key variable="citation-number"/>')), {"sorts"}),
        (style(citation(TITLE, sort='<key variable="title"/>'), bibliography(TITLE)), set()),
        (style(citation(TITLE), kind="note"), {"makes_notes"}),
    ],
)
def test_traits(source, traits):
    found = loaded(source)
    assert {name for name in ("numeric", "sorts", "makes_notes") if getattr(found, name)} == traits


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("<number/>", "<number> needs the attribute variable"),
        ("<label/>", "<label> needs the attribute variable"),
        ("<names/>", "<names> needs the attribute variable"),
        ('<date variable="issued"><date-part/></date>', "<date-part> needs the attribute name"),
        ('<names variable="author"><name><name-part/></name></names>', "<name-part> needs the attribute name"),
        ('<date variable="issued" form="txt"/>', "form on <date> takes one of text, numeric, not 'txt'; did you"),
        ('<choose><if match="some"/></choose>', "match on <if> takes one of all, any, none, nand, not 'some'"),
        ('<names variable="author"><name et-al-min="-1"/></names>', "et-al-min on <name> takes a whole number"),
        ('<names variable="author"><name et-al-min="٣"/></names>', "et-al-min on <name> takes a whole number, not '٣'"),
        ('<names variable="author"><name et-al-min="1234567890"/></names>', "et-al-min on <name> takes a whole number"),
        ("<choose><group/></choose>", "<group> cannot stand in <choose>"),
    ],
)  # fmt: skip
def test_a_fault_stops_a_style_unless_it_is_for_citeproc_js(body, message):
    source = style(citation(body + TITLE))
    with pytest.raises(MlbibError) as caught:
        loaded(source)
    assert caught.value.diagnostic.message.startswith(message)
    assert not loaded(source.replace('version="1.0"', 'version="1.1mlz1"')).numeric


def test_a_macro_names_the_circle_that_it_is_in():
    calls = "".join(f'<macro name="{name}"><text macro="{called}"/></macro>' for name, called in ("ab", "bc", "cb"))
    with pytest.raises(MlbibError, match=r"a macro calls itself: b → c → b"):
        loaded(style(calls, citation(TITLE)))


def test_only_one_branch_counts_towards_the_size():
    def fan(body):
        tens = "".join(f'<macro name="m{n}">' + f'<text macro="m{n + 1}"/>' * 10 + "</macro>" for n in range(4))
        return style(tens, f'<macro name="m4">{TITLE}</macro>', citation(body))

    call = '<text macro="m0"/>'
    assert not loaded(fan(f'<choose><if type="book">{call * 3}</if><else>{call * 3}</else></choose>')).numeric
    with pytest.raises(MlbibError, match="<layout> expands beyond the limit of 100,000 elements"):
        loaded(fan(call * 6))


def test_a_file_of_any_name_is_found_in_the_first_folder_that_has_it(tmp_path):
    for folder in ("empty", "styles"):
        (tmp_path / folder).mkdir()
    (tmp_path / "styles/journal.xml").write_text(style(citation(NUMBER)))
    assert load_csl("journal.xml", [str(tmp_path / "empty"), str(tmp_path / "styles")]).numeric
