"""Mark the kinship assignment as students really hand it in."""

import csv
import importlib
import json
import os
import shutil
from copy import deepcopy
from pathlib import Path

import pytest

from demolib.book import files

Gradebook = pytest.importorskip("nbgrader.api").Gradebook
CourseDirectory = pytest.importorskip("nbgrader.coursedir").CourseDirectory

ROOT = Path(__file__).resolve().parents[2]
USUAL = "kinship/kinship.ipynb"
WRITTEN = {"written-5": "Two births.\n\nSo it is squared.", "written-6": "More."}
WRONG = "mother = 0.5"


class Notebook:
    """The released notebook, rightly filled in, and what a student can do to it."""

    def __init__(self, course, student, name="kinship", filled=True):
        released = course / f"release/{name}/{name}.ipynb"
        source = course / f"source/{name}/{name}.ipynb"
        self.folder = course / "submitted" / student
        self.json = json.loads(released.read_bytes())
        self.cells = self.json["cells"]
        self.blank = {cell["id"]: "".join(cell["source"]) for cell in self.cells}
        solutions = json.loads(source.read_bytes())["cells"]
        for cell, solved in zip(self.cells, solutions, strict=True):
            cell["source"] = self.blank[cell["id"]]
            if filled and cell["metadata"]["nbgrader"]["solution"]:
                lines = [line for line in solved["source"] if "SOLUTION" not in line]
                answer = "".join(lines).replace('"source"', repr(student))
                cell["source"] = WRITTEN.get(cell["id"], answer)

    def at(self, label):
        return [cell.get("id") for cell in self.cells].index(label)

    def text(self, label):
        return self.cells[self.at(label)]["source"]

    def type(self, label, text):
        self.cells[self.at(label)]["source"] = text
        return self

    def edit(self, label, old, new):
        assert old in self.text(label)
        return self.type(label, self.text(label).replace(old, new))

    def add(self, below, text, kind="code"):
        cell = {"cell_type": kind, "metadata": {}, "source": text}
        self.cells.insert(self.at(below) + 1, cell)
        return self

    def copy(self, label, text=None, below=None):
        cell = deepcopy(self.cells[self.at(label)]) | {"id": f"copy-of-{label}"}
        cell["source"] = text or cell["source"]
        self.cells.insert(self.at(below or label) + 1, cell)
        return self

    def split(self, label):
        top, bottom = self.text(label).split("\n", 1)
        return self.copy(label, bottom).type(label, top)

    def merge(self, first, last, into):
        merged = self.cells[self.at(first) : self.at(last) + 1]
        self.type(into, "\n\n".join(cell["source"] for cell in merged))
        return self.delete(*(cell["id"] for cell in merged if cell["id"] != into))

    def delete(self, *labels):
        for label in labels:
            del self.cells[self.at(label)]
        return self

    def move(self, label, below):
        cell = self.cells.pop(self.at(label))
        self.cells.insert(self.at(below) + 1, cell)
        return self

    def move_last(self, label):
        self.cells.append(self.cells.pop(self.at(label)))
        return self

    def retype(self, label, kind):
        self.cells[self.at(label)]["cell_type"] = kind
        return self

    def drop(self, *keys):
        for cell in self.cells:
            for key in keys:
                del cell[key]
        return self

    def in_the_browser(self):
        kernel = {"name": "python", "display_name": "Python (Pyodide)"}
        self.json["metadata"] = {"kernelspec": kernel, "language_info": {}}
        self.json["nbformat_minor"] = 4  # which does not allow the cells' ids
        return self.add("imports", "import piplite")

    def save(self, name=USUAL, spoil=lambda text: text, age=0):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(spoil(json.dumps(self.json)), encoding="utf-8")
        then = path.stat().st_mtime - age
        os.utime(path, (then, then))
        return self


