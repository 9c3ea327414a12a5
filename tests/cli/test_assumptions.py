"""Tests, intervals, the outlook and breakdowns, as the report gives them."""

import json
import random
import unittest
from datetime import datetime, timedelta

from harness import ROOT, Case, Json, full_outlook, parse_csv, site, warnings
from test_real_files import REAL

SAMPLE = ROOT / "sample-data"
START = datetime(2025, 1, 6)


def at(hours: float) -> str:
    return f"{START + timedelta(minutes=round(hours * 60))}"


class Assumptions(Case):
    def run_on(self, rows: list[str], hours: float, *options: str,
               header: str = "site,start,end") -> Json:
        return self.score_afresh("--tickets", self.write("t.csv", header, *rows),
                                 "--from", at(0), "--to", at(hours), *options)

    def test_the_nist_handbook_case(self) -> None:
        hours = (5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478)
        report = self.run_on([f"A,{at(hour)},{at(hour)}" for hour in hours], 1500)
        for score in (report["network"], report["sites"][0]):
            self.assertAlmostEqual(score["tests"]["trend"]["shape"], 0.483506, places=5)
            self.assertAlmostEqual(score["tests"]["trend"]["statistic"], -1.327, places=3)

    def test_too_few_data_invent_nothing(self) -> None:
        self.write("k.csv", "time,site,gb", *(f"{at(hour)},A,{hour}" for hour in range(30)))
        cases: list[list[str]] = [[], [f"A,{at(1)},"], [f"A,{at(1)},{at(2)}", f"A,{at(5)},{at(5)}"]]
        for rows in cases:
            report = self.run_on(rows, 48, "--traffic", "k.csv")
            network = report["network"]
            self.assertEqual({test["verdict"] for test in network["tests"].values()}, {"too_few"})
            self.assert_figures(network["tests"]["exponential"], p=None, cv=None)
            self.assert_figures(network, mttr_ci=None)
            self.assert_figures(network["repair"], p90_hours=None, best=None)
            self.assert_figures(network["forecast"], downtime_pi=None, backtest=None)
            self.assertEqual(network["metrics"]["gb"]["periodicity"]["verdict"], "too_short")
            self.assertEqual(network["outlook"]["mtbf_hours"] is None, not rows)
            self.assertNotIn("nan", self.stdout)

    def test_a_rejected_assumption_is_one_sentence_and_no_failure(self) -> None:
        draw = random.Random(1)
        hours = sorted(2000 * draw.random() ** 0.4 for _ in range(60))
        report = self.run_on([f"A,{at(hour + k / 5)},{at(hour + k / 5 + 0.05)}"
                              for hour in hours for k in range(3)], 2001)
        notes = warnings(report)
        self.assertIn("clusters", notes["not_exponential"]["message"])
        self.assertIn("more frequent", notes["trend"]["message"])
        self.assertFalse(report["network"]["forecast"]["backtest"]["held"])
        self.assertGreater(report["network"]["tests"]["exponential"]["cv"], 1.5)

    def test_overlapping_causes_add_up_to_the_whole(self) -> None:
        self.write("s.csv", "site,users,region", "A,10,North", "B,20,north", "C,30,South")
        report = self.run_on([f"A,{at(1)},{at(3)},Power,major", f"A,{at(2)},{at(8)},fibre,major",
                              f"A,{at(4)},{at(5)},fan,minor", f"C,{at(1)},{at(2)},power,"], 100,
                             "--sites", "s.csv", header="site,start,end,cause,severity")

        def parts(entries: list[Json]) -> list[tuple[object, ...]]:
            return [(entry["name"], entry["failures"], entry["downtime_hours"],
                     entry["metrics"]["users"]["lost"]) for entry in entries]
        breakdowns = report["breakdowns"]
        self.assertEqual(sorted(parts(breakdowns["cause"])), [("Power", 2, 3, 50), ("fibre", 0, 5, 50)])
        self.assertEqual(parts(breakdowns["severity"]), [("major", 1, 7, 70), (None, 1, 1, 30)])
        self.assertEqual(parts(breakdowns["groups"]["region"]),
                         [("North", 1, 7, 70), ("South", 1, 1, 30)])

    def test_the_sample(self) -> None:
        report = self.score(SAMPLE, "--threads", "1", "--horizon", "1w")
        network = report["network"]
        groups = report["breakdowns"]["groups"]
        for family in (report["breakdowns"]["cause"], groups["region"], groups["area"], groups["vendor"]):
            self.assert_close(sum(part["metrics"]["users"]["loss"] for part in family),
                              network["metrics"]["users"]["loss"], 1e-9)
        self.assert_figures(network["metrics"]["users"]["periodicity"], period_hours=168,
                            dominant_hours=24)
        self.assertEqual(network["tests"]["homogeneity"]["verdict"], "rejected")
        self.assert_close(network["forecast"]["failures"], network["failures"] / 13, 0.1)
        for row in parse_csv((self.folder / "outscore-report/parameters.csv").read_text()):
            entry = site(report, row["name"])
            self.assert_close(float(row["mtbf"]), full_outlook(entry)["mtbf_hours"], 1e-12)
            self.assert_close(float(row["mttr"]), full_outlook(entry)["mttr_hours"], 1e-12)
            self.assertEqual(json.loads(row["raw_mtbf"] or "null"), entry["mtbf_hours"])
        self.assertEqual(self.score(SAMPLE, "--threads", "5", "--horizon", "1w"), report)

    def test_a_storm_widens_the_networks_intervals(self) -> None:
        def widths(storm_spread: float) -> list[float]:
            draw = random.Random(2)
            rows = []
            for name in range(60):
                for start, length in ((draw.uniform(0, 900), 1), (910 + name * storm_spread, 10)):
                    rows.append(f"{name},{at(start)},{at(start + length)}")
            self.write("s.csv", "site,users", *(f"{name},1" for name in range(60)))
            network = self.run_on(rows, 2000, "--sites", "s.csv")["network"]
            return [high - low for low, high in (network["metrics"]["users"]["loss_ci"],
                                                 network["mttr_ci"])]
        for calm, stormy in zip(widths(17), widths(0)):
            self.assertGreater(stormy, 3 * calm)

    @unittest.skipUnless(REAL.is_dir(), "the real files are not here")
    def test_a_real_lte_cell_is_periodic(self) -> None:
        report = self.score("--traffic", REAL / "lte-cell.csv")
        for score in (report["network"], report["sites"][0]):
            periodicity = score["metrics"]["traffic"]["periodicity"]
            self.assertEqual((periodicity["verdict"], periodicity["dominant_hours"]), ("periodic", 24))
