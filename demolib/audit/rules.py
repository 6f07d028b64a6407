"""What is on record about a printed table: its cells, what they must meet, and why."""

import math
from dataclasses import dataclass, field

RULE_STATUSES = ("exact", "close", "approximate", "input", "unavailable")
STATUSES = (
    "exact",
    "close",
    "approximate",
    "differs",
    "erratum",
    "input",
    "unavailable",
)
#: Each kind of erratum, and the words that open its note.
ERRATUM_KINDS = {
    "misprint": "A misprint",
    "slip": "A slip in the authors' working",
}

#: Each side on which an article may limit a value, and the words for it.
LIMITS = {"lower": "at least", "upper": "at most"}

Cell = tuple[str, str]


class AuditError(AssertionError):
    """A printed number is not accounted for, or its record is faulty."""


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Some cells of a table. With nothing named, all of them."""

    rows: list[str] | None = None
    columns: list[str] | None = None
    cells: list[list[str]] | None = None

    def covers(self, row: str, column: str) -> bool:
        """Whether this cell is among them."""
        return (
            (self.rows is None or row in self.rows)
            and (self.columns is None or column in self.columns)
            and (self.cells is None or [row, column] in self.cells)
        )


@dataclass(frozen=True)
class Rule(Selection):
    """The status that some cells of a table may have, with its bound and cause."""

    status: str
    note: str
    absolute: float = 0.0
    units: float = 0.0
    relative: float = 0.0
    propagated: bool = False
    median: float | None = None
    floor: float = 0.0
    limit: str = ""
    ours: str = ""

    def __post_init__(self) -> None:
        if self.status not in RULE_STATUSES:
            raise ValueError(f"a rule cannot have the status {self.status!r}")
        if not self.note.strip():
            raise ValueError("a rule needs a note that gives its cause")
        if self.status == "exact" and self.bounded:
            raise ValueError("an exact rule takes no bound")
        if self.median is not None and self.status != "approximate":
            raise ValueError("only an approximate rule takes a median")
        needs_bound = self.status in ("close", "approximate")
        if self.limit or self.ours:
            self._check_limit()
        elif needs_bound and not self.bounded and self.median is None:
            raise ValueError(f"a rule with the status {self.status} needs a bound")

    def _check_limit(self) -> None:
        if self.limit not in LIMITS or self.status != "close":
            raise ValueError("a limit is lower or upper, and has the status close")
        if not isinstance(self.ours, str) or not self.ours:
            raise ValueError('a limit needs our value on record, as in ours = "12.3"')
        if not math.isfinite(float(self.ours)) or self.propagated:
            raise ValueError("a limit needs a finite value, and no propagated bound")

    @property
    def bounded(self) -> bool:
        """Whether the rule limits the error of each cell."""
        return any((self.absolute, self.units, self.relative, self.propagated))

    def bound(self, printed: str, propagated: float) -> float:
        """The largest difference from ``printed`` that the rule allows."""
        if self.status == "approximate" and not self.bounded:
            # Copies of the book written by demolib 0.1 bound some cells by a median
            # alone, and must still build. The tests forbid such a rule in this book.
            return float("inf")
        unit = last_digit(printed)
        allowed = self.absolute + self.units * unit
        allowed += self.relative * abs(float(printed))
        if self.propagated:
            allowed += propagated
        return max(unit / 2, allowed)


EXACT = Rule("exact", "The computed value rounds to the printed one.")


@dataclass(frozen=True)
class Mark(Selection):
    """Something to say about some cells that leaves their status as it is."""

    trivial: bool = False
    finding: str = ""
    repeats_error: bool = False
    note: str = ""

    def __post_init__(self) -> None:
        if self.trivial and not self.note.strip():
            raise ValueError("a trivial mark needs a note that says why")
        if self.repeats_error and not self.finding:
            raise ValueError("a repeated error needs its finding")
        if not (self.finding or self.note.strip()):
            raise ValueError("a mark needs a finding or a note")


@dataclass(frozen=True)
class Erratum:
    """A printed value that is wrong, its correction and the evidence."""

    printed: str
    corrected: str
    evidence: str
    kind: str = "misprint"
    finding: str = ""


@dataclass(frozen=True)
class Difference:
    """Our value on record, where we get something else than the print."""

    ours: str
    bound: str
    finding: str
    reason: str


@dataclass(frozen=True)
class Table:
    """A printed table. ``cells`` maps (row, column) to the digits as printed."""

    name: str
    title: str
    corner: str
    rows: list[str]
    columns: list[str]
    cells: dict[Cell, str]
    rules: list[Rule] = field(default_factory=list)
    errata: dict[Cell, Erratum] = field(default_factory=dict)
    differences: dict[Cell, Difference] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)

    def rule(self, row: str, column: str) -> Rule:
        """The last rule that covers a cell."""
        return next((r for r in reversed(self.rules) if r.covers(row, column)), EXACT)

    def words(self, label: str) -> str:
        """A row's or a column's label as a reader sees it."""
        return self.labels.get(label, label.replace("_", " "))


def decimals(printed: str) -> int:
    """How many digits follow the decimal point."""
    return len(printed.partition(".")[2])


def last_digit(printed: str) -> float:
    """The value of one unit in the last printed place."""
    return 10.0 ** -decimals(printed)


def within(value: float, printed: str, bound: float) -> bool:
    """Whether ``value`` is no further than ``bound`` from a printed number."""
    # The slack lets a tie, such as 0.125 printed as 0.13, survive binary fractions.
    return abs(value - float(printed)) <= bound * (1 + 1e-9)


def rounds_to(value: float, printed: str) -> bool:
    """Whether ``value`` would be printed with these digits."""
    return within(value, printed, last_digit(printed) / 2)
