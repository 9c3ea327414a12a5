"""From tickets to downtime, failures and exposure: cases that availability tools get wrong."""

import random
from datetime import datetime, timedelta

from harness import Case, Json, site, warnings

DAY = ("--period", "2025-01-15")


class Accounting(Case):
    def network(self, tickets: list[str], *options: str) -> Json:
        self.write("t.csv", "site,start,end", *(f"A,{ticket}" for ticket in tickets))
        network: Json = self.score_afresh("--tickets", "t.csv", *options)["network"]
        return network

    def maintenance(self, *windows: str) -> tuple[str, str]:
        return "--maintenance", self.write("m.csv", "site,start,end", *windows)

    def test_overlapping_tickets_are_one_failure(self) -> None:
        network = self.network(["2025-01-15 00:00,2025-01-15 15:00",
                                "2025-01-15 00:10,2025-01-15 14:00"])
        self.assert_figures(network, failures=1, downtime_hours=15, availability=0.375,
                            mtbf_hours=9, mttr_hours=15, failures_per_hour=1 / 24)

    def test_an_outage_across_months_fails_once(self) -> None:
        ticket = ["2025-01-31 22:00,2025-02-01 03:00"]
        self.assert_figures(self.network(ticket, "--period", "2025-01"),
                            downtime_hours=2, failures=1, mttr_hours=None)
        self.assert_figures(self.network(ticket, "--period", "2025-02"),
                            downtime_hours=3, failures=0, mtbf_hours=None, mttr_hours=3)

    def test_an_open_ticket_runs_to_the_end(self) -> None:
        network = self.network(["2025-01-15 15:00,"], "--from", "2025-01-15",
                               "--to", "2025-01-15T15:30")
        self.assert_figures(network, downtime_hours=0.5, availability=0.967742, mttr_hours=None)

    def test_outages_outside_the_window_leave_it_perfect(self) -> None:
        network = self.network(["2025-01-14 23:00,2025-01-15 00:00",
                                "2025-01-16 00:00,2025-01-16 01:00"], *DAY)
        self.assertEqual((network["availability"], network["failures"]), (1, 0))
        self.assertIsNone(network["mttr_hours"])

    def test_an_overrun_of_maintenance_is_downtime(self) -> None:
        network = self.network(["2025-01-15 08:06,2025-01-15 09:45"], *DAY,
                               *self.maintenance("A,2025-01-15 08:00,2025-01-15 08:15"))
        self.assert_figures(network, downtime_hours=1.5, planned_hours=0.25, failures=1,
                            availability=0.936842)

    def test_an_outage_within_maintenance_is_none(self) -> None:
        network = self.network(["2025-01-15 10:03,2025-01-15 10:07"], *DAY,
                               *self.maintenance("A,2025-01-15 10:00,2025-01-15 10:10"))
        self.assert_figures(network, failures=0, downtime_hours=0, mttr_hours=None)
        self.assertNotIn("Worst", self.stdout)
        self.assertEqual(self.export("outages"), [])

    def test_overlapping_maintenance_counts_once(self) -> None:
        network = self.network(["2025-01-15 20:00,2025-01-15 21:00"], *DAY, *self.maintenance(
            "A,2025-01-15 01:00,2025-01-15 03:00", ",2025-01-15 02:00,2025-01-15 04:00"))
        self.assert_figures(network, planned_hours=3, exposure_hours=21)

    def test_exposure_starts_with_service(self) -> None:
        network = self.network(["2025-06-20 10:00,2025-06-20 11:00"], "--period", "2025-06",
                               "--sites", self.write("s.csv", "site,from", "a,2025-06-16"))
        self.assert_figures(network, exposure_hours=360, availability=0.997222, site_count=1)

    def test_a_window_beyond_the_data_is_warned_of(self) -> None:
        self.write("k.csv", "time,site,gb", *(f"2025-01-{day} {hour:02}:00,A,1"
                                              for day in range(20, 32) for hour in range(24)))
        tickets = ["2025-01-20 10:00,2025-01-20 11:00", "2025-01-31 10:00,2025-01-31 11:00"]
        self.network(tickets, "--traffic", "k.csv", "--period", "2025-01")
        self.assertEqual(warnings(self.report())["window_not_covered"]["severity"], "serious")
        self.assertIn("SERIOUS", self.stdout)
        self.network(tickets, "--traffic", "k.csv")
        self.assertNotIn("SERIOUS", self.stdout)

    def test_a_missing_export_is_warned_of(self) -> None:
        self.network([f"2025-{month}-{day:02} 10:00,2025-{month}-{day:02} 11:00"
                      for month in ("01", "03") for day in range(1, 32)])
        self.assertIn("2025-01-31 10:00 and 2025-03-01", self.stderr)

    def test_a_stray_early_ticket_is_warned_of(self) -> None:
        self.network(["2015-01-03 10:00,2015-01-03 11:00"] +
                     [f"2025-01-0{day} 10:00,2025-01-0{day} 11:00" for day in range(2, 9)])
        self.assertIn("--from 2025-01-02", warnings(self.report())["stray_ticket"]["message"])

    def test_ten_seconds_never_show_as_perfect(self) -> None:
        self.network(["2025-06-10 10:00:00,2025-06-10 10:00:10"], "--period", "2025-06")
        self.assertIn("99.9996%", self.stdout)
        self.assertNotIn("100%", self.stdout)

    def test_a_year_without_failure_has_a_lower_bound(self) -> None:
        network = self.network([], "--period", "2025", "--sites", self.write("s.csv", "site", "A"))
        self.assertIsNone(network["mtbf_hours"])
        self.assertAlmostEqual(network["mtbf_ci"][0], 2374.7, places=1)
        self.assertIsNone(network["mtbf_ci"][1])

    def test_a_day_without_midnight(self) -> None:
        network = self.network(["2015-10-18 12:00,2015-10-18 13:00"], "--period", "2015-10",
                               "--tz", "America/Sao_Paulo")
        self.assert_figures(network, exposure_hours=743)
        network = self.network(["2015-10-18 12:00,2015-10-18 13:00"], "--tz", "America/Sao_Paulo")
        self.assert_figures(network, exposure_hours=23)

    def test_clock_changes(self) -> None:
        for ticket, hours in (("2025-10-26 01:30,2025-10-26 03:30", 3),
                              ("2025-03-30 01:30,2025-03-30 03:30", 1),
                              ("2025-10-26 02:40,2025-10-26 02:10", 0.5),
                              ("2025-10-26T01:30Z,2025-10-26 03:30", 1)):
            self.assert_figures(self.network([ticket], "--tz", "Europe/Berlin"),
                                downtime_hours=hours)

    def test_a_merge_gap_joins_failures_but_is_not_downtime(self) -> None:
        tickets = ["2025-01-15 10:00,2025-01-15 11:00", "2025-01-15 11:01,2025-01-15 12:01",
                   "2025-01-15 15:00,2025-01-15 15:00"]
        self.assert_figures(self.network(tickets), failures=2, downtime_hours=2)
        self.assert_figures(self.network(tickets, "--merge-gap", "59s"), failures=3)

    def test_a_long_open_planned_ticket_says_what_it_hides(self) -> None:
        self.write("t.csv", "site,start,end,type", "A,2025-01-10 00:00,,Planned Work",
                   "A,2025-01-20 00:00,2025-01-20 05:00,fault", "B,2024-11-01 00:00,,fault")
        found = warnings(self.score("--tickets", "t.csv", "--period", "2025-01"))
        self.assertIn("hides 5.00 h", found["open_planned_tickets"]["message"])
        self.assertIn("at B", found["long_open_tickets"]["message"])

    def test_the_window_never_ends_in_the_future(self) -> None:
        start = datetime.now() - timedelta(days=10)
        network = self.network([f"{start:%F %T},"], "--to", f"{start.year + 2}-01-01")
        self.assertLess(network["downtime_hours"], 11 * 24)

    def test_random_tickets_in_any_order_agree_with_a_count_of_seconds(self) -> None:
        draw = random.Random(4)
        origin = datetime(2025, 1, 15)
        rows = []
        down: dict[str, set[int]] = {name: set() for name in "ABC"}
        planned: dict[str, set[int]] = {name: set() for name in "ABC"}
        for number in range(200):
            name, start = draw.choice("ABC"), draw.randrange(-3000, 86400)
            end = start + draw.randrange(3000)
            kind = draw.choice(["fault"] * 4 + ["planned"])
            (down if kind == "fault" else planned)[name] |= set(range(max(start, 0),
                                                                      min(end, 86400)))
            rows.append(f"{number},{name},{origin + timedelta(seconds=start)},"
                        f"{origin + timedelta(seconds=end)},{kind}")
        reports = []
        for chosen in (rows, draw.sample(rows, len(rows)), [r for r in rows if ",A," in r]):
            self.write("t.csv", "id,site,start,end,type", *chosen)
            reports.append(self.score_afresh("--tickets", "t.csv", *DAY))
        self.assertEqual(reports[0], reports[1])
        for key in ("downtime_hours", "mtbf_hours", "mttr_hours"):
            self.assertEqual(site(reports[0], "A")[key], site(reports[2], "A")[key])
        for name in "ABC":
            self.assert_figures(site(reports[0], name), planned_hours=len(planned[name]) / 3600,
                                downtime_hours=len(down[name] - planned[name]) / 3600)
