"""Rows that are not data: empty ones, totals, footnotes and repeated headings."""

import re
from collections.abc import Hashable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from demolib.io.columns import Column
from demolib.io.faults import quote
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts.distinct import Distinct
from demolib.io.layouts.words import PATTERNS, SEXES
from demolib.io.numbers import age_or_none
from demolib.io.spelling import fold, plain, tidy

_DASHES = re.compile(r"[-–—_=]+")
_LAST_ROWS = 20
_SHOWN = 5


def _is_value(text: str) -> bool:
    return age_or_none(text) is not None or fold(text) in (*SEXES, "m", "h")


def is_total(text: str) -> bool:
    """Say whether a row's label is that of a total or a mean."""
    return bool(PATTERNS["total"].match(plain(text)))


def _is_label(value: object, heading: str) -> bool:
    text = str(value)
    return text == heading or is_total(text) or bool(_DASHES.fullmatch(text))


def is_note(cells: Sequence[object]) -> bool:
    """Say whether a row is a sentence, even one that commas have cut into cells.

    >>> is_note(["Source: parish archive", "1841"]), is_note(["85 y más", ""])
    (True, False)
    """
    first, *rest = [text for text in map(tidy, cells) if text] or [""]
    if PATTERNS["note"].match(plain(first)):
        return ":" in first or not any(map(_is_value, rest))
    words = re.findall(r"[^\W\d_]{2,}", first)
    return len(words) >= 2 and not any(map(_is_value, [first, *rest]))


class RowFilter:
    """Takes the rows that are not data out of each block, and reports them."""

    def __init__(self, sheet: Sheet, columns: Mapping[int, Column]) -> None:
        self.sheet = sheet
        self.needed = {i: column for i, column in columns.items() if column.required}
        self.left_out: list[str] = []
        self.footnote: Hashable = None
        self.begun = False

    def _suspects(self, block: pd.DataFrame) -> np.ndarray:
        """Find, at the cost of the distinct values, the few rows worth a look."""
        suspect = np.zeros(len(block), dtype=bool)
        blanks = np.zeros(len(block), dtype=np.int8)
        probes = [i for i, column in self.needed.items() if column.kind != "id"][:3]
        for i in probes:
            if block[i].dtype == np.int64:
                continue  # it has no blanks and no words
            cells = Distinct.of(block[i])
            blanks += cells.where(lambda value: value == "")
            suspect |= cells.where(partial(_is_label, heading=self.sheet.headings[i]))
        suspect |= blanks >= max(len(probes) - 1, 1)
        suspect[-_LAST_ROWS:] = True
        return np.flatnonzero(suspect)

    def _classify(self, cells: list[str]) -> str:
        filled = [i for i, text in enumerate(cells) if text]
        if not filled:
            return "empty" if self.sheet.whole_rows else "no values"
        if cells == list(self.sheet.headings):
            return "repeated headings"
        if _DASHES.fullmatch("".join(cells)):
            return "dashes"
        column = self.needed.get(filled[0])
        complete = all(cells[i] for i in self.needed)
        labels_row = column is not None and (
            column.key or column.kind not in ("id", "text")
        )
        keys = {i: column for i, column in self.needed.items() if column.key}
        if any(is_total(cells[i]) and key.kind != "text" for i, key in keys.items()):
            return "a total"
        has_key = any(cells[i] and _is_value(cells[i]) for i in keys)
        if is_total(cells[filled[0]]) and (labels_row or not (complete or has_key)):
            return "a total"
        return "a note" if (labels_row or not complete) and is_note(cells) else "data"

    def _refuse_second_headings(self, row: Hashable, cells: list[str]) -> None:
        """Units or subheadings may change a column's meaning, so none is skipped."""
        unnamed = any(
            (column.key or column.kind == "id") and not cells[i]
            for i, column in self.needed.items()
        )
        if unnamed and not any(text[:1].isdigit() for text in cells):
            cause = "this looks like a second row of headings or units"
            advice = "Put each column's whole heading in one row"
            raise self.sheet.error(f"{cause}. {advice}", row)

    def __call__(self, block: pd.DataFrame) -> pd.DataFrame:
        keep = np.ones(len(block), dtype=bool)
        suspects = self._suspects(block)
        rows = block.iloc[suspects].astype(object)
        since = 0  # the position from which data would lie below a footnote
        for i, row in zip(suspects, rows.where(rows.notna(), "").values, strict=True):
            cells = [tidy(cell) for cell in row]
            what = self._classify(cells)
            keep[i] = what == "data"
            text = next(filter(None, cells), "")
            if what not in ("data", "empty"):
                self.left_out.append(f"row {block.index[i]} ({what}: {quote(text)})")
            if what == "a note" and self.footnote is None and text[0] != "#":
                self.footnote, since = block.index[i], i
        if self.footnote is not None and keep[since:].any():
            cause = "text in the middle of the table"
            advice = "Keep one table in a file, with any notes above or below it"
            raise self.sheet.error(f"{cause}. {advice}", self.footnote)
        if not self.begun and keep.any():
            self.begun = True
            first = block.iloc[int(keep.argmax())]
            cells = ["" if pd.isna(cell) else tidy(cell) for cell in first]
            self._refuse_second_headings(first.name, cells)
        return block if keep.all() else block[keep]

    def report(self) -> None:
        """Say which rows were left out, other than empty ones."""
        if self.left_out:
            more = len(self.left_out) - _SHOWN
            rest = f" and {more:,} more like them" if more > 0 else ""
            self.sheet.warn(f"left out {', '.join(self.left_out[:_SHOWN])}{rest}")
