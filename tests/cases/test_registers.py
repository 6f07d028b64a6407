"""Parish registers, as they come, through `reconstruct`."""

import calendar
import re

import numpy as np
import pandas as pd
import pytest

from demolib.io.checks import registers

COUNTS = pd.DataFrame(
    {"year": [1701, 1702, 1703], "baptisms": [3, 2, 1], "burials": [1, 0, 2]}
)
ENTRIES = [
    (year, month + 1, event)
    for event in ("baptisms", "burials")
    for year, count in zip(COUNTS["year"], COUNTS[event], strict=True)
    for month in range(count)
]


def rebuilt(desk, name, flags=""):
    result, err = desk.run(f"reconstruct {name} --e0 30 {flags}")
    return result if result is None else result.set_index("year"), err


def test_14_entries_are_counted(desk):
    result, err = rebuilt(desk, "14_register_entries.csv")
    assert result["baptisms"].to_dict() == {1701: 3, 1702: 2, 1703: 1}
    assert "every row is counted among the baptisms" in err


def test_15_lost_years_are_named_and_the_advice_mends_them(desk):
    result, err = rebuilt(desk, "15_lost_years_as_zero.csv")
    assert "0 in 1770-1775" in err and round(result["population"][1781]) == 1584
    result = desk.follow("reconstruct 15_lost_years_as_zero.csv --e0 30")
    assert round(result.set_index("year")["population"][1781]) == 1793
    assert result["year"][result["filled"]].tolist() == list(range(1770, 1776))


def test_29_a_parish_without_baptisms_is_named_and_left_out(desk):
    name = "29_parish_with_burials_only.csv"
    result, err = rebuilt(desk, name, "--join")
    assert 'no baptisms in "C"' in err
    expected, _ = rebuilt(desk, name, "--join --where parish=A --where parish=B")
    pd.testing.assert_frame_equal(result, expected)


@pytest.mark.parametrize(
    "heading, row, words",
    [
        ("date,event,name", "{y}-0{m}-05,{e},Ann", ("baptism", "burial")),
        ("No,Date,Type", "7,05/0{m}/{y},{e}", ("Bap.", "Bur.")),
        ("Fecha;Sacramento", "{m} de enero de {y};{e}", ("Bautismo", "Defunción")),
        ("Register of St Mary\nevent,date", '{e},"May {m}, {y}"', ("birth", "death")),
        ("year,event", "{y},{e}", ("christening", "burial")),
        ("name,Date of baptism,Date of burial", "Ann,{e}", ("1/1/{y},", ",1/1/{y}")),
    ],
)
def test_entries_in_any_style(desk, heading, row, words):
    lines = [
        row.replace("{e}", words[event == "burials"]).format(y=year, m=month)
        for year, month, event in ENTRIES
    ]
    result, err = rebuilt(desk, desk.save("\n".join([heading, *lines, ""])))
    assert result is not None, err
    np.testing.assert_array_equal(result[["baptisms", "burials"]], COUNTS.iloc[:, 1:])


def tables():
    long = COUNTS.melt("year", var_name="event", value_name="count")
    monthly = COUNTS.merge(pd.DataFrame({"month": range(1, 13)}), how="cross")
    monthly.loc[monthly["month"] > 1, ["baptisms", "burials"]] = 0
    by_sex = COUNTS.assign(baptisms_male=1, baptisms_female=COUNTS["baptisms"] - 1)
    return {
        "long": long,
        "monthly": monthly,
        "by sex": by_sex.drop(columns="baptisms"),
        "years across": "event,1701,1702,1703,1704\nbaptisms,3,2,1,\nburials,1,0,2,\n",
        "two rows": "Year,Baptisms,,,Burials\n,Boys,Girls,Total,\n"
        "1701,2,1,3,1\n1702,1,1,2,0\n1703,0,1,1,2\n",
    }


@pytest.mark.parametrize("name", tables())
def test_counts_in_any_layout(desk, name):
    result, err = rebuilt(desk, desk.save(tables()[name]))
    assert result is not None, err
    np.testing.assert_array_equal(result[["baptisms", "burials"]], COUNTS.iloc[:, 1:])


def test_a_year_that_lacks_months_is_a_gap(desk):
    result, err = rebuilt(desk, desk.save(tables()["monthly"].drop(15)))
    assert result is None and "months are lacking" in err and "no count for 1702" in err


@pytest.mark.parametrize("date", ["05/03/01", "1701 or 1702", "36955", "1701/02"])
def test_an_ambiguous_date_is_refused(desk, date):
    name = desk.save(f"date,event\n1701-01-05,baptism\n{date},baptism\n")
    result, err = rebuilt(desk, name)
    assert result is None and "row 3" in err and f'"{date}" is ambiguous' in err


def test_a_double_year_and_an_undated_entry_are_reported(desk):
    text = "date,event\n5 May 1701,bap\n9 Feb 1701/2,bap\n,bap\nSource: the vestry,\n"
    result, err = rebuilt(desk, desk.save(text))
    assert result["baptisms"].to_dict() == {1701: 1, 1702: 1}
    assert "later of their years" in err and "no date (1 in all)" in err


