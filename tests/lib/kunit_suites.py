# SPDX-License-Identifier: GPL-2.0
"""Judge a run of the KUnit suites by its results and by its line coverage.

When run as a program, this module implements "make kunit". It runs the suites
with the kernel's kunit.py, prints their coverage, and fails unless the run is
clean and the coverage meets its targets.
"""

import re
import subprocess
import sys

import in_tree
from gnsim import kernel
from gnsim.host import JOBS, ROOT, clean_env, say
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
    if not path.name.endswith(".mod.c"))
# The targets for the lines that KUnit alone executes, in percent.
OVERALL_TARGET = 80
PURE_FILE_TARGET = 95


def suite_names():
    """Return the name of the suite that each file in kunit/ must define."""
    return {SUBSYSTEMS[path.parent.name] + "_"
            + path.name.removesuffix("_kunit.c")
            for path in ROOT.glob("kunit/*/*_kunit.c")}


def parse(ktap):
    """Return the report that kunit.py prints for a kernel's KTAP output."""
    return subprocess.run(
        [sys.executable, "-B", kernel.source() / KUNIT_PY, "parse"],
        input=ktap, capture_output=True, text=True).stdout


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


def run_kunit_py(tree):
    """Run kunit.py in `tree`. Print its report as it appears, and return it.

    The second configuration file makes User-Mode Linux write gcov's counters
    into the build directory when it exits.
    """
    # Each run adds to the existing counters, so delete those of the last run.
    for counters in (tree / ".kunit").rglob("*.gcda"):
        counters.unlink()

    report = ""
    with subprocess.Popen(
            [sys.executable, "-u", KUNIT_PY, "run", f"--jobs={JOBS[2:]}",
             f"--kunitconfig={ROOT}/kunit",
             "--kunitconfig=tools/testing/kunit/configs/coverage_uml.config"],
            cwd=tree, env=clean_env(), text=True,
            stdout=subprocess.PIPE) as child:
        for line in child.stdout:
            print(line, end="", flush=True)
            report += line
    return report


def main():
    with in_tree.kunit_tree() as tree:
        problems = result_problems(run_kunit_py(tree))
        if not problems:
            coverage = Coverage(tree / "drivers/gnled",
                                tree / ".kunit/drivers/gnled")
            print(f"KUnit line coverage: {describe(coverage)}")
            problems = coverage_problems(coverage)
    for problem in problems:
        say(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
