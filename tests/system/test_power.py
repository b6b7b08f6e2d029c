# SPDX-License-Identifier: GPL-2.0
"""Test unbind, suspend, the supply and refresh_ms on all three chip types."""

import pytest

from gnsim.rig import MODULES
from lab import LEDS
from typical_devices import KINDS, plug_lit

pytestmark = pytest.mark.parametrize("kind", KINDS)

VDD = "vdd-supply = <&vdd>;"
RETAIN = "retain-state-shutdown;"


@pytest.mark.parametrize("body", ["", RETAIN])
def test_leds_are_off_after_unbind_and_rebind(lab, kind, body):
    """The retain-state-shutdown property must not affect an unbind."""
    device = plug_lit(lab, kind, body)
    device.unbind()
    assert not any(device.model.shown) and lab.guest.listdir(LEDS) == []
    device.bind()
    assert not any(device.model.shown) and lab.guest.listdir(LEDS) != []


def test_leds_are_off_after_rmmod(lab, kind):
    device = plug_lit(lab, kind)
    device.write("trigger", "heartbeat")
    device.write("refresh_ms", 100)
    for name in reversed(MODULES):
        lab.guest.rmmod(name)
    lab.wait(1)
    assert not any(device.model.shown)
    lab.rig.load()
    assert device.read("refresh_ms") == "0"


@pytest.mark.parametrize("body", ["", VDD])
def test_suspend_switches_off_and_resume_restores(lab, kind, body):
    device = plug_lit(lab, kind, body)
    device.set("brightness", 5)
    device.write("refresh_ms", 100)
    image = device.model.shown
    device.frames()
    lab.suspend()
    frames = device.frames()
    # The longest gap between frames is the sleep. The frame before it must be
    # a display's "off" command, or all zeros for a chain.
    before_sleep = max(range(len(frames) - 1),
                       key=lambda n: frames[n + 1].start_ns - frames[n].end_ns)
    assert frames[before_sleep + 1].start_ns - frames[before_sleep].end_ns \
        > 4e9
    assert frames[before_sleep].data in (b"\x80", bytes(len(image)))
    assert device.model.shown == image and any(image)
    # The periodic refresh must continue after the resume.
    lab.wait(0.5)
    assert len(device.frames()) >= 4


def test_supply_is_on_only_while_bound(lab, kind):
    device = plug_lit(lab, kind, VDD)
    assert device.model.powered
    device.unbind()
    assert not device.model.powered


def test_refresh_restores_a_chip_that_lost_power(lab, kind):
    device = plug_lit(lab, kind)
    image = device.model.shown
    assert device.read("refresh_ms") == "0"
    for period in (300, 100):
        device.write("refresh_ms", period)
        device.model.reset()
        lab.wait(period / 1000 - 0.02)
        assert not any(device.model.shown)
        lab.wait(0.04)
        assert device.model.shown == image
    device.write("refresh_ms", 0)
    device.calls()
    lab.wait(100)
    assert device.calls() == []


def test_next_write_after_a_brownout_restores_the_chip(lab, kind):
    """The driver must send the whole state, although the value is the same."""
    device = plug_lit(lab, kind, VDD)
    image = device.model.shown
    device.model.reset()
    lab.guest.write("/sys/devices/platform/sim-supply/brownout", 1)
    device.write(*KINDS[kind].paint)
    assert device.model.shown == image
