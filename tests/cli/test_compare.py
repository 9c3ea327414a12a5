"""`outscore compare`, and its section of outscore.ini, on synthetic tickets with known counts."""

import json
import random
from datetime import datetime, timedelta

from harness import Case, Json, warnings

START = datetime(2025, 1, 1)
AT = "2025-05-01"  # after two periods
DAYS = 60
HARMS = ("failures", "downtime", "lost")
Counts = dict[str, tuple[int, int, int]]
OTHERS: Counts = {f"O{i}": (12, 12, 12) for i in range(20)}
FIXED: Counts = {f"C{i}": (20, 30, 4) for i in range(6)}
LUCKY: Counts = {f"C{i}": (12, 36, 12) for i in range(6)}


def tickets(counts: Counts) -> list[str]:
    """Outages of two hours, each site's on different days of each period."""
    draw = random.Random(14)
    rows = ["site,start,end"]
    for name, of_site in counts.items():
        for period, count in enumerate(of_site):
            for day in draw.sample(range(DAYS), count):
                start = START + timedelta(days=period * DAYS + day, hours=draw.randrange(20))
                rows.append(f"{name},{start},{start + timedelta(hours=2)}")
    return rows


class Compare(Case):
    def load(self, counts: Counts, *more: str, **service: str) -> None:
        """Each changed site has 10 users, and each other one 3."""
        self.write("tickets.csv", *tickets(counts), *more)
        self.write("sites.csv", "site,region,users,in_service_from", *(
            f"{name},{'North,10' if name[0] == 'C' else 'South,3'},{service.get(name, '')}"
            for name in counts))
        self.call("ingest")

    def ask(self, *arguments: str, at: str = AT) -> Json:
        answer: Json = json.loads(self.call("compare", "--json", "--at", at,
                                            *(arguments or ("--group", "region=North"))))
        return answer

    def assert_verdicts(self, answer: Json, verdict: str, phrase: str = "") -> None:
        self.assertEqual([answer[harm]["verdict"] for harm in HARMS], [verdict] * 3, answer)
        self.assertIn(phrase, answer["conclusion"])

    def test_a_gain_is_found_in_each_measure(self) -> None:
        self.load({**OTHERS, **FIXED})
        answer = self.ask()
        self.assert_verdicts(answer, "better", "Failures fell by about 80%")
        self.assertEqual([period["from"][:10] for period in answer["periods"].values()],
                         ["2025-01-01", "2025-03-02", AT])
        for harm, size in zip(HARMS, (1, 2, 20)):
            self.assert_figures(answer[harm], earlier=120 * size, before=180 * size, after=24 * size)
            self.assert_close(answer[harm]["ratio"], 24.5 / 120.5, 0.03)
        self.assert_figures(answer["lost"], others_earlier=240 * 2 * 3)
        self.assertEqual(self.ask(*(f"--site={name.lower()}" for name in FIXED)), answer)
        self.assertRegex(self.call("compare", "--at", AT, "--group", "Region=north"),
                         r"Failures +120 +180 +24 +240 +240 +0.20 .* better\n")
        self.assert_verdicts(self.ask("--group", "region=South"), "worse", "rose")

    def test_luck_and_a_general_trend_get_no_credit(self) -> None:
        self.load({**OTHERS, **LUCKY})
        self.assert_verdicts(self.ask(), "unclear", "can't tell whether the change helped")
        self.load({name: (20, 20, 4) for name in (*OTHERS, *FIXED)})
        self.assert_verdicts(self.ask(), "unclear")

    def test_one_freak_ticket_proves_nothing(self) -> None:
        for freak in ("C0,2025-01-02 00:00,2025-02-28 00:00", "O0,2025-05-02 00:00,2025-06-28 00:00"):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            self.load({**OTHERS, **LUCKY}, freak)
            self.assert_verdicts(self.ask(), "unclear")

    def test_time_in_which_a_site_could_not_fail_is_no_gain(self) -> None:
        self.write("maintenance.csv", "site,start,end",
                   *(f"{name},2025-05-01,2025-06-15" for name in LUCKY))
        self.load({**OTHERS, **{name: (40, 40, 40) for name in LUCKY}})
        answer = self.ask()
        self.assertLess(answer["failures"]["after"], 80)
        self.assert_verdicts(answer, "unclear")

    def test_new_sites_among_the_others_are_no_gain(self) -> None:
        self.write("tickets.csv", *tickets({**OTHERS, **LUCKY, **{f"N{i}": (0, 0, 9) for i in range(99)}}))
        self.call("ingest")
        answer = self.ask(*(f"--site={name}" for name in LUCKY))
        self.assertEqual([answer[harm]["verdict"] for harm in HARMS], ["unclear", "unclear", "too_short"])
        self.assertIn("without the sites' traffic", answer["conclusion"])
        self.assert_told("no older tickets have 78%")
        newcomers = self.ask("--site=C0", *(f"--site=N{i}" for i in range(99)))
        self.assertEqual(newcomers["failures"]["verdict"], "unclear")

    def test_sites_that_came_later_are_left_out(self) -> None:
        self.load({**OTHERS, **FIXED}, C0="2025-02-01", O0="2025-04-01")
        answer = self.ask()
        self.assert_figures(answer, site_count=5, other_site_count=19)
        self.assert_figures(answer["failures"], earlier=100, others_after=19 * 12)
        self.assert_told("left out: 1 changed site (C0)")
        self.assert_verdicts(self.ask("--site=C0"), "too_short", "no changed site was in service")

    def load_with_traffic(self, dark: list[range]) -> None:
        """The changed sites have no ticket after the change, and no traffic in the `dark` hours."""
        counts = {**OTHERS, **{name: (20, 20, 0) for name in FIXED}}
        self.write("tickets.csv", *tickets(counts))
        self.write("traffic.csv", "time,site,traffic_gb", *(
            f"{START + timedelta(hours=hour)},{name},"
            f"{0 if name in FIXED and any(hour in hours for hours in dark) else 5 + hour % 24}"
            for name in counts for hour in range(3 * DAYS * 24)))
        self.call("ingest")

    def test_a_site_whose_traffic_stopped_is_not_mended(self) -> None:
        self.load_with_traffic([range(125 * 24, 3 * DAYS * 24)])
        self.assert_verdicts(self.ask("--site=C0", "--site=C1"), "too_short", "no changed site was in service")
        self.assert_told("both stopped at 6 sites")

    def test_a_gain_only_in_the_tickets_is_warned_of(self) -> None:
        self.load_with_traffic([range(start, start + 5) for start in range(122 * 24, 178 * 24, 170)])
        self.ask("--site=C0", "--site=C1")
        self.assert_told("80.0 h of outages with no ticket at the changed sites")  # 2 x 8 x 5

    def test_too_little_data_is_said_plainly(self) -> None:
        self.load({**OTHERS, **FIXED, "Quiet": (5, 9, 0)})
        for at, arguments, phrase in (
                (AT, "--site=C0 --length=90d", "the tickets start on 2025-01-01"),
                ("2025-01-05", "--site=C0", "the tickets start on 2025-01-01"),
                ("2025-06-10", "--site=C0 --length=60d", "needs them until 2025-08-09"),
                ("2025-08-01", "--site=C0", "the tickets reach until 2025-06-30"),
                (AT, "--site=Quiet", "fewer than 10 failures"),
                (AT, "--group=region=North --group=region=South", "no control")):
            answer = self.ask(*arguments.split(), at=at)
            self.assert_verdicts(answer, "too_short", phrase)
            self.assert_figures(answer["failures"], ratio=None, ratio_ci=None)

    def test_a_stray_old_ticket_is_no_earlier_period(self) -> None:
        self.load({name: (0, 12, 12) for name in (*OTHERS, *FIXED)}, "O0,2020-01-01 00:00,2020-01-01 01:00")
        self.assert_verdicts(self.ask(), "too_short", "Check that the tickets cover both periods")

    def test_a_source_that_stopped_is_no_gain(self) -> None:
        self.write("south.csv", *tickets(OTHERS))
        self.write("north.csv", *tickets({name: (20, 20, 0) for name in FIXED}))
        self.write("outscore.ini", "[south]", "tickets = south.csv", "[north]", "tickets = north.csv")
        self.call("ingest")
        self.assert_verdicts(self.ask("--site=C0", "--site=C1"), "too_short", "starts or stops")

    def test_outages_merge_as_in_the_last_fit(self) -> None:
        self.load({**OTHERS, **FIXED}, "C0,2025-06-01 22:00,2025-06-01 22:10",
                  "C0,2025-06-01 22:20,2025-06-01 22:30")
        self.assert_figures(self.ask()["failures"], after=26)
        self.call("fit", "--merge-gap=15min")
        self.assert_figures(self.ask()["failures"], after=25)

    def test_mistakes(self) -> None:
        self.load({**OTHERS, **FIXED})
        for arguments, phrase in (("--site=C0", "--at is needed"), (f"--at={AT}", "--site or --group"),
                                  ("--at=soon --site=C0", "not a time"),
                                  (f"--at={AT} --site=C0 --site=Z", "'Z' is not a site"),
                                  (f"--at={AT} --group=North", "COLUMN=VALUE"),
                                  (f"--at={AT} --group=area=North", "1 column (region)"),
                                  (f"--at={AT} --group=region=West", "2 such groups"),
                                  (f"--at={AT} --site=C0 --length=60", "a bare number is hours")):
            self.assertEqual(self.call("compare", *arguments.split(), code=2), "")
            self.assert_told(phrase)
        for lines, phrase in ((("[compare x]", "sight = C0"), "unknown key"),
                              (("[compare x]", "horizon = 1d"), "not a comparison's own"),
                              (("[compare x]", "[compare x]"), "a name of its own")):
            self.write("outscore.ini", *lines)
            self.call("run", code=2)
            self.assert_told("outscore.ini: line 2", phrase)

    def test_a_section_reads_past_the_window_and_changes_nothing_else(self) -> None:
        self.load({**OTHERS, **FIXED})
        typed = self.ask()
        plain = self.score("--period=2025-06")
        self.write("outscore.ini", "period = 2025-06", "[compare <b>Batteries]", f"at = {AT}",
                   "group = region=North")
        report = self.score()
        self.assertEqual(report["comparisons"], [{"name": "<b>Batteries", "error": None, **typed}])
        self.assertEqual({**report, "comparisons": []}, plain)
        page = (self.folder / "outscore-report/index.html").read_text()
        self.assertRegex(page, r"(?s)Did it work\?</h2>.*&lt;b&gt;Batteries.*Failures fell by about 80%")
        stored = (self.folder / "outscore.db").read_bytes()
        self.assertEqual(self.ask(), typed)
        self.assertEqual((self.folder / "outscore.db").read_bytes(), stored)

    def test_a_source_may_still_be_called_compare(self) -> None:
        self.write("t.csv", "site,start,end", "A,2025-03-01 10:00,2025-03-01 11:00")
        self.write("outscore.ini", "[compare old]", "tickets = t.csv")
        self.assertEqual(self.score()["comparisons"], [])
        self.assertEqual(self.export("tickets")[0]["outscore_source"], "compare old")

    def test_a_section_that_fails_is_a_warning(self) -> None:
        self.load({**OTHERS, **FIXED})
        self.write("outscore.ini", "[compare Gone]", f"at = {AT}", "site = Z")
        report = self.score()
        self.assertIn("line 3: site: 'Z'", report["comparisons"][0]["error"])
        self.assertIn("[compare Gone] was not evaluated", warnings(report)["model_failed"]["message"])
