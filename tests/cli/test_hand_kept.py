"""Times and lengths as people keep them in spreadsheets. All rows are synthetic."""

from datetime import datetime, time
from typing import Sequence

from reading import Reading
from test_guessing import CLOSINGS, DAYS, ENDS, RIGHT, SITES, STARTS, table
from workbook import workbook

RANGES = ("08:00 - 09:30", "23:00 - 01:00", "12:00 - 12:30")


class HandKept(Reading):
    def sheet(self, *rows: Sequence[object], merged: str = "") -> list[str]:
        self.ingest("tickets", workbook({"a": rows}, merged=merged))
        return self.outages()

    def severities(self) -> list[str]:
        return self.query("SELECT code || ' ' || severity FROM import_warnings ORDER BY code")


class Lengths(HandKept):
    def test_hours_and_minutes_add_up(self) -> None:
        for header in ("Hours,Minutes", "Duration (hours),Duration (minutes)", "Durasi Jam,Durasi Menit"):
            text = table(f"site,start,{header}", SITES, STARTS, (1, 2, ""), (30, "", 30))
            self.assertEqual(self.tickets(text), RIGHT, header)
            self.assertEqual(self.warned(), [])
        self.assertEqual(self.tickets(table("site,start,a (h),x,b (min)", SITES, STARTS, (1, 2, 0), SITES, (30, 0, 30)),
                                      "--map=tickets.duration=a (h)+b (min)"), RIGHT)

    def test_a_copy_in_another_unit_is_not_added(self) -> None:
        text = table("site,start,Duration (hours),Duration (minutes)", SITES, STARTS, (1.5, 2, 0.5), (90, 120, 30))
        self.assertEqual(self.tickets(text), RIGHT)


class Clocks(HandKept):
    def test_a_range_gives_start_and_end(self) -> None:
        tight = [text.replace(" ", "") for text in RANGES]
        for text in (table("site,Date,Time", SITES, DAYS, RANGES),
                     table("site,Date,Time,Duration (min)", SITES, DAYS, tight, (90, 120, 30)),
                     table("site,Date,Time,Closed", SITES, DAYS, RANGES, CLOSINGS),
                     table("site,Period", SITES, [f"{a} - {b}" for a, b in zip(STARTS, ENDS)])):
            self.assertEqual(self.tickets(text), RIGHT, text)
        self.assertEqual(self.tickets(table("site,a,b", SITES, DAYS, RANGES), "--map=tickets.start=a+b",
                                      "--map=tickets.end=a+b"), RIGHT)

    def test_a_range_keeps_its_reading_and_may_be_a_blip(self) -> None:
        self.tickets(table("site,Date,Time", SITES, DAYS, RANGES))
        self.call("ingest", "--tickets", self.write("g.csv", "site,Date,Time", "KX-3,2025-03-20,09:00-09:00"))
        self.assertEqual(self.outages(), [*RIGHT, "KX-3 03-20T09:00 03-20T09:00"])

    def test_one_plain_time_may_be_mapped_as_start_and_end(self) -> None:
        self.assertEqual(self.tickets(table("site,a", SITES[:1], STARTS), "--map=tickets.start=a", "--map=tickets.end=a"),
                         ["KX-1 03-13T08:00 03-13T08:00"])

    def test_a_shift_is_no_outage(self) -> None:
        text = table("site,Date,Hours,Start time,End time", SITES, DAYS, ("06:00 - 14:00",) * 3,
                     [start[11:] for start in STARTS], [end[11:] for end in ENDS])
        self.assertEqual(self.tickets(text), RIGHT)

    def test_ranges_of_up_and_down_as_prtg_lists_them(self) -> None:
        periods = [f"3/13/2025 {hour}:00:00 AM - 3/13/2025 {hour + 1}:00:00 AM" for hour in range(1, 6)]
        text = table("Status,Date Time", ("Up", "Down", "Up", "Down", "Up"), periods)
        self.assertEqual(self.tickets(text), ["f 03-13T02:00 03-13T03:00", "f 03-13T04:00 03-13T05:00"])

    def test_traffic_has_its_ranges_beside_a_date(self) -> None:
        text = table("Date,Time,gb", DAYS[:1] * 2, ("08:00 - 09:00", "09:00 - 10:00"), (5, 6))
        self.assertEqual(self.traffic(text, "gb"), ["f 03-13T08:00 5", "f 03-13T09:00 6"])

    def test_clocks_as_hhmmss(self) -> None:
        text = table("site,Date,Start time,End time", SITES, DAYS, (80000, 230000, 120000), (93000, 10000, 123000))
        self.assertEqual(self.tickets(text), RIGHT)


