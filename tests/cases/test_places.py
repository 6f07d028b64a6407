"""The files of one kin model, when they are about different places."""

import pandas as pd
import pytest


def labelled(desk, name, label):
    """Give a case's file a column that names a place, or a title as the HMD's."""
    table = pd.read_csv(name)
    if isinstance(label, dict):
        return desk.save(table.assign(**label))
    table = table.astype({"age": str})
    last = table.index[-1]
    table.loc[last, "age"] = table.loc[last, "age"].split("-")[0] + "+"
    title = f"{label}, Rates (period 1x1)\nLast modified: 01/01/2024\n"
    return desk.save(title + table.to_csv(index=False))


@pytest.mark.parametrize(
    "first, second, differ",
    [
        ({"name": "Kenya"}, {"Location": "Peru"}, True),
        ({"Country": "Niger"}, {"Country": "Nigeria"}, True),
        ({"Code": "ESP"}, {"Iso3": "SWE"}, True),
        ({"country_code": 404}, {"LocationId": 826}, True),
        ("Sweden", {"country": "Spain"}, True),
        ("United Kingdom", "United States", True),
        ("The United States of America", "United States", False),
        ({"Code": "FRATNP"}, {"Code": "FRA"}, False),
        ({"name": "Turkey", "LocID": 792}, {"name": "Türkiye", "LocID": 792}, False),
        ({"name": "Sudan"}, {"name": "South Sudan"}, True),
        ({"name": "Congo", "LocID": 178}, {"name": "Congo", "LocID": 180}, True),
        ({"Area": "KENYA"}, {"Area": "Peru"}, True),
        ({"geo\\TIME_PERIOD": "ES"}, {"REF_AREA": "SE"}, True),
        ({"name": "Peru", "Area": "Urban"}, {"name": "Chile", "Area": "Urban"}, True),
        ({"name": "Viet Nam"}, {"name": "VIETNAM"}, False),
        ({"geo": "ES"}, {"name": "Spain"}, False),
        ("Sweden", {"Code": "SWE"}, False),
        ({}, {"name": "Kenya"}, False),
    ],
)
def test_files_of_two_countries_get_a_warning(desk, first, second, differ):
    survival = labelled(desk, "04_abridged_mx.csv", first)
    fertility = labelled(desk, "asfr.csv", second)
    result, err = desk.run(f"kin {survival} {fertility}")
    assert result is not None, err
    assert ("as the rates of one population" in err) == differ


def test_the_warning_quotes_what_differs(desk):
    survival = labelled(desk, "04_abridged_mx.csv", {"name": "Congo", "LocID": 178})
    fertility = labelled(desk, "asfr.csv", {"name": "Congo", "LocID": 180})
    err = desk.run(f"kin {survival} {fertility}")[1]
    assert '"178"' in err and '"180"' in err


@pytest.mark.parametrize("flag", ["--men", "--exposure", "--population"])
def test_every_further_file_is_compared(desk, flag):
    women = pd.read_csv("04_abridged_mx.csv").assign(country="Kenya", year=2000)
    other = women.assign(country="Peru", exposure=1000, pop=1000)
    line = f"kin {desk.save(women)} asfr.csv {flag} {desk.save(other)}"
    assert 'this is for "Kenya", but file1.txt is for "Peru"' in desk.run(line)[1]
