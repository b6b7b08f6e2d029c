# SPDX-License-Identifier: GPL-2.0
"""Run the KUnit suites, and judge their results and their line coverage.

When run as a program, this module implements "make kunit". It runs the suites
twice: built into a kernel with kunit.py, and then as a module to measure their
coverage. It fails unless both runs are clean and the coverage meets its
targets.
"""

import contextlib
import re
import subprocess
import sys
import time
from types import SimpleNamespace

import in_tree
from gnsim import kernel
from gnsim.guest import DEBUG
from gnsim.host import JOBS, ROOT, clean_env, say
from lab import Lab, Machine
from line_coverage import Coverage

KUNIT_PY = "tools/testing/kunit/kunit.py"
# A suite is named after its module and its file. This maps each directory of
# kunit/ to the first part of the name.
SUBSYSTEMS = {"core": "gnled_core", "display": "gnled_display",
              "ge1604n": "ge1604n"}

# These files contain only pure functions, which use no device, lock or timer.
PURE_FILES = sorted(str(path.relative_to(ROOT)) for pattern in (
    "core/gnled-tokens.c", "auxdisplay/text/*.c", "auxdisplay/wire/frames.c",
    "leds/picture/*.c", "leds/wire/encode.c", "leds/wire/timing.c")
    for path in (ROOT / "drivers").glob(pattern)
    if kernel.is_source(path))
# The targets for the lines that KUnit alone executes, in percent.
OVERALL_TARGET = 80
PURE_FILE_TARGET = 95


def suite_names():
    """Return the name of the suite that each file in kunit/ must define."""
    return {SUBSYSTEMS[path.parent.name] + "_"
            + path.name.removesuffix("_kunit.c")
            for path in ROOT.glob("kunit/*/*_kunit.c")}


def run_built_in():
    """Run kunit.py. Print its report as it appears, and return the report."""
    report = ""
    with in_tree.kunit_tree() as tree, subprocess.Popen(
            [sys.executable, "-u", KUNIT_PY, "run", f"--jobs={JOBS[2:]}",
             f"--kunitconfig={ROOT}/kunit"],
            cwd=tree, env=clean_env(), text=True,
            stdout=subprocess.PIPE) as child:
        for line in child.stdout:
            print(line, end="", flush=True)
            report += line
    return report


def run_as_module():
    """Load and unload the module of the suites, and return the outcome.

    The guest is new, so its gcov counters show what KUnit alone executes.
    """
    with contextlib.closing(Machine("debug", "GCOV_PROFILE=y")) as machine:
        lab = Lab(machine)
        start = time.monotonic()
        lab.guest.insmod("gnled_kunit")
        seconds = time.monotonic() - start
        results = [lab.guest.read(f"{DEBUG}/kunit/{suite}/results").decode()
                   for suite in lab.guest.listdir(f"{DEBUG}/kunit")]
        lab.guest.rmmod("gnled_kunit")
        return SimpleNamespace(
            results=results, seconds=seconds, leaks=lab.leaks(),
            coverage=Coverage(lab.guest, machine.modules), log=lab.guest.log())


def report_of(results):
    """Return the report of kunit.py for the suites' results from debugfs.

    debugfs presents each suite as a whole run, with a header of two lines and
    with the suite number 1. This function first joins them into one run.
    """
    output = f"KTAP version 1\n1..{len(results)}\n" + "".join(
        re.sub(r"(?m)^((?:not )?ok) 1 ", rf"\1 {number} ",
               text.split("\n", 2)[2])
        for number, text in enumerate(results, 1))
    return subprocess.run(
        [sys.executable, "-B", kernel.source() / KUNIT_PY, "parse"],
        input=output, capture_output=True, text=True).stdout


def summary(report):
    """Return the totals in a report, such as "Ran 3 tests: passed: 3"."""
    found = re.search(r"Testing complete\. (.*)", report)
    return found[1] if found else "kunit.py did not finish"


def result_problems(report):
    """List the reasons why a report of kunit.py is not that of a clean run.

    The exit status of kunit.py is not enough. It is 0 even if a case was
    skipped, or if kunit.py lost a case because it could not parse its name.
    """
    problems = []
    if not re.fullmatch(r"Ran (\d+) tests: passed: \1", summary(report)):
        problems.append(f"the run is not clean: {summary(report)}")
    passed = re.findall(r"= \[PASSED\] (\w+) =", report)
    if missing := sorted(suite_names() - set(passed)):
        problems.append(f"these suites did not pass: {', '.join(missing)}")
    return problems


def coverage_problems(coverage):
    """List the coverage targets that were missed."""
    problems = []
    if coverage.percent() < OVERALL_TARGET:
        problems.append(f"the coverage is below {OVERALL_TARGET}%: {coverage}")
    for file in PURE_FILES:
        if coverage.percent(file) < PURE_FILE_TARGET:
            lines = ", ".join(str(line) for _, line in coverage.missed(file))
            problems.append(f"the coverage of {file} is below "
                            f"{PURE_FILE_TARGET}%; not executed: {lines}")
    return problems


def describe(coverage):
    lowest = min(map(coverage.percent, PURE_FILES))
    return (f"{coverage} lines, and at least {lowest:.1f}% "
            "in each file of pure functions")


def main():
    problems = result_problems(run_built_in())
    if not problems:
        say("running the suites as a module, to measure their coverage")
        run = run_as_module()
        print(f"KUnit line coverage: {describe(run.coverage)}")
        problems = (result_problems(report_of(run.results))
                    + coverage_problems(run.coverage))
    for problem in problems:
        say(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
