# SPDX-License-Identifier: GPL-2.0
"""Test the scripts in examples/, mostly under both dash and BusyBox."""

import contextlib
import os
import shlex
import signal

import pytest

from gnsim.guest import Op
from gnsim.host import ROOT, need, run
from lab import BOARDS, LEDS, digits, panel_node

EXAMPLES = ROOT / "examples"
MATRIX = "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };"


@pytest.fixture(params=["dash", "busybox sh"])
def shell(request):
    need("busybox-static")
    return request.param.split()


def watch(lab, sample, seconds):
    """Call sample() every 100 ms, and return its results without repeats."""
    seen = []
    for _ in range(round(seconds * 10)):
        lab.wait(0.1)
        if sample() not in seen[-1:]:
            seen.append(sample())
    return seen


@contextlib.contextmanager
def with_input(lab, shell, script, *args):
    """Start a script, and yield its PID and a function that sends it lines.

    The script's input ends with the `with` block.
    """
    lab.sh("rm -f /run/input; mkfifo /run/input")
    with lab.guest.open("/run/input", os.O_RDWR | os.O_CLOEXEC) as fd:
        def send(lines):
            lab.guest.call(Op.WRITE, fd, data=b"".join(
                f"{line}\n".encode() for line in lines.split()))
            lab.wait(0.1)

        yield lab.start(f"exec {shlex.join(shell)} {EXAMPLES}/{script} "
                        f"{shlex.join(args)} </run/input"), send


def test_clock_with_a_colon_led(lab, shell):
    clock = lab.board("iottimer")
    lab.sh("date -s 08:09:07")
    with lab.running(*shell, EXAMPLES / "clock.sh", "clock"):
        seen = watch(lab, lambda: (clock.text(), clock.text(1)), 3.8)
    assert {time for time, _ in seen[1:]} == {"08:09", "0809"}
    assert {"07", "08", "09", "10"} <= {seconds for _, seconds in seen}


def test_clock_on_plain_digits(lab, shell):
    panel = lab.display(digits(4))
    lab.sh("date -s 09:59:58")
    with lab.running(*shell, EXAMPLES / "clock.sh"):
        seen = watch(lab, panel.text, 3.8)
    assert seen[:3] == ["09.59", "0959", "09.59"]
    assert set(seen[-3:]) == {"10.00", "1000"}


@pytest.mark.parametrize("body, chips, images", [
    (digits(4, "gnsemic,segment-order = <0 1 2 3 4 5 6>;"), 1, 1),
    (digits(6), 1, 2), (MATRIX, 1, 1), (MATRIX, 2, 2)],
    ids=["no points", "six digits", "16x8", "32x8"])
def test_clock_digits_do_not_move(lab, body, chips, images):
    """The time must neither scroll nor shift when the colon blinks.

    `images` is 2 if there is room for the colon, and 1 if the script omits it.
    """
    panel = lab.plug_one(panel_node(body, data=chips))
    panel.write("align", "center")
    lab.sh("date -s 12:34:10")
    with lab.running("sh", EXAMPLES / "clock.sh"):
        lab.wait(0.3)
        seen = {int.from_bytes(ram, "little")
                for ram in watch(lab, lambda: panel.chip.shown, 4)}
    assert len(seen) == images and min(seen).bit_count() > 14
    # The images may differ only in the colon, which has at most two LEDs.
    assert min(seen) & ~max(seen) == 0
    assert (min(seen) ^ max(seen)).bit_count() <= 2


@pytest.mark.parametrize("board, command", [
    ("iottimer", "clock.sh clock"), ("wemos-8x8", "clock.sh matrix"),
    ("jy-mcu", "cpu-temperature.sh panel /run/temp"),
    ("jy-mcu", "ip-address.sh panel 10.0.0.1"), ("demo", "demo.sh"),
    ("jy-mcu", "oven-timer.sh <>/run/keys")])
