"""Workbooks of Excel 5 to 2003."""

import gzip
import random
import struct
import subprocess

from harness import ENVIRONMENT, OUTSCORE
from old_workbook import (CLOCK, DAY, ELAPSED, PADDED, cell, compound, formula, number, record, special,
                          stream, string, substream, texts)
from reading import Reading

HEADER = texts(0, "site", "start", "end")
START, END = "2025-01-15 10:00", "2025-01-15 11:30"
OUTAGE = "01-15T10:00 01-15T11:30"
SERIAL = 45672  # 2025-01-15


def book(records: bytes, shared: bytes = b"") -> bytes:
    return compound(stream({"S": records}, shared))


class Cells(Reading):
    def test_a_format_hides_no_part_of_a_time(self) -> None:
        for days, shared in ((SERIAL, b""), (SERIAL - 1462, record(0x22, b"\1\0"))):
            rows = (texts(0, "site", "start", "duration") + number(1, 0, 7, PADDED)
                    + number(1, 1, days + 0.5, DAY) + number(1, 2, 1.25, ELAPSED)
                    + texts(2, "B") + number(2, 1, days + 0.75, CLOCK) + number(2, 2, 0.125, CLOCK))
            self.assertEqual(self.tickets(book(rows, shared)),
                             ["007 01-15T12:00 01-16T18:00", "B 01-15T18:00 01-15T21:00"])

    def test_short_numbers_in_rows_that_are_out_of_order(self) -> None:
        # 5 as an integer, 12.34 as hundredths, 1.0 as a double, and 0.01 as a hundredth of that.
        values = b"".join(struct.pack("<HI", 0, bits) for bits in (22, 1234 << 2 | 3, 0x3ff00000))
        rows = (texts(1, START, "A") + record(0xbd, struct.pack("<HH", 1, 2) + values + b"\4\0")
                + cell(0x27e, 1, 5, 0, struct.pack("<I", 0x3ff00001))
                + texts(0, "time", "site", "a_gb", "b_gb", "c_gb", "d_gb"))
        self.ingest("traffic", book(rows))
        row = self.export("traffic")[0]
        self.assertEqual([row[key] for key in sorted(row) if "_gb" in key], ["5", "12.34", "1", "0.01"])

    def test_formulas_give_their_results(self) -> None:
        rows = (HEADER + formula(1, 0, special(0)) + record(0x207, string("Łódź"))
                + number(1, 1, SERIAL, DAY) + formula(1, 2, struct.pack("<d", SERIAL + 0.5), DAY)
                + texts(2, "Open", START) + formula(2, 2, special(3)))
        self.assertEqual(sorted(self.tickets(book(rows))),
                         ["Open 01-15T10:00", "Łódź 01-15T00:00 01-15T12:00"])

    def test_a_broken_end_is_no_open_ticket(self) -> None:
        for end in (formula(2, 2, special(3)), formula(2, 2, special(0)), formula(2, 2, special(2, 0x17)),
                    formula(2, 2, bytes(8), flags=2), cell(0x205, 2, 2, 0, b"\x0f\1")):
            self.ingest("tickets", book(HEADER + texts(1, "A", START, END) + texts(2, "B", START) + end))
            self.assertEqual((self.outages(), self.stored("rejects", "line", "column"), self.warned()),
                             ([f"A {OUTAGE}"], ["3 end"], ["cells_broken"]))

    def test_a_shared_text_may_change_its_width_where_a_record_ends(self) -> None:
        fonts = struct.pack("<HBH", 1, 8, 1) + b"A" + bytes(4)
        shared = (record(0xfc, struct.pack("<II", 2, 9) + fonts + struct.pack("<HB", 5, 0) + b"Z\xfc")
                  + record(0x3c, b"\1" + "ř📡".encode("utf-16-le")))
        rows = HEADER + texts(1, "", START, END) + cell(0xfd, 1, 0, 0, struct.pack("<I", 1))
        self.assertEqual(self.tickets(book(rows, shared)), [f"Züř📡 {OUTAGE}"])
        self.refused("tickets", book(rows + cell(0xfd, 2, 0, 0, struct.pack("<I", 2)), shared), "damaged")

    def test_texts_before_excel_97_and_of_scripts(self) -> None:
        for page, encoding in ((record(0x42, struct.pack("<H", 1251)), "cp1251"), (b"", "utf-8")):
            rows = b"".join(cell(0x204, n // 3, n % 3, 0, struct.pack("<H", len(word.encode(encoding)))
                                 + word.encode(encoding))
                            for n, word in enumerate(("site", "start", "end", "Київ", START, END)))
            self.assertEqual(self.tickets(substream(0x10, page + rows, 0x500)), [f"Київ {OUTAGE}"])


class Files(Reading):
    def test_hidden_sheets_charts_and_merges(self) -> None:
        rows = HEADER + texts(1, "A", START, END)
        later = rows + texts(2, "", START.replace("2025", "2024"), START.replace("2025", "2024"))
        chart = substream(0x20, texts(2, "Chart", START, END))
        merge = record(0xe5, struct.pack("<5H", 1, 1, 2, 0, 0))
        data = compound(stream({"Old": rows + texts(2, "B", START, END), "New": chart + later + merge},
                               hidden="Old"))
        first, second = sorted(self.tickets(gzip.compress(data)), key=lambda outage: "2024" in outage)
        self.assertEqual((first, second[:7]), (f"A {OUTAGE}", "A 2024-"))
        self.assertEqual(len(self.tickets(data, "--sheet", "old")), 2)

    def test_a_large_file_that_fills_its_sheet_is_warned_of(self) -> None:
        drawing = record(0xec, bytes(8000)) * 2000
        self.assertEqual(self.tickets(book(HEADER + drawing + texts(65535, "A", START, END))),
                         [f"A {OUTAGE}"])
        self.assertEqual(self.warned(), ["export_cut"])

    def test_refusals_name_their_cause(self) -> None:
        whole = stream({"S": HEADER + texts(1, "A", START, END)})
        for data, cause in ((book(HEADER, record(0x2f, bytes(6))), "password"),
                            (compound(whole, "EncryptedPackage"), "password"),
                            (compound(whole, "WordDocument"), "no workbook"),
                            (compound(whole[:-4]), "breaks off"), (compound(whole)[:-512], "cut short"),
                            (book(HEADER + record(0x203, bytes(9))), "breaks off"),
                            (b"\x09\x04\x06\0" + bytes(6), "Excel 4")):
            self.refused("tickets", data, cause)
        with open(self.folder / self.write_bytes("big.xls", compound(whole)), "ab") as file:
            file.truncate(2**27)
        self.call("ingest", "--tickets", "big.xls", code=1)
        self.assert_told("limit of 128 MiB")

    def test_damage_costs_only_its_own_file(self) -> None:
        chance = random.Random(11)
        for n in range(300):
            data = bytearray(book(HEADER + b"".join(texts(k + 1, "A", START, END) for k in range(1 + n % 50))))
            for _ in range(4):
                data[chance.randrange(8, len(data))] = chance.choice((0, 1, 2, 255))
            self.write_bytes(f"in/{n}.xls", data)
        done = subprocess.run([OUTSCORE, "inspect", "--tickets", "in"], cwd=self.folder, env=ENVIRONMENT,
                              capture_output=True, check=False)
        self.assertEqual((done.returncode, done.stdout.count(b".xls: ")), (1, 300), done.stderr[-999:])
