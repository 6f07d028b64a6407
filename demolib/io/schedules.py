"""From a table that was read to the schedules that the methods take.

The table has a row for each age, or for each age and year or period.
"""

import numpy as np
import pandas as pd

from demolib.errors import InputError, spans
from demolib.io.checks import vital
from demolib.io.faults import input_error, locate, warn
from demolib.io.layouts.cells import LAST_YEAR
from demolib.lifetable.columns import with_end
from demolib.lifetable.conventions import qx_from_mx


def by_age(table: pd.DataFrame, column: str) -> pd.Series | pd.DataFrame:
    """Index a column by age, and spread it by year if there are years."""
    if "year" in table:
        return table.pivot(index="age", columns="year", values=column)
    return table.set_index("age")[column]


def every_year(table: pd.DataFrame, unlabelled: bool = False) -> pd.DataFrame:
    """Repeat a period's rows for each of its years.

    With `unlabelled`, years that are all five apart are taken for starts of periods.
    """
    if "year" not in table:
        return table
    starts = np.unique(table["year"])
    if LAST_YEAR in table:
        following = dict(zip(starts[:-1], starts[1:], strict=True))
        last = np.fmin(table[LAST_YEAR], table["year"].map(following) - 1)
    elif unlabelled and set(np.diff(starts)) == {5}:
        last = table["year"] + 4
        first = f"those of {starts[0]} for {starts[0]}-{starts[0] + 4}"
        warn(locate(table, None, "year"), f"rates hold for five years each: {first}")
    else:
        return table
    lengths = (last - table["year"] + 1).to_numpy(dtype=np.intp)
    rows = np.repeat(np.arange(len(table)), lengths)
    yearly = table.iloc[rows].drop(columns=LAST_YEAR, errors="ignore")
    years_in = np.arange(len(rows)) - np.searchsorted(rows, rows)
    return yearly.assign(year=yearly["year"] + years_in)


def one_year(table: pd.DataFrame, year: int | None) -> pd.DataFrame:
    """Take the rows of the year asked for, or of the only year or period."""
    if year is None and not table["age"].duplicated().any():
        return table.drop(columns=["year", LAST_YEAR], errors="ignore").sort_values(
            "age"
        )
    if "year" not in table:
        raise input_error(table, '`year` needs a column "year"')
    table = every_year(table)
    years = table["year"].drop_duplicates().sort_values()
    if year is None:
        cause = f"the rates are for {spans(years)}. To choose one, give `year`"
        raise input_error(table, cause, column="year")
    if year not in years.values:
        cause = f"no rates for {year}. They are for {spans(years)}"
        raise input_error(table, cause, column="year")
    return table[table["year"] == year]


def fertility(table: pd.DataFrame, name: str, tfr: float | None) -> pd.DataFrame:
    """Give the table with births per woman-year, from rates or from shares of `tfr`."""
    if tfr is not None and not 0 < tfr < np.inf:
        raise InputError(f"`tfr` must be above zero, not {tfr:g}")
    table = _close_first_group(table, name)
    years = vital.years_of(table)
    sums = table[name].groupby(years).transform("sum")
    if tfr is None and table.attrs.get("percentages") == name:
        cause = (
            "these add up to 100, so they are percentages of the total fertility "
            "rate (TFR), and not rates. Give the TFR as `tfr`"
        )
        raise input_error(table, cause, column=name)
    if tfr is None and (abs(sums - 1) < 2e-4).all():
        message = "these add up to 1. If they are shares of the TFR, give it as `tfr`"
        warn(locate(table, None, name), message)
    if tfr is not None:
        if (abs(sums - 1) > 0.02).any():
            cause = "`tfr` is for shares that add up to 1 or to 100, and these do not"
            raise input_error(table, cause, column=name)
        if len(set(years)) > 1:
            raise input_error(table, "one `tfr` serves one year. Choose it with `year`")
        # rate = TFR × the group's share / the group's width
        rates = tfr * table[name] / sums / vital.widths(table, name)
        table = table.assign(**{name: rates})
    vital.check_fertility(table, name)
    return table


def _close_first_group(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """Take mothers "under 20" for 15-19, and "under 15" for 10-14, as offices do."""
    ages = np.unique(table["age"])
    births_from_0 = (table["age"] == 0) & (table[name] > 0)
    if len(ages) < 3 or not 13 <= ages[1] <= 20 or not births_from_0.any():
        return table
    first = 2 * ages[1] - ages[2]
    message = f"the first group is taken to start at age {first}"
    warn(locate(table, None, "age"), message)
    return table.assign(age=table["age"].replace(0, first))


def survival(table: pd.DataFrame) -> pd.Series | pd.DataFrame:
    """Give the probability of surviving each age group, from the first fit column."""
    name = next(n for n in ("px", "qx", "lx", "mx", "deaths") if n in table)
    if name == "px":
        px = by_age(table, "px")
    elif name == "qx":
        px = 1 - by_age(table, "qx")
    elif name == "lx":
        px = _from_survivors(table)
    else:
        mx = vital.death_rates(table) if name == "mx" else _deaths_per_year_lived(table)
        rates = by_age(table.assign(mx=mx), "mx")
        if isinstance(rates, pd.Series):
            px = _from_rates(rates)
        else:
            px = rates.apply(_from_rates)
    vital.check_survival(table, name, px)
    return px


def _from_survivors(table: pd.DataFrame) -> pd.Series | pd.DataFrame:
    life_tables = table.groupby("year") if "year" in table else table
    change = life_tables["lx"].diff()
    if (change > 0).any():
        row = table.index[change > 0][0]
        raise input_error(table, "survivors cannot rise with age", row=row, column="lx")
    lx = by_age(table, "lx")
    return lx.shift(-1) / lx


def _from_rates(mx: pd.Series) -> pd.Series:
    """Turn death rates into survival by the rules of `LifeTable.from_mx`."""
    if len(mx) < 2:
        return mx * np.nan
    edges = with_end(mx.index.to_numpy(dtype=float))
    qx = qx_from_mx(edges, mx.fillna(0).to_numpy())
    return pd.Series(1 - qx, mx.index).where(mx.notna())


def _deaths_per_year_lived(table: pd.DataFrame) -> pd.Series:
    name = "exposure" if "exposure" in table else "pop"
    if name not in table:
        cause = (
            'deaths need the years lived at each age: a column "exposure", or a file '
            "of them as `exposure`"
        )
        raise input_error(table, cause, column="deaths")
    mx = table["deaths"] / table[name].where(table[name] > 0)
    impossible = (mx > 1) & (table["age"] < 80)
    if impossible.any():
        cause = "more deaths than years lived. Are both in persons, and not thousands?"
        raise input_error(table, cause, row=impossible.idxmax(), column="deaths")
    return mx


def with_column(table: pd.DataFrame, other: pd.DataFrame, name: str) -> pd.DataFrame:
    """Add another file's column, which must have the same ages and years."""
    keys = ["year", "age"] if "year" in table and "year" in other else ["age"]
    rows = pd.MultiIndex.from_frame(table[keys])
    others = pd.MultiIndex.from_frame(other[keys])
    if others.has_duplicates or set(rows) != set(others):
        cause = f"the ages and years must be those of {table.attrs['source']}"
        raise input_error(other, cause)
    return table.assign(**{name: other[name].set_axis(others)[rows].to_numpy()})
