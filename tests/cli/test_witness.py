"""Traffic as a witness to the tickets, on made-up networks whose truth is known."""

import math
import random
import re
import sqlite3
import unittest
from contextlib import closing
from datetime import datetime, timezone
from typing import Callable, NamedTuple, Optional
from zoneinfo import ZoneInfo

from browser import DRIVER, Browser
from harness import ROOT, Case, Json, parse_csv, site, warnings

HOUR = 3600
START = 1740960000  # Monday, 2025-03-03
WEEK = 168
Value = Callable[[int, float, float], Optional[float]]


class Fault(NamedTuple):
    site: int
    start: float  # in hours from START
    end: float
    cause: str = "power"
    depth: float = 1


def stamp(hours: float) -> str:
    return datetime.fromtimestamp(START + round(hours * HOUR), timezone.utc).strftime("%F %T")


def hours_of(text: str) -> float:
    return (datetime.fromisoformat(text).timestamp() - START) / HOUR


def spans(entries: list[Json]) -> list[tuple[str, float, float]]:
    return sorted((one["site"], hours_of(one["start"]), hours_of(one["end"])) for one in entries)


def demand(hour: float) -> float:
    return 20 + 8 * math.sin(hour * math.pi / 12)


def scatter(seed: int, sites: int, hours: int, depths: dict[str, float], gap: float = 70) -> list[Fault]:
    draw, faults = random.Random(seed), []
    for number in range(sites):
        start = 20 + draw.expovariate(1 / gap)
        while (end := start + min(20.0, draw.lognormvariate(0.8, 0.7))) < hours - 20:
            cause = draw.choice(list(depths))
            faults.append(Fault(number, start, end, cause, depths[cause]))
            start = end + 3 + draw.expovariate(1 / gap)
    return faults


class Network(Case):
    hours = 4 * WEEK

    def traffic(self, sites: int, faults: list[Fault], value: Value = lambda site, hour, usual: usual,
                step: float = 1, noise: float = 0.05, seed: int = 0) -> None:
        """`value` has the last word on each sample; None leaves its row out. Noise lasts for hours."""
        draw, rows = random.Random(seed), []
        for number in range(sites):
            kept = [1.0] * round(self.hours / step)
            for fault in (fault for fault in faults if fault.site == number):
                for i in range(int(fault.start / step), min(len(kept), math.ceil(fault.end / step))):
                    kept[i] -= fault.depth * (min(fault.end / step, i + 1) - max(fault.start / step, i))
            drift = 0.0
            for i, share in enumerate(kept):
                drift = 0.6 * drift + draw.gauss(0, 0.8 * noise)
                sample = value(number, i * step, demand(i * step) * step * max(0, share) * math.exp(drift))
                rows += [] if sample is None else [f"{START + round(i * step * HOUR)},S{number},{sample:.3f}"]
        self.write("k.csv", "time,site,traffic_gb", *rows)

    def tickets(self, faults: list[Fault], late: float = 0) -> None:
        self.write("t.csv", "id,site,start,end,cause,severity", *(
            f"T{i},S{fault.site},{stamp(fault.start + late)},"
            f"{stamp(fault.end + late) if fault.end < math.inf else ''},{fault.cause},"
            f"{'major' if fault.depth == 1 else 'minor'}" for i, fault in enumerate(faults)))

    def check(self, *options: str, tickets: bool = True) -> Json:
        return self.score_afresh("--traffic=k.csv", "--from=2025-03-03", f"--to={stamp(self.hours)}",
                                 *(["--tickets=t.csv"] if tickets else []), *options)

    def depths(self, report: Json) -> dict[str, Optional[float]]:
        return {cause["name"]: cause["measured_depth"] for cause in report["witness"]["causes"]}

    def assert_depths(self, report: Json, truth: dict[str, float], delta: float = 0.05) -> None:
        for cause, depth in truth.items():
            measured = self.depths(report)[cause]
            assert measured is not None, cause
            self.assertAlmostEqual(measured, depth, delta=delta, msg=cause)


