# SPDX-License-Identifier: GPL-2.0
"""Extract the commands and the files that shipping.md shows."""

import re

from gnsim.host import ROOT


def blocks(heading):
    """Return the code blocks of the section with this heading."""
    page = (ROOT / "Documentation/shipping.md").read_text()
    section = page.split(f"\n## {heading}\n")[1].partition("\n## ")[0]
    return re.findall(r"^```\w+\n(.*?)^```$", section, re.M | re.S)
