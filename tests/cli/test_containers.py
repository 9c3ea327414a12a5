"""Packed files and workbooks."""

import bz2
import gzip
import io
import lzma
import random
import subprocess
import tarfile
import zipfile
from datetime import datetime, time, timedelta
from typing import Callable

from reading import Reading
from workbook import PADDED, WITH_WORD, Raw, workbook, zipped

TEXT = b"site,start,end\nA,2025-01-15 10:00,2025-01-15 11:30\n"
OUTAGE = ["A 01-15T10:00 01-15T11:30"]
START, END = datetime(2025, 1, 15, 10), datetime(2025, 1, 15, 11, 30)
HEADER = ("site", "start", "end")


def zstd(data: bytes) -> bytes:
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


def tarred(data: bytes) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        member = tarfile.TarInfo("export/t.csv")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


PACKERS: dict[str, Callable[[bytes], bytes]] = {
    "gzip": gzip.compress, "xz": lzma.compress, "zstd": zstd, "bzip2": bz2.compress, "tar": tarred,
    "zip": lambda data: zipped({"t.csv": data}),
    "stored zip": lambda data: zipped({"t.csv": data}, zipfile.ZIP_STORED)}


class Packed(Reading):
    def test_known_by_content_in_files_and_pipes(self) -> None:
        for name, pack in PACKERS.items():
            self.assertEqual(self.tickets(pack(TEXT)), OUTAGE, name)
            self.call("ingest", "--tickets", "-", "--db", f"{name}.db", stdin=pack(TEXT))
            self.assert_told("1 row of tickets")

    def test_streams_that_were_joined_are_read_to_their_end(self) -> None:
        for name in ("gzip", "xz", "zstd", "bzip2"):
            self.assertEqual(self.tickets(PACKERS[name](TEXT[:20]) + PACKERS[name](TEXT[20:])), OUTAGE)

    def test_zeros_may_follow_gzip_but_nothing_else(self) -> None:
        self.assertEqual(self.tickets(gzip.compress(TEXT) + bytes(70000)), OUTAGE)
        self.refused("tickets", gzip.compress(TEXT) + bytes(400) + b"B,", "damaged")

    def test_a_method_that_is_not_known_is_no_damage(self) -> None:
        packed = bytearray(zipped({"t.csv": TEXT}))
        packed[8] = packed[packed.index(b"PK\1\2") + 10] = 9  # Deflate64
        self.refused("tickets", bytes(packed), "the program that packed it")

    def test_cut_or_damaged_is_never_a_shorter_file(self) -> None:
        chance = random.Random(6)
        rows = "".join(f"S{chance.random()},2025-01-15 10:00,2025-01-15 11:30\n" for _ in range(6000))
        for name, pack in PACKERS.items():
            whole = pack(TEXT + rows.encode())
            self.assertEqual(len(self.tickets(whole)), 6001, name)
            middle = len(whole) // 2
            for broken in (whole[:middle], whole[:-3], whole[:12],
                           whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1:]):
                with self.subTest(name, size=len(broken)):
                    self.refused("tickets", broken, "damaged or cut short")

    def test_an_archive_of_one_export_is_that_export(self) -> None:
        extras = {"README.txt": b"x", "__MACOSX/._t.csv": b"\0", "folder/": b""}
        self.assertEqual(self.tickets(zipped({**extras, "Störungen.csv": TEXT})), OUTAGE)
        self.assertEqual(self.tickets(zipped({"Störungen/t.csv": TEXT, "Störungen/README": b"x"})), OUTAGE)
        self.refused("tickets", zipped(extras), "no export")

    def test_other_formats_are_named(self) -> None:
        self.refused("tickets", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls")
        self.refused("tickets", zipped({"_rels/.rels": b'<Relationship Type="/officeDocument" Target="word/d.xml"/>'}),
                     "a document")
        self.refused("tickets", zipped({"content.xml": b"<x/>"}), "OpenDocument")
        self.refused("tickets", b"<!DOCTYPE html>\n<title>Log in</title>", "web page")


class Workbooks(Reading):
    def test_titles_units_an_empty_column_and_two_cells_for_a_time(self) -> None:
        day = datetime(2025, 1, 15)
        rows: list[tuple[object, ...]] = [
            (None, "Outage report"), (),
            (None, "Site", "Start Date", "Start Time", "End Date", "End Time", "Cause"),
            (None, None, "yyyy-mm-dd", "hh:mm"),
            (None, "A", day, time(10), day, time(11, 30), "NA"), (None, "B", day, time(0))]
        for from_1904 in (False, True):
            self.assertEqual(self.tickets(workbook({"Jan": rows}, from_1904)),
                             ["B 01-15T00:00", *OUTAGE])

    def test_cells_of_each_type(self) -> None:
        rows = [("site", "start", "duration"),
                (Raw(f's="{PADDED}"', "<v>7</v>"), 45678.5, timedelta(hours=30)),
                (Raw('t="inlineStr"', "<is><t>B \"x\"</t></is>"),
                 Raw('t="d"', "<v>2025-01-22T10:00:00</v>"), Raw('t="str"', "<f>X</f><v>1h</v>")),
                (101.0, "2025-01-23 10:00", Raw(f's="{WITH_WORD}"', "<v>0.5</v>"))]
        self.assertEqual(self.tickets(gzip.compress(workbook({"S": rows})), "--duration-unit", "d",
                                      "--encoding", "cp850"),
                         ["007 01-21T12:00 01-22T18:00", 'B "x" 01-22T10:00 01-22T11:00',
                          "101 01-23T10:00 01-23T22:00"])

    def test_a_number_is_never_taken_for_thousands(self) -> None:
        book = workbook({"S": [("time", "site", "gb"), (START, "A", 1.234), (END, "A", "2,5")]})
        self.assertEqual(self.traffic(book, "gb", "--decimal", "comma"),
                         ["A 01-15T10:00 1.234", "A 01-15T11:30 2.5"])

    def test_a_bad_row_has_the_sheets_row_number(self) -> None:
        rows = [(*HEADER, "note"), ("A", START, END, "two\nlines"), (),
                ("B", START, Raw("", "<f>B4+1</f>"))]
        self.ingest("tickets", workbook({"S": rows}, merged="A2:A3"))
        self.assertEqual(self.stored("rejects", "line", "column"), ["4 end"])
        self.assertEqual(self.warned(), ["cells_broken"])

    def test_one_sheet_is_read_and_named(self) -> None:
        both = [HEADER, ("A", START, END), ("B", START, END)]
        book = workbook({"Cover": [("Outages",)], "North": both[:2], "All": both,
                         "Old": [*both, ("C", START, END)]}, hidden="Old")
        self.assertEqual(len(self.tickets(book)), 2)
        self.assertIn("the sheet 'All'", self.said)
        self.assertEqual(self.warned(), ["sheet_guessed"])
        for sheet, count in (("north", 1), ("2", 1), ("Old", 3)):
            self.assertEqual(len(self.tickets(book, "--sheet", sheet)), count)
            self.assertEqual(self.warned(), [])
        self.refused("tickets", book, "'Cover', 'North'", "--sheet", "South")

    def test_sheets_loaded_one_by_one_add_up(self) -> None:
        self.tickets(workbook({name: [HEADER, (name, START, END)] for name in "AB"}), "--sheet", "A")
        self.call("ingest", "--tickets", "f.csv", "--sheet", "B")
        self.assertEqual(self.stored("tickets", "site"), ["A", "B"])

    def test_a_damaged_workbook_is_refused(self) -> None:
        whole = workbook({"S": [HEADER, ("A", START, END)]})
        self.refused("tickets", whole[:-40], "damaged")
        with zipfile.ZipFile(io.BytesIO(whole)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        path = "xl/worksheets/sheet1.xml"
        for sheet in (parts[path][:-15], b'<!DOCTYPE x [<!ENTITY a "b">]>' + parts[path],
                      parts[path].replace(b"<v>3</v>", b"<v>4</v>"),
                      parts[path].replace(b'<row r="2">', b'<row r="1">')):
            self.refused("tickets", zipped({**parts, path: sheet}), "damaged")


class OtherWriters(Reading):
    def sites(self, *cells: object) -> list[str]:
        self.ingest("tickets", workbook({"S": [HEADER, *((cell, START, END) for cell in cells)]}),
                    "--max-rejects=100")
        return sorted(self.stored("tickets", "site"))

    def test_texts(self) -> None:
        self.assertEqual(self.sites(Raw('t="inlineStr"', "<v>N7</v><is><t>N7</t></is>"), 101.205,
                                    Raw('t="inlineStr"', "<is><t>N8</t></is><v>N8</v>"),
                                    "North_x0020_1", "B_x005F_x2600_1", "C_xD83D__xDCE1__x00"),
                         ["101.205", "B_x2600_1", "C📡_x00", "N7", "N8", "North 1"])

    def test_flags(self) -> None:
        flags = ("0", "false", "1", "true")
        self.ingest("tickets", workbook({"S": [(*HEADER, "planned"), *(
            (f"S{n}", START, END, Raw('t="b"', f"<v>{flag}</v>")) for n, flag in enumerate(flags))]}))
        self.assertEqual(self.query("SELECT planned FROM tickets ORDER BY site"), [0, 0, 1, 1])

    def test_a_broken_cell_is_no_site_and_no_end(self) -> None:
        broken = [Raw('t="e"', "<v>#REF!</v>"), Raw('t="e"', "<v>#GETTING_DATA</v>"), "#BEZUG!",
                  Raw("", "<f>A1</f><v></v>"), Raw('t="str"', "<f>A1</f>")]
        self.assertEqual(self.sites("#7", *broken), ["#7"])
        self.ingest("tickets", workbook({"S": [HEADER, ("A", START, END), *(
            ("B", START, cell) for cell in broken)]}), "--max-rejects=100")
        self.assertEqual((self.outages(), len(self.export("rejects"))), (OUTAGE, 5))

    def test_a_broken_site_is_not_every_site(self) -> None:
        self.ingest("maintenance", workbook({"S": [HEADER, ("#REF!", START, END)]}))
        self.assertEqual(self.stored("rejects", "column"), ["site"])

    def test_formulas_that_were_never_worked_out_are_not_zeros(self) -> None:
        def book(last: int, is_stale: bool) -> bytes:
            return workbook({"S": [("time", "site", "gb"), *(
                (at, "A", Raw("", f"<f>B1</f><v>{value}</v>")) for at, value in ((START, 0), (END, last)))]},
                is_stale=is_stale)
        self.refused("traffic", book(0, True), "formula with no saved result, in 2 cells (C2, C3)")
        for last, is_stale in ((6, True), (0, False)):
            self.assertEqual(self.traffic(book(last, is_stale), "gb"),
                             ["A 01-15T10:00 0", f"A 01-15T11:30 {last}"])

    def test_a_note_beside_the_table_and_a_package_laid_out_otherwise(self) -> None:
        for home in ("", "book/"):
            rows = [HEADER, ("A", START, END), ("B", START, END, None, "ask the night shift")]
            self.assertEqual(len(self.tickets(workbook({"S": rows}, home=home))), 2)

    def test_bare_serials_of_1904(self) -> None:
        self.assertEqual(self.tickets(workbook({"S": [HEADER, (40001, 44210.375, 44210.5)]}, True)),
                         ["40001 01-15T09:00 01-15T12:00"])
        self.assertEqual(self.warned(), ["bare_serials"])
        self.assertEqual(self.traffic(workbook({"S": [("time", "site", "gb"), (START, "A", 44210.5)]}, True),
                                      "gb"), ["A 01-15T10:00 44210.5"])

    def test_clocks_of_databases_and_dates_of_strict_workbooks(self) -> None:
        header = ("site", "Start Date", "Start Time", "end")
        end = Raw('t="d" s="1"', "<v>2025-01-15T11:29:59.9999998</v>")
        for clock in (Raw('s="2"', f"<v>{25569 + 10 / 24}</v>"), Raw('t="d" s="2"', "<v>09:59:59.99999</v>"),
                      Raw('t="d" s="2"', "<v>1970-01-01T10:00:00</v>")):
            self.assertEqual(self.tickets(workbook({"S": [header, ("A", "2025-01-15", clock, end)]})), OUTAGE)

    def test_a_number_beside_decimal_commas_is_not_thousands(self) -> None:
        rows = [("time", "site", "gb"), (START, "A", 1.234), (END, "A", "2,5")]
        self.ingest("traffic", workbook({"S": rows}))
        self.assertIn("1.234", self.call("export", "traffic"))
