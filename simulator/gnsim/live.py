# SPDX-License-Identifier: GPL-2.0
"""Run a command in the guest and connect it to the user's input and output.

If the output is a terminal, the simulated LEDs are drawn at the top of the
screen and updated while the command runs.
"""

import contextlib
import os
import select
import shutil
import sys
import termios
import time
import tty
from collections.abc import Iterator

from . import scene
from .guest import Op, PoweredOff
from .rig import Rig

STEP = 0.04  # seconds of virtual time between screen updates
END_OF_INPUT = b"\x04"


class Screen:
    """The terminal, with the LEDs at the top and scrolling output below."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.size = shutil.get_terminal_size()
        self.shown: list[str] = []

    def picture(self) -> list[str]:
        lines = scene.draw(self.rig.chips, self.size.columns, True)
        return lines[:max(self.size.lines - 4, 1)]

    @contextlib.contextmanager
    def split(self) -> Iterator[None]:
        """Restrict scrolling to the part of the terminal below the LEDs."""
        top = len(self.picture()) + 2
        emit(b"\n" * self.size.lines + f"\x1b[{top}r\x1b[{top}H".encode())
        try:
            yield
        finally:
            emit(b"\x1b7\x1b[r\x1b8")

    def refresh(self) -> None:
        lines = self.picture()
        if lines != self.shown:
            self.shown = lines
            emit(("\x1b7" + "".join(f"\x1b[{n + 1}H\x1b[K{line}" for n, line
                                    in enumerate(lines)) + "\x1b8").encode())


def emit(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


@contextlib.contextmanager
def raw_terminal() -> Iterator[None]:
    """Switch to raw mode, so that the guest handles echo and Ctrl-C."""
    saved = termios.tcgetattr(0)
    tty.setraw(0)
    try:
        yield
    finally:
        termios.tcsetattr(0, termios.TCSADRAIN, saved)


def _copy_output(rig: Rig, terminal: int, plain: bool) -> None:
    """Copy the command's output. With `plain`, convert CR LF to LF."""
    # The read is non-blocking, so an error only means that there is no more
    # output for now.
    with contextlib.suppress(OSError):
        while text := rig.guest.fetch(terminal):
            emit(text.replace(b"\r\n", b"\n") if plain else text)


def _step(rig: Rig, pid: int, terminal: int, plain: bool) -> int | None:
    """Advance time by STEP. Return the exit code if the command has ended."""
    try:
        status = rig.guest.wait(pid, STEP)
        if status is not None:
            # A brightness change is sent asynchronously. Wait for it, in case
            # it was the command's last action.
            rig.guest.sleep(STEP)
        rig.update()
        _copy_output(rig, terminal, plain)
    except PoweredOff as end:
        rig.feed(end.wire)
        status = 0
    for chip in rig.chips:
        chip.records.clear()
        for model in chip.models:
            model.frames.clear()
    return status


def run(rig: Rig, command: str, seconds: float) -> int | None:
    """Run `command`. Return its exit code, or None if `seconds` pass first.

    On a terminal, virtual time is slowed down to real time. Otherwise it runs
    as fast as possible.
    """
    guest = rig.guest
    terminal = guest.call(Op.PTY)
    pid = guest.spawn(command, terminal)
    screen = Screen(rig) if sys.stdout.isatty() else None
    status, elapsed, inputs = None, 0.0, [0]
    with contextlib.ExitStack() as stack:
        if screen:
            stack.enter_context(screen.split())
            if os.isatty(0):
                stack.enter_context(raw_terminal())
        while elapsed < seconds:
            began = time.monotonic()
            status = _step(rig, pid, terminal, plain=not screen)
            elapsed += STEP
            if screen:
                screen.refresh()
            if status is not None:
                break
            spare = began + STEP - time.monotonic() if screen else 0
            if select.select(inputs, [], [], max(spare, 0))[0]:
                keys = os.read(0, 1024)
                inputs = inputs if keys else []
                with contextlib.suppress(OSError):
                    guest.call(Op.WRITE, terminal, data=keys or END_OF_INPUT)
    return status
