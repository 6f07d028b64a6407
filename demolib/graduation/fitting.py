"""Fit Brass's polynomials to rates or to parities."""

import numpy as np
import pandas as pd

from demolib.errors import InputError
from demolib.graduation.curve import FertilityCurve, warn_if_negative
from demolib.graduation.multipliers import (
    BASIS,
    curve_through,
    least_squares_multipliers,
    local_parity_multipliers,
    local_rate_multipliers,
    moment_multipliers,
    rate_integrals,
)

MAX_GROUPS = 200


def fit_rates(rates: pd.Series) -> FertilityCurve:
    """Smooth rates by the method of moments (sections IV and V).

    Parameters
    ----------
    rates
        Births per woman-year, indexed by the start of four or more equal age groups.
        The curve is zero at the start of the first and at the end of the last.

    Examples
    --------
    >>> ages = range(15, 50, 5)
    >>> ghana = pd.Series([0.152, 0.298, 0.256, 0.228, 0.230, 0.046, 0.046], ages)
    >>> fit_rates(ghana).rates().round(3).tolist()
    [0.147, 0.295, 0.284, 0.223, 0.17, 0.109, 0.027]
    """
    rates, width = _equal_groups(rates, "rate")
    f = width * rates.to_numpy()
    coefficients = moment_multipliers(len(f)).to_numpy() @ f
    return _curve_over_data([coefficients], rates, width)


def fit_parities(
    parities: pd.Series, *, multipliers: pd.DataFrame | None = None
) -> FertilityCurve:
    """Find the curve whose parities are nearest by least squares (section VI).

    Parameters
    ----------
    parities
        Mean children ever born, indexed as in `fit_rates`.
    multipliers
        A table to use in place of `least_squares_multipliers`. The one in Brass's
        appendix gives his published results (finding BR3).

    Examples
    --------
    >>> ghana = pd.Series([0.30, 1.59, 2.36, 3.58, 4.75, 5.46, 5.96], range(15, 50, 5))
    >>> round(fit_parities(ghana).tfr, 2)
    5.91
    """
    parities, width = _equal_groups(parities, "parity")
    if multipliers is None:
        multipliers = least_squares_multipliers(len(parities))
    if multipliers.shape != (4, len(parities)):
        raise InputError(f"The multipliers need 4 rows and {len(parities)} columns.")
    coefficients = multipliers.to_numpy() @ parities.to_numpy()
    return _curve_over_data([coefficients], parities, width)


def local_parities(rates: pd.Series) -> pd.Series:
    """Mean parities from annual rates, by local fitting (section VII).

    The errors of the steps add up. In Brass's four populations, the parities of
    `fit_rates` are nearer the truth (finding BR7), and those of `fit_locally` nearest.

    >>> ages = range(15, 50, 5)
    >>> fiji = pd.Series([0.054, 0.274, 0.284, 0.206, 0.142, 0.062, 0.018], ages)
    >>> local_parities(fiji).round(2).tolist()
    [0.06, 0.88, 2.32, 3.56, 4.44, 4.95, 5.16]
    """
    rates, width = _equal_groups(rates, "rate")
    f = width * rates.to_numpy()
    steps = local_parity_multipliers(len(f)).to_numpy() @ f
    # r(i) = d1 + ... + d(i)
    return pd.Series(steps.cumsum(), rates.index, name="parity")


def local_rates(parities: pd.Series) -> pd.Series:
    """Births per woman-year from mean parities, by local fitting (section VII).

    >>> fiji = pd.Series([0.09, 1.10, 2.58, 3.80, 4.79, 5.47, 5.88], range(15, 50, 5))
    >>> local_rates(fiji).round(3).tolist()
    [0.075, 0.31, 0.262, 0.225, 0.17, 0.113, 0.028]
    """
    parities, width = _equal_groups(parities, "parity")
    cumulated = local_rate_multipliers(len(parities)).to_numpy() @ parities.to_numpy()
    # f(i) = F(i) - F(i - 1)
    f = np.diff(cumulated, prepend=0)
    return warn_if_negative(pd.Series(f / width, parities.index, name="rate"))


def fit_locally(rates: pd.Series) -> FertilityCurve:
    """A curve that keeps the rate of every group, for splitting or regrouping.

    This carries section VII further than Brass does. Within a group, the curve is the
    three-coefficient polynomial through that group and its two nearest neighbours. It
    may jump where groups meet.

    >>> ages = range(15, 50, 5)
    >>> fiji = pd.Series([0.054, 0.274, 0.284, 0.206, 0.142, 0.062, 0.018], ages)
    >>> fit_locally(fiji).rates([20, 22, 25]).round(3).tolist()
    [0.22, 0.31]
    """
    rates, width = _equal_groups(rates, "rate")
    f = width * rates.to_numpy()
    integrals = rate_integrals(len(f))
    coefficients = []
    for group in range(len(f)):
        # The group is the middle one of three, except at the two ends.
        middle = min(max(group, 1), len(f) - 2)
        window = [middle - 1, middle, middle + 1]
        coefficients.append(curve_through(integrals, window) @ f)
    return _curve_over_data(coefficients, rates, width)


def _curve_over_data(
    rows: list[np.ndarray], data: pd.Series, width: float
) -> FertilityCurve:
    """The curve with these rows of coefficients, over the ages that the data cover."""
    coefficients = pd.DataFrame(rows, columns=list(BASIS))
    first_age, last_age = data.index[[0, -1]].tolist()
    return FertilityCurve(coefficients, start=first_age, end=last_age + width)


def _equal_groups(values: pd.Series, what: str) -> tuple[pd.Series, float]:
    """The values in order of age, and the width of their groups."""
    if not pd.api.types.is_numeric_dtype(values.index):
        raise InputError("Index the values by the age at which each group starts.")
    values = values.astype(float).sort_index().rename_axis("age")
    if not 4 <= len(values) <= MAX_GROUPS:
        raise InputError(
            f"Graduation takes 4 to {MAX_GROUPS} age groups, and got {len(values)}."
        )
    widths = np.diff(values.index)
    if widths[0] == 0 or not np.allclose(widths, widths[0]):
        ages = ", ".join(f"{age:g}" for age in values.index)
        raise InputError(
            f"The age groups must be equally wide, with none missing or repeated. "
            f"They start at {ages}."
        )
    bad = values[~values.between(0, np.inf, inclusive="left")]
    if len(bad):
        raise InputError(
            f"The {what} at age {bad.index[0]:g} is {bad.iloc[0]:g}. "
            "Every group needs a number that is zero or more."
        )
    return values, widths[0].item()
