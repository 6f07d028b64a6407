"""Make a notebook that nbgrader can mark from one whose cells have been disturbed.

The result has each cell of the template once. The given cells have their own text and
place, and the student's code is kept in the order in which she left it.
"""

import re
from dataclasses import replace
from difflib import SequenceMatcher

from .cells import IDENTIFIER, Cell

TYPED = re.compile(
    r"""^STUDENT \s*=\s* (?:str\()?
        (?: ["']([^"'\n]*)["'] | (\d+) )  # in quotation marks, or a bare number
        \)? [ ;]* (?:\#|$)                # and not the start of something longer
    """,
    re.MULTILINE | re.VERBOSE,
)
NOT_TYPED = ("", "...")

Template = dict[str, Cell]


def mend(cells: list[Cell], template: list[Cell], student: str) -> list[Cell]:
    by_label = {cell.label: cell for cell in template}
    cells = recognize(cells, by_label)
    cells = unmerge(cells, by_label)
    cells = restore_given(cells, by_label)
    cells = join_written(cells, by_label)
    cells = label_code_once(cells, by_label)
    cells = put_in_order(cells, template)
    return supply_identifier(cells, student)


def typed_identifier(cells: list[Cell]) -> str:
    """The last identifier that is set in the code, or "" if there is none."""
    code = "\n".join(cell.text for cell in cells if cell.is_code)
    typed = [quoted.strip() or number for quoted, number in TYPED.findall(code)]
    return next((name for name in reversed(typed) if name not in NOT_TYPED), "")


def added_lines(text: str, original: Cell) -> str:
    old = original.visible.splitlines()
    new = [line for line in text.splitlines() if line.rstrip() not in old]
    return "\n".join(new).strip("\n")


def recognize(cells: list[Cell], template: Template) -> list[Cell]:
    """Keep the labels that the template has, but none of the student's metadata."""
    return [
        replace(cell, label=cell.label if cell.label in template else "", about={})
        for cell in cells
    ]


def unmerge(cells: list[Cell], template: Template) -> list[Cell]:
    """Cut out each given cell that has lost its label or is merged with another."""
    for given in (cell for cell in template.values() if cell.is_given):
        holders = [cell for cell in cells if given.visible in cell.text]
        labelled = [cell for cell in cells if cell.label == given.label]
        holder = next((cell for cell in labelled or holders if cell in holders), None)
        if holder is None or not given.visible:
            continue
        is_answer = holder.label in template and not template[holder.label].is_given
        label = holder.label if is_answer else ""
        before, _, after = holder.text.partition(given.visible)
        parts = [
            replace(holder, text=before.strip("\n"), label=label),
            Cell(given.is_code, given.visible, given.label),
            replace(holder, text=after.strip("\n"), label=label),
        ]
        at = cells.index(holder)
        parts = [part for part in parts if part.text.strip()]
        cells = cells[:at] + parts + cells[at + 1 :]
    return cells


def restore_given(cells: list[Cell], template: Template) -> list[Cell]:
    """Give each given cell its text again, and keep apart what she added to it."""
    result = []
    for cell in cells:
        given = template.get(cell.label)
        if given is None or not given.is_given:
            result.append(cell)
            continue
        added = added_lines(cell.text, given)
        if given in result:
            # She may run a copy on purpose, or have typed an answer over one.
            if added or (given.is_code and cell.text.strip() == given.visible):
                result.append(replace(cell, label=""))
            continue
        # Her lines may need the given ones around them, so her version runs whole.
        text = cell.text if given.is_code and not given.is_check else added
        hers = [replace(cell, text=text, label="")] if added.strip() else []
        # Given code runs last, so that a change to it is undone.
        result += [*hers, given] if given.is_code else [given, *hers]
    return result


