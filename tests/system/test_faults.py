# SPDX-License-Identifier: GPL-2.0
"""Inject allocation failures and hardware errors into the drivers.

A failed probe must release all its resources. After a failed write, a retry or
the next write must bring the chips up to date.

An injected error can abort a frame, which the chip model records as a protocol
violation. The tests clear those records, because the Lab would otherwise fail
the test.
"""

import errno
import itertools
import os

import pytest

from gnsim.guest import DEBUG, Op
from lab import LEDS, display_node, parse_fields
from typical_devices import KINDS, plug_lit

VDD = "vdd-supply = <&vdd>;"


def failures_consumed(lab):
    """Return whether all failures set by fail_calls() have occurred."""
    return int(lab.guest.read(f"{DEBUG}/gnsim/fail")) == 0


def assert_released(lab, device):
    """Check that the driver holds no LED, device node, GPIO or supply."""
    assert lab.guest.listdir(LEDS) == []
    assert "ge1604n" not in lab.guest.listdir("/dev")
    # In debugfs, "|" precedes the name of a GPIO line's consumer.
    assert b"|" not in lab.guest.read(f"{DEBUG}/gpio")
    assert not device.model.powered


def with_failing_allocation(lab, nth, path, data):
    """Write `data` to `path`, and make the write's nth allocation fail.

    Return the error number (or 0), and whether the write made that many
    allocations.
    """
    guest, code = lab.guest, 0
    with guest.open("/proc/self/fail-nth", os.O_RDWR) as fail, \
            guest.open(path, os.O_WRONLY) as fd:
        guest.call(Op.WRITE, fail, data=b"%d" % nth)
        try:
            guest.call(Op.WRITE, fd, data=data.encode())
        except OSError as error:
            code = error.errno
        remaining = int(guest.fetch(fail, 32))
        guest.call(Op.WRITE, fail, data=b"0")
    lab.rig.update()
    return code, remaining == 0


@pytest.fixture
def quiet_failures(lab):
    """Allow injected failures of any allocation, without a stack dump."""
    for name in ("failslab", "fail_page_alloc"):
        lab.guest.write(f"{DEBUG}/{name}/verbose", 0)
        lab.guest.write(f"{DEBUG}/{name}/ignore-gfp-wait", 0)
    lab.guest.write(f"{DEBUG}/fail_page_alloc/min-order", 0)


@pytest.mark.parametrize("kind", KINDS)
def test_probe_cleans_up_after_each_allocation_failure(lab, kind,
                                                       quiet_failures):
    device = plug_lit(lab, kind, VDD)
    device.unbind()
    failures = 0
    for nth in itertools.count(1):
        code, injected = with_failing_allocation(lab, nth, *device.bind_file)
        lab.messages()
        if code:
            failures += 1
            lab.wait()
            assert_released(lab, device)
        else:
            device.write(*KINDS[kind].paint)
            assert any(device.model.shown)
            device.unbind()
        if not injected:
            break
    assert code == 0 and failures > 50
    assert lab.leaks() == ""


@pytest.mark.parametrize("kind", KINDS)
def test_probe_cleans_up_after_each_hardware_failure(lab, kind):
    device = plug_lit(lab, kind, VDD)
    device.unbind()
    for nth in itertools.count():
        lab.fail_calls(1, after=nth)
        try:
            device.bind()
        except OSError as error:
            assert error.errno in (errno.EIO, errno.ETIMEDOUT)
            assert lab.messages()
            assert_released(lab, device)
            device.model.faults.clear()
        else:
            break
    assert not failures_consumed(lab) and nth > 2
    lab.fail_calls(0)
    device.write(*KINDS[kind].paint)
    assert any(device.model.shown)


def test_allocation_failure_keeps_the_old_message(lab, quiet_failures):
    panel = plug_lit(lab, "gn1640")
    outcomes = []
    for nth in range(1, 10):
        panel.write("message", "12.34")
        code, _ = with_failing_allocation(lab, nth, panel.file("message"), "5")
        outcomes.append((code, panel.read("message"), panel.text()))
    assert set(outcomes) == {(errno.ENOMEM, "12.34", "12.34"),
                             (0, "5", "5   ")}
    # A write allocates three times: the sysfs buffer, the copy of the message,
    # and its decoded characters.
    assert sum(code for code, _, _ in outcomes) == 3 * errno.ENOMEM


def test_allocation_failure_changes_no_field(lab, quiet_failures):
    panel = plug_lit(lab, "gn1640")
    old, new = "message=1\tb=2\tbell=0", "message=3\tb=4\tbell=1"
    failures = 0
    for nth in itertools.count(1):
        panel.write("fields", old)
        panel.calls()
        code, injected = with_failing_allocation(lab, nth,
                                                 panel.file("fields"), new)
        lab.wait()
        assert panel.fields() == parse_fields(old if code else new)
        if code:
            failures += 1
            assert (code, panel.calls()) == (errno.ENOMEM, [])
        if not injected:
            break
    # Each item needs one allocation, and each of the two texts needs two more.
    assert code == 0 and failures >= 7


@pytest.mark.parametrize("kind", KINDS)
def test_probe_waits_for_its_supply(lab, kind):
    driver = "/sys/bus/platform/drivers/gnsim-supply"
    lab.guest.write(f"{driver}/unbind", "sim-supply")
    device, = lab.plug(KINDS[kind].node(VDD))
    lab.wait(1)
    assert lab.guest.listdir(LEDS) == []
    lab.guest.write(f"{driver}/bind", "sim-supply")
    lab.wait(1)
    device.write(*KINDS[kind].paint)
    assert any(device.model.shown)


