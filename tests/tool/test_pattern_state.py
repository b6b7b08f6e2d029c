# SPDX-License-Identifier: GPL-2.0
"""Test that "gnled test" and "gnled identify" restore a device's state.

Each test compares every attribute of every LED, and the picture on the chip
models, before and after a command that ends in one of several ways.
"""

import contextlib
import signal

import pytest

from gnsim.guest import Op
from gnsim.host import ROOT
from lab import LEDS, digits, icons, zone
from typical_devices import plug_lit

GNLED = ROOT / "tools/gnled"
PANEL = (digits(4) + digits(3, name="digits-b", first=4)
         + digits(2, name="digits-c", first=7)
         + icons(bell="<9 0>", lamp="<9 1>", wifi="<9 2>"))
SIGN = """matrix { gnsemic,columns = <14>; gnsemic,rows = <8>;
    line-a { gnsemic,first-column = <0>; gnsemic,num-columns = <4>; };
    line-b-2 { gnsemic,first-column = <5>; gnsemic,num-columns = <9>;
               color = <LED_COLOR_ID_RED>; function = "b-2"; }; };"""
ANSWERS = {"panel": "y d y a b c d e f g p 0123 n", "strip": "y r g b w y"}


def state(device, ignored=()):
    """Return the device's picture and all of its readable attributes."""
    guest = device.lab.guest
    device.lab.wait()
    found = {"picture": device.chip.shown}
    for led in guest.listdir(LEDS):
        for name in guest.listdir(f"{LEDS}/{led}"):
            with contextlib.suppress(OSError):
                found[f"{led}/{name}"] = guest.read(f"{LEDS}/{led}/{name}")
    return {name: value for name, value in found.items()
            if not name.endswith(("/uevent", *ignored))}


def finish(lab, shell, label):
    lab.sh(f"{shell} {GNLED} test {label}")


def answer_all(lab, shell, label):
    lab.sh(f"printf '%s\\n' {ANSWERS[label]} | {shell} {GNLED} identify")


def close_output(lab, shell, label):
    assert lab.sh(f"{shell} {GNLED} test 2>/dev/null | head -n 2").count(
        "\n") == 2


def interrupt(command, number, whole_group):
    """Return a function that sends a signal to a command after 3 seconds."""
    def run(lab, shell, label):
        terminal = lab.guest.call(Op.PTY)
        pid = lab.guest.spawn(f"exec {shell} {GNLED} {command}", terminal)
        assert lab.guest.wait(pid, 3) is None
        lab.guest.call(Op.KILL, -pid if whole_group else pid, number)
        assert lab.guest.wait(pid, 3) == 1
        lab.guest.call(Op.CLOSE, terminal)
    return run


ENDINGS = {
    "test": finish, "identify": answer_all, "closed pipe": close_output,
    "test Ctrl-C": interrupt("test", signal.SIGINT, True),
    "test SIGTERM": interrupt("test", signal.SIGTERM, False),
    "identify Ctrl-C": interrupt("identify", signal.SIGINT, True),
    "identify SIGHUP": interrupt("identify", signal.SIGHUP, False)}


@pytest.fixture(params=ENDINGS)
def run_command(request, lab, shell):
    """A function that runs a command on a device until it ends in some way."""
    def run(device):
        ENDINGS[request.param](lab, shell, device.chip.label)
        assert lab.sh("ls /tmp | grep -c '^tmp\\.' || :") == "0\n"
    return run


@pytest.fixture(params=["test", "identify"])
def run_to_end(request, lab, shell):
    return lambda device: ENDINGS[request.param](lab, shell, device.chip.label)


def write_all(device, values):
    for name, value in values.items():
        device.set(name, value)


def test_a_display_is_restored(lab, run_command):
    device = lab.display(PANEL)
    write_all(device, {
        "message": b" 4\xff\\\n\n", "align": "right", "brightness": 3,
        "scroll_step_ms": 77, "timeout_ms": 2000, "::b/message": 123,
        "::b/brightness": 0, "::b/blink": "0,2", "::c/message": 55,
        "::bell/brightness": 1, "::lamp/trigger": "default-on"})
    before = state(device)
    run_command(device)
    assert state(device) == before

    lab.wait(2)
    assert device.read("timed_out") == "1"


def test_a_chain_is_restored(lab, run_command):
    device = lab.chain(12, zone(2, "desk", 3))
    write_all(device, {
        ":multicolor:desk/trigger": "default-on", "pixels": "red 3=01020304",
        "white_mode": "extract", "color_balance": "255 9 99 0",
        "brightness": 200, "timeout_ms": 2000})
    before = state(device)
    run_command(device)
    assert state(device) == before

    lab.wait(2)
    assert device.read("timed_out") == "1" and not any(device.model.shown)


def test_a_long_chain_is_restored_exactly(lab, rng):
    device = lab.chain(700)
    lab.guest.write(device.node, rng.randbytes(4 * 700))
    device.write("stream_format", "rgb")
    before = state(device)
    answer_all(lab, "dash", "strip")
    assert state(device) == before


