"""Data at the edges, where a figure could be wrong and still look plausible."""

import html
import random
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Optional

from harness import Case, Json, site, warnings

Outage = tuple[str, float, Optional[float], str]
MONTH = 672
QUARTER = 2016
HORIZON = 720


def at(hours: Optional[float]) -> str:
    return "" if hours is None else f"{datetime(2025, 1, 6) + timedelta(hours=hours):%Y-%m-%d %H:%M}"


def window(start: float, end: float) -> tuple[str, ...]:
    return "--from", at(start), "--to", at(end)


def every(name: str, start: int, end: int, gap: int, hours: float = 1, cause: str = "") -> list[Outage]:
    return [(name, time, time + hours, cause) for time in range(start, end, gap)]


def at_random(name: str, start: float, end: float, mtbf: float) -> list[Outage]:
    draw = random.Random(name)
    outages: list[Outage] = []
    while (start := start + 1 + draw.expovariate(1 / mtbf)) < end:
        outages.append((name, start, start + 1, ""))
    return outages


class Edges(Case):
    def tickets(self, outages: Iterable[Outage], name: str = "t.csv") -> tuple[str, str]:
        rows = (f"{where},{at(start)},{at(end)},{cause}" for where, start, end, cause in outages)
        return "--tickets", self.write(name, "site,start,end,cause", *rows)

    def traffic(self, samples: Iterable[tuple[str, float, float]]) -> tuple[str, str]:
        rows = (f"{name},{at(time)},{value}" for name, time, value in samples)
        return "--traffic", self.write("k.csv", "site,time,volume_gb", *rows)

    def sites(self, *lines: str) -> tuple[str, str]:
        return "--sites", self.write("s.csv", *lines)

    def summary(self, section: str = "summary") -> str:
        page = (self.folder / "outscore-report/index.html").read_text()
        text = page.split(f'<section id="{section}">')[1].split("</section>")[0]
        return " ".join(html.unescape(re.sub(r"<[^>]*>", "", text.replace("<td", " <td"))).split())


def savings(report: Json) -> dict[str, float]:
    return {f"{entry['action']} {entry['name']}": entry["loss_saved"]["users"]
            for entry in report["improvements"]["ranked"]}


class Ahead(Edges):
    def test_a_very_long_outage_stays_with_its_site(self) -> None:
        short: list[Outage] = [(f"S{n}", 100 * n + 5, 100 * n + 6, "") for n in range(7)]
        report = self.score(*self.tickets([("X", 1, 600, ""), *short]), *window(0, MONTH),
                            *self.sites("site,users", "X,1", *(f"S{n},1000" for n in range(7))))
        self.assert_close(site(report, "S0")["outlook"]["mttr_hours"], 1, 0.01)
        self.assertEqual(site(report, "X")["freak_outage"]["start"][:13], "2025-01-06T01")
        self.assert_close(report["network"]["forecast"]["metrics"]["users"]["lost"],
                          7599 * HORIZON / MONTH, 0.25)

    def test_so_does_one_that_never_ends(self) -> None:
        healthy = [outage for n in range(20) for outage in every(f"S{n}", n, QUARTER, 300)]
        report = self.score(*self.tickets([("X", -10, None, ""), *healthy]), *window(0, QUARTER))
        self.assert_close(site(report, "S0")["outlook"]["mttr_hours"], 1, 0.01)
        self.assert_close(site(report, "X")["forecast"]["downtime_hours"], HORIZON, 1e-9)
        self.assert_close(report["network"]["forecast"]["downtime_hours"], HORIZON + 50, 0.05)
        self.assertLess(report["network"]["forecast"]["downtime_pi"][1], 3 * HORIZON)

    def test_sites_whose_traffic_ends_with_the_export_stay_in_service(self) -> None:
        tickets = self.tickets((f"S{n}", 60 * n, 60 * n + 1, "") for n in range(12))
        ends = {f"S{n}": 660 for n in range(30)} | {"gone": 300}
        report = self.score(*tickets, *window(0, MONTH), *self.traffic(
            (name, time, 10) for name, end in ends.items() for time in range(0, end, 6)))
        self.assert_close(report["network"]["forecast"]["failures"], 12 * HORIZON / MONTH, 0.03)
        self.assertEqual(site(report, "gone")["forecast"]["failures"], 0)

    def test_a_closed_site_has_no_part_in_what_lies_ahead(self) -> None:
        tickets = every("A", 0, QUARTER, 200, 1, "power") + every("B", 0, 900, 50, 5, "radio")
        report = self.score(*self.tickets(tickets), *window(0, QUARTER),
                            *self.sites("site,until,users", "A,,100", f"B,{at(1000)},100"))
        self.assertNotIn("remove_cause radio", savings(report))
        self.assert_figures(report["network"]["outlook"],
                            availability=site(report, "A")["outlook"]["availability"])

    def test_a_site_that_closes_soon_is_forecast_until_then(self) -> None:
        tickets = every("A", 0, QUARTER, 48) + every("B", 0, QUARTER, 48)
        report = self.score(*self.tickets(tickets), *window(0, QUARTER),
                            *self.sites("site,until,users", "A,,100", f"B,{at(QUARTER + 48)},100"))
        self.assert_figures(site(report, "B")["forecast"], failures=1)
        self.assert_close(savings(report)["duplicate B"], savings(report)["duplicate A"] / 15, 1e-6)

    def test_growth_is_no_storm_and_no_saving_exceeds_the_whole(self) -> None:
        opened = {f"S{n}": 0 if n < 20 else 1700 for n in range(200)}
        tickets = [(name, start, end, "power") for name, since in opened.items()
                   for _, start, end, _ in at_random(name, since, QUARTER, 200)]
        report = self.score(*self.tickets(tickets), *window(0, QUARTER), *self.sites(
            "site,from,users", *(f"{name},{at(since)},10" for name, since in opened.items())))
        self.assertEqual(report["major_days"], [])
        self.assert_close(savings(report)["remove_cause power"], 200 * 10 / 201, 0.15)
        whole = float(re.findall(r"out of ([\d,]+) user-hours", self.summary("outlook"))[0].replace(",", ""))
        self.assert_close(whole, HORIZON * 200 * 10 / 201, 0.15)
        self.assertLessEqual(round(HORIZON * max(savings(report).values())), whole)

    def test_failures_at_busy_hours_are_forecast_at_their_cost(self) -> None:
        tickets = [outage for n in range(10) for outage in every(f"S{n}", 24 * (n % 2) + 10, MONTH, 48)]
        report = self.score(*self.tickets(tickets), *window(0, MONTH), *self.traffic(
            (f"S{n}", time, 20 if 9 <= time % 24 < 18 else 1)
            for n in range(10) for time in range(MONTH)))
        forecast = report["network"]["forecast"]
        self.assert_close(forecast["metrics"]["volume_gb"]["lost"], 10 * 15 * 20, 0.05)
        self.assertTrue(forecast["backtest"]["held"])


