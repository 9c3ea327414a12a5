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
                   *mapped(site="elevator", start="out_of_service", end="first_missed"),
                   "--planned=Maintenance", "--planned=Inspection")
        self.assert_totals(280, 2900, 21041.41, 599102.96)

    def test_los_alamos_failures(self) -> None:
        self.call("run", "--tickets", REAL / "lanl-failures.csv.xz",
                  "--from=2003-01-01", "--to=2005-01-01",
                  *mapped(site="System", start="Prob Started", end="Prob Fixed"))
        self.assert_totals(23, 6252, 47556.32, 403512)

    def test_aneel_power_cuts(self) -> None:
        self.score("--tickets", REAL / "aneel-interruptions.csv", "--period=2024-01",
                   *mapped(site="DscConjuntoUnidadeConsumidora", start="DatInicioInterrupcao",
                           end="DatFimInterrupcao", type="DscTipoInterrupcao"),
                   "--planned=Programada")
        self.assert_totals(27, 783, 13625.36, 19646.39)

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
