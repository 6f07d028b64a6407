from spoiling import Edit, Spoil, times

METHOD = "demolib.own_children.method"
SLOW = ["demolib.mortality.brass_table"]

CASES = [
    Spoil(
        f"{METHOD}.reallocate",
        times(1.01),
        ["breschi/8", "breschi/9", "breschi/10"],
        remember=SLOW,
    ),
    Spoil(
        f"{METHOD}.age_specific_rates",
        times(1.02),
        ["breschi/9", "breschi/12", "breschi/treppio"],
        remember=SLOW,
    ),
    Spoil(f"{METHOD}.mean_age", times(1.03), ["breschi/examples"]),
    Edit(
        "return at_listing / at_birth / children_alive",
        "return 1.001 * at_listing / at_birth / children_alive",
        ["breschi/5", "breschi/factors"],
        remember=SLOW,
        label="factors by age",
    ),
    Spoil(
        "demolib.schedules.relational_gompertz",
        lambda rates: rates.shift(1, fill_value=0),
        ["breschi/5", "breschi/factors"],
        remember=SLOW,
        label="a year later",
    ),
    Spoil(
        "demolib.own_children.interpolate_factors",
        times(1.001),
        ["breschi/11"],
        remember=SLOW,
    ),
]