# Slips that should cost nothing.
HARMLESS = {
    "duplicated": lambda n: n.copy("answer-1"),
    "split": lambda n: n.split("answer-3"),
    "copyblank": lambda n: n.copy("answer-2", n.blank["answer-2"]),
    "originalblank": lambda n: n.copy("answer-4").type("answer-4", n.blank["answer-4"]),
    "newcell": lambda n: n.add("answer-4", n.text("answer-4")).delete("answer-4"),
    "answertext": lambda n: n.retype("answer-2", "markdown"),
    "merged": lambda n: n.merge("answer-1", "answer-2", into="answer-2"),
    "mergeddata": lambda n: n.merge("data", "answer-1", into="data"),
    "mergedchecks": lambda n: n.merge("answer-4", "mark-4", into="mark-1"),
    "mergedwritten": lambda n: n.merge("question-5", "written-5", into="question-5"),
    "nofirstcheck": lambda n: n.delete("mark-1"),
    "nochecks": lambda n: n.delete("checks", "mark-1", "mark-2", "mark-3", "mark-4"),
    "nosetup": lambda n: n.delete("intro", "imports", "draw", "data"),
    "checkmoved": lambda n: n.move("mark-2", below="answer-2"),
    "checklast": lambda n: n.move("mark-1", below="written-6"),
    "corrected": lambda n: (
        n.add("written-6", n.text("answer-4"))
        .type("answer-4", "cousins_lost = 1")
        .move_last("mark-4")
    ),
    "checkedatonce": lambda n: (
        n.move("mark-1", below="answer-1")
        .move("mark-2", below="answer-2")
        .edit("answer-4", "\ncousins_lost =", "\nliving = born = 1\ncousins_lost =")
    ),
    "ownline": lambda n: n.edit("data", "rates.loc[15:45]", "mine = rates").edit(
        "answer-1", "rates.", "mine."
    ),
    "identifierlater": lambda n: n.type("student", "").add("data", 'STUDENT = "ANA"'),
    "identifierjoined": lambda n: n.type("student", 'STUDENT = "a" + "na"'),
    "datamoved": lambda n: n.move("data", below="intro"),
    "writtenmoved": lambda n: n.move("written-6", below="intro"),
    "checktext": lambda n: n.retype("mark-1", "markdown").retype("draw", "raw"),
    "checkcopied": lambda n: n.copy("mark-3").split("draw"),
    "questioncopied": lambda n: n.copy("question-5"),
    "datachanged": lambda n: n.edit("data", '["mx_female"]', '["mx_female"] * 2'),
    "ownimport": lambda n: n.edit("imports", "random", "random\nimport math").edit(
        "answer-1", "5 * ", "math.sqrt(25) * "
    ),
    "writtensplit": lambda n: n.split("written-5").copy("written-6"),
    "writtennew": lambda n: n.add("written-6", "More.", "markdown").delete("written-6"),
    "writtencode": lambda n: n.retype("written-5", "code"),
    "writtenpasted": lambda n: n.copy("written-5", "More.", "written-6").delete(
        "written-6"
    ),
    "working": lambda n: n.add("question-5", "born = 1").delete("mark-4"),
    "noidentifier": lambda n: n.type("student", n.blank["student"]),
    "dots": lambda n: n.type("student", 'STUDENT = "..."'),
    "nometadata": lambda n: n.drop("metadata"),
    "nolabels": lambda n: n.drop("metadata", "id"),
    "browser": lambda n: n.in_the_browser(),
    "earlier": lambda n: n.edit("intro", "**Save and download**", "Keep the name."),
}


@pytest.fixture(scope="module")
def generated(tmp_path_factory, follow):
    clone = tmp_path_factory.mktemp("teacher") / "clone"
    files.copy(ROOT, clone, ["assignments"])
    follow(1, clone)
    follow(2, clone.parent / "my-course", name="'[kt]*'")  # kinship and toolkit
    return clone.parent / "my-course"


@pytest.fixture
def course(generated, tmp_path):
    return shutil.copytree(generated, tmp_path / "course")


@pytest.fixture
def find(course, monkeypatch):
    """What would be marked for a student."""
    monkeypatch.syspath_prepend(ROOT / "assignments")
    submissions = importlib.import_module("marking.submissions")
    with open_gradebook(course) as book:
        folders = CourseDirectory(root=str(course))
        return submissions.Assignment("kinship", folders, book).submission


