import ast
import inspect

import numpy as np
import pytest

from demolib import parish
from demolib.errors import InputError
from demolib.synthetic import region


def test_it_borrows_nothing_from_the_estimators():
    tree = ast.parse(inspect.getsource(region))
    imports = [n for n in ast.walk(tree) if isinstance(n, ast.Import | ast.ImportFrom)]
    ours = [ast.unparse(n) for n in imports if "demolib" in ast.unparse(n)]
    assert [line.split()[1] for line in ours] == ["demolib.errors", "demolib.sex_ratio"]


def test_the_method_hands_on_its_names():
    assert (parish.Region, parish.History) == (region.Region, region.History)
    assert not hasattr(parish, "Province")


def test_every_person_is_accounted_for(eventful):
    truth = eventful.truth
    change = truth.births - truth.deaths - truth.emigrants
    assert np.array_equal(truth.population.diff().iloc[1:], change.iloc[1:])
    assert eventful.by_age.sum(axis=1).equals(truth.population)
    assert (eventful.by_age >= 0).all(axis=None)


def test_the_registers_lose_what_they_are_told_to(eventful, steady):
    assert steady.registers.burials.equals(steady.truth.deaths)
    books, truth = eventful.registers.loc[:20].sum(), eventful.truth.loc[:20].sum()
    lost = truth.deaths - books.burials
    assert lost / (lost + books.child_burials) == pytest.approx(0.29, abs=0.02)
    assert books.baptisms / truth.births == pytest.approx(0.95, abs=0.005)


def test_the_truth_describes_the_people(steady):
    truth = steady.truth
    alive = (steady.by_age[24].shift(-24) + steady.by_age[25].shift(-25)) / 2
    assert (alive / truth.births).mean() == pytest.approx(truth.survival[1], abs=0.003)
    assert truth.celibacy.mean() == pytest.approx(0.12, abs=0.005)
    lived = sum(steady.by_age[x].shift(-x) for x in steady.by_age) / truth.births
    assert lived.mean() == pytest.approx(truth.e0[1], abs=0.2)


def test_true_marital_fertility_moves_only_when_wives_bear_more_or_less():
    fertile = region.Region(years=120, fertility_swing=0.2).simulate(seed=1).truth
    assert fertile.marital_fertility.corr(fertile.children_per_marriage) > 0.95
    late = region.Region(years=120, age_swing=2).simulate(seed=1).truth
    assert (late.marital_fertility == 1).all()
    assert np.ptp(late.children_per_marriage) > 0.5


def test_a_seed_gives_one_history():
    first, again, other = (region.Region(years=5).simulate(s) for s in (1, 1, 2))
    assert first.registers.equals(again.registers)
    assert not first.registers.equals(other.registers)


def test_a_hamlet_can_be_simulated_and_nonsense_cannot():
    truth = region.Region(years=30, size=100, crises=0.2).simulate().truth
    assert not np.isinf(truth).any(axis=None)
    with pytest.raises(InputError, match="crises must be from 0 to 0.2"):
        region.Region(crises=3)
