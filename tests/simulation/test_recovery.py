"""Life tables recovered from living parents."""

from dataclasses import replace

import numpy as np
import pytest

from demolib import datasets
from demolib.audit import published
from demolib.simulation import (
    Population,
    calibrate,
    load_regime,
    recovery,
    simulate_kin,
)

AGES = [5, 20, 35, 50, 65]
TUSCANY, FRANCE = load_regime("tuscany-1427"), load_regime("france-1750")
SETTINGS = {"youngest_bride": 12, "fecundability_end": 45.5}


def simulated_parents(regime, egos):
    kin = simulate_kin(regime, egos, ages=AGES, as_published=["whole-years"])
    return kin.living[["father", "mother"]]


def stored(family, name):
    return load_regime(datasets.DATA / f"regimes/recovered/{family}-{name}.toml")


def test_living_parents_are_those_of_the_simulation():
    expected = recovery.living_parents(TUSCANY, AGES)
    assert np.allclose(simulated_parents(TUSCANY, 40_000), expected, atol=0.01)


def test_a_known_life_table_is_recovered_from_simulated_parents():
    truth = replace(TUSCANY, e0_female=31, e0_male=27, mortality_slope=0.85)
    # Start from other tables, which give the same NRR and completed fertility.
    kept = Population(truth).summary[["e0", "nrr", *recovery.INDICATORS]]
    start = calibrate(
        **kept, marriage_age=18.34, celibacy=0.0284, **SETTINGS, mortality="north"
    )
    fit = recovery.fit_life_tables(start, simulated_parents(truth, 40_000), "west")
    assert fit.mortality_slope == pytest.approx(0.85, abs=0.02)
    assert fit.e0_female == pytest.approx(31, abs=0.2)
    assert fit.e0_male == pytest.approx(27, abs=0.7)


def test_carried_tables_keep_fertility_and_marriage_and_free_the_nrr():
    source = replace(TUSCANY, e0_female=33, e0_male=30, mortality="south")
    carried = Population(recovery.carry_life_tables(source, FRANCE))
    assert carried.female_table.e0 == pytest.approx(33, abs=1e-3)
    assert carried.regime.mortality == "south"
    assert carried.summary["completed_fertility"] == pytest.approx(5.68, abs=1e-3)
    assert carried.summary["marriage_age_men"] == pytest.approx(30.36, abs=1e-3)
    assert carried.summary["nrr"] > 1.2


@pytest.mark.parametrize("family", ["west", "north", "east", "south", "brass"])
def test_the_stored_france_has_tuscanys_tables_and_both_meet_cuadro_3(family):
    tuscany, france = stored(family, TUSCANY.name), stored(family, FRANCE.name)
    for setting in ["mortality", *recovery.LIFE_TABLES]:
        assert getattr(france, setting) == getattr(tuscany, setting)
    for regime, more in ((tuscany, ["nrr"]), (france, [])):
        rows = [*recovery.INDICATORS, "marriage_age", *more]
        targets = published("devolder/3").loc[rows, regime.name]
        assert np.allclose(Population(regime).summary[rows], targets, atol=1e-3)
