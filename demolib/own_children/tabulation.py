"""Children by their own age and their mother's, and women by age (Cuadro 2)."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np
import pandas as pd
from scipy import sparse

from demolib.errors import InputError
from demolib.own_children import cells, method
from demolib.own_children.cells import GroupCounts
from demolib.own_children.intervals import (
    FEWEST_CLUSTERS,
    group_covariance,
    women_by_cluster,
)
from demolib.own_children.method import WOMEN_AGES, YEARS

MAX_GROUPS = 1_000
EVERYONE = pd.Index(["all"])
FEW_CLUSTERS = 5
MOST_OUTSIDE = 0.05  # of linked children, for a group to be the household's own
Unlinked = Literal["within", "pooled"] | None
Counts = TypeVar("Counts", pd.DataFrame, pd.Series)


@dataclass(frozen=True)
class Group:
    """One of the groups into which a tabulation is divided."""

    label: Hashable
    number: int  # its place in the tabulation
    sharing: np.ndarray  # the places of the groups that pool their unlinked children
    counts: GroupCounts


@dataclass(frozen=True, eq=False)
class Clusters:
    """The counts of each cluster. A cluster may be spread over several tabulations."""

    labels: pd.Index  # as text
    counts: sparse.csr_array  # a row for each label

    def on(self, labels: pd.Index, placement: sparse.csr_array) -> sparse.csr_array:
        """Move the rows to their places among more labels, and the columns too."""
        rows, columns = labels.get_indexer(self.labels), np.arange(len(self.labels))
        shape = len(labels), len(self.labels)
        move = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)
        return move @ self.counts @ placement.T


@dataclass(frozen=True, eq=False)
class Tabulation:
    """All that the method needs of a census. Made by :func:`tabulate`.

    Tabulations of different households add, with ``+`` or ``sum``, and lose nothing:
    the rates and intervals of the sum are those of the whole roster.
    """

    _groups: pd.Index  # its name is the column that divides them, if any
    _totals: np.ndarray  # one block of cells.SIZE for each group
    _products: sparse.csr_array | None  # summed over households, if they are known
    _tally: Counter[str]  # unweighted counts, for the warnings
    _clusters: Clusters | None = None
    _unlinked: Unlinked = None  # how the groups share their unlinked children

    @classmethod
    def from_counts(
        cls,
        children: pd.DataFrame,
        women: pd.Series,
        unlinked: pd.Series | None = None,
    ) -> "Tabulation":
        """Take a finished table. It does not know households, so has no intervals.

        Parameters
        ----------
        children
            Linked children by the mother's completed age at the census (rows,
            within 15-64) and their own (columns, within 0-14). Empty means none.
        women
            Women by completed age, mothers or not.
        unlinked
            Children with no mother found, by their age.

        Examples
        --------
        >>> table = Tabulation.from_counts(
        ...     pd.DataFrame({4: {28: 4}}), women=pd.Series({28: 19}))
        >>> float((table + table).children.loc[28, 4])
        8.0
        """
        totals = np.zeros(cells.SIZE)
        by_mother = _on_all_ages(children, WOMEN_AGES, "children")
        totals[cells.CHILDREN] = _on_all_ages(by_mother.T, YEARS, "children").T
        totals[cells.WOMEN] = _on_all_ages(women, WOMEN_AGES, "women")
        if unlinked is not None:
            totals[cells.UNLINKED] = _on_all_ages(unlinked, YEARS, "unlinked")
        return cls(EVERYONE, totals, None, Counter())

    @property
    def children(self) -> pd.DataFrame:
        """Linked children N(x, t), by the mother's age and their own."""
        return pd.DataFrame(self._summed()[cells.CHILDREN], WOMEN_AGES, YEARS)

    @property
    def women(self) -> pd.Series:
        """Women M(x), by age at the census."""
        return pd.Series(self._summed()[cells.WOMEN], WOMEN_AGES, name="women")

    @property
    def unlinked(self) -> pd.Series:
        """Children N(?, t) with no mother 15 to 49 years older, by their age."""
        return pd.Series(self._summed()[cells.UNLINKED], YEARS, name="unlinked")

    def reallocated(self) -> pd.DataFrame:
        """Share the unlinked children of each age among the linked (Cuadro 3).

        An age with unlinked children and no linked one is left empty (NaN).

        Examples
        --------
        >>> table = Tabulation.from_counts(
        ...     pd.DataFrame({4: {28: 4, 35: 30}}), pd.Series({28: 19, 35: 40}),
        ...     unlinked=pd.Series({4: 6}))
        >>> round(float(table.reallocated().loc[28, 4]), 3)
        4.706
        """
        counts = GroupCounts.from_vectors(self._summed(), self._summed())
        shared = method.reallocate(counts.children, counts.linked, counts.unlinked)
        return pd.DataFrame(shared, WOMEN_AGES, YEARS)

    def __add__(self, other: "Tabulation") -> "Tabulation":
        if not isinstance(other, Tabulation):
            return NotImplemented
        if self._groups.name != other._groups.name:
            raise InputError("Tabulations by different columns cannot be added.")
        if (self._clusters is None) != (other._clusters is None):
            raise InputError("A tabulation with clusters adds only to another such.")
        if self._unlinked != other._unlinked:
            raise InputError("Tabulations that differ in `unlinked` cannot be added.")
        groups = check_number_of_groups(self._groups.append(other._groups).unique())
        place, place_other = self._placement(groups), other._placement(groups)
        totals = place @ self._totals + place_other @ other._totals
        products = None
        if self._products is not None and other._products is not None:
            products, more = self._products, other._products
            if not self._groups.equals(other._groups):
                products = place @ products @ place.T
                more = place_other @ more @ place_other.T
            products = products + more
        clusters = None
        if self._clusters is not None and other._clusters is not None:
            labels = self._clusters.labels.append(other._clusters.labels).unique()
            own = self._clusters.on(labels, place)
            clusters = Clusters(labels, own + other._clusters.on(labels, place_other))
        tally = self._tally + other._tally
        return Tabulation(groups, totals, products, tally, clusters, self._unlinked)

    def __radd__(self, other: int) -> "Tabulation":
        return self if other == 0 else NotImplemented  # the 0 that sum() starts from

    def __repr__(self) -> str:
        return (
            f"<Tabulation: {self.women.sum():,.0f} women, "
            f"{self.children.sum().sum():,.0f} linked and "
            f"{self.unlinked.sum():,.0f} unlinked children>"
        )

    def _summed(self) -> np.ndarray:
        return self._totals.reshape(-1, cells.SIZE).sum(axis=0)

    def _placement(self, groups: pd.Index) -> sparse.csr_array:
        """The matrix that moves each block to its place among ``groups``."""
        block_starts = groups.get_indexer(self._groups) * cells.SIZE
        rows = (block_starts[:, None] + np.arange(cells.SIZE)).ravel()
        columns = np.arange(len(rows))
        shape = (len(groups) * cells.SIZE, len(rows))
        return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)

    def _pooled(self) -> bool:
        """Say whether all the groups share all the unlinked children.

        A region shares out its own. But where children do not belong to their mother's
        group (her schooling, say), an unlinked child's group tells nothing.
        """
        if self._unlinked is not None:
            return self._unlinked == "pooled"
        outside = self._tally["outside the mother's group"]
        return outside > MOST_OUTSIDE * self._tally["linked"]

    def _notes_on_design(self) -> Iterator[str]:
        """Say what was assumed of the groups and the clusters, where it matters."""
        name = self._groups.name
        vectors = self._totals.reshape(len(self._groups), cells.SIZE)
        has_women = vectors[:, cells.WOMEN].any(axis=1)
        unlinked = vectors[:, cells.UNLINKED].sum(axis=1)
        outside = self._tally["outside the mother's group"]
        if self._pooled() and self._unlinked is None and unlinked.any():
            yield (
                f"{outside:,} of {self._tally['linked']:,} linked children differ from "
                f"their mother in {name}, so the unlinked children were shared out "
                'over all groups. Give `unlinked="pooled"` to confirm this. For a '
                "trait of the whole household, such as a region, fill in every child's."
            )
        lost = unlinked[~has_women].sum()
        if name is not None and lost and not self._pooled():
            yield (
                f"{lost / unlinked.sum():.1%} of the unlinked children have no {name}, "
                "or one that no woman has, and were left out. Fill it in, or share all "
                'the unlinked children over all groups with `unlinked="pooled"`.'
            )
        if self._clusters is None or not has_women.any():
            return
        counts = self._clusters.counts
        fewest = min(
            len(women_by_cluster(counts, g)) for g in np.flatnonzero(has_women).tolist()
        )
        if fewest < FEWEST_CLUSTERS:
            yield (
                "Where all the women are in one cluster, the interval compares its "
                "households, and holds for that cluster alone."
            )
        elif fewest < FEW_CLUSTERS:
            yield f"An interval that compares only {fewest} clusters is very wide."

    def _groups_with_women(self) -> Iterator[Group]:
        """Give each group that has women, in order, with its counts."""
        pooled = self._pooled()
        vectors = self._totals.reshape(len(self._groups), cells.SIZE)
        everyone = self._summed()
        for number in _order_of_groups(self._groups):
            own = vectors[number]
            if not own[cells.WOMEN].any():
                continue
            if pooled:
                sharing = np.arange(len(self._groups))
                counts = GroupCounts.from_vectors(own, everyone)
            else:
                sharing = np.array([number])
                counts = GroupCounts.from_vectors(own, own)
            yield Group(self._groups[number], number, sharing, counts)

    def _covariance(self, group: Group, width: int) -> sparse.csr_array | None:
        """Give that of a group's counts, if there are households to compare."""
        if self._products is None or self._tally["households"] < 2:
            return None
        clusters = None if self._clusters is None else self._clusters.counts
        return group_covariance(
            self._totals, self._products, clusters, group.number, group.sharing, width
        )


def check_number_of_groups(groups: pd.Index) -> pd.Index:
    """Refuse more groups than the limit, besides that of persons with none."""
    if len(groups) > MAX_GROUPS + 1:
        raise InputError(
            f"The column {groups.name!r} has more than {MAX_GROUPS:,} values, "
            "which is the limit."
        )
    return groups


def _order_of_groups(groups: pd.Index) -> np.ndarray:
    """Order groups that are numbers by value, and then the others by name."""
    values = pd.to_numeric(groups.to_series(), errors="coerce").to_numpy(dtype=float)
    return np.lexsort((groups.to_numpy(dtype=str), values))


def _on_all_ages(counts: Counts, ages: pd.Index, name: str) -> Counts:
    """Put counts on the full range of ages, and refuse any that fall outside it."""
    if counts.index.has_duplicates or not counts.index.isin(ages).all():
        raise InputError(
            f"{name}: ages must be whole numbers from {ages[0]} to {ages[-1]}, "
            "each given once."
        )
    filled = counts.reindex(ages).astype(float).fillna(0)
    values = filled.to_numpy()
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise InputError(f"{name}: counts must be finite and not negative.")
    return filled
