# SPDX-License-Identifier: GPL-2.0
"""Test timeout_ms and timed_out, the watchdog of displays and chains."""

import errno
import os

import pytest

from gnsim.guest import DEBUG, Op
from lab import digits, icons
from typical_devices import KINDS, plug_lit, timed_out_image

each_kind = pytest.mark.parametrize("kind", KINDS)

MATRIX = "matrix { gnsemic,columns = <8>; gnsemic,rows = <8>; };"
# No test makes this many calls, so fail_calls(ALL_CALLS) makes every call
# fail.
ALL_CALLS = 10**6


def has_timed_out(device, kind):
    """Return the value of timed_out, and check that the LEDs agree."""
    timed_out = device.read("timed_out") == "1"
    assert (device.chip.shown == timed_out_image(kind)) == timed_out
    return timed_out


def assert_expires_after(lab, device, seconds):
    """Check that the watchdog expires within 5 ms of the given time."""
    lab.wait(seconds - 0.005)
    assert device.read("timed_out") == "0"
    lab.wait(0.01)
    assert device.read("timed_out") == "1"


@each_kind
def test_the_watchdog_is_disabled_by_default(lab, kind):
    device = plug_lit(lab, kind)
    lab.wait(1000)
    assert device.read("timeout_ms") == "0"
    assert not has_timed_out(device, kind)


@each_kind
@pytest.mark.parametrize("ms", [100, 2000, 600_000])
def test_content_is_replaced_on_time(lab, kind, ms):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", ms)
    assert_expires_after(lab, device, ms / 1000)
    assert has_timed_out(device, kind)
    device.calls()
    lab.wait(1000)
    assert device.calls() == []


@each_kind
def test_the_next_write_ends_the_timeout(lab, kind):
    """The same content as before must be shown again, with a new countdown."""
    device = plug_lit(lab, kind)
    image = device.chip.shown
    device.write("timeout_ms", 500)
    lab.wait(1)
    device.write(*KINDS[kind].paint)
    assert device.chip.shown[:4] == image[:4]
    assert_expires_after(lab, device, 0.5)
    assert has_timed_out(device, kind)


@each_kind
def test_unchanged_content_feeds_the_watchdog_without_traffic(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 500)
    device.calls()
    for _ in range(10):
        lab.wait(0.4)
        device.write(*KINDS[kind].paint)
    assert device.calls() == []
    assert_expires_after(lab, device, 0.5)


@pytest.mark.parametrize("name, value", [
    ("message", "1"), ("message", "\n"), ("bitmap", "1 2 3 4 5 6 7 8"),
    ("::b/message", "1"), ("display_ram", "01"), ("fields", "b=1"),
    ("fields", "bell=0")])
def test_each_kind_of_display_content_feeds_the_watchdog(lab, name, value):
    panel = lab.display(MATRIX + digits(2, name="digits-b", first=8)
                        + icons(bell="<10 0>"))
    panel.write("timeout_ms", 500)
    for pause in (0.4, 1):
        lab.wait(pause)
        panel.write(name, value)
        assert_expires_after(lab, panel, 0.5)


@pytest.mark.parametrize("settings", [
    {}, {"stream_mode": "newest"}, {"stream_framing": "write"}], ids=str)
@pytest.mark.parametrize("size", [16, 4], ids=["whole", "partial"])
def test_a_stream_frame_feeds_the_watchdog(lab, settings, size):
    strip = lab.chain(4)
    for name, value in {**settings, "timeout_ms": 500}.items():
        strip.write(name, value)
    for pause in (0.4, 1):
        lab.wait(pause)
        lab.guest.write(strip.node, b"a" * size)
        assert_expires_after(lab, strip, 0.5)


@pytest.mark.parametrize("kind, name, value", [
    *((kind, *write) for kind in ("gn1640", "ge1604n") for write in (
        ("brightness", 3), ("refresh_ms", 100), ("timeout_ms", 500),
        ("trigger", "heartbeat"))),
    ("gn1640", "::bell/brightness", 1), ("gn1640", "align", "right"),
    ("gn1640", "scroll_mode", "once"), ("gn1640", "blink", "all"),
    ("gn1640", "fields", "\n"), ("gn1640", "fields", "b=1\tnothing=1"),
    ("gn1640", "message", "1" * 1025), ("gn1640", "display_ram", "x"),
    ("ge1604n", ":multicolor:status/brightness", 9), ("ge1604n", "gamma", 2),
    ("ge1604n", "pixels", "red 4=red")], ids=lambda value: ascii(value)[:30])
def test_settings_and_rejected_writes_do_not_feed_it(lab, kind, name, value):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 500)
    lab.wait(0.3)
    device.error(name, value)
    lab.wait(0.21)
    assert device.read("timed_out") == "1"
    device.error(name, value)
    assert device.read("timed_out") == "1"


@each_kind
def test_a_new_timeout_restarts_the_countdown(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 500)
    lab.wait(0.4)
    device.write("timeout_ms", 300)
    assert_expires_after(lab, device, 0.3)


