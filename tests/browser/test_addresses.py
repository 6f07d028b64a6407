"""Each address that a released site had still leads to its page, table or figure."""

import csv
import runpy
from pathlib import Path

import pytest

SNAPSHOT = runpy.run_path(str(Path(__file__).parents[1] / "released" / "snapshot.py"))
ADDRESSES = SNAPSHOT["promised"]("addresses")


def lost(site, records):
    today = SNAPSHOT["addresses"](site.folder)
    for _, address, anchors in records:
        if address not in today:
            yield address
        else:
            yield from (f"{address}#{a}" for a in anchors if a not in today[address])


def is_made_later(record):
    """Whether it is the work of `make pdf slides`, and not of `make book`."""
    return record[1].endswith((".pdf", ".pptx"))


def test_no_page_table_or_figure_has_lost_its_address(site):
    assert list(lost(site, [r for r in ADDRESSES if not is_made_later(r)])) == []


@pytest.mark.slow
def test_the_pdf_and_the_slides_keep_their_addresses(site):
    gone = list(lost(site, filter(is_made_later, ADDRESSES)))
    assert gone == [], "run `make pdf slides` first"


def test_a_lost_page_and_a_lost_anchor_are_noticed(site):
    records = [("", "gone.html", []), ("", "chapters/index.html", ["table-gone"])]
    assert list(lost(site, records)) == ["gone.html", "chapters/index.html#table-gone"]


def test_the_audit_keeps_its_columns(site):
    with (site.folder / "audit.csv").open(encoding="utf-8") as file:
        today = next(csv.reader(file))
    for _, _, columns in SNAPSHOT["promised"]("audit"):
        assert today[: len(columns)] == columns
