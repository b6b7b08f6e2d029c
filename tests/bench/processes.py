# SPDX-License-Identifier: GPL-2.0
"""Counts the processes that the gnled command starts.

On a slow board such as the Pi Zero, starting processes accounts for most of
the time that a command needs. The count includes subshells, and does not
depend on the speed of this machine.
"""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from board import Board
from card import Card
from figures import row
from gnsim.host import ROOT, need

SETUP_MAX = 288
DOCTOR_MAX = 658

# For each kind of board: its name, and the devices to set up in this order.
BOARDS = {
    "pi": ("Pi 4", ["gn1640 clk=24 data=23",
                    "ge1604n length=60 limit=900",
                    "gn6932 clk=5 data=6 stb=13 label=scale "
                    "wiring=price-scale"]),
    "bone": ("BeagleBone", ["gn1640 clk=P9_12 data=P9_15",
                            "ge1604n length=60 limit=900",
                            "gn6932 clk=P8_11 data=P8_12 stb=P8_14 "
                            "label=scale wiring=price-scale"]),
    "k3": ("PocketBeagle 2", ["gn1640 clk=P2_02 data=P2_04",
                              "gn1640 clk=P2_06 data=P2_08 label=two",
                              "gn1640 clk=P2_05 data=P1_13 label=matrix "
                              "wiring=wemos-8x8"]),
}


def count_processes(card, tool, *arguments):
    """Run a command that must succeed, and return its number of processes."""
    trace = card.root.with_name("trace")
    subprocess.run(
        ["strace", "--follow-forks", "--trace=none", f"--output={trace}",
         "dash", tool, "--root", card.root, *arguments],
        env={**os.environ, "PATH": f"{card.root}/bin:{os.environ['PATH']}"},
        stdout=subprocess.DEVNULL, check=True)
    return len(re.findall(r"\+\+\+ (exited|killed)", trace.read_text()))


def count_on_board(kind, tool=ROOT / "tools/gnled"):
    """Return the count for each setup, and for doctor after a reboot."""
    need("strace")
    with tempfile.TemporaryDirectory() as directory:
        card = Card(Path(directory, "card"), ["dash"])
        board = Board(card, kind)
        setups = [count_processes(card, tool, "setup", *device.split())
                  for device in BOARDS[kind][1]]
        board.reboot()
        return setups, count_processes(card, tool, "doctor")


def measure():
    print("Processes that gnled starts under dash, with three devices")
    for kind, (name, _) in BOARDS.items():
        setups, doctor = count_on_board(kind)
        row(f"each setup, {name}", ", ".join(map(str, setups)),
            max(setups) <= SETUP_MAX, f"<= {SETUP_MAX}")
        row(f"doctor, {name}", doctor, doctor <= DOCTOR_MAX,
            f"<= {DOCTOR_MAX}")
