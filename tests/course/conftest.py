import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = Path(__file__).resolve().parents[2] / "chapters/course/marking.md"


@pytest.fixture(scope="session")
def follow():
    """Type the commands of one section of the teacher's page. Give what they print."""

    def type_commands(section, folder, name="toolkit"):
        page = PAGE.read_text(encoding="utf-8")
        text = re.search(rf"^## {section}\. .*?(?=^## )", page, re.M | re.S)[0]
        (commands,) = re.findall(r"```console\n(.*?)```", text, re.S)
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-ec", commands.replace("toolkit", name)],
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    return type_commands


@pytest.fixture
def mark_as(tmp_path, monkeypatch):
    """Move to the folder in which nbgrader marks a student's assignment."""

    def move(student, name):
        folder = tmp_path / "autograded" / student / name
        folder.mkdir(parents=True)
        monkeypatch.chdir(folder)

    return move
