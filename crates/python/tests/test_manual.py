"""The examples of the manual and of the docstrings."""

import doctest
import re
from pathlib import Path

import pytest

import paretoscope as ps

ROOT = Path(__file__).parents[3]
EXAMPLE = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if EXAMPLE.search(page.read_text())
]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_print_what_the_page_says(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("sys.argv", ["example.py", "www/examples/picnic.opb"])
    names = {"__name__": "__main__"}
    for code, printed in EXAMPLE.findall(page.read_text()):
        exec(code, names)
        output = capsys.readouterr().out
        assert output.endswith("15 1120\n") if "lab.main" in code else output == printed


def test_the_package_s_own_example():
    assert tuple(doctest.testmod(ps)) == (0, 6)
