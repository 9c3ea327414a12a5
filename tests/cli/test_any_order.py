"""The same exports give the same data, whatever they are called and whenever they come.

A random history changes night by night. Each night's export is full, rolling or only what changed,
and the twin lays the exports over each other in their true order.
"""

import random
from datetime import datetime, timedelta
from typing import Callable, Iterator, NamedTuple, Optional

from harness import Case, warnings

NIGHTS, WINDOW = 7, 48
SITES = "ABCD"


def at(hour: Optional[int]) -> str:
    return "" if hour is None else f"{datetime(2025, 3, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%M:%SZ}"


class Ticket(NamedTuple):
    sites: str
    start: int
    end: Optional[int]
    updated: int
    cause: str = "power"
    status: str = ""


Tickets = dict[int, Ticket]
Samples = dict[tuple[str, int], int]
# When a ticket leaves a rolling export, unless it is open.
CLOCKS: list[Callable[[Ticket], int]] = [
    lambda ticket: ticket.start, lambda ticket: ticket.end or 0, lambda ticket: ticket.updated]


def change(chance: random.Random, ticket: Ticket, now: int, can_move: bool) -> Ticket:
    """Ends are few, so that one often comes back, and some lie days ahead."""
    end = ticket.start + chance.choice((1, 2, 68))
    ticket = ticket._replace(updated=now)
    if ticket.end is None and can_move and chance.random() < 0.5:
        ticket = ticket._replace(sites="".join(chance.sample(SITES, chance.choice((1, 1, 2)))))
        return ticket._replace(end=chance.choice((None, end)))
    if ticket.end is None:
        return ticket._replace(end=end, cause=chance.choice(("power", "link")))
    return ticket._replace(end=end, status=chance.choice(("", "", "", "Cancelled")))


def ticket_history(chance: random.Random, can_move: bool) -> Iterator[tuple[int, Tickets]]:
    tickets: Tickets = {}
    for now in range(24, 24 * NIGHTS + 1, 24):
        for key, ticket in tickets.items():
            if chance.random() < 0.35:
                tickets[key] = change(chance, ticket, now, can_move)
        for start in chance.sample(range(now - 24, now), chance.randint(1, 3)):
            tickets[start] = Ticket("".join(chance.sample(SITES, chance.choice((1, 1, 2)))), start,
                                    chance.choice((None, start + 1, start + 68)), now)
        yield now, dict(tickets)


def rolling(tickets: Tickets, now: int, clock: Callable[[Ticket], int]) -> Tickets:
    return {key: ticket for key, ticket in tickets.items()
            if ticket.end is None or clock(ticket) >= now - WINDOW}


def ticket_lines(tickets: Tickets, columns: str) -> list[str]:
    rows = [{"id": f"T{key}", "site": site, "start": at(ticket.start), "end": at(ticket.end),
             "updated": at(ticket.updated), "cause": ticket.cause, "status": ticket.status}
            for key, ticket in tickets.items() for site in ticket.sites]
    return [columns, *(",".join(row[column] for column in columns.split(",")) for row in rows)]


def traffic_exports(chance: random.Random) -> Iterator[Samples]:
    """Values are few, so that one often comes back, and each export has gaps."""
    samples: Samples = {}
    for now in range(24, 24 * NIGHTS + 1, 24):
        changed = {key: chance.randint(1, 3) for key in samples if chance.random() < 0.2}
        changed.update({(site, hour): 1 for site in "AB" for hour in range(now - 24, now)})
        samples.update(changed)
        since = chance.choice((0, now - WINDOW, now - 24))
        yield {key: value for key, value in samples.items() if key[1] == now - 1
               or (key[1] >= since or key in changed) and chance.random() < 0.9}


