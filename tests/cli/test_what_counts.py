"""Tickets with no end, rows that were left out, and time that nobody watched."""

import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

from harness import Case, Json, site, warnings

MARCH = ("--from", "2025-03-01", "--to", "2025-03-21")


class Stored(Case):
    def refit(self, sql: str, *options: str) -> Json:
        """Marks the loaded rows as any reader of exports might, and fits them."""
        with closing(sqlite3.connect(self.folder / "outscore.db")) as db, db:
            db.executescript(sql)
        self.call("fit", *options)
        self.call("report")
        return self.report()

    def load(self, header: str, *rows: str) -> None:
        self.call("ingest", "--tickets", self.write("t.csv", header, *rows))


class Unended(Case):
    def tickets(self, *rows: str, options: tuple[str, ...] = MARCH) -> Json:
        return self.score_afresh("--tickets", self.write("t.csv", "id,site,start,end", *rows),
                                 *options)

    def test_a_stale_ticket_ends_where_the_next_outage_starts(self) -> None:
        report = self.tickets("T1,A,2025-03-01 00:00,", "T2,A,2025-03-04 00:00,2025-03-04 01:00",
                              "T3,A,2025-03-10 00:00,2025-03-10 00:30")
        self.assert_figures(report["network"], downtime_hours=73.5, failures=3, repairs=3)
        self.assertEqual(report["open_outages"], [])
        warning = warnings(report)["stale_tickets"]
        self.assertEqual(warning["severity"], "serious")
        self.assertIn("(T1 at A), with 97% of the downtime", warning["message"])
        self.assertIn("would be 99.69%", warning["message"])
        self.assertEqual(self.export("tickets")[0]["end"], "")

    def test_one_later_outage_in_two_tickets_is_no_proof(self) -> None:
        report = self.tickets("T1,A,2025-03-01 00:00,", "T2,A,2025-03-04 00:00,2025-03-04 01:00",
                              "T3,A,2025-03-04 01:01,2025-03-04 02:00", "T4,A,2025-03-09 00:00,",
                              "T5,B,2025-03-10 00:00,2025-03-10 00:30")
        self.assert_figures(site(report, "A"), downtime_hours=480, failures=1)
        self.assertNotIn("stale_tickets", warnings(report))

    def test_it_is_stale_whatever_the_window_shows(self) -> None:
        rows = ("T1,A,2022-03-01 00:00,", "T2,A,2022-06-04 00:00,2022-06-04 01:00",
                "T3,A,2023-03-10 00:00,2023-03-10 00:30", "T4,A,2025-03-10 00:00,2025-03-10 02:00")
        report = self.tickets(*rows)
        self.assert_figures(report["network"], downtime_hours=2, failures=1)
        self.assertNotIn("stale_tickets", warnings(report))
        report = self.tickets(*rows, options=("--period", "2022-06"))
        self.assert_figures(report["network"], downtime_hours=73, failures=1)

    def test_an_open_ticket_that_moves_the_headline_is_serious_at_any_age(self) -> None:
        others = [f"{day},S{day},2025-03-{day:02} 00:00,2025-03-{day:02} 04:00"
                  for day in range(1, 10)]
        report = self.tickets(*others, "T1,Z,2025-03-20 12:00,", "T2,Z,2025-03-20 12:00,")
        warning = warnings(report)["long_open_tickets"]
        self.assertEqual(warning["severity"], "serious")
        self.assertIn("(T1 at Z, T2 at Z), with 25% of the downtime", warning["message"])
        self.assertIn("would be 99.25%, and not 99.00%", warning["message"])
        report = self.tickets(*others, "T1,Z,2025-03-20 16:00,")
        self.assertNotIn("long_open_tickets", warnings(report))


