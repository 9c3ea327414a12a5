"""A job that runs every night with nobody watching."""

import os
import pty
import random
import re
import resource
import select
import shutil
import sqlite3
import struct
import subprocess
import time
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, Callable, Iterator
from zoneinfo import ZoneInfo, available_timezones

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

    @property
    def database(self) -> Path:
        return self.folder / "outscore.db"

    def put_database(self, data: bytes) -> None:
        for path in self.folder.glob("outscore.db*"):
            path.unlink()
        self.database.write_bytes(data)

    def connect(self, name: str = "outscore.db") -> sqlite3.Connection:
        return sqlite3.connect(self.folder / name, isolation_level=None)

    def ask(self, sql: str, name: str = "outscore.db") -> list[Any]:
        with closing(self.connect(name)) as database:
            return database.execute(sql).fetchall()

    @contextmanager
    def reader(self) -> Iterator[sqlite3.Connection]:
        """A tool that holds a read transaction."""
        with closing(self.connect()) as database:
            database.execute("BEGIN")
            database.execute("SELECT count(*) FROM tickets").fetchall()
            yield database

    def damage(self, sound: bytes, damaged: bytes) -> None:
        data = self.database.read_bytes()
        self.assertTrue(sound in data)
        self.put_database(data.replace(sound, damaged))

    def damage_double(self, sound: float, damaged: float) -> None:
        """In a blob, or else in a column, whose bytes SQLite stores the other way round."""
        order = "<d" if struct.pack("<d", sound) in self.database.read_bytes() else ">d"
        self.damage(struct.pack(order, sound), struct.pack(order, damaged))

    def status(self, code: int = 0) -> str:
        return " ".join(self.call("status", code=code).split())

    def call_with_room(self, limit: int, *arguments: object) -> int:
        """No file may grow beyond the limit, as on a full disk."""
        with self.start(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE,
                                                                          (limit, limit))) as process:
            self.stderr = process.communicate()[1].decode()
        return process.returncode

    def open_folder(self, name: str) -> str:
        (self.folder / name).mkdir(exist_ok=True)
        (self.folder / name).chmod(0o777)
        return name

    def call_without_rights(self, *arguments: str, code: int = 0) -> str:
        """As someone who can write only in open folders."""
        program = shutil.copy(OUTSCORE, self.folder)
        cache = str(self.folder / self.open_folder("cache"))
        modes = {path: path.stat().st_mode for path in (self.folder, *self.folder.glob("outscore*"))}
        for path in modes:
            path.chmod(0o555)
        done = subprocess.run([program, *arguments], cwd=self.folder, capture_output=True, text=True,
                              env={**ENVIRONMENT, "XDG_CACHE_HOME": cache}, check=False,
                              user=NOBODY if os.geteuid() == 0 else None)
        for path, mode in modes.items():
            path.chmod(mode)
        self.stderr = done.stderr
        self.assertEqual(done.returncode, code, done.stderr)
        return done.stdout

    def assert_sound(self) -> None:
        self.assertIn("is sound", self.call("check"))
        self.assertEqual(self.ask("PRAGMA integrity_check"), [("ok",)])