def test_bits_in_display_ram_are_restored(lab, run_to_end):
    """The line b is drawn again after the raw bytes, and so can scroll."""
    device = lab.display(PANEL)
    write_all(device, {"message": 1234, "display_ram": "5a " * 12,
                       "::b/message": "1234567"})
    run_to_end(device)
    assert device.read("message") == "1234"
    samples = lab.sample_steps(lambda: device.ram().split(), 3)
    assert len({str(ram[4:7]) for ram in samples}) == 3
    assert all(ram[:4] + ram[7:12] == ["5a"] * 9 for ram in samples)


def test_no_line_scrolls_or_blinks_over_a_pattern(lab, shell):
    device = lab.display(SIGN)
    contents = {"::a/bitmap": "1 2 3 4 5 6 7 8", "::a/blink": "all",
                ":red:b-2/message": "a message that scrolls"}
    write_all(device, {**contents, "trigger": "timer", "timeout_ms": 500})

    pid = lab.start(f"sleep 3 | {shell} {GNLED} identify")
    for _ in range(4):
        lab.wait(0.7)
        assert device.chip.shown == b"\xff" * 16
    assert lab.guest.wait(pid, 10) == 1
    assert {name: device.read(name) for name in contents} == contents


def test_triggers_return_with_their_settings(lab, run_to_end):
    device = lab.display(PANEL)
    write_all(device, {
        "trigger": "timer", "delay_on": 700, "delay_off": 300, "brightness": 2,
        "::bell/trigger": "pattern", "::bell/pattern": "1 100 0 100",
        "::lamp/trigger": "oneshot", "::lamp/invert": 1, "::lamp/delay_on": 9,
        "::wifi/trigger": "heartbeat", "::wifi/invert": 1})
    # The timer's brightness cannot be read during its off phase, so the
    # command is started in that phase.
    lab.wait(2)
    while device.read("brightness") != "0":
        lab.wait(0.05)
    changing = ("picture", "/brightness", "/display_ram", "/fields")
    before = state(device, changing)
    run_to_end(device)
    assert state(device, changing) == before

    levels = set()
    for _ in range(12):
        lab.wait(0.1)
        levels.add(device.read("brightness"))
    assert levels == {"0", "2"}


def test_a_display_that_had_timed_out_stays_cleared(lab, run_command):
    device = lab.display(PANEL)
    write_all(device, {"timeout_ms": 60000, "message": 1234,
                       "::bell/brightness": 1, "::lamp/trigger": "default-on"})
    lab.wait(61)
    device.set("::wifi/brightness", 1)
    before = state(device)
    run_command(device)
    assert state(device) == before
    assert (device.text(), device.read("timed_out")) == ("----", "1")


def test_a_line_that_still_shows_dashes_keeps_them(lab, run_to_end):
    """A write to another line has ended the timeout of the display."""
    device = lab.display(PANEL)
    write_all(device, {"timeout_ms": 1000, "message": 1234})
    lab.wait(2)
    device.write("::b/message", 567)
    before = state(device)
    run_to_end(device)
    assert state(device) == before
    assert (device.text(0), device.text(1)) == ("----", "567")


def test_a_chain_that_had_timed_out_stays_dark(lab, run_to_end):
    device = lab.chain()
    write_all(device, {":multicolor:all/trigger": "default-on",
                       "timeout_ms": 5000})
    lab.wait(6)
    before = state(device)
    run_to_end(device)
    assert state(device) == before
    assert not any(device.model.shown) and device.read("timed_out") == "1"


def test_a_second_command_on_the_same_device_is_refused(lab, shell):
    device = lab.chain()
    before = state(device)
    output = lab.sh(f"""{shell} {GNLED} test >/dev/null & sleep 1
        {shell} {GNLED} identify || echo "status $?"; wait""")
    assert "another gnled command" in output and "status 1" in output
    assert state(device) == before


@pytest.mark.parametrize("kind", ["gn1640", "ge1604n"])
def test_the_state_is_restored_after_a_bus_error(lab, shell, kind):
    device = plug_lit(lab, kind)
    write_all(device, {"brightness": 2, "timeout_ms": 600000})
    before = state(device)
    pid = lab.start(f"{shell} {GNLED} test")
    lab.wait(1)
    lab.fail_calls(1 << 20)
    assert lab.guest.wait(pid, 30) == 1
    assert b"whether the bus has failed" in lab.guest.read("/run/out")

    lab.fail_calls(0)
    lab.wait(5)
    assert state(device) == before
    assert any("update failed" in line for line in lab.messages())
    # The failed transfers have left invalid signals on the wire.
    device.model.faults.clear()


def test_an_unbind_stops_the_command_with_a_clear_error(lab, shell):
    device = lab.chain()
    pid = lab.start(f"{shell} {GNLED} test")
    lab.wait(1)
    device.unbind()
    assert lab.guest.wait(pid, 30) == 1
    assert lab.guest.read("/run/out").endswith(
        b"\ngnled: strip has disappeared\n")
