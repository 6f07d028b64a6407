import importlib.util
from pathlib import Path

import pytest

RECORDS = {
    "path": "names",
    "command": "flags",
    "line": "outputs",
    "table": "tables",
    "regime": "regimes",
    "survey": "surveys",
}
spec = importlib.util.spec_from_file_location(
    "snapshot", Path(__file__).parent / "snapshot.py"
)
SNAPSHOT = importlib.util.module_from_spec(spec)
spec.loader.exec_module(SNAPSHOT)


def pytest_generate_tests(metafunc):
    """A test that takes ``promised`` runs for each release's records of its kind."""
    if "promised" in metafunc.fixturenames:
        (argument,) = set(RECORDS) & set(metafunc.fixturenames)
        cases = [
            pytest.param(key, record, id=f"{release} {key}")
            for release, key, record in SNAPSHOT.promised(RECORDS[argument])
        ]
        metafunc.parametrize([argument, "promised"], cases)


@pytest.fixture(scope="session")
def snapshot():
    return SNAPSHOT
