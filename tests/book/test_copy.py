"""`demolib book`, and the wheel that it leaves in the copy."""

import os
import re
import subprocess
import sys
import zipfile
from unittest.mock import Mock

import nbformat
import numpy as np
import pytest

from demolib import InputError, datasets, write_book
from demolib.audit import check_answer
from demolib.book import files, notebooks, wheels
from demolib.cli import main

SOURCE = datasets.DATA.parent
NOTEBOOKS = [path for path in files.listing(SOURCE) if path.suffix == ".ipynb"]


@pytest.fixture(scope="module")
def student(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    assert main(["book", str(folder), "--student"]) == 0
    return folder


def test_the_full_copy_has_every_source_unchanged(tmp_path):
    copy = write_book(tmp_path / "new folder" / "año")
    places = list(files.listing(SOURCE))
    assert {"_config.yml", "_toc.yml", "chapters", "data"} == {
        p.parts[0] for p in places
    }
    assert all((copy / p).read_bytes() == (SOURCE / p).read_bytes() for p in places)
    (wheel,) = copy.glob("*.whl")
    assert f"./{wheel.name}[book]" in (copy / "README.md").read_text()


@pytest.mark.parametrize("name", ["notes.txt", ".hidden"])
def test_a_folder_in_use_is_refused_and_left_alone(tmp_path, capsys, name):
    (tmp_path / name).write_text("mine")
    for target in (tmp_path, tmp_path / name):
        assert main(["book", str(target)]) == 2
        assert "not an empty folder" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        write_book(tmp_path / "file" / "book")


def test_the_book_is_not_copied_into_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(datasets, "DATA", tmp_path.resolve() / "data")
    with pytest.raises(InputError, match="inside the book"):
        write_book(tmp_path / "chapters" / "copy")


@pytest.mark.parametrize("name", ["new", "."])
def test_a_failure_leaves_no_partial_copy(tmp_path, monkeypatch, name):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(wheels, "pack_demolib", fail)
    with pytest.raises(InputError, match="No space left"):
        write_book(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_hidden_and_generated_files_are_not_the_book(tmp_path):
    for name in ("a.md", ".ipynb_checkpoints/a.md", "__pycache__/a.pyc"):
        (tmp_path / "chapters" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "chapters" / name).touch()
    assert [path.as_posix() for path in files.listing(tmp_path)] == ["chapters/a.md"]


@pytest.mark.parametrize("place", NOTEBOOKS, ids=str)
def test_a_students_notebook_loses_the_solutions_and_nothing_else(student, place):
    full, copy = (nbformat.read(root / place, 4) for root in (SOURCE, student))
    nbformat.validate(copy)
    checks = {c.id for c in full.cells if notebooks.is_check(c)}
    kept = [(c.id, c.source) for c in full.cells if not notebooks.is_solution(c)]
    given = [c for c in copy.cells if "-answer" not in c.id and c.id not in checks]
    assert kept == [(c.id, c.source) for c in given]
    assert not any(map(notebooks.is_solution, copy.cells))
    assert not any("jupyter" in cell.metadata for cell in copy.cells)


@pytest.mark.parametrize("place", NOTEBOOKS, ids=str)
def test_a_students_check_hides_the_answer_and_has_the_same_bounds(student, place):
    full, copy = (nbformat.read(root / place, 4) for root in (SOURCE, student))
    ours = {cell.id: cell.source for cell in copy.cells}
    for cell in filter(notebooks.is_check, full.cells):
        name = re.fullmatch(r'check_answer\((\w+), key="[\w=-]+"\)', ours[cell.id])[1]
        assert any(f"\n{name} = ..." in source for source in ours.values())
        spy = Mock()
        exec(cell.source, {"check_answer": spy, name: None})
        right, within = spy.call_args.args[1], spy.call_args.kwargs.get("within", 0)
        if isinstance(right, str):
            near, far = right, f"not {right}"
        else:
            near, far = (
                np.add(right, 0.99 * within),
                np.add(right, 1.01 * within + 1e-6),
            )
        exec(ours[cell.id], {"check_answer": check_answer, name: near})
        with pytest.raises(AssertionError, match="Not yet"):
            exec(ours[cell.id], {"check_answer": check_answer, name: far})


def test_a_student_sees_no_directive_or_role(student):
    pages = {path: path.read_text("utf-8") for path in student.rglob("*.md")}
    for place in NOTEBOOKS:
        cells = nbformat.read(student / place, 4).cells
        pages[place] = "\n".join(c.source for c in cells if c.cell_type == "markdown")
    raw = re.compile(r"(?:```|:::)\{.*|\{[a-z:-]+\}`.*|^\(\S+\)=$", re.MULTILINE)
    for path, text in pages.items():
        assert raw.findall(re.sub("<!--.*?-->", "", text, flags=re.DOTALL)) == [], path


def test_the_students_wheel_holds_no_solution(student):
    with zipfile.ZipFile(next(student.glob("*.whl"))) as wheel:
        for place in NOTEBOOKS:
            packed = wheel.read(f"demolib/_book/{place.as_posix()}")
            assert packed == (student / place).read_bytes()


def test_the_copys_wheel_installs_and_finds_its_data(student, tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "-q"]
    subprocess.run([*pip, "--target", tmp_path, *student.glob("*.whl")], check=True)
    code = (
        "from demolib import datasets as d; d.load('nordic_crude_rates'); print(d.DATA)"
    )
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)
    assert os.path.samefile(found.strip(), tmp_path / "demolib/_book/data")


@pytest.mark.parametrize("name", ["comm", "tqdm"])
def test_a_packed_wheel_holds_nothing_of_this_machine(tmp_path, name):
    with zipfile.ZipFile(wheels.pack(name, tmp_path)) as wheel:
        names = wheel.namelist()
    assert f"{name}/__init__.py" in names
    assert not [n for n in names if re.search(r"^\.\.|\.pyc$|INSTALLER|direct_url", n)]
