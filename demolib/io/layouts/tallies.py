"""Whether a register's rows are single entries, or counts of several.

Taking one for the other gives a believable and wrong population, so a doubt is voiced.
"""

import pandas as pd

from demolib.io.layouts import labels
from demolib.io.layouts.grid import Grid
from demolib.io.layouts.words import WORDS
from demolib.io.numbers import is_number

_IN_STEP = 0.6  # by chance, under a third of real counts are one more than the last
_MOSTLY = 0.8
_IF_A_COUNT = 'If it is a count of events, head it "count"'


def is_running(grid: Grid, i: int, event: int | None = None) -> bool:
    """Say whether a column runs 1, 2, 3: down the file, in each event, or if sorted."""
    values = pd.to_numeric(grid.text(i), errors="coerce")
    steps = [values.diff(), values.sort_values().diff()]
    if event is not None:
        steps.append(values.groupby(grid.text(event).to_numpy()).diff())
    return len(values) > 3 and any((s.dropna() == 1).mean() > _IN_STEP for s in steps)


def _has_names(grid: Grid, keys: dict[str, int]) -> bool:
    """Say whether some column of words differs from row to row, as names do."""
    others = [i for i in range(len(grid.sheet.headings)) if i not in keys.values()]
    words = (text[~text.map(is_number)] for text in map(grid.text, others))
    return any(its.nunique() > len(grid.cells) / 2 for its in words)


def column_of_counts(grid: Grid, keys: dict[str, int]) -> int | None:
    """Find a column such as "Total". One headed "number" may only number the rows.

    `keys` places the columns that say when, where and what: the date, the event, ...
    """
    sheet = grid.sheet
    i = labels.find_role(sheet.headings, "value")
    if i is None or sheet.folded[i] == "count":
        return i
    if sheet.folded[i] not in WORDS["serial"] and not _has_names(grid, keys):
        return i
    repeated = grid.cells.duplicated(list(keys.values())).any()
    if not repeated and not {"date", "month", "day"} & keys.keys():
        return i  # one row for each year
    if is_running(grid, i, keys.get("event")):
        sheet.warn("this runs 1, 2, 3, so each row is one entry", column=i)
        return None
    if repeated and {"date", "day"} & keys.keys():
        sheet.warn(f"not used, and each row is one entry. {_IF_A_COUNT}", column=i)
        return None
    advice = 'If each row is one entry, remove it. If not, head it "count"'
    sheet.warn(f"read as a count of events. {advice}", column=i)
    return i


def check_entries(grid: Grid, rows: pd.DataFrame, keys: dict[str, int]) -> None:
    """Doubt that rows are entries if they are too regular, with numbers left over."""
    for i in range(len(grid.sheet.headings)):
        if i in keys.values() or grid.text(i).map(is_number).mean() < _MOSTLY:
            continue
        if is_running(grid, i, keys.get("event")):
            continue
        sizes = rows.groupby(["year", "event"]).size()
        alike = sizes.value_counts(normalize=True).max() >= _MOSTLY
        if alike and rows["year"].nunique() > 1:
            cause = "the years have equal numbers of rows, as in a table of counts"
            advice = f"{_IF_A_COUNT}. If each row is one entry, remove this column"
            raise grid.sheet.error(f"{cause}. {advice}", column=i)
        if not grid.cells.duplicated(list(keys.values())).any():
            message = f"not used, and each row is one entry. {_IF_A_COUNT}"
            grid.sheet.warn(message, column=i)
        return
