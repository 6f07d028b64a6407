"""Find which heading is which column."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.columns import Column
from demolib.io.faults import MissingColumnError, listing, quote
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts import labels
from demolib.io.layouts.rows import is_note
from demolib.io.layouts.survey import Survey, load, parts, recognise
from demolib.io.layouts.words import HEADINGS, PATTERNS
from demolib.io.options import ReadOptions, option
from demolib.io.spelling import fold, tidy

_UNITS = PATTERNS["units"]
_NOTE_MARK = re.compile(r"\(\d\)|\[\d\]|[¹²³⁴-⁹]")


def _nouns(cell: object) -> tuple[str, str]:
    """Reduce a heading to its noun: with any "Nº de" or "Total", and without.

    >>> _nouns("Nº de bautismos (1)")
    ('no de bautismos', 'bautismos')
    """
    text = _UNITS.sub("", fold(_NOTE_MARK.sub("", tidy(cell))))
    return text, PATTERNS["number_of"].sub("", text)


@dataclass(frozen=True)
class Wanted:
    """The columns that a function asks for, with the user's own names for them."""

    columns: Sequence[Column]
    options: ReadOptions
    placed: Mapping[str, int] = field(default_factory=dict)  # by position, not heading

    def __post_init__(self) -> None:
        names = [column.name for column in self.columns]
        names += ["date", "event"] if "baptisms" in names else []
        for name in [*self.options.columns, *self.options.codes]:
            if name not in names and name not in HEADINGS:
                raise InputError(
                    f"`ReadOptions.columns` or `ReadOptions.codes` names "
                    f"{quote(name)}, which is not one of: {', '.join(names)}"
                )

    @property
    def is_roster(self) -> bool:
        """Whether the table is a list of persons by household."""
        return {"household", "relation"} <= {column.name for column in self.columns}

    @cached_property
    def _named_survey(self) -> Survey | None:
        return load(self.options.survey) if self.options.survey else None

    def survey(self, folded: list[str]) -> Survey:
        """Give the survey that the user named, or that has these headings."""
        return self._named_survey or recognise(folded) or Survey()

    def named_headings(self, folded: list[str]) -> dict[str, str]:
        """Add a survey's headings to those that the user gave.

        It yields to a column under the standard name, which the user must have made,
        and gives up an optional column that the user wants for something else.
        """
        named = dict(self.options.columns)
        taken = {fold(text) for text in named.values()}
        taken |= {fold(column.name) for column in self.columns}
        offered = self.survey(folded).columns
        for column in self.columns:
            made_by_user = fold(column.name) in folded and not self.options.survey
            for heading in offered.get(column.name, []):
                own_name = fold(heading) == fold(column.name)
                if made_by_user and not own_name:
                    continue
                free = column.required or own_name or fold(heading) not in taken
                if free and parts(heading, folded):
                    named.setdefault(column.name, heading)
        return named

    def spellings(self, name: str) -> frozenset[str]:
        """Give the folded headings that stand for a column."""
        if name in self.options.columns:
            return frozenset({fold(self.options.columns[name])})
        return HEADINGS.get(name, frozenset({fold(name)}))

    def matches(self, cells: Sequence[object]) -> dict[str, list[int]]:
        """Give the positions of the cells that could head each column."""
        folded = [fold(cell) for cell in cells[: limits.COLUMNS]]
        nouns = [_nouns(cell) for cell in cells[: limits.COLUMNS]]
        taken = {fold(heading) for heading in self.options.columns.values()}
        found = {}
        for column in self.columns:
            known = self.spellings(column.name)
            counted = column.kind in ("count", "id", "line")  # not "total fertility"
            free = {
                position: text
                for position, text in enumerate(folded)
                if position not in self.placed.values()
                and (text not in taken or column.name in self.options.columns)
            }
            positions = [
                i for i, text in free.items() if {text, _UNITS.sub("", text)} & known
            ]
            if not positions:
                noun = 1 if counted else 0
                positions = [i for i in free if nouns[i][noun] in known]
            if positions:
                found[column.name] = positions
        if self.is_roster:
            named = self.named_headings(folded)
            for column in self.columns:
                positions = parts(named.get(column.name, ""), folded)
                if len(positions) == 1 or (positions and column.kind == "id"):
                    found.setdefault(column.name, positions[:1])
        return found | {name: [i] for name, i in self.placed.items()}

    @property
    def keys(self) -> list[Column]:
        """The columns that together identify a row."""
        return [column for column in self.columns if column.key]

    @property
    def keyed(self) -> bool:
        """Whether the table is one by age or by year."""
        return any(key.kind in ("year", "age_group") for key in self.keys)

    @property
    def by_age(self) -> bool:
        """Whether the table is one by age group."""
        return any(key.kind == "age_group" for key in self.keys)

    @property
    def sex(self) -> str | None:
        """The sex to take from a file that has several."""
        return next((c.sex for c in self.columns if c.required and c.sex), None)

    def with_spare_keys(self, cells: Sequence[object]) -> "Wanted":
        """Place the age and the year under such headings as "AgeLabel" and "Period"."""
        settled = {*replace(self, placed={}).matches(cells), *self.options.columns}
        names = {key.name for key in self.keys} & {"age", "year"} - settled
        found = {name: labels.find_role(cells, name) for name in sorted(names)}
        return replace(self, placed={n: i for n, i in found.items() if i is not None})

    def across(self, cells: Sequence[object]) -> tuple[str, dict[int, tuple[str, str]]]:
        """Say whether ages or years run across these headings, and where they stand."""
        found = self.matches(cells)
        if self.by_age and "age" not in found:
            key, wide = "age", labels.across(cells, "age")
        elif "year" not in found and self.lacking([*found]):
            key, wide = "year", labels.across(cells, "year")
            wide = wide if self.by_age or len(wide) > 3 else {}
        else:
            return "", {}
        return (key, wide) if wide else ("", {})

    def implied(self, cells: Sequence[object]) -> list[str]:
        """List the columns that these headings may give once the table is reshaped."""
        cells = cells[: limits.COLUMNS]
        if not self.keyed:
            return []
        wanted = self.with_spare_keys(cells)
        key, wide = wanted.across(cells)
        keys = [*wanted.matches(cells), *([key] if wide else [])]
        roles = ["value"] if self.by_age else ["value", "date", "day", "event"]
        roles = [role for role in roles if labels.find_role(cells, role) is not None]
        keys += ["year"] if "date" in roles else []
        by_sex = self.sex and any(labels.split_sex(c)[0] == self.sex for c in cells)
        if keys and (wide or roles or by_sex):
            return [*keys, *(c.name for c in self.columns if not c.key)]
        return keys

    def lacking(self, found: Sequence[str]) -> list[list[str]]:
        """List the needs that these columns leave unmet, each with its alternatives."""
        needs: dict[str, list[str]] = {}
        for column in self.columns:
            if column.required:
                needs.setdefault(column.one_of or column.name, []).append(column.name)
        return [names for names in needs.values() if not set(names) & set(found)]

    def is_note(self, cells: Sequence[object]) -> bool:
        """Say whether a row is a sentence."""
        return is_note(cells)


