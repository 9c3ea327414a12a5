"""The limits of docs/inputs.md."""

import gzip
import sqlite3
import zlib
from contextlib import closing

from reading import Reading
from workbook import Raw, workbook, zipped

HEADER = "site,start,end\n"


class Limits(Reading):
    def test_a_row_and_its_columns(self) -> None:
        self.refused("tickets", HEADER + "x" * 2**21, "line 2: the row is longer than the limit")
        self.refused("traffic", "time" + ",a" * 20000, "limit of 20000 columns")
        self.refused("traffic", "time,site" + "".join(f",m{n}" for n in range(2001))
                     + "\n2025-01-15,A" + ",1" * 2001, "limit of 2000 metrics")

    def test_packing(self) -> None:
        packer = zlib.compressobj(wbits=31)
        bomb = b"".join(packer.compress(b"\n" * 2**20) for _ in range(160)) + packer.flush()
        self.refused("tickets", bomb, "over 500 times its size")
        nested = HEADER.encode()
        for _ in range(4):
            nested = gzip.compress(nested)
        self.refused("tickets", nested, "limit of 3 times")
        self.refused("tickets", zipped({str(n): b"" for n in range(10001)}), "limit of 10000 files")

    def test_a_workbooks_cells(self) -> None:
        self.refused("tickets", workbook({"S": [("x" * 2**21,)]}), "limit of 1 MiB")
        self.refused("tickets", workbook({"S": [(Raw("", "<x>" * 70 + "</x>" * 70),)]}), "too deep")

    def test_sites(self) -> None:
        self.ingest("tickets", HEADER)
        with closing(sqlite3.connect(self.folder / "outscore.db")) as database, database:
            database.execute("INSERT INTO sites VALUES (249999, 'x', 'x')")
        self.call("ingest", "--sites", self.write("a.csv", "site", "A"))
        self.call("ingest", "--sites", self.write("b.csv", "site", "B"), code=1)
        self.assert_told("limit of 250000 sites")

    def test_names(self) -> None:
        rows = "".join(f"2025-01-15,A,{n}{'x' * 900000},1\n" for n in range(40))
        self.refused("traffic", "time,site,cell,gb\n2025-01-15,A,1,1\n" + rows, "limit of 32 MiB")

    def test_a_hopeless_file_is_not_read_to_its_end(self) -> None:
        self.refused("tickets", HEADER + "A,x,y\n" * 100100, "100,000 of 100,000 rows are bad")
