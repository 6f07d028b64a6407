from spoiling import Spoil, times


def tables(*names):
    return [f"goodman/{name}" for name in names]


def scale(count, factor):
    def change(kin):
        kin = kin.copy()
        kin[count] = kin[count] * factor
        return kin

    return change


def ten_years_late(kin):
    return kin.shift(2).bfill()


def born_five_years_early(kin):
    kin = kin.copy()
    kin["born"] = kin["born"].shift(-1).ffill()
    return kin


def more_men(summary):
    if "sex" not in summary:
        return summary
    factor = summary["sex"].map({"female": 1.0, "male": 1.15})
    return summary.assign(living=summary["living"] * factor)


KIN_COUNTS = "demolib.kinship.kin_counts"

CASES = [
    Spoil("demolib.lifetable.LifeTable.e0", times(1.005), tables("1")),
    Spoil(
        KIN_COUNTS,
        scale("born", 1.001),
        tables("2b", "2c", "4", "5", "6", "7"),
        label="born",
    ),
    Spoil(
        KIN_COUNTS,
        scale("living", 0.96),
        tables("2a", "2b", "2c", "3a", "3b", "4", "5", "6", "7")
        + tables("I", "step-error", "lineal", "collateral"),
        label="living",
    ),
    Spoil(KIN_COUNTS, ten_years_late, tables("peaks"), label="ages"),
    Spoil(
        KIN_COUNTS,
        born_five_years_early,
        tables("lineal", "collateral"),
        label="ages at birth",
    ),
    Spoil("demolib.kinship.eventual_kin", times(1.01), tables("8", "limits")),
    Spoil("demolib.kinship.KinNetwork.summary", more_men, tables("grafico-2")),
]