def _choose_heading(sheet: Sheet, name: str, among: list[int]) -> int:
    """Of several headings that fit, take the one that is the name itself."""
    for chosen in (
        among,
        [i for i in among if sheet.headings[i] == name],  # lx, not Lx
        [i for i in among if sheet.folded[i] == fold(name)],
        [i for i in among if sheet.folded[i] == "related"],  # IPUMS's detailed codes
    ):
        if len(chosen) == 1:
            return chosen[0]
    rivals = " and ".join(quote(sheet.headings[i]) for i in among[:3])
    advice = f"Rename one, or choose with {option('columns', {name: 'HEADING'})}"
    raise sheet.error(f'the columns {rivals} could each be "{name}". {advice}')


def _missing_column_error(sheet: Sheet, names: list[str]) -> InputError:
    advice = " or ".join(option("columns", {name: "HEADING"}) for name in names)
    return MissingColumnError(
        f"{sheet.name}: no column {' or '.join(map(quote, names))} among "
        f"{listing(sheet.headings)}. If it has another heading, give {advice}"
    )


def _warn_of_near_miss(
    sheet: Sheet, i: int, column: Column, known: frozenset[str]
) -> None:
    heading = sheet.headings[i]
    if column.sex and labels.split_sex(heading)[0] in ("female", "male"):
        return  # one sex's column must not stand for the other's, or for both
    text = fold(heading.split("(")[0])
    named = column.kind == "count" and known.intersection(text.split())
    if named or difflib.get_close_matches(text, known, 1, 0.86):
        naming = option("columns", {column.name: heading})
        sheet.warn(f"not used. If it is {quote(column.name)}, give {naming}", column=i)


def _positions(sheet: Sheet, wanted: Wanted) -> dict[str, int]:
    """Give the position of each column that the file has, or refuse the file."""
    sheet.check_size(len(sheet.headings), limits.COLUMNS, "columns")
    found = wanted.matches(sheet.headings)
    for names in wanted.lacking([*found]):
        for other, (first, *_) in found.items() if wanted.is_roster else []:
            if sheet.folded[first] == fold(names[0]):
                cause = f"{quote(names[0])} is already read as {quote(other)}"
                raise MissingColumnError(f"{sheet.name}: {cause}. Use that name for it")
        if names[0] not in wanted.options.columns:
            raise _missing_column_error(sheet, names)
    positions = {name: _choose_heading(sheet, name, found[name]) for name in found}
    unused = [i for i in range(len(sheet.headings)) if i not in positions.values()]
    for column in (c for c in wanted.columns if c.name not in found):
        if (name := column.name) in wanted.options.columns:
            heading = quote(wanted.options.columns[name])
            raise sheet.error(f"no column {heading}, which `ReadOptions.columns` names")
        for i in unused if name not in ("months", "days") else []:  # MONTH is a date
            _warn_of_near_miss(sheet, i, column, wanted.spellings(name))
    return positions


def arrange(sheet: Sheet, wanted: Wanted, others: bool) -> dict[int, Column]:
    """Give the column that each position of the sheet holds.

    With `others`, the columns that were not asked for are kept as they are.
    """
    positions = _positions(sheet, wanted)
    layout = {positions[c.name]: c for c in wanted.columns if c.name in positions}
    if len(layout) < len(positions):
        raise sheet.error("one heading is given for two columns")
    names = {column.name for column in wanted.columns}
    for i, heading in enumerate(sheet.headings if others else []):
        if heading and i not in layout:
            while heading in names:
                heading += "_"
            names.add(heading)
            layout[i] = Column(heading, "other", required=False, blank=True)
    return layout
