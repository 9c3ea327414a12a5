"""The names that users' scripts may rely on, as the program offers them.

At a release, add its new names to the list: python3 tests/cli/promises.py
That only ever appends. OUTSCORE names another program than build/outscore.
"""

import csv
import json
import re
import sqlite3
import subprocess
import tempfile
import zipfile
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import Iterator
from xml.etree import ElementTree

from harness import ENVIRONMENT, OUTSCORE, ROOT

LIST = ROOT / "tests/data/promises.txt"

# A question for each shape of answer, also asked as a section of the report. Fitted parameters and
# an unused component each bring a warning, and so its keys.
MODELS = (
    "loss --mttr=2h",
    "blocks --system=parallel(S0,S1) --component=unused=none --time=1d",
    "network --links=links.csv --gateway=S0 --component=unused=none",
    "redundancy --n=2 --k=2 --time=1y",
    "redundancy --n=2 --k=2 --require-reliability=0.9 --time=1y",
    "stress --arrivals=1 --service=exp:1h --stress=0.01:1 --time=1d",
    "survivability --primary=3 --secondary=2 --need=2 --recovery=1d --time=1d",
)
OPTIONS = ("from = 2025-02-03", "to = 2025-03-31", "horizon = 7d", "target = 99.9",
           "price = traffic_gb=2", "currency = EUR")
OUTCOMES = {"done": "status", "failed": "ingest --tickets=absent.csv", "wrong usage": "run --absent",
            "target missed": "report --fail-below-target"}


def synthetic_job() -> dict[str, list[str]]:
    """Files rich enough to bring out every part of the report that can be null or empty."""
    random = Random(1)
    sites = [f"S{number}" for number in range(8)]
    hours = [datetime(2024, 12, 2) + timedelta(hours=hour) for hour in range(17 * 168)]
    tickets = [f"{name},{start},{start + timedelta(minutes=random.randint(5, 200))},power,major"
               for start in hours for name in sites
               if random.random() < 0.006 or start == datetime(2025, 2, 12, 9)]  # a major day
    config = list(OPTIONS)
    for number, question in enumerate(MODELS):
        model, *options = question.split(" --")
        config += [f"[model {model} Question {number}]", *options]
    return {
        "outscore.ini": config,
        "tickets.csv": ["site,start,end,cause,severity", *tickets, "S7,2025-03-30 12:00,,power,major",
                        "S7,a bad row,,power,major"],
        "traffic.csv": ["time,site,traffic_gb", *(f"{time},{name},{time.hour + random.random():.1f}"
                                                  for time in hours[-8 * 168:] for name in sites)],
        "sites.csv": ["site,region,gateway", *(f"{name},R{place % 2},{'no' if place else 'yes'}"
                                               for place, name in enumerate(sites))],
        "links.csv": ["from,to,mtbf,mttr", *(f"{a},{b},5000,5" for a, b in zip(sites, sites[1:]))],
    }


def attempt(folder: Path, line: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([OUTSCORE, *line.split()], cwd=folder, env=ENVIRONMENT, check=False,
                          stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")


def call(folder: Path, line: str) -> str:
    done = attempt(folder, line)
    if done.returncode != 0:
        raise AssertionError(f"`outscore {line}` must keep working, but it said:\n{done.stderr}")
    return done.stdout


def commands(folder: Path, command: str) -> Iterator[str]:
    """The command, and all that its help lists."""
    text = call(folder, f"{command} --help")
    if command:
        yield f"command {command}"
    for option in re.findall(r"^  (--[\w-]+)", text, re.MULTILINE):
        yield f"option {command} {option}"
    for listing in re.findall(r"^Commands:\n((?:.+\n)+)", text, re.MULTILINE):
        for name in re.findall(r"^  (\w\S*)", listing, re.MULTILINE):
            yield from commands(folder, f"{command} {name}".strip())


def keys(value: object, path: str) -> Iterator[str]:
    """Paths as jq writes them, but that a model's answer has its kind in the brackets."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[{inner.get('model', '') if isinstance(inner, dict) else ''}]")


def columns(text: str, source: str) -> Iterator[str]:
    return (f"csv {source} {name}" for name in next(csv.reader(text.splitlines())))


def report_files(report: Path) -> Iterator[str]:
    for path in report.iterdir():
        yield f"file {path.name}"
        if path.suffix == ".json":
            yield from keys(json.loads(path.read_text()), f"json {path.name} ")
        elif path.suffix == ".csv":
            yield from columns(path.read_text(encoding="utf-8-sig"), path.name)
        elif path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
                    yield f"sheet {path.name} {sheet.get('name')}"


def printed(folder: Path) -> Iterator[str]:
    for choices in re.findall(r"^Usage: outscore export (\S+)", call(folder, "export --help")):
        for what in choices.split("|"):
            yield f"command export {what}"
            yield from columns(call(folder, f"export {what}"), f"export {what}")
    for question in MODELS:
        model = f"model {question.split()[0]}"
        line = f"model {question} --db=outscore.db"
        yield from keys(json.loads(call(folder, f"{line} --json")), f"json {model} ")
        yield from columns(call(folder, f"{line} --csv"), model)


def documented_columns(path: Path) -> Iterator[str]:
    """A table is documented if it heads a row of one of the manual's lists."""
    heads = re.findall(r"^\|(.*?)\|", (ROOT / "docs/database.md").read_text(), re.MULTILINE)
    with closing(sqlite3.connect(path)) as database:
        for table in re.findall(r"`(\w+)`", "".join(heads)):
            for name, in database.execute("SELECT name FROM pragma_table_info(?)", (table,)):
                yield f"table {table} {name}"


def offered() -> set[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, lines in synthetic_job().items():
            (folder / name).write_text("".join(line + "\n" for line in lines))
        call(folder, "run")
        return {*commands(folder, ""), *report_files(folder / "outscore-report"), *printed(folder),
                *documented_columns(folder / "outscore.db"),
                *(f"exit {attempt(folder, line).returncode} {outcome}"
                  for outcome, line in OUTCOMES.items())}


def promised() -> set[str]:
    return {line for line in LIST.read_text().splitlines() if line and not line.startswith("#")}


if __name__ == "__main__":
    new = sorted(offered() - promised())
    if new:
        with LIST.open("a") as file:
            print(f"\n# Since {call(ROOT, '--version').strip()}", *new, sep="\n", file=file)
    print(f"{len(new)} names added to {LIST}")
