"""report.xlsx is replaced only by one that is whole."""

import resource
import subprocess
from datetime import datetime, timedelta

from harness import ENVIRONMENT, OUTSCORE, Case


class FullTemporaryFolder(Case):
    def test_the_last_workbook_stays(self) -> None:
        starts = [datetime(2025, 1, 1) + timedelta(hours=n) for n in range(5000)]
        self.score("--tickets", self.write("t.csv", "site,start,end", *(
            f"A,{start},{start + timedelta(minutes=5 + n % 40)}" for n, start in enumerate(starts))))
        book = self.folder / "outscore-report" / "report.xlsx"
        before = book.read_bytes()
        # Each file of the report is under this limit, and the sheet Outages is over it.
        limit = 600 * 1024
        done = subprocess.run(
            [OUTSCORE, "report"], cwd=self.folder, env=ENVIRONMENT, capture_output=True, check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"TMPDIR", done.stderr)
        self.assertEqual(book.read_bytes(), before)
