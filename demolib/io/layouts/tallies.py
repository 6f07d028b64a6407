"""Whether a register's rows are single entries, or counts of several.

Taking one for the other gives a believable and wrong population, so a doubt is voiced.
`keys` places the columns that say when, where and what: the date, the event and so on.
"""

import pandas as pd

from demolib.io.faults import listing
from demolib.io.layouts import labels
from demolib.io.layouts.grid import Grid
from demolib.io.layouts.words import PATTERNS, WORDS
from demolib.io.numbers import is_number

_IN_STEP = 0.6  # the share of running numbers that are one more than the last
_MOSTLY = 0.8


def is_dated(keys: dict[str, int]) -> bool:
    """Say whether the rows give the day of their event."""
    return "date" in keys or "day" in keys


def is_running(grid: Grid, i: int, event: int | None = None) -> bool:
    """Say whether a column runs 1, 2, 3: down the file, in each event, or if sorted."""
    values = pd.to_numeric(grid.text(i), errors="coerce")
    steps = [values.diff()]
    if len(values) >= 30:  # a few counts may well be neighbours
        steps.append(values.sort_values().diff())
    if event is not None:
        steps.append(values.groupby(grid.text(event).to_numpy()).diff())
    return len(values) > 3 and any((s.dropna() == 1).mean() > _IN_STEP for s in steps)


def column_of_counts(grid: Grid, keys: dict[str, int]) -> int | None:
    """Find a column such as "Total". One headed "number" may only number the rows."""
    sheet = grid.sheet
    i = labels.find_role(sheet.headings, "value")
    if i is None:
        return None
    if sheet.folded[i] == "count":
        if others := _unexplained(grid, keys | {"count": i}):
            sheet.warn(f"only this is counted, and not {listing(others)}", column=i)
        return i
    dated = is_dated(keys)
    repeated = grid.cells.duplicated(list(keys.values())).any()
    several_a_year = repeated or "month" in keys
    may_be_serial = sheet.folded[i] in WORDS["serial"] and (dated or several_a_year)
    if may_be_serial and is_running(grid, i, keys.get("event")):
        sheet.warn("this runs 1, 2, 3, so each row is one entry", column=i)
        return None
    if may_be_serial and dated and repeated:
        return None  # counts would have one row for each date
    if may_be_serial or dated:
        advice = 'If each row is one entry, remove it. If not, head it "count"'
        sheet.warn(f"read as a count of events. {advice}", column=i)
    return i


def _unexplained(grid: Grid, keys: dict[str, int]) -> list[str]:
    """List the other columns that may hold counts. Rows with names have none."""
    doubtful = []
    for i, heading in enumerate(grid.sheet.folded):
        if i in keys.values():
            continue
        texts = grid.text(i)
        numeric = texts.map(is_number).astype(bool)
        if texts[~numeric].nunique() > len(texts) / 2:
            return []  # these are the persons' names
        explained = PATTERNS["of_an_entry"].search(heading)
        if numeric.mean() >= _MOSTLY and not explained:
            doubtful.append(i)
    event = keys.get("event")
    return [grid.sheet.headings[i] for i in doubtful if not is_running(grid, i, event)]


def check_entries(grid: Grid, rows: pd.DataFrame, keys: dict[str, int]) -> None:
    """Doubt that rows are entries if they have no names, and unexplained numbers."""
    if not (doubtful := _unexplained(grid, keys)):
        return
    advice = (
        f"If the numbers in {listing(doubtful)} are counts of events, put each row's "
        'whole count in one column headed "count"'
    )
    sizes = rows.groupby(["year", "event"]).size().value_counts(normalize=True)
    if rows["year"].nunique() > 1 and sizes.max() >= _MOSTLY:
        cause = "the years have equal numbers of rows, as in a table of counts"
        raise grid.sheet.error(f"{cause}. {advice}. If not, remove them")
    grid.sheet.warn(f"each row is read as one entry. {advice}")


def check_no_totals(grid: Grid, rows: pd.DataFrame) -> None:
    """Refuse counts of which one in each year is the sum of the others."""
    years = rows.groupby(["year", "event"])["count"].agg(["max", "sum", "size"])
    years = years[(years["size"] > 2) & (years["max"] > 5)]
    if len(years) and (2 * years["max"] == years["sum"]).mean() >= _MOSTLY:
        cause = "one row of each year is the sum of the others"
        raise grid.sheet.error(f"{cause}. Remove these totals")
