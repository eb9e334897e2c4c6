import subprocess
import sys
import tomllib
from pathlib import Path

from csl_suite import run_fixture
from csl_support import TITLE, citation, style
from support import ROOT, shared

KNOWN_FAILURES = tomllib.loads(Path(__file__).with_name("known_failures.toml").read_text(encoding="utf-8"))


def test_exactly_the_known_fixtures_fail():
    outcomes = [run_fixture(path) for path in sorted(shared("csl/suite").glob("*.txt"))]
    regressions = [each for each in outcomes if not each.passed and each.name not in KNOWN_FAILURES]
    unlisted_passes = [each.name for each in outcomes if each.passed and each.name in KNOWN_FAILURES]
    assert (regressions, unlisted_passes) == ([], [])
    assert KNOWN_FAILURES.keys() <= {each.name for each in outcomes}


def test_the_runner_counts_a_wrong_result_and_a_broken_style_as_failures(tmp_path):
    good = style(citation(TITLE))
    for name, source, result in (("right", good, "Weirs"), ("wrong", good, "Locks"), ("broken", "<style>", "Weirs")):
        sections = {"MODE": "citation", "RESULT": result, "CSL": source, "INPUT": '[{"id": "a", "title": "Weirs"}]'}
        text = "".join(
            f">>===== {title} =====>>\n{body}\n<<===== {title} =====<<\n\n" for title, body in sections.items()
        )
        (tmp_path / f"{name}.txt").write_text(text)
    done = subprocess.run([sys.executable, ROOT / "tests" / "csl_suite.py", tmp_path], capture_output=True, text=True)
    assert (done.stdout.splitlines(), done.returncode) == (["FAILED broken", "FAILED wrong", "1 passed, 2 failed"], 1)
