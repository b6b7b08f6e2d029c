# SPDX-License-Identifier: GPL-2.0
"""Test that a guest is killed when the program that started it ends."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lab import built_modules

BOOT = """
import sys, time
from lab import Machine
machine = Machine(sys.argv[1])
machine.rig
print("booted", flush=True)
time.sleep(600)
"""


def sessions():
    """Yield the parent PID and session ID of each process, except zombies."""
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, parent, _, session, *_ = (
                stat.read_text().rpartition(")")[2].split())
            if state != "Z":
                yield int(parent), int(session)


@pytest.mark.parametrize("flavour, number", [
    ("quick", signal.SIGKILL), ("smp", signal.SIGKILL),
    ("smp", signal.SIGINT)])
def test_a_guest_does_not_outlive_an_interrupted_run(flavour, number,
                                                     tmp_path):
    built_modules(flavour)
    with subprocess.Popen([sys.executable, "-B", "-c", BOOT, flavour],
                          env={**os.environ, "TMPDIR": str(tmp_path)},
                          stdout=subprocess.PIPE) as run:
        assert run.stdout.readline() == b"booted\n"
        guests = {session for parent, session in sessions()
                  if parent == run.pid}
        assert guests and os.getsid(0) not in guests
        run.send_signal(number)

    deadline = time.monotonic() + 30
    while guests & {session for _, session in sessions()}:
        assert time.monotonic() < deadline
        time.sleep(0.1)
