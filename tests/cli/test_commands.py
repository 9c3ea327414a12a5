"""The commands, their options and the config file, mostly on the sample."""

import re

from harness import ROOT, Case, parse_csv

SAMPLE = ROOT / "sample-data"
TICKETS = ("site,start,end", "A,2025-01-15 10:00,2025-01-15 11:00")


class Pipeline(Case):
    def files(self, out: str) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / out).iterdir()}

    def test_the_stages_one_by_one_and_a_second_run_give_the_same_report(self) -> None:
        summary = self.call("run", SAMPLE, "--db", "whole.db")
        whole = self.files("outscore-report")
        self.assertEqual(self.call("run", SAMPLE, "--db", "whole.db"), summary)
        self.assertEqual(self.files("outscore-report"), whole)
        self.call("ingest", SAMPLE)
        self.call("fit", SAMPLE)
        self.call("report", SAMPLE, "--out", "staged")
        self.assertEqual(self.files("staged"), whole)

    def test_overlapping_exports_give_what_one_whole_export_gives(self) -> None:
        options = ("--tz", "Europe/Berlin", "--sites", SAMPLE / "sites.csv", "--only", "cause=*")
        whole = self.score(*options, "--tickets", SAMPLE / "tickets.csv",
                           "--traffic", SAMPLE / "traffic.csv")
        for kind in ("tickets", "traffic"):
            header, *rows = (SAMPLE / f"{kind}.csv").read_text().splitlines()
            self.write(f"{kind}/1.csv", header, *rows[len(rows) // 3:])
            self.write(f"{kind}/2.csv", header, *rows[:len(rows) // 2])
        self.assertEqual(self.score_afresh(*options, "--tickets", "tickets", "--traffic", "traffic"),
                         whole)

    def test_exports_load_again_unchanged(self) -> None:
        self.call("ingest", SAMPLE, "--metric", "users=volume:calls", "--planned", "weather")
        for kind in ("tickets", "traffic"):
            first = self.call("export", kind, "--tz", "UTC")
            self.call("ingest", f"--{kind}", "-", "--db", "copy.db", stdin=first.encode())
            self.assertEqual(self.call("export", kind, "--db", "copy.db"), first)
        self.assertIn("users [volume:calls]", first[:80])

    def test_sites_csv_agrees_with_the_json(self) -> None:
        report = self.score(SAMPLE)
        rows = parse_csv((self.folder / "outscore-report/sites.csv").read_text())
        self.assertEqual([(row["site"], float(row["traffic_gb_loss"])) for row in rows],
                         [(s["site"], s["metrics"]["traffic_gb"]["loss"]) for s in report["sites"]])
        losses = [float(row["traffic_gb_loss"]) for row in rows]
        self.assertEqual(losses, sorted(losses, reverse=True))


class Options(Case):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.call("--version"), r"^outscore \d+\.\d+\.\d+\n$")
        commands = re.findall(r"^  ([a-z]+)  ", self.call("--help"), re.MULTILINE)
        self.assertLessEqual({"run", "ingest", "fit", "report", "export", "simulate"}, set(commands))
        for command in commands:
            self.assertIn(f"outscore {command}", self.call(command, "--help").split("Examples:")[1])

    def test_wrong_usage_exits_with_2_and_writes_nothing(self) -> None:
        self.write("t.csv", *TICKETS)
        for line, phrase in (("", "no command"), ("frobnicate", "unknown command"),
                             ("run", "nothing to load"), ("run --tikets t.csv", "--tickets?"),
                             ("run t.csv", "not a folder"), ("run --tickets", "--tickets"),
                             ("fit --tickets t.csv", "another command"), ("export", "rejects"),
                             ("run --tickets t.csv --tz UTC+2", "IANA"),
                             ("run --tickets t.csv --from 01/02/2025", "--from"),
                             ("run --tickets t.csv --from 2025-02-01 --to 2025-01-01", "before"),
                             ("run --tickets t.csv --period 2025 --to 2025-02-01", "either"),
                             ("run --tickets t.csv --merge-gap soon", "duration"),
                             ("run --tickets t.csv --map tickets.colour=x", "not a role"),
                             ("run --tickets t.csv --metric gb=weight", "volume"),
                             ("simulate --sites 0", "whole number"), ("simulate demo", "--out")):
            self.assertEqual(self.call(*line.split(), code=2), "")
            self.assert_told(phrase)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["t.csv"])

    def test_a_folder_needs_no_config(self) -> None:
        self.write("night/tickets-2025-01-15.csv", *TICKETS)
        self.assertEqual(self.score("night")["data"]["tickets"], 1)

    def test_the_config_file(self) -> None:
        self.write("job/a.csv", *TICKETS)
        self.write("job/b.csv", "Mast #,start,end", "B,2025-01-15 10:00,2025-01-15 11:00")
        self.write("job/outscore.ini", "\ufeff; nightly", "db = my.db", "out = result  # here",
                   "period = 2025-01", "tickets = a.csv", "[source east]", "tickets = b.csv",
                   "tz = Asia/Tokyo", "map = tickets.site=Mast #", "map = tickets.start=start")
        self.call("run", "job")
        self.assert_figures(self.report("job/result")["network"], exposure_hours=2 * 744)
        self.assertEqual([row["start"][11:16] for row in self.export("tickets", "job")],
                         ["01:00", "10:00"])
        self.call("run", "job", "--from", "2025-01-15", "--out", "mine")
        self.assert_figures(self.report("mine")["network"], exposure_hours=2 * 24)

    def test_mistakes_in_the_config_name_their_line(self) -> None:
        for lines, phrase in ((("", "tikets = t.csv"), "did you mean tickets"),
                              (("[a]", "db = x"), "above the first section"),
                              (("tz = UTC", "tz = Asia/Tokyo"), "twice"),
                              (("tickets = t.csv", "tz = Mars"), "not a time zone"),
                              (("", "tickets"), "KEY = VALUE")):
            self.write("outscore.ini", *lines)
            self.call("run", code=2)
            self.assert_told("outscore.ini: line 2", phrase)