def test_example_cleans_up_on_sigterm(lab, shell, board, command):
    """The script must switch its LEDs off and restore the settings."""
    def settings():
        return lab.sh(f"cd {LEDS}; cat */trigger */scroll_[ms]* */blink")

    devices = lab.plug((BOARDS / f"{board}.dts").read_text())
    lab.sh("cd /run; echo 48312 >temp; [ -p keys ] || mkfifo keys")
    before = settings()
    pid = lab.start(f"exec {shlex.join(shell)} {EXAMPLES}/{command}")
    lab.wait(1.2)
    assert all(any(device.chip.shown) for device in devices)
    lab.guest.kill(pid, signal.SIGTERM)
    assert lab.guest.wait(pid, 1) == 1
    for _ in range(3):
        lab.wait(0.4)
        assert not any(any(device.chip.shown) for device in devices)
    assert settings() == before


def test_scale_shows_dashes_for_a_weight_that_is_too_long(lab):
    scale = lab.board("price-scale")
    lab.sh(f"echo 123456 | sh {EXAMPLES}/scale.sh 1")
    lab.wait(1)
    assert [scale.text(n) for n in range(2)] == ["-----", "  0.01"]


@pytest.mark.parametrize("end", ["stall", "end of input", signal.SIGTERM,
                                 signal.SIGKILL], ids=str)
def test_scale_shows_dashes_without_new_weights(lab, shell, end):
    scale = lab.board("price-scale")
    with with_input(lab, shell, "scale.sh", "1290") as (pid, send):
        for _ in range(5):
            send("1089")
            lab.wait(1)
            assert scale.text() == " 1.089"
        assert scale.fields()["stable"] == "1"
        if end == "stall":
            lab.wait(1)
            # Neither of these lines is a weight.
            send("tare x")
            assert scale.text() == "-----"
        elif end != "end of input":
            lab.guest.kill(pid, end)
    assert lab.guest.wait(pid, 0.5) is not None
    lab.wait(1)
    assert [scale.text(n) for n in range(3)] == ["-----", "-----", "------"]
    assert not any(byte & 4 for byte in scale.model.ram)


def test_scale_sends_each_sale_in_one_update(lab, shell):
    scale = lab.board("price-scale")
    with with_input(lab, shell, "scale.sh", "1000") as (pid, send):
        send("5555")
        scale.frames()
        send("9000")
        # Each update starts with one data command, which is below 0x80.
        assert sum(frame.data[0] < 0x80 for frame in scale.frames()) == 1
        assert (scale.text(), scale.text(2)) == (" 9.000", "  90.00")
    assert lab.guest.wait(pid, 1) == 0


def test_oven_timer(lab, shell):
    panel = lab.display(digits(4, "gnsemic,colons = <1 15 0>;"))
    with with_input(lab, shell, "oven-timer.sh") as (pid, send):
        for keys, seen in (("-", {"99:00", "  :00"}),
                           ("+ + x", {"01:00", "  :00"}),
                           ("set + + + -", {"01:02", "01:  "})):
            send(keys)
            assert set(watch(lab, panel.text, 1.1)) == seen
        send("set")
    lab.wait(1)
    assert {"00:59", "0059"} <= set(watch(lab, panel.text, 4))
    lab.wait(55)
    assert panel.read("message") in ("00:01", "00:02")
    lab.wait(2.5)
    assert set(watch(lab, panel.text, 1.1)) == {"00:00", "    "}
    assert lab.guest.wait(pid, 10) == 0
    assert (panel.read("message"), panel.read("blink")) == ("", "none")
    assert lab.guest.read("/run/out") \
        == b"oven-timer.sh: 'x' is not +, - or set\n"


