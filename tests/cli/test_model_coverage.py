"""How often the intervals of fitted answers hold the truth, in seeded simulations.

It prints the table of docs/models.md, which was made with ROUNDS=400 in the environment.
"""

import math
import os
import random
from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from harness import Case, Json

ROUNDS = int(os.environ.get("ROUNDS", "16"))
START, HOURS = 1736121600, 2016

SECTIONS = """from = 2025-01-06
to = 2025-03-31
tickets = tickets.csv
sites = sites.csv
[model loss site]
site = s0
mean = 1
[model loss group]
group = half=0
mean = 1
[model loss all]
mean = 1
[model redundancy twin]
site = s0
n = 2
k = 2
[model blocks series]
paths = {names}
[model network tree]
links = tree.txt
gateway = core
component = core=none
[model stress life]
site = s0
time = 50
[model survivability storm]
primary = 2
secondary = 1
need = 1
recovery = 9
like2 = s0
"""


class World(NamedTuple):
    name: str
    sites: int
    failures: float  # of the mean site
    unlikeness: float  # the deviation of the logarithms of the sites' MTBFs and MTTRs
    sigma: float  # of the lognormal repairs
    storms: int = 0  # on average; each hits half of the sites


WORLDS = (World("1 site, 10 failures", 1, 10, 0, 0.8), World("1 site, 100 failures", 1, 100, 0, 1.2),
          World("4 unlike sites, 8 each", 4, 8, 0.5, 1.2),
          World("40 unlike sites, 3 each", 40, 3, 0.5, 1.2),
          World("40 unlike sites, 20 each", 40, 20, 0.5, 1.2),
          World("40 like sites, 3 each and 6 storms", 40, 3, 0, 1.2, 6))


def arrivals(draw: random.Random, mean_gap: float) -> list[float]:
    times = [draw.expovariate(1 / mean_gap)]
    while times[-1] < HOURS:
        times.append(times[-1] + draw.expovariate(1 / mean_gap))
    return times[:-1]


def simulate(world: World, draw: random.Random) -> tuple[list[str], list[tuple[float, float]]]:
    """The tickets, and each site's true MTBF and MTTR. What strikes a site that is down is lost."""
    storms = arrivals(draw, HOURS / world.storms) if world.storms else []
    rows, truth = [], []
    for index in range(world.sites):
        # The halves differ too, which shrinking knows nothing of.
        lean = world.unlikeness * (index % 2 - 0.5)
        mtbf = HOURS / world.failures * draw.lognormvariate(lean, world.unlikeness)
        mttr = 2 * draw.lognormvariate(-lean, world.unlikeness)
        up_at = 0.0
        for time in sorted(arrivals(draw, mtbf) + [at for at in storms if draw.random() < 0.5]):
            if time > up_at:
                up_at = time + mttr * draw.lognormvariate(-world.sigma ** 2 / 2, world.sigma)
                rows.append(f"s{index},{START + int(time * 3600)},{START + int(up_at * 3600) + 1}")
        truth.append((1 / (1 / mtbf + world.storms / 2 / HOURS), mttr))
    return rows, truth


def claims(answers: dict[str, Json], truth: list[tuple[float, float]]) -> list[tuple[str, Json, str, float]]:
    """The question, its answer, a key of that, and the true value."""
    down = [mttr / (mtbf + mttr) for mtbf, mttr in truth]
    served = [1 - down[0]]
    for index in range(1, len(down)):
        served.append(served[(index - 1) // 3] * (1 - down[index]))
    mtbf, mttr = truth[0]
    life = {key: value[0] for key, value in answers["life"].items() if key.startswith("failure")}
    return [("site", answers["site"], "loss", down[0]),
            ("site", answers["twin"], "mttf_hours", mtbf * (mtbf + 3 * mttr) / (2 * mttr)),
            ("site", life, "failure", -math.expm1(-50 / mtbf)),
            ("site", answers["storm"], "ma", down[0]),
            ("group", answers["group"], "loss", sum(down[::2]) / len(down[::2])),
            ("mean site", answers["all"], "loss", sum(down) / len(down)),
            ("series", answers["series"], "unavailability", 1 - math.prod(1 - u for u in down[:4])),
            ("network", answers["tree"], "mean_unavailability",
             (len(down) - sum(served)) / (len(down) + 1)),
            *(("its sites", row, "unavailability", 1 - served[int(row["site"][1:])])
              for row in answers["tree"]["sites"] if row["site"] != "core")]


class Coverage(Case):
    def describe(self, world: World) -> None:
        names = [f"s{index}" for index in range(world.sites)]
        self.write("sites.csv", "site,half", *(f"{name},{i % 2}" for i, name in enumerate(names)))
        self.write("tree.txt", "from,to", "core,s0",
                   *(f"s{(i - 1) // 3},s{i}" for i in range(1, world.sites)))
        self.write("outscore.ini", SECTIONS.format(names=",".join(names[:4])))

    def test_intervals_hold_the_truth_and_are_not_idly_wide(self) -> None:
        draw = random.Random(14)
        held: dict[str, list[bool]] = defaultdict(list)
        held_by_half: dict[tuple[str, str], list[bool]] = defaultdict(list)
        for world in WORLDS:
            self.describe(world)
            here: dict[str, list[bool]] = defaultdict(list)
            for _ in range(ROUNDS):
                rows, truth = simulate(world, draw)
                self.write("tickets.csv", "site,start,end", *rows)
                answers = {answer["name"]: answer for answer in self.score_afresh()["models"]}
                for question, answer, key, true in claims(answers, truth):
                    (low, high), value = answer[key + "_ci"], answer[key]
                    here[question].append(low <= true <= high)
                    held_by_half[world.name, question].append(low * value <= true * true <= high * value)
            print(f"| {world.name} |", *(f"{100 * sum(hits) / len(hits):.0f}% |" for hits in here.values()))
            for question, hits in here.items():
                held[question] += hits
        for question, hits in held.items():
            margin = 3 * math.sqrt(0.95 * 0.05 / (ROUNDS * len(WORLDS)))
            self.assertGreater(sum(hits) / len(hits), 0.95 - margin, question)
        # Half of an exact interval would hold 67%. A network's many sites count as one question.
        by_half = fmean(fmean(hits) for hits in held_by_half.values())
        print(f"Half as wide, they held {by_half:.0%}.")
        self.assertLess(by_half, 0.85)
