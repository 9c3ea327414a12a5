"""An archive of several exports is a folder, and a pipe may be named by a path."""

import gzip
import io
import os
import random
import subprocess
import tarfile
import zipfile

from harness import ENVIRONMENT, OUTSCORE, warnings
from reading import Reading
from workbook import workbook, zipped


def export(site: str) -> bytes:
    return f"site,start,end\n{site},2025-01-15 10:00,2025-01-15 11:30\n".encode()


def tarred(*members: tuple[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, data in members:
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


class Sites(Reading):
    def sites(self) -> str:
        return "".join(sorted(self.stored("tickets", "site")))


class Archives(Sites):
    def load(self, members: dict[str, bytes], code: int = 0) -> None:
        self.call("run", "--tickets", self.write_bytes("t.zip", zipped(members)), code=code)

    def imports(self) -> list[str]:
        return [path.removeprefix(f"{self.folder.resolve()}/")
                for path in self.query("SELECT path FROM imports ORDER BY id")]

    def test_each_export_is_an_import_in_the_order_of_names(self) -> None:
        book = workbook({"S": [("site", "start", "end"), ("C", "2025-01-15 10:00", "2025-01-15 11:00")]})
        self.load({"März/b.gz": gzip.compress(export("B")), "A.csv": export("A"), "c.xlsx": book,
                   "README": b"x", ".git/config": b"x", "n.db-wal": b"\0",
                   "d.tgz": tarred(("./e.csv", export("E")), ("../../d.csv", export("D")))})
        self.assertEqual(self.imports(), ["t.zip/A.csv", "t.zip/März/b.gz", "t.zip/c.xlsx",
                                          "t.zip/d.tgz/d.csv", "t.zip/d.tgz/e.csv"])
        self.assertEqual(self.sites(), "ABCDE")
        self.assertEqual(self.call("inspect", "--tickets", "t.zip").count("1 row of tickets"), 5)

    def test_members_of_one_name_both_load(self) -> None:
        self.ingest("tickets", tarred(("t.csv", export("A")), ("t.csv", export("B"))))
        self.assertEqual(self.sites(), "AB")

    def test_a_member_names_its_site(self) -> None:
        samples = b"time,gb\n2025-01-15 10:00,1\n"
        self.assertEqual(self.traffic(zipped({"North.csv": samples, "South.csv": samples}), "gb"),
                         ["North 01-15T10:00 1", "South 01-15T10:00 1"])

    def test_a_damaged_member_is_refused_alone(self) -> None:
        packed = zipped({f"{site}.csv": export(site) for site in "ABC"}, zipfile.ZIP_STORED)
        self.ingest("tickets", packed.replace(b"B,2025", b"X,2025"), name="t.zip", code=1)
        self.assert_told("t.zip/B.csv: can't unpack it")
        self.assertEqual(self.sites(), "AC")

    def test_a_refusal_stands_until_the_archive_is_mended(self) -> None:
        good = {"a.csv": export("A"), "b.csv": export("B")}
        self.call("ingest", "--tickets", self.write_bytes("t.zip", zipped(good)[:-30]), code=1)
        self.load({**good, "c.pdf": b"%PDF-"}, code=1)
        self.assertIn("t.zip/c.pdf", warnings(self.report())["file_refused"]["message"])
        self.assertEqual(len(self.query("SELECT path FROM imports WHERE status = 'refused'")), 1)
        self.assertIn("file_refused", warnings(self.score("--tickets", self.write_bytes("d.csv", export("D")))))
        self.load(good)
        self.assertNotIn("file_refused", warnings(self.report()))

    def test_an_unchanged_archive_is_not_unpacked(self) -> None:
        noise = random.Random(1).randbytes(2**21)
        self.ingest("tickets", tarred(("a.csv", export("A")), ("b.csv", export("B")), ("c.tmp", noise)))
        # Unpacking so much would need the temporary folder.
        for options, code, words in (((), 0, b"2 files unchanged"), (("--reload",), 1, b"TMPDIR")):
            done = subprocess.run([OUTSCORE, "ingest", "--tickets", "f.csv", *options], cwd=self.folder,
                                  env={**ENVIRONMENT, "TMPDIR": str(self.folder / "none")},
                                  capture_output=True, check=False)
            self.assertEqual(done.returncode, code)
            self.assertIn(words, done.stderr)

    def test_a_member_stays_undone_as_its_archive_grows(self) -> None:
        members = {"a.csv": export("A"), "b.csv": export("B")}
        self.load(members)
        self.call("undo", "t.zip/a.csv")
        self.call("ingest", "--tickets", "t.zip")
        self.assertEqual(self.sites(), "B")
        self.load({**members, "c.csv": export("C")})
        self.assertEqual(self.sites(), "BC")
        self.load({**members, "a.csv": export("D")})
        self.assertEqual(self.sites(), "BCD")

    def test_limits(self) -> None:
        nested = export("C")
        for site in "CBA":
            nested = zipped({"t.csv": export(site), "inner": nested})
        self.ingest("tickets", nested, code=1)
        self.assert_told("f.csv/inner/inner", "limit of 2 archives")
        self.assertEqual(self.sites(), "AB")
        # Each of these is under the limit, but not all together.
        bomb = zipped({f"{n}.pdf": b"%PDF-" + bytes(40 * 2**20) for n in range(5)})
        self.ingest("tickets", bomb, code=1)
        self.assert_told("4.pdf: it unpacks to over 500 times")


class Pipes(Sites):
    def test_one_descriptor_brings_other_exports_each_time(self) -> None:
        self.call("ingest", "--tickets", "/dev/stdin", stdin=export("A"))
        self.call("ingest", "--tickets", "/dev/fd/0", stdin=gzip.compress(export("B")))
        self.call("ingest", "--tickets", "/dev/stdin", "--tz", "Asia/Dubai",
                  stdin=zipped({"c.csv": export("C"), "d.csv": export("D")}))
        self.assertEqual(self.sites(), "ABCD")
        self.assertEqual(set(self.query("SELECT path || status FROM imports")), {"-loaded"})

    def test_a_named_pipe(self) -> None:
        os.mkfifo(self.folder / "feed")
        for site in "AB":
            self.write_bytes("t.csv", export(site) + b"\n" * 2**21)
            with subprocess.Popen(["cp", "t.csv", "feed"], cwd=self.folder):
                self.call("ingest", "--tickets", "feed")
        self.assertEqual(self.sites(), "AB")

    def test_a_database_beside_the_exports_is_passed_over(self) -> None:
        for name in ("n.db", "n.db-wal", "n.db-shm", "n.sqlite-wal", "n.db-journal"):
            self.write_bytes(f"in/{name}", b"\0")
        self.write_bytes("in/berlin-wal", export("A"))
        self.call("ingest", "--tickets", "in")
        self.assertEqual(self.sites(), "A")
