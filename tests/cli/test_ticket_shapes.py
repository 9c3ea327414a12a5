"""Down/up logs, filters, several sites in a ticket, and aliases."""

import itertools

from harness import site, warnings
from reading import Reading

DAY = "2025-01-15 "
SPAN = f"{DAY}10:00,{DAY}11:00"


def log(*rows: str, header: str = "time,site,state") -> str:
    return "".join([header + "\n", *(f"{DAY}{row}\n" for row in rows)])


class Logs(Reading):
    def test_pairs_in_any_order_of_rows(self) -> None:
        rows = ("09:00,A,up", "10:00,A,DOWN", "10:05,A,down", "10:30,B,offline", "11:00,A,Up",
                "11:00,A,down", "11:30,A,up", "12:00,A,up", "13:00,A,down", "13:00,A,up")
        for order in (rows, rows[::-1]):
            self.assertEqual(self.tickets(log(*order)),
                             ["A 01-15T10:00 01-15T11:00", "B 01-15T10:30", "A 01-15T11:00 01-15T11:30",
                              "A 01-15T13:00 01-15T13:00"])

    def test_pairs_span_files_in_any_order_and_loaded_twice(self) -> None:
        files = [self.write(f"{n}.csv", log(*rows)) for n, rows in enumerate(
            (["10:00,A,down"], ["11:00,A,up", "12:00,A,down"], ["12:30,A,up"]))]
        for order in itertools.permutations(files):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            self.call("ingest", *(f"--tickets={name}" for name in (*order, order[0])))
            self.assertEqual(self.outages(), ["A 01-15T10:00 01-15T11:00", "A 01-15T12:00 01-15T12:30"])

    def test_ids_keep_faults_apart_unless_they_only_number_rows(self) -> None:
        header = "time,site,status,id"
        self.assertEqual(self.tickets(log("10:00,A,New,1", "10:10,A,New,2", "10:15,A,Assigned,1",
                                          "10:20,A,Resolved,2", "11:00,A,Resolved,1",
                                          "15:00,A,Closed,1", header=header)),
                         ["A 01-15T10:00 01-15T11:00", "A 01-15T10:10 01-15T10:20"])
        self.assertEqual(self.tickets(log("10:00,A,down,1", "11:00,A,up,2", header=header)),
                         ["A 01-15T10:00 01-15T11:00"])

    def test_numbers_are_states_only_when_told(self) -> None:
        text = log("10:00,A,1", "11:00,A,0")
        self.refused("tickets", text, "--down VALUE")
        self.assertEqual(self.tickets(text, "--down=1", "--up=0"), ["A 01-15T10:00 01-15T11:00"])

    def test_the_repeated_hour_and_a_second_reading_in_the_right_zone(self) -> None:
        self.tickets("time,site,state\n2025-10-26 02:40,A,down\n2025-10-26 02:10,A,up\n")
        self.call("ingest", "--tickets", "f.csv", "--tz", "Europe/Berlin")
        self.assertEqual(self.outages(), ["A 10-26T00:40 10-26T01:10"])

    def test_tickets_with_an_unknown_end_column_are_no_log(self) -> None:
        self.refused("tickets", f"site,start,eta,status\nA,{SPAN},closed\n", "--map tickets.end=")


class Filters(Reading):
    TEXT = (f"site,start,end,kind,level\nA,{SPAN},Outage,1\nB,{SPAN},outage,3\nC,{SPAN},Site down,1\n"
            f"D,never,,request,1\nE,{SPAN},N/A,1\n")

    def test_values_of_a_column_are_alternatives_and_columns_must_all_fit(self) -> None:
        for options, sites in ((["--only=kind=OUTAGE"], "AB"),
                               (["--only=kind=outage", "--only=Kind=*down"], "ABC"),
                               (["--only=kind=outage", "--only=tickets.level=1"], "A"),
                               (["--skip=kind=request", "--skip=kind="], "ABC")):
            self.assertEqual("".join(row[0] for row in self.tickets(self.TEXT, *options)), sites)

    def test_a_filter_that_fits_nothing_is_told(self) -> None:
        self.refused("tickets", self.TEXT, "no column 'sort' for --only", "--only=sort=outage")
        self.assertEqual(self.tickets(self.TEXT, "--only=kind=outtage"), [])
        self.assertEqual(self.warned(), ["filtered"])
        self.ingest("tickets", self.TEXT, "--only=outage", code=2)

    def test_a_ticket_counts_by_its_newest_version(self) -> None:
        rows = [f"1,A,{SPAN},{DAY}10:00,outage", f"1,A,{SPAN},{DAY}12:00,request",
                f"2,B,{SPAN},{DAY}10:00,request", f"2,B,{SPAN},{DAY}12:00,outage"]
        for order in (rows, rows[::-1]):
            text = "\n".join(["id,site,start,end,updated,type", *order])
            self.assertEqual(self.tickets(text, "--only=type=outage"), ["B 01-15T10:00 01-15T11:00"])


