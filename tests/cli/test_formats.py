"""The same tickets, saved in other ways, give the same outages."""

from harness import Case
from reading import Reading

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


class Conventions(Reading):
    def test_what_the_first_thousand_rows_leave_open_is_settled_by_the_whole_file(self) -> None:
        early = "".join(f"01/01/2025 00:00;S{n};1\n" for n in range(1500))
        late = "01/02/2025 00:00;Z;1.234\n01/13/2025 00:00;Z;2,5\n"
        self.assertEqual(self.traffic("time;site;gb\n" + early + late, "gb")[-2:],
                         ["Z 01-02T00:00 1234", "Z 01-13T00:00 2.5"])
        self.refused("traffic", "time;site;gb\n" + early + "01/01/2025 01:00;Z;1.234\n", "--decimal")

    def test_times_in_other_forms(self) -> None:
        for header, row, options in (
                ("start,end", "2025-01-15 11:00 CET,2025-01-15 12:30 CET", ("--tz=Europe/Paris",)),
                ("Start (UTC+2),End (UTC+2)", "2025-01-15 12:00,2025-01-15 13:30", ()),
                ("start,end", "15.1.2025 10.00,15-JAN-25 11.30.00.000000 AM", ()),
                ("start,duration (mm:ss)", "2025-01-15 10:00,90:00", ()),
                ("opened,Downtime", "2025-01-15 10:00,01:30:00", ()),
                ("Start Date,Start Time,duration", "2025-01-15 00:00:00,10:00,1h 30m", ())):
            self.assertEqual(self.tickets(f"site,{header}\nA,{row}\n", *options),
                             ["A 01-15T10:00 01-15T11:30"], row)

    def test_times_that_would_be_guesses_are_rejected(self) -> None:
        for header, row, reason in (("start,end", "2025-01-15 11:00 CST,", "--tz"),
                                    ("start,duration", "2025-01-15 11:00,1M 5h", "not a duration"),
                                    ("Start Date,Start Time,end", "2025-01-15,,", "no time of day")):
            self.ingest("tickets", f"site,{header}\nA,{row}\n")
            self.assertIn(reason, self.export("rejects")[0]["reason"])

    def test_serial_days_and_half_days(self) -> None:
        self.assertEqual(self.tickets("site,start,end\nA,45678.5,45678.75\n"
                                      "B,2025-01-22 11:30 AM,2025-01-22 12:30 PM\nC,2025-01-23 12:10 AM,"),
                         ["A 01-21T12:00 01-21T18:00", "B 01-22T11:30 01-22T12:30", "C 01-23T00:10"])

    def test_a_second_header_with_other_columns_refuses_the_file(self) -> None:
        self.refused("traffic", "time,site,dl,ul\n2025-01-15 10:00,A,1,2\n"
                     "time,site,ul,dl\n2025-01-15 11:00,A,2,1\n", "line 3: a second header")
        self.refused("traffic", "time,A\n2025-01-15 10:00,1\ntime,B\n2025-01-15 10:00,2\n", "second header")

    def test_a_repeated_name_is_told_and_a_column_can_be_named_by_its_place(self) -> None:
        text = "site,site,start,end\nA,B,2025-01-15 10:00,\n"
        for options, site, codes in (((), "A", ["column_guessed"]),
                                     (("--map=tickets.site=site",), "A", ["column_guessed"]),
                                     (("--map=tickets.site=#2",), "B", [])):
            self.assertEqual((self.tickets(text, *options)[0][0], self.warned()), (site, codes))

    def test_a_refusal_of_another_script_names_the_option(self) -> None:
        text = "站点,备注\n北京,无\n"
        self.refused("tickets", text.encode("gbk"), "say --encoding")
        self.ingest("tickets", text, code=1)
        self.assertNotIn("--encoding", self.said)

    def test_encodings_by_option(self) -> None:
        for name, written, given in (
                ("Київ", "cp1251", "cp1251"), ("東京", "shift_jis", "SHIFT_JIS"),
                ("חיפה", "cp1255", "cp1255"), ("Zürich", "utf-16-be", "utf-16"),
                ("Zürich", "utf-8-sig", "cp1251")):
            text = f"start,end,site\n2025-01-15 10:00,,{name}".encode(written)
            self.assertEqual(self.tickets(text, "--encoding", given), [f"{name} 01-15T10:00"])
            self.assertEqual(self.warned(), [])
        text = "site,start,end\nКиїв,2025-01-15 10:00,\n".encode()
        self.tickets(text, "--encoding=cp1251")
        self.assertEqual(self.warned(), ["encoding_doubtful"])
        self.tickets(text.decode().encode("cp1251"))
        self.assertEqual(self.warned(), ["encoding_doubtful"])
        self.refused("tickets", text.decode().encode("cp1251"), "check --encoding", "--encoding=utf-8")
        self.refused("tickets", text.decode().encode("utf-16")[:-1], "not valid UTF-16")
        self.ingest("tickets", text, "--encoding=ascii//IGNORE", code=2)