class Ends(HandKept):
    def test_completed_work_ends_an_outage_unless_a_restoration_does(self) -> None:
        self.assertEqual(self.tickets(table("site,Reported,Xq Date,Work Completed", SITES, STARTS, CLOSINGS, ENDS)), RIGHT)
        self.assertEqual(self.tickets(table("site,Reported,Work Completed,Restored", SITES, STARTS, CLOSINGS, ENDS)), RIGHT)

    def test_a_guess_that_leaves_most_tickets_open_is_serious(self) -> None:
        self.tickets(table("site,start,Xq", SITES, STARTS, (ENDS[0], "", "")))
        self.assertEqual(self.severities(), ["column_guessed serious"])

    def test_rows_that_mostly_last_no_time_are_serious(self) -> None:
        starts = [f"2025-03-{day} 08:00" for day in range(10, 30)]
        self.tickets(table("site,start,minutes", SITES * 7, starts, (0, 0, 0, 9) * 5))
        self.assertEqual(self.severities(), ["length_unknown serious"])
        self.tickets(table("site,start,minutes", SITES * 7, starts, (0, 9, 9, 9) * 5))
        self.assertEqual(self.warned(), [])

    def test_open_rows_do_not_hide_that_the_rest_last_no_time(self) -> None:
        starts = [f"2025-03-{day:02} 08:00" for day in range(1, 31)]
        self.tickets(table("site,start,end", SITES * 10, starts, starts[:12] + [""] * 18))
        self.assertEqual(self.severities(), ["length_unknown serious"])

    def test_a_site_that_swallows_most_tickets_is_serious(self) -> None:
        starts = [f"2025-03-{day:02} 08:00" for day in range(1, 31)]
        text = table("site,start,hours", ("Head office",) * 30, starts, (50,) * 30)
        self.tickets(text)
        self.assertEqual(self.severities(), ["column_guessed serious"])
        self.assertIn("already down", self.said)
        self.tickets(text, "--map=tickets.site=site")
        self.assertEqual(self.warned(), [])
        self.tickets(table("id,start,hours", range(30), starts, (50,) * 30))
        self.assertEqual(self.severities(), ["no_site_column serious"])
        self.tickets(table("site,start,hours", SITES * 10, [f"2025-03-01 08:{i:02}" for i in range(30)], (5,) * 30))
        self.assertEqual(self.warned(), [])

    def test_an_end_that_is_only_foreseen_is_serious(self) -> None:
        for status, updates, told in (("Active", STARTS, ["doubtful_outages serious"]),
                                      ("Active", ENDS, []), ("Closed", STARTS, [])):
            self.assertEqual(self.tickets(table("site,start,end,status,updated", SITES, STARTS, ENDS,
                                                (status,) * 3, updates)), RIGHT)
            self.assertEqual(self.severities(), told)

    def test_nan_is_no_site(self) -> None:
        self.ingest("tickets", table("site,start,end", ("Nan", "nan", "KX-1"), STARTS, ENDS))
        self.assertEqual(self.stored("tickets", "site"), ["Nan", "KX-1"])
        self.assertEqual(self.stored("rejects", "line"), ["3"])

    def test_a_flag_marks_planned_work(self) -> None:
        for header, flags in (("PLANNED_FLAG", "NYN"), ("isPlannedOutage", "010"), ("Unplanned ind", "101")):
            self.tickets(table(f"site,start,end,{header}", SITES, STARTS, ENDS, flags))
            self.assertEqual(self.stored("tickets", "planned"), ["no", "yes", "no"], header)

    def test_a_monitors_reasons_are_no_sites(self) -> None:
        text = table("start,xq,end", STARTS * 9, ("Connection Timeout", "Service Unavailable", "Connection Timeout") * 9, ENDS * 9)
        self.assertEqual({outage.split()[0] for outage in self.tickets(text)}, {"f"})


class Workbooks(HandKept):
    def test_merged_times_and_names_hold_for_each_row(self) -> None:
        header = ("Site", "Date", "Start time", "End time")
        first = ("A", datetime(2025, 3, 13), time(8), time(9))
        self.assertEqual(self.sheet(header, first, ("B", None, time(10), time(11)), merged="B2:B3"),
                         ["A 03-13T08:00 03-13T09:00", "B 03-13T10:00 03-13T11:00"])
        self.assertEqual(self.sheet(header, first, (None, first[1], time(10), time(11)), (None, *first[1:]), merged="A2:A3"),
                         ["A 03-13T08:00 03-13T09:00", "A 03-13T10:00 03-13T11:00"])
        self.assertEqual(self.stored("rejects", "line"), ["4"])

    def test_a_merged_id_loses_no_outage(self) -> None:
        self.assertEqual(self.sheet(("id", "site", "start", "end"), ("T1", SITES[0], STARTS[0], ENDS[0]),
                                    (None, SITES[2], STARTS[2], ENDS[2]), merged="A2:A3"), RIGHT[::2])

    def test_a_merged_amount_counts_once(self) -> None:
        book = workbook({"a": [("time", "site", "gb"), (STARTS[0], "A", 5), (STARTS[0], "B", None)]}, merged="C2:C3")
        self.assertEqual([row for row in self.traffic(book, "gb") if row.endswith(" 5")], ["A 03-13T08:00 5"])
        self.assertIn("merged_cells", self.warned())

    def test_dates_that_a_spreadsheet_swapped_are_serious(self) -> None:
        header, late = ("site", "start", "minutes"), ("A", "14/03/2025 09:00", 5)
        self.sheet(header, ("A", datetime(2025, 5, 3, 9), 5), late)
        self.assertEqual(self.severities(), ["dates_swapped serious"])
        self.sheet(header, ("A", datetime(2025, 3, 5, 9), 5), late)
        self.assertEqual(self.warned(), [])
        self.sheet(header, ("A", datetime(2025, 5, 3, 9), 5), ("A", datetime(2025, 5, 13, 9), 5), late)
        self.assertEqual(self.warned(), [])
