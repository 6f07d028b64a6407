"""Every page of the built book, as a reader meets it."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from demolib.book import notebooks
from tools import built_site

# What reaches past the screen's edge, unless it is in a box that scrolls.
SPILLS = """() => {
  const article = document.querySelector('article.bd-article');
  const scrolls = e => e !== article &&
    (getComputedStyle(e).overflowX.match(/auto|scroll/) || scrolls(e.parentElement));
  const unseen = 'mjx-assistive-mml, mjx-assistive-mml *';  // for screen readers
  return [...article.querySelectorAll(`*:not(svg *, .audit td *, ${unseen})`)]
    .filter(e => e.getBoundingClientRect().right > 391 && !scrolls(e.parentElement))
    .slice(0, 3).map(e => e.outerHTML.slice(0, 200));
}"""
# Text in a figure, which axe does not judge, with under 3:1 of contrast to the page.
FAINT = """() => {
  const light = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(c => c / 255)
    .map(c => c <= .04045 ? c / 12.92 : ((c + .055) / 1.055) ** 2.4)
    .reduce((sum, c, i) => sum + c * [.2126, .7152, .0722][i], .05);
  const paper = light(getComputedStyle(document.body).backgroundColor);
  return [...document.querySelectorAll('.demolib-figure text')].filter(text => {
    const ink = light(getComputedStyle(text).fill);
    const onShape = text.style.fill.includes('--paper');
    return !onShape && Math.max(ink / paper, paper / ink) < 3;
  }).map(text => text.textContent);
}"""

# Text in a figure that is under 11 pixels high, is cut off, or lies on other text.
ILLEGIBLE = """() => [...document.querySelectorAll('.demolib-figure > svg')]
  .filter(svg => svg.checkVisibility()).flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const scale = frame.width / svg.viewBox.baseVal.width;
    const texts = [...svg.querySelectorAll('text')].filter(t => t.textContent.trim());
    const boxes = texts.map(text => text.getBoundingClientRect());
    const slanted = text => Math.abs(text.getCTM().a * text.getCTM().b) > .01;
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5;
    return texts.flatMap((text, i) => {
      const parts = text.children.length ? [...text.children] : [text];
      const sizes = parts.map(part => parseFloat(getComputedStyle(part).fontSize));
      const box = boxes[i];
      const faults = {
        small: Math.max(...sizes) * scale < 11,
        'cut off': box.left < frame.left - 2 || box.right > frame.right + 2 ||
          box.top < frame.top - 3 || box.bottom > frame.bottom + 3,
        overlaps: !slanted(text) &&
          boxes.some((other, j) => j > i && !slanted(texts[j]) && overlap(box, other)),
      };
      const where = svg.getAttribute('aria-label').slice(0, 40);
      return Object.keys(faults).filter(fault => faults[fault])
        .map(fault => `${fault}: "${text.textContent.trim()}" in "${where}"`);
    });
  })"""
# The theme sees to this, but only a moment after the window changes its size.
SCROLLERS_TAKE_FOCUS = """() =>
  [...document.querySelectorAll('pre, .pst-scrollable-table-container')]
    .every(e => e.scrollWidth <= e.clientWidth || e.tabIndex === 0)"""


@cache
def parse(path):
    soup = BeautifulSoup(path.read_text("utf-8"), "html.parser")
    links = {tag.get("href", tag.get("src")) for tag in soup.select("[href], [src]")}
    return links, {tag["id"] for tag in soup.select("[id]")} | {""}


def is_broken(link, page, top):
    parts = urlsplit(link)
    target = (page.parent / unquote(parts.path)).resolve() if parts.path else page
    if parts.scheme:
        return False
    if not (target.is_file() and target.is_relative_to(top)):
        return True
    return target.suffix == ".html" and unquote(parts.fragment) not in parse(target)[1]


def test_no_link_is_broken(site, name):
    page, top = (site.folder / f"{name}.html").resolve(), site.folder.resolve()
    assert [link for link in parse(page)[0] if is_broken(link, page, top)] == []


def test_a_page_loads_cleanly_and_fits_a_dark_phone(site, visit, name):
    page = visit(f"{site.url}/{name}.html", phone=True, scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.unfold()
    assert page.locator(".math:not(:has(mjx-container))").all_text_contents() == []
    unknown = "mjx-merror, mjx-mtext[style*='color: red']"
    assert page.locator(unknown).all_text_contents() == []
    assert page.evaluate(SPILLS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(FAINT) == []
    assert page.evaluate(ILLEGIBLE) == []
    assert page.faults == []


@pytest.mark.slow
def test_axe_finds_nothing_serious(site, visit, axe, name):
    """On a light desk, and then in the dark at a phone's width, with one load."""
    page = visit(f"{site.url}/{name}.html")
    # Before axe, which asks for the theme's imported style sheet at a wrong address.
    assert page.faults == []
    assert axe(page) + page.evaluate(FAINT) + page.evaluate(ILLEGIBLE) == []
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.wait_for_function(SCROLLERS_TAKE_FOCUS)
    assert axe(page) == []


