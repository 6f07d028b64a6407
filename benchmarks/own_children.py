"""Time the own-children method from CSV to rates, against pandas.read_csv alone.

Usage: python benchmarks/own_children.py [MILLIONS_OF_PERSONS]

Each run has a process of its own, so that its peak memory can be read (Linux only).
Times are CPU seconds, without the imports, and are the best of five runs.
"""

import multiprocessing
import re
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from demolib import io, mortality, own_children, own_children_fertility, schedules
from demolib.synthetic.census import simulate_census

LIFE_TABLE = mortality.brass_table(40)
SURVIVAL = own_children.reverse_survival(LIFE_TABLE)


def write_census(path: Path, persons: int, codes: bool) -> None:
    """Write simulated districts until there are enough persons."""
    fertility = schedules.relational_gompertz(5)
    written = households = 0
    while written < persons:
        part = simulate_census(170_000, fertility, LIFE_TABLE, seed=written)
        part = part.drop(columns="mother_line").head(persons - written)
        part["household"] += households
        if codes:
            female = part["sex"] == "female"
            part["marital"] = 2 * part["marital"].cat.codes + 1 + female
            part["sex"], part["relation"] = 1 + female, part["relation"].cat.codes + 1
        part.to_csv(path, mode="a", header=not written, index=False)
        written, households = written + len(part), part["household"].iloc[-1]


def read_only(path: Path) -> None:
    pd.read_csv(path)


def streamed(path: Path) -> pd.DataFrame:
    return own_children_fertility(path, survival=SURVIVAL)


def in_memory(path: Path) -> pd.DataFrame:
    roster = io.read_table(path, io.ROSTER)
    return own_children.total_fertility(own_children.tabulate(roster), SURVIVAL)


def measure(task: str, path: Path) -> tuple[float, float, pd.DataFrame]:
    """Give the CPU seconds, the peak megabytes and the result."""
    start = time.process_time()
    result = globals()[task](path)
    seconds, status = time.process_time() - start, Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return seconds, int(peak[1]) / 1000 if peak else float("nan"), result


def compare(persons: int, codes: bool) -> dict[str, object]:
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "census.csv"
        write_census(path, persons, codes)
        with context.Pool(1, maxtasksperchild=1) as pool:
            tasks = ("read_only", "streamed", "in_memory")
            runs = [[pool.apply(measure, (t, path)) for t in tasks] for _ in range(5)]
    read, stream, whole = (
        min(results, key=lambda result: result[0])
        for results in zip(*runs, strict=True)
    )
    pd.testing.assert_frame_equal(stream[2], whole[2], rtol=1e-10)
    return {
        "persons": f"{persons:,}",
        "file has": "codes" if codes else "words",
        "read_csv s": read[0],
        "streamed s": stream[0],
        "ratio": stream[0] / read[0],
        "streamed MB": stream[1],
        "in memory s": whole[0],
        "in memory MB": whole[1],
    }


if __name__ == "__main__":
    most = int(float(sys.argv[1] if len(sys.argv) > 1 else 10) * 1_000_000)
    runs = [(most // 4, True), (most // 2, True), (most, True), (most, False)]
    print(pd.DataFrame([compare(*run) for run in runs]).round(2).to_string(index=False))
