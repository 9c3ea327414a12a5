"""The page's heat map and network, read back from their markup and set against the input."""

import random
import re
import unittest
from datetime import datetime, timedelta
from typing import NamedTuple, Optional
from xml.etree import ElementTree

from browser import DRIVER, Browser
from harness import Case

START = datetime(2020, 1, 1)
HOSTILE = ["</svg><script>x()", "<img src=x>", "&amp;'%s", "]]><!--"]
# Site, first hour, last hour and depth in percent.
Ticket = tuple[str, float, float, int]


class Node(NamedTuple):
    label: str
    parent: Optional[str]
    blame: str
    link: str
    shade: int


def at(hours: float) -> str:
    return str(START + timedelta(hours=hours))


def text(element: Optional[ElementTree.Element]) -> str:
    return "" if element is None else "".join(element.itertext())


def shade_by_legend(card: ElementTree.Element, share: float) -> int:
    """The shade whose words in the legend hold this share."""
    keys = [text(key) for key in card.findall("div[@class='key']/span")]
    bounds = [float(key.split("%")[0]) / 100 for key in keys[2:]]
    return (share > 0) + sum(share >= bound - 1e-12 for bound in bounds)


def count_sites(label: str) -> int:
    found = re.search(r"([\d,]+) (more )?sites?\b", label)
    return int(found[1].replace(",", "")) if found else 1