def open_gradebook(course):
    return Gradebook(f"sqlite:///{course}/gradebook.db", "demography")


def checks_passed(cells):
    """Run the cells as nbgrader would, but in this process, which is much quicker."""
    names, passed = {}, []
    for cell in (cell for cell in cells if cell.is_code):
        try:
            exec(cell.text, names)
        except Exception:
            continue
        if cell.is_check:
            passed.append(int(cell.label.removeprefix("mark-")))
    return passed


@pytest.mark.parametrize("slip", HARMLESS)
def test_a_harmless_slip_is_mended(slip, course, find, mark_as):
    notebook = Notebook(course, "ana")
    HARMLESS[slip](notebook).save()
    mended = find("ana").mended
    mark_as("ana", "kinship")
    labels = [cell.label for cell in mended if cell.label]
    assert sorted(labels) == sorted(notebook.blank)
    if slip not in ("checkedatonce", "corrected"):  # whose checks stay where they are
        assert labels == list(notebook.blank)
    assert {cell.label: cell.text for cell in mended if cell.is_written} == WRITTEN
    assert checks_passed(mended) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("slip", "passed"),
    [
        (lambda n: n.type("answer-3", WRONG).delete("mark-3"), [1, 2, 4]),
        (lambda n: n.type("answer-3", WRONG).type("mark-3", "pass"), [1, 2, 4]),
        (lambda n: n.copy("answer-3", WRONG), [1, 2, 4]),
        (lambda n: n.delete("answer-2"), [1, 3, 4]),
        (lambda n: n.add("student", "STUDENT = 'ben'").delete("student"), []),
        (lambda n: n.type("student", "STUDENT = str(20231)"), []),
        (lambda n: n.type("student", "").add("data", "STUDENT = 'ben'"), []),
    ],
)
def test_mending_gives_no_marks_that_were_not_earned(
    slip, passed, course, find, mark_as
):
    slip(Notebook(course, "ana")).save()
    mark_as("ana", "kinship")
    assert checks_passed(find("ana").mended) == passed


@pytest.mark.parametrize(
    "name",
    [
        "kinship/kinship (1).ipynb",
        "kinship/kinship.ipynb.json",
        "kinship/Downloads/my work.txt",
        "Kinship homework/kinship.ipynb",
        "kinship.ipynb",
    ],
)
def test_a_notebook_is_found_under_any_name(name, course, find):
    notebook = Notebook(course, "ana").save(name, lambda text: "\ufeff" + text)
    notebook.type("answer-3", WRONG).save("kinship/.ipynb_checkpoints/kinship.ipynb")
    work = find("ana")
    assert (work.chosen, work.rivals) == (notebook.folder / name, [])


@pytest.mark.parametrize(
    ("age", "chosen"), [(0, "kinship (1).ipynb"), (60, "kinship.ipynb")]
)
def test_of_two_notebooks_the_later_is_marked(age, chosen, course, find):
    notebook = Notebook(course, "ana").save("kinship/kinship (1).ipynb", age=age)
    notebook.type("answer-3", WRONG).save()
    work = find("ana")
    assert (work.chosen.name, len(work.rivals)) == (chosen, 1)


def test_a_later_blank_or_scratch_notebook_does_not_displace_the_work(course, find):
    notebook = Notebook(course, "ana").save(age=60)
    Notebook(course, "ana", filled=False).save("kinship/kinship (1).ipynb")
    notebook.cells[:] = [{"cell_type": "code", "source": "1 + 1"}]
    notebook.save("kinship/Untitled.ipynb")
    assert find("ana").chosen.name == "kinship.ipynb"


def test_a_later_notebook_with_only_written_answers_is_a_rival(course, find):
    Notebook(course, "ana").save(age=60)
    later = Notebook(course, "ana", filled=False).type("written-6", "Fewer.")
    later.save("kinship/kinship (1).ipynb")
    assert [path.name for path in find("ana").rivals] == ["kinship (1).ipynb"]


