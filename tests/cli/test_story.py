"""The first screen tells one story: its parts add up, and its advice stays within them.

All networks here are synthetic.
"""

import html
import random
import re
import zipfile
from collections import Counter
from datetime import datetime, timedelta
from typing import NamedTuple

from harness import Case, Json, parse_csv

START = datetime(2025, 1, 6)
HOURS = 400
PARTS = ("ticketed", "cut_off", "traffic_only")


class Ticket(NamedTuple):
    site: str
    start: int
    end: int
    cause: str
    depth: float = 1


def at(hours: float) -> str:
    return str(START + timedelta(hours=hours))


def served(links: list[tuple[str, str]], down: set[str]) -> set[str]:
    """The sites that working ones join to the gateway S0."""
    reached = {"S0"} - down
    for _ in links:
        reached |= {b for link in links for a, b in (link, link[::-1]) if a in reached} - down
    return reached


def shown(text: str) -> list[float]:
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


class Story(Case):
    def run_on(self, users: dict[str, int], links: list[tuple[str, str]], tickets: list[Ticket],
               *options: str, closed: str = "", hours: int = HOURS) -> Json:
        self.write("s.csv", "site,users,gateway,until", *(
            f"{name},{count},{'yes' if name == 'S0' else 'no'},{at(HOURS // 2) if name == closed else ''}"
            for name, count in users.items()))
        self.write("t.csv", "site,start,end,cause,depth", *(
            f"{t.site},{at(t.start)},{at(t.end)},{t.cause},{t.depth:.0%}" for t in tickets))
        self.write("l.csv", "from,to", *(f"{a},{b}" for a, b in links))
        return self.score_afresh("--sites", "s.csv", "--tickets", "t.csv", "--from", at(0), "--to",
                                 at(hours), *(("--links", "l.csv") if links else ()), *options)

    def first_screen(self) -> str:
        page = (self.folder / "outscore-report/index.html").read_text()
        return page.split('<section id="summary">')[1].split("</section>")[0]

    def rows(self, mark: str) -> list[list[str]]:
        """The cells of the first screen's table that follows the mark."""
        body = self.first_screen().partition(mark)[2].partition("<tbody>")[2].partition("</tbody>")[0]
        return [[" ".join(html.unescape(re.sub(r"<[^>]*>", " ", cell)).split())
                 for cell in re.findall(r"<td.*?</td>", row)] for row in body.splitlines() if row]

    def assert_one_story(self, report: Json) -> None:
        network, parts = report["network"], report["loss_parts"]
        known = [parts[name] for name in PARTS if parts[name] is not None]
        lost = network["metrics"][network["lead_metric"]]["lost"]
        for key, measured in (("downtime_hours", network["downtime_hours"]), ("lost", lost)):
            self.assert_close(sum(part[key] for part in known), parts["total"][key], 1e-9)
            self.assert_close(sum(part[key] for part in known if part["counted"]), measured, 1e-9)
        costs = [entry["own"]["lost"] + entry["behind"]["lost"] for entry in report["advice"]]
        self.assertLessEqual(sum(costs), parts["total"]["lost"] * (1 + 1e-9))
        for entry, cost in zip(report["advice"], costs):
            low, high = entry["saving_range"]
            self.assertTrue(0 < low <= entry["saving"] <= high <= cost, entry)

        screen = self.first_screen()
        self.assertNotRegex(screen, r"(?i)model|forecast|/h\b|--\w|remove the cause")
        self.assertNotRegex(self.stdout.split("What the model expects")[0], r"modelled|Next \d|/h\b")
        whole = shown(screen.split("Outages cost")[1])[0]
        self.assert_close(whole, parts["total"]["lost"], 0.005)
        if lost < 0.99 * whole:
            self.assert_close(shown(screen.split("of which")[1])[0], lost, 0.005)
        table = [shown(row[2])[0] for row in self.rows('id="toll"')] or [whole, whole]
        self.assertEqual(table[-1], whole)
        self.assert_close(sum(table[:-1]), whole, 0.01)
        advice = self.rows('class="advice"')
        self.assertEqual(len(advice), min(3, len(costs)))
        for row, entry in zip(advice, report["advice"]):
            self.assertIn(entry["site"], row[0])
            self.assertTrue(shown(row[2])[1] <= shown(row[1])[0] <= whole, row)
            self.assertIn(f"{entry['site']}: {row[2]}, of {row[1]} lost", self.stdout)

    def test_random_networks_against_a_count_hour_by_hour(self) -> None:
        for seed in range(20):
            chance = random.Random(seed)
            users = {f"S{n}": chance.randint(1, 500) for n in range(chance.randint(2, 9))}
            names = list(users)
            links = [(chance.choice(names[:n]), names[n]) for n in range(1, len(names))]
            links += [(names[-1], chance.choice(names[:-1])) for _ in range(seed % 3)]
            tickets = [Ticket(name, start, start + chance.randint(1, 18),
                              chance.choice(["power", "hardware"]), chance.choice([1, 1, 1, 0.5]))
                       for name in names
                       for start in range(-chance.randint(1, 20), HOURS, 20) if chance.random() < 0.4]
            resting = {(name, hour) for name in names[1:] for hour in range(100, 130)}
            self.write("m.csv", "site,start,end", *(f"{name},{at(100)},{at(130)}" for name in names[1:]))
            counts: Counter[tuple[str, str]] = Counter()
            for hour in range(HOURS):
                depths = {t.site: t.depth for t in tickets
                          if t.start <= hour < t.end and (t.site, hour) not in resting}
                up = served(links, {name for name, depth in depths.items() if depth == 1})
                for name in (name for name in names if (name, hour) not in resting):
                    own = depths.get(name, 0)
                    for part, share in (("ticketed", own), ("cut_off", 0 if name in up else 1 - own)):
                        counts[part, "downtime_hours"] += int(2 * share)
                        counts[part, "lost"] += int(2 * share) * users[name]
            with self.subTest(seed=seed):
                report = self.run_on(users, links, tickets, "--maintenance", "m.csv")
                for (part, key), halves in counts.items():
                    self.assert_close(report["loss_parts"][part][key], halves / 2, 1e-9, part)
                # All of the loss is put down to some site and cause, and once only.
                self.assert_close(sum(entry["own"]["lost"] + entry["behind"]["lost"]
                                      for entry in report["advice"]),
                                  report["loss_parts"]["total"]["lost"], 1e-9)
                self.assertLess(len(report["incidents"]), 100)
                self.assert_close(sum(entry["lost"]["users"] + entry["cut_off"]["lost"]
                                      for entry in report["incidents"]),
                                  report["loss_parts"]["total"]["lost"], 1e-9)
                self.assert_one_story(report)

    def test_simulated_operators_with_traffic(self) -> None:
        for seed in range(3):
            self.call("simulate", "--out", f"in{seed}", "--sites", "16", "--days", "42", "--seed", str(seed + 1))
            truth = parse_csv((self.folder / f"in{seed}/truth-losses.csv").read_text())
            for options in ((), ("--unticketed", "count")):
                with self.subTest(seed=seed, options=options):
                    report = self.score_afresh(f"in{seed}", *options)
                    self.assert_one_story(report)
                    parts = report["loss_parts"]
                    self.assertEqual(parts["traffic_only"]["counted"], bool(options))
                    self.assert_close(parts["total"]["downtime_hours"],
                                      sum(float(row["downtime_hours"]) for row in truth), 0.1)

    def test_a_hub_answers_for_the_sites_behind_it(self) -> None:
        hub = [Ticket("S1", start, start + 2, "power") for start in range(0, 300, 50)]
        echoes = [Ticket("S2", t.start, t.end, "unreachable") for t in hub]
        report = self.run_on({"S0": 1, "S1": 10, "S2": 100, "S3": 1000, "S4": 5000},
                             [("S0", "S1"), ("S1", "S2"), ("S2", "S3"), ("S0", "S4")],
                             [*hub, *echoes, Ticket("S4", 10, 90, "fire")], closed="S4")
        (advice,) = report["advice"]
        self.assertEqual((advice["site"], advice["cause"], advice["failures"]), ("S1", "power", 6))
        self.assert_figures(advice["own"], downtime_hours=12, lost=120)
        self.assert_figures(advice["behind"], downtime_hours=24, lost=13200)
        self.assert_figures(report["loss_parts"]["cut_off"], downtime_hours=12, lost=12000)
        self.assertRegex(self.rows('class="advice"')[0][0], r"^Power at S1 6 failures.*24\.0 h at sites behind")

    def contract_section(self) -> str:
        page = (self.folder / "outscore-report/index.html").read_text()
        return page.split('<section id="contract">')[1].split("</section>")[0]

    def test_the_advice_counts_failures_of_no_length_as_the_headline_does(self) -> None:
        tickets = [Ticket("S0", start, start + length, "power") for start, length in ((0, 2), (50, 0), (100, 3))]
        report = self.run_on({"S0": 1}, [], tickets)
        self.assertEqual((report["network"]["failures"], report["advice"][0]["failures"]), (3, 3))

    def test_a_budget_stands_beside_the_figure_that_it_is_of(self) -> None:
        """402 h from a Monday hold 130 h of service, and the holiday takes 10. Of the outage, 1 h counts."""
        self.run_on({"S0": 1}, [], [Ticket("S0", 17, 41, "power")], "--target", "99",
                    "--service-hours", "Mon-Fri 08:00-18:00", "--holiday", "2025-01-07", hours=402)
        self.assertRegex(self.first_screen(), r"94\.03%.*gross; 99\.17% by the contract, \u2713 12\.0.min of downtime budget left")
        self.assertIn("1.00 h counted, 23.0 h outside service hours or on holidays, and 0 h excused", self.stdout)
        self.assertIn("The site <b>met</b> its target", self.contract_section())

    def test_a_target_with_no_service_hours_is_not_called_no_target(self) -> None:
        self.run_on({"S0": 1}, [], [Ticket("S0", 1, 2, "power")], "--target", "99", "--service-hours", "Sat", hours=48)
        for part in (self.first_screen(), self.contract_section()):
            self.assertIn("no service hours to judge the target by", part)
            self.assertNotRegex(part, "(?i)no target")

    def test_sites_own_targets_are_told_of_when_all_are_met(self) -> None:
        self.write("t.csv", "site,start,end", f"A,{at(1)},{at(2)}")
        self.score("--tickets=t.csv", "--sites", self.write("s.csv", "site,target", "A,90%", "B,99%"))
        self.assertRegex(self.stdout, r"Target +0 sites below target")

    def test_the_contract_says_what_it_leaves_out(self) -> None:
        self.run_on({"S0": 1, "S1": 1, "S2": 1}, [("S0", "S1"), ("S1", "S2")], [Ticket("S1", 10, 40, "power")], "--target", "99")
        self.assertRegex(self.contract_section(), r"(?s)<b>2 of 3</b> sites met.*No figure.*30\.0 h without service")

    def test_the_workbook_has_the_parts_of_the_loss(self) -> None:
        self.run_on({"S0": 1, "S1": 1, "S2": 5}, [("S0", "S1"), ("S1", "S2")], [Ticket("S1", 10, 40, "power")])
        with zipfile.ZipFile(self.folder / "outscore-report/report.xlsx") as book:
            cells = re.sub(r"(<[^>]*>)+", "|", book.read("xl/worksheets/sheet1.xml").decode())
        for row in ("users lost on tickets|30|", "users lost at sites cut off, with no ticket|150|", "Downtime in all|60|"):
            self.assertIn(row, cells)

    def test_long_causes_that_begin_alike_can_be_told_apart(self) -> None:
        family = "internal / unplanned / of the system itself / failure of material or equipment / "
        self.run_on({"S0": 1}, [], [Ticket("S0", 0, 2, family + "fuse"), Ticket("S0", 50, 53, family + "pole")])
        self.assertRegex(self.stdout, r"Internal.*pole at S0: .*\n.*\n  Internal.*fuse at S0: ")

    def test_luck_is_not_promised_as_a_saving(self) -> None:
        """The sites are alike, so ending any one's failures saves what the average site lost."""
        chance = random.Random(1)
        users = {f"S{n}": 1 for n in range(200)}
        tickets = [Ticket(name, start, start + min(9, 1 + int(chance.expovariate(1 / 3))), "power")
                   for name in users for start in range(0, HOURS, 10) if chance.random() < 0.3]
        usual = sum(t.end - t.start for t in tickets) / len(users)
        for entry in self.run_on(users, [], tickets)["advice"][:3]:
            self.assertGreater(entry["own"]["lost"], 1.4 * usual)
            self.assertTrue(entry["saving_range"][0] < usual < entry["saving_range"][1], entry)

    def test_three_warnings_at_most_and_in_a_managers_words(self) -> None:
        self.write("bad.csv", "nonsense")
        self.write("t.csv", "site,start,end", "A,2025-01-06,", "B,2025-01-07,2025-01-08", "B,2025-01-09,2025-01-10")
        self.write("k.csv", "time,site,gb", *(f"{at(hour)},C,1" for hour in range(48)))
        report = self.score("--tickets", "t.csv", "--traffic", "k.csv", "--maintenance", "bad.csv",
                            "--from", "2024-06-01", "--to", "2025-06-01", code=1)
        serious = [entry for entry in report["data"]["warnings"] if entry["severity"] == "serious"]
        self.assertGreater(len(serious), 3)
        screen = self.first_screen()
        self.assertEqual(screen.count("<li>"), 3)
        self.assertIn("A file could not be read", screen)
        self.assertIn("more warnings", screen)
        self.assertNotRegex(screen, r"--\w|`|\.csv|[a-z]_[a-z]")
        data = html.unescape((self.folder / "outscore-report/index.html").read_text().split('id="data"')[1])
        for warning in serious:
            self.assertIn(f"{warning['message']} <code>{warning['code']}", data)
