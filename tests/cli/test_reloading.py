"""Files that come again: grown, corrected, moved, undone, or read in another way."""

import gzip
import re

from harness import Case, Json, warnings

HEADER = "id,site,start,end"
BERLIN = ("--tz", "Europe/Berlin")


def ticket(day: int, site: str = "A") -> str:
    return f"{day},{site},2025-03-{day:02} 10:00,2025-03-{day:02} 11:00"


def samples(*days: int, rest: str = "A,1") -> list[str]:
    return [f"2025-03-{day:02} {hour:02}:00,{rest}" for day in days for hour in range(24)]


class Reloading(Case):
    def night(self, *days: int, options: tuple[str, ...] = ()) -> Json:
        return self.score("--tickets", self.write("t.csv", HEADER, *map(ticket, days)), *options)

    def ids(self) -> list[int]:
        return [int(row["id"]) for row in self.export("tickets")]

    def undo_as_told(self, report: Json, code: str) -> None:
        self.call("undo", re.findall(r"`outscore undo (\d+)`", warnings(report)[code]["message"])[0])


class OtherSettings(Reloading):
    def test_every_version_of_a_grown_file_gives_way(self) -> None:
        for step in (1, -1):
            with self.subTest(newest_first=step < 0):
                (self.folder / "outscore.db").unlink(missing_ok=True)
                self.night(1)
                self.night(*(1, 2)[::step])
                report = self.night(*(1, 2, 3)[::step], options=("--tz", "America/Chicago"))
                self.assertEqual(self.ids(), [1, 2, 3])
                self.assertNotIn("other_settings", warnings(report))

    def test_rows_that_a_new_filter_leaves_out_go(self) -> None:
        self.night(2, 1)
        self.night(3, 2, 1, options=("--skip", "id=1"))
        self.assertEqual(self.ids(), [2, 3])

    def test_samples_that_the_new_reading_repeats_stay(self) -> None:
        self.call("ingest", "--traffic", self.write("k.csv", "time,site,gb", *samples(1)))
        self.call("ingest", "--traffic", self.write("k.csv", "time,site,gb", *samples(2, 1)), *BERLIN)
        self.assertEqual(len(self.export("traffic")), 48)

    def test_a_packed_file_is_read_twice_too(self) -> None:
        for days, options in (((1,), ()), ((2, 1), BERLIN)):
            text = "\n".join((HEADER, *map(ticket, days), ""))
            self.call("ingest", "--tickets", self.write_bytes("t.gz", gzip.compress(text.encode())),
                      *options)
        self.assertEqual(self.ids(), [1, 2])

    def test_a_newly_mapped_cell_does_not_double(self) -> None:
        for days, options in (((1,), ()), ((1, 2), ("--map", "traffic.cell=Carrier"))):
            self.write("k.csv", "time,site,Carrier,gb", *samples(*days, rest="A,c1,1"))
            self.call("ingest", "--traffic", "k.csv", *options)
        self.assertEqual(len(self.export("traffic")), 48)

    def test_a_rolling_export_keeps_the_day_that_left_it(self) -> None:
        self.night(1, 2, 3)
        report = self.night(2, 3, 4, options=BERLIN)
        self.assertIn(1, self.ids())
        self.undo_as_told(report, "other_settings")
        self.assertNotIn("other_settings", warnings(self.score("--tickets", "t.csv", *BERLIN)))
        self.assertEqual(self.ids(), [2, 3, 4])

    def test_a_refused_file_removes_nothing(self) -> None:
        self.night(1, 2)
        self.write("t.csv", HEADER, ticket(1), ticket(2), "x,A,y,z", "y,A,y,z")
        self.call("ingest", "--tickets", "t.csv", *BERLIN, code=1)
        self.assertEqual(self.ids(), [1, 2])


