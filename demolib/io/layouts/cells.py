"""Turn a block of cells into columns of standard names and types."""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from demolib.io import limits, numbers
from demolib.io.columns import Column
from demolib.io.faults import CellError, quote
from demolib.io.formats.sheet import Sheet
from demolib.io.layouts import ipums, people, words
from demolib.io.layouts.distinct import Distinct
from demolib.io.layouts.labels import parse_period
from demolib.io.layouts.people import BRESCHI_MARITAL, UnknownCodeError, parse_word
from demolib.io.layouts.survey import Survey
from demolib.io.layouts.words import CATEGORIES
from demolib.io.options import ReadOptions, option
from demolib.io.spelling import fold, tidy

LAST_AGE = "last age of the group"  # a working column, removed once it is checked
LAST_YEAR = "last year of the period"  # a column of tables that have periods
_MEASURES = ("count", "number", "rate", "probability", "weight")
_CODED = ("age", "line", *CATEGORIES)  # kinds whose value labels say what they mean
_TYPES = {kind: pd.CategoricalDtype([*names]) for kind, names in CATEGORIES.items()}
_WHOLE = re.compile(r"0|[1-9][0-9]{0,17}")
_NO_ID = words.MISSING | {'"', "〃", "»", "id.", "idem", "ídem", "ditto", "do."}
_USUAL_MARK = {",": ".", ";": ","}  # by the separator


def _are_tidy(cells: pd.Series) -> bool:
    """Say, without a loop in Python, that all are ASCII with a digit and no spaces."""
    try:
        text = "\n".join(cells.to_numpy()).encode("ascii")
    except (TypeError, UnicodeError):
        return False
    digits = b"0123456789"
    letters_and_signs = bytes(set(range(33, 127)) - set(digits + b"\"'"))
    lines = b"\n" + text.translate(None, letters_and_signs) + b"\n"
    each_has_a_digit = b"\n\n" not in lines
    only_line_ends_remain = len(lines.translate(None, digits)) == len(cells) + 1
    return each_has_a_digit and only_line_ends_remain


def _is_missing(value: Any) -> bool:
    return isinstance(value, str) and value.casefold() in words.MISSING


