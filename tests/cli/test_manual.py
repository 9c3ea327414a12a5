"""The commands, queries and links that the README and the manual show."""

import re
import sqlite3
from contextlib import closing

from harness import ROOT, Case
from transcripts import PAGES, STEP, fenced, refreshed

FIRST_PAGES = (ROOT / "README.md", ROOT / "docs/guide.md")


def anchors(text: str) -> set[str]:
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", text, re.MULTILINE)}


class Manual(Case):
    maxDiff = None

    def test_commands_print_what_the_pages_show(self) -> None:
        for page in FIRST_PAGES:
            steps = STEP.findall("".join(fenced("console").findall(page.read_text())))
            self.assertGreaterEqual(len(steps), 4, page.name)
        for page in PAGES:
            with self.subTest(page.name):
                self.assertEqual(page.read_text(), refreshed(page),
                                 "If the new output is right, run tests/cli/transcripts.py")

    def test_the_commands_that_build_and_install_are_those_of_ci(self) -> None:
        script = (ROOT / ".ci/run").read_text()
        for page in FIRST_PAGES:
            for line in "".join(fenced("sh").findall(page.read_text())).splitlines():
                self.assertTrue(line.startswith("sudo apt") or f"\n{line.split()[0]}" in script, line)

    def test_queries_return_rows(self) -> None:
        self.call("run", ROOT / "sample-data")
        queries = "".join(fenced("sql").findall((ROOT / "docs/database.md").read_text())).split(";")[:-1]
        self.assertGreaterEqual(len(queries), 3)
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            for query in queries:
                self.assertTrue(database.execute(query).fetchall(), query)

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    self.assertIn(anchor, anchors(target.read_text()), page.name)