def test_a_linked_folder_is_searched(course, find):
    real = Notebook(course, "ana").save().folder / "kinship"
    real.symlink_to(real.rename(course / "elsewhere"), target_is_directory=True)
    assert find("ana").chosen == real / "kinship.ipynb"


def test_an_image_in_a_written_answer_is_kept(course, find):
    notebook = Notebook(course, "ana")
    image = {"a.svg": {"image/svg+xml": ["<svg>\n", "</svg>"]}}
    notebook.cells[notebook.at("written-5")]["attachments"] = image
    notebook.save()
    (answer,) = (cell for cell in find("ana").mended if cell.label == "written-5")
    assert answer.images == {"a.svg": {"image/svg+xml": "<svg>\n</svg>"}}


@pytest.mark.parametrize(
    "content",
    [b"", b"%PDF-1.7\n\xe2\xe3", b"<html>", b"[]", b'{"cells": [1]}', b'{"cells": [{'],
)
def test_a_file_that_is_no_notebook_is_refused(content, course, find):
    path = Notebook(course, "ana").save().folder / USUAL
    path.write_bytes(content)
    work = find("ana")
    assert (work.chosen, work.refused) == (None, {path: "not a notebook, or damaged"})


# To keep the class quick, most students make several of the harmless slips.
CARELESS = {
    "ana": ["duplicated"],
    "ben": ["split", "copyblank", "originalblank", "writtensplit", "browser"],
    "cai": ["nofirstcheck"],
    "dee": ["merged", "newcell", "checktext", "checklast", "noidentifier", "earlier"],
    "eli": ["nosetup", "answertext", "checkmoved", "mergedwritten", "writtennew"],
}
ENDLESS = "while True:\n    pass"
DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n" + ENDLESS
ASK = "The mark is 0. Ask for the .ipynb file."
LOOK = "Look in Formgrader."
# Each student's score, and her line on the list.
EXPECTED = {
    **dict.fromkeys([*CARELESS, "renamed", "loose"], (12, None)),
    "wrong": (9, None),
    "copier": (
        0,
        'Lost questions 1, 2, 3, 4: the identifier typed is "Ana", which is a '
        "classmate's. Ask her why, and compare the two notebooks.",
    ),
    "edited": (
        9,
        "Lost question 3: wrong numbers, but cells were copied, moved, changed or "
        f"deleted. {LOOK}",
    ),
    "scratch": (
        12,
        f'Marked "{USUAL}", which has none of the assignment\'s cells. It replaces any '
        "earlier file's marks. Ask whether it is the right file.",
    ),
    "zipped": (
        12,
        f'Marked "{USUAL}". "kinship/new.zip" is not a notebook, or damaged. Ask for '
        "it again, or move it.",
    ),
    "allwrong": (
        0,
        "Every result is a wrong number. Look in Formgrader for an early slip.",
    ),
    "blank": (0, "The calculations are blank. Ask whether this is the right file."),
    "broken": (
        0,
        f'"{USUAL}" has not been marked. The mark is 0. Run `nbgrader autograde '
        "kinship`. If that fails, mark a corrected copy.",
    ),
    "cut": (0, f'"{USUAL}" is not a notebook, or damaged. {ASK}'),
    "html": (0, f'"kinship/kinship.html" is not a notebook, or damaged. {ASK}'),
    "nothing": (0, f"No file was found. {ASK}"),
    "odd[1]": (0, "nbgrader cannot use this name. The mark is 0. Rename the folder."),
    "other": (0, f'"{USUAL}" is the toolkit assignment. {ASK}'),
    "killed": (
        9,
        "Lost question 3: cell answer-3 failed (KernelError: it killed or froze the "
        f"kernel, and was left out). {LOOK}",
    ),
    "loop": (9, f"Lost question 2: cell answer-2 ran too long and was stopped. {LOOK}"),
    "misnamed": (
        9,
        "Lost question 3: cell mark-3 failed (NameError: name 'mother' is not "
        f"defined). {LOOK}",
    ),
    "overwritten": (
        9,
        "Lost question 3: wrong numbers, but cells were copied, moved, changed or "
        f"deleted. {LOOK}",
    ),
    "two": (
        12,
        f'Marked "kinship/kinship (1).ipynb", not "{USUAL}". '
        "Leave only the right one in the folder.",
    ),
    "typo": (
        0,
        'Lost questions 1, 2, 3, 4: the identifier typed is "tpyo". If the folder is '
        "misspelt, rename it. If it is her slip, mark a corrected copy.",
    ),
}
NO_ANSWER = (
    "blank: No answer was found to questions 5, 6. Look in Formgrader, and type 0 if "
    "there is none."
)
STRAY = "stray.ipynb is in no student's folder. Move it into hers."
UNMARKED = "Written answers count 0 until you mark them in Formgrader: {}."


