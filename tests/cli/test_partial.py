"""Outages that take only a part of a site."""

import random
import zipfile
from datetime import datetime, timedelta
from typing import Any

from harness import Case, Json, parse_csv, site, warnings

DAY = ("--period", "2025-03-03")
ORIGIN = datetime(2025, 3, 3)


def at(hours: float) -> str:
    return str(ORIGIN + timedelta(minutes=round(60 * hours)))


class Partial(Case):
    def tickets(self, rows: list[tuple[str, float, float, str, str, str]], *files: str,
                window: tuple[str, ...] = DAY) -> Json:
        """Each row is a site, the hours of its start and end, a cause, a depth and a cell."""
        self.write("t.csv", "id,site,start,end,cause,depth,cell", *(
            ",".join((str(i), row[0], at(row[1]), at(row[2]), *row[3:]))
            for i, row in enumerate(rows)))
        return self.score_afresh("--tickets", "t.csv", *files, *window)

    def users(self, *rows: str) -> tuple[str, str]:
        return "--sites", self.write("s.csv", "site,users,gateway", *rows)

    def cells(self) -> tuple[str, str]:
        """Three cells of 30, 10 and 10 GB an hour, of which the last two are dead on day 1."""
        return "--traffic", self.write("k.csv", "time,site,cell,traffic_gb", *(
            f"{at(hour)},A,C{cell},{0 if cell > 1 and hour < 4 else gb}"
            for hour in range(168) for cell, gb in ((1, 30), (2, 10), (3, 10))))

    def output(self, name: str) -> str:
        return (self.folder / "outscore-report" / name).read_text()

    def test_downtime_is_depth_times_length_and_a_repair_keeps_its_length(self) -> None:
        report = self.tickets([("A", 0, 10, "", "0.3", "")], *self.users("A,100,no"))
        self.assert_figures(report["network"], downtime_hours=3, impaired_hours=10, mean_depth=0.3,
                            availability=0.875, failures=1, mttr_hours=10, mtbf_hours=14)
        self.assert_figures(report["network"]["metrics"]["users"], lost=300, loss=12.5)
        self.assert_figures(report["network"]["outlook"], mttr_hours=10, mean_depth=0.3,
                            availability=0.875)
        self.assert_figures(report["costliest_outages"][0], downtime_hours=3, impaired_hours=10)
        self.assertIn("30% of a site on average, over the 10.0 h", self.stdout)
        self.assertIn("took 30% of a site on average", self.output("index.html"))
        row = parse_csv(self.output("sites.csv"))[0]
        self.assertEqual((row["impaired_hours"], row["mean_depth"]), ("10", "0.3"))
        row = self.export("outages")[0]
        self.assertEqual((row["downtime_hours"], row["impaired_hours"]), ("3", "10"))
        with zipfile.ZipFile(self.folder / "outscore-report" / "report.xlsx") as book:
            self.assertIn(b"Wholly or partly down", b"".join(map(book.read, book.namelist())))

    def test_exported_tickets_load_again_with_their_depths_and_cells(self) -> None:
        first = self.tickets([("A", 0, 4, "x", "", "C2"), ("A", 3, 9, "y", "12.5%", ""),
                              ("A", 10, 11, "y", "0", ""), ("A", 12, 13, "y", "", "")],
                             *self.cells())
        self.assert_figures(first["network"], downtime_hours=0.8 + 0.625 + 1)
        exported = self.call("export", "tickets")
        again = self.score_afresh("--tickets", self.write_bytes("e.csv", exported.encode()),
                                  *self.cells(), *DAY)
        self.assertEqual(again["network"], first["network"])
        self.assertEqual(self.call("export", "tickets"), exported)

    def test_parameters_lose_as_much_in_a_model_that_knows_no_depth(self) -> None:
        self.tickets([("A", 0, 10, "", "0.3", "")], *self.users("A,100,no"))
        row = parse_csv(self.output("parameters.csv"))[0]
        self.assert_figures({key: float(row[key]) for key in row if key != "name" and row[key]},
                            mtbf=21, mttr=3, raw_mtbf=14, raw_mttr=10, raw_depth=0.3)

    def test_nothing_speaks_of_depth_where_there_is_none(self) -> None:
        report = self.tickets([("A", 0, 10, "x", "1", ""), ("A", 12, 13, "y", "", "")])
        self.assert_figures(report["network"], impaired_hours=11, mean_depth=1)
        self.assertNotIn("depth", (self.stdout + self.output("index.html")).lower())

    def test_an_outage_of_no_length_has_no_depth(self) -> None:
        report = self.tickets([("A", 0, 10, "x", "0.5", ""), ("B", 12, 12, "y", "0.5", "")])
        self.assert_figures(site(report, "B"), failures=1, mean_depth=None)
        self.assertNotIn("nan%", self.output("index.html"))

    def test_the_deepest_ticket_takes_the_downtime(self) -> None:
        report = self.tickets([("A", 0, 10, "slow", "0.25", ""), ("A", 4, 6, "power", "", "")])
        self.assert_figures(report["network"], downtime_hours=4, failures=1)
        causes = {part["name"]: part for part in report["breakdowns"]["cause"]}
        self.assert_figures(causes["slow"], downtime_hours=2, impaired_hours=8, failures=1)
        self.assert_figures(causes["power"], downtime_hours=2, mean_depth=1, failures=0)
        saved = {entry["name"]: 24 * entry["downtime_saved"]
                 for entry in report["improvements"]["ranked"] if entry["action"] == "remove_cause"}
        self.assert_figures(saved, slow=2, power=1.5)

    def test_a_depth_of_nothing_is_no_failure_and_disturbs_no_sample(self) -> None:
        report = self.tickets([("A", 0, 168, "door", "0", ""), ("A", 0, 4, "power", "", "")],
                              *self.cells())
        self.assert_figures(report["network"], downtime_hours=4, failures=1)
        self.assert_figures(report["network"]["metrics"]["traffic_gb"], mean=50, lost=200)

    def test_cells_add_up_once_each_by_their_traffic(self) -> None:
        report = self.tickets([("A", 0, 4, "cable", "", "c2"), ("A", 1, 2, "cable", "", "C2"),
                               ("A", 3, 4, "radio", "", "C3")], *self.cells())
        self.assert_figures(report["network"], downtime_hours=1, impaired_hours=4, failures=1)
        lost = {part["name"]: part["metrics"]["traffic_gb"]["lost"]
                for part in report["breakdowns"]["cause"]}
        self.assert_figures(lost, cable=40, radio=10)
        self.assertNotIn("cells_without_traffic", warnings(report))

    def test_a_cell_with_no_traffic_counts_as_its_site(self) -> None:
        report = self.tickets([("A", 0, 4, "", "", "C9"), ("A", 3, 5, "", "", "C2")], *self.cells())
        self.assert_figures(report["network"], downtime_hours=4.2)
        warning = warnings(report)["cells_without_traffic"]
        self.assertEqual(warning["severity"], "serious")
        self.assertIn("(0 at A), with 95% of the downtime", warning["message"])

    def test_only_a_full_outage_cuts_off(self) -> None:
        files = (*self.users("H,10,yes", "A,100,no"),
                 "--links", self.write("l.csv", "from,to", "H,A"))
        report = self.tickets([("H", 0, 12, "slow", "0.5", ""), ("A", 2, 4, "power", "", "")],
                              *files)
        self.assert_figures(site(report, "A")["service"], own_downtime_hours=2,
                            availability=22 / 24, blame_share=200 / 260)
        self.assert_figures(site(report, "H")["service"], availability=0.75, own_mttr_hours=12)
        self.assert_figures(report["topology"]["loss"], users=260 / 24)
        saved = {entry["name"]: 24 * entry["loss_saved"]["users"]
                 for entry in report["improvements"]["ranked"] if entry["action"] == "remove_cause"}
        self.assert_figures(saved, slow=60, power=200)
        report = self.tickets([("H", 0, 6, "", "0.4", "x"), ("H", 3, 6, "", "0.6", "y"),
                               ("A", 2, 4, "", "0.5", "")], *files)
        self.assert_figures(site(report, "A")["service"], own_downtime_hours=0.5, symptoms=0)

    def test_one_depth_for_all_scales_what_is_lost_and_nothing_else(self) -> None:
        draw = random.Random(1)
        spans = [(f"S{i % 40}", start, start + draw.lognormvariate(0, 1))
                 for i in range(400) for start in [draw.uniform(-670, 670)]]
        spans += [(f"S{i}", 100, 103) for i in range(40)]
        files = self.users(*(f"S{i},{10 + i},no" for i in range(40)))
        full, part = (self.tickets([(*span, "", depth, "") for span in spans], *files,
                                   window=("--from", "2025-03-03", "--to", "2025-03-31"))
                      for depth in ("", "0.25"))
        for path, factor in (
                ("network.mttr_ci.1", 1), ("network.mtbf_ci.0", 1), ("network.repair.p90_hours", 1),
                ("network.metrics.users.loss_ci.0", 0.25), ("network.outlook.mttr_hours", 1),
                ("network.outlook.loss.users", 0.25), ("network.forecast.failures", 1),
                ("network.forecast.downtime_pi.1", 0.25),
                ("network.forecast.metrics.users.lost", 0.25),
                ("network.forecast.backtest.downtime_hours.predicted", 0.25),
                ("network.forecast.backtest.lost.actual", 0.25), ("previous.mttr_hours", 1),
                ("previous.mtbf_hours", 1), ("previous.metrics.users.lost", 0.25),
                ("major_days.0.downtime_hours", 0.25), ("without_major_days.mttr_hours", 1),
                ("without_major_days.downtime_hours", 0.25),
                ("improvements.ranked.0.loss_saved.users", 0.25)):
            self.assert_close(follow(part, path), factor * follow(full, path), 1e-6, path)

    def test_a_long_shallow_outage_makes_no_site_look_deeply_down(self) -> None:
        rows = [(f"S{i % 10}", 6 * i, 6 * i + 1, "", "", "") for i in range(100)]
        report = self.tickets([*rows, ("Z", 0, 500, "", "0.01", "")],
                              window=("--from", "2025-03-03", "--to", "2025-03-31"))
        self.assertGreater(site(report, "Z")["outlook"]["availability"], 0.98)
        self.assertGreater(site(report, "S1")["outlook"]["mean_depth"], 0.95)
        self.assert_close(report["network"]["outlook"]["availability"], 1 - 10 / 672, 1e-3)


def follow(report: Json, path: str) -> float:
    place: Any = report
    for step in path.split("."):
        place = place[int(step) if step.isdigit() else step]
    return float(place)
