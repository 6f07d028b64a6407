"""Record the simulations of Devolder's Cuadros 4 that the notebook is held to.

    python tools/record_kin_tables.py

It takes a few minutes, and writes to data/published/devolder:

- sampling/sd.csv: each cell's standard deviation between egos, for the bounds;
- differs.csv: the cells that the notebook's run misses by more than 5% plus rounding;
- sampling/shapes.csv: how many cells differ under each shape of mortality;
- sampling/steps.csv: the median miss as the program's conventions are added one by one.

Read the changes before you commit them.
"""

import csv

import pandas as pd

from demolib import datasets
from demolib.audit import published
from demolib.simulation import KIN, REGIMES, KinCounts, load_regime, simulate_kin
from demolib.simulation.regime import CHOICES

FOLDER = datasets.DATA / "published" / "devolder"
TABLES = dict(zip(("4a", "4b", "4c", "4d"), REGIMES, strict=True))
#: The regimes of these tables take the life tables recovered in this family.
RECOVERED, FAMILY = ("4a", "4b"), "west"
#: The cells of Cuadro 4a to which those life tables were fitted.
FITTED = (["father", "mother"], ["5", "20", "35", "50", "65"])
AGES = [0, 5, 20, 35, 50, 65, 80]
#: The notebook's own run, so that a cell's status follows from the value that it shows.
EGOS, SEED = 40_000, 0
#: The bounds come from another run, so that they do not rest on the values they test.
LONG_EGOS, OTHER_SEED = 200_000, 1
#: The conventions at each step, and the step whose regimes it takes, by regime.
STEPS = {
    0: (False, dict.fromkeys(REGIMES, 0)),
    1: (["mortal-ego"], dict.fromkeys(REGIMES, 0)),
    2: (["mortal-ego", "search"], dict.fromkeys(REGIMES, 0)),
    3: (["mortal-ego", "search"], {"france-1970": 3}),
    4: (True, dict.fromkeys(REGIMES, 0) | {"france-1970": 3}),
    5: (True, dict.fromkeys(REGIMES, 5)),
    6: (True, dict.fromkeys(REGIMES[:2], 6)),
    7: (True, dict.fromkeys(REGIMES[:2], 7)),
}
METHOD = (
    f"This is a mean of {EGOS:,} egos. Another run may differ from it by four standard "
    "errors of the difference."
)


def simulate(
    stem: str, egos: int = EGOS, seed: int = SEED, conventions: bool | list[str] = True
) -> KinCounts:
    regime = load_regime(datasets.DATA / "regimes" / f"{stem}.toml")
    return simulate_kin(
        regime, egos, ages=[*AGES, 100], seed=seed, as_published=conventions
    )


def cuadro4(living: pd.DataFrame, born: pd.DataFrame) -> pd.DataFrame:
    table = living.loc[AGES].T.rename(columns=str)
    table.insert(0, "Max", born.loc[100])
    return table


def means(kin: KinCounts) -> pd.DataFrame:
    return cuadro4(kin.living, kin.born)


def differing(table: str, ours: pd.DataFrame) -> pd.DataFrame:
    """Whether each cell misses by more than 5% plus rounding. An input never does."""
    printed = published(f"devolder/{table}")
    differs = (ours - printed).abs() > 0.05 * printed + 0.005
    if table == "4a":
        differs.loc[FITTED] = False
    return differs


def cause(table: str, kin: str, age: str) -> tuple[str, str]:
    """The finding and the reason for a cell that differs."""
    if table == "4b" and age == "Max":
        return "DV14", "The print has more children per person than Cuadro 3 allows."
    if (table, kin, age) == ("4d", "children", "50"):
        return "DV15", "The printed value leaves no room for the death of any child."
    return "", "We have not found the cause. The article does not print its schedules."


def differences(table: str, ours: pd.DataFrame, sd: pd.DataFrame) -> list[list[str]]:
    lines = []
    for (kin, age), differs in differing(table, ours).stack().items():
        if differs:
            bound = 4 * sd.at[kin, age] * (2 / EGOS) ** 0.5
            finding, reason = cause(table, kin, age)
            record = [f"{ours.at[kin, age]:.3f}", f"{bound:.4f}", finding]
            lines.append([table, kin, age, *record, f"{reason} {METHOD}"])
    return lines


def record_cells() -> None:
    with (FOLDER / "differs.csv").open(encoding="utf-8", newline="") as file:
        lines = [line for line in csv.reader(file) if line[0] not in TABLES]
    spreads = {}
    for table, name in TABLES.items():
        stem = f"recovered/{FAMILY}-{name}" if table in RECOVERED else name
        long_run = simulate(stem, LONG_EGOS, OTHER_SEED)
        spreads[name] = cuadro4(long_run.se, long_run.born_se) * LONG_EGOS**0.5
        lines += differences(table, means(simulate(stem)), spreads[name])

    with (FOLDER / "differs.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(lines)
    spread = pd.concat(spreads, names=["regime"])
    spread.to_csv(FOLDER / "sampling" / "sd.csv", float_format="%.3f")


def record_shapes() -> None:
    counts: dict[str, dict[str, int]] = {table: {} for table in RECOVERED}
    for table in RECOVERED:
        for shape in CHOICES["mortality"]:
            ours = means(simulate(f"recovered/{shape}-{TABLES[table]}"))
            counts[table][shape] = differing(table, ours).loc[list(KIN)].sum().sum()
    pd.DataFrame(counts).rename_axis("shape").to_csv(FOLDER / "sampling" / "shapes.csv")


def median_miss(table: str, step: int) -> float:
    """In per cent, over the cells of 0.5 or more. NaN if the step changes nothing."""
    name = TABLES[table]
    conventions, variants = STEPS[step]
    if name not in variants:
        return float("nan")
    stem = name if variants[name] == 5 else f"steps/{variants[name]}-{name}"
    ours = means(simulate(stem, seed=OTHER_SEED, conventions=conventions))
    printed = published(f"devolder/{table}")
    misses = ours / printed.where(printed >= 0.5) - 1
    return 100 * float(misses.abs().stack().median())


def record_steps() -> None:
    medians = {
        name: {step: median_miss(table, step) for step in STEPS}
        for table, name in TABLES.items()
    }
    steps = pd.DataFrame(medians).rename_axis("step")
    steps.to_csv(FOLDER / "sampling" / "steps.csv", float_format="%.1f")


if __name__ == "__main__":
    record_cells()
    record_shapes()
    record_steps()
