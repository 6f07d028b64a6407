"""Find each child's mother in a household roster."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from demolib.own_children.method import CHILDHOOD
from demolib.own_children.people import (
    FEMALE,
    MALE,
    MAX_HOUSEHOLD,
    MAX_LINE,
    Ages,
    CodedRoster,
    line_key,
)
from demolib.own_children.rules import (
    DEFAULT_RULES,
    MARITAL,
    NO_RULE,
    LinkRule,
    first_rule,
)

OUTCOMES = ("reported", "reported absent", "no mother found")
REPORTED, REPORTED_ABSENT, NOT_FOUND = range(len(OUTCOMES))
NOBODY = -1
PAIRS_AT_ONCE = 500_000


def link(
    roster: pd.DataFrame,
    *,
    rules: Sequence[LinkRule] = DEFAULT_RULES,
    ages: Ages = "completed",
) -> pd.DataFrame:
    """Link each child under 15 to a woman of its household.

    A ``mother_line`` that is filled in is believed: it names a woman, or, if it is
    0 or no line of the household, says that the mother is not there. The other
    children go to the first rule that some woman fits. Among several such women the
    order of preference is: one who is not single; the nearest listed before the
    child; the nearest listed after it.

    Give the relation ``stepchild-of-wife`` to a child of the head who is known not to
    be his wife's. No default rule links it, so it is shared out with the orphans.

    Parameters
    ----------
    roster
        One row per person: ``household``, ``age`` (years), ``sex`` and ``relation``
        in the book's words, and optionally ``line``, ``marital`` and
        ``mother_line``. Without ``line``, lines count from 1 in each household.
    rules
        The rules, in order of priority.
    ages
        Whether ``age`` counts years completed or years started.

    Returns
    -------
    pandas.DataFrame
        The roster with ``line``, ``linked_mother_line`` and ``link_rule``. The last
        two are empty for anyone not known to be under 15.

    Examples
    --------
    >>> family = pd.DataFrame({
    ...     "household": 1, "age": [30, 25, 3], "sex": ["male", "female", "male"],
    ...     "relation": ["head", "spouse", "child"]})
    >>> link(family).loc[2, ["linked_mother_line", "link_rule"]].tolist()
    [np.int64(2), "head's child"]
    """
    people = CodedRoster.from_roster(roster, ages)
    child, mother, outcome = find_mothers(people, rules)

    # Put the results back in the order of the roster's rows.
    line = np.empty_like(people.line)
    line[people.row] = people.line
    mother_line = np.full(len(roster), np.nan)
    found = mother != NOBODY
    mother_line[people.row[child[found]]] = people.line[mother[found]]
    outcome_names = [*OUTCOMES, *(rule.name for rule in rules)]
    codes, names = pd.factorize(pd.Index(outcome_names))  # rules may share a name
    rule = np.full(len(roster), -1)
    rule[people.row[child]] = codes[outcome]
    return roster.assign(
        line=line,
        linked_mother_line=pd.array(mother_line, dtype="Int64"),
        link_rule=pd.Categorical.from_codes(rule, names).remove_unused_categories(),
    )


def find_mothers(
    people: CodedRoster, rules: Sequence[LinkRule]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give each child's position, its mother's (or NOBODY), and how she was found.

    The last counts through OUTCOMES and then through the rules.
    """
    child = np.flatnonzero((people.age >= 0) & (people.age < CHILDHOOD))
    mother, outcome = _reported_mothers(people, child)
    unsettled = np.flatnonzero(outcome == NOT_FOUND)
    found, rule = _likeliest_mothers(people, child[unsettled], first_rule(rules))
    mother[unsettled] = found
    outcome[unsettled] = np.where(found == NOBODY, NOT_FOUND, len(OUTCOMES) + rule)
    return child, mother, outcome


def _reported_mothers(people: CodedRoster, child: np.ndarray) -> tuple[np.ndarray, ...]:
    """Follow ``mother_line``. One that names a man or the child settles nothing."""
    mother = np.full(len(child), NOBODY)
    outcome = np.full(len(child), NOT_FOUND)
    if people.mother_line is None:
        return mother, outcome
    line = people.mother_line[child]
    usable = (line > 0) & (line <= MAX_LINE) & (line == np.floor(line))
    whole_line = np.where(usable, line, 0).astype(np.int64)

    # Look the line up among those of the child's household.
    keys = line_key(people.household, people.line)
    wanted = line_key(people.household[child], whole_line)
    named = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    present = usable & (keys[named] == wanted)

    outcome[~np.isnan(line) & ~present] = REPORTED_ABSENT
    believed = present & (people.sex[named] != MALE) & (named != child)
    mother[believed] = named[believed]
    outcome[believed] = REPORTED
    return mother, outcome


def _likeliest_mothers(
    people: CodedRoster, child: np.ndarray, rule_table: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Rank the women of each child's household, and keep the first if a rule fits."""
    women = np.flatnonzero((people.sex == FEMALE) & (people.age >= CHILDHOOD))
    home = people.household[child]
    women_per_household = np.bincount(
        people.household[women].astype(np.intp), minlength=home.max(initial=0) + 1
    )
    # A child's candidates stand together in `women`, which is in order of household.
    candidates = women_per_household[home]
    first_candidate = np.cumsum(women_per_household)[home] - candidates

    mother = np.full(len(child), NOBODY)
    mother_rule = np.zeros(len(child), dtype=int)
    for batch in _batches(candidates):
        # List every pair of a child and a candidate, child by child.
        pairs = candidates[batch]
        first_pair = np.cumsum(pairs) - pairs
        offset = np.repeat(first_candidate[batch] - first_pair, pairs)
        woman = women[np.arange(pairs.sum()) + offset]
        rule, rank = _rank(people, np.repeat(child[batch], pairs), woman, rule_table)

        best_rank = np.minimum.reduceat(rank, first_pair)
        best = np.flatnonzero(rank == np.repeat(best_rank, pairs))
        mother[batch] = np.where(rule[best] == NO_RULE, NOBODY, woman[best])
        mother_rule[batch] = rule[best]
    return mother, mother_rule


def _batches(candidates: np.ndarray) -> list[np.ndarray]:
    """Split the children who live with a woman, so that the pairs fit in memory."""
    children = np.flatnonzero(candidates)
    batch = np.cumsum(candidates[children], dtype=np.int64) // PAIRS_AT_ONCE
    parts = np.split(children, np.flatnonzero(np.diff(batch)) + 1)
    return [part for part in parts if len(part)]


def _rank(
    people: CodedRoster, child: np.ndarray, woman: np.ndarray, rule_table: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Give each pair's rule, and a rank that is lowest for the likeliest mother.

    The women are ordered by four keys, each of which breaks the ties of the one before.
    No two women of one child tie on all four.
    """
    gap = people.age[woman] - people.age[child]
    marital = people.marital[woman]
    rule = rule_table[people.relation[child], people.relation[woman], marital, gap]
    single = marital == MARITAL.index("single")
    listed_after = woman > child
    distance = np.abs(child - woman).astype(np.int32)

    # Each key is one digit of the rank, so the earlier keys count for more.
    rank = rule.astype(np.int32)  # 1. the earliest rule that fits
    rank = rank * 2 + single  # 2. a woman who is not single
    rank = rank * 2 + listed_after  # 3. one who is listed before the child
    rank = rank * MAX_HOUSEHOLD + distance  # 4. the nearest in the list
    return rule, rank
