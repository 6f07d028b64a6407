"""Registers with a row for each entry, month or kind of event, counted by year."""

import os
import re
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from demolib.errors import spans
from demolib.io import numbers
from demolib.io.faults import CellError, RepeatedKeyError, listing, quote
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts import labels, tallies
from demolib.io.layouts.dates import empty_months, year_of
from demolib.io.layouts.distinct import as_text
from demolib.io.layouts.grid import Grid
from demolib.io.layouts.rows import is_note, is_total
from demolib.io.layouts.words import HEADINGS, MISSING, PATTERNS, WORDS
from demolib.io.options import option
from demolib.io.spelling import fold

EVENTS = {
    fold(word): event
    for event, words in WORDS["events"].items()
    for word in [*words, *HEADINGS[event]]
}
_DATED = re.compile(r"[ /-]\d{4}|\d{4}[/-]|\d\.\d+\.\d{4}")
_DOUBLE_YEAR = re.compile(r"\d{4}/\d{1,4}$")
# For the usual rows in a year, the fewest that it needs: quarters, months or weeks.
_WHOLE_YEAR = {4: 4, 12: 12, 13: 12, 52: 52, 53: 52}
_TRIPLETS = 3  # the most events that one entry records


def count_by_year(grid: Grid) -> None:
    """Turn a register into yearly counts. Any other table is left as it is."""
    is_register = "baptisms" in (column.name for column in grid.wanted.columns)
    rows = _tally(grid) if is_register and len(grid.cells) else None
    if rows is None or rows.empty:
        return
    sheet, options = grid.sheet, grid.wanted.options
    if (i := _parish_column(grid)) is not None:
        parishes = grid.text(i).reindex(rows.index).to_numpy()
        table = pd.concat(
            _yearly(sheet, its).assign(**{sheet.headings[i]: str(parish)})
            for parish, its in rows.groupby(parishes)
        )
    else:
        table = _yearly(sheet, rows)
    table.index = pd.Index([f"{n} of the counts" for n in range(1, len(table) + 1)])
    columns = {name: h for name, h in options.columns.items() if name == "parish"}
    options = replace(options, columns=columns, codes={}, decimal=".")
    grid.wanted = replace(grid.wanted, options=options)
    grid.become(list(table.columns), table)


def _tally(grid: Grid) -> pd.DataFrame | None:
    """List the year, event and count of every row; None for a plain yearly table."""
    counts = _count_columns(grid)
    keys = _keys(grid, has_counts=bool(counts))
    by_date = "year" not in keys or "date" in grid.wanted.options.columns
    when = keys.get("date" if by_date else "year")
    is_listed = counts or {"event", "date", "day"} & keys.keys()
    if when is None or not is_listed:
        return _from_dates_of_events(grid, keys)
    by_month = "month" in keys and grid.text(when).duplicated().mean() > 0.5
    if counts and not (by_date or by_month or max(map(len, counts.values())) > 1):
        return None

    if "month" in keys:
        _leave_out_totals(grid, keys["month"])
    rows = _years(grid, when)
    grid.cells = grid.cells.loc[rows.index]
    if counts:
        rows = pd.concat(
            rows.assign(event=name, count=sum(_counts(grid, i, name) for i in columns))
            for name, columns in counts.items()
        )
        rows = _as_parts_of_years(grid, rows, keys)
    else:
        rows = _one_event_a_row(grid, rows, keys)
    rows = rows[rows["event"] != ""]
    _check_months(grid, rows, keys)
    return rows


def _one_event_a_row(
    grid: Grid, rows: pd.DataFrame, keys: dict[str, int]
) -> pd.DataFrame:
    """Give each row its event, and its count. That of a single entry is 1."""
    value = tallies.column_of_counts(grid, keys)
    event = _events(grid, keys["event"]) if "event" in keys else _only_event(grid)
    rows = rows.assign(event=event, count=1.0)
    if value is None:
        tallies.check_entries(grid, rows, keys)
        return rows
    rows["count"] = _counts(grid, value, "baptisms")
    mostly_ones = rows["count"].median() == 1 and rows["count"].le(_TRIPLETS).all()
    if mostly_ones and tallies.is_dated(keys):
        return rows  # single entries, with a few twins
    return _as_parts_of_years(grid, rows, keys)


def _as_parts_of_years(
    grid: Grid, rows: pd.DataFrame, keys: dict[str, int]
) -> pd.DataFrame:
    """Say in a column ``part`` which month or day each count is for."""
    tallies.check_no_totals(grid, rows)
    rows = rows.assign(part="")
    for role in sorted({"date", "month", "day"} & keys.keys()):
        rows["part"] += grid.text(keys[role]).reindex(rows.index) + " "
    return rows


def _leave_out_totals(grid: Grid, month: int) -> None:
    texts = grid.text(month)
    totals = texts.map(lambda text: is_total(text) or fold(text) in WORDS["whole_year"])
    if totals.any():
        message = f"left out a total ({totals.sum():,} in all)"
        grid.sheet.warn(message, totals.idxmax(), month)
        grid.cells = grid.cells[~totals]


