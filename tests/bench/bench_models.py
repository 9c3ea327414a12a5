#!/usr/bin/env python3
"""Times the models' benchmarks: tests/bench/bench_models.py [PROGRAM].

Prints the median wall time of five runs of the whole command. Fails only if an answer that should
be exact is not; the goals are for a person to compare, since a busy machine would miss them.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
Links = list[tuple[int, int]]


def backhaul(sites: int, is_dual_homed: bool) -> Links:
    """A core ring of 20, from which hang rings and trees, and more from those."""
    chooser = random.Random(1)
    links = [(i, (i + 1) % 20) for i in range(20)]
    count = 20
    while count < sites:
        ends = chooser.choice(links)
        added = list(range(count, min(count + chooser.randint(3, 12), sites)))
        count += len(added)
        if chooser.random() < 0.5:
            path = [ends[0], *added, ends[1] if is_dual_homed else ends[0]]
            links += zip(path, path[1:])
        else:
            links += [(chooser.choice([ends[0], *added[:i]]), new) for i, new in enumerate(added)]
    return links


def grid(side: int) -> Links:
    return ([(i, i + 1) for i in range(side * side) if (i + 1) % side] +
            [(i, i + side) for i in range(side * (side - 1))])


def network(path: Path, links: Links, *gateways: int) -> list[str]:
    path.write_text("from,to,mtbf,mttr\n" + "".join(f"s{a},s{b},5000,6\n" for a, b in links))
    return ["network", "--links", str(path), "--mtbf", "2000", "--mttr", "4",
            *(f"--gateway=s{site}" for site in gateways)]


def survivability(primary: int, secondary: int) -> list[str]:
    return (f"survivability --primary {primary} --secondary {secondary} --need "
            f"{(primary + secondary) // 3} --mttf1 100 --mttr1 0.5 --mttf2 200 --mttr2 0.5 "
            "--recovery 50 --start all-up --method exact --until 990 --steps 99").split()


def measure(program: str, name: str, goal: str, arguments: list[str]) -> None:
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run([program, "model", *arguments, "--json"], capture_output=True,
                              check=True)
        seconds.append(time.perf_counter() - start)
        if not json.loads(done.stdout).get("exact", True):
            sys.exit(f"{name}: the answer is not exact")
    print(f"{name:<52}{statistics.median(seconds):7.2f} s  {goal}", flush=True)


def main() -> None:
    built = Path(__file__).resolve().parents[2] / "build" / "outscore"
    program = sys.argv[1] if len(sys.argv) > 1 else str(built)
    with tempfile.TemporaryDirectory() as scratch:
        links = Path(scratch) / "links.csv"
        measure(program, "survivability, I = 200, J = 150, 100 times", "goal 1 s",
                survivability(200, 150))
        measure(program, "10,000 sites in trees and rings", "goal 5 s",
                network(links, backhaul(10000, False), 0, 10))
        measure(program, "the same, each ring on two sites", "goal 5 s",
                network(links, backhaul(10000, True), 0, 10))
        measure(program, "6 x 6 grid", "goal 5 s", network(links, grid(6), 0))
        measure(program, "50,000 sites, each ring on two sites", "",
                network(links, backhaul(50000, True), 0, 10))


if __name__ == "__main__":
    main()
