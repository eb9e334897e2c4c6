"""Sites built by MkDocs, with Material, and by Zensical."""

import socket
import subprocess
import time
from contextlib import suppress
from urllib.request import ProxyHandler, build_opener

import lxml.html
import pytest
import yaml
from support import fold

BIB = """
@book{nets, author={Quill, Ada}, title={Nets}, publisher={Reed}, year=2001}
@book{oars, author={Quill, Ada}, title={Oars}, publisher={Reed}, year=2001}
@book{wehr, author={Damm, Uwe}, title={Alte Wehre}, publisher={Furt}, year=1999, langid={german}}
"""
PAGES = {
    "index.md": "# Start\n\nFirst [@oars].",
    "guide/a.md": "# Last\n\nThird [@wehr; @oars].\n\n\\bibliography",
    "guide/z.md": "# Middle\n\n## After @nets\n\nSecond [@nets, p. 4].",
    "works.md": "# Works\n\n\\full_bibliography",
}
NAV = ["index.md", "guide/z.md", "guide/a.md", "works.md"]


def write_site(folder, pages, **config):
    for name, text in {"../refs.bib": BIB, **pages}.items():
        (folder / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "docs" / name).write_text(text, encoding="utf-8")
    (folder / "mkdocs.yml").write_text(yaml.safe_dump({"site_name": "Rivers", **config}))


def build(folder, pages, plugin, **config):
    write_site(folder, pages, plugins=["search", {"mlbib": plugin}], **config)
    command = ["mkdocs", "build", "--strict", "-f", folder / "mkdocs.yml"]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def page(folder, name):
    return lxml.html.parse(folder / "site" / name).getroot()


def texts(tree, name):
    return [fold(each.text_content()) for each in tree.find_class(name)]


@pytest.mark.parametrize(("theme", "directories"), [("mkdocs", False), ("material", True)])
def test_numbers_links_and_back_links_run_across_a_site(tmp_path, theme, directories):
    settings = {"bibliography": "refs.bib", "style": "unsrt", "back-links": True}
    done = build(tmp_path, PAGES, settings, nav=NAV, theme=theme, use_directory_urls=directories)
    assert done.returncode == 0, done.stderr
    names = ["index.html", *(name.replace(".md", "/index.html" if directories else ".html") for name in NAV[1:])]
    trees = [page(tmp_path, name) for name in names]
    assert [texts(tree, "citation") for tree in trees] == [["[1]"], ["Quill [2]", "[2, p. 4]"], ["[3, 1]"], []]
    assert [[text[:3] for text in texts(tree, "csl-entry")] for tree in trees] == [
        [], [], ["[1]", "[3]"], ["[1]", "[2]", "[3]"],
    ]  # fmt: skip
    for name, tree in zip(names, trees, strict=True):
        for address in tree.xpath("//*[@class='citation' or @class='csl-entry']//a/@href"):
            path, _, anchor = address.partition("#")
            target = (tmp_path / "site" / name).parent / path if path else tmp_path / "site" / name
            assert (
                page(tmp_path, target / "index.html" if target.is_dir() else target).get_element_by_id(anchor)
                is not None
            )
    assert "After Quill [2]" in [fold(link.text_content()) for link in trees[1].iter("a")]
    assert "Alte Wehre" in (tmp_path / "site/search/search_index.json").read_text("utf-8")


def test_without_a_full_list_each_page_has_its_own_and_mkdocs_bibtexs_settings_work(tmp_path):
    pages = {"index.md": "[@oars]", "two.md": "[@nets; @wehr]"}
    done = build(tmp_path, pages, {"bib_dir": ".", "csl_file": "apa"}, theme={"name": "material", "language": "de"})
    assert done.returncode == 0, done.stderr
    assert texts(page(tmp_path, "index.html"), "csl-entry") == ["Quill, A. (2001). Oars. Reed."]
    assert texts(page(tmp_path, "two/index.html"), "citation") == ["(Damm, 1999; Quill, 2001)"]


def test_strict_fails_on_an_unknown_key_and_names_its_line(tmp_path):
    done = build(tmp_path, {"index.md": "---\ntitle: T\n---\n\nSee [@netz]."}, {"bib_file": "refs.bib"})
    assert done.returncode
    assert "index.md:5: warning: netz: no entry has this key; did you mean 'nets'?" in done.stderr


def test_a_wrong_setting_is_one_line(tmp_path):
    done = build(tmp_path, {"index.md": ""}, {"bibliography": "refs.bib", "back-link": True})
    assert done.returncode
    assert "did you mean 'back-links'" in done.stderr
    assert "Traceback" not in done.stderr


def test_serve_notices_a_changed_library(tmp_path):
    write_site(tmp_path, {"index.md": "[@nets]"}, plugins=[{"mlbib": {"bibliography": "refs.bib"}}])
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"

    def shows(word):
        for _ in range(300):
            with suppress(OSError), build_opener(ProxyHandler({})).open(f"http://{address}/") as answer:
                if word in answer.read().decode():
                    return True
            time.sleep(0.2)
        return False

    with subprocess.Popen(["mkdocs", "serve", "-q", "--livereload", "-a", address], cwd=tmp_path) as server:
        try:
            assert shows("Nets")
            time.sleep(1)  # the watcher compares times, and starts after the first build
            (tmp_path / "refs.bib").write_text(BIB.replace("Nets", "Seines"), encoding="utf-8")
            assert shows("Seines")
        finally:
            server.terminate()


def test_zensical_runs_the_extension(tmp_path):
    extension = {"mlbib.markdown": {"bibliography": "refs.bib", "style": "csl:apa"}}
    write_site(tmp_path, {"index.md": "# Start\n\nFirst [@wehr, p. 4]."}, markdown_extensions=[extension])
    subprocess.run(["zensical", "build"], cwd=tmp_path, check=True, capture_output=True)
    assert texts(page(tmp_path, "index.html"), "citation") == ["(Damm, 1999, p. 4)"]
    assert texts(page(tmp_path, "index.html"), "csl-entry") == ["Damm, U. (1999). Alte Wehre. Furt."]
