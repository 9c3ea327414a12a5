#!/usr/bin/env python3
"""Refuses circles of includes among the C files named, which are relative to the source's root.

A module is a .c file with its header. No module may lead back to itself, and no folder may lead
back to itself through the folders beside it. A file that stands beside those folders belongs to
none of them, so one such file may drive them while another serves them.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)


class Include(NamedTuple):
    file: Path
    header: Path


# What each module or folder uses, with one include that shows it.
Uses = dict[str, dict[str, Include]]


def read_includes(files: Iterable[Path]) -> Iterator[Include]:
    for file in files:
        for header in INCLUDE.findall(file.read_text(encoding="utf-8")):
            yield Include(file, Path(header))


def links(include: Include) -> Iterator[tuple[str, str]]:
    """The two modules that it joins, and the two folders at which their paths part."""
    user, used = (str(path.with_suffix("")) for path in include)
    if user != used:
        yield user, used
    for ours, theirs in zip(reversed(include.file.parents), reversed(include.header.parents)):
        if ours != theirs:
            yield f"{ours}/", f"{theirs}/"
            return


def find_circles(includes: Iterable[Include]) -> Iterator[str]:
    uses: Uses = {}
    for include in includes:
        for user, used in links(include):
            uses.setdefault(user, {}).setdefault(used, include)
    while True:
        try:
            TopologicalSorter(uses).prepare()
            return
        except CycleError as error:
            circle: list[str] = error.args[1][::-1]
            # Each link is told once, and then taken out so that other circles show.
            steps = [uses[user].pop(used) for user, used in zip(circle, circle[1:])]
            yield f"circle: {' -> '.join(circle)}" + "".join(
                f"\n  {step.file} includes {step.header}" for step in steps
            )


def main(names: list[str]) -> int:
    if not names:
        print("usage: circles.py FILE...", file=sys.stderr)
        return 2
    circles = list(find_circles(read_includes(map(Path, sorted(names)))))
    for circle in circles:
        print(circle, file=sys.stderr)
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
