"""IPUMS extracts: which collection one is from, and its rows for households.

The collections share their headings, so only the codes tell them apart. These are in
``surveys/ipums-*.toml``.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from demolib.io.faults import CellError
from demolib.io.formats.sheet import Plan, Sheet
from demolib.io.layouts.distinct import Distinct
from demolib.io.layouts.survey import built_in
from demolib.io.options import IPUMS_COLLECTIONS, option
from demolib.io.spelling import fold

HEADINGS = frozenset({"relate", "related", "marst"})
AGE_NOTE = re.compile(r"(?<=\d) \(\d+\+.*\)$")  # as in "90 (90+ in 1980 and 1990)"


def named(survey: object) -> str | None:
    """Give the collection that a survey's name, such as "ipums-usa", stands for."""
    names = {f"ipums-{collection}": collection for collection in IPUMS_COLLECTIONS}
    return names.get(str(survey).lower())


def _codes(kind: str, collection: str) -> Mapping[str, str]:
    return built_in(f"ipums-{collection}").codes.get(kind, {})


def labels(kind: str, collection: str | None) -> dict[str, str]:
    """Give the meaning of each label, and of the codes for a missing age or sex."""
    return {
        label: meaning
        for candidate in ([collection] if collection else IPUMS_COLLECTIONS)
        for label, meaning in _codes(kind, candidate).items()
        if kind in ("age", "sex") or not label.isdecimal()
    }


def _meaning(kind: str, code: int, collection: str) -> str | None:
    codes = _codes(kind, collection)
    detail = 1000 if collection == "international" else 100
    general = code // detail if kind == "relation" and code >= detail else code
    meaning = codes.get(str(code), codes.get(str(general)))
    return "unknown" if meaning == "" else meaning


def decode(kind: str, code: int, collection: str | None) -> str | None:
    """Give the word for a relation or marital code, or None if there is no such code.

    With no collection named, only a code that means the same in all is read.

    >>> decode("relation", 4, "usa"), decode("relation", 4, "international")
    ('child-in-law', 'other relative')
    """
    candidates = [collection] if collection else IPUMS_COLLECTIONS
    meanings = {_meaning(kind, code, candidate) for candidate in candidates}
    if len(meanings) > 1:
        choices = [option("ipums", name) for name in IPUMS_COLLECTIONS]
        raise CellError(
            f"code {code} does not mean the same in all IPUMS collections. "
            f"Give {' or '.join(choices)}"
        )
    return meanings.pop()


def recognise(headings: Collection[str], relations: Iterable[str]) -> str | None:
    """Tell the collection from the detailed code of a head, or from its own columns."""
    codes = set(relations)
    if "101" in codes:
        return "usa" if "related" in headings else "cps"
    if "1000" in codes or {"country", "sample"} <= set(headings):
        return "international"
    return "usa" if "statefip" in headings else None


def persons_only(sheet: Sheet) -> Sheet:
    """Flatten a hierarchical extract: each person takes the cells of the household."""
    if not {"rectype", "serial"} <= set(sheet.folded):
        return sheet
    rectype = sheet.folded.index("rectype")

    def blocks(plan: Plan) -> Iterator[pd.DataFrame]:
        last_household = pd.DataFrame()  # its persons may run into the next block
        for block in sheet.blocks(lambda: dict.fromkeys([*plan(), rectype], "text")):
            if len(last_household):
                block = pd.concat([last_household.astype(object), block.astype(object)])
            kinds = Distinct.of(block[rectype])
            household = kinds.where(lambda kind: fold(kind) in ("h", "household"))
            above = np.maximum.accumulate(np.where(household, range(len(block)), -1))
            persons = block[~household].copy()
            above = above[~household]
            for i in block.columns if household.any() else []:
                empty = (persons[i].isna() | (persons[i] == "")).to_numpy()
                inherited = block[i].to_numpy(object)[above]
                own = persons[i].to_numpy(object)
                persons[i] = np.where(empty & (above >= 0), inherited, own)
            last_household = block[household].tail(1)
            if len(persons):
                yield persons

    return replace(sheet, blocks=blocks)
