"""Bytes that change on the disk must not pass as data."""

import random
import re
import shlex
import struct
import subprocess
import zlib
from contextlib import closing

from harness import ENVIRONMENT, OUTSCORE
from test_nightly import HEADER, Job, day, samples

FILES = ("--tickets", "t.csv", "--traffic", "k.csv")


class Damage(Job):
    def setUp(self) -> None:
        super().setUp()
        self.write("t.csv", HEADER + ",cause", day(1) + ",Lightning", day(9, 2) + ",Flood")
        self.write("k.csv", "time,site,gb", *samples(1, 1.25), *samples(9, 3.75))
        self.sound = self.score(*FILES)

    def check(self) -> str:
        return " ".join(self.call("check", code=1).split())

    def follow_advice(self) -> None:
        _, path, sql = shlex.split(re.findall(r"^ +(sqlite3 .*)", self.call("check", code=1), re.M)[0])
        with closing(self.connect(path)) as database:
            database.executescript(sql)

    def test_the_checksum_is_the_documented_one(self) -> None:
        blocks = self.ask("SELECT series_id, week_start, runs, doubles, checksum FROM traffic_blocks")
        self.assertEqual(len(blocks), 2)
        for series, week, runs, doubles, checksum in blocks:
            self.assertEqual(zlib.crc32(struct.pack("<qq", series, week) + runs + doubles), checksum)

    def test_a_block(self) -> None:
        self.damage_double(3.75, 7.5)
        for command in (("fit",), ("export", "traffic"), ("run", *FILES, "--reload")):
            self.call(*command, code=1)
            self.assert_told("damaged", "outscore check")
        self.assertIn("gb at A for the week from 2025-01-06", self.check())
        self.follow_advice()
        self.assertEqual(self.score(*FILES, "--reload"), self.sound)

    def test_a_blocks_plain_columns(self) -> None:
        whole = self.database.read_bytes()
        for column in ("series_id", "week_start", "samples", "first_time", "last_time", "minimum",
                       "maximum", "total"):
            self.put_database(whole)
            self.ask(f"UPDATE traffic_blocks SET {column} = {column} + 1 WHERE rowid = 1")
            self.assertIn("is damaged", self.check(), column)

    def test_samples_that_undo_would_bring_back(self) -> None:
        self.call("ingest", "--traffic", self.write("k.csv", "time,site,gb", *samples(9, 5)))
        self.ask("UPDATE traffic_shadows SET doubles = zeroblob(length(doubles))")
        self.call("undo", "last", code=1)
        self.assertIn("Replaced samples", self.check())
        self.follow_advice()
        self.assert_sound()

    def test_a_ticket_is_not_made_good_by_loading_others(self) -> None:
        self.damage(b"Lightning", b"Lightnong")
        for command in (("ingest", "--tickets", self.write("u.csv", HEADER, day(10))), ("fit",), ("report",),
                        ("export", "tickets"), ("model", "loss", "--db", "outscore.db")):
            self.call(*command, code=1)
            self.assert_told("ticket_rows is damaged")
        self.assertIn("is damaged", self.status())
        self.assertIn("table ticket_rows", self.check())
        self.follow_advice()
        self.score(*FILES, "--reload")
        self.assert_sound()

    def test_an_old_ticket_among_many(self) -> None:
        rows = [f"N{number},S{number % 9},{1736000000 + 900 * number},{1736000600 + 900 * number}"
                for number in range(5000)]
        self.call("ingest", "--tickets", self.write("many.csv", HEADER, *rows))
        self.call("ingest", "--tickets", self.write("few.csv", HEADER, *rows[2000:2003], day(28)))
        self.assert_sound()
        self.damage(b"Lightning", b"Lightnong")
        self.call("ingest", "--tickets", self.write("u.csv", HEADER, day(29)))
        self.call("fit", code=1)
        self.assert_told("ticket_rows is damaged")

    def test_a_figure_of_the_fit(self) -> None:
        self.damage_double(self.ask("SELECT availability FROM figures WHERE scope = 'network'")[0][0], 0.5)
        self.call("report", code=1)
        self.assertIn("Run `outscore fit`", self.check())
        self.assertEqual(self.score(*FILES), self.sound)

    def test_an_index(self) -> None:
        index = "traffic_blocks_by_series"
        page, = self.ask(f"SELECT rootpage FROM sqlite_master WHERE name = '{index}'")[0]
        data = bytearray(self.database.read_bytes())
        data[page * 16384 - 1] ^= 1
        self.put_database(bytes(data))
        self.assertIn(index, self.check())
        self.follow_advice()
        self.assertEqual(self.score(*FILES), self.sound)

    def test_a_file_that_is_cut_or_lacks_a_table(self) -> None:
        self.ask("DROP TABLE rejects")
        self.assertRegex(self.check(), "rejects.* is missing.*With a backup")
        self.put_database(self.database.read_bytes()[:200_000])
        self.assertIn("With a backup", self.check())

    def test_an_edit_through_sqlite_is_no_damage(self) -> None:
        self.ask("UPDATE ticket_rows SET end_time = end_time + 3600")
        self.ask("CREATE TABLE mine AS SELECT * FROM figures")
        self.ask("VACUUM")
        self.assert_sound()
        self.assert_figures(self.score(*FILES)["network"], downtime_hours=2 + 3)
        self.damage(b"Lightning", b"Lightnong")
        self.call("fit", code=1)

    def test_check_finds_whatever_changes_the_report(self) -> None:
        whole = self.database.read_bytes()
        used = [place for place in range(100, len(whole)) if whole[place]]
        noticed = 0
        for place in random.Random(1).sample(used, 40):
            self.put_database(whole[:place] + bytes([whole[place] ^ 0x10]) + whole[place + 1:])
            check, report = (subprocess.run([OUTSCORE, command], cwd=self.folder, env=ENVIRONMENT,
                                            capture_output=True, check=False).returncode
                             for command in ("check", "report"))
            self.assertLessEqual({check, report}, {0, 1}, place)
            self.assertTrue(check == 1 or (report == 0 and self.report() == self.sound), place)
            noticed += check
        self.assertGreater(noticed, 0)
