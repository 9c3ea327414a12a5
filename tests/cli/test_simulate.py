"""The simulated world could exist, its truth is true, and the report finds that truth."""

import re
import shlex
from collections import Counter, defaultdict
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import NamedTuple
from zoneinfo import ZoneInfo

from harness import ROOT, Case, Json, parse_csv, site

SAMPLE = ROOT / "sample-data"
HOUR = 3600
Row = dict[str, str]


class Event(NamedTuple):
    start: float
    end: float
    row: Row

    def covers(self, start: float, end: float) -> bool:
        return self.start <= start and end <= self.end


class World:
    """A folder that `simulate` wrote."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        config = dict(re.findall(r"^(tz|from|to) = (.*)", (folder / "outscore.ini").read_text(), re.M))
        self.zone = ZoneInfo(config["tz"])
        self.start, self.end = self.time(config["from"]), self.time(config["to"])
        self.sites = {row["site"]: row for row in self.rows("sites")}
        self.links = [(row["from"], row["to"]) for row in self.rows("links")]
        self.events = self.spans("truth-events")

    def rows(self, name: str) -> list[Row]:
        return parse_csv((self.folder / f"{name}.csv").read_text())

    def time(self, text: str, fold: int = 0) -> float:
        time = datetime.fromisoformat(text)
        return (time if time.tzinfo else time.replace(tzinfo=self.zone, fold=fold)).timestamp()

    def spans(self, name: str) -> list[Event]:
        return [Event(self.time(row["start"]), self.time(row["end"]) if row["end"] else self.end, row)
                for row in self.rows(name)]

    def hours(self, event: Event) -> range:
        """The starts of the window's hours that the event touches."""
        return range(int(event.start // HOUR * HOUR), int(min(event.end, self.end)), HOUR)

    def traffic(self) -> dict[tuple[str, int], dict[str, float]]:
        """GB by site and hour, and then by cell."""
        samples: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
        for row in self.rows("traffic"):
            name, cell = row["site"], row.get("cell", "")
            is_again = cell in samples[name, int(self.time(row["time"]))]
            samples[name, int(self.time(row["time"], is_again))][cell] = float(row["traffic_gb"])
        return samples

    def served(self, down: set[str]) -> set[str]:
        """The sites with a working way to a gateway. A link that is down is named `A to B`."""
        reached = {name for name, row in self.sites.items() if row["gateway"] == "yes"} - down
        while more := {b for link in self.links if " to ".join(link) not in down
                       for a, b in (link, link[::-1]) if a in reached} - down - reached:
            reached |= more
        return reached

    def loss(self, column: str, *parts: str) -> dict[str, float]:
        losses: dict[str, float] = defaultdict(float)
        for row in self.rows("truth-losses"):
            losses[row["site"]] += float(row[column]) * (row["part"] in parts)
        return losses


class Simulated(Case):
    def simulate(self, line: str) -> World:
        self.call("simulate", *line.split())
        return World(self.folder / "outscore-sample")


class Command(Simulated):
    def test_the_sample_is_what_its_recorded_command_makes(self) -> None:
        command = re.search(r"outscore (simulate .*)", (SAMPLE / "README.md").read_text())
        assert command is not None
        self.call(*shlex.split(command[1]), "--out", "again")
        for path in (self.folder / "again").iterdir():
            self.assertTrue(path.read_bytes() == (SAMPLE / path.name).read_bytes(), path.name)
        self.assertEqual(len(list(SAMPLE.iterdir())), len(list((self.folder / "again").iterdir())))
        self.assertLess(sum(path.stat().st_size for path in SAMPLE.iterdir()), 3_000_000)

    def test_real_files_are_not_written_over(self) -> None:
        self.write("tickets.csv", "precious")
        self.call("simulate", "--out", ".", code=1)
        self.assertEqual((self.folder / "tickets.csv").read_text(), "precious\n")


class Consistency(Simulated):
    def assert_cut_off_sites_are_dead(self, world: World) -> set[str]:
        """Goes by the exports alone, and returns the sites that were cut off."""
        down: dict[int, set[str]] = defaultdict(set)
        for event in world.spans("tickets") + world.spans("maintenance"):
            if event.row.get("severity", "major") in ("major", "critical") or event.row["type"] == "planned":
                for hour in world.hours(event):
                    down[hour] |= {event.row["site"]} if event.covers(hour, hour + HOUR) else set()
        traffic, cut_off = world.traffic(), set()
        for hour, names in down.items():
            dead = world.sites.keys() - world.served(names)
            self.assertEqual([name for name in dead if any(traffic[name, hour].values())], [], hour)
            cut_off |= dead - names
        return cut_off

    def test_a_site_with_no_way_to_a_gateway_carries_nothing(self) -> None:
        self.assertGreater(len(self.assert_cut_off_sites_are_dead(World(SAMPLE))), 10)
        for count in (2, 3, 5, 47):
            world = self.simulate(f"--sites {count} --days 20 --mtbf 10 --mttr 20")
            self.assertIn("E-01", self.assert_cut_off_sites_are_dead(world), count)

    def test_a_site_is_cut_off_only_by_a_failure_on_its_way(self) -> None:
        world = World(SAMPLE)
        roots = Counter(event.row["root"] for event in world.events)
        self.assertGreater(sum(count for root, count in roots.items() if " to " in root), 10)
        for start, end, row in world.events:
            if row["root"] not in ("", "ring"):
                self.assertNotIn(row["site"], world.served({row["root"]}), row)
                self.assertTrue(any(
                    other.covers(start, end) and other.row["depth"] == "1" and
                    (other.row["root"] if other.row["cause"] == "transmission" else other.row["site"])
                    == row["root"] for other in world.events), row)

    def test_the_tickets_are_those_that_the_truth_says(self) -> None:
        world = World(SAMPLE)
        tickets, seen = world.spans("tickets"), set()
        for start, end, row in world.events:
            own = [ticket for ticket in tickets if ticket.end == min(end, world.end) and
                   all(ticket.row[key] == row[key] for key in ("site", "cause", "cell"))]
            self.assertEqual(bool(own), row["ticketed"] == "yes", row)
            seen |= {ticket.row["id"] for ticket in own}
            if own:
                self.assertIn(own[0].start - start, range(60, 301) if row["cause"] == "unreachable" else [0])
        self.assertEqual(len(seen), len(tickets))
        kinds = Counter((event.row["cause"], event.row["ticketed"]) for event in world.events)
        self.assertGreater(min(kinds["unreachable", "yes"], kinds["unreachable", "no"]), 30)
        self.assertEqual((kinds["silent", "yes"], kinds["silent", "no"]), (0, 4))

    def test_traffic_shows_each_causes_depth_and_nothing_else(self) -> None:
        world = self.simulate("--sites 18 --days 140 --mtbf 150 --mttr 5")
        traffic = world.traffic()
        during: dict[tuple[str, int], list[Event]] = defaultdict(list)
        for event in world.events:
            for hour in world.hours(event):
                during[event.row["site"], hour].append(event)
        usual = defaultdict(list)
        for (name, hour), cells in traffic.items():
            if (name, hour) not in during:
                self.assertGreater(min(cells.values()), 0)
                usual[name, hour // HOUR % 168].append(sum(cells.values()))
        taken = defaultdict(list)
        for (name, hour), (event, *others) in during.items():
            if not others and event.covers(hour, hour + HOUR):
                cells = traffic[name, hour]
                taken[event.row["cause"]].append(
                    1 - sum(cells.values()) / mean(usual[name, hour // HOUR % 168]))
                if event.row["cell"] and cells:
                    self.assertEqual([cell for cell in cells if cells[cell] == 0], [event.row["cell"]])
        depths = {row["cause"]: float(row["depth"]) for row in world.rows("truth-causes")}
        self.assertLessEqual(depths.keys() - taken.keys(), {"software"})
        for cause, shares in taken.items():
            self.assertAlmostEqual(mean(shares), depths[cause], msg=cause,
                                   delta=0 if depths[cause] == 1 else 0.06)

    def test_the_true_downtime_is_a_slow_count_of_the_events(self) -> None:
        world = self.simulate("--sites 14 --days 40 --mtbf 30 --mttr 6")
        for name, truth in world.loss("downtime_hours", "ticketed", "cut_off", "unticketed").items():
            events = [event for event in world.events if event.row["site"] == name]
            seconds = 0.0
            for start, end in pairwise(sorted(min(time, world.end) for e in events for time in e[:2])):
                rows = [event.row for event in events if event.covers(start, end)]
                if all(row["cause"] != "upgrade" for row in rows):
                    seconds += (end - start) * max((float(row["depth"]) for row in rows), default=0)
            self.assertAlmostEqual(seconds / HOUR, truth, delta=1e-3, msg=name)

    def test_sites_and_links_fail_as_their_parameters_say(self) -> None:
        world = self.simulate("--sites 20 --days 300 --mtbf 12 --mttr 15min")
        for truth in world.rows("truth"):
            own = [event for event in world.events if event.row["site"] == truth["site"] and
                   not event.row["root"] and event.row["depth"] != "0" and
                   event.row["cause"] not in ("upgrade", "silent")]
            error = 4 / len(own) ** 0.5
            gaps = [after.start - before.end for before, after in pairwise(own)]
            lengths = [event.end - event.start for event in own]
            self.assert_close(mean(gaps) / HOUR, float(truth["mtbf_hours"]), 1.3 * error)
            self.assert_close(mean(lengths) / HOUR, float(truth["mttr_hours"]), 1.7 * error)
            self.assert_close(sum((e.end - e.start) * float(e.row["depth"]) for e in own) / sum(lengths),
                              float(truth["mean_depth"]), error)
            repeats = [pair for pair in pairwise(own) if pair[1].row["repeat"] == "yes"]
            self.assert_close(len(repeats) / len(own), float(truth["repeat_share"]), 1.2 * error)
            self.assertTrue(all(a.row["cause"] == b.row["cause"] for a, b in repeats))
        expected = sum(300 * 24 / float(row["mtbf"]) for row in world.rows("links")[6:])
        self.assertAlmostEqual(sum(event.row["cause"] == "transmission" for event in world.events),
                               expected, delta=3 * expected ** 0.5)


class Recovery(Simulated):
    def assert_means(self, world: World, report: Json, tolerance: float) -> None:
        for truth in world.rows("truth"):
            self.assert_close(site(report, truth["site"])["metrics"]["traffic_gb"]["mean"],
                              float(truth["traffic_gb_mean"]), tolerance, truth["site"])

    def test_the_sample_scores_what_its_tickets_truly_cost(self) -> None:
        world, report = World(SAMPLE), self.score(SAMPLE)
        self.assertEqual([w["code"] for w in report["data"]["warnings"] if w["severity"] != "note"], [])
        self.assert_means(world, report, 0.05)
        # Only the share of a named cell has to be estimated.
        for name, hours in world.loss("downtime_hours", "ticketed").items():
            by_cell = world.sites[name]["vendor"] == "Vendor C"
            self.assertAlmostEqual(site(report, name)["downtime_hours"], hours, msg=name,
                                   delta=0.01 * hours if by_cell else 1e-4)
        upstream = ("unreachable", "transmission")
        mixed = sum(row["cause"] in upstream and row["tickets"] != "1" for row in self.export("outages"))
        self.assertEqual(report["topology"]["symptoms"] + mixed, sum(
            e.row["cause"] in upstream and e.row["ticketed"] == "yes" for e in world.events))
        for metric in ("traffic_gb", "users"):
            self.assert_close(report["network"]["metrics"][metric]["lost"],
                              sum(world.loss(f"{metric}_lost", "ticketed").values()), 0.02)

    def test_the_plain_world_gives_back_its_parameters(self) -> None:
        world = self.simulate("plain --sites 30 --days 200 --mtbf 30 --mttr 20min")
        self.assertEqual({(e.row["depth"], e.row["root"], e.row["repeat"], e.row["ticketed"])
                          for e in world.events if e.row["cause"] != "upgrade"}, {("1", "", "no", "yes")})
        report = self.score(world.folder)
        self.assertIsNone(report["topology"])
        self.assert_close(report["network"]["mtbf_hours"], 30, 0.06)
        self.assert_close(report["network"]["mttr_hours"], 1 / 3, 0.1)
        self.assert_means(world, report, 0.02)
        intervals = [(site(report, row["site"])["mtbf_ci"], float(row["mtbf_hours"]))
                     for row in world.rows("truth")]
        self.assertGreaterEqual(sum(low < truth < high for (low, high), truth in intervals), 26)
