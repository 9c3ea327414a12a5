"""The forecast and its backtests, repeats, and freak tickets, as the report gives them."""

from datetime import datetime

from harness import Json, site, warnings
from test_edges import HORIZON, QUARTER, Edges, Outage, at_random, every, savings, window


def ordinary(count: int = 30, end: float = QUARTER, mtbf: float = 200) -> list[Outage]:
    return [(name, start, stop, "power") for n in range(count)
            for name, start, stop, _ in at_random(f"S{n}", 0, end - 1, mtbf)]


def hour_of(time: str) -> float:
    return (datetime.fromisoformat(time[:19]) - datetime(2025, 1, 6)).total_seconds() / 3600


class Forecast(Edges):
    def run_on(self, outages: list[Outage], end: float = QUARTER) -> Json:
        names = sorted({outage[0] for outage in outages})
        return self.score_afresh(*self.tickets(outages), *window(0, end), *self.sites(
            "site,users,side", *(f"{name},10,{'ab'[i % 2]}" for i, name in enumerate(names))))

    def test_a_rate_that_has_tripled_is_forecast_for_every_scope(self) -> None:
        year = 8736
        late = [outage for n in range(30) for outage in every(f"S{n}", year - 2900 + n, year - 2, 100)]
        report = self.run_on(ordinary(end=year) + late, year)
        each = HORIZON * (1 / 201 + 1 / 100)
        scopes = [(report["network"], 30), *((group, 15) for group in report["breakdowns"]["groups"]["side"])]
        for score, count in scopes:
            self.assert_close(score["forecast"]["failures"], count * each, 0.15)
            self.assert_close(score["forecast"]["metrics"]["users"]["lost"], 10 * count * each, 0.15)
        self.assert_close(sum(entry["forecast"]["downtime_hours"] for entry in report["sites"]),
                          30 * each, 0.15)

    def test_a_backtest_is_the_forecast_of_its_day_against_what_came(self) -> None:
        outages = ordinary(end=4000) + [("X", 3270, 3300, "")]
        forecast = self.run_on(outages, 4000)["network"]["forecast"]
        page = (self.folder / "outscore-report/index.html").read_text()
        backtests = forecast["backtests"]
        self.assertEqual((len(backtests), backtests[-1]), (12, forecast["backtest"]))
        for backtest in backtests:
            start, end = hour_of(backtest["from"]), hour_of(backtest["to"])
            hours = sum(max(0, min(stop or 0, end) - max(begin, start)) for _, begin, stop, _ in outages)
            self.assertEqual(backtest["failures"]["actual"], sum(start <= o[1] < end for o in outages))
            self.assert_close(backtest["downtime_hours"]["actual"], hours, 1e-3)
            self.assert_close(backtest["lost"]["actual"], 10 * hours, 1e-3)
        held = sum(trial["pi"][0] <= trial["actual"] <= trial["pi"][1]
                   for trial in (backtest["failures"] for backtest in backtests))
        self.assertEqual(forecast["backtests_held"]["failures"], held)
        self.assertIn(f"Failures: {held} of 12 held", page)
        then = self.run_on(outages, 4000 - HORIZON)["network"]["forecast"]
        self.assert_close(backtests[-1]["failures"]["predicted"], then["failures"], 1e-6)
        self.assert_close(backtests[-1]["downtime_hours"]["pi"][1], then["downtime_pi"][1], 1e-6)
        self.assert_close(backtests[-1]["lost"]["pi"][1], then["metrics"]["users"]["lost_pi"][1], 1e-6)

    def test_being_down_throughout_is_within_a_backtests_bounds(self) -> None:
        outages = [*every("A", 0, 1000, 50), ("A", 1010, QUARTER, "")]
        self.write("m.csv", "site,start,end", "A,2025-01-06 10:00,2025-01-06 20:00")
        forecast = self.score(*self.tickets(outages), *window(0, QUARTER), "--maintenance=m.csv")["network"]["forecast"]
        trial = forecast["backtest"]["downtime_hours"]
        hours = hour_of(forecast["backtest"]["to"]) - hour_of(forecast["backtest"]["from"])
        self.assert_close(trial["actual"], hours, 1e-9)
        self.assertGreaterEqual(trial["pi"][1], trial["actual"])

    def test_one_freak_open_or_stale_ticket_takes_over_no_ranking(self) -> None:
        usual = ordinary() + every("BAD", 5, QUARTER - 5, 50, 2, "power")
        cases: list[list[Outage]] = [
            [("X", 100, 1500, "flood")], [("X", 100, None, "flood")],
            [("X", 100, None, "flood"), ("X", 1500, 1501, ""), ("X", 1700, 1701, "")]]
        for case in cases:
            report = self.run_on(usual + case)
            self.assertEqual(min((s["outlook"]["availability"], s["site"]) for s in report["sites"])[1], "BAD")
            saved = savings(report)
            self.assertEqual(list(saved)[:2], ["remove_cause power", "duplicate BAD"])
            self.assertLess(saved["remove_cause flood"], saved["remove_cause power"] / 20)
            self.assertGreater(site(report, "X")["downtime_hours"], 1399)
            self.assertIn("X from 10 Jan 2025", warnings(report)["freak_outages"]["message"])

    def test_two_very_long_outages_are_a_pattern(self) -> None:
        report = self.run_on(ordinary() + [("X", 100, 500, ""), ("X", 1000, 1400, "")])
        self.assertLess(site(report, "X")["outlook"]["availability"], 0.7)
        self.assertNotIn("freak_outages", warnings(report))

    def test_a_recent_stale_ticket_widens_the_interval_and_not_the_mean(self) -> None:
        later: list[Outage] = [("X", 1601, 1602, ""), ("X", 1700, 1701, "")]
        stale, closed = (self.run_on([*ordinary(), ("X", 1600, end, ""), *later])["network"]["forecast"]
                         for end in (None, 1600.9))
        self.assert_close(stale["downtime_hours"], closed["downtime_hours"], 0.01)
        self.assertGreater(stale["downtime_pi"][1], closed["downtime_pi"][1] + 416)

    def test_one_bad_day_makes_no_site_the_worst(self) -> None:
        report = self.run_on(ordinary() + every("X", 100, 220, 2) + every("BAD", 5, QUARTER - 5, 50))
        self.assertLess(site(report, "BAD")["outlook"]["mtbf_hours"],
                        site(report, "X")["outlook"]["mtbf_hours"])

    def test_repeats_name_their_site_and_cost(self) -> None:
        relapses = [outage for delay in (0, 5, 10) for outage in every("R", 50 + delay, QUARTER, 200, 2)]
        report = self.run_on(ordinary() + relapses)
        repeats = site(report, "R")["repeats"]
        self.assertEqual((repeats["count"], repeats["downtime_hours"], repeats["verdict"]),
                         (20, 40, "rejected"))
        self.assert_close(repeats["lost"]["users"], 400, 1e-9)
        self.assertIn("Repairs don't last at 1 site (R)", warnings(report)["repeats"]["message"])

    def test_storms_are_no_repeats(self) -> None:
        storms = [outage for n in range(30) for delay in (0, 5, 10)
                  for outage in every(f"S{n}", 50 + delay, QUARTER, 400)]
        report = self.run_on(ordinary() + storms)
        self.assertGreater(report["network"]["repeats"]["count"], 290)
        self.assertNotIn("repeats", warnings(report))
        self.assertIn("many sites failed together", (self.folder / "outscore-report/index.html").read_text())
