"""Service through links and gateways in the report, on networks small enough to work by hand."""

import json
from datetime import datetime, timedelta

from harness import Case, Json, parse_csv, site, warnings

START = datetime(2025, 1, 1)
CHAIN = ["G,A,,", "A,B,,"]
RING = ["G,A,,", "A,B,,", "B,C,,", "C,G,,"]


def at(hours: float) -> str:
    return str(START + timedelta(hours=hours))


class Topology(Case):
    def run_on(self, links: list[str], outages: list[tuple[str, float, float]],
               sites: tuple[str, ...] = ("G,100,yes,", "A,10,,", "B,1,,")) -> Json:
        """The window has 100 hours."""
        self.write("links.csv", "from,to,mtbf,mttr", *links)
        self.write("sites.csv", "site,users,gateway,until", *sites)
        self.write("tickets.csv", "site,start,end,cause",
                   *(f"{name},{at(start)},{at(end)},at {name}" for name, start, end in outages))
        return self.score_afresh("--from", at(0), "--to", at(100))

    def test_a_chain_with_a_link_that_fails(self) -> None:
        report = self.run_on(["G,A,,", "A,B,3,1"], [("G", 0, 10), ("A", 20, 40), ("B", 50, 100)])
        loss = 100 * 0.1 + 10 * 0.28 + 0.73
        blame = {"G": 0.1 * 111, "A": 0.9 * 0.2 * 11, "B": 0.72 * 0.75 * 0.5}
        for name, availability, behind in (("G", 0.9, 2), ("A", 0.72, 1), ("B", 0.27, 0)):
            self.assert_figures(site(report, name)["service"], availability=availability,
                                dependent_sites=behind, blame_share=blame[name] / loss)
        self.assert_figures(site(report, "A"), availability=0.8)
        self.assert_figures(site(report, "A")["service"]["loss"], users=2.8)
        topology = report["topology"]
        self.assert_figures(topology, availability=0.63)
        self.assert_figures(topology["loss"], users=loss)
        self.assert_figures(topology["blame"], links=0.18 / loss, sites=1 - 0.18 / loss)
        self.assertEqual([point["site"] for point in topology["single_points_of_failure"]],
                         ["G", "A"])
        self.assertEqual([(link["from"], link["to"], link["dependent_sites"])
                          for link in topology["single_links"]], [("A", "B", 1), ("G", "A", 2)])
        row = parse_csv((self.folder / "outscore-report/sites.csv").read_text())[2]
        self.assertEqual((row["site"], row["depends_on"]), ("B", "A"))
        self.assert_close(float(row["service_availability"]), 0.27, 1e-9)
        self.assertRegex(self.stdout, r"Service +63\.0")

    def test_a_symptom_is_not_counted_twice(self) -> None:
        report = self.run_on(CHAIN, [("G", 10, 20), ("B", 10, 20), ("B", 50, 55)])
        self.assert_figures(site(report, "B"), availability=0.85, failures=2)
        self.assert_figures(site(report, "B")["service"], availability=0.85, symptoms=1,
                            own_mtbf_hours=85, own_mttr_hours=5)
        self.assert_figures(report["topology"], symptoms=1, symptom_hours=10)
        self.assert_figures(next(entry["loss_saved"] for entry in report["improvements"]["ranked"]
                                 if entry["name"] == "at B"), users=0.05)

    def test_of_an_outage_that_outlasts_the_one_upstream_only_the_rest_counts(self) -> None:
        report = self.run_on(CHAIN, [("A", 10, 20), ("B", 11, 22), ("B", 9.5, 11)])
        self.assert_figures(site(report, "B")["service"], availability=0.875, symptoms=0,
                            own_downtime_hours=2.5)

    def ask(self, line: str) -> Json:
        answer: Json = json.loads(self.call("model", *line.split(), "--json"))
        return answer

    def test_a_ticket_a_little_wider_than_the_one_upstream_is_a_symptom(self) -> None:
        report = self.run_on(["G,A,,", "G,B,,"], [("G", 10, 14), ("A", 9.9, 14.1), ("B", 9.5, 14)])
        self.assert_figures(site(report, "A")["service"], symptoms=1, own_downtime_hours=0)
        self.assert_figures(site(report, "B")["service"], symptoms=0, own_downtime_hours=0.5)

    def test_every_model_counts_an_outage_upstream_once(self) -> None:
        """Each site is down for 2 h of its own. With the 2 h of G, A lacks service for 4 h."""
        outages = [("G", 10.0, 12.0), ("A", 10.0, 12.0), ("A", 50.0, 52.0)]
        for gateway in ("", "yes"):
            self.run_on(["G,A,,"], outages, (f"G,1,{gateway},", "A,1,,"))
            own = 2 / (2 + (98 + 96) / 2)
            for line in ("network --db outscore.db --gateway G",
                         "network --db outscore.db --gateway G --links links.csv"):
                self.assert_figures(site(self.ask(line), "A"), availability=(1 - own) ** 2)
        file = "--components outscore-report/parameters.csv"
        answer = self.ask("network --gateway G --links links.csv " + file)
        self.assert_figures(site(answer, "A"), availability=(1 - own) ** 2)
        for source in (file, "--db outscore.db"):
            self.assert_figures(self.ask("blocks --system series(G,A) " + source),
                                availability=(1 - own) ** 2)
            self.assert_told("upstream")
        twins = self.ask("redundancy --db outscore.db --site A --n 2 --k 2 --crews 2")
        self.assert_figures(twins, unavailability=own ** 2)
        self.assertLess(self.ask("loss --db outscore.db --site A")["availability"], 0.971)

    def test_a_ticket_that_blames_a_link_counts_once_if_links_fail(self) -> None:
        self.run_on([CHAIN[0]], [("A", 10, 12)], ("G,1,yes,", "A,1,,", "B,1,,"))
        self.write("tickets.csv", "site,start,end,cause", f"A,{at(10)},{at(12)},Fibre cut",
                   f"A,{at(30)},{at(33)},IP", f"B,{at(50)},{at(54)},Backhaul",
                   f"G,{at(70)},{at(71)},Backhaul")
        for links, options, own in ((("G,A,,", "A,B,,"), (), [1, 5, 4]),
                                    (("G,A,,", "A,B,49,1"), (), [1, 5, 0]),
                                    (("G,A,49,1", "A,B,,"), (), [1, 3, 0]),
                                    (("G,A,49,1", "A,B,,"), ("--link-cause", "ip"), [1, 2, 4])):
            self.write("links.csv", "from,to,mtbf,mttr", *links)
            self.score_afresh("--from", at(0), "--to", at(100), *options)
            self.call("report", "--horizon", "1d")
            self.assertEqual([site(self.report(), name)["service"]["own_downtime_hours"]
                              for name in "GAB"], own)

    def test_in_the_model_a_partial_outage_costs_only_its_own_site(self) -> None:
        self.run_on([CHAIN[0]], [("G", 0, 1)], ("G,1,yes,", "A,1,,"))
        self.write("parts.csv", "name,mtbf,mttr,full_share", "G,90,10,0.25", "A,none,,")
        answer = self.ask("network --gateway G --links links.csv --components parts.csv")
        self.assert_figures(site(answer, "G"), availability=0.9)
        self.assert_figures(site(answer, "A"), availability=0.975)
        self.write("tickets.csv", "site,start,end,depth", f"G,{at(10)},{at(30)},0.5")
        self.score_afresh("--from", at(0), "--to", at(100))
        answer = self.ask("network --db outscore.db --component A=none")
        self.assertLess(site(answer, "G")["availability"], 0.96)
        self.assert_figures(site(answer, "A"), availability=1)

    def test_a_ring_cuts_a_site_off_only_from_both_sides(self) -> None:
        report = self.run_on(RING, [("A", 10, 30), ("C", 20, 40), ("B", 12, 16), ("B", 22, 26)],
                             ("G,0,yes,", "A,0,,", "B,1,,", "C,0,,"))
        own = 92 / 96
        loss = 1 - own * (1 - 0.2 * 0.2)
        self.assert_figures(site(report, "B")["service"], symptoms=1, availability=1 - loss,
                            blame_share=0.96 * (1 - own) / loss)
        self.assert_figures(site(report, "A")["service"], symptoms=0, availability=0.8,
                            blame_share=0.02 / loss)
        self.assertEqual([point["site"] for point in
                          report["topology"]["single_points_of_failure"]], ["G"])

    def test_improvements_count_the_sites_behind_and_no_symptom(self) -> None:
        report = self.run_on(CHAIN, [(name, 10, 20) for name in "GAB"])
        saved = {(entry["action"], entry["name"]): entry["loss_saved"]["users"]
                 for entry in report["improvements"]["ranked"]}
        down = 10 / (10 + 3 * 90)  # One failure can't show that G is worse than the others.
        expected = {("remove_cause", "at G"): 11.1, ("duplicate", "G"): 111 * (down - down ** 2),
                    ("halve_repair", "G"): 111 * (down - 5 / 275)}
        self.assertEqual(list(saved)[:3], list(expected))
        self.assertEqual([name for action, name in saved if action == "remove_cause"], ["at G"])
        for key, value in expected.items():
            self.assert_close(saved[key], value, 1e-9)
        self.assert_figures(site(self.ask("network --db outscore.db"), "B"),
                            availability=(1 - down) ** 3)

    def test_a_saving_counts_the_sites_that_will_be_behind(self) -> None:
        self.write("links.csv", "from,to", "G,A", "G,B")
        self.write("sites.csv", "site,users,gateway,from,until", "G,1,yes,,", f"A,10,,{at(75)},",
                   f"B,100,,,{at(50)}")
        self.write("tickets.csv", "site,start,end", f"G,{at(10)},{at(20)}")
        report = self.score("--from", at(0), "--to", at(100))
        down = 1 - site(report, "G")["outlook"]["availability"]
        self.assert_figures(report["improvements"]["ranked"][0]["loss_saved"],
                            users=11 * (down - down ** 2))

    def test_gaps_in_the_links_are_told_and_never_scored_as_no_service(self) -> None:
        report = self.run_on(["G,mast,,", "mast,A,,", "B,C,1,1", "Old,B,,"],
                             [("G", 0, 10), ("B", 20, 40), ("C", 25, 30), ("D", 50, 60)],
                             ("G,1,yes,", "A,1,,", "B,1,,", "C,1,,", "D,1,,", "Old,1,yes,2024-01-01"))
        self.assert_figures(site(report, "A")["service"], availability=0.9)
        for name, route in (("B", "no_path"), ("C", "no_path"), ("D", "unlinked")):
            self.assertEqual(site(report, name)["service"]["route"], route)
            self.assert_figures(site(report, name)["service"], availability=None, symptoms=0)
        self.assert_figures(report["topology"]["loss"], users=0.1 + 0.1 + 0.2 + 0.05 + 0.1)
        for code, name in (("unscored_link_ends", "mast"), ("unreachable_sites", "B, C"),
                           ("unlinked_sites", "D")):
            self.assertIn(f"({name})", warnings(report)[code]["message"])

    def test_links_with_no_gateway(self) -> None:
        report = self.run_on(CHAIN, [("G", 0, 10)], ("G,1,,", "A,1,,", "B,1,,"))
        self.assertIn("no_gateway", warnings(report))
        self.assertIsNone(report["topology"])
        self.assertIsNone(site(report, "A")["service"])
        self.call("model", "network", "--db", "outscore.db", code=2)
        self.assert_told("--gateway is needed")
        report = self.run_on(["G,A,,"], [("G", 0, 10)], ("G,1,yes,", "A,1,,2024-01-01"))
        self.assertIn("no_gateway", warnings(report))

    def test_a_gateway_that_is_never_up_and_a_network_that_is_never_down(self) -> None:
        report = self.run_on(CHAIN, [("G", -5, 105), ("A", -5, 105)])
        self.assert_figures(site(report, "G")["service"], availability=0, blame_share=1)
        self.assert_figures(site(report, "A")["service"], availability=0, blame_share=0)
        report = self.run_on(CHAIN, [("G", 5, 5)])
        self.assert_figures(site(report, "B")["service"], availability=1, blame_share=None)
        self.assertNotRegex((self.folder / "outscore-report/index.html").read_text()
                            .split('id="topology"')[1].split("</section>")[0], r"(?i)\bnan\b")

    def test_a_mesh_too_dense_to_solve_is_marked_as_an_estimate(self) -> None:
        names = [f"S{number}" for number in range(15)]
        links = [f"{a},{b},," for a in names for b in names if a < b]
        report = self.run_on(["G,S0,,", *links], [("G", 0, 10), ("S7", 20, 40)],
                             ("G,1,yes,", *(f"{name},1,," for name in names)))
        service = site(report, "S7")["service"]
        self.assertEqual((report["topology"]["exact"], service["exact"]), (False, False))
        self.assertLess(service["availability_ci"][0], 0.72)
        self.assert_figures(service, availability=0.72)
        self.assertIn("service_estimated", warnings(report))
