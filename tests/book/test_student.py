"""The rewriting of notebooks and pages for the student's copy."""

import re

import pytest

from demolib.audit import check_answer
from demolib.book.markdown import NOTICE, plain, restore
from demolib.book.notebooks import without_solutions
from demolib.book.solutions import fold


def cell(source, tag, kind="code"):
    metadata = {"tags": [tag], "jupyter": {"source_hidden": True}}
    return {"cell_type": kind, "id": tag, "metadata": metadata, "source": [source]}


def test_an_exercise_left_blank_runs_and_says_so(capsys):
    cells = without_solutions(
        [
            cell("Add them up.", "solution", "markdown"),
            cell("tfr, age = 5, 29", "solution"),
            cell(
                "check_answer(tfr, 5)\ncheck_answer(age, 29, within=1)", "answer-check"
            ),
        ]
    )
    room, check = ("".join(part["source"]) for part in cells)
    assert room == "# Your answer here\ntfr = ...\nage = ..."
    exec(f"{room}\n{check}", {"check_answer": check_answer})
    assert capsys.readouterr().out == "Not answered yet.\n" * 2
    assert [part["metadata"] for part in cells] == [{}, {}]
    assert without_solutions(cells) == cells


def test_an_answer_in_words_gets_a_markdown_cell():
    (room,) = without_solutions([cell("Because.", "solution", "markdown")])
    assert (room["cell_type"], room["source"]) == ("markdown", ["*Your answer here.*"])


def test_a_check_keeps_its_answer_and_tolerance_off_the_screen():
    source = "check_answer(age, [29.5, 1_000], within=0.25)"
    _, check = without_solutions([cell(source, "answer-check")])
    (code,) = check["source"]
    assert re.fullmatch(r'check_answer\(age, key="[\w=-]+"\)', code)
    exec(code, {"check_answer": check_answer, "age": [29.7, 1000]})
    with pytest.raises(AssertionError, match="Value 1 is too high"):
        exec(code, {"check_answer": check_answer, "age": [29.8, 1000]})


@pytest.mark.parametrize("source", ["check_answer(tfr, 2 * grr)", "%time check()"])
def test_a_check_with_no_answer_spelt_out_is_left_as_it_is(source):
    _, check = without_solutions([cell(source, "answer-check")])
    assert check["source"] == [source]


def test_each_exercise_links_to_its_own_solution():
    exercise = [cell("Why?", "exercise", "markdown"), cell("x = 1", "solution")]
    cells = without_solutions(2 * exercise, "rates.html")
    links = ["".join(part["source"]) for part in cells[2::3]]
    assert links == [f"[Show the solution](rates.html#solution-to-{n})" for n in (1, 2)]
    folded = str(fold(2 * exercise))
    assert re.findall(r' id="(.*?)"', folded) == ["solution-to-1", "solution-to-2"]


@pytest.mark.parametrize(
    "block", ["```{audit} totals\n```", "```{eval-rst}\n.. automodule:: demolib\n```"]
)
def test_what_the_build_fills_in_is_hidden_and_comes_back(block):
    page = f"(top)=\n# Title\n\n{block}\n\n```python\nx = 1\n```\n"
    assert f"<!--myst\n{block}\n-->\n\n{NOTICE}\n\n```python" in plain(page)
    assert restore(plain(page)) == page
    assert plain(plain(page)) == plain(page)


def test_a_frame_gives_way_to_its_text():
    page = (
        "::::{grid} 1 3\n:gutter: 2\n\n:::{grid-item-card} Teach\nRead on.\n:::\n::::"
    )
    assert plain(page).strip() == "**Teach**\n\nRead on."


def test_a_definition_becomes_a_paragraph():
    assert plain("Cohort\n: Those born together.") == "**Cohort**: Those born together."
