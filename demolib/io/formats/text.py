"""Text files: their encoding, their separator, and their rows in blocks.

The first block, and any irregular one, is split by the `csv` module, which keeps each
row's number and length. The rest of a long file goes through pandas's C parser.
"""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Mapping
from itertools import accumulate, islice
from typing import Any

import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import place, quote, warn
from demolib.io.formats.header import Guide, check_title, find_header, headings_at
from demolib.io.formats.sheet import Plan, Row, Sheet, to_block
from demolib.io.options import option
from demolib.io.spelling import tidy

FIRST_BLOCK = 250_000  # characters
BLOCK = 4_000_000
SPACES = " "
_GARBLED = re.compile("[À-ÿ]{4,}")  # no language of Windows-1252 has such words


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read the bytes that are not UTF-8, wherever in the file they first appear."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("demolib.windows-1252", _as_windows_1252)


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def _decode(stream: Any, encoding: str | None) -> io.TextIOWrapper:
    chosen = encoding or _encoding(stream.peek(1000)[:1000])
    errors = "demolib.windows-1252" if chosen == "utf-8-sig" else "strict"
    try:
        return io.TextIOWrapper(stream, chosen, errors)
    except LookupError:
        raise InputError(
            f"{option('encoding', encoding)} is not a known encoding"
        ) from None


def _read_lines(source: str, text: io.TextIOWrapper, size: int) -> str:
    """Read about `size` characters, ending between rows and outside any quotation."""
    lines = [text.read(size), text.readline(limits.LINE_CHARACTERS)]
    if "\0" in lines[0]:
        raise InputError(f"{source}: not a text file or another known format")
    if len(lines[1]) == limits.LINE_CHARACTERS:
        limit = f"{limits.LINE_CHARACTERS:,} characters"
        raise InputError(f"{source}: a line is longer than the limit of {limit}")
    quotes = sum(line.count('"') for line in lines if '"' in line)
    while quotes % 2 and lines[-1] and len(lines) < 1000:
        lines.append(text.readline(limits.LINE_CHARACTERS))
        quotes += lines[-1].count('"')
    return "".join(lines)


def _dialect(separator: str) -> dict[str, Any]:
    return {"delimiter": separator, "skipinitialspace": True}


def _split(source: str, text: str, separator: str, first: int) -> Iterator[Row]:
    """Split text into rows, each with the number of the line on which it starts."""
    if separator == SPACES:
        yield from enumerate((line.split() for line in io.StringIO(text)), first)
        return
    # A last, empty line is swallowed only by a quotation that was never closed.
    lines = [*io.StringIO(text), "\n"]
    reader = csv.reader(lines, **_dialect(separator))
    number = first
    try:
        for cells in reader:
            if reader.line_num == len(lines):
                if cells:
                    raise csv.Error
                return
            yield number, cells
            number = first + reader.line_num
    except csv.Error:
        raise InputError(
            f"{place(source, number)}: a quotation mark is never closed, or a cell is "
            "too long. The file may be cut short"
        ) from None


def _top_lines(text: str) -> list[str]:
    """Take the first lines. A quoted heading may run over a few, but no further."""
    lines = list(islice(io.StringIO(text), limits.TITLE_ROWS + 10))
    joined = []
    while lines:
        quotes = accumulate(line.count('"') for line in lines[:5])
        span = next((n for n, count in enumerate(quotes, 1) if count % 2 == 0), 1)
        span = span if re.search(r'(?:^|[,;\t|])"', lines[0]) else 1
        joined.append("".join(lines[:span]))
        del lines[:span]
    return joined


def _split_top_lines(lines: list[str], separator: str) -> list[Row]:
    cut = [line[: limits.LINE_CHARACTERS] for line in lines]
    if separator == SPACES:
        return [(number, line.split()) for number, line in enumerate(cut, 1)]
    return [
        (number, next(csv.reader(io.StringIO(line), **_dialect(separator))))
        for number, line in enumerate(cut, 1)
    ]