def test_each_figure_can_be_downloaded(site, notebook):
    page = (site.folder / notebook).with_suffix(".html")
    soup = BeautifulSoup(page.read_text("utf-8"), "html.parser")
    for figure in soup.select("figure.demolib-figure"):
        (link,) = figure.select("figcaption a[download]")
        drawing = ElementTree.parse(page.parent / link["href"]).getroot()
        assert drawing.get("aria-label") == figure.svg["aria-label"]


def test_the_readme_has_the_totals_of_the_front_page(site):
    readme = (Path(__file__).parents[2] / "README.md").read_text("utf-8")
    front = built_site.article(site.folder, "chapters/index")
    (table,) = (t for t in front.select("table") if "Reproduced" in t.get_text())
    for row in table.select("tr"):
        cells = [cell.get_text() for cell in row.select("th, td")]
        assert f"| {' | '.join(cells)} |" in readme


def test_the_front_page_repeats_a_figure(site):
    figure = built_site.article(site.folder, "chapters/index").select_one("figure")
    assert {"0.72", "0.84"} <= {text.get_text() for text in figure.select("text")}


def test_mathematics_is_drawn(site, visit):
    page = visit(f"{site.url}/chapters/brass/method.html")
    expect(page.locator("div.math mjx-math").first).to_be_visible()


def test_search_finds_own_children(site, visit):
    page = visit(f"{site.url}/chapters/index.html")
    page.get_by_role("button", name="Search").first.click()
    page.keyboard.type("own-children")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='breschi/method']").first.click()
    expect(page.locator("article.bd-article")).to_contain_text("own-children")
    assert page.faults == []


def test_the_menu_works_on_a_phone(site, visit):
    page = visit(f"{site.url}/chapters/index.html", phone=True)
    link = page.locator(".bd-docs-nav a[href$='brass/method.html']")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").tap()
    link.tap()
    page.wait_for_url("**/brass/method.html")


def test_a_solution_shows_its_result_and_no_check(site, notebook):
    page = built_site.article(site.folder, notebook.removesuffix(".ipynb"))
    solutions = page.select("details.solution")
    assert solutions
    for solution in solutions:
        assert not re.search(r"check_answer|Correct\.", solution.get_text())
        assert solution.select(".cell_output"), solution["id"]


def test_a_notebook_is_offered_live_and_as_a_download(site, notebook):
    page, top = (site.folder / notebook).with_suffix(".html"), site.folder.resolve()
    links, _ = parse(page.resolve())
    up = "../" * notebook.count("/")
    download = Path(notebook).with_name(f"{page.parent.name}-{page.stem}.ipynb")
    assert f"{up}lite/lab/index.html?path={notebook}" in links
    assert [link for link in links if link.endswith(".ipynb") and "?" not in link] == [
        f"{up}{download.as_posix()}"
    ]
    source = nbformat.read(site.folder.parents[1] / notebook, 4).cells
    secrets = {c.source for c in source if notebooks.is_solution(c)}
    for path in (site.folder / download, site.folder / "lite/files" / notebook):
        handout = nbformat.read(path, 4)
        nbformat.validate(handout)
        assert not secrets & {cell.source for cell in handout.cells}
        text = "".join(c.source for c in handout.cells if c.cell_type == "markdown")
        exercises = text.count("### Exercise")
        assert text.count("[Show the solution]") == exercises > 0
        written = re.findall(r"\]\(([^\s)]+\.(?:html|md|whl)(?:#[^\s)]*)?)\)", text)
        assert [link for link in written if is_broken(link, page.resolve(), top)] == []
