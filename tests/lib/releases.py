# SPDX-License-Identifier: GPL-2.0
"""The current version number, and earlier releases for the upgrade tests."""

import re

from gnsim.host import ROOT, need, run

CURRENT = re.search(r'PACKAGE_VERSION="(.*)"',
                    (ROOT / "dkms.conf").read_text())[1]
COMMITS = {"1.0.0": "7ad5ff8", "1.1.0": "25317e5", "1.2.0": "aeed5d5"}


def unpack(version, directory):
    """Extract an earlier release from the git history into a new directory."""
    need("git")
    directory.mkdir()
    run(["sh", "-c", 'git archive "$0" | tar -x -C "$1"', COMMITS[version],
         directory], cwd=ROOT)
    return directory
