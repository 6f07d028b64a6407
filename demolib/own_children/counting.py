"""From a household roster to its tabulation."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from demolib.errors import InputError
from demolib.own_children import cells
from demolib.own_children.linking import NOBODY, NOT_FOUND, find_mothers
from demolib.own_children.method import FERTILE_AGES, WOMEN_AGES
from demolib.own_children.people import (
    FEMALE,
    NO_AGE,
    NO_SEX,
    Ages,
    CodedRoster,
    row_and_household,
)
from demolib.own_children.rules import DEFAULT_RULES, LinkRule
from demolib.own_children.tabulation import (
    EVERYONE,
    Clusters,
    Tabulation,
    Unlinked,
    check_number_of_groups,
)
from demolib.validation import numbers, refuse

MAX_WEIGHT = 1e100  # its square must stay finite
NOT_COUNTED = -1


def tabulate(
    roster: pd.DataFrame,
    *,
    rules: Sequence[LinkRule] = DEFAULT_RULES,
    ages: Ages = "completed",
    by: str | None = None,
    unlinked: Unlinked = None,
) -> Tabulation:
    """Link the children of a roster, and count children and women.

    Persons with no age are left out. A child whose reported mother is not 15 to 49
    years older counts as unlinked.

    Parameters
    ----------
    roster
        Whole households, as for :func:`link`. With a ``weight`` column, each person
        counts for that many. With a ``cluster`` column, the intervals take clusters
        as the independent draws, in place of households.
    rules, ages
        As for :func:`link`.
    by
        A column that divides the population. A linked child goes with its mother.
    unlinked
        Whether unlinked children are shared out ``"within"`` their own group, as suits
        a region, or ``"pooled"`` over all groups, as suits the mother's schooling. If
        neither is given they stay within, unless over 5% of the linked children differ
        from their mother. They are then pooled, and :func:`cautions` says so.

    Examples
    --------
    >>> family = pd.DataFrame({
    ...     "household": 1, "age": [30, 25, 3], "sex": ["male", "female", "male"],
    ...     "relation": ["head", "spouse", "child"]})
    >>> tabulate(family)
    <Tabulation: 1 women, 1 linked and 0 unlinked children>
    """
    check_sharing(unlinked, by)
    people = CodedRoster.from_roster(roster, ages)
    group, groups = _grouping(roster, by)
    group = group[people.row]
    child, mother, outcome = find_mothers(people, rules)
    gap = people.age[mother] - people.age[child]
    linked = (mother != NOBODY) & _within(gap, FERTILE_AGES)
    linked_child, mother = child[linked], mother[linked]

    tally = _tally(people, ages, child, outcome)
    in_another_group = group[linked_child] != group[mother]
    tally["outside the mother's group"] = int(in_another_group.sum())
    tally["linked"] = len(linked_child)
    group[linked_child] = group[mother]

    # Add up the weights in a table with a row per household and a column per cell.
    cell = _cell_of_each_person(people, child, linked_child, mother)
    counted = np.flatnonzero(cell != NOT_COUNTED)
    columns = group[counted] * cells.SIZE + cell[counted]
    weights = _weights(roster)[people.row[counted]]
    rows = people.household[counted].astype(np.intp, copy=False)
    sizes = np.bincount(rows, minlength=tally["households"])
    row_starts = np.append(0, np.cumsum(sizes))  # persons are in order of household
    positions = columns.astype(np.int32), row_starts.astype(np.int32)
    shape = tally["households"], len(groups) * cells.SIZE
    households = sparse.csr_array((weights, *positions), shape)
    products = sparse.csr_array(households.T @ households)
    clusters = _clusters(roster, people, households) if "cluster" in roster else None
    totals = households.sum(axis=0)
    return Tabulation(groups, totals, products, tally, clusters, unlinked)


def check_sharing(unlinked: Unlinked, by: str | None) -> None:
    """Refuse a way of sharing unlinked children that is unknown or has no effect."""
    if unlinked not in (None, "within", "pooled"):
        raise InputError(f"`unlinked` must be within or pooled, not {unlinked!r}.")
    if unlinked is not None and by is None:
        raise InputError("`unlinked` concerns the groups of `by`: give both.")


def _clusters(
    roster: pd.DataFrame, people: CodedRoster, households: sparse.csr_array
) -> Clusters:
    """Add up the households of each cluster. Those with none form one more."""
    cluster, labels = pd.factorize(roster["cluster"])
    cluster = cluster[people.row]
    of_household = np.full(households.shape[0], -1)
    given = cluster >= 0
    of_household[people.household[given]] = cluster[given]
    elsewhere = np.zeros(len(roster), dtype=bool)
    elsewhere[people.row] = given & (cluster != of_household[people.household])
    fault = "the household is in two clusters. Its number may start again in each"
    refuse(elsewhere, row_and_household(roster), fault)

    of_household[of_household < 0] = len(labels)
    labels = pd.Index([*map(str, labels), ""], dtype=object)
    number = np.arange(len(of_household))
    shape = len(labels), len(number)
    members = sparse.csr_array((np.ones(len(number)), (of_household, number)), shape)
    return Clusters(labels, members @ households)


def _cell_of_each_person(
    people: CodedRoster, child: np.ndarray, linked_child: np.ndarray, mother: np.ndarray
) -> np.ndarray:
    """Give the cell of Cuadro 2 in which each person counts, or NOT_COUNTED."""
    age, youngest = people.age, WOMEN_AGES.start
    women = np.flatnonzero((people.sex == FEMALE) & _within(age, WOMEN_AGES))
    cell = np.full(len(age), NOT_COUNTED, dtype=np.int32)
    cell[women] = cells.WOMEN[age[women] - youngest]
    cell[child] = cells.UNLINKED[age[child]]
    cell[linked_child] = cells.CHILDREN[age[mother] - youngest, age[linked_child]]
    return cell


def _tally(
    people: CodedRoster, ages: Ages, child: np.ndarray, outcome: np.ndarray
) -> Counter[str]:
    counts = {
        "persons": len(people.age),
        "households": people.household.max(initial=-1) + 1,
        "women": ((people.sex == FEMALE) & _within(people.age, WOMEN_AGES)).sum(),
        "no age": (people.age == NO_AGE).sum(),
        "no sex": _within(people.age[people.sex == NO_SEX], WOMEN_AGES).sum(),
        "no year started": people.ages_of_zero if ages == "started" else 0,
    }
    if people.mother_line is not None:
        named = ~np.isnan(people.mother_line[child])
        counts["impossible mother"] = (outcome[named] >= NOT_FOUND).sum()
    return Counter({name: int(count) for name, count in counts.items()})


def _within(values: np.ndarray, span: range | pd.RangeIndex) -> np.ndarray:
    return (values >= span.start) & (values < span.stop)


def _weights(roster: pd.DataFrame) -> np.ndarray:
    if "weight" not in roster:
        return np.ones(len(roster))
    weight = numbers(roster, "weight")
    usable = (weight >= 0) & (weight < MAX_WEIGHT)
    fault = "every person needs a finite 'weight' of 0 or more"
    refuse(~usable, row_and_household(roster), fault)
    return weight


def _grouping(roster: pd.DataFrame, by: str | None) -> tuple[np.ndarray, pd.Index]:
    if by is None:
        return np.zeros(len(roster), dtype=int), EVERYONE
    if by not in roster:
        raise InputError(f"The roster has no column {by!r} to divide it by.")
    group, given = pd.factorize(roster[by])
    group[group < 0] = len(given)  # an empty cell
    labels = pd.Index([*given, "(not given)"], dtype=object, name=by)
    return group, check_number_of_groups(labels)
