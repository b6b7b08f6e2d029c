# SPDX-License-Identifier: GPL-2.0
"""Test the race windows that open while a write holds the output's lock.

A race window is the time in which another event can interfere with an
operation. For example, a timer expires during a write, and its work waits for
the lock. When the work gets the lock, the write may have made it obsolete.

These windows are normally very short. The tests widen them with a slow clock
or a long chain, and then make a timer, a writer, a signal or a suspend arrive
inside the window.
"""

import pytest

from lab import LEDS, digits, display_node, icons, zone
from typical_devices import KINDS, plug_lit

# At this clock frequency, sending four digits takes about half a second.
SLOW = "clock-frequency = <100>;"


@pytest.mark.parametrize("message, text", [("C6789", "C678"), ("56", "56  ")])
def test_new_message_cancels_a_waiting_scroll_step(lab, message, text):
    """The step becomes due after 2 s, while the new message is being sent."""
    panel = lab.display(SLOW + digits(4))
    panel.write("scroll_step_ms", 2000)
    panel.write("message", "123456")
    lab.wait(1.9)
    panel.write("message", message)
    panel.frames()
    lab.wait(1.5)
    assert panel.sent() == [] and panel.text() == text


def test_bitmap_cancels_a_waiting_scroll_step(lab):
    """The step becomes due after 0.5 s, while the bitmap is being sent."""
    matrix = lab.display(SLOW + "matrix { gnsemic,columns = <8>; "
                         "gnsemic,rows = <2>; };")
    matrix.write("message", "a long text")
    lab.wait(0.4)
    matrix.write("bitmap", "ff aa")
    lab.wait(3)
    assert matrix.dots() == ["########", "#.#.#.#."]


def test_new_period_cancels_a_waiting_refresh(lab):
    """The refresh becomes due while the second write is sending."""
    panel = lab.display(SLOW)
    panel.write("refresh_ms", 100)
    panel.write("refresh_ms", 60000)
    panel.frames()
    lab.wait(10)
    assert panel.sent() == []


def test_successful_write_cancels_a_waiting_retry(lab):
    """The retry becomes due while the second message is being sent."""
    panel = plug_lit(lab, "gn1640", SLOW)
    lab.fail_calls(1)
    assert panel.error("message", "1") and lab.messages()
    panel.write("message", "2")
    panel.frames()
    lab.wait(10)
    assert panel.sent() == [] and panel.text() == "2   "
    panel.model.faults.clear()


@pytest.mark.parametrize("kind", KINDS)
def test_pending_retry_at_suspend_sends_nothing(lab, kind):
    """The retry becomes due after the device has been suspended.

    The kernel is then still switching off the two slow displays, so the timer
    can run. The device must receive no frame until the resume.
    """
    lab.plug(display_node(SLOW, label="a", pin=8)
             + display_node(SLOW, label="b", pin=10))
    device = lab.plug(KINDS[kind].node())[-1]
    device.write(*KINDS[kind].paint)
    lab.fail_calls(1)
    assert device.error(*KINDS[kind].repaint) and lab.messages()
    device.frames()
    start = lab.rig.now()
    lab.suspend()
    assert not [frame for frame in device.frames()
                if 0.08e9 < frame.start_ns - start < 4e9]
    assert any(device.model.shown)
    device.model.faults.clear()


def test_icon_set_during_a_write_is_sent_afterwards(lab):
    panel = lab.display(SLOW + digits(4) + icons(bell="<5 0>"))
    pid = lab.start(f"echo 8888 >{panel.file('message')}")
    lab.wait(0.2)
    panel.write("::bell/brightness", 1)
    assert lab.guest.wait(pid, 5) == 0
    lab.wait(1)
    assert panel.ram(6) == "7f 7f 7f 7f 00 01"


def test_an_icon_set_just_before_an_unbind_is_still_sent(lab):
    """The unbind starts before the work that sends the icon has run.

    The shell does not sleep between the two writes, so the workqueue gets no
    CPU time.
    """
    panel = lab.display(digits(4) + icons(bell="<5 0>"))
    lab.sh(f"cd -P {panel.file('device')}; name=${{PWD##*/}}; cd -P driver; "
           f"echo 1 >{panel.file('::bell/brightness')}; echo $name >unbind")
    assert "c5 01" in panel.sent() and not any(panel.chip.shown)


@pytest.mark.parametrize("path, data", [
    (f"{LEDS}/strip/pixels", "01020304"),
    ("/dev/ge1604n/strip", b"\1\2\3\4")], ids=["pixels", "device"])
def test_pending_zone_change_does_not_override_a_later_write(lab, path, data):
    """Zone "a" changes while the frame for zone "all" is being sent.

    Its change is therefore still pending when the first pixel is written.
    """
    strip = lab.chain(300, zone(0, "a", 2))
    strip.write(":multicolor:all/brightness", 9)
    lab.guest.sleep(0.001)
    strip.write(":multicolor:a/brightness", 7)
    lab.guest.write(path, data)
    lab.wait(0.1)
    assert strip.pixels()[:3] == ["01020304", "00000007", "00000009"]


# Each of these shell commands causes a long transfer. $n is the number of the
# writer, so that the writers send different data.
WRITE_COMMANDS = {
    "message": "echo $n$n$n$n$n$n$n$n$n$n$n$n$n$n >message",
    "display_ram": "echo $n $n $n $n $n $n $n $n $n $n >display_ram",
    "refresh_ms": "echo 100000 >refresh_ms"}


def start_writers(lab, directory, command):
    """Run `command` in 16 processes at once, and return their shell's PID."""
    pid = lab.start(f"cd {directory}; for n in $(seq 16); do {command} & "
                    "done; wait")
    lab.wait(0.1)
    return pid


@pytest.mark.parametrize("name", WRITE_COMMANDS)
def test_killed_sysfs_writers_stop_waiting(lab, name):
    """Only the write that is already in progress may still be sent."""
    panel = lab.display(SLOW)
    pid = start_writers(lab, panel.path, WRITE_COMMANDS[name])
    lab.guest.kill(pid)
    lab.guest.wait(pid, 1)
    lab.wait(4)
    panel.calls()
    lab.wait(30)
    assert panel.calls() == []


def test_killed_stream_writers_stop_waiting(lab):
    strip = lab.chain(4000)
    pid = start_writers(lab, "/dev", "dd if=urandom of=ge1604n/strip "
                        "bs=16000 count=1 iflag=fullblock status=none")
    lab.guest.kill(pid)
    lab.guest.wait(pid, 1)
    lab.wait(5)
    assert len(strip.calls()) == 1


def test_waiting_writers_do_not_prevent_a_suspend(lab):
    panel = lab.display(SLOW)
    pid = start_writers(lab, panel.path, WRITE_COMMANDS["message"])
    lab.suspend()
    assert lab.guest.wait(pid, 100) == 0 and lab.guest.read("/run/out") == b""
    lab.rig.update()
    assert sum(frame == "40" for frame in panel.sent()) >= 16
