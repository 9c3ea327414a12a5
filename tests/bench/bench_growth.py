#!/usr/bin/env python3
"""Whether cost grows in step with the work, on synthetic exports of awkward shapes.

Each shape is built at one size and at ten times that, and its last command is timed. Where the size
is the work, CPU time may grow 15 times. Where it is only the history behind one night, 3 times.
"""

import argparse
import resource
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Callable, Iterable, NamedTuple

from bench_pipeline import Cost, Word, measure

DAY = 24 * 60
MOST_BYTES = 1 << 30
# Below this, the time is mostly that of starting.
LEAST_SECONDS = 0.1


def at(minute: float) -> str:
    return f"{datetime(2021, 1, 1) + timedelta(minutes=minute):%Y-%m-%d %H:%M:%S}"


class Job(NamedTuple):
    program: Path
    folder: Path

    def write(self, name: str, header: str, rows: Iterable[str]) -> None:
        (self.folder / name).parent.mkdir(exist_ok=True)
        with open(self.folder / name, "w", encoding="utf-8") as file:
            print(header, *rows, sep="\n", file=file)

    def ingest(self) -> Cost:
        return measure(self.program, "ingest", self.folder, "--db", self.folder / "bench.db")

    def run(self, *options: Word) -> Cost:
        return measure(self.program, "run", self.folder, "--db", self.folder / "bench.db",
                       "--out", self.folder / "report", *options)


def full_export_again(job: Job, size: int) -> Cost:
    rows = [f"{n},S{n % 5},{at(10 * n)},{at(10 * n + 5)},{at(10 * n + 7)}" for n in range(size)]
    job.write("tickets/monday.csv", "id,site,start,end,updated", rows)
    job.ingest()
    job.write("tickets/tuesday.csv", "id,site,start,end,updated", rows)
    return job.ingest()


def a_row_for_each_change(job: Job, size: int) -> Cost:
    rows = []
    for n in range(size):
        opened, ended = at(10 * n), at(10 * n + 5)
        rows += [f"{n},S{n % 7},{opened},{rest}" for rest in (
            f",New,{opened}", f",Assigned,{opened}", f",Pending,{ended}", f"{ended},Closed,{ended}")]
    job.write("tickets.csv", "id,site,start,end,status,updated", rows)
    return job.run()


def all_tickets_at_once(job: Job, size: int) -> Cost:
    job.write("tickets.csv", "id,site,cause,start,end",
              (f"{n},A,kind {n % 7},{at(n)},{at(size + n)}" for n in range(size)))
    return job.run()


def one_start_and_no_id(job: Job, size: int) -> Cost:
    job.write("tickets.csv", "site,cause,start,end",
              (f"A,kind {n},{at(0)},{at(60 + n / 60) if n % 2 else ''}" for n in range(size)))
    return job.run("--to", "2021-02-01")


def one_id_going_back_in_time(job: Job, size: int) -> Cost:
    job.write("tickets.csv", "id,site,start,end",
              (f"7,A,{at(10 * n)},{at(10 * n + 5)}" for n in range(size, 0, -1)))
    return job.ingest()


def a_file_for_each_site(job: Job, size: int) -> Cost:
    for n in range(size):
        job.write(f"traffic/{n}.csv", "site,time,gb", (f"S{n},{at(minute)},1" for minute in (0, 60)))
    return job.ingest()


def a_daily_window_for_all_sites(job: Job, size: int) -> Cost:
    days = 3 * 365
    job.write("maintenance.csv", "site,start,end",
              (f",{at(day * DAY + 120)},{at(day * DAY + 180)}" for day in range(days)))
    job.write("tickets.csv", "id,site,start,end",
              (f"{n},S{n},{at(n % days * DAY)},{at(n % days * DAY + 60)}" for n in range(size)))
    return job.run()


def a_night_of_a_log(job: Job, size: int) -> Cost:
    def day_of(day: int) -> list[str]:
        return [f"{at(day * DAY + hour * 60)},S{site},{'up' if hour % 2 else 'down'}"
                for hour in range(4) for site in range(200)]
    job.write("tickets/past.csv", "time,site,state", (row for day in range(size) for row in day_of(day)))
    job.ingest()
    job.write("tickets/today.csv", "time,site,state", day_of(size))
    return job.ingest()


def logs_from_the_last_day_back(job: Job, size: int) -> Cost:
    """Each outage ends in the next day's file."""
    for day in range(size):
        job.write(f"tickets/{size - day:04}.csv", "time,site,state",
                  (f"{at(day * DAY + minute)},S{site},{state}"
                   for minute, state in ((60, "up"), (DAY - 60, "down")) for site in range(50)))
    return job.ingest()


def the_oldest_traffic_file_changes(job: Job, size: int) -> Cost:
    """Each file overlaps the next by one sample."""
    def write(day: int, value: int) -> None:
        times = [at(day * DAY + hour * 60) for hour in range(25)]
        job.write(f"traffic/{day:04}.csv", "time,site,gb",
                  (f"{time},S{site},{value}" for time in times for site in range(300)))
    for day in range(size):
        write(day, 1)
    job.ingest()
    write(0, 2)
    return job.ingest()


def a_night_of_rolling_exports(job: Job, size: int) -> Cost:
    """Each night overwrites the last one's files, which hold three days."""
    for night in range(size + 1):
        hours = range(night * 24, night * 24 + 72)
        job.write("tickets.csv", "id,site,start,end",
                  (f"{hour}-{site},S{site},{at(hour * 60)},{at(hour * 60 + 5)}"
                   for hour in hours for site in range(10)))
        job.write("traffic.csv", "time,site,gb",
                  (f"{at(hour * 60)},S{site},1" for hour in hours for site in range(50)))
        cost = job.ingest()
    return cost


SHAPES: list[tuple[Callable[[Job, int], Cost], int, int]] = [
    (full_export_again, 5000, 15), (a_row_for_each_change, 2500, 15), (all_tickets_at_once, 2000, 15),
    (one_start_and_no_id, 5000, 15), (one_id_going_back_in_time, 10000, 15),
    (a_file_for_each_site, 200, 15), (a_daily_window_for_all_sites, 2500, 15),
    (a_night_of_a_log, 70, 3), (the_oldest_traffic_file_changes, 30, 3),
    (logs_from_the_last_day_back, 30, 15), (a_night_of_rolling_exports, 100, 3)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--only", default="", help="a word of the shapes' names")
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    print("| shape | size | CPU s | at ten times | ratio | limit |\n|---|---|---|---|---|---|")
    too_steep = []
    for shape, size, limit in SHAPES:
        if options.only not in shape.__name__:
            continue
        seconds = []
        for factor in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                job = Job(options.build.resolve() / "outscore", Path(folder))
                seconds.append(shape(job, size * factor).cpu_seconds)
        name, ratio = shape.__name__.replace("_", " "), seconds[1] / max(seconds[0], LEAST_SECONDS)
        print(f"| {name} | {size:,} | {seconds[0]:.2f} | {seconds[1]:.2f} | {ratio:.1f} | {limit} |",
              flush=True)
        too_steep += [name] if ratio > limit else []
    if too_steep:
        sys.exit(f"Over the limit: {', '.join(too_steep)}")


if __name__ == "__main__":
    main()
