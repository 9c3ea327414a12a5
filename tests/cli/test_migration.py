"""Databases that releases wrote. Those in tests/data are never made again once released."""

import gzip
import json
import shutil
from contextlib import closing
from pathlib import Path
from typing import Any

from stored_formats import BAD, DATA, GOOD, load
from test_nightly import Job

WINDOW = ("--from", "2025-01-01", "--to", "2025-01-04")


def measured(report: Any) -> Any:
    """Without what lies ahead, which a new fit finds by today's method."""
    if isinstance(report, dict):
        return {key: measured(value) for key, value in report.items()
                if key not in ("outlook", "forecast")}
    return [measured(item) for item in report] if isinstance(report, list) else report


def stored_report(path: Path) -> Any:
    """Savings and service are not stored: a report works them out by today's rules of what is a site's
    own. Of those, only what the stored links decide must stay."""
    report = json.loads(path.read_text())
    del report["improvements"]
    report["topology"] = {key: report["topology"][key] for key in ("link_count", "gateway_count")}
    for site in report["sites"]:
        site["service"] = {key: site["service"][key] for key in ("route", "depends_on", "dependent_sites")}
    return report


class Stored(Job):
    def unpack(self, name: str) -> None:
        self.put_database(gzip.decompress((DATA / f"{name}.db.gz").read_bytes()))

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

    def test_each_format_gives_its_report(self) -> None:
        reports = sorted(DATA.glob("format-*.json"))
        self.assertTrue(reports)
        for path in reports:
            self.unpack(path.stem)
            expected = stored_report(path)
            for refit in ((), ("--from", expected["window"]["from"], "--to", expected["window"]["to"])):
                self.call("report", *refit)
                for site in self.report()["sites"]:
                    if not site["groups"].get("service_hours"):
                        self.assert_close(site["sla"]["exposure_hours"], site["exposure_hours"], 1e-9)
                self.assert_includes(self.report(), measured(expected) if refit else expected, path.stem)
                self.assert_sound()

    def test_what_was_loaded_before_the_migration_can_be_undone_after_it(self) -> None:
        for kind, lines in GOOD.items():
            load(self.folder, kind, lines)
        self.call("report", *WINDOW)
        expected = self.report(), self.export("traffic"), self.export("tickets")
        self.unpack("history-1")
        self.assertEqual(self.export("traffic")[0]["gb"], "900")
        self.call("report", *WINDOW)
        self.assert_figures(self.report()["network"], downtime_hours=8.5 + 2 + 4)
        for number in range(len(BAD)):
            self.call("undo", str(len(GOOD) + 1 + number))
        self.call("report", *WINDOW)
        self.assert_figures(self.report()["network"], downtime_hours=1 + 2)
        self.assertEqual((self.report(), self.export("traffic"), self.export("tickets")), expected)
        self.assert_sound()

    def test_a_copy_that_cannot_be_migrated_is_read_and_left_as_it_is(self) -> None:
        self.unpack("format-1")
        before = self.database.read_bytes()
        self.call("check")
        self.call("backup", "copy.db")
        with self.reader():
            self.assertEqual(len(self.export("tickets")), 86)
        self.call_without_rights("report", "--out", self.open_folder("out"))
        self.assert_includes(self.report("out"), stored_report(DATA / "format-1.json"), "")
        self.assertTrue(self.database.read_bytes() == before)
        shutil.copy(self.folder / "copy.db", self.database)
        self.assertEqual(self.ask("PRAGMA user_version"), [(1,)])

    def test_a_reader_of_the_old_format_fails_the_run_in_plain_sight(self) -> None:
        self.unpack("format-1")
        with self.reader():
            self.call("fit", "--wait", "0", code=1)
            self.assertRegex(self.status(), "Last run: `outscore fit`.* exited with 1: .* in use by")
        self.call("fit")
        with self.reader():
            self.call("fit", "--wait", "0")

    def test_damage_from_before_the_migration_gets_no_checksum(self) -> None:
        self.unpack("history-1")
        self.damage_double(905, 9050)
        self.call("fit", *WINDOW, code=1)
        self.assert_told("damaged")

    def contents(self) -> list[str]:
        with closing(self.connect()) as database:
            return [str(database.execute("PRAGMA user_version").fetchone()), *database.iterdump()]

    def test_a_full_disk_leaves_one_format_or_the_other(self) -> None:
        self.unpack("format-1")
        old, size = self.contents(), self.database.stat().st_size
        outcomes = set()
        for limit in range(20_000, 2 * size, size // 6):
            self.unpack("format-1")
            self.call_with_room(limit, "undo", "99")
            self.assert_sound()
            outcomes.add(self.contents() == old)
            self.assertEqual(self.ask("PRAGMA user_version") == [(1,)], self.contents() == old)
            self.assertEqual(len(self.export("tickets")), 86)
        self.assertEqual(outcomes, {True, False})

    def test_a_kill_leaves_the_old_format_whole(self) -> None:
        self.unpack("format-1")
        # Earlier weeks, to make the migration long enough to be hit.
        self.ask("WITH back(s) AS (SELECT 3024000 UNION ALL SELECT s + 3024000 FROM back LIMIT 400)"
                 " INSERT INTO traffic_blocks SELECT series_id, week_start - s, samples, first_time - s,"
                 " last_time - s, minimum, maximum, total, runs, doubles FROM traffic_blocks, back")
        before = self.database.read_bytes()
        hits = 0
        for _ in range(5):
            self.put_database(before)
            written = self.database.stat().st_mtime_ns
            with self.start("undo", "99") as process:
                while self.database.stat().st_mtime_ns == written and process.poll() is None:
                    pass
                process.kill()
            self.assert_sound()
            if self.ask("PRAGMA user_version") == [(1,)]:
                hits += 1
                self.assertTrue(self.database.read_bytes() == before)
        self.assertGreater(hits, 0)
        self.call("fit")
        self.assert_sound()
