"""The side-by-side table, as HTML that needs no script and no outside style.

Each cell holds a radio button. The table is then one stop for the Tab key, the arrow
keys move within it, and a click or a touch pins a cell's details in the panel below.
"""

import math
import secrets
from collections import Counter
from html import escape
from importlib import resources
from itertools import groupby

from demolib.audit.rules import Table, decimals
from demolib.audit.verdicts import AGREEING, ZERO, Verdict, medians
from demolib.display import anchor

#: How a cell is shown: by its status, unless it fails, is trivial or repeats an error.
MARKS = {
    "exact": "✓",
    "close": "≈",
    "repeats an error": "†",
    "approximate": "±",
    "differs": "≠",
    "erratum": "✗",
    "trivial": "○",
    "input": "•",
    "unavailable": "?",
    "failed": "!",
}

# Where scripts may run, Up and Down keep to a column instead of stepping sideways.
KEYS = (
    "if(!event.key.startsWith('Arrow'))return;event.stopPropagation();"
    "const s={ArrowUp:-1,ArrowDown:1}[event.key],c=event.target.closest('td');"
    "if(!s||!c)return;event.preventDefault();"
    "for(let i=c.parentNode.sectionRowIndex+s,r;r=this.rows[i];i+=s){"
    "const b=r.cells[c.cellIndex].querySelector('input');"
    "if(b){b.checked=true;b.focus();break}}"
)


def style() -> str:
    """The style sheet of everything that the audit shows."""
    sheet = resources.files("demolib.audit") / "audit.css"
    return sheet.read_text(encoding="utf-8")


def badge(status: str, count: int | str = "") -> str:
    """A status with its mark, which tells it apart without colour."""
    mark = f'<b aria-hidden="true">{MARKS[status]}</b>'
    return f'<span class="audit-badge {_css(status)}">{mark} {count} {status}</span>'


def shown_as(verdict: Verdict) -> str:
    """The key of `MARKS` under which a cell is shown and counted."""
    if verdict.problem:
        return "failed"
    if verdict.trivial:
        return "trivial"
    if verdict.error == "repeated" and verdict.status in AGREEING:
        return "repeats an error"
    return verdict.status


def tally(verdicts: list[Verdict]) -> dict[str, int]:
    """How many cells are shown with each mark."""
    counts = Counter(map(shown_as, verdicts))
    return {status: counts[status] for status in MARKS if counts[status]}


def side_by_side(table: Table, verdicts: list[Verdict]) -> str:
    """A checked table: each printed value above its computed one."""
    group = secrets.token_hex(4)
    cells = {(v.row, v.column): _cell(table, v, group) for v in verdicts}
    body = "".join(
        f'<tr><th scope="row">{escape(table.words(row))}</th>'
        + "".join(cells.get((row, column), "<td></td>") for column in table.columns)
        + "</tr>"
        for row in table.rows
    )
    counts = " ".join(badge(*item) for item in tally(verdicts).items())
    return (
        f"<style>{style()}</style>"
        f'<div class="audit tex2jax_ignore mathjax_ignore" role="group" '
        f'id="{anchor("table", table.name)}" aria-label="{escape(table.title)}">'
        f'<p class="audit-title">{escape(table.title)}</p><p>{counts}</p>'
        f'<div class="audit-frame"><div class="audit-scroll"><table>{_head(table)}'
        f'<tbody onkeydown="{escape(KEYS)}">{body}</tbody></table></div>'
        '<p class="audit-panel">Each cell has the printed value above the computed '
        "one. Below them may stand the size of the miss, or → the right value. "
        "Point at a cell, touch it, or use Tab and the arrow keys for its reason."
        f"</p></div>{_notes(table, verdicts)}</div>"
    )


def finding(entry: dict[str, str], link: str = "") -> str:
    """One numbered finding."""
    return (
        f'<p class="audit-finding" id="{anchor("finding", entry["id"])}">'
        f"<strong>{escape(entry['id'])}. {escape(entry['title'].rstrip('.'))}.</strong>"
        f" {escape(entry['evidence'])} {link}</p>"
    )


def _css(status: str) -> str:
    return "is-" + status.replace(" ", "-")


def _head(table: Table) -> str:
    corner = escape(table.words(table.corner) or "row")
    columns = [table.words(column) for column in table.columns]
    split = [column.partition(" / ") for column in columns]
    if not any(lower for _, _, lower in split):
        row = "".join(f'<th scope="col">{escape(c)}</th>' for c in columns)
        return f'<thead><tr><th scope="col">{corner}</th>{row}</tr></thead>'
    top = bottom = ""
    for upper, parts in groupby(split, key=lambda part: part[0]):
        lowers = [lower for _, _, lower in parts if lower]
        span = f'colspan="{len(lowers)}"' if lowers else 'rowspan="2"'
        top += f'<th scope="col" {span}>{escape(upper)}</th>'
        bottom += "".join(f'<th scope="col">{escape(x)}</th>' for x in lowers)
    first = f'<th scope="col" rowspan="2">{corner}</th>'
    return f"<thead><tr>{first}{top}</tr><tr>{bottom}</tr></thead>"