class OtherSources(Reloading):
    def test_a_section_takes_a_path_over_from_the_command_line(self) -> None:
        self.call("ingest", "--tickets", self.write("t.csv", HEADER, "1,A,2025-03-01 10:00,"),
                  "--sites", self.write("s.csv", "site", "A", "B"))
        self.write("t.csv", HEADER, ticket(1), ticket(2))
        self.write("s.csv", "site", "A")
        self.write("outscore.ini", "[noc]", "tickets = t.csv", "sites = s.csv")
        report = self.score()
        self.assert_figures(report["network"], downtime_hours=2, site_count=1)
        self.assertNotIn("two_sources", warnings(report))
        self.assertIn("two_sources", warnings(self.night(1, 2, 3)))

    def test_one_run_may_read_a_file_in_two_ways(self) -> None:
        self.write("t.csv", HEADER, ticket(1), ticket(2, "B"))
        for first in ("", "[a]"):
            self.write("outscore.ini", first, "tickets = t.csv", "only = site=A",
                       "[b]", "tickets = t.csv", "only = site=B")
            self.assertIn("two_sources", warnings(self.score_afresh()))
            self.assertEqual(self.ids(), [1, 2])

    def test_two_folders_in_one_database(self) -> None:
        self.write("x/tickets.csv", HEADER, ticket(1))
        self.write("xy/tickets.csv", HEADER, ticket(2, "B"))
        self.assertNotIn("other_folder", warnings(self.score("xy")))
        for folder in ("x", "x", "xy"):
            self.assertIn("--db", warnings(self.score(folder))["other_folder"]["message"])
        self.call("undo", "x/tickets.csv")
        self.assertNotIn("other_folder", warnings(self.score("xy")))


class Corrections(Reloading):
    def test_rows_that_have_gone_count_until_one_undo(self) -> None:
        self.score("--tickets", self.write("t.csv", HEADER, ticket(1), "2,A,2025-03-02 10:00,"))
        self.night(1, 2, 3)
        self.night(1, 2, 3, 4)
        self.night(1, 3, 4, 5)
        report = self.night(1, 3, 4, 5, 6)
        self.assertEqual(self.ids(), [1, 2, 3, 4, 5, 6])
        self.assertIn("1 row has gone from the file (2 at A)", warnings(report)["rows_gone"]["message"])
        self.undo_as_told(report, "rows_gone")
        self.assertEqual(self.ids(), [1, 3, 4, 5, 6])
        self.assertNotIn("rows_gone", warnings(self.score("--tickets", "t.csv")))

    def test_rolling_exports_and_those_of_changes_are_not_warned_of(self) -> None:
        for days in ((2, 3, 4, 5), (3, 4, 5, 6), (1, 7)):
            self.assertNotIn("rows_gone", warnings(self.night(*days)))

    def test_the_undo_leaves_what_has_only_aged_out(self) -> None:
        still_open = "1,B,2025-03-01 08:00,"
        for days, has_gone in (((10, 11, 12), False), ((11, 12, 13, 14), False), ((12, 14, 15), True)):
            report = self.score("--tickets", self.write("t.csv", HEADER, still_open, *map(ticket, days)))
            self.assertEqual("rows_gone" in warnings(report), has_gone)
        self.undo_as_told(report, "rows_gone")
        self.assertIn("the data have changed since", self.call("status"))
        self.call("undo", "4", code=1)
        self.assertEqual(self.ids(), [1, 10, 11, 12, 14, 15])

    def test_a_row_has_not_gone_if_it_is_rejected_or_back_or_its_loss_is_undone(self) -> None:
        self.night(1, 2, 3)
        self.write("t.csv", HEADER, ticket(1), "2,A,never,", ticket(3))
        self.assertNotIn("rows_gone", warnings(self.score("--tickets", "t.csv")))
        self.assertIn("rows_gone", warnings(self.night(1, 3)))
        self.assertNotIn("rows_gone", warnings(self.night(1, 2, 3, 4)))
        self.assertIn("rows_gone", warnings(self.night(1, 3, 4)))
        self.call("undo", "last")
        self.assertNotIn("rows_gone", warnings(self.score("--tickets", "t.csv")))
        self.assertEqual(self.ids(), [1, 2, 3, 4])

    def test_nor_if_an_older_export_takes_the_place_of_the_file(self) -> None:
        self.night(1, 2, 3, 4)
        found = warnings(self.night(1, 2, 3))
        self.assertNotIn("rows_gone", found)
        self.assertIn("import 1", found["older_export"]["message"])

    def test_nor_at_the_ragged_edge_of_a_rolling_export(self) -> None:
        self.night(*range(1, 29))
        self.assertNotIn("rows_gone", warnings(self.night(3, *range(6, 30))))

    def test_a_postponed_window(self) -> None:
        for day in (5, 12):
            self.write("m.csv", "start,end", f"2025-03-{day:02} 09:00,2025-03-{day:02} 12:00")
            report = self.night(5, options=("--maintenance", "m.csv"))
        self.undo_as_told(report, "windows_gone")
        report = self.night(5, options=("--maintenance", "m.csv"))
        self.assert_figures(report["network"], downtime_hours=1)
        self.assertNotIn("windows_gone", warnings(report))

    def test_a_new_site_list_splits_cells_of_unchanged_files(self) -> None:
        self.score("--tickets", self.write("t.csv", HEADER, ticket(1, "North Hill;South Bay")))
        self.write("s.csv", "site", "North Hill", "South Bay")
        self.score("--tickets", "t.csv", "--sites", "s.csv")
        self.assertEqual([row["site"] for row in self.export("tickets")], ["North Hill", "South Bay"])

    def test_a_log_is_paired_anew_when_an_alias_comes_or_goes(self) -> None:
        self.write("t.csv", "time,site,state", "2025-03-01 10:00,B,down", "2025-03-01 11:00,A,up")
        for alias, status in (("", "open"), ("B", "closed"), ("C", "open")):
            self.write("s.csv", "site,alias", f"A,{alias}")
            self.call("ingest", "--tickets", "t.csv", "--sites", "s.csv")
            self.assertEqual([row["status"] for row in self.export("tickets")], [status])

    def test_sites_of_a_list_that_is_gone(self) -> None:
        self.write("sites/1.csv", "site", "A", "B")
        self.night(1, options=("--sites", "sites"))
        (self.folder / "sites/1.csv").unlink()
        self.write("sites/2.csv", "site", "A")
        self.undo_as_told(self.night(1, options=("--sites", "sites")), "site_list_gone")
        report = self.night(1, options=("--sites", "sites"))
        self.assert_figures(report["network"], site_count=1)
        self.assertNotIn("site_list_gone", warnings(report))