@each_kind
def test_0_stops_the_countdown_but_restores_nothing(lab, kind):
    device = plug_lit(lab, kind)
    for pause, timed_out in ((0.4, False), (0.6, True)):
        device.write("timeout_ms", 500)
        lab.wait(pause)
        device.write("timeout_ms", 0)
        lab.wait(100)
        assert has_timed_out(device, kind) == timed_out


@each_kind
def test_invalid_timeouts_change_nothing(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 2**31 - 1)
    for value, code in ((1, errno.ERANGE), (99, errno.ERANGE),
                        (2**31, errno.ERANGE), (2**32 + 500, errno.ERANGE),
                        (-1, errno.EINVAL), ("1 s", errno.EINVAL),
                        ("\n", errno.EINVAL)):
        assert device.error("timeout_ms", value) == code
    assert device.error("timed_out", 0) == errno.EACCES
    lab.wait(100)
    assert device.read("timeout_ms") == str(2**31 - 1)
    assert not has_timed_out(device, kind)


def test_each_line_shows_dashes_until_it_is_written(lab):
    panel = plug_lit(lab, "gn1640")
    panel.write("::b/message", "56")
    panel.write("timeout_ms", 100)
    lab.wait(1)
    assert panel.fields() == {"message": "", "b": "", "bell": "0"}
    panel.write("timeout_ms", 0)
    panel.write("::b/message", "56")
    assert (panel.text(), panel.text(1)) == ("----", "56")
    assert (panel.read("message"), panel.read("timed_out")) == ("", "0")
    panel.write("message", "\n")
    assert panel.text() == "    "


@pytest.mark.parametrize("name, value", [
    ("align", "right"), ("scroll_mode", "once"), ("scroll_step_ms", 50),
    ("blink", "all"), ("refresh_ms", 100), ("brightness", 1),
    ("map_seg7", b"\x40" * 128)], ids=lambda value: str(value)[:14])
def test_no_setting_removes_the_dashes(lab, name, value):
    panel = plug_lit(lab, "gn1640")
    panel.write("timeout_ms", 100)
    lab.wait(1)
    panel.set(name, value)
    for _ in range(4):
        assert has_timed_out(panel, "gn1640")
        lab.wait(0.3)


def test_settings_survive_a_timeout(lab):
    panel = lab.display(digits(4))
    settings = {"align": "right", "scroll_mode": "never", "blink": "0",
                "brightness": "3", "timeout_ms": "100"}
    for name, value in settings.items():
        panel.write(name, value)
    lab.wait(1)
    assert {name: panel.read(name) for name in settings} == settings
    panel.write("message", "12")
    assert (panel.text(), panel.model.level) == ("  12", 2)


@pytest.mark.parametrize("name, value", [
    ("message", "a long text"), ("bitmap", "ff " * 8)])
def test_a_matrix_shows_dashes(lab, name, value):
    panel = lab.display(MATRIX)
    panel.write(name, value)
    panel.write("timeout_ms", 700)
    lab.wait(1)
    panel.write("glyphs", "x ## ##")
    assert [row for row in panel.dots() if "#" in row] == ["###.###."]


def test_scrolling_and_blinking_stop(lab):
    panel = lab.display(digits(4))
    for name, value in (("scroll_step_ms", 50), ("blink", "all"),
                        ("message", "123456"), ("timeout_ms", 1700)):
        panel.write(name, value)
    lab.wait(1.6)
    assert int(panel.read("scroll_passes")) > 0
    # The watchdog expires while the text is off.
    assert panel.text() == "    "
    assert_expires_after(lab, panel, 0.1)
    panel.calls()
    lab.wait(100)
    assert (panel.text(), panel.read("scroll_passes")) == ("----", "0")
    assert panel.calls() == []


def test_only_icons_with_a_trigger_stay_lit(lab):
    panel = lab.display(digits(1) + icons(plain="<1 0>", busy="<2 0>"))
    panel.set("::plain/brightness", 1)
    panel.set("::busy/trigger", "gnsim")
    lab.guest.write(f"{DEBUG}/gnsim/trigger", 255)
    lab.wait()
    panel.write("timeout_ms", 100)
    lab.wait(1)
    assert panel.ram(3) == "40 00 01"
    assert panel.read("::plain/brightness") == "0"
    assert "[gnsim]" in panel.read("::busy/trigger")


def test_raw_bytes_are_dropped(lab):
    """This includes the bytes of grids that belong to no line."""
    panel = lab.display(digits(2))
    panel.write("display_ram", "ff " * 16)
    panel.write("timeout_ms", 100)
    lab.wait(1)
    assert panel.ram(2) == "40 40"


def test_a_hidden_line_does_not_keep_its_reading(lab):
    panel = plug_lit(lab, "gn1640")
    panel.write("::b/message", "56")
    panel.set("::b/brightness", 0)
    panel.write("timeout_ms", 100)
    lab.wait(1)
    assert panel.text(1) == "  "
    panel.set("::b/brightness", 1)
    assert panel.text(1) == "--"


