"""Whether the files of one model are about the same place."""

from collections.abc import Iterable
from itertools import combinations, product

import pandas as pd

from demolib.io.faults import quote, warn
from demolib.io.spelling import fold


def _form(label: str) -> str:
    """Only labels of one form can be compared: 724, ES, ESP or Spain."""
    if label.isdecimal():
        return "number"
    if label.isupper() and len(label) == 2:
        return "two letters"
    return "code" if label.isupper() and len(label) <= 7 else "name"


def _agree(first: str, second: str) -> bool:
    """Take FRA for FRATNP, and "Korea" for "Republic of Korea".

    >>> _agree("FRA", "FRATNP"), _agree("Niger", "Nigeria")
    (True, False)
    """
    if _form(first) == "code":
        return first.startswith(second) or second.startswith(first)
    words, other_words = set(fold(first).split()), set(fold(second).split())
    return words <= other_words or other_words <= words


def warn_of_different_places(tables: Iterable[pd.DataFrame]) -> None:
    """Warn where two files name their place in the same form, and the names differ."""
    for first, second in combinations([table.attrs for table in tables], 2):
        pairs = product(first["places"], second["places"])
        alike = [(a, b) for a, b in pairs if _form(a) == _form(b)]
        if alike and not any(_agree(a, b) for a, b in alike):
            here, there = map(quote, alike[0])
            warn(
                first["source"],
                f"this is for {here}, but {second['source']} is for {there}. They are "
                "used as the rates of one population",
            )
            return
