"""What the site offers to take away: notebooks, the student's copy and the wheel."""

import posixpath
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from demolib.book import copies, handouts, notebooks, wheels

FOLDER = "downloads"
COPY = "demography-student"


class WithWheel(SphinxDirective):
    """Text in which ``{wheel}`` stands for the name of the wheel that the site has."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        text = "\n".join(self.content).replace("{wheel}", wheels.file_name("demolib"))
        holder = nodes.Element()
        lines = type(self.content)(text.splitlines())
        self.state.nested_parse(lines, self.content_offset, holder)
        return holder.children


def connect(app: Sphinx) -> None:
    app.add_directive("with-wheel", WithWheel)
    app.connect("build-finished", _finish)


def notebook_address(page: str) -> str:
    """A notebook lies beside its page, so that the same links lead from both."""
    return posixpath.join(posixpath.dirname(page), handouts.file_name(page))


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    book, site = Path(app.srcdir), Path(app.outdir)
    folder = site / FOLDER
    folder.mkdir(exist_ok=True)
    wheel = wheels.pack_demolib(book, folder)
    for page in handouts.pages(app.env):
        notebook = handouts.downloaded(app.env, page, f"{FOLDER}/{wheel.name}")
        notebooks.write(site / notebook_address(page), notebook)
    with TemporaryDirectory() as temporary:
        (copy := Path(temporary, COPY)).mkdir()
        copies.write(book, copy, student=True)
        shutil.make_archive(str(folder / COPY), "zip", temporary)
