"""The calls that the pages show for a reader's own file run as they are written."""

import re
import shutil

import nbformat
import pandas as pd
import pytest

from demolib.datasets import DATA

CHAPTERS = DATA.parent / "chapters"


@pytest.mark.filterwarnings("ignore::demolib.DataWarning")
@pytest.mark.parametrize(
    ("page", "example", "column"),
    [
        ("course/start.md", "fertility", "rate"),
        ("brass/beyond.ipynb", "fertility", "rate"),
        ("breschi/beyond.ipynb", "roster", "tfr"),
        ("goodman/beyond.ipynb", "kin", "living"),
        ("livi-bacci/beyond.ipynb", "parish", "population"),
    ],
)
def test_her_file_becomes_a_result(page, example, column, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, imports = (CHAPTERS / page).read_text("utf-8"), ""
    if page.endswith(".ipynb"):
        cells = nbformat.reads(text, 4).cells
        text = "\n".join(cell.source for cell in cells)
        imports = next(cell.source for cell in cells if cell.cell_type == "code")
    (code,) = (c for c in re.findall(r"```python\n(.*?)```", text, re.S) if ".csv" in c)
    given, written = re.findall(r'"([\w-]+\.(?:csv|xlsx))"', code)
    shutil.copy(DATA / "examples" / f"{example}.csv", given)
    if example == "kin":
        rates = pd.read_csv(given)
        years = pd.concat(rates.assign(year=year) for year in range(1965, 2000))
        years.to_csv(given, index=False)
    exec(f"{imports}\n{code}", {})
    read = pd.read_csv if written.endswith(".csv") else pd.read_excel
    assert read(written)[column].max() > 0
