"""`outscore model`: its inputs, formats and help."""

import json
import math
import re
import shlex
from xml.etree import ElementTree

from harness import Case, Json, parse_csv, site

SVG = "{http://www.w3.org/2000/svg}"
MODELS = ["loss", "blocks", "network", "redundancy", "stress", "survivability"]


class ModelCase(Case):
    def ask(self, line: str) -> Json:
        answer: Json = json.loads(self.call("model", *shlex.split(line), "--json"))
        return answer

    def setUp(self) -> None:
        super().setUp()
        self.write("parameters.csv", "name,mtbf,mttr,raw_mtbf,raw_mttr", "north,90,10,,",
                   "South,80,20,70,30", "east,75,25,,", "007,50,50,,")
        self.write("links.csv", "from,to,mtbf,mttr", "north,south,,", "south,east,9,1",
                   "east,north,,", "east,007,,")


class Inputs(ModelCase):
    def test_a_ring_with_a_spur(self) -> None:
        answer = self.ask("network --links links.csv --gateway NORTH --components parameters.csv")
        self.assertEqual([row["site"] for row in answer["sites"]], ["007", "east", "south", "north"])
        self.assert_figures(site(answer, "007"), availability=0.9 * 0.75 * 0.5,
                            unavailability_ci=None)
        self.assertEqual(site(answer, "007")["depends_on"], "east")
        self.assertIs(site(answer, "007")["exact"], True)

    def test_an_island_has_no_service(self) -> None:
        self.write("links.csv", "Source,Target", "a,b", "c,d")
        answer = self.ask("network --links links.csv --gateway a --mtbf 9 --mttr 1 "
                          "--component a=none")
        self.assert_figures(site(answer, "b"), availability=0.9)
        self.assert_figures(site(answer, "d"), availability=0, unavailability=1)
        self.assert_told("no path leads to a gateway from 2 sites")

    def test_a_dense_mesh_is_a_seeded_estimate(self) -> None:
        self.write("links.csv", "from,to,mtbf,mttr",
                   *(f"s{i},s{k},1,4" for i in range(15) for k in range(i)))
        line = "network --links links.csv --gateway s0 --mtbf 9 --mttr 1 --samples 5000"
        answer = self.ask(line)
        worst = answer["sites"][0]
        self.assertIs(worst["exact"], False)
        self.assertLess(worst["unavailability_ci"][0], worst["unavailability"])
        self.assertGreater(worst["unavailability_ci"][1], worst["unavailability"])
        self.assert_told("estimate")
        self.assertEqual(answer, self.ask(line))
        self.assertNotEqual(answer["sites"], self.ask(line + " --seed 2")["sites"])

    def test_a_six_by_six_grid_is_exact_and_symmetric(self) -> None:
        self.write("links.csv", "from,to,mtbf,mttr",
                   *(f"{i}{k},{i}{k + 1},9,1\n{k}{i},{k + 1}{i},9,1"
                     for i in range(6) for k in range(5)))
        answer = self.ask("network --links links.csv --gateway 00 --mtbf 1 --mttr 0")
        self.assertIs(answer["exact"], True)
        self.assert_close(site(answer, "15")["availability"], site(answer, "51")["availability"],
                          1e-12)

    def test_rows_of_the_parameter_file_feed_every_model(self) -> None:
        file = " --components parameters.csv"
        self.assert_figures(self.ask("loss --like south --mean 10" + file), loss=2)
        self.assert_figures(self.ask("loss --like south --mean 10 --mttr 80" + file), loss=5)
        self.assert_figures(self.ask("blocks --paths north,east --component east=1/1" + file),
                            availability=0.45)
        self.assert_figures(self.ask("redundancy --n 2 --k 1 --like north" + file), mttf_hours=45)
        self.assert_figures(self.ask("stress --system series(north,007)" + file),
                            mttf_hours=1 / (1 / 90 + 1 / 50))
        self.assert_figures(self.ask("survivability --primary 1 --secondary 1 --need 1 --recovery 10"
                                     " --like north --like2 south" + file), ma=0.2, m0=0.02)

    def test_a_misspelt_component_is_warned_of(self) -> None:
        self.ask("blocks --system north --mtbf 9 --mttr 1 --component nroth=5/5")
        self.assert_told("nroth")
        self.ask("blocks --system nroth --mtbf 9 --mttr 1 --components parameters.csv")
        self.assert_told("no row for 1 name (nroth)")

    def test_links_give_n_and_k(self) -> None:
        self.write("ring.csv", "from,to", "a,b", "b,c", "c,d", "d,a", "a,c")
        self.assert_figures(self.ask("redundancy --links ring.csv --mttf 20 --mttr none"),
                            n=5, k=2, mttf_hours=20 / 5 + 20 / 4)

    def test_crews_and_the_chance_of_each_number_down(self) -> None:
        for repair, weights in (("1", (1, 0.3, 0.06)), ("1 --crews 2", (1, 0.3, 0.03)), ("none", (0, 0, 1))):
            answer = self.ask("redundancy --n 3 --k 2 --mttf 10 --mttr " + repair)
            self.assertEqual(len(answer["states"]), 3)
            for share, weight in zip([*answer["states"], answer["unavailability"]], [*weights, weights[2]]):
                self.assert_close(share, weight / sum(weights), 1e-12)

    def test_the_largest_redundancy_at_a_late_time(self) -> None:
        """The chain forgets its start within a year, so its life is all but exponential."""
        answer = self.ask("redundancy --n 2000 --k 1000 --mttf 1000 --mttr 0.85 --time 100000y")
        self.assert_close(answer["reliability"][0], math.exp(-876e6 / 536799751), 1e-4)

    def test_sets_are_capped_and_say_so(self) -> None:
        answer = self.ask("blocks --system series(40*parallel(2*a),b) --mtbf 9 --mttr 1 "
                          "--max-sets 50")
        self.assertEqual((answer["path_set_count"], answer["cut_set_count"]), (2 ** 40, 41))
        self.assertEqual((len(answer["path_sets"]), answer["path_sets_capped"]), (50, True))
        self.assertEqual(answer["cut_sets"][:2], [["b"], ["a#1", "a#2"]])
        self.assertIs(answer["cut_sets_capped"], False)
        self.assertEqual(answer["importance"][0]["component"], "b")
        self.assert_told("path sets are capped")

    def test_rate_files_step_and_repeat(self) -> None:
        self.write("rate.csv", "time;rate", "0;0.1", "2h;0")
        answer = self.ask("stress --base-rate rate.csv --time 9")
        self.assert_close(answer["survival"][0], math.exp(-0.2), 1e-12)
        self.assertIsNone(answer["mttf_hours"])
        answer = self.ask("stress --base-rate rate.csv --rate-period 4 --time 9")
        self.assert_close(answer["survival"][0], math.exp(-0.5), 1e-12)

    def test_unlike_devices_with_sampled_service(self) -> None:
        self.write("fleet/times.csv", "service", "1", "180min")
        self.write("fleet/devices.csv", "name,base_rate,service,stress",
                   'a,0.01,sample:times.csv,"1e9:0.5,0:0.5"', "b,,,")
        answer = self.ask("stress --system series(a,b) --components fleet/devices.csv --time 5 "
                          "--base-rate 0.02 --arrivals 0.2 --service fixed:1 --stress 0:1")
        self.assert_close(answer["survival"][0], math.exp(-5 * (0.01 + 0.02 + 0.1)), 1e-8)

    def test_a_shared_stream_at_its_limit_keeps_its_digits(self) -> None:
        """Each job fells each device at once with chance 1/2, so the count of jobs tells all."""
        answer = self.ask("stress --system parallel(26*a) --base-rate 0 --shared-arrivals 1 "
                          "--service fixed:1 --stress 1e12:0.5,0:0.5 --time 4")
        expected = sum(math.exp(-4) * 4 ** jobs / math.factorial(jobs) * (1 - (1 - 0.5 ** jobs) ** 26)
                       for jobs in range(60))
        self.assert_close(answer["survival"][0], expected, 1e-6)


