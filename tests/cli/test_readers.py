"""Other people and programs that use the database."""

import os
import shutil
import subprocess
import time
from contextlib import closing, contextmanager
from typing import Iterator

from harness import parse_csv
from test_nightly import HEADER, SAMPLE, Job, day, samples

STATE = "SELECT (SELECT count(*) FROM tickets), (SELECT count(*) FROM outages)"


class Shared(Job):
    def setUp(self) -> None:
        super().setUp()
        self.call("run", "--tickets", self.write("1.csv", HEADER, day(1)))
        self.write("2.csv", HEADER, day(2))

    @contextmanager
    def half_a_run(self) -> Iterator[None]:
        """It has loaded the second ticket, and waits for its traffic."""
        with self.start("run", "--tickets", "2.csv", "--traffic", "-", stdin=subprocess.PIPE) as run:
            assert run.stderr is not None
            self.assertIn(b"loaded", run.stderr.readline())
            yield
            run.communicate("\n".join(["time,site,gb", *samples(1, 1), ""]).encode())
        self.assertEqual(run.returncode, 0)


class Readers(Shared):
    def test_a_reader_keeps_its_view_and_stops_no_run(self) -> None:
        with self.reader() as reader:
            self.assertEqual(self.score("--tickets", "2.csv", "--wait", "0")["data"]["tickets"], 2)
            self.assert_told("only with `outscore backup`")
            self.assertEqual(reader.execute(STATE).fetchall(), [(1, 1)])
            self.assertEqual(self.ask(STATE), [(2, 2)])

    def test_nobody_sees_half_a_run(self) -> None:
        before = self.report()
        with self.half_a_run():
            self.assertEqual(self.ask(STATE), [(1, 1)])
            self.assertEqual(len(self.export("tickets", "--wait", "0")), 1)
            self.call("report", "--wait", "0")
            self.assertEqual(self.report(), before)
            self.assertIn("still running", self.status())
            self.assert_sound()
        self.assertEqual(self.ask(STATE), [(2, 2)])

    def test_files_stay_loaded_if_only_the_fit_fails(self) -> None:
        self.call("run", "--tickets", "2.csv", "--to", "2020-01-01", code=1)
        self.assertEqual(self.ask(STATE), [(2, 1)])

    def test_the_one_file_holds_all_though_a_tool_stays_connected(self) -> None:
        with closing(self.connect()) as idle:
            idle.execute(STATE).fetchall()
            self.call("run", "--tickets", "2.csv")
            self.assertEqual((self.folder / "outscore.db-wal").stat().st_size, 0)
            shutil.copy(self.database, self.folder / "copy.db")
        self.assertEqual(len(self.export("tickets", "--db", "copy.db")), 2)

    def test_someone_who_may_only_read(self) -> None:
        self.call("status")
        # Other tools need these, and can't make them.
        self.assertEqual({path.name for path in self.folder.glob("outscore.db-*")},
                         {"outscore.db-wal", "outscore.db-shm"})
        copies = self.open_folder("copies")
        for name in ("a?b#%41.db", f"{copies}/a.db"):
            shutil.copy(self.database, self.folder / name)
            (self.folder / name).chmod(0o444)
        for name in ("outscore.db", "a?b#%41.db", f"{copies}/a.db"):
            self.assertEqual(len(parse_csv(self.call_without_rights("export", "outages", "--db", name))), 1)
            self.call_without_rights("check", "--db", name)
        self.assertEqual(os.listdir(self.folder / copies), ["a.db"])

    def test_with_a_rollback_journal_a_reader_fails_the_run_in_plain_sight(self) -> None:
        self.call("ingest", "--tickets", "1.csv", "--journal", "none", code=2)
        self.call("ingest", "--tickets", "1.csv", "--journal", "rollback")
        self.call("fit")
        self.assertEqual(list(self.folder.glob("outscore.db-*")), [])
        with self.reader():
            self.call("run", SAMPLE, "--wait", "0", code=1)
            self.assertRegex(self.status(), f"exited with 1: .* in use by process {os.getpid()} ")
        self.call("ingest", "--tickets", "1.csv", "--journal", "auto")
        self.assertEqual(self.ask("PRAGMA journal_mode"), [("wal",)])


