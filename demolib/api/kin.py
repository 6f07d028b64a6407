"""Expected numbers of kin from survival and fertility rates."""

import re
import warnings
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import pandas as pd

from demolib.api.causes import read_causes
from demolib.errors import DataWarning, InputError
from demolib.io import (
    KIN_RATES,
    Column,
    ReadOptions,
    Source,
    input_error,
    parities,
    read_table,
    schedules,
)
from demolib.io.checks.places import warn_of_different_places
from demolib.io.checks.vital import years_of
from demolib.io.faults import MissingColumnError, advising, naming_the_file, warn
from demolib.io.layouts.where import several_files
from demolib.kinship import kin_network
from demolib.sex_ratio import FEMALE_SHARE_DEMOKIN

__all__ = ["expected_kin"]


_SHARE = Column("female_share", "probability", required=False, blank=True)
_RATES = (*KIN_RATES, _SHARE)
_LIFE_TABLE = [column for column in _RATES if column.name != "asfr"]
_FERTILITY = [c for c in _RATES if c.one_of != "survival" and c.name != "exposure"]
_MEN = [
    replace(c, required=False) if c.name == "asfr" else replace(c, sex=c.sex and "male")
    for c in KIN_RATES
]
_MEASURES = (
    "A death rate is mx, the probability of dying is qx, and that of surviving is px"
)


def expected_kin(
    source: Source,
    fertility: Source | None = None,
    *,
    men: Source | None = None,
    exposure: Source | None = None,
    population: Source | None = None,
    causes: Source | None = None,
    tfr: float | None = None,
    female_share: float | None = None,
    year: int | None = None,
    period: int | None = None,
    cohort: int | None = None,
    ego: Literal["female", "male"] = "female",
    demokin_parity: bool = False,
    options: ReadOptions | None = None,
) -> pd.DataFrame:
    """Expected kin by ego's age, from women's survival and births of both sexes.

    Parameters
    ----------
    source : path or DataFrame
        Women's rates: ``age``, ``asfr`` (births of both sexes per woman-year) and
        ``px``, ``qx``, ``lx``, ``mx`` (death rates) or ``deaths`` with ``exposure``,
        of which the first present is used. ``year`` (or a period such as 2015-2020),
        ``pop`` and ``female_share`` are optional; ``pop`` serves for changing rates.
        With a row for each age and ``parity``, kin are counted by parity.
    fertility : path or DataFrame, optional
        ``age`` and ``asfr``, if not in `source`: an HFD file beside an HMD one.
    men : path or DataFrame, optional
        Men's rates, for a model of two sexes. Without ``asfr`` they take women's.
    exposure, population : path or DataFrame, optional
        Years lived, and people, by age and year, if these are files of their own.
    causes : path or DataFrame, optional
        Deaths, or shares of deaths, by ``age``: a column for each cause, or ``cause``
        and ``deaths``. ``year`` and ``sex`` are optional.
    tfr : float, optional
        The total fertility rate, if ``asfr`` holds percentages or shares of it.
    female_share : float, optional
        The share of girls among births. By default the column of that name, or 1/2.04.
    year, period, cohort : int, optional
        With several years, choose one. `year` holds that year's rates for ever. The
        others follow the changing rates, as in `demolib.kinship.kin_network`.
    ego : {"female", "male"}
    demokin_parity : bool
        As in `demolib.kinship.kin_network`.
    options : ReadOptions, optional

    Returns
    -------
    DataFrame
        Living kin, their ages and their deaths, as from
        `demolib.kinship.KinNetwork.summary`. With `causes`, the kin lost to each
        cause, as from `demolib.kinship.KinNetwork.by_cause`.

    Examples
    --------
    >>> from demolib.datasets import DATA
    >>> kin = expected_kin(DATA / "examples" / "kin.csv").set_index(["kin", "age"])
    >>> round(float(kin.loc[("mother", 50), "living"]), 2)
    0.45
    """
    if sum(choice is not None for choice in (year, period, cohort)) > 1:
        raise InputError("choose only one of `year`, `period` and `cohort`")
    options = options or ReadOptions()
    parities.check_not_chosen(options)
    with several_files(options) as options:
        tables = _read(source, fertility, men, options)
        tables = _with_counts(tables, exposure, population, options)
        sexes = ["female", "male"] if men is not None or ego == "male" else ["female"]
        if causes is not None:
            dated = any("year" in table for table in tables.values())
            deaths = read_causes(causes, sexes, dated, options)
    warn_of_different_places(tables.values())
    names = [table.attrs["source"] for table in tables.values()]
    files = ", ".join(dict.fromkeys(names))
    constant = period is None and cohort is None
    tables = _choose_years(tables, files, year, constant, period)
    role = "fertility" if "fertility" in tables else "women"
    if "parity" in tables[role]:
        parities.check_fertility(tables[role], tfr)
    else:
        tables[role] = schedules.fertility(tables[role], "asfr", tfr)
    rates = _network_arguments(tables)
    if female_share is not None:
        rates["female_share"] = female_share
    with naming_the_file(files):
        network = kin_network(
            **rates,
            period=period,
            cohort=cohort,
            ego=ego,
            demokin_parity=demokin_parity,
        )
        if causes is None:
            return network.summary()
    with naming_the_file(causes):
        return network.by_cause(*deaths)