class Cleaner:
    """Cleans one source block by block, keeping what the earlier blocks showed."""

    def __init__(
        self,
        sheet: Sheet,
        columns: Mapping[int, Column],
        options: ReadOptions,
        survey: Survey | None = None,
    ) -> None:
        self.survey = survey or Survey()
        self.is_roster = survey is not None
        self.unknown = people.UnknownCodes(sheet.name)
        self.numbered: set[str] = set()  # relations that were read as Breschi's codes
        self.open_age = math.inf  # the lowest age written as "50+"
        self.sheet = sheet
        self.columns = columns
        self.options = options
        self.position = {column.kind: i for i, column in columns.items()}
        self.from_ipums = bool(options.ipums or ipums.HEADINGS & set(sheet.folded))
        self.collection = options.ipums
        self.marks: dict[int, set[str]] = {i: set() for i in columns}
        self.seen: dict[int, set[str]] = {i: set() for i in columns}
        self.text_ids: set[int] = set()
        self.whole = {i for i, c in columns.items() if c.kind in ("age", "line")}
        self.conflicts = 0
        self.first_conflict: tuple[Hashable, str] = (None, "")

    def plan(self) -> dict[int, str]:
        """Say how the C parser may read each column of the next block."""
        types = dict.fromkeys(self.columns, "category")
        for i, column in self.columns.items():
            if column.kind in ("text", "count", "other"):
                types[i] = "text"  # as categories, pandas 3 reads 01 as the number 1
            elif self._has_codes(column):
                continue
            elif i in self.whole:  # so far, it has held nothing but whole numbers
                types[i] = "whole"
            elif column.kind == "id":
                types[i] = "text" if i in self.text_ids else "whole"
            elif column.kind == "weight":
                mark = self._decimal(i)
                types[i] = mark if mark and mark != self.sheet.separator else "whole"
        return types

    def _has_codes(self, column: Column) -> bool:
        name = column.name
        return bool(self.options.codes.get(name) or self.survey.codes.get(name))

    def _has_ipums_codes(self, i: int) -> bool:
        return bool(self.collection) or self.sheet.folded[i] in ipums.HEADINGS

    def _decimal(self, i: int) -> str | None:
        """Take the user's mark, or the one this column proves, or the other columns."""
        shown = self.marks[i] or set().union(*self.marks.values())
        return self.options.decimal or (min(shown) if len(shown) == 1 else None)

    def _distinct(self, i: int, cells: pd.Series) -> Distinct:
        """Factorise a column, apply the user's codes, and note what it shows."""
        column = self.columns[i]
        found = Distinct.of(cells)
        if i in self.whole and found.where(lambda v: not str(v).isdecimal()).any():
            self.whole.remove(i)
        given = self.options.codes.get(column.name, {})
        codes = {fold(code): tidy(meaning) for code, meaning in given.items()}
        known = self.survey.codes.get(column.name, {})
        if self.from_ipums and column.kind in ("age", *CATEGORIES):
            known = {**ipums.labels(column.kind, self.collection), **known}
        labels = self.sheet.labels.get(i, {})
        if column.kind == "text" and column.required and not codes:  # subgroups
            values = [labels.get(value, value) for value in found.values]
            found = Distinct(values, found.codes, found.index)
        elif codes or known or (labels and self.is_roster and column.kind in _CODED):
            values = [
                people.explain(value, column.kind, labels.get(value, ""), codes, known)
                for value in found.values
            ]
            found = Distinct(values, found.codes, found.index)
        if column.kind in _MEASURES:
            texts = (value for value in found.values if isinstance(value, str))
            self.marks[i] |= numbers.marks_shown(texts)
        elif column.kind in CATEGORIES:
            self.seen[i].update(map(fold, found.values))
        return found

    def _parse(self, i: int, cells: Distinct, parse: Callable[[Any], Any]) -> list[Any]:
        """Parse each distinct value (None if missing); refuse the first bad row.

        Unknown codes are only noted, to be refused together at the end of the file.
        """
        parsed, faults = [], {}
        unknown = {}
        for position, value in enumerate(cells.values):
            try:
                parsed.append(None if _is_missing(value) else parse(value))
            except UnknownCodeError as fault:
                parsed.append(None)
                unknown[position] = fault
            except CellError as fault:
                parsed.append(None)
                faults[position] = fault
        if faults and (found := cells.first(list(faults))):
            raise self.sheet.error(str(faults[found[1]]), found[0], i)
        name, heading = self.columns[i].name, self.sheet.headings[i]
        while unknown and (found := cells.first(list(unknown))):
            row, position = found
            why = str(unknown.pop(position))
            self.unknown.add(name, str(cells.values[position]), row, heading, why)
        return parsed

    def _numbers(self, i: int, cells: Distinct) -> np.ndarray:
        kind = self.columns[i].kind
        usual = _USUAL_MARK.get(self.sheet.separator)
        doubtful = {numbers.doubtful_mark(str(v)) for v in cells.values if v != ""}
        if kind == "weight" and usual and doubtful == {usual} and not self.marks[i]:
            self.marks[i] = {usual}  # all have three decimals, and scale is immaterial
        decimal = self._decimal(i)

        def parse(value: Any) -> float:
            if isinstance(value, str):
                mark, own = decimal, numbers.doubtful_mark(value)
                if own and kind == "year":
                    mark = numbers.OTHER_MARK[own]
                elif kind not in ("count", "weight"):
                    mark = own
                value = numbers.parse_number(value, mark)
            if self.columns[i].name == "mother_line":
                people.check_special(value, "mother_line")
            if value < 0 and self.columns[i].signed:
                return -numbers.check_range(-value, kind)
            return numbers.check_range(value, kind)

        return np.array(self._parse(i, cells, parse), dtype=float)[cells.codes]

    def _periods(self, i: int, cells: Distinct) -> dict[str, np.ndarray]:
        """Give each row's first year, and its last if there are periods."""
        periods = [parse_period(str(value)) for value in cells.values]
        starts = [
            str(p[0]) if p else v for p, v in zip(periods, cells.values, strict=True)
        ]
        first = self._numbers(i, Distinct(starts, cells.codes, cells.index))
        lengths = np.array([p[1] - p[0] if p else 0 for p in periods])[cells.codes]
        last = {LAST_YEAR: first + lengths} if lengths.any() else {}
        return {self.columns[i].name: first, **last}

    def _ages(self, i: int, cells: Distinct) -> np.ndarray:
        """Give the first and the last age for each distinct value."""
        kind = self.columns[i].kind

        def parse(value: Any) -> tuple[float, float]:
            text = ipums.AGE_NOTE.sub("", str(value))
            first, last = numbers.parse_age(text)
            if kind == "age":
                people.check_special(first, "age")
                if numbers.is_open_age(text):
                    self.open_age = min(self.open_age, first)
            if last < first:
                raise CellError(f"{quote(value)} ends before it starts")
            if kind == "age" and last > first:
                raise CellError(f"{quote(value)} is a group, and each age is needed")
            return numbers.check_range(first, kind), last

        pairs = self._parse(i, cells, parse)
        return np.array([pair or (math.nan, math.nan) for pair in pairs]).T

    def _words(self, i: int, cells: Distinct) -> Any:
        kind = self.columns[i].kind
        context = kind, self.sheet.headings[i], self.seen[i], self.collection
        has_own_numbers = kind != "sex" and kind in self.survey.codes
        from_ipums = self._has_ipums_codes(i)

        def parse(value: Any) -> str:
            is_number = fold(value).isdecimal()
            if is_number and has_own_numbers:
                raise people.unknown_word(str(value), kind)
            word = parse_word(str(value), *context)
            if is_number and not from_ipums:
                self.unknown.by_default.add(kind)
                if kind == "relation":
                    self.numbered.add(word)
            return word

        parsed = self._parse(i, cells, parse)
        names = [word or "unknown" for word in parsed]
        code_of = {name: code for code, name in enumerate(CATEGORIES[kind])}
        codes = np.array([code_of.get(name, -1) for name in names], dtype="int8")
        return pd.Categorical.from_codes(codes.take(cells.codes), dtype=_TYPES[kind])

    def _labels(self, i: int, cells: Distinct) -> Any:
        texts = np.array([str(value) or None for value in cells.values], dtype=object)
        if self.columns[i].kind == "text":
            codes, categories = pd.factorize(texts, sort=True)
            return pd.Categorical.from_codes(codes[cells.codes], pd.Index(categories))
        texts[[str(text).casefold() in _NO_ID for text in texts]] = None
        filled = pd.notna(texts)[cells.codes].all()
        used = texts[np.unique(cells.codes)]
        if filled and i not in self.text_ids and all(map(_WHOLE.fullmatch, used)):
            return texts[cells.codes].astype(np.int64)
        self.text_ids.add(i)
        return pd.Series(texts[cells.codes], cells.index, dtype=object)

    def _already_clean(self, i: int, cells: pd.Series) -> np.ndarray | pd.Series | None:
        """Pass a column of many different values as it is, if all are in order."""
        column, dtype = self.columns[i], cells.dtype
        if column.kind == "other":
            return cells
        if self._has_codes(column) or not isinstance(dtype, np.dtype):
            return None
        if column.kind == "id" and dtype.kind == "i" and i not in self.text_ids:
            return cells.to_numpy("int64")
        if i in self.whole and dtype.kind == "i" and i not in self.sheet.labels:
            in_range = cells.min() >= 0 and cells.max() <= limits.AGE
            return cells.to_numpy("float64") if in_range else None
        if i in self.text_ids and dtype.kind == "O" and _are_tidy(cells):
            return cells
        if column.kind in _MEASURES and dtype.kind in "if":
            values = cells.to_numpy("float64")
            return None if ((values < 0) | (values > limits.NUMBER)).any() else values
        return None

    def _sexes_implied(self, cells: Distinct, sexes: Mapping[str, str]) -> np.ndarray:
        """Give the code of the sex that each row's word implies, or -1."""
        implied = [sexes.get(fold(value)) for value in cells.values]
        codes = [CATEGORIES["sex"].index(sex) if sex else -1 for sex in implied]
        return np.array(codes, dtype="int8")[cells.codes]

    def _compare_relations(
        self, i: int, cells: Distinct, sex: np.ndarray
    ) -> np.ndarray:
        """Let "daughter" supply a missing sex, and count the disagreements."""
        implied = self._sexes_implied(cells, words.SEX_OF_RELATION)
        rows = np.flatnonzero((implied >= 0) & (sex >= 0) & (implied != sex))
        if len(rows) and not self.conflicts:
            word, given = cells.values[cells.codes[rows[0]]], sex[rows[0]]
            what = f"{quote(word)}, but the sex is {CATEGORIES['sex'][given]}"
            self.first_conflict = cells.index[rows[0]], what
        self.conflicts += len(rows)
        return np.where(sex < 0, implied, sex)

    def _check_marital_codes(self, i: int, cells: Distinct, sex: np.ndarray) -> None:
        """Take numbers for Breschi's codes only if they agree with each one's sex."""
        if self._has_ipums_codes(i):
            return
        sexes = {code: sex for code, (_, sex) in BRESCHI_MARITAL.items()}
        implied = self._sexes_implied(cells, sexes)
        rows = np.flatnonzero((implied >= 0) & (sex >= 0) & (implied != sex))
        if len(rows) and not self.unknown.codes:
            example = option("codes", {"marital": {"2": "married"}})
            cause = (
                "the codes are not Breschi's (1, 3, 5 for single, married and widowed "
                f"men; 2, 4, 6 for women). Say what each means, as in {example}"
            )
            raise self.sheet.error(cause, cells.index[rows[0]], i)

    def _check_against_sex(
        self, clean: dict[str, Any], found: dict[int, Distinct]
    ) -> None:
        name = self.columns[self.position["sex"]].name
        sex = clean[name].codes
        if (i := self.position.get("marital")) is not None:
            self._check_marital_codes(i, found[i], sex)
        if (i := self.position.get("relation")) is not None:
            sex = self._compare_relations(i, found[i], sex)
        clean[name] = pd.Categorical.from_codes(sex, dtype=clean[name].dtype)

    def __call__(self, block: pd.DataFrame) -> pd.DataFrame:
        ready = {i: self._already_clean(i, block[i]) for i in self.columns}
        found = {i: self._distinct(i, block[i]) for i in ready if ready[i] is None}
        if self.from_ipums and not self.collection and "relation" in self.position:
            relations = self.seen[self.position["relation"]]
            self.collection = ipums.recognise(self.sheet.folded, relations)
        clean: dict[str, Any] = {}
        for i, column in self.columns.items():
            if i not in found:
                clean[column.name] = ready[i]
            elif column.kind in CATEGORIES:
                clean[column.name] = self._words(i, found[i])
            elif column.kind in ("id", "text"):
                clean[column.name] = self._labels(i, found[i])
            elif column.kind == "year" and "age_group" in self.position:
                clean |= self._periods(i, found[i])
            elif column.kind in ("age", "age_group"):
                first, last = self._ages(i, found[i])
                clean[column.name] = first[found[i].codes]
                if column.kind == "age_group":
                    clean[LAST_AGE] = last[found[i].codes]
            else:
                clean[column.name] = self._numbers(i, found[i])
        if "sex" in self.position:
            self._check_against_sex(clean, found)
        if "weight" in clean and self.survey.weight_per != 1:
            clean["weight"] = clean["weight"] / self.survey.weight_per
        table = pd.DataFrame(clean, index=block.index, copy=False)
        table.attrs = self._about()
        return table

    def _about(self) -> dict[Hashable, Any]:
        """Say what the checks and their messages need to know of the source."""
        headings = {c.name: self.sheet.headings[i] for i, c in self.columns.items()}
        return {
            "source": self.sheet.name,
            "title": self.sheet.title.strip()[:200],
            "places": list(self.sheet.places),
            "is text": bool(self.sheet.separator),
            "headings": headings,
            "others": [c.name for c in self.columns.values() if c.kind == "other"],
            "per": self.options.per,
            "numbered": sorted(self.numbered),
            "open age": self.open_age,
        }

    def report(self) -> None:
        """Say where the word for a relation disagreed with the sex."""
        if self.conflicts:
            row, what = self.first_conflict
            count = f" ({self.conflicts:,} such rows)" if self.conflicts > 1 else ""
            message = f"{what}{count}. The sex column was believed"
            self.sheet.warn(message, row, self.position["relation"])
