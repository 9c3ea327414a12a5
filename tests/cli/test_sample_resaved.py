"""The sample's tickets, traffic and site list, saved in other ways, give the same report."""

import csv
import gzip
import io
import lzma
import random
import re
from datetime import datetime, timedelta, timezone
from typing import Callable, Sequence
from zoneinfo import ZoneInfo

from harness import ROOT, Case, Json, site
from test_containers import zstd
from workbook import workbook, zipped

Rows = list[list[str]]
KINDS = ("tickets", "traffic", "sites")
BERLIN = ZoneInfo("Europe/Berlin")
TIME = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?$")
DECIMAL = re.compile(r"\d+\.\d+$")


def read(kind: str) -> Rows:
    with open(ROOT / "sample-data" / f"{kind}.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))
    # The days around the change of clocks keep the many runs quick.
    return rows if kind != "traffic" else [rows[0], *(
        row for row in rows[1:] if "2025-10-25" <= row[0] < "2025-10-28")]


SAMPLE = {kind: read(kind) for kind in KINDS}


def text(rows: Sequence[Sequence[object]], delimiter: str = ",", end: str = "\n") -> str:
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=end).writerows(rows)
    return out.getvalue()


def plain(rows: Rows) -> bytes:
    return text(rows).encode()


def retimed(rows: Rows, form: Callable[[datetime], object]) -> list[list[object]]:
    """The second row of a site or cell with a time that autumn repeats is from after the change."""
    seen: set[tuple[str, ...]] = set()
    out: list[list[object]] = []
    for row in rows:
        key = (*row[:2], row[-1])
        fold = int(key in seen)
        seen.add(key)
        out.append([form(datetime.fromisoformat(cell).replace(fold=fold)) if TIME.match(cell)
                    else cell for cell in row])
    return out


def with_times(form: Callable[[datetime], object]) -> Callable[[Rows], bytes]:
    return lambda rows: text(retimed(rows, form)).encode()


def exact(time: datetime) -> datetime:
    return time.replace(tzinfo=time.tzinfo or BERLIN).astimezone(timezone.utc)


def european(rows: Rows) -> bytes:
    commas = [[cell.replace(".", ",") if DECIMAL.match(cell) else cell for cell in row] for row in rows]
    return text(retimed(commas, lambda time: f"{time:%d.%m.%Y %H:%M:%S}"), ";", "\r\n").encode("cp1252")


def decorated(rows: Rows) -> bytes:
    body = [[cell or "NULL" for cell in row] for row in rows[1:]]
    return plain([["Export"], [], rows[0], *body[:9], [], rows[0], *body[9:], [f"Total: {len(body)}"]])


def as_workbook(rows: Rows) -> bytes:
    cells = [[float(cell) if isinstance(cell, str) and DECIMAL.match(cell) else cell or None
              for cell in ["", *row]] for row in retimed(rows, lambda time: time)]
    return workbook({"Notes": [["From the NOC"]], "Data": [["Export"], *cells]})


WAYS: dict[str, Callable[[Rows], bytes]] = {
    "gzip": lambda rows: gzip.compress(plain(rows)),
    "xz": lambda rows: lzma.compress(plain(rows)),
    "zstd": lambda rows: zstd(plain(rows)),
    "zip": lambda rows: zipped({"export.csv": plain(rows)}),
    "xlsx": as_workbook,
    "UTF-16 with tabs": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "a mark, bars and carriage returns": lambda rows: text(rows, "|", "\r").encode("utf-8-sig"),
    "European": european,
    "titles, repeats, NULL and a total": decorated,
    "American": with_times(lambda time: f"{time:%m/%d/%y %I:%M:%S %p}"),
    "month names": with_times(lambda time: f"{time:%d %b %Y %H:%M:%S}"),
    "offsets": with_times(lambda time: time.replace(tzinfo=BERLIN).isoformat()),
    "Unix seconds": with_times(lambda time: int(exact(time).timestamp())),
    "Unix milliseconds": with_times(lambda time: int(exact(time).timestamp()) * 1000),
    "serial days": with_times(lambda time: (time - datetime(1899, 12, 30)) / timedelta(days=1)),
}


