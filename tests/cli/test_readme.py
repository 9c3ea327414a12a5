"""The commands and queries that the README and the manual show."""

import os
import re
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from harness import ENVIRONMENT, OUTSCORE, ROOT, Case

README = (ROOT / "README.md").read_text()


def blocks(text: str, language: str) -> list[str]:
    return [body for name, body in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
            if name == language]


class Readme(Case):
    def test_its_commands_run(self) -> None:
        for path in (ROOT / "sample-data").glob("*.csv"):
            (self.folder / path.name).symlink_to(path)
        lines = "".join(blocks(README, "sh")).replace("\\\n", " ").splitlines()
        ours = [line for line in lines if line.startswith("outscore ")]
        self.assertGreaterEqual(len(ours), 3)
        for line in ours:
            done = subprocess.run(line, shell=True, cwd=self.folder, capture_output=True, check=False,
                                  env={**ENVIRONMENT, "PATH": f"{Path(OUTSCORE).parent}:{os.defpath}"})
            self.assertEqual(done.returncode, 0, (line, done.stderr))
        # The rest are scripts that build, which .ci/run runs or, for the install, simulates.
        script = (ROOT / ".ci/run").read_text()
        for line in set(lines) - set(ours):
            self.assertTrue(line.startswith("sudo apt") or line.split()[0] in script, line)

    def test_it_shows_what_the_demo_prints(self) -> None:
        summary = self.call("run", ROOT / "sample-data")
        self.assertIn(blocks(README, "text")[0], summary)

    def test_the_manuals_queries_return_rows(self) -> None:
        self.call("run", ROOT / "sample-data")
        queries = blocks((ROOT / "docs/database.md").read_text(), "sql")[0].split(";")[:-1]
        self.assertGreaterEqual(len(queries), 3)
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            for query in queries:
                self.assertTrue(database.execute(query).fetchall(), query)

    def test_links_lead_somewhere(self) -> None:
        for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
            for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), (page.name, target))
