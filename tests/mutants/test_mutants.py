# SPDX-License-Identifier: GPL-2.0
"""Break the drivers in plausible ways; the named test must then fail."""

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


# They share one tree, so a second process would only wait for it.
@pytest.mark.xdist_group("mutants")
@pytest.mark.parametrize("name", MUTANTS)
def test_mutant_is_caught(name):
    file, right, wrong, module, words = MUTANTS[name]
    tree = CACHE / "mutant"
    with locked(tree):
        kernel.mirror(ROOT, kernel.MODULE_SOURCES, tree)
        path = tree / "drivers" / file
        assert path.read_text().count(right) == 1
        path.write_text(path.read_text().replace(right, wrong))
        # A mutant that does not build would prove nothing.
        kernel.build("debug").modules(tree, "GCOV_PROFILE=y")
        done = subprocess.run(
            [sys.executable, "-B", "-m", "pytest", "-c", "tests/pytest.ini",
             "-qx", f"tests/system/test_{module}.py",
             "tests/system/test_afterwards.py", "-k", words],
            env={**os.environ, "GNLED_TREE": str(tree),
                 "GNLED_PATIENCE": "20"}, cwd=ROOT,
            capture_output=True, text=True)
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout
    assert "ERROR at setup" not in done.stdout
