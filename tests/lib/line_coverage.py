# SPDX-License-Identifier: GPL-2.0
"""Measure with gcov which lines of drivers/ were executed."""

import json
import os
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

from gnsim.guest import DEBUG
from gnsim.host import run


class Coverage:
    """The executable lines of drivers/, and whether each one was executed."""

    def __init__(self, sources, objects, read_counts=Path.read_bytes):
        """Read the counters of every driver object.

        `sources` is the copy of the project that was compiled, and `objects`
        is its build directory. `read_counts` returns the contents of a .gcda
        file, given the path that the compiler chose for that file.
        """
        self.lines = defaultdict(bool)
        for source in sources.glob("drivers/**/*.c"):
            if not source.name.endswith(".mod.c"):
                built = objects / source.relative_to(sources)
                counts = read_counts(built.with_suffix(".gcda"))
                self._add(sources, _gcov(built.with_suffix(".gcno"), counts))

    @classmethod
    def of_guest(cls, guest, modules):
        """Return the coverage of the modules that `guest` has loaded."""
        return cls(modules, modules,
                   lambda path: guest.read(f"{DEBUG}/gcov{path}"))

    def _add(self, sources, report):
        for file in report["files"]:
            name = os.path.relpath(os.path.join(
                report["current_working_directory"], file["file"]), sources)
            # A line of a header can be compiled into several objects. It is
            # covered if it ran in any of them.
            for line in file["lines"] if name.startswith("drivers/") else ():
                self.lines[name, line["line_number"]] |= line["count"] > 0

    def _select(self, file):
        selected = {line: ran for line, ran in self.lines.items()
                    if file in (None, line[0])}
        assert selected, f"gcov has no data for {file or 'drivers/'}"
        return selected

    def percent(self, file=None):
        """Return the coverage of one file, or of all files, in percent."""
        selected = self._select(file)
        return 100 * sum(selected.values()) / len(selected)

    def missed(self, file=None):
        """Return (file, line number) for each line that was not executed."""
        return sorted(line for line, ran in self._select(file).items()
                      if not ran)

    def __str__(self):
        return f"{self.percent():.1f}% of {len(self.lines)}"


def _gcov(notes, counts):
    """Return gcov's report for one object, from its notes and its counters."""
    with tempfile.TemporaryDirectory() as directory:
        data = Path(shutil.copy(notes, directory)).with_suffix(".gcda")
        data.write_bytes(counts)
        return json.loads(run(["gcov", "--json-format", "--stdout", data]))
