"""Give each printed cell its status."""

import math
import statistics
from dataclasses import dataclass, replace

from demolib.audit.alignment import Values, align
from demolib.audit.rules import (
    ERRATUM_KINDS,
    EXACT,
    LIMITS,
    AuditError,
    Cell,
    Rule,
    Table,
    decimals,
    last_digit,
    rounds_to,
    within,
)

AGREEING = ("exact", "close", "approximate")
ZERO = "We count no printed zero as a test, since most of them had to be zero."


@dataclass(frozen=True)
class Verdict:
    """One cell.

    ``target`` is what the computed value is compared with: the printed value, its
    correction, or our own value on record. ``corrected`` is the right value where the
    print is wrong. ``error`` says how it is wrong: a "misprint", a "slip", or
    "repeated" where we get the print only by repeating the authors' error.
    """

    row: str
    column: str
    printed: str
    target: str
    computed: float
    bound: float
    status: str
    note: str
    problem: str = ""
    corrected: float = math.nan
    finding: str = ""
    trivial: bool = False
    error: str = ""


def judge(
    table: Table,
    computed: Values,
    bound: Values | None,
    available: bool,
    corrected: Values | None = None,
) -> list[Verdict]:
    """A verdict for every printed cell, in reading order."""
    values = align(table, computed)
    if any(rule.propagated for rule in table.rules) != (bound is not None):
        raise AuditError(f"{table.name}: bound= and a propagated rule go together")
    bounds = {} if bound is None else align(table, bound)
    right_values = {} if corrected is None else align(table, corrected)

    verdicts = []
    for cell in table.cells:
        rule = table.rule(*cell)
        if rule.status == "unavailable" and (available or cell in table.errata):
            rule = replace(rule, status="close") if rule.bounded else EXACT
        if cell in table.differences:
            verdict = _against_our_record(table, cell, values[cell])
        elif rule.limit and cell not in table.errata:
            verdict = _against_limit(table, cell, rule, values[cell])
        elif rule.status == "unavailable":
            verdict = _unavailable(table, cell, rule)
        else:
            verdict = _against_print(
                table, cell, rule, values[cell], bounds.get(cell, 0)
            )
        verdicts.append(_with_marks(table, verdict, right_values.get(cell)))
    return verdicts


def medians(table: Table, verdicts: list[Verdict]) -> list[tuple[Rule, float]]:
    """The median relative error under each rule that limits it.

    Cells that differ are counted too, at their distance from the print.
    """
    found = []
    for rule in (rule for rule in table.rules if rule.median is not None):
        errors = []
        for v in verdicts:
            printed = float(v.printed if v.status == "differs" else v.target)
            large_enough = printed != 0 and abs(printed) >= rule.floor
            if large_enough and table.rule(v.row, v.column) is rule:
                errors.append(abs(v.computed / printed - 1))
        if not errors:
            raise AuditError(f"{table.name}: a rule's median is taken over no cell")
        found.append((rule, statistics.median(errors)))
    return found


def problems(table: Table, verdicts: list[Verdict]) -> list[str]:
    """A line for each difference that is not accounted for."""
    cells = [
        f"{table.name}, row {v.row}, column {v.column}: printed {v.printed}, "
        f"computed {v.computed:.8g}, bound {v.bound:.3g}: {v.problem}"
        for v in verdicts
        if v.problem
    ]
    return cells + [
        f"{table.name}: median error {error:.2%}, bound {rule.median:.2%}"
        for rule, error in medians(table, verdicts)
        if not error <= (rule.median or 0)
    ]


def _unavailable(table: Table, cell: Cell, rule: Rule) -> Verdict:
    printed = table.cells[cell]
    return Verdict(*cell, printed, printed, math.nan, math.nan, rule.status, rule.note)


def _against_limit(table: Table, cell: Cell, rule: Rule, value: float) -> Verdict:
    """A value must keep the printed limit, and stay at the value that we recorded."""
    printed = table.cells[cell]
    margin = value - float(printed)
    kept = margin >= 0 if rule.limit == "lower" else margin <= 0
    allowed = rule.bound(rule.ours, 0)

    problem = ""
    if not math.isfinite(value):
        problem = "no value was computed"
    elif not kept:
        problem = f"not {LIMITS[rule.limit]} {printed}"
    elif not within(value, rule.ours, allowed):
        problem = f"not the {rule.ours} that we have on record"
    note = (
        f"The claim sets a limit of {LIMITS[rule.limit]} {printed}, and our "
        f"{rule.ours} keeps it. {rule.note} The check fails if our value moves by "
        f"more than {allowed:g}."
    )
    # As for any close cell, the bound is the furthest from the print that could pass.
    bound = abs(float(rule.ours) - float(printed)) + allowed
    return Verdict(*cell, printed, printed, value, bound, rule.status, note, problem)


