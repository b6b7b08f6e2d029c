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
from gnsim.kernel import is_source


class Coverage:
    """The executable lines of drivers/, and whether each one was executed."""

    def __init__(self, guest, modules):
        """Read the counters of the drivers that `guest` has loaded.

        `modules` is the directory in which the drivers were built.
        """
        self.lines = defaultdict(bool)
        for source in filter(is_source, modules.glob("drivers/**/*.c")):
            counts = guest.read(f"{DEBUG}/gcov{source.with_suffix('.gcda')}")
            for file in _gcov(source.with_suffix(".gcno"), counts)["files"]:
                self._add(os.path.relpath(file["file"], modules), file)

    def _add(self, name, file):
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