class AnyOrder(Case):
    def deliver(self, chance: random.Random, option: str, exports: list[list[str]],
                *options: str) -> str:
        """Export 0 comes once, under the name that is returned; others may come again, or move."""
        folder = self.folder / f"in{chance.getrandbits(32)}"
        (self.folder / "outscore.db").unlink(missing_ok=True)
        numbers = [*range(len(exports)), *chance.sample(range(1, len(exports)), 2)]
        single = f"{folder.name}/{chance.getrandbits(8)}-single.csv"
        waiting: set[str] = set()
        for number in chance.sample(numbers, len(numbers)):
            name = f"{folder.name}/{chance.choice(('latest', chance.getrandbits(16)))}.csv"
            if name in waiting or waiting and chance.random() < 0.4:
                self.call("ingest", option, folder.name, *options)
                moved = self.folder / chance.choice(sorted(waiting))
                if chance.random() < 0.5 and not moved.name.endswith("single.csv"):
                    moved.rename(folder / f"{chance.getrandbits(16)}-moved.csv")
                waiting.clear()
            waiting.add(self.write(name if number else single, *exports[number]))
        self.call("ingest", option, folder.name, *options)
        return single

    def assert_tickets(self, exports: list[Tickets]) -> None:
        twin = {key: ticket for export in exports for key, ticket in export.items()}
        self.assertCountEqual(
            [(row["site"], row["start"], row["end"], row["cause"]) for row in self.export("tickets")],
            [(site, at(ticket.start), at(ticket.end), ticket.cause)
             for ticket in twin.values() if not ticket.status for site in ticket.sites])

    def test_tickets(self) -> None:
        layouts = ("id,site,start,end,cause,status", "site,start,end,cause,status",
                   "id,site,start,end,cause,status,updated")
        for seed in range(24):
            chance, columns = random.Random(seed), layouts[seed % 3]
            exports = [chance.choice((tickets, rolling(tickets, now, chance.choice(CLOCKS)),
                                      {k: t for k, t in tickets.items() if t.updated == now}))
                       for now, tickets in ticket_history(chance, "id" in columns)]
            undone = chance.randrange(NIGHTS)
            files = [ticket_lines(export, columns) for export in exports[undone:] + exports[:undone]]
            with self.subTest(seed=seed):
                single = self.deliver(chance, "--tickets", files, "--skip", "status=cancelled")
                self.assert_tickets(exports)
                self.call("undo", single)
                self.assert_tickets(exports[:undone] + exports[undone + 1:])

    def assert_samples(self, exports: list[Samples]) -> None:
        twin = {key: value for export in exports for key, value in export.items()}
        self.assertEqual({(row["site"], row["time"]): int(row["gb"]) for row in self.export("traffic")},
                         {(site, at(hour)): value for (site, hour), value in twin.items()})

    def test_traffic(self) -> None:
        for seed in range(12):
            chance = random.Random(seed)
            exports = list(traffic_exports(chance))
            files = [["time,site,gb", *(f"{at(hour)},{site},{value}"
                                        for (site, hour), value in export.items())]
                     for export in exports]
            undone = chance.randrange(NIGHTS)
            with self.subTest(seed=seed):
                single = self.deliver(chance, "--traffic", files[undone:] + files[:undone])
                self.assert_samples(exports)
                self.call("undo", single)
                if seed % 2:
                    self.call("ingest", "--traffic", single.split("/")[0])
                self.assert_samples(exports[:undone] + exports[undone + 1:])

    def test_logs(self) -> None:
        for seed in range(8):
            chance = random.Random(seed)
            faults = [(site, cause, start, start + chance.randint(1, 40))
                      for site in "AB" for cause in ("power", "link")
                      for start in range(chance.randrange(9), 24 * NIGHTS, 41)]
            events = [(hour, f"{at(hour)},{site},{cause},{state}") for site, cause, start, end in faults
                      for hour, state in ((start, "down"), (end, "up"))]
            files = []
            for now in range(24, 24 * NIGHTS + 1, 24):
                since = chance.choice((0, now - WINDOW, now - 24))
                files.append(["time,site,cause,state",
                              *(line for hour, line in sorted(events) if since <= hour < now)])
            with self.subTest(seed=seed):
                self.deliver(chance, "--tickets", files)
                self.assert_tickets([{
                    key: Ticket(site, start, end if end < 24 * NIGHTS else None, 0, cause)
                    for key, (site, cause, start, end) in enumerate(faults)}])

    def test_no_ticket_that_ages_out_has_gone(self) -> None:
        for seed in range(9):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            for now, tickets in ticket_history(random.Random(seed), can_move=False):
                export = rolling(tickets, now, CLOCKS[seed % 3])
                self.write("t.csv", *ticket_lines(export, "id,site,start,end,updated"))
                self.call("ingest", "--tickets", "t.csv")
            self.assertNotIn("rows_gone", warnings(self.score("--tickets", "t.csv")), seed)
