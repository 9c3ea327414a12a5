"""Synthetic tickets under nonsense headers, among decoys: read rightly, or asked about."""

import random
import subprocess
from collections import Counter
from datetime import datetime, timedelta
from typing import Callable

from harness import ENVIRONMENT, OUTSCORE
from reading import Reading

ROUNDS = 120
SYLLABLES = ("ka", "lo", "mi", "zu", "qe", "wo", "vy", "xi")
FORMATS = ("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%d %b %Y %H:%M", "%B %d %Y %I:%M %p")

Ticket = tuple[str, datetime, datetime]


def word(chance: random.Random, length: int) -> str:
    return "".join(chance.choices(SYLLABLES, k=length))


def make_tickets(chance: random.Random) -> list[Ticket]:
    style = chance.choice(("code", "code", "name", "number"))
    sites = {{"code": f"BS-{n:03}", "name": word(chance, 4).title(), "number": str(4100 + 7 * n)}[style]
             for n in range(chance.randint(3, 40))}
    each = chance.randint(3, 15)
    days = chance.choice((10, 60, 300))
    tickets = []
    for site in sorted(sites):
        end = datetime(2025, 1, 1)
        for _ in range(each):
            start = end + timedelta(minutes=1 + int(chance.expovariate(each / days / 1440)))
            end = start + timedelta(minutes=1 + int(chance.lognormvariate(4.5, 1.2)))
            tickets.append((site, start, end))
    return sorted(tickets, key=lambda ticket: ticket[1]) if chance.random() < 0.7 else tickets


def make_file(chance: random.Random, tickets: list[Ticket]) -> str:
    form = chance.choice(FORMATS)
    engineers = [f"{word(chance, 2).title()} {word(chance, 3).title()}" for _ in range(chance.randint(3, 12))]
    decoys: list[Callable[[Ticket], object]] = [
        lambda t: (t[2] + timedelta(minutes=chance.randint(5, 4000))).strftime(form),  # closing
        lambda t: (t[1] + timedelta(hours=chance.choice((4, 8, 24)))).strftime(form),  # deadline
        lambda t: chance.choice(engineers),
        lambda t: int(chance.lognormvariate(2, 1.5)),
        lambda t: chance.choice(("Critical", "Major", "Minor")),
        lambda t: (t[2] - t[1]) // timedelta(minutes=1)]
    columns = [lambda t: t[0], lambda t: t[1].strftime(form), lambda t: t[2].strftime(form),
               *(decoy for decoy in decoys if chance.random() < 0.5)]
    chance.shuffle(columns)
    header = ",".join(f"{word(chance, 3)}{n}" for n in range(len(columns)))
    return "\n".join([header, *(",".join(str(column(ticket)) for column in columns) for ticket in tickets)]) + "\n"


class AtRandom(Reading):
    def outcome(self, seed: int) -> str:
        chance = random.Random(seed)
        tickets = make_tickets(chance)
        (self.folder / "outscore.db").unlink(missing_ok=True)
        self.write("t.csv", make_file(chance, tickets))
        done = subprocess.run([OUTSCORE, "ingest", "--tickets=t.csv"], cwd=self.folder, env=ENVIRONMENT,
                              capture_output=True, text=True, check=False)
        if done.returncode != 0:
            self.assertEqual((done.returncode, "--map tickets." in done.stderr), (1, True), done.stderr)
            return "asks"
        stored = self.query("SELECT site || datetime(start_time, 'unixepoch') || datetime(end_time, 'unixepoch')"
                            " FROM tickets")
        if sorted(stored) == sorted(f"{site}{start}{end}" for site, start, end in tickets):
            return "right"
        is_told = self.query("SELECT 1 FROM import_warnings WHERE severity = 'serious' AND message LIKE '%--map%'")
        return "asks" if is_told else f"wrong with seed {seed}"

    def test_right_or_asking_but_never_wrong_in_silence(self) -> None:
        outcomes = Counter(self.outcome(seed) for seed in range(ROUNDS))
        print(dict(outcomes))
        self.assertEqual(set(outcomes), {"right", "asks"})
        self.assertGreater(outcomes["right"], ROUNDS / 2)
