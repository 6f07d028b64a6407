"""Describe what the demolib on the path offers to its users.

Run under a release, this writes what the release adds to the earlier promises in
``promised/VERSION``. It is given the release's site, with the PDF and the slides:

    python tests/released/snapshot.py 0.2.0 _build/html

The tests describe today's demolib with the same functions. Names are looked up in the
running package, because a reader of source code (such as griffe) cannot see those that
an old module hands on through ``__getattr__``.
"""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import pandas as pd

import demolib

HERE = Path(__file__).resolve().parent
FILES = HERE / "files"
PROMISED = HERE / "promised"
COMMAND_LINES = (HERE / "commands.txt").read_text("utf-8").splitlines()
ANCHOR = re.compile(r' id="((?:table|figure|finding|solution)-[^"]+)"')


def public_names() -> list[str]:
    """Each name in an ``__all__``, with its module."""
    found = pkgutil.walk_packages(demolib.__path__, "demolib.")
    modules = [demolib, *(importlib.import_module(info.name) for info in found)]
    return [
        f"{module.__name__}:{name}"
        for module in modules
        for name in getattr(module, "__all__", [])
    ]


def look_up(path: str) -> object:
    """The object at a path such as ``demolib.cycles:echo``."""
    module, name = path.split(":")
    return getattr(importlib.import_module(module), name)


def describe(thing: object) -> dict:
    """A function's arguments; a class's arguments, bases and public members."""
    if inspect.isclass(thing):
        description = {"bases": [base.__name__ for base in public_bases(thing)]}
        if not issubclass(thing, BaseException):
            description["arguments"] = arguments(thing)
        return description | {"members": members(thing)}
    if inspect.isroutine(thing):
        return {"arguments": arguments(thing)}
    return {}


def public_bases(cls: type) -> list[type]:
    """The bases that matter to a user: those by which an error is caught."""
    return [base for base in cls.__mro__[1:] if issubclass(base, BaseException)]


def arguments(function: object) -> list[dict]:
    described = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name == "self":
            continue
        argument = {"name": parameter.name, "kind": parameter.kind.name}
        if parameter.default is not parameter.empty:
            argument["default"] = plain(parameter.default)
        described.append(argument)
    return described


