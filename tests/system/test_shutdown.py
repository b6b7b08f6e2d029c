# SPDX-License-Identifier: GPL-2.0
"""Powering off. Each test has a guest of its own."""

import pytest

from lab import Lab, Machine, icons
from typical_devices import KINDS, plug_lit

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
    """Behind a slow write wait first the shutdown, and then the change."""
    if kind == "ge1604n":
        device = doomed.chain(4000, RETAIN + icons(bell="<1 2>"))
        slow = f"echo 3999=010101 >{device.file('pixels')}"
    else:
        device = doomed.plug_one(KINDS[kind].node(
            RETAIN + "clock-frequency = <100>;"))
        slow = f"echo 8888 >{device.file('message')}"
    doomed.start(f"{slow} & sleep 0.1; "
                 f"echo 1 >{device.file('::bell/brightness')}")
    doomed.wait(0.05)
    assert not power_off(doomed)
    assert device.model.shown[6] == 1


def test_an_error_at_shutdown_loses_no_retained_change(doomed, kind):
    device = plug_lit(doomed, kind, RETAIN)
    doomed.fail_calls(2)
    assert device.error(*KINDS[kind].repaint)
    assert power_off(doomed)
    assert device.model.shown[:2] in (b"\1\2", b"\x6d\xfd")
