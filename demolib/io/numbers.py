"""Numbers and ages as people write them."""

import math
import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from demolib.io import limits
from demolib.io.faults import CellError, quote
from demolib.io.options import option
from demolib.io.spelling import plain

OTHER_MARK = {".": ",", ",": "."}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WRITTEN = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+)(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    )
    for mark, other in OTHER_MARK.items()
}


def is_number(text: str) -> bool:
    """Say whether the text is a number with either decimal mark."""
    return any(form.fullmatch(text) for form in _WRITTEN.values())


def doubtful_mark(text: str) -> str | None:
    """Give the mark in a number like 1.842, where it may stand for thousands."""
    found = _EITHER.fullmatch(text)
    return found[1] if found else None


def marks_shown(texts: Iterable[str]) -> set[str]:
    """Find the decimal marks that these numbers prove.

    >>> marks_shown(["1.842", "12"]), marks_shown(["1.842", "0,5"])
    (set(), {','})
    """
    fits = ([m for m, form in _WRITTEN.items() if form.fullmatch(t)] for t in texts)
    return {marks[0] for marks in fits if len(marks) == 1}


def parse_number(text: str, decimal: str | None) -> float:
    """Read a number. The decimal mark is needed only where both would fit.

    >>> parse_number("1.842,5", None), parse_number("1.842", ",")
    (1842.5, 1842.0)
    """
    text = text.replace("\u2212", "-")
    if decimal is None and (mark := doubtful_mark(text)):
        as_thousands = option("decimal", OTHER_MARK[mark])
        as_decimals = option("decimal", mark)
        raise CellError(
            f"{quote(text)} may be {text.replace(mark, '')} or a number with three "
            f"decimals. Give {as_thousands} for the first, or {as_decimals} for the "
            "second"
        )
    for mark in ",." if decimal == "," else ".,":
        if _WRITTEN[mark].fullmatch(text):
            digits = re.sub(f"[{OTHER_MARK[mark]} '’]", "", text)
            return float(digits.replace(",", "."))
    raise CellError(f"{quote(text)} is not a number")


_N = r"(\d+(?:[.,]\d+)?)"
_YEARS = r"(?: ?(?:years? old|years?|yrs?|y|anos?|a)\b\.?)?"
_RANGE = re.compile(
    rf"(?:de |from )?(\d+) ?(?:[-\u2010-\u2015\u2212]+|to|a) ?(\d+){_YEARS}"
)
_INTERVAL = re.compile(r"\[(\d+) ?[,;-] ?(\d+)\)")
_OVER = r"(?:\+|(?:and|or|&) (?:over|older|more|above)|[yo] mas|plus)"
_OPEN = re.compile(
    rf"(?:de )?(\d+){_YEARS} ?(?:{_OVER}|[-\u2010-\u2015]){_YEARS}|(?:>=|≥) ?(\d+)"
)
_UNDER = re.compile(
    rf"(?:<|under|less than|menos de|menor(?:es)? de) ?(\d+|one|un){_YEARS}"
)
_PER_YEAR = {
    "years? old|years?|yrs?|y|anos?|a": 1,
    "months?|mths?|mos?|meses|mes|m": 12,
    "weeks?|wks?|w|semanas?|sem": 365.25 / 7,
    "days?|dias?|d": 365.25,
}
_PART = re.compile(rf"{_N} ?({'|'.join(_PER_YEAR)})(?![a-z])\.?(?:,? (?:and |y )?)?")
_NEWBORN = frozenset({"newborn", "recien nacido", "recien nacida"})
_IN_FIGURES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"^(?:un|one) ", "1 "),
    (r"^medio ", "0.5 "),
    (r"^(?:(\d+) )?(anos?|mes|meses) y medio$", lambda m: f"{m[1] or 1}.5 {m[2]}"),
    (r"^(?:(\d+) )?1[/⁄]2(?![\d/])", lambda m: f"{m[1] or 0}.5"),
)


def _duration(text: str) -> float | None:
    """Add up "1 year 6 months", or a register's "6/12", in years."""
    if twelfths := re.fullmatch(r"(?:(\d+) )?(\d+)/12", text):
        return float(twelfths[1] or 0) + float(twelfths[2]) / 12
    if _PART.sub("", text):
        return None
    return sum(
        float(amount.replace(",", ".")) / per_year
        for amount, unit in _PART.findall(text)
        for units, per_year in _PER_YEAR.items()
        if re.fullmatch(units, unit)
    )


@lru_cache(maxsize=1000)
def parse_age(written: str) -> tuple[float, float]:
    """Read an age in years, and the last age of its group if the label gives one.

    >>> parse_age("15–19"), parse_age("110+"), parse_age("6 meses")
    ((15.0, 19.0), (110.0, nan), (0.5, nan))
    """
    if re.search("[¹²³⁰⁴-⁹]", written):  # or 3¹ would become 31
        raise CellError(f"{quote(written)} is not an age. Remove the footnote's mark")
    text = plain(re.sub(r"(?<=\d)½", " ½", written))
    for words, figures in _IN_FIGURES:
        text = re.sub(words, figures, text)
    if is_number(text):
        return parse_number(text, doubtful_mark(text)), math.nan
    if found := _RANGE.fullmatch(text):
        return float(found[1]), float(found[2])
    if found := _INTERVAL.fullmatch(text):
        return float(found[1]), float(found[2]) - 1
    if found := _OPEN.fullmatch(text):
        return float(found[1] or found[2]), math.nan
    if found := _UNDER.fullmatch(text):
        return 0.0, float(found[1]) - 1 if found[1].isdigit() else 0.0
    if (years := 0.0 if text in _NEWBORN else _duration(text)) is not None:
        return years, math.nan
    dated = re.match(r"\d+[-/]\d+[-/]\d+|\d+-[a-z]{3}$|[a-z]{3}-\d+$", text)
    hint = ". A spreadsheet may have turned an age group into a date" if dated else ""
    raise CellError(f"{quote(written)} is not an age{hint}")


def age_or_none(written: str) -> tuple[float, float] | None:
    """Read an age as `parse_age` does, or give None if it is no age."""
    try:
        return parse_age(written)
    except CellError:
        return None


def is_open_age(written: str) -> bool:
    """Say whether an age is written as "50+" or "50 and over"."""
    return bool(_OPEN.fullmatch(plain(written)))


def check_range(value: float, kind: str) -> float:
    """Refuse a number that a column of this kind cannot hold."""
    if value < 0:
        raise CellError(f"{value:g} is negative")
    if kind in ("age", "age_group") and value > limits.AGE:
        advice = option("codes", {"age": {f"{value:g}": ""}})
        raise CellError(
            f"{value:g} is above the limit of {limits.AGE} years. If it stands for a "
            f"missing age, give {advice}"
        )
    limit = limits.YEAR if kind == "year" else limits.NUMBER
    if value > limit:
        raise CellError(f"{value:g} is above the limit of {limit:g}")
    if kind in ("year", "line", "age_group") and value % 1:
        raise CellError(f"{value:g} is not a whole number")
    return value
