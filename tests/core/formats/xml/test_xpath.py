import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from mlbib_core.formats.xml import xpath
from mlbib_core.styles.nbst.expressions import Scope

TREE = etree.fromstring('<a n="2"><div>3</div><b>4<div>5</div></b><b xml:lang="de">x y</b><or>1</or></a>')


@pytest.mark.parametrize(
    "source",
    [
        "div div div", "* * *", "or or or", "1 - 2 - 3", "8 div 4 div 2", "1 + 2 * 3", "- 1 - -2", "1 < 2 = 2 > 1",
        "count(/ | //b)", "count(/*/b[2]/@xml:lang)", "(//div)[2] + 1", "//div[2]", "count(.//div/..)", "@n mod .5",
        "string(b[last()]/preceding-sibling::*[1]/text())", "concat('\"', \"'\")", "-b/div | div", "count(/)",
    ],
)  # fmt: skip
def test_an_expression_means_the_same_after_it_is_parsed(source):
    assert TREE.xpath(Scope({}, "''").tested(xpath.parse(source))) == TREE.xpath(source)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("a[", "expected a name or a value, but it ends"),
        ("a b", "found 'b'"),
        ("'a", "never closed"),
        ("contain(a, b)", "did you mean 'contains'"),
        ("not()", "takes 1 argument, not 0"),
        ("$x", "no variable $x"),
        ("parnet::a", "did you mean 'parent'"),
        ("count('a')", "a string stands where nodes are needed"),
        ("x:a", "no namespaces"),
        ("(" * 500 + "1" + ")" * 500, "limit of 100"),
        ("1" + "+1" * 500, "limit of 100"),
    ],
)
def test_faults_are_named(source, message):
    with pytest.raises(xpath.XPathError) as caught:
        xpath.check(xpath.parse(source), xpath.FUNCTIONS, ())
    assert message in str(caught.value)


@given(
    st.lists(st.sampled_from([*"b/[]()*@.|-1,=", "//", "..", " div ", "'x'", "not(", "self::", "text()"]), max_size=9)
)
def test_whatever_is_accepted_can_be_evaluated(tokens):
    try:
        parsed = xpath.parse("".join(tokens))
        xpath.check(parsed, xpath.FUNCTIONS, ())
    except xpath.XPathError:
        return
    assert isinstance(TREE.xpath(f"string({Scope({}, '').tested(parsed)})"), str)
