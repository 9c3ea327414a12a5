"""scripts/circles.py, on small trees of C files."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "circles.py"


def check(tree: dict[str, list[str]]) -> tuple[int, list[str]]:
    """The exit code and the lines printed. A file's line that names a header includes it."""
    with tempfile.TemporaryDirectory() as root:
        for name, lines in tree.items():
            file = Path(root, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            code = (f'#include "{line}"' if line.endswith(".h") else line for line in lines)
            file.write_text("\n".join(code))
        done = subprocess.run(
            [sys.executable, SCRIPT, *tree], cwd=root, capture_output=True, text=True
        )
    return done.returncode, done.stderr.splitlines()


class Circles(unittest.TestCase):
    def test_modules_in_a_circle_are_refused_though_no_header_is(self) -> None:
        tree = {"x/a.c": ["x/a.h", "x/b.h"], "x/b.h": ["x/c.h"], "x/c.c": ["x/a.h"]}
        told = [
            "circle: x/a -> x/b -> x/c -> x/a",
            "  x/a.c includes x/b.h",
            "  x/b.h includes x/c.h",
            "  x/c.c includes x/a.h",
        ]
        self.assertEqual(check(tree), (1, told))

    def test_folders_in_a_circle_are_refused_though_no_module_is(self) -> None:
        tree = {"x/in/deep/a.c": ["x/out/b.h"], "x/out/c.c": ["x/in/d.h"]}
        told = [
            "circle: x/in/ -> x/out/ -> x/in/",
            "  x/in/deep/a.c includes x/out/b.h",
            "  x/out/c.c includes x/in/d.h",
        ]
        self.assertEqual(check(tree), (1, told))

    def test_a_shared_header_hides_no_circle(self) -> None:
        tree = {
            "all.h": ["void page(void);", "char *title(int a, int b);"],
            "a.c": ["all.h", "void page(void) {", "    title(1, 2);", "}"],
            "b.c": ["all.h", "char *title(int a,", "            int b) {", "    later(page);", "}"],
        }
        told = ["circle: a -> b -> a", "  a.c calls title in b.c", "  b.c calls page in a.c"]
        self.assertEqual(check(tree), (1, told))
        tree["b.c"][3] = '    say("page", book->page, book.page); /* page */'
        self.assertEqual(check(tree), (0, []))

    def test_separate_circles_are_all_told(self) -> None:
        code, lines = check({"a.c": ["b.h"], "b.c": ["a.h"], "c.c": ["d.h"], "d.c": ["c.h"]})
        self.assertEqual(code, 1)
        self.assertIn("circle: a -> b -> a", lines)
        self.assertIn("circle: c -> d -> c", lines)

    def test_files_on_top_may_stand_above_and_below_the_folders(self) -> None:
        tree = {
            "x/driver.c": ["x/driver.h", "x/in/a.h", "x/out/a.h"],
            "x/in/a.c": ["x/in/a.h", "x/settings.h"],
            "x/out/a.c": ["x/out/a.h", "x/in/a.h", "x/settings.h"],
        }
        self.assertEqual(check(tree), (0, []))

    def test_an_empty_list_of_files_does_not_pass(self) -> None:
        self.assertEqual(check({})[0], 2)
