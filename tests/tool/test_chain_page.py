# SPDX-License-Identifier: GPL-2.0
"""Run the "gnled setup change" commands of Documentation/chain.md."""

import re

import pytest

import trees
from board import Board
from manual_pages import DOCS

COMMANDS = re.findall(r"sudo gnled setup (change strip [^`\n]*)",
                      (DOCS / "chain.md").read_text())
# The length and the zones that each command must give, in the page's order.
RESULTS = [(256, []), (60, ["all"]), (60, ["desk", "shelf"])]


@pytest.mark.parametrize("command, result",
                         list(zip(COMMANDS, RESULTS, strict=True)))
def test_a_change_applies_and_keeps_the_limit(card, command, result):
    board = Board(card, "pi")
    card.setup("ge1604n", "length=60", "limit=2000")
    card.setup(*command.split())
    node, _ = trees.gnled_nodes(board.load())["strip"]
    assert (node.cell("greeled,chain-length"),
            sorted(zone.string("function") for zone in node.children)) \
        == result
    assert node.cell("greeled,current-limit-ma") == 2000
