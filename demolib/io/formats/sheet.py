"""The form in which every kind of source hands over its cells."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from demolib.errors import InputError
from demolib.io.faults import listing, place, quote, warn
from demolib.io.spelling import fold, tidy

Row = tuple[int, Sequence[object]]  # its number in the file, and its cells

# How the C parser may read each column of the next block, by position: "category" for
# few distinct values, "text" for many, "whole" for whole numbers, or the decimal mark.
# A column that is not in the plan is not needed, and may be left empty.
Plan = Callable[[], Mapping[int, str]]


@dataclass(frozen=True)
class Sheet:
    """A table's headings, and its rows in blocks.

    A block has a column for each heading, labelled by position, and the rows' numbers
    as its index. A cell is text, or a number where the source itself says so.
    `labels` has a statistical file's value labels, by position and then by tidy code.
    The cells hold the codes. `places` has the names and codes of the place it is about.
    """

    name: str
    headings: Sequence[str]
    blocks: Callable[[Plan], Iterator[pd.DataFrame]]
    title: str = ""
    separator: str = ""
    labels: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    whole_rows: bool = True  # false if the columns that are not needed are left empty
    places: Sequence[str] = ()
    share_read: Callable[[], float] = lambda: 0.0

    @cached_property
    def folded(self) -> list[str]:
        """The headings, reduced to what matters in matching them."""
        return [fold(heading) for heading in self.headings]

    def place(self, row: Hashable = None, column: int | None = None) -> str:
        """Name the file, and in it a row or a column or both."""
        return place(self.name, row, None if column is None else self.headings[column])

    def error(
        self, cause: str, row: Hashable = None, column: int | None = None
    ) -> InputError:
        """Make a refusal that says where the fault lies."""
        return InputError(f"{self.place(row, column)}: {cause}")

    def warn(self, text: str, row: Hashable = None, column: int | None = None) -> None:
        """Warn, and say where to look."""
        warn(self.place(row, column), text)

    def check_size(self, count: int, limit: int, what: str = "rows") -> None:
        """Refuse more rows or columns than a limit."""
        if count > limit:
            raise self.error(f"more than the limit of {limit:,} {what}")


def choice_error(source: str, problem: str, names: list[str]) -> InputError:
    """Ask which sheet of a workbook, or which file of an archive, is meant."""
    advice = f"Choose with `ReadOptions.sheet` from {listing(names)}"
    return InputError(f"{source}: {problem}. {advice}")


def to_block(source: str, rows: Sequence[Row], width: int) -> pd.DataFrame:
    """Bring rows to the width of the headings. No cell may be lost in doing so."""
    padding = [""] * width
    for number, cells in rows:
        if len(cells) > width and (extra := [c for c in cells[width:] if tidy(c)]):
            raise InputError(
                f"{place(source, number)}: {quote(extra[0])} stands beyond the last "
                "heading. A cell that holds the separator, such as a decimal comma, "
                "needs quotation marks"
            )
    even = [c if len(c) == width else [*c, *padding][:width] for _, c in rows]
    numbers = pd.Index([number for number, _ in rows], dtype="int64")
    return pd.DataFrame(even, index=numbers, columns=range(width), dtype=object)
