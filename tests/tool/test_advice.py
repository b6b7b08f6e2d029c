# SPDX-License-Identifier: GPL-2.0
"""Test that following the advice of "gnled doctor" solves each problem.

A state function puts a fake board into a faulty state. A simulated user then
does what doctor says, until doctor finds no problem or refers the user to the
boot loader's log. The advice must never lead in a circle.
"""

import os
import re
import subprocess

import pytest

import trees
from board import Board
from gnsim.host import ROOT

PANELS = {"pi": "gn1640 clk=24 data=23", "bone": "gn1640 clk=P9_12 data=P9_15",
          "k3": "gn1640 clk=P2_02 data=P2_04"}
CHAIN = "ge1604n length=8"
# This advice refers the user to the boot loader's log, so there is no further
# step to follow.
LOADER_LOG_ADVICE = "vclog|serial console"


class User:
    """A user who follows advice, and repeats a setup only if it says so."""

    def __init__(self, board):
        self.board, self.card = board, board.card
        self.arguments = PANELS[board.kind]

    def setup(self, arguments=None):
        """Run setup with these arguments, or repeat the previous command."""
        self.arguments = arguments or self.arguments
        return self.card.setup(*self.arguments.split())

    def setup_and_reboot(self, arguments=None):
        self.setup(arguments)
        self.board.reboot()

    def edit(self, pattern, new=""):
        """Replace each match of a regular expression in the boot file."""
        self.card.file.write_bytes(re.sub(
            pattern, new, self.card.text, flags=re.M).encode("latin-1"))

    def change(self, fix):
        """Run the change command that a fix names, exactly as it is given."""
        arguments = re.search(r"'sudo gnled (setup change .*?)'", fix)[1]
        done = self.card.gnled(self.card.board, *arguments.split())
        if done.returncode:
            # The settings are lost, so the tool names a full command instead.
            self.setup(re.search(r"run it: sudo gnled setup (.*)",
                                 done.stderr)[1])

    def follow(self, fix):
        """Carry out the steps of a fix, in the order in which it names them.

        If the fix offers alternatives, only the first is used.
        """
        board = self.board
        fix = re.split(r"\. If that|; or ", fix)[0]
        steps = {
            r"sudo gnled setup gn1640 clk=PIN": self.setup,
            r"sudo gnled setup change": lambda: self.change(fix),
            r"reboot": board.reboot,
            r"rename that file": lambda: (board.root / "uEnv.txt").unlink(),
            r"Hold the button S2": lambda: (
                setattr(board, "ignores_overlays", False), board.reboot()),
            r"remove each line 'enable": lambda: self.edit(
                r"^enable_uboot_overlays=\n"),
            r"remove the later core_freq": lambda: self.edit(
                r"(?<=# gnled end strip\n)(core_freq.*\n)*"),
            r"remove the dtoverlay line": lambda: self.edit(
                r"^dtoverlay=gn1640\n"),
            r"without the NUL": lambda: self.edit("\0"),
            r"sudo sed": lambda: subprocess.run(
                ["sh", "-c", fix.removeprefix("sudo ")], check=True),
            r"its own supply|heat sink": lambda: setattr(
                board, "throttled", 0)}
        found = sorted((match.start(), pattern) for pattern in steps
                       if (match := re.search(pattern, fix)))
        assert found, f"no known step matches this advice: {fix}"
        for _, pattern in found:
            steps[pattern]()

    def follow_doctor(self):
        """Follow doctor's advice to the end, and return the problems seen."""
        seen = []
        while problems := re.findall(r"problem: (.*)\n +fix: (.*)",
                                     report := self.card.doctor()):
            problem, fix = problems[0]
            assert (problem, fix) not in seen, "the advice leads in a circle"
            seen.append((problem, fix))
            if re.search(LOADER_LOG_ADVICE, fix):
                break
            self.follow(fix)
        else:
            assert "ok: " in report and "software is working" in report
        return [problem for problem, _ in seen]


@pytest.fixture
def user(card, monkeypatch):
    """A function that returns a User with a new Board of the given kind.

    The board's fake vcgencmd is first in the PATH.
    """
    monkeypatch.setenv("PATH", f"{card.root}/bin:{os.environ['PATH']}")
    return lambda kind: User(Board(card, kind))


def nothing_set_up(user):
    pass


def not_rebooted(user):
    user.setup()


def swapped_pins(user):
    """The display runs with clk and data swapped; the boot file is right."""
    correct = user.arguments
    user.setup_and_reboot(
        re.sub(r"clk=(\S+) data=(\S+)", r"clk=\2 data=\1", correct))
    user.setup(correct)
    assert "fix: reboot" in user.setup()


def setup_undone(user):
    """The display runs with digits=4, but undo has removed that setting."""
    user.setup()
    user.setup_and_reboot(user.arguments + " digits=4")
    user.card.setup("undo")


