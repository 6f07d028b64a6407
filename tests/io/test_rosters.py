"""Households: words, codes, IPUMS, and long files in chunks."""

import pandas as pd
import pytest

from demolib.errors import DataWarning, InputError
from demolib.io import ROSTER, ReadOptions, limits, read_chunks, read_table

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "household,age,sex,relation\n"
BRESCHI = [
    *["head", "spouse", "child", "child-in-law", "grandchild", "sibling"],
    *["sibling-in-law", "nephew", "parent", "parent-in-law", "other relative"],
    *["non-relative", "unknown"],
]


def roster(options=None, **columns):
    defaults = {"household": 1, "age": 30, "sex": "F", "relation": "head"}
    return read_table(pd.DataFrame(defaults | columns), ROSTER, options)


@pytest.mark.parametrize(
    "written",
    [
        ";".join(BRESCHI),
        "1;2;3;4;5;6;7;8;9;10;11;12;13",
        "01;02;03;04;05;06;07;08;09;10.0;11.0;12.0;13.0",
        "Cabeza de familia;Cónyuge;Hijo/a;Yerno o nuera;Nieto/a;Hermano/a;Cuñado/a;"
        "Sobrino/a;Padre o madre;Suegro/a;Otro, pariente;Otro, no pariente;"
        "No identificado",
        "JEFA;esposa;hija;nuera;nieta;hermana;cunada;sobrina;madre;suegra;tía;criada;?",
        "Householder;Wife;Son/Daughter;Daughter in law;Grand Child;Brother\\Sister;"
        "sister_in_law;Niece;Mother;Mother-in-law;Cousin;Lodger;",
    ],
)
def test_relations(written):
    assert roster(relation=written.split(";"))["relation"].tolist() == BRESCHI


@pytest.mark.parametrize(
    "pair", ["1 2", "M F", "H M", "V M", "V H", "Varón Mujer", "MALE female", "m w"]
)
def test_sexes(pair):
    assert roster(sex=pair.split())["sex"].tolist() == ["male", "female"]


def test_an_initial_that_could_be_either_sex(refusal):
    assert "either sex" in refusal("hogar,edad,sexo,parentesco\n1,30,M,1\n", ROSTER)
    assert "either sex" in refusal(HEAD + "1,3,M,3\n1,3,F,3\n1,3,H,3\n", ROSTER)


def test_unknown_codes_are_refused_until_explained(read, refusal):
    content = HEAD + "1,40,1,1\n1,99,6,14\n"
    codes = {"sex": {6: "mujer"}}
    assert 'row 3, column "sex": "6" is not a known sex' in refusal(content, ROSTER)
    assert '{"relation": {"14": "WORD"}}' in refusal(content, ROSTER, codes=codes)
    codes |= {"relation": {"14": "spouse"}, "age": {"99": ""}}
    last = read(content, ROSTER, codes=codes).iloc[-1]
    assert (last["sex"], last["relation"]) == ("female", "spouse")
    assert pd.isna(last["age"])


def test_a_relation_word_that_denies_the_sex_is_reported():
    with pytest.warns(DataWarning, match='row 1.*"hija", but the sex is male .2 such'):
        table = roster(sex=[2, 1, 2], relation=["hijo", "hija", "son"])
    assert table["sex"].tolist() == ["female", "male", "female"]


def test_a_relation_word_supplies_a_missing_sex():
    sexes = roster(sex=[None, "", "?"], relation=["nuera", "son", "child"])["sex"]
    assert sexes.tolist()[:2] == ["female", "male"] and pd.isna(sexes[2])


def test_marital_words_and_breschis_codes():
    expected = ["single", "married", "widowed", "separated", "unknown"]
    words = ["Soltera", "CASADO/A", "Widow/Widower", "divorced", None]
    assert roster(marital=words)["marital"].tolist() == expected
    coded = roster(sex=[1, 2, 1], marital=[1, 4, 5])
    assert coded["marital"].tolist() == expected[:3]


def test_other_marital_codes_are_not_taken_for_breschis():
    with pytest.raises(InputError, match="not Breschi's"):
        roster(sex=[1, 2], marital=[2, 2])
    options = ReadOptions(codes={"marital": {2: "married"}})
    assert set(roster(options, sex=[1, 2], marital=[2, 2])["marital"]) == {"married"}


