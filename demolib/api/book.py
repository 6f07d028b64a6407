"""A copy of the book's sources that builds and runs anywhere."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from demolib.book import copies, files
from demolib.errors import InputError

__all__ = ["write_book"]


def write_book(directory: str | os.PathLike[str], *, student: bool = False) -> Path:
    """Copy the book's sources, with a README and the wheel of demolib that they need.

    Parameters
    ----------
    directory : path
        A folder that is empty or does not exist yet.
    student : bool
        Leave out the solutions, check each answer without showing the right one, and
        write pages that read well in plain Jupyter.

    Returns
    -------
    pathlib.Path
        The folder.

    Raises
    ------
    InputError
        If the folder holds anything, or cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     (write_book(folder, student=True) / "chapters").is_dir()
    True
    """
    target = Path(directory).expanduser()
    source = copies.installed_book()
    if any(target.resolve().is_relative_to(source / name) for name in files.BOOK):
        raise InputError(f"{target}: this is inside the book that would be copied")
    with _empty_folder(target):
        copies.write(source, target, student=student)
    return target


@contextmanager
def _empty_folder(target: Path) -> Iterator[None]:
    """Make sure of an empty folder, and leave nothing in it if the work fails."""
    try:
        existed = target.exists()
        if existed and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"{target}: this is not an empty folder. Name a new one")
        target.mkdir(parents=True, exist_ok=True)
        try:
            yield
        except BaseException:
            written = list(target.iterdir()) if existed else [target]
            for path in written:
                if path.is_dir():
                    shutil.rmtree(path)
                else:
                    path.unlink()
            raise
    except OSError as error:
        raise InputError(f"{target}: cannot be written ({error.strerror})") from error
