#!/usr/bin/env python3
"""Runs outscore and its peers side by side on synthetic exports, and prints ratios and memory.

scripts/bench installs the peers and builds the programs. The rounds are interleaved, so that a
busy moment falls on all alike; each figure is the median. The last table holds the goals.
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
from typing import Callable, NamedTuple, Optional, Union

HERE = Path(__file__).resolve().parent
FILES = ("tickets.csv", "traffic.csv")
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
    def __init__(self, build: Path, work: Path, sites: int) -> None:
        self.build, self.work, self.sites = build, work, sites
        self.db = work / "bench.db"
        self.costs: dict[str, list[Cost]] = defaultdict(list)

    def exports(self, name: str, sites: int = 0, cells: int = 1, first_day: int = 0,
                days: int = 364, minutes: int = 60, order: str = "time") -> Path:
        sites = sites or self.sites
        folder = self.work / f"{name}-{sites}"
        if not folder.exists():
            folder.mkdir(parents=True)
            measure(self.build / "make_exports", folder, sites, cells, first_day, days, minutes, order)
        return folder

    def quoted(self, plain: Path) -> Path:
        """The same files with every cell quoted. No cell may hold a comma or a quote."""
        folder = self.work / "quoted"
        folder.mkdir(parents=True, exist_ok=True)
        for name in FILES:
            with (plain / name).open("rb") as source, (folder / name).open("wb") as target:
                target.writelines(b'"' + line.rstrip().replace(b",", b'","') + b'"\n'
                                  for line in source)
        return folder

    def libcsv(self, folder: Path) -> Cost:
        return measure(self.build / "bare_csv", *(folder / name for name in FILES))

    def remove_database(self) -> None:
        for suffix in ("", "-wal", "-shm"):
            Path(f"{self.db}{suffix}").unlink(missing_ok=True)

    def outscore(self, command: str, *options: Word, is_fresh: bool = True,
                 program: Optional[Path] = None) -> Cost:
        if is_fresh:
            self.remove_database()
        out: list[Word] = ["--out", self.work / "report"] if command == "run" else []
        return measure(program or self.build / "outscore", command, *options, "--db", self.db, *out)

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
            self.remove_database()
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


class Goal(NamedTuple):
    case: str
    peer: Optional[str]  # with one the figure is a ratio of times, and without it MiB
    most: float


GOALS = [Goal("run", "release", 0.5), Goal("run", "data.table", 0.8),
         Goal("ingest, by time", "libcsv", 1.0), Goal("ingest, quoted", "libcsv, quoted", 1.3),
         Goal("a night", "data.table", 0.15), Goal("run, ten times the sites", "run", 11),
         Goal("run, ten times the sites", None, 400), Goal("run", None, 100)]
RATIOS = [("run", "DuckDB"), ("ingest, by site", "libcsv"), ("ingest, shuffled", "ingest, by time")]


def print_goals(bench: Bench) -> None:
    print("\n| goal | at most | measured | met | in CPU time |\n|---|---|---|---|---|")
    for case, peer, most in GOALS:
        if case not in bench.costs:
            continue
        own = bench.median(case)
        if peer is None:
            name, value, cpu = f"{case}: peak MiB", own.mebibytes, ""
        else:
            other = bench.median(peer)
            name, value = f"{case} / {peer}", own.seconds / other.seconds
            cpu = f"{own.cpu_seconds / other.cpu_seconds:.2f}"
        print(f"| {name} | {most:g} | {value:.{2 if peer else 0}f} |"
              f" {'yes' if value <= most else 'no'} | {cpu} |")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--release", type=Path, required=True, help="the program to compare with")
    parser.add_argument("--work", type=Path, help="where to write; --large and --goals need 6 GB")
    parser.add_argument("--year", type=Path, help="a folder to use as the year ordered by time")
    parser.add_argument("--sites", type=int, default=660, help="in the year; the goals are for 660")
    parser.add_argument("--rounds", type=int, default=5)
    extent = parser.add_mutually_exclusive_group()
    extent.add_argument("--large", action="store_true",
                        help="add ten times the sites, and 100,000 cells")
    extent.add_argument("--goals", action="store_true", help="run just what the goals need")
    return parser.parse_args()


def main() -> None:
    options = read_options()
    bench = Bench(options.build, options.work or options.build / "exports", options.sites)
    year: Path = options.year or bench.exports("year")
    quoted = bench.quoted(year)
    cases = {"libcsv": lambda: bench.libcsv(year),
             "libcsv, quoted": lambda: bench.libcsv(quoted),
             "data.table": lambda: measure("Rscript", HERE / "peer.R", year),
             "release": lambda: bench.outscore("run", year, program=options.release),
             "a night": bench.night(),
             "ingest, by time": lambda: bench.outscore("ingest", year),
             "ingest, quoted": lambda: bench.outscore("ingest", quoted)}
    if not options.goals:
        by_site, shuffled = (bench.exports(order, order=order) for order in ("site", "shuffled"))
        cases |= {"DuckDB": lambda: bench.duckdb(year),
                  "ingest, by site": lambda: bench.outscore("ingest", by_site),
                  "ingest, shuffled": lambda: bench.outscore("ingest", shuffled)}
    print("| case | wall s | CPU s | peak MiB |\n|---|---|---|---|")
    bench.compare(cases | {"run": lambda: bench.outscore("run", year)}, options.rounds)
    size = bench.db.stat().st_size / sum((year / name).stat().st_size for name in FILES)
    if options.large or options.goals:
        tenfold = bench.exports("year", sites=10 * options.sites)
        bench.compare({"run, ten times the sites": lambda: bench.outscore("run", tenfold)}, 1)
    if options.large:
        nation = bench.exports("nation", sites=25000, cells=4, days=1, minutes=15)
        bench.compare({"run, a day of 100,000 cells": lambda: bench.outscore("run", nation)}, 1)
        print(f"\nThat day's database: {bench.db.stat().st_size / 1e6:.0f} MB")
    if not options.goals:
        print(f"\n| ratio | value |\n|---|---|\n| database / CSV, in bytes | {size:.2f} |")
        for top, bottom in RATIOS:
            ratio = bench.median(top).seconds / bench.median(bottom).seconds
            print(f"| {top} / {bottom} | {ratio:.2f} |")
    print_goals(bench)


if __name__ == "__main__":
    main()
