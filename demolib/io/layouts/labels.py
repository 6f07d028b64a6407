"""What a heading or a title says besides a column's name: an age, a year, a sex."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from demolib.io import limits
from demolib.io.layouts.words import WORDS
from demolib.io.numbers import age_or_none
from demolib.io.spelling import fold, plain, tidy

_ROLES = WORDS["spare"] | WORDS["roles"]
SEXES = {fold(word): sex for sex, words in WORDS["sexes"].items() for word in words}
_SEX = re.compile(rf"\b({'|'.join(SEXES)})\b")
_PERIOD = re.compile(
    r"(\d{4})(?: ?[-_/.\u2010-\u2015] ?(\d{4}|\d\d)| (?:to|a) (\d{4}))?"
)
_LABEL_AT_END = re.compile(
    r"(\D*|.*?[ _)])((?:<|under )? ?\d+(?:(?:[-–_.]| - | to | a )\d+)?"
    r"(?:\+| and over| y m[aá]s)?)(?: years| a[nñ]os| \[YR\d+\]| ?\(?[p*]\)?)?",
    re.IGNORECASE,
)
_PER = re.compile(r"\b(?:per|por)(?: cada)? (1 ?000|100 ?000|100|thousand|mil)\b")


def with_role(cells: Sequence[object], role: str) -> list[int]:
    """Find the headings of a role, or the spare headings, the likeliest first."""
    folded = [fold(cell) for cell in cells]
    return [folded.index(word) for word in map(fold, _ROLES[role]) if word in folded]


def find_role(cells: Sequence[object], role: str) -> int | None:
    """Give the position of the likeliest heading for a role, if there is one."""
    return next(iter(with_role(cells, role)), None)


def split_sex(heading: object) -> tuple[str | None, str]:
    """Give the sex that a heading names, and the rest of it, folded.

    >>> split_sex("mx_female"), split_sex("PopMale"), split_sex("Age")
    (('female', 'mx'), ('male', 'pop'), (None, 'age'))
    """
    text = fold(re.sub("(?<=[a-z])(?=Male|Female|Total)", " ", tidy(heading)))
    named = {SEXES[word] for word in _SEX.findall(text)}
    sexes = named - {"both"} or named
    if len(sexes) != 1:
        return None, text
    return sexes.pop(), " ".join(_SEX.sub("", text).split())


def parse_period(text: str) -> tuple[int, int] | None:
    """Read the first and the last year of a period, or give None if it is not one.

    The UN's periods run from one July to another, so each holds five years' rates.

    >>> parse_period("2015-2020"), parse_period("2015-19"), parse_period("2015")
    ((2015, 2019), (2015, 2019), (2015, 2015))
    """
    found = _PERIOD.fullmatch(text)
    if not found:
        return None
    first, end = int(found[1]), found[2] or found[3] or found[1]
    last = int(end) if len(end) == 4 else first + (int(end) - first) % 100
    if not 0 <= last - first <= 25:
        return None
    return first, last - (last > first and (last - first) % 5 == 0)


def _start(label: str, key: str) -> float | None:
    """Give the first year or age of a label."""
    if key == "year":
        period = parse_period(label)
        return period[0] if period and 1000 <= period[0] <= 2300 else None
    first, last = age_or_none(label) or (math.nan, math.nan)
    is_group = math.isnan(last) or first <= last <= limits.AGE  # 11.3 is not "11-3"
    return first if is_group and first <= 130 and first % 1 == 0 else None


def across(cells: Sequence[object], key: str) -> dict[int, tuple[str, str]]:
    """Find headings that run through the ages or the years, and what precedes each.

    >>> across(["Country", "2010", "Females 2015-2020"], "year")
    {1: ('', '2010'), 2: ('Females', '2015-2020')}
    """
    found, starts = {}, []
    for position, text in enumerate(map(tidy, cells)):
        ways = [("", text)] if re.search(r"\d", text[:200]) else []
        if ways and (parts := _LABEL_AT_END.fullmatch(text[:200])):
            label = parts[2].strip()
            ways.append((parts[1], re.sub(r"[_.](?=\d)", "-", label)))
        for before, label in ways if not re.fullmatch(r"[\d.,]+[.,]\d+", text) else []:
            if (start := _start(label, key)) is not None:
                found[position] = before.strip(" _.-"), label
                starts.append(start)
                break
    if key == "year":
        return found
    steps = [b - a for a, b in pairwise(dict.fromkeys(starts))]
    if steps and steps[0] < 0:  # from the oldest down
        steps = [-step for step in reversed(steps)]
    regular = len(steps) >= 3 and steps[0] > 0 and set(steps[1:]) <= {1, 4, 5, 10}
    return found if regular else {}


def measure(texts: Iterable[str]) -> str | None:
    """Name what is measured, from the first of these texts that says."""
    for text in texts:
        for name, pattern in WORDS["measures"].items():
            if re.search(pattern, fold(text)):
                return name
    return None


def stated_scale(texts: Iterable[str]) -> float:
    """Give 1000 if a text says "per 1,000", and so on; 1 if none states a scale."""
    for text in texts:
        if found := _PER.search(fold(plain(text).replace("‰", " per 1000"))):
            digits = found[1].replace(" ", "")
            return float(digits) if digits.isdigit() else 1000
    return 1
