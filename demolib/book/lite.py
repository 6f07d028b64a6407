"""Build JupyterLite into ``lite/``, so that each notebook runs in the browser.

The build needs no network. The reader's browser fetches Pyodide, which then loads
demolib as it starts, so the notebooks need no cell to install it. The scripts in
``live`` mend what would lose a reader's work, or keep her from her own files.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError, ExtensionError

from demolib.book import files, handouts, notebooks, wheels

PYODIDE_VERSION = "0.27.7"
OFFICIAL_PYODIDE = (
    f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/pyodide.js"
)
FROM_PYODIDE = ("numpy", "scipy", "pandas", "matplotlib")
# The kernel needs comm, and demolib the others.
FROM_US = ("comm", "et_xmlfile", "openpyxl", "tqdm")
KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
EXTENSION = "@jupyterlite/pyodide-kernel-extension"
# Pyodide reads an address from its worker's folder, extensions/EXTENSION/static.
WHEELS_FROM_WORKER = "../../../../pypi"
SCRIPTS = Path(__file__).parent / "live"
HEAD = (
    '<link rel="stylesheet" href="../book/live.css">'
    '<script type="module" src="../book/main.js"></script>'
)
HAND_IN = {"name": "hand-in", "command": "book:save-and-download", "rank": 0}
OVERRIDES = {
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 2},  # seconds
    "@jupyterlab/notebook-extension:panel": {"toolbar": [HAND_IN]},
}


def connect(app: Sphinx) -> None:
    app.add_config_value("local_pyodide", os.environ.get("LOCAL_PYODIDE", ""), "", str)
    app.connect("config-inited", _find_pyodide)
    app.connect("build-finished", _finish)


def build(env: BuildEnvironment, site: Path, title: str, pyodide: str = "") -> None:
    """Write JupyterLite to ``site``, with the book's notebooks and data."""
    book = Path(env.srcdir)
    with TemporaryDirectory() as temporary:
        stage = Path(temporary)
        _stage_contents(env, stage / "files")
        (pypi := stage / "pypi").mkdir()
        packed = [wheels.pack(name, pypi) for name in FROM_US]
        packed.append(wheels.pack_demolib(book, pypi))
        _dump(stage / "jupyter-lite.json", _settings(title, packed))
        _dump(stage / "jupyter_lite_config.json", _options(site))
        if pyodide:  # JupyterLite prefers a copy in this place to any address
            shutil.copytree(pyodide, stage / "static" / "pyodide")
        _run_jupyterlite(stage)
    _add_scripts(site)


def _find_pyodide(app: Sphinx, config: Config) -> None:
    """Refuse an unusable local copy now, rather than in front of a class."""
    if not config.local_pyodide:
        return
    folder = Path(app.srcdir, config.local_pyodide).resolve()
    patterns = ["pyodide.js", *(f"{name}-*_2024_0_wasm32.whl" for name in FROM_PYODIDE)]
    if missing := [pattern for pattern in patterns if not any(folder.glob(pattern))]:
        raise ConfigError(
            f"local_pyodide: {folder} has no {missing[0]}. "
            f"It must hold the full release of Pyodide {PYODIDE_VERSION}, unpacked."
        )
    config.local_pyodide = str(folder)


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        site = Path(app.outdir, "lite")
        build(app.env, site, app.config.html_title, app.config.local_pyodide)


def _stage_contents(env: BuildEnvironment, target: Path) -> None:
    files.copy(Path(env.srcdir), target, ["chapters", "data"])
    for suffix in ("md", "bib"):  # these are read on the site
        for path in target.glob(f"chapters/**/*.{suffix}"):
            path.unlink()
    for path in target.glob("chapters/*"):
        if path.is_dir() and not any(path.iterdir()):
            path.rmdir()
    for path in target.rglob("*.ipynb"):
        notebook = handouts.live(
            env, path.relative_to(target).with_suffix("").as_posix()
        )
        notebook["metadata"]["kernelspec"] = KERNEL
        notebooks.write(path, notebook)


def _add_scripts(site: Path) -> None:
    shutil.copytree(
        SCRIPTS, site / "book", copy_function=shutil.copyfile, dirs_exist_ok=True
    )
    page = site / "lab" / "index.html"
    html = page.read_text(encoding="utf-8").replace(HEAD, "")
    page.write_text(html.replace("</head>", f"{HEAD}</head>"), encoding="utf-8")


def _settings(title: str, packed: list[Path]) -> dict[str, Any]:
    """What the application reads in the browser."""
    ours = [f"{WHEELS_FROM_WORKER}/{wheel.name}" for wheel in packed]
    kernel = {
        "pyodideUrl": OFFICIAL_PYODIDE,
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": [*FROM_PYODIDE, *ours]},
    }
    data = {
        "appName": title,
        "exposeAppInBrowser": True,
        "litePluginSettings": {f"{EXTENSION}:kernel": kernel},
        "settingsOverrides": OVERRIDES,
    }
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": data}


def _options(site: Path) -> dict[str, Any]:
    """What the builder reads. It takes the kernel, and no other installed extension."""
    installed = distribution("jupyterlite-pyodide-kernel").files or []
    kernel = next(f for f in installed if f.match(f"{EXTENSION}/package.json"))
    options = {
        "output_dir": str(site),
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(Path(kernel.locate()).resolve().parent)],
    }
    return {"LiteBuildConfig": options}


def _dump(path: Path, value: dict[str, Any]) -> None:
    path.write_text(json.dumps(value), encoding="utf-8")


def _run_jupyterlite(stage: Path) -> None:
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=stage, capture_output=True, text=True)
    if done.returncode:
        raise ExtensionError(f"JupyterLite failed:\n{done.stdout}{done.stderr}")
