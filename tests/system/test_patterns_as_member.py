# SPDX-License-Identifier: GPL-2.0
"""Run "gnled test" and "gnled identify" without root, under the udev daemon.

Selecting a trigger again creates files that the member cannot write until udev
has reached them. tests/tool has the other tests of these commands.
"""

import pytest

from gnsim.host import ROOT
from lab import digits, icons

GNLED = "/run/gnled/tools/gnled"


@pytest.fixture(autouse=True)
def readable_tool(lab):
    """Copy the tool, because the member may be unable to read the sources."""
    lab.sh(f"mkdir /run/gnled; cp -R {ROOT}/tools /run/gnled; "
           "chmod -R a+rX /run/gnled")
    yield
    lab.sh("rm -r /run/gnled")


def test_a_member_tests_a_display_that_has_a_trigger(member):
    device = member.display(digits(2) + icons(bell="<5 0>"))
    values = {"message": "42", "brightness": "3", "timeout_ms": "5000",
              "::bell/trigger": "timer", "::bell/delay_on": "123"}
    for name, value in values.items():
        device.write(name, value)
    member.wait(1)

    assert "panel shows 12." in member.sh(f"{GNLED} test")
    assert "[timer]" in device.read("::bell/trigger")
    del values["::bell/trigger"]
    assert {name: device.read(name) for name in values} == values
    assert device.text() == "42"


def test_a_member_identifies_a_chain_that_is_too_long_for_sysfs(member, rng):
    """The pixels of such a chain can be saved only through its /dev file."""
    device = member.chain(500)
    frame = rng.randbytes(4 * 500)
    member.guest.write(device.node, frame)
    output = member.sh(f"printf '%s\\n' y g r b w y | {GNLED} identify")
    assert output.endswith(
        "\nsudo gnled setup change strip order=GRBW length=500\n")
    assert device.model.shown == frame


def test_another_user_is_told_how_to_get_access(member):
    device = member.display()
    status, output = member.root.run(
        f"setpriv --reuid 1001 --regid 1001 --clear-groups {GNLED} test")
    assert status == 1 and "join the group gnled" in output
    assert device.frames() == []
