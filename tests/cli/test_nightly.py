"""A job that runs every night with nobody watching."""

import gzip
import json
import os
import pty
import random
import resource
import select
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from harness import ENVIRONMENT, OUTSCORE, ROOT, Case, Json, warnings

SAMPLE = ROOT / "sample-data"
HEADER = "id,site,start,end"
NOBODY = 65534


def day(number: int, hours: int = 1) -> str:
    return f"{number},A,2025-01-{number:02} 10:00,2025-01-{number:02} {10 + hours}:00"


def samples(number: int, value: float, site: str = "A") -> list[str]:
    return [f"2025-01-{number:02} {hour:02}:00,{site},{value}" for hour in range(24)]


class Job(Case):
    def start(self, *arguments: object, **options: Any) -> "subprocess.Popen[bytes]":
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen([OUTSCORE, *map(str, arguments)], cwd=self.folder, env=ENVIRONMENT,
                                **options)

    def files(self, out: str = "outscore-report") -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / out).iterdir()}

    def assert_sound(self) -> None:
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])


class Accidents(Job):
    def first_night(self) -> dict[str, bytes]:
        """Leaves a database and a report of the sample's tickets alone."""
        self.call("run", "--tickets", SAMPLE / "tickets.csv", "--tz", "Europe/Berlin")
        self.write("outscore-report/notes.txt", "mine")
        return self.files()

    def test_a_kill_at_any_moment(self) -> None:
        old = self.first_night()
        shutil.copy(self.folder / "outscore.db", self.folder / "first.db")
        begun = time.monotonic()
        self.call("run", SAMPLE)
        length = time.monotonic() - begun
        new = self.files()
        killed = 0
        for step in range(12):
            shutil.copy(self.folder / "first.db", self.folder / "outscore.db")
            for name, data in old.items():
                self.write_bytes(f"outscore-report/{name}", data)
            with self.start("run", SAMPLE) as process:
                time.sleep(length * step / 12)
                process.kill()
            killed += process.returncode < 0
            self.assert_sound()
            for name in new:
                self.assertIn(self.files()[name], (old[name], new[name]), name)
            self.call("run", SAMPLE)
            self.assertTrue(self.files() == new, step)
        self.assertGreater(killed, 0)

    def test_a_full_disk(self) -> None:
        old = self.first_night()
        size = (self.folder / "outscore.db").stat().st_size
        for command, limit in ((("run", SAMPLE), size + 100_000), (("report",), 20_000)):
            def restrict(most: int = limit) -> None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))
            with self.start(*command, preexec_fn=restrict) as process:
                self.assertIn(b"error: ", process.communicate()[1])
            self.assertEqual(process.returncode, 1)
            self.assert_sound()
            self.assertTrue(self.files() == old)
        self.assertEqual(self.score(SAMPLE), self.score_afresh(SAMPLE))

    def test_unwritable_folders(self) -> None:
        old = self.first_night()
        program = shutil.copy(OUTSCORE, self.folder)
        tickets = self.write("t.csv", HEADER, day(1))
        for folder in (self.folder, self.folder / "outscore-report"):
            folder.chmod(0o555)
            self.addCleanup(folder.chmod, 0o755)
        for arguments, place in ((["report"], b"outscore-report"),
                                 (["run", "--tickets", tickets], b"outscore.db")):
            done = subprocess.run([program, *arguments], cwd=self.folder, env=ENVIRONMENT,
                                  user=NOBODY if os.geteuid() == 0 else None, capture_output=True,
                                  check=False)
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertRegex(done.stderr, place + b".*Permission denied")
        self.assertTrue(self.files() == old)

    def test_a_second_run_waits_and_then_says_who_is_there(self) -> None:
        tickets = self.write("t.csv", HEADER, day(1))
        with self.start("ingest", "--tickets", "-", stdin=subprocess.PIPE) as first:
            while not (self.folder / "outscore.db").exists():
                time.sleep(0.01)
            self.call("run", "--tickets", tickets, "--wait", "1s", code=1)
            self.assert_told(f"in use by process {first.pid} ", "ingest --tickets -")
            with self.start("run", "--tickets", tickets) as patient:
                first.communicate(f"{HEADER}\n{day(2)}\n".encode())
                patient.communicate()
        self.assertEqual((first.returncode, patient.returncode), (0, 0))
        self.assertEqual(self.report()["data"]["tickets"], 2)
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            database.execute("BEGIN EXCLUSIVE")
            self.call("fit", "--wait", "0", code=1)
            self.assert_told(f"in use by process {os.getpid()} ")

    def test_a_file_cut_anywhere_in_its_last_row_leaves_nothing_behind(self) -> None:
        files = {"--tickets": "start,end,site,type\n2025-01-02 10:00,2025-01-02 11:00,A,fault\n"
                              "2025-01-03 10:00,2025-01-03 12:30,AB,planned\n",
                 "--traffic": "gb,time,site\n12,2025-01-02 10:00,A\n345,2025-01-02 11:00,AB\n"}
        for option, text in files.items():
            expected = self.score_afresh(option, self.write_bytes("f.csv", text.encode()))
            for cut in range(2, 30, 3):
                (self.folder / "outscore.db").unlink()
                self.call("ingest", option, self.write_bytes("f.csv", text[:-cut].encode()))
                name = "f.csv" if cut % 2 else "whole.csv"
                self.assertEqual(self.score(option, self.write_bytes(name, text.encode())), expected)


