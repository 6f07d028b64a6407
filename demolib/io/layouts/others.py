"""The user's other columns, which must come back as they were given."""

import re

import numpy as np
import pandas as pd

_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.([0-9]{1,17}))?")


def _as_numbers(cells: pd.Series) -> tuple[pd.Series, str] | None:
    """Turn text into numbers, if one format writes each of them back as it stood.

    >>> _as_numbers(pd.Series(["1200.50", "7.00"]))[1], _as_numbers(pd.Series(["007"]))
    ('%.2f', None)
    """
    codes, texts = pd.factorize(cells)
    if not (len(texts) and all(map(_PLAIN.fullmatch, texts))):
        return None
    values = [float(text) for text in texts]
    decimals = len(texts[0].partition(".")[2])
    for form in (f"%.{decimals}f", "%.15g", "%r"):
        if all(form % value == text for value, text in zip(values, texts, strict=True)):
            numbers = pd.Series(np.array([*values, np.nan])[codes], cells.index)
            return (numbers.astype("Int64") if form == "%.0f" else numbers), form
    return None


def restore(table: pd.DataFrame) -> None:
    """Give a file's other columns their types: numbers as numbers, and blanks missing.

    ``attrs["formats"]`` keeps how a text file wrote each column of numbers.
    """
    formats = {}
    from_text = table.attrs["is text"]
    for name in table.attrs.pop("others"):
        cells = table[name]
        if cells.dtype != object and not from_text:
            continue
        cells = cells.astype(object)
        cells = cells.where(cells != "")
        if not from_text:
            cells = cells.convert_dtypes(convert_string=False)
        elif found := _as_numbers(cells):
            cells, formats[name] = found
        table[name] = cells
    table.attrs["formats"] = formats