def test_clock_beside_a_ticker(lab, shell):
    sign = lab.board("clock-ticker")
    lab.put("/run/news", b"Rain\tclock=1\n100% %s\n")
    lab.sh("date -s 12:34:00")
    pid = lab.start(f"exec {shlex.join(shell)} {EXAMPLES}/clock-ticker.sh "
                    "/run/news")
    lab.wait(0.3)
    assert sign.fields() == {"clock": "12:34", "news": "Rain clock=1 100% %s "}
    # The clock has two images, with and without its colon.
    assert len(set(watch(lab, lambda: sign.chip.shown[:18], 15))) == 2
    assert sign.read("::news/scroll_passes") == "1"
    lab.put("/run/news", b"x" * 5000)
    lab.wait(1)
    assert sign.fields()["news"] == "x" * 1024
    lab.guest.kill(pid, signal.SIGTERM)
    assert lab.guest.wait(pid, 1) == 1
    lab.wait()
    assert not any(sign.chip.shown)


def test_clock_systemd_unit(lab, tmp_path):
    need("systemd")
    unit = tmp_path / "gnled-clock.service"
    unit.write_text((EXAMPLES / unit.name).read_text().replace(
        "/usr/local/bin/gnled-clock", str(EXAMPLES / "clock.sh")))
    assert run(["systemd-analyze", "verify", unit]) == ""
    command, = [line.partition("=")[2] for line in unit.read_text().split("\n")
                if line.startswith("ExecStart=")]
    panel = lab.display(digits(4))
    lab.sh("date -s 12:34:00")
    with lab.running(*command.split()):
        assert "12.34" in watch(lab, panel.text, 1)


def test_cpu_temperature(lab, shell):
    panel = lab.display(digits(6))
    lab.put("/run/temp", b"48312\n")
    with lab.running(*shell, EXAMPLES / "cpu-temperature.sh", "panel",
                     "/run/temp"):
        lab.wait(1)
        assert panel.text() == " 48.3°C"
        lab.put("/run/temp", b"-5060\n")
        lab.wait(2)
        assert panel.text() == " -5.1°C"


@pytest.mark.parametrize("weights, fields, icons", [
    ("0 0", [" 0.000", " 12.90", "   0.00"], [0, 4, 4]),
    ("0 01089", [" 1.089", " 12.90", "  14.05"], [0, 0, 0]),
    ("200 tare 700 x 700", [" 0.500", " 12.90", "   6.45"], [4, 0, 4]),
    ("200 tare 0", ["-0.200", " 12.90", "   0.00"], [4, 0, 0])])
def test_scale(lab, shell, weights, fields, icons):
    """Pass `weights`, in grams, to a scale that is set to 12.90 per kilogram.

    `fields` lists the weight, the price and the total. `icons` lists the bits
    of the "tare", "zero" and "stable" icons, where 4 means lit.
    """
    scale = lab.board("price-scale")
    lab.sh(f"printf '%s\\n' {weights} | "
           + shlex.join([*shell, str(EXAMPLES / "scale.sh"), "1290"]))
    lab.wait()
    assert [scale.text(n) for n in range(3)] == fields
    assert [scale.model.ram[grid] & 4 for grid in (0, 4, 5)] == icons


@pytest.mark.parametrize("length", [5, 24])
def test_rainbow(lab, shell, length):
    strip = lab.chain(length)
    with lab.running(*shell, EXAMPLES / "rainbow.sh"):
        seen = watch(lab, strip.pixels, 1)
    assert len(seen) >= 8 and "00000000" not in seen[-1]
    # With 24 pixels, each step moves the 12 colour bands by two pixels.
    if length == 24:
        assert seen[-1] == seen[-2][2:] + seen[-2][:2]


@pytest.mark.parametrize("count, first_and_last, seconds", [
    (4, ("192.1", "8.1.42"), 4), (16, ("192.168.1.42" + " " * 7,) * 2, 2)])
def test_ip_address(lab, shell, count, first_and_last, seconds):
    panel = lab.display(digits(count))
    pid = lab.start(shlex.join([*shell, str(EXAMPLES / "ip-address.sh"),
                                "panel", "192.168.1.42"]))
    seen = [text for text in watch(lab, panel.text, seconds) if text.strip()]
    assert (seen[0], seen[-1]) == first_and_last
    assert lab.guest.wait(pid, 2) == 0 and panel.read("scroll_mode") == "wrap"
