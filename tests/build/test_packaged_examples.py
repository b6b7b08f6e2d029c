# SPDX-License-Identifier: GPL-2.0
"""Check that the package has the examples where first-project.md says."""

import re

from gnsim.host import ROOT, run
from manual_pages import DOCS


def test_the_package_has_every_example_unchanged(deb, tmp_path):
    def files(directory):
        return {path.name: (path.read_bytes(), path.stat().st_mode & 0o100)
                for path in directory.iterdir() if path.is_file()}

    directory, = re.findall(r"`/(usr/share/\S+)`",
                            (DOCS / "first-project.md").read_text())
    run(["dpkg-deb", "-x", deb, tmp_path])
    assert files(tmp_path / directory) == files(ROOT / "examples")