class WhichIsNewer(Reloading):
    SHORT, LONG = ticket(1), ticket(1).replace("11:00", "20:00")

    def hours(self, name: str, *rows: str, header: str = HEADER) -> float:
        self.write(f"in/{name}.csv", header, *rows)
        return float(self.score("--tickets", "in")["network"]["downtime_hours"])

    def test_a_correction_that_reaches_less_far_is_told_how_to_count(self) -> None:
        self.hours("a", self.LONG, ticket(5))
        self.assertEqual(self.hours("b", self.SHORT), 11)
        self.assertIn("a.csv", warnings(self.report())["older_export"]["message"])
        self.assertEqual(self.hours("b", self.SHORT, ticket(5)), 2)
        self.assertNotIn("older_export", warnings(self.report()))

    def test_an_old_export_in_the_same_run_is_not_warned_of(self) -> None:
        self.write("in/a.csv", HEADER, self.SHORT, ticket(5))
        self.assertEqual(self.hours("b", self.LONG), 2)
        self.assertNotIn("older_export", warnings(self.report()))

    def test_at_equal_reach_a_copy_is_no_news_but_going_back_is(self) -> None:
        self.hours("a", self.LONG)
        self.assertEqual(self.hours("b", self.SHORT), 1)
        self.assertEqual(self.hours("c", self.LONG), 1)
        self.assertEqual(self.hours("a", self.LONG), 1)
        self.assertEqual(self.hours("b", self.SHORT.replace("11:00", "12:00")), 2)
        self.assertEqual(self.hours("b", self.SHORT), 1)

    def test_a_change_deep_in_a_file_is_news(self) -> None:
        filler = [f"x{n},B,2025-03-02 10:00,2025-03-02 10:00" for n in range(4000)]
        for name, row, hours in (("a", self.LONG, 10), ("b", self.SHORT, 1), ("c", self.LONG, 1),
                                 ("b", self.SHORT.replace("11:00", "12:00"), 2)):
            self.assertEqual(self.hours(name, *filler, row, *filler), hours)

    def test_plans_and_slips_do_not_make_an_export_newer(self) -> None:
        header = HEADER + ",type"
        self.write("in/a.csv", header, self.SHORT + ",", ticket(5) + ",")
        self.write("in/b.csv", header, self.LONG + ",", ticket(9) + ",Maintenance",
                   ticket(2).replace("2025", "2095") + ",")
        report = self.score("--tickets", "in", "--to", "2025-04-01")
        self.assert_figures(report["network"], downtime_hours=2)

    def test_the_start_of_the_latest_ticket_can_be_moved_back(self) -> None:
        self.hours("b", self.LONG, ticket(5))
        self.assertEqual(self.hours("a", self.SHORT, ticket(5).replace("10:00", "09:00")), 3)


