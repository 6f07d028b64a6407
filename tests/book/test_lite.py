"""The setting that points JupyterLite at a local copy of Pyodide."""

import json
import os
from unittest import mock

import pytest
from sphinx.application import Sphinx
from sphinx.errors import ConfigError
from sphinx.util.docutils import docutils_namespace

from demolib.book import lite


def build(book, pyodide):
    (book / "data/published").mkdir(parents=True)
    (book / "index.rst").write_text("Title\n=====\n")
    settings = {"extensions": ["demolib.book.extension"], "local_pyodide": pyodide}
    # Sphinx registers its nodes for the whole process, and the next build would warn.
    with docutils_namespace(), mock.patch.dict(os.environ):
        Sphinx(book, None, book / "out", book / "trees", "html", settings, None).build()


def test_a_folder_without_the_scientific_packages_is_refused(tmp_path):
    (tmp_path / "pyodide.js").touch()
    with pytest.raises(ConfigError, match="has no numpy.*full release of Pyodide"):
        build(tmp_path / "book", str(tmp_path))


def test_a_local_copy_takes_the_place_of_the_official_one(tmp_path):
    (folder := tmp_path / "my pyodide").mkdir()
    wheels = [f"{name}-1-pyodide_2024_0_wasm32.whl" for name in lite.FROM_PYODIDE]
    for name in ("pyodide.js", "pyodide-lock.json", *wheels):
        (folder / name).write_text("{}")
    build(tmp_path / "book", "../my pyodide")
    site = tmp_path / "book/out/lite"
    data = json.loads((site / "jupyter-lite.json").read_text())["jupyter-config-data"]
    (kernel,) = data["litePluginSettings"].values()
    assert kernel["pyodideUrl"] == "./static/pyodide/pyodide.js"
    assert (site / "static/pyodide" / wheels[0]).is_file()
