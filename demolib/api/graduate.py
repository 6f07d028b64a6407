"""Smooth rates or parities, and turn each into the other."""

import warnings

import pandas as pd

from demolib import graduation
from demolib.errors import DataWarning, InputError
from demolib.graduation.schedule import graduate_schedule
from demolib.io import FERTILITY, ReadOptions, Source, read_table, schedules
from demolib.io.checks.vital import check_parities
from demolib.io.faults import naming_the_file

__all__ = ["graduate"]


def graduate(
    source: Source,
    *,
    local: bool = False,
    width: int | None = None,
    year: int | None = None,
    tfr: float | None = None,
    options: ReadOptions | None = None,
) -> pd.DataFrame:
    """Graduate fertility (births of both sexes) by age, with Brass's polynomials.

    Rates of daughters alone may be given too. The result then counts daughters. Only
    the childbearing ages are fitted, no rate is negative, and a poor fit is reported.

    Parameters
    ----------
    source
        A path or DataFrame with ``age``, the start of four or more equal groups, and
        either ``rate`` (births per woman-year) or ``parity`` (children ever born).
    local
        Keep the given values and convert them by local fitting. The default smooths
        them: rates by moments, parities by least squares. In Brass's trials, local
        fitting gave the more accurate rates, but the less accurate parities.
    width
        The width of the result's age groups, such as 1. By default, that of the
        data. With ``local``, the groups are cut from `graduation.fit_locally`.
    year
        The year to take, from a file with a ``year`` column such as the HFD's.
        Any year of a period such as 2015-2020 takes that period.
    tfr
        The total fertility rate, if ``rate`` holds percentages or shares of it.
    options
        How to read the file.

    Returns
    -------
    DataFrame
        ``age``, ``rate`` and ``parity``. If the source has both rates and parities, the
        rates are graduated, and three columns are added: ``reported_parity``, and the
        `graduation.pf_ratios` of the given values, ``pf_survey`` and ``pf_birth``.

    Examples
    --------
    >>> parity = [0.09, 1.10, 2.58, 3.80, 4.79, 5.47, 5.88]
    >>> fiji = pd.DataFrame({"age": range(15, 50, 5), "parity": parity})
    >>> graduate(fiji, local=True).round(3).head(2)
       age   rate  parity
    0   15  0.075    0.09
    1   20  0.310    1.10
    """
    table = schedules.one_year(read_table(source, FERTILITY, options), year)
    if "rate" in table:
        table = schedules.fertility(table, "rate", tfr)
    elif tfr is not None:
        raise InputError("`tfr` is for shares of the births, and not for parities")
    else:
        check_parities(table)
    table = table.set_index("age")
    given = table["rate" if "rate" in table else "parity"]
    with naming_the_file(source):
        result = graduate_schedule(given, local, width)
    if "rate" in table and "parity" in table:
        result = _with_pf_ratios(result, table)
    result = result.reset_index()
    result.attrs["given"] = {given.name: given.to_dict()}
    return result


def _with_pf_ratios(result: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """Add the ratios for both ways of taking a mother's age, or say why we cannot."""
    try:
        ratios = {
            age_at: graduation.pf_ratios(given["rate"], given["parity"], age_at=age_at)
            for age_at in ("survey", "birth")
        }
    except InputError as error:
        cause = str(error)
    else:
        if result.index.equals(given.index):
            return result.assign(
                reported_parity=given["parity"],
                pf_survey=ratios["survey"]["ratio"],
                pf_birth=ratios["birth"]["ratio"],
            )
        cause = "To get them, leave out `width`."
    message = f"The parities are not used, and the result has no P/F ratios. {cause}"
    warnings.warn(message, DataWarning, stacklevel=3)
    return result
