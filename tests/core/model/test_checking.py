"""`mlbib check` on languages, forms and keys."""

import json

from support import run_mlbib

GERMAN = "title={Die Geschichte der Kanäle und ihrer Schleusen}"


def findings(folder, **sources):
    for stem, text in sources.items():
        (folder / f"{stem}.bib").write_text(text, encoding="utf-8")
    result = run_mlbib(folder, "check", *(f"{stem}.bib" for stem in sources), "--format", "json")
    found = json.loads(result.stdout)["findings"]
    return result.returncode, [(each["key"], each["severity"], each["code"], each["line"]) for each in found]


def test_a_stated_language_that_the_text_contradicts(tmp_path):
    bib = f"""@misc{{a, {GERMAN},
      langid={{french}}}} @misc{{b, {GERMAN}, langid={{ngerman}}}} @misc{{c, title={{Q}}, langid={{fr}}}}"""
    assert findings(tmp_path, refs=bib) == (0, [("a", "warning", "language-mismatch", 2)])


def test_entries_with_no_language_point_to_tag_once(tmp_path):
    (tmp_path / "refs.bib").write_text(f"@misc{{a, {GERMAN}}} @misc{{b, {GERMAN}}}", encoding="utf-8")
    assert run_mlbib(tmp_path, "check", "refs.bib").stdout.count("mlbib tag") == 1


def test_a_key_twice_is_an_error_only_within_one_source(tmp_path):
    entry = "@misc{a, title={T}, langid={en}}\n"
    assert findings(tmp_path, one=entry, two=entry) == (0, [("a", "warning", "duplicate-key", 1)])
    assert findings(tmp_path, one=entry * 2) == (1, [("a", "error", "duplicate-key", 2)])


def test_forms_members_and_related_works_are_checked(tmp_path):
    bib = """@misc{a, title={T}, title_translation={\\odd{U}}, langid={en},
      related={gone}}
      @set{s, entryset={a, lost}, langid={en}}"""
    status, found = findings(tmp_path, refs=bib)
    assert (status, [(key, code) for key, _, code, _ in found]) == (
        1,
        [("a", "unknown-command"), ("a", "missing-target"), ("s", "missing-target")],
    )
