"""Find what each student handed in. Nothing under ``submitted`` is ever changed."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory

from . import cells
from .cells import Cell
from .mend import added_lines, mend

# Files saved within this many seconds were copied together, so neither is the newer.
TOGETHER = 2
UNREADABLE = "not a notebook, or damaged"


@dataclass(frozen=True)
class Submission:
    """One student's files for one assignment."""

    student: str
    folder: Path  # where they should be
    marked: Path  # where nbgrader writes the notebook when it has run it
    chosen: Path | None  # the notebook to mark
    original: list[Cell]
    mended: list[Cell]
    rivals: list[Path]  # notebooks for this assignment with other answers
    refused: dict[Path, str]  # every file that cannot be marked, and what it is

    @property
    def is_marked(self) -> bool:
        """Whether nbgrader has run this very notebook, with the present tests."""
        return self.mended == cells.read_marked(self.marked)


class Assignment:
    """An assignment that has been generated, and the folders of its class."""

    def __init__(self, name: str, course: CourseDirectory, book: Gradebook) -> None:
        self.name = name
        self.submitted = Path(course.root, course.submitted_directory)
        self.autograded = Path(course.root, course.autograded_directory)
        source = Path(course.root, course.source_directory)
        saved = book.find_notebook(name, name)
        self.template = cells.read_template(source / name / f"{name}.ipynb", saved)
        self.sources = {
            path.parent.name: {cell.text for cell in cells.read(path)}
            for path in source.glob("*/*.ipynb")
        }

    def submission(self, student: str) -> Submission:
        notebooks, refused = {}, {}
        for path in self.files(student):
            notebook = cells.read(path)
            if not notebook:
                refused[path] = UNREADABLE
            elif (name := self.recognize(notebook)) != self.name:
                refused[path] = f"the {name} assignment"
            else:
                notebooks[path] = notebook

        mended = {
            path: mend(notebook, self.template, student)
            for path, notebook in notebooks.items()
        }
        begun = [path for path in notebooks if not self.is_blank(notebooks[path])]
        known = [path for path in begun if self.shared(notebooks[path], self.name)]
        chosen = latest(known or begun or list(notebooks))
        answered = [p for p in notebooks if p in begun or self.has_text(mended[p])]
        return Submission(
            student=student,
            folder=self.submitted / student / self.name,
            marked=self.autograded / student / self.name / f"{self.name}.ipynb",
            chosen=chosen,
            original=notebooks.get(chosen, []),
            mended=mended.get(chosen, []),
            rivals=[path for path in answered if mended[path] != mended[chosen]],
            refused=refused,
        )

    def classmates(self, student: str) -> set[str]:
        """The other folders' names, in lower case."""
        names = {path.name.lower() for path in self.submitted.iterdir()}
        return names - {student.lower()}

    def files(self, student: str) -> list[Path]:
        """All in her folder, but for hidden files and other assignments' folders."""
        folder = self.submitted / student
        others = set(self.sources) - {self.name}
        found = []
        walk = os.walk(folder, followlinks=True)
        for path in sorted(Path(top, name) for top, _, names in walk for name in names):
            parts = path.relative_to(folder).parts
            is_hidden = any(part.startswith((".", "__")) for part in parts)
            if path.is_file() and not is_hidden and parts[0] not in others:
                found.append(path)
        return found

    def recognize(self, notebook: list[Cell]) -> str:
        """The assignment that shares most cells with it: this one, if it is a tie."""
        names = [self.name, *self.sources]
        return max(names, key=lambda name: self.shared(notebook, name))

    def shared(self, notebook: list[Cell], name: str) -> int:
        return len(self.sources[name].intersection(cell.text for cell in notebook))

    def has_text(self, mended: list[Cell]) -> bool:
        """Whether either written question has an answer."""
        return any(cell.is_written and cell not in self.template for cell in mended)

    def is_blank(self, notebook: list[Cell]) -> bool:
        """Whether it has no code but the given code and an identifier."""
        given = Cell(True, "\n".join(cell.visible for cell in self.template))
        code = "\n".join(cell.text for cell in notebook if cell.is_code)
        added = added_lines(code, given).splitlines()
        return all(re.match(r"\s*($|#|STUDENT\b)", line) for line in added)


def students(course: CourseDirectory) -> list[str]:
    folders = Path(course.root, course.submitted_directory).glob("[!._]*")
    return sorted(path.name for path in folders if path.is_dir())


def latest(paths: list[Path]) -> Path | None:
    """The newest file. Of files as new, "a (2)" is later than "a (1)" and "a"."""
    newest = max((path.stat().st_mtime for path in paths), default=0)
    recent = [path for path in paths if path.stat().st_mtime >= newest - TOGETHER]
    return max(recent, key=copy_number, default=None)


def copy_number(path: Path) -> int:
    number = re.search(r"\((\d+)\)", path.name)
    return int(number[1]) if number else 0