class Failures(Shared):
    def test_a_run_that_could_not_lock_shows_and_is_logged_later(self) -> None:
        with self.half_a_run():
            self.call("fit", "--wait", "0", code=1)
        self.assertRegex(self.status(), "Last run: `outscore fit`.* exited with 1: .* in use by")
        self.call("report", "--period", "2025-01")
        self.assertRegex(self.status(), "Last run: `outscore report`.* exited with 0")
        self.assertEqual(self.ask("SELECT command, exit_code FROM runs"),
                         [("run", 0), ("run", 0), ("fit", 1), ("report", 0)])

    def test_so_does_one_with_a_wrong_setting(self) -> None:
        for line, phrase in (("tickets = 2.csv\ncolour = red", "colour"), ("horizon = far", "far")):
            self.write("outscore.ini", line)
            self.call("run", code=2)
            self.write("outscore.ini")
            self.assertRegex(self.status(), f"exited with 2: .*{phrase}")

    def test_and_one_that_could_not_open_the_database(self) -> None:
        self.put_database(b"no database at all" * 100)
        self.call("run", "--tickets", "2.csv", code=1)
        self.assertRegex(self.status(code=1), "Last run: .* exited with 1: .* not an outscore database")

    def test_and_one_with_no_room_to_say_why(self) -> None:
        self.assertEqual(self.call_with_room(0, "run", "--tickets", "2.csv"), 1)
        self.assertRegex(self.status(), "exited with 1: .* disk may be full")

    def test_and_one_whose_first_write_fails(self) -> None:
        with self.reader():
            self.assertEqual(self.call_with_room(1000, "fit"), 1)
        self.assertRegex(self.status(), "Last run: `outscore fit`.* exited with 1")

    def test_and_one_that_could_not_write_in_the_folder(self) -> None:
        self.call_without_rights("run", "--tickets", "2.csv", code=1)
        self.assertRegex(" ".join(self.call_without_rights("status").split()),
                         "exited with 1: .*Permission denied")


class Backups(Shared):
    def test_during_a_run(self) -> None:
        self.database.chmod(0o600)
        with self.half_a_run():
            self.call("backup", "copy.db", "--wait", "0")
        self.assertEqual(self.ask(STATE, "copy.db"), [(1, 1)])
        self.assertEqual(self.ask("PRAGMA journal_mode", "copy.db"), [("delete",)])
        self.assertEqual([(path.name, path.stat().st_mode & 0o777) for path in self.folder.glob("*copy*")],
                         [("copy.db", 0o600)])
        self.put_database((self.folder / "copy.db").read_bytes())
        self.assertEqual(self.score("--tickets", "2.csv")["data"]["tickets"], 2)

    def test_at_any_moment_of_an_ingest(self) -> None:
        count = "SELECT total(samples) FROM traffic_blocks"
        seen: set[tuple[float]] = set()
        with self.start("ingest", SAMPLE, "--quiet") as ingest:
            while not seen or ingest.poll() is None:
                self.call("backup", "copy.db")
                seen.update(self.ask(count, "copy.db"))
                time.sleep(0.01)
        self.assertEqual(ingest.returncode, 0)
        self.assertLessEqual(seen, {(0,), *self.ask(count)})

    def test_only_an_earlier_backup_is_replaced_and_only_by_a_good_one(self) -> None:
        self.call("run", "--traffic", self.write("k.csv", "time,site,gb", *samples(1, 1.25)))
        self.call("backup", "copy.db")
        names = ("copy.db", "1.csv")
        before = [(self.folder / name).read_bytes() for name in names]
        for name in ("1.csv", "outscore.db", "outscore-report", "nowhere/copy.db"):
            self.call("backup", name, code=1)
        self.assertEqual(self.call_with_room(50_000, "backup", "copy.db"), 1)
        self.damage_double(1.25, 2.5)
        self.call("backup", "copy.db", code=1)
        self.assert_told("damaged")
        self.assertTrue([(self.folder / name).read_bytes() for name in names] == before)
        self.assertEqual(list(self.folder.glob(".outscore-draft*")), [])
