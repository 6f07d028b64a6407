"""Bring a table by age or year to one row for each age and year, whatever its shape.

Ages or years across the columns are stacked, a register's entries are counted, one
sex is chosen, and a column of bare values takes its meaning from the title.
"""

import os
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from demolib.io import limits
from demolib.io.faults import RepeatedKeyError, listing, place, quote, warn
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts import labels, words
from demolib.io.layouts.distinct import as_text
from demolib.io.layouts.entries import count_by_year
from demolib.io.layouts.grid import Grid
from demolib.io.layouts.headings import Wanted
from demolib.io.layouts.words import HEADINGS, MISSING, PATTERNS
from demolib.io.options import option
from demolib.io.spelling import fold

_PLACE_IN_TITLE = re.compile(r"^([^,(\n]+),.*(?:period|population size)", re.I | re.M)
_EUROSTAT_AGES = {r"^Y_LT": "<", r"^Y_GE(\d+)$": r"\1+", r"^Y(?=\d)": ""}


def reshape(sheet: Sheet, wanted: Wanted) -> tuple[Sheet, Wanted]:
    """Give the sheet in its long form, and the wanted columns placed in it."""
    sheet.check_size(len(sheet.headings), limits.COLUMNS, "columns")
    grid = Grid(sheet, wanted)
    key, wide = grid.wanted.across(sheet.headings)
    if not wide:
        count_by_year(grid)
    _keep_one_sex(grid)
    _plain_keys(grid)
    _pass_over_idle_year(grid)
    if wanted.by_age or not wide:  # a register's rows may be its kinds of event
        _refuse_several_series(grid, key)
    sheet.check_size(len(grid.cells) * max(len(wide), 1), limits.ROWS_BY_AGE_OR_YEAR)
    if wide:
        _stack(grid, key, wide)
        if not wanted.by_age:
            count_by_year(grid)
            _refuse_several_series(grid, "")
    _place_values(grid, stacked=bool(wide))
    sheet = replace(grid.sheet, places=_places(grid))
    return replace(sheet, blocks=lambda plan: iter([grid.cells])), grid.wanted


def _keep_one_sex(grid: Grid) -> None:
    """From a table with a column of sexes, keep the rows of the sex that is wanted."""
    sheet, wanted = grid.sheet, grid.wanted.sex
    i = next((i for i, h in enumerate(sheet.folded) if h in HEADINGS["sex"]), None)
    if i is None or not wanted:
        return
    # Numbers are left out, since sources differ on which sex is 1.
    known = {word: sex for word, sex in words.SEXES.items() if not word.isdigit()}
    known |= labels.SEXES | {"t": "both"}
    written = grid.text(i)
    seen = {text: fold(text) for text in written.unique()}
    for letter in "mh":
        if sex := words.sex_of_initial(letter, seen.values(), sheet.headings[i]):
            known[letter] = sex
    sexes = written.map({text: known.get(word) for text, word in seen.items()})
    if (sexes == wanted).any():
        grid.cells = grid.cells[sexes == wanted].copy()
    elif sexes.nunique() == 1:
        found = quote(written[sexes.notna()].iloc[0])
        use = "both sexes" if wanted == "both" else f"{wanted}s"
        sheet.warn(f"the rows are for {found}, but they are used for {use}", column=i)


def _plain_keys(grid: Grid) -> None:
    """Undo Eurostat's way of writing ages, and the HMD's of marking a new border."""
    age, year = map(grid.found().get, ("age", "year"))
    if age is None:
        return
    if grid.text(age).str.match(r"Y\d").any():
        grid.cells[age] = grid.text(age).replace(_EUROSTAT_AGES, regex=True)
    if year is not None and (years := grid.text(year)).str.fullmatch(r"\d{4}\+").any():
        # 1914- is the old territory on 1 January. That year's rates are for 1914+.
        grid.cells[year] = years.str.removesuffix("+")
        grid.cells = grid.cells[~years.str.fullmatch(r"\d{4}-")]


