"""Checks on a roster's columns. Those on its families are in `households`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from demolib.io.columns import Column
from demolib.io.faults import listing
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts.distinct import Distinct
from demolib.io.layouts.survey import Survey
from demolib.io.layouts.words import PATTERNS
from demolib.io.options import option
from demolib.io.spelling import fold

_PER_YEAR = {"months": 12, "days": 365.25}


def age_infants(table: pd.DataFrame) -> None:
    """A register with columns for months and days leaves an infant's years empty."""
    parts = [table[name] / n for name, n in _PER_YEAR.items() if name in table]
    if parts:
        years = pd.concat(parts, axis=1).sum(axis=1, min_count=1)
        table["age"] = table["age"].fillna(years)


def check_weights(sheet: Sheet, layout: Mapping[int, Column], survey: Survey) -> None:
    """Speak up where a sample seems to have weights, and none will be used."""
    found = {column.name for column in layout.values()}
    for name, hint in survey.lacking.items():
        if name not in found:
            effect = ", so every person counts the same" if name == "weight" else ""
            sheet.warn(f'no column "{name}"{effect}. {hint}')
    unused = [heading for i, heading in enumerate(sheet.headings) if i not in layout]
    if "weight" in found:
        own = set(map(fold, survey.columns.get("weight", [])))
        passed_over = [heading for heading in unused if fold(heading) in own]
        if passed_over and "weight" in sheet.folded:
            advice = option("columns", {"weight": passed_over[0]})
            sheet.warn(f"the survey's own weights are unused. For them, give {advice}")
        return
    alike = [text for text in unused if PATTERNS["weight"].search(fold(text))]
    alike = [text for text in alike if not PATTERNS["body"].search(fold(text))]
    if alike:
        advice = option("columns", {"weight": "HEADING" if alike[1:] else alike[0]})
        sheet.warn(
            f"no weights were used, but {listing(alike)} may hold them. If so, give "
            f"{advice}. A sample's fertility can be far out without its weights"
        )


def sample_columns(sheet: Sheet) -> dict[int, str | None]:
    """Find the columns that name a sample. Their first values are not yet known."""
    marks = ["sample", "year", "month"] if "serial" in sheet.folded else ["hv000"]
    return {i: None for i, heading in enumerate(sheet.folded) if heading in marks}


def check_one_sample(
    sheet: Sheet, block: pd.DataFrame, samples: dict[int, str | None]
) -> None:
    """IPUMS and DHS number each sample's households anew, so samples cannot mix."""
    identifier = "SERIAL" if "serial" in sheet.folded else "its number"
    cause = (
        f"a second sample starts here, and {identifier} identifies a household only "
        "within one. Give one sample at a time"
    )
    for i in samples:
        cells = Distinct.of(block[i])
        names = np.array([fold(value) for value in cells.values], dtype=object)
        if samples[i] is None:
            samples[i] = names[cells.codes[0]]
        if (other := (names != samples[i])[cells.codes]).any():
            raise sheet.error(cause, block.index[other][0], i)
