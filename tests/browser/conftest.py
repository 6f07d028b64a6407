"""Chromium, a server on this machine, the built book and a small sample book."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import nbformat
import pytest
import yaml
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
BOOK = Path(os.environ.get("BOOK", ROOT))
HOST = "127.0.0.1"
# Another name for HOST. A browser trusts it no more than a classroom's plain http.
CLASSROOM = "classroom.test"
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    # Imitating a graphics card costs more than drawing without one.
    "--disable-gpu",
    "--disable-software-rasterizer",
    # No name resolves, so that not even a faulty page can reach another machine.
    f"--host-resolver-rules=MAP {CLASSROOM} {HOST}, MAP * ~NOTFOUND, EXCLUDE {HOST}",
]
DESK = {"viewport": {"width": 1280, "height": 900}}
PHONE = {
    "viewport": {"width": 390, "height": 844},
    "has_touch": True,
    "is_mobile": True,
}
# The theme fades unfolded cells in, and text in mid-fade has too little contrast.
UNFOLD = """() => {
  document.querySelectorAll('details').forEach(d => d.open = true);
  document.getAnimations()
    .filter(animation => animation.effect.getComputedTiming().endTime < Infinity)
    .forEach(animation => animation.finish());
}"""
# Contrast is axe's slowest rule, and a page has thousands of cells and words of code
# in a few dozen styles. Give it three of each kind of text: the same colour and size,
# in the same nest of elements with the same backgrounds.
SAMPLE_TEXT = """selector => {
  const nests = new Map(), nestOf = new Map(), seen = new Map();
  for (const element of document.querySelectorAll(`${selector}, ${selector} *`)) {
    const style = getComputedStyle(element);
    const nest = [
      nestOf.get(element.parentElement), element.tagName, style.backgroundColor,
      style.backgroundImage, style.opacity, style.filter, style.visibility,
      style.display, style.position,
    ].join();
    if (!nests.has(nest)) nests.set(nest, nests.size);
    nestOf.set(element, nests.get(nest));
    const text = [...element.childNodes]
      .filter(node => node.nodeType === Node.TEXT_NODE).map(node => node.data)
      .join('').trim();
    if (!text) continue;
    // axe passes no verdict on lone letters, on signs, or on what is scrolled away.
    const box = element.getBoundingClientRect();
    const kind = [
      nests.get(nest), style.color, style.fontSize, style.fontWeight, style.textShadow,
      text.length > 1, /[a-z0-9]/i.test(text), box.left > 0 && box.right < innerWidth,
    ].join();
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    element.toggleAttribute('data-judged', seen.get(kind) <= 3);
  }
}"""
RUN_AXE = """async selector => {
  axe.configure({rules: [{id: 'color-contrast', selector: '[data-judged]'}]});
  return (await axe.run(selector, {resultTypes: ['violations']})).violations;
}"""
# On a busy machine, five seconds is too soon to give up.
expect.set_options(timeout=60_000)


@dataclass
class Site:
    folder: Path
    url: str


def pytest_generate_tests(metafunc):
    """A test that takes ``name`` or ``notebook`` runs for each one in the book."""
    toc = yaml.safe_load((BOOK / "_toc.yml").read_text("utf-8"))
    names = [toc["root"], *(c["file"] for p in toc["parts"] for c in p["chapters"])]
    notebooks = [f"{n}.ipynb" for n in names if (BOOK / f"{n}.ipynb").exists()]
    for argument, values in (("name", names), ("notebook", notebooks)):
        if argument in metafunc.fixturenames:
            metafunc.parametrize(argument, values)


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI may not skip the browser tests: {reason}")
    pytest.skip(f"browser tests skipped: {reason}")


@pytest.fixture(scope="session")
def chromium():
    names = [
        os.environ.get("CHROMIUM", "chromium"),
        "chromium-browser",
        "google-chrome",
    ]
    found = next(filter(None, map(shutil.which, names)), None)
    return found or unavailable("install Chromium, or give its path in CHROMIUM")


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Open an address. ``page.faults`` lists errors, and failed or outside requests."""

    def open_page(url, *, phone=False, scheme="light"):
        device = (PHONE if phone else DESK) | {"reduced_motion": "reduce"}
        context = browser.new_context(color_scheme=scheme, **device)
        page = stack.enter_context(context).new_page()
        page.set_default_timeout(60_000)
        page.unfold = partial(page.evaluate, UNFOLD)
        page.faults = faults = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and faults.append(m.text))
        page.on("response", lambda r: r.status >= 400 and faults.append(r.url))
        context.on("request", lambda r: is_outside(r.url) and faults.append(r.url))
        page.goto(url)
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    with ExitStack() as stack:
        yield open_page


def is_outside(url):
    return not url.startswith((f"http://{HOST}:", "data:", "blob:", "file:"))


