"""The kernel's half of ``live/mirror.js``, for a browser with no service worker.

The kernel then starts in an empty folder of its own, which stands in for the
notebook's folder.
"""

import base64
import json
from pathlib import Path

#: Where JupyterLite mounts the real files when it can.
DRIVE = Path("/drive")
FOLDER = Path.cwd()
# Each file's size and time of change, when the page last had the same contents.
_shared: dict[str, tuple[int, int]] = {}


def receive(changes: str) -> None:
    """Write the files that the page sends, and remove those that it has deleted."""
    if DRIVE.is_dir():
        return
    for name, file in json.loads(changes).items():
        path = FOLDER / name
        if _is_changed(path) and name in _shared:
            continue  # a cell has written it since, and the page has yet to hear
        match file:
            case None:
                path.unlink(missing_ok=True)
                continue
            case ["base64", content]:
                path.write_bytes(base64.b64decode(content))
            case ["json", content]:
                path.write_text(json.dumps(content), encoding="utf-8")
            case [_, content]:
                path.write_bytes(content.encode())
        _shared[name] = _state(path)


def report() -> None:
    """Print the files that cells have written, for the page to store."""
    if DRIVE.is_dir():
        return
    written = {}
    for path in filter(_is_changed, FOLDER.iterdir()):
        written[path.name] = base64.b64encode(path.read_bytes()).decode()
        _shared[path.name] = _state(path)
    print(json.dumps(written))


def _is_changed(path: Path) -> bool:
    return path.is_file() and _shared.get(path.name) != _state(path)


def _state(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns
