# SPDX-License-Identifier: GPL-2.0
"""Test what the examples for displays show, run by a member of gnled.

test_example_exits.py checks what each example leaves behind.
"""

import signal

import pytest

from lab import digits, panel_node
from member import EXAMPLES, SHELLS

MATRIX = "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };"


@pytest.fixture(params=SHELLS)
def shell(request):
    return request.param


def watch(member, sample, seconds):
    """Call sample() every 100 ms, and return its results without repeats."""
    seen = []
    for _ in range(round(seconds * 10)):
        member.wait(0.1)
        if sample() not in seen[-1:]:
            seen.append(sample())
    return seen


def test_clock_with_a_colon_led(member, shell):
    clock = member.board("iottimer")
    member.root.sh("date -s 08:09:07")
    with member.running_example(shell, "clock.sh clock"):
        seen = watch(member, lambda: (clock.text(), clock.text(1)), 3.8)
    assert {time for time, _ in seen[1:]} == {"08:09", "0809"}
    assert {"07", "08", "09", "10"} <= {seconds for _, seconds in seen}


def test_clock_on_plain_digits(member, shell):
    panel = member.display(digits(4))
    member.root.sh("date -s 09:59:58")
    with member.running_example(shell, "clock.sh"):
        seen = watch(member, panel.text, 3.8)
    assert seen[:3] == ["09.59", "0959", "09.59"]
    assert set(seen[-3:]) == {"10.00", "1000"}


@pytest.mark.parametrize("body, chips, images", [
    (digits(4, "gnsemic,segment-order = <0 1 2 3 4 5 6>;"), 1, 1),
    (digits(6), 1, 2), (MATRIX, 1, 1), (MATRIX, 2, 2)],
    ids=["no points", "six digits", "16x8", "32x8"])
def test_clock_digits_do_not_move(member, body, chips, images):
    """The time must neither scroll nor shift when the colon blinks.

    `images` is 2 if there is room for the colon, and 1 if the script omits it.
    """
    panel = member.plug_one(panel_node(body, data=chips))
    panel.write("align", "center")
    member.root.sh("date -s 12:34:10")
    with member.running_example("", "clock.sh"):
        member.wait(0.3)
        seen = {int.from_bytes(ram, "little")
                for ram in watch(member, lambda: panel.chip.shown, 4)}
    assert len(seen) == images and min(seen).bit_count() > 14
    # The images may differ only in the colon, which has at most two LEDs.
    assert min(seen) & ~max(seen) == 0
    assert (min(seen) ^ max(seen)).bit_count() <= 2


def test_scale_shows_dashes_for_a_weight_that_is_too_long(member):
    scale = member.board("price-scale")
    member.sh(f"echo 123456 | {EXAMPLES}/scale.sh 1")
    member.wait(1)
    assert [scale.text(n) for n in range(2)] == ["-----", "  0.01"]


@pytest.mark.parametrize("end", ["stall", "end of input", signal.SIGTERM,
                                 signal.SIGKILL], ids=str)
def test_scale_shows_dashes_without_new_weights(member, shell, end):
    scale = member.board("price-scale")
    with member.example_with_input(shell, "scale.sh 1290") as (pid, send):
        for _ in range(5):
            send("1089")
            member.wait(1)
            assert scale.text() == " 1.089"
        assert scale.fields()["stable"] == "1"
        if end == "stall":
            member.wait(1)
            # Neither of these lines is a weight.
            send("tare x")
            assert scale.text() == "-----"
        elif end != "end of input":
            member.guest.kill(pid, end)
    assert member.guest.wait(pid, 0.5) is not None
    member.wait(1)
    assert [scale.text(n) for n in range(3)] == ["-----", "-----", "------"]
    assert not any(byte & 4 for byte in scale.model.ram)


def test_scale_keeps_its_guards_after_saved_settings_are_restored(member):
    """At boot, udev may restore the defaults after the scale has started."""
    scale = member.board("price-scale")
    with member.example_with_input("", "scale.sh 1") as (pid, send):
        send("5")
        scale.write("timeout_ms", 0)
        scale.write("::weight/scroll_mode", "wrap")
        send("123456")
        assert [scale.text(n) for n in range(2)] == ["-----", "  0.01"]
    member.wait(2)
    assert scale.text(1) == "-----" and member.guest.wait(pid, 0) == 0


def test_scale_sends_each_sale_in_one_update(member, shell):
    scale = member.board("price-scale")
    with member.example_with_input(shell, "scale.sh 1000") as (pid, send):
        send("5555")
        scale.frames()
        send("9000")
        # Each update starts with one data command, which is below 0x80.
        assert sum(frame.data[0] < 0x80 for frame in scale.frames()) == 1
        assert (scale.text(), scale.text(2)) == (" 9.000", "  90.00")
    assert member.guest.wait(pid, 1) == 0


def test_oven_timer(member, shell):
    panel = member.display(digits(4, "gnsemic,colons = <1 15 0>;"))
    with member.example_with_input(shell, "oven-timer.sh") as (pid, send):
        for keys, seen in (("-", {"99:00", "  :00"}),
                           ("+ + x", {"01:00", "  :00"}),
                           ("set + + + -", {"01:02", "01:  "})):
            send(keys)
            assert set(watch(member, panel.text, 1.1)) == seen
        send("set")
    member.wait(1)
    assert {"00:59", "0059"} <= set(watch(member, panel.text, 4))
    member.wait(55)
    assert panel.read("message") in ("00:01", "00:02")
    member.wait(2.5)
    assert set(watch(member, panel.text, 1.1)) == {"00:00", "    "}
    assert member.guest.wait(pid, 10) == 0
    assert (panel.read("message"), panel.read("blink")) == ("", "none")
    assert member.guest.read("/run/out") \
        == b"oven-timer.sh: 'x' is not +, - or set\n"