class Undoing(Reloading):
    def test_a_file_that_the_undone_one_had_removed_is_read_again(self) -> None:
        self.write_bytes("in/1.csv", f"{HEADER}\n{ticket(1)}".encode())
        self.write("in/2.csv", HEADER, ticket(1), ticket(2))
        self.call("ingest", "--tickets", "in")
        self.call("undo", "in/2.csv")
        self.assert_told("1 earlier import", "overwritten or deleted stay missing")
        self.call("ingest", "--tickets", "in")
        self.assertEqual(self.ids(), [1])

    def test_an_undone_file_stays_out_when_it_is_copied_again(self) -> None:
        for options in (("--reload",), BERLIN):
            self.call("ingest", "--reload", "--tickets", self.write("t.csv", HEADER, ticket(1)))
            self.call("undo", "t.csv")
            self.call("ingest", "--tickets", self.write("t.csv", HEADER, ticket(1)))
            self.assertEqual(self.ids(), [])
            self.call("ingest", "--tickets", "t.csv", *options)
            self.assertEqual(self.ids(), [1])

    def test_and_when_it_is_moved(self) -> None:
        self.call("ingest", "--tickets", self.write("in/t.csv", HEADER, ticket(1)))
        self.call("undo", "in/t.csv")
        (self.folder / "in/t.csv").rename(self.folder / "in/wrong.csv")
        self.write("in/u.csv", HEADER, ticket(2))
        self.call("ingest", "--tickets", "in")
        self.assertEqual(self.ids(), [2])
        self.call("ingest", "--tickets", "in", "--reload")
        self.assertEqual(self.ids(), [1, 2])

    def test_an_undone_file_teaches_no_date_order(self) -> None:
        rows = (HEADER, "1,A,03/04/2025 10:00,03/04/2025 11:00")
        self.call("ingest", "--tickets", self.write("1.csv", *rows), "--date-order", "mdy")
        self.call("undo", "1.csv")
        self.call("ingest", "--tickets", self.write("2.csv", *rows), code=1)

    def test_a_refusal_is_undone(self) -> None:
        self.write("in/1.csv", HEADER, ticket(1))
        self.write("in/2.csv")
        self.write("in/3.csv", HEADER, ticket(3), "x,A,y,z", "y,A,y,z")
        self.score("--tickets", "in", code=1)
        self.call("undo", "in/2.csv")
        self.call("undo", "in/3.csv")
        self.assertNotIn("file_refused", warnings(self.score("--tickets", "in")))
        self.call("ingest", "--tickets", "in", "--max-rejects", "90", code=1)
        self.assertEqual(self.ids(), [1, 3])


