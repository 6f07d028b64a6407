"""Workbooks: the sheet that holds the table, and its rows in blocks.

openpyxl reads xlsx, since it streams and runs in a browser. Calamine reads the others.
"""

import datetime
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any
from xml.etree import ElementTree

import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import quote
from demolib.io.formats.header import Guide, check_title, find_header, headings_at
from demolib.io.formats.libraries import library, refusing_damage
from demolib.io.formats.sheet import Plan, Row, Sheet, choice_error, to_block
from demolib.io.spelling import fold, tidy

BLOCK_ROWS = 50_000
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

# For each sheet's title, a function that gives its rows from the first.
_Book = dict[str, Callable[[], Iterable[Sequence[object]]]]


def _load_xlsx(stream: Any) -> _Book:
    import openpyxl

    book = openpyxl.load_workbook(
        stream, read_only=True, data_only=True, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size
    return {s.title: partial(s.iter_rows, values_only=True) for s in book.worksheets}


def _measure_ods(source: str, stream: Any) -> None:
    """A few bytes of ods can repeat a cell a billion times, so count them first."""
    total = row = column = height = width = 0
    filled = False
    with zipfile.ZipFile(stream).open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            tag = element.tag.removeprefix(_ODS)
            if tag in ("table-cell", "covered-table-cell"):
                column += abs(int(element.get(_ODS + "number-columns-repeated", 1)))
                if len(element) or any("value" in key for key in element.attrib):
                    width, filled = max(width, column), True
            elif tag == "table-row":
                row += abs(int(element.get(_ODS + "number-rows-repeated", 1)))
                height = row if filled else height
                column, filled = 0, False
            if total + max(height, 1) * width > limits.WORKBOOK_CELLS:
                raise InputError(
                    f"{source}: more than the limit of {limits.WORKBOOK_CELLS:,} "
                    "cells. Save the sheet as CSV"
                )
            if tag == "table":
                total += height * width
                row = height = width = 0
            element.clear()


def _load_other(source: str, stream: Any, kind: str) -> _Book:
    calamine = library("python_calamine", source, f"an {kind} workbook")
    if kind == "ods":
        _measure_ods(source, stream)
    stream.seek(0)
    book = calamine.CalamineWorkbook.from_filelike(stream)

    def rows(title: str) -> Any:
        return book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    return {title: partial(rows, title) for title in book.sheet_names}


def _cell(value: object) -> object:
    """Keep a number or a date as it is, and make text of anything else."""
    if type(value) is float and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if type(value) in (int, float, datetime.date, datetime.datetime):
        return value
    return "" if value is None else str(value)


def _rows(source: str, rows: Iterable[Sequence[object]]) -> Iterator[Row]:
    for number, values in enumerate(rows, 1):
        if number > limits.WORKBOOK_ROWS:
            raise InputError(f"{source}: more rows than a workbook can hold")
        cells = [_cell(value) for value in values[: limits.COLUMNS + 1]]
        while cells and cells[-1] == "":
            cells.pop()
        yield number, cells


def _top(source: str, book: _Book, title: str) -> list[Row]:
    return list(islice(_rows(source, book[title]()), limits.TITLE_ROWS + 10))


def _choose_sheet(source: str, book: _Book, guide: Guide) -> str:
    """Take the sheet named, or the only one that has the columns."""
    titles = list(book)
    name = guide.options.sheet
    if name is None:
        found = {t: find_header(_top(source, book, t), guide)[0] for t in titles}
        fitting = [title for title in titles if found[title].complete]
        if len(fitting) <= 1:
            return max(titles, key=lambda title: found[title])
        titles, problem = fitting, "several sheets have the columns"
    else:
        for title in sorted(titles, key=lambda title: title != name):
            if fold(title) == fold(name):
                return title
        problem = f"no sheet is called {quote(name)}"
    raise choice_error(source, problem, titles)


def open_workbook(source: str, stream: Any, kind: str, guide: Guide) -> Sheet:
    """Find the table in a workbook. Formulas give their last saved values."""
    what = f"an {kind} workbook"
    with refusing_damage(source, what):
        if kind == "xlsx":
            book = _load_xlsx(stream)
        else:
            book = _load_other(source, stream, kind)
        title = _choose_sheet(source, book, guide)
        if len(book) > 1:
            source = f"{source}, sheet {quote(title)}"
        top = _top(source, book, title)
    if not any(cells for _, cells in top):
        raise InputError(f"{source}: the sheet is empty")
    _, position = find_header(top, guide)
    check_title(source, top[:position])
    headings = headings_at(top, position, guide)
    width = len(headings)

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        body = islice(_rows(source, book[title]()), position + 1, None)
        while True:
            # A remark beside the table cannot have shifted any cell, as it can in text.
            with refusing_damage(source, what):
                batch = [(n, cells[:width]) for n, cells in islice(body, BLOCK_ROWS)]
            if not batch:
                return
            yield to_block(source, batch, width)

    above = (" ".join(map(tidy, cells)) for _, cells in top[:position])
    return Sheet(source, headings, blocks, "\n".join(above))
