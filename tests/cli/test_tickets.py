"""Which ticket rows count, and when a ticket ends."""

import itertools

from harness import Case, Json, warnings

HEADER = "id,site,start,end"


class Identity(Case):
    def load(self, *files: tuple[str, ...], header: str = HEADER) -> Json:
        (self.folder / "outscore.db").unlink(missing_ok=True)
        for number, rows in enumerate(files):
            self.call("ingest", "--tickets", self.write(f"{number}.csv", header, *rows))
        self.call("report", "--period", "2025-01")
        network: Json = self.report()["network"]
        return network

    def test_repeated_alarms_loaded_twice(self) -> None:
        rows = tuple(f",A,2025-01-15 10:0{minute},2025-01-15 10:30" for minute in range(3))
        self.assert_figures(self.load(rows, rows), failures=1, mttr_hours=0.5)
        self.assertEqual(self.report()["data"]["tickets"], 3)

    def test_a_ticket_split_at_midnight(self) -> None:
        network = self.load(("7,A,2025-01-15 18:00,2025-01-15 23:59:59",),
                            ("7,A,2025-01-16 00:00,2025-01-16 02:00",))
        self.assert_figures(network, failures=1, downtime_hours=8 - 1 / 3600)

    def test_an_old_export_does_not_reopen_a_ticket(self) -> None:
        for ticket_id in ("7", ""):
            monday = (f"{ticket_id},A,2025-01-13 22:00,",)
            tuesday = (f"{ticket_id},A,2025-01-13 22:00,2025-01-14 01:00",)
            self.assert_figures(self.load(monday, tuesday, monday), downtime_hours=3, mttr_hours=3)

    def test_a_later_row_corrects_one_that_it_overlaps(self) -> None:
        network = self.load(("7,A,2025-01-15 10:00,2025-01-15 20:00",),
                            ("7,a,2025-01-15 11:00,2025-01-15 12:00",
                             "7,B,2025-01-15 11:00,2025-01-15 13:00"))
        self.assert_figures(network, failures=2, downtime_hours=3, site_count=2)

    def test_without_an_id_the_longest_of_a_file_and_the_later_file_count(self) -> None:
        long, short = ",A,2025-01-15 10:00,2025-01-15 14:00", ",A,2025-01-15 10:00,2025-01-15 11:00"
        self.assert_figures(self.load((long, short)), downtime_hours=4)
        self.assert_figures(self.load((long,), (short,)), downtime_hours=1)

    def test_the_newest_version_wins_in_any_order(self) -> None:
        files = [("7,WRONG,2025-01-02 10:00,2025-01-02 20:00,2025-01-15 23:00",),
                 ("7,A,2025-01-15 22:00,2025-01-15 23:59,2025-01-16 00:05",),
                 ("7,A,2025-01-16 00:00,2025-01-16 23:59,2025-01-17 00:05",),
                 ("7,A,2025-01-17 00:00,2025-01-17 01:02,2025-01-17 02:00",)]
        for order in list(itertools.permutations(files))[::5]:
            self.assert_figures(self.load(*order, header=HEADER + ",updated"),
                                site_count=1, failures=1, downtime_hours=27)

    def test_a_newer_version_may_reopen(self) -> None:
        network = self.load(("7,A,2025-01-31 10:00,2025-01-31 11:00,2025-01-31 11:00",
                             "7,A,2025-01-31 10:00,,2025-01-31 12:00"), header=HEADER + ",updated")
        self.assert_figures(network, downtime_hours=14, mttr_hours=None)

    def test_sources_keep_their_own_ids_also_through_an_export(self) -> None:
        self.write("a.csv", HEADER, "7,A,2025-01-15 10:00,2025-01-15 12:00")
        self.write("b.csv", HEADER, "7,A,2025-01-15 11:00,2025-01-15 13:00")
        self.write("two.ini", "[noc]", "tickets = a.csv", "[field]", "tickets = b.csv")
        self.assert_figures(self.score("--config", "two.ini")["network"], downtime_hours=3)
        self.write_bytes("all.csv", self.call("export", "tickets").encode())
        self.assert_figures(self.score_afresh("--tickets", "all.csv")["network"], downtime_hours=3)

    def test_reading_a_file_again_in_the_right_zone_replaces_the_wrong_reading(self) -> None:
        self.write("t.csv", HEADER, ",A,2025-01-15 10:00,2025-01-15 11:00")
        self.write("k.csv", "time,site,gb", "2025-01-15 08:00,A,1", "2025-01-15 09:00,A,1")
        files = ("--tickets", "t.csv", "--traffic", "k.csv")
        self.score(*files)
        again = self.score(*files, "--tz", "America/New_York")
        self.assertEqual(len(self.export("traffic")), 2)
        self.assertEqual(again, self.score_afresh(*files, "--tz", "America/New_York"))

    def test_a_cancelled_maintenance_window_goes(self) -> None:
        self.write("t.csv", HEADER, "1,A,2025-01-15 10:00,2025-01-15 11:00")
        first, second = "2025-01-15 01:00,2025-01-15 02:00", "2025-01-15 03:00,2025-01-15 05:00"
        for windows, hours in (((first, second), 3), ((first,), 1), ((second,), 3)):
            self.write("m.csv", "start,end", *windows)
            report = self.score("--tickets", "t.csv", "--maintenance", "m.csv")
            self.assert_figures(report["network"], planned_hours=hours)


class Ends(Case):
    def downtime(self, header: str, row: str, *options: str) -> float:
        self.write("t.csv", f"site,start,{header}", f"A,2025-01-15 19:52,{row}")
        report = self.score_afresh("--tickets", "t.csv", "--to", "2025-01-16 19:52", *options)
        return round(float(report["network"]["downtime_hours"]) * 60, 6)

    def test_the_order_of_the_rules(self) -> None:
        header = "restored,closed,duration,status"
        for row, minutes in (("2025-01-15 20:10,2025-01-16 09:11,5 min,open", 18),
                             (",2025-01-16 09:11,5 min,In Progress", 1440),
                             ("-,,5 min,", 1440),
                             (",2025-01-16 09:11,5 min,closed", 5),
                             (",2025-01-15 20:52,,closed", 60),
                             (",,,", 1440)):
            self.assertEqual(self.downtime(header, row), minutes, row)

    def test_closed_without_an_end_is_rejected(self) -> None:
        self.write("t.csv", "site,start,end,status", "A,2025-01-15 10:00,,Closed Complete")
        self.call("ingest", "--tickets", "t.csv")
        self.assertIn("no end time", self.export("rejects")[0]["reason"])

    def test_the_close_time_is_warned_of(self) -> None:
        self.assertEqual(self.downtime("closed_at", "2025-01-15 20:52"), 60)
        self.assertIn("ended_by_closing", warnings(self.report()))

    def test_a_bare_duration_needs_a_unit(self) -> None:
        self.assertEqual(self.downtime("Duration (min)", "90"), 90)
        self.assertEqual(self.downtime("duration", "90", "--duration-unit", "s"), 1.5)
        self.call("ingest", "--tickets", "t.csv", code=1)
        self.assert_told("t.csv", "line 2", "--duration-unit")

    def test_planned_values_replace_the_default_and_match_whole_cells(self) -> None:
        for cause, options, minutes in (("MAINTENANCE", (), 0), ("unplanned", (), 8),
                                        ("maintenance", ("--planned", "Wartung"), 8),
                                        ("wartung", ("--planned", "x", "--planned", "Wartung"), 0)):
            self.assertEqual(self.downtime("end,cause", f"2025-01-15 20:00,{cause}", *options),
                             minutes, cause)
