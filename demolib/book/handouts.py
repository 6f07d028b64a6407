"""A page's notebook as a reader gets it, to run in her browser or to download.

It has no solutions, and its links to pages are those that the site itself has.
"""

import posixpath
import re
from pathlib import Path
from typing import Any

from sphinx.environment import BuildEnvironment

from demolib.book import notebooks

#: The page that says how to run the notebooks.
GUIDE = "chapters/course/start"
_LINK = re.compile(r"\]\(([^\s():#]+)\.(md|ipynb)(?:#([^\s()]*))?\)")
_LIVE = (
    "*Press Shift+Enter to run a cell. In the browser the first one takes a while, "
    "and your work is saved there every few seconds. "
    "**Save and download**, in the toolbar, gives you a copy to keep or hand in.*"
)
_DOWNLOADED = (
    "*This notebook needs Jupyter and the book's library, `demolib`. Download "
    "[its wheel]({wheel}) from the book's website into the same folder. (The name "
    "`demolib` on PyPI is not ours.) Then, in a terminal with Python 3.11 or later:*\n"
    "\n```sh\npython -m pip install ./{file} jupyterlab\njupyter lab {name}\n```"
)


def pages(env: BuildEnvironment) -> list[str]:
    """The pages that are made from notebooks."""
    return [page for page in sorted(env.found_docs) if is_notebook(env, page)]


def is_notebook(env: BuildEnvironment, page: str) -> bool:
    return page in env.found_docs and Path(env.doc2path(page)).suffix == ".ipynb"


def file_name(page: str) -> str:
    """The name of a downloaded notebook.

    >>> file_name("chapters/brass/method")
    'brass-method.ipynb'
    """
    return page.removeprefix("chapters/").replace("/", "-") + ".ipynb"


def live(env: BuildEnvironment, page: str) -> dict[str, Any]:
    """The notebook for JupyterLite, where a link to another notebook opens it."""
    notebook = _handout(env, page, _LIVE, on_site=("md",))
    notebook["metadata"]["download_as"] = file_name(page)
    return notebook


def downloaded(env: BuildEnvironment, page: str, wheel: str) -> dict[str, Any]:
    """The notebook to take away. ``wheel`` is that file's address in the site."""
    note = _DOWNLOADED.format(
        wheel=_relative(wheel, page), file=Path(wheel).name, name=file_name(page)
    )
    return _handout(env, page, note, on_site=("md", "ipynb"))


def _handout(
    env: BuildEnvironment, page: str, note: str, on_site: tuple[str, ...]
) -> dict[str, Any]:
    def to_site(link: re.Match[str]) -> str:
        path, suffix, slug = link.groups()
        if suffix not in on_site:
            return link[0]
        if not slug:
            return f"]({path}.html)"
        # A heading such as "P/F ratio" is pf-ratio in Markdown, and p-f-ratio in HTML.
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
        headings = env.metadata.get(target, {}).get("myst_slugs", {})
        anchor = headings[slug][1] if slug in headings else slug
        return f"]({path}.html#{anchor})"

    notebook = notebooks.read(Path(env.srcdir, f"{page}.ipynb"))
    if GUIDE in env.found_docs:
        guide = f"[Running the notebooks]({_relative(GUIDE, page)}.md)"
        note += f"\n\n*{guide} has the steps, for the browser and your own computer.*"
    own_page = f"{posixpath.basename(page)}.html"
    cells = [notebooks.text_cell("how-to-run", note)]
    cells += notebooks.without_solutions(notebook["cells"], own_page)
    for cell in cells:
        if cell["cell_type"] == "markdown":
            text = _LINK.sub(to_site, "".join(cell["source"]))
            cell["source"] = text.splitlines(keepends=True)
    return notebook | {"cells": cells}


def _relative(address: str, page: str) -> str:
    return posixpath.relpath(address, posixpath.dirname(page) or ".")
