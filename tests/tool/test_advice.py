# SPDX-License-Identifier: GPL-2.0
"""Doing what doctor says ends: in a device that runs as it was set up, or in
a plain statement of what is in the way."""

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
LOADER_LOG_ADVICE = "vclog|serial console"


class User:
    """Knows one command, and does only what a message tells."""

    def __init__(self, board):
        self.board, self.card = board, board.card
        self.arguments = PANELS[board.kind]

    def setup(self, arguments=None):
        self.arguments = arguments or self.arguments
        return self.card.setup(*self.arguments.split())

    def setup_and_reboot(self, arguments=None):
        self.setup(arguments)
        self.board.reboot()

    def edit(self, pattern, new=""):
        self.card.file.write_bytes(re.sub(
            pattern, new, self.card.text, flags=re.M).encode("latin-1"))

    def follow(self, fix):
        """The first way that the message offers, in its order."""
        board = self.board
        fix = re.split(r"\. If that|; or ", fix)[0]
        steps = {
            r"run gnled setup|sudo gnled setup": self.setup,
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
        assert found, f"nothing to do in: {fix}"
        for _, pattern in found:
            steps[pattern]()

    def follow_doctor(self):
        """Returns each problem that came up."""
        seen = []
        while problems := re.findall(r"problem: (.*)\n +fix: (.*)",
                                     report := self.card.doctor()):
            problem, fix = problems[0]
            assert (problem, fix) not in seen, "this has come round again"
            seen.append((problem, fix))
            if re.search(LOADER_LOG_ADVICE, fix):
                break
            self.follow(fix)
        else:
            assert "ok: " in report and "software is working" in report
        return [problem for problem, _ in seen]


@pytest.fixture
def user(card, monkeypatch):
    monkeypatch.setenv("PATH", f"{card.root}/bin:{os.environ['PATH']}")
    return lambda kind: User(Board(card, kind))


def nothing_set_up(user):
    pass


def not_rebooted(user):
    user.setup()


def swapped_pins(user):
    correct = user.arguments
    user.setup_and_reboot(
        re.sub(r"clk=(\S+) data=(\S+)", r"clk=\2 data=\1", correct))
    user.setup(correct)
    assert "fix: reboot" in user.setup()


def setup_undone(user):
    user.setup()
    user.setup_and_reboot(user.arguments + " digits=4")
    user.card.setup("undo")


def edited_by_hand(user):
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
    user.setup()
    user.edit(r"^(dtoverlay|uboot_overlay_addr7)=.*\n")
    user.board.reboot()


def loader_ignores_overlays(user):
    user.board.ignores_overlays = True
    user.setup_and_reboot()
    assert "the boot loader ignored" in user.setup()


def overriding_uenvcmd(user):
    (user.card.root / "uEnv.txt").write_text("uenvcmd=run mine\n")
    assert "Warning: U-Boot runs the uenvcmd" in user.setup()
    user.board.reboot()


def appended(lines):
    def state(user):
        user.setup()
        user.edit(r"\Z", lines)
        if user.board.kind == "bone":
            user.board.reboot()
    return state


def edited(pattern, new):
    def state(user):
        user.setup()
        user.edit(pattern, new)
    return state


def saved_with_crlf(user):
    user.setup()
    user.edit("\n", "\r\n")
    user.board.reboot()


def old_firmware(user):
    user.board.has_freq_fixed = False
    user.setup(CHAIN)
    user.edit(r"^\[pi4\]\n.*\n\[all\]\n")  # as version 1.1.0 wrote it
    user.board.reboot()


def clock_overridden(user):
    user.setup(CHAIN)
    user.edit(r"\Z", "core_freq_fixed=0\ncore_freq_min=200\n")
    user.board.reboot()


def overclock_removed(user):
    user.edit(r"\A", "core_freq=600\n")
    user.setup(CHAIN)
    user.edit(r"core_freq=600\n")
    user.board.reboot()


def chain_with(name, value):
    def state(user):
        setattr(user.board, name, value)
        user.setup_and_reboot(CHAIN)
    return state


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
    # Only a board that never loads an overlay ends with a statement.
    assert ("ok: " in user.card.doctor()) != user.board.ignores_overlays


@pytest.mark.parametrize("kind, initial, change, names", [
    ("pi", CHAIN, "bus=3", "bus"), ("bone", CHAIN, "bus=1", "bus"),
    ("pi", CHAIN + " reversed=1", "reversed=0", "greeled,reversed"),
    ("pi", CHAIN, "order=GRBW limit=10", "greeled,color-order, "
     "greeled,current-limit-ma"),
    ("pi", PANELS["pi"] + " clock=663552", "clock=663553", "clock-frequency"),
    ("pi", PANELS["pi"], "wiring=wemos-8x8", "matrix, digits"),
    ("pi", PANELS["pi"], "data=23,22", "data-gpios, gnsemic,num-digits"),
    # The same line of another GPIO chip.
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


def test_an_old_file_time_does_not_make_doctor_blame_the_loader(user):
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