def _against_our_record(table: Table, cell: Cell, value: float) -> Verdict:
    """A cell that differs from the print must stay at the value that we recorded."""
    record = table.differences[cell]
    bound = float(record.bound) if record.bound else last_digit(record.ours) / 2
    problem = ""
    if not math.isfinite(value):
        problem = "no value was computed"
    elif not within(value, record.ours, bound):
        problem = f"not the {record.ours} that we have on record"
    printed = table.cells[cell]
    note = f"We get {record.ours}. {record.reason}"
    verdict = Verdict(*cell, printed, record.ours, value, bound, "differs", note)
    return replace(verdict, problem=problem, finding=record.finding)


def _against_print(
    table: Table, cell: Cell, rule: Rule, value: float, propagated: float
) -> Verdict:
    """Compare a value with the printed one, or with its correction."""
    printed = table.cells[cell]
    erratum = table.errata.get(cell)
    target = erratum.corrected if erratum else printed
    bound = rule.bound(target, propagated)

    problem = ""
    if not math.isfinite(value):
        problem = "no value was computed"
    elif rule.propagated and not 0 <= propagated < math.inf:
        problem = "no bound was computed"
    elif erratum and _print_would_do(value, printed, target, rule, propagated):
        problem = "the erratum is no longer needed"
    elif not within(value, target, bound):
        problem = f"not the corrected {target}" if erratum else "beyond the bound"
    verdict = Verdict(
        *cell, printed, target, value, bound, rule.status, rule.note, problem
    )

    if erratum:
        opening = ERRATUM_KINDS[erratum.kind]
        return replace(
            verdict,
            status="erratum",
            note=f"{opening}: it should read {target}. {erratum.evidence}",
            corrected=float(target),
            finding=erratum.finding,
            error=erratum.kind,
        )
    if rule.status == "close" and rounds_to(value, printed):
        note = f"{EXACT.note} The check would allow more: {rule.note}"
        return replace(verdict, status="exact", note=note)
    return verdict


def _print_would_do(
    value: float, printed: str, corrected: str, rule: Rule, propagated: float
) -> bool:
    """Whether the printed value would pass without its erratum."""
    if rule.status == "approximate":  # a wide bound may admit both values
        return abs(value - float(printed)) <= abs(value - float(corrected))
    return within(value, printed, rule.bound(printed, propagated))


def _with_marks(table: Table, verdict: Verdict, right: float | None) -> Verdict:
    """Add what the table's marks say of a cell. ``right`` is its corrected value."""
    findings = [verdict.finding]
    notes = [verdict.note]
    trivial = False
    for mark in table.marks:
        if not mark.covers(verdict.row, verdict.column):
            continue
        if mark.repeats_error and right is not None:
            if _error_makes_no_difference(verdict, right):
                continue
            if not math.isfinite(right):
                problem = verdict.problem or "no corrected value was computed"
                verdict = replace(verdict, problem=problem)
            if verdict.status == "differs":
                # We do not meet the print, so we cannot say what it should have been.
                notes.append(_without_error_note(verdict, right, mark.finding))
            else:
                error = verdict.error or "repeated"
                verdict = replace(verdict, corrected=right, error=error)
                notes.insert(0, _repeated_error_note(verdict, mark.finding))
        trivial = trivial or mark.trivial
        findings.append(mark.finding)
        notes.append(mark.note)

    if verdict.status in AGREEING and float(verdict.printed) == 0 and not trivial:
        trivial = True
        notes.append(ZERO)
    return replace(
        verdict,
        note=" ".join(filter(None, notes)),
        finding=" ".join(dict.fromkeys(filter(None, findings))),
        trivial=trivial and verdict.status in AGREEING,
    )


def _error_makes_no_difference(verdict: Verdict, right: float) -> bool:
    unchanged = math.isclose(right, verdict.computed, rel_tol=1e-9)
    return unchanged or rounds_to(right, verdict.target)


def _repeated_error_note(verdict: Verdict, finding: str) -> str:
    places = decimals(verdict.target)
    if verdict.status == "approximate":
        right = f"about {verdict.corrected:z.{places}f}"
    else:
        right = f"{verdict.corrected:z.{places + 1}f}"
    return (
        f"The right value is {right}. The value computed here repeats the authors' "
        f"error (finding {finding})."
    )


def _without_error_note(verdict: Verdict, right: float, finding: str) -> str:
    return (
        f"Our value repeats an error of the authors' (finding {finding}). "
        f"Without it we get {right:z.{decimals(verdict.printed)}f}."
    )