class Routine(Job):
    def loads(self, *options: str) -> list[str]:
        self.call("ingest", "--traffic", "in", *options)
        return [line.split(":")[0] for line in self.stderr.splitlines() if "traffic loaded" in line]

    def test_known_files_are_skipped_unless_they_or_the_settings_change(self) -> None:
        self.write("in/1.csv", "time,site,gb", *samples(1, 1), *samples(2, 1))
        self.write("in/2.csv", "time,site,gb", *samples(2, 2))
        self.write("in/3.csv", "time,site,gb", *samples(9, 3))
        everything = ["in/1.csv", "in/2.csv", "in/3.csv"]
        self.assertEqual(self.loads(), everything)
        self.assertEqual(self.loads(), [])
        self.assert_told("3 files unchanged")
        before = (self.folder / "in/1.csv").stat()
        self.write("in/1.csv", "time,site,gb", *samples(1, 7), *samples(2, 7))
        os.utime(self.folder / "in/1.csv", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertEqual(self.loads(), everything[:2])
        self.assertEqual([row["gb"] for row in self.export("traffic")][::24], ["7", "2", "3"])
        self.assertEqual(self.loads("--tz", "Asia/Tokyo"), everything)
        self.assertEqual(self.loads("--tz", "Asia/Tokyo", "--reload"), everything)

    def test_a_bad_import_of_any_kind_is_undone_whatever_came_after(self) -> None:
        good = {"tickets": (HEADER, day(1), day(2)), "traffic": ("time,site,gb", *samples(1, 1)),
                "sites": ("site,region", "A,N", "B,S"),
                "maintenance": ("start,end", "2025-01-01 01:00,2025-01-01 02:00",
                                "2025-01-02 01:00,2025-01-02 02:00")}
        bad = {"tickets": (HEADER, day(1), day(2, 9), day(5), "x,A,y,z"),
               "traffic": ("time,site,gb,junk", *(row + ",1" for row in samples(1, 900))),
               "sites": ("site,region", "A,wrong", "C,S"),
               "maintenance": ("start,end", "2025-01-01 00:00,2025-01-03 00:00")}
        later = {"tickets": (HEADER, day(3)), "traffic": ("time,site,gb", *samples(3, 2))}

        def ingest(files: dict[str, Any]) -> None:
            for kind, lines in files.items():
                self.call("ingest", f"--{kind}", self.write(f"{kind}.csv", *lines))

        def report() -> Json:
            self.call("report", "--from", "2025-01-01", "--to", "2025-01-04")
            return self.report()
        ingest(good)
        ingest(later)
        expected = report()
        (self.folder / "outscore.db").unlink()
        for files in (good, bad, later):
            ingest(files)
        self.assertNotEqual(report(), expected)
        for number in range(5, 9):
            self.call("undo", str(number))
        self.assertEqual(report(), expected)
        self.call("undo", "5", code=1)
        self.call("ingest", "--sites", "sites.csv")
        self.assert_told("undone")

    def test_status(self) -> None:
        self.write("t.csv", HEADER, day(1), day(2), "x,A,y,z")
        self.call("run", "--tickets", "t.csv", "--traffic", "gone.csv", code=1)
        status = " ".join(self.call("status").split())
        self.assertRegex(status, r"Last run: `outscore run` at 2\d+.* exited with 1")
        self.assertIn("t.csv 1 tickets loaded 3 1 2025-01-01 10:00 2025-01-02 11:00", status)
        self.assertIn("gone.csv 2 traffic refused", status)
        self.call("undo", "t.csv")
        self.assertIn("the data have changed since", self.call("status"))

    def test_a_source_that_has_gone_quiet_is_on_the_first_screen(self) -> None:
        self.write("a.csv", HEADER, *(day(number) for number in range(1, 32)))
        self.write("b.csv", HEADER, *(day(number) for number in range(1, 15)))
        self.write("k.csv", "time,site,gb", *(row for n in range(1, 31) for row in samples(n, 1)))
        self.write("outscore.ini", "period = 2025-01", "traffic = k.csv", "[noc]", "tickets = a.csv",
                   "[field]", "tickets = b.csv")
        quiet = [w["message"] for w in self.score()["data"]["warnings"] if w["code"] == "source_quiet"]
        self.assertEqual([message.split(":")[0] for message in quiet],
                         ["No tickets from 'field' since 2025-01-14 11", "No traffic since 2025-01-30 23"])
        page = self.files()["index.html"].decode()
        self.assertIn("gone quiet", page.split('id="summary"')[1].split("</section>")[0])
        self.assertNotIn("source_quiet", warnings(self.score("--from", "2025-01-01", "--to", "2025-01-15")))

    def test_so_is_one_whose_nightly_files_have_stopped_coming(self) -> None:
        for number in range(1, 5):
            self.write(f"in/{number}.csv", HEADER, day(number))
        self.assertNotIn("source_quiet", warnings(self.score("--tickets", "in")))
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database, database:
            database.execute("UPDATE imports SET loaded_at = loaded_at - (7 - id) * 86400")
        self.assertIn("source_quiet", warnings(self.score("--tickets", "in")))

    def test_quiet_prints_only_problems(self) -> None:
        self.assertEqual(self.call("run", SAMPLE, "--quiet") + self.stderr, "")
        self.call("run", "--tickets", self.write("t.csv", HEADER, day(1), "x,A,y,z"), "--quiet")
        self.assertEqual(self.stdout, "")
        self.assert_told("1 rejected", "warning: ")

    def test_progress_shows_on_a_terminal_only(self) -> None:
        rows = (SAMPLE / "traffic.csv").read_bytes()

        def errors(is_terminal: bool) -> bytes:
            reader, writer = pty.openpty() if is_terminal else os.pipe()
            with self.start("ingest", "--traffic", self.write_bytes("k.csv", rows), "--traffic", "-",
                            stdin=subprocess.PIPE, stderr=writer) as process:
                # Once the first file has loaded, the second is held back to make the work long.
                select.select([reader], [], [])
                time.sleep(0.3)
                process.communicate(rows)
            text = os.read(reader, 1 << 16)
            os.close(reader)
            os.close(writer)
            (self.folder / "outscore.db").unlink()
            return text
        self.assertRegex(errors(True), rb"\r\x1b\[K.*: \d+%")
        self.assertNotIn(b"%", errors(False))

    def test_any_row_order_quoting_and_thread_count_give_the_same_samples(self) -> None:
        header, *rows = (SAMPLE / "traffic.csv").read_text().splitlines()
        rows = [row for row in rows if not row.startswith("2025-10-26 02")]
        rows[40_000:40_000] = ["", "2025-09-01 00:30, spaced ,NA,1", "junk,A,1,1", header,
                               "2025-09-01 00:30,short,1", "2025-09-01 00:30,N-01,2 GB,"]
        shuffled = random.Random(5).sample(rows, len(rows))
        quoted = ['"' + row.replace(",", '",', 1) if row else row for row in rows]
        results = []
        for lines, threads in ((quoted, "1"), (rows, "1"), (rows, "4"), (shuffled, "2"), (rows[::-1], "2")):
            (self.folder / "outscore.db").unlink(missing_ok=True)
            self.call("ingest", "--traffic", self.write("k.csv", header, *lines), "--threads", threads,
                      "--tz", "Europe/Berlin")
            self.assertEqual([int(row["line"]) - 2 for row in self.export("rejects")],
                             [i for i, line in enumerate(lines) if "junk" in line or "short" in line])
            results.append(self.call("export", "traffic"))
        self.assertEqual(len(results[0].splitlines()), len(rows) - 3)
        self.assertEqual(len(set(results)), 1)


class Compatibility(Job):
    """tests/data/format-1.* are never made again: every later release must read them."""

    def assert_includes(self, actual: Any, expected: Any, path: str) -> None:
        if isinstance(expected, dict):
            for key, value in expected.items():
                self.assert_includes(actual[key], value, f"{path}.{key}")
        elif isinstance(expected, list):
            self.assertEqual(len(actual), len(expected), path)
            for index, value in enumerate(expected):
                self.assert_includes(actual[index], value, f"{path}[{index}]")
        elif isinstance(expected, float):
            self.assert_close(actual, expected, 1e-6, path)
        else:
            self.assertEqual(actual, expected, path)

    def test_a_format_1_database_gives_its_report(self) -> None:
        data = Path(__file__).parents[1] / "data"
        self.write_bytes("outscore.db", gzip.decompress((data / "format-1.db.gz").read_bytes()))
        expected = json.loads((data / "format-1.json").read_text())
        for refit in ((), ("--from", expected["window"]["from"], "--to", expected["window"]["to"])):
            self.call("report", *refit)
            self.assert_includes(self.report(), expected, "report")