def edited_by_hand(user):
    """The user has added a parameter to the block since the last boot."""
    user.setup_and_reboot()
    user.edit("label=panel", "label=panel,anode")


def overlay_deleted(user):
    user.setup_and_reboot()
    next(user.card.root.rglob("*.dtbo")).unlink()
    if user.board.kind == "bone":
        user.board.reboot()


def overlay_emptied(user):
    user.setup_and_reboot()
    next(user.card.root.rglob("*.dtbo")).write_bytes(b"")


def overlay_line_deleted(user):
    """The block no longer has the line that loads its overlay."""
    user.setup()
    user.edit(r"^(dtoverlay|uboot_overlay_addr7)=.*\n")
    user.board.reboot()


def loader_ignores_overlays(user):
    """The board has rebooted, but its boot loader applies no overlays."""
    user.board.ignores_overlays = True
    user.setup_and_reboot()
    assert "the boot loader ignored" in user.setup()


def overriding_uenvcmd(user):
    """Another uEnv.txt makes U-Boot boot without reading the edited file."""
    (user.card.root / "uEnv.txt").write_text("uenvcmd=run mine\n")
    assert "Warning: U-Boot runs the uenvcmd" in user.setup()
    user.board.reboot()


def appended(lines):
    """Return a state in which `lines` are added to the boot file."""
    def state(user):
        user.setup()
        user.edit(r"\Z", lines)
        if user.board.kind == "bone":
            user.board.reboot()
    return state


def edited(pattern, new):
    """Return a state in which the boot file is edited after setup."""
    def state(user):
        user.setup()
        user.edit(pattern, new)
    return state


def saved_with_crlf(user):
    """An editor has converted the boot file's line endings to CRLF."""
    user.setup()
    user.edit("\n", "\r\n")
    user.board.reboot()


def old_firmware(user):
    """The block has only core_freq_fixed, which this firmware ignores.

    Version 1.1.0 wrote such blocks, without a core_freq_min line.
    """
    user.board.has_freq_fixed = False
    user.setup(CHAIN)
    user.edit(r"^\[pi4\]\n.*\n\[all\]\n")
    user.board.reboot()


def clock_overridden(user):
    """Lines after the chain's block unlock the core clock again."""
    user.setup(CHAIN)
    user.edit(r"\Z", "core_freq_fixed=0\ncore_freq_min=200\n")
    user.board.reboot()


def overclock_removed(user):
    """The user has removed an overclock, but the block still has its rate."""
    user.edit(r"\A", "core_freq=600\n")
    user.setup(CHAIN)
    user.edit(r"core_freq=600\n")
    user.board.reboot()


def chain_with(name, value):
    """Return a state in which a chain runs with this Board attribute set."""
    def state(user):
        setattr(user.board, name, value)
        user.setup_and_reboot(CHAIN)
    return state


# Each entry is a kind of board, a state function, and a pattern for the first
# problem that doctor must report.
STATES = [
    ("pi", swapped_pins, r"settings that differ .*\(clk-gpios, data-gpios\)$"),
    ("bone", swapped_pins,
     r"settings that differ .*\(clk-gpios, data-gpios\)$"),
    ("pi", nothing_set_up, "no gnled overlay"),
    ("pi", not_rebooted, "is not loaded$"),
    ("bone", not_rebooted, "is not loaded$"),
    ("pi", setup_undone, r"\(gnsemic,num-digits\)$"),
    ("pi", edited_by_hand, r"\(gnsemic,common-anode\)$"),
    ("pi", overlay_deleted, "missing from"),
    ("bone", overlay_deleted, "missing from"),
    ("pi", overlay_emptied, "is damaged"),
    ("pi", overlay_line_deleted, "has lost the line"),
    ("bone", overlay_line_deleted, "has lost the line"),
    ("pi", loader_ignores_overlays, "the boot loader ignored"),
    ("bone", loader_ignores_overlays, "the boot loader ignored"),
    ("bone", overriding_uenvcmd, "the boot loader ignored"),
    ("bone", appended("uboot_overlay_addr7=mine.dtbo\n"), "set twice"),
    ("bone", appended("enable_uboot_overlays=\n"), "overlays off"),
    ("pi", appended("dtoverlay=gn1640\n"), "set up twice"),
    ("pi", appended("\0\0"), "NUL bytes"),
    ("pi", edited(r"\[all\]", "[pi5]"), "skips its block"),
    ("bone", saved_with_crlf, "end in CRLF"),
    ("k3", edited("#fdtoverlays", "fdtoverlays"), "not on the first"),
    ("k3", edited(r"\n\nlabel cape", r"\nfdtoverlays /a\g<0>"),
     "ignores your fdtoverlays"),
    ("k3", edited("^default .*", "default cape"), "in another entry"),
    ("k3", loader_ignores_overlays, "the boot loader ignored"),
    ("pi", old_firmware, "not locked"),
    ("pi", clock_overridden, "overrides the chain's block"),
    ("pi", overclock_removed, "above the maximum rate"),
    # Bit 18 means that the Pi has throttled since it booted. Bit 16 means that
    # under-voltage has occurred.
    ("pi", chain_with("throttled", 0x50000), "throttled .* under-voltage"),
    ("pi", chain_with("throttled", 0x60000), "throttled .* heat")]