def plain(value: object) -> object:
    """A value as JSON can hold it. Other objects are known by their type."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, tuple | list | range):
        return [plain(item) for item in value]
    return f"<{type(value).__name__}>"


def members(cls: type) -> dict[str, dict]:
    """Methods, properties, fields, and the attributes that ``__init__`` sets."""
    names = set()
    for base in cls.__mro__:
        if not base.__module__.startswith("demolib"):
            continue
        names |= {*vars(base), *inspect.get_annotations(base)}
        if "__init__" in vars(base) and not dataclasses.is_dataclass(base):
            names |= set(assigned_to_self(base.__init__))
    described = {}
    for name in sorted(names):
        if name.startswith("_") and name not in ("__call__", "__add__", "__len__"):
            continue
        member = getattr(cls, name, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        described[name] = describe(member) if is_method else {}
    return described


def assigned_to_self(method: object) -> list[str]:
    targets = re.findall(r"^\s*(self\..*?) = ", inspect.getsource(method), re.MULTILINE)
    return re.findall(r"self\.(\w+)", " ".join(targets))


def flags(command: str) -> dict[str, dict]:
    """Each flag of a command, from the parser that would print its help."""
    from demolib.cli import main

    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as show,
        contextlib.suppress(SystemExit),
    ):
        main([*command.split()[1:], "--help"])
    parser = show.call_args.args[0]
    return {
        flag: {"takes_value": action.nargs != 0, "choices": list(action.choices or [])}
        for action in parser._actions
        for flag in action.option_strings
    }


def write_inputs(folder: Path) -> None:
    """The released examples, and the variants of them that ``commands.txt`` names."""
    shutil.copytree(FILES, folder, dirs_exist_ok=True)
    rates, roster, kin, parish = (
        pd.read_csv(FILES / f"{name}.csv")
        for name in ("fertility", "roster", "kin", "parish")
    )
    variants = {
        "parity": rates[["age"]].assign(
            parity=5 * (rates.rate.cumsum() - rates.rate / 2)
        ),
        "coded": roster.replace({"female": "6"}).assign(side=roster.household % 2),
        "rules": pd.DataFrame([{"rule": "own", "child": "child", "mother": "spouse"}]),
        "survival": kin[["age", "qx"]],
        "asfr": kin[["age", "asfr"]],
        "years": pd.concat([kin.assign(year=year) for year in (2000, 2001)]),
        "gaps": parish.drop(index=50),
        "parishes": pd.concat([parish.assign(parish=name) for name in "AB"]),
        "shares": rates.assign(rate=100 * rates.rate / rates.rate.sum()),
        "both": rates.assign(parity=5 * (rates.rate.cumsum() - rates.rate / 2)),
        "surveyed": surveyed(roster),
        "deaths": kin[["age"]].assign(deaths=1000 * kin.qx),
        "exposure": kin[["age"]].assign(exposure=1000),
        "people": pd.concat(
            [kin[["age"]].assign(year=year, pop=1000) for year in (2000, 2001)]
        ),
        "causes": kin[["age"]].assign(injury=10, other=kin.age + 10),
        "by_parity": pd.concat(
            [kin[["age", "asfr"]].assign(parity=parity) for parity in range(3)]
        ),
        "entries": pd.DataFrame(
            {"date": f"{year}-{month:02}-15", "event": "baptism"}
            for year in range(1700, 1800)
            for month in range(1, 13)
        ),
        "migrants": pd.read_csv(FILES / "parish_sweden.csv").assign(emigrants=1000),
    }
    for name, table in variants.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    spanish = rates.set_axis(["edad", "fx"], axis=1)
    spanish.to_csv(folder / "spanish.csv", sep=";", decimal=",", index=False)
    dated = pd.concat([rates.assign(year=year) for year in (2000, 2001)])
    dated["rate"] *= 1000
    dated.to_excel(folder / "dated.xlsx", sheet_name="rates", index=False)


def surveyed(roster: pd.DataFrame) -> pd.DataFrame:
    """The roster in the headings and codes of the survey's file."""
    relations = {"head": 0, "spouse": 1, "child": 2, "grandchild": 4, "child-in-law": 5}
    table = pd.DataFrame(
        {
            "village": roster.household // 10,
            "house": roster.household % 10,
            "p01": roster.line,
            "p02": roster.relation.map(relations).astype(object),
            "p03": roster.sex.map({"female": 0, "male": 1}),
            "p04": roster.age,
            "p05": roster.marital.map({"single": "a", "married": "b", "widowed": "c"}),
            "p06": "99",
            "factor": 100 + 50 * (roster.household % 3),
        }
    )
    children = roster.index[(roster.relation == "child") & (roster.age < 10)]
    rare_relations = [3, *range(6, 15), 99]
    table.loc[children[: len(rare_relations)], "p02"] = rare_relations
    table.loc[children[-1], "p04"] = 98
    table.loc[children[-2], "p06"] = "away"
    wives = roster.index[roster.relation == "spouse"]
    table.loc[wives[::2], "p02"] = "Consorte"
    table.loc[wives[:2], "p05"] = ["d", "e"]
    return table


def survey_results(name: str) -> dict[str, list[float]]:
    """What follows from reading a roster by a survey's file."""
    roster = surveyed(pd.read_csv(FILES / "roster.csv"))
    options = demolib.ReadOptions(survey=FILES / name)
    result = demolib.own_children_fertility(roster, e0=40, options=options)
    return {column: result[column].tolist() for column in result}