class Demand(Edges):
    def means(self, times: dict[str, list[float]], value: float = 10) -> list[float]:
        report = self.score_afresh(*self.tickets([]), *window(0, MONTH), *self.traffic(
            (name, time, value) for name in times for time in times[name]))
        return [entry["metrics"]["volume_gb"]["mean"] for entry in report["sites"]]

    def test_missing_rows_do_not_lengthen_the_step(self) -> None:
        draw = random.Random(1)
        times: dict[str, list[float]] = {
            f"S{share}-{n}": [time for time in range(MONTH) if draw.random() < share]
            for share in (0.5, 0.4, 0.3, 0.15) for n in range(25)}
        times["pattern"] = [time for time in range(MONTH) if time % 7 in (0, 2, 5)]
        for mean in self.means(times):
            self.assert_close(mean, 10, 0.03)

    def test_jitter_and_a_real_change_of_step_are_not_missing_rows(self) -> None:
        draw = random.Random(2)
        jittered = [time + draw.randint(0, 12) / 60 for time in range(MONTH)]
        self.assert_close(self.means({"A": jittered})[0], 10, 0.03)
        self.assert_close(self.means({"A": [*range(336), *range(336, MONTH, 2)]})[0], 7.5, 1e-6)

    def test_daily_samples_with_nightly_maintenance(self) -> None:
        def run(hours: float) -> Json:
            nights = (f"{at(time)},{at(time + hours)}" for time in range(2, MONTH, 24))
            return self.score_afresh(
                *self.tickets(every("A", 5, MONTH, 330, 0)), *window(0, MONTH),
                *self.traffic(("A", time, 10 * (24 - hours)) for time in range(0, MONTH, 24)),
                "--maintenance", self.write("m.csv", "start,end", *nights))
        report = run(0.25)
        self.assert_figures(report["network"]["metrics"]["volume_gb"], mean=10)
        self.assertIn("disturbed_traffic", warnings(report))
        self.assertIn("overlap every sample", warnings(run(6))["sites_without_traffic"]["message"])

    def test_unknown_loss_is_serious_where_the_downtime_is(self) -> None:
        traffic = self.traffic((f"S{n}", time, 10) for n in range(7) for time in range(MONTH))
        short: list[Outage] = [(f"S{n}", 100 * n + 5, 100 * n + 6, "") for n in range(7)]
        self.score(*self.tickets([("X", 1, 600, ""), *short]), *traffic, *window(0, MONTH))
        self.assertIn("so the loss is too low", self.summary())
        self.assertIn("98% of the downtime", self.summary("data"))
        report = self.score_afresh(*self.tickets([("X", 1, 2, ""), *short]), *traffic, *window(0, MONTH))
        self.assertEqual(warnings(report)["sites_without_traffic"]["severity"], "warning")


