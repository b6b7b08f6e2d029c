# SPDX-License-Identifier: GPL-2.0
"""Check that the tests detect plausible bugs in the drivers.

Each *_mutations.py file has a table that maps the name of a mutation to:

1. the file to change, relative to drivers/;
2. the original text, which must occur exactly once in that file;
3. the text that replaces it;
4. NAME, for the test file tests/system/test_NAME.py;
5. a pytest -k expression that selects the tests to run.

At least one of the selected tests must fail with the mutated driver.
"""

import os
import subprocess
import sys

import pytest

import chain_mutations
import display_mutations
import output_mutations
from gnsim import kernel
from gnsim.host import CACHE, ROOT, locked

MUTANTS = {**chain_mutations.MUTATIONS, **display_mutations.MUTATIONS,
           **output_mutations.MUTATIONS}


# All mutants are built in one directory, so they cannot run in parallel.
@pytest.mark.xdist_group("mutants")
@pytest.mark.parametrize("name", MUTANTS)
def test_mutant_is_caught(name):
    file, original, mutated, module, selection = MUTANTS[name]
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
                 "GNLED_GUEST_TIMEOUT": "20"}, cwd=ROOT,
            capture_output=True, text=True)
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout
    assert "ERROR at setup" not in done.stdout
