"""Without the Castilian series, the printed numbers can only test each other."""

from spoiling import Edit, Spoil, times

CASES = [
    Spoil("demolib.lifetable.LifeTable.e0", times(1.005), ["livi-bacci/life-tables"]),
    Spoil(
        "demolib.parish.moving_average",
        lambda average: average.shift(1),
        ["livi-bacci/settings"],
    ),
    Edit(
        "* counted / estimated",
        "* estimated / counted",
        ["livi-bacci/3"],
        label="the two populations of 1787 swapped",
    ),
    Edit(
        "B / mean_F",
        "B / trough",
        ["livi-bacci/1"],
        label="the lowest F taken for its mean",
    ),
    Spoil(
        "demolib.parish.Reconstruction.age_shares",
        times(1.03),
        ["livi-bacci/2"],
    ),
    Edit(
        "stable_ages(south, rate)",
        'stable_ages(mortality.coale_demeny("west", "both", level=3), rate)',
        ["livi-bacci/2"],
        label="the life table that the text names",
    ),
    Edit(
        "= growth - increase",
        "= -increase",
        ["livi-bacci/results"],
        label="the growth between the censuses left out",
    ),
    Edit(
        "FALL: fall(early, trough)",
        "FALL: fall(early, trough) / 2",
        ["livi-bacci/results"],
        label="the fall in F halved",
    ),
    Spoil(
        "demolib.lifetable.LifeTable.survival",
        times(0.98),
        ["livi-bacci/statements"],
    ),
]