class Comparison(Edges):
    def test_a_site_that_has_closed_counts_in_the_previous_loss(self) -> None:
        tickets = self.tickets([("A", 0, 1, ""), ("B", 10, 110, ""), *every("A", 200, 336, 130)])
        sites = self.sites("site,until,users", "A,,100", f"B,{at(168)},100")
        traffic = self.traffic((name, time, 2) for name in "AB" for time in range(168))
        previous = self.score(*tickets, *sites, *traffic, *window(168, 336))["previous"]
        self.assert_figures(previous["metrics"]["users"], lost=10100)
        self.assert_figures(previous["metrics"]["volume_gb"], lost=202)

    def test_a_carried_over_ticket_does_not_cover_the_time_before(self) -> None:
        tickets = self.tickets([("B", -740, 3, "planned"), *every("A", 20, 740, 100, 2)])
        self.assertIsNone(self.score(*tickets, *window(0, 744))["previous"])

    def test_nor_do_the_tickets_of_a_part_of_the_network(self) -> None:
        def previous(since: int) -> Optional[Json]:
            tickets = (outage for n in range(60)
                       for outage in at_random(f"S{n}", -700 if n < 20 else since, MONTH, 200))
            return self.score_afresh(*self.tickets(tickets), *window(0, MONTH)).get("previous")
        self.assertIsNone(previous(0))
        self.assertIsNotNone(previous(-700))

    def two_sources(self, old: list[Outage], new: list[Outage], *options: str) -> Json:
        self.tickets(old, "old.csv")
        self.tickets(new, "new.csv")
        self.write("outscore.ini", "[old]", "tickets = old.csv", "[new]", "tickets = new.csv")
        return self.score_afresh(*options)

    def test_an_added_source_spoils_the_comparison_but_a_migration_does_not(self) -> None:
        new = every("A", 12, MONTH, 24)
        lasting = every("A", -MONTH, MONTH, 24)
        self.assertIsNone(self.two_sources(lasting, new, *window(0, MONTH))["previous"])
        old = every("A", -MONTH, 0, 24)
        self.assertIsNotNone(self.two_sources(old, new, *window(0, MONTH))["previous"])
        self.assertNotIn("source_quiet", warnings(self.two_sources(old, new)))

    def test_a_change_in_thin_data_is_within_chance(self) -> None:
        for before in (1, 0):
            tickets = every("A", 0, 168, 100, before) + every("A", 200, 336, 130, 1.1)
            self.score_afresh(*self.tickets(tickets), *window(168, 336))
            self.assertIn("worse than in the previous 7 days, but by no more than chance",
                          self.summary())


class Telling(Edges):
    def test_traffic_does_not_hide_that_tickets_cover_little(self) -> None:
        traffic = self.traffic(("A", time, 10) for time in range(QUARTER))
        for count, is_warned in ((2, False), (4, True), (6, True)):
            tickets = self.tickets(every("A", 1344, 1344 + 112 * count, 112))
            report = self.score_afresh(*tickets, *traffic, *window(0, QUARTER))
            self.assertEqual("window_not_covered" in warnings(report), is_warned)

    def test_report_keeps_the_settings_that_it_is_not_given(self) -> None:
        self.score(*self.tickets(every("A", 0, MONTH, 24) + every("A", 2, MONTH, 24)),
                   *window(168, 336), "--merge-gap", "2h")
        self.call("report", "--horizon", "7d")
        self.assert_figures(self.report()["network"], failures=7, exposure_hours=168)
        self.call("report", "--from", at(504))
        self.assertEqual(self.report()["window"]["to"][:10], at(MONTH)[:10])
        self.assert_figures(self.report()["network"], failures=7)
        self.assert_figures(self.report()["network"]["forecast"], horizon_hours=168)

    def test_a_kept_default_window_is_still_checked_for_strays(self) -> None:
        self.score(*self.tickets([("A", -9000, -8999, ""), *every("A", 0, MONTH, 24)]))
        self.call("report", "--horizon", "7d")
        self.assertIn("stray_ticket", warnings(self.report()))

    def test_equal_repairs_are_only_as_sure_as_their_rounding(self) -> None:
        report = self.score(*self.tickets(every("A", 0, MONTH, 23, 2)))
        self.assertEqual(report["network"]["mttr_ci"], [1.5, 2.5])

    def test_a_figure_differs_visibly_from_its_target(self) -> None:
        self.score(*self.tickets([("A", 1, 2.04, ""), ("A", 999, 999, "")]), *window(0, 1000),
                   "--target", "99.9")
        self.assertIn("99.897% of the time, which misses the target of 99.9%", self.summary())
        self.assertNotIn("99.90%", self.stdout + self.summary())

    def test_days_added_by_a_late_repair_fake_no_trend(self) -> None:
        chance = random.Random(5)
        starts = [chance.uniform(0, MONTH - 1) for _ in range(2000)]
        files = self.tickets([("LATE", MONTH - 2, MONTH + 100, ""),
                              *((f"S{i % 100}", start, start + 0.25, "") for i, start in enumerate(starts))])
        stretched = self.score(*files)
        self.assertIn(f"say --to {at(MONTH)[:10]}", self.stdout)
        self.assertFalse({"trend", "not_exponential", "backtest_missed"} & set(warnings(stretched)))
        cut = self.score(*files, *window(0, MONTH))
        self.assertEqual(stretched["network"]["tests"]["trend"], cut["network"]["tests"]["trend"])
        self.assertIn("trend", warnings(self.score(*files, *window(0, MONTH + 120))))
