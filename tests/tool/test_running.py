# SPDX-License-Identifier: GPL-2.0
"""Test the commands list, doctor and font on a running kernel."""

import dataclasses
import re
import string

import pytest

from board import Board
from card import PANEL
from gnsim.host import ROOT
from lab import LEDS, PI, chain_node, digits, display_node, icons


@pytest.fixture
def gnled(shell, lab):
    """A function that runs the tool in the guest, with an empty /boot.

    The kernel's log is cleared first, because doctor reads it.
    """
    lab.sh("dmesg -C; mount -t tmpfs none /boot")
    yield lambda arguments: lab.run(f"{shell} {ROOT}/tools/gnled {arguments}")
    lab.sh("umount /boot")
    lab.messages()


def test_list_shows_each_led_and_its_contents(lab, gnled):
    assert gnled("list") == (
        1, "gnled: there are no devices; run 'gnled doctor' to find the "
        "cause\n")
    panel, matrix, strip = lab.plug(
        display_node(digits(4) + icons(colon="<5 0>"))
        + display_node("matrix { gnsemic,columns = <4>; gnsemic,rows = <2>; "
                       "};", "gn6932", "dots", pin=4) + chain_node())
    panel.write("message", "23.5°C")
    panel.write("::colon/trigger", "default-on")
    matrix.write("bitmap", "9 6")
    strip.write("pixels", "ffffffff")
    status, output = gnled("list")
    assert status == 0
    assert [" ".join(line.split()) for line in output.splitlines()] == [
        "NAME DRIVER BRIGHTNESS SHOWS", "dots gn6932 8/8 bitmap 9 6",
        'panel gn1640 8/8 "23.5°C"',
        "panel::colon gn1640 1/1 (trigger default-on)",
        "strip ge1604n 255/255 8 pixels, 66 mA",
        "strip:multicolor:all ge1604n 0/255 RGBW 0 0 0 255"]


def listed(gnled):
    """Return what list prints in the SHOWS column, by the LED's name."""
    status, output = gnled("list")
    assert status == 0
    return {line.split()[0]: " ".join(line.split()[3:])
            for line in output.splitlines()[1:]}


def test_list_shows_each_line_of_a_matrix_and_what_blinks(lab, gnled):
    sign = lab.board("clock-ticker")
    sign.write("::clock/message", "9:41")
    sign.write("::clock/blink", "colons")
    sign.write("::news/bitmap", "1 2 3 4 5 6 7 8")
    assert listed(gnled) == {
        "sign": "", "sign::clock": '"9:41" (blink colons)',
        "sign::news": "bitmap " + sign.read("::news/bitmap")}


def test_list_and_doctor_report_a_timeout_until_the_next_write(lab, gnled):
    devices = {device.chip.label: device for device in lab.plug(
        display_node(digits(4, name="digits-a") + icons(bell="<5 0>"))
        + chain_node() + display_node(label="two", pin=4))}
    panel, strip = devices["panel"], devices["strip"]
    for device in (panel, strip):
        device.write("timeout_ms", 60000)
    assert gnled("doctor")[0] == 0
    lab.wait(61)
    assert [name for name, shows in listed(gnled).items()
            if shows == "timed out"] == ["panel", "panel::a", "strip"]
    status, output = gnled("doctor")
    assert status == 1 and "ok: two" in output
    assert sorted(re.findall("problem: (.*): it has timed out", output)) \
        == ["panel", "strip"]

    # Follow the first advice for the display, and the second for the chain.
    panel.write("::a/message", 1)
    lab.sh(re.search(r"echo 0 >\S*/strip/timeout_ms", output)[0])
    strip.write("pixels", "red")
    assert gnled("doctor")[0] == 0
    lab.wait(61)
    assert [name for name, shows in listed(gnled).items()
            if shows == "timed out"] == ["panel", "panel::a"]


def test_list_and_doctor_work_with_a_driver_that_cannot_time_out(card):
    board = Board(card, "pi")
    card.setup(*PANEL)
    board.reboot()
    led = card.root / "sys/class/leds/panel"
    (led / "max_brightness").write_text("8\n")
    (led / "message").write_text("12\n")
    done = card.gnled("", "list")
    assert done.stderr == "" and done.stdout.endswith(' "12"\n')
    done = card.gnled("", "doctor")
    assert (done.returncode, done.stderr) == (0, "")


def test_doctor_reports_no_problem_for_healthy_devices(lab, gnled):
    lab.plug(display_node() + chain_node())
    status, output = gnled("doctor")
    assert status == 0 and "problem" not in output
    assert "ok: panel (gn1640)" in output and "ok: strip (ge1604n)" in output


