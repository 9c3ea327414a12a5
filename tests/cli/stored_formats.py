"""Makes the synthetic databases of tests/data.

python3 tests/cli/stored_formats.py            format-N.db.gz and format-N.json
python3 tests/cli/stored_formats.py history    history-N.db.gz

N is the format that the program writes. OUTSCORE names another program than build/outscore.
"""

import gzip
import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

from harness import ENVIRONMENT, OUTSCORE, ROOT

DATA = ROOT / "tests/data"
ZONE = ("--tz", "Europe/Berlin")
PROSE_AND_PLOTS = {"title", "message", "assumptions", "plot"}


def traffic(value: int) -> list[str]:
    return ["time,site,gb", *(f"2025-01-01 {hour:02}:00,A,{value + hour % 6}" for hour in range(24))]


# The history is these, each loaded after the other. The second set overwrites the first.
GOOD = {"sites": ["site,region", "A,N", "B,S"],
        "maintenance": ["start,end", "2025-01-01 01:00,2025-01-01 02:00"],
        "tickets": ["id,site,start,end", "1,A,2025-01-01 10:00,2025-01-01 11:00",
                    "2,B,2025-01-02 10:00,2025-01-02 12:00"],
        "traffic": traffic(1)}
BAD = {"sites": ["site,region", "A,wrong", "B,S", "C,S"],
       "maintenance": ["start,end", "2025-01-01 00:00,2025-01-01 10:30"],
       "tickets": ["id,site,start,end", "1,A,2025-01-01 10:00,2025-01-01 19:00",
                   "3,B,2025-01-03 10:00,2025-01-03 14:00", "4,A,a bad row,"],
       "traffic": traffic(900)}


def call(folder: Path, *arguments: str, stdin: str = "") -> None:
    subprocess.run([OUTSCORE, *arguments], cwd=folder, env=ENVIRONMENT, input=stdin, text=True,
                   stdout=subprocess.DEVNULL, check=True)


def load(folder: Path, kind: str, lines: list[str]) -> None:
    """Through standard input and with --db, so that the database holds no path."""
    call(folder, "ingest", f"--{kind}", "-", "--db", "outscore.db", "--quiet", *ZONE,
         stdin="\n".join(lines) + "\n")


def figures_of(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: figures_of(inner) for key, inner in value.items() if key not in PROSE_AND_PLOTS}
    return [figures_of(inner) for inner in value] if isinstance(value, list) else value


def keep(folder: Path, stem: str) -> str:
    with closing(sqlite3.connect(folder / "outscore.db")) as database:
        name = f"{stem}-{database.execute('PRAGMA user_version').fetchone()[0]}"
    (DATA / f"{name}.db.gz").write_bytes(gzip.compress((folder / "outscore.db").read_bytes(), mtime=0))
    print(f"wrote {name}")
    return name


def make_history(folder: Path) -> None:
    for kind, lines in (*GOOD.items(), *BAD.items()):
        load(folder, kind, lines)
    keep(folder, "history")


def make_report(folder: Path) -> None:
    call(folder, "simulate", "--out", "made", "--sites", "5", "--days", "28", "--from", "2025-10-13", *ZONE)
    for kind in ("sites", "links", "maintenance", "tickets", "traffic"):
        lines = (folder / f"made/{kind}.csv").read_text().splitlines()
        load(folder, kind, lines + ["a bad row"] * (kind == "tickets"))
    call(folder, "report", "--from", "2025-10-27", "--to", "2025-11-10")
    report = figures_of(json.loads((folder / "outscore-report/report.json").read_text()))
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in report.items()]
    (DATA / f"{keep(folder, 'format')}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (make_history if sys.argv[1:] == ["history"] else make_report)(Path(scratch))
