# SPDX-License-Identifier: GPL-2.0
"""Run the KUnit suites as a module, against the real driver modules.

The suites get a guest of their own, so that its gcov counters show what KUnit
alone executes.
"""

import re
import time
from types import SimpleNamespace

import pytest

import kunit_suites
from gnsim.guest import DEBUG
from lab import SPLAT, Lab, Machine
from line_coverage import Coverage

# The tests share one run of the suites, so they must be in the same process.
pytestmark = pytest.mark.xdist_group("kunit")


def ktap(results):
    """Join the results of several suites, as if one run had printed them.

    debugfs presents each suite as a whole run, with a two-line header and
    with the suite's number always 1.
    """
    return f"KTAP version 1\n1..{len(results)}\n" + "".join(
        re.sub(r"(?m)^((?:not )?ok) 1 ", rf"\1 {number} ",
               text.split("\n", 2)[2])
        for number, text in enumerate(results, 1))


@pytest.fixture(scope="module")
def run():
    """The outcome of loading and unloading the module of the suites."""
    machine = Machine("debug", "GCOV_PROFILE=y")
    try:
        lab = Lab(machine)
        start = time.monotonic()
        lab.guest.insmod("gnled_kunit")
        seconds = time.monotonic() - start
        results = [lab.guest.read(f"{DEBUG}/kunit/{suite}/results").decode()
                   for suite in lab.guest.listdir(f"{DEBUG}/kunit")]
        lab.guest.rmmod("gnled_kunit")
        return SimpleNamespace(
            results=results, seconds=seconds, leaks=lab.leaks(),
            coverage=Coverage.of_guest(lab.guest, machine.modules),
            log=lab.guest.log())
    finally:
        machine.close()


def test_all_suites_pass(run, record_property):
    report = kunit_suites.parse(ktap(run.results))
    record_property("KUnit", f"{kunit_suites.summary(report)}, "
                    f"in {run.seconds:.0f} s")
    assert kunit_suites.result_problems(report) == [], \
        re.sub(r".*(\[PASSED\]|== \w+( \(.*\))? +=).*\n", "", report)


def test_suites_cause_no_splat_and_no_leak(run):
    """Other errors in the log are expected, because many cases provoke one."""
    assert not list(filter(SPLAT.search, run.log)), "\n".join(run.log)
    assert run.leaks == ""


def test_kunit_alone_meets_the_coverage_targets(run, record_property):
    record_property("KUnit line coverage", kunit_suites.describe(run.coverage))
    assert kunit_suites.coverage_problems(run.coverage) == []


@pytest.mark.parametrize("replacement, total", [
    (r"\1ok \2 #\3", "errors: "),
    (r"\1ok \2 \3 # SKIP", "skipped: 1"),
    (r"\1not ok \2 \3", "failed: 1")], ids=["lost", "skipped", "failed"])
def test_one_bad_case_makes_the_run_unclean(run, replacement, total):
    """kunit.py loses a case if the name of the case contains "#"."""
    output = re.sub(r"(?m)^( {8})ok (\d+) (.*)", replacement,
                    ktap(run.results), count=1)
    problem = kunit_suites.result_problems(kunit_suites.parse(output))[0]
    assert total in problem


def test_a_suite_that_did_not_run_is_noticed(run):
    problem, = kunit_suites.result_problems(
        kunit_suites.parse(ktap(run.results[1:])))
    assert problem.endswith(min(kunit_suites.suite_names()))


def test_coverage_without_the_suites_misses_every_target():
    machine = Machine("debug", "GCOV_PROFILE=y")
    try:
        idle = Coverage.of_guest(machine.rig.guest, machine.modules)
    finally:
        machine.close()
    assert len(kunit_suites.coverage_problems(idle)) \
        == 1 + len(kunit_suites.PURE_FILES) > 10