class LaterRows(Reloading):
    def test_a_filtered_row_withdraws_its_ticket(self) -> None:
        for end in ("2025-03-01 10:05", ""):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            self.write("in/2.csv", HEADER + ",status", f"1,A,2025-03-01 10:00,{end},Cancelled",
                       ticket(9) + ",Closed")
            for _ in range(2):
                self.write("in/1.csv", HEADER + ",status", "1,A,2025-03-01 10:00,,Open")
                self.call("ingest", "--tickets", "in", "--skip", "status=cancelled")
                self.assertEqual(self.ids(), [9])

    def test_also_an_open_one_with_no_id(self) -> None:
        self.write("in/1.csv", "site,start,end,status", "A,2025-03-01 10:00,,Open",
                   "B,2025-03-01 10:00,,Open")
        self.write("in/2.csv", "site,start,end,status", "A,2025-03-01 10:00,,Cancelled")
        self.call("ingest", "--tickets", "in", "--skip", "status=cancelled")
        self.assertEqual([row["site"] for row in self.export("tickets")], ["B"])

    def test_but_not_its_equal_in_the_same_file(self) -> None:
        self.write("t.csv", HEADER + ",service", ticket(1) + ",data", ticket(1) + ",voice")
        for _ in range(2):
            self.call("ingest", "--tickets", "t.csv", "--only", "service=data", "--reload")
            self.assertEqual(self.ids(), [1])

    def test_an_id_that_unrelated_tickets_share(self) -> None:
        for name, count in (("TBD", 5), ("see mail", 1)):
            self.write("t.csv", HEADER + ",updated",
                       *(f"{name}{ticket(n, f'S{n}')[1:]},2025-03-1{n} 12:00" for n in range(1, 6)))
            report = self.score_afresh("--tickets", "t.csv")
            self.assertEqual(report["data"]["tickets"], count)
            self.assertEqual("ids_shared" in warnings(report), count == 1)

    def test_with_no_id_an_open_fault_outlasts_another_that_ended(self) -> None:
        rows = ["A,2025-03-01 10:00,,power", "A,2025-03-01 10:00,2025-03-01 10:09,ping"]
        ended = "A,2025-03-01 10:00,2025-03-01 10:05,power"
        for lines, status in ((rows, "open"), ([*rows, ended], "closed")):
            for step in (1, -1):
                self.write("t.csv", "site,start,end,cause", *lines[::step])
                self.score_afresh("--tickets", "t.csv")
                self.assertEqual([row["status"] for row in self.export("tickets")], [status])


class Wording(Reloading):
    def test_statuses_are_judged_by_their_words(self) -> None:
        still_open = ["Awaiting Vendor", "Pending Vendor", "Waiting for support", "Open - Assigned",
                      "Not yet resolved"]
        over = ["Resolved - Pending Confirmation", "Parked"]
        self.write("t.csv", HEADER + ",duration,status",
                   *(f"{name},A,2025-03-01 10:00,,1h,{name}" for name in still_open + over),
                   *(f"{name},A,2025-03-01 10:00,,,{name}"
                     for name in ("Auto-Closed", "Rejected", "Duplicate")))
        report = self.score("--tickets", "t.csv", "--max-rejects", "50")
        self.assertEqual({row["id"]: row["status"] for row in self.export("tickets")},
                         {**dict.fromkeys(still_open, "open"), **dict.fromkeys(over, "closed")})
        self.assertIn("1 row (Parked)", warnings(report)["status_unknown"]["message"])

    def test_a_file_that_names_another_zone(self) -> None:
        for header, cell, zone in (("Start (EST),End (EST),x", "", "America/New_York"),
                                   ("Start (CET),End (CET),x", "", "Europe/Berlin"),
                                   ("start,end,Timezone", "Europe/Paris", "Europe/Berlin"),
                                   ("start,end,Time Zone", "UTC", "UTC"),
                                   ("start,end,tz", "+09:00", "Asia/Tokyo")):
            self.write("t.csv", f"id,site,{header}", f"{ticket(1)},{cell}")
            for given in (zone, "America/Chicago"):
                report = self.score_afresh("--tickets", "t.csv", "--tz", given)
                self.assertEqual("zone_differs" in warnings(report), given != zone, header)

    def test_actual_times_and_the_word_unplanned(self) -> None:
        self.write("t.csv", "id,site,Actual Start,Actual End,Planned/Unplanned,type,cause",
                   ticket(1) + ",Unplanned,,Maintenance", ticket(2) + ",Planned,,Power",
                   ticket(3) + ",,Unplanned,Maintenance")
        self.assert_figures(self.score("--tickets", "t.csv")["network"], downtime_hours=2,
                            planned_hours=1)

    def test_a_night_with_no_measurements(self) -> None:
        self.write("nil.csv", "time,site,dl", *samples(2, rest="A,NIL"))
        self.call("ingest", "--traffic", "nil.csv", code=1)
        self.call("ingest", "--traffic", "nil.csv", "--metric", "dl=volume", "--db", "other.db")
        self.call("ingest", "--traffic", self.write("k.csv", "time,site,dl", *samples(1, rest="A,5 MB")))
        before = self.export("traffic")
        for options in ((), ("--metric", "dl=volume")):
            self.call("ingest", "--traffic", "nil.csv", *options)
            self.assertEqual(self.export("traffic"), before)