class Formats(ModelCase):
    def test_every_example_in_the_help_runs_in_every_format(self) -> None:
        self.write("day.csv", "time,rate", "0,1", "8h,20")
        self.score("--links", "links.csv", "--tickets",
                   self.write("t.csv", "site,start,end", "north,2025-01-15 10:00,2025-01-15 11:00"))
        for name in MODELS:
            text = self.call("model", name, "--help").split("Examples:\n")[1].replace("\\\n", "")
            for line in text.splitlines():
                words = [word for word in shlex.split(line)[1:] if word != "--csv"]
                with self.subTest(line):
                    self.assertEqual(json.loads(self.call(*words, "--json"))["model"], name)
                    self.assertGreater(len(parse_csv(self.call(*words, "--csv"))), 0)
                    table = self.call(*words, "--plot", "chart.svg")
                    chart = (self.folder / "chart.svg").read_text()
                    self.assertEqual(ElementTree.fromstring(chart).tag, SVG + "svg")
                    self.assertIsNone(re.search(r"\b(nan|inf)\b", table + chart))

    def test_curves_keep_the_order_of_the_times(self) -> None:
        rows = parse_csv(self.call(*"model redundancy --n 1 --k 1 --mttf 10 --mttr 1 --time 1d "
                                   "--time 5 --until 20 --steps 2 --csv".split()))
        self.assertEqual([row["time_hours"] for row in rows], ["24", "5", "0", "10", "20"])
        for row in rows:
            self.assert_close(float(row["reliability"]), math.exp(-float(row["time_hours"]) / 10),
                              1e-12)

    def test_the_chart_draws_the_curve(self) -> None:
        self.call(*"model stress --base-rate 0.1 --time 20 --plot chart.svg".split())
        line = ElementTree.parse(self.folder / "chart.svg").find(SVG + "polyline")
        assert line is not None
        heights = [float(point.split(",")[1]) for point in line.attrib["points"].split()]
        self.assert_close((heights[100] - heights[0]) / (heights[200] - heights[0]),
                          (1 - math.exp(-1)) / (1 - math.exp(-2)), 2e-3)

    def test_the_table_is_readable(self) -> None:
        table = self.call(*"model loss --mtbf 99 --mttr 1 --mean 250".split())
        self.assertRegex(table, r"Availability +99\.00%\n +Loss, in the mean's unit +2\.5\n")

    def test_names_stay_text(self) -> None:
        name = "=<b>&\x1b[2J\uffff"
        self.write("links.csv", "from,to", f"hub,{name}")
        words = "model network --links links.csv --gateway hub --mtbf 9 --mttr 1".split()
        self.assertNotIn("\x1b", self.call(*words, "--plot", "chart.svg"))
        texts = [node.text for node in ElementTree.parse(self.folder / "chart.svg").iter()]
        self.assertIn("=<b>&\\x1b[2J\\uffff", texts)
        self.assertEqual(parse_csv(self.call(*words, "--csv"))[0]["site"], "'" + name)
        self.assertEqual(json.loads(self.call(*words, "--json"))["sites"][0]["site"], name)