def _check_months(grid: Grid, rows: pd.DataFrame, keys: dict[str, int]) -> None:
    """Look for months that have no row, in all the books and then in the baptisms."""
    if "date" in keys:
        i, dates = keys["date"], grid.text(keys["date"])
    elif "month" in keys and grid.sheet.folded[keys["month"]] in ("month", "mes"):
        i = keys["month"]
        dates = grid.text(keys["year"]) + "-" + grid.text(i) + "-1"
    else:
        return
    rows = rows.assign(date=dates.reindex(rows.index).to_numpy())
    baptisms = rows[rows["event"] == "baptisms"]
    for what, its in (("entries", rows), ("baptisms", baptisms)):
        if lost := empty_months(its.reset_index(drop=True)):
            grid.sheet.warn(
                f"no {what} in {lost}, where the months around have many. If these are "
                "lost, remove the other entries of such a year, which is too low",
                column=i,
            )
            return


def _keys(grid: Grid, has_counts: bool) -> dict[str, int]:
    """Place the columns that say when and where a row's event was, and what it was."""
    keys = {role: _find(grid, role) for role in ("date", "event", "month", "day")}
    keys |= {"year": grid.found().get("year"), "parish": _parish_column(grid)}
    if keys["event"] is None and not has_counts:
        keys["event"] = _events_by_content(grid)
    return {role: i for role, i in keys.items() if i is not None}


def _yearly(sheet: Sheet, rows: pd.DataFrame) -> pd.DataFrame:
    """Add up one parish's rows, with a column for each event."""
    columns = {}
    for event, its in rows.groupby("event"):
        by_year = its.groupby("year")["count"]
        totals, sizes = by_year.sum(), by_year.size()
        if "part" not in rows:  # single entries, so a year with none has 0
            years = range(totals.index[0], totals.index[-1] + 1)
            known = totals.mask(by_year.count() < sizes)  # a blank count is a gap
            columns[event] = known.reindex(years, fill_value=0)
            continue
        if (again := its.duplicated(["year", "part"])).any():
            row, year = again.idxmax(), its["year"][again].iloc[0]
            cause = (
                f"the {event} of {year} are repeated. Add up any parts, such as sexes"
            )
            raise RepeatedKeyError(f"{sheet.place(row)}: {cause}")
        needed = sizes.map(_WHOLE_YEAR).fillna(0).mode().max()  # 0 if rows are uneven
        short = by_year.count() < (needed or sizes)
        if (partial := short & (by_year.count() > 0)).any():
            years_short = spans(totals.index[partial])
            cause = "months are lacking. If those had none, give each a row with 0"
            sheet.warn(f"left out the {event} of {years_short}: {cause}")
        columns[event] = totals.mask(short)
    return pd.DataFrame(columns).rename_axis("year").reset_index()


def _find(grid: Grid, role: str) -> int | None:
    heading = grid.wanted.options.columns.get(role)
    if heading is None:
        return labels.find_role(grid.sheet.headings, role)
    if fold(heading) not in grid.sheet.folded:
        cause = f"no column {quote(heading)}, which `ReadOptions.columns` names"
        raise grid.sheet.error(cause)
    return grid.sheet.folded.index(fold(heading))


def _parish_column(grid: Grid) -> int | None:
    known = grid.wanted.spellings("parish")
    return next((i for i, text in enumerate(grid.sheet.folded) if text in known), None)


def _parse(
    sheet: Sheet, texts: pd.Series, i: int, parse: Callable[[str], float]
) -> pd.Series:
    """Read the distinct values of column `i`, with NaN for a missing one."""
    parsed = {}
    for row, text in texts.drop_duplicates().items():
        try:
            parsed[text] = None if text.casefold() in MISSING else parse(text)
        except CellError as fault:
            raise sheet.error(str(fault), row, i) from None
    return texts.map(parsed).astype(float)


def _years(grid: Grid, i: int, blanks: bool = False) -> pd.DataFrame:
    """Give the year of each row that has one. With `blanks`, a row need have none."""
    sheet, texts = grid.sheet, grid.text(i)
    doubtful = grid.cells[~texts.str.contains(r"^\d|\d$")]
    doubtful = doubtful.apply(as_text) if len(doubtful) else doubtful
    texts = texts.drop([row for row, *its in doubtful.itertuples() if _no_entry(its)])
    years = _parse(sheet, texts, i, year_of)
    if (undated := years.isna() & (texts.ne("") | (not blanks))).any():
        if undated.mean() > 0.5:
            cause = "most rows have no date. Write it in every row, with no ditto marks"
            raise sheet.error(cause, undated.idxmax(), i)
        message = f"left out an entry with no date ({undated.sum():,} in all)"
        sheet.warn(message, undated.idxmax(), i)
    if (double := texts.str.contains(_DOUBLE_YEAR) & (texts.str.len() > 7)).any():
        date = quote(texts[double].iloc[0])
        message = f"{date} and dates like it are counted in the later of their years"
        sheet.warn(message, double.idxmax(), i)
    return years.dropna().astype("int64").to_frame("year")


