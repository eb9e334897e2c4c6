import json
import os
import subprocess

import pytest


@pytest.mark.parametrize("words", [1, 200_000])
def test_the_filter_reads_all_that_is_piped_to_it(words):
    inlines = [{"t": "Str", "c": f"wö{number}"} for number in range(words)]
    document = {"pandoc-api-version": [1, 23], "meta": {}, "blocks": [{"t": "Para", "c": inlines}]}
    environment = os.environ | {"PANDOC_VERSION": "3.9"}
    output = subprocess.check_output(["mlbib", "html"], input=json.dumps(document).encode(), env=environment)
    assert json.loads(output) == document


def test_a_closed_input_is_an_error_of_one_line():
    done = subprocess.run("PANDOC_VERSION=3.9 mlbib html <&-", shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "not a pandoc document" in done.stderr) == (2, 1, True)
