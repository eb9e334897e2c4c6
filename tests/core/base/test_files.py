import pytest

from mlbib_core.base.diagnostics import MlbibError, Report
from mlbib_core.base.files import decode, protecting_inputs, read_text, replace_file


@pytest.mark.parametrize(
    ("text", "saved_as", "option"),
    [
        ("Приливы, Marées", "utf-8", "cp1251"),
        ("% Encoding: Cp1252\nMarées", "utf-8", ""),
        ("% Encoding: no-such\nMarées", "utf-8", ""),
        ('<?xml version="1.0" encoding="ISO-8859-2"?>Łódź', "utf-8", ""),
        ("Приливы", "cp1251", "cp1251"),
        ("% Encoding: GBK\n河口潮汐", "gbk", ""),
        ("% Encoding: GBK\nПриливы", "cp1251", "cp1251"),
        ("title={川の灯台}", "iso-2022-jp", "iso-2022-jp"),
        ("title={川の灯台}", "utf-16", "cp1251"),
    ],
)
def test_valid_utf8_is_utf8_and_other_files_are_what_they_are_said_to_be(text, saved_as, option):
    report = Report()
    assert (decode(text.encode(saved_as), "a", report, option), list(report)) == (text, [])


def test_what_a_run_has_read_is_not_written(tmp_path):
    style, link = tmp_path / "a.csl", tmp_path / "b.csl"
    style.write_text("old")
    link.hardlink_to(style)
    with protecting_inputs() as paths:
        read_text(str(style), Report())
        with pytest.raises(MlbibError, match="never written"):
            replace_file(str(link), b"new")
        assert (paths, style.read_text()) == ({str(style)}, "old")
        replace_file(str(style), b"meant", in_place=True)
    assert style.read_text() == "meant"
    replace_file(str(style), b"later")
    assert style.read_text() == "later"
