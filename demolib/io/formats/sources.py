"""Open a path or a DataFrame as a sheet, whatever the file's name says it is."""

import gzip
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import listing, quote, warn
from demolib.io.formats import archive
from demolib.io.formats.fixed_width import RECORD, codebook_of, open_fixed_width
from demolib.io.formats.header import Guide
from demolib.io.formats.libraries import refusing_damage
from demolib.io.formats.sheet import Sheet, choice_error
from demolib.io.formats.statistical import open_labelled, open_parquet
from demolib.io.formats.text import open_text
from demolib.io.formats.workbook import open_workbook
from demolib.io.spelling import fold, tidy

Source = str | os.PathLike[str] | pd.DataFrame

# How each kind of file begins. Stata before version 13 starts with its format's number.
_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "xls": rb"\xd0\xcf\x11\xe0",
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "Parquet": rb"PAR1[\x00-\x1f]",
}
_UNREAD = {
    "a PDF document": rb"%PDF-",
    "an archive other than zip or gzip": rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a",
    "a file of R's": rb"RD[XA][23]\n|X\n\x00",
    "a file of SAS's": rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*",
    "a web page or XML": rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)",
}
FRAME_BLOCK_ROWS = 1_000_000


def _open_frame(frame: pd.DataFrame, guide: Guide) -> Sheet:
    """Take a DataFrame as it is. A level of its index may serve as a column."""
    present = guide.matches(list(frame.columns))
    for name, levels in guide.matches(list(frame.index.names)).items():
        if name not in present:
            frame = frame.assign(**{name: frame.index.get_level_values(levels[0])})
    if any(frame.index.names) or not frame.index.is_unique:
        frame = frame.reset_index(drop=True)
    cells = frame.set_axis(range(frame.shape[1]), axis="columns")
    starts = range(0, len(cells), FRAME_BLOCK_ROWS)
    return Sheet(
        "the table",
        [tidy(heading) for heading in frame.columns],
        lambda plan: (cells.iloc[i : i + FRAME_BLOCK_ROWS] for i in starts),
    )


def _recognise(start: bytes, signatures: dict[str, bytes]) -> str | None:
    return next((k for k, form in signatures.items() if re.match(form, start)), None)


class _Opener:
    """Opens a file and what is packed in it, and leaves their closing to a stack."""

    def __init__(self, guide: Guide, stack: ExitStack) -> None:
        self.guide = guide
        self.stack = stack
        self.in_archive = False

    def _temporary(self) -> Path:
        return Path(self.stack.enter_context(TemporaryDirectory())) / "table.dat"

    def open(self, name: str, path: str | Path) -> Sheet:
        """Open the file at `path`, which messages call `name`."""
        file = self.stack.enter_context(Path(path).open("rb"))  # noqa: SIM115
        stream: Any = file
        if file.peek(2).startswith(b"\x1f\x8b"):
            stream = gzip.GzipFile(fileobj=file)
        start = stream.peek(1000)[:1000]
        if unread := _recognise(start, _UNREAD):
            raise InputError(
                f"{name}: this is {unread}. Give the table itself, as CSV or xlsx"
            )
        if kind := _recognise(start, _SIGNATURES):
            if stream is not file or not file.seekable():
                path = archive.unpack(name, stream, self._temporary())
                file = self.stack.enter_context(path.open("rb"))
            return self._binary(name, str(path), file, kind)
        if RECORD.match(start):
            sheet = open_fixed_width(name, str(path), stream, self.guide.options)
        else:
            if self.guide.options.codebook:
                warn(name, "not of fixed width, so `ReadOptions.codebook` is not used")
            sheet = open_text(name, stream, self.guide)
        size = os.fstat(file.fileno()).st_size if file.seekable() else 0
        return replace(sheet, share_read=lambda: file.tell() / size if size else 0.0)

    def _binary(self, name: str, path: str, file: Any, kind: str) -> Sheet:
        if kind == "Parquet":
            return open_parquet(name, file)
        if kind in ("Stata", "SPSS"):
            return open_labelled(name, path, kind, self.guide.options.encoding)
        if kind == "zip":
            with refusing_damage(name, "a workbook or a zip archive"):
                packed = zipfile.ZipFile(file)
                if not (workbook := archive.workbook_kind(packed)):
                    return self._archive(name, packed)
                archive.measure(name, packed, packed.namelist())
                kind = workbook
        return open_workbook(name, file, kind, self.guide)

    def _archive(self, name: str, packed: zipfile.ZipFile) -> Sheet:
        """Take the file named, or the only one that has the columns."""
        if self.in_archive:
            raise InputError(f"{name}: an archive in an archive. Unpack it yourself")
        self.in_archive = True
        members = archive.data_files(packed)
        asked = fold(self.guide.options.sheet)
        named = [m for m in members if fold(m) == asked]
        if named := named or [m for m in members if fold(Path(m).name) == asked]:
            members = named
            options = replace(self.guide.options, sheet=None)
            self.guide = replace(self.guide, options=options)  # type: ignore[type-var]
        elif asked and len(members) > 1:
            problem = f"no file is called {quote(self.guide.options.sheet)}"
            raise choice_error(name, problem, members)
        if not members:
            raise InputError(f"{name}: no table among {listing(packed.namelist())}")
        if len(members) > limits.FILES_IN_ARCHIVE:
            raise choice_error(name, "too many files to search", members)
        codebooks = {*map(codebook_of, members)}.intersection(packed.namelist())
        archive.measure(name, packed, [*members, *codebooks])

        def open_member(member: str) -> Sheet:
            path = archive.unpack(name, packed.open(member), self._temporary())
            if (codebook := codebook_of(member)) in codebooks:
                archive.unpack(name, packed.open(codebook), path.with_suffix(".xml"))
            return self.open(f"{name}/{quote(member)[1:-1]}", path)

        if len(members) == 1:
            return open_member(members[0])
        fitting = {}
        for member in members:
            with suppress(InputError, UnicodeError):
                sheet = open_member(member)
                if not self.guide.lacking([*self.guide.matches(sheet.headings)]):
                    fitting[member] = sheet
        if len(fitting) == 1:
            return fitting.popitem()[1]
        problem = "several files have" if fitting else "no file plainly has"
        raise choice_error(name, f"{problem} the columns", [*fitting] or members)


@contextmanager
def open_source(source: Source, guide: Guide) -> Iterator[Sheet]:
    """Give the sheet, and keep its file open while it is read."""
    if isinstance(source, pd.DataFrame):
        yield _open_frame(source, guide)
        return
    if not isinstance(source, str | os.PathLike):
        kind = type(source).__name__
        raise InputError(f"expected a path or a DataFrame, not a {kind}")
    name = os.fspath(source)
    try:
        with ExitStack() as stack:
            yield _Opener(guide, stack).open(name, os.path.expanduser(name))
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{name}: the file is damaged or cut short") from error
    except UnicodeError as error:
        raise InputError(
            f"{name}: the text cannot be decoded. The file is cut short, or needs "
            "another `ReadOptions.encoding`"
        ) from error
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from error
