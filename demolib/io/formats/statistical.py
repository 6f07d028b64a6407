"""Stata, SPSS and Parquet files: named, typed columns, read some rows at a time."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from demolib.io.formats.libraries import library, refusing_damage
from demolib.io.formats.sheet import Plan, Sheet
from demolib.io.spelling import tidy

BLOCK_CELLS = 2_000_000

# Given the names of some columns and the rows in a piece, yields the pieces.
_Reader = Callable[[list[str], int], Iterator[pd.DataFrame]]


def _whole_if_possible(cells: pd.Series) -> pd.Series:
    """SPSS stores every number as a float, even a household's."""
    if cells.dtype.kind == "f":
        values = cells.to_numpy()
        if ((np.abs(values) < 2**53) & (values == np.floor(values))).all():
            return cells.astype("int64")
    return cells


def _sheet(
    source: str,
    kind: str,
    names: list[str],
    length: int | None,
    read: _Reader,
    labels: Mapping[int, Mapping[str, str]],
) -> Sheet:
    done = 0

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        nonlocal done
        used = sorted(plan())
        pieces = read([names[i] for i in used], max(BLOCK_CELLS // len(used), 1))
        while True:
            with refusing_damage(source, kind):
                piece = next(pieces, None)
            if piece is None:
                return
            rows = pd.RangeIndex(done + 1, done + 1 + len(piece))
            done += len(piece)
            empty = pd.Categorical([""]).repeat(len(rows))
            columns: dict[int, Any] = dict.fromkeys(range(len(names)), empty)
            for i, (_, cells) in zip(used, piece.items(), strict=True):
                columns[i] = _whole_if_possible(cells).set_axis(rows)
            yield pd.DataFrame(columns, index=rows, copy=False)

    return Sheet(
        source,
        [tidy(name) for name in names],
        blocks,
        labels=labels,
        whole_rows=False,
        share_read=lambda: done / length if length else 0.0,
    )


def open_labelled(source: str, path: str, program: str, encoding: str | None) -> Sheet:
    """Open a file of "Stata" or "SPSS". What it declares to be missing is empty."""
    kind = "a Stata file" if program == "Stata" else "an SPSS file"
    pyreadstat = library("pyreadstat", source, kind)
    read_file = pyreadstat.read_dta if program == "Stata" else pyreadstat.read_sav
    with refusing_damage(source, kind):
        try:
            _, about = read_file(path, metadataonly=True, encoding=encoding)
        except (UnicodeError, pyreadstat.ReadstatError):
            # Surveys often have labels in Windows-1252, and do not say so.
            encoding = encoding or "WINDOWS-1252"
            _, about = read_file(path, metadataonly=True, encoding=encoding)
    names, length = about.column_names, about.number_rows
    labels = {
        i: {tidy(code): tidy(label) for code, label in found.items()}
        for i, name in enumerate(names)
        if (found := about.variable_value_labels.get(name))
    }

    def read(columns: list[str], rows: int) -> Iterator[pd.DataFrame]:
        start = 0
        while length is None or start < length:
            piece, _ = read_file(
                path,
                usecols=columns,
                row_offset=start,
                row_limit=rows,
                encoding=encoding,
            )
            start += len(piece)
            yield piece[columns]
            if len(piece) < rows:
                break
        if start < (length or 0):
            raise EOFError

    return _sheet(source, kind, names, length, read, labels)


def open_parquet(source: str, stream: Any) -> Sheet:
    """Open a Parquet file. An index that pandas stored is a column like any other."""
    kind = "a Parquet file"
    parquet = library("pyarrow.parquet", source, kind)
    with refusing_damage(source, kind):
        file = parquet.ParquetFile(stream, pre_buffer=False)
        names = file.schema_arrow.names
        nested = {field.name for field in file.schema_arrow if field.type.num_fields}

    def read(columns: list[str], rows: int) -> Iterator[pd.DataFrame]:
        for batch in file.iter_batches(rows, columns=columns, use_threads=False):
            piece = batch.to_pandas(ignore_metadata=True, use_threads=False)[columns]
            for name in nested.intersection(columns):
                piece[name] = piece[name].map(str)
            yield piece

    return _sheet(source, kind, names, file.metadata.num_rows, read, {})
