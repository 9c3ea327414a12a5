"""Runs the `console` blocks of the README and the manual.

To bring the output that they show up to date: python3 tests/cli/transcripts.py

A page is one shell session, which begins at the root of a scratch clone. The lines after a
`$ command` are its two streams, as a terminal shows them. A last line `...` cuts them after as many
paragraphs as are shown. With no lines, the output is left out. The command must fail if a line
begins with `error:`, and succeed otherwise.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from harness import ENVIRONMENT, OUTSCORE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
STEP = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<shown>(?:(?!\$ ).*\n)*)", re.MULTILINE)
CUT = "...\n"


def fenced(language: str) -> re.Pattern[str]:
    """Matches the body of each block in that language."""
    return re.compile(rf"(?<=^```{language}\n).*?(?=^```)", re.DOTALL | re.MULTILINE)


def run_session(commands: list[str]) -> list[tuple[str, str]]:
    """Each command's output and exit code."""
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch)
        # The sample's files also lie at the root, where they stand for the reader's own.
        for path in (ROOT / "docs", ROOT / "sample-data", *(ROOT / "sample-data").glob("*.csv")):
            (clone / path.name).symlink_to(path)
        (clone / "build").mkdir()
        (clone / "build/outscore").symlink_to(OUTSCORE)
        script = "".join(f"{command}\nprintf '\\0%d\\0' $?\n" for command in commands)
        done = subprocess.run(["bash", "-c", script], cwd=clone, check=True, encoding="utf-8",
                              env={**ENVIRONMENT, "PATH": f"{clone / 'build'}:{os.defpath}"},
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
    fields = done.stdout.split("\0")
    return list(zip(fields[::2], fields[1::2]))


def refreshed(page: Path) -> str:
    """The page with today's output. Raises if a command does not end as the page says."""
    text = page.read_text()
    results = iter(run_session([step["command"] for block in fenced("console").findall(text)
                                for step in STEP.finditer(block)]))

    def refresh(step: re.Match[str]) -> str:
        command, shown = step["command"], step["shown"]
        output, code = next(results)
        if code not in (("1", "2") if re.search("^error:", shown, re.MULTILINE) else ("0",)):
            raise AssertionError(f"{page.name}: `{command}` exited with {code}:\n{output}")
        if shown.endswith("\n" + CUT):
            paragraphs = output.rstrip("\n").split("\n\n")[:shown.count("\n\n") + 1]
            output = "\n\n".join(paragraphs) + "\n" + CUT
        return f"$ {command}\n{output if shown else ''}"

    return fenced("console").sub(lambda block: STEP.sub(refresh, block[0]), text)


if __name__ == "__main__":
    for stale in PAGES:
        stale.write_text(refreshed(stale))
