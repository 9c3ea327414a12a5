#!/usr/bin/env python3
"""Runs outscore and its peers side by side on synthetic exports, and prints ratios and memory.

scripts/bench installs the peers and builds the programs. The rounds are interleaved, so that a
busy moment falls on all alike; each figure is the median.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Callable, NamedTuple, Union

HERE = Path(__file__).resolve().parent
Word = Union[str, int, Path]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float


def measure(*words: Word) -> Cost:
    os.sync()
    begun = time.perf_counter()
    with subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        messages = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{words[0]} failed: {messages.decode()}")
    return Cost(time.perf_counter() - begun, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


class Bench:
    def __init__(self, build: Path, work: Path) -> None:
        self.build, self.work = build, work
        self.db = work / "bench.db"
        self.costs: dict[str, list[Cost]] = defaultdict(list)

    def exports(self, name: str, sites: int = 660, cells: int = 1, first_day: int = 0,
                days: int = 364, minutes: int = 60, order: str = "time") -> Path:
        folder = self.work / name
        if not folder.exists():
            folder.mkdir(parents=True)
            measure(self.build / "make_exports", folder, sites, cells, first_day, days, minutes, order)
        return folder

    def outscore(self, command: str, *options: Word, is_fresh: bool = True) -> Cost:
        if is_fresh:
            self.db.unlink(missing_ok=True)
        out: list[Word] = ["--out", self.work / "report"] if command == "run" else []
        return measure(self.build / "outscore", command, *options, "--db", self.db, *out)

    def duckdb(self, year: Path) -> Cost:
        (self.work / "duck.db").unlink(missing_ok=True)
        shutil.copy(HERE / "peer.mjs", self.build / "duckdb")
        return measure("node", self.build / "duckdb/peer.mjs", year, self.work / "duck.db")

    def night(self) -> Callable[[], Cost]:
        """The year as 364 daily files of each kind, already loaded, and then one more day."""
        job = self.work / "nightly"
        shutil.rmtree(job, ignore_errors=True)

        def add_day(day: int) -> None:
            made = self.exports("day", first_day=day, days=1)
            for kind in ("tickets", "traffic"):
                (job / kind).mkdir(parents=True, exist_ok=True)
                (made / f"{kind}.csv").rename(job / kind / f"{day:03}.csv")
            made.rmdir()

        def run() -> Cost:
            shutil.copy(job / "year.db", self.db)
            return self.outscore("run", job, "--from", "2025-12-07", "--to", "2026-01-06",
                                 is_fresh=False)
        for day in range(364):
            add_day(day)
        self.outscore("run", job, "--from", "2025-12-06", "--to", "2026-01-05")
        self.db.rename(job / "year.db")
        add_day(364)
        return run

    def compare(self, cases: dict[str, Callable[[], Cost]], rounds: int) -> None:
        for _ in range(rounds):
            for name, case in cases.items():
                self.costs[name].append(case())
        for name in cases:
            cost = self.median(name)
            print(f"| {name} | {cost.seconds:.2f} | {cost.cpu_seconds:.2f} | {cost.mebibytes:.0f} |",
                  flush=True)

    def median(self, name: str) -> Cost:
        return Cost._make(statistics.median(values) for values in zip(*self.costs[name]))


RATIOS = [("run", "data.table"), ("run", "DuckDB"), ("ingest, by time", "libcsv"),
          ("ingest, by site", "libcsv"), ("ingest, shuffled", "ingest, by time"),
          ("a night", "data.table"), ("run, 6,600 sites", "run")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--work", type=Path, help="where to write; --large needs 6 GB")
    parser.add_argument("--year", type=Path, help="a folder to use as the year ordered by time")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--large", action="store_true", help="add 6,600 sites and 100,000 cells")
    options = parser.parse_args()
    bench = Bench(options.build, options.work or options.build / "exports")
    year = options.year or bench.exports("year")
    by_site, shuffled = (bench.exports(order, order=order) for order in ("site", "shuffled"))
    files = [year / "tickets.csv", year / "traffic.csv"]
    print("| case | wall s | CPU s | peak MiB |\n|---|---|---|---|")
    bench.compare({"libcsv": lambda: measure(bench.build / "bare_csv", *files),
                   "data.table": lambda: measure("Rscript", HERE / "peer.R", year),
                   "DuckDB": lambda: bench.duckdb(year),
                   "a night": bench.night(),
                   "ingest, by time": lambda: bench.outscore("ingest", year),
                   "ingest, by site": lambda: bench.outscore("ingest", by_site),
                   "ingest, shuffled": lambda: bench.outscore("ingest", shuffled),
                   "run": lambda: bench.outscore("run", year)}, options.rounds)
    size = os.path.getsize(bench.db) / sum(map(os.path.getsize, files))
    if options.large:
        tenfold = bench.exports("tenfold", sites=6600)
        nation = bench.exports("nation", sites=25000, cells=4, days=1, minutes=15)
        bench.compare({"run, 6,600 sites": lambda: bench.outscore("run", tenfold),
                       "run, a day of 100,000 cells": lambda: bench.outscore("run", nation)}, 1)
        print(f"\nThat day's database: {bench.db.stat().st_size / 1e6:.0f} MB")
    print(f"\n| ratio | value |\n|---|---|\n| database / CSV, in bytes | {size:.2f} |")
    for top, bottom in RATIOS:
        if top in bench.costs:
            print(f"| {top} / {bottom} | {bench.median(top).seconds / bench.median(bottom).seconds:.2f} |")


if __name__ == "__main__":
    main()
