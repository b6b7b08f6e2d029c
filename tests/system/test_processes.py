# SPDX-License-Identifier: GPL-2.0
"""Test writers that exit, are killed, or are waiting during an unbind.

The tests use the longest possible chain, so that each frame keeps the bus busy
for a long time.
"""

import errno
import os
import signal

import pytest

from gnsim.guest import Op

MAX_LENGTH = 4080
# This is the approximate time to send one frame of that length.
FRAME_SECONDS = 0.16
NODE = "/dev/ge1604n/strip"
PIXELS = "/sys/class/leds/strip/pixels"
CGROUP = "/run/cgroup"

# This program opens the device 1000 times and leaves one uncommitted byte in
# each file. The bytes are near the end of the chain, so sending any of them
# takes almost a full frame.
OPEN_FILES = f"""import os, signal
files = [os.open("{NODE}", os.O_WRONLY) for _ in range(1000)]
for n, fd in enumerate(files):
    os.pwrite(fd, b"x", 4 * {MAX_LENGTH} - 1 - n)
print("ready", flush=True)
"""
# The chain shows these levels after all of those files are closed.
EXPECTED_LEVELS = bytes(4 * MAX_LENGTH - 1000) + b"x" * 1000

# This program starts 200 threads that write to the same path at once. Each
# thread prints the error number of its write, or 0.
WRITERS = """import os, sys, threading
def write(n):
    try:
        os.write(os.open(sys.argv[1], os.O_WRONLY), {data})
        os.write(1, b"0 ")
    except OSError as error:
        os.write(1, b"%d " % error.errno)
def wait_and_write(n):
    go.wait()
    write(n)
threading.stack_size(1 << 16)
go = threading.Event()
for n in range(1, 201):
    threading.Thread(target=wait_and_write, args=(n,)).start()
go.set()
"""


def start_python(lab, program, *arguments):
    """Start a Python program in the guest and return its PID."""
    lab.put("/run/program.py", program.encode())
    return lab.start(" ".join(["exec python3 -S /run/program.py", *arguments]))


def wait_until_ready(lab):
    """Wait until the OPEN_FILES program has written to all of its files."""
    for _ in range(100):
        lab.guest.sleep(0.01)
        if lab.guest.read("/run/out") == b"ready\n":
            return
    raise AssertionError(lab.guest.read("/run/out"))


@pytest.mark.parametrize("last_statement", [
    "signal.pause()", "os.closerange(3, 1024)", "os.execv('/bin/sh', ['sh'])"])
def test_a_killed_process_exits_promptly_and_its_frames_are_shown(
        lab, last_statement):
    strip = lab.chain(MAX_LENGTH)
    pid = start_python(lab, OPEN_FILES + last_statement)
    wait_until_ready(lab)
    lab.guest.kill(pid)
    # If the process is already sending a frame from close(), it must finish
    # that one frame before it can exit.
    timeout = 0.01 if "pause" in last_statement else FRAME_SECONDS
    assert lab.guest.wait(pid, timeout) == -signal.SIGKILL
    lab.wait(3 * FRAME_SECONDS)
    assert strip.model.shown == EXPECTED_LEVELS


def test_an_exit_with_open_files_does_not_wait(lab):
    """Check that an exiting process does not wait for its files' frames.

    Nothing could interrupt such a wait, so it would also block a suspend.
    """
    strip = lab.chain(MAX_LENGTH)
    assert lab.guest.wait(start_python(lab, OPEN_FILES), FRAME_SECONDS) == 0
    lab.suspend()
    assert strip.model.shown == EXPECTED_LEVELS


def test_killed_processes_that_share_an_attribute_send_nothing_more(lab):
    """Check that only the frame that was already in progress is sent.

    Processes that share an open file wait uninterruptibly in sysfs, and not
    for the driver's lock. They reach the driver after they have been killed.
    """
    strip = lab.chain(MAX_LENGTH)
    pid = lab.start(f"exec 3>{PIXELS}; for n in $(seq 10 40); do "
                    "echo 4079=0000$n >&3 & done; wait")
    lab.guest.sleep(FRAME_SECONDS / 2)
    lab.guest.kill(pid)
    lab.guest.wait(pid, 1)
    lab.wait(10)
    assert len(strip.calls()) == 1


@pytest.mark.parametrize("path, data", [
    (NODE, f"bytes([n]) * 4 * {MAX_LENGTH}"), (PIXELS, "b'4079=%06d' % n"),
    ("/sys/class/leds/strip/refresh_ms", "b'100000'"),
    ("/sys/class/leds/panel/message", "b'%04d' % n * 4")],
    ids=["stream", "pixels", "setting", "message"])
def test_unbind_does_not_wait_for_queued_writers(lab, path, data):
    device = (lab.display("clock-frequency = <1000>;") if "panel" in path
              else lab.chain(MAX_LENGTH))
    pid = start_python(lab, WRITERS.format(data=data), path)
    lab.guest.sleep(FRAME_SECONDS / 2)
    start = lab.rig.now()
    device.unbind()
    # The unbind may wait only for the frame in progress and for the frame that
    # switches the LEDs off.
    assert lab.rig.now() - start < (2 * FRAME_SECONDS + 0.2) * 1e9
    assert lab.guest.wait(pid, 0.05) == 0
    results = sorted(map(int, lab.guest.read("/run/out").split()))
    assert results == [0] + [errno.ENODEV] * 199


def test_a_writer_does_not_wait_for_an_unbind(lab):
    """Check that calls fail immediately while an unbind waits for the bus."""
    strip = lab.chain(MAX_LENGTH)
    driver, name = strip.bind_file
    with lab.guest.open(NODE, os.O_RDWR | os.O_NONBLOCK) as fd:
        writers = start_python(
            lab, WRITERS.format(data=f"bytes([n]) * 4 * {MAX_LENGTH}"), NODE)
        lab.guest.sleep(FRAME_SECONDS / 4)
        unbind = lab.start(f"echo {name} >{driver[:-4]}unbind")
        lab.guest.sleep(FRAME_SECONDS / 4)
        start = lab.rig.now()
        for op in (Op.WRITE, Op.READ, Op.FSYNC):
            with pytest.raises(OSError) as error:
                lab.guest.call(op, fd, 8, data=bytes(4 * MAX_LENGTH))
            assert error.value.errno == errno.ENODEV
        assert strip.error("pixels", "red") == errno.ENODEV
        assert lab.rig.now() - start < 1e6
    assert lab.guest.wait(unbind, 1) == lab.guest.wait(writers, 1) == 0


def test_open_files_are_charged_to_the_cgroup(lab):
    lab.chain(MAX_LENGTH)
    lab.sh(f"mkdir -p {CGROUP}; mount -t cgroup2 none {CGROUP}; cd {CGROUP}; "
           "echo +memory >cgroup.subtree_control; mkdir writer")
    pid = start_python(lab, f"open('{CGROUP}/writer/cgroup.procs', 'wb', 0)"
                       f".write(b'0')\n{OPEN_FILES}signal.pause()")
    wait_until_ready(lab)
    charged = int(lab.guest.read(f"{CGROUP}/writer/memory.current"))
    lab.guest.kill(pid)
    lab.guest.wait(pid, 200)
    lab.sh(f"rmdir {CGROUP}/writer; umount {CGROUP}")
    # For each pixel, a file has 4 bytes of frame data and 4 bits in the bitmap
    # of written bytes.
    assert charged >= 1000 * 4.5 * MAX_LENGTH
