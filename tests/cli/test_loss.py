"""Traffic profiles, and the loss that follows from them."""

from datetime import datetime, timedelta
from typing import Callable, Optional

from harness import Case, Json, site, warnings

MONDAY = datetime(2025, 1, 6)
WEEK = ("--from", "2025-01-06", "--to", "2025-01-13")
NOON = "A,2025-01-06 12:00,2025-01-06 14:00"


def series(label: str, value: Callable[[datetime], Optional[object]], minutes: int = 60,
           days: int = 7, start: datetime = MONDAY) -> list[str]:
    times = (start + timedelta(minutes=i * minutes) for i in range(days * 1440 // minutes))
    return [f"{time},{label},{value(time)}" for time in times if value(time) is not None]


class Loss(Case):
    def run_on(self, rows: list[str], *options: str, header: str = "time,site,gb",
               tickets: tuple[str, ...] = (NOON,), window: tuple[str, ...] = WEEK) -> Json:
        return self.score_afresh("--traffic", self.write("k.csv", header, *rows), *window, *options,
                                 "--tickets", self.write("t.csv", "site,start,end", *tickets))

    def mean(self, rows: list[str], *options: str, header: str = "time,site,gb") -> float:
        metrics = self.run_on(rows, *options, header=header)["network"]["metrics"]
        return round(float(next(iter(metrics.values()))["mean"]), 9)

    def test_lost_knows_the_busy_hour_and_dead_samples_are_not_demand(self) -> None:
        def value(time: datetime) -> int:
            return 0 if time.day == 6 and time.hour in (12, 13) else 1 + 11 * (time.hour == 12)
        gb = self.run_on(series("A", value))["network"]["metrics"]["gb"]
        self.assert_figures(gb, mean=35 / 24, loss=35 / 24 * 2 / 168, loss_fraction=2 / 168, lost=13)
        self.assertEqual((gb["kind"], gb["unit"]), ("volume", "GB"))

    def test_a_volume_is_per_hour_and_a_level_is_not(self) -> None:
        rows = series("A", lambda time: "2,30", minutes=15)
        metrics = self.run_on(rows, header="time,site,Traffic (GB),Users")["network"]["metrics"]
        self.assert_figures(metrics["traffic_gb"], mean=8, lost=16)
        self.assert_figures(metrics["users"], mean=30, lost=60)
        rows = series("A", lambda time: 2, minutes=15)
        self.assertEqual(self.mean(rows, "--metric", "gb=level:erlang"), 2)

    def test_steps_long_missing_and_changing(self) -> None:
        self.assertEqual(self.mean(series("A", lambda time: 48, minutes=1440)), 2)
        self.assertEqual(self.mean(series("A", lambda t: None if t.hour in (3, 5, 6) else 2)), 2)
        self.assertEqual(self.mean(series("A", lambda t: "NIL" if t.hour == 3 else 2)), 2)
        self.assertEqual(self.mean(series("A", lambda time: 4, days=3) + series(
            "A", lambda time: 1, minutes=15, days=4, start=MONDAY + timedelta(days=3))), 4)

    def test_units_in_cells_are_converted(self) -> None:
        rows = series("A", lambda time: "2 GB" if time.hour % 2 else '"2,000.0 MB"')
        self.assertEqual(self.mean(rows), 2)

    def test_cells_add_up_but_a_replaced_cell_counts_once(self) -> None:
        header = "time,site,cell,gb"
        rows = series("A,1", lambda time: 1) + series("A,2", lambda t: None if t.hour == 4 else 2)
        self.assertEqual(self.mean(rows, header=header), 3)
        rows = series("A,old", lambda time: 5, days=3) + series(
            "A,new", lambda time: 5, days=4, start=MONDAY + timedelta(days=3))
        self.assertEqual(self.mean(rows, header=header), 5)

    def test_cells_that_were_not_recognised_are_warned_of(self) -> None:
        self.mean(series("A,x", lambda time: 1) + series("A,y", lambda time: 2),
                  header="time,site,antenna,gb")
        self.assertEqual(warnings(self.report())["repeated_samples"]["severity"], "serious")

    def test_the_network_is_not_an_average_site(self) -> None:
        rows = series("A", lambda time: 100) + series("B", lambda time: 1)
        self.write("s.csv", "site,from", "A,", "B,2025-01-09 12:00", "C,")
        report = self.run_on(rows, "--sites", "s.csv",
                             tickets=(NOON, "B,2025-01-10 00:00,2025-01-10 21:00"))
        self.assert_figures(report["network"]["metrics"]["gb"], mean=100.5,
                            loss=100 * 2 / 168 + 0.5 * 0.25, lost=221)
        self.assertEqual([entry["site"] for entry in report["sites"]], ["A", "B", "C"])
        self.assert_figures(site(report, "C")["metrics"]["gb"], mean=None, loss=None, lost=None)
        self.assertIn("(C)", warnings(report)["sites_without_traffic"]["message"])

    def test_the_profile_reaches_back_four_weeks_and_further_only_if_it_must(self) -> None:
        window = ("--period", "2025-03-02")
        rows = series("A", lambda time: 9 if time < datetime(2025, 2, 3) else 1, days=56)
        ticket = ("A,2025-03-02 01:00,2025-03-02 02:00",)
        report = self.run_on(rows, tickets=ticket, window=window)
        self.assert_figures(report["network"]["metrics"]["gb"], mean=1)
        report = self.run_on(rows[:168], tickets=ticket, window=window)
        self.assert_figures(report["network"]["metrics"]["gb"], mean=9)
        self.assertIn("traffic_from_other_time", warnings(report))

    def test_a_name_only_in_traffic(self) -> None:
        rows = series("A", lambda time: 1) + series("TYPO", lambda time: 1, days=2)
        self.assert_figures(site(self.run_on(rows), "TYPO"), exposure_hours=48)
        report = self.run_on(rows, "--sites", self.write("s.csv", "site", "A"))
        self.assertEqual(report["network"]["site_count"], 1)
        self.assertIn("TYPO", warnings(report)["traffic_only_sites"]["message"])

    def test_the_lists_users_stand_in_where_traffic_has_none(self) -> None:
        report = self.run_on(series("A", lambda time: 7), header="time,site,users", *(
            "--sites", self.write("s.csv", "site,users,Region", "A,500,N", "007,40,S")))
        self.assert_figures(site(report, "A")["metrics"]["users"], mean=7)
        self.assert_figures(site(report, "007")["metrics"]["users"], mean=40, loss=0)
        self.assertEqual(site(report, "007")["groups"], {"region": "S"})

    def test_the_hour_that_autumn_repeats_holds_two_samples(self) -> None:
        self.write("A_2025-10-26.csv", "time,gb", *(f"2025-10-26 0{hour}:00,{value}" for hour, value
                                                    in ((1, 1), (2, 2), (2, 3), (3, 4))))
        self.call("ingest", "--traffic", "A_2025-10-26.csv", "--tz", "Europe/Berlin")
        self.assertEqual([(row["site"], row["time"][11:], row["gb"])
                          for row in self.export("traffic")][1:3],
                         [("A", "02:00:00+02:00", "2"), ("A", "02:00:00+01:00", "3")])

    def test_tickets_alone_give_no_loss_and_traffic_alone_no_availability(self) -> None:
        report = self.score("--tickets", self.write("t.csv", "site,start,end", NOON))
        self.assertEqual(report["network"]["metrics"], {})
        self.assertIn("no loss figures", self.stdout)
        self.write("k.csv", "time,site,gb", *series("A", lambda time: 3))
        network = self.score_afresh("--traffic", "k.csv")["network"]
        self.assert_figures(network, availability=None, exposure_hours=168)
        self.assert_figures(network["metrics"]["gb"], mean=3, loss=None)
