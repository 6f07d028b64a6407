"""Devolder's Cuadros 1 to 4, and the numbers in the text beside them."""

from spoiling import Edit, Spoil, times

from demolib.simulation import KIN

SIMULATE = "demolib.simulation.simulate_kin"
COUNTS = "demolib.simulation.KinCounts"
LIVING = f"{COUNTS}.living"
SLOW = [SIMULATE, "demolib.simulation.recovery.fit_life_tables"]
POPULATION = "demolib.simulation.Population"
CUADROS_4 = [f"devolder/4{letter}" for letter in "abcd"]
# The parents of Cuadro 4a are inputs to the fit of the life tables, and so no tests.
NOT_FITTED = CUADROS_4[1:]
PARENTS, OTHER_KIN = KIN[:2], KIN[2:]


def more(kind):
    return lambda table: table.assign(**{kind: 1.15 * table[kind]})


def parents_swapped(table):
    return table.assign(father=table["mother"], mother=table["father"])


def more_spread_and_growth(summary):
    return summary.mask(summary.index.isin(["variance", "r"]), 1.1 * summary)


def ones_and_twos_merged(shares):
    return shares.mask(shares.index == 2, 0).mask(shares.index == 1, shares[1:3].sum())


CASES = [
    *(Spoil(LIVING, more(k), NOT_FITTED, SLOW, label=k) for k in PARENTS),
    *(Spoil(LIVING, more(k), CUADROS_4, SLOW, label=k) for k in OTHER_KIN),
    Spoil(LIVING, parents_swapped, NOT_FITTED, SLOW, label="parents swapped"),
    Spoil(f"{COUNTS}.mean_age", times(1.1), ["devolder/claims-kin"], SLOW),
    Spoil(
        f"{POPULATION}.summary", more_spread_and_growth, ["devolder/2", "devolder/3"]
    ),
    Spoil(f"{POPULATION}.family_sizes", ones_and_twos_merged, ["devolder/1"]),
    Edit(
        "mean + variance / mean - 1",
        "mean + variance / mean",
        ["devolder/claims-siblings"],
        label="ego as a sibling",
    ),
]
