"""`outscore inspect`."""

import gzip

from harness import Case


class Inspect(Case):
    def test_it_shows_what_it_found_and_its_section_reads_the_files_alike(self) -> None:
        self.write_bytes("t.gz", gzip.compress(
            "Report\nTicket # ;Node;Start Date;Start Time;Duration;Art;Node\n"
            "7;Zürich;15.01.2025;10:00;90;a # b;x\n"
            .encode("cp1252")))
        self.write("k/1.csv", "time,Zürich,Bern", "2025-01-15 10:00,1.5,2")
        self.write("k/2.csv", "time,Zürich,Basel", "2025-01-15 12:00,1.5,2")
        options = ("--tickets=t.gz", "--traffic=k", "--tz=Europe/Zurich", "--duration-unit=min",
                   "--only=Art=a # b")
        before = sorted(self.folder.iterdir())
        shown = self.call("inspect", *options)
        self.assertEqual(sorted(self.folder.iterdir()), before)
        for phrase in ("gzip, Windows-1252 text with semicolons, header on line 2", "day first",
                       "Start Date+Start Time", "2025-01-15T11:30:00+01:00", "each of 2 columns",
                       "k/2.csv: 1 row of traffic would load", "date-order = dmy"):
            self.assertIn(phrase, shown)
        self.assert_told("not '#7'")
        expected = self.score(*options)
        self.write("elsewhere/outscore.ini", shown[shown.index("# To read"):])
        again = self.score_afresh("elsewhere")
        self.assertEqual((again["window"], again["sites"]), (expected["window"], expected["sites"]))
        self.assertEqual(len(again["sites"]), 3)

    def test_a_file_with_no_header_is_said_to_have_none(self) -> None:
        self.write("t.csv", *(f"A,2025-01-{day} 10:00,2025-01-{day} 11:00" for day in (14, 15, 16)))
        self.assertIn("with commas, no header\n", self.call(
            "inspect", "--tickets=t.csv", "--map=tickets.site=#1", "--map=tickets.start=#2", "--map=tickets.end=#3"))

    def test_a_refused_file_still_shows_its_columns(self) -> None:
        self.write("t.csv", "site,start,end,\x1b[2J", "A,01/02/2025 10:00,01/02/2025 11:00,x")
        shown = self.call("inspect", "--tickets", "t.csv", code=1)
        self.assert_told("--date-order")
        self.assertRegex(shown, r"(?s)would be refused.*commas.*start +start")
        self.assertNotIn("\x1b", shown)
        self.assertNotIn("outscore.ini", shown)
