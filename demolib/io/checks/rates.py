"""Checks on rates and life tables by age."""

import math
from collections.abc import Sequence

import pandas as pd

from demolib.io.checks import vital
from demolib.io.columns import Column
from demolib.io.faults import input_error
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts.cells import LAST_AGE
from demolib.io.layouts.words import HEADINGS
from demolib.io.options import option
from demolib.io.spelling import fold

# No schedule of fertility or mortality stays below this at every age.
_LOWEST_PEAK = 0.01
_SLIGHTLY_HIGH = {
    "rate": "Divide the births of a whole five-year group by 5",
    "probability": "If it comes from a high death rate m in a group n years wide, "
    'head the rates themselves "mx", or use qx = 1 - exp(-n * m), which stays below 1',
}


def per_person(table: pd.DataFrame, column: Column, per: float) -> pd.Series:
    """Bring rates or probabilities to the scale of one person."""
    values = table[column.name]
    high = values > 1
    if not high.any():
        return values
    rescale = f"If the column is per 1,000, give {option('per', 1000)}"
    if column.kind == "rate" and "age" in table:
        if (abs(values.groupby(vital.years_of(table)).sum() - 100) <= 2).all():
            table.attrs["percentages"] = column.name  # `schedules` asks for the TFR
            return values / 100
        in_order = table.sort_values(["year", "age"] if "year" in table else "age")
        rescale = vital.advise_on_fertility(in_order, column.name)
        if fold(table.attrs["headings"][column.name]) in HEADINGS["baptisms"]:
            rescale = "Divide each number of births by the women of that age"
    if values.max() < _LOWEST_PEAK * (per if per > 1 else 1000):
        advice = f", and the column too low to be per {per if per > 1 else 1000:,g}"
        advice += f". {_SLIGHTLY_HIGH[column.kind]}"
    elif high.sum() == 1 and (values > 0).sum() > 3:
        advice = ", and is the only one. Has it lost its decimal mark?"
    elif per == 1:
        advice = f". {rescale}"
    elif (high := values > per).any():
        advice = f", even with `ReadOptions(per={per:g})`"
    else:
        return values / per
    row = values.index[int(high.argmax())]
    what = "a rate per woman-year" if column.kind == "rate" else "a probability"
    cause = f"{values[row]:g} is too high for {what}{advice}"
    raise input_error(table, cause, row=row, column=column.name)


def check_groups(table: pd.DataFrame, name: str, columns: Sequence[Column]) -> None:
    """Only a group's first age is kept, so its label must say no more than that."""
    others = [c.name for c in columns if c.key and c.name != name]
    fertile = (table[[c.name for c in columns if c.kind == "rate"]] > 0).any(axis=1)
    first = table[name]
    last = table[LAST_AGE]
    ages = table.groupby(others)[name] if others else first
    following = ages.shift(-1)
    width = ages.diff()
    # "15-19" and "15-20" may each be followed by 20.
    broken = ~(following - last).isin([0, 1]) & following.notna() & last.notna()
    uneven = ~(first + width - last).isin([0, 1]) & following.isna() & last.notna()
    for faulty, cause in (
        (broken, "the next group does not start where {} ends"),
        (uneven & width.notna() & fertile, "{} is not as wide as the group before"),
    ):
        if faulty.any():
            row = table.index[int(faulty.argmax())]
            label = f"{first[row]}-{last[row]:g}"
            raise input_error(table, cause.format(label), row=row, column=name)


def check_survivors(table: pd.DataFrame) -> None:
    """Lx is person-years, unless it starts from a round radix as survivors do."""
    radix = table["lx"].max()
    written = table.attrs["headings"]["lx"].lstrip("n")
    if written in ("Lx", "L(x)") and radix > 0 and math.log10(radix) % 1:
        cause = "these look like person-years (Lx), and survivors (lx) are needed"
        raise input_error(table, cause, column="lx")


def check_download(sheet: Sheet, layout: dict[int, Column], last: pd.Series) -> None:
    """A file from the HMD or the HFD must be by period, and end in an open group."""
    if "Last modified" not in sheet.title:
        return
    if "(cohort" in sheet.title:
        raise sheet.error("a table by cohort. Download the one by period")
    for i, column in layout.items():
        if column.kind == "age_group" and str(last[i]).isdigit():
            cause = f"the ages stop at {last[i]}, with no open group such as {last[i]}+"
            raise sheet.error(f"{cause}. The file may be cut short", last.name, i)
