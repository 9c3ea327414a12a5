"""The same tickets, saved in other ways, give the same outages."""

from harness import Case

PLAIN = ["site,start,end", "Zürich,2025-01-15 10:00,2025-01-15 11:30"]
EXPECTED = [("Zürich", "2025-01-15T10:00:00Z", "2025-01-15T11:30:00Z")]


class Formats(Case):
    def read(self, data: bytes, *options: str) -> list[tuple[str, str, str]]:
        (self.folder / "outscore.db").unlink(missing_ok=True)
        self.call("ingest", "--tickets", "-", *options, stdin=data)
        self.assertNotIn("rejected", self.stderr)
        return [(row["site"], row["start"], row["end"]) for row in self.export("tickets")]

    def test_encodings_delimiters_and_line_ends(self) -> None:
        for encoding, delimiter, line_end in (("utf-8-sig", ";", "\r\n"), ("utf-16", "\t", "\r\n"),
                                              ("cp1252", "|", "\r")):
            text = line_end.join(PLAIN).replace(",", delimiter)
            self.assertEqual(self.read(text.encode(encoding)), EXPECTED)
        self.assertEqual(self.read("\n".join(PLAIN).encode("cp850"), "--encoding", "cp850"), EXPECTED)

    def test_rows_that_hold_no_data(self) -> None:
        lines = ["sep=,", "Outages by site", "Date,2025-01-16", "", PLAIN[0], ",yyyy-mm-dd,", ",,",
                 PLAIN[0], PLAIN[1], "Total: 1 row"]
        self.assertEqual(self.read("\n".join(lines).encode()), EXPECTED)

    def test_headers_guessed_and_mapped(self) -> None:
        for header, row, options in (
                ("Node Name,Start Date,Start Time,End Date,End Time",
                 "Zürich,15.01.2025,10:00,15.01.2025,11:30", ()),
                ("Mast,Tag,Von,Bis+", "Zürich,2025-01-15,10:00,2025-01-15 11:30",
                 ("--map", "tickets.site=mast", "--map", "tickets.start=Tag+Von",
                  "--map", "tickets.end=Bis+")),
                ("Start (UTC),End (UTC),note", "2025-01-15 10:00,2025-01-15 11:30,x",
                 ("--site-name", "Zürich", "--tz", "Europe/Zurich"))):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            self.call("ingest", "--tickets", self.write("t.csv", header, row), *options)
            self.assertEqual([(r["site"], r["start"], r["end"])
                              for r in self.export("tickets", "--tz", "UTC")], EXPECTED, header)

    def test_the_order_of_dates_holds_for_the_whole_file_and_is_remembered(self) -> None:
        rows = [f"A,12/01/2025 {n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}," for n in range(50000)]
        found = self.read("\n".join([PLAIN[0], *rows, "A,12/31/2025 10:00,"]).encode())
        self.assertEqual((found[0][1][:10], found[-1][1][:10]), ("2025-12-01", "2025-12-31"))
        self.call("ingest", "--tickets", self.write("t.csv", PLAIN[0], "B,01/02/2026 10:00,"))
        self.assertEqual(self.export("tickets")[-1]["start"][:10], "2026-01-02")

    def test_the_decimal_mark_holds_for_the_whole_file(self) -> None:
        self.write("k.csv", "time;site;gb", "2025-01-15 10:00;A;1.234", "2025-01-15 11:00;A;12,5")
        self.call("ingest", "--traffic", "k.csv")
        self.assertEqual([row["gb"] for row in self.export("traffic")], ["1234", "12.5"])
