"""Pack installed pure-Python packages as wheels again, with no network.

A wheel made here holds exactly the code that built or copied the book.
"""

import base64
import hashlib
import zipfile
from importlib.metadata import Distribution, distribution
from pathlib import Path

from demolib.book import files

_WHEEL = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
# What an installer adds or rewrites. It may name paths on the builder's machine.
_LOCAL = ("INSTALLER", "RECORD", "REQUESTED", "WHEEL", "direct_url.json")


def pack_demolib(book: Path, target: Path) -> Path:
    """Write demolib's wheel in ``target``, with the book in ``book`` inside it."""
    top = Path(__file__).resolve().parents[2]
    contents = {p.as_posix(): top / p for p in files.listing(top, ["demolib"])}
    contents |= {f"demolib/_book/{p.as_posix()}": book / p for p in files.listing(book)}
    ours = distribution("demolib")
    about = {k: v for k, v in _installed(ours).items() if ".dist-info/" in k}
    return _write(ours, contents | about, target)


def pack(name: str, target: Path) -> Path:
    """Write the wheel of an installed pure-Python package in ``target``."""
    package = distribution(name)
    return _write(package, _installed(package), target)


def file_name(name: str) -> str:
    """The name of the wheel that an installed package is packed as."""
    return f"{_stem(distribution(name))}-py3-none-any.whl"


def _stem(package: Distribution) -> str:
    return f"{package.name.replace('-', '_')}-{package.version}"


def _installed(package: Distribution) -> dict[str, Path]:
    return {
        file.as_posix(): Path(file.locate())
        for file in package.files or []
        if ".." not in file.parts and file.suffix != ".pyc" and file.name not in _LOCAL
    }


def _write(package: Distribution, contents: dict[str, Path], target: Path) -> Path:
    stem = _stem(package)
    members = {name: path.read_bytes() for name, path in contents.items()}
    members[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    lines = [_record_line(name, data) for name, data in members.items()]
    members[record] = "".join([*lines, f"{record},,\n"]).encode()
    wheel = target / file_name(package.name)
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return wheel


def _record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
    quoted = name.replace('"', '""')
    return f'"{quoted}",sha256={digest.decode()},{len(data)}\n'