def test_probe_waits_for_its_gpio_chip(lab):
    driver = "/sys/bus/platform/drivers/gnsim-gpio"
    lab.guest.write(f"{driver}/unbind", "sim-expander")
    panel, = lab.plug(display_node(gpio="&expander"))
    lab.wait(1)
    assert lab.guest.listdir(LEDS) == []
    lab.guest.write(f"{driver}/bind", "sim-expander")
    lab.wait(1)
    panel.write("message", 1)
    assert panel.ram(1) == "06"


@pytest.mark.parametrize("kind", ["gn1640", "gn6932"])
def test_recovery_from_a_gpio_error_at_each_point_of_a_frame(lab, kind):
    panel = plug_lit(lab, kind)
    image = panel.model.shown
    for nth in itertools.count():
        lab.fail_calls(1, after=nth)
        code = panel.error(*KINDS[kind].repaint)
        if not failures_consumed(lab):
            break
        assert code == errno.EIO and lab.messages()
        panel.write(*KINDS[kind].paint)
        assert panel.model.shown == image and panel.model.level == 7
        panel.model.faults.clear()
    assert code == 0 and nth > 100


@pytest.mark.parametrize("path, data", [
    (f"{LEDS}/strip/pixels", "0=01020304"),
    ("/dev/ge1604n/strip", b"\1\2\3\4" + b"\xff\x80\x40\x20" * 3)],
    ids=["pixels", "device"])
def test_recovery_after_a_transfer_times_out(lab, path, data):
    strip = plug_lit(lab, "ge1604n")
    lab.fail_calls(1)
    with pytest.raises(TimeoutError):
        lab.guest.write(path, data)
    assert lab.messages()
    strip.frames()
    lab.guest.write(path, data)
    assert strip.frames()[-1].data.hex(" ", 4) == "01020304" + " ff804020" * 3
    strip.model.faults.clear()


def test_an_error_in_mid_stream_reaches_the_writer(lab):
    strip = lab.chain(1)
    lab.fail_calls(1, after=2)
    with pytest.raises(TimeoutError):
        lab.guest.write(strip.node, b"aaaabbbbccccdddd")
    assert lab.messages()
    assert strip.sent()[:2] == ["61 61 61 61", "62 62 62 62"]
    strip.write("pixels", "636363")
    strip.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_dead_bus_blocks_neither_suspend_nor_unbind(lab, kind):
    device = plug_lit(lab, kind)
    device.write("trigger", "heartbeat")
    lab.fail_calls(10**6)
    lab.wait(2)
    lab.suspend()
    device.unbind()
    assert any("cannot switch the LEDs off" in line for line in lab.messages())
    lab.fail_calls(0)
    device.bind()
    assert not any(device.model.shown)
    device.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_recovery_from_a_supply_failure_at_resume(lab, kind):
    device = plug_lit(lab, kind, VDD)
    lab.suspend()
    # Count the bus calls that a suspend makes in this state. The next call
    # after those enables the supply at resume, and is the call that must fail.
    device.calls()
    lab.suspend()
    suspend_calls = 1 if kind == "ge1604n" else next(
        n + 1 for n, (a, b) in enumerate(itertools.pairwise(device.calls()))
        if b.ns - a.ns > 1e9)
    lab.fail_calls(1, after=suspend_calls)
    lab.suspend()
    assert any("cannot enable vdd-supply" in line for line in lab.messages())
    assert device.error(*KINDS[kind].repaint) == errno.EIO
    lab.suspend()
    assert any(device.model.shown)

    # The retry timer must also be able to enable the supply.
    lab.fail_calls(2, after=suspend_calls)
    lab.suspend()
    assert lab.messages() and not device.model.powered
    lab.wait(1)
    assert any(device.model.shown)


@pytest.mark.parametrize("kind", KINDS)
def test_failed_update_is_retried(lab, kind):
    device = plug_lit(lab, kind)
    lab.fail_calls(1)
    device.write("brightness", 0)
    # Until the retry succeeds, current_ma must report the old frame, which the
    # chain may still be showing.
    if kind == "ge1604n":
        assert device.read("current_ma") == "124"
    lab.wait(1)
    assert lab.messages() and not any(device.model.shown)
    if kind == "ge1604n":
        assert device.read("current_ma") == "0"
    device.calls()
    lab.wait(200)
    assert device.calls() == []
    device.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_dead_bus_is_retried_with_backoff(lab, kind):
    """The delay between retries doubles up to 60 s.

    Only the first failure is logged.
    """
    def count_retries(seconds):
        lab.fail_calls(1000)
        lab.wait(seconds)
        return 1000 - int(lab.guest.read(f"{DEBUG}/gnsim/fail"))

    device = plug_lit(lab, kind)
    lab.fail_calls(1)
    device.write("brightness", 0)
    assert count_retries(10) > count_retries(30) > 0 \
        and count_retries(600) <= 11
    assert sum("update failed" in line for line in lab.messages()) == 1
    lab.fail_calls(0)
    lab.wait(65)
    assert not any(device.model.shown)
    device.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_unbind_retries_switching_the_leds_off(lab, kind):
    device = plug_lit(lab, kind)
    device.set("trigger", "none")
    device.set("brightness", 8)
    lab.fail_calls(2)
    device.unbind()
    assert failures_consumed(lab) and not any(device.model.shown)
    assert not any("cannot switch" in line for line in lab.messages())
    device.model.faults.clear()
