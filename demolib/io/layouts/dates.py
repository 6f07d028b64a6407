"""The dates of a register's entries: their years, and the months that have none."""

import re

import numpy as np
import pandas as pd

from demolib.io.faults import CellError, quote
from demolib.io.layouts.words import WORDS
from demolib.io.spelling import fold

_YEAR = re.compile(r"(?<!\d)([12]\d{3})(?:(?:[01]\d[0-3]\d)|/(\d{1,4})$)?(?!\d)")
_MONTHS = {word: n for n, words in enumerate(WORDS["months"], 1) for word in words}
# The entries that a run of empty months must be expected to have. Less is asked at the
# two ends of a register, which chance has only two tries at.
_TOO_MANY_INSIDE, _TOO_MANY_AT_AN_END = 12, 5


def year_of(date: str) -> int:
    """Find the year in a date. Which of the other numbers is the day does not matter.

    >>> [year_of(d) for d in ("1701-03-09", "9/3/1701", "9 Feb. 1701/2", "17010309")]
    [1701, 1701, 1702, 1701]
    """
    found = _YEAR.findall(date)
    if len(found) == 1:
        year, second = found[0]
        follows = bool(second) and str(int(year) + 1).endswith(second)
        bare = date == f"{year}/{second}"  # a year and its month, or two years
        if not second or (bare and not follows and int(second) <= 12):
            return int(year)
        if follows and not bare:  # before the new year's day of 25 March
            return int(year) + 1
    if not re.search(r"\d", date):
        raise CellError(f"{quote(date)} is not a date")
    raise CellError(
        f"the year of {quote(date)} is ambiguous. Write one year in four digits, as "
        "in 1701-03-09 or 9/3/1701"
    )


def months_of(dates: pd.Series) -> pd.Series:
    """Find each date's month, or NaN. Only a day can be above 12, which tells which.

    >>> months_of(pd.Series(["1701-03-09", "9 abr. 1701", "5/6/1701", "5/30/1701"]))
    0    3.0
    1    4.0
    2    5.0
    3    5.0
    dtype: float64
    """
    iso = dates.str.extract(r"^\d{4}[-/.](\d\d?)[-/.]")[0].astype(float)
    named = dates.map(fold).str.extract(rf"\b({'|'.join(_MONTHS)})")[0].map(_MONTHS)
    two = dates.str.extract(r"^(\d\d?)[-/.](\d\d?)[-/.]\d{4}").astype(float)
    could_be = [two[i] for i in two if two[i].max() <= 12]
    months = iso.fillna(named.astype(float))
    if len(could_be) == 1:
        months = months.fillna(could_be[0])
    return months.where(months.between(1, 12)).rename(None)


def empty_months(rows: pd.DataFrame) -> str:
    """Name the months in which a register has no row, where chance would give some.

    The rows have a ``date``, its ``year`` and a ``count``.
    """
    months = months_of(rows["date"])
    if months.nunique() < 12 or months.notna().mean() < 0.95:
        return ""  # the months are unknown, or stand in for unknown ones
    first = rows["year"].min()
    month = (12 * (rows["year"] - first) + months - 1).dropna().astype(np.intp)
    length = 12 * (rows["year"].max() - first + 1)
    counts = np.bincount(month, rows["count"][month.index].fillna(0), length)
    listed = np.bincount(month, minlength=length) > 0
    # A whole year with no entry is left to the checks on yearly counts.
    empty = ~listed & listed.reshape(-1, 12).any(axis=1).repeat(12)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], empty, [0]])))
    runs = []
    for start, end in edges.reshape(-1, 2):
        beside = np.concatenate([counts[max(start - 36, 0) : start], counts[end:][:36]])
        limit = _TOO_MANY_INSIDE
        if start == 0 or end == len(counts):
            limit = _TOO_MANY_AT_AN_END
        if (end - start) * beside.mean() >= limit:
            ends = (f"{first + n // 12}-{n % 12 + 1:02}" for n in (start, end - 1))
            runs.append(" to ".join(dict.fromkeys(ends)))
    return ", ".join(runs[:5]) + (", ..." if runs[5:] else "")
