"""The built audit keeps the rules that its page states."""

from pathlib import Path

import pandas as pd
import pytest

from demolib.audit import sources
from demolib.audit.rules import last_digit

PUBLISHED = Path(__file__).parents[2] / "data" / "published"


@pytest.fixture
def cells(site):
    labels = dict.fromkeys(["table", "row", "column", "printed"], str)
    cells = pd.read_csv(site.folder / "audit.csv", dtype=labels)
    printed = cells["printed"].astype(float)
    allowed = 0.05 * printed.abs() + cells["printed"].map(last_digit) / 2
    return cells.assign(near=(cells["computed"] - printed).abs() <= allowed)


def test_an_approximate_cell_is_within_five_per_cent_plus_rounding(cells):
    approximate = cells[cells["status"] == "approximate"]
    assert len(approximate)
    assert approximate[~approximate["near"]].to_dict("records") == []


def test_a_cell_that_may_miss_by_five_per_cent_differs_only_beyond_that(cells):
    differing = cells[cells["status"] == "differs"]
    assert len(differing)
    for cell in differing[differing["near"]].itertuples():
        table = sources.read_table(PUBLISHED, f"{cell.article}/{cell.table}")
        assert table.rule(cell.row, cell.column).relative < 0.05, cell


def test_a_cell_that_differs_is_given_no_right_value(cells):
    differing = cells[cells["status"] == "differs"]
    assert differing["corrected"].isna().all()
    assert not differing["note"].str.contains(r"right value is (?:about )?-?\d").any()
