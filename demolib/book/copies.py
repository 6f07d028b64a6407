"""A copy of the book's sources, with a README and the wheel that they need."""

from importlib import resources
from pathlib import Path

from demolib import datasets
from demolib.book import files, markdown, notebooks, wheels

_FULL = "This is a copy of the book's sources, with the solutions to the exercises."
_STUDENT = (
    "This is the student's copy of the book. Under an exercise, replace each `...`\n"
    "by your working and run the next cell, which says whether the answer is right.\n"
    "The solutions are on the book's website, folded under the exercises."
)


def installed_book() -> Path:
    """The folder of the book that came with this demolib."""
    return datasets.DATA.parent


def write(book: Path, target: Path, *, student: bool) -> None:
    """Copy ``book`` into the empty folder ``target``."""
    files.copy(book, target)
    if student:
        _remove_solutions(target / "chapters")
    wheel = wheels.pack_demolib(target, target)
    template = resources.files("demolib.book") / "readme.md"
    readme = template.read_text(encoding="utf-8").format(
        about=_STUDENT if student else _FULL, wheel=wheel.name
    )
    (target / "README.md").write_text(readme, encoding="utf-8")


def _remove_solutions(chapters: Path) -> None:
    markdown.rewrite_pages(chapters)
    for path in chapters.rglob("*.ipynb"):
        notebook = notebooks.read(path)
        cells = notebooks.without_solutions(notebook["cells"])
        notebooks.write(path, notebook | {"cells": cells})
