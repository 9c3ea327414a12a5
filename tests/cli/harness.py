"""Runs the built program in a scratch folder, as a user would."""

import csv
import io
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
OUTSCORE = os.path.abspath(os.environ.get("OUTSCORE", ROOT / "build" / "outscore"))
Json = dict[str, Any]

# A sanitizer's exit code would otherwise be 1, which tests of bad input expect.
ENVIRONMENT = {**os.environ, "ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99",
               "G_DEBUG": "fatal-warnings", "G_SLICE": "always-malloc", "TZ": "Asia/Tokyo"}


def site(report: Json, name: str) -> Json:
    return next(entry for entry in report["sites"] if entry["site"] == name)


def full_outlook(score: Json) -> Json:
    """The outlook as the models take it: full outages that come as often and lose as much."""
    outlook = score["outlook"]
    mttr = outlook["mttr_hours"] * outlook["mean_depth"]
    return {**outlook, "mttr_hours": mttr,
            "mtbf_hours": outlook["mtbf_hours"] + outlook["mttr_hours"] - mttr}


def warnings(report: Json) -> dict[str, Json]:
    return {entry["code"]: entry for entry in report["data"]["warnings"]}


def parse_csv(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


class Case(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.stdout = self.stderr = ""

    def write(self, name: str, *lines: str) -> str:
        return self.write_bytes(name, "".join(line + "\n" for line in lines).encode())

    def write_bytes(self, name: str, data: bytes) -> str:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(data)
        return name

    def call(self, *arguments: Union[str, Path], code: int = 0,
             stdin: Optional[bytes] = None) -> str:
        done = subprocess.run([OUTSCORE, *map(str, arguments)], cwd=self.folder, env=ENVIRONMENT,
                              input=stdin or b"", capture_output=True, check=False)
        self.stdout, self.stderr = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(done.returncode, code, self.stderr)
        return self.stdout

    def report(self, out: str = "outscore-report") -> Json:
        report: Json = json.loads((self.folder / out / "report.json").read_text())
        return report

    def score(self, *arguments: Union[str, Path], code: int = 0) -> Json:
        """`outscore run` on the database as it stands."""
        self.call("run", *arguments, code=code)
        return self.report()

    def score_afresh(self, *arguments: Union[str, Path], code: int = 0) -> Json:
        (self.folder / "outscore.db").unlink(missing_ok=True)
        return self.score(*arguments, code=code)

    def export(self, what: str, *arguments: str) -> list[dict[str, str]]:
        return parse_csv(self.call("export", what, *arguments))

    def assert_figures(self, score: Json, **expected: Optional[float]) -> None:
        for key, value in expected.items():
            if value is None:
                self.assertIsNone(score[key], key)
            else:
                self.assert_close(score[key], value, 1e-6, key)

    def assert_close(self, actual: float, expected: float, tolerance: float,
                     what: str = "") -> None:
        self.assertAlmostEqual(actual, expected, delta=abs(expected) * tolerance, msg=what)

    def assert_told(self, *phrases: str) -> None:
        for phrase in phrases:
            self.assertIn(phrase, self.stderr)

    def score_sample_unlinked(self) -> Json:
        """With no links every outage is its site's own, so the models take the report's outlooks."""
        shutil.copytree(ROOT / "sample-data", self.folder / "in")
        config = self.folder / "in/outscore.ini"
        config.write_text(config.read_text().split("[model")[0].replace("links = links.csv", ""))
        (self.folder / "in/links.csv").unlink()
        return self.score("in")
