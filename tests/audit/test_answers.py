"""What a student is told about her answer."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from demolib.audit import check_answer
from demolib.audit.answers import make_key

SHARE = make_key(0.355, 0.006)
GAINS = make_key([5.36, 3.2], 0.15)
WORD = make_key("rise")


@pytest.mark.parametrize(
    ("answer", "key"),
    [
        (0.36, SHARE),
        (np.float32(0.35), SHARE),
        ((5.4, 3.1), GAINS),
        (pd.Series([5.4, 3.1], ["young", "old"]), GAINS),
        (" Rise", WORD),
        (36.42, "WzM2LjQsMC4wNV0="),  # as it stands in students' notebooks
    ],
)
def test_a_right_answer(answer, key, capsys):
    check_answer(answer, key=key)
    assert capsys.readouterr().out == "Correct.\n"


@pytest.mark.parametrize(
    ("answer", "key", "advice"),
    [
        (0.362, SHARE, "It is too high"),
        (0.348, SHARE, "It is too low"),
        (35.5, SHARE, "a percentage for a share"),
        (0.137, make_key(13.7, 0.5), "a share for a percentage"),
        (355, SHARE, "1,000 times too large"),
        (0.0265, make_key(26.5, 0.2), "1,000 times too small"),
        (-0.355, SHARE, "sign"),
        (40, make_key(0, 1.5), "It is too high"),
        ([0.355], SHARE, "Give one number, not a list"),
        (pd.DataFrame([[1, 2]]), SHARE, "not a table"),
        ("a third", SHARE, "not text"),
        (None, SHARE, "not None"),
        (pd.Series([1]).mean, SHARE, "not a function"),
        ({"share": 0.355}, SHARE, "type dict"),
        (pd.NA, SHARE, "Give one number"),
        (float("nan"), SHARE, "empty or infinite"),
        (10**400, SHARE, "Give one number"),
        (0.355 + 1j, SHARE, "complex"),
        (5.36, GAINS, "Give a list of numbers, not a number alone"),
        ([5.36, 3.2, 1], GAINS, "too many values"),
        ([5.36], GAINS, "too few values"),
        ([[5.36], 3.2], GAINS, "Give a list of numbers"),
        ([5.36, ...], GAINS, "not a number"),
        ([3.2, 5.36], GAINS, "order"),
        ([5.36, 2], GAINS, "Value 2 is too low"),
        ("fall", WORD, "another word"),
        (1, WORD, "in words"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_answer_gets_one_line_of_help(answer, key, advice, capsys):
    with pytest.raises(AssertionError, match=advice) as raised:
        check_answer(answer, key=key)
    assert "\n" not in str(raised.value)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("answer", "expected"),
    [([5.36, 9], [5.36, 3.2]), (["low", "low"], ["low", "high"]), (5.36, [5.36, 5.36])],
)
def test_a_solution_that_is_half_right_is_wrong(answer, expected):
    with pytest.raises(AssertionError):
        check_answer(answer, expected, within=0.1)


@pytest.mark.parametrize("key", ["", "WzM2", "é", "NQ=="])
def test_a_damaged_key_is_not_taken_for_a_wrong_answer(key):
    with pytest.raises(AssertionError, match="has been changed"):
        check_answer(1, key=key)


def test_an_answer_is_never_right_for_want_of_anything_to_compare():
    with pytest.raises(TypeError):
        check_answer(1)


@pytest.mark.parametrize(
    ("check", "shown"),
    [
        (f"check_answer(1, key={SHARE!r})", "Not yet. It is too high."),
        ("check_answer(1, 0.355, within=0.006)", "1 is not the answer"),
    ],
    ids=["student's", "solution's"],
)
def test_a_wrong_answer_fails_nbval(tmp_path, check, shown):
    pytest.importorskip("nbval")
    import nbformat

    cell = nbformat.v4.new_code_cell(f"from demolib.audit import check_answer\n{check}")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "wrong.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert shown in done.stdout
    assert ("answers.py" in done.stdout) == ("key" not in check), "the traceback"
