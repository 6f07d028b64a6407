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
        "celibacy_peak = 1600 +",
        "celibacy_peak = 1590 +",
        ["livi-bacci/statements"],
        label="the rise in celibacy begun ten years early",
    ),
]