def _read(
    source: Source, fertility: Source | None, men: Source | None, options: ReadOptions
) -> dict[str, pd.DataFrame]:
    if fertility is None:
        advice = f"{_MEASURES}. Survival and fertility may be two files"
        with advising(MissingColumnError, advice):
            tables = {"women": parities.read_rates(source, _RATES, options)}
    else:
        tables = _read_pair(source, fertility, options)
    _check_sex(tables["women"], "Females", "fltper")
    if men is not None:
        tables["men"] = parities.read_rates(men, _MEN, options)
        _check_sex(tables["men"], "Males", "mltper")
    return tables


def _read_pair(
    first: Source, second: Source, options: ReadOptions
) -> dict[str, pd.DataFrame]:
    """Read a life table and fertility rates, whichever comes first."""
    try:
        women = parities.read_rates(first, _LIFE_TABLE, options)
    except MissingColumnError as error:
        try:
            women, second = parities.read_rates(second, _LIFE_TABLE, options), first
        except MissingColumnError:
            raise MissingColumnError(f"{error}. {_MEASURES}") from None
    return {
        "women": women,
        "fertility": parities.read_rates(second, _FERTILITY, options),
    }


def _with_counts(
    tables: dict[str, pd.DataFrame],
    exposure: Source | None,
    population: Source | None,
    options: ReadOptions,
) -> dict[str, pd.DataFrame]:
    """Add each sex's exposure to its table, and its population as another table."""
    keys = [column for column in KIN_RATES if column.key]
    tables = dict(tables)
    for role, sex in (("women", "female"), ("men", "male")):
        if role in tables and exposure is not None:
            columns = [*keys, Column("exposure", "count", blank=True, sex=sex)]
            lived = read_table(exposure, columns, options)
            warn_of_different_places([tables[role], lived])
            tables[role] = schedules.with_column(tables[role], lived, "exposure")
        if role in tables and population is not None:
            columns = [*keys, Column("pop", "count", blank=True, sex=sex)]
            tables[f"{role}'s population"] = read_table(population, columns, options)
    return tables


def _check_sex(table: pd.DataFrame, wanted: str, download: str) -> None:
    """The HMD's tables for women, men and both differ only in their titles."""
    found = re.search(r"Life tables.*, (Females|Males|Total)\b", table.attrs["title"])
    if found and found[1] != wanted:
        message = (
            f'the title says "{found[1]}", but the table is used for {wanted.lower()}'
        )
        warn(table.attrs["source"], f"{message}. Theirs is the {download} file")
    # Those of the UN's R package differ only in their names.
    found = re.search(r"mx([FM])(?![a-z])[^/\\]*$", table.attrs["source"])
    if found and found[1] != wanted[0]:
        message = (
            f"the name has mx{found[1]}, but the rates are used for {wanted.lower()}"
        )
        warn(table.attrs["source"], f"{message}. Theirs is the mx{wanted[0]} file")


def _choose_years(
    tables: dict[str, pd.DataFrame],
    files: str,
    year: int | None,
    constant: bool,
    period: int | None,
) -> dict[str, pd.DataFrame]:
    """Keep the year asked for, or else the years that every dated table has."""
    dated = {role: table for role, table in tables.items() if "year" in table}
    one_period = all(table["year"].nunique() == 1 for table in dated.values())
    dated = {role: schedules.every_year(t, not constant) for role, t in dated.items()}
    spans = [set(table["year"]) for table in dated.values()]
    common = set.intersection(*spans) if spans else set()
    covered = " and ".join(dict.fromkeys(map(_span, spans)))
    if not spans and (year is not None or not constant):
        raise InputError(f'{files}: `year`, `period` and `cohort` need a column "year"')
    if year is not None and year not in common:
        raise InputError(f"{files}: no rates for {year}. They are for {covered}")
    if spans and not common:
        raise InputError(f"{files}: no year in common. The rates are for {covered}")
    if year is None and constant and one_period and common:
        year = min(common)
    if year is None and constant and len(common) > 1:
        raise InputError(
            f"{files}: the rates are for {covered}. Choose `period` or `cohort` to "
            "follow them as they change, or `year` to hold one year's constant"
        )
    if year is None and any(span != common for span in spans):
        message = (
            f"{files}: the rates are for {covered}, so only {_span(common)} is used"
        )
        warnings.warn(message, DataWarning, stacklevel=3)
    kept = common if year is None else {year}
    if period is not None and period in kept:  # later years have no bearing on it
        kept = {each for each in kept if each <= period}
    chosen = {role: table[table["year"].isin(kept)] for role, table in dated.items()}
    return tables | chosen


def _span(years: set[int]) -> str:
    return f"{min(years)}-{max(years)}" if len(years) > 1 else str(min(years))


def _network_arguments(tables: dict[str, pd.DataFrame]) -> dict[str, Any]:
    """Turn the tables' columns into the arguments of `kin_network`."""
    rates: dict[str, Any] = {"female_share": FEMALE_SHARE_DEMOKIN}
    for role, table in tables.items():
        prefix = "male_" if role.startswith("men") else ""
        if role in ("women", "men"):
            rates[prefix + "survival"] = parities.for_each(table, schedules.survival)
        if "asfr" in table:
            fertility = partial(schedules.by_age, column="asfr")
            rates[prefix + "fertility"] = parities.for_each(table, fertility)
        if "pop" in table:
            rates[prefix + "population"] = parities.all_together(table, "pop")
        if "female_share" in table:
            rates["female_share"] = _female_share(table)
    return rates


def _female_share(table: pd.DataFrame) -> Any:
    by_year = table.groupby(years_of(table))
    if (by_year["female_share"].nunique() != 1).any():
        cause = "give one value for each year, the same at every age"
        raise input_error(table, cause, column="female_share")
    shares = by_year["female_share"].first()
    return shares if "year" in table else shares.item()
