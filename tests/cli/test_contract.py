"""The contract's view: its rules, months, indices and breakdowns. All times are made up."""

import re
import sqlite3
import zipfile
from contextlib import closing

from harness import Case, Json, parse_csv, site, warnings

WEEK = ("--from", "2025-03-03", "--to", "2025-03-10")


class Contract(Case):
    def judge(self, header: str, rows: list[str], *options: str, code: int = 0) -> Json:
        return self.score_afresh("--tickets", self.write("t.csv", header, *rows), *options, code=code)

    def output(self, name: str) -> str:
        return (self.folder / "outscore-report" / name).read_text()

    def sheets(self) -> str:
        with zipfile.ZipFile(self.folder / "outscore-report" / "report.xlsx") as book:
            return "".join(book.read(name).decode() for name in book.namelist() if "worksheets/" in name)


class Rules(Contract):
    NIGHT = ["A,2025-03-04 16:00,2025-03-05 09:00"]

    def test_the_target_is_judged_on_service_hours_and_the_fit_stays(self) -> None:
        strict = (*WEEK, "--target", "93", "--fail-below-target")
        plain = self.judge("site,start,end", self.NIGHT, *strict, code=3)["network"]
        self.call("report", *strict[4:], "--service-hours", "Mon-Fri 08:00-18:00")
        network = self.report()["network"]
        self.assert_figures(network["sla"], exposure_hours=50, downtime_hours=3, availability=0.94,
                            outside_hours=14, excused_hours=0)
        self.assert_figures(network["target"], budget_hours=0.5)
        for key in plain.keys() - {"sla", "months", "target", "sites_below_target"}:
            self.assertEqual(network[key], plain[key], key)
        self.assertRegex(self.output("index.html"), r"<b>94.00%</b> as the contract counts it, which <b>meets")

    def test_ways_to_write_hours(self) -> None:
        self.judge("site,start,end", self.NIGHT, *WEEK)
        for text, hours in {"24x7": 168, "sat,SUN": 48, "8:00 \u2013 18:00": 70, "Fri-Mon 00:00-24:00": 96,
                            "Monday to Friday 08:00-12:00, 13:00-17:30": 42.5, "Sun 22:00-06:00": 8,
                            "Mon-Fri 08:00-18:00; Fri-Sat 09:00-19:00;": 61}.items():
            self.call("report", "--service-hours", text)
            self.assertEqual(self.report()["network"]["sla"]["exposure_hours"], hours, text)

    def test_bad_options_are_refused_with_an_example_before_anything_loads(self) -> None:
        self.write("t.csv", "site,start,end", *self.NIGHT)
        bad = [("--service-hours", text, "Mon-Fri 08:00-18:00") for text in (
            "", "office", "Mon-Fri 8-18", "Mon-", "Mon 08:00", "Mon 08:60-09:00", "Mon 08:00-25:00", ";",
            "Mon 08:00-06:00pm", "Monthly", "08:00-18:00 Mon-Fri", "08:00-18:00, Mon-Fri")]
        for option, text, example in bad + [("--holiday", "03/04/2025", "2025-12-25"), ("--by", " ", "Sub-cause"),
                                            ("--min-outage", "soon", "5min"), ("--excuse", "storm", "cause=")]:
            self.call("run", "--tickets", "t.csv", option, text, code=2)
            self.assert_told(option, example)
            self.assertFalse((self.folder / "outscore-report").exists())

    def test_bad_hours_in_the_site_list_are_a_bad_row_and_good_ones_stay_a_group(self) -> None:
        self.write("s.csv", "site,Service Hours", "A,Mon-Fri 08:00-18:00", "B,office")
        report = self.judge("site,start,end", self.NIGHT, "--sites", "s.csv", *WEEK)
        self.assertIn("Mon-Fri 08:00-18:00", self.export("rejects")[0]["reason"])
        self.assertEqual(site(report, "A")["groups"], {"service_hours": "Mon-Fri 08:00-18:00"})
        self.assertEqual(site(report, "A")["sla"]["downtime_hours"], 3)
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database, database:
            database.execute("UPDATE site_groups SET value = 'office'")
        self.call("report")
        self.assertIn("bad_service_hours", warnings(self.report()))

    def test_what_another_ticket_covers_falls_to_that_ticket(self) -> None:
        report = self.judge("id,site,start,end,cause,depth", [
            "1,A,2025-03-03 00:00,2025-03-03 10:00,Storm,", "2,A,2025-03-03 08:00,2025-03-03 12:00,Radio,50%"],
            *WEEK, "--excuse", "cause=storm", "--excuse", "cause=strom")
        self.assertEqual(report["network"]["sla"]["hours_by_rule"], {"cause=storm": 9})
        self.assertEqual({part["name"]: part["sla"]["downtime_hours"] for part in report["breakdowns"]["cause"]},
                         {"Storm": 0, "Radio": 2})
        self.assertEqual([(row["rule"], row["hours"], row["ticket_ids"])
                          for row in parse_csv(self.output("excused.csv"))], [("cause=storm", "9", "1, 2")])
        self.assertRegex(warnings(report)["rule_unused"]["message"], "matches --excuse cause=strom, so")

    def test_a_log_is_excused_by_its_down(self) -> None:
        report = self.judge("site,time,state,owner", ["A,2025-03-03 00:00,down,customer", "A,2025-03-03 02:00,up,"],
                            "--excuse", "owner=customer", "--by", "owner")
        self.assert_figures(report["network"]["sla"], excused_hours=2, downtime_hours=0)
        self.assertEqual(report["breakdowns"]["tickets"][0]["parts"][0]["name"], "customer")

    def test_outages_of_no_length_are_failures_unless_a_rule_takes_them(self) -> None:
        rows = ["A,2025-03-03 10:00,2025-03-03 10:00,x", "A,2025-03-04 10:00,2025-03-04 10:00,storm",
                "A,2025-03-08 10:00,2025-03-08 10:00,x"]
        for options, failures in [((), 3), (("--excuse", "cause=storm", "--service-hours", "Mon-Fri"), 1)]:
            months = self.judge("site,start,end,cause", rows, *options)["network"]["months"]
            self.assertEqual(months[0]["failures"], failures)

    def test_a_window_with_no_service_hours_has_no_verdict(self) -> None:
        report = self.judge("site,start,end", self.NIGHT, "--service-hours", "Sun", "--target", "99",
                            "--fail-below-target")
        self.assertIsNone(report["network"]["target"]["met"])
        self.assertNotIn("meets", self.output("index.html"))


