"""A notebook as a list of cells, with only what matters to its marks."""

import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Notebook

HIDDEN = re.compile(
    r"^### BEGIN HIDDEN TESTS$.*?^### END HIDDEN TESTS$\n?", re.M | re.S
)
IDENTIFIER = "student"  # the label of the cell in which a student types hers


@dataclass(frozen=True)
class Cell:
    """``label`` is nbgrader's ``grade_id``, and ``about`` is its other metadata."""

    is_code: bool
    text: str
    label: str = ""
    about: dict[str, Any] = field(default_factory=dict, compare=False)
    images: dict[str, Any] = field(default_factory=dict)

    @property
    def is_given(self) -> bool:
        return not self.about.get("solution")

    @property
    def is_check(self) -> bool:
        return self.is_given and bool(self.about.get("grade"))

    @property
    def is_written(self) -> bool:
        return not self.is_given and not self.is_code

    @property
    def is_calculation(self) -> bool:
        return not self.is_given and self.is_code and self.label != IDENTIFIER

    @property
    def visible(self) -> str:
        """The text as a student was given it."""
        return HIDDEN.sub("", self.text).strip()


def read(path: Path) -> list[Cell]:
    """A file's cells, whatever its name. There are none if it is not a notebook."""
    try:
        return [from_json(cell) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return []


def from_json(cell: dict[str, Any]) -> Cell:
    about = (cell.get("metadata") or {}).get("nbgrader") or {}
    attachments = cell.get("attachments") or {}
    return Cell(
        is_code=cell["cell_type"] == "code",
        text="".join(cell.get("source") or "").replace("\r\n", "\n"),
        # Some editors drop the metadata. The assignments' cell ids repeat the labels.
        label=str(about.get("grade_id") or cell.get("id") or ""),
        about=about,
        images={name: joined(image) for name, image in attachments.items()},
    )


def joined(image: dict[str, Any]) -> dict[str, str]:
    """A file may hold an image as one string, or as a list of lines."""
    return {kind: "".join(data) for kind, data in image.items()}


def read_template(source: Path, saved: Notebook) -> list[Cell]:
    """An assignment as it was handed out, but with its hidden tests."""
    texts = {cell.name: cell.source for cell in saved.source_cells}
    cells = [cell for cell in read(source) if cell.label in texts]
    return [replace(cell, text=texts[cell.label]) for cell in cells]


def read_marked(path: Path) -> list[Cell]:
    """The cells that nbgrader ran. There are none if it was stopped before it had."""
    cells = read(path)
    if not cells or "language_info" not in nbformat.read(path, 4).metadata:
        return []
    return [cell if cell.about else replace(cell, label="") for cell in cells]


def write(cells: list[Cell], path: Path) -> None:
    notebook = nbformat.v4.new_notebook()
    for cell in cells:
        if cell.is_code:
            node = nbformat.v4.new_code_cell(cell.text)
        else:
            node = nbformat.v4.new_markdown_cell(cell.text)
        if cell.images:
            node.attachments = cell.images
        if cell.label:
            node.metadata.nbgrader = cell.about
        notebook.cells.append(node)
    nbformat.write(notebook, path)