class Watched(Stored):
    def test_rows_that_were_left_out_show_their_sites_and_days(self) -> None:
        self.load("site,start,end", "A,2025-03-01 01:00,2025-03-01 02:00",
                  "B,2025-03-05 01:00,2025-03-05 02:00", "C,2025-03-10 01:00,2025-03-10 02:00")
        report = self.refit("UPDATE ticket_rows SET filtered = 1, current = 0 WHERE id <> 2")
        self.assert_figures(report["network"], exposure_hours=720, downtime_hours=1, site_count=3)
        self.assertEqual(report["data"]["tickets"], 1)
        report = self.refit("UPDATE ticket_rows SET other_site = 1 WHERE id = 3")
        self.assert_figures(report["network"], exposure_hours=240, site_count=2)

    def test_paused_time_is_neither_exposure_nor_planned(self) -> None:
        self.load("id,site,start,end,planned", "1,A,2025-03-03 10:00,2025-03-03 12:00,no",
                  "2,A,2025-03-03 11:00,2025-03-05 11:00,no",
                  "3,A,2025-03-05 10:00,2025-03-05 14:00,yes",
                  "4,A,2025-03-04 10:00,2025-03-04 11:00,no", "5,B,2025-03-01 00:00,,no")
        report = self.refit("UPDATE ticket_rows SET paused = 1 WHERE ticket_id IN ('2', '5')",
                            "--from", "2025-03-03", "--to", "2025-03-06")
        self.assert_figures(report["network"], exposure_hours=21, planned_hours=3,
                            downtime_hours=1, failures=1)
        self.assert_figures(site(report, "B"), exposure_hours=0, availability=None)
        self.assertIsNotNone(report["network"]["forecast"]["failures"])
        self.assertIn("2 sites (A, B) for 120 h", warnings(report)["paused_time"]["message"])
        self.assertNotIn("long_open_tickets", warnings(report))


class LongHistory(Case):
    def test_old_years_change_no_figure_but_the_count(self) -> None:
        origin = datetime(2022, 1, 1)
        starts = [origin + timedelta(minutes=97 * i) for i in range(17000)]
        rows = [f"S{i % 7},{start},{start + timedelta(minutes=5 + i % 50)}"
                for i, start in enumerate(starts)]
        reports = [self.score_afresh("--tickets", self.write("t.csv", "site,start,end", *part),
                                     "--period", "2025-01") for part in (rows, rows[-2500:])]
        self.assertEqual([report["data"].pop("tickets") for report in reports], [17000, 2500])
        self.assertIsNotNone(reports[0]["previous"])
        self.assertEqual(reports[0], reports[1])

    def test_windows_for_all_sites_count_as_each_sites_own_would(self) -> None:
        origin = datetime(2025, 3, 1)
        starts = [origin + timedelta(minutes=i * i % 28001) for i in range(300)]
        self.write("t.csv", "site,start,end", *(
            f"S{i % 3},{start},{start + timedelta(minutes=i % 90)}"
            for i, start in enumerate(starts)))
        windows = [f"2025-03-{day:02} 02:00,2025-03-{day:02} 05:00" for day in range(1, 21)]
        reports = []
        for names in ([""], ["S0", "S1", "S2"]):
            self.write("m.csv", "site,start,end", *(f"{n},{w}" for n in names for w in windows))
            reports.append(self.score_afresh("--tickets", "t.csv", "--maintenance", "m.csv"))
        self.assertEqual(reports[0]["network"], reports[1]["network"])
        self.assertEqual(reports[0]["sites"], reports[1]["sites"])


class Refusal(Case):
    def test_a_refused_file_that_leaves_nothing_to_fit_is_the_only_error(self) -> None:
        self.write("t.csv", "colour,shape", "red,round")
        self.write("s.csv", "site", "A")
        for options in ((), MARCH, ("--sites", "s.csv"),
                        ("--sites", "s.csv", *MARCH, "--target", "99", "--fail-below-target")):
            self.call("run", "--tickets", "t.csv", *options, code=1)
            self.assertEqual(self.stderr.count("error:"), 1, self.stderr)
        self.assertIn("file_refused", warnings(self.report()))
