# SPDX-License-Identifier: GPL-2.0
"""Test setup when its helper programs fail, and when commands run at once.

A helper is any program that the tool starts, such as awk or sed. Whatever
happens, the boot file must be either unchanged or completely updated.
"""

import concurrent.futures
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

import releases
from card import CONFIG, EXTLINUX, PANEL, UENV, Card
from gnsim.host import ROOT, run

# For each kind of boot file, new_card() sets up the first device. The tests
# add the others.
DEVICES = {
    "config.txt": ["gn1640 clk=24 data=23 invert=1 label=old",
                   "ge1604n length=8 limit=500 zones=a:0-3",
                   "gn1640 clk=5 data=6 label=two rotation=180",
                   "gn6932 clk=17 data=27 stb=22 label=three"],
    "uEnv.txt": ["gn1640 clk=P9_12 data=P9_15 label=old",
                 "ge1604n length=8 limit=500",
                 "gn1640 clk=P8_11 data=P8_12 label=two",
                 "gn1640 clk=P8_14 data=P8_15 label=three"],
    "extlinux.conf": ["gn1640 clk=P2_02 data=P2_04 label=old",
                      "gn1640 clk=P2_06 data=P2_08",
                      "gn1640 clk=P2_05 data=P1_13 label=two"]}
ORIGINAL_TEXT = {"config.txt": "core_freq=450\n" + CONFIG, "uEnv.txt": UENV,
                 "extlinux.conf": EXTLINUX}
SAVED = "etc/gnled/strip.conf"


def new_card(directory, kind):
    """Return a card with one device, and a user's line after its block."""
    card = Card(directory, ["dash"])
    if kind == "config.txt":
        card.put(ORIGINAL_TEXT[kind])
    elif kind == "uEnv.txt":
        card.put(ORIGINAL_TEXT[kind], "boot/uEnv.txt", "beaglebone")
    else:
        card.k3(text=ORIGINAL_TEXT[kind])
    card.setup(*DEVICES[kind][0].split())
    card.file.write_text(card.text + "# The owner's last line\n")
    return card


def stored_files(card):
    """Return the card's files, except for the imitation of /sys."""
    return {name: data for name, data in card.files().items()
            if not name.startswith("sys/")}


def restore_files(card, files):
    """Make the card contain exactly these files, apart from /sys."""
    for name in stored_files(card).keys() - files.keys():
        (card.root / name).unlink()
    for name, data in files.items():
        (card.root / name).parent.mkdir(parents=True, exist_ok=True)
        (card.root / name).write_bytes(data)


def labels(card):
    return set(re.findall(r"^# gnled begin (\S+)", card.text, re.M))


def assert_overlays_exist(card):
    """Check that every gnled overlay that the boot file names is installed."""
    present = {Path(name).stem for name in stored_files(card)}
    assert set(re.findall(r"gnled-\w+-\w+|(?<==)g[ne]\d+n?", card.text)) \
        <= present


@pytest.fixture(scope="session")
def killer(tmp_path_factory):
    """Build kill-nth.c, and return the path of the library."""
    library = tmp_path_factory.mktemp("killer") / "kill-nth.so"
    run(["gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library,
         Path(__file__).with_name("kill-nth.c")])
    return library


class FaultInjector:
    """Repeats a setup command from the same state, with one process failing.

    The constructor runs the command once without a failure. It records the
    correct result in `after`, and the names of the processes in `processes`.
    """

    def __init__(self, card, killer, arguments, **settings):
        self.card, self.arguments = card, arguments.split()
        self.log = card.root.with_name("log")
        self.temporary = card.root.with_name("tmp")
        self.temporary.mkdir(exist_ok=True)
        self.env = {**os.environ, "LD_PRELOAD": str(killer), **settings,
                    "KILL_LOG": str(self.log), "TMPDIR": str(self.temporary)}
        self.before = stored_files(card)
        done = self.run(0)
        assert (done.returncode, done.stderr) == (0, "")
        self.after = stored_files(card)
        self.processes = re.findall(r"[^\0]+", self.log.read_text())
        assert self.after != self.before and len(self.processes) > 30

    def run(self, nth, status=0):
        """Run the command, and make process number `nth` fail (0 for none).

        The process exits with `status`, or is killed if `status` is 0.
        """
        restore_files(self.card, self.before)
        self.log.write_text("")
        return subprocess.run(
            ["dash", ROOT / "tools/gnled", "--root", self.card.root, "--board",
             self.card.board, "setup", *self.arguments],
            text=True, timeout=120,
            env={**self.env, "KILL_NTH": str(nth), "KILL_STATUS": str(status)},
            capture_output=True)

    def check(self, nth, status=0):
        """Call run(), and check that the boot file is unchanged or correct."""
        done = self.run(nth, status)
        card, now = self.card, stored_files(self.card)
        name = str(card.file.relative_to(card.root))
        victim = re.findall(r"[^\0]+", self.log.read_text())[nth - 1]
        where = f"process {nth}, {victim}: {done.stderr}"
        assert_overlays_exist(card)
        assert "no '# gnled end'" not in done.stderr, where
        if done.returncode == 0:
            assert self.after.items() <= now.items(), where
        elif now[name] != self.before[name]:
            # After the boot file is replaced, only the remaining writes may
            # make the command fail. They do not use awk.
            assert now[name] == self.after[name] and victim != "awk", where
        return done


