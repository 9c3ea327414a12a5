"""Public data that other people wrote, against totals from a separate implementation.

The files are not ours to ship. The tests run where OUTSCORE_REAL_FILES, or else a folder
shared/real beside the checkout, holds them.
"""

import os
import unittest
from pathlib import Path

from harness import ROOT, Case, warnings

REAL = Path(os.environ.get("OUTSCORE_REAL_FILES", ROOT.parent / "shared" / "real"))


def mapped(**columns: str) -> list[str]:
    return [f"--map=tickets.{role}={column}" for role, column in columns.items()]


@unittest.skipUnless(REAL.is_dir(), "the real files are not here")
class RealFiles(Case):
    def assert_totals(self, *expected: float) -> None:
        network = self.report()["network"]
        self.assertEqual(tuple(round(network[key], 2) for key in (
            "site_count", "failures", "downtime_hours", "exposure_hours")), expected)

    def test_new_york_mta_elevators(self) -> None:
        self.score("--tickets", REAL / "mta-elevators.csv", "--from=2018-02-21", "--to=2018-05-22",
                   
                   "--planned=Maintenance", "--planned=Inspection")
        self.assert_totals(280, 2900, 21041.41, 599102.96)

    def test_los_alamos_failures(self) -> None:
        given = ("run", "--tickets", REAL / "lanl-failures.csv.xz", "--from=2003-01-01", "--to=2005-01-01")
        self.call(*given, code=1)
        self.assert_told("--map tickets.site=System")
        self.call(*given, *mapped(site="System"))
        self.assert_totals(23, 6252, 47556.32, 403512)

    def test_aneel_power_cuts(self) -> None:
        given = ("run", "--tickets", REAL / "aneel-interruptions.csv", "--period=2024-01")
        self.call(*given, code=1)
        self.assert_told("Which column is the site?")
        self.call(*given, *mapped(site="DscConjuntoUnidadeConsumidora"))
        self.assert_totals(27, 783, 13625.36, 19646.39)

    def assert_outages(self, failures: int, hours: float) -> None:
        network = self.report()["network"]
        self.assertEqual((network["failures"], round(network["downtime_hours"], 2)), (failures, hours))

    def test_github_status(self) -> None:
        self.score("--tickets", REAL / "github-status-windows.csv", "--from=2022-03-01", "--to=2026-09-01")
        self.assert_outages(704, 1718.87)

    def test_dutch_railways(self) -> None:
        self.score("--tickets", REAL / "dutch-rail-disruptions.json", "--period=2011")
        self.assert_outages(1828, 5638.50)

    def test_wind_turbine_alarms(self) -> None:
        given = ("--tickets", REAL / "wind-turbine-events.csv", "--from=2015-11-01", "--to=2016-01-01")
        doubt = warnings(self.score(*given))["doubtful_outages"]
        self.assertEqual((doubt["severity"], "--only 'stop_cat=" in doubt["message"]), ("serious", True))
        self.score(*given, "--only=stop_cat=fault*")
        self.assert_outages(32, 2218.61)

    def test_an_lte_cell(self) -> None:
        metric = self.score("--traffic", REAL / "lte-cell.csv")["network"]["metrics"]["traffic"]
        self.assertAlmostEqual(metric["mean"], 493.677, places=3)

    def test_a_server_whose_clock_changed(self) -> None:
        report = self.score("--traffic", REAL / "nab-network-in.csv")
        self.assertEqual(report["data"]["rejected_rows"], 0)
        self.assertIn("repeated_samples", warnings(report))

    def test_a_prtg_export(self) -> None:
        report = self.score("--traffic", REAL / "prtg-historic.csv")
        self.assertEqual(report["data"]["rejected_rows"], 0)
        self.assertEqual(round(report["network"]["metrics"]["traffic_total_volume_raw"]["mean"]),
                         546602690)
