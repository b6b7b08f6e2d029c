# SPDX-License-Identifier: GPL-2.0
"""Check the shared guest after all other tests have used it.

Lockdep, kmemleak and gcov collect their results for as long as the guest runs.
These tests read those results, so conftest.py runs this file last. The soak(0)
marker makes a test run once in "make soak", with no share of the soak's
duration.
"""

import re

import pytest

from line_coverage import Coverage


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


def test_line_coverage(lab, record_property):
    """The tests must have executed at least 95% of the drivers' lines.

    The KUnit suites do not count, because they run in another guest.
    """
    coverage = Coverage(lab.guest, lab.machine.modules)
    record_property("line coverage without KUnit", f"{coverage} lines")
    assert len(coverage.lines) > 1000 and coverage.percent() >= 95, \
        coverage.missed()