@pytest.fixture(scope="session")
def axe():
    """List axe's serious and critical findings, with everything unfolded."""

    def run(page, selector="article.bd-article"):
        page.unfold()
        page.evaluate(SAMPLE_TEXT, selector)
        if not page.evaluate("'axe' in window"):
            page.evaluate(Axe().axe_script)
        return [
            f"{rule['id']}: {node['html'][:150]}: {node['failureSummary']}"
            for rule in page.evaluate(RUN_AXE, selector)
            for node in rule["nodes"][:3]
            if rule["impact"] in ("serious", "critical")
        ]

    return run


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serve(book):
    """Serve the site under a path, as GitHub Pages does."""
    handler = partial(QuietHandler, directory=book / "_build")
    with ThreadingHTTPServer((HOST, 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield Site(book / "_build/html", f"http://{HOST}:{server.server_port}/html")
        server.shutdown()


@pytest.fixture(scope="session")
def site():
    """The book as `make book` last built it."""
    if not (BOOK / "_build/html/audit.csv").exists():
        unavailable("the site is not built. Run `make book` first")
    with serve(BOOK) as served:
        yield served


@pytest.fixture(scope="session")
def sample_sources(chromium, tmp_path_factory):
    """The sample book, with the book's settings and a table of 46 rows by 14."""
    book = tmp_path_factory.mktemp("sample")
    shutil.copytree(Path(__file__).parent / "sample", book, dirs_exist_ok=True)
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config.pop("bibtex_bibfiles", None)
    config["sphinx"]["config"]["local_pyodide"] = ""
    (book / "_config.yml").write_text(yaml.dump(config))
    lines = [["year", *(f"{side} / c{c}" for side in "AB" for c in range(7))]]
    lines += [[1800 + r, *(f"{100 * r + c}.0" for c in range(14))] for r in range(46)]
    lines[3][3] = "702.0"  # the erratum
    table = "".join(",".join(map(str, line)) + "\n" for line in lines)
    (book / "data/published/sample/wide.csv").write_text(table)
    nbformat.write(sample_notebook(), book / "chapters/tables.ipynb")
    return book


def sample_notebook():
    text, code = nbformat.v4.new_markdown_cell, nbformat.v4.new_code_cell
    cells = [
        text("# Tables"),
        code(
            "from demolib.audit import check, check_answer, published\n"
            "computed = published('sample/wide', corrected=True)\n"
            "computed[['A / c1', 'A / c4']] += 0.12\n"
            "computed.loc['1801', 'A / c2'] = 148\n"
            "check('sample/wide', computed, corrected=1.2 * computed)"
        ),
        code("folded_away = 1", metadata={"tags": ["hide-input"]}),
        text("## Exercises\n\nWhat is $6 \\times 7$?"),
        code("answer = 6 * 7", metadata={"tags": ["solution"]}),
        code("check_answer(answer, 42)", metadata={"tags": ["answer-check"]}),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})


@pytest.fixture(scope="session")
def sample(sample_sources):
    """The sample book, built afresh."""
    command = shutil.which("jupyter-book", path=Path(sys.executable).parent)
    subprocess.run([command, "build", sample_sources, "-W", "-n", "-q"], check=True)
    with serve(sample_sources) as served:
        yield served


class Lab:
    """JupyterLite with a notebook open, worked by mouse and keyboard."""

    def __init__(self, page):
        self.page = page
        self.notebook = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
        self.wait()

    def wait(self):
        expect(self.notebook.locator("h1").first).to_be_attached()

    def cells(self):
        model = "jupyterapp.shell.currentWidget.model.toJSON().cells"
        return self.page.evaluate(model)

    def go_to(self, words):
        """Bring the first cell that has these words into view, and return it."""
        index = next(i for i, c in enumerate(self.cells()) if words in c["source"])
        self.page.evaluate(
            """async index => {
              const notebook = jupyterapp.shell.currentWidget.content;
              notebook.activeCellIndex = index;
              await notebook.scrollToItem(index, 'center');
            }""",
            index,
        )
        return self.notebook.locator(".jp-Cell.jp-mod-active")

    def follow(self, link):
        """Click a link, once JupyterLite has given it its full address.

        The cells above it may still be growing, so a pointer could miss it.
        """
        expect(link).to_be_visible()
        expect(link).to_have_attribute("href", re.compile("^(http|blob)"))
        link.dispatch_event("click")

    def type_over(self, words, text):
        self.go_to(words).locator(".cm-content").click()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(text)

    def listed(self, name):
        return self.page.locator(".jp-DirListing-itemText").get_by_text(
            name, exact=True
        )

    def upload(self, name, content):
        with self.page.expect_file_chooser() as asked:
            self.page.get_by_role("button", name="Upload Files").click()
        asked.value.set_files({"name": name, "mimeType": "", "buffer": content})
        expect(self.listed(name)).to_be_visible()
        expect(self.page.get_by_text("Uploading")).to_be_hidden()

    def download(self, action):
        with self.page.expect_download() as started:
            action()
        return started.value.suggested_filename, started.value.path().read_bytes()

    def download_from_list(self, name):
        self.listed(name).click(button="right")
        item = self.page.locator(".lm-Menu [data-command='filebrowser:download']")
        return self.download(item.click)

    def hand_in(self):
        toolbar = self.notebook.locator(".jp-NotebookPanel-toolbar")
        return self.download(toolbar.get_by_text("Save and download").click)


@pytest.fixture
def lab(site, visit):
    """Open one of the book's notebooks in JupyterLite."""

    def open_notebook(name, *, plain_http=False, phone=False):
        url = site.url.replace(HOST, CLASSROOM) if plain_http else site.url
        address = f"{url}/lite/lab/index.html?path=chapters/{name}.ipynb"
        return Lab(visit(address, phone=phone))

    return open_notebook


@pytest.fixture(scope="session")
def run_all():
    """Run the notebook that is open in JupyterLab or JupyterLite; list its errors."""

    def run(page):
        panel = "window.jupyterapp?.shell.currentWidget"
        kernel = f"{panel}?.sessionContext?.session?.kernel"
        page.wait_for_function(f"Boolean({kernel})", polling=500, timeout=180_000)
        page.evaluate(f"{kernel}.info")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        cells = page.evaluate(f"{panel}.model.toJSON().cells")
        code = [cell for cell in cells if cell["cell_type"] == "code"]
        outputs = [output for cell in code for output in cell["outputs"]]
        return [
            *(f"{o['ename']}: {o['evalue']}" for o in outputs if "ename" in o),
            *(o["text"] for o in outputs if o.get("name") == "stderr"),
            *["not every cell ran"] * any(not c["execution_count"] for c in code),
        ]

    return run
