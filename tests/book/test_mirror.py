"""The kernel's half of the copying of files, where a browser has no service worker."""

import base64
import json

import pytest

from demolib.book import mirror

BYTES = "año".encode("cp1252")
ENCODED = base64.b64encode(BYTES).decode()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(mirror, "FOLDER", tmp_path)
    monkeypatch.setattr(mirror, "DRIVE", tmp_path / "drive")
    monkeypatch.setattr(mirror, "_shared", {})
    return tmp_path


def reported(capsys):
    mirror.report()
    return json.loads(capsys.readouterr().out)


def test_files_arrive_whole_and_are_not_sent_back(folder, capsys):
    files = {"a.csv": ["base64", ENCODED], "b.txt": ["text", "año\r\n"]}
    mirror.receive(json.dumps(files | {"c.json": ["json", {"e0": 30}]}))
    assert (folder / "a.csv").read_bytes() == BYTES
    assert (folder / "b.txt").read_bytes() == "año\r\n".encode()
    assert json.loads((folder / "c.json").read_text()) == {"e0": 30}
    assert reported(capsys) == {}
    mirror.receive(json.dumps({"a.csv": None}))
    assert not (folder / "a.csv").exists()


def test_what_a_cell_writes_is_sent_back_once(folder, capsys):
    (folder / "out.csv").write_bytes(BYTES)
    assert reported(capsys) == {"out.csv": ENCODED}
    assert reported(capsys) == {}


def test_an_older_copy_does_not_overwrite_what_a_cell_has_written(folder):
    older = json.dumps({"out.csv": ["text", "old"]})
    mirror.receive(older)
    (folder / "out.csv").write_text("newer")
    mirror.receive(older)
    assert (folder / "out.csv").read_text() == "newer"


def test_nothing_is_copied_when_the_real_files_are_mounted(folder, capsys):
    (folder / "drive").mkdir()
    mirror.receive(json.dumps({"a.csv": ["base64", ENCODED]}))
    assert not (folder / "a.csv").exists()
