"""Outages joined into incidents, and the window's last day. All times are made up."""

import random
from datetime import datetime, timedelta

from harness import Case, Json

FIRST = datetime(2025, 3, 1)


def row(name: str, minute: float, minutes: float, ticket: str = "", cause: str = "", depth: str = "") -> str:
    start = FIRST + timedelta(minutes=minute)
    return f"{ticket},{name},{start:%F %T},{start + timedelta(minutes=minutes):%F %T},{cause},{depth}"


class Incidents(Case):
    def on(self, rows: list[str], *options: str) -> Json:
        return self.score_afresh("--tickets", self.write("t.csv", "id,site,start,end,cause,depth", *rows), *options)

    def joined(self, rows: list[str], *options: str) -> list[Json]:
        return [incident for incident in self.on(rows, *options)["incidents"] if incident["site_count"] > 1]

    def linked(self, *links: str) -> list[str]:
        names = sorted({name for link in links for name in link})
        self.write("s.csv", "site,gateway,users", *(f"{name},{'yes' if name == 'G' else 'no'},10" for name in names))
        return ["--sites", "s.csv", "--links", self.write("l.csv", "from,to", *(",".join(link) for link in links))]

    def test_a_hub_and_the_sites_behind_it(self) -> None:
        rows = [row("H", 0, 600, "1", "power"), row("A", 100, 480, "2", "radio"),
                row("B", 300, 200, "3", "radio", "0.5"), row("C", 200, 60, "4")]
        first, second = self.on(rows, *self.linked("GH", "HA", "AB", "GC"))["incidents"]
        self.assertEqual(first, {"start": "2025-03-01T00:00:00Z", "end": "2025-03-01T10:00:00Z", "site_count": 3,
                                 "root": "H", "cause": "power", "downtime_hours": first["downtime_hours"],
                                 "lost": first["lost"], "cut_off": first["cut_off"], "ticket_ids": "1, 2, 3",
                                 "sites": ["H", "A", "B"]})
        # Of the hub's 600 minutes, A's ticket has 480 and B's 100.
        self.assert_figures(first["cut_off"], downtime_hours=620 / 60, lost=6200 / 60)
        self.assert_figures(first, downtime_hours=1180 / 60)
        self.assert_figures(first["lost"], users=11800 / 60)
        self.assertEqual((second["sites"], second["root"]), (["C"], None))

    def section(self) -> str:
        page = (self.folder / "outscore-report/index.html").read_text()
        return page.split('<section id="incidents">')[1].split("</section>")[0]

    def test_sites_behind_a_hub_count_though_they_raise_no_ticket(self) -> None:
        report = self.on([row("H", 0, 120, cause="power"), row("C", 2000, 300)], *self.linked("GH", "HA", "AB", "GC"))
        hub, leaf = report["incidents"]
        self.assertEqual((hub["sites"], hub["downtime_hours"], hub["cut_off"]), (["H"], 2, {"downtime_hours": 4, "lost": 40}))
        self.assertEqual(leaf["cut_off"], {"downtime_hours": 0, "lost": 0})
        self.assertRegex(self.section(), r"H <small>and sites behind, for 4\.00 h.*>60\.0 user-hours<.*>6\.00 h<")
        self.assertRegex(self.stdout, r"Power at H: .*, of 60\.0 user-hours lost")
        self.assertIsNone(self.on([row("H", 0, 120)])["incidents"][0]["cut_off"])

    def test_what_is_still_down_at_the_end(self) -> None:
        """H is down, and A and B hang on it. J came back at the stroke of midnight, and X has closed."""
        options = self.linked("GH", "HA", "AB", "GC", "GJ", "JK", "GX")
        self.write("s.csv", "site,gateway,until", "G,yes,", "X,no,2025-03-05", *(f"{name},no," for name in "HABCJK"))
        end = 10 * 1440
        rows = [row("H", end - 60, 600), row("C", end - 90, 600, depth="0.2"), row("J", end - 30, 30),
                row("X", 4 * 1440 - 50, 20000)]
        day = self.on(rows, *options, "--to", "2025-03-11", "--from", "2025-03-01", "--target", "99")["last_day"]
        self.assertEqual([(down["site"], down["partial"]) for down in day["down"]], [("C", True), ("H", False)])
        self.assertEqual((day["cut_off_count"], day["at_risk"]), (2, []))
        self.assertIn("2 sites still down (1 partly), and 2 cut off", self.stdout)
        self.assertIn("C <small>partly</small>", self.section())

    def test_a_hub_that_is_partly_down_or_bypassed_explains_nothing(self) -> None:
        behind = row("A", 100, 60)
        self.assertEqual(self.joined([row("H", 0, 600, depth="0.5"), behind], *self.linked("GH", "HA")), [])
        self.assertEqual(self.joined([row("H", 0, 600), behind], *self.linked("GH", "HA", "AB", "BG")), [])

    def test_one_ticket_for_several_sites_but_not_an_id_that_is_used_again(self) -> None:
        (incident,) = self.joined([row("A", 0, 60, "T1"), row("B", 200, 60, "T1"), row("B", 230, 60, "T2"),
                                   row("C", 500, 60, "T2"), row("D", 9000, 60, "T1")])
        self.assertEqual((incident["sites"], incident["ticket_ids"]), (["A", "B", "C"], "T1, T2"))

    def test_a_storm_is_found_and_chance_is_not(self) -> None:
        dice = random.Random(1)
        starts = [(f"S{dice.randrange(500)}", dice.uniform(0, 60 * 1440)) for _ in range(3000)]
        for step in (1 / 60, 60, 1440):
            # Incidents of several sites are the largest, so none can hide beyond the list's end.
            self.assertEqual(self.joined([row(name, minute // step * step, 30) for name, minute in starts]), [], step)
        storm = [row(f"S{n}", 40000 + dice.uniform(0, 50), 30) for n in range(25)]
        (incident,) = self.joined([row(name, minute, 30) for name, minute in starts] + storm)
        self.assertLessEqual({f"S{n}" for n in range(25)}, set(incident["sites"]))
        self.assertLess(incident["site_count"], 35)
        self.assertIsNone(incident["root"])
        sharp = [row(f"S{n}", 40000, 30) for n in range(25)]
        (incident,) = self.joined([row(name, minute, 30) for name, minute in starts] + sharp)
        self.assertEqual(incident["site_count"], 25)

    def test_the_last_day(self) -> None:
        """Ten days at 99% allow 144 minutes."""
        last = 9 * 1440
        rows = [row("Near", 0, 120), row("Missed", 1000, 500), row("Fine", last + 300, 30), row("Fine", last + 600, 30),
                row("Tipped", 3000, 100), row("Tipped", last + 1380, 600, cause="power")]
        report = self.on(rows, "--to", "2025-03-11", "--target", "99")
        day = report["last_day"]
        self.assertEqual(day["from"], "2025-03-10T00:00:00Z")
        self.assert_figures(day, failures=3, failed_sites=2, downtime_hours=2)
        self.assertEqual([incident["sites"] for incident in day["incidents"]], [["Tipped"], ["Fine"], ["Fine"]])
        self.assertEqual([(down["site"], down["cause"]) for down in day["down"]], [("Tipped", "power")])
        self.assertEqual([(risk["site"], round(risk["budget_hours"] * 60)) for risk in day["at_risk"]],
                         [("Tipped", -16), ("Near", 24)])
        self.assertIn("3 failures at 2 sites; 1 site still down; 2 running out of budget", self.stdout)
