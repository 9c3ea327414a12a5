"""Bad rows, bad files and hostile text."""

import sqlite3
from contextlib import closing

from harness import Case, parse_csv, warnings

HEADER = "site,start,end"
GOOD = [f"S{number},2025-01-15 10:00,2025-01-15 11:00" for number in range(200)]


class BadInput(Case):
    def test_a_bad_row_is_kept_with_its_place_and_reason(self) -> None:
        bad = {"A,2025-01-15 10:00,2025-01-15 09:00": ("end", "before the start"),
               "A,1900-01-01 00:00,2025-01-15 09:00": ("start", "before 1980"),
               "A,2025-01-15 10:00,2099-12-31 00:00": ("end", "future"),
               "A,yesterday,2025-01-15 09:00": ("start", "not a date"),
               ",2025-01-15 10:00,2025-01-15 11:00": ("site", "empty"),
               "Total,2025-01-15 10:00": ("end", "2 cells"),
               "A,B,2025-01-15 10:00,2025-01-15 11:00": ("", "4 cells")}
        self.write("t.csv", HEADER, *bad, *GOOD)
        for _ in range(2):
            data = self.score("--tickets", "t.csv")["data"]
            self.assertEqual((data["tickets"], data["rejected_rows"]), (200, 7))
            self.assert_told("7 rejected")
        rejects = self.export("rejects")
        self.assertEqual([reject["row"] for reject in rejects], list(bad))
        for line, reject in enumerate(rejects, 2):
            column, reason = bad[reject["row"]]
            self.assertEqual((reject["line"], reject["column"]), (str(line), column))
            self.assertIn(reason, reject["reason"])
            self.assertTrue(reject["file"].endswith("/t.csv"))
        self.write("t.csv", HEADER, *GOOD)
        self.assertEqual(self.score("--tickets", "t.csv")["data"]["rejected_rows"], 0)

    def test_too_many_bad_rows_refuse_the_file_whole(self) -> None:
        self.write("t.csv", HEADER, *GOOD[:10], "A,x,y", "B,x,y")
        self.call("ingest", "--tickets", "t.csv", code=1)
        self.assert_told("t.csv", "line 12", "--max-rejects")
        self.assertEqual(self.export("tickets") + self.export("rejects"), [])
        self.call("ingest", "--tickets", "t.csv", "--max-rejects", "20")
        self.assertEqual(len(self.export("tickets")), 10)
        self.call("ingest", "--tickets", self.write("one.csv", HEADER, GOOD[0], "A,x,y"))

    def test_other_files_load_and_the_report_says_what_is_missing(self) -> None:
        self.write("in/a.csv", "site,when,eta", GOOD[1])
        self.write("in/b.csv", HEADER, GOOD[0])
        report = self.score("--tickets", "in", "--traffic", "absent.csv", code=1)
        self.assert_told("in/a.csv", "--map tickets.end=", "absent.csv")
        self.assertEqual(report["data"]["tickets"], 1)
        refusals = [w["message"] for w in report["data"]["warnings"] if w["code"] == "file_refused"]
        self.assertEqual(len(refusals), 2)
        self.assertIn("a.csv", refusals[0])
        self.write("in/a.csv", HEADER, GOOD[1])
        self.write("k.csv", "time,site,gb")
        self.assertNotIn("file_refused", warnings(self.score("--tickets", "in", "--traffic", "k.csv")))

    def test_each_refusal_names_its_cure(self) -> None:
        for option, lines, cure in (
                ("--tickets", (HEADER, "A,01/02/2025 10:00,01/02/2025 11:00"), "--date-order"),
                ("--tickets", (HEADER, "A,25-01-14 10:00,25-01-19 11:00"), "--date-order ymd"),
                ("--tickets", ("xyz,start,end", GOOD[0]), "--map tickets.site="),
                ("--tickets", (), "empty"),
                ("--traffic", ("time,site,gb", '2025-01-15 10:00,A,"1,234"'), "--decimal"),
                ("--traffic", ("time,site,gb", "2025-01-15 10:00,A,high"), "--map traffic.value="),
                ("--sites", ("A", "B"), "--map sites.site=")):
            self.call("ingest", option, self.write("f.csv", *lines), code=1)
            self.assert_told("f.csv", cure)

    def test_a_guess_between_two_columns_is_told(self) -> None:
        self.write("t.csv", "host,opened_at,outage start,resolved",
                   "A,2025-01-15 10:30,2025-01-15 10:00,2025-01-15 11:00")
        report = self.score("--tickets", "t.csv")
        self.assert_figures(report["network"], downtime_hours=1)
        self.assertIn("not 'opened_at'", warnings(report)["column_guessed"]["message"])

    def test_text_stays_text(self) -> None:
        names = ["=1+1", "'); DROP TABLE sites; --", "\x1b[2Jred", "@x,\"y\"", "'+1", "007"]
        quoted = ['"' + ("'" if name == "'+1" else "") + name.replace('"', '""') + '"'
                  for name in names]
        self.write("t.csv", HEADER, *(f"{name},2025-01-15 10:00,2025-01-15 1{hour}:00"
                                      for hour, name in enumerate(reversed(quoted), 1)))
        report = self.score("--tickets", "t.csv")
        self.assertEqual([entry["site"] for entry in report["sites"]], names)
        self.assertNotIn("\x1b", self.stdout + self.stderr)
        table = parse_csv((self.folder / "outscore-report/sites.csv").read_text())
        self.assertEqual([row["site"][0] for row in table], list("''\x1b''0"))
        self.write_bytes("again.csv", self.call("export", "tickets").encode())
        self.assertEqual(self.score_afresh("--tickets", "again.csv"), report)

    def test_a_foreign_or_newer_database_is_left_alone(self) -> None:
        self.write("t.csv", HEADER, GOOD[0])
        self.write("text.db", "not a database, and long enough for SQLite to look at its header")
        self.call("ingest", "--tickets", "t.csv", "--db", "newer.db")
        for name, sql in (("other.db", "CREATE TABLE t (x)"), ("newer.db", "PRAGMA user_version=99")):
            with closing(sqlite3.connect(self.folder / name)) as database:
                database.execute(sql)
        for name, phrase in (("text.db", "not an outscore"), ("other.db", "not an outscore"),
                             ("newer.db", "newer outscore")):
            before = (self.folder / name).read_bytes()
            self.call("run", "--tickets", "t.csv", "--db", name, code=1)
            self.assert_told(name, phrase)
            self.assertEqual((self.folder / name).read_bytes(), before)

    def test_stages_out_of_order(self) -> None:
        self.call("fit", code=1)
        self.assert_told("outscore ingest")
        self.assertFalse((self.folder / "outscore.db").exists())
        self.call("ingest", "--tickets", self.write("t.csv", HEADER, GOOD[0]))
        self.call("report", code=1)
        self.assert_told("outscore fit")
        self.call("fit")
        self.call("ingest", "--tickets", self.write("u.csv", HEADER, GOOD[1]))
        self.call("report")
        self.assertIn("stale_fit", warnings(self.report()))
