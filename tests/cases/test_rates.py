"""Files of rates, as they come, through `graduate` and `kin`."""

import re

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from demolib import graduation
from demolib.datasets import DATA
from demolib.errors import DataWarning
from demolib.io import KIN_RATES, read_table, schedules

AGES = range(15, 50, 5)
GROUPS = [f"{age}-{age + 4}" for age in AGES]
RATES = np.array([0.07, 0.17, 0.18, 0.14, 0.09, 0.04, 0.01])
ACROSS = ",".join(GROUPS)
PER_1000 = ",".join(f"{1000 * rate:.0f}" for rate in RATES)
UN = DATA / "inputs" / "wpp2019_rates.csv"


def tfr(result):
    return result["rate"].sum() * np.diff(result["age"])[-1]


def mother_at_50(result):
    return result.set_index(["kin", "age"]).loc[("mother", 50), "living"]


def rows(pattern, scale=1):
    pairs = zip(GROUPS, AGES, scale * RATES, strict=True)
    return "".join(
        pattern.format(group=group, age=age, rate=round(rate, 6)) + "\n"
        for group, age, rate in pairs
    )


def hmd(title, table):
    """Write a table as the HMD does, with a column for each sex."""
    ages = table["Age"].astype(str).mask(table["Age"] == 100, "100+")
    text = table.assign(Age=ages).to_string(index=False, float_format="{:.6f}".format)
    return f"Atlantis, {title}, \tLast modified: 01 Jan 2024\n\n{text}\n"


@pytest.fixture
def mx(desk):
    return pd.read_csv("04_abridged_mx.csv")


# The cases, in the order of their numbers


def test_04_death_rates_are_read_as_rates(desk):
    result, err = desk.run("kin 04_abridged_mx.csv asfr.csv")
    control, _ = desk.run("kin 04_abridged_qx_control.csv asfr.csv")
    assert mother_at_50(control) == pytest.approx(0.413, abs=5e-4)
    assert mother_at_50(result) == pytest.approx(0.413, abs=0.005) and err == ""


def test_04_death_rates_named_as_probabilities_are_refused(desk):
    result, err = desk.run("kin 04_abridged_mx.csv asfr.csv --column qx=mx")
    assert result is None and "--column mx=mx instead" in err


def test_05_percentages_take_the_tfr(desk):
    line = "graduate 05_wpp_percent_asfr.txt"
    for flags in ("", "--column rate=2015-2020", "--per 1000"):
        result, err = desk.run(f"{line} {flags}")
        assert result is None and "percentages of the total fertility" in err
        assert "--tfr" in err and "--per" not in err
        result, _ = desk.run(f"{line} {flags} --tfr 3.5 --local")
        np.testing.assert_allclose(result["rate"], RATES, atol=1e-6)


@pytest.mark.parametrize("flags", ["", "--local", "--width 1", "--local --width 1"])
def test_06_only_the_childbearing_ages_are_fitted(desk, flags):
    padded = desk.run(f"graduate 06_zero_padded.csv {flags}")[0].set_index("age")
    plain = desk.run(f"graduate asfr.csv {flags}")[0].set_index("age")
    np.testing.assert_allclose(padded.loc[plain.index], plain, atol=1e-9)
    assert not padded["rate"].drop(plain.index).any()
    np.testing.assert_allclose(padded.loc[50:, "parity"], 3.5)


def test_07_no_rate_is_negative_and_a_poor_fit_is_named(desk):
    result, err = desk.run("graduate 07_hfd_negative.txt --year 2020")
    assert len(result) == 44 and (result["rate"] >= 0).all()
    assert tfr(result) == pytest.approx(1.5694, abs=5e-5)
    assert result["parity"].is_monotonic_increasing
    assert "poor fit: it moves 5% of the births" in err


def test_08_a_file_of_many_countries_says_so(desk):
    line = "graduate 08_hfd_all_countries.txt --year 2020"
    result, err = desk.run(line)
    assert result is None and 'column "Code"' in err and '"AAA", "BBB"' in err
    assert tfr(desk.follow(line)) == pytest.approx(1.5694, abs=5e-5)


