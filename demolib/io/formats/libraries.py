"""Other people's readers: imported only when needed, and their faults put plainly."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from demolib.errors import DataWarning, InputError

_TO_INSTALL = {
    "pyarrow": "pyarrow",
    "pyreadstat": "pyreadstat",
    "python_calamine": "python-calamine",
}


def library(module: str, source: str, kind: str) -> Any:
    """Import the reader of a kind of file, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        advice = f"Install it with: pip install {_TO_INSTALL[module.split('.')[0]]}"
        if sys.platform == "emscripten":
            advice = "In a browser, use a copy saved as CSV or xlsx"
        raise InputError(
            f"{source}: {kind} needs a package that is not installed. {advice}"
        ) from error


@contextmanager
def refusing_damage(source: str, kind: str) -> Iterator[None]:
    """Give one message for the many ways in which a library meets a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # styles it ignores
            yield
    except (InputError, DataWarning, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise InputError(
            f"{source}: this starts like {kind}, but it is damaged, cut short or "
            "locked with a password. Download or save it again"
        ) from error
