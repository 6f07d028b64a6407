"""A table by age or year, held whole while it is reshaped."""

from dataclasses import replace

import pandas as pd

from demolib.io import limits
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts.distinct import as_text
from demolib.io.layouts.headings import Wanted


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
        for i, labels in sheet.labels.items():
            self.cells[i] = as_text(self.cells[i], labels)
        self.sheet = replace(sheet, labels={})
        self.wanted = wanted.with_spare_keys(sheet.headings)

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
