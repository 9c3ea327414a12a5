"""Random tickets under random rules, against a count of every quarter of an hour."""

import calendar
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from typing import Optional
from zoneinfo import ZoneInfo

from harness import Case, Json, parse_csv, site

QUARTER = timedelta(minutes=15)
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
# Each is a few days before a clock change and a month's end. Two change at midnight or by half an hour.
PLACES = [("Europe/Berlin", date(2025, 3, 26)), ("Europe/Berlin", date(2025, 10, 23)),
          ("America/New_York", date(2025, 10, 28)), ("America/Sao_Paulo", date(2018, 10, 29)),
          ("Australia/Lord_Howe", date(2025, 3, 30)), ("America/Santiago", date(2025, 3, 30))]
EXCUSES = ["storm", "customer"]


@dataclass
class Ticket:
    start: datetime
    end: datetime
    cause: str
    part: str
    cell: str
    depth: float
    planned: bool


@dataclass
class Hours:
    """From a day of the week to another, and from a quarter of the day to another."""
    first: int
    last: int
    since: int
    until: int

    def __str__(self) -> str:
        return (f"{DAYS[self.first]}-{DAYS[self.last]} {self.since // 4:02}:{self.since % 4 * 15:02}-"
                f"{self.until // 4:02}:{self.until % 4 * 15:02}")

    def holds(self, clock: datetime) -> bool:
        quarter = clock.hour * 4 + clock.minute // 15
        is_morning_after = self.until <= self.since and quarter < self.until
        day = clock.weekday() - is_morning_after
        return ((day - self.first) % 7 <= (self.last - self.first) % 7 and
                (is_morning_after or self.since <= quarter < self.until or
                 self.until <= self.since <= quarter))


@dataclass
class Window:
    site: str
    start: datetime  # by the local clock
    length: timedelta
    repeat: str
    until: Optional[date]

    def spans(self, zone: ZoneInfo) -> list[tuple[datetime, datetime]]:
        starts = [self.start + timedelta(days=n) for n in range(120)]
        return [(utc(start, zone), utc(start + self.length, zone)) for start in starts
                if (self.until is None or start.date() < self.until) and self.falls_on(start)]

    def falls_on(self, day: datetime) -> bool:
        last = calendar.monthrange(day.year, day.month)[1]
        return {"": day == self.start, "daily": True, "weekly": day.weekday() == self.start.weekday(),
                "monthly": day.day == min(self.start.day, last)}[self.repeat]


def utc(clock: datetime, zone: ZoneInfo) -> datetime:
    return clock.replace(tzinfo=zone).astimezone(timezone.utc)


def depth_of(tickets: list[Ticket]) -> float:
    deepest: dict[str, float] = defaultdict(float)
    for ticket in tickets:
        deepest[ticket.cell] = max(deepest[ticket.cell], ticket.depth)
    return min(1, max(deepest.pop("", 0), sum(deepest.values())))


def merge(tickets: list[Ticket]) -> list[tuple[datetime, datetime]]:
    outages: list[tuple[datetime, datetime]] = []
    for ticket in sorted(tickets, key=lambda ticket: ticket.start):
        if outages and ticket.start <= outages[-1][1]:
            outages[-1] = (outages[-1][0], max(outages[-1][1], ticket.end))
        else:
            outages.append((ticket.start, ticket.end))
    return outages


