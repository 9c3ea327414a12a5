"""A script that was written against a release keeps working."""

import unittest

from promises import offered, promised


class Promises(unittest.TestCase):
    def test_every_released_name_is_still_offered(self) -> None:
        names = promised()
        self.assertEqual({name.split()[0] for name in names},
                         {"command", "option", "exit", "file", "json", "csv", "sheet", "table"})
        gone = sorted(names - offered())
        if gone:
            self.fail("A release offered these names, and users' scripts may rely on them. Bring them "
                      "back; never take them off tests/data/promises.txt.\n  " + "\n  ".join(gone))
