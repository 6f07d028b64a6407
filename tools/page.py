"""Build a few pages of the book, and run no other notebook.

    python tools/page.py brass/method          one page
    python tools/page.py brass audit           a chapter, and its part of the audit

The pages go to _build/page/html. The book's other pages are cut down to their
headings, so that the menu is whole and links to them are checked.
"""

import argparse
import re
import shutil
import sys
from pathlib import Path

from jupyter_book.config import get_final_config
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils
from sphinx_external_toc.parsing import parse_toc_yaml

from demolib.book import downloads, files, gather, lite, notebooks

ROOT = Path(__file__).resolve().parents[1]
FENCED = re.compile(r"^(`{3,}).*?^\1 *$", re.MULTILINE | re.DOTALL)
HEADING_OR_LABEL = re.compile(r"^(?:#+ .*|\([\w:-]+\)=)$", re.MULTILINE)
#: Pages that others point into, by a citation or a term, and that cost little.
KEPT_WHOLE = ("chapters/reference/bibliography", "chapters/reference/glossary")


def choose(pages: list[str], name: str) -> list[str]:
    """The page called ``name``, or all the pages of the chapter called so."""
    short = re.sub(r"^chapters/|\.ipynb$|\.md$|/$", "", name)
    return [page for page in pages if f"{page}/".startswith(f"chapters/{short}/")]


def outline(text: str) -> str:
    return "\n\n".join(HEADING_OR_LABEL.findall(FENCED.sub("", text)))


def cut_to_headings(path: Path) -> None:
    if path.suffix == ".md":
        path.write_text(outline(path.read_text("utf-8")), "utf-8")
        return
    notebook = notebooks.read(path)
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"]
    text = outline("\n".join("".join(cell["source"]) for cell in cells))
    notebook["cells"] = [cells[0] | {"source": text}]
    notebook["metadata"]["mystnb"] = {"execution_mode": "off"}
    notebooks.write(path, notebook)


def build(book: Path, target: Path, pages: list[str], chosen: list[str]) -> int:
    """Write the chosen pages in ``target/html``. The status is 1 after a warning."""
    source = target / "source"
    shutil.rmtree(source, ignore_errors=True)
    files.copy(book, source)
    paths = {
        page: path
        for page in pages
        for path in (source / f"{page}.md", source / f"{page}.ipynb")
        if path.exists()
    }
    for page in paths.keys() - {*chosen, *KEPT_WHOLE}:
        cut_to_headings(paths[page])
    settings, _ = get_final_config(
        user_yaml=source / "_config.yml",
        cli_config={
            "external_toc_path": "_toc.yml",
            "nitpicky": True,
            "latex_individualpages": False,
        },
        sourcedir=source,
    )
    with patch_docutils(), docutils_namespace():
        app = Sphinx(
            source,
            confdir=None,
            outdir=target / "html",
            doctreedir=source / ".doctrees",
            buildername="html",
            confoverrides=settings,
            status=None,
            warningiserror=True,
            keep_going=True,
        )
        leave_out_the_whole_books_steps(app)
        app.build(filenames=[str(paths[page]) for page in chosen])
    return app.statuscode


def leave_out_the_whole_books_steps(app: Sphinx) -> None:
    """Skip JupyterLite, the downloads, and the check that the audit is whole."""
    # There is no earlier search index to add to, and Sphinx would warn of that.
    app.builder.load_indexer = lambda pages: None
    for event, listeners in app.events.listeners.items():
        for listener in list(listeners):
            module = listener.handler.__module__
            if module in (lite.__name__, downloads.__name__) or (
                module == gather.__name__ and event == "build-finished"
            ):
                app.disconnect(listener.id)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="+", metavar="PAGE")
    names = parser.parse_args().names
    pages = list(parse_toc_yaml(ROOT / "_toc.yml"))
    for name in names:
        if not choose(pages, name):
            known = " ".join(sorted(page.removeprefix("chapters/") for page in pages))
            parser.error(f"_toc.yml has no page or chapter {name!r}. It has: {known}")
    chosen = [page for name in names for page in choose(pages, name)]
    target = ROOT / "_build" / "page"
    status = build(ROOT, target, pages, chosen)
    for page in chosen:
        print((target / "html" / f"{page}.html").as_uri())
    return status


if __name__ == "__main__":
    sys.exit(main())