class World:
    def __init__(self, seed: int) -> None:
        self.dice = dice = random.Random(seed)
        self.zone_name, self.first = PLACES[seed % len(PLACES)]
        self.zone = ZoneInfo(self.zone_name)
        self.last = self.first + timedelta(days=11)
        self.midnight = datetime.combine(self.first, datetime.min.time())
        self.start = utc(self.midnight, self.zone)
        self.end = utc(self.midnight + timedelta(days=11), self.zone)
        self.usual = self.draw_hours()
        self.own = {name: self.draw_hours() for name in "ABC"}
        self.opened = {name: self.start + dice.choice([-99, -99, 200]) * QUARTER for name in "ABC"}
        self.holidays = [self.first + timedelta(days=dice.randrange(12)) for _ in range(dice.randrange(4))]
        self.least = dice.choice([0, 4, 16]) * QUARTER
        self.tickets = {name: [self.draw_ticket() for _ in range(30)] for name in "ABC"}
        self.windows = [self.draw_window(name) for name in ("", "A", "B")]

    def draw_hours(self) -> list[Hours]:
        dice = self.dice
        return [Hours(dice.randrange(7), dice.randrange(7), dice.randrange(96), dice.randrange(97))
                for _ in range(dice.randrange(3))]

    def draw_ticket(self) -> Ticket:
        dice = self.dice
        start = self.start + dice.randrange(-48, 12 * 96) * QUARTER
        return Ticket(start, start + dice.randint(1, dice.choice([5, 90])) * QUARTER,
                      dice.choice(EXCUSES + ["power", "radio"]), dice.choice("xyz"),
                      dice.choice(["", "", "1", "2", "3"]), dice.choice([1, 1, 0.6, 0.25]),
                      dice.random() < 0.05)

    def draw_window(self, name: str) -> Window:
        dice = self.dice
        start = self.midnight - timedelta(days=dice.randrange(22, 32)) + dice.randrange(16) * QUARTER
        until = dice.choice([None, self.first + timedelta(days=dice.randrange(11))])
        return Window(name, start, dice.randint(1, 12) * QUARTER,
                      dice.choice(["", "daily", "daily", "weekly", "monthly"]), until)

    def count(self, name: str) -> dict[str, dict[str, float]]:
        """Hours and failures, for each month."""
        months: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        faults = [ticket for ticket in self.tickets[name] if not ticket.planned]
        planned = [(ticket.start, ticket.end) for ticket in self.tickets[name] if ticket.planned]
        planned += [span for window in self.windows if window.site in ("", name)
                    for span in window.spans(self.zone) if span[1] > self.start]
        hours, outages, failed = self.own[name] or self.usual, merge(faults), set()
        for now in (self.start + n * QUARTER for n in range((self.end - self.start) // QUARTER)):
            clock = now.astimezone(self.zone)
            month = months[f"{clock:%Y-%m}"]
            if now < self.opened[name] or any(start <= now < end for start, end in planned):
                continue
            active = [ticket for ticket in faults if ticket.start <= now < ticket.end]
            gross = depth_of(active) / 4
            month["gross"] += gross
            if hours and not any(part.holds(clock) for part in hours):
                month["service-hours"] += gross
            elif clock.date() in self.holidays:
                month["holiday"] += gross
            else:
                month["exposure"] += 1 / 4
                net = depth_of([ticket for ticket in active if ticket.cause not in EXCUSES]) / 4
                month["excuses"] += gross - net
                for start, end in (outage for outage in outages if outage[0] <= now < outage[1]):
                    month["min-outage" if end - start < self.least else "net"] += net
                    if net > 0 and end - start >= self.least:
                        failed.add(start)
        for start in failed:
            if start >= max(self.start, self.opened[name]):
                months[f"{start.astimezone(self.zone):%Y-%m}"]["failures"] += 1
        return months


class AtRandom(Case):
    def run_on(self, world: World) -> Json:
        self.write("t.csv", "id,site,start,end,cause,Part,cell,depth,planned", *(
            f"{name}{n},{name},{t.start.isoformat()},{t.end.isoformat()},{t.cause},{t.part},{t.cell},"
            f"{t.depth},{'yes' if t.planned else 'no'}"
            for name in "ABC" for n, t in enumerate(world.tickets[name])))
        self.write("s.csv", "site,from,region,service_hours", *(
            f"{name},{world.opened[name].isoformat()},{'far' if name == 'C' else 'near'},"
            f"{';'.join(map(str, world.own[name]))}" for name in "ABC"))
        self.write("m.csv", "site,start,end,repeat,until", *(
            f"{w.site},{w.start},{w.start + w.length},{w.repeat},{w.until or ''}" for w in world.windows))
        return self.score_afresh(
            "--tickets", "t.csv", "--sites", "s.csv", "--maintenance", "m.csv", "--tz", world.zone_name,
            "--from", str(world.first), "--to", str(world.last), "--target", "80", "--by", "Part",
            "--min-outage", f"{world.least.seconds}s", *(f"--excuse=cause={cause}" for cause in EXCUSES),
            *(f"--service-hours={part}" for part in world.usual),
            *(f"--holiday={day}" for day in world.holidays))

    def assert_counted(self, score: Json, counts: list[dict[str, dict[str, float]]]) -> None:
        def total(key: str, only: Optional[str] = None) -> float:
            return sum(month[key] for months in counts for name, month in months.items()
                       if only in (None, name))

        sla = score["sla"]
        by_rule: dict[str, float] = defaultdict(float)
        for rule, hours in sla["hours_by_rule"].items():
            by_rule["excuses" if "=" in rule else rule] += hours
        pairs = [(score["downtime_hours"], total("gross")), (sla["downtime_hours"], total("net")),
                 (sla["exposure_hours"], total("exposure")),
                 (sla["excused_hours"], total("excuses") + total("min-outage")),
                 (sla["outside_hours"], total("service-hours") + total("holiday"))]
        pairs += [(by_rule[rule], total(rule))
                  for rule in ("service-hours", "holiday", "excuses", "min-outage")]
        self.assertEqual([month["month"] for month in score["months"]], list(counts[0]))
        for month in score["months"]:
            net, exposure = total("net", month["month"]), total("exposure", month["month"])
            pairs += [(month["downtime_hours"], net), (month["exposure_hours"], exposure),
                      (month["failures"], total("failures", month["month"]))]
            self.assertEqual(month["met"], net <= 0.2 * exposure + 1e-9 if exposure else None)
        for place, (actual, expected) in enumerate(pairs):
            self.assertAlmostEqual(actual, expected, 7, place)

    def test_every_figure_agrees(self) -> None:
        rules_used: Counter[str] = Counter()
        for seed in range(48):
            with self.subTest(seed=seed):
                world = World(seed)
                report = self.run_on(world)
                counts = [world.count(name) for name in "ABC"]
                for name, count in zip("ABC", counts):
                    self.assert_counted(site(report, name), [count])
                network, breakdowns = report["network"], report["breakdowns"]
                self.assert_counted(network, counts)
                near = next(part for part in breakdowns["groups"]["region"] if part["name"] == "near")
                self.assert_counted(near, counts[:2])
                for parts in (breakdowns["cause"], breakdowns["tickets"][0]["parts"]):
                    self.assertAlmostEqual(sum(part["downtime_hours"] for part in parts),
                                           network["downtime_hours"], 7)
                    self.assertAlmostEqual(sum(part["sla"]["downtime_hours"] for part in parts),
                                           network["sla"]["downtime_hours"], 7)
                rows = parse_csv((self.folder / "outscore-report" / "excused.csv").read_text())
                self.assertAlmostEqual(sum(float(row["hours"]) for row in rows),
                                       network["downtime_hours"] - network["sla"]["downtime_hours"], 7)
                rules_used.update({row["rule"] for row in rows})
                self.assertAlmostEqual(sum(incident["downtime_hours"] for incident in report["incidents"]),
                                       network["downtime_hours"], 7)
        self.assertEqual(len([rule for rule, worlds in rules_used.items() if worlds >= 10]), 5)
