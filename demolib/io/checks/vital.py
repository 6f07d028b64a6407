"""Ask whether a population could have had this fertility and this mortality."""

import numpy as np
import pandas as pd

from demolib.io.faults import input_error, locate, warn
from demolib.io.layouts import labels
from demolib.io.options import option

#: Wider than the range of whole populations on record, even for daughters alone.
LOWEST_TFR, HIGHEST_TFR = 0.3, 11
LOWEST_E0, HIGHEST_E0 = 15, 92
#: A projection may go beyond the record, by this many years for each year after 2025.
GAIN_IN_E0 = 0.1
_ARE_THEY_RATES = "If these are death rates, and not probabilities, give"


def years_of(table: pd.DataFrame) -> np.ndarray:
    """Give each row's year, to group by. It is 0 in a table with no years."""
    return table["year"].to_numpy() if "year" in table else np.zeros(len(table))


def widths(table: pd.DataFrame, name: str) -> pd.Series:
    """Give the width of each group with a value. The last is as the one before."""
    ages = table["age"].where(table[name].notna())
    years = years_of(table)
    following = ages.groupby(years).shift(-1).groupby(years).bfill()
    return (following - ages).groupby(years).ffill()


def total_fertility(table: pd.DataFrame, name: str) -> pd.Series:
    """Give the sum of each year's rates over the ages."""
    return (table[name] * widths(table, name)).groupby(years_of(table)).sum()


def _in_year(table: pd.DataFrame, year: object) -> str:
    return f" in {year}" if "year" in table else ""


def _advise_on_scale(outcomes: dict[int, str]) -> str:
    """Say what each believable scale leads to. Of several, the user must choose."""
    if len(outcomes) == 1:
        ((scale, outcome),) = outcomes.items()
        advice = f"give {option('per', scale)}, which makes {outcome}"
        return f"If the column is per {scale:,}, {advice}"
    each = [
        f"Per {scale:,} it makes {outcome}. " for scale, outcome in outcomes.items()
    ]
    return "".join(each) + "Look up the column's scale, and set `ReadOptions.per` to it"


def advise_on_fertility(table: pd.DataFrame, name: str) -> str:
    """Advise on rates above 1. Very low ones per 1,000 look like high ones per 100."""
    totals = total_fertility(table, name)
    outcomes = {}
    for scale in (100, 1000):
        low, high = (totals / scale).agg(["min", "max"])
        if LOWEST_TFR <= high <= (HIGHEST_TFR if scale == 1000 else 7):
            span = dict.fromkeys([f"{low:.2f}", f"{high:.2f}"])
            outcomes[scale] = f"a TFR of {' to '.join(span)}"
    return _advise_on_scale(outcomes)


def _advise_on_mortality(table: pd.DataFrame) -> str:
    """Advise on death rates above 1, by the life expectancy of the last year."""
    if "year" in table:
        table = table[table["year"] == table["year"].max()]
    mx = table.dropna(subset="mx").groupby("age")["mx"].mean().clip(lower=1e-9)
    years = np.diff(mx.index, append=np.inf)
    outcomes = {}
    for scale in (100, 1000, 10_000, 100_000):
        rates = mx.to_numpy() / scale
        lx = np.exp(-np.cumsum([0, *(rates * years)]))
        e0 = (-np.diff(lx) / rates).sum()  # deaths over their rate are years lived
        if LOWEST_E0 <= e0 <= 100:
            outcomes[scale] = f"a life expectancy of about {e0:.0f}"
    return _advise_on_scale(outcomes)


def _warn_of_lacking_ages(table: pd.DataFrame, name: str) -> None:
    """Warn of a schedule that starts late or stops early, while women give birth."""
    known = table.assign(end=table["age"] + widths(table, name)).dropna(subset=name)
    for year, rows in known.groupby(years_of(known)):
        first, last = rows.iloc[0], rows.iloc[-1]
        if first["age"] >= 18 and first[name] > 0:
            fact = f"start at age {first['age']:g}"
        elif last["end"] <= 40 and last[name] > 0:
            fact = f"stop before age {last['end']:g}"
        else:
            continue
        message = (
            f"the rates {fact}{_in_year(table, year)}, so some births are left out"
        )
        warn(locate(table, None, name), message)
        return


def check_fertility(table: pd.DataFrame, name: str) -> None:
    """Warn of a TFR that no population has had, and of births to infants."""
    where = locate(table, None, name)
    totals = total_fertility(table, name)
    _warn_of_lacking_ages(table, name)
    if (table[name][table["age"] < 5] > 0).any():
        warn(where, "there are births before age 5. Are these fertility rates by age?")
    elif totals.max() > HIGHEST_TFR:
        warn(
            where,
            f"these data imply {totals.max():.1f} children a woman"
            f"{_in_year(table, totals.idxmax())}, more than any whole population has "
            "had. Give rates per woman-year, for all women: the births of a five-year "
            "group, Brass's f, are five times the rate",
        )
    elif 0 < totals.min() < LOWEST_TFR * (2 if table.attrs["per"] > 1 else 1):
        warn(
            where,
            f"these data imply {totals.min():.2f} children a woman"
            f"{_in_year(table, totals.idxmin())}, fewer than any country has had. "
            "Check their scale, and that they count births of every order",
        )


