"""A roster as plain arrays, in the order of households and lines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from demolib.errors import InputError
from demolib.own_children.rules import MARITAL, MAX_AGE, RELATIONS
from demolib.validation import numbered, numbers, refuse

Ages = Literal["completed", "started"]

MAX_HOUSEHOLD = 10_000
MAX_LINE = 2**31 - 1
NO_AGE = -1
FEMALE, MALE, NO_SEX = 0, 1, -1
UNKNOWN_RELATION = RELATIONS.index("unknown")
UNKNOWN_MARITAL = MARITAL.index("unknown")


@dataclass(frozen=True)
class CodedRoster:
    """One entry per person. ``row`` is the person's position in the roster."""

    row: np.ndarray
    household: np.ndarray  # 0, 1, 2, ...
    line: np.ndarray
    age: np.ndarray  # completed years, or NO_AGE
    sex: np.ndarray  # FEMALE, MALE or NO_SEX
    relation: np.ndarray  # position in RELATIONS
    marital: np.ndarray  # position in MARITAL
    mother_line: np.ndarray | None  # as reported, or NaN
    ages_of_zero: int  # how many ages are written as 0

    @classmethod
    def from_roster(cls, roster: pd.DataFrame, ages: Ages) -> "CodedRoster":
        """Check a roster, and sort it by household and line."""
        for name in ("household", "age", "sex", "relation"):
            if name not in roster:
                raise InputError(f"The roster has no column {name!r}.")
        row, household, line = _listing_order(roster)
        age = numbers(roster, "age")
        mother_line = None
        if "mother_line" in roster:
            mother_line = numbers(roster, "mother_line")[row]
        return cls(
            row=row,
            household=household,
            line=line,
            age=_completed_years(age, ages)[row],
            sex=_codes(roster, "sex", ("female", "male"), NO_SEX)[row],
            relation=_codes(roster, "relation", RELATIONS, UNKNOWN_RELATION)[row],
            marital=_codes(roster, "marital", MARITAL, UNKNOWN_MARITAL)[row],
            mother_line=mother_line,
            ages_of_zero=int((age == 0).sum()),
        )


def row_and_household(roster: pd.DataFrame) -> Callable[[int], str]:
    """Make the function that names a person's place in an error."""

    def place(position: int) -> str:
        household = roster["household"].iloc[position]
        return f"row {roster.index[position]}, household {household}"

    return place


def _completed_years(age: np.ndarray, ages: Ages) -> np.ndarray:
    """Years started are one more than years completed; a fraction is an exact age."""
    if ages not in ("completed", "started"):
        raise InputError(f"ages must be 'completed' or 'started', not {ages!r}.")
    if ((age < 0) | (age >= MAX_AGE + 1)).any():
        raise InputError(
            f"The column 'age' must lie between 0 and {MAX_AGE} years. "
            "Leave an unknown age empty."
        )
    if ages == "started":
        age = np.maximum(np.ceil(age) - 1, 0)
    return np.where(np.isnan(age), NO_AGE, age).astype(np.int16)


def _codes(
    roster: pd.DataFrame, name: str, words: Sequence[str], missing: int
) -> np.ndarray:
    """Give each word's position in ``words``, and ``missing`` where there is none."""
    if name not in roster:
        return np.full(len(roster), missing, dtype=np.int8)
    column = roster[name].astype("category").cat
    unknown_word = -2
    positions = [
        words.index(word) if word in words else unknown_word
        for word in column.categories
    ]
    # pandas gives an empty cell the code -1, which picks the last entry.
    code_of_category = np.array([*positions, missing], dtype=np.int8)
    codes = code_of_category.take(column.codes.to_numpy())
    fault = f"{name!r} must be one of {', '.join(words)}"
    refuse(codes == unknown_word, row_and_household(roster), fault)
    return codes


def _listing_order(roster: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give the rows in listing order, with their household numbers and lines."""
    household = numbered(roster["household"])[0].astype(np.int64, copy=False)
    if (household < 0).any():
        raise InputError("The column 'household' is empty in some rows.")
    sizes = np.bincount(household.astype(np.intp, copy=False))
    if sizes.max(initial=0) > MAX_HOUSEHOLD:
        fault = f"it has more than {MAX_HOUSEHOLD:,} persons, which is the limit"
        refuse(sizes[household] > MAX_HOUSEHOLD, row_and_household(roster), fault)
    if "line" not in roster:
        row = np.argsort(household, kind="stable")
        household_start = np.repeat(np.cumsum(sizes) - sizes, sizes)
        line = np.arange(1, len(row) + 1) - household_start
        return row, household[row], line
    line = _checked_lines(roster)
    key = line_key(household, line)
    if (key[1:] > key[:-1]).all():
        return np.arange(len(key)), household, line
    row = np.argsort(key, kind="stable")
    repeated = np.zeros(len(row), dtype=bool)
    same_as_previous = np.diff(key[row]) == 0
    repeated[row[1:][same_as_previous]] = True
    refuse(repeated, row_and_household(roster), "two persons have the same 'line'")
    return row, household[row], line[row]


def _checked_lines(roster: pd.DataFrame) -> np.ndarray:
    line = numbers(roster, "line")
    whole = (line >= 0) & (line <= MAX_LINE) & (line == np.floor(line))
    fault = f"each 'line' must be a whole number up to {MAX_LINE:,}"
    refuse(~whole, row_and_household(roster), fault)
    return line.astype(np.int64)


def line_key(household: np.ndarray, line: np.ndarray) -> np.ndarray:
    """One integer that sorts as household, then line."""
    return household * (np.int64(MAX_LINE) + 1) + line