def _number(value: float, places: int) -> str:
    return "–" if math.isnan(value) else f"{value:z.{places}f}".replace("-", "−")


def _keeps_a_limit(table: Table, v: Verdict) -> bool:
    return bool(table.rule(v.row, v.column).limit) and v.status == "close"


def _miss(table: Table, v: Verdict) -> tuple[str, bool]:
    """How far we are from the print, and whether that is more than 5%."""
    if _keeps_a_limit(table, v):
        return "", False  # to be well inside a limit is no miss
    if v.status not in ("close", "approximate", "differs") and not v.problem:
        return "", False
    printed = float(v.printed)
    if printed == 0 or not math.isfinite(v.computed):
        return "", False
    percent = 100 * (v.computed - printed) / abs(printed)
    if abs(percent) < 0.05:
        return "<0.1%", False
    places = 1 if abs(percent) < 10 else 0
    return f"{percent:+.{places}f}%".replace("-", "−"), abs(percent) > 5


def reason(v: Verdict) -> str:
    """Why a cell has its status, and which finding concerns it."""
    if v.finding and v.finding not in v.note:
        return f"{v.note} See finding {v.finding}."
    return v.note


def place(table: Table, v: Verdict) -> str:
    """A cell's row and column, in words."""
    row = table.words(v.row)
    return row if v.column == "value" else f"{row}, {table.words(v.column)}"


def _in_words(table: Table, v: Verdict) -> str:
    """All that is known of a cell, for the panel and for screen readers."""
    facts = f"printed {v.printed.replace('-', '−')}"
    if v.status != "unavailable":
        facts += f", computed {_number(v.computed, decimals(v.target) + 3)}"
    if miss := _miss(table, v)[0]:
        facts += f" ({miss})"
    sound_input = v.status == "input" and not v.problem
    if math.isfinite(v.bound) and not sound_input and not _keeps_a_limit(table, v):
        facts += f", allowed difference {v.bound:.3g}"
        if v.target != v.printed:
            facts += f" from {v.target.replace('-', '−')}"
    status = "Failed" if v.problem else v.status.capitalize()
    if shown_as(v) == "trivial":
        status += ", but trivial"
    return f"{place(table, v)}: {facts}. {status}. {v.problem or reason(v)}"


def _cell(table: Table, v: Verdict, group: str) -> str:
    status = shown_as(v)
    places = decimals(v.printed if v.status == "differs" else v.target)
    computed = _number(v.computed, places + 1)
    if status == "input" and v.computed == float(v.printed):
        computed = ""  # a datum that was only passed through
    lines = f"<small>{computed}</small>"
    miss, large = _miss(table, v)
    if miss:
        tag = "strong" if large else "span"
        lines += f'<{tag} class="audit-miss">{escape(miss)}</{tag}>'
    if math.isfinite(v.corrected) and v.corrected != float(v.target):
        right = _number(v.corrected, places + (v.status != "approximate"))
        lines += f'<strong class="audit-right">→&#8239;{right}</strong>'

    printed = v.printed.replace("-", "−")
    # The hidden figure space lines the printed digits up with the computed ones.
    pad = "\u2007" if "." in printed else "\u2008\u2007"
    said = escape(_in_words(table, v))
    return (
        f'<td class="{_css(status)}"><label><input type="radio" name="{group}" '
        f'aria-label="{said}"><b>{MARKS[status]}</b><span>'
        f'<span class="audit-printed">{printed}</span>{pad}{lines}</span>'
        f'<span class="audit-detail">{said}</span></label></td>'
    )


def _notes(table: Table, verdicts: list[Verdict]) -> str:
    """Each cause once, so that the reasons can be read without pointing."""
    causes: list[tuple[str, str]] = []
    for rule in table.rules:
        if any(table.rule(v.row, v.column) is rule for v in verdicts):
            causes.append((rule.status, rule.note))
    for mark in table.marks:
        if mark.repeats_error:
            lead = f"Computed with the authors' error (finding {mark.finding})."
            causes.append(("repeats an error", f"{lead} {mark.note}"))
        elif mark.note:
            causes.append(("trivial" if mark.trivial else "", mark.note))
    if any(ZERO in v.note for v in verdicts):
        causes.append(("trivial", ZERO))
    causes += [("differs", record.reason) for record in table.differences.values()]
    for v in verdicts:
        if v.status == "erratum":
            causes.append(("erratum", f"{place(table, v)}: {v.note}"))
    items = [
        f"<li>{badge(status) if status else ''} {escape(note)}</li>"
        for status, note in dict.fromkeys(causes)
    ]
    errors = "".join(
        f"<p>Median error {error:.1%}; the check fails above {rule.median:.1%}.</p>"
        for rule, error in medians(table, verdicts)
    )
    if not items:
        return errors
    summary = f"<summary>Reasons ({len(items)})</summary>"
    return f"{errors}<details>{summary}<ul>{''.join(items)}</ul></details>"
