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
    assert ("If each row is one entry" in err) == (heading == "n")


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
    assert 'column "Anzahl"' in err and 'head it "count"' in err
    assert (found is None) == (lacking == 1)


NUMBERS = {
    "down the file": ENTRIES.index + 1,
    "from the last": len(ENTRIES) - ENTRIES.index,
    "shuffled": RANDOM.permutation(len(ENTRIES)),
    "anew each year": ENTRIES.groupby("year").cumcount() + 1,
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
    assert found == BAPTISMS and 'column "number": not used' in err


def test_a_total_beside_names_may_be_no_count(desk):
    names = [f"Child {n} Smith" for n in COUNTS.index]
    table = COUNTS[["date", "event"]].assign(name=names, value=COUNTS["count"])
    assert 'column "value": read as a count' in baptisms(desk, table)[1]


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
