"""Fold each run of cells tagged ``solution``, and leave its check off the page."""

import json
from itertools import count, groupby

from sphinx.application import Sphinx

from demolib.book import notebooks
from demolib.book.notebooks import Cell

OPEN = '<details class="solution" id="{}"><summary>Solution</summary>'


def connect(app: Sphinx) -> None:
    app.connect("source-read", _fold_source)


def fold(cells: list[Cell]) -> list[Cell]:
    """The same cells, with a ``details`` element round each solution."""
    folded = []
    numbers = count(1)
    for hidden, group in groupby(cells, key=notebooks.is_solution):
        run = list(group)
        if not hidden:
            folded += run
            continue
        name, anchor = run[0]["id"], notebooks.solution_anchor(next(numbers))
        folded.append(notebooks.text_cell(f"{name}-a", OPEN.format(anchor)))
        folded += [_unseen(cell) if notebooks.is_check(cell) else cell for cell in run]
        folded.append(notebooks.text_cell(f"{name}-z", "</details>"))
    return folded


def _unseen(cell: Cell) -> Cell:
    """MyST-NB runs a cell with this tag, and does not show it."""
    tags = [*cell["metadata"]["tags"], "remove-cell"]
    return cell | {"metadata": cell["metadata"] | {"tags": tags}}


def _fold_source(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        source[0] = json.dumps(notebook | {"cells": fold(notebook["cells"])})