def check_parities(table: pd.DataFrame) -> None:
    """Warn of a mean parity that no population has had."""
    most = table["parity"].max()
    if most > HIGHEST_TFR:
        warn(
            locate(table, table["parity"].idxmax(), "parity"),
            f"{most:g} children a woman is more than any whole population has had. "
            "Give the mean number per woman",
        )


def death_rates(table: pd.DataFrame) -> pd.Series:
    """Bring death rates to one person-year. Only in old age may one be above 1."""
    mx, per = table["mx"], table.attrs["per"]
    before_old_age = mx[table["age"] < 80]
    high = before_old_age > 1
    if not high.any():
        return mx
    # The highest rate before age 80 lies between about 0.01 and 0.5.
    highest = before_old_age.max()
    if high.sum() == 1 and per == 1:
        advice = ", and is the only one. Has it lost its decimal mark?"
    elif per > 1 and 0.005 < highest / per <= 1:
        return mx / per
    else:
        advice = f". {_advise_on_mortality(table)}"
    row = high.idxmax()
    cause = f"{before_old_age[high].iloc[0]:g} is too high for a death rate{advice}"
    raise input_error(table, cause, row=row, column="mx")


def check_survival(
    table: pd.DataFrame, name: str, px: pd.Series | pd.DataFrame
) -> None:
    """Refuse death rates given as probabilities, and warn of unheard-of life spans."""
    heading = table.attrs["headings"][name]
    ages = px.index.to_numpy()
    if len(ages) < 3 or ages[0] != 0:
        return
    has_gap = pd.DataFrame(px).iloc[:-1].loc[:59].isna().any(axis=None)
    px = pd.DataFrame(px).fillna(0)
    grouped = np.median(np.diff(ages)) > 1
    as_rates = f"{_ARE_THEY_RATES} {option('columns', {'mx': heading})} instead"
    # Probabilities of dying end in 1, and in single years they are close to the rates.
    matters = name == "px" or (name == "qx" and grouped and px.iloc[-1].any())
    if matters and labels.measure([heading]) == "mx":
        raise input_error(table, f"this names death rates. {as_rates}", column=name)
    if has_gap:
        return  # the method says at which age

    lx = px.cumprod().shift(1, fill_value=1.0)
    # The years lived up to the last age, by the trapezoid rule
    e0 = lx.rolling(2).mean().iloc[1:].mul(np.diff(ages), axis="index").sum()
    where = locate(table, None, name)
    hint = as_rates if name == "qx" and grouped else "Check the column and its scale"
    last_values = table[name][table["age"] == ages[-1]]
    if name == "mx" and grouped and (last_values == 1).all():
        advice = option("columns", {"qx": heading})
        warn(where, f"the last value is 1. If these are probabilities, give {advice}")
    elif (e0 > _highest_e0(table, e0.index)).any():
        fact = f"over {int(e0.max())} years{_in_year(table, e0.idxmax())}"
        warn(where, f"life expectancy is {fact}, more than any on record. {hint}")
    elif grouped and _too_few_old_die(px, lx):
        warn(where, f"too few of the old die for a real life table. {hint}")
    elif e0.min() < LOWEST_E0 and ages[-1] >= 60 and (px[:-1] > 0.5).any().all():
        fact = f"{e0.min():.0f} years{_in_year(table, e0.idxmin())}"
        warn(where, f"life expectancy is {fact}, as only in a catastrophe. {hint}")


def _highest_e0(table: pd.DataFrame, years: pd.Index) -> np.ndarray | float:
    if "year" not in table:
        return HIGHEST_E0
    return HIGHEST_E0 + GAIN_IN_E0 * np.maximum(years.to_numpy() - 2025, 0)


def _too_few_old_die(px: pd.DataFrame, lx: pd.DataFrame) -> bool:
    """Say whether more live to 85 or 100 than is seen with such infant mortality."""
    # Even the UN's tables for 2100 have under 45% of women living from 95 to 100.
    if {95, 100} <= set(lx.index) and (lx.loc[100] > 0.6 * lx.loc[95]).any():
        return True
    if not {60, 85} <= set(lx.index) or (px[:-1] < 0.2).any().all():
        return False
    # Above the UN's life tables in data/inputs/wpp2019_rates.csv
    most = np.interp(1 - px.iloc[0], [0.005, 0.02, 0.1], [0.72, 0.55, 0.4], left=1)
    return bool((lx.loc[85] > most * lx.loc[60]).any())