class BadInput(ModelCase):
    def refuse(self, code: int, *cases: tuple[str, str]) -> None:
        for line, message in cases:
            with self.subTest(line):
                self.assertEqual(self.call("model", *shlex.split(line), code=code), "")
                self.assert_told(message)

    def test_expressions(self) -> None:
        cases = [("series(a,parallel(b,c)", "character 1, at 'series(a,parallel(b,c)': its '('"),
                 ("series(a))", "character 10, at ')': this ')' closes nothing"),
                 ("series(a,,b)", "character 10, at ',b)': expected a name"),
                 ("serial(a,b)", "expected series, parallel or kofn"),
                 ("series(a,kofn(3,b,c))", "character 10, at 'kofn(3,b,c))': K is 3"),
                 ("3*a", "copies belong inside"),
                 ("series(0*a)", "character 8"),
                 ("series(9999*9999*a)", "limit of 10000 components"),
                 ("series(" * 200 + "a" + ")" * 200, "limit of 100 levels"),
                 ("series(a,typo)", "character 10: 'typo' has no mtbf")]
        self.refuse(2, *((f"blocks --component a=9/1 --system {text}", told) for text, told in cases))

    def test_options(self) -> None:
        stress = "stress --base-rate 0 --arrivals 1 --service exp:1 "
        self.refuse(
            2, ("", "say which model"), ("lose", "unknown model 'lose'"),
            ("loss --mtbf 0 --mttr 1 --mean 1", "--mtbf: '0' is not a duration above 0"),
            ("loss --mtbf 1 --mttr 1", "--mean is needed"),
            ("loss --like west --components parameters.csv", "--like: 'west'"),
            ("loss --json --csv", "not both"), ("loss --plot links.csv", "ends in .svg"),
            ("blocks --system a --component a=9", "NAME=MTBF/MTTR"),
            ("blocks --system a --component a=9/-1", "--component a: '-1'"),
            ("blocks --system a --component a=9/1 --component A=8/1", "given twice"),
            ("network --links links.csv --gateway west", "--gateway: 'west'"),
            ("network --links links.csv --gateway north", "'north' has no mtbf"),
            ("redundancy --n 2 --k 3 --mttf 9 --mttr 1", "--k: k is 3"),
            ("redundancy --n 5000 --k 1001", "from 1 to 1,000"),
            ("redundancy --n 2 --k 2 --mttr 1 --require-reliability 0.9", "needs a --time"),
            ("redundancy --n 2 --k 2 --mttr 1 --require-reliability 99 --time 1", "below 1"),
            ("redundancy --n 2 --k 2 --mttr none --require-unavailability 0.1", "at any MTTF"),
            ("stress --base-rate -1", "--base-rate: '-1' is not a number from 0 up"),
            ("stress --base-rate 1 --stress 1:1", "--arrivals is needed"),
            (stress + "--stress 1:0.5,2:0.4", "--stress: the probabilities sum to 0.9"),
            (stress + "--stress 1:1 --system parallel(27*a) --shared-arrivals 1", "limit"),
            ("survivability --primary 2 --secondary 2 --need 5", "--need: '5'"),
            ("survivability --primary 1001", "from 1 to 1,000"))

    def test_files(self) -> None:
        self.write("bad.csv", "from,to,mtbf,mttr", "a,b,9,1", "b,c,soon,1")
        self.write("loop.csv", "from,to", "a,b", "b,B")
        self.write("minutes.csv", "from,to,mtbf,MTTR (min)", "a,b,9,60")
        self.write("days.csv", "from,to,mtbf_days,mttr", "a,b,9,1")
        self.write("apart.csv", "from,to", "a,b", "c,d")
        self.write("rows.csv", "name,mtbf,mttr", "a,9,1", "b,-9,1", "c,,")
        self.write("twice.csv", "name,mtbf,mttr", "a,9,1", "A,8,1")
        self.write("rate.csv", "time,rate", "0,1", "5,2", "4,3")
        self.refuse(
            1, ("network --links bad.csv --gateway a --mtbf 9 --mttr 1", "line 3, column 'mtbf'"),
            ("redundancy --links loop.csv", "line 3, column 'to': the link ends where it starts"),
            ("redundancy --links minutes.csv", "call the column 'MTTR (min)' just 'mttr'"),
            ("redundancy --links days.csv", "call the column 'mtbf_days' just 'mtbf'"),
            ("redundancy --links apart.csv --mttf 9 --mttr 1", "separate networks"),
            ("blocks --paths a,b --components rows.csv", "rows.csv: line 3, column 'mtbf': '-9'"),
            ("blocks --paths a,c --components rows.csv", "line 4, column 'mtbf': 'c' has no value"),
            ("blocks --paths a --components twice.csv", "line 3, column 'name': 'A' is given twice"),
            ("blocks --paths a --components rate.csv", "no column 'name'"),
            ("blocks --paths a --components missing.csv", "missing.csv"),
            ("stress --base-rate rate.csv", "rate.csv: line 4, column 'time'"),
            ("stress --base-rate 1 --plot nowhere/chart.svg", "can't write"))
