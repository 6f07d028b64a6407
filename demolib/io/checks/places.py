"""Whether the files of one model are about the same place."""

import re
from collections.abc import Iterable
from itertools import combinations, product

import pandas as pd

from demolib.io.faults import quote, warn
from demolib.io.spelling import fold

_CODE = re.compile(r"[A-Z]{3}(?:[TC]NP|T[EW]|_[A-Z]+)?")  # as the ISO's or the HMD's
_FILLER = re.compile(r"\b(?:the|of|america|republic|federation)\b|tnp$| ")


def _form(label: str) -> str:
    """Only labels of one form can be compared: 724, ES, ESP or Spain."""
    if label.isdecimal():
        return "number"
    if label.isupper() and len(label) == 2:
        return "two letters"
    return "code" if _CODE.fullmatch(label) else "name"


def _agree(first: str, second: str) -> bool:
    """Take FRA for FRATNP, and "Korea" for "Republic of Korea".

    >>> _agree("FRA", "FRATNP"), _agree("Sudan", "South Sudan")
    (True, False)
    """
    return _FILLER.sub("", fold(first)) == _FILLER.sub("", fold(second))


def warn_of_different_places(tables: Iterable[pd.DataFrame]) -> None:
    """Warn where two files name their place in the same form, and the names differ."""
    for first, second in combinations([table.attrs for table in tables], 2):
        pairs = product(first["places"], second["places"])
        alike = [(a, b) for a, b in pairs if _form(a) == _form(b)]
        # Names have many spellings, so codes decide where there are any.
        deciding = [(a, b) for a, b in alike if _form(a) != "name"] or alike[:1]
        if alike and not any(_agree(a, b) for a, b in deciding):
            here, there = map(quote, next(pair for pair in alike if not _agree(*pair)))
            warn(
                first["source"],
                f"this is for {here}, but {second['source']} is for {there}. They are "
                "used as the rates of one population",
            )
            return
