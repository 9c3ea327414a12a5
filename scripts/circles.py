#!/usr/bin/env python3
"""Refuses circles among the C files named, which are relative to the source's root.

A module is a .c file with its header. It uses the headers that it includes, and the files that
define the functions it names. No module may lead back to itself, and no folder may lead back to
itself through the folders beside it. A file that stands beside those folders belongs to none of
them, so one such file may drive them while another serves them.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
PROSE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
# Relies on clang-format, which begins a definition at the margin.
FUNCTION = re.compile(r"^(static )?\w[\w *]*[ *](\w+)\([^;{}]*\) \{", re.MULTILINE)
NAME = re.compile(r"(?<![\w.])(?<!->)\w+")


class Use(NamedTuple):
    user: Path
    used: Path
    how: str


def find_includes(texts: dict[Path, str]) -> Iterator[Use]:
    for file, text in texts.items():
        for header in INCLUDE.findall(text):
            yield Use(file, Path(header), "includes")


def find_calls(texts: dict[Path, str]) -> Iterator[Use]:
    """Those that no include shows, since another module's header declares the function."""
    codes = {file: PROSE.sub("", text) for file, text in texts.items()}
    names = {file: set(NAME.findall(code)) for file, code in codes.items()}
    functions = {file: FUNCTION.findall(code) for file, code in codes.items()}
    homes = {
        name: file
        for file in codes
        for is_static, name in functions[file]
        if not is_static and name not in names.get(file.with_suffix(".h"), ())
    }
    for file in codes:
        if file.suffix == ".c":
            own = {name for _, name in functions[file]}
            for name in sorted((names[file] - own) & homes.keys()):
                yield Use(file, homes[name], f"calls {name} in")


def links(use: Use) -> Iterator[tuple[str, str]]:
    """The two modules that it joins, and the two folders at which their paths part."""
    user, used = str(use.user.with_suffix("")), str(use.used.with_suffix(""))
    if user != used:
        yield user, used
    for ours, theirs in zip(reversed(use.user.parents), reversed(use.used.parents)):
        if ours != theirs:
            yield f"{ours}/", f"{theirs}/"
            return


def find_circles(uses: Iterable[Use]) -> Iterator[str]:
    graph: dict[str, dict[str, Use]] = {}
    for use in uses:
        for user, used in links(use):
            graph.setdefault(user, {}).setdefault(used, use)
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            circle: list[str] = error.args[1][::-1]
            # Each link is told once, and then taken out so that other circles show.
            steps = [graph[user].pop(used) for user, used in zip(circle, circle[1:])]
            yield f"circle: {' -> '.join(circle)}" + "".join(
                f"\n  {step.user} {step.how} {step.used}" for step in steps
            )


def main(files: list[str]) -> int:
    if not files:
        print("usage: circles.py FILE...", file=sys.stderr)
        return 2
    texts = {Path(file): Path(file).read_text(encoding="utf-8") for file in sorted(files)}
    circles = list(find_circles([*find_includes(texts), *find_calls(texts)]))
    for circle in circles:
        print(circle, file=sys.stderr)
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