@pytest.mark.parametrize("board, problem, fix", [
    ("other { };", "no gnled overlay", "gnled setup"),
    (display_node() + display_node(label="two", pin=1),
     "a pin is already in use: .*-gpios", "choose another"),
    (display_node("clock-frequency = <1>;"),
     "probe failed: .*clock-frequency must", "correct that"),
    (display_node('status = "disabled";'), "node is disabled", "okay"),
    (display_node("default-brightness = <0>;"), "brightness is 0", "max_"),
    (chain_node().replace("gnled,id", 'status = "disabled"; gnled,id'),
     "SPI controller is off", "spi=off"),
    (chain_node(controller=dataclasses.replace(PI, dma_from=0)),
     "no DMA", "SPI0"),
    (chain_node(beside='a@1 { compatible = "a"; reg = <1>; };'),
     "another device", "another bus"),
], ids=["overlay", "pin", "probe", "disabled", "dark", "spi", "dma", "shared"])
def test_doctor_reports_each_problem_with_its_fix(lab, gnled, board, problem,
                                                  fix):
    lab.plug(board)
    status, output = gnled("doctor")
    assert status == 1 and output.count("problem:") == 1, output
    assert re.search(f"problem: .*{problem}.*\n +fix: .*{fix}", output), output


def test_doctor_matches_the_whole_name_of_a_device(lab, gnled):
    """One device's name is a prefix of the other's in the kernel's log."""
    for name, body, pin in (("1", "clock-frequency = <1>;", 0),
                            ("18", "max-brightness = <9>;", 4)):
        lab.plug(display_node(body, label=f"p{name}", pin=pin).replace(
            f"display-{pin}", f"gn1640@{name}"))
    output = gnled("doctor")[1]
    assert re.search("p1: the probe failed: .*clock-frequency must", output)
    assert re.search("p18: the probe failed: .*max-brightness must", output)


def test_doctor_explains_why_a_module_is_not_loaded(lab, gnled):
    """Each step supplies what was missing, so doctor gives the next advice."""
    lab.guest.rmmod("gn1640")
    lab.plug(display_node())
    lab.sh("mkdir -p /run/root/boot; ln -s /sys /run/root/sys; echo '# gnled "
           "begin panel (pins 0 1)' >/run/root/boot/config.txt")
    modules = "/run/root/lib/modules/$(uname -r)"
    config = f"{modules}/build/include/config"
    for step, advice in (
            (":", "not built.*\n.*install linux-headers-6"),
            (f"mkdir -p {config}; printf 'CONFIG_%s=y\\n' LEDS_CLASS GPIOLIB "
             f"SPI_MASTER >{config}/auto.conf",
             "not built.*\n.*CONFIG_LEDS_CLASS_MULTICOLOR"),
            (f"echo CONFIG_LEDS_CLASS_MULTICOLOR=m >>{config}/auto.conf",
             "not built.*\n +fix: sudo dkms autoinstall"),
            (f"touch {modules}/gn1640.ko.xz", "sudo modprobe gn1640")):
        lab.sh(step)
        status, output = gnled("--root /run/root --board pi5 doctor")
        assert status == 1 and re.search(advice, output), output
        assert output.count("problem:") == 1
    lab.sh("rm -r /run/root")
    lab.guest.insmod("gn1640")


@pytest.mark.parametrize("board", ["pi3", "pi4"])
def test_doctor_checks_the_boot_file(lab, gnled, board):
    lab.put("/boot/config.txt", b"[pi5]\nforce_turbo=1\n")
    lab.chain()
    assert "core clock is not locked" in gnled(f"--board {board} doctor")[1]
    assert gnled("--board pi5 doctor")[0] == 0
    assert gnled(f"--board {board} setup ge1604n length=8")[0] == 0
    assert gnled(f"--board {board} doctor")[0] == 0
    assert gnled(f"--board {board} setup gn1640 clk=2 data=3")[0] == 0
    assert "panel is in /boot/config.txt, but its overlay is not loaded" \
        in gnled(f"--board {board} doctor")[1]


def test_list_and_doctor_accept_a_panel_of_several_chips(lab, gnled):
    matrix = lab.board("bicolor-8x8")
    matrix.write("message", "Hi")
    assert '"Hi" in red' in gnled("list")[1]
    assert "ok: matrix" in gnled("doctor")[1]


def count_ambiguous_shapes(font):
    """Return how many shapes are shared by several capitals or numerals."""
    shapes = [font[code] for code in (string.digits + string.ascii_uppercase)
              .encode()]
    assert all(shapes)
    return sum(shapes.count(shape) > 1 for shape in set(shapes))


def test_font_switches_between_the_legible_and_kernel_fonts(lab, gnled):
    def font(line):
        return lab.guest.read(f"{LEDS}/{line}/map_seg7")

    panel, _ = lab.plug(display_node(digits(4) + digits(1, "", "digits-b", 4))
                        + display_node(label="panel2", pin=4))
    kernel = font("panel")
    panel.write("message", "GOOD")
    assert count_ambiguous_shapes(kernel) == 11 and panel.text() == "9000"

    assert gnled("font legible panel") == (0, "")
    assert panel.ram(4) == "3d 5c 5c 5e" \
        and count_ambiguous_shapes(font("panel")) == 2
    assert font("panel::b") == font("panel") and font("panel2") == kernel
    assert font("panel")[48:58] == kernel[48:58]
    assert [font("panel")[code] for code in b" a-\\"] == [0, 0x77, 0x40, 0x64]

    for arguments in ("font", "font bold", "font kernel absent",
                      "font kernel a b"):
        assert gnled(arguments)[0] == 1 and font("panel") != kernel
    assert gnled("font kernel") == (0, "") and font("panel::b") == kernel