def test_unknown_events_are_listed_at_once_and_can_be_explained(desk):
    name = desk.save("date,event\n1/1/1701,B\n2/1/1701,B\n3/1/1701,Conf\n")
    assert '"B", "Conf". Give --code event:B=WORD' in rebuilt(desk, name)[1]
    result, _ = rebuilt(desk, name, "--code event:B=baptism --code event:Conf=")
    assert result["baptisms"].tolist() == [2]


def test_entries_of_several_parishes_are_not_pooled_unasked(desk):
    lines = [f"{p},{y}-0{m}-01,{e}" for p in "AB" for y, m, e in ENTRIES]
    name = desk.save("\n".join(["parish,date,event", *lines, ""]))
    result, err = rebuilt(desk, name)
    assert result is None and "--where parish=A" in err and "--join" in err
    assert rebuilt(desk, name, "--join")[0]["baptisms"].tolist() == [6, 4, 2]


@pytest.mark.parametrize(
    "table",
    [
        tables()["monthly"].rename(columns={"baptisms": "Taufen", "burials": "Tote"}),
        tables()["long"].rename(columns={"count": "Anzahl"}),
        pd.DataFrame({"date": ["1701-01-01", "1702-01-01"], "Taufen": [50, 60]}),
    ],
)
def test_counts_under_an_unknown_heading_are_not_taken_for_entries(desk, table):
    assert rebuilt(desk, desk.save(table))[0] is None


@pytest.mark.parametrize(
    "event, count, words",
    [
        ("baptisms", 500, "a slip"),
        ("baptisms", 9, "partly lost"),
        ("burials", 300, "crisis"),
    ],
)
def test_a_year_out_of_line_is_named_and_kept(desk, event, count, words):
    table = pd.DataFrame({"year": range(1700, 1800), "baptisms": 50, "burials": 45})
    assert rebuilt(desk, desk.save(table))[1] == ""
    table.loc[40, event] = count
    result, err = rebuilt(desk, desk.save(table), "--fill-gaps")
    assert "around: 1740." in err and words in err and result[event][1740] == count


@pytest.mark.parametrize("mean", [0.3, 1, 3, 8, 40])
def test_chance_alone_raises_no_alarm(mean):
    counts = pd.Series(np.random.default_rng(1).poisson(mean, 500))
    assert not registers.lost_years(counts).any()
    assert not registers.out_of_line(counts, 2).any()


def test_finland_s_parishes_are_joined(desk, reference):
    path = reference("parishes/finland_parishes_1648_1850.csv.gz")
    result, err = rebuilt(desk, path, "--join --fill-gaps")
    assert result["population"].notna().any() and "more parishes" in err


def test_no_advice_takes_the_baptisms_of_one_sex_for_all(desk):
    halves = pd.concat([COUNTS.assign(sex="F"), COUNTS.assign(sex="M")])
    result, messages = desk.run(f"reconstruct {desk.save(halves)} --e0 30")
    assert result is None
    assert "add them up" in messages
    assert "--where" not in messages


def monthly_entries(style="{y}-{m:02}-{d}"):
    """Give a baptism and a burial in every month from 1701 to 1720."""
    entries = [
        (y, m, style.format(y=y, m=m, d=10 + m, name=calendar.month_abbr[m]), event)
        for y in range(1701, 1721)
        for m in range(1, 13)
        for event in ("baptism", "burial")
    ]
    return pd.DataFrame(entries, columns=["y", "m", "date", "event"])


@pytest.mark.parametrize(
    "style", ["{y}-{m:02}-{d}", "{d}/{m}/{y}", "{m}/{d}/{y}", "{d} {name} {y}"]
)
@pytest.mark.parametrize(
    "lost, named",
    [
        ("y == 1701 and m < 7", "1701-01 to 1701-06"),
        ("y == 1710 and 2 < m < 11", "1710-03 to 1710-10"),
        ("y == 1720 and m > 7", "1720-08 to 1720-12"),
        ("y == 1710 and m == 5", None),  # which chance could give
    ],
)
def test_a_year_that_is_partly_lost_is_named(desk, style, lost, named):
    entries = monthly_entries(style).query(f"not ({lost})")
    _, messages = rebuilt(desk, desk.save(entries[["date", "event"]]))
    assert re.findall("no entries in (.*?),", messages) == ([named] if named else [])


def test_a_small_parishs_year_with_no_entry_at_all_is_a_gap(desk):
    entries = monthly_entries().query("y != 1710 and m < 9")[["date", "event"]]
    result = desk.follow(f"reconstruct {desk.save(entries)} --e0 30")
    assert (result["baptisms"] == 8).all()


def test_a_birth_and_its_baptism_are_not_added_in_silence(desk):
    entries = monthly_entries()[["date", "event"]]
    name = desk.save(entries.replace("burial", "birth"))
    assert "give --code event:birth=" in rebuilt(desk, name)[1]
    assert (rebuilt(desk, name, "--code event:birth=")[0]["baptisms"] == 12).all()


def test_events_are_known_under_any_heading(desk):
    entries = monthly_entries()[["date", "event"]].rename(columns={"event": "ceremony"})
    result, _ = rebuilt(desk, desk.save(entries))
    assert (result[["baptisms", "burials"]] == 12).all(axis=None)