class Pictures(Case):
    def run_on(self, days: int, tickets: list[Ticket], sites: list[str], links: list[str],
               *options: str) -> None:
        """A site's row has its name, whether it is a gateway, and its region."""
        self.write("tickets.csv", "site,start,end,depth", *(
            f"{name},{at(start)},{at(end)},{depth}%" for name, start, end, depth in tickets))
        self.write("sites.csv", "site,gateway,region", *sites)
        if links:
            self.write("links.csv", "from,to,mtbf,mttr", *links)
        self.score_afresh("--from", at(0), "--to", at(24 * days), *options)

    def markup(self, name: str) -> str:
        page = (self.folder / "outscore-report/index.html").read_text()
        found = re.search(f'<div class="card" id="{name}">.*?<p class="note">.*?</div>', page, re.S)
        assert found is not None
        return found[0]

    def card(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.markup(name))

    def row_names(self) -> list[str]:
        return [text(row) for row in self.card("heat-map").findall(".//div[@class='names']/p")]

    def assert_cells(self, rows: list[list[str]], tickets: list[Ticket], days: int,
                     days_per_column: int) -> None:
        """No two tickets of a site may overlap."""
        card = self.card("heat-map")
        drawn = {(int(x), int(y)): int(path.attrib["class"][1:]) for path in card.iter("path")
                 for x, y in re.findall(r"M(\d+) (\d+)h1", path.attrib["d"])}
        expected = {}
        for y, names in enumerate(rows):
            own = [ticket for ticket in tickets if ticket[0] in names]
            for x, day in enumerate(range(0, days, days_per_column)):
                left, right = 24 * day, 24 * min(day + days_per_column, days)
                hours = sum(max(0, min(end, right) - max(start, left)) * depth / 100
                            for _, start, end, depth in own)
                if hours > 0:
                    expected[x, y] = shade_by_legend(card, hours / (right - left) / len(names))
        self.assertGreater(len(set(expected.values())), 2)
        self.assertEqual(drawn, expected)

    def nodes(self) -> dict[str, Node]:
        """By label, with each parent taken from where the drawn branch begins."""
        card = self.card("network-map")
        drawn = {node.attrib["y"]: node for node in card.findall(".//svg[@class='node']")}
        self.labels = {y: text(node.find(".//tspan[@class='site']"))
                       or text(node.find(".//tspan[@class='fold']")) for y, node in drawn.items()}
        above = {below: top for top, below in re.findall(r'"M\S+ (\d+)V(\d+)H',
                                                         self.markup("network-map"))}
        return {self.labels[y]: Node(self.labels[y], self.labels.get(above.get(y, "")),
                                     text(node.find(".//tspan[@class='blame']")),
                                     text(node.find(".//tspan[@class='link']")),
                                     int(node[0].attrib["class"][1:])) for y, node in drawn.items()}

    def test_cells_follow_depth_midnight_and_the_window(self) -> None:
        tickets: list[Ticket] = [("A", 22, 26, 100), ("A", 100, 100.05, 100), ("B", 48, 72, 20),
                                 ("C", -5, 1, 100), ("C", 230, 250, 100)]
        self.run_on(10, tickets, ["A,,", "B,,", "C,,", "D,,"], [])
        self.assertEqual(self.row_names(), ["C", "B", "A", "D"])
        self.assert_cells([["C"], ["B"], ["A"], ["D"]], tickets, 10, 1)
        card = self.card("heat-map")
        self.assertEqual(text(card.find("div[@class='key']")).strip(),
                         "Share of each day spent down: none under 0.3% 0.3% to 1% 1% to 3% "
                         "3% to 10% 10% to 30% 30% or more")
        self.assertEqual([text(row) for row in card.findall(".//div[@class='totals minor']/p")],
                         ["11.0 h", "4.80 h", "4.05 h", "none"])
        self.assertNotIn('id="network-map"', (self.folder / "outscore-report/index.html").read_text())

    def test_many_sites_fold_by_group_or_into_bands(self) -> None:
        """Weeks, of which the last is short. Site i has less downtime than the one before."""
        chance = random.Random(1)
        names = [f"S{i}" for i in range(70)]
        starts = [chance.randrange(4000) for _ in range(64)]
        tickets: list[Ticket] = [(names[i], start, start + 2 * (64 - i), 100 - i)
                                 for i, start in enumerate(starts)]
        tickets.append(("S0", 4790, 4800, 100))
        named = [[name] for name in names[:24]]
        self.run_on(200, tickets, [f"{name},,R{i % 2}" for i, name in enumerate(names)], [])
        self.assertEqual(self.row_names(), names[:24] + ["R0, 23 sites", "R1, 23 sites"])
        self.assert_cells(named + [names[24::2], names[25::2]], tickets, 200, 7)
        self.run_on(200, tickets, [f"{name},,R{name}" for name in names], [])
        self.assertEqual(self.row_names()[24:], ["next 5 sites"] * 8 + ["next 6 sites"])
        self.assert_cells(named + [names[i:i + 5] for i in range(24, 64, 5)], tickets, 200, 7)

    def test_a_chain_shows_the_blame_of_its_sites_and_its_link(self) -> None:
        """G is down for 10% of the time, A for 20%, B for 50%, the link for 25% and Z for 5%."""
        self.run_on(10, [("G", 0, 24, 100), ("A", 48, 96, 100), ("B", 120, 240, 100),
                         ("Z", 0, 12, 100)], ["G,yes,", "A,,", "B,,", "Z,,"], ["G,A,,", "A,B,3,1"])
        lost = {"G": 0.1 * 3, "A": 0.9 * 0.2 * 2, "B": 0.72 * 0.75 * 0.5,
                "1 site with no known way to a gateway": 0.05}
        total = sum(lost.values()) + 0.72 * 0.25
        nodes = self.nodes()
        self.assertEqual([node.parent for node in map(nodes.__getitem__, lost)],
                         [None, "G", "A", None])
        for name, amount in lost.items():
            self.assertAlmostEqual(float(nodes[name].blame[:-1]), 100 * amount / total, delta=0.5)
            self.assertEqual(nodes[name].shade,
                             shade_by_legend(self.card("network-map"), amount / total))
        self.assertEqual(nodes["B"].link, f"(link {0.18 / total:.0%})")

    def test_a_ring_is_a_tree_and_one_dashed_link(self) -> None:
        self.run_on(10, [("B", 0, 24, 100)], ["G,yes,", "A,,", "B,,", "C,,", "D,,"],
                    ["G,A,,", "A,B,,", "B,C,,", "C,D,,", "D,G,,"])
        self.assertEqual({name: (node.parent, node.blame) for name, node in self.nodes().items()},
                         {"G": (None, ""), "A": ("G", ""), "B": ("A", "100%"), "C": ("D", ""),
                          "D": ("G", "")})
        dashed = re.findall(r'"M\S+ (\d+)Q\S+ \d+ \S+ (\d+)"', self.markup("network-map"))
        self.assertEqual([{self.labels[y] for y in ends} for ends in dashed], [{"B", "C"}])

    def test_a_culprit_far_down_a_chain_is_named(self) -> None:
        self.run_on(10, [("S200", 0, 24, 100)], ["S0,yes,", *(f"S{i},," for i in range(1, 300))],
                    [f"S{i},S{i + 1},," for i in range(299)])
        nodes = self.nodes()
        self.assertEqual(nodes["S200"].blame, "100%")
        self.assertEqual(nodes["99 more sites"].parent, "S200")
        before, node = 0, nodes["S200"]
        while node.parent is not None:
            node = nodes[node.parent]
            before += count_sites(node.label)
        self.assertEqual((before, node.label), (200, "S0"))

    def test_ten_thousand_sites_over_years_stay_small_and_add_up(self) -> None:
        """Every cell of the heat map is filled, and the names are long and costly to escape."""
        chance = random.Random(2)
        names = [f"{i:04}" + "'" * 70 for i in range(10000)]
        tickets: list[Ticket] = [(name, 0, 24 * 910, chance.randrange(1, 10)) for name in names[:99]]
        tickets += [(name, 9, 10 + chance.randrange(99), 100) for name in names[99::7]]
        links = [f"{names[chance.randrange(i)]},{names[i]},," for i in range(30, 10000)]
        sites = [f"{name},{'yes' if i < 30 else 'no'},{names[i % 16]}" for i, name in enumerate(names)]
        self.run_on(910, tickets, sites, links)
        self.assertEqual(self.markup("heat-map").count("h1"), 40 * 130)
        self.assertEqual(sum(map(count_sites, self.row_names())), 10000)
        self.nodes()
        self.assertLessEqual(len(self.labels), 40)
        self.assertEqual(sum(map(count_sites, self.labels.values())), 10000)
        pictures = [self.markup("heat-map"), self.markup("network-map")]
        for picture in pictures:
            self.assertLess(len(picture.encode()), 100_000)
        self.call("report", "--threads", "1")
        self.assertEqual([self.markup("heat-map"), self.markup("network-map")], pictures)

    def run_on_hostile_names(self) -> None:
        names = [*HOSTILE, "a\u202eb", "N" + "W" * 150 + "7"]
        self.run_on(800, [(name, 9 * i, 9 * i + 8 - i, 100) for i, name in enumerate(names)],
                    [f"{names[0]},yes,", *(f"{name},," for name in names[1:])],
                    [f"{a},{b},," for a, b in zip(names, names[1:])])

    def test_hostile_names_stay_text(self) -> None:
        self.run_on_hostile_names()
        self.assertEqual(self.row_names()[:4], HOSTILE)
        self.assertEqual(list(self.nodes())[:4], HOSTILE)
        self.assertRegex(list(self.nodes())[-1], "^NW+\u2026W+7$")
        self.assertNotIn("\u202e", self.markup("heat-map") + self.markup("network-map"))

    @unittest.skipUnless(DRIVER, "chromedriver is not installed")
    def test_on_a_phone_the_dates_stand_apart_and_nothing_sticks_out(self) -> None:
        self.run_on_hostile_names()
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "outscore-report/index.html", 390)
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 390)
        edges = browser.evaluate("[...document.querySelectorAll('.cells g text')]"
                                 ".map((date) => date.getBoundingClientRect())"
                                 ".flatMap((box) => box.width ? [box.left, box.right] : [])")
        self.assertGreaterEqual(len(edges), 4)
        self.assertEqual(edges, sorted(edges))
        self.assertEqual(browser.console(), [])
