# SPDX-License-Identifier: GPL-2.0
"""Try a board file and a script without hardware, or check a real capture.

The commands "run" and "shell" boot a simulated board with the real drivers.
The command "check" tests a logic analyser's capture against the timing and
framing rules of a chip.
"""

import argparse
import contextlib
import math
import os
import shlex
import sys
from pathlib import Path

from . import kernel, live, scene, tree, vcd
from .chain import GE1604N
from .display import GN1640, GN6932
from .host import ROOT, SIM, SimError, need, say
from .model import Model
from .rig import Rig

FAULTS_SHOWN = 20
DEFAULT_SECONDS = 60


def report_faults(name: str, model: Model) -> bool:
    """Print the faults that a model found. Return True if there are none."""
    for fault in model.faults[:FAULTS_SHOWN]:
        say(f"{name}: {fault}")
    if len(model.faults) > FAULTS_SHOWN:
        say(f"{name}: and {len(model.faults) - FAULTS_SHOWN} more")
    return not model.faults


def print_kernel_warnings(rig: Rig) -> None:
    for line in rig.guest.log():
        say(f"kernel: {line}")


def guest_command(args: argparse.Namespace) -> str:
    """Return the shell command that runs the user's script or a shell."""
    tool_path = shlex.quote(f"{ROOT}/tools:{SIM}/guest/bin")
    setup = (f"cd {shlex.quote(os.getcwd())}; export PATH={tool_path}:$PATH "
             "TMPDIR=/run LANG=C.UTF-8; ")
    if not args.script:
        return setup + "PS1='guest# ' exec sh -i"
    if not args.script.is_file():
        raise SimError(f"{args.script} is not a regular file")
    with open(args.script, "rb") as script:
        is_executable = (script.read(2) == b"#!"
                         and os.access(args.script, os.X_OK))
    return setup + "exec " + shlex.join(
        [*([] if is_executable else ["sh"]), str(args.script.resolve()),
         *args.args])


def bind(rig: Rig) -> None:
    """Load the drivers and check that every device of the board has bound."""
    rig.guest.log()
    rig.load()
    rig.guest.sleep(0.1)
    rig.update()
    print_kernel_warnings(rig)
    if not rig.chips:
        raise SimError("the board has no GN1640, GN6932 or GE1604N")
    bound = rig.guest.listdir("/sys/class/leds")
    for chip in rig.chips:
        if chip.label not in bound:
            raise SimError(f"the driver did not bind to {chip.label}")
        bound.remove(chip.label)
        for model in chip.models:
            if not model.frames:
                model.fault(0, "no frame was received; check the GPIO flags")


def save(rig: Rig, args: argparse.Namespace) -> None:
    """Write the files that --vcd and --png ask for."""
    if args.vcd:
        vcd.write(args.vcd, [f"{c.label}_{pin}" for c in rig.chips
                             for pin in c.signals],
                  [(ns, f"{c.label}_{pin}", level) for c in rig.chips
                   for ns, pin, level in c.trace or []])
    if args.png:
        need("python3-pil")
        from . import image
        image.save(rig.chips, args.png)


def simulate(args: argparse.Namespace) -> int:
    """Carry out the "run" or "shell" command and return the exit status."""
    text = args.board.read_text(encoding="utf-8-sig", errors="replace")
    command = guest_command(args)
    for path in (args.vcd, args.png):
        if path and (path.is_dir() or not os.access(path.parent, os.W_OK)):
            raise SimError(f"cannot write {path}")
    board = tree.overlay(text, kernel.source(), args.board)
    linux = kernel.build("quick")
    say("building the modules and booting")
    rig = Rig(linux, linux.modules(), board, tree.CONTROLLERS[args.spi],
              [Path.cwd(), (args.script or Path()).resolve()], timeout=30)
    with contextlib.closing(rig.guest):
        for chip in rig.chips:
            chip.trace = [] if args.vcd else None
        bind(rig)
        on_terminal = sys.stdout.isatty()
        status = live.run(rig, command, args.seconds or (
            math.inf if on_terminal else DEFAULT_SECONDS))
        if not on_terminal:
            live.emit("\n".join(scene.draw(rig.chips, 80, False)).encode()
                      + b"\n")
        print_kernel_warnings(rig)
    save(rig, args)
    if status is None:
        say("stopped the script because it reached the time limit")
    no_faults = all([report_faults(chip.label, model) for chip in rig.chips
                     for model in chip.models])
    if not status:
        return 0 if no_faults else 1
    # Like a shell, report death by signal N as status 128 + N.
    return 128 - status if status < 0 else status


def check(args: argparse.Namespace) -> int:
    """Carry out the "check" command and return the exit status."""
    model = {"gn1640": GN1640(), "gn6932": GN6932(),
             "ge1604n": GE1604N(0)}[args.chip]
    pins = {signal: pin for pin, _, signal in
            (pair.partition("=") for pair in args.pins)}
    if sorted(pins.values()) != sorted(model.PINS):
        raise SimError(f"a {args.chip} needs "
                       + " ".join(f"{pin}=SIGNAL" for pin in model.PINS))
    if isinstance(model, (GN1640, GN6932)):
        # The capture may start after the probe has initialised display RAM.
        model.unwritten.clear()
    seen = set()
    for ns, signal, level in vcd.read(args.capture, list(pins)):
        if not signal:
            model.finish(ns)
        elif signal in seen:
            model.set(ns, pins[signal], level)
        else:
            seen.add(signal)
            model.levels[pins[signal]] = level
    for frame in model.frames:
        print(f"{frame.start_ns / 1e6:.6f} ms:",
              frame.data.hex(" ", 4 if args.chip == "ge1604n" else 1))
    if not model.frames:
        model.fault(0, "the capture contains no complete frame")
    return 1 - report_faults(str(args.capture), model)


def positive(text: str) -> float:
    """Parse a command-line argument that must be a number above zero."""
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="gnled-sim", description=__doc__)
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    guest = argparse.ArgumentParser(add_help=False)
    guest.add_argument("board", type=Path,
                       help="the board file: device-tree nodes or the source "
                       "of an overlay")
    guest.add_argument("--spi", choices=tree.CONTROLLERS, default="pi-250",
                       help="the SPI controller to simulate "
                       "(default: %(default)s)")
    guest.add_argument("--seconds", type=positive,
                       help="stop after this many seconds of simulated time "
                       "(default: no limit if the output is a terminal, "
                       f"otherwise {DEFAULT_SECONDS})")
    guest.add_argument("--vcd", type=Path,
                       help="save the signals to this VCD file")
    guest.add_argument("--png", type=Path,
                       help="save the final state of the LEDs to this PNG "
                       "file")

    run = commands.add_parser("run", parents=[guest],
                              help="run a script on the simulated board")
    run.add_argument("script", type=Path)
    run.add_argument("args", nargs="*", default=[],
                     help="arguments for the script")
    run.set_defaults(action=simulate)
    shell = commands.add_parser("shell", parents=[guest],
                                help="open a shell on the simulated board")
    shell.set_defaults(action=simulate, script=None)
    checker = commands.add_parser("check", help="check a VCD capture against "
                                  "a chip's timing and framing rules")
    checker.add_argument("capture", type=Path)
    checker.add_argument("chip", choices=("gn1640", "gn6932", "ge1604n"))
    checker.add_argument("pins", nargs="+", metavar="PIN=SIGNAL",
                         help="a pin of the chip (clk, data, stb or din) and "
                         "the name of its signal in the capture")
    checker.set_defaults(action=check)
    return top


def main() -> int:
    args = parser().parse_args()
    try:
        return int(args.action(args))
    except (SimError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