def _pass_over_idle_year(grid: Grid) -> None:
    """Pass over a column of years that is a remark, in a table with each age once."""
    keys = _keys(grid)
    if keys.keys() != {"year", "age"} or "year" in grid.wanted.options.columns:
        return
    has_age = grid.text(keys["age"]).str.contains(r"\d")
    ages, years = grid.text(keys["age"])[has_age], grid.text(keys["year"])[has_age]
    is_one_year = years.nunique() == 1 and re.match(r"\d", years.iloc[0])
    if ages.is_unique and not is_one_year:
        headings = list(grid.sheet.headings)
        headings[keys["year"]] = ""
        grid.become(headings, grid.cells)


def _keys(grid: Grid) -> dict[str, int]:
    found = grid.found()
    return {c.name: found[c.name] for c in grid.wanted.keys if c.name in found}


def _refuse_several_series(grid: Grid, key_across: str) -> None:
    """If ages or years come round again, name the column that tells them apart."""
    sheet, cells, wanted, keys = grid.sheet, grid.cells, grid.wanted, _keys(grid)
    if not {c.name for c in wanted.keys if c.required} <= {*keys, key_across}:
        return
    table = pd.DataFrame({i: grid.text(i) for i in keys.values()}, cells.index)
    table["any"] = 0
    if table.duplicated().sum() < max(len(table) / 4, 1):
        return
    used = {i for among in wanted.matches(sheet.headings).values() for i in among}
    used |= set(wanted.across(sheet.headings)[1])
    filled = (cells.notna() & cells.ne("")).sum(axis="columns") > 1
    table = table[filled]
    candidates = []
    for i, heading in enumerate(sheet.headings):
        if i in used or not heading:
            continue
        values = grid.text(i)[filled]
        coded = not values.str.contains(r"[^\W\d]{2}|^[^\W\d]").any()
        left = table.assign(any=values).duplicated().sum()
        names_rows = key_across or values.nunique() <= len(values) / 2
        is_label = not coded or PATTERNS["code"].search(fold(heading))
        if names_rows and is_label and left < table.duplicated().sum():
            candidates.append((coded, left, i, list(values.unique())))
    if not candidates:
        return
    *_, i, names = min(candidates)
    names.sort(key=lambda name: (not PATTERNS["whole"].match(fold(name)), not name))
    cause = f"the file has a table for each of {listing(names)}"
    advice = _how_to_choose(sheet.headings[i], names[0], wanted.sex)
    raise RepeatedKeyError(f"{sheet.place(column=i)}: {cause}. {advice}")


def _how_to_choose(heading: str, first: str, sex: str | None) -> str:
    """Advise on taking one table. An example would guess which sex a code means."""
    if not sex or fold(heading) not in HEADINGS["sex"]:
        return f"Choose one, as in {option('where', {heading: first})}"
    if sex == "both":
        return "Both sexes are needed together, so add them up"
    return f'Write "female" and "male" in place of the codes, since {sex}s are needed'


def _stack(grid: Grid, key: str, wide: dict[int, tuple[str, str]]) -> None:
    """Make a row of each cell under an age or a year. Empty cells make none."""
    sheet, cells = grid.sheet, grid.cells
    kept = [i for i in range(len(sheet.headings)) if i not in wide]
    groups = list(dict.fromkeys(before for before, _ in wide.values()))
    position = {parts: i for i, parts in wide.items()}
    if len(position) < len(wide):
        raise sheet.error(f"the same {key} heads several columns. Keep one set of them")
    pieces, has_value = [], {}
    for label in dict.fromkeys(label for _, label in wide.values()):
        piece = cells[kept].astype(object).assign(label=label)
        filled = pd.Series(False, cells.index)
        for n, before in enumerate(groups):
            i = position.get((before, label))
            piece[f"value {n}"] = "" if i is None else cells[i].astype(object)
            filled |= ~as_text(piece[f"value {n}"]).str.lower().isin(MISSING)
        piece.index = pd.Index([f"{row} ({key} {label})" for row in cells.index])
        pieces.append(piece[filled.to_numpy()])
        has_value[label] = filled
    if grid.wanted.by_age:
        _warn_of_empty_cells(grid, pd.DataFrame(has_value))
    if len(groups) == 1:
        grid.sheet = replace(sheet, title=f"{sheet.title}\n{groups[0]}")
        groups = ["value"]
    grid.become([*(sheet.headings[i] for i in kept), key, *groups], pd.concat(pieces))


