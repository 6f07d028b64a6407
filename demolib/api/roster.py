"""The files of the own-children method: a roster of any size, and linking rules."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from demolib import io, own_children
from demolib.io import Column, ReadOptions, Source
from demolib.io.checks.households import Review
from demolib.io.faults import naming_the_file
from demolib.io.layouts.words import CATEGORIES, HEADINGS
from demolib.io.spelling import fold
from demolib.own_children import LinkRule, Tabulation
from demolib.own_children.estimator import Layout
from demolib.own_children.method import FERTILE_AGES
from demolib.own_children.people import Ages
from demolib.own_children.tabulation import Unlinked
from demolib.validation import numbered

CHUNK_ROWS = 500_000
RULE_COLUMNS = (
    Column("rule", "text"),
    Column("child", "relation"),
    Column("mother", "relation"),
    Column("min_gap", "line", required=False),
    Column("max_gap", "line", required=False),
)


def tabulate_file(
    source: Source,
    options: ReadOptions | None,
    progress: bool,
    rules: Sequence[LinkRule],
    ages: Ages,
    by: str | None,
    unlinked: Unlinked,
    years: int,
    layout: Layout,
) -> Tabulation:
    """Add up the chunks, and start again on the whole if a household spans two."""
    columns: tuple[Column, ...] = io.ROSTER + io.SAMPLE
    if by is not None:
        standard = [*CATEGORIES, "cluster"]
        by = next((name for name in standard if fold(by) in HEADINGS[name]), by)
        if by not in [column.name for column in columns]:
            columns += (Column(by, "text", blank=True),)

    def count(roster: pd.DataFrame, review: Review) -> Tabulation:
        review.add(roster)
        roster = review.those_counted(roster)
        with naming_the_file(roster):
            return own_children.tabulate(
                roster, rules=rules, ages=ages, by=by, unlinked=unlinked
            )

    total = None
    seen = []
    review = Review()
    chunks = io.read_chunks(
        source, columns, options, rows=CHUNK_ROWS, progress=progress
    )
    for chunk in chunks:
        part = count(chunk, review)
        total = part if total is None else total + part
        seen.append(_household_numbers(chunk["household"]))
    households = np.sort(np.concatenate(seen), kind="stable")
    in_two_chunks = len(seen) > 1 and (np.diff(households) == 0).any()
    if total is None or in_two_chunks:
        review = Review()
        total = count(io.read_table(source, columns, options), review)
    # A birth at 49 in year 0 needs the women of 49, and each further year one more age.
    oldest = FERTILE_AGES[-1] + (layout == "age") + (ages == "started")
    review.check_oldest(oldest, years)
    review.report()
    return total


def _household_numbers(households: pd.Series) -> np.ndarray:
    """Give one integer for each household; 12 and "12" get the same."""
    ids = np.asarray(numbered(households)[1])
    if ids.dtype.kind == "i":
        return ids.astype(np.int64)
    numbers = pd.util.hash_array(ids, categorize=False).view(np.int64)
    whole = np.array([x.isdecimal() and x[0] != "0" and len(x) < 19 for x in ids])
    numbers[whole] = ids[whole].astype(np.int64)
    return numbers


def read_rules(path: Path) -> list[LinkRule]:
    """Make a rule of the rows that differ only in the mother's relation."""
    rows = io.read_table(path, RULE_COLUMNS)
    rows = rows.assign(min_gap=rows.get("min_gap", 15), max_gap=rows.get("max_gap", 49))
    keys = ["rule", "child", "min_gap", "max_gap"]
    groups: Any = rows.groupby(keys, sort=False, observed=True)["mother"]
    with naming_the_file(rows):
        return [
            LinkRule(name, child, tuple(mothers), (low, high))
            for (name, child, low, high), mothers in groups
        ]