class Months(Contract):
    def test_each_site_and_group_is_judged_by_its_own_target(self) -> None:
        self.write("s.csv", "site,plan,region,target", "A,gold,north,99.5", "B,basic,north,")
        report = self.judge("site,start,end", ["A,2025-01-31 22:00,2025-02-01 07:00"], "--sites", "s.csv",
                            "--from", "2025-01-01", "--to", "2025-03-15", "--target", "98")
        self.assertEqual([(month["month"], month["partial"], month["downtime_hours"], month["failures"], month["met"])
                          for month in site(report, "A")["months"]],
                         [("2025-01", False, 2, 1, True), ("2025-02", False, 7, 0, False), ("2025-03", True, 0, 0, True)])
        rows = parse_csv(self.output("months.csv"))
        self.assertEqual({row["name"]: (row["target"], row["met"]) for row in rows if row["month"] == "2025-02"},
                         {"": ("0.98", "yes"), "gold": ("0.995", "no"), "basic": ("0.98", "yes"),
                          "north": ("0.98", "yes"), "A": ("0.995", "no"), "B": ("0.98", "yes")})
        for shown in (self.output("index.html"), self.sheets()):
            self.assertIn("2025-03 (part)", shown)


class Repeats(Contract):
    def planned(self, header: str, row: str, *options: str) -> float:
        self.write("m.csv", header, row)
        report = self.judge("site,start,end", ["A,2025-01-01 12:00,2025-01-01 13:00"], "--maintenance", "m.csv",
                            "--from", "2025-01-01", "--to", "2025-05-01", *options)
        return float(report["network"]["planned_hours"])

    def test_the_column_until(self) -> None:
        self.assertEqual(self.planned("start,duration,repeat,until", "2025-01-06 04:00,1h,Weekly,2025-01-27"), 3)
        self.assertNotIn("maintenance_for_all", warnings(self.report()))
        self.assertEqual(self.planned("start,end,repeat,until", "2025-01-31 04:00,2025-01-31 05:00,monthly,2099-12-31"), 4)
        self.assertEqual(self.planned("from,until,repeat", "2025-04-01 04:00,2025-04-01 06:00,daily"), 60)
        self.assertEqual(self.planned("a,b,c,d", "2025-04-01 04:00,2025-04-01 06:00,daily,2025-04-03", *(
            f"--map=maintenance.{pair}" for pair in ("start=a", "end=b", "repeat=c", "until=d"))), 4)

    def test_bad_series(self) -> None:
        for row, reason in [("2025-01-06 05:00,fortnightly,", "daily, weekly or monthly"),
                            ("2025-03-31 05:00,weekly,", "column until"),
                            ("2025-01-06 05:00,daily,2024-01-31", "before the start")]:
            self.write("m.csv", "start,end,repeat,until", "2025-01-01 04:00,2025-01-01 05:00,no,", f"2025-01-06 04:00,{row}")
            self.judge("site,start,end", ["A,2025-01-01 12:00,2025-01-01 13:00"], "--maintenance", "m.csv")
            self.assertIn(reason, self.export("rejects")[0]["reason"])

    def test_a_series_keeps_its_own_zone_and_comes_back_on_undo(self) -> None:
        self.write("m.csv", "start,end,repeat,until", "2025-03-16 04:00,2025-03-16 05:00,weekly,")
        self.judge("site,start,end", ["A,2025-04-06 02:00Z,2025-04-06 03:00Z"], "--maintenance", "m.csv", "--tz", "Europe/Berlin")
        self.write("m.csv", "start,end,repeat,until", "2025-03-16 04:00,2025-03-16 05:00,weekly,2025-04-01")
        self.assertEqual(self.score("--maintenance", "m.csv", "--tz", "Europe/Berlin")["network"]["downtime_hours"], 1)
        self.call("undo", "3")
        self.call("report", "--tz", "UTC")
        self.assert_figures(self.report()["network"], downtime_hours=0, planned_hours=1)