@pytest.mark.parametrize("kind, state, first_problem", STATES, ids=[
    f"{kind}-{state.__name__}" for kind, state, _ in STATES])
def test_following_the_advice_fixes_or_explains_the_problem(user, kind, state,
                                                            first_problem):
    user = user(kind)
    state(user)
    problems = user.follow_doctor()
    assert re.search(first_problem, problems[0])
    # The device must work in the end, unless the boot loader still ignores all
    # overlays.
    assert ("ok: " in user.card.doctor()) != user.board.ignores_overlays


@pytest.mark.parametrize("kind, initial, change, names", [
    ("pi", CHAIN, "bus=3", "bus"), ("bone", CHAIN, "bus=1", "bus"),
    ("pi", CHAIN + " reversed=1", "reversed=0", "greeled,reversed"),
    ("pi", CHAIN, "order=GRBW limit=10", "greeled,color-order, "
     "greeled,current-limit-ma"),
    # 663552 is 0x000a2000, which dtc may print as a string.
    ("pi", PANELS["pi"] + " clock=663552", "clock=663553", "clock-frequency"),
    ("pi", PANELS["pi"], "wiring=wemos-8x8", "matrix, digits"),
    ("pi", PANELS["pi"], "data=23,22", "data-gpios, gnsemic,num-digits"),
    # P9_30 has the same line number as P9_15, but on another GPIO chip.
    ("bone", "gn1640 clk=P9_15 data=P9_12", "clk=P9_30", "clk-gpios")])
def test_doctor_names_each_changed_property(user, kind, initial, change,
                                            names):
    user = user(kind)
    user.setup_and_reboot(initial)
    assert "running with these settings" in user.setup()
    user.setup(f"{initial} {change}")
    problem, = user.follow_doctor()
    assert problem.endswith(f"({names})")


@pytest.mark.parametrize("throttled, status", [(0, 0), (0x50000, 1)])
def test_slow_frames_alone_are_only_a_note(user, throttled, status):
    user = user("pi")
    user.board.slow_frames, user.board.throttled = 3, throttled
    user.setup_and_reboot(CHAIN)
    done = user.card.gnled("", "doctor")
    assert done.returncode == done.stdout.count("problem:") == status
    assert "note: strip: 3 slow frames" in done.stdout
    assert ("ok: strip" in done.stdout) == (status == 0)


@pytest.mark.parametrize("kind", ["pi", "bone"])
def test_the_advice_keeps_the_settings_and_ends_with_the_test(user, kind):
    user = user(kind)
    assert user.setup(CHAIN + " label=lamp limit=1.5A zones=a:0-3").endswith(
        "gnled test lamp\n")
    user.board.reboot()
    text = user.card.text
    next(user.card.root.rglob("*.dtbo")).unlink()
    user.arguments = None
    assert "gnled test" not in user.card.doctor()
    assert len(user.follow_doctor()) == 1 and user.card.text == text
    assert user.card.doctor().endswith("gnled test lamp\n")
    assert user.card.setup("change", "lamp").endswith("gnled test lamp\n")


def test_an_old_file_time_does_not_make_doctor_blame_the_loader(user):
    """The board's clock may have been wrong when setup wrote the file.

    The file then seems older than the last boot, although no reboot has
    happened since the change.
    """
    user = user("bone")
    user.setup()
    os.utime(user.card.file, (0, 0))
    assert "fix: reboot\n" in user.card.doctor()


def test_doctor_notices_swapped_pins_on_a_running_kernel(lab, tmp_path):
    def gnled(arguments):
        return lab.run(f"{ROOT}/tools/gnled --board pi5 {arguments}")

    def reboot():
        lab.rig.unplug()
        (tmp_path / "overlays").mkdir(exist_ok=True)
        for name in ("config.txt", "overlays/gn1640.dtbo"):
            (tmp_path / name).write_bytes(lab.guest.read(f"/boot/{name}"))
        overlay, = trees.pi_overlays(tmp_path / "config.txt")
        lab.rig.connect(overlay)
        lab.rig.plug(overlay)

    lab.sh("mount -t tmpfs none /boot; touch /boot/config.txt")
    assert gnled("setup gn1640 clk=1 data=0 digits=4")[0] == 0
    reboot()
    assert gnled("doctor")[0] == 0
    assert gnled("setup gn1640 clk=0 data=1 digits=4")[0] == 0
    status, report = gnled("doctor")
    assert status == 1 and "(clk-gpios, data-gpios)\n    fix: reboot" in report
    reboot()
    assert gnled("doctor")[0] == 0
    lab.sh("umount /boot")
