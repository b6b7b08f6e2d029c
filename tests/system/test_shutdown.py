# SPDX-License-Identifier: GPL-2.0
"""Powering off. Each test has a guest of its own."""

import pytest

from lab import Lab, Machine
from three import KINDS, plug_lit

pytestmark = pytest.mark.parametrize("kind", KINDS)

VDD = "vdd-supply = <&vdd>;"
RETAIN = "retain-state-shutdown;"


@pytest.fixture
def doomed():
    machine = Machine("debug", "GCOV_PROFILE=y")
    yield Lab(machine)
    machine.close()


def power_off(lab):
    """The kernel's complaints on its way down."""
    lab.rig.feed(lab.guest.power_off())
    return [line for line in lab.messages() if "reboot" not in line]


@pytest.mark.parametrize("body, stays", [("", False), (RETAIN, True),
                                         (VDD, False), (VDD + RETAIN, True)])
def test_shutdown(doomed, kind, body, stays):
    device = plug_lit(doomed, kind, body)
    picture = device.model.shown
    device.write("refresh_ms", 100)
    assert not power_off(doomed)
    assert device.model.shown == (picture if stays else bytes(len(picture)))
    assert device.model.powered == (stays or VDD not in body)
    assert device.model.faults == []


def test_a_pending_change_is_retained(doomed, kind):
    """The first change holds the lock, and the second is queued behind it."""
    chain = kind == "ge1604n"
    device = doomed.one(KINDS[kind].node(
        RETAIN + ("" if chain else "clock-frequency = <100>;")))
    led = "::lamp" if chain else "::bell"
    device.write(":multicolor:status/brightness" if chain else "brightness", 2)
    doomed.guest.sleep(0.0001)
    device.write(f"{led}/brightness", 1)
    assert not power_off(doomed)
    assert device.model.shown[15 if chain else 6] == 1


def test_an_error_at_shutdown_loses_no_retained_change(doomed, kind):
    device = plug_lit(doomed, kind, RETAIN)
    doomed.break_calls(2)
    assert device.error(*KINDS[kind].repaint)
    assert power_off(doomed)
    assert device.model.shown[:2] in (b"\1\2", b"\x6d\xfd")
