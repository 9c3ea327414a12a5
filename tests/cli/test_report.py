"""What the report says, in the page as text, in the workbook and in the JSON."""

import html
import re
import zipfile
from datetime import datetime, timedelta
from typing import Union
from xml.etree import ElementTree

from harness import ROOT, Case, site, warnings

HEADER = "id,site,start,end,cause"
JANUARY = ("--period", "2025-01")


def ticket(name: str, day: int, hours: float, cause: str = "", month: int = 1) -> str:
    start = datetime(2025, month, day, 10)
    return f"T{name}-{month}-{day},{name},{start},{start + timedelta(hours=hours)},{cause}"


class Report(Case):
    def page(self, section: str = "main") -> str:
        """As it reads with scripts off."""
        text = (self.folder / "outscore-report/index.html").read_text()
        if section != "main":
            text = re.split(f'<section id="{section}"[^>]*>', text)[1].split("</section>")[0]
        text = re.sub(r"<(script|style)\b.*?</\1>", "", text, flags=re.DOTALL)
        self.assertNotRegex(text, r"(?i)\b(nan|inf|null)\b")
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", text)).split())

    def sheet(self, number: int) -> list[list[Union[str, float]]]:
        with zipfile.ZipFile(self.folder / "outscore-report/report.xlsx") as book:
            root = ElementTree.fromstring(book.read(f"xl/worksheets/sheet{number}.xml"))
        self.assertEqual(root.findall(".//{*}f"), [])
        if number != 3:
            self.assertEqual(root.findall(".//{*}pane")[0].get("state"), "frozen")
            self.assertEqual(len(root.findall("{*}autoFilter")), 1)
        return [["".join(cell.itertext()) if cell.get("t") else float("".join(cell.itertext()))
                 for cell in row] for row in root.findall(".//{*}row")]

    def run_on(self, tickets: list[str], *options: str, code: int = 0) -> None:
        self.score_afresh("--tickets", self.write("t.csv", HEADER, *tickets), *options, code=code)

    def test_every_format_has_the_same_figures(self) -> None:
        report = self.score(ROOT / "sample-data")
        network = report["network"]
        summary = {row[0]: row[1] for row in self.sheet(1) if len(row) > 1}
        for label, value in (("Availability", network["availability"]),
                             ("MTTR", network["mttr_hours"]),
                             ("traffic_gb lost", network["metrics"]["traffic_gb"]["lost"])):
            self.assert_close(float(summary[label]), value, 1e-14)
        self.assertEqual(summary["From"], 45901)
        self.assertEqual([row[0] for row in self.sheet(2)[1:]], [s["site"] for s in report["sites"]])
        self.assertEqual([row[0] for row in self.sheet(3)[1:]],
                         [cause["name"] for cause in report["breakdowns"]["cause"]])
        self.assertEqual(len(self.sheet(4)) - 1, network["failures"])
        for text in (f"{network['availability']:.2%}", f"{network['mtbf_hours']:.0f} h",
                     f"{network['metrics']['traffic_gb']['lost']:,.0f} GB"):
            self.assertIn(text, self.page("summary"))
        self.assertIn(report["costliest_outages"][0]["ticket_ids"], self.page("incidents"))
        self.assertEqual([row[-1] for row in self.sheet(5)[1:101]],
                         [incident["ticket_ids"] for incident in report["incidents"]])
        contract, months = ({key: float(cell) for key, cell in zip(rows[0], rows[1]) if isinstance(cell, float)}
                            for rows in (self.sheet(6), self.sheet(7)))
        self.assert_close(contract["Net downtime (h)"], network["sla"]["downtime_hours"], 1e-12)
        self.assert_close(contract["Outside service hours (h)"], network["sla"]["outside_hours"], 1e-12)
        self.assert_close(months["2025-10"], network["months"][1]["availability"], 1e-12)
        self.assertIn(f"{network['months'][1]['availability']:.2%}", self.page("contract"))

    def test_the_workbook_keeps_the_5000_costliest_and_text_as_text(self) -> None:
        self.run_on([ticket(f"S{number}", 15, (number + 1) / 3600) for number in range(11000)] +
                    [ticket("=1+1", 15, 9, "_x0041_\x01")])
        rows = self.sheet(4)
        self.assertEqual(len(rows), 5001)
        self.assertEqual((rows[1][0], rows[1][4], rows[-1][0]),
                         ("=1+1", "_x005F_x0041_\\x01", "S6001"))
        self.assert_close(float(rows[1][1]), 45672 + 10 / 24, 1e-12)
        self.assertIn("outscore export outages", str(self.sheet(1)))
        self.assertIn("of 11,001 sites; sites.csv", self.page("sites"))

    def test_targets_and_the_exit_code(self) -> None:
        tickets = [ticket("A", 15, 7.44), ticket("B", 2, 0.5), ticket("B", 30, 0.5)]
        strict = (*JANUARY, "--fail-below-target")
        self.run_on(tickets, *strict, "--target", "99")
        self.assert_figures(self.report()["network"]["target"], budget_hours=6.44)
        self.assertIn("6.44 h of downtime budget left", self.page("summary"))
        self.run_on(tickets, *JANUARY, "--target", "99.9")
        self.assertIn("misses the target of 99.9%", self.page("summary"))
        self.run_on(tickets, *strict, "--target", "99.9", code=3)
        self.write("s.csv", "site,target", "A,", "B,99.99%", "C,high")
        self.run_on(tickets, *strict, "--target", "99", "--sites", "s.csv", code=3)
        report = self.report()
        self.assertEqual([site(report, name)["target"]["met"] for name in "ABC"], [True, False, True])
        self.assertIn("below 99.99%", self.page("sites"))
        self.assertIn("bad_target", warnings(report))
        self.run_on(tickets, *strict, code=2)
        self.run_on(tickets, "--target", "0.999", code=2)

    def test_the_previous_period_and_money(self) -> None:
        self.write("s.csv", "site,users", "A,100")
        options = ("--sites", "s.csv", "--from", "2025-01-11", "--to", "2025-01-21",
                   "--price", "users=0.5", "--currency", "EUR")
        now = [ticket("A", 11, 1), ticket("A", 20, 1)]
        self.run_on([ticket("A", 1, 3), ticket("A", 5, 3), ticket("A", 10, 6), *now], *options)
        report = self.report()
        self.assert_figures(report["previous"], failures=3, downtime_hours=12, mttr_hours=4)
        self.assert_figures(report["previous"]["metrics"]["users"], lost=1200, loss=5)
        self.assert_figures(report["network"], money_lost=100)
        self.assertIn("better: was 600 EUR", self.page("summary"))
        self.run_on([ticket("A", 9, 3), *now], *options)
        self.assertIsNone(self.report()["previous"])

    def test_a_storm_day_is_shown_with_the_headline_without_it(self) -> None:
        usual = [ticket(f"S{day}", day, 1) for day in range(1, 32)]
        self.run_on(usual + [ticket(f"S{number}", 20, 5) for number in range(1, 13)])
        report = self.report()
        self.assertEqual([(day["from"][:10], day["failed_sites"]) for day in report["major_days"]],
                         [("2025-01-20", 13)])
        self.assert_figures(report["without_major_days"], failures=30, downtime_hours=30)
        self.assertIn("20 Jan 2025 (13 sites)", self.page("loss"))

    def test_improvements(self) -> None:
        self.write("s.csv", "site,users", "A,744")
        self.run_on([ticket("A", 1, 4, "power"), "X,A,2025-01-01 13:00,2025-01-01 16:00,fibre",
                     ticket("A", 31, 2, "power")], "--sites", "s.csv")
        saved = {(entry["action"], entry["name"]): entry["loss_saved"]["users"]
                 for entry in self.report()["improvements"]["ranked"]}
        down = 8 / 744
        expected = {("duplicate", "A"): 744 * (down - down ** 2), ("remove_cause", "power"): 5,
                    ("halve_repair", "A"): 744 * (down - 4 / 740), ("remove_cause", "fibre"): 2}
        self.assertEqual(list(saved), list(expected))
        for key, value in expected.items():
            self.assert_close(saved[key], value, 1e-9)

    def test_thin_data_give_no_empty_chart_and_no_false_100_percent(self) -> None:
        self.run_on([], *JANUARY, "--sites", self.write("s.csv", "site", "A"))
        self.assertIn("No outage was recorded", self.page())
        self.assertIn("Check the data", self.page("summary"))
        self.assertNotIn("<figure", (self.folder / "outscore-report/index.html").read_text())
        self.run_on([ticket("A", 15, 10 / 3600, month=6)], "--period", "2025-06")
        self.assertIn("99.9996%", self.page("summary"))
        self.assertNotRegex(self.page("sites"), r"100(\.0*)?%")
        self.run_on([ticket("A", 15, 0), "1,B,2025-01-15 00:00,,"])
        self.assertRegex(self.page("incidents"), "Still down at its end .* B 2025-01-15 00:00")
        self.score_afresh("--traffic", self.write("k.csv", "time,gb", "2025-01-01 00:00,0"))
        self.assertIn("unknown", self.page())
