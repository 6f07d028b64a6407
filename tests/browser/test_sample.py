"""The checked table, the audit page and the notebook links, on the sample book."""

import csv
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from demolib.book import lite

TABLES = "chapters/tables.html"


def cell(page, row, column):
    return page.locator(".audit tbody tr").nth(row).locator("td").nth(column)


def detail(page):
    """The explanation in sight. Playwright fails if there is more than one."""
    return page.locator(".audit-detail:visible")


def is_uncovered(locator):
    """Whether the top and the bottom of an element are on screen, with nothing over."""
    return locator.evaluate(
        """e => { const box = e.getBoundingClientRect();
          return [[box.left + 5, box.top + 3], [box.right - 5, box.bottom - 3]].every(
            point => e.contains(document.elementFromPoint(...point))) }"""
    )


def use_the_mouse(page):
    cell(page, 2, 2).hover()
    expect(detail(page)).to_contain_text("printed 702.0, computed 202.0000")
    cell(page, 1, 1).click()
    page.locator(".audit-title").hover()
    expect(detail(page)).to_contain_text("1801, A / c1")
    cell(page, 3, 3).hover()
    expect(detail(page)).to_contain_text("Used as data")


def use_the_arrows(page):
    for key, place in [
        ("ArrowRight", "1800, A / c1"),
        ("ArrowDown", "1801, A / c1"),
        ("ArrowLeft", "1801, A / c0"),
        ("ArrowUp", "1800, A / c0"),
        ("ArrowUp", "1800, A / c0"),
    ]:
        page.keyboard.press(key)
        expect(detail(page)).to_contain_text(place)


def test_the_table_by_mouse(sample, visit):
    page = visit(f"{sample.url}/{TABLES}")
    expect(page.locator(".audit td input")).to_have_count(46 * 14)
    use_the_mouse(page)
    assert page.faults == []


def test_the_table_by_keyboard_is_one_stop(sample, visit):
    page = visit(f"{sample.url}/{TABLES}")
    page.locator(".copybtn").first.focus()
    page.keyboard.press("Tab")
    expect(cell(page, 0, 0).locator("input")).to_be_focused()
    use_the_arrows(page)
    page.keyboard.press("Tab")
    expect(page.locator(".audit summary")).to_be_focused()
    assert page.url.endswith(TABLES)  # the theme turns the page on Left and Right


@pytest.mark.parametrize("phone", [False, True])
def test_the_arrows_keep_the_cell_and_its_reason_in_sight(sample, visit, phone):
    page = visit(f"{sample.url}/{TABLES}#table-sample-wide", phone=phone)
    cell(page, 0, 0).click()
    for key, times in (("Down", 45), ("Right", 13), ("Up", 45), ("Left", 13)):
        for _ in range(times):
            page.keyboard.press(f"Arrow{key}")
        assert is_uncovered(page.locator(".audit td:has(:checked)")), key
        assert is_uncovered(detail(page)), key


def test_the_table_by_touch_on_a_phone(sample, visit):
    page = visit(f"{sample.url}/{TABLES}#table-sample-wide", phone=True)
    for row, column, reason in ((45, 13, "1845, B / c6"), (20, 1, "were rounded")):
        middle = "{block: 'center', inline: 'end', container: 'nearest'}"
        cell(page, row, column).evaluate(f"e => e.scrollIntoView({middle})")
        box = cell(page, row, column).bounding_box()
        assert min(box["width"], box["height"]) >= 24  # WCAG's least target
        page.touchscreen.tap(box["x"] + 12, box["y"] + 12)
        expect(detail(page)).to_contain_text(reason)
        assert is_uncovered(detail(page))
        assert is_uncovered(cell(page, row, column))
        assert is_uncovered(page.get_by_role("rowheader", name=str(1800 + row)))
        assert is_uncovered(page.locator("thead tr:last-child th").nth(column))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("path", [TABLES, "chapters/audit.html"])
def test_every_status_is_legible(sample, visit, axe, path, scheme):
    assert axe(visit(f"{sample.url}/{path}", scheme=scheme)) == []