class Sites(Reading):
    def sites_of(self, cell: str, *options: str) -> list[str]:
        self.tickets(f'id,site,start,end\n1,"{cell}",{SPAN}\n', *options)
        return self.stored("tickets", "site")

    def test_several_sites_in_a_ticket(self) -> None:
        for cell in ("N-1;N-2", "N-1, N-2", "N-1 | N-2;", "N-1\nN-2"):
            self.assertEqual(self.sites_of(cell), ["N-1", "N-2"])
        self.assertEqual(self.sites_of("Old Mill / Ford", "--site-separator=/"), ["Ford", "Old Mill"])
        self.assertEqual(self.sites_of("N-1;N-2", "--site-separator="), ["N-1;N-2"])
        self.assertEqual(self.sites_of("Paris, TX"), ["Paris, TX"])
        self.assertEqual(self.warned(), ["sites_not_split"])

    def test_the_site_list_settles_what_is_a_list(self) -> None:
        self.write("s.csv", "site,region", "Old Mill,x", "Ford,x", '"N-1,N-2",x', "Total: 3 sites")
        self.assertEqual(self.sites_of("Old Mill, Ford", "--sites=s.csv"), ["Ford", "Old Mill"])
        self.assertEqual(self.sites_of("N-1,N-2", "--sites=s.csv"), ["N-1,N-2"])
        self.assertEqual(self.query("SELECT count(*) FROM site_list"), [3])

    def test_aliases_in_any_order_of_loading(self) -> None:
        self.write("sites.csv", "site,alias,Alias 2", "A,tower 1;eNB_1,a-old", "B,,")
        self.write("tickets/1.csv", "site,start,end", f"Tower 1,{SPAN}")
        self.write("tickets/2.csv", log("14:00,a-old,down", "16:00,A,up"))
        self.write("traffic.csv", "time,site,gb", *(
            f"{DAY}{hour:02}:00,{'enb_1' if hour < 6 else 'A'},{8 if hour < 6 else 2}"
            for hour in range(24)))
        self.write("maintenance.csv", "site,start,end", f"eNB_1,{DAY}14:00,{DAY}14:30")
        loads = [["--sites=sites.csv"], ["--tickets=tickets"],
                 ["--traffic=traffic.csv", "--maintenance=maintenance.csv"]]
        reports = []
        for order in itertools.permutations(loads):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            for options in order:
                self.call("ingest", *options)
            self.call("report", "--from=2025-01-15", "--to=2025-01-16")
            reports.append(self.report())
            self.assertEqual(self.stored("traffic", "site", "gb"), ["A 8"] * 6 + ["A 2"] * 18)
            self.assertEqual(self.stored("tickets", "site"), ["A", "A"])
        self.assertEqual([entry["site"] for entry in reports[0]["sites"]], ["A", "B"])
        self.assert_figures(site(reports[0], "A"), failures=2, downtime_hours=2.5, planned_hours=0.5)
        self.assertNotIn("unlisted_sites", warnings(reports[0]))
        self.assertEqual(reports, reports[:1] * 6)
        self.call("ingest", "--sites", self.write("sites.csv", "site,alias", "A,", "B,Tower 1"))
        self.assertEqual(self.stored("tickets", "site"), ["B", "a-old"])

    def test_a_no_break_space_makes_no_other_site_or_group(self) -> None:
        self.write("s.csv", "site,vendor", "Old Mill,Vendor\u00a0A", "Printed Circuits,Vendor A")
        self.assertEqual(self.sites_of("Old\u00a0Mill", "--sites=s.csv"), ["Old Mill"])
        self.assertEqual(self.query("SELECT value FROM site_groups"), ["Vendor A"] * 2)

    def test_an_alias_has_one_meaning(self) -> None:
        self.refused("sites", "site,alias\nA,x\nB,X\n", "alias of two sites")
        self.refused("sites", "site,alias\nA,B\nB,\n", "both a listed site")

    def test_traffic_under_two_names_at_once_is_warned_of(self) -> None:
        self.write("s.csv", "site,aliases", 'A,"x, y"')
        self.assertEqual(self.traffic(f"time,site,gb\n{DAY}10:00,x,1\n{DAY}10:00,y,1\n", "gb",
                                      "--sites=s.csv"), ["A 01-15T10:00 1"])
        self.assertEqual(self.warned(), ["aliases_overlap"])

    def test_a_link_to_a_site_called_b_is_no_row_of_units(self) -> None:
        self.ingest("links", "from,to\nA,B\nB,C\n")
        self.assertEqual(self.query("SELECT count(*) FROM links"), [2])