def collect(course):
    def new(student, **options):
        return Notebook(course, student, **options)

    for student, slips in CARELESS.items():
        notebook = new(student)
        for slip in slips:
            HARMLESS[slip](notebook)
        notebook.save()
    new("renamed").save("kinship/kinship (1).ipynb")
    new("loose").add("answer-2", "exit()").save("kinship.ipynb.txt")
    # Neither the capitals nor the error after the checks is why she loses a question.
    wrong = new("wrong").type("student", 'STUDENT = "WRONG"').type("answer-3", WRONG)
    wrong.add("written-6", "1 / 0").save()
    new("copier").type("student", 'STUDENT = "Ana"').save()
    new("edited").edit("data", "loc[15:45]", "head()").type("answer-3", WRONG).save()
    scratch = new("scratch")
    for cell in scratch.cells:
        cell["source"] += "\n\n" * cell["metadata"]["nbgrader"]["locked"]
    scratch.save()
    zipped = new("zipped").add("imports", "from hers import five")
    zipped.edit("answer-1", "5 * ", "five * ").save()
    zipped.save("kinship/hers.py", lambda _: "five = 5")
    zipped.save("kinship/new.zip", lambda _: "PK")
    new("allwrong").add("data", "rates = rates * 1.1").save()
    new("blank", filled=False).save()
    new("broken").type("written-6", "Half an emoji: \ud83d").save()
    new("cut").save(spoil=lambda text: text[:2000])
    new("html").save("kinship/kinship.html", lambda text: f"<html>{text}</html>")
    new("nothing").folder.mkdir()
    new("odd[1]").save()
    new("other", name="toolkit").save()
    new("killed").type("answer-3", "import os\nos._exit(1)").save()
    new("loop").type("answer-2", ENDLESS).add("written-6", DEAF).save()
    new("misnamed").edit("answer-3", "\nmother", "\nmum").save()
    new("overwritten").copy("answer-3", WRONG).save()
    new("two").save("kinship/kinship (1).ipynb").type("answer-3", WRONG).save(age=60)
    new("typo").type("student", 'STUDENT = "tpyo"').save()
    new("ana").save("../stray.ipynb")


def listed(printed):
    """The lines of the list for kinship."""
    text = printed.partition("kinship: these need your attention.\n")[2]
    lines = [line.strip() for line in text.partition("\n[")[0].splitlines()]
    return [line.removeprefix("- ") for line in lines]