def test_old_pixels_do_not_return_with_a_partial_write(lab):
    strip = plug_lit(lab, "ge1604n")
    strip.write("timeout_ms", 100)
    lab.wait(1)
    assert (strip.read("current_ma"), lab.guest.read(strip.node)) \
        == ("0", bytes(16))
    strip.write("pixels", "1=red")
    assert strip.pixels() == ["00000000", "ff000000", "00000000", "00000000"]


def test_dithering_neither_feeds_the_watchdog_nor_outlasts_it(lab):
    strip = lab.chain(4)
    for name, value in (("brightness", 51), ("dither", 1),
                        ("pixels", "all=060709"), ("timeout_ms", 500)):
        strip.write(name, value)
    assert_expires_after(lab, strip, 0.5)
    lab.wait()
    assert len(strip.frames()) > 50 and has_timed_out(strip, "ge1604n")
    strip.calls()
    lab.wait(100)
    assert strip.calls() == []


@pytest.mark.parametrize("calls, shown", [
    ([], bytes(16)), ([(Op.FSYNC, b"")], bytes(16)),
    ([(Op.WRITE, b"c" * 8)], bytes(8) + b"c" * 8),
    ([(Op.WRITE, b"c" * 4)], bytes(8) + b"c" * 4 + bytes(4))],
    ids=["close", "fsync", "rest of the frame", "write and close"])
def test_a_stalled_stream_writer_cannot_show_old_bytes(lab, calls, shown):
    """Neither an incomplete frame nor an idle fsync() counts as content.

    `calls` lists what the writer does after its stall, before it closes the
    file.
    """
    strip = lab.chain(4)
    strip.write("timeout_ms", 500)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        lab.guest.call(Op.WRITE, fd, data=b"a" * 16)
        lab.wait(0.2)
        lab.guest.call(Op.FSYNC, fd)
        lab.guest.call(Op.WRITE, fd, data=b"b" * 8)
        assert_expires_after(lab, strip, 0.3)
        lab.wait(1)
        for op, data in calls:
            lab.guest.call(op, fd, data=data)
    lab.wait()
    assert strip.model.shown == shown


@each_kind
def test_old_content_does_not_return_after_a_bus_failure(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 2000)
    lab.fail_calls(ALL_CALLS)
    assert device.error(*KINDS[kind].repaint)
    lab.wait(10)
    assert device.read("timed_out") == "1"
    lab.fail_calls(0)
    device.frames()
    lab.wait(20)
    assert has_timed_out(device, kind) and lab.messages()
    assert_only_timed_out_content(device, kind)
    device.model.faults.clear()


@each_kind
def test_expiry_does_not_wait_for_the_next_retry(lab, kind):
    """By the time that the bus recovers, the retries are 51 s apart."""
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 60_000)
    lab.fail_calls(ALL_CALLS)
    assert device.error(*KINDS[kind].repaint)
    lab.wait(59)
    lab.fail_calls(0)
    lab.wait(1.1)
    assert has_timed_out(device, kind) and lab.messages()
    device.model.faults.clear()


def assert_only_timed_out_content(device, kind):
    """Check that the new frames contain data, but none of the old content."""
    # A display's frames are commands of one byte, or an address and data.
    frames = [frame.data if kind == "ge1604n" else frame.data[1:]
              for frame in device.frames()]
    assert any(frames)
    assert all(timed_out_image(kind).startswith(data) for data in frames)


@each_kind
def test_content_that_times_out_in_suspend_is_never_sent_again(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 2000)
    device.frames()
    lab.suspend()
    assert has_timed_out(device, kind)
    assert_only_timed_out_content(device, kind)


@each_kind
def test_the_countdown_continues_through_a_suspend(lab, kind):
    device = plug_lit(lab, kind)
    device.write("timeout_ms", 8000)
    start = lab.rig.now()
    lab.suspend()
    assert not has_timed_out(device, kind)
    assert_expires_after(lab, device, 8 - (lab.rig.now() - start) / 1e9)


@each_kind
def test_an_unbind_stops_the_countdown(lab, kind):
    """KASAN would report a timer or work that outlives the device."""
    device = plug_lit(lab, kind)
    for pause in (0, 0.0995, 0.1):
        device.write("timeout_ms", 100)
        lab.guest.sleep(pause)
        device.unbind()
        device.calls()
        lab.wait(1)
        assert device.calls() == [] and not any(device.model.shown)
        device.bind()
        assert (device.read("timeout_ms"), device.read("timed_out")) \
            == ("0", "0")


def test_a_write_that_holds_the_lock_at_the_deadline_is_kept(lab):
    """The first write takes 1.5 s, and the second has to wait for it.

    The deadline passes meanwhile, so the watchdog's work waits too, behind the
    second write. The work must not discard that write's new text.
    """
    panel = lab.display("clock-frequency = <100>;" + digits(4))
    panel.write("timeout_ms", 1000)
    lab.wait(0.5)
    pids = []
    for command in ("echo 100000 >refresh_ms", "echo 1 >message"):
        pids.append(lab.start(f"cd {panel.path}; {command}"))
        lab.wait(0.05)
    assert [lab.guest.wait(pid, 5) for pid in pids] == [0, 0]
    lab.wait(0.2)
    assert (panel.text(), panel.read("timed_out")) == ("1   ", "0")
