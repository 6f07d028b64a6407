"""Recover the life tables behind a printed table of living parents.

Devolder (1995) prints one life expectancy for each regime, and no life table. But the
chance that ego's father or mother is alive tells us how fast adults died, and the net
reproduction rate tells us how many girls lived to be mothers.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from demolib.simulation.biology import Floats
from demolib.simulation.population import Population
from demolib.simulation.regime import Regime

LIFE_TABLES = ["e0_female", "e0_male", "mortality_slope"]
#: Two indicators of Cuadro 3 that mortality moves, and the settings that restore them.
INDICATORS = ["completed_fertility", "marriage_age_men"]
RESTORING = ["amenorrhoea", "husband_shift"]
#: A miss in an indicator counts this many times one in the parents, so that it is met.
FIRMNESS = 10


def living_parents(regime: Regime, ages: list[int]) -> pd.DataFrame:
    """The chance that ego's ``father`` and ``mother`` are alive at each of ``ages``.

    Ages are in completed years, as in the published program. Every father is taken to
    be older than his wife by the mean gap at marriage.
    """
    population = Population(regime)
    summary = population.summary
    gap = summary["marriage_age_men"] - summary["marriage_age"]
    mothers = population.stable.mothers_ages
    share = mothers.to_numpy()
    x = mothers.index.to_numpy()[:, None]
    a = np.array(ages)

    # The sum over x of share(x) l(x + a) / l(x + 1/2): she was alive at the birth.
    women = population.female_table.survival
    mother = share @ (women(x + a) / women(x + 0.5))
    # He was alive nine months before it.
    men = population.male_table.survival
    father = share @ (men(x + gap + a) / men(x + gap - 0.25))

    index = pd.Index(ages, name="age")
    return pd.DataFrame({"father": father, "mother": mother}, index)


def fit_life_tables(regime: Regime, parents: pd.DataFrame, family: str) -> Regime:
    """``regime`` with the life tables of one family that best give ``parents``.

    ``parents`` is a table like that of `living_parents`. The regime keeps its net
    reproduction rate, its completed fertility and its ages at marriage. Its life
    expectancy is left free.
    """
    kept = Population(regime).summary[["nrr", *INDICATORS]]

    def misses(trial: Regime) -> Floats:
        in_parents = living_parents(trial, parents.index.tolist()) - parents
        in_indicators = Population(trial).summary[kept.index] - kept
        return np.append(in_parents, FIRMNESS * in_indicators)

    # A slope of exactly 1 gives the family's own table, whose person-years follow
    # other rules. A search that starts on that small step cannot leave it.
    start = replace(regime, mortality=family, mortality_slope=0.9)
    return _least_squares(misses, start, LIFE_TABLES + RESTORING)


def carry_life_tables(source: Regime, regime: Regime) -> Regime:
    """``regime`` with the life tables of ``source``.

    It keeps its completed fertility and its ages at marriage, but not its net
    reproduction rate.
    """
    kept = Population(regime).summary[INDICATORS]

    def misses(trial: Regime) -> Floats:
        return (Population(trial).summary[INDICATORS] - kept).to_numpy()

    tables = {name: getattr(source, name) for name in ["mortality", *LIFE_TABLES]}
    return _least_squares(misses, replace(regime, **tables), RESTORING)


def _least_squares(
    misses: Callable[[Regime], Floats], start: Regime, settings: list[str]
) -> Regime:
    """Move some settings of a regime until the sum of squared misses is least."""

    def changed(values: Floats) -> Regime:
        changes: dict[str, Any] = dict(zip(settings, values, strict=True))
        return replace(start, **changes)

    first = [getattr(start, name) for name in settings]
    fit = least_squares(lambda x: misses(changed(x)), first, method="lm", xtol=1e-5)
    return changed(fit.x)