def scores(course):
    with (course / "marks.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == "kinship"]
    return {row["student_id"]: float(row["score"]) for row in rows}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def give_marks(course, student, marks):
    """What Formgrader does when the teacher types a mark."""
    with open_gradebook(course) as book:
        for label, mark in marks.items():
            grade = book.find_grade(label, "kinship", "kinship", student)
            grade.manual_score, grade.needs_manual_grade = mark, False
        book.db.commit()


@pytest.mark.slow
def test_a_class_is_marked_and_no_zero_is_silent(course, follow):
    with (course / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write("c.Execute.timeout_func = ")
        config.write("lambda cell: 2 if 'while True' in cell.source else 120\n")
    collect(course)
    handed_in = contents(course / "submitted")

    lines = [f"{who}: {line}" for who, (_, line) in sorted(EXPECTED.items()) if line]
    lines.insert(2, NO_ANSWER)
    unread = {"blank", "broken", "cut", "html", "nothing", "odd[1]", "other"}
    written = sorted(set(EXPECTED) - unread)
    lines += [STRAY, UNMARKED.format(", ".join(written))]
    assert listed(follow(4, course, "kinship")) == lines

    marked = contents(course / "autograded")
    assert listed(follow(4, course, "kinship")) == lines
    assert contents(course / "autograded") == marked

    printed = follow(6, course)
    assert listed(printed) == lines
    assert "Nobody has handed it in, so everyone has 0." in printed.split("toolkit:")[1]
    assert scores(course) == {who: score for who, (score, _) in EXPECTED.items()}
    assert contents(course / "submitted") == handed_in


@pytest.mark.slow
def test_a_resubmission_is_marked_and_the_teachers_marks_are_kept(course, follow):
    Notebook(course, "ana").type("student", "STUDENT = 'anna'").save()
    Notebook(course, "ben").save()
    follow(4, course, "kinship")
    give_marks(course, "ana", {"written-5": 4, "written-6": 1})
    give_marks(course, "ben", {"written-5": 2, "written-6": 2})

    Notebook(course, "ana").type("written-6", "Fewer.").save()
    Notebook(course, "ben").save(spoil=lambda text: text[:2000])
    damaged = (
        f'ben: "{USUAL}" is not a notebook, or damaged. The earlier mark of 16 stands. '
        "Ask for the .ipynb file."
    )
    assert listed(follow(6, course)) == [
        f'ana: "{USUAL}" has not been marked. The earlier mark of 5 stands. Run '
        "`nbgrader autograde kinship`. If that fails, mark a corrected copy.",
        damaged,
    ]

    changed = (
        "ana: The work has changed since you marked question 6, and your marks still "
        "count. In Formgrader, change them or press Resolve."
    )
    assert listed(follow(4, course, "kinship")) == [changed, damaged]
    assert listed(follow(4, course, "kinship --force")) == [changed, damaged]

    give_marks(course, "ana", {"written-6": 3})
    Notebook(course, "ben").save()
    assert "kinship: nothing needs your attention." in follow(6, course)
    assert scores(course) == {"ana": 12 + 4 + 3, "ben": 12 + 2 + 2}

    shutil.rmtree(course / "submitted/ben")
    assert listed(follow(6, course)) == [
        "ben: There is no such folder. The earlier mark of 16 stands. If you renamed "
        "it, the marks that you typed have not moved. Type them again under the new "
        "name. Then delete autograded/ben, and run "
        "`nbgrader db student remove ben --force`."
    ]


@pytest.mark.slow
def test_the_teachers_mark_for_a_calculation_stands_until_she_changes_it(
    course, follow
):
    Notebook(course, "ana").type("answer-3", "mother = mum").save()
    Notebook(course, "ben").save()
    follow(4, course, "kinship --student ana")
    assert not (course / "autograded/ben").exists()
    shutil.rmtree(course / "submitted/ben/kinship")
    (course / "submitted/cai").mkdir()
    absent = [f"{who}: No file was found. {ASK}" for who in ("ben", "cai")]

    give_marks(course, "ana", {"mark-3": 1, "written-5": 4})
    assert listed(follow(6, course)) == [*absent, UNMARKED.format("ana")]
    assert scores(course) == {"ana": 9 + 1 + 4, "ben": 0, "cai": 0}

    give_marks(course, "ana", {"written-6": 0})
    Notebook(course, "ana").save()
    assert listed(follow(4, course, "kinship")) == [
        "ana: The work has changed since you marked question 3, and your marks still "
        "count. In Formgrader, change them or press Resolve.",
        "ana: The tests now give more than you did for question 3.",
        *absent,
    ]
    marked = course / "autograded/ana" / USUAL
    os.utime(marked, (0, 0))
    follow(4, course, "kinship --force")
    assert marked.stat().st_mtime > 0
    follow(6, course)
    assert scores(course)["ana"] == 9 + 1 + 4