@pytest.mark.parametrize(
    "row, cause",
    [
        (",3,F,3", 'column "household": the value is missing'),
        ("ídem,3,F,3", 'column "household": the value is missing'),
        ("1,999,F,3", 'codes={"age": {"999": ""}}'),
        ("1,-1,F,3", "negative"),
        ("1,0-4,F,3", "is a group"),
    ],
)
def test_bad_rows(refusal, row, cause):
    message = refusal(f"{HEAD}1,30,F,1\n{row}\n", ROSTER)
    assert "row 3" in message and cause in message


def test_an_age_in_other_units_is_not_taken_for_years(refusal):
    content = "household,age (months),sex,relation\n1,30,F,1\n"
    assert 'no column "age"' in refusal(content, ROSTER)


def test_identifiers_that_only_look_like_numbers_stay_apart():
    ids = ["1.1", "1.10", "007", "7"]
    assert roster(household=ids)["household"].tolist() == ids


def test_other_columns_are_kept_as_written(save):
    path = save("name," + HEAD + "=Ana ,1,30,F,1\n007,1,3,F,3\n")
    assert read_table(path, ROSTER, others=True)["name"].tolist() == ["=Ana ", "007"]


def ipums(relate, marst=None, heading="RELATE", **more):
    columns = {"SERIAL": 1, "PERNUM": range(1, len(relate) + 1), "AGE": 30, "SEX": 2}
    marital = {"MARST": marst} if marst else {}
    return pd.DataFrame(columns | {heading: relate} | marital | more)


@pytest.mark.parametrize(
    "collection, codes, relations, marital",
    [
        ("usa", [4, 5, 9], ["child-in-law", "parent", "grandchild"], "married"),
        ("cps", [501, 901, 1260], ["parent", "grandchild", "non-relative"], "married"),
        (
            "international",
            [4, 5, 9],
            ["other relative", "non-relative", "unknown"],
            "single",
        ),
    ],
)
def test_ipums_collections(collection, codes, relations, marital):
    table = read_table(ipums(codes, 1), ROSTER, ReadOptions(ipums=collection))
    assert table["relation"].tolist() == relations
    assert set(table["marital"]) == {marital}


def test_ipums_codes_are_never_guessed():
    with pytest.raises(InputError, match='row 1, column "RELATE".*ipums='):
        read_table(ipums([1, 5]), ROSTER)


def test_ipums_detailed_codes_show_their_collection():
    for general, detailed in ([1, 10], [101, 1031]), ([1, 4], [1000, 4810]):
        table = read_table(ipums(general, RELATED=detailed), ROSTER)
        assert table["relation"].tolist() == ["head", "nephew"]


def test_ipums_missing_values_pointers_and_weights():
    extract = ipums([1, 3], AGE=[999, 2], SEX=[2, 9], MOMLOC=[0, 1], PERWT=[10.5, 9])
    table = read_table(extract, ROSTER)
    assert table["age"].isna().tolist() == [True, False]
    assert table["sex"].isna().tolist() == [False, True]
    assert table[["line", "mother_line", "weight"]].iloc[1].tolist() == [2, 1, 9]


def test_ipums_samples_cannot_be_mixed():
    with pytest.raises(InputError, match="one sample at a time"):
        read_table(ipums([1, 1], YEAR=[1900, 1910]), ROSTER)


def test_a_real_survey(reference):
    table = read_table(reference("households/pslm_pakistan_1in10.csv"), ROSTER)
    assert len(table) == 15625
    assert table["relation"].value_counts()["grandchild"] == 1274
    assert table["marital"].value_counts()["widowed"] == 538


def long_file(row="{h},{age},{sex},{relation},{h}.5", separator=","):
    people = [(40, "H", "jefe"), (35, "M", "esposa"), ("6 meses", "M", "hija")]
    rows = [
        row.format(h=h, age=age, sex=sex, relation=relation)
        for h in range(1, 201)
        for age, sex, relation in people
    ]
    return [HEAD.strip().replace(",", separator) + separator + "weight", *rows]


def changed(lines, **rows):
    return [rows.get(f"row{i}", line) for i, line in enumerate(lines, 1)]


LONG = {
    "plain": long_file(),
    "text identifiers": long_file("A-{h},{age},{sex},{relation},1"),
    "an untidy identifier": changed(
        long_file("A-{h},{age},{sex},{relation},1"), row300="A-100 ,35,M,esposa,1"
    ),
    "a late text identifier": changed(long_file(), row601="200b,1,M,hija,1"),
    "late decimal identifiers": changed(
        long_file(), row500="1.1,1,M,hija,1", row501="1.10,1,M,hija,1"
    ),
    "decimal commas": changed(
        long_file("{h};{age};{sex};{relation};{h},5", ";"), row300="100;3;M;3;1.842"
    ),
    "quoted decimal commas": changed(
        long_file('{h},{age},{sex},{relation},"{h},5"'), row300="100,3,M,3,1.842"
    ),
    "three decimals": long_file("{h},{age},{sex},{relation},{h}.125"),
    "empty rows": changed(long_file(), row200="", row300=",,,,", row400="  "),
    "a cell on two lines": changed(long_file(), row300='100,3,M,"hija\n",1'),
    "a late accent": changed(long_file(), row590="197,3,M,cuñada,1"),
    "a trailing separator": changed(long_file(), row300="100,3,M,3,1,"),
}


