# SPDX-License-Identifier: GPL-2.0
"""What all the other tests have done to the shared guest. These run last."""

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
    assert re.search(rb"debug_locks: +1\n",
                     lab.guest.read("/proc/lockdep_stats"))


@pytest.mark.soak(0)
def test_nothing_leaked(lab):
    assert lab.leaks() == ""


def test_line_coverage(lab, tmp_path, record_property):
    modules = lab.machine.modules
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
