import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import demolib
from demolib import DataWarning, InputError, graduation
from demolib.audit import published
from demolib.cli import main

AGES = range(15, 50, 5)
TAIWAN = pd.Series([339, 1435, 1748, 1554, 1130, 659, 173], AGES) / 5000
JAPAN = pd.Series([44, 654, 1030, 745, 387, 115, 7], AGES) / 5000
quiet = pytest.mark.filterwarnings("ignore::demolib.errors.DataWarning")


def known(start, width, groups, coefficients):
    """The rates and parities of one of Brass's curves, by numerical integration."""
    span = width * groups

    def rate(age):
        x = (age - start) / span
        return x * (1 - x) ** 2 * np.polyval(coefficients[::-1], x) / span

    def born(age):
        return quad(rate, start, age)[0]

    ages = [start + width * i for i in range(groups)]
    return [
        pd.Series({age: quad(g, age, age + width)[0] / width for age in ages})
        for g in (rate, born)
    ]


LAYOUTS = [(15, 5, 7), (13, 5, 7), (15, 5, 6), (12, 1, 40), (14.5, 2.5, 14)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_least_squares_recovers_a_curve_of_the_family(layout):
    rates, parities = known(*layout, [60, -40, 90, 30])
    curve = graduation.fit_parities(parities)
    assert np.allclose(curve.coefficients, [60, -40, 90, 30])
    assert np.allclose(curve.rates(layout[1]), rates)
    assert np.allclose(curve.parities(layout[1]), parities)


def test_moments_recover_a_curve_of_the_family_as_the_groups_narrow():
    rates, _ = known(15, 1, 35, [60, -40, 90, 30])
    assert np.allclose(graduation.fit_rates(rates).rates(1), rates, atol=1e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_local_fitting_is_exact_for_two_coefficients(layout):
    rates, parities = known(*layout, [50, 20])
    assert np.allclose(graduation.local_parities(rates), parities)
    assert np.allclose(graduation.local_rates(parities), rates)
    assert np.allclose(graduation.fit_locally(rates).parities(layout[1]), parities)


@quiet
@given(
    st.lists(st.floats(0, 0.5), min_size=4, max_size=12),
    st.integers(10, 18),
    st.sampled_from([1, 2, 5, 7]),
)
def test_graduation_and_regrouping_keep_total_fertility(values, start, width):
    rates = pd.Series(values, start + 5 * np.arange(len(values)))
    for fit in (graduation.fit_rates, graduation.fit_locally):
        total = width * fit(rates).rates(width).sum()
        assert total == pytest.approx(5 * rates.sum(), abs=1e-7)


@quiet
@pytest.mark.parametrize("population", published("brass/4").filter(like="observed"))
def test_the_advice_on_local_fitting_holds_in_brass_s_populations(population):
    parities = published("brass/4")[population].set_axis(AGES) / 1000
    rates = published("brass/6")[population].drop("Total").set_axis(AGES) / 5000

    def error(estimate, truth):
        return (estimate - truth).abs().mean()

    extended = error(graduation.fit_locally(rates).parities(), parities)
    smooth = error(graduation.fit_rates(rates).parities(), parities)
    local = error(graduation.local_parities(rates), parities)
    assert extended < smooth < local

    smooth = error(graduation.fit_parities(parities).rates(), rates)
    local = error(graduation.local_rates(parities), rates)
    assert local < smooth


def test_a_local_curve_keeps_every_group():
    single = graduation.fit_locally(TAIWAN).rates(1)
    assert np.allclose(single.to_numpy().reshape(7, 5).mean(axis=1), TAIWAN)


def test_the_curve_is_zero_outside_the_childbearing_years():
    curve = graduation.fit_rates(TAIWAN)
    assert np.allclose(curve([0, 14.9, 15, 50, 80]), 0)
    assert curve.parities([60, 70]).item() == pytest.approx(7.038)


def test_a_negative_rate_is_kept_with_a_warning():
    with pytest.warns(DataWarning, match="negative in the groups starting at 15, 16 "):
        assert graduation.fit_rates(JAPAN).rates(1)[16] < 0
    forgetful = pd.Series([0.1, 1.1, 2.6, 3.8, 4.8, 4.5, 4.2], AGES)
    with pytest.warns(DataWarning, match="negative"):
        graduation.local_rates(forgetful)


@pytest.mark.parametrize("local", [False, True])
@pytest.mark.parametrize("rates", [TAIWAN, 0 * TAIWAN])
def test_good_data_and_no_fertility_give_no_warning(rates, local):
    with warnings.catch_warnings(action="error"):
        table = demolib.graduate(
            pd.DataFrame({"age": AGES, "rate": rates}), local=local
        )
    assert table.columns.tolist() == ["age", "rate", "parity"]
    assert table["rate"].sum() == pytest.approx(rates.sum())


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (TAIWAN[:3], "4 to 200 age groups"),
        (pd.Series(0.1, range(201)), "4 to 200 age groups"),
        (TAIWAN.drop(30), "equally wide"),
        (TAIWAN.set_axis([15] * 7), "equally wide"),
        (TAIWAN.set_axis(list("abcdefg")), "age at which each group starts"),
        (TAIWAN.where(TAIWAN.index != 30), "rate at age 30 is nan"),
        (-TAIWAN, "rate at age 15 is -"),
    ],
)
def test_unusable_rates_are_refused(rates, message):
    with pytest.raises(InputError, match=message):
        graduation.fit_rates(rates)


@pytest.mark.parametrize("groups", [0, -1, np.nan, [20], [30, 20]])
def test_unusable_groups_are_refused(groups):
    with pytest.raises(InputError, match="age groups"):
        graduation.fit_rates(TAIWAN).rates(groups)


def test_five_year_totals_given_as_rates_draw_a_warning():
    with pytest.warns(DataWarning, match="five times the rate"):
        demolib.graduate(pd.DataFrame({"age": AGES, "rate": 2.5 * TAIWAN}))


def test_the_command_splits_rates_and_draws_them(tmp_path):
    source, table, figure = (tmp_path / n for n in ("in.csv", "out.csv", "out.png"))
    pd.DataFrame({"age": AGES, "rate": TAIWAN})[::-1].to_csv(source, index=False)
    options = ["--width", "1", "--output", str(table), "--plot", str(figure)]
    assert main(["graduate", str(source), *options]) == 0
    result = pd.read_csv(table)
    assert result["age"].tolist() == list(range(15, 50))
    assert result["rate"].sum() == pytest.approx(7.038)
    assert figure.read_bytes().startswith(b"\x89PNG")


def test_normal_equations_can_be_rounded_as_by_hand():
    exact = graduation.least_squares_multipliers()
    assert np.allclose(graduation.least_squares_multipliers(digits=17), exact)

    # R'R is 1.23² = 1.5129 on the diagonal, which two digits make 1.5.
    integrals = pd.DataFrame(1.23 * np.identity(4), columns=list("ABCD"))
    rounded = graduation.least_squares_multipliers(integrals=integrals, digits=2)
    assert np.allclose(rounded, 1.23 / 1.5 * np.identity(4))


@pytest.mark.parametrize("digits", [0, -3, 2.5])
def test_unusable_digits_are_refused(digits):
    with pytest.raises(InputError, match="digits must be"):
        graduation.least_squares_multipliers(digits=digits)
