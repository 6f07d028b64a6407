"""IPUMS's fixed-width extracts, cut into columns by their XML codebook (DDI 2.5)."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import place, quote
from demolib.io.formats.sheet import Plan, Sheet
from demolib.io.options import ReadOptions, option
from demolib.io.spelling import tidy

BLOCK = 4_000_000  # bytes
# Perhaps a record type, then a long run of digits, and no separator in the line.
RECORD = re.compile(rb"[A-Z]?\d{10}[^,;\t|\r\n]*(?:[\r\n]|$)")
_SLACK = 100  # spaces and line ends that may follow a record
_MOST_DIGITS = 18  # that an int64 always holds


@dataclass(frozen=True)
class Variable:
    """Where a column stands in a line, and in which types of record."""

    name: str
    start: int
    end: int
    decimals: int
    numeric: bool
    records: list[str]
    labels: dict[str, str]


def codebook_of(name: str) -> str:
    """IPUMS gives usa_00001.dat.gz the codebook usa_00001.xml."""
    return os.path.splitext(name.removesuffix(".gz"))[0] + ".xml"


def _variable(element: Any) -> Variable:
    location = element.find("{*}location")
    start, end = int(location.get("StartPos")) - 1, int(location.get("EndPos"))
    decimals = int(element.get("dcml", 0))
    if not (0 <= start < end <= limits.LINE_CHARACTERS and 0 <= decimals <= 30):
        raise ValueError
    numeric = element.find("{*}varFormat[@type='character']") is None
    labels = {}
    for category in element.iterfind("{*}catgry"):
        code = tidy(category.findtext("{*}catValu"))
        if numeric and code.isdecimal():
            code = tidy(int(code) / 10**decimals if decimals else int(code))
        labels[code] = tidy(category.findtext("{*}labl"))
    name = tidy(element.get("name") or element.get("ID"))
    records = element.get("rectype", "").split()
    return Variable(name, start, end, decimals, numeric, records, labels)


def _read_codebook(source: str, path: str, given: Any) -> tuple[str, list[Variable]]:
    """Give the collection's name, such as "IPUMS USA", and the variables."""
    codebook = os.path.expanduser(given) if given else codebook_of(path)
    if given and not os.path.isfile(codebook):
        raise InputError(f"{codebook}: there is no such codebook")
    if not os.path.isfile(codebook):
        name = quote(os.path.basename(codebook_of(source)))
        raise InputError(
            f"{source}: this has no headings, like an IPUMS extract of fixed width. "
            f'Put the extract\'s XML codebook (the link "DDI") beside it as {name}, '
            f"or give {option('codebook', 'FILE')}"
        )
    try:
        root = ElementTree.parse(codebook).getroot()
        variables = [_variable(var) for var in root.iterfind("{*}dataDscr/{*}var")]
    except (SyntaxError, ValueError, TypeError, AttributeError, LookupError):
        variables = []
    if not variables:
        raise InputError(
            f"{codebook}: not an XML codebook, or damaged. On IPUMS's page of "
            'downloads, save the link "DDI" as a file'
        )
    return tidy(root.findtext(".//{*}serName")), variables


def _cells(lines: np.ndarray, variable: Variable) -> np.ndarray:
    """Cut one column out of lines, which are given as rows of bytes."""
    field = lines[:, variable.start : variable.end]
    width = field.shape[1]
    digits = field - np.uint8(ord("0"))  # any other byte becomes more than 9
    if variable.numeric and width <= _MOST_DIGITS and (digits <= 9).all():
        numbers = digits @ 10 ** np.arange(width - 1, -1, -1, dtype=np.int64)
        return numbers / 10.0**variable.decimals if variable.decimals else numbers
    written, codes = np.unique(field.copy().view(f"S{width}"), return_inverse=True)
    values: list[Any] = [text.decode("latin-1").strip() for text in written]
    for i, text in enumerate(values):
        if variable.numeric and re.fullmatch(r"-?[0-9]{1,30}", text):
            values[i] = int(text)
            if variable.decimals:
                values[i] /= 10**variable.decimals
    return np.array(values, dtype=object)[codes.ravel()]


def _records(
    source: str, stream: Any, shortest: dict[bytes, int], width: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Give blocks of lines as rows of bytes, with their numbers in the file."""
    first = 1
    count = max(BLOCK // width, 1)
    while True:
        lines = [stream.readline(width + _SLACK) for _ in range(count)]
        if not lines[0]:
            return
        lines = [line.rstrip(b"\r\n\x1a") for line in lines]
        padded = np.array(list(map(len, lines)))
        lengths = np.array([len(line.rstrip()) for line in lines])
        cells = np.array(lines, dtype=f"S{width}").view(np.uint8).reshape(-1, width)
        needed = np.full(count, width)
        for record, length in shortest.items():
            needed[cells[:, 0] == record[0]] = length
        filled = lengths > 0
        if (wrong := filled & ((padded < needed) | (lengths > width))).any():
            i = int(wrong.argmax())
            raise InputError(
                f"{place(source, first + i)}: the codebook describes lines of "
                f"{needed[i]} characters, and this is not one. Either the codebook "
                "is that of another extract, or the file is cut short"
            )
        yield cells[filled], first + np.flatnonzero(filled)
        first += count


def open_fixed_width(source: str, path: str, stream: Any, given: ReadOptions) -> Sheet:
    """Give a row for each person, with the household's columns beside their own."""
    title, variables = _read_codebook(source, path, given.codebook)
    width = max(variable.end for variable in variables)
    # A hierarchical extract starts each line with its type: H for a household, whose
    # persons follow, each with P.
    shortest: dict[bytes, int] = {}
    for variable in sorted(variables, key=lambda variable: variable.end):
        shortest |= {record.encode(): variable.end for record in variable.records}
    hierarchical = {b"H", b"P"} <= shortest.keys()

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        household = np.zeros((1, width), dtype=np.uint8)  # from the block before
        for lines, numbers in _records(source, stream, shortest, width):
            people = homes = lines
            if hierarchical:
                is_home, is_person = lines[:, 0] == ord("H"), lines[:, 0] == ord("P")
                households = np.concatenate([household, lines[is_home]])
                homes = households[np.cumsum(is_home)[is_person]]
                household = households[-1:]
                people, numbers = lines[is_person], numbers[is_person]
            columns: dict[int, Any] = dict.fromkeys(range(len(variables)), "")
            for i in plan():
                its_lines = homes if variables[i].records == ["H"] else people
                columns[i] = _cells(its_lines, variables[i])
            if len(people):
                yield pd.DataFrame(columns, index=numbers)

    labels = {i: v.labels for i, v in enumerate(variables) if v.labels}
    headings = [variable.name for variable in variables]
    return Sheet(source, headings, blocks, title, labels=labels, whole_rows=False)
