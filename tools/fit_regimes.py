"""Fit the regimes in data/regimes to Cuadro 3 of Devolder (1995).

    python tools/fit_regimes.py

The files in data/regimes/steps are the variants that chapters/devolder/reproduction
compares. Those in data/regimes/recovered have life tables fitted to the living parents
of Cuadro 4a, in each shape of mortality. After a change here, run
tools/record_kin_tables.py.
"""

from dataclasses import replace
from typing import Any

from demolib import datasets
from demolib.audit import published
from demolib.simulation import REGIMES, Regime, calibrate, load_regime, recovery
from demolib.simulation.regime import CHOICES

FOLDER = datasets.DATA / "regimes"
#: The default progression ratios of KINFERT, Devolder's later program.
KINFERT_RATIOS = (0.9, 0.85, 0.45, 0.35)
#: In annex (a), a couple decides whether to stop only after a birth.
ANNEX_RATIOS = (1.0, *KINFERT_RATIOS[1:])
#: The annex's fall from 33, over the 12.5 years that KINFERT takes from Leridon.
FECUNDABILITY_END = 33 + 12.5
#: The lowest age at marriage for women in canon law, and in France from 1804 to 2006.
CANON_LAW = {"youngest_bride": 12}
CIVIL_CODE = {"youngest_bride": 15, "marriage_start": 15}


def fit(name: str, **settings: Any) -> Regime:
    targets = published("devolder/3")[name].drop("r").to_dict()
    targets["celibacy"] /= 100
    law = CIVIL_CODE if name == "france-1970" else CANON_LAW
    return calibrate(name=name, **targets | law | settings)


def fit_four(ratios: tuple[float, ...], **settings: Any) -> dict[str, Regime]:
    """France in 1970 keeps the pause after a birth that is fitted for 1750."""
    regimes = {name: fit(name, **settings) for name in REGIMES[:3]}
    pause = regimes["france-1750"].amenorrhoea
    modern = fit("france-1970", progression=ratios, amenorrhoea=pause, **settings)
    return regimes | {"france-1970": modern}


def write(regime: Regime, prefix: str = "", source: str = "Cuadro 3") -> None:
    numbers = [*recovery.LIFE_TABLES, *recovery.RESTORING, "celibacy"]
    rounded: dict[str, Any] = {key: round(getattr(regime, key), 4) for key in numbers}
    rounded["progression"] = [round(ratio, 5) for ratio in regime.progression]
    header = f"# Fitted to {source} of Devolder (1995) by tools/fit_regimes.py.\n"
    path = FOLDER / f"{prefix}{regime.name}.toml"
    path.parent.mkdir(exist_ok=True)
    path.write_text(header + replace(regime, **rounded).to_toml(), encoding="utf-8")


def write_steps() -> None:
    first = fit_four(KINFERT_RATIOS)
    for regime in first.values():
        write(regime, "steps/0-")
    pause = first["france-1970"].amenorrhoea
    write(fit("france-1970", progression=ANNEX_RATIOS, amenorrhoea=pause), "steps/3-")

    south = {"mortality": "south", "fecundability_end": FECUNDABILITY_END}
    for name in REGIMES[:2]:
        write(fit(name, **south), "steps/6-")
        write(fit(name, **south, nrr=None), "steps/7-")


def write_recovered() -> None:
    parents = published("devolder/4a").loc[["father", "mother"], "5":"65"]
    parents = parents.T.rename(index=int)
    for family in CHOICES["mortality"]:
        tuscany = recovery.fit_life_tables(load_regime("tuscany-1427"), parents, family)
        france = recovery.carry_life_tables(tuscany, load_regime("france-1750"))
        for regime in (tuscany, france):
            write(regime, f"recovered/{family}-", "Cuadros 3 and 4a")


def main() -> None:
    for regime in fit_four(ANNEX_RATIOS, fecundability_end=FECUNDABILITY_END).values():
        write(regime)
    write_steps()
    write_recovered()


if __name__ == "__main__":
    main()
