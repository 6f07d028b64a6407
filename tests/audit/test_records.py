"""Cells that differ, that are trivial, or that repeat an error of the authors."""

import numpy as np
import pytest

from demolib.audit import AuditError, check, compare
from demolib.audit.sources import read_table
from demolib.audit.verdicts import judge
from demolib.audit.view import side_by_side, tally

REPEATS = 'columns = ["a"]\nrepeats_error = true\nfinding = "DO1"'


def cell(computed, row, column, **options):
    check("doe/1", computed, **options)
    cells = compare("doe/1", computed, **options).set_index(["row", "column"])
    return cells.loc[row, column]


def page(book, computed, corrected=None):
    table = read_table(book.published, "doe/1")
    verdicts = judge(table, computed, None, False, corrected)
    return side_by_side(table, verdicts), tally(verdicts)


def test_a_cell_that_differs_passes_at_our_value_and_nowhere_else(book, computed):
    book.differs("1,20,a,14.5,,DO1,The inputs are not printed.\n")
    computed.loc[20, "a"] = 14.54
    found = cell(computed, "20", "a")
    assert found[["status", "bound", "finding"]].tolist() == ["differs", 0.05, "DO1"]
    for moved in (14.56, 14.44, 10, np.nan):
        computed.loc[20, "a"] = moved
        with pytest.raises(AuditError, match="row 20, column a"):
            check("doe/1", computed)


def test_a_simulated_cell_that_differs_has_its_bound_on_record(book, computed):
    book.differs("1,20,a,14.5,0.3,,It is simulated.\n")
    computed.loc[20, "a"] = 14.79
    assert cell(computed, "20", "a")["status"] == "differs"
    computed.loc[20, "a"] = 14.81
    with pytest.raises(AuditError, match="not the 14.5 that we have on record"):
        check("doe/1", computed)


@pytest.mark.parametrize(
    ("limit", "ours", "broken", "words"),
    [("lower", 13.4, 9.4, "at least 10"), ("upper", 6.6, 10.6, "at most 10")],
)
def test_a_limit_is_borne_out_on_one_side_only(
    book, computed, limit, ours, broken, words
):
    book.rule("close", f'rows = ["20"]\nlimit = "{limit}"\nours = "{ours}"')
    computed.loc[20, "a"] = ours + 0.04
    found = cell(computed, "20", "a")
    assert found["status"] == "close"
    assert found["bound"] == pytest.approx(3.45)
    assert f"a limit of {words}, and our {ours} keeps it" in found["note"]
    assert found["note"].endswith("if our value moves by more than 0.05.")
    assert "allowed difference 3.45" not in page(book, computed)[0]
    assert 'class="audit-miss"' not in page(book, computed)[0]

    for value, problem in [
        (broken, f"not {words}"),
        (ours + 0.06, f"not the {ours} that we have on record"),
        (np.nan, "no value"),
    ]:
        computed.loc[20, "a"] = value
        with pytest.raises(AuditError, match=problem):
            check("doe/1", computed)


def test_a_record_cannot_excuse_a_broken_limit(book, computed):
    book.rule("close", 'rows = ["20"]\nlimit = "lower"\nours = "9.6"')
    with pytest.raises(AuditError, match="not at least 10"):
        check("doe/1", computed)


def test_a_median_counts_the_cells_that_differ(book, computed):
    book.rule("approximate", 'rows = ["20"]\nrelative = 0.05\nmedian = 0.05')
    book.differs("1,20,a,14.5,,,Why.\n")
    computed.loc[20, "a"] = 14.5
    with pytest.raises(AuditError, match="median error 45.00%"):
        check("doe/1", computed)


def test_the_size_of_a_miss_is_written_in_the_cell(book, computed):
    book.rule("close", "units = 2")
    book.differs("1,20,a,14.5,,,Why.\n")
    computed.loc[20, "a"] = 14.5
    computed.loc[15, "a"] = 0.124
    html, _ = page(book, computed)
    assert '<strong class="audit-miss">+45%</strong>' in html
    assert '<span class="audit-miss">−0.8%</span>' in html


def test_a_trivial_cell_is_still_checked(book, computed):
    book.mark('rows = ["20"]\ntrivial = true\nnote = "It repeats Cuadro 2."')
    assert compare("doe/1", computed)["trivial"].tolist() == [False, False, True]
    assert page(book, computed)[1] == {"exact": 2, "trivial": 1}
    with pytest.raises(AuditError, match="row 20"):
        check("doe/1", computed * 2)