@pytest.mark.parametrize("command", ["add", "remove old", "undo"])
@pytest.mark.parametrize("kind", DEVICES)
def test_killing_any_helper_leaves_a_valid_boot_file(tmp_path, killer, kind,
                                                     command):
    card = new_card(tmp_path / "card", kind)
    if command == "undo":
        card.setup(*DEVICES[kind][1].split())
    restore_files(card, {**stored_files(card),
                         SAVED: b"current_limit_ma=900\ngamma=2\n"})
    injector = FaultInjector(card, killer,
                             DEVICES[kind][1] if command == "add" else command)
    errors = sum(injector.check(nth + 1).returncode != 0
                 for nth in range(len(injector.processes)))
    # Many of the runs must fail, or the faults were not really injected.
    assert errors > len(injector.processes) / 3


def card_to_change(tmp_path, kind, release):
    """Return a card whose chain has a board file and a saved limit."""
    card = new_card(tmp_path / "card", kind)
    tool = releases.unpack(release, tmp_path / "old") if release else ROOT
    assert card.gnled(card.board, "setup", "ge1604n", "length=60", "limit=500",
                      "wiring=strip", "zones=a:0-3",
                      tool=tool / "tools/gnled").returncode == 0
    restore_files(card, {**stored_files(card),
                         SAVED: b"current_limit_ma=300\n"})
    return card


@pytest.mark.parametrize("kind, release", [("config.txt", None),
                                           ("uEnv.txt", "1.2.0")])
def test_a_failure_during_a_change_loses_no_setting(tmp_path, killer, kind,
                                                    release, rng, rounds):
    """The process that is killed may be a helper or a subshell."""
    card = card_to_change(tmp_path, kind, release)
    injector = FaultInjector(card, killer, "change strip label=lamp",
                             KILL_FORKS="1")
    errors = 0
    for _ in rounds(40):
        errors += injector.check(
            rng.randint(1, len(injector.processes))).returncode != 0
        label, = labels(card) - {"old"}
        files = stored_files(card)
        assert files[f"etc/gnled/{label}.conf"] == injector.before[SAVED]
        for checksum in re.findall(r"wiring=(\w+)", card.text):
            assert Path(f"{card.file}.gnled-board-{checksum}").exists()
    assert errors


@pytest.mark.parametrize("kind", DEVICES)
def test_any_awk_running_out_of_memory_leaves_a_valid_boot_file(tmp_path,
                                                                killer, kind):
    """Without memory, mawk and gawk exit with 2, and BusyBox's awk with 1."""
    card = new_card(tmp_path / "card", kind)
    injector = FaultInjector(card, killer, DEVICES[kind][1])
    awks = [nth for nth, name in enumerate(injector.processes, 1)
            if name == "awk"]
    assert len(awks) > 10
    for nth in awks:
        injector.check(nth, 1 + nth % 2)


@pytest.mark.parametrize("kind", DEVICES)
def test_killing_a_random_subshell_leaves_a_valid_boot_file(tmp_path, killer,
                                                            kind, rng, rounds):
    card = new_card(tmp_path / "card", kind)
    restore_files(card, {**stored_files(card),
                         SAVED: b"current_limit_ma=900\ngamma=2\n"})
    injector = FaultInjector(card, killer, DEVICES[kind][1], KILL_FORKS="1")
    for _ in rounds(30):
        injector.check(rng.randint(1, len(injector.processes)))


@pytest.mark.parametrize("corruption", [
    "head -c 0", "head -n 2", "sed 1d", "sed 1p", "sed '$d'", "tr a b",
    "sed '/begin old/,/end old/d'", "sed '/begin [ps]/,/end [ps]/d'",
    "sed '/^# gnled end old/d'"])
@pytest.mark.parametrize("kind", DEVICES)
def test_wrong_output_with_status_0_is_detected(tmp_path, monkeypatch, kind,
                                                corruption):
    """The awk that edits the blocks succeeds, but its output is corrupted.

    Only that awk has a path ending in /block in its $BLOCK variable.
    """
    card = new_card(tmp_path / "card", kind)
    awk, real = tmp_path / "bin/awk", shutil.which("awk")
    awk.parent.mkdir()
    awk.write_text(f"""#!/bin/sh
        case $BLOCK in
        */block) {real} "$@" >"$0.out"; {corruption} <"$0.out" ;;
        *) exec {real} "$@" ;;
        esac""")
    awk.chmod(0o755)
    monkeypatch.setenv("PATH", f"{awk.parent}:{os.environ['PATH']}")
    assert card.refused(*DEVICES[kind][1].split())


