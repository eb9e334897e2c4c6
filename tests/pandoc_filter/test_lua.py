"""The Lua front end, under the oldest and the newest pandoc."""

import functools
import http.server
import os
import subprocess
import threading

import pytest
from support import PANDOC, fold, run_mlbib, run_pandoc, system_pandoc

BIB = "@book{orr, author={Orr, Nell}, title={Ferries}, publisher={Keel}, year=1999}"
STYLE = """<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
<info><title>Own</title><id>own</id><updated>2026-01-01T00:00:00+00:00</updated></info>
<citation><layout><text value="CITED"/></layout></citation>
<bibliography><layout><text variable="title"/><text variable="publisher" prefix=" at "/></layout></bibliography>
</style>"""
DEPENDENT = """<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0"><info><title>Child</title><id>child</id>
<link href="{}/styles/own-parent" rel="independent-parent"/></info></style>"""


@pytest.fixture(params=["current", "oldest"])
def pandoc(request):
    return PANDOC if request.param == "current" else system_pandoc()


@pytest.fixture
def run(pandoc, tmp_path):
    path = run_mlbib(tmp_path, "lua").stdout.strip()

    def run(*arguments, body="[@orr]", lua=path, **environment):
        command = [pandoc, "-L", lua, "-t", "plain", *map(str, arguments)]
        return subprocess.run(
            command, input=body, cwd=tmp_path, capture_output=True, encoding="utf-8", env=os.environ | environment
        )

    return run


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


@pytest.fixture
def address(tmp_path, monkeypatch):
    """The address of a server on this machine, which serves the folder `served`."""

    class Handler(http.server.SimpleHTTPRequestHandler):
        def guess_type(self, path):
            return "application/json" if path.endswith("items") else "text/plain"

        def log_message(self, *_):
            pass

    for name in ("http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"):
        monkeypatch.delenv(name, raising=False)
    server = http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=tmp_path / "served"))
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    address = f"http://127.0.0.1:{server.server_port}"
    items = '[{"id": "kai", "type": "book", "title": "Stege", "publisher": "Furt"}]'
    files = {"refs.bib": BIB, "items": items, "styles/own-parent": STYLE, "child.csl": DEPENDENT.format(address)}
    write(tmp_path / "served", files | {"bad.bib": "\n@book{orr, title={\\unheardof{Ferries}}}"})
    yield address
    server.shutdown()
    server.server_close()


def test_it_gives_what_the_json_filter_gives(run, pandoc, tmp_path):
    write(tmp_path, {"refs.bib": BIB})
    body = "---\ntitle: T\n---\n\nSee @orr [p. 4]."
    command = [pandoc, "-F", "mlbib", "-s", "-t", "markdown", "--bibliography", "refs.bib"]
    expected = subprocess.check_output(command, input=body, cwd=tmp_path, encoding="utf-8")
    assert "Ferries" in expected
    assert run("-s", "-t", "markdown", "--bibliography", "refs.bib", body=body).stdout == expected


def test_it_searches_the_resource_path_and_the_data_directory(run, tmp_path):
    write(tmp_path, {"shelf/refs.bib": BIB, "data/csl/own.csl": STYLE})
    result = run("--resource-path", "shelf", "--data-dir", "data", "--bibliography", "refs.bib", "--csl", "own")
    assert (fold(result.stdout), result.stderr) == ("CITED Ferries at Keel", "")


def test_the_preset_takes_the_default_style_of_the_data_directory(run, tmp_path):
    write(tmp_path, {"refs.bib": BIB, "data/default.csl": STYLE})
    assert "CITED" in run("--data-dir", "data", "--bibliography", "refs.bib", "-M", "mlbib-preset=citeproc").stdout
    assert "(Orr 1999)" in run("--bibliography", "refs.bib", "-M", "mlbib-preset=citeproc").stdout


def test_it_fetches_sources_a_style_and_its_parent(run, address):
    sources = ["--bibliography", f"{address}/refs.bib", "--bibliography", f"{address}/items?format=json"]
    result = run(*sources, "--csl", f"{address}/child.csl", body="[@orr] [@kai]")
    assert (fold(result.stdout), result.stderr) == ("CITED CITED Ferries at Keel Stege at Furt", "")


def test_a_warning_names_the_address(run, address):
    assert f"{address}/bad.bib:2: warning: orr:" in run("--bibliography", f"{address}/bad.bib").stderr


def test_an_address_that_gives_no_library_is_not_passed_over(run, address):
    result = run("--bibliography", f"{address}/absent.bib")
    assert f"{address}/absent.bib" in result.stderr
    assert "stack traceback" not in result.stderr


@pytest.mark.parametrize("field", ["bibliography", "csl"])
def test_the_json_filter_names_the_cure_for_an_address(tmp_path, address, field):
    result = run_pandoc(tmp_path, "[@orr]", meta={field: f"{address}/own"})
    assert result.returncode
    assert 'pandoc -L "$(mlbib lua)"' in result.stderr


def test_warnings_follow_pandocs_flags(run, pandoc, tmp_path):
    write(tmp_path, {"refs.bib": BIB})
    typed = {"body": "[@or]"}
    assert "did you mean 'orr'" in run("--bibliography", "refs.bib", **typed).stderr
    assert run("--bibliography", "refs.bib", "--quiet", **typed).stderr == ""
    assert run("--bibliography", "refs.bib", "-M", "mlbib-strict", **typed).returncode == 83
    if pandoc == PANDOC:  # 2.17 offers a filter no log
        assert run("--bibliography", "refs.bib", "--fail-if-warnings", **typed).returncode == 3
        assert run("--bibliography", "refs.bib", "--fail-if-warnings").returncode == 0


def test_an_error_is_one_line(run):
    result = run("--bibliography", "absent.bib")
    assert (result.returncode, result.stdout) == (83, "")
    assert result.stderr == "mlbib: error: cannot find the source 'absent.bib' [missing-file]\n"


def test_it_runs_when_the_program_is_not_on_the_path_once_installed(run, tmp_path, monkeypatch):
    write(tmp_path, {"refs.bib": BIB})
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("HOME", str(tmp_path))
    assert run_mlbib(tmp_path, "lua", "--install").stdout == f"{tmp_path}/home/pandoc/filters/mlbib.lua\n"
    assert "Ferries" in run("--bibliography", "refs.bib", lua="mlbib.lua", PATH="").stdout