def test_a_printed_zero_is_trivial_unless_we_get_something_else(book):
    book.write("claim,value\nbirths,0.00\ndeaths,0\n")
    book.differs("1,deaths,value,3,,,Why.\n")
    found = compare("doe/1", {"births": 0, "deaths": 3})
    assert found["trivial"].tolist() == [True, False]


def test_a_repeated_error_shows_its_finding_and_the_right_value(book, computed):
    book.mark(REPEATS)
    right = computed * 2
    right.loc[15, "a"] = 0.1251  # the error makes no difference to this cell
    found = cell(computed, "20", "a", corrected=right)
    assert found[["status", "corrected", "finding"]].tolist() == ["exact", 19.2, "DO1"]
    assert found["note"].startswith("The right value is 19.2.")
    html, counts = page(book, computed, right)
    assert "→&#8239;19.2" in html
    assert counts == {"exact": 2, "repeats an error": 1}


def test_a_cell_that_differs_is_given_no_right_value(book, computed):
    book.mark(REPEATS)
    book.differs("1,20,a,14.5123,0.3,,We have not found the cause.\n")
    computed.loc[20, "a"] = 14.5
    right = computed.copy()
    right.loc[20, "a"] = 12.3456
    found = cell(computed, "20", "a", corrected=right)
    assert np.isnan(found["corrected"])
    assert found["error"] == ""
    assert found["note"].endswith("(finding DO1). Without it we get 12.")
    assert "audit-right" not in page(book, computed, right)[0].partition("</style>")[2]


def test_an_approximate_right_value_has_only_the_printed_digits(book, computed):
    rule = '[[table."1".rule]]\nstatus = "approximate"\nrelative = 0.05\nnote = "."'
    book.mark(f"{REPEATS}\n{rule}")
    found = cell(computed, "20", "a", corrected=computed * 2)
    assert found["note"].startswith("The right value is about 19. ")


def test_a_repeated_error_needs_the_right_values(book, computed):
    with pytest.raises(AuditError, match="go together"):
        check("doe/1", computed, corrected=computed)
    book.mark(REPEATS)
    with pytest.raises(AuditError, match="go together"):
        check("doe/1", computed)
    with pytest.raises(AuditError, match="no corrected value"):
        check("doe/1", computed, corrected=computed * np.nan)


def test_an_erratum_says_whether_it_is_a_misprint_or_a_slip(book, computed):
    book.write(errata="1,20,a,10,70,The total needs it.,slip,DO1\n")
    computed.loc[20, "a"] = 70
    found = cell(computed, "20", "a")
    assert found[["corrected", "finding", "error"]].tolist() == [70, "DO1", "slip"]


def test_an_exact_cell_keeps_the_note_of_its_wider_bound(book, computed):
    book.rule("close", "units = 2")
    assert cell(computed, "20", "a")["note"].endswith("allow more: A cause.")


def test_labels_are_shown_in_words(book):
    labels = '[table."1".labels]\ndf = "completed fertility"\n'
    book.write("kin,value\nolder_generations,3\ndf,5\n", rules=labels)
    html, _ = page(book, {"older_generations": 3, "df": 5})
    assert ">older generations<" in html
    assert ">completed fertility<" in html


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda b: b.differs("1,20,a,10.2,,,Why.\n"), "rounds to the print"),
        (lambda b: b.differs("1,20,a,14,inf,,Why.\n"), "finite bound"),
        (lambda b: b.differs("1,20,a,14,,,\n"), "a reason"),
        (lambda b: b.differs("1,20,b,14,,,Why.\n"), "not printed"),
        (lambda b: b.differs("1,20,a,14,,,Why.\n" * 2), "twice"),
        (lambda b: b.differs("1,20,a,14,,DO2,Why.\n"), "unknown findings"),
        (lambda b: b.write(errata="1,20,a,10,70,Why.,typo,\n"), "misprint or a slip"),
        (lambda b: b.rule("close", 'limit = "lower"'), "our value on record"),
        (lambda b: b.rule("close", 'ours = "12"'), "lower or upper"),
        (lambda b: b.rule("exact", 'limit = "lower"\nours = "12"'), "status close"),
        (lambda b: b.mark("trivial = true"), "says why"),
        (lambda b: b.mark("repeats_error = true"), "needs its finding"),
        (lambda b: b.mark('rows = ["25"]\nnote = "Why."'), "unknown labels"),
    ],
)
def test_a_faulty_record_is_refused(book, computed, spoil, message):
    spoil(book)
    with pytest.raises(AuditError, match=message):
        check("doe/1", computed)
