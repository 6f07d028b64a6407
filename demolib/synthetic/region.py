"""An imaginary region whose registers and whose true history are both known.

People are born, marry, leave and die by chance, a year at a time. So that it can test
the estimators, this module uses nothing of theirs: mortality follows Siler's curve,
not Coale and Demeny's tables; age at marriage is lognormal, not Coale's standard; and
births depend on the wife's age, not on a schedule by duration.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from demolib.errors import InputError
from demolib.sex_ratio import FEMALE_SHARE_ROUNDED

__all__ = ["History", "Region"]

# An age is the calendar year less the year of birth: completed age at the year's end.
_AGES = np.arange(101)
_FERTILE_AGES = slice(15, 50)
_DURATIONS = 35
_YEARS_BEFORE_REGISTERS = 100
_WAVE_YEARS = {
    "age": 130,
    "celibacy": 110,
    "fertility": 90,
    "mortality": 150,
    "exit": 200,
}
_LIMITS = {
    "years": (1, 1000),
    "size": (100, 10**7),
    "age_swing": (0, 4),
    "celibacy_swing": (0, 0.12),
    "emigration": (0, 0.05),
    "mortality_swing": (0, 0.5),
    "harvests": (0, 0.2),
    "crises": (0, 0.2),
}


@dataclass(frozen=True, eq=False)
class History:
    """What a simulated region's priests wrote down, and what really happened.

    Attributes
    ----------
    registers
        ``baptisms``, ``marriages``, ``burials`` and ``child_burials`` (ages 0-7, also
        counted in the burials), by year from 1.
    truth
        By year: ``population``, ``births``, ``deaths``, ``emigrants``, ``e0`` of both
        sexes, ``grr``, ``modal_age`` of the marriage schedule,
        ``children_per_marriage`` (equation 5 of Livi Bacci and Reher),
        ``marital_fertility`` (a wife's chance of a birth, over its usual value) and
        ``child_mortality`` per 1,000. Two describe a cohort: ``survival`` to 25 of
        those born that year, and ``celibacy`` at 49 of the women born 25 years before.
    by_age
        People at each year's end, by completed age.
    """

    registers: pd.DataFrame
    truth: pd.DataFrame
    by_age: pd.DataFrame


@dataclass(frozen=True)
class Region:
    """The rules of a simulated region. The defaults change nothing over time.

    The life expectancy of both sexes is then 30.3 years. Women most often marry at
    23, and 12% never do.
    A swing is the height of a slow wave, of 90 to 200 years, with a random phase.

    Attributes
    ----------
    years, size
        Years of registers, and the population a century before they open.
    age_swing, celibacy_swing
        In years of modal age, and in the share who never marry.
    fertility_swing, mortality_swing
        As shares of the usual marital fertility and death rates.
    harvests
        The standard deviation of a yearly shock, which lowers marriages and the next
        year's births by that share, and raises death rates by twice as much.
    crises
        The chance each year of an epidemic or famine.
    emigration
        The yearly chance of leaving at ages 15-34, at the crest of a slow wave whose
        trough is a third as high.
    remarriage
        The yearly chance that a widow under 50 marries again.
    lost_child_burials, lost_baptisms
        The shares never written down, in the first year. They fall evenly to nothing
        by the last.

    Examples
    --------
    >>> history = Region(years=50, crises=0.04).simulate(seed=1)
    >>> history.registers.columns.tolist()
    ['baptisms', 'marriages', 'burials', 'child_burials']
    """

    years: int = 380
    size: int = 40_000
    age_swing: float = 0
    celibacy_swing: float = 0
    fertility_swing: float = 0
    mortality_swing: float = 0
    harvests: float = 0
    crises: float = 0
    emigration: float = 0
    remarriage: float = 0
    lost_child_burials: float = 0
    lost_baptisms: float = 0

    def __post_init__(self) -> None:
        for field in fields(self):
            low, high = _LIMITS.get(field.name, (0, 1))
            if not low <= getattr(self, field.name) <= high:
                raise InputError(f"{field.name} must be from {low:,} to {high:,}.")

    @classmethod
    def eventful(cls) -> "Region":
        """The region of the book's figures, in which every assumption is broken."""
        return cls(
            age_swing=2,
            celibacy_swing=0.06,
            fertility_swing=0.08,
            mortality_swing=0.08,
            harvests=0.05,
            crises=0.03,
            emigration=0.005,
            remarriage=0.15,
            lost_child_burials=0.3,
            lost_baptisms=0.05,
        )

    def simulate(self, seed: int = 0) -> History:
        """Live through the years once. The same seed gives the same history."""
        rng = np.random.default_rng(seed)
        times = _conditions(self, rng)
        people = _Inhabitants(self.size, rng)
        events = [people.live(year) for year in times.itertuples()]
        return _history(self, times, events, rng)


def _conditions(region: Region, rng: np.random.Generator) -> pd.DataFrame:
    """Each year's forces. The run-in is before year 1."""
    t = np.arange(1 - _YEARS_BEFORE_REGISTERS, region.years + 1)
    wave = {}
    for name, period in _WAVE_YEARS.items():
        phase = rng.random()
        wave[name] = np.sin(2 * np.pi * (t / period + phase))
    hunger = region.harvests * rng.standard_normal(len(t))
    in_crisis = rng.random(len(t)) < region.crises
    crisis = in_crisis * rng.uniform(0.3, 1, len(t))
    last_crisis = np.roll(crisis, 1)  # the year before's
    forces = {
        "modal_age": 23 + region.age_swing * wave["age"],
        "ever_married": 0.88 - region.celibacy_swing * wave["celibacy"],
        "weddings": np.exp(-hunger - 0.4 * crisis + 0.4 * last_crisis),
        "fertility": (1 + region.fertility_swing * wave["fertility"])
        * np.exp(-np.roll(hunger, 1) - 0.4 * last_crisis),
        "mortality": (1 + region.mortality_swing * wave["mortality"])
        * np.exp(2 * hunger + 0.5 * crisis),
        "plague": 0.04 * crisis,
        "leaving": region.emigration * (2 + wave["exit"]) / 3,
        "remarriage": region.remarriage,
    }
    return pd.DataFrame(forces, pd.Index(t, name="year"))


def _siler(x: np.ndarray) -> np.ndarray:
    """The hazard of death, cumulated to exact age x."""
    return 0.53 * (1 - np.exp(-0.6 * x)) + 0.008 * x + 0.003 * np.expm1(0.08 * x)


_EXACT_AGES = np.append(0, _AGES + 0.5)
_HAZARD = np.diff(_siler(_EXACT_AGES))
_EXPOSURE = np.diff(_EXACT_AGES)
_EMIGRANT_AGES = (_AGES >= 15) & (_AGES < 35)
# A wife's chance of a birth: by her age, and by years since the wedding.
_BIRTH_CHANCE_BY_AGE = 0.43 * (1 - ((_AGES[_FERTILE_AGES] - 15) / 34) ** 3)
_FACTOR_BY_DURATION = [0.15, 1.35, *np.linspace(1, 0.9, _DURATIONS - 2)]
_BIRTH_CHANCE = np.outer(_BIRTH_CHANCE_BY_AGE, _FACTOR_BY_DURATION)


class _Inhabitants:
    """Counts by age. Wives under 50 are also counted by years since the wedding."""

    def __init__(self, size: int, rng: np.random.Generator) -> None:
        self.rng = rng
        alive = np.exp(-_HAZARD.cumsum())
        of_each_sex = size / 2 * alive / alive.sum()
        self.men, women = rng.poisson(of_each_sex, (2, len(_AGES)))
        self.wives = np.zeros(_BIRTH_CHANCE.shape, dtype="int64")
        # To begin with, three in four women aged 24-49 have been married five years.
        self.wives[9:, 5] = 0.75 * women[_FERTILE_AGES][9:]
        self.single = women - self.by_age(self.wives)
        self.widows = np.zeros_like(women)  # and wives of 50 or more

    @staticmethod
    def by_age(wives: np.ndarray) -> np.ndarray:
        ages = np.zeros(len(_AGES), dtype="int64")
        ages[_FERTILE_AGES] = wives.sum(axis=1)
        return ages

    def women(self) -> np.ndarray:
        return self.single + self.widows + self.by_age(self.wives)

    def live(self, year: Any) -> dict[str, Any]:
        hazard = year.mortality * _HAZARD + year.plague * _EXPOSURE
        dying = np.append(-np.expm1(-hazard[:-1]), 1)
        self.grow_older()
        marriages = self.marry(year)
        birth_chance = np.minimum(year.fertility * _BIRTH_CHANCE, 1)
        mothers = self.rng.binomial(self.wives, birth_chance)
        rates = mothers.sum(axis=1) / np.maximum(self.women()[_FERTILE_AGES], 1)
        self.single[0] = self.rng.binomial(mothers.sum(), FEMALE_SHARE_ROUNDED)
        self.men[0] = mothers.sum() - self.single[0]
        deaths = self.remove(dying)
        self.widow(dying)
        emigrants = 0
        if year.leaving:
            emigrants = self.remove(year.leaving * _EMIGRANT_AGES).sum()
        return {
            "marriages": marriages,
            "births": mothers.sum(axis=0),
            "deaths": deaths,
            "emigrants": emigrants,
            "hazard": hazard,
            "grr": FEMALE_SHARE_ROUNDED * rates.sum(),
            "single_at_49": self.single[49] / max(self.women()[49], 1),
            "people": self.men + self.women(),
        }

    def grow_older(self) -> None:
        for group in (self.men, self.single, self.widows):
            group[1:] = group[:-1].copy()
            group[0] = 0
        self.widows[_FERTILE_AGES.stop] += self.wives[-1].sum()
        older = np.zeros_like(self.wives)
        older[1:, 1:] = self.wives[:-1, :-1]
        self.wives = older

    def marry(self, year: Any) -> int:
        # Years from 13 to the wedding are lognormal, with a spread of 0.4.
        waited = np.log((np.arange(1.5, 37)) / (year.modal_age - 13))
        unwed = 1 - year.ever_married * ndtr(waited / 0.4 - 0.4)
        chance = np.minimum(year.weddings * (1 - unwed[1:] / unwed[:-1]), 1)
        brides = self.rng.binomial(self.single[_FERTILE_AGES], chance)
        again = self.rng.binomial(self.widows[_FERTILE_AGES], year.remarriage)
        self.single[_FERTILE_AGES] -= brides
        self.widows[_FERTILE_AGES] -= again
        self.wives[:, 0] = brides + again
        return self.wives[:, 0].sum()

    def widow(self, dying: np.ndarray) -> None:
        """End marriages at the death rate of men three years older than the wife."""
        bereaved = self.rng.binomial(self.wives, dying[3:][_FERTILE_AGES, None])
        self.wives -= bereaved
        self.widows += self.by_age(bereaved)

    def remove(self, chance: np.ndarray) -> np.ndarray:
        """Take people out, each with the chance for her age, and count them by age."""
        groups = np.array([self.men, self.single, self.widows])
        gone = self.rng.binomial(groups, chance)
        self.men, self.single, self.widows = groups - gone
        wives = self.rng.binomial(self.wives, chance[_FERTILE_AGES, None])
        self.wives -= wives
        return gone.sum(axis=0) + self.by_age(wives)


def _history(
    region: Region, times: pd.DataFrame, events: list[dict], rng: np.random.Generator
) -> History:
    log = {key: np.array([year[key] for year in events]) for key in events[0]}
    # Half of those who die in the year of their eighth birthday are still seven.
    log["child_deaths"] = log["deaths"][:, :8].sum(axis=1) + log["deaths"][:, 8] // 2
    by_age = pd.DataFrame(log["people"], times.index, pd.Index(_AGES, name="age"))
    registers = _registers(region, log, times.index, rng)
    return History(registers.loc[1:], _truth(log, times).loc[1:], by_age.loc[1:])


def _registers(
    region: Region, log: dict[str, np.ndarray], t: pd.Index, rng: np.random.Generator
) -> pd.DataFrame:
    neglect = np.clip((region.years - t.to_numpy()) / max(region.years - 1, 1), 0, 1)
    births = log["births"].sum(axis=1)
    children = log["child_deaths"]
    unburied = rng.binomial(children, region.lost_child_burials * neglect)
    counts = {
        "baptisms": births - rng.binomial(births, region.lost_baptisms * neglect),
        "marriages": log["marriages"],
        "burials": log["deaths"].sum(axis=1) - unburied,
        "child_burials": children - unburied,
    }
    return pd.DataFrame(counts, t)


def _truth(log: dict[str, np.ndarray], times: pd.DataFrame) -> pd.DataFrame:
    frame = {key: pd.DataFrame(values, times.index) for key, values in log.items()}
    weddings = frame["marriages"][0].replace(0, np.nan)
    hazard = frame["hazard"]
    children = frame["people"].iloc[:, :8].sum(axis=1).rolling(2).mean()
    by_duration = [frame["births"][i] / weddings.shift(i) for i in range(_DURATIONS)]
    to_25 = sum(hazard[x].shift(-x) for x in range(25)) + hazard[25].shift(-25) / 2
    truth = {
        "population": frame["people"].sum(axis=1),
        "births": frame["births"].sum(axis=1),
        "deaths": frame["deaths"].sum(axis=1),
        "emigrants": frame["emigrants"][0],
        "e0": np.exp(-hazard.cumsum(axis=1)).sum(axis=1),
        "grr": frame["grr"][0],
        "modal_age": times["modal_age"],
        "children_per_marriage": pd.concat(by_duration, axis=1).sum(axis=1),
        "marital_fertility": times["fertility"],
        "child_mortality": 1000 * frame["child_deaths"][0] / children,
        "survival": np.exp(-to_25),
        "celibacy": frame["single_at_49"][0].shift(-24),
    }
    return pd.DataFrame(truth)
