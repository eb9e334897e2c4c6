import pytest

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.formats.xml.parser import parse_xml


def fault(text):
    with pytest.raises(MlbibError) as caught:
        parse_xml(text, "a.xml")
    return caught.value.diagnostic


@pytest.mark.parametrize("use", ["<a>&e;</a>", '<a b="&e;"/>', "<a/>"])
def test_declared_entities_are_refused(use):
    diagnostic = fault(f'<?xml version="1.0"?>\n<!-- x -->\n<!DOCTYPE a [\n<!ENTITY e "text">]>{use}')
    assert (diagnostic.code, str(diagnostic.location)) == ("xml-entity", "a.xml:4")


def test_a_dtd_is_not_read(tmp_path):
    dtd = tmp_path / "a.dtd"
    dtd.write_text('<!ENTITY e "secret"><!ATTLIST a b CDATA "secret">')
    doctype = f'<!DOCTYPE a SYSTEM "{dtd}">'
    assert parse_xml(doctype + "<a/>", "a.xml").get("b") is None
    for use in ("<a>&e;</a>", '<a c="&e;"/>'):
        assert fault(doctype + use).code == "xml-entity"


def test_an_external_entity_is_not_read(tmp_path):
    (tmp_path / "secret").write_text("secret")
    assert fault(f'<!DOCTYPE a [<!ENTITY e SYSTEM "{tmp_path}/secret">]><a>&e;</a>').code == "xml-entity"


def test_the_word_entity_in_a_comment_is_harmless():
    assert parse_xml("<a>x<!-- <!DOCTYPE <!ENTITY -->y&#233;&amp;</a>", "a.xml").text == "xyé&"


def test_the_declared_encoding_does_not_apply_twice():
    assert parse_xml('<?xml version="1.0" encoding="ISO-8859-2"?><a>ł</a>', "a.xml").text == "ł"


def test_a_syntax_error_names_its_line():
    diagnostic = fault("<a>\n<b>\n</a>")
    assert (diagnostic.code, diagnostic.location.line) == ("xml-syntax", 3)


@pytest.mark.parametrize("depth", [101, 5000])
def test_nesting_is_limited(depth):
    assert fault("<a>" * depth + "</a>" * depth).code == "limit"