@pytest.mark.parametrize("from_disk", [False, True])
def test_the_audits_filter(sample, visit, from_disk):
    top = sample.folder.as_uri() if from_disk else sample.url
    page = visit(f"{top}/chapters/audit.html", phone=True)
    count, rows = page.locator("#audit-count"), page.locator("#audit-cells tbody tr")
    expect(count).to_have_text("Showing 25 of 644 cells.")
    page.locator("[name=article]").select_option("sample")
    page.locator("[name=status]").select_option("close")
    expect(count).to_have_text("Showing 25 of 46 cells.")
    page.get_by_role("button", name="Show more").tap()
    expect(rows).to_have_count(46)
    expect(page.get_by_role("button", name="Show more")).to_be_hidden()
    page.get_by_label("Words").fill("no such thing")
    expect(rows).to_have_count(0)
    page.get_by_label("Words").fill("ROUNDED 1845")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(1)
    expect(rows).to_contain_text("4501.120")
    rows.get_by_role("link").tap()
    expect(page.locator("#table-sample-wide")).to_be_in_viewport()
    assert page.faults == []


def download(page, text):
    with page.expect_download() as started:
        page.get_by_role("link", name=text).click()
    return started.value.path().read_text("utf-8")


def test_the_downloads(sample, visit):
    audit = download(visit(f"{sample.url}/chapters/audit.html"), "Download audit.csv")
    assert len(list(csv.DictReader(audit.splitlines()))) == 46 * 14
    notebook = download(visit(f"{sample.url}/{TABLES}"), "Download notebook")
    assert "check('sample/wide'" in notebook and "6 * 7" not in notebook


def test_a_solution_is_folded_until_asked_for(sample, visit):
    page = visit(f"{sample.url}/{TABLES}")
    solution = page.locator("details.solution pre")
    expect(solution).to_be_hidden()
    page.get_by_text("Solution", exact=True).click()
    expect(solution).to_be_visible()
    expect(solution).to_have_text("answer = 6 * 7")
    expect(page.get_by_text("Correct.")).to_have_count(0)


def test_the_live_link_opens_the_notebook_and_asks_for_pyodide(sample, visit):
    page = visit(f"{sample.url}/{TABLES}")
    page.context.route(lite.OFFICIAL_PYODIDE, lambda route: route.abort())
    with page.context.expect_event("request", lambda r: r.url == lite.OFFICIAL_PYODIDE):
        page.get_by_role("link", name="Run in your browser").click()
    expect(page.locator(".jp-Notebook h1")).to_contain_text("Tables", timeout=60_000)


def test_pyodide_is_told_to_load_wheels_that_are_there(sample):
    config = json.loads((sample.folder / "lite/jupyter-lite.json").read_text())
    (kernel,) = config["jupyter-config-data"]["litePluginSettings"].values()
    worker = sample.folder / "lite/extensions" / lite.EXTENSION / "static"
    wheels = [p for p in kernel["loadPyodideOptions"]["packages"] if ".whl" in p]
    assert any("/demolib-" in wheel for wheel in wheels)
    assert all((worker / wheel).is_file() for wheel in wheels)


@contextmanager
def jupyterlab(folder, home):
    """Start JupyterLab as installed, and give the sample notebook's address."""
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"),
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    places = {
        f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")
    }
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=folder, env=os.environ | places) as server:
        try:
            deadline = time.monotonic() + 120
            while not any(home.glob("jpserver-*.html")):  # written after the JSON
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            about = json.loads(next(home.glob("jpserver-*.json")).read_text())
            yield f"{about['url']}lab/tree/chapters/tables.ipynb?token={about['token']}"
        finally:
            server.terminate()


@pytest.mark.slow
def test_the_table_in_plain_jupyterlab(sample_sources, tmp_path, visit, run_all, axe):
    with jupyterlab(sample_sources, tmp_path) as address:
        page = visit(address)
        assert run_all(page) == []
        use_the_mouse(page)
        cell(page, 0, 0).click()
        use_the_arrows(page)
        assert axe(page, ".audit") == []
        page.evaluate(
            "jupyterapp.commands.execute("
            "'apputils:change-theme', {theme: 'JupyterLab Dark'})"
        )
        page.wait_for_selector("body[data-jp-theme-light=false]", state="attached")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        assert axe(page, ".audit") == []