@pytest.mark.parametrize(
    "line",
    [
        "09_un_data_portal.csv",
        "10_wpp_sheet_wide.csv --per 1000",
        "10_wpp_sheet_wide.csv --year 2010-2015",
        "10_wpp_sheet_wide.csv --year 2014",
        "11_wide_by_year.csv --year 2015",
        "13_ine.csv --column rate=Total --per 1000",
    ],
)
def test_09_to_13_other_layouts_give_the_same_rates(desk, line):
    result, err = desk.run(f"graduate {line}")
    pd.testing.assert_frame_equal(result, desk.run("graduate asfr.csv")[0])
    assert "a total" in err if "ine.csv" in line else err == ""


@pytest.mark.parametrize("labelled", [False, True])
def test_21_a_period_holds_for_five_years(desk, labelled):
    table = pd.read_csv("21_five_year_periods.csv")
    table["asfr"] *= (table["year"] - 1990) / 20
    yearly = pd.concat(table.assign(year=table["year"] + n) for n in range(5))
    if labelled:
        table["year"] = [f"{year}-{year + 5}" for year in table["year"]]
    result, _ = desk.run(f"kin {desk.save(table)} --period 2017")
    expected, _ = desk.run(f"kin {desk.save(yearly)} --period 2017")
    pd.testing.assert_frame_equal(result, expected)
    assert desk.run("kin 21_five_year_periods.csv --period 2015")[0] is not None


