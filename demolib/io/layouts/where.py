"""Choose rows by the value in a column: a country, a sex, a variant."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import listing, quote
from demolib.io.formats.header import Guide
from demolib.io.formats.sheet import Plan, Sheet
from demolib.io.layouts.distinct import Distinct
from demolib.io.options import ReadOptions
from demolib.io.spelling import fold, plain, tidy

_REMEMBERED = 2_000  # values of a column, kept for a message


class _Shared(dict[str, Any]):
    """Conditions on several files, with the columns that some file has had."""

    def __init__(self, conditions: Mapping[str, Any]) -> None:
        super().__init__(conditions)
        self.found: set[str] = set()


@contextmanager
def several_files(options: ReadOptions) -> Iterator[ReadOptions]:
    """Give options under which a column of `where` need be in only one of the files."""
    where = _Shared(options.where)
    yield replace(options, where=where)
    for name in where:
        if name not in where.found:
            raise InputError(f"no file has the column {_named(name)}")


def _named(name: str) -> str:
    return f"{quote(name)}, which `ReadOptions.where` names"


def _key(value: object) -> str:
    """Drop letter case, accents and a code's zeros, but keep 5, 5+ and <5 apart."""
    text = plain(tidy(value))
    whole = re.fullmatch(r"0*(\d+?)(?:\.0)?", text)
    return whole[1] if whole else text


def _position(sheet: Sheet, name: str, guide: Guide) -> int | None:
    """Find a column by its heading, or else by its standard name."""
    for among in (
        [i for i, text in enumerate(sheet.headings) if text == tidy(name)],
        [i for i, text in enumerate(sheet.folded) if text == fold(name)],
        guide.matches(sheet.headings).get(name, []),
    ):
        if len(among) > 1:
            raise sheet.error(f"several columns could be {_named(name)}. Rename one")
        if among:
            return among[0]
    return None


class _Condition:
    """The values asked for in one column, and those that were met there."""

    def __init__(self, sheet: Sheet, position: int, values: Any) -> None:
        several = pd.api.types.is_list_like(values)
        self.position = position
        self.place = sheet.place(column=position)
        self.labels = sheet.labels.get(position, {})
        self.asked = {_key(v): tidy(v) for v in (values if several else [values])}
        self.unmet = dict(self.asked)
        self.seen: dict[str, None] = {}

    def select(self, block: pd.DataFrame) -> pd.DataFrame:
        cells = Distinct.of(block[self.position])
        fits = np.zeros(len(cells.values), dtype=bool)
        for code in pd.unique(cells.codes):
            value = tidy(cells.values[code])
            label = self.labels.get(value, value)
            if len(self.seen) < _REMEMBERED:
                self.seen[label] = None
            for key in self.asked.keys() & {_key(value), _key(label)}:
                fits[code] = True
                self.unmet.pop(key, None)
        return block[fits[cells.codes]]

    def check(self, rows: str) -> None:
        for value in self.unmet.values():
            raise InputError(
                f"{self.place}: {rows} has {quote(value)}, which `ReadOptions.where` "
                f"asks for. The values are {listing(self.seen, like=value)}"
            )


def choose_rows(sheet: Sheet, guide: Guide) -> Sheet:
    """Keep the rows that meet every condition of the options' `where`."""
    where = guide.options.where
    conditions = []
    for name, values in where.items():
        position = _position(sheet, name, guide)
        if position is not None:
            conditions.append(_Condition(sheet, position, values))
            if isinstance(where, _Shared):
                where.found.add(name)
        elif not isinstance(where, _Shared):
            headings = listing(sheet.headings, like=name)
            raise sheet.error(f"no column {_named(name)}, among {headings}")
    if not conditions:
        return sheet

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        tested = {condition.position: "category" for condition in conditions}
        count = 0
        for block in sheet.blocks(lambda: {**tested, **plan()}):
            count += len(block)
            sheet.check_size(count, limits.ROWS)
            for condition in conditions:
                block = condition.select(block)
            if len(block):
                coded = block.select_dtypes("category")
                block = block.copy(deep=False)
                for i in coded:  # or the rows left out would still be heard from
                    block[i] = coded[i].cat.remove_unused_categories()
                yield block
        for i, condition in enumerate(conditions):
            condition.check("no row that meets the other conditions" if i else "no row")

    return replace(sheet, blocks=blocks)
