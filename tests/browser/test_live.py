"""What a student does in JupyterLite, as far as that needs no Pyodide."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from demolib.book import mirror

ASSIGNMENT = Path(__file__).parents[2] / "assignments/source/kinship/kinship.ipynb"
REGISTER = "año;bautismos\r\n1701;41\r\n"
SAVED = """async ([path, words]) => {
  const file = await jupyterapp.serviceManager.contents.get(path, {content: true});
  return JSON.stringify(file.content).includes(words);
}"""
# The code that goes to the kernel ahead of a cell's own, if any does.
SENT_FOR_A_CELL = """() => {
  const kernel = jupyterapp.shell.currentWidget.sessionContext.session?.kernel;
  const sent = [], note = (_, {msg}) => sent.push(msg.content.code);
  kernel?.anyMessage.connect(note);
  kernel?.requestExecute({code: 'pass'});
  kernel?.anyMessage.disconnect(note);
  return sent.length == 2 && sent[0];
}"""


def wait_until_saved(page, path, words):
    for _ in range(120):
        if page.evaluate(SAVED, [path, words]):
            return
        page.wait_for_timeout(250)
    pytest.fail(f"{path} was not saved")


def test_a_reload_brings_back_the_notebook_and_her_work(lab):
    live = lab("toolkit/life-tables")
    live.type_over("e1 = ...", "e1 = 99")
    wait_until_saved(live.page, "chapters/toolkit/life-tables.ipynb", "e1 = 99")
    for _ in range(2):
        live.page.reload()
        live.wait()
        assert "e1 = 99" in [cell["source"] for cell in live.cells()]


def test_a_reload_brings_back_an_uploaded_assignment_in_front(lab):
    live = lab("toolkit/rates")
    live.upload("kinship.ipynb", ASSIGNMENT.read_bytes())
    live.listed("kinship.ipynb").dblclick()
    expect(live.notebook.locator("h1")).to_contain_text("Assignment 4")
    live.page.reload()
    expect(live.notebook.locator("h1")).to_contain_text("Assignment 4")
    expect(live.page.locator(".lm-DockPanel-tabBar")).to_contain_text("rates.ipynb")


def test_each_way_of_downloading_gives_what_is_on_the_screen(lab):
    live = lab("toolkit/rates")
    live.page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
    live.upload("kinship.ipynb", ASSIGNMENT.read_bytes())
    live.listed("kinship.ipynb").dblclick()
    expect(live.notebook.locator("h1")).to_contain_text("Assignment 4")
    ways = [live.hand_in, lambda: live.download_from_list("kinship.ipynb")]
    for number, way in enumerate(ways):
        live.type_over('STUDENT = "s', f'STUDENT = "s{number}"')
        name, content = way()
        assert name == "kinship.ipynb"
        cells = {c["id"]: "".join(c["source"]) for c in json.loads(content)["cells"]}
        assert cells["student"] == f'STUDENT = "s{number}"'


def test_a_downloaded_notebook_is_saved_and_named_and_leads_back(site, lab):
    live = lab("brass/method")
    live.page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
    live.type_over("mean_age = ...", "mean_age = 99")
    name, content = live.hand_in()
    assert name == "brass-method.ipynb"
    assert f"({site.url}/chapters/course/start.html)" in content.decode()
    wait_until_saved(live.page, "chapters/brass/method.ipynb", "mean_age = 99")

    live.page.evaluate(
        "jupyterapp.serviceManager.contents"
        ".rename('chapters/brass/method.ipynb', 'chapters/brass/mine.ipynb')"
    )
    expect(live.page).to_have_url(re.compile(r"mine\.ipynb$"))
    assert live.hand_in()[0] == "mine.ipynb"


def test_a_second_tab_leaves_the_notebook_to_the_first(lab):
    live = lab("toolkit/life-tables")
    live.type_over("e1 = ...", "e1 = 99")
    second = live.page.context.new_page()
    with second.expect_event("dialog") as shown:
        second.goto(live.page.url)
    assert "open in another tab" in shown.value.message
    shown.value.accept()
    expect(second.locator(".jp-NotebookPanel")).to_have_count(0)
    live.type_over("e1 = 99", "e1 = 98")
    wait_until_saved(live.page, "chapters/toolkit/life-tables.ipynb", "e1 = 98")


def test_a_phone_shows_the_notebook_and_the_way_to_hand_in(lab):
    live = lab("toolkit/rates", phone=True)
    expect(live.listed("rates.ipynb")).to_be_attached()
    expect(live.listed("rates.ipynb")).to_be_hidden()
    assert live.notebook.bounding_box()["width"] > 300
    assert live.hand_in()[0] == "toolkit-rates.ipynb"


def test_on_plain_http_an_upload_is_sent_to_the_kernel(lab, tmp_path, monkeypatch):
    live = lab("toolkit/rates", plain_http=True)
    live.upload("mine.csv", REGISTER.encode("cp1252"))
    sent = live.page.wait_for_function(SENT_FOR_A_CELL, polling=500).json_value()
    monkeypatch.setattr(mirror, "FOLDER", tmp_path)
    monkeypatch.setattr(mirror, "DRIVE", tmp_path / "drive")
    exec(sent, {})
    assert (tmp_path / "mine.csv").read_bytes() == REGISTER.encode("cp1252")


def test_an_upload_keeps_its_bytes_and_can_be_viewed(lab):
    live = lab("toolkit/rates")
    files = {f"{e}.csv": REGISTER.encode(e) for e in ("cp1252", "utf-16", "utf-8-sig")}
    files["in-pieces.txt"] = 120_000 * REGISTER.encode("cp1252")
    files["no-ending"] = REGISTER.encode("cp1252")
    files["small.txt"] = REGISTER.encode("utf-16")
    for name, content in files.items():
        live.upload(name, content)
        assert live.download_from_list(name) == (name, content)
    live.listed("small.txt").dblclick()
    expect(live.page.locator(".jp-FileEditor")).to_contain_text("año;bautismos")


@pytest.mark.parametrize(
    ("start", "words", "heading"),
    [
        ("brass/pf-ratio", "glossary.html#p-f-ratio", "#p-f-ratio"),
        ("brass/method", "source.html#graduation", "#graduation"),
        ("toolkit/life-tables", "#solution-to-2", "#solution-to-2 pre"),
    ],
)
def test_a_link_opens_the_site(site, lab, start, words, heading):
    live = lab(start)
    with live.page.context.expect_page() as opened:
        live.follow(live.go_to(words).locator(f"a[href$='{words}']").first)
    expect(opened.value.locator(heading).first).to_be_in_viewport()
    assert opened.value.url.startswith(f"{site.url}/chapters/")


def test_a_link_to_another_notebook_opens_it_live(lab):
    live = lab("toolkit/life-tables")
    cell = live.go_to("(rates.ipynb)")
    live.follow(cell.get_by_role("link", name="rates", exact=True))
    expect(live.notebook.locator("h1")).to_contain_text("Rates")
