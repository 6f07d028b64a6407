"""The files that a user of a release may have kept: regimes, surveys, settings."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import demolib

AUDIT = ["article", "table", "row", "column", "printed", "computed", "status", "note"]
SETTINGS = sorted(Path(__file__).parent.glob("files/**/_config.yml"))
EGOS = 2000
RELEASED_EGOS = 20_000
PAGE = """---
jupytext: {text_representation: {format_name: myst}}
kernelspec: {name: python3, display_name: Python}
---
# Doe

```{code-cell}
from demolib.audit import check
check("doe/1", {"births": 3.25})
```
"""


def test_a_regime_of_format_1_gives_the_same_results(snapshot, regime, promised):
    today = snapshot.regime_results(regime, EGOS)
    for name, value in promised["settings"].items():
        assert today["settings"][name] == value, name
    for name, value in promised["summary"].items():
        assert today["summary"][name] == pytest.approx(value, rel=1e-4), name
    # The random numbers are not promised, so simulated means agree only within chance.
    for kin, living in promised["living"].items():
        se = promised["se"][kin] * np.sqrt(1 + RELEASED_EGOS / EGOS)
        assert today["living"][kin] == pytest.approx(living, abs=4 * se + 1 / EGOS), kin


@pytest.mark.filterwarnings("ignore::demolib.DataWarning")
def test_a_survey_of_format_1_gives_the_same_results(snapshot, survey, promised):
    today = snapshot.survey_results(survey)
    for column, values in promised.items():
        assert today[column] == pytest.approx(values, rel=1e-6), column


def test_a_survey_of_format_1_says_where_a_lacking_column_is(snapshot):
    roster = snapshot.surveyed(pd.read_csv(snapshot.FILES / "roster.csv"))
    options = demolib.ReadOptions(survey=snapshot.FILES / "0.2.0/survey.toml")
    with pytest.warns(demolib.DataWarning) as warned:
        demolib.own_children_fertility(
            roster.drop(columns="factor"), e0=40, options=options
        )
    assert any("in the file of dwellings" in str(w.message) for w in warned)


def test_every_earlier_release_has_its_records(snapshot):
    changelog = (snapshot.HERE.parents[1] / "CHANGELOG.md").read_text("utf-8")
    _, *earlier = re.findall(r"^## (\S+)$", changelog, re.MULTILINE)
    for kind in ("names", "flags", "outputs", "tables", "addresses", "audit"):
        recorded = {path.parent.name for path in snapshot.PROMISED.glob(f"*/{kind}.*")}
        assert set(earlier) <= recorded, "see 'A release' in docs/publishing.md"


@pytest.mark.parametrize("settings", SETTINGS, ids=lambda path: path.parent.name)
def test_a_released_config_builds_a_book_and_its_audit(tmp_path, settings):
    pytest.importorskip("jupyter_book")
    import yaml

    config = settings.read_text("utf-8")
    files = {
        "_config.yml": config,
        "_toc.yml": "format: jb-book\nroot: index\nchapters:\n- file: chapters/doe",
        "index.md": "# Audit\n\n```{audit} tables\n```\n",
        "chapters/doe.md": PAGE,
        "data/published/doe/1.csv": "claim,value\nbirths,3\n",
        "data/published/doe/article.toml": 'title = "Doe"\ntable.1.title = "Cuadro 1"',
    }
    files |= dict.fromkeys(yaml.safe_load(config)["bibtex_bibfiles"], "")
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    program = shutil.which("jupyter-book", path=Path(sys.executable).parent)
    done = subprocess.run([program, "build", tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    audit = pd.read_csv(tmp_path / "_build/html/audit.csv", dtype=str)
    assert list(audit.columns[:8]) == AUDIT
    (cell,) = audit.to_numpy().tolist()
    assert cell[:7] == ["doe", "1", "births", "value", "3", "3.25", "exact"]