class Indices(Contract):
    def test_users_depths_and_short_outages(self) -> None:
        rows = ["A,2025-03-02 23:00,2025-03-03 01:00,,", "A,2025-03-05 00:00,2025-03-05 02:00,1,0.25",
                "A,2025-03-05 01:00,2025-03-05 02:00,2,0.25", "B,2025-03-04 00:00,2025-03-04 00:05,,"]
        self.assertIsNone(self.judge("site,start,end,cell,depth", rows, *WEEK)["network"]["indices"])
        self.write("s.csv", "site,users", "A,100", "B,300")
        report = self.judge("site,start,end,cell,depth", rows, "--sites", "s.csv", *WEEK)
        self.assert_figures(report["network"]["indices"], saifi=50 / 400, saidi_minutes=100 * (60 + 45) / 400,
                            caidi_minutes=210)


class Breakdowns(Contract):
    def test_any_column_is_broken_down_as_causes_are(self) -> None:
        self.write("s.csv", "site,users", "A,100", "B,300")
        self.write("other.csv", "site,start,end", "B,2025-03-07 00:00,2025-03-07 04:00")
        report = self.judge("site,start,end,cause,Sub-cause", [
            "A,2025-03-03 00:00,2025-03-03 02:00,Fuel,Fuel", "A,2025-03-03 01:00,2025-03-03 03:00,Grid,Grid",
            "B,2025-03-04 00:00,2025-03-04 03:00,fuel,fuel"], "--tickets", "other.csv", "--sites", "s.csv",
            "--by", "Sub-cause", "--by", "Absent")
        (family,) = report["breakdowns"]["tickets"]
        self.assertEqual([(part["name"], part["failures"], part["metrics"]["users"]["lost"]) for part in family["parts"]],
                         [(None, 1, 1200), ("Fuel", 2, 1100), ("Grid", 0, 100)])
        self.assertEqual(family, {"name": "Sub-cause", "parts": report["breakdowns"]["cause"]})
        self.assertIn("--by Absent", warnings(report)["rule_unused"]["message"])
        self.assertEqual(self.score("--tickets", "t.csv", "--tickets", "other.csv")["breakdowns"]["tickets"], [])

    def test_hostile_text_stays_text(self) -> None:
        text = '=1+1<img src=x>\\"\x1b[2J'
        cell = '"' + text.replace('"', '""') + '"'
        self.write("s.csv", "site,zone", f"{cell},{cell}")
        report = self.judge("id,site,start,end,cause,=<img>|k", [
            f"{cell},{cell},2025-03-03 00:00,2025-03-04 02:00,{cell},{cell}"], "--sites", "s.csv", "--to", "2025-03-04",
            "--by", "=<img>|k", "--excuse", "cause==1+1<img*")
        self.assertEqual(report["breakdowns"]["tickets"][0]["parts"][0]["name"], text)
        self.assertEqual(report["network"]["sla"]["excused_hours"], 24)
        self.assertNotIn("<img", self.output("index.html"))
        self.assertNotIn("\x1b", self.output("index.html") + self.stdout + self.stderr)
        self.assertIsNone(re.search("<f>|<img", self.sheets()))
        for name in ("months.csv", "excused.csv"):
            cells = [cell for row in parse_csv(self.output(name)) for cell in row.values()]
            self.assertIn("'" + text, cells)
            self.assertNotIn(text, cells)