class Resaved(Case):
    def run_on(self, *options: str, **files: bytes) -> Json:
        paths = [f"--{kind}={self.write_bytes(kind, files.get(kind) or plain(SAMPLE[kind]))}"
                 for kind in KINDS]
        return self.score_afresh(*paths, "--tz=Europe/Berlin", "--from=2025-09-01", "--to=2025-12-01",
                                 *options)

    def test_each_way_of_saving(self) -> None:
        expected = self.run_on()
        self.assertGreater(expected["network"]["metrics"]["traffic_gb"]["loss"], 0)
        for name, save in WAYS.items():
            with self.subTest(name):
                files = {kind: save(rows) for kind, rows in SAMPLE.items()}
                self.assertEqual(self.run_on(**files), expected)

    def test_tickets_in_other_shapes(self) -> None:
        expected = self.run_on()
        header, *rows = SAMPLE["tickets"]
        spans = [[exact(datetime.fromisoformat(cell)) for cell in row[2:4] if cell] for row in rows]
        lengths = [[*row[:3], f"{(span[-1] - span[0]).total_seconds():.0f} s" if row[3] else "", *row[4:]]
                   for row, span in zip(rows, spans)]
        history = [version for row in rows for version in (
            [*row, "2025-12-02"], [row[0], "N-01", row[2], "", "open", *row[5:], "2025-12-01"])]
        random.Random(6).shuffle(history)
        cells = [[*row[:2], row[2][:10], row[2][11:], row[3][:10], row[3][11:], *row[4:]]
                 for row in rows]
        for table in ([[*header[:3], "duration", *header[4:]], *lengths],
                      [[*header, "updated"], *history],
                      [[*header[:2], "Start Date", "Start Time", "End Date", "End Time", *header[4:]],
                       *cells]):
            self.assertEqual(self.run_on(tickets=plain(table)), expected, table[0])
        events = [[row[0], row[1], time.isoformat(), state, *row[5:]]
                  for row, span in zip(rows, spans) for time, state in zip(span, ("down", "up"))]
        log = plain([["id", "site", "time", "state", *header[5:]], *events])
        self.assertEqual(self.run_on(tickets=log)["sites"], expected["sites"])

    def test_traffic_in_other_shapes(self) -> None:
        whole_sites = [row for row in SAMPLE["traffic"] if not row[-1]]
        rows = retimed(whole_sites, exact)
        expected = self.run_on(traffic=text([["time", "site", "gb"], *(row[:3] for row in rows)]).encode())
        sites = sorted({str(row[1]) for row in rows})
        values = {(row[0], row[1]): row[2] for row in rows}
        wide = [[time, *(values.get((time, name), "") for name in sites)]
                for time in dict.fromkeys(row[0] for row in rows)]
        self.assertEqual(self.run_on("--wide=gb", traffic=text([["time", *sites], *wide]).encode()),
                         expected)
        ends = retimed(whole_sites, lambda time: exact(time) + timedelta(hours=1))
        self.assertEqual(self.run_on(traffic=text([["End Time", "site", "gb"],
                                                   *(row[:3] for row in ends)]).encode()), expected)

    def test_a_site_alone_and_in_any_order_of_rows(self) -> None:
        files = {}
        for kind in ("tickets", "traffic"):
            header, *rows = retimed(SAMPLE[kind], exact)
            own = [row for row in rows if row[1] == "N-05"]
            files[kind] = text([header, *random.Random(6).sample(own, len(own))]).encode()
        among, alone = site(self.run_on(), "N-05"), site(self.run_on(**files), "N-05")
        self.assert_figures(alone, **{key: among[key] for key in (
            "downtime_hours", "mtbf_hours", "mttr_hours")})
        self.assert_figures(alone["metrics"]["traffic_gb"], loss=among["metrics"]["traffic_gb"]["loss"])
