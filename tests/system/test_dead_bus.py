# SPDX-License-Identifier: GPL-2.0
"""Test displays and chains on a bus that fails for a long time.

This covers the backoff of the retries, the log messages, scrolling, and the
frame that switches the LEDs off at unbind. The displays use open-drain GPIO
lines where a test needs errors, because only such lines can report them.
"""

import pytest

from gnsim.guest import DEBUG
from lab import digits, panel_node
from typical_devices import KINDS, plug_lit

VDD = "vdd-supply = <&vdd>;"
# No test makes this many calls, so fail_calls(ALL_CALLS) makes every call
# fail.
ALL_CALLS = 10**6


def failed_calls(lab):
    """Return the number of failed calls since fail_calls(ALL_CALLS)."""
    return ALL_CALLS - int(lab.guest.read(f"{DEBUG}/gnsim/fail"))


@pytest.mark.parametrize("kind", KINDS)
def test_a_failure_is_logged_once_and_retried_with_backoff(lab, kind):
    """Check that scrolling, refreshes and triggers respect the backoff."""
    device = plug_lit(lab, kind)
    if kind != "ge1604n":
        device.write("message", "1234567")
    device.write("refresh_ms", 100)
    device.write("trigger", "timer")
    lab.wait(6)
    lab.kernel_log()
    lab.fail_calls(ALL_CALLS)
    lab.wait(300)
    # The backoff doubles from 0.1 s up to 60 s, which allows about 14 attempts
    # in this time.
    assert 10 <= failed_calls(lab) <= 15
    lab.fail_calls(0)
    lab.wait(61)
    assert [line.split(": ")[1] for line in lab.kernel_log()
            if "update" in line] == ["update failed", "updates work again"]
    # The refresh every 100 ms must have resumed.
    device.frames()
    lab.wait(2)
    assert len(device.frames()) > 15
    lab.messages()
    device.model.faults.clear()


@pytest.mark.parametrize("kind, led", [
    ("gn1640", "brightness"), ("gn1640", "::bell/brightness"),
    ("ge1604n", "brightness"), ("ge1604n", ":multicolor:status/brightness")])
def test_a_trigger_in_process_context_respects_the_backoff(lab, kind, led):
    """Check that a trigger is not mistaken for a write from user space.

    The "gnsim" trigger sets the brightness in the context of a user process,
    as the mmc trigger does.
    """
    device = plug_lit(lab, kind)
    device.set(led.replace("brightness", "trigger"), "gnsim")
    lab.fail_calls(ALL_CALLS)
    for n in range(200):
        lab.guest.write(f"{DEBUG}/gnsim/trigger", 255 * (n % 2))
        lab.wait(0.3)
    assert 8 <= failed_calls(lab) <= 12
    lab.fail_calls(0)
    device.calls()
    # Writing 0 removes the trigger. The change therefore counts as a write
    # from user space, and is sent without waiting for the next retry.
    device.set(led, 0)
    assert device.calls() and lab.messages()
    device.model.faults.clear()


def test_each_device_has_its_own_log_rate_limit(lab):
    """Check that a display's many errors do not suppress a chain's error."""
    panel, strip = lab.plug(KINDS["gn1640"].node() + KINDS["ge1604n"].node())
    for _ in range(100):
        lab.fail_calls(1)
        assert panel.error("message", "1")
        panel.write("message", "2")
    assert 1 <= sum("update failed" in line for line in lab.messages()) <= 10
    lab.fail_calls(1)
    assert strip.error("pixels", "red")
    assert any("update failed" in line for line in lab.messages())
    strip.write("pixels", "blue")
    lab.wait()
    panel.model.faults.clear()
    strip.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_a_writer_does_not_wait_for_the_retry(lab, kind):
    device = plug_lit(lab, kind)
    lab.fail_calls(ALL_CALLS)
    assert device.error(*KINDS[kind].repaint)
    lab.wait(70)
    lab.fail_calls(0)
    device.set("brightness", 0)
    assert not any(device.model.shown)
    lab.messages()
    device.model.faults.clear()


@pytest.mark.parametrize("mode, text", [("wrap", "123"), ("once", "123"),
                                        ("once", "1")])
def test_scroll_passes_counts_only_what_was_shown(lab, mode, text):
    panel = lab.display(digits(2), flags="GPIO_OPEN_DRAIN")
    panel.write("scroll_mode", mode)
    panel.write("message", "7")
    lab.fail_calls(ALL_CALLS)
    assert panel.error("message", text)
    lab.wait(5)
    assert panel.read("scroll_passes") == "0"
    lab.fail_calls(0)
    # This is long enough for the next retry and for one pass of the text.
    lab.wait(3.2)
    assert panel.read("scroll_passes") == "1"
    lab.messages()
    panel.model.faults.clear()


def test_a_failed_last_scroll_step_counts_after_its_retry(lab):
    panel = lab.display(digits(2), flags="GPIO_OPEN_DRAIN")
    panel.write("scroll_mode", "once")
    panel.write("message", "123")
    lab.fail_calls(ALL_CALLS)
    lab.wait(5)
    assert (panel.read("scroll_passes"), panel.text()) == ("0", "12")
    lab.fail_calls(0)
    lab.wait(5)
    assert (panel.read("scroll_passes"), panel.text()) == ("1", "23")
    lab.messages()
    panel.model.faults.clear()


def test_scrolling_pauses_during_a_suspend(lab):
    panel = lab.display(digits(2))
    panel.write("message", "123")
    lab.suspend()
    assert panel.read("scroll_passes") == "0"


@pytest.mark.parametrize("supply", ["", VDD])
@pytest.mark.parametrize("kind", KINDS)
def test_the_off_frame_is_retried_at_unbind(lab, kind, supply):
    device = plug_lit(lab, kind, supply)
    device.frames()
    lab.fail_calls(3)
    device.unbind()
    # The off frame is a display's "display off" command, or four dark pixels.
    assert device.frames()[-1].data in (b"\x80", bytes(16))
    assert not any("still be lit" in line for line in lab.messages())
    device.model.faults.clear()


@pytest.mark.parametrize("supply", ["", VDD])
@pytest.mark.parametrize("kind", KINDS)
def test_unbind_warns_if_the_leds_may_still_be_lit(lab, kind, supply):
    device = plug_lit(lab, kind, supply)
    lab.fail_calls(ALL_CALLS)
    start = lab.rig.now()
    device.unbind()
    assert lab.rig.now() - start < 10e9
    assert sum("still be lit" in line for line in lab.messages()) == 1
    device.model.reset()
    device.model.faults.clear()


@pytest.mark.parametrize("chip, pin", [("gn1640", "data"), ("gn1640", "clk"),
                                       ("gn6932", "stb")])
def test_unbind_switches_every_chip_off_despite_an_error(lab, chip, pin):
    panel = lab.plug_one(
        panel_node("", chip, flags="GPIO_OPEN_DRAIN", **{pin: 3}))
    panel.write("message", "8" * 48)
    lab.fail_calls(1, after=5)
    panel.unbind()
    assert [model.on for model in panel.chip.models] == [False] * 3
    lab.messages()
    for model in panel.chip.models:
        model.faults.clear()
