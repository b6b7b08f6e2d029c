# SPDX-License-Identifier: GPL-2.0
"""Check the shared guest after all other tests have used it.

Lockdep, kmemleak and gcov collect their results for as long as the guest runs.
These tests read those results, so conftest.py runs this file last. The soak(0)
marker makes a test run once in "make soak", with no share of the soak's
duration.
"""

import json
import os
import re
import shutil
from collections import defaultdict

import pytest

from gnsim.guest import DEBUG
from gnsim.host import run


@pytest.mark.soak(0)
def test_lockdep_is_still_enabled(lab):
    """Lockdep disables itself after a report, or if its tables are full.

    It would then have missed the locking errors of all later tests.
    """
    assert re.search(rb"debug_locks: +1\n",
                     lab.guest.read("/proc/lockdep_stats"))


@pytest.mark.soak(0)
def test_nothing_leaked(lab):
    assert lab.leaks() == ""


def test_line_coverage(lab, tmp_path, record_property):
    """The tests must have executed at least 95% of the drivers' lines."""
    modules = lab.machine.modules
    # A source line can be compiled into several objects. It is covered if it
    # ran in any of them.
    lines = defaultdict(bool)
    for notes in [*modules.glob("drivers/**/*.gcno"),
                  *modules.glob("kunit/*.gcno")]:
        if notes.name.endswith(".mod.gcno"):
            continue
        counts = tmp_path / notes.with_suffix(".gcda").name
        counts.write_bytes(lab.guest.read(
            f"{DEBUG}/gcov{notes.with_suffix('.gcda')}"))
        shutil.copy(notes, tmp_path)
        report = json.loads(run(["gcov", "--json-format", "--stdout", counts]))
        for file in report["files"]:
            name = os.path.relpath(file["file"], modules)
            for line in file["lines"] if name.startswith("drivers/") else ():
                lines[name, line["line_number"]] |= line["count"] > 0
    missed = sorted(line for line, ran in lines.items() if not ran)
    percent = 100 - 100 * len(missed) / len(lines)
    record_property("line coverage", f"{percent:.1f}% of {len(lines)}")
    assert len(lines) > 1000 and percent >= 95, missed