def join_written(cells: list[Cell], template: Template) -> list[Cell]:
    """Gather all the text under a written question into the cell for its answer."""
    labels = list(template)
    parts = {label: [] for label in labels if template[label].is_written}
    answer_to = {labels[labels.index(label) - 1]: label for label in parts}
    result = []
    current = ""  # the written answer whose question we are under
    for cell in cells:
        if cell.label in parts:
            # A copy that was pasted under another question answers that one.
            if not current or not parts[cell.label]:
                current = cell.label
        elif cell.label or cell.is_code or not current:
            if cell.label:
                current = answer_to.get(cell.label, "")
            result.append(cell)
            continue
        if not parts[current]:
            result.append(template[current])
        parts[current].append(cell)
    return [
        join(parts[cell.label], cell) if cell.label in parts else cell
        for cell in result
    ]


def join(parts: list[Cell], blank: Cell) -> Cell:
    texts = [part.text.replace(blank.text, "").strip() for part in parts]
    distinct = [text for text in dict.fromkeys(texts) if text]
    images = {name: image for part in parts for name, image in part.images.items()}
    return replace(blank, text="\n\n".join(distinct) or blank.text, images=images)


def label_code_once(cells: list[Cell], template: Template) -> list[Cell]:
    """Leave an answer's label on its first filled part. The other parts still run."""
    cells = list(cells)
    for blank in template.values():
        if blank.is_given or blank.is_written:
            continue
        places = [at for at, cell in enumerate(cells) if cell.label == blank.label]
        filled = [at for at in places if added_lines(cells[at].text, blank).strip()]
        code = [at for at in filled if cells[at].is_code]
        for at in places:
            cells[at] = replace(cells[at], label="")
        if places:
            first = (code or filled or places)[0]
            cells[first] = replace(blank, text=cells[first].text)
    return cells


def put_in_order(cells: list[Cell], template: list[Cell]) -> list[Cell]:
    """Put back what was moved or deleted, around the calculations as she has them."""
    found = {cell.label: cell for cell in cells}
    staying = in_place([cell.label for cell in cells if cell.label], template)
    result = [cell for cell in cells if not cell.label or cell.label in staying]

    # The cells that set up the data go in as early as they can, and the rest as late,
    # so that her own cells come after the data and before the checks.
    first = next((at for at, cell in enumerate(template) if cell.is_calculation), 0)
    at = 0
    for cell in template[:first]:
        if cell.label not in staying:
            result.insert(at, found.get(cell.label, cell))
        at = [other.label for other in result].index(cell.label) + 1
    at = len(result)
    for cell in reversed(template[first:]):
        if cell.label not in staying:
            result.insert(at, found.get(cell.label, cell))
        at = [other.label for other in result].index(cell.label)
    return result


def in_place(order: list[str], template: list[Cell]) -> set[str]:
    """Her calculations and checks, and the cells that stand rightly among them."""
    labels = [cell.label for cell in template]
    calculations = {cell.label for cell in template if cell.is_calculation}
    calculations &= set(order)
    fitting = []
    for at, label in enumerate(order):
        above = calculations.intersection(order[:at])
        if above == calculations.intersection(labels[: labels.index(label)]):
            fitting.append(label)
    runs = SequenceMatcher(a=fitting, b=labels).get_matching_blocks()
    staying = calculations.union(*(fitting[run.a : run.a + run.size] for run in runs))
    return staying | checks_that_can_stay(order, template)


def checks_that_can_stay(order: list[str], template: list[Cell]) -> set[str]:
    """All of them, if they are in order and each is below its answer. Otherwise none.

    A check that she has moved then tests the value that it tested on her screen.
    """
    answers = [cell.label for cell in template if cell.is_calculation]
    checks = [cell.label for cell in template if cell.is_check]
    if [label for label in order if label in checks] != checks:
        return set()
    for answer, check in zip(answers, checks, strict=False):
        if answer in order[order.index(check) :]:
            return set()
    return set(checks)


def supply_identifier(cells: list[Cell], student: str) -> list[Cell]:
    """Set the identifier before the data are drawn: hers, or else her folder's."""
    result = []
    for cell in cells:
        result.append(cell)
        if cell.label == IDENTIFIER:
            name = typed_identifier(result) or typed_identifier(cells) or student
            # In a cell of its own, which runs even if hers ends in an error.
            result.append(Cell(True, f"STUDENT = {name!r}  # added for marking"))
    return result
