"""Bring a survey's list of persons to one row a person and one heading a column."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from demolib.io.formats.sheet import Plan, Sheet
from demolib.io.layouts import ipums
from demolib.io.layouts.distinct import as_text
from demolib.io.layouts.headings import Wanted
from demolib.io.layouts.survey import Survey, parts
from demolib.io.spelling import fold


def _joined(block: pd.DataFrame, positions: list[int]) -> pd.Series:
    """Write "3+12" for each row, or nothing where a part is empty."""
    joined, *others = (as_text(block[i]) for i in positions)
    for part in others:
        joined = (joined + "+" + part).where((joined != "") & (part != ""), "")
    return joined


def _with_joined_column(sheet: Sheet, heading: str, positions: list[int]) -> Sheet:
    """Add the column "A+B", for an identifier that comes in parts."""

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        def plan_with_parts() -> dict[int, str]:
            own = {i: how for i, how in plan().items() if i < len(sheet.headings)}
            return own | dict.fromkeys(positions, "text")  # so that 04 is never 4

        for block in sheet.blocks(plan_with_parts):
            block = block.copy(deep=False)
            block[len(sheet.headings)] = _joined(block, positions)
            yield block

    return replace(sheet, headings=[*sheet.headings, heading], blocks=blocks)


def lay_out(sheet: Sheet, wanted: Wanted) -> tuple[Sheet, Wanted, Survey]:
    """Name a survey's columns as the user might have, and join those given in parts.

    The survey that is returned keeps only what applies to this file.
    """
    folded = sheet.folded
    survey = wanted.survey(folded)
    headings = wanted.named_headings(folded)
    for column in wanted.columns:
        positions = parts(headings.get(column.name, ""), folded)
        if column.kind == "id" and len(positions) > 1:
            sheet = _with_joined_column(sheet, headings[column.name], positions)

    def is_surveys(name: str) -> bool:
        own = map(fold, survey.columns.get(name, []))
        return name in headings and fold(headings[name]) in own

    if not wanted.options.survey:  # a column that the user made has its own codes
        codes = {name: c for name, c in survey.codes.items() if is_surveys(name)}
        survey = replace(survey, codes=codes)
    if "weight" in survey.columns and not is_surveys("weight"):
        survey = replace(survey, weight_per=1)

    options = replace(wanted.options, columns=headings)
    if (collection := ipums.named(options.survey)) is not None:
        options, survey = replace(options, ipums=collection), Survey()
    return sheet, replace(wanted, options=options), survey