@pytest.mark.parametrize("name", LONG)
def test_the_fast_route_reads_what_the_careful_one_does(save, request, name):
    path = save("\r\n".join([*LONG[name], ""]).encode("cp1252"))
    careful = read_table(path, ROSTER)
    request.getfixturevalue("small_blocks")
    fast = read_table(path, ROSTER)
    pd.testing.assert_frame_equal(fast, careful, check_index_type=False)


@pytest.mark.parametrize(
    "row, cause",
    [
        ("100,3,M,yegua,1", "not a known relation"),
        ("100,999,M,3,1", "above the limit of 150"),
        ("100,-1,M,3,1", "negative"),
        ("100,3,M,3,-1", "negative"),
        ("100,3,M,3,inf", "above the limit"),
        ("100,3,M,3,", "missing"),
        ("100,3,M,3,1,5", "beyond the last heading"),
        (",3,M,3,1", "missing"),
    ],
)
def test_a_fault_deep_in_a_long_file_has_its_row(refusal, small_blocks, row, cause):
    lines = changed(long_file(), row100="", row400=row)
    message = refusal("\n".join([*lines, ""]), ROSTER)
    assert "row 400" in message and cause in message


@pytest.mark.parametrize(
    "written, age", [("007", 7), ("2.5", 2.5), ("6 meses", 0.5), ("", -1), ("NA", -1)]
)
def test_an_unusual_age_after_many_whole_ones(read, small_blocks, written, age):
    rows = [f"{n},{written if n == 400 else n % 90},F,1" for n in range(600)]
    roster = read("\n".join(["household,age,sex,relation", *rows, ""]), ROSTER)
    expected = [age if n == 400 else n % 90 for n in range(600)]
    assert roster["age"].fillna(-1).tolist() == expected


def test_the_end_of_a_long_file(read, refusal, small_blocks):
    content = "\n".join(long_file())
    assert "row 601: only 4 of 5" in refusal(content[:-8], ROSTER)
    with pytest.warns(DataWarning, match="row 602 .a total.*row 603 .a note"):
        table = read(content + "\nTotal,,,,600\nFuente: padrón\n", ROSTER)
    assert len(table) == 600 and table["household"].dtype == "int64"


@pytest.mark.parametrize("rows", [1, 100, 600, 10_000])
def test_chunks_hold_whole_households_and_add_up(save, small_blocks, rows):
    path = save("\n".join([*long_file()[:151], ""]))
    chunks = list(read_chunks(path, ROSTER, rows=rows, progress=True))
    assert sum(chunk["household"].nunique() for chunk in chunks) == 50
    assert max(map(len, chunks)) <= rows + 2
    whole = read_table(path, ROSTER)
    pd.testing.assert_frame_equal(pd.concat(chunks), whole, check_index_type=False)


def test_a_chunk_cannot_grow_without_end(save, small_blocks, monkeypatch):
    monkeypatch.setattr(limits, "HOUSEHOLD", 100)
    with pytest.raises(InputError, match="limit of 100 rows"):
        list(read_chunks(save(HEAD + "1,30,F,1\n" * 500), ROSTER, rows=10))


def test_months_and_days_give_an_age_where_the_years_are_empty(read):
    content = (
        "Nº casa;Edad;Meses;Días;Sexo;Parentesco con el cabeza de familia\n"
        "1;30;4;;V;Cabeza de casa\n1;;;;M;Su mujer\n1;;6;;M;su hija\n1;;;9;V;hijo\n"
    )
    roster = read(content, ROSTER)
    assert roster["age"].fillna(-1).tolist() == [30, -1, 0.5, 9 / 365.25]
    assert roster["relation"].tolist() == ["head", "spouse", "child", "child"]


@pytest.mark.filterwarnings("error")
def test_the_month_of_a_survey_is_no_age(read):
    roster = read("household,MONTH,age,sex,relation\n1,3,30,F,1\n1,3,,F,3\n", ROSTER)
    assert roster["age"].isna().tolist() == [False, True]
