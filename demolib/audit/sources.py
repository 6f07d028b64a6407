"""Read ``data/published``, and refuse a record that contradicts itself."""

import csv
import math
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from demolib import datasets
from demolib.audit.rules import (
    ERRATUM_KINDS,
    AuditError,
    Cell,
    Difference,
    Erratum,
    Mark,
    Rule,
    Table,
    rounds_to,
)

FIGURE_STATUSES = {
    "redrawn": "from the article's numbers or the same statistics",
    "simulated": "from a simulation",
    "stand-in": "the same analysis on other data",
}
#: The CSV files of an article that hold records about its tables, and are no tables.
RECORDS = ("errata", "differs")
NUMBER = re.compile(r"-?\d+(\.\d+)?")


@dataclass(frozen=True)
class Article:
    """What the TOML files in an article's folder say about it."""

    name: str
    title: str
    tables: dict[str, dict[str, Any]]
    figures: dict[str, dict[str, str]]
    findings: list[dict[str, str]]


def folder() -> Path:
    """The printed numbers of the book we are working in, or else the packaged ones."""
    for place in (Path.cwd(), *Path.cwd().parents):
        if (place / "_toc.yml").exists() and (place / "data/published").is_dir():
            return place / "data/published"
    return datasets.DATA / "published"


def table_names(root: Path) -> list[str]:
    """Every table that has a file, such as ``brass/1``."""
    files = sorted(path for path in root.glob("*/*.csv") if path.stem not in RECORDS)
    return [f"{path.parent.name}/{path.stem}" for path in files]


def read_article(root: Path, name: str) -> Article:
    """Merge the TOML files of one article."""
    parts = [
        tomllib.loads(path.read_text(encoding="utf-8"))
        for path in sorted((root / name).glob("*.toml"))
    ]
    if not parts:
        raise AuditError(f"{name}: no such article in {root}")
    findings = [found for part in parts for found in part.get("finding", [])]
    return Article(
        name,
        title=next(part["title"] for part in parts if "title" in part),
        tables={k: v for part in parts for k, v in part.get("table", {}).items()},
        figures={k: v for part in parts for k, v in part.get("figure", {}).items()},
        findings=sorted(findings, key=lambda found: (len(found["id"]), found["id"])),
    )


def read_figure(root: Path, name: str) -> dict[str, str]:
    """The title, status and note of a published figure, such as ``breschi/1``."""
    article, _, number = name.partition("/")
    figure = read_article(root, article).figures.get(number)
    if figure is None or figure.get("status") not in FIGURE_STATUSES:
        raise AuditError(
            f"figure {name} needs an entry in article.toml, "
            f"with a status from: {', '.join(FIGURE_STATUSES)}"
        )
    return figure


def read_table(root: Path, name: str) -> Table:
    """One printed table, such as ``brass/1``, with its rules and errata."""
    article, _, number = name.partition("/")
    about = read_article(root, article)
    if number not in about.tables:
        known = ", ".join(about.tables)
        raise AuditError(f"{name}: no such table. {article} has {known}")
    entry = about.tables[number]
    (corner, *columns), *lines = _read_csv(root / article / f"{number}.csv")
    try:
        errata = _records(root / article / "errata.csv", number, about)
        differences = _records(root / article / "differs.csv", number, about)
        table = Table(
            name,
            entry["title"],
            corner,
            rows=[line[0] for line in lines],
            columns=columns,
            cells=_cells(lines, columns),
            rules=[Rule(**rule) for rule in entry.get("rule", [])],
            errata={cell: Erratum(*rest) for cell, rest in errata.items()},
            differences={cell: Difference(*rest) for cell, rest in differences.items()},
            marks=[Mark(**mark) for mark in entry.get("mark", [])],
            labels=entry.get("labels", {}),
        )
        _check_labels(table)
        _check_numbers(table)
        _check_findings(table, about)
    except (TypeError, ValueError) as error:
        raise AuditError(f"{name}: {error}") from None
    return table


def _read_csv(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [[cell.strip() for cell in line] for line in csv.reader(file) if line]


def _cells(lines: list[list[str]], columns: list[str]) -> dict[Cell, str]:
    cells: dict[Cell, str] = {}
    for row, *values in lines:
        if len(values) != len(columns):
            raise ValueError(f"row {row} has {len(values)} cells, not {len(columns)}")
        cells |= {(row, c): v for c, v in zip(columns, values, strict=True) if v}
    return cells


def _records(path: Path, number: str, article: Article) -> dict[Cell, list[str]]:
    """The lines of ``errata.csv`` or ``differs.csv`` that concern one table."""
    if not path.exists():
        return {}
    records = {}
    for table, row, column, *rest in _read_csv(path)[1:]:
        if table not in article.tables:
            raise ValueError(f"{path.name} names the unknown table {table}")
        if table != number:
            continue
        if (row, column) in records:
            raise ValueError(f"{path.name} lists the cell {(row, column)} twice")
        records[row, column] = rest
    return records


def _check_labels(table: Table) -> None:
    for labels in (table.rows, table.columns):
        if repeated := sorted({x for x in labels if labels.count(x) > 1}):
            raise ValueError(f"repeated labels {repeated}")
    for selection in (*table.rules, *table.marks):
        cells = selection.cells or []
        rows = {*(selection.rows or []), *(row for row, _ in cells)}
        columns = {*(selection.columns or []), *(column for _, column in cells)}
        unknown = (rows - set(table.rows)) | (columns - set(table.columns))
        if unknown:
            names = sorted(unknown, key=str)
            raise ValueError(f"a rule or a mark names unknown labels {names}")


def _check_numbers(table: Table) -> None:
    for cell, printed in table.cells.items():
        if not NUMBER.fullmatch(printed):
            raise ValueError(f"cell {cell} is {printed!r}, not a plain number")
    for cell, erratum in table.errata.items():
        if table.cells.get(cell) != erratum.printed:
            raise ValueError(f"the erratum for {cell} does not quote the printed value")
        if not NUMBER.fullmatch(erratum.corrected) or not erratum.evidence:
            raise ValueError(f"the erratum for {cell} needs a value and evidence")
        if erratum.kind not in ERRATUM_KINDS:
            raise ValueError(f"the erratum for {cell} must be a misprint or a slip")
    for cell, record in table.differences.items():
        if cell not in table.cells or cell in table.errata:
            raise ValueError(f"{cell} cannot differ: it is not printed, or an erratum")
        if not NUMBER.fullmatch(record.ours) or not record.reason:
            raise ValueError(f"the difference in {cell} needs our value and a reason")
        if record.bound and not 0 < float(record.bound) < math.inf:
            raise ValueError(f"the difference in {cell} needs a finite bound")
        if not record.bound and rounds_to(float(record.ours), table.cells[cell]):
            raise ValueError(f"our value on record for {cell} rounds to the print")


def _check_findings(table: Table, article: Article) -> None:
    cited = {mark.finding for mark in table.marks}
    cited |= {erratum.finding for erratum in table.errata.values()}
    cited |= {record.finding for record in table.differences.values()}
    unknown = cited - {"", *(finding["id"] for finding in article.findings)}
    if unknown:
        raise ValueError(f"unknown findings {sorted(unknown)}")
