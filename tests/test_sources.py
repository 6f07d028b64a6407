"""Rules that the book's own sources must keep."""

import csv
import json
import re
import runpy
from collections import Counter
from pathlib import Path

import pytest

from demolib.audit import sources
from demolib.book import files

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*/*.ipynb"))
PUBLISHED = ROOT / "data" / "published"
each_notebook = pytest.mark.parametrize(
    "path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}"
)


def cells(path, kind=None):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in found if kind in (None, cell["cell_type"])]


def text(path, kind):
    return "\n".join("".join(cell["source"]) for cell in cells(path, kind))


@each_notebook
def test_a_notebook_is_stripped_and_has_stable_ids(path):
    tidy = runpy.run_path(str(ROOT / "tools" / "tidy_notebooks.py"))["tidy"]
    committed = path.read_text(encoding="utf-8")
    assert tidy(committed) == committed, "run python tools/tidy_notebooks.py"


@each_notebook
def test_a_notebook_is_in_the_book_and_reads_in_plain_jupyter(path):
    name = path.relative_to(ROOT).with_suffix("").as_posix()
    assert f"file: {name}\n" in (ROOT / "_toc.yml").read_text(encoding="utf-8")
    assert not re.search(r"(```|:::)\{|\{[a-z:]+\}`", text(path, "markdown"))


@each_notebook
def test_every_exercise_has_a_solution_and_an_answer_check(path):
    letters = {"exercise": "E", "solution": "s", "answer-check": "c"}
    tags = [tag for cell in cells(path) for tag in cell["metadata"].get("tags", [])]
    assert re.fullmatch(r"(E+s+c[sc]*)+", "".join(letters.get(t, "") for t in tags))


def test_nothing_sends_a_reader_to_the_demolib_on_pypi():
    by_name = re.compile(r"""install\s+(-\S+\s+)*["'\\]*demolib(?![\w-])|demolib\[""")
    folders = ["README.md", "assignments", "chapters", "demolib", "docs", "slides"]
    texts = [p for p in files.listing(ROOT, folders) if p.suffix != ".png"]
    assert [p for p in texts if by_name.search((ROOT / p).read_text("utf-8"))] == []


def test_every_published_table_is_checked_by_one_notebook():
    code = "\n".join(text(path, "code") for path in NOTEBOOKS)
    checked = Counter(re.findall(r'\bcheck\(\s*"([^"]+)"', code))
    assert checked == Counter(sources.table_names(PUBLISHED))


@pytest.mark.parametrize("name", sources.table_names(PUBLISHED))
def test_every_tested_cell_has_a_bound_that_its_status_allows(name):
    for rule in sources.read_table(PUBLISHED, name).rules:
        if rule.status == "approximate":
            assert rule.bounded, "a median alone leaves single cells untested"
            assert rule.relative <= 0.05


@pytest.mark.parametrize(
    "path", sorted(PUBLISHED.glob("*/errata.csv")), ids=lambda p: p.parent.name
)
def test_every_erratum_is_called_a_misprint_or_a_slip(path):
    with path.open(encoding="utf-8", newline="") as file:
        assert all(line.get("kind") for line in csv.DictReader(file))


@pytest.mark.parametrize("name", [p.name for p in PUBLISHED.iterdir() if p.is_dir()])
def test_findings_are_numbered_in_order_and_point_at_their_evidence(name):
    article = sources.read_article(PUBLISHED, name)
    numbers = [int(finding["id"][2:]) for finding in article.findings]
    assert numbers == list(range(1, len(numbers) + 1))
    for finding in article.findings:
        assert (
            finding.get("table") in article.tables
            or finding.get("figure") in article.figures
            or ROOT / "chapters" / name / f"{finding.get('notebook')}.ipynb"
            in NOTEBOOKS
        ), finding["id"]
