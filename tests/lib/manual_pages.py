# SPDX-License-Identifier: GPL-2.0
"""Extract the commands from the pages of the manual."""

import re

from gnsim.host import ROOT

DOCS = ROOT / "Documentation"


def snippets(page):
    """Return the text of each shell code block of a page."""
    return re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)