def _find_separator(lines: list[str], guide: Guide) -> tuple[str, list[Row], int]:
    """Take the separator under which the headings are found best."""
    trials = []
    for separator in (",", ";", "\t", "|", SPACES):
        rows = _split_top_lines(lines, separator)
        found, position = find_header(rows, guide, aligned=separator == SPACES)
        width = len(rows[position][1]) if separator != SPACES else 0
        trials.append(((found, width), separator, rows, position))
        if found.complete and found.above_data:
            break
    return max(trials, key=lambda trial: trial[0])[1:]


def _parse_fast(
    text: str, separator: str, width: int, types: Mapping[int, str]
) -> pd.DataFrame | None:
    """Parse a regular block in C, or give None if anything about it is unusual."""
    if separator == SPACES or not text.endswith("\n"):
        return None
    named = {"category": "category", "text": object}
    dtypes: Any = {i: named[how] for i, how in types.items() if how in named}
    # pandas is a fifth slower when it looks for spaces at the start of each cell.
    padded = " " in text and bool(re.search(rf" (?<![^{separator}\n] )", text))
    try:
        block = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=separator,
            header=None,
            dtype=dtypes,
            decimal="," if "," in types.values() else ".",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=padded,
            low_memory=False,
        )
    except ValueError:
        return None
    if block.shape[1] != width or ('"' in text and len(block) != text.count("\n")):
        return None
    misread = {}
    for i, how in types.items():
        expected_kinds = "i" if how == "whole" else "if"  # integer, or float too
        if how not in named and block[i].dtype.kind not in expected_kinds:
            misread[i] = "text"
    if misread:
        return _parse_fast(text, separator, width, {**types, **misread})
    return block


def _parse_slowly(
    source: str, text: str, separator: str, width: int, first: int, guide: Guide
) -> pd.DataFrame:
    rows = list(_split(source, text, separator, first))
    for i, (number, cells) in enumerate(rows):
        if len(cells) == width or not any(map(tidy, cells)):
            continue
        cut_short = i == len(rows) - 1 and not text.endswith("\n")
        if guide.is_note(cells):
            rows[i] = number, [separator.join(map(str, cells)).strip(separator)]
        elif len(cells) < width and (cut_short or separator == SPACES):
            if re.match(r"(?i)total", tidy(cells[0])):
                continue
            raise InputError(
                f"{place(source, number)}: only {len(cells)} of {width} cells. "
                "The file may be cut short"
            )
    return to_block(source, rows, width)


def open_text(source: str, stream: Any, guide: Guide) -> Sheet:
    """Find the table in a buffered stream of bytes."""
    decoded = _decode(stream, guide.options.encoding)
    start = _read_lines(source, decoded, FIRST_BLOCK)
    if not start.strip():
        raise InputError(f"{source}: the file is empty")
    if not guide.options.encoding and (garbled := _GARBLED.search(start)):
        example = option("encoding", "cp1251")
        advice = f"If the file is in another alphabet, name it, as in {example}"
        warn(source, f"{quote(garbled[0])} looks garbled. {advice}")
    lines = _top_lines(start)
    separator, top, position = _find_separator(lines, guide)
    check_title(source, top[:position])
    title = "".join(lines[:position])
    head = title + lines[position]
    body = start[len(head) :]
    headings = headings_at(top, position, guide)

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        first = head.count("\n") + 1
        width = len(headings)
        yield _parse_slowly(source, body, separator, width, first, guide)
        first += body.count("\n")
        while text := _read_lines(source, decoded, BLOCK):
            block = _parse_fast(text, separator, width, plan())
            if block is None:
                yield _parse_slowly(source, text, separator, width, first, guide)
                first += text.count("\n")
            else:
                yield block.set_axis(pd.RangeIndex(first, first + len(block)))
                first += len(block)

    return Sheet(source, headings, blocks, title, separator)
