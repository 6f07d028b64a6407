"""Two links under the title of each notebook: run it live, and download it."""

from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx

from demolib.book import downloads, handouts


def connect(app: Sphinx) -> None:
    app.add_js_file("notebook-page.js", loading_method="defer")
    app.connect("doctree-resolved", _add_links)
    app.connect("html-page-context", _redirect_the_themes_button, priority=900)


def _download(page: str) -> str:
    return "../" * page.count("/") + quote(downloads.notebook_address(page))


def _add_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    title = doctree.next_node(nodes.title)
    if title is None or not handouts.is_notebook(app.env, page):
        return
    top, notebook = "../" * page.count("/"), quote(f"{page}.ipynb")
    html = (
        f'<p class="launch"><a href="{top}lite/lab/index.html?path={notebook}">'
        "Run in your browser</a> "
        f'<a href="{_download(page)}" download>Download notebook</a></p>'
    )
    section = title.parent
    section.insert(section.index(title) + 1, nodes.raw("", html, format="html"))


def _redirect_the_themes_button(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """The theme's menu would give the page's source, which has the solutions."""
    if not handouts.is_notebook(app.env, page):
        return
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("label") == "download-source-button":
                button["url"] = _download(page)
