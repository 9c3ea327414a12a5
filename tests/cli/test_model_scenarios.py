"""A fitted answer's intervals, today's figures beside it, and its loss in the metric's unit."""

import json
import math

from harness import ROOT, Case, Json, parse_csv, site, warnings

SAMPLE = ROOT / "sample-data"


class Scenarios(Case):
    def ask(self, line: str) -> Json:
        answer: Json = json.loads(self.call("model", *line.split(), "--db", "outscore.db", "--json"))
        return answer

    def write_ten_failures(self) -> None:
        """Of 1 to 3 h, and 19 h in all, in 2,400 h."""
        starts = [1740960000 + i * 800000 + i * i * 3000 for i in range(10)]
        self.write("tickets.csv", "site,start,end",
                   *(f"A,{start},{start + 3600 * (1 + i % 3)}" for i, start in enumerate(starts)))
        self.write("outscore.ini", "from = 2025-03-03", "to = 2025-06-11", "tickets = tickets.csv")

    def test_a_lone_rate_has_the_exact_poisson_interval(self) -> None:
        self.write_ten_failures()
        self.score()
        line = "loss --site A --mean 100 --mttr 5"
        for end, count in zip(self.ask(line)["loss_ci"], (4.795389, 18.390356)):
            self.assert_close(end, 100 * 5 / (2381 / count + 5), 1e-6)
        self.assertRegex(self.call("model", *line.split(), "--db", "outscore.db"),
                         r"Today +Scenario +95% interval\n(.*\n)*.* 0\.7917 +2\.057 +0\.997 to 3\.718\n")
        for end, count in zip(self.ask("stress --time 100")["survival_ci"][0], (18.390356, 4.795389)):
            self.assert_close(end, math.exp(-100 * count / 2381), 1e-6)
        self.assertNotIn("loss_ci", self.ask(line + " --no-intervals"))
        self.assertNotIn("loss_ci", self.ask(line + " --mtbf 9"))

    def test_new_csv_columns_follow_the_old(self) -> None:
        self.write_ten_failures()
        self.score()
        for line, key, old in (
                ("loss --mean 1", "loss", "mtbf_hours,mttr_hours,mean,count,availability,loss,loss_fraction,"),
                ("redundancy --n 2 --k 2", "reliability", "time_hours,reliability,unreliability,")):
            last = parse_csv(self.call("model", *line.split(), "--db", "outscore.db", "--csv"))[-1]
            self.assertTrue(self.stdout.startswith(old), self.stdout)
            self.assertLess(float(last[key + "_ci_low"]), float(last[key]))
            self.assertGreater(float(last[key + "_ci_high"]), float(last[key]))

    def test_a_twin_stands_beside_its_site_today(self) -> None:
        report = self.score_sample_unlinked()
        hub = site(report, "N-01")["outlook"]
        down, loss = 1 - hub["availability"], hub["loss"]["users"]
        for line in ("blocks --system parallel(2*N-01)", "redundancy --site N-01 --n 2 --k 2 --crews 2",
                     "redundancy --like N-01 --n 2 --k 2 --crews 2"):
            answer = self.ask(line + " --metric users")
            self.assert_figures(answer, unavailability=down ** 2, unavailability_today=down,
                                loss=loss * down, loss_today=loss)
            self.assertEqual((answer["metric"], answer["unit"]), ("users", "users"))
            self.assertNotIn("crew", self.stderr)
        self.assertNotIn("gain_today", self.ask("redundancy --site N-01 --n 2 --k 2"))
        self.assert_told("--crews 2")
        self.assertNotIn("loss", self.ask("blocks --system parallel(N-01,W-01)"))
        self.assertNotIn("mttf_hours_today", self.ask("redundancy --n 9 --k 2 --mttf 1y --mttr 2"))

    def test_a_network_stands_beside_the_stored_one(self) -> None:
        report = self.score(SAMPLE)
        plain, changed = self.ask("network"), self.ask("network --component S-03=none")
        self.assertNotIn("loss_today", plain)
        self.assert_figures(changed, loss_today=plain["loss"], loss=sum(
            row["unavailability"] * site(report, row["site"])["metrics"]["traffic_gb"]["mean"]
            for row in changed["sites"]))
        self.assertNotEqual(*([row["site"] for row in answer["sites"]] for answer in (plain, changed)))
        for row in changed["sites"]:
            self.assert_figures(row, unavailability_today=site(plain, row["site"])["unavailability"])
            self.assertLess(row["unavailability_ci"][0], row["unavailability"])
        self.assertIsNone(self.ask("network --budget 0 --links " + self.write(
            "mesh.csv", "from,to", *(f"N-0{i},N-0{k}" for i in range(1, 6) for k in range(1, i)))
            + " --gateway N-01")["mean_availability_ci"])
        self.assert_told("leave out the doubt")
        page = (self.folder / "outscore-report/index.html").read_text()
        self.assertRegex(page, r"Today</th><th[^>]*>Scenario</th>(.*\n){1,9}.*Loss of traffic_gb, in GB/h")

    def test_a_section_sweeps(self) -> None:
        self.write_ten_failures()
        with (self.folder / "outscore.ini").open("a") as config:
            config.write("[model loss good]\nsite = A\nsweep = mttr=1h..3h\nsweep = mean = 1, 2\n"
                         "[model loss bad]\nsweep = mttr=soon\n")
        report = self.score()
        points = report["models"][0]["sweep"]
        self.assertEqual((len(points), points[5]["values"]), (6, {"mttr": 3, "mean": 2}))
        self.assert_figures(points[5], loss=2 * 3 / (238.1 + 3), loss_today=2 * 19 / 2400)
        self.assertIn("line 9: sweep mttr: 'soon'", warnings(report)["model_failed"]["message"])
        self.assertRegex((self.folder / "outscore-report/index.html").read_text(),
                         r"(?s)<polygon.*mean = 1</text>.*mean = 2</text>.*Today</text>")
