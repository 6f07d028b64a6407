"""Rates by age and parity, where parity counts the children already born."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from demolib.errors import InputError
from demolib.io import schedules
from demolib.io.checks import vital
from demolib.io.columns import Column
from demolib.io.faults import (
    MissingColumnError,
    RepeatedKeyError,
    input_error,
    locate,
    quote,
    warn,
)
from demolib.io.formats.sources import Source
from demolib.io.layouts.words import HEADINGS, PATTERNS
from demolib.io.numbers import is_number
from demolib.io.options import ReadOptions
from demolib.io.spelling import fold
from demolib.io.table import read_table

_PARITY = Column("parity", "text", key=True)


def read_rates(
    source: Source, columns: Sequence[Column], options: ReadOptions
) -> pd.DataFrame:
    """Read a table by age, and by parity too if that is why its ages are repeated.

    In a table with each age once, "parity" is the mean number of children. It is
    passed over, like any other column that is not needed.
    """
    try:
        return read_table(source, columns, options)
    except RepeatedKeyError as repeated:
        try:
            table = read_table(source, [_PARITY, *columns], options)
        except MissingColumnError:
            raise repeated from None
        labels = table["parity"].astype(str)
        if labels.map(is_number).all() and not labels.str.fullmatch(r"\d+").any():
            raise repeated from None
    for row, label in labels.drop_duplicates().items():
        if not re.fullmatch(r"\d+ ?\+?", label):
            cause = f"{quote(label)} is not a parity. Write 0, 1, 2 and so on"
            raise input_error(table, cause, row=row, column="parity")
    parity = labels.str.rstrip(" +").astype("int64")
    for row, label in labels[
        labels.str.endswith("+") & (parity < parity.max())
    ].items():
        cause = f"{quote(label)} overlaps the higher parities. Only the last is open"
        raise input_error(table, cause, row=row, column="parity")
    return table.assign(parity=parity)


def check_not_chosen(options: ReadOptions) -> None:
    """One parity's rates would be read as those of all women."""
    for heading, value in options.where.items():
        is_all = PATTERNS["whole"].match(fold(value))
        if fold(heading) in HEADINGS["parity"] and not is_all:
            raise InputError(
                "`where` cannot choose one parity, since women pass through them all. "
                "Choose that parity's rows from the result"
            )


def for_each(table: pd.DataFrame, schedule: Callable[[pd.DataFrame], Any]) -> Any:
    """Make a schedule by age, or one by (age, parity) if the table has parities."""
    if "parity" not in table:
        return schedule(table)
    parts = {p: schedule(table[table["parity"] == p]) for p in table["parity"].unique()}
    return pd.concat(parts, names=["parity"]).swaplevel().sort_index()


def all_together(table: pd.DataFrame, column: str) -> Any:
    """Give a count by age, added up over any parities."""
    counts = for_each(table, lambda rows: schedules.by_age(rows, column))
    return counts.groupby("age").sum(min_count=1)


def check_fertility(table: pd.DataFrame, tfr: float | None) -> None:
    """Rates must be per woman of that parity, and not per woman of any parity."""
    if tfr is not None:
        raise input_error(table, "`tfr` is for shares of births, with no parities")
    childless = table[table["parity"] == 0]
    if childless.empty:
        return  # `kin_network` says which parities it needs
    # Per woman of any parity, first births add up to the share who become mothers.
    first_births = vital.total_fertility(childless, "asfr").min()
    if first_births <= 1:
        warn(
            locate(table, None, "asfr"),
            f"the rates of parity 0 add up to {first_births:.2f}, which leaves over a "
            "third of women childless. Each rate must be births per woman of that "
            "parity, and not per woman of any parity",
        )