def _no_entry(texts: list[str]) -> bool:
    """Say whether a row is empty, a total or a note."""
    first = next(filter(None, texts), "")
    return not first or is_total(first) or (is_note(texts) and not any(texts[1:]))


def _from_dates_of_events(grid: Grid, keys: dict[str, int]) -> pd.DataFrame | None:
    """Count such columns as "Date of baptism". A birth or a death is second best."""
    found: dict[str, int] = {}
    for i, heading in enumerate(grid.sheet.folded):
        word = PATTERNS["date_of"].sub("", heading).strip()
        if word not in EVENTS or not grid.text(i).str.contains(_DATED).any():
            continue
        if EVENTS[word] not in found or not PATTERNS["birth_or_death"].match(word):
            found[EVENTS[word]] = i
    parts = [_years(grid, i, blanks=True).assign(event=e) for e, i in found.items()]
    if not parts:
        return None
    rows = pd.concat(parts).assign(count=1.0)
    if "count" in grid.sheet.folded:
        counts = _counts(grid, grid.sheet.folded.index("count"), "baptisms")
        return rows.assign(count=counts.reindex(rows.index).to_numpy())
    tallies.check_entries(grid, rows, keys | found)
    return rows


def _events(grid: Grid, i: int) -> pd.Series:
    """Name each row's event. One that the user's codes make missing is left out."""
    known = dict(EVENTS)
    for code, meaning in grid.wanted.options.codes.get("event", {}).items():
        if not meaning or fold(meaning) in EVENTS:
            known[fold(code)] = EVENTS.get(fold(meaning), "")
    texts = grid.text(i)
    events = texts.map({text: known.get(fold(text)) for text in texts.unique()})
    if len(unknown := texts[events.isna()]):
        example = option("codes", {"event": {unknown.iloc[0]: "WORD"}})
        cause = (
            f"not a known event: {listing(text or '(empty)' for text in unknown)}. "
            f"Give {example}, where WORD is baptism, marriage, burial, or nothing to "
            "leave the rows out"
        )
        raise grid.sheet.error(cause, unknown.index[0], i)
    for _, words in texts[events != ""].groupby(events):
        vital = [w for w in words.unique() if PATTERNS["birth_or_death"].match(fold(w))]
        rites = [w for w in words.unique() if w not in vital]
        if vital and rites:
            advice = option("codes", {"event": {vital[0]: ""}})
            grid.sheet.warn(
                f"{quote(vital[0])} and {quote(rites[0])} are added together. If one "
                f"person can have both entries, give {advice}",
                column=i,
            )
    return events


def _events_by_content(grid: Grid) -> int | None:
    """Find a column that names events, whatever its heading."""
    for i in range(len(grid.sheet.headings)):
        words = grid.text(i).value_counts().head(100)
        named = words[[len(word) > 2 and fold(word) in EVENTS for word in words.index]]
        kinds = {EVENTS[fold(word)] for word in named.index}
        if len(kinds) > 1 and named.sum() > len(grid.cells) / 2:
            return i
    return None


def _only_event(grid: Grid) -> str:
    """Take the event from the title or the file's name. Otherwise it is baptism."""
    words = fold(f"{grid.sheet.title} {os.path.basename(grid.sheet.name)}").split()
    named = {EVENTS[word] for word in words if word in EVENTS and len(word) > 4}
    event = named.pop() if len(named) == 1 else "baptisms"
    grid.sheet.warn(f'no column "event", so every row is counted among the {event}')
    return event


def _count_columns(grid: Grid) -> dict[str, list[int]]:
    """Find the column of each count, or else its two columns for the two sexes."""
    found = grid.found()
    split = [labels.split_sex(heading) for heading in grid.sheet.headings]
    counts = {}
    for name in (c.name for c in grid.wanted.columns if not c.key):
        known = grid.wanted.spellings(name)
        by_sex = {sex: i for i, (sex, rest) in enumerate(split) if rest in known}
        if name in found:
            counts[name] = [found[name]]
        elif by_sex.keys() == {"female", "male"}:
            counts[name] = list(by_sex.values())
    return counts


def _counts(grid: Grid, i: int, name: str) -> pd.Series:
    """Read column `i` as numbers, with the user's codes for the column `name`."""
    has_usual_heading = grid.sheet.folded[i] in HEADINGS.get(name, ())
    if not has_usual_heading and tallies.is_running(grid, i):
        message = "this runs 1, 2, 3, like the numbers of entries, but is added up"
        advice = 'For single entries, give a column "event" in its place'
        grid.sheet.warn(f"{message}. {advice}", column=i)
    options = grid.wanted.options
    codes = {fold(code): to for code, to in options.codes.get(name, {}).items()}
    texts = grid.text(i).map(lambda text: str(codes.get(fold(text), text)))
    mark = options.decimal or min(numbers.marks_shown(texts), default=None)

    def parse(text: str) -> float:
        return numbers.check_range(numbers.parse_number(text, mark), "count")

    return _parse(grid.sheet, texts, i, parse)
