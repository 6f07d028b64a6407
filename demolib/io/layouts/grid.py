"""A table by age or year, held whole while it is reshaped."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from demolib.io import limits
from demolib.io.faults import quote
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts import labels
from demolib.io.layouts.distinct import as_text
from demolib.io.layouts.headings import Wanted
from demolib.io.layouts.words import MISSING, WORDS
from demolib.io.numbers import age_or_none, is_number
from demolib.io.spelling import fold


def _contradicts(label: str, code: str) -> bool:
    """Say whether a label has a number that shows its code to be no age or year.

    >>> _contradicts("Age 15-19", "1"), _contradicts("de 15 à 19 ans", "15")
    (True, False)
    """
    numbers = re.findall(r"\d+", label)
    starts_with_code = len(numbers) > 2 or re.match(r"\d+[.):] ", label)  # "1. 15-19"
    return bool(numbers) and (numbers[0] != code or bool(starts_with_code))


class Grid:
    """A sheet's cells, with value labels in place of codes. Each step changes it."""

    def __init__(self, sheet: Sheet, wanted: Wanted) -> None:
        plan = dict.fromkeys(range(len(sheet.headings)), "category")
        blocks = []
        for block in sheet.blocks(lambda: plan):
            blocks.append(block)
            if sum(map(len, blocks)) > limits.ROWS_BY_AGE_OR_YEAR:
                break  # but a message may yet say how to choose among the rows
        self.cells = pd.concat(blocks) if blocks else pd.DataFrame(columns=[*plan])
        self.sheet = replace(sheet, labels={})
        self.wanted = wanted.with_spare_keys(sheet.headings)
        if sheet.labels:
            numeric = self._numeric_columns()
            for i, meanings in sheet.labels.items():
                if i in numeric:
                    meanings = self._usable(i, numeric[i], meanings)
                self.cells[i] = as_text(self.cells[i], meanings)

    def _numeric_columns(self) -> dict[int, str]:
        """Give the name of each column of numbers, or "" if it has none yet."""
        headings = self.sheet.headings
        texts = {c.name for c in self.wanted.columns if c.kind == "text"} - {"parity"}
        values = [labels.find_role(headings, "value"), *self.wanted.across(headings)[1]]
        named = {i: name for name, i in self.found().items() if name not in texts}
        return {i: "" for i in values if i is not None} | named

    def _usable(self, i: int, name: str, meanings: Mapping[str, str]) -> dict[str, str]:
        """In a column of numbers, a label counts only as an age, a period or a gap."""
        is_key = name in (key.name for key in self.wanted.keys)
        explained = set(map(fold, self.wanted.options.codes.get(name, {})))
        usable = {}
        for code in self.text(i).unique():
            if (label := meanings.get(code)) is None or fold(code) in explained:
                continue
            is_age = name in ("age", "year") and age_or_none(label)
            is_value = is_age or is_number(label) or label.casefold() in MISSING
            if is_value or (is_key and _contradicts(label, code)):
                usable[code] = label
            elif not is_key and fold(label) not in WORDS["zero"]:
                message = f"{code} is labelled {quote(label)}, but is read as a number"
                self.sheet.warn(message, column=i)
        return usable

    def text(self, i: int) -> pd.Series:
        """Give a column as tidy text."""
        return as_text(self.cells[i])

    def found(self) -> dict[str, int]:
        """Give the position of each wanted column that the headings have."""
        matches = self.wanted.matches(self.sheet.headings)
        return {name: among[0] for name, among in matches.items()}

    def become(self, headings: list[str], cells: pd.DataFrame) -> None:
        """Take other headings and cells."""
        self.sheet = replace(self.sheet, headings=headings)
        self.cells = cells.set_axis(range(len(headings)), axis="columns")
        self.wanted = self.wanted.with_spare_keys(headings)
