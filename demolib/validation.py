"""Checks on what a user passes in. Each raises an `InputError` that names the fault."""

from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from demolib.errors import InputError

Array = NDArray[np.float64]

OLDEST_AGE = 150


def refuse(
    wrong: NDArray[np.bool_],
    where: Array | Callable[[int], str],
    fault: str,
    advice: str = "",
) -> None:
    """Raise an error that names the first place at which something is wrong.

    ``where`` holds the age of each entry, or is a function that names the place of an
    entry from its position.

    >>> wrong = np.array([False, True])
    >>> refuse(wrong, np.array([15, 20]), "The rate is negative")
    Traceback (most recent call last):
    demolib.errors.InputError: The rate is negative at age 20.
    >>> refuse(wrong, lambda position: f"row {position + 1}", "the age is missing")
    Traceback (most recent call last):
    demolib.errors.InputError: row 2: the age is missing.
    """
    if not wrong.any():
        return
    first = int(wrong.argmax())
    if callable(where):
        message = f"{where(first)}: {fault}."
    else:
        message = f"{fault} at age {where[first]:g}."
    raise InputError(f"{message} {advice}".strip())


def require(holds: bool, name: str, wanted: str, value: float) -> None:
    """Refuse a number, saying that `name` must be `wanted`, unless `holds` is true."""
    if not holds:
        raise InputError(f"{name} must be {wanted}, not {value:g}.")


def number_between(name: str, value: Any, low: float, high: float) -> float:
    """Return a value as a float, or refuse it if it is no number in the range."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} must be a number, not {value!r}.")
    size: Any = value
    if not low <= size <= high:
        percent = high <= 1 < size <= 100
        hint = " Give a share, not a percentage." if percent else ""
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {size}.{hint}")
    return float(value)


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    """Return a value as an int, or refuse it if it is no whole number in the range."""
    real = isinstance(value, Real) and not isinstance(value, bool)
    if not (real and low <= value <= high and value == int(value)):
        raise InputError(
            f"{name} must be a whole number from {low:,} to {high:,}, not {value}."
        )
    return int(value)


def one_of(name: str, value: str, options: Sequence[str]) -> str:
    """Return a word in lower case, or refuse it if it is not among the options."""
    word = str(value).lower()
    if word not in options:
        raise InputError(f"{name} must be one of {', '.join(options)}, not {value!r}.")
    return word


def numbers(table: pd.DataFrame, name: str) -> Array:
    """Take a table's column as floats, with NaN where it is empty."""
    try:
        return table[name].to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError(f"The column {name!r} must hold numbers.") from None


def numbered(labels: pd.Series) -> tuple[NDArray[np.intp], Any]:
    """Number a column's labels from 0, in the order met, and list them. Empty is -1.

    >>> numbered(pd.Series([7, 7, 9]))[0].tolist()
    [0, 0, 1]
    """
    if labels.dtype != np.int64 or not labels.is_monotonic_increasing:
        return pd.factorize(labels)
    # A census lists its households in order, and then no table of them is needed.
    values = labels.to_numpy()
    is_first = np.ones(len(values), dtype=bool)
    is_first[1:] = values[1:] != values[:-1]
    number = is_first.astype(np.intp).cumsum() - 1
    return number, values.compress(is_first)


def by_age(column: pd.Series, name: str) -> tuple[Array, Array]:
    """Return a column's ages and values in order of age. No value may be blank."""
    if not isinstance(column, pd.Series) or len(column) < 2:
        raise InputError(
            f"{name} must be a pandas Series of two or more age groups, "
            "indexed by the age at which each starts."
        )
    try:
        ages, values = _in_order_of_age(column)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} must hold numbers and be indexed by start ages, "
            "such as 15 for the group 15-19."
        ) from error
    check_ages(ages, name)
    refuse(~np.isfinite(values), ages, f"{name} is missing or infinite")
    refuse(values < 0, ages, f"{name} is negative")
    return ages, values


def columns_by_age(
    table: pd.Series | pd.DataFrame, name: str, oldest: int = 130
) -> tuple[Array, Array]:
    """Return whole ages in order, and a row of values for each column. Blanks stay."""
    try:
        ages, values = _in_order_of_age(table)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(
            f"{name} must be a pandas Series or DataFrame of numbers, indexed by the "
            "age at which each group starts."
        ) from error
    if len(ages) < 2:
        raise InputError(f"{name} needs two or more age groups.")
    whole = (ages % 1 == 0) & (ages >= 0) & (ages <= oldest)
    refuse(~whole, ages, f"{name} needs whole ages up to {oldest}, but has a row")
    refuse(np.diff(ages) == 0, ages[1:], f"{name} has a repeated row")
    return ages, np.atleast_2d(values.T)


def check_ages(ages: Array, name: str) -> None:
    """Refuse ages that are impossible, repeated or out of order."""
    possible = (ages >= 0) & (ages <= OLDEST_AGE)
    refuse(~possible, ages, f"{name} needs ages from 0 to {OLDEST_AGE}, but has a row")
    refuse(np.diff(ages) <= 0, ages[1:], f"{name} has a repeated or misplaced row")


def _in_order_of_age(table: pd.Series | pd.DataFrame) -> tuple[Array, Array]:
    ages = np.asarray(table.index, dtype=float)
    values = table.to_numpy(dtype=float, na_value=np.nan)
    order = np.argsort(ages)
    return ages[order], values[order]
