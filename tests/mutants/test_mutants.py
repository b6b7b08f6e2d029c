# SPDX-License-Identifier: GPL-2.0
"""Check that the tests detect plausible bugs in the drivers.

Each *_mutations.py file has a table that maps the name of a mutation to:

1. the file to change, relative to drivers/;
2. the original text, which must occur exactly once in that file;
3. the text that replaces it;
4. NAME, for the test file tests/system/test_NAME.py;
5. a pytest -k expression that selects the tests to run.

At least one of the selected tests must fail with the mutated driver. If the
file contains only pure functions, a KUnit case must fail as well.
"""

import os
import subprocess
import sys

import pytest

import chain_mutations
import display_mutations
import kunit_suites
import output_mutations
from gnsim import kernel
from gnsim.host import CACHE, ROOT, locked

MUTANTS = {**chain_mutations.MUTATIONS, **display_mutations.MUTATIONS,
           **output_mutations.MUTATIONS}
KUNIT = ("kunit", "all_suites_pass")


def cases():
    """Pair each mutation with each selection of tests that must catch it."""
    for name, (file, _, _, module, selection) in MUTANTS.items():
        judges = {(module, selection)}
        if f"drivers/{file}" in kunit_suites.PURE_FILES:
            judges.add(KUNIT)
        for judge in sorted(judges):
            yield pytest.param(name, *judge, id=f"{name}-{judge[0]}")


# All mutants are built in one directory, so they cannot run in parallel.
@pytest.mark.xdist_group("mutants")
@pytest.mark.parametrize("name, module, selection", cases())
def test_mutant_is_caught(name, module, selection):
    file, original, mutated = MUTANTS[name][:3]
    by_kunit = (module, selection) == KUNIT
    # All KUnit suites run during one call into the guest.
    timeout = "200" if by_kunit else "20"
    tree = CACHE / "mutant"
    with locked(tree):
        kernel.mirror(ROOT, kernel.MODULE_SOURCES, tree)
        path = tree / "drivers" / file
        assert path.read_text().count(original) == 1
        path.write_text(path.read_text().replace(original, mutated))
        # Build first, so that a compile error cannot count as a detection.
        kernel.build("debug").modules(tree, "GCOV_PROFILE=y")
        done = subprocess.run(
            [sys.executable, "-B", "-m", "pytest", "-c", "tests/pytest.ini",
             "-qx", f"tests/system/test_{module}.py",
             "tests/system/test_afterwards.py", "-k", selection],
            env={**os.environ, "GNLED_TREE": str(tree),
                 "GNLED_GUEST_TIMEOUT": timeout}, cwd=ROOT,
            capture_output=True, text=True)
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout
    assert "ERROR at setup" not in done.stdout
    if by_kunit:
        # A case must have failed. A crash of the guest is not enough.
        assert "[FAILED]" in done.stdout
