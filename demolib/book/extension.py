"""The Sphinx extension for the solutions, the audit page and the live notebooks."""

import importlib
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from demolib.book import (
    audit_page,
    downloads,
    execute,
    figures,
    gather,
    launch,
    listing,
    lite,
    markdown,
    solutions,
    theme,
)

__all__: list[str] = []


def setup(app: Sphinx) -> dict[str, Any]:
    """Sphinx calls this when ``_config.yml`` names the extension."""
    app.config.html_static_path.append(str(Path(__file__).parent / "static"))
    content = (execute, solutions, gather, audit_page, figures, listing)
    for part in (*content, launch, downloads, lite, theme):
        part.connect(app)
    app.connect("source-read", _restore_directives)
    # A kernel that had to list the fonts might say so, which would fail its notebook.
    importlib.import_module("matplotlib.font_manager")
    return {"parallel_read_safe": False}


def _restore_directives(app: Sphinx, docname: str, source: list[str]) -> None:
    """A student's copy keeps its directives in comments, out of sight in Jupyter."""
    source[0] = markdown.restore(source[0])
