"""Stata, SPSS, Parquet, fixed width, ods and zip."""

import gzip
import io
import struct
import sys
import tracemalloc
import zipfile
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from demolib.errors import DataWarning, InputError
from demolib.io import (
    FERTILITY,
    PARISH,
    ROSTER,
    Column,
    ReadOptions,
    limits,
    read_chunks,
    read_table,
)
from demolib.io.formats import fixed_width, statistical

FILES = Path(__file__).parents[1] / "cases/files"
CSV = "household,age,sex,relation\n1,30,F,head\n"
PEOPLE = pd.DataFrame(
    {
        "household": np.repeat(np.arange(1, 21), 3),
        "region": np.repeat([1, 2], 30),
        "age": [31, 28, 3] * 20,
        "sex": [1, 2, 2] * 20,
        "relation": ["head", "spouse", "child"] * 20,
        "weight": 1.125,
    }
)


def write(frame, path):
    if path.suffix == ".parquet":
        pytest.importorskip("pyarrow")
        frame.set_index("household").to_parquet(path, row_group_size=25)
    elif path.stem == "old":
        frame.to_stata(path, write_index=False, version=114)
    elif path.suffix == ".dta":
        pyreadstat.write_dta(frame, path)
    else:
        packed = path.suffix == ".zsav"
        pyreadstat.write_sav(frame, path, compress=packed, row_compress=not packed)
    return path


