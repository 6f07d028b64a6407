"""Rewrite a notebook for a student: room to answer, and no solution or answer."""

import ast
import json
from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path
from typing import Any

from demolib.audit.answers import make_key

Cell = dict[str, Any]


def is_solution(cell: Cell) -> bool:
    """Whether the cell is part of a solution or of the check on its answer."""
    return is_check(cell) or "solution" in cell["metadata"].get("tags", [])


def is_check(cell: Cell) -> bool:
    return "answer-check" in cell["metadata"].get("tags", [])


def solution_anchor(number: int) -> str:
    """The HTML id of a page's first, second or later solution."""
    return f"solution-to-{number}"


def read(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_text(encoding="utf-8")))


def write(path: Path, notebook: dict[str, Any]) -> None:
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8", newline="\n")


def text_cell(name: str, text: str) -> Cell:
    source = text.splitlines(keepends=True)
    return {"cell_type": "markdown", "id": name, "metadata": {}, "source": source}


def code_cell(name: str, code: str) -> Cell:
    unrun: Cell = {"cell_type": "code", "execution_count": None, "outputs": []}
    return text_cell(name, code) | unrun


def without_solutions(cells: list[Cell], page: str = "") -> list[Cell]:
    """The cells, with room for an answer in the place of each solution.

    Given the address of the notebook's ``page``, each exercise links to its solution.
    """
    kept = []
    numbers = count(1)
    for hidden, group in groupby(cells, key=is_solution):
        run = list(group)
        if not hidden:
            kept += run
            continue
        kept.append(_room(run))
        kept += [_with_keys(cell) for cell in run if is_check(cell)]
        if page:
            link = f"[Show the solution]({page}#{solution_anchor(next(numbers))})"
            kept.append(text_cell(f"{run[0]['id']}-link", link))
    return kept


def _room(solution: list[Cell]) -> Cell:
    """A cell to answer in, which sets each checked name to ``...``."""
    name = f"{solution[0]['id']}-answer"
    if all(cell["cell_type"] == "markdown" for cell in solution):
        return text_cell(name, "*Your answer here.*")
    checks = ["".join(cell["source"]) for cell in solution if is_check(cell)]
    answers = [call.args[0] for code in checks for call in _calls(code)]
    blanks = [
        f"{answer.id} = ..." for answer in answers if isinstance(answer, ast.Name)
    ]
    return code_cell(name, "\n".join(["# Your answer here", *dict.fromkeys(blanks)]))


def _with_keys(check: Cell) -> Cell:
    """The check, unfolded, with a key in the place of each answer that is spelt out."""
    code = "".join(check["source"])
    for call in list(_calls(code)):
        written = ast.get_source_segment(code, call)
        if written and (key := _key(call)):
            answer = ast.unparse(call.args[0])
            code = code.replace(written, f'check_answer({answer}, key="{key}")')
    return code_cell(check["id"], code)


def _key(call: ast.Call) -> str | None:
    """None if the right answer is worked out, and so is not there to be read."""
    try:
        expected = [ast.literal_eval(value) for value in call.args[1:]]
        named = {str(k.arg): ast.literal_eval(k.value) for k in call.keywords}
        return make_key(*expected, **named)
    except (ValueError, TypeError):
        return None


def _calls(code: str) -> Iterator[ast.Call]:
    try:
        tree = ast.parse(code)
    except SyntaxError:  # IPython's own syntax, such as %time
        return
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Name("check_answer"), [_, *_]):
                yield node