@pytest.mark.parametrize("with_flock", [True, False])
@pytest.mark.parametrize("kind", DEVICES)
def test_concurrent_commands_lose_no_change(tmp_path, monkeypatch, kind,
                                            with_flock):
    """With flock, the commands wait in turn. Without it, some may fail."""
    card = new_card(tmp_path / "card", kind)
    if not with_flock:
        (tmp_path / "bin").mkdir()
        for program in Path("/usr/bin").iterdir():
            if program.name != "flock":
                (tmp_path / "bin" / program.name).symlink_to(program)
        monkeypatch.setenv("PATH", str(tmp_path / "bin"))
        monkeypatch.setenv("TMPDIR", str(tmp_path))
    before = stored_files(card)
    commands = [arguments.split()
                for arguments in ["remove old", *DEVICES[kind][1:]]]
    for _ in range(3):
        restore_files(card, before)
        with concurrent.futures.ThreadPoolExecutor() as pool:
            results = list(pool.map(
                lambda arguments: card.gnled(card.board, "setup", *arguments),
                commands))
        for done in results:
            assert done.returncode == 0 or (
                not with_flock and "another gnled command" in done.stderr)
        removed, *added = (done.returncode == 0 for done in results)
        assert ("old" not in labels(card)) == removed
        assert len(labels(card) - {"old"}) == sum(added)
        assert removed or any(added)
        assert_overlays_exist(card)


def test_concurrent_changes_of_one_device_all_apply(tmp_path):
    card = new_card(tmp_path / "card", "uEnv.txt")
    settings = ["digits=4", "anode=1", "clock=1000", "invert=1"]
    with concurrent.futures.ThreadPoolExecutor() as pool:
        list(pool.map(lambda setting: card.setup("change", "old", setting),
                      settings))
    assert set(settings) < set(card.text.split())


def test_setup_waits_for_the_lock_on_the_boot_partition(card):
    """Commands with different --root values can share one boot file."""
    card.put(CONFIG)
    with subprocess.Popen(["flock", card.file.parent, "sh", "-c", "echo; cat"],
                          stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        setup = subprocess.Popen(
            [*card.gnled.keywords["shell"], ROOT / "tools/gnled", "--root",
             card.root, "--board", "pi4", "setup", *PANEL],
            stdout=subprocess.PIPE, text=True)
        assert "Waiting" in setup.stdout.readline() and card.text == CONFIG
    setup.communicate()
    assert setup.returncode == 0 and labels(card) == {"panel"}


def test_setup_deletes_the_temporary_files_of_a_killed_run(card):
    card.setup(*PANEL)
    files = card.files()
    for name in ("boot/firmware/config.txt", "boot/firmware/overlays/a.dtbo",
                 "boot/firmware/config.txt.gnled-backup", SAVED,
                 "etc/kernel/postrm.d/zzzz-gnled"):
        (card.root / name).parent.mkdir(parents=True, exist_ok=True)
        (card.root / f"{name}.gnled-new").write_text("half")
    card.setup(*PANEL, "--dry-run")
    assert card.files() != files
    card.setup(*PANEL)
    assert card.files() == files


def test_a_service_that_ignores_sigpipe_can_run_setup(card):
    """systemd ignores SIGPIPE for its services.

    A helper that writes to a closed pipe then gets an error instead of the
    signal. Setup must not treat that as a failure.
    """
    card.pi()
    card.setup(*PANEL)
    card.pi(card.text, """/ { model = "Pi"; a { label = "panel";
        compatible = "gnsemic,gn1640"; }; b { label = "other";
        compatible = "gnsemic,gn1640"; }; };""")
    for arguments in (PANEL, ("ge1604n", "length=8"), ("remove", "--all")):
        done = subprocess.run(
            [*card.gnled.keywords["shell"], ROOT / "tools/gnled", "--root",
             card.root, "setup", *arguments], capture_output=True,
            preexec_fn=lambda: signal.signal(signal.SIGPIPE, signal.SIG_IGN))
        assert (done.returncode, done.stderr) == (0, b"")


def test_sigterm_does_not_stop_a_change_halfway(tmp_path, monkeypatch):
    """The signal arrives after the first of the files has been renamed."""
    card = new_card(tmp_path / "card", "config.txt")
    before = card.text
    mv = tmp_path / "bin/mv"
    mv.parent.mkdir()
    mv.write_text(f'#!/bin/sh\n{shutil.which("mv")} "$@" && kill "$TOOL"')
    mv.chmod(0o755)
    monkeypatch.setenv("PATH", f"{mv.parent}:{os.environ['PATH']}")
    card.gnled(card.board, "setup", *DEVICES["config.txt"][1].split(),
               shell=["sh", "-c", 'TOOL=$$ exec dash "$@"', "sh"])
    assert labels(card) == {"old", "strip"}
    assert Path(f"{card.file}.gnled-backup").read_text() == before


def test_setup_can_be_traced(shell, tmp_path):
    """The trace goes to the file in which the tool looks for killed helpers.

    The limit on the file size stops the tool if reading that file extends it.
    """
    card = Card(tmp_path, ["prlimit", "--fsize=20000000", *shell.split(),
                           "-x"])
    card.put(CONFIG)
    done = card.gnled("pi4", "setup", *PANEL)
    assert done.returncode == 0 and "# gnled begin panel" in card.text
    assert "+ setup_device gn1640" in done.stderr
