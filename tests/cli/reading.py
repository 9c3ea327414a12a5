"""Loads one file into a new database, and gives back what was stored."""

import re
import sqlite3
from contextlib import closing
from typing import Union

from harness import Case

Content = Union[str, bytes]


class Reading(Case):
    def ingest(self, kind: str, content: Content, *options: str, name: str = "f.csv",
               code: int = 0) -> None:
        (self.folder / "outscore.db").unlink(missing_ok=True)
        self.write_bytes(name, content.encode() if isinstance(content, str) else content)
        self.call("ingest", f"--{kind}", name, *options, code=code)
        self.said = self.stderr

    def stored(self, kind: str, *columns: str) -> list[str]:
        """Each record's columns with spaces between; times in UTC, and short."""
        return [" ".join(re.sub(r"^2025-(.*T..:..(?::(?!00)..)?)(:00)?Z$", r"\1", row[column])
                         for column in columns).strip() for row in self.export(kind, "--tz", "UTC")]

    def outages(self) -> list[str]:
        return self.stored("tickets", "site", "start", "end")

    def tickets(self, content: Content, *options: str) -> list[str]:
        self.ingest("tickets", content, *options)
        self.assertNotIn("rejected", self.said)
        return self.outages()

    def traffic(self, content: Content, metric: str, *options: str, name: str = "f.csv") -> list[str]:
        self.ingest("traffic", content, *options, name=name)
        self.assertNotIn("rejected", self.said)
        header = next(key for key in self.export("traffic")[0] if key.split(" ")[0] == metric)
        return self.stored("traffic", "site", "time", header)

    def refused(self, kind: str, content: Content, cause: str, *options: str) -> None:
        self.ingest(kind, content, *options, code=1)
        self.assert_told("f.csv", cause)
        self.assertEqual(self.export("tickets") + self.export("traffic"), [])

    def query(self, sql: str) -> list[str]:
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database:
            return [row[0] for row in database.execute(sql)]

    def warned(self) -> list[str]:
        return self.query("SELECT code FROM import_warnings ORDER BY code")
