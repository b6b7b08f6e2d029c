# SPDX-License-Identifier: GPL-2.0
"""Test "make demo" and tools/gnled-sim by running them as a user would."""

import os
import pty
import re
import select
import subprocess

import pytest

from gnsim import kernel
from gnsim.host import ROOT, need, run
from lab import BOARDS, chain_node, display_node

SIM = ROOT / "tools/gnled-sim"


@pytest.fixture(scope="module", autouse=True)
def built():
    """Build the kernel before the tests, so that its progress is visible."""
    kernel.build("quick")


def sim(*args, **more):
    more.setdefault("input", "")
    return subprocess.run([SIM, *args], capture_output=True, text=True,
                          **more)


def simulate(directory, board, script, *options):
    """Run a script on a board, which is a path or device-tree source."""
    if isinstance(board, str):
        (directory / "board.dts").write_text(board)
        board = "board.dts"
    (directory / "script.sh").write_text(f"cd /sys/class/leds\n{script}\n")
    return sim("run", board, "script.sh", *options, cwd=directory)


def test_make_demo_draws_all_three_chips():
    output = run(["make", "-s", "demo"], cwd=ROOT)
    assert "panel (GN1640, brightness 8)" in output
    assert "clock (GN6932, brightness 4)" in output
    assert "┃    ┃•   ┃ ┃  ┃" in output
    assert "c000ff00 000000ff" in output


@pytest.mark.parametrize("board", sorted(BOARDS.glob("*.dts")),
                         ids=lambda path: path.stem)
def test_every_example_board_is_drawn(tmp_path, board):
    done = simulate(tmp_path, board, """
        for f in */message; do [ ! -e $f ] || echo 0 >$f; done
        for f in *:*/brightness; do [ ! -e $f ] || echo 1 >$f; done""",
                    "--png", "picture.png")
    assert (done.returncode, done.stderr.count("kernel:")) == (0, 0)
    assert re.search("┃ [ ╱]+┃|● ● ●|00000001|01010100",
                     done.stdout), done.stdout
    from PIL import Image
    colours = {c for _, c in Image.open(tmp_path / "picture.png").getcolors(
        1 << 20)}
    assert colours & {(255, 70, 40), (255, 30, 30), (1, 1, 1)}


def test_colours_mix_and_only_real_leds_are_drawn(tmp_path):
    from PIL import Image
    done = simulate(tmp_path, BOARDS / "rgb-clock.dts", """
        echo red green >clock/colors; echo 1 >clock/message
        echo 188 >clock::small/message""", "--png", "picture.png")
    assert done.stdout.splitlines()[6:8] == ["      ━━   ━━", "   ┃ ┃  ┃ ┃  ┃"]
    picture = Image.open(tmp_path / "picture.png")
    assert (255, 255, 60) in {c for _, c in picture.getcolors(1 << 20)}
    # The half digit has no top segment, so that segment is not drawn at all,
    # not even in the unlit colour.
    assert picture.getpixel((38, 120)) == picture.getpixel((0, 0))
    assert picture.getpixel((89, 120)) == (255, 70, 40)


@pytest.mark.parametrize("seconds, rows", [
    (0.7, [".#.....#", ".#.....#"]), (1.2, [".#..#..#", ".#.....#"]),
    (2.2, ["", "###.###.###.###...###.###.###.###.###.###.###"])],
    ids=["blink-off", "blink-on", "timeout"])
def test_blinking_and_a_timeout_are_drawn(tmp_path, seconds, rows):
    """Compare two rows of dots: a row of the colon, and that of the dashes."""
    done = simulate(tmp_path, BOARDS / "clock-ticker.dts", f"""
        echo 2000 >sign/timeout_ms; echo colons >sign::clock/blink
        echo 1:1 >sign::clock/message; sleep {seconds}""")
    assert done.returncode == 0
    assert [line[::2].replace("●", "#").replace(" ", ".")
            for line in done.stdout.splitlines()[3:5]] == rows


def test_a_rotated_display_is_drawn_upside_down(tmp_path):
    done = simulate(tmp_path, display_node(
        "digits { gnsemic,num-digits = <2>; rotation = <180>; };"),
        "echo 7.4 >panel/message")
    assert done.stdout.splitlines()[1:] == [
        " ━━ •", "   ┃ ┃  ┃", "      ━━", "   ┃    ┃", ""]


