"""Models in outscore.ini, evaluated with each report."""

import json
import math

from harness import ROOT, Case, Json, parse_csv, warnings

TICKETS = ("site,start,end", "A,2025-01-15 10:00,2025-01-15 16:00")


class Sections(Case):
    def run_with(self, *lines: str, code: int = 0) -> None:
        """A is up for 18 hours and down for 6."""
        self.write("job/tickets.csv", *TICKETS)
        self.write("job/outscore.ini", *lines)
        self.call("run", "job", code=code)

    def answers(self) -> dict[str, Json]:
        return {answer["name"]: answer for answer in self.report()["models"]}

    def test_the_sample_has_a_topology_and_each_model(self) -> None:
        report = self.score(ROOT / "sample-data")
        self.assertCountEqual([(answer["model"], answer["error"]) for answer in report["models"]], [
            (model, None) for model in
            ("loss", "blocks", "network", "redundancy", "stress", "survivability")])
        blocks = next(answer for answer in report["models"] if answer["model"] == "blocks")
        hub = next(row for row in parse_csv((self.folder / "outscore-report/parameters.csv").read_text())
                   if row["name"] == "N-01")
        mtbf, mttr = float(hub["own_mtbf"]), float(hub["own_mttr"])
        self.assert_figures(blocks, unavailability=(mttr / (mtbf + mttr)) ** 2)
        typed = json.loads(self.call("model", "network", "--db", "outscore.db", "--component",
                                     "N-01=none", "--json"))
        self.assertEqual(self.answers()["A hub that never fails"]["sites"], typed["sites"])
        self.assert_close(sum(entry["service"]["blame_share"] for entry in report["sites"]) +
                          report["topology"]["blame"]["links"], 1, 1e-9)

    def test_every_size_of_simulated_network_is_connected(self) -> None:
        for count in (1, 2, 3, 7, 41, 125):
            self.call("simulate", "--sites", str(count), "--days", "4", "--mtbf", "10")
            report = self.score_afresh("outscore-sample")
            self.assertEqual({answer["error"] for answer in report["models"]}, {None})
            if count > 1:
                self.assertEqual(report["topology"]["sites_without_path"], 0)

    def test_paths_are_relative_to_the_file(self) -> None:
        self.write("job/parts.csv", "name,mtbf,mttr", "b,1,1")
        self.write("job/rate.csv", "time,rate", "0,0.25")
        self.write("job/times.csv", "service", "1")
        self.run_with("[model blocks either]", "paths = A ; b  # one will do",
                      "components = parts.csv", "[model stress]", "base_rate = rate.csv",
                      "arrivals = 0", "service = sample:times.csv", "stress = 1", "time = 2",
                      "[outscore]", "title = Nightly")
        self.assert_figures(self.answers()["either"], unavailability=0.25 * 0.5)
        self.assert_close(self.answers()["stress"]["survival"][0], math.exp(-0.5), 1e-9)

    def test_a_section_that_fails_is_a_warning_and_text_stays_text(self) -> None:
        self.run_with("[model blocks <b>gone]", "system = <i>Z", "[model loss lost]", "site = Z",
                      "[model blocks <u>kept]", "system = series(A,<s>)", "component = <s>=none")
        answers = self.answers()
        self.assertIn("no site for 1 name (<i>Z)", answers["<b>gone"]["error"])
        self.assertNotIn("availability", answers["<b>gone"])
        self.assertIn("line 4: site: 'Z'", warnings(self.report())["model_failed"]["message"])
        self.assert_figures(answers["<u>kept"], availability=0.75)
        page = (self.folder / "outscore-report/index.html").read_text()
        self.assertNotRegex(page, "<b>gone|<i>Z|<u>|<s>")
        self.assertIn("&lt;u&gt;kept", page)

    def test_mistakes_name_their_line(self) -> None:
        for lines, phrase in ((("", "[model block x]"), "'block' is no model"),
                              (("[model blocks x]", "sytem = A"), "did you mean system"),
                              (("[model blocks x]", "need = 2"), "unknown key"),
                              (("[model blocks x]", "plot = x.svg"), "unknown key"),
                              (("[model blocks x]", "db = x"), "not a model's own"),
                              (("[model loss x]", "[model loss x]"), "a name of its own")):
            self.run_with(*lines, code=2)
            self.assert_told("outscore.ini: line 2", phrase)