@pytest.mark.parametrize("fraction", [0.05, 0.85])
def test_oven_timer_counts_whole_seconds(member, fraction):
    """The countdown starts at `fraction` of a second of the uptime."""
    panel = member.display(digits(4))
    with member.example_with_input("", "oven-timer.sh") as (pid, send):
        send("set + +")
        uptime = float(member.guest.read("/proc/uptime").split()[0])
        member.wait((fraction - uptime) % 1)
        send("set")
    member.wait(1.8)
    assert panel.read("message") == "00:01"
    member.wait(0.35)
    assert panel.read("message") == "00:00"
    member.guest.kill(pid, signal.SIGTERM)
    assert member.guest.wait(pid, 1) == 1


def test_clock_on_a_named_line(member):
    panel = member.display(digits(4, name="digits-time"))
    member.root.sh("date -s 12:34:10")
    with member.running_example("", "clock.sh panel::time"):
        assert set(watch(member, panel.text, 1.1)) == {"12.34", "1234"}


def test_clock_blinks_after_saved_settings_are_restored(member):
    """At boot, udev may restore "blink" after the clock has started."""
    panel = member.display(digits(4))
    member.root.sh("date -s 12:34:10")
    with member.running_example("", "clock.sh"):
        member.wait(0.3)
        panel.write("blink", "none")
        assert set(watch(member, panel.text, 1.5)) == {"12.34", "1234"}


def test_clock_beside_a_ticker(member, shell):
    sign = member.board("clock-ticker")
    member.put("/run/news", b"Rain\tclock=1\n100% %s\n")
    member.root.sh("date -s 12:34:00")
    pid = member.start_example(shell, "clock-ticker.sh /run/news")
    member.wait(0.3)
    assert sign.fields() == {"clock": "12:34", "news": "Rain clock=1 100% %s "}
    # The clock has two images, with and without its colon.
    assert len(set(watch(member, lambda: sign.chip.shown[:18], 15))) == 2
    assert sign.read("::news/scroll_passes") == "1"
    member.put("/run/news", b"x" * 5000)
    member.wait(1)
    assert sign.fields()["news"] == "x" * 1024
    member.guest.kill(pid, signal.SIGTERM)
    assert member.guest.wait(pid, 1) == 1
    member.wait()
    assert not any(sign.chip.shown)


def test_cpu_temperature(member, shell):
    panel = member.display(digits(6))
    member.put("/run/temp", b"48312\n")
    with member.running_example(shell, "cpu-temperature.sh panel /run/temp"):
        member.wait(1)
        assert panel.text() == " 48.3°C"
        member.put("/run/temp", b"-5060\n")
        member.wait(2)
        assert panel.text() == " -5.1°C"
        for no_reading in (b"", b"error\n"):
            member.put("/run/temp", no_reading)
            member.wait(2)
            assert panel.text() == "  ----"


@pytest.mark.parametrize("weights, fields, icons", [
    ("0 0", [" 0.000", " 12.90", "   0.00"], [0, 4, 4]),
    ("0 01089", [" 1.089", " 12.90", "  14.05"], [0, 0, 0]),
    ("200 tare 700 x 700", [" 0.500", " 12.90", "   6.45"], [4, 0, 4]),
    ("200 tare 0", ["-0.200", " 12.90", "   0.00"], [4, 0, 0])])
def test_scale(member, shell, weights, fields, icons):
    """Pass `weights`, in grams, to a scale that is set to 12.90 per kilogram.

    `fields` lists the weight, the price and the total. `icons` lists the bits
    of the "tare", "zero" and "stable" icons, where 4 means lit.
    """
    scale = member.board("price-scale")
    member.sh(f"printf '%s\\n' {weights} | {shell} {EXAMPLES}/scale.sh 1290")
    member.wait()
    assert [scale.text(n) for n in range(3)] == fields
    assert [scale.model.ram[grid] & 4 for grid in (0, 4, 5)] == icons


@pytest.mark.parametrize("length", [5, 24])
def test_rainbow(member, shell, length):
    strip = member.chain(length)
    with member.running_example(shell, "rainbow.sh"):
        seen = watch(member, strip.pixels, 1)
    assert len(seen) >= 8 and "00000000" not in seen[-1]
    # With 24 pixels, each step moves the 12 colour bands by two pixels.
    if length == 24:
        assert seen[-1] == seen[-2][2:] + seen[-2][:2]


@pytest.mark.parametrize("count, first_and_last, seconds", [
    (4, ("192.1", "8.1.42"), 4), (16, ("192.168.1.42" + " " * 7,) * 2, 2)])
def test_ip_address(member, shell, count, first_and_last, seconds):
    panel = member.display(digits(count))
    pid = member.start_example(shell, "ip-address.sh panel 192.168.1.42")
    seen = [text for text in watch(member, panel.text, seconds)
            if text.strip()]
    assert (seen[0], seen[-1]) == first_and_last
    assert member.guest.wait(pid, 2) == 0
    assert panel.read("scroll_mode") == "wrap"
