"""A roster's words and codes: sex, relation to the head, and marital status."""

import re
from collections.abc import Collection, Hashable, Mapping
from typing import Any

from demolib.errors import InputError
from demolib.io import limits
from demolib.io.faults import CellError, listing, place, quote
from demolib.io.layouts import ipums
from demolib.io.layouts.words import (
    CATEGORIES,
    MARITAL,
    MISSING,
    RELATIONS,
    SEXES,
    sex_of_initial,
)
from demolib.io.numbers import age_or_none
from demolib.io.options import option
from demolib.io.spelling import fold

# Breschi's marital codes: the odd ones are for men, the even ones for women.
BRESCHI_MARITAL = {
    str(code): (
        CATEGORIES["marital"][(code - 1) // 2],
        "male" if code % 2 else "female",
    )
    for code in range(1, 7)
}
_INITIALS = {"s": "single", "m": "married", "c": "married", "d": "separated"}
_INITIALS |= {"w": "widowed", "v": "widowed"}
_WORDS = {"sex": SEXES, "relation": RELATIONS, "marital": MARITAL | _INITIALS}
_LONGEST_CODE = 200  # characters that a message repeats
_NAMES = {"sex": "sex", "relation": "relation", "marital": "marital status"}
_MOST_UNKNOWN = 40  # codes in one message
_MOST_SPECIAL = 5  # more impossible numbers than these are no codes for "missing"
_BY_DEFAULT = {
    "sex": "Unless you say otherwise, 1 is male and 2 is female",
    "relation": "Unless you say otherwise, 1 to 13 are Breschi's codes. If your "
    "codebook has others, explain them all, or name them with `ReadOptions.survey`",
}


class UnknownCodeError(CellError):
    """A cell holds a code that the user can explain."""


class UnknownCodes:
    """Gathers a file's unknown codes, so that one message can list them all."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.codes: dict[str, dict[str, str]] = {}  # by column, as an option has them
        self.first: dict[str, tuple[Hashable, str, str]] = {}  # row, heading and cause
        self.by_default: set[str] = set()  # columns with numbers read as our own codes

    def add(self, name: str, code: str, row: Hashable, heading: str, why: str) -> None:
        """Note one code. A column of nothing but unknown codes is refused at once."""
        self.first.setdefault(name, (row, heading, why))
        meaning = "WORD" if name in CATEGORIES else ""
        self.codes.setdefault(name, {})[code[:_LONGEST_CODE]] = meaning
        if len(self.codes[name]) >= _MOST_UNKNOWN:
            self.refuse()

    def refuse(self) -> None:
        """Raise an error that lists the codes, if there are any."""
        faults, advice, notes = [], {}, []
        for name, (row, heading, why) in self.first.items():
            others = list(self.codes[name])[1:]
            also = f" (also {listing(others)})" if others else ""
            faults.append(f"{place(self.source, row, heading)}: {why}{also}")
            if name in CATEGORIES:
                words = ", ".join(CATEGORIES[name])
                notes.append(f"WORD, for {name}, is one of: {words}")
                if name in self.by_default and name in _BY_DEFAULT:
                    notes.append(_BY_DEFAULT[name])
            elif len(self.codes[name]) <= _MOST_SPECIAL:
                notes.append(f"That takes the {name} to be missing")
            else:
                continue
            advice[name] = self.codes[name]
        if advice:
            notes.insert(0, f"If these are codes, give {option('codes', advice)}")
        if faults:
            raise InputError(". ".join(faults + notes))


def check_special(value: float, name: str) -> None:
    """Take an age or a mother's line that nobody can have, such as 999, for a code."""
    if value < 0:
        raise UnknownCodeError(f"{value:g} is negative")
    if name == "age" and value > limits.AGE:
        raise UnknownCodeError(f"{value:g} is above the limit of {limits.AGE} years")


def explain(
    value: Any,
    kind: str,
    label: str,
    given: Mapping[str, str],
    known: Mapping[str, str],
) -> Any:
    """Replace a code by its meaning, or by "" if it stands for a missing value.

    The user's word (`given`) counts first. Next comes the file's own `label`, since a
    country may depart from the survey's standard codes (`known`), which come last.

    >>> explain("15", "relation", "Co-wife", {}, {"co wife": "spouse"})
    'spouse'
    """
    code = fold(value)
    if code in given:
        return given[code]
    if label:
        for meanings in (given, known):
            if fold(label) in meanings:
                return meanings[fold(label)]
        is_age = kind == "age" and age_or_none(label) is not None
        if is_age or label.casefold() in MISSING:
            return label
        if kind in _WORDS:
            readable = _word(label, kind) is not None
            standard = code in known or (bool(known) and kind == "sex")
            if readable or not standard:
                return label  # so that it is never taken for one of Breschi's codes
    return known.get(code, value)


def _word(text: str, kind: str) -> str | None:
    return _WORDS[kind].get(fold(text)) or _either(text, _WORDS[kind])


def _either(text: str, words: Mapping[str, str]) -> str | None:
    """Read "Son/Daughter" or "yerno o nuera", where both words mean the same."""
    parts = re.split(r"(?i)[/\\]| o | or ", text)
    meanings = {words.get(fold(part)) for part in parts}
    return meanings.pop() if len(meanings) == 1 else None


def unknown_word(text: str, kind: str) -> UnknownCodeError:
    """Make the error for a sex, relation or marital status that cannot be read."""
    return UnknownCodeError(f"{quote(text)} is not a known {_NAMES[kind]}")


def parse_word(
    text: str, kind: str, heading: str, seen: Collection[str], collection: str | None
) -> str:
    """Give the standard word for a cell.

    `seen` holds the column's other values, folded, and `collection` is the IPUMS
    collection, if it is known.

    >>> parse_word("Nuera", "relation", "Parentesco", [], None)
    'child-in-law'
    """
    word = fold(text)
    coded = word.isdecimal() and len(word) < 10 and kind != "sex"
    if kind == "sex" and word in ("m", "h"):
        if sex := sex_of_initial(word, seen, heading):
            return sex
        letter = word.upper()
        male = option("codes", {"sex": {letter: "male"}})
        female = option("codes", {"sex": {letter: "female"}})
        raise CellError(f'"{letter}" could be either sex here. Give {male} or {female}')
    if coded and (collection or fold(heading) in ipums.HEADINGS):
        meaning = ipums.decode(kind, int(word), collection)
    elif kind == "marital" and word in BRESCHI_MARITAL:
        meaning = BRESCHI_MARITAL[word][0]
    else:
        meaning = _word(text, kind)
    if meaning is None:
        raise unknown_word(text, kind)
    return meaning
