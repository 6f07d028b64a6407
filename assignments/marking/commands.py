"""What ``nbgrader autograde`` and ``nbgrader export`` do in this course."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path
from tempfile import TemporaryDirectory

from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import Execute

from . import cells
from .attention import find_grades, report
from .cells import Cell
from .execute import ExecuteToTheEnd
from .submissions import Assignment, Submission, students


class AutogradeClass(Autograde):
    """Hand nbgrader a mended copy of each new notebook, and then print the list."""

    def start(self) -> None:
        course = self.coursedir
        with self.gradebook() as book:
            assignments = find_assignments(course, book, [course.assignment_id])
            enrol(course, book)
        if not assignments or not students(course):
            super().start()  # which says what is missing
            return

        self.autograde_preprocessors = [
            ExecuteToTheEnd if step is Execute else step
            for step in self.autograde_preprocessors
        ]
        wanted = [s for s in students(course) if fnmatchcase(s, course.student_id)]
        if not wanted:
            self.log.error("No folder in submitted is named %s.", course.student_id)
            raise NbGraderException(course.student_id)
        for assignment in assignments:
            for student in wanted:
                self.mark(assignment.name, assignment.submission(student))
        with self.gradebook() as book:
            for assignment in assignments:
                self.log.warning("%s", report(assignment, book))

    def mark(self, name: str, work: Submission) -> None:
        before = cells.read_marked(work.marked)
        with self.gradebook() as book:
            grades = find_grades(book, name, work.student)
            if not work.chosen or (work.is_marked and grades and not self.force):
                return
            standing = [
                label
                for label, grade in grades.items()
                if not grade.needs_manual_grade
                and basis(label, before) == basis(label, work.mended)
            ]
        try:
            self.run_on_copy(name, work)
        except (NbGraderException, OSError, ValueError) as error:
            self.log.error("Could not mark %s: %s", work.student, error)
            return
        # nbgrader asks for all the teacher's marks to be looked at again. Ask only for
        # those whose work has changed.
        with self.gradebook() as book:
            grades = find_grades(book, name, work.student)
            for label in standing:
                grades[label].needs_manual_grade = False
            book.db.commit()

    def run_on_copy(self, name: str, work: Submission) -> None:
        course = self.coursedir
        with TemporaryDirectory(prefix="mended-", dir=course.root) as temporary:
            copy = Path(temporary, work.student, name)
            if work.folder.is_dir():  # which may hold her own modules, or a timestamp
                ignore = shutil.ignore_patterns("*.ipynb")
                shutil.copytree(work.folder, copy, ignore=ignore)
            copy.mkdir(parents=True, exist_ok=True)
            cells.write(work.mended, copy / f"{name}.ipynb")
            with (
                changed(self, force=True),
                changed(
                    course,
                    submitted_directory=Path(temporary).name,
                    assignment_id=name,
                    student_id=work.student,
                ),
            ):
                super().start()

    def gradebook(self) -> Gradebook:
        return Gradebook(self.coursedir.db_url, self.coursedir.course_id)


class ExportWithList(CsvExportPlugin):
    """Write nbgrader's own table, and then print the list."""

    def export(self, gradebook: Gradebook) -> None:
        course = self.parent.coursedir
        enrol(course, gradebook)
        super().export(gradebook)
        for assignment in find_assignments(course, gradebook, self.assignment or ["*"]):
            self.log.warning("%s", report(assignment, gradebook))


def find_assignments(
    course: CourseDirectory, book: Gradebook, patterns: list[str]
) -> list[Assignment]:
    """Those that match and that are, like the six, one notebook of the same name."""
    return [
        Assignment(saved.name, course, book)
        for saved in book.assignments
        if any(fnmatchcase(saved.name, str(pattern)) for pattern in patterns)
        and [notebook.name for notebook in saved.notebooks] == [saved.name]
    ]


def enrol(course: CourseDirectory, book: Gradebook) -> None:
    """Give every folder a row in the table, even if there is nothing in it."""
    for student in students(course):
        book.update_or_create_student(student)


def basis(label: str, notebook: list[Cell]) -> list[Cell]:
    """What a mark is given for: a written answer, or else all the code."""
    written = [cell for cell in notebook if cell.label == label and cell.is_written]
    return written or [cell for cell in notebook if cell.is_code]


@contextmanager
def changed(target: object, **values: object) -> Iterator[None]:
    """Set attributes for a while. nbgrader's ``temp_attrs`` keeps them on an error."""
    old = {name: getattr(target, name) for name in values}
    try:
        for name, value in values.items():
            setattr(target, name, value)
        yield
    finally:
        for name, value in old.items():
            setattr(target, name, value)
