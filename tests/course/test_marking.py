"""Follow the teacher's page, with a right, a blank, a wrong and a copied submission."""

import csv
import re
import warnings
from pathlib import Path

import pytest

from demolib.book import files

nbformat = pytest.importorskip("nbformat")
Gradebook = pytest.importorskip("nbgrader.api").Gradebook

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "chapters/course/marking.md").read_text(encoding="utf-8")
NAMES = sorted(path.name for path in (ROOT / "assignments/source").iterdir())
# A slip that a student might make, and the questions that it should cost.
SLIPS = {
    "toolkit": ("/ 2.05", "/ 2", {3, 4}),
    "graduation": ("f.index + 2.5", "f.index + 2", {1}),
    "own-children": ("between(15, 49)", "between(15, 50)", {1}),
    "kinship": (" / table.survival(middles)", "", {3}),
    "simulation": ("ddof=0", "ddof=1", {1}),
    "parish": ("np.arange(82)", "np.arange(81)", {2}),
}


def source(name):
    return nbformat.read(ROOT / f"assignments/source/{name}/{name}.ipynb", 4)


def answers(name):
    """The text of each cell that a student must fill in, by its nbgrader id."""
    cells = [cell for cell in source(name).cells if cell.metadata.nbgrader.solution]
    return {cell.metadata.nbgrader.grade_id: cell.source for cell in cells}


def hand_in(course, name, student, typed, slip=("", "")):
    """Fill in the released notebook. With no identifier typed, leave it blank."""
    notebook = nbformat.read(course / f"release/{name}/{name}.ipynb", 4)
    filled = answers(name) if typed else {}
    for cell in notebook.cells:
        if answer := filled.get(cell.metadata.nbgrader.grade_id):
            cell.source = answer.replace('"source"', repr(typed)).replace(*slip)
    if student == "right":  # who also reuses a name further down
        at = [cell.id for cell in notebook.cells].index("question-6")
        notebook.cells.insert(at, nbformat.v4.new_code_cell("tfr = 2.1"))
    folder = course / "submitted" / student / name
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / f"{name}.ipynb")


@pytest.mark.slow
def test_the_page_leads_to_the_right_marks(tmp_path, follow):
    name = "toolkit"
    clone, course = tmp_path / "clone", tmp_path / "my-course"
    files.copy(ROOT, clone, ["assignments"])
    follow(1, clone)
    follow(2, course, name="'*'")
    released = [path.read_text("utf-8") for path in course.glob("release/*/*.ipynb")]
    assert len(released) == len(NAMES)
    assert not re.search(
        "right_answers|HIDDEN|SOLUTION|Marking guide", "".join(released)
    )

    *slip, lost = SLIPS[name]
    hand_in(course, name, "right", typed=" Right")
    hand_in(course, name, "blank", typed=None)
    hand_in(course, name, "wrong", typed="wrong", slip=slip)
    hand_in(course, name, "copied", typed="right")
    follow(4, course)

    with Gradebook(f"sqlite:///{course}/gradebook.db", "demography") as book:
        marks = {
            n: book.find_grade(f"mark-{n}", name, name, "wrong") for n in (1, 2, 3, 4)
        }
        assert {n for n, mark in marks.items() if mark.score == 0} == lost
        # What Formgrader does when the teacher types a mark.
        book.find_grade("written-5", name, name, "right").manual_score = 4
        book.db.commit()
    follow(6, course)

    with (course / "marks.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["student_id"]: float(row["score"]) for row in rows} == {
        "right": 12 + 4,
        "blank": 0,
        "wrong": 12 - 3 * len(lost),
        "copied": 0,
    }
    assert {float(row["max_score"]) for row in rows} == {20}


def questions_lost(name, typed, slip=("", "")):
    """Run the cells as nbgrader would, but in this process, which is much quicker."""
    names, failed = {}, set()
    for cell in (cell for cell in source(name).cells if cell.cell_type == "code"):
        about, code = cell.metadata.nbgrader, cell.source
        if about.solution:
            code = code.replace('"source"', repr(typed)).replace(*slip)
        try:
            exec(code, names)
        except AssertionError:
            failed.add(int(about.grade_id.removeprefix("mark-")))
    return failed


@pytest.mark.parametrize("name", NAMES)
def test_each_question_can_be_won_and_lost(name, mark_as):
    mark_as("ana", name)
    *slip, costs = SLIPS[name]
    with warnings.catch_warnings(action="error"):  # nbgrader fails a test that warns
        assert questions_lost(name, "ana") == set()
    assert questions_lost(name, "ana", slip) == costs
    assert questions_lost(name, "ben") == {1, 2, 3, 4}


@pytest.mark.parametrize(
    ("name", "student", "other"),
    [
        # Both draw Madagascar before 1963, when the UN's fertility rates are constant.
        ("toolkit", "s1006", "s1014"),
        ("graduation", "s1016", "s1000"),
        ("kinship", "s1035", "s1040"),
        # Both draw the same years.
        ("parish", "s1021", "s1006"),
    ],
)
def test_students_with_like_draws_cannot_share_answers(name, student, other, mark_as):
    mark_as(student, name)
    assert questions_lost(name, other) == {1, 2, 3, 4}


@pytest.mark.parametrize("name", NAMES)
def test_results_are_marked_before_the_written_questions_can_overwrite_them(name):
    order = [cell.metadata.nbgrader.grade_id for cell in source(name).cells]
    assert order.index("answer-4") < order.index("mark-1")
    assert order.index("mark-4") < order.index("question-5")


@pytest.mark.parametrize("name", NAMES)
def test_each_assignment_says_how_to_hand_in(name):
    intro = " ".join(source(name).cells[0].source.split())
    assert "**Save and download**" in intro
    assert '"Running the notebooks"' in intro


def test_the_page_lists_every_assignment():
    assert sorted(re.findall(r"^\| `([\w-]+)` \|", PAGE, re.M)) == NAMES
    assert len(NAMES) == 6


def test_no_solution_is_among_the_files_that_are_published():
    """The site, the live notebooks, the wheel and the copies are made of these."""
    published = files.listing(ROOT, [*files.BOOK, "demolib"])
    secret = re.compile(rb"BEGIN SOLUTION|HIDDEN TESTS|Marking guide|def right_answers")
    assert [
        path for path in published if secret.search((ROOT / path).read_bytes())
    ] == []
