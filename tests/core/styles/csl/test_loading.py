import pytest
from csl_support import TITLE, citation, cite, cited, item, style

from mlbib_core import MlbibError
from mlbib_core.styles.csl import load_csl
from mlbib_core.styles.csl.loading import finding

NUMERIC = style(citation('<text variable="citation-number"/>'), options='default-locale="de-DE"')


@pytest.fixture(autouse=True)
def empty_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)


def dependent(parent, options=""):
    link = f'<link href="http://styles.example/{parent}" rel="independent-parent"/>'
    return style(f"\n<info>{link}</info>", options=options)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def fault(tmp_path, source):
    write(tmp_path / "bad.csl", source)
    with pytest.raises(MlbibError) as raised:
        load_csl("bad.csl", [str(tmp_path)])
    diagnostic = raised.value.diagnostic
    assert diagnostic.location.file == str(tmp_path / "bad.csl")
    return diagnostic.location.line, diagnostic.code, diagnostic.message


def test_a_name_is_tried_on_the_search_path_then_in_pandocs_folder_then_in_the_collection(tmp_path):
    assert not load_csl("apa", [str(tmp_path)]).numeric
    write(tmp_path / "home/.local/share/pandoc/csl/apa.csl", NUMERIC)
    assert load_csl("apa", [str(tmp_path)]).default_language == "de-DE"
    write(tmp_path / "apa.csl", NUMERIC.replace("de-DE", "fr-FR"))
    assert load_csl("apa", [str(tmp_path)]).default_language == "fr-FR"


def test_an_address_stands_for_its_last_part():
    assert load_csl("https://styles.example/styles/ieee?source=1", []).numeric


def test_an_unknown_name_gets_a_suggestion_or_advice(monkeypatch):
    with pytest.raises(MlbibError, match="did you mean 'chicago-author-date'"):
        load_csl("chicago-autor-date", [])
    monkeypatch.setattr(finding, "_collection", list)
    with pytest.raises(MlbibError, match=r"install mlbib\[styles\]"):
        load_csl("apa", [])


@pytest.mark.parametrize("place", ["journals/base.csl", "base.csl", "home/.pandoc/csl/base.csl"])
def test_a_dependent_style_finds_its_parent_and_keeps_its_own_locale(tmp_path, place):
    write(tmp_path / place, NUMERIC)
    write(tmp_path / "journals/own.csl", dependent("base", 'default-locale="fr-FR"'))
    write(tmp_path / "journals/plain.csl", dependent("base"))
    own, plain = (load_csl(str(tmp_path / "journals" / name), []) for name in ("own.csl", "plain.csl"))
    assert (own.numeric, own.default_language, plain.default_language) == (True, "fr-FR", "de-DE")


def macros(count, calls):
    chain = "".join(f'<macro name="m{n}">' + f'<text macro="m{n + 1}"/>' * calls + "</macro>" for n in range(count))
    return style(f'\n{chain}<macro name="m{count}">{TITLE}</macro>', citation('<text macro="m0"/>'))


@pytest.mark.parametrize(
    ("source", "code", "message"),
    [
        ("<style>\n<citation></style>", "bad-style", "not well-formed XML: mismatched tag"),
        ("\n<html/>", "bad-style", "its root is <html>"),
        ("\n" + style(), "bad-style", "has no <citation>"),
        (style("\n<citation/>"), "bad-style", "has no <layout>"),
        (style(citation("\n<txet/>")), "bad-style", "<txet> cannot stand in <layout>; did you mean 'text'?"),
        (style(citation("\n<text/>")), "bad-style", "needs the attribute variable or macro or term or value"),
        (style(citation("\n<date/>")), "bad-style", "needs the attribute variable"),
        (style(citation('\n<text value="a" font-style="italics"/>')), "bad-style", "did you mean 'italic'?"),
        (style("\n", citation(TITLE, 'et-al-min="three"')), "bad-style", "takes a whole number"),
        (
            style(
                '<macro name="a"><text macro="b"/></macro>\n<macro name="b"><text macro="a"/></macro>', citation(TITLE)
            ),
            "bad-style",
            "a macro calls itself",
        ),
        (dependent("bad"), "bad-style", "its own parent"),
        (dependent("nowhere-at-all"), "unknown-style", "cannot find the CSL parent style 'nowhere-at-all'"),
        ('<!DOCTYPE style [\n<!ENTITY a "b">]>' + NUMERIC, "bad-style", "the entity 'a' is refused"),
        ('<!DOCTYPE style [\n<!ENTITY a SYSTEM "notes.txt">]>' + NUMERIC, "bad-style", "the entity 'a' is refused"),
        (style(citation("\n" + "<group>" * 200 + "</group>" * 200)), "limit", "limit of 100"),
        (macros(60, 1), "limit", "limit of 50"),
        (macros(2000, 1), "limit", "limit of"),
        (macros(40, 2), "limit", "limit of 100,000 elements"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_names_its_file_and_line(tmp_path, source, code, message):
    line, found_code, found_message = fault(tmp_path, source)
    assert (found_code, message in found_message) == (code, True), found_message
    assert line == 2 or "calls itself" in message


def test_foreign_elements_and_unknown_attributes_are_ignored():
    body = '<x:note xmlns:x="urn:x"><x:text/></x:note><text variable="title" colour="red"/>'
    assert cited(style(citation(body)), [item("a", title="Weirs")], cite("a")) == ["Weirs"]
