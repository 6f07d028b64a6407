"""Read a source from end to end: open, find columns, drop notes, clean and check."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.checks import rates, rosters
from demolib.io.checks.table import finish, unused_columns
from demolib.io.columns import Column
from demolib.io.faults import input_error
from demolib.io.formats.sheet import Sheet
from demolib.io.formats.sources import Source, open_source
from demolib.io.layouts import ipums, roster
from demolib.io.layouts.cells import Cleaner
from demolib.io.layouts.headings import Wanted, arrange
from demolib.io.layouts.others import restore
from demolib.io.layouts.reshape import reshape
from demolib.io.layouts.rows import RowFilter
from demolib.io.layouts.survey import Survey
from demolib.io.layouts.where import choose_rows
from demolib.io.options import ReadOptions
from demolib.io.progress import progress_bar


def _long_form(sheet: Sheet, wanted: Wanted) -> tuple[Sheet, Wanted, Survey | None]:
    """Bring a sheet to one row for each person, or for each age and year."""
    if wanted.is_roster:
        return roster.lay_out(choose_rows(ipums.persons_only(sheet), wanted), wanted)
    sheet = choose_rows(sheet, wanted)
    if wanted.keyed:
        sheet, wanted = reshape(sheet, wanted)
    return sheet, wanted, None


def _clean_blocks(
    source: Source, wanted: Wanted, others: bool, limit: int, progress: bool
) -> Iterator[pd.DataFrame]:
    with (
        open_source(source, wanted) as sheet,
        progress_bar("Reading", shown=progress) as advance,
    ):
        sheet, wanted, survey = _long_form(sheet, wanted)
        layout = arrange(sheet, wanted, others)
        keep_data = RowFilter(sheet, layout)
        clean = Cleaner(sheet, layout, wanted.options, survey)
        samples = rosters.sample_columns(sheet) if "id" in clean.position else {}
        if survey is not None and not others:
            rosters.check_weights(sheet, layout, survey)
        plan = dict.fromkeys(samples, "category")
        count = 0
        last = None
        share_shown = 0.0
        for block in sheet.blocks(lambda: plan | clean.plan()):
            count += len(block)
            sheet.check_size(count, limit)
            block = keep_data(block)
            if len(block):
                rosters.check_one_sample(sheet, block, samples)
                last = block.iloc[-1]
                table = clean(block)
                if not clean.unknown.codes:
                    yield table
            advance(sheet.share_read() - share_shown)
            share_shown = sheet.share_read()
        clean.unknown.refuse()
        if last is None:
            raise sheet.error("no rows of data below the headings")
        rates.check_download(sheet, layout, last)
    keep_data.report()
    clean.report()


def _join(blocks: list[pd.DataFrame]) -> pd.DataFrame:
    """Stack blocks, keeping one type in each column."""
    if len(blocks) == 1:
        return blocks[0].copy(deep=False)
    blocks = [block.copy(deep=False) for block in blocks]
    for name in blocks[0]:
        dtypes = [block[name].dtype for block in blocks]
        if all(dtype == dtypes[0] for dtype in dtypes):
            continue
        if isinstance(dtypes[0], pd.CategoricalDtype):
            labels = sorted(set().union(*(b[name].cat.categories for b in blocks)))
            for block in blocks:
                block[name] = block[name].cat.set_categories(labels)
        else:  # identifiers that began as numbers
            for block in blocks:
                if block[name].dtype != object:
                    block[name] = block[name].astype(str).astype(object)
    table = pd.concat(blocks)
    table.attrs = blocks[-1].attrs  # which has all that the earlier blocks showed
    return table


def read_table(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions | None = None,
    *,
    others: bool = False,
) -> pd.DataFrame:
    """Read a file or a DataFrame into clean columns with standard names.

    Parameters
    ----------
    source : path or DataFrame
        A file in any of the `formats`.
    columns : sequence of Column
        What to read. An optional column that is absent or empty is left out.
    options : ReadOptions, optional
    others : bool
        Whether to keep the file's other columns too, as they were given.

    Returns
    -------
    DataFrame
        Indexed by the row's number in the file, or by the DataFrame's own index.
        ``attrs`` has the ``source``, its ``headings`` and a text file's ``title``.

    Raises
    ------
    InputError
        Naming the file, row, column and cause.

    Examples
    --------
    >>> typed = pd.DataFrame({"AÑO": [1701, 1700], "Bautismos": ["1 204", "987"]})
    >>> columns = [Column("year", "year", key=True), Column("baptisms", "count")]
    >>> read_table(typed, columns)
       year  baptisms
    1  1700     987.0
    0  1701    1204.0
    """
    wanted = Wanted(columns, options or ReadOptions())
    limit = limits.ROWS_BY_AGE_OR_YEAR if wanted.keyed else limits.ROWS_IN_MEMORY
    table = _join(list(_clean_blocks(source, wanted, others, limit, progress=True)))
    restore(table)
    table = table.drop(columns=unused_columns(table, columns))
    return finish(table, columns, wanted.options)


def _chunks(
    blocks: Iterator[pd.DataFrame], rows: int, identifier: str | None
) -> Iterator[pd.DataFrame]:
    """Regroup blocks into chunks that end where the identifier changes."""
    held: list[pd.DataFrame] = []
    for block in blocks:
        held.append(block)
        if sum(map(len, held)) <= rows:
            continue
        table, start = _join(held), 0
        cuts = np.arange(1, len(table))
        if identifier in table:
            ids = table[identifier].to_numpy()
            cuts = np.flatnonzero(ids[1:] != ids[:-1]) + 1
        while (i := np.searchsorted(cuts, start + rows)) < len(cuts):
            yield table.iloc[start : cuts[i]]
            start = cuts[i]
        held = [table.iloc[start:]]
        if len(table) - start > rows + limits.HOUSEHOLD:
            cause = f"the same in more than the limit of {limits.HOUSEHOLD:,} rows"
            raise input_error(table, cause, row=table.index[start], column=identifier)
    yield _join(held)


def read_chunks(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions | None = None,
    *,
    rows: int = 500_000,
    progress: bool = False,
) -> Iterator[pd.DataFrame]:
    """Read as `read_table` does, a chunk at a time, in bounded memory.

    A chunk never ends inside a run of equal values of the first ``id`` column, so a
    file grouped by household gives whole households. If a late identifier is text,
    that column is int64 in the chunks before it and text from then on. Keys are
    checked within each chunk only.

    Parameters
    ----------
    source, columns, options
        As for `read_table`.
    rows : int
        The rows in a chunk, before its last household is completed.
    progress : bool
        Whether to show a bar on standard error, if that is a terminal.

    Examples
    --------
    >>> people = pd.DataFrame({"hogar": [1, 1, 1, 2]})
    >>> [len(c) for c in read_chunks(people, [Column("household", "id")], rows=2)]
    [3, 1]
    """
    if rows < 1:
        raise InputError("a chunk needs at least one row")
    wanted = Wanted(columns, options or ReadOptions())
    blocks = _clean_blocks(source, wanted, False, limits.ROWS, progress)
    identifier = next((c.name for c in columns if c.kind == "id"), None)
    unused = None
    for chunk in _chunks(blocks, rows, identifier):
        if unused is None:  # a column that allows blanks may yet be filled further on
            unused = unused_columns(
                chunk, [column for column in columns if not column.blank]
            )
        for name in unused:
            if chunk[name].notna().any():
                cause = "the value is missing in the first rows, but not in all"
                raise input_error(chunk, cause, column=name)
        yield finish(chunk.drop(columns=unused), columns, wanted.options)