@pytest.mark.parametrize("board, script, status, message", [
    (display_node(), "exit 7", 7, ""),
    (display_node(), "echo x >/tmp/x; while sleep 1; do :; done", 0,
     "reached the time limit"),
    (display_node("clock-frequency = <1>;"), "", 1, "clock-frequency must"),
    (display_node(gpio="&nowhere"), "", 1, "has no &nowhere"),
    ("\n\ndisplay { oops };", "", 1, "board.dts:3"),
    ("nothing { };", "", 1, "has no GN1640"),
    (display_node(chip="gn6932").replace("GPIO_ACTIVE_LOW", "0"),
     "echo 8888 >panel/message", 1, "panel: "),
], ids=["status", "endless", "probe", "label", "syntax", "empty", "polarity"])
def test_failures_are_reported(tmp_path, board, script, status, message):
    done = simulate(tmp_path, board, script, "--seconds", "3")
    assert done.returncode == status and message in done.stderr
    assert "Traceback" not in done.stderr


def test_missing_files_are_reported(tmp_path):
    for args in (("run", "absent.dts", "absent.sh"),
                 ("run", BOARDS / "demo.dts", "absent.sh"),
                 ("shell", BOARDS / "demo.dts", "--png", "absent/a.png"),
                 ("check", "absent.vcd", "ge1604n", "din=D0")):
        done = sim(*args, cwd=tmp_path)
        assert done.returncode == 1 and "absent" in done.stderr
        assert "Traceback" not in done.stderr


def test_the_shell_shows_the_leds_live():
    master, terminal = pty.openpty()
    child = subprocess.Popen([SIM, "shell", BOARDS / "jy-mcu.dts"],
                             stdin=terminal, stdout=terminal, stderr=terminal)

    def expect(text):
        seen = b""
        while text.encode() not in seen:
            assert select.select([master], [], [], 120)[0], seen
            seen += os.read(master, 65536)

    try:
        expect("guest# ")
        os.write(master, b"echo 1 >/sys/class/leds/panel/message\r")
        expect("\x1b[38;2;255;70;40m┃")
        os.write(master, b"exit 3\r")
        expect("\x1b[r")
        assert child.wait(60) == 3
    finally:
        child.kill()
        os.close(master)
        os.close(terminal)


@pytest.fixture(scope="module")
def capture(tmp_path_factory):
    """A VCD file with the signals of all three chip types."""
    directory = tmp_path_factory.mktemp("capture")
    done = simulate(directory, BOARDS / "demo.dts", """
        echo 12:34 >clock/message; echo 3 >clock/brightness
        echo 01020304 ff00aa55 >strip/pixels""", "--vcd", "wire.vcd")
    assert done.returncode == 0
    return directory / "wire.vcd"


def checked_frames(capture, *args):
    """Run "gnled-sim check", which must succeed, and return the frames."""
    done = sim("check", capture, *args)
    assert done.returncode == 0, done.stderr
    return [line.partition("ms: ")[2] for line in done.stdout.splitlines()]


def sigrok(capture, decoder, annotation):
    """Return the annotations that a sigrok decoder produces for a capture."""
    need("sigrok-cli")
    output = run(["sigrok-cli", "-I", "vcd:compress=400000", "-i", capture,
                  "-P", decoder, "-A", annotation])
    return [line.partition(": ")[2] for line in output.splitlines()]


def test_sigrok_reads_the_same_gn6932_bytes(capture):
    ours = checked_frames(capture, "gn6932", "clk=clock_clk",
                          "data=clock_data", "stb=clock_stb")
    assert ours[3:] == ["40", "c0 06 5b 4f 66", "cc 01", "8a"]
    theirs = sigrok(capture, "spi:clk=clock_clk:mosi=clock_data:cs=clock_stb:"
                    "cpol=1:cpha=1:bitorder=lsb-first", "spi=mosi-transfer")
    assert [frame.lower() for frame in theirs if frame] == ours


