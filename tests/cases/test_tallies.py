"""A register's counts are not taken for single entries in silence, nor the reverse."""

import numpy as np
import pandas as pd
import pytest

RANDOM = np.random.default_rng(0)
MONTHS = pd.MultiIndex.from_product(
    [range(1701, 1711), range(1, 13), ["baptism", "burial"]],
    names=["year", "month", "event"],
).to_frame(index=False)
MONTHS["date"] = [f"{y}-{m:02}-01" for y, m in MONTHS[["year", "month"]].to_numpy()]
MONTHS["day"] = 1
COUNTS = MONTHS.assign(count=1 + RANDOM.poisson(2, len(MONTHS)))
ENTRIES = MONTHS.loc[MONTHS.index.repeat(COUNTS["count"])].reset_index(drop=True)
BAPTISMS = ENTRIES[ENTRIES["event"] == "baptism"].groupby("year").size().tolist()
TIMES = [["date"], ["year", "month"], ["year", "month", "day"]]


def baptisms(desk, table, flags=""):
    result, err = desk.run(f"reconstruct {desk.save(table)} --e0 30 {flags}")
    return None if result is None else result["baptisms"].tolist(), err


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("heading", ["count", "Total", "Freq", "n"])
def test_counts_are_added_up(desk, time, heading):
    table = COUNTS[[*time, "event", "count"]].rename(columns={"count": heading})
    found, err = baptisms(desk, table)
    assert found == BAPTISMS
    in_doubt = heading == "n" or (heading != "count" and time != ["year", "month"])
    assert ("If each row is one entry" in err) == in_doubt


def test_a_year_that_lacks_weeks_is_left_out(desk):
    weeks = pd.date_range("1701-01-01", "1704-06-30", freq="W").strftime("%Y-%m-%d")
    table = pd.DataFrame({"date": weeks, "event": "baptism", "count": 3})
    found, err = baptisms(desk, table)
    assert found[:3] == [156, 159, 156] and "left out the baptisms of 1704" in err


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("lacking", [1, 60])
def test_counts_under_an_unknown_heading_are_named(desk, time, lacking):
    table = COUNTS.sample(len(COUNTS) - lacking, random_state=0).sort_index()
    table = table[[*time, "event", "count"]].rename(columns={"count": "Anzahl"})
    table = table.astype({"Anzahl": str})
    table.iloc[3, -1] = "?"
    found, err = baptisms(desk, table)
    assert '"Anzahl" are counts of events' in err
    assert (found is None) == (lacking == 1)


NUMBERS = {
    "down the file": ENTRIES.index + 1,
    "from the last": len(ENTRIES) - ENTRIES.index,
    "shuffled": RANDOM.permutation(len(ENTRIES)),
    "anew each year": ENTRIES.groupby("year").cumcount() + 1,
    "anew on each page": ENTRIES.index % 8 + 1,
    "in each event": ENTRIES.groupby("event").cumcount() + 1,
}


@pytest.mark.parametrize("time", [["year"], *TIMES])
@pytest.mark.parametrize("order", NUMBERS)
def test_the_numbers_of_entries_are_not_added_up(desk, time, order):
    table = ENTRIES[[*time, "event"]].assign(Número=NUMBERS[order])
    if order == "in each event":
        table = table.sort_values("Número", kind="stable")
    found, err = baptisms(desk, table)
    assert found == BAPTISMS and "each row is one entry" in err


def test_the_numbers_of_houses_are_not_added_up(desk):
    houses = RANDOM.integers(1, 40, len(ENTRIES))
    found, err = baptisms(desk, ENTRIES[["date", "event"]].assign(number=houses))
    assert found == BAPTISMS and '"number" are counts of events' in err


def test_names_show_that_rows_are_entries(desk):
    names = [f"Child {n} Smith" for n in ENTRIES.index]
    table = ENTRIES[["date", "event"]].assign(Gebühr=ENTRIES["month"], name=names)
    found, err = baptisms(desk, table)
    assert found == BAPTISMS and "entry" not in err


def test_counts_for_each_sex_under_an_unknown_heading_are_named(desk):
    halves = pd.concat([COUNTS.assign(sex=sex) for sex in "FM"], ignore_index=True)
    table = halves.sample(400, random_state=0).drop(columns=["date", "day"])
    err = baptisms(desk, table.rename(columns={"count": "persons"}))[1]
    assert '"persons" are counts of events' in err