def output(line: str, folder: Path) -> dict[str, list[str]]:
    """The columns that a command line writes, and the kinds of kin that it names."""
    from demolib.cli import main

    printed, written = io.StringIO(), folder / "result.csv"
    written.unlink(missing_ok=True)
    with contextlib.chdir(folder), contextlib.redirect_stdout(printed):
        status = main(line.split())
    assert status == 0, f"demolib {line} ends with status {status}"
    printed.seek(0)
    table = pd.read_csv(written if written.name in line else printed)
    return {"columns": list(table), "kin": sorted(set(table.get("kin", [])))}


def regime_results(name: str, egos: int) -> dict[str, dict]:
    """What a regime's file is read as, and what follows from it."""
    from demolib.simulation import Population, load_regime

    regime = load_regime(FILES / name)
    settings = {key: plain(value) for key, value in dataclasses.asdict(regime).items()}
    kin = demolib.simulate(regime, egos, ages=[35]).set_index("kin")
    return {
        "settings": settings,
        "summary": Population(regime).summary.to_dict(),
        "living": kin.living.round(5).to_dict(),
        "se": kin.se.round(5).to_dict(),
    }


def labels(table: str) -> dict[str, list[str]]:
    from demolib.audit import published

    printed = published(table)
    return {"rows": list(printed.index), "columns": list(printed.columns)}


def addresses(site: Path) -> dict[str, list[str]]:
    """Each page and download of a site, with the anchors of its tables and figures."""
    patterns = ["*.html", "audit.csv", "chapters/**/*.html", "_sources/**/*.*"]
    patterns += ["_figures/*", "downloads/*", "lite/lab/index.html"]
    patterns += ["chapters/**/*.ipynb", "lite/files/**/*.ipynb"]
    found = {}
    for path in sorted(path for pattern in patterns for path in site.glob(pattern)):
        html = path.read_text("utf-8") if path.suffix == ".html" else ""
        found[path.relative_to(site).as_posix()] = ANCHOR.findall(html)
    return found


def promised(kind: str) -> list[tuple[str, str, object]]:
    """The records of one kind, each with its release and its key."""
    return [
        (path.parent.name, key, record)
        for path in sorted(PROMISED.glob(f"*/{kind}.json"))
        for key, record in json.loads(path.read_text("utf-8")).items()
    ]


def write(version: str, kind: str, records: dict) -> None:
    """Write the records that no release has yet, as JSON with one to a line."""
    path = PROMISED / version / f"{kind}.json"
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)
    known = [(key, record) for _, key, record in promised(kind)]
    lines = [
        f"{json.dumps(key)}: {json.dumps(record, ensure_ascii=False)}"
        for key, record in records.items()
        if (key, record) not in known
    ]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def main(version: str, site: str) -> None:
    from demolib.audit import sources

    if not Path(site, "downloads/book.pdf").is_file():
        sys.exit(f"{site} has no PDF. Run `make book pdf slides` first.")
    write(version, "addresses", addresses(Path(site)))
    write(version, "audit", {"audit.csv": list(pd.read_csv(Path(site, "audit.csv")))})
    write(version, "names", {path: describe(look_up(path)) for path in public_names()})
    commands = {f"demolib {line.split()[0]}" for line in COMMAND_LINES}
    commands |= {"demolib", "demolib book"}
    write(version, "flags", {command: flags(command) for command in sorted(commands)})
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_inputs(folder)
        outputs = {line: output(line, folder) for line in COMMAND_LINES}
        write(version, "outputs", outputs)
        with contextlib.chdir(folder):  # outside any book, for the package's own tables
            tables = sources.table_names(sources.folder())
            write(version, "tables", {table: labels(table) for table in tables})
    kept = [path.relative_to(FILES) for path in sorted(FILES.glob(f"{version}/*.toml"))]
    surveys = [path.as_posix() for path in kept if path.stem.startswith("survey")]
    regimes = [path.as_posix() for path in kept if not path.stem.startswith("survey")]
    write(version, "surveys", {name: survey_results(name) for name in surveys})
    write(version, "regimes", {name: regime_results(name, 20_000) for name in regimes})


if __name__ == "__main__":
    main(*sys.argv[1:])
