"""The English and Spanish words for headings and values, from the TOML files here."""

import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from demolib.io.spelling import fold


def _load(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text("utf-8"))


def _lookup(meanings: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Turn lists of spellings into a map from each spelling to its meaning."""
    return {
        fold(word): meaning
        for meaning, words in meanings.items()
        for word in [meaning, *words]
    }


WORDS = _load("words.toml") | _load("series.toml")
PATTERNS = {name: re.compile(text) for name, text in _load("patterns.toml").items()}
MISSING = frozenset(WORDS["missing"])
HEADINGS = {
    name: frozenset(_lookup({name: words})) for name, words in WORDS["headings"].items()
}
HEADINGS["asfr"] = HEADINGS["rate"]

SEXES = _lookup(WORDS["sex"])
MARITAL = _lookup(WORDS["marital"])
RELATIONS = _lookup(
    {name: sum(lists.values(), []) for name, lists in WORDS["relation"].items()}
)
SEX_OF_RELATION = {
    fold(word): sex
    for lists in WORDS["relation"].values()
    for sex in WORDS["sex"]
    for word in lists.get(sex, [])
}
CATEGORIES = {kind: tuple(WORDS[kind]) for kind in ("sex", "relation", "marital")}


def sex_of_initial(letter: str, seen: Collection[str], heading: str) -> str | None:
    """Read "m" or "h" by the column's other values, or give None if they do not tell.

    M is male beside F, and mujer beside H or V. H is hembra only beside V.

    >>> sex_of_initial("m", ["f"], "Sexo"), sex_of_initial("m", ["h"], "Sexo")
    ('male', 'female')
    """
    readings = set()
    for word in set(seen) - {letter}:
        if letter == "m" and word in ("h", "v"):
            readings.add("female")
        elif letter == "h" and word == "m":
            readings.add("male")
        elif word in ("f", "w", "v"):
            readings.add("female" if word == "v" else "male")
    if not readings and letter == "m" and fold(heading) in ("sex", "gender"):
        return "male"
    return readings.pop() if len(readings) == 1 else None
