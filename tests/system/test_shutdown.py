# SPDX-License-Identifier: GPL-2.0
"""Test the state in which a system shutdown leaves the LEDs.

Each test powers its guest off, so these tests cannot use the shared guest.
"""

import pytest

from lab import Lab, Machine, icons
from typical_devices import KINDS, plug_lit, timed_out_image

each_kind = pytest.mark.parametrize("kind", KINDS)

VDD = "vdd-supply = <&vdd>;"
RETAIN = "retain-state-shutdown;"


@pytest.fixture
def private_lab():
    """A Lab on a new guest, which the test may power off."""
    machine = Machine("debug", "GCOV_PROFILE=y")
    yield Lab(machine)
    machine.close()


def power_off(lab):
    """Power the guest off, and return the kernel's warnings and errors."""
    lab.rig.feed(lab.guest.power_off())
    return [line for line in lab.messages() if "reboot" not in line]


@each_kind
@pytest.mark.parametrize("body, stays_lit", [
    ("", False), (RETAIN, True), (VDD, False), (VDD + RETAIN, True)])
def test_leds_stay_lit_only_with_retain_state(private_lab, kind, body,
                                              stays_lit):
    device = plug_lit(private_lab, kind, body)
    image = device.model.shown
    device.write("refresh_ms", 100)
    assert not power_off(private_lab)
    assert device.model.shown == (image if stays_lit else bytes(len(image)))
    assert device.model.powered == (stays_lit or VDD not in body)
    assert device.model.faults == []


@each_kind
def test_content_with_a_timeout_is_not_retained(private_lab, kind):
    """No program is left to update the content, so it times out early."""
    device = plug_lit(private_lab, kind, RETAIN)
    device.write("timeout_ms", 60000)
    assert not power_off(private_lab)
    assert device.model.shown == timed_out_image(kind)


@each_kind
def test_a_pending_change_is_retained(private_lab, kind):
    """An icon that changes during the shutdown must still be sent.

    A slow write holds the lock. The shutdown starts to wait for the lock after
    50 ms, and the icon changes after 100 ms.
    """
    if kind == "ge1604n":
        device = private_lab.chain(4000, RETAIN + icons(bell="<1 2>"))
        slow_write = f"echo 3999=010101 >{device.file('pixels')}"
    else:
        device = private_lab.plug_one(KINDS[kind].node(
            RETAIN + "clock-frequency = <100>;"))
        slow_write = f"echo 8888 >{device.file('message')}"
    private_lab.start(f"{slow_write} & sleep 0.1; "
                      f"echo 1 >{device.file('::bell/brightness')}")
    private_lab.wait(0.05)
    assert not power_off(private_lab)
    # The icon is in byte 6: grid 6 of a display, or channel 2 of pixel 1.
    assert device.model.shown[6] == 1


@each_kind
def test_retained_change_is_retried_at_shutdown(private_lab, kind):
    device = plug_lit(private_lab, kind, RETAIN)
    private_lab.fail_calls(2)
    assert device.error(*KINDS[kind].repaint)
    assert power_off(private_lab)
    # These are the first bytes of `repaint` on a chain and on a display.
    assert device.model.shown[:2] in (b"\1\2", b"\x6d\xfd")


def test_blinking_text_is_retained_lit(private_lab):
    panel = plug_lit(private_lab, "gn1640", RETAIN)
    panel.write("blink", "all")
    private_lab.wait(0.6)
    assert panel.text() == "    "
    assert not power_off(private_lab)
    assert panel.text() == "12.34"