def test_sigrok_measures_the_same_ge1604n_pulses(capture):
    ours = checked_frames(capture, "ge1604n", "din=strip_din")
    assert ours[1:] == ["01020304 ff00aa55"]
    bits = "".join(f"{int(word, 16):032b}" for word in " ".join(ours).split())
    highs = sigrok(capture, "timing:data=strip_din", "timing=time")[::2]
    assert [width.split()[:2] for width in highs] == [
        [{"0": "304.000", "1": "912.000"}[bit], "ns"] for bit in bits]


def test_a_capture_saved_by_sigrok_can_be_checked(capture, tmp_path):
    need("sigrok-cli")
    resampled = tmp_path / "analyser.vcd"
    run(["sigrok-cli", "-I", "vcd:downsample=20:compress=20000", "-i", capture,
         "-O", "vcd", "-o", resampled])
    assert checked_frames(resampled, "gn1640", "clk=panel_clk",
                          "data=panel_data") \
        == ["40", "c0" + " 00" * 16, "8f"]
    assert checked_frames(resampled, "ge1604n", "din=strip_din")[1:] \
        == ["01020304 ff00aa55"]


def test_a_bad_capture_is_reported(capture, tmp_path):
    fast = tmp_path / "fast.vcd"
    fast.write_text(capture.read_text().replace("1 ns", "100 ps", 1))
    for args, message in (
            ((fast, "gn1640", "clk=panel_clk", "data=panel_data"),
             "clock high is 100 ns"),
            ((capture, "gn1640", "clk=D0", "data=D1"), "has no signal D0"),
            ((capture, "gn1640", "clk=D0"), "needs clk=SIGNAL data=SIGNAL"),
            ((SIM, "ge1604n", "din=D0"), "not a VCD file")):
        done = sim("check", *args)
        assert done.returncode == 1 and message in done.stderr


def test_a_serpentine_chain_is_drawn_in_rows(tmp_path):
    board = chain_node(6, "greeled,serpentine = <3>; greeled,reversed; "
                       "greeled,skip-pixels = <1>;")
    done = simulate(tmp_path, board, "echo 000001 000002 000003 000004 000005 "
                    "000006 >strip/pixels")
    assert done.stdout.splitlines() == [
        "strip (GE1604N, 6 pixels after 1 skipped)", "00000000",
        "00000100 00000200 00000300", "00000400 00000500 00000600"]


def test_the_16x16_example_is_drawn_in_pixel_order(tmp_path):
    done = simulate(tmp_path, BOARDS / "grid-16x16.dts", """
        echo 1 >grid:rgb:indicator/brightness; echo 16=ff0000 >grid/pixels""")
    pixels = done.stdout.partition("\n")[2].split()
    assert pixels == ["00000000"] + ["01010100"] * 16 + ["ff000000"] \
        + ["01010100"] * 239


@pytest.mark.parametrize("command", ["poweroff", "busybox poweroff -f"])
@pytest.mark.parametrize("body, last", [
    ("", "00000000"), ("retain-state-shutdown;", "ff000000")])
def test_poweroff_prints_the_final_state(tmp_path, command, body, last):
    need("busybox-static")
    done = simulate(tmp_path, chain_node(1, body), "echo red >strip/pixels; "
                    f"echo before; sleep 0.1; {command}; echo after")
    assert done.returncode == 0 and "died" not in done.stderr
    assert done.stdout.splitlines() == ["before", "strip (GE1604N, 1 pixels)",
                                        last]


def test_the_guest_has_only_a_loopback_interface(tmp_path):
    need("hostname")
    done = simulate(tmp_path, chain_node(1), "set -e; hostname -I; "
                    "ls /sys/class/net; cat /sys/class/net/lo/flags")
    assert done.returncode == 0 and done.stdout.split()[:2] == ["lo", "0x9"]


def test_a_mapped_panel_is_drawn_in_rows(tmp_path):
    done = simulate(tmp_path, BOARDS / "panel-32x8.dts",
                    "echo 1-32=000001 >grid/pixels")
    assert [[int(word, 16) >> 8 for word in line.split()]
            for line in done.stdout.splitlines()[1:]] \
        == [[0] + [1] * 31, [1] + [0] * 31, *[[0] * 32] * 6]
