# SPDX-License-Identifier: GPL-2.0
"""Run the KUnit suites as a module, against the real driver modules."""

import contextlib
import re

import pytest

import kunit_suites
from lab import SPLAT, Machine
from line_coverage import Coverage

# The tests share one run of the suites, so they must be in the same process.
pytestmark = pytest.mark.xdist_group("kunit")


@pytest.fixture(scope="module")
def run():
    return kunit_suites.run_as_module()


def test_all_suites_pass(run, record_property):
    report = kunit_suites.report_of(run.results)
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
    # The cases of a parameterised test are indented by eight spaces.
    case = re.compile(r"(?m)^( {8})ok (\d+) (.*)")
    first, *others = sorted(run.results, key=lambda r: not case.search(r))
    report = kunit_suites.report_of(
        [case.sub(replacement, first, count=1), *others])
    assert total in kunit_suites.result_problems(report)[0]


def test_a_suite_that_did_not_run_is_noticed(run):
    problem, = kunit_suites.result_problems(
        kunit_suites.report_of(run.results[1:]))
    assert problem.endswith(min(kunit_suites.suite_names()))


def test_coverage_without_the_suites_misses_every_target():
    with contextlib.closing(Machine("debug", "GCOV_PROFILE=y")) as machine:
        idle = Coverage(machine.rig.guest, machine.modules)
    assert len(kunit_suites.coverage_problems(idle)) \
        == 1 + len(kunit_suites.PURE_FILES) > 10