class Accidents(Job):
    def first_night(self) -> dict[str, bytes]:
        """Leaves a database and a report of the sample's tickets alone."""
        self.call("run", "--tickets", SAMPLE / "tickets.csv", "--tz", "Europe/Berlin")
        self.write("outscore-report/notes.txt", "mine")
        return self.files()

    def kill_at_any_moment(self, company: Callable[[], AbstractContextManager[Any]]) -> None:
        old = self.first_night()
        first = self.database.read_bytes()
        state = "SELECT (SELECT count(*) FROM imports), (SELECT count(*) FROM profiles)"
        before = self.ask(state)
        begun = time.monotonic()
        self.call("run", SAMPLE)
        length = time.monotonic() - begun
        new, after = self.files(), self.ask(state)
        killed = 0
        for step in range(12):
            self.put_database(first)
            for name, data in old.items():
                self.write_bytes(f"outscore-report/{name}", data)
            with company():
                with self.start("run", SAMPLE) as process:
                    time.sleep(length * step / 12)
                    process.kill()
                killed += process.returncode < 0
                self.assert_sound()
                self.assertIn(self.ask(state), (before, after))
                for name in new:
                    self.assertIn(self.files()[name], (old[name], new[name]), name)
                self.call("run", SAMPLE)
            self.assertTrue(self.files() == new, step)
        self.assertGreater(killed, 0)

    def test_a_kill_at_any_moment(self) -> None:
        self.kill_at_any_moment(nullcontext)

    def test_a_kill_with_a_reader_open(self) -> None:
        self.kill_at_any_moment(self.reader)

    def fill_the_disk(self, company: Callable[[], AbstractContextManager[Any]]) -> None:
        old = self.first_night()
        size = self.database.stat().st_size
        with company():
            for command, limit, phrase in ((("run", SAMPLE), size + 100_000, "nothing of this run was stored"),
                                           (("report",), 40_000, "outscore-report")):
                self.assertEqual(self.call_with_room(limit, *command), 1)
                self.assert_told("error: ", phrase)
                self.assertIn("exited with 1", self.status())
                self.assert_sound()
                self.assertTrue(self.files() == old)
            report = self.score(SAMPLE)
        self.assertEqual(report, self.score_afresh(SAMPLE))

    def test_a_full_disk(self) -> None:
        self.fill_the_disk(nullcontext)

    def test_a_full_disk_with_a_reader_open(self) -> None:
        self.fill_the_disk(self.reader)

    def test_unwritable_folders(self) -> None:
        old = self.first_night()
        tickets = self.write("t.csv", HEADER, day(1))
        for arguments, place in ((["report"], "outscore-report"),
                                 (["run", "--tickets", tickets], "outscore.db")):
            self.call_without_rights(*arguments, code=1)
            self.assertRegex(self.stderr, place + ".*Permission denied")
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
        self.assertEqual(self.loads(), everything[:1])
        self.assertEqual([row["gb"] for row in self.export("traffic")][::24], ["7", "7", "3"])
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
        status = self.status()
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
        rows[40_000:40_000] = ["", "2025-09-01 00:30, spaced ,NA,1,", "junk,A,1,1,", header,
                               "2025-09-01 00:30,short,1", "2025-09-01 00:30,N-01,2 GB,,"]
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


class Outlets(Job):
    def test_a_closed_pipe_changes_neither_the_report_nor_the_exit_code(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        with self.start("run", "--tickets", self.write("t.csv", HEADER, day(1)), "--target", "99.9",
                        "--fail-below-target", stdout=writer, stderr=writer) as process:
            self.assertEqual(process.wait(), 3)
        self.assert_figures(self.report()["network"], downtime_hours=1)
        with self.start("export", "tickets", stdout=writer) as process:
            self.assertEqual(process.communicate()[1], b"")

    def test_only_a_pipe_gets_control_characters(self) -> None:
        cause = "a\x1b[31m\x9b\u202e\rb"
        self.call("ingest", "--tickets", self.write("t.csv", HEADER + ",cause", f'{day(1)},"{cause}"'))
        self.assertIn(cause[:-2], self.call("export", "tickets"))
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        with self.start("export", "tickets", stdout=writer) as process:
            process.wait()
        shown = b""
        while shown.count(b"\n") < 2:
            shown += os.read(reader, 4096)
        self.assertIn(rb"a\x1b[31m\x9b\u202e", shown)
        self.assertTrue(shown.decode().replace("\r\n", "").isprintable())

    def test_the_timers_time_comes_once_on_every_night_in_every_zone(self) -> None:
        hour, minute = re.findall(r"OnCalendar=(\d+):(\d+)", (ROOT / "packaging/outscore.timer").read_text())[0]
        nights = [datetime(2025, 1, 1, int(hour), int(minute)) + timedelta(n) for n in range(365)]
        for zone in map(ZoneInfo, available_timezones()):
            odd = [night for night in nights if zone.utcoffset(night) != zone.utcoffset(night.replace(fold=1))]
            self.assertEqual(odd, [], zone)
