"""Whether a roster's households make demographic sense.

Every real census has a few slips, and these get one warning of each kind. A fault that
runs through the file means that it has been misread, and is refused.
"""

import math

import numpy as np
import pandas as pd

from demolib.io import limits
from demolib.io.checks import ages, mothers, relations
from demolib.io.checks.findings import Findings
from demolib.io.faults import input_error
from demolib.io.layouts.words import CATEGORIES
from demolib.io.options import option
from demolib.io.spelling import fold
from demolib.validation import numbered

RELATIONS = CATEGORIES["relation"]
HEAD, SPOUSE = RELATIONS.index("head"), RELATIONS.index("spouse")
FEMALE, MALE = map(CATEGORIES["sex"].index, ("female", "male"))
MOST_WITH_SEVERAL_HEADS = 0.2  # of households


def _mostly(some: int, others: int, share: float) -> bool:
    """Say whether `some` are over this share of all, and over half beyond chance."""
    total = some + others
    return some > share * total and some - others > 3 * math.sqrt(total)


class Review(Findings):
    """Looks over a roster, whole households at a time, and then says what it found."""

    def __init__(self) -> None:
        super().__init__()
        self.by_age = np.zeros(limits.AGE + 1)
        self.misfit_ages: set[int] = set()
        self.weight_by_age = np.zeros(limits.AGE + 1)
        self.splitter = "COLUMN"

    def add(self, roster: pd.DataFrame) -> None:
        """Take in some whole households. Refuse them if they seem to be merged."""
        self.about.attrs = roster.attrs
        household, numbers = numbered(roster["household"])
        relation = roster["relation"].cat.codes.to_numpy().astype(np.intp)
        sex = roster["sex"].cat.codes.to_numpy()
        age = roster["age"].to_numpy("float32")

        heads = np.flatnonzero(relation == HEAD)
        heads_in = np.bincount(household[heads], minlength=len(numbers))
        self.count["households"] += len(numbers)
        self.count["no head"] += int((heads_in == 0).sum())
        alone = heads_in[household[heads]] == 1
        if not alone.all():
            self._add_several_heads(roster, household, heads[~alone])

        head_of = np.full(len(numbers), -1)
        head_of[household[heads[alone]]] = heads[alone]
        head_age = np.where(head_of >= 0, age[head_of], np.nan)
        older = age - head_age[household]
        misfits = relations.add(self, roster.index, relation, age, older)
        self.misfit_ages.update(np.intersect1d(misfits, ages.SPECIAL).astype(int))
        years = age[~np.isnan(age)].astype(np.intp)
        self.by_age += np.bincount(years, minlength=len(self.by_age))
        if "weight" in roster:
            weights = roster["weight"].to_numpy()[~np.isnan(age)]
            self.weight_by_age += np.bincount(years, weights, len(self.by_age))

        spouses = np.flatnonzero(relation == SPOUSE)
        self._add_couples(sex, spouses, head_of[household[spouses]], older[spouses])
        if "mother_line" in roster:
            mothers.add(self, roster, household, sex, age)

    def _add_several_heads(
        self, roster: pd.DataFrame, household: np.ndarray, heads: np.ndarray
    ) -> None:
        again = pd.Series(household[heads]).duplicated().to_numpy()
        self.note("further heads", roster.index[heads[again]])
        self.count["several heads"] += len(np.unique(household[heads]))
        # Look for a column that parts them, and leaves nobody without a head.
        merged = roster[np.isin(household, household[heads])].head(10_000)
        is_head = merged["relation"] == "head"
        for name in merged.columns.difference(["household", "relation", "sex", "age"]):
            parts = is_head.groupby([merged["household"], merged[name]], observed=True)
            if name != "line" and (parts.sum() == 1).mean() > 0.95:
                self.splitter = roster.attrs["headings"].get(name, name)
        share = self.count["several heads"] / self.count["households"]
        if share > MOST_WITH_SEVERAL_HEADS:
            raise input_error(roster, self._of_several_heads(), column="household")

    def _of_several_heads(self) -> str:
        heading = self.about.attrs["headings"]["household"]
        advice = option("columns", {"household": f"{self.splitter}+{heading}"})
        return (
            f"{self.count['several heads']:,} of {self.count['households']:,} "
            f"households have several heads ({self.rows('further heads')}). If the "
            "numbers start again in each place, or a house holds several families, "
            f"name both columns: {advice}"
        )

    def _add_couples(
        self, sex: np.ndarray, spouses: np.ndarray, heads: np.ndarray, older: np.ndarray
    ) -> None:
        self.count["men"] += int((sex == MALE).sum())
        self.count["women"] += int((sex == FEMALE).sum())
        wife = (sex[spouses] == FEMALE) & (sex[heads] == MALE) & (heads >= 0)
        husband = (sex[spouses] == MALE) & (sex[heads] == FEMALE) & (heads >= 0)
        woman_older_by = np.concatenate([older[wife], -older[husband]])
        self.count["wives"] += int(wife.sum())
        self.count["husbands"] += int(husband.sum())
        self.count["woman older"] += int((woman_older_by > 0).sum())
        self.count["man older"] += int((woman_older_by < 0).sum())

    def those_counted(self, roster: pd.DataFrame) -> pd.DataFrame:
        """Leave out a survey's visitors. The others keep their lines."""
        if "counted" not in roster:
            return roster
        answers = roster["counted"].cat
        yes = [fold(text) in ("1", "yes", "si", "true") for text in answers.categories]
        counted = np.array([*yes, True])[answers.codes]  # an empty cell is the last
        self.note("not counted", roster.index[~counted])
        return roster.assign(line=mothers.lines(roster))[counted]

    def check_oldest(self, oldest: int, years: int) -> None:
        """Make sure that ages are exact up to `oldest` in year 0, and so on back."""
        ages.check_single_years(self.about, self.by_age)
        ages.check_open_age(self.about, self.by_age, oldest, years)

    def report(self, for_links: bool = False) -> None:
        """Warn of what was found, or refuse codes that cannot be right."""
        count = self.count
        relations.report(self)
        self._report_sexes()
        if not for_links:
            self._report_body_weights()
        mothers.report(self, for_links)
        ages.warn_of_special_ages(self.about, self.by_age, self.misfit_ages)
        if for_links:
            ages.warn_of_rough_ages(self.about, self.by_age)
        if for_links and count["men"] >= 20 and not count["women"]:
            self.warn("sex", "nobody is female. Check what the codes mean")
        if count["several heads"]:
            self.warn("household", self._of_several_heads())
        if count["no head"] > count["households"] / 2:
            self.warn(
                "household",
                f"{count['no head']:,} of {count['households']:,} households have no "
                "head. Check that this column numbers households, not persons, that "
                "the file has everyone in them, and the code for a head",
            )
        if count["not counted"]:
            self.warn(
                "counted",
                f"left out {count['not counted']:,} persons who do not have 1 or yes "
                f"here, such as visitors ({self.rows('not counted')})",
            )

    def _report_body_weights(self) -> None:
        """Children share their households with adults, and so their chance of draw."""
        children, adults = slice(0, 10), slice(20, None)
        if min(self.by_age[children].sum(), self.by_age[adults].sum()) < 10:
            return
        child = self.weight_by_age[children].sum() / self.by_age[children].sum()
        adult = self.weight_by_age[adults].sum() / self.by_age[adults].sum()
        if child < adult / 2:
            self.warn(
                "weight",
                f"children under 10 average {child:.3g} and adults {adult:.3g}. If "
                "these are body weights, and not sampling weights, rename the column",
            )

    def _report_sexes(self) -> None:
        count = self.count
        couples = count["wives"] + count["husbands"]
        if _mostly(count["woman older"], count["man older"], 0.6):
            sign = f"the woman is the older in {count['woman older']:,}"
        elif _mostly(count["husbands"], count["wives"], 0.8) and not _mostly(
            count["man older"], count["woman older"], 0.5
        ):
            sign = f"the woman is the head in {count['husbands']:,}"
        else:
            return
        advice = option("codes", {"sex": {"1": "female", "2": "male"}})
        self.warn(
            "sex",
            f"the sexes look swapped: {sign} of {couples:,} couples. If your codebook "
            f"has 1 for women, give {advice}",
        )
