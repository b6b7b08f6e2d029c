# SPDX-License-Identifier: GPL-2.0
"""Test that extreme settings and loads do not harm the system or a driver."""

import pytest

from lab import LEDS, digits, icons
from typical_devices import KINDS


@pytest.mark.parametrize("hz, frame_s", [(50_000, 0.004), (1000, 0.33)],
                         ids=["spinning", "sleeping"])
def test_fast_updates_on_a_slow_bus_starve_nothing(lab, hz, frame_s):
    panel = lab.display(f"clock-frequency = <{hz}>;" + digits(15)
                        + icons(bell="<15 0>"))
    panel.write("scroll_step_ms", 1)
    panel.write("message", "0123456789" * 100)
    panel.write("refresh_ms", 100)
    panel.write("::bell/trigger", "pattern")
    panel.write("::bell/hr_pattern", "1 1 1 0 0 1 0 0")
    lab.wait(3)
    assert len(panel.frames()) > 10

    # Other tasks must still run, a writer must get the lock promptly, and no
    # backlog of updates may remain afterwards.
    start = lab.rig.now()
    for _ in range(20):
        lab.guest.sleep(0.001)
    assert lab.rig.now() - start < 20 * 0.021e9
    start = lab.rig.now()
    panel.write("message", 1)
    assert lab.rig.now() - start < (3 * frame_s + 0.02) * 1e9
    panel.write("refresh_ms", 0)
    panel.write("::bell/trigger", "none")
    lab.wait(2 * frame_s + 0.02)
    panel.calls()
    lab.wait(10)
    assert panel.calls() == [] and panel.text().strip() == "1"


def test_fast_trigger_on_a_long_chain_does_not_starve_a_writer(lab):
    strip = lab.chain(1000)
    strip.write(":multicolor:all/trigger", "pattern")
    strip.write(":multicolor:all/hr_pattern", "9 1 9 0 5 1 5 0 0 1 0 0")
    lab.wait(0.5)
    start = lab.rig.now()
    strip.write("gamma", "1.1")
    assert lab.rig.now() - start < 3 * 0.04e9
    strip.write(":multicolor:all/trigger", "none")
    lab.wait(0.1)
    assert len(strip.calls()) > 5
    lab.wait(10)
    assert strip.calls() == [] and not any(strip.model.shown)


def test_repeated_identical_frames_are_not_sent(lab):
    strip = lab.chain(4)
    assert lab.run(f"dd if=/dev/zero of={strip.node} bs=64k count=1")[0] == 0
    assert strip.calls() == []


def test_largest_scroll_step_does_not_overflow(lab):
    panel = lab.display(digits(1))
    panel.write("scroll_step_ms", 2**32 - 1)
    panel.write("message", "12")
    lab.wait(3600)
    assert (panel.read("scroll_step_ms"), panel.text()) == ("4294967295", "1")


@pytest.mark.parametrize("kind", KINDS)
def test_no_attribute_exposes_stale_kernel_memory(lab, kind):
    """A device that reuses another's freed memory must read the same."""
    def read_all():
        values = {}
        for led in lab.guest.listdir(LEDS):
            for name in lab.sh(f"cd {LEDS}/{led}; find . -maxdepth 1 -type f "
                               "-perm -u=r").split():
                values[led, name] = lab.guest.read(f"{LEDS}/{led}/{name}")
        if kind == "ge1604n":
            assert lab.guest.read(device.node) == bytes(16)
        return values

    device = lab.plug_one(KINDS[kind].node())
    fresh = read_all()
    for (_, name), value in fresh.items():
        assert "map_seg" in name or (value.isascii() and b"\0" not in value)
    if kind == "ge1604n":
        device.write(*KINDS[kind].paint)
    else:
        device.write("message", "secret" * 170)
        device.write("message", "")
        assert read_all() == fresh
    device.unbind()
    device.bind()
    assert read_all() == fresh
