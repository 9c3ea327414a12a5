"""`--sweep`: its values, formats, charts and mistakes."""

import json
import math
import shlex
from xml.etree import ElementTree

from harness import Case, Json, parse_csv

SVG = "{http://www.w3.org/2000/svg}"
LOSS = "loss --mtbf 99 --mean 200 "
PAIR = "redundancy --k 2 --mttf 100 "


def life(n: int, mttr: float) -> float:
    return 100 * (100 + (2 * n - 1) * mttr) / (n * (n - 1) * mttr)


class Sweep(Case):
    def model(self, line: str, code: int = 0) -> str:
        return self.call("model", *shlex.split(line), code=code)

    def points(self, line: str) -> list[Json]:
        points: list[Json] = json.loads(self.model(line + " --json"))["sweep"]
        return points

    def chart(self, line: str) -> tuple[list[list[tuple[float, ...]]], list[str]]:
        """The vertices of each line, and all text."""
        self.model(line + " --plot chart.svg")
        svg = ElementTree.parse(self.folder / "chart.svg")
        return ([[tuple(map(float, point.split(","))) for point in line.attrib["points"].split()]
                 for line in svg.iter(SVG + "polyline")],
                [text.text or "" for text in svg.iter(SVG + "text")])

    def test_lists_ranges_and_units(self) -> None:
        cases: dict[str, list[float]] = {
            "30min,2,1d": [0.5, 2, 24], "2..4": [2, 3, 4], "3d..1d": [72, 48, 24], "5..5": [5],
            "0..1/10": [i / 10 for i in range(11)], "30min..2h/3": [0.5, 1, 1.5, 2],
            " 1, 4 .. 5 ,1w": [1, 4, 5, 168]}
        for text, hours in cases.items():
            points = self.points(LOSS + f"--sweep 'mttr={text}'")
            self.assertEqual([point["values"] for point in points], [{"mttr": h} for h in hours])
            for point, mttr in zip(points, hours):
                self.assert_figures(point, loss=200 * mttr / (99 + mttr))

    def test_many_nines_are_not_shown_as_certainty(self) -> None:
        table = self.model("redundancy --n 2 --k 2 --mttr 1 --time 1y --sweep require-reliability=0.99999,0.999999")
        self.assertRegex(table, r"(?s)\n  1 - 1e-05 .*\n  1 - 1e-06 ")

    def test_a_point_is_the_answer_to_its_own_question(self) -> None:
        self.write("links.csv", "from,to", "a,b", "b,c", "c,a")
        for line, name, values in (
                (LOSS + "--mttr 1", "count", "1,1000000"),
                ("blocks --system kofn(2,3*a) --mttr 1 --time 5", "mtbf", "9,90"),
                ("network --links links.csv --gateway a --mtbf 9", "mttr", "0,1"),
                ("redundancy --n 2 --k 2 --mttr 1", "require-unavailability", "1e-9,0.01"),
                ("redundancy --n 3 --k 3 --mttf 9 --mttr 1", "time", "0,7"),
                ("stress --base-rate 0.1 --service exp:1 --arrivals 2", "stress", "0,0.5"),
                ("survivability --primary 2 --secondary 1 --need 2 --mttf1 9 --mttr1 1 --mttf2 9 "
                 "--mttr2 1 --recovery 5 --time 3", "recovery-stages", "1,4")):
            points = self.points(f"{line} --sweep {name}={values}")
            self.assertEqual(len(points), 2)
            self.assertNotEqual({**points[0], "values": 0}, {**points[1], "values": 0})
            for point, value in zip(points, values.split(",")):
                alone = json.loads(self.model(f"{line} --{name} {value} --json"))
                self.assertEqual(point, {**alone, "values": {name: float(value)}})

    def test_a_grid_as_csv_and_as_a_table(self) -> None:
        line = PAIR + "--sweep n=2..4 --sweep mttr=1h,10h"
        rows = parse_csv(self.model(line + " --csv"))
        self.assertEqual([(row["n"], row["mttr"]) for row in rows],
                         [(n, mttr) for n in "234" for mttr in ("1", "10")])
        self.assertEqual(self.stdout.splitlines()[0].split(",").count("n"), 1)
        for row in rows:
            self.assert_close(float(row["mttf_hours"]), life(int(row["n"]), float(row["mttr"])), 1e-12)
        self.assertRegex(self.model(line), r"(?s)k = 2\n.*MTTF of a device +100 h\n.*\n  3 +10 h +250 h ")

    def test_curves_get_a_row_for_each_point_and_time(self) -> None:
        rows = parse_csv(self.model("stress --sweep base-rate=0.1,0.2 --time 1 --time 3 --csv"))
        self.assertEqual(len(rows), 4)
        for row in rows:
            rate = float(row["base-rate"])
            self.assert_close(float(row["survival"]), math.exp(-rate * float(row["time_hours"])), 1e-9)
            self.assert_close(float(row["mttf_hours"]), 1 / rate, 1e-6)

    def test_the_chart_has_a_line_for_each_value_of_the_second(self) -> None:
        lines, texts = self.chart(PAIR + "--sweep n=4,2,3 --sweep mttr=1h,10h --show mttf_hours")
        self.assertLessEqual({"mttr = 1 h", "mttr = 10 h", "n", "MTTF of the system (hours)"}, set(texts))
        self.assertEqual([len(line) for line in lines], [3, 3])
        top = lines[0][0][1]
        scale = (lines[1][2][1] - top) / (life(2, 1) - life(4, 10))
        for line, mttr in zip(lines, (1, 10)):
            self.assertEqual(line, sorted(line))
            for (_, y), n in zip(line, (2, 3, 4)):
                self.assertAlmostEqual(y, top + scale * (life(2, 1) - life(n, mttr)), delta=0.2)

    def test_times_go_across_or_make_the_lines(self) -> None:
        for more, lengths, text in (("--until 9 --sweep base-rate=1,2", [21, 21], "base-rate = 2"),
                                    ("--time 1 --time 2 --sweep base-rate=1..5", [5, 5], "Time = 2 h"),
                                    ("--time 2 --sweep base-rate=1..5", [5], "Survival at 2 h"),
                                    ("--time 2 --sweep base-rate=1e-3,2e-3", [2], "Chance of failure at 2 h")):
            lines, texts = self.chart("stress " + more)
            self.assertEqual([len(line) for line in lines], lengths)
            self.assertIn(text, texts)

    def test_too_many_lines_are_warned_of(self) -> None:
        self.assertEqual(len(self.chart(LOSS + "--sweep mttr=1,2 --sweep count=1..9")[0]), 8)
        self.assert_told("lowest 8 of the 9 values of count")

    def test_a_warning_comes_once_and_names_its_point(self) -> None:
        self.model("stress --sweep base-rate=1,0,0")
        self.assertEqual(self.stderr.count("may never fail"), 1)
        self.assert_told("first at base-rate = 0: ")

    def test_mistakes(self) -> None:
        self.assertEqual(len(self.points(LOSS + "--sweep mttr=1..1000")), 1000)
        for more, phrase in (("mttr", "NAME=A,B,C"), ("mttr=", "NAME=A,B,C"),
                             ("like=1,2", "numeric option of this model: mtbf, mttr, mean, count"),
                             ("mttr=1,,2", "--sweep mttr: '' is not a duration"),
                             ("mttr=1.5..3", "add /N"), ("mttr=1..2d", "in one unit"),
                             ("mttr=1...3/2", "two dots"), ("mttr=1..3/0", "number of steps"),
                             ("mttr=1..1001", "limit of 1,000"), ("mttr=1..2/4000000000", "limit of 1,000"),
                             ("mttr=1..40 --sweep count=1..26", "1,040 points"),
                             ("count=1..2/2", "1.5 is not a whole number"),
                             ("count=0..2 --mttr 1", "at count = 0: --sweep count: '0'"),
                             ("mtbf=1,2", "not both"), ("mttr=1 --sweep mttr=2", "swept twice"),
                             ("mttr=1 --sweep count=2 --sweep mean=3", "at most two"),
                             ("mttr=1 --show los", "availability, loss, loss_fraction")):
            with self.subTest(more):
                self.assertEqual(self.model(LOSS + "--sweep " + more, code=2), "")
                self.assert_told(phrase)
        self.model(LOSS + "--mttr 1 --show loss", code=2)
        self.assert_told("--sweep is needed")
        self.model("stress --until 1 --steps 9999 --sweep base-rate=1..21", code=2)
        self.assert_told("200,000 rows")
