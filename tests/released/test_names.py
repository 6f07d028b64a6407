"""Each released name is at its old path, and takes the calls that it took."""

import importlib

import pytest

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def broken_arguments(old, new):
    """The ways in which a call that was written for ``old`` could go wrong."""
    by_name = {argument["name"]: argument for argument in new}
    for place, was in enumerate(old):
        name = was["name"]
        now = by_name.pop(name, None)
        if now is None:
            yield f"{name} is gone"
            continue
        relaxed = now["kind"] == "POSITIONAL_OR_KEYWORD" and "ONLY" in was["kind"]
        if now["kind"] != was["kind"] and not relaxed:
            yield f"{name} has become {now['kind']}"
        elif was["kind"] in POSITIONAL and new.index(now) != place:
            yield f"{name} has moved"
        if "default" in was and now.get("default", "<none>") != was["default"]:
            yield f"{name} has lost its default, {was['default']}"
    for name, added in by_name.items():
        if "default" not in added and not added["kind"].startswith("VAR"):
            yield f"{name} is new and has no default"


def only_private(arguments):
    """True of a result's class, such as KinNetwork, which only the library makes."""
    return bool(arguments) and all(a["name"].startswith("_") for a in arguments)


def broken(old, new):
    if ("arguments" in old) != ("arguments" in new):
        yield "is another kind of object"
    elif "arguments" in old and not only_private(old["arguments"]):
        yield from broken_arguments(old["arguments"], new["arguments"])
    for base in set(old.get("bases", [])) - set(new.get("bases", [])):
        yield f"is no {base}"
    for name, member in old.get("members", {}).items():
        if name not in new.get("members", {}):
            yield f"{name} is gone"
        else:
            yield from (f"{name}: {x}" for x in broken(member, new["members"][name]))


def test_a_released_name_takes_the_same_calls(snapshot, path, promised):
    today = snapshot.describe(snapshot.look_up(path))
    assert list(broken(promised, today)) == []


def test_a_released_name_is_still_in_all(path, promised):
    module, name = path.split(":")
    assert name in importlib.import_module(module).__all__


def test_the_released_tables_keep_their_labels(snapshot, table, promised):
    today = snapshot.labels(table)
    for axis, labels in promised.items():
        assert [x for x in today[axis] if x in labels] == labels


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        (lambda a, b=1, d=0, *, c=2, e=0: 0, []),
        (lambda a, b=1, c=2: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, d=0, b=1, *, c=2: 0, ["b has moved"]),
        (lambda a, *, b=1, c=2: 0, ["b has become KEYWORD_ONLY"]),
        (lambda a, b=3, *, c=2: 0, ["b has lost its default, 1"]),
        (lambda a, b, *, c=2: 0, ["b has lost its default, 1"]),
        (lambda a, b=1, *, c=2, d: 0, ["d is new and has no default"]),
        (3, ["is another kind of object"]),
    ],
)
def test_a_break_is_told_from_an_addition(snapshot, changed, faults):
    released = snapshot.describe(lambda a, b=1, *, c=2: 0)
    assert list(broken(released, snapshot.describe(changed))) == faults


def test_a_dropped_method_is_a_break(snapshot, monkeypatch):
    path = "demolib.lifetable:LifeTable"
    released = next(was for _, key, was in snapshot.promised("names") if key == path)
    monkeypatch.delattr(snapshot.look_up(path), "survival")
    today = snapshot.describe(snapshot.look_up(path))
    assert list(broken(released, today)) == ["survival is gone"]
