# SPDX-License-Identifier: GPL-2.0
"""A Raspberry Pi on which a user runs setup, identify and its command.

The boot file is on a Card on the host. After each setup, the node that the
firmware would build is given to the real driver in the guest.
"""

import shlex

import trees
from board import Board
from gnsim.host import ROOT
from lab import PI
from viewers import converse


class Workbench:
    """`device` is the running device, which each setup replaces."""

    def __init__(self, card, lab, shell):
        self.card, self.lab, self.shell = card, lab, shell
        self.board = Board(card, "pi")
        self.device = self.wired_pins = None

    def setup(self, *arguments):
        """Run gnled setup, and restart the device with its new node."""
        self.card.setup(*arguments)
        (node, _), = trees.gnled_nodes(self.board.load()).values()
        text = trees.as_source(node)
        if "greeled,chain-length" in node.props:
            text = f"spi-2 {{ {PI.properties()} gnled,id = <2>; {text} }};"
        self.lab.clear()
        self.device = self.lab.plug_one(text)

    def connect(self, *arguments):
        """Set up a new device. Its chips are wired in the given order."""
        self.setup(*arguments)
        self.wired_pins = self.pins()

    def pins(self):
        """Return the GPIO lines that tell the device's chips apart."""
        return max(([line for _, line, _ in
                     self.device.chip.node.groups(f"{pin}-gpios", 3)]
                    for pin in ("clk", "data", "stb")), key=len) or [None]

    def shown(self):
        """Return the outputs of the chips, in the order of their wiring."""
        self.lab.rig.update()
        models = dict(zip(self.pins(), self.device.chip.models))
        return b"".join(models[pin].shown for pin in self.wired_pins)

    def identify(self, hardware, redirection=""):
        """Run identify with a simulated user; see viewers.converse()."""
        boot = shlex.quote(f"/run/host{self.card.root}/boot")
        self.lab.sh(f"mount --bind {boot} /boot")
        try:
            return converse(
                self.lab, f"{self.shell} {ROOT}/tools/gnled --board pi4 "
                f"identify {redirection}",
                lambda question: hardware.answer(question, self.shown()))
        finally:
            self.lab.sh("umount /boot")

    def apply(self, output):
        """Run the command in the last line of the output of identify.

        A board file is copied from the guest to the host for that.
        """
        words = shlex.split(output.splitlines()[-1])
        assert words[:4] == ["sudo", "gnled", "setup", "change"], output
        for n, word in enumerate(words):
            if path := word.partition("wiring=")[2]:
                copy = self.card.root / "identified.dts"
                copy.write_bytes(self.lab.guest.read(path))
                words[n] = f"wiring={copy}"
        self.setup(*words[3:])
