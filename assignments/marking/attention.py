"""The list of what needs the teacher's attention, and what to do about each.

It is worked out afresh from the folders and the gradebook, so that a line stays until
its cause has gone.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Grade, Gradebook, MissingEntry

from .cells import Cell
from .mend import typed_identifier
from .submissions import UNREADABLE, Assignment, Submission

WRONG_NUMBER = "AssertionError"
UNUSABLE = set("[*?,")  # which nbgrader takes for a pattern, or for a new column
NOTEBOOK_OR_ARCHIVE = re.compile(r"\.(ipynb|zip|rar|7z|tar|tgz)\b", re.I)
TOO_SLOW = ("KeyboardInterrupt", "CellTimeoutError")

Grades = dict[str, Grade]


def report(assignment: Assignment, book: Gradebook) -> str:
    name = assignment.name
    ids = sorted(student.id for student in book.students)
    class_ = [assignment.submission(student) for student in ids]
    lines, unmarked = [], []
    for work in class_:
        grades = find_grades(book, name, work.student)
        for note in notes(assignment, work, grades):
            lines.append(f"{work.student}: {note}")
        if work.marked.is_file() and any(map(is_unmarked, grades.values())):
            unmarked.append(work.student)

    has_files = any(work.chosen or any(work.folder.glob("*")) for work in class_)
    if not has_files and not book.assignment_submissions(name):
        lines = ["Nobody has handed it in, so everyone has 0."]
    for path in sorted(assignment.submitted.glob("[!.]*")):
        if path.is_file():
            lines.append(f"{path.name} is in no student's folder. Move it into hers.")
    if unmarked:
        lines.append(
            "Written answers count 0 until you mark them in Formgrader: "
            f"{', '.join(unmarked)}."
        )
    if not lines:
        return f"{name}: nothing needs your attention."
    return "\n- ".join([f"{name}: these need your attention.", *lines])


def find_grades(book: Gradebook, name: str, student: str) -> Grades:
    try:
        notebook = book.find_submission_notebook(name, name, student)
    except MissingEntry:
        return {}
    return {grade.name: grade for grade in notebook.grades}


def notes(assignment: Assignment, work: Submission, grades: Grades) -> Iterator[str]:
    score = sum(grade.score for grade in grades.values())
    standing = f"The earlier mark of {score:g} stands." if score else "The mark is 0."
    if not work.folder.parent.is_dir():
        yield (
            f"There is no such folder. {standing} If you renamed it, the marks that "
            "you typed have not moved. Type them again under the new name. Then delete "
            f"autograded/{work.student}, and run "
            f"`nbgrader db student remove {work.student} --force`."
        )
    elif UNUSABLE.intersection(work.student):
        yield f"nbgrader cannot use this name. {standing} Rename the folder."
    elif not work.chosen:
        what = describe(work, work.refused) or "No file was found."
        yield f"{what} {standing} Ask for the .ipynb file."
    elif not (work.is_marked and grades):
        yield (
            f"{show(work, work.chosen)} has not been marked. {standing} Run `nbgrader "
            f"autograde {assignment.name}`. If that fails, mark a corrected copy."
        )
    else:
        yield from about_files(assignment, work)
        yield from about_calculations(assignment, work, grades)
        yield from about_teachers_marks(assignment, grades)


def about_files(assignment: Assignment, work: Submission) -> Iterator[str]:
    chosen = show(work, work.chosen)
    if not assignment.shared(work.original, assignment.name):
        yield (
            f"Marked {chosen}, which has none of the assignment's cells. It replaces "
            "any earlier file's marks. Ask whether it is the right file."
        )
    if work.rivals:
        rivals = " or ".join(show(work, path) for path in work.rivals)
        yield f"Marked {chosen}, not {rivals}. Leave only the right one in the folder."
    # A file that was meant as this notebook may be a later version of it.
    meant = [
        path
        for path, what in work.refused.items()
        if NOTEBOOK_OR_ARCHIVE.search(path.name)
        and (what == UNREADABLE or work.folder in path.parents)
    ]
    if meant:
        yield f"Marked {chosen}. {describe(work, meant)} Ask for it again, or move it."


def about_calculations(
    assignment: Assignment, work: Submission, grades: Grades
) -> Iterator[str]:
    checks = [cell.label for cell in assignment.template if cell.is_check]
    lost = [label for label in checks if is_automatic_zero(grades[label])]
    if not lost:
        return
    typed = typed_identifier(work.mended)
    if assignment.is_blank(work.original):
        yield "The calculations are blank. Ask whether this is the right file."
    elif typed.lower() in assignment.classmates(work.student):
        yield (
            f'Lost {questions(lost)}: the identifier typed is "{typed}", which is a '
            "classmate's. Ask her why, and compare the two notebooks."
        )
    elif typed and typed.lower() != work.student.lower():
        yield (
            f'Lost {questions(lost)}: the identifier typed is "{typed}". If the folder '
            "is misspelt, rename it. If it is her slip, mark a corrected copy."
        )
    elif reason := first_error(work.marked, lost):
        yield f"Lost {questions(lost)}: {reason}. Look in Formgrader."
    elif is_disturbed(work.original, assignment.template):
        yield (
            f"Lost {questions(lost)}: wrong numbers, but cells were copied, moved, "
            "changed or deleted. Look in Formgrader."
        )
    elif lost == checks:
        yield "Every result is a wrong number. Look in Formgrader for an early slip."


def about_teachers_marks(assignment: Assignment, grades: Grades) -> Iterator[str]:
    written = [cell.label for cell in assignment.template if cell.is_written]
    missing = [label for label in written if is_automatic_zero(grades[label])]
    if missing:
        yield (
            f"No answer was found to {questions(missing)}. Look in Formgrader, and "
            "type 0 if there is none."
        )
    changed = [
        label
        for label, grade in sorted(grades.items())
        if grade.manual_score is not None and grade.needs_manual_grade
    ]
    if changed:
        yield (
            f"The work has changed since you marked {questions(changed)}, and your "
            "marks still count. In Formgrader, change them or press Resolve."
        )
    outdone = [
        label
        for label in changed
        if (grades[label].auto_score or 0) > grades[label].manual_score
    ]
    if outdone:
        yield f"The tests now give more than you did for {questions(outdone)}."


def first_error(path: Path, lost: list[str]) -> str:
    """The first error in the run that could have cost these questions, if any did."""
    place = "the start"
    unseen = set(lost)
    for cell in nbformat.read(path, 4).cells:
        about = cell.metadata.get("nbgrader", {})
        label = about.get("grade_id")
        place = label or place
        for output in cell.get("outputs", []):
            if unseen and (error := explain(output, is_check=about.get("grade"))):
                where = f"cell {place}" if label else f"a cell below {place}"
                return f"{where} {error}"
        unseen.discard(label)
    return ""


def explain(output: NotebookNode, is_check: bool) -> str:
    if is_check and output.get("name") == "stderr":
        return "gave a warning, which nbgrader counts as a failure"
    if output.output_type != "error" or (is_check and output.ename == WRONG_NUMBER):
        return ""
    if output.ename in TOO_SLOW:
        return "ran too long and was stopped"
    message = output.evalue.partition("\n")[0][:80]
    return f"failed ({output.ename}: {message})"


def is_disturbed(notebook: list[Cell], template: list[Cell]) -> bool:
    """Whether cells are out of order, or code is missing, repeated or not as given."""
    labels = [cell.label for cell in template]
    places = [labels.index(cell.label) for cell in notebook if cell.label in labels]
    if places != sorted(places):
        return True
    code = {cell.label: cell for cell in template if cell.is_code}
    hers = [cell for cell in notebook if cell.label in code]
    if [cell.label for cell in hers if cell.is_code] != list(code):
        return True
    given = [cell for cell in hers if code[cell.label].is_given]
    return any(cell.visible != code[cell.label].visible for cell in given)


def is_unmarked(grade: Grade) -> bool:
    return grade.auto_score is None and grade.manual_score is None


def is_automatic_zero(grade: Grade) -> bool:
    return grade.auto_score == 0 and grade.manual_score is None


def questions(labels: list[str]) -> str:
    numbers = [label.rpartition("-")[2] for label in labels]
    return f"question{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"


def show(work: Submission, path: Path) -> str:
    return f'"{path.relative_to(work.folder.parent).as_posix()}"'


def describe(work: Submission, paths: Iterable[Path]) -> str:
    return " ".join(f"{show(work, path)} is {work.refused[path]}." for path in paths)