@pytest.mark.parametrize("width", [1, 5])
def test_26_local_fitting_keeps_the_parities(desk, width):
    result, _ = desk.run(f"graduate 26_parity.csv --local --width {width}")
    means = result.groupby(result["age"] // 5)["parity"].mean()
    np.testing.assert_allclose(means, pd.read_csv("26_parity.csv")["parity"])
    assert result["parity"].is_monotonic_increasing


def test_27_two_missing_ages_are_refused(desk, mx):
    result, err = desk.run("kin 27_two_rows_missing.csv")
    assert result is None and "missing at age" in err and "30" in err
    result, err = desk.run(f"kin {desk.save(mx[~mx.age.isin([30, 40])])} asfr.csv")
    assert result is None and "missing at age" in err


# Other files of the same kinds

YEARS_ACROSS = rows("{group},0.1,{rate}")
LAYOUTS = {
    "years across": ("Age,2019,2020\n" + YEARS_ACROSS, "--year 2020"),
    "R's headings": ("age,X2010.2015,X2015.2020\n" + YEARS_ACROSS, "--year 2015"),
    "a prefix": (f"asfr_{ACROSS.replace(',', ',asfr_')}\n{PER_1000}\n", "--per 1000"),
    "a heading over the ages": (
        f'Year,"Fertility rate, per 1,000 women",,,,,,\n,{ACROSS}\n2020,{PER_1000}\n',
        "",
    ),
    "a heading over the years": (
        "Age,Fertility rate,\n,2019,2020\n" + YEARS_ACROSS,
        "--year 2020",
    ),
    "a row of units": ("Age,ASFR\n(years),per 1000\n" + rows("{age},{rate}", 1000), ""),
    "Eurostat": (
        "DATAFLOW,age,geo,TIME_PERIOD,OBS_VALUE\nESTAT:DEMO_FRATE,TOTAL,AT,2020,3.5\n"
        + rows("ESTAT:DEMO_FRATE,Y{group},AT,2020,{rate}"),
        "--column rate=OBS_VALUE",
    ),
    "the UN's CSV": (
        "LocID,Location,Time,AgeGrp,AgeGrpStart,ASFR,PASFR\n"
        + rows("1,Atlantis,2020,{group},{age},{rate},9", 1000),
        "--per 1000",
    ),
    "under 20": (
        "age,rate\n" + rows("{group},{rate}").replace("15-19", "Under 20"),
        "",
    ),
    "a cohort's years": ("year,age,rate\n" + rows("19{age},{age},{rate}"), ""),
    "a remark for a year": ("year,age,rate\n" + rows("c. 1970,{age},{rate}"), ""),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_its_rates(desk, name):
    text, flags = LAYOUTS[name]
    result, err = desk.run(f"graduate {desk.save(text)} --local {flags}")
    assert result is not None, err
    assert result["age"].tolist() == list(AGES)
    np.testing.assert_allclose(result["rate"], RATES)


ADVISED = {
    "per 1,000": "age,rate\n" + rows("{age},{rate}", 1000),
    "countries down, ages across": f"Country,{ACROSS}\nA,{PER_1000}\nB,{PER_1000}\n",
    "a total among the parts": "order,age,rate\n"
    + rows("First,{age},{rate}", 0.4)
    + rows("All orders,{age},{rate}"),
}


@pytest.mark.parametrize("name", ADVISED)
def test_following_the_advice_gives_the_right_rates(desk, name):
    result = desk.follow(f"graduate {desk.save(ADVISED[name])} --local")
    np.testing.assert_allclose(result["rate"], RATES)


@pytest.mark.parametrize("command", ["graduate", "kin 04_abridged_mx.csv"])
@pytest.mark.parametrize(
    "scale, flags, words",
    [
        (3.5, "", "more than any whole population"),
        (100, "--per 1000", "fewer than any country"),
        (1 / 0.7, "", "shares of the TFR"),
    ],
)
def test_an_unheard_of_tfr_gets_a_warning(desk, command, scale, flags, words):
    name = desk.save("age,asfr\n" + rows("{age},{rate}", scale))
    result, err = desk.run(f"{command} {name} {flags}")
    assert result is not None and words in err


@pytest.mark.parametrize("youngest", ["15-19", "Under 20"])
def test_ages_may_run_across_from_the_oldest_down(desk, youngest):
    table = pd.read_csv("11_wide_by_year.csv").iloc[:, ::-1]
    table = table.rename(columns={"15-19": youngest})
    result, _ = desk.run(f"graduate {desk.save(table)} --year 2015 --local")
    np.testing.assert_allclose(result["rate"], RATES)


def test_a_life_table_may_run_across_from_the_oldest_down(desk, mx):
    wide = mx.set_index("age").T.iloc[:, ::-1].rename_axis("indicator").reset_index()
    result, _ = desk.run(f"kin {desk.save(wide)} asfr.csv")
    pd.testing.assert_frame_equal(
        result, desk.run("kin 04_abridged_mx.csv asfr.csv")[0]
    )


def test_a_surveys_summary_rows_are_left_out(desk):
    text = "age,rate\n" + rows("{group},{rate}") + "TFR (15-49),3.5\nGFR,120\nCBR,27\n"
    result, err = desk.run(f"graduate {desk.save(text)} --local")
    assert tfr(result) == pytest.approx(3.5) and "TFR (15-49)" in err


def test_no_advice_takes_numbers_of_births_for_rates(desk):
    name = desk.save("age,births,women\n" + rows("{group},{rate},500", 500))
    result, err = desk.run(f"graduate {name} --column rate=births")
    assert result is None and "--per" not in err and "by the women" in err


def test_parities_with_labels_are_never_taken_for_separate_tables(desk):
    table = pd.concat(
        pd.DataFrame(
            {"age": AGES, "parity": parity, "asfr": RATES * (1.8 - parity / 2)}
        )
        for parity in range(3)
    )
    words = {0: "No children", 1: "1 child", 2: "2+ children"}
    pyreadstat.write_dta(table, "a.dta", variable_value_labels={"parity": words})
    expected, _ = desk.run(f"kin 04_abridged_mx.csv {desk.save(table)}")
    pd.testing.assert_frame_equal(desk.run("kin 04_abridged_mx.csv a.dta")[0], expected)
    line = f"kin 04_abridged_mx.csv {desk.save(table.replace({'parity': words}))}"
    assert "Write 0, 1, 2" in desk.run(line)[1]
    assert desk.run(f"{line} --where 'parity=No children'")[0] is None


def test_rates_below_a_row_of_dashes_are_not_taken_for_ages(desk):
    text = "code,name,age,1995,2000,2005,2010,2015\n,,,-,-,-,-,-\n"
    text += "999,Atlantis,15-19,11.3,11.3,10.2,9.1,8.5\n"
    text += rows("999,Atlantis,{group},9,9,9,9,{rate}", 1000).split("\n", 1)[1]
    result, _ = desk.run(f"graduate {desk.save(text)} --year 2015 --per 1000 --local")
    np.testing.assert_allclose(result["rate"], [0.0085, *RATES[1:]])


@pytest.mark.parametrize("name", ["mx", "qx"])
def test_a_blank_first_value_gets_one_message(desk, mx, name):
    mx.loc[0, "mx"] = None
    _, err = desk.run(f"kin {desk.save(mx.rename(columns={'mx': name}))} asfr.csv")
    assert err.count("\n") == 1 and "missing at age 0" in err


def test_a_tfr_does_not_rescale_true_rates(desk):
    result, err = desk.run("graduate asfr.csv --tfr 2")
    assert result is None and "add up to 1 or to 100" in err


@pytest.mark.parametrize("flags", ["", "--width 1", "--local", "--local --width 1"])
@pytest.mark.parametrize(
    "name, values",
    [
        ("rate", [0.002, 0.03, 0.17, 0.08, 0.015, 0.002, 0]),
        ("parity", [0.1, 1.1, 2.6, 3.8, 4.8, 4.5, 4.2]),
    ],
)
def test_no_way_of_graduating_gives_a_negative_rate(desk, name, values, flags):
    table = pd.DataFrame({"age": AGES, name: values})
    result, _ = desk.run(f"graduate {desk.save(table)} {flags}")
    assert (result >= 0).all().all()
    if name == "rate":
        assert tfr(result) == pytest.approx(5 * sum(values))


def test_a_good_fit_is_the_polynomial_itself(desk):
    result, err = desk.run("graduate asfr.csv --width 1")
    curve = graduation.fit_rates(pd.Series(RATES, AGES))
    np.testing.assert_allclose(result["rate"], curve.rates(1), rtol=1e-5)
    np.testing.assert_allclose(result["parity"], curve.parities(1), rtol=1e-5)
    assert err == ""


def test_parities_of_older_women_are_not_fitted(desk):
    older = pd.DataFrame({"age": [50, 55, 60], "parity": [5.7, 5.3, 5.1]})
    name = desk.save(pd.concat([pd.read_csv("26_parity.csv"), older]))
    result, _ = desk.run(f"graduate {name}")
    pd.testing.assert_frame_equal(result[:7], desk.run("graduate 26_parity.csv")[0])
    assert not result["rate"][7:].any()


def mortality_files(mx):
    by_sex = pd.DataFrame({"Year": 2020, "Age": mx.age, "Female": mx.mx})
    by_sex = by_sex.assign(Male=2 * mx.mx, Total=1.5 * mx.mx)
    long = by_sex.melt(["Year", "Age"], var_name="Sex", value_name="Value")
    two_rows = by_sex[["Age", "Male", "Total", "Female", "Total"]]
    return {
        "HMD": hmd("Death rates (period 1x1)", by_sex),
        "deaths": mx.assign(deaths=5000 * mx.mx, exposure=5000).drop(columns="mx"),
        "long": long.assign(Indicator="Age-specific mortality rate m(x,n)"),
        "by sex": by_sex.rename(columns={"Female": "mx_female", "Male": "mx_male"}),
        "two rows": "Age,Males,,Females,\n,mx,ax,mx,ax\n"
        + two_rows.to_csv(index=False, header=False),
        "per 1,000": (mx * [1, 1000]).rename(columns={"mx": "mx per 1000"}),
        "per 100,000": (mx * [1, 100_000])
        .round()
        .rename(columns={"mx": "Death rate per 100,000"}),
    }


@pytest.mark.parametrize(
    "name", ["HMD", "deaths", "long", "by sex", "two rows", "per 1,000", "per 100,000"]
)
def test_mortality_in_any_form_gives_the_same_kin(desk, mx, name):
    result = desk.follow(f"kin {desk.save(mortality_files(mx)[name])} asfr.csv")
    pd.testing.assert_frame_equal(
        result, desk.run("kin 04_abridged_mx.csv asfr.csv")[0]
    )


@pytest.mark.parametrize("per", [1000, 10_000, 100_000])
@pytest.mark.parametrize("level", [1, 0.15])
def test_no_advice_guesses_the_scale_of_death_rates(desk, mx, level, per):
    rates = mx.assign(mx=mx.mx * np.linspace(level, 1, len(mx)) ** 2)
    line = f"kin {desk.save(rates.assign(mx=per * rates.mx))} asfr.csv"
    result, messages = desk.run(line)
    assert result is None
    assert f"per {per:,}" in messages.lower()
    assert re.findall(r"--per (\d+)", messages) in ([], [str(per)])
    expected, _ = desk.run(f"kin {desk.save(rates)} asfr.csv")
    pd.testing.assert_frame_equal(desk.run(f"{line} --per {per}")[0], expected)


def test_no_advice_takes_very_low_fertility_for_high(desk):
    name = desk.save("age,rate\n" + rows("{age},{rate}", 1000 * 0.58 / 3.5))
    result, messages = desk.run(f"graduate {name}")
    assert result is None
    assert (
        "Per 100 it makes a TFR of 5.80. Per 1,000 it makes a TFR of 0.58" in messages
    )
    assert "--per 100" not in messages
    assert tfr(desk.run(f"graduate {name} --per 1000")[0]) == pytest.approx(0.58)
    assert tfr(desk.run(f"graduate {name} --per 100")[0]) == pytest.approx(5.8)


@pytest.mark.parametrize(
    "text, warning",
    [
        (f"Year,{ACROSS}\n2020,,.17,.18,.14,.09,.04,.01", "start at age 20"),
        (f"Year,{ACROSS}\n2020,.07,.17,.18,.14,.09,.04,..", 'column "45-49": left out'),
        ("age,rate\n15,.07\n20,.17\n25,.18\n30,.14", "stop before age 35"),
        ("age,2020\n" + rows("{group},{rate}").replace("0.01", ""), "left out an age"),
    ],
)
def test_fertility_that_lacks_its_first_or_last_ages(desk, text, warning):
    assert warning in desk.run(f"graduate {desk.save(text)}")[1]


def test_the_uns_rates_for_women_are_not_used_for_men_in_silence(desk, mx):
    mx.to_csv("mxF.txt", index=False)
    assert "mxF" not in desk.run("kin mxF.txt asfr.csv")[1]
    assert "used for males" in desk.run("kin mxF.txt asfr.csv --men mxF.txt")[1]


def by_sex_in_rows(mx, female, male):
    return pd.concat([mx.assign(mx=2 * mx.mx, sex=male), mx.assign(sex=female)])


@pytest.mark.parametrize("female, male", ["FM", "MH", "HV", ("mujer", "varón")])
def test_each_sex_is_taken_from_its_own_rows(desk, mx, female, male):
    both = desk.save(by_sex_in_rows(mx, female, male))
    men = desk.save(mx.assign(mx=2 * mx.mx))
    result, _ = desk.run(f"kin {both} asfr.csv --men {both}")
    expected, _ = desk.run(f"kin 04_abridged_mx.csv asfr.csv --men {men}")
    pd.testing.assert_frame_equal(result, expected)


def test_rows_marked_m_are_not_used_for_women_in_silence(desk, mx):
    _, messages = desk.run(f"kin {desk.save(mx.assign(sex='M'))} asfr.csv")
    assert 'the rows are for "M", but they are used for females' in messages


def test_no_advice_guesses_which_number_means_women(desk, mx):
    result, messages = desk.run(f"kin {desk.save(by_sex_in_rows(mx, 2, 1))} asfr.csv")
    assert result is None
    assert 'Write "female" and "male"' in messages
    assert "--where" not in messages


def test_men_are_taken_from_their_own_column(desk, mx):
    both, men = (
        desk.save(mortality_files(mx)["HMD"]),
        desk.save(mx.assign(mx=2 * mx.mx)),
    )
    result, _ = desk.run(f"kin {both} asfr.csv --men {both}")
    expected, _ = desk.run(f"kin 04_abridged_mx.csv asfr.csv --men {men}")
    pd.testing.assert_frame_equal(result, expected)


def test_the_hmd_s_deaths_exposures_and_population(desk, mx):
    def by_sex(title, years, female):
        parts = [
            pd.DataFrame({"Year": year, "Age": mx.age, "Female": values})
            for year, values in zip(years, female, strict=True)
        ]
        return desk.save(hmd(title, pd.concat(parts).assign(Male=7.0, Total=9.0)))

    years, old, new = [1913, 1914, 1915], 1000.0 - 9 * mx.age, 100.0 + 9 * mx.age
    deaths = by_sex("Deaths (period 5x1)", years, [1000 * mx.mx] * 3)
    lived = by_sex("Exposure to risk (period 5x1)", years, [1000.0] * 3)
    marked = [1913, "1914-", "1914+", 1915]
    people = by_sex("Population size (abridged)", marked, [old, old, new, new])
    flags = f"--exposure {lived} --population {people} --period 1915"
    result, err = desk.run(f"kin {deaths} asfr.csv {flags}")
    pairs = zip(years, [old, new, new], strict=True)
    plain = desk.save(pd.concat(mx.assign(year=year, pop=pop) for year, pop in pairs))
    expected, _ = desk.run(f"kin {plain} asfr.csv --period 1915")
    pd.testing.assert_frame_equal(result, expected)
    assert (
        err == "" and "--exposure" in desk.run(f"kin {deaths} asfr.csv --year 1914")[1]
    )


def test_death_rates_headed_qx_get_advice_that_mends_them(desk, mx):
    line = f"kin {desk.save(mx.rename(columns={'mx': 'qx'}))} asfr.csv"
    assert mother_at_50(desk.follow(line)) == pytest.approx(0.413, abs=0.005)


def test_probabilities_headed_mx_get_advice_that_mends_them(desk):
    table = pd.read_csv("04_abridged_qx_control.csv").rename(columns={"qx": "mx"})
    table.loc[table.index[-1], "mx"] = 1
    result = desk.follow(f"kin {desk.save(table)} asfr.csv")
    assert mother_at_50(result) == pytest.approx(0.413, abs=0.005)


@pytest.mark.parametrize("scale, words", [(0.1, "more than any"), (9, "catastrophe")])
def test_an_unheard_of_life_expectancy_gets_a_warning(desk, mx, scale, words):
    rates = mx.assign(mx=(scale * mx.mx + 0.06 * (scale > 1)).clip(upper=0.9))
    assert words in desk.run(f"kin {desk.save(rates)} asfr.csv")[1]


@pytest.mark.filterwarnings("error")
def test_the_un_s_death_rates_pass_as_rates_and_never_as_probabilities():
    for _, table in list(pd.read_csv(UN).groupby(["country", "period"]))[::4]:
        schedules.survival(read_table(table, KIN_RATES))
        mistaken = read_table(table.rename(columns={"mx_female": "qx"}), KIN_RATES)
        with pytest.warns(DataWarning, match="If these are death rates"):
            schedules.survival(mistaken)


# Real downloads, read in place


@pytest.mark.parametrize(
    "name, flags, expected",
    [
        ("downloads/un_uk_fert.csv", "", 1.5618),
        ("downloads/kenya_asfr_wide.csv", "--per 1000 --year 2020", 3.3948),
        ("downloads/wpp2019_percentASFR_kenya.txt", "--year 2017 --tfr 3.52", 3.52),
        (
            "downloads/WPP2017_FERT_F07_AGE_SPECIFIC_FERTILITY.csv",
            "--where 'Country code=776' --year 2010",
            5 * (16.6 + 110.8 + 210.2 + 222.4 + 139.9 + 47.4 + 10.5) / 1000,
        ),
    ],
)
def test_a_download_gives_its_tfr(desk, reference, name, flags, expected):
    result, _ = desk.run(f"graduate {reference(name)} {flags}")
    assert tfr(result) == pytest.approx(expected, abs=1e-4)
    assert (result["rate"] >= 0).all()


@pytest.mark.parametrize(
    "name, skipped, year",
    [
        ("downloads/hfd_two_countries.txt", 0, 2000),
        ("hmd_hfd/USAasfrRR_2017-2019.txt", 2, 2018),
    ],
)
def test_the_hfd_s_files(desk, reference, name, skipped, year):
    table = pd.read_csv(reference(name), sep=r"\s+", skiprows=skipped)
    expected = table.query("Year == @year")["ASFR"][:44].sum()
    result = desk.follow(f"graduate {reference(name)} --year {year}")
    assert tfr(result) == pytest.approx(expected) and (result["rate"] >= 0).all()


def test_the_un_s_sheet_names_its_countries(desk, reference):
    path = reference("downloads/WPP2017_FERT_F07_AGE_SPECIFIC_FERTILITY.csv")
    _, err = desk.run(f"graduate {path} --year 2010")
    assert "country or area" in err and '"WORLD"' in err


def test_kenya_s_mothers_from_the_un_s_r_package(desk, reference):
    mx = reference("downloads/wpp2019_mxF_kenya.txt")
    shares = reference("downloads/wpp2019_percentASFR_kenya.txt")
    result, err = desk.run(f"kin {mx} {shares} --year 2015 --tfr 3.52")
    assert mother_at_50(result) == pytest.approx(0.46, abs=0.01) and err == ""
    assert desk.run(f"graduate {mx} --year 2015")[0] is None


@pytest.mark.parametrize(
    "name, year",
    [("USA_fltper_1x1_2017-2019", 2018), ("GBR_fltper_1x1_1922-1923", 1922)],
)
def test_the_hmd_s_death_rates_agree_with_its_probabilities(
    desk, reference, name, year
):
    path = reference(f"hmd_hfd/{name}.txt")
    rates = pd.read_csv(path, sep=r"\s+", skiprows=2)[["Year", "Age", "mx"]]
    result, _ = desk.run(f"kin {desk.save(rates)} asfr.csv --year {year}")
    expected, err = desk.run(f"kin {path} asfr.csv --year {year}")
    np.testing.assert_allclose(result["living"], expected["living"], atol=0.004)
    assert err == ""