def test_no_advice_takes_one_of_several_columns_of_counts(desk):
    text = "year,event,males,females\n1701,baptism,50,48\n1702,baptism,55,51\n"
    found, err = baptisms(desk, text)
    assert found is None and '"males", "females"' in err and "whole count" in err
    assert 'and not "males"' in baptisms(desk, text.replace("females", "count"))[1]


def test_a_few_counts_that_are_neighbours_are_no_running_numbers(desk):
    table = MONTHS.iloc[[0, 2, 4, 24, 26], :3].assign(persons=[10, 12, 9, 11, 13])
    assert '"persons" are counts of events' in baptisms(desk, table)[1]


def test_a_year_written_only_once_is_refused(desk):
    table = ENTRIES[["year", "event"]].astype(str)
    found, err = baptisms(desk, table.assign(year=table["year"].drop_duplicates()))
    assert found is None and "Write it in every row" in err


@pytest.mark.parametrize("label", ["Total", "All", "Year", "", "13"])
def test_a_years_total_is_not_added_to_its_months(desk, label):
    totals = COUNTS.groupby(["year", "event"], as_index=False)["count"].sum()
    table = pd.concat([COUNTS, totals.assign(month=label)])[[*totals, "month"]]
    found, err = baptisms(desk, table)
    assert found == (BAPTISMS if label.isalpha() else None) and "total" in err


def test_counts_beside_the_dates_of_an_event(desk):
    table = COUNTS[COUNTS["event"] == "baptism"][["year", "date", "count"]]
    table = table.rename(columns={"date": "Date of baptism"})
    assert baptisms(desk, table)[0] == BAPTISMS
    assert baptisms(desk, table.rename(columns={"count": "Anzahl"}))[0] is None


def test_a_blank_count_beside_the_date_of_an_event_makes_a_gap(desk):
    text = "Date of baptism,count\n1701-01-01,30\n1702-01-01,35\n1702-07-01,?\n"
    found, err = baptisms(desk, text + "1703-01-01,40\n")
    assert found is None and "no count for 1702" in err


def test_twins_may_share_an_entry_and_a_date(desk):
    table = ENTRIES[["date", "event"]].assign(count=1)
    table.loc[0, "count"] = 2
    assert baptisms(desk, table)[0] == [BAPTISMS[0] + 1, *BAPTISMS[1:]]


def test_counts_by_the_number_of_the_week(desk):
    weeks = [(year, week, 2) for year in (1701, 1702) for week in range(1, 53)]
    table = pd.DataFrame(weeks, columns=["year", "week", "baptisms"])
    assert baptisms(desk, table)[0] == [104, 104]


def test_days_with_events_are_not_taken_for_weeks(desk):
    years = {1701: 52, 1702: 52, 1703: 45, 1704: 61, 1705: 48, 1706: 57}
    rows = [
        (pd.Timestamp(year, 1, 1) + pd.Timedelta(days=364 * n // days), 4)
        for year, days in years.items()
        for n in range(days)
    ]
    table = pd.DataFrame(rows, columns=["date", "baptisms"])
    assert baptisms(desk, table)[0] == [4 * days for days in years.values()]


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("books", [["baptism"], ["baptism", "burial"]])
@pytest.mark.parametrize("table", [ENTRIES, COUNTS], ids=["entries", "counts"])
def test_lost_months_are_named_in_any_layout(desk, table, books, time):
    lost = (table["year"] == 1705) & (table["month"] > 6) & table["event"].isin(books)
    table = table[~lost].filter([*time, "event", "count"])
    assert "in 1705-07 to 1705-12" in baptisms(desk, table)[1]


def test_ages_beside_entries_raise_no_doubt(desk):
    ages = RANDOM.integers(0, 80, len(ENTRIES))
    found, err = baptisms(desk, ENTRIES[["date", "event"]].assign(age=ages))
    assert found == BAPTISMS and "entry" not in err


def test_running_numbers_that_are_named_as_counts_get_a_warning(desk):
    table = MONTHS[["year", "month"]].drop_duplicates().assign(number=range(1, 121))
    assert "runs 1, 2, 3" in baptisms(desk, table, "--column baptisms=number")[1]


def test_yearly_counts_of_several_parishes_raise_no_doubt(desk):
    yearly = ENTRIES.groupby(["year", "event"]).size().reset_index(name="n")
    table = pd.concat([yearly.assign(parish="A"), yearly.assign(parish="B")])
    found, err = baptisms(desk, table, "--join")
    assert found == pytest.approx([2 * n for n in BAPTISMS]) and "entries" not in err
