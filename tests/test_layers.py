"""Imports point one way: cli, api, then io and the methods, then the foundations."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "demolib"
FOUNDATIONS = {"datasets", "errors", "sex_ratio", "validation"}
FOUNDATIONS |= {"lifetable", "mortality", "schedules", "stable"}
METHODS = {"cycles", "graduation", "kinship", "own_children", "parish", "simulation"}
PAGES = {"audit", "book", "display", "family_tree", "plots"}
OLD_PATHS = {"commands", "reader", "site", "village"}

# What each part may import from demolib, besides itself.
MAY_IMPORT = {
    **dict.fromkeys(FOUNDATIONS, FOUNDATIONS),
    **dict.fromkeys(METHODS | {"synthetic"}, FOUNDATIONS | METHODS),
    **dict.fromkeys(PAGES, FOUNDATIONS | PAGES),
    "io": FOUNDATIONS,
    "api": FOUNDATIONS | METHODS | {"io", "book"},
    "cli": FOUNDATIONS | METHODS | {"io", "api", "plots"},
}
IN_A_BROWSER = FOUNDATIONS | METHODS | {"synthetic"}
PUBLISHED = re.compile(r"^published$|[/\\]published|published[/\\]")
FLAG = re.compile(r"(?<![\w!<-])--[a-z]")


def trees(part):
    paths = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    assert paths, part
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in paths}


def imports(node):
    """The full names imported, but for those that a lazy ``__getattr__`` hands on."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "write imports in full"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.FunctionDef) and node.name == "__getattr__"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def libraries(tree):
    tops = {name.split(".")[0] for name in imports(tree)}
    return tops - sys.stdlib_module_names - {"demolib"}


def test_every_part_has_a_layer():
    parts = {path.stem for path in PACKAGE.glob("[a-z]*.py")}
    parts |= {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert parts == set(MAY_IMPORT) | OLD_PATHS


@pytest.mark.parametrize("part", sorted(MAY_IMPORT))
def test_imports_point_only_downward(part):
    for path, tree in trees(part).items():
        for name in imports(tree):
            top, inner, *_ = f"{name}.".split(".")
            if top == "demolib" and inner:
                assert inner in MAY_IMPORT[part] | {part}, f"{path} imports {name}"


@pytest.mark.parametrize(
    "step, later", [("formats", "layouts|checks"), ("layouts", "checks")]
)
def test_a_step_of_reading_knows_nothing_of_the_later_ones(step, later):
    for path, tree in trees(f"io/{step}").items():
        for name in imports(tree):
            assert not re.match(rf"demolib\.io\.({later}|table)\b", name), path


@pytest.mark.parametrize("part", sorted(IN_A_BROWSER | {"api"}))
def test_demography_needs_only_numpy_scipy_and_pandas(part):
    for path, tree in trees(part).items():
        assert libraries(tree) <= {"numpy", "pandas", "scipy"}, path


def ways_to_published_results(tree):
    """Each line that leaves the data folders open to a method, or names that one."""
    allowed = set()
    for node in ast.walk(tree):  # a node comes before its parts
        match node:
            case ast.BinOp(data, ast.Div(), ast.Constant("inputs" | "regimes")):
                allowed.add(data)
            case (
                ast.Name("DATA" | "__file__") | ast.Attribute(attr="DATA" | "__file__")
            ):
                if node not in allowed:
                    yield node.lineno
            case ast.alias("DATA", asname=str()):
                yield node.lineno
            case ast.Constant(str(text)) if PUBLISHED.search(text):
                yield node.lineno


@pytest.mark.parametrize("part", sorted(IN_A_BROWSER - {"datasets"} | {"api"}))
def test_no_method_reads_a_published_result(part):
    for path, tree in trees(part).items():
        assert list(ways_to_published_results(tree)) == [], path


@pytest.mark.parametrize(
    "code",
    [
        'DATA / "published"',
        'datasets.DATA / "published" / "brass"',
        "datasets.DATA.joinpath(folder)",
        'DATA / "inputs" / ".." / "published"',
        'DATA / "inputs/../published/brass/1.csv"',
        'open("data/published/brass/1.csv")',
        "Path(__file__).parents[2]",
        "from demolib.datasets import DATA as top",
    ],
)
def test_a_way_to_a_published_result_is_noticed(code):
    assert list(ways_to_published_results(ast.parse(code)))


@pytest.mark.parametrize("part", ["datasets", "io", "cli"])
def test_the_parts_that_find_their_own_files_do_not_name_the_published_ones(part):
    for path, tree in trees(part).items():
        texts = [n.value for n in ast.walk(tree) if isinstance(n, ast.Constant)]
        assert not any(PUBLISHED.search(str(text)) for text in texts), path


@pytest.mark.parametrize("part", sorted(IN_A_BROWSER | {"api", "io"}))
def test_only_the_command_line_prints_or_names_a_flag(part):
    for path, tree in trees(part).items():
        assert "argparse" not in set(imports(tree)), path
        for node in ast.walk(tree):
            if isinstance(node, ast.Name):
                assert node.id != "print", f"{path}:{node.lineno}"
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                assert not FLAG.search(node.value), f"{path}:{node.lineno}"


def test_no_file_name_starts_with_an_underscore():
    found = [path for path in PACKAGE.rglob("_[a-z]*.py") if "_book" not in path.parts]
    assert found == []


def test_a_module_is_loaded_only_when_it_is_first_used():
    script = """
import sys
import demolib

assert "numpy" not in sys.modules
assert not hasattr(demolib, "no_such_module")
assert demolib.mortality is sys.modules["demolib.mortality"]
assert "demolib.kinship" not in sys.modules
assert callable(demolib.graduate)
assert not {"demolib.cli", "demolib.simulation", "matplotlib"} & set(sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