def _warn_of_empty_cells(grid: Grid, filled: pd.DataFrame) -> None:
    """A year may have no rates at all. It is another thing to lack some of its ages."""
    if (age := grid.found().get("age")) is None:
        filled = filled[filled.any(axis="columns")]
    else:  # the years run across, and a row with no age is a note
        is_age = grid.text(age).str.fullmatch(r"[\d<+ -]+")
        filled = filled.loc[is_age | filled.any(axis="columns"), filled.any()]
    rows, columns = np.nonzero(~filled.to_numpy(dtype=bool))
    if len(rows):
        cell = place(grid.sheet.name, filled.index[rows[0]], filled.columns[columns[0]])
        warn(cell, f"left out an age that has no value ({len(rows):,} in all)")


def _places(grid: Grid) -> list[str]:
    """Find the country in its columns, or at the start of an HMD or HFD title."""
    title = grid.sheet.title
    names = _PLACE_IN_TITLE.findall(title) if "Last modified" in title else []
    for i in labels.with_role(grid.sheet.headings, "place"):
        names += grid.text(i).mode().tolist()[:1]
    return [name for name in names if name]


def _descriptions(grid: Grid) -> list[str]:
    """List the texts that may say what the values are, the most telling first."""
    sheet, texts = grid.sheet, []
    if (i := labels.find_role(sheet.headings, "indicator")) is not None:
        texts = [text for text in grid.text(i).unique() if text][:1]
    return [*texts, *reversed(sheet.title.splitlines()), os.path.basename(sheet.name)]


def _place_values(grid: Grid, stacked: bool) -> None:
    """Place the columns that are headed by a sex, or by a bare word such as "Value"."""
    sheet, wanted, options = grid.sheet, grid.wanted, grid.wanted.options
    found, placed = grid.found(), dict(wanted.placed)
    bare = labels.find_role(sheet.headings, "value")
    settled = {*found, *options.columns}
    free = [c.name for c in wanted.columns if not c.key and c.name not in settled]
    for i, heading in enumerate(sheet.headings):
        sex, rest = labels.split_sex(heading)
        if not sex or sex != wanted.sex:
            continue
        bare = bare if rest else i
        for name in free:
            person_years = name == "lx" and "Lx" in heading
            if rest in wanted.spellings(name) and not person_years:
                placed.setdefault(name, i)

    texts = _descriptions(grid)
    measure = labels.measure(texts)
    unmet = wanted.lacking([*found, *placed])
    if stacked and not measure and len(unmet) == 1 and {"rate", "asfr"} & {*unmet[0]}:
        measure = "asfr"
    name = "rate" if measure == "asfr" and "rate" in free else measure or ""
    spoken_for = {fold(heading) for heading in options.columns.values()}
    is_needed = name in free and any(name in names for names in unmet)
    if is_needed and bare is not None and sheet.folded[bare] not in spoken_for:
        placed[name] = bare

    if options.per == 1:
        used = sorted({*placed.values(), *found.values()})
        per = labels.stated_scale([*(sheet.headings[i] for i in used), *texts])
        # The UN's data portal gives fertility per 1,000 women, and does not say so.
        from_portal = measure == "asfr" and "IndicatorId" in sheet.headings
        options = replace(options, per=1000 if from_portal else per)
    grid.wanted = replace(wanted, placed=placed, options=options)
