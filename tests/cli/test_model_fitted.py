"""Models on a database's last fit, checked against the figures in its report."""

import json
import math
import shutil
import sqlite3
from contextlib import closing

from harness import ROOT, Case, Json, full_outlook, parse_csv, site

SAMPLE = ROOT / "sample-data"


class Fitted(Case):
    def ask(self, line: str) -> Json:
        answer: Json = json.loads(self.call("model", *line.split(), "--db", "outscore.db", "--json"))
        return answer

    def test_partial_outages_lose_only_their_share(self) -> None:
        self.write("t.csv", "site,start,end,depth", *(
            f"A,2025-03-{day:02} 00:00,2025-03-{day:02} 04:00,0.25" for day in range(1, 21)))
        self.score("--tickets=t.csv", "--sites", self.write("s.csv", "site,users", "A,240"))
        # A quarter of 4 hours in each 24 is 10 of 240 users.
        self.assert_close(self.ask("loss --site A")["loss"], 10, 0.03)
        # Repairs of 2 hours after 20 up are an eleventh of the time, and still take a quarter.
        self.assert_close(self.ask("loss --site A")["mttr_hours"], 4, 1e-9)
        for question, key in (("loss --site A", "loss_fraction"), ("blocks --paths A", "unavailability"),
                              ("redundancy --site A --n 1 --k 1", "unavailability")):
            self.assert_close(self.ask(f"{question} --mttr 2")[key], 0.25 / 11, 0.03)
            self.assert_close(self.ask(f"{question} --mttr 4")[key], self.ask(question)[key], 1e-9)
        self.assert_figures(self.ask("loss --site A --mtbf 9 --mttr 1"), loss_fraction=0.1)

    def test_a_site_a_group_and_the_network(self) -> None:
        report = self.score_sample_unlinked()
        hub = site(report, "N-01")["outlook"]
        self.assert_figures(self.ask("loss --site n-01"), loss=hub["loss"]["traffic_gb"])
        self.assert_figures(self.ask("loss --site N-01 --metric users"), loss=hub["loss"]["users"])
        self.assert_figures(self.ask("loss --site N-01 --mttr 7"), mttr_hours=7,
                            mtbf_hours=hub["mtbf_hours"])
        north = next(group for group in report["breakdowns"]["groups"]["region"]
                     if group["name"] == "North")
        means = [entry["metrics"]["traffic_gb"]["mean"] for entry in report["sites"]
                 if entry["groups"]["region"] == "North"]
        self.assert_figures(self.ask("loss --group Region=north"), mean=sum(means) / len(means),
                            availability=north["outlook"]["availability"])
        whole = full_outlook(report["network"])
        self.assert_figures(self.ask("redundancy --n 4 --k 1"), mttf_hours=whole["mtbf_hours"] / 4)
        self.assert_figures(self.ask("survivability --primary 1 --secondary 1 --need 1 "
                                     "--recovery 5 --like2 N-01"), ma=1 - hub["availability"])

    def test_a_closed_site_has_no_part_in_what_is_to_come(self) -> None:
        hub = [f"{name},2025-03-{day:02} 12:00,2025-03-{day:02} 13:00" for name in "HA" for day in range(1, 29)]
        self.write("t.csv", "site,start,end", *hub, *(
            f"{name},2025-03-{day:02} 00:00,2025-03-{day:02} {hours:02}:00"
            for name, hours, days in (("A", 1, 28), ("Old", 10, 14)) for day in range(1, days + 1)))
        self.write("s.csv", "site,gateway,users,until", "H,yes,10,", "A,no,30,", "Old,no,500,2025-03-15")
        self.score("--tickets=t.csv", "--sites=s.csv", "--links", self.write("l.csv", "from,to", "H,A", "H,Old"))
        # H and A are each down for an hour a day on their own, and A for H's hour too.
        self.assert_close(self.ask("redundancy --n 1 --k 1")["unavailability"], 1 / 24, 0.15)
        self.assert_figures(self.ask("loss"), mean=20)
        network = self.ask("network")
        self.assertEqual([entry["site"] for entry in network["sites"]], ["A", "H"])
        self.assert_close(network["loss"], (10 + 2 * 30) / 24, 0.15)

    def test_sites_as_components(self) -> None:
        report = self.score_sample_unlinked()
        a, b = (full_outlook(site(report, name)) for name in ("N-01", "S-02"))
        self.assert_figures(self.ask("blocks --paths N-01,S-02"),
                            availability=a["availability"] * b["availability"])
        hub = site(report, "N-01")["outlook"]
        self.assert_figures(self.ask("blocks --paths N-01,S-02 --component S-02=3/1 --mttr 9"),
                            availability=0.75 * (1 - hub["mean_depth"] * 9 / (hub["mtbf_hours"] + 9)))
        twins = self.ask("blocks --system parallel(2*S-02)")["importance"]
        self.assertEqual([twin["criticality"] for twin in twins], [1, 1])
        self.assert_figures(self.ask("blocks --paths router,N-01 --mtbf 3 --mttr 1"),
                            availability=0.75 * a["availability"])
        self.assert_figures(self.ask("blocks --system series(2*node)"),
                            availability=report["network"]["outlook"]["availability"] ** 2)
        self.assert_told("no site for 1 name (node)")

    def test_typed_links_in_place_of_the_stored(self) -> None:
        self.score(SAMPLE)
        self.write("l.csv", "from,to", "N-01,S-02")
        own = [site(self.ask("network"), name)["own_availability"] for name in ("N-01", "S-02")]
        full = next(float(row["full_share"]) for row in parse_csv(
            (self.folder / "outscore-report/parameters.csv").read_text()) if row["name"] == "N-01")
        self.assert_figures(site(self.ask("network --links l.csv --gateway N-01"), "S-02"),
                            availability=(1 - full * (1 - own[0])) * own[1])
        shutil.copy(SAMPLE / "links.csv", self.folder)
        self.assertEqual(self.ask("network --mtbf 50 --mttr 2")["mean_availability"], json.loads(
            self.call("model", "network", "--links", "links.csv", "--mtbf", "50", "--mttr", "2",
                      "--gateway", "N-01", "--gateway", "W-01", "--json"))["mean_availability"])

    def test_a_hazard_follows_the_weekly_profile(self) -> None:
        report = self.score_sample_unlinked()
        share = report["network"]["tests"]["load"]["share"]
        hazards = {}
        with closing(sqlite3.connect(self.folder / "outscore.db")) as db:
            for entry in report["sites"]:
                week = [value for day in db.execute(
                    "SELECT profiles.* FROM profiles JOIN sites ON id = site_id WHERE name = ? AND"
                    " metric = 'traffic_gb' ORDER BY weekday", (entry["site"],)) for value in day[3:]]
                hazards[entry["site"]] = sum(1 - share + share * load * 168 / sum(week)
                                             for load in week[:6]) / full_outlook(entry)["mtbf_hours"]
        self.assert_close(self.ask("stress --site S-02 --time 6")["failure"][0],
                          -math.expm1(-hazards["S-02"]), 1e-7)
        self.assert_close(self.ask("stress --paths N-01,S-02 --time 6")["failure"][0],
                          -math.expm1(-hazards["N-01"] - hazards["S-02"]), 1e-7)
        rates = [1 / full_outlook(entry)["mtbf_hours"] for entry in report["sites"]]
        weighted = sum(rate * hazards[entry["site"]] * full_outlook(entry)["mtbf_hours"]
                       for rate, entry in zip(rates, report["sites"]))
        mean = weighted / sum(rates) / full_outlook(report["network"])["mtbf_hours"]
        self.assert_close(self.ask("stress --time 6")["failure"][0], -math.expm1(-mean), 1e-7)

    def test_what_the_fit_lacks_is_an_error(self) -> None:
        self.write("sites.csv", "site,region", "A,North", "B,South")
        self.write("tickets.csv", "site,start,end", "A,2025-01-15 10:00,2025-01-15 11:00")
        self.call("ingest")
        self.call("model", "loss", "--db", "outscore.db", code=1)
        self.assert_told("holds no fit")
        self.call("fit")
        for line, phrase in (("loss --site C", "'C' is not a site"),
                             ("loss --group region=East", "(North, South)"),
                             ("loss --group vendor=x", "(region)"),
                             ("loss --group region", "COLUMN=VALUE"),
                             ("loss --site A --group region=North", "--group"),
                             ("loss --site A", "--mean is needed"),
                             ("loss --metric gb", "no traffic"),
                             ("blocks --paths A,C", "no site for 1 name (C)"),
                             ("network", "--links")):
            self.call("model", *line.split(), "--db", "outscore.db", code=2)
            self.assert_told(phrase)
        self.call("model", "loss", "--site", "A", code=2)
        self.assert_told("needs --db")