class Depths(Network):
    TRUTH = {"power": 1, "sector": 0.4, "door": 0}

    def setUp(self) -> None:
        super().setUp()
        self.faults = scatter(1, 12, self.hours, self.TRUTH)
        self.tickets(self.faults)

    def true_loss(self, is_whole: bool = False) -> float:
        return sum((1 if is_whole else fault.depth) * demand(minute // 60) / 60 for fault in self.faults
                   for minute in range(round(60 * fault.start), round(60 * fault.end)))

    def test_each_cause_and_severity_is_measured_and_a_wrong_depth_is_warned_of(self) -> None:
        self.traffic(12, self.faults, lambda site, hour, usual: usual if usual or site % 2 else None)
        report = self.check()
        self.assert_depths(report, self.TRUTH)
        parts = {part["name"]: part for kind in ("cause", "severity") for part in report["breakdowns"][kind]}
        self.assertEqual(parts["sector"]["measured_depth"], self.depths(report)["sector"])
        self.assertGreater(parts["major"]["measured_depth_ci"][0], 0.95)
        self.assertLess(parts["minor"]["measured_depth_ci"][1], 0.4)
        self.assertEqual(report["witness"]["unticketed"], [])
        self.assertGreater(report["witness"]["checked_share"], 0.95)
        warning = warnings(report)["depth_differs"]
        self.assertEqual(warning["severity"], "serious")
        self.assertIn("--depth measured", warning["message"])
        counted, measured = (float(text.replace(",", ""))
                             for text in re.findall(r"([\d,]+) GB", warning["message"]))
        self.assert_close(counted, self.true_loss(True), 0.02)
        self.assert_close(measured, self.true_loss(), 0.04)

    def test_alarms_that_are_all_harmless_lose_exactly_nothing(self) -> None:
        faults = scatter(3, 12, self.hours, {"door": 0, "fan": 0, "smoke": 0})
        self.traffic(12, faults)
        self.tickets(faults)
        self.assertIn("about 0 GB as measured", warnings(self.check())["depth_differs"]["message"])

    def test_measured_depths_count_on_request_and_a_stated_one_stands(self) -> None:
        self.traffic(12, self.faults)
        report = self.check("--depth=measured")
        self.assert_close(report["network"]["metrics"]["traffic_gb"]["lost"], self.true_loss(), 0.04)
        self.assertEqual(report["network"]["failures"], sum(fault.depth > 0 for fault in self.faults))
        self.assertFalse({"depth_differs", "depth_unmeasured"} & warnings(report).keys())
        self.call("fit", "--from=2025-03-03", f"--to={stamp(self.hours)}", "--threads=1")
        self.call("report")
        self.assertEqual(self.report(), report)
        report = self.check("--depth=measured", "--depth=cause=power:0")
        self.assertEqual([part["name"] for part in report["breakdowns"]["cause"]], ["sector"])
        self.assertRegex(warnings(report)["depth_differs"]["message"], r"1 cause \(power (9[5-9]|100)% against 0%")

    def test_only_the_source_that_asks_takes_measured_depths(self) -> None:
        self.traffic(12, self.faults)
        self.write("other.csv", "site,start,end,cause", f"S0,{stamp(2)},{stamp(5)},door")
        self.write("outscore.ini", "traffic = k.csv", "[source noc]", "tickets = t.csv", "depth = measured",
                   "[source field]", "tickets = other.csv")
        parts = {part["name"]: part for part in self.score()["breakdowns"]["cause"]}
        self.assertEqual(parts["door"]["downtime_hours"], 3)

    def test_short_and_jittered_samples_tell_the_same(self) -> None:
        self.traffic(12, self.faults, step=0.25)
        self.assert_depths(self.check(), self.TRUTH)
        self.traffic(12, self.faults)
        draw = random.Random(2)
        self.write("k.csv", "time,site,traffic_gb", *(
            f"{int(row['time']) + draw.randint(-20, 20)},{row['site']},{row['traffic_gb']}"
            for row in parse_csv((self.folder / "k.csv").read_text())))
        self.assert_depths(self.check(), self.TRUTH)

    def test_daily_samples_and_thin_traffic_cannot_tell(self) -> None:
        draw = random.Random(3)
        thin: Value = lambda site, hour, usual: float(usual > 0 and draw.random() < 0.3)
        whole: Value = lambda site, hour, usual: usual
        for value, step in ((whole, 24), (thin, 1)):
            self.traffic(12, self.faults, value, step)
            report = self.check("--depth=measured", "--unticketed=count")
            self.assertEqual(set(self.depths(report).values()), {None})
            self.assertEqual((report["witness"]["checked_share"], report["witness"]["unticketed"]), (0, []))
            self.assertEqual(report["network"]["mean_depth"], 1)
            self.assertEqual(warnings(report)["depth_unmeasured"]["severity"], "serious")

    def test_without_traffic_there_is_no_witness(self) -> None:
        report = self.score("--tickets=t.csv", "--depth=measured")
        self.assertIsNone(report["witness"])
        self.assertIsNone(report["breakdowns"]["cause"][0]["measured_depth"])
        self.assertEqual(warnings(report)["depth_unmeasured"]["severity"], "serious")
        self.call("export", "unticketed", code=1)

    def test_the_collectors_gaps_make_no_alarm_an_outage(self) -> None:
        self.traffic(12, self.faults, lambda site, hour, usual: None if 30 <= hour % 100 < 45 else usual)
        self.assert_depths(self.check(), self.TRUTH, 0.07)

    def test_counters_tell_where_traffic_is_too_thin(self) -> None:
        self.traffic(12, [*self.faults, Fault(3, 5, 11)], lambda site, hour, usual: usual / demand(hour), noise=0)
        rows, draw = parse_csv((self.folder / "k.csv").read_text()), random.Random(4)
        for header, scale, base in (("availability_pct", 100, 0), ("downtime_s", -HOUR, HOUR)):
            self.write("k.csv", f"time,site,traffic_gb,{header}", *(
                f"{row['time']},{row['site']},{int(draw.random() < 0.4 * float(row['traffic_gb']))},"
                f"{base + scale * float(row['traffic_gb']):.2f}" for row in rows))
            report = self.check()
            self.assert_depths(report, self.TRUTH, 0.01)
            self.assertEqual(spans(report["witness"]["unticketed"]), [("S3", 5, 11)])

    def test_the_interval_has_its_stated_coverage(self) -> None:
        self.hours, held = 6 * WEEK, []
        for seed in range(12):
            truth = {f"c{i}": 0.2 + 0.015 * i for i in range(40)}
            faults = scatter(seed, 40, self.hours, truth, gap=30)
            self.tickets(faults)
            self.traffic(40, faults, lambda site, hour, usual: usual * 1.05 ** site, noise=0.25, seed=seed)
            held += [cause["measured_depth_ci"][0] <= truth[cause["name"]] <= cause["measured_depth_ci"][1]
                     for cause in self.check()["witness"]["causes"] if cause["measured_depth_ci"]]
        print(f"the depth's interval held in {sum(held)} of {len(held)}")
        self.assertGreater(len(held), 450)
        self.assertTrue(0.93 <= sum(held) / len(held) <= 0.985)


class Clocks(Network):
    def test_an_offset_is_found_and_its_zone_named(self) -> None:
        faults = scatter(5, 8, self.hours, {"power": 1, "door": 0})
        self.traffic(8, faults, noise=0.2)
        for late, zone in ((1, "Europe/Berlin"), (-8, "UTC-08:00"), (5.5, "Asia/Kolkata"), (14, "UTC+14:00")):
            self.tickets(faults, late)
            report = self.check("--depth=measured", "--unticketed=count")
            self.assertEqual(report["witness"]["clock_offset_hours"], late)
            self.assertEqual(warnings(report)["clock_offset"]["severity"], "serious")
            self.assertIn(zone, warnings(report)["clock_offset"]["message"])
            self.assertEqual((set(self.depths(report).values()), report["witness"]["unticketed"]), ({None}, []))

    def test_summer_time_is_found_and_tells_zones_apart(self) -> None:
        self.hours = 8 * WEEK  # half before the clocks change, and half after
        faults = scatter(6, 8, self.hours, {"power": 1})
        self.traffic(8, faults)
        for zone in ("Europe/London", "Europe/Berlin", "Africa/Johannesburg"):
            self.write("t.csv", "site,start,end", *(f"S{fault.site}," + ",".join(
                datetime.fromtimestamp(START + round(hour * HOUR), ZoneInfo(zone)).strftime("%F %T")
                for hour in (fault.start, fault.end)) for fault in faults))
            self.assertIn(f"such as {zone}.", warnings(self.check())["clock_offset"]["message"])

    def test_one_source_on_another_clock_is_named(self) -> None:
        faults = scatter(7, 12, self.hours, {"power": 1})
        self.traffic(12, faults)
        self.tickets([fault for fault in faults if fault.site < 3], late=5)
        (self.folder / "t.csv").rename(self.folder / "east.csv")
        self.tickets([fault for fault in faults if fault.site >= 3])
        self.write("outscore.ini", "traffic = k.csv", "[source noc]", "tickets = t.csv",
                   "[source east]", "tickets = east.csv")
        self.assertIn("5 h earlier than the tickets of the source 'east' say",
                      warnings(self.score())["clock_offset"]["message"])

    def test_tickets_that_match_no_dip_are_not_quietly_harmless(self) -> None:
        faults = scatter(8, 12, self.hours, {"power": 1, "door": 0})
        for late, filled in ((0, False), (24, False), (0, True)):
            self.traffic(12, [] if filled else faults)
            self.tickets(faults, late)
            self.assertEqual("no_dip" in warnings(self.check("--depth=measured")), late > 0 or filled)

    def test_slow_paperwork_and_harmless_alarms_are_no_offset(self) -> None:
        for seed in range(6):
            draw, faults = random.Random(seed), scatter(seed, 8, self.hours, {"power": seed % 2})
            self.traffic(8, faults, noise=0.3, seed=seed)
            self.tickets([fault._replace(start=fault.start + draw.uniform(0, 0.6),
                                         end=fault.end + 0.6 + draw.expovariate(1 / 3)) for fault in faults])
            self.assertEqual(self.check()["witness"]["clock_offset_hours"], 0, seed)


class Unticketed(Network):
    KNOWN = Fault(0, 100, 110)

    def setUp(self) -> None:
        super().setUp()
        self.tickets([self.KNOWN])

    def test_they_are_listed_and_count_on_request(self) -> None:
        silent = [Fault(1, 200, 248), Fault(2, 300.5, 304.5), Fault(3, 400, 401)]
        self.traffic(4, [self.KNOWN, *silent], lambda site, hour, usual: usual if usual or site != 2 else None,
                     noise=0)
        report = self.check()
        self.assertEqual(spans(report["witness"]["unticketed"]), [("S1", 200, 248), ("S2", 300.5, 304.5)])
        self.assertEqual((report["witness"]["unticketed_hours"], report["network"]["downtime_hours"]), (52, 10))
        self.assert_close(report["witness"]["unticketed"][0]["lost"]["traffic_gb"], 48 * 20, 1e-3)
        self.assert_close(site(report, "S1")["metrics"]["traffic_gb"]["mean"], 20, 1e-3)
        self.assertEqual(warnings(report)["unticketed_outages"]["severity"], "serious")
        self.assertEqual([(row["site"], row["hours"]) for row in self.export("unticketed")],
                         [("S1", "48"), ("S2", "4")])
        self.call("report", "--unticketed=count")
        self.call("report", "--merge-gap=2min")
        self.assert_figures(self.report()["network"], downtime_hours=62, failures=3)
        self.assertEqual([(row["cause"], row["tickets"]) for row in self.export("outages")],
                         [("power", "1"), ("(no ticket)", "0"), ("(no ticket)", "0")])
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            self.assertEqual(database.execute("SELECT from_traffic, sum(end_time - start_time) / 3600 "
                                              "FROM downtime GROUP BY 1").fetchall(), [(0, 10), (1, 52)])
        self.call("fit", "--unticketed=all", code=2)

    def test_counting_them_in_part_of_the_window_is_warned_of(self) -> None:
        self.tickets([Fault(0, 30, 34), Fault(1, 600, 604)])
        for first in (0, 2 * WEEK):
            self.traffic(4, [Fault(0, 30, 34), Fault(1, 600, 604), Fault(2, 500, 510)],
                         lambda site, hour, usual: usual if hour >= first else None)
            told = warnings(self.check("--unticketed=count")).get("unticketed_in_part", {"message": ""})
            self.assertEqual("only from 2025-03-17 to 2025-03-31" in told["message"], first > 0)

    def test_one_across_the_end_of_a_window_is_shared_out_and_fails_once(self) -> None:
        self.hours = 10 * WEEK
        turn = 5 * WEEK
        self.traffic(4, [self.KNOWN, Fault(1, turn - 1, turn + 7), Fault(2, turn - 5, turn + 1)], noise=0)
        self.assert_figures(self.score("--traffic=k.csv", "--tickets=t.csv", "--unticketed=count",
                                       f"--from={stamp(0)}", f"--to={stamp(turn)}")["network"],
                            downtime_hours=10 + 1 + 5, failures=3)
        self.call("report", f"--from={stamp(turn)}", f"--to={stamp(self.hours)}")
        self.assert_figures(self.report()["network"], downtime_hours=7 + 1, failures=0)

    def test_darkness_beside_a_ticket_is_the_same_failure(self) -> None:
        self.traffic(3, [Fault(0, 95, 110)], noise=0)
        self.assert_figures(self.check("--unticketed=count")["network"], downtime_hours=15, failures=1)

    def test_traffic_alone_gives_a_report(self) -> None:
        self.traffic(3, [self.KNOWN, Fault(1, 200, 205)], noise=0)
        report = self.check("--unticketed=count", tickets=False)
        self.assert_figures(report["network"], failures=2, mttr_hours=7.5, availability=1 - 15 / (3 * self.hours))
        self.assertEqual(("traffic_alone" in warnings(report), "no_tickets" in warnings(report)), (True, False))
        self.assertIsNone(self.check(tickets=False)["network"]["availability"])
        self.traffic(3, [self.KNOWN], step=24)
        self.assertIsNone(self.check("--unticketed=count", tickets=False)["network"]["availability"])

    def test_sleep_gaps_chance_openings_and_closures_are_none(self) -> None:
        draw = random.Random(6)
        is_dark: list[Callable[[float], bool]] = [
            lambda hour: False,
            lambda hour: 1 <= hour % 24 < 5,
            lambda hour: hour % WEEK >= 120,
            lambda hour: hour % 24 < 6 and draw.random() < 0.4,
            lambda hour: draw.random() < 0.05,
            lambda hour: hour < 200,
            lambda hour: hour >= 500]
        self.write("s.csv", "site", *(f"S{i}" for i in range(7)))
        for dark in (0, None):
            def value(number: int, hour: float, usual: float, dark: Optional[float] = dark) -> Optional[float]:
                return dark if is_dark[number](hour) or 250 <= hour < 257 else usual
            self.traffic(7, [self.KNOWN], value, noise=0)
            report = self.check("--unticketed=count", "--sites=s.csv")
            self.assertEqual((report["witness"]["unticketed"], report["network"]["downtime_hours"]), ([], 10))
            self.assertEqual(report["witness"]["collector_gap_hours"], 7)
            self.assertIn("1 site (S6)", warnings(report)["gone_dark"]["message"])
            for name in ("S0", "S5", "S6"):
                self.assert_close(site(report, name)["metrics"]["traffic_gb"]["mean"], 20, 1e-3, name)

    def test_a_site_that_has_just_gone_dark_is_warned_of(self) -> None:
        for days, severity in ((2, "warning"), (10, "note")):
            self.traffic(4, [self.KNOWN, Fault(2, self.hours - 24 * days, self.hours)])
            self.assertEqual(warnings(self.check())["gone_dark"]["severity"], severity)

    def test_a_trial_run_long_before_opening_or_after_closing_is_none(self) -> None:
        in_use = {0: [range(30, 33), range(300, 999)], 1: [range(300), range(600, 602)],
                  2: [range(400), range(660, 999)]}
        self.tickets([Fault(3, 50, 52)])
        self.traffic(9, [Fault(3, 50, 52)], lambda site, hour, usual:
                     usual if any(hour in hours for hours in in_use.get(site, [range(999)])) else None)
        self.assertEqual(spans(self.check()["witness"]["unticketed"]), [("S2", 400, 660)])

    def test_a_sleeping_site_can_still_fail(self) -> None:
        self.traffic(3, [self.KNOWN, Fault(1, 238, 250)],
                     lambda site, hour, usual: 0 if site == 1 and 1 <= hour % 24 < 5 else usual, noise=0)
        report = self.check()
        self.assertEqual(spans(report["witness"]["unticketed"]), [("S1", 238, 250)])
        self.assert_close(site(report, "S1")["metrics"]["traffic_gb"]["mean"],
                          sum(demand(hour) for hour in range(24) if not 1 <= hour < 5) / 24, 1e-3)

    def test_blanks_need_other_sites_to_report_and_no_other_metric(self) -> None:
        for sites, blank, found in ((1, 1, 0), (25, 10, 0), (25, 9, 9)):
            def value(number: int, hour: float, usual: float, blank: int = blank) -> Optional[float]:
                return None if number < blank and 300 <= hour < 310 else usual
            self.traffic(sites, [self.KNOWN], value)
            witness = self.check()["witness"]
            self.assertEqual((len(witness["unticketed"]), witness["collector_gap_hours"]), (found, 0 if found else 10))
        self.write("u.csv", "time,site,users", *(f"{stamp(hour)},S1,5" for hour in range(self.hours)))
        self.assertEqual(len(self.check("--traffic=u.csv")["witness"]["unticketed"]), 8)

    def test_one_that_outlasts_the_window_is_no_closure(self) -> None:
        self.hours = 8 * WEEK
        self.traffic(3, [self.KNOWN, Fault(1, 600, 1100)], noise=0)
        self.hours = 4 * WEEK
        self.assertEqual(self.check()["witness"]["unticketed_hours"], self.hours - 600)

    def test_a_ticket_upstream_explains_unless_another_way_is_left(self) -> None:
        self.traffic(9, [self.KNOWN, Fault(1, 100, 116), Fault(2, 100, 110)], noise=0)
        self.write("s.csv", "site,gateway", *(f"S{i},{'yes' if i == 3 else 'no'}" for i in range(9)))
        self.write("l.csv", "from,to", "S3,S0", "S0,S1", "S0,S2", "S2,S3")
        witness = self.check("--sites=s.csv", "--links=l.csv")["witness"]
        self.assertEqual(spans(witness["unticketed"]), [("S1", 110, 116), ("S2", 100, 110)])
        self.assertEqual(witness["cut_off_hours"], 10)

    def test_a_hub_and_a_site_behind_it_are_one_incident_in_traffic_alone(self) -> None:
        # A slot that lacks a fifth passes for noise, and one that lacks three tenths doesn't.
        self.traffic(6, [Fault(1, 99.8, 110), Fault(2, 99.7, 110)], noise=0)
        self.write("s.csv", "site,gateway", *(f"S{i},{'no' if i else 'yes'}" for i in range(6)))
        self.write("l.csv", "from,to", "S0,S1", "S1,S2")
        report = self.check("--sites=s.csv", "--links=l.csv", "--unticketed=count", tickets=False)
        self.assertEqual([(one["root"], one["site_count"]) for one in report["incidents"]], [("S1", 2)])
        self.assertEqual([entry["site"] for entry in report["advice"]], ["S1"])

    def test_the_samples_silent_outages_are_found(self) -> None:
        truth = spans([row for row in parse_csv((ROOT / "sample-data/truth-events.csv").read_text())
                       if row["cause"] == "silent"])
        report = self.score(ROOT / "sample-data")
        found = spans(report["witness"]["unticketed"])
        self.assertEqual([one[0] for one in found], [one[0] for one in truth])
        for (_, start, end), (_, true_start, true_end) in zip(found, truth):
            self.assertLess(max(abs(start - true_start), abs(end - true_end)), 0.25)
        self.assert_depths(report, {row["cause"]: float(row["depth"]) for row in parse_csv(
            (ROOT / "sample-data/truth-causes.csv").read_text()) if row["cause"] not in ("software", "upgrade", "silent")})


class Contradicted(Network):
    def test_an_open_ticket_ends_where_traffic_came_back_and_an_ended_one_is_listed(self) -> None:
        self.traffic(5, [Fault(0, 300, 330), Fault(1, 300, 304), Fault(2, 300, 999), Fault(3, 300, 999, depth=0.4),
                         Fault(4, 300, 310)], noise=0.2)
        self.tickets([Fault(0, 300, math.inf), Fault(1, 300, 400), Fault(2, 300, math.inf),
                      Fault(3, 300, math.inf), Fault(4, 300, 330)])
        report = self.check()
        self.assertEqual([site(report, f"S{i}")["downtime_hours"] for i in range(5)], [30, 100, 372, 372, 30])
        self.assertEqual([(one["ticket_ids"], one["was_open"], hours_of(one["traffic_back"]))
                          for one in report["witness"]["contradicted"]], [(["T0"], True, 330), (["T1"], False, 304)])
        self.assertIn("T0 at S0", warnings(report)["ended_by_traffic"]["message"])
        self.assertIn("T1 at S1", warnings(report)["contradicted_tickets"]["message"])
        self.assertEqual([(row["ticket_ids"], row["hours"]) for row in self.export("contradicted")],
                         [("T0", "342"), ("T1", "96")])

    def test_one_forgotten_long_before_the_window_costs_nothing_in_it(self) -> None:
        self.hours = 14 * WEEK
        self.traffic(2, [Fault(0, 300, 305)])
        self.tickets([Fault(0, 300, math.inf)])
        report = self.score("--tickets=t.csv", "--traffic=k.csv", f"--from={stamp(12 * WEEK)}",
                            f"--to={stamp(self.hours)}")
        self.assertEqual(report["network"]["downtime_hours"], 0)
        self.assertEqual(spans(report["witness"]["contradicted"]), [("S0", 300, 305)])

    def test_one_older_than_all_traffic_ends_at_the_first_unless_the_site_is_dead(self) -> None:
        self.traffic(3, [Fault(1, 0, 999)])
        self.tickets([Fault(0, -500, math.inf), Fault(1, -500, math.inf)])
        report = self.check()
        self.assertEqual([site(report, name)["downtime_hours"] for name in ("S0", "S1")], [0, self.hours])
        self.assertEqual(spans(report["witness"]["contradicted"]), [("S0", -500, 0)])


@unittest.skipUnless(DRIVER, "chromedriver is not installed")
class Page(Network):
    def test_it_draws_each_cause_and_a_sites_tickets_on_its_traffic(self) -> None:
        faults = scatter(7, 6, self.hours, {"<i>power": 1, "door": 0})
        self.tickets([*faults, Fault(6, 100, 112)])
        self.traffic(7, [*faults, Fault(6, 100, 112), Fault(6, 150, 156)])
        self.check()
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "outscore-report/index.html", 390)
        self.assertCountEqual(browser.texts("#witness .curves h4"), ["<i>power", "door"])
        self.assertIn("S6", browser.texts("#witness td"))
        browser.type("#search", "S6")
        browser.click("#site-table tr[data-site]:not([hidden]) button")
        for mark, hours in (("ticket", 12), ("silence", 6)):
            width = browser.evaluate(f"document.querySelector('.plot .{mark}').getAttribute('width')")
            self.assertAlmostEqual(float(width[:-1]), 100 * hours / 336)
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 390)
        self.assertEqual(browser.console(), [])