def zipped(method=zipfile.ZIP_DEFLATED, /, **members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


@pytest.mark.parametrize("name", ["a.dta", "old.dta", "a.sav", "a.zsav", "a.parquet"])
def test_a_long_file_is_read_in_pieces(name, tmp_path, monkeypatch):
    monkeypatch.setattr(statistical, "BLOCK_CELLS", 70)
    path = write(PEOPLE, tmp_path / name)
    chunks = list(read_chunks(path, ROSTER, ReadOptions(where={"region": 2}), rows=9))
    assert [len(chunk) for chunk in chunks] == [9, 9, 9, 3]
    expected = read_table(PEOPLE[30:], ROSTER).set_axis(range(31, 61))
    pd.testing.assert_frame_equal(pd.concat(chunks), expected)


def test_a_column_that_is_not_needed_is_not_read(tmp_path, monkeypatch):
    path = write(PEOPLE, tmp_path / "a.dta")
    spy = Mock(wraps=pyreadstat.read_dta)
    monkeypatch.setattr(pyreadstat, "read_dta", spy)
    read_table(path, ROSTER)
    assert set(spy.call_args.kwargs["usecols"]) == set(PEOPLE) - {"region"}


@pytest.mark.parametrize("name", ["a.dta", "a.sav", "a.parquet"])
def test_a_second_sample_is_still_seen(name, tmp_path):
    path = write(PEOPLE.assign(hv000=np.repeat(["KE6", "KE7"], 30)), tmp_path / name)
    with pytest.raises(InputError, match=r"row 31.*a second sample"):
        read_table(path, ROSTER)


def test_one_sample_is_one_however_its_month_is_written(read, small_blocks):
    table = PEOPLE.rename(columns={"household": "SERIAL"}).assign(MONTH="03")
    assert len(read(table.to_csv(index=False), ROSTER)) == len(PEOPLE)


def labelled(tmp_path, table, **labels):
    path = tmp_path / "a.dta"
    pyreadstat.write_dta(pd.DataFrame(table), path, variable_value_labels=labels)
    return path


@pytest.mark.filterwarnings("error")
def test_a_number_stands_where_its_label_is_only_a_remark(tmp_path):
    table = {"year": [1700, 1701, 1702, 1703], "baptisms": [0, 5, 998, 999]}
    labels = {0: "none", 998: "missing", 999: "book lost"}
    path = labelled(tmp_path, table, year={1700: "first book"}, baptisms=labels)
    counts = read_table(path, PARISH, ReadOptions(codes={"baptisms": {"999": ""}}))
    assert counts["baptisms"].fillna(-1).tolist() == [0, 5, -1, -1]
    with pytest.warns(DataWarning, match='999 is labelled "book lost"'):
        read_table(path, PARISH)


@pytest.mark.parametrize("label", ["Age {a}-{b}", "{code}. {a}-{b}", "{a} ans"])
def test_a_code_is_not_read_as_an_age_against_its_label(tmp_path, label):
    ages = {n: label.format(code=n, a=10 + 5 * n, b=14 + 5 * n) for n in (1, 2, 3)}
    path = labelled(tmp_path, {"age": [*ages], "rate": [0.1, 0.2, 0.15]}, age=ages)
    with pytest.raises(InputError, match="is not an age"):
        read_table(path, FERTILITY)


def test_a_zero_that_is_labelled_as_lost_gets_a_warning(tmp_path):
    table = {"year": [1, 2], "baptisms": [6, 0]}
    years = {1: "1701", 2: "1702"}
    path = labelled(tmp_path, table, year=years, baptisms={0: "register lost"})
    with pytest.warns(DataWarning, match='0 is labelled "register lost"'):
        assert read_table(path, PARISH)["year"].tolist() == [1701, 1702]


def test_a_bare_value_keeps_its_number_too(tmp_path):
    table = {"year": [1701, 1702], "event": "baptism", "count": [0, 4]}
    path = labelled(tmp_path, table, count={0: "none"})
    assert read_table(path, PARISH)["baptisms"].tolist() == [0, 4]


def test_an_age_labelled_as_not_known_is_missing(tmp_path):
    path = labelled(tmp_path, PEOPLE.replace({"age": {3: 98}}), age={98: "don't know"})
    assert read_table(path, ROSTER)["age"].isna().sum() == 20


def test_a_person_with_no_values_is_not_left_out_in_silence(tmp_path):
    table = pd.concat([PEOPLE, pd.DataFrame({"region": [2], "relation": ""})])
    with pytest.warns(DataWarning, match="row 61 .no values"):
        assert len(read_table(labelled(tmp_path, table), ROSTER)) == 60


def test_the_labels_of_a_table_by_age_say_what_its_codes_mean(tmp_path):
    table = pd.DataFrame({"age": [1, 2, 3], "rate": [0.1, 0.2, 0.15]})
    path = labelled(tmp_path, table, age={1: "15-19", 2: "20-24", 3: "25-29"})
    assert read_table(path, FERTILITY)["age"].tolist() == [15, 20, 25]


@pytest.mark.parametrize("name", ["a.dta", "old.dta", "a.sav", "a.zsav", "a.parquet"])
def test_a_file_cut_short_is_refused(name, tmp_path, refusal):
    whole = write(PEOPLE, tmp_path / name).read_bytes()
    assert "cut short" in refusal(whole[:-150], ROSTER)


@pytest.mark.parametrize(
    "start, module, advice",
    [
        (b"PAR1\x15", "pyarrow.parquet", "pip install pyarrow"),
        (b"$FL2", "pyreadstat", "pip install pyreadstat"),
        (b"\xd0\xcf\x11\xe0", "python_calamine", "pip install python-calamine"),
    ],
)
def test_a_missing_package_is_named(start, module, advice, refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    assert advice in refusal(start, ROSTER)


@pytest.mark.parametrize(
    "start, kind", [(b"%PDF-1.4", "a PDF"), (b"<!DOCTYPE html>", "a web page")]
)
def test_what_is_no_table_is_named(start, kind, refusal):
    assert f"this is {kind}" in refusal(start, ROSTER)


def test_the_table_is_found_in_a_zip(read, refusal):
    survey = zipped(
        readme_txt="Invented people",
        manual_pdf="%PDF-",
        hh_csv="household,rooms\n1,2\n",
        hl_sav=(FILES / "16_roster.sav").read_bytes(),
    )
    assert read(survey, ROSTER)["age"].tolist() == [31, 28, 3]
    two = zipped(a_csv=CSV, b_csv=CSV.replace("30", "40"))
    assert '`ReadOptions.sheet` from "a.csv", "b.csv"' in refusal(two, ROSTER)
    assert read(two, ROSTER, sheet="b.csv")["age"].tolist() == [40]
    assert 'no file is called "c"' in refusal(two, ROSTER, sheet="c")
    assert "in an archive" in refusal(zipped(inner_zip=two), ROSTER)
    assert "no table among none" in refusal(zipped(), ROSTER)


def test_a_zip_may_hold_an_extract_and_its_codebook(read):
    extract = {
        "usa_dat_gz": (FILES / "16_ipums_fixed_width.dat.gz").read_bytes(),
        "usa_xml": (FILES / "16_ipums_codebook.xml").read_bytes(),
    }
    assert read(zipped(**extract), ROSTER)["age"].tolist() == [31, 28, 3]


def claiming_to_be_small(content):
    """Write a size of 100 bytes in a zip's directory, for its last member."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + struct.pack("<I", 100) + content[at + 4 :]


def repeating_a_cell():
    with zipfile.ZipFile(FILES / "16_roster.ods") as ods:
        parts = {name: ods.read(name) for name in ods.namelist()}
    for tag, what in (
        (b"row", b'rows-repeated="99999"'),
        (b"cell", b'columns-repeated="999"'),
    ):
        start = b"<table:table-" + tag
        more = start + b" table:number-" + what
        parts["content.xml"] = parts["content.xml"].replace(start, more, 1)
    return zipped(**parts)


LARGE = 20_000_000
BOMBS = {
    "zip": (lambda: zipped(a_csv=bytes(LARGE)), "above the limit"),
    "ods": (lambda: zipped(mimetype="", content_xml=bytes(LARGE)), "above the limit"),
    "gzip": (lambda: gzip.compress(b"$FL2" + bytes(LARGE), 1), "more than the limit"),
    "false size": (
        lambda: claiming_to_be_small(zipped(mimetype="", content_xml=bytes(LARGE))),
        "damaged",
    ),
    "bzip2": (lambda: zipped(zipfile.ZIP_BZIP2, a_csv=CSV), "Unpack it yourself"),
    "repeated cells": (repeating_a_cell, "10,000,000 cells"),
}


@pytest.mark.parametrize("name", BOMBS)
def test_what_unpacks_past_the_limit_is_refused_in_little_memory(
    name, save, monkeypatch
):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2_000_000)
    make, cause = BOMBS[name]
    path = save(make())
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_table(path, ROSTER)
        assert tracemalloc.get_traced_memory()[1] < LARGE / 3
    finally:
        tracemalloc.stop()


HIERARCHICAL = """<codeBook><dataDscr>
<var name="RECTYPE" rectype="H P"><location StartPos="1" EndPos="1"/>
  <varFormat type="character"/></var>
<var name="SERIAL" rectype="H P"><location StartPos="2" EndPos="11"/></var>
<var name="REGION" rectype="H"><location StartPos="12" EndPos="12"/></var>
<var name="AGE" rectype="P"><location StartPos="12" EndPos="13"/></var>
<var name="INCOME" rectype="P" dcml="1"><location StartPos="14" EndPos="16"/></var>
</dataDscr></codeBook>"""
RECORDS = (
    "H00000000017\nP000000000130125\nP000000000103-05\nH00000000028\nP000000000241   \n"
)


@pytest.mark.parametrize("block", [16, 32, 1000])
@pytest.mark.parametrize("end", ["\n", "  \r\n"])
def test_a_household_record_serves_its_persons(read, save, monkeypatch, block, end):
    monkeypatch.setattr(fixed_width, "BLOCK", block)
    save(HIERARCHICAL, "data.xml")
    names = ["serial", "region", "age", "income"]
    columns = [Column(name, "text", blank=True) for name in names]
    table = read(RECORDS.replace("\n", end), columns).astype(object).fillna("")
    assert table.index.tolist() == [2, 3, 5]
    assert table.to_numpy().tolist() == [
        ["1", "7", "30", "12.5"],
        ["1", "7", "3", "-0.5"],
        ["2", "8", "41", ""],
    ]


def test_a_hierarchical_stata_file_keeps_its_types_of_record(tmp_path):
    table = pd.read_csv(FILES / "18_ipums_hierarchical.csv")
    expected = read_table(table, ROSTER)
    assert len(expected) < len(table)
    found = read_table(labelled(tmp_path, table), ROSTER)
    assert found["age"].tolist() == expected["age"].tolist()


def test_the_codebook_of_another_extract_is_refused(refusal, save):
    other = FILES / "16_ipums_codebook.xml"
    assert "another extract" in refusal(RECORDS, ROSTER, codebook=other)
    assert "not an XML codebook" in refusal(
        RECORDS, ROSTER, codebook=save(CSV, "a.cbk")
    )
    assert "no such codebook" in refusal(RECORDS, ROSTER, codebook="absent.xml")
