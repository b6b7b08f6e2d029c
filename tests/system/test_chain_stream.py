# SPDX-License-Identifier: GPL-2.0
"""Test the stream device /dev/ge1604n/<label> with blocking writes.

Documentation/ABI/testing/dev-ge1604n specifies the device.
test_chain_newest.py covers writes that do not wait.
"""

import errno
import os
import signal

import pytest

from gnsim.guest import Op
from gnsim.host import need

NODE = "/dev/ge1604n/strip"
# These are 30 different frames for a chain of five pixels.
FRAMES = [bytes(range(n, n + 20)) for n in range(1, 31)]


def received(strip):
    return [frame.data for frame in strip.frames()]


@pytest.mark.parametrize("command", [
    f"cat /run/frames >{NODE}",
    f"cat /run/frames | cat >{NODE}",
    f"busybox cat /run/frames >{NODE}",
    *(f"dd if=/run/frames of={NODE} bs={size}"
      for size in (1, 3, 19, 20, 21, 64, "1M"))])
def test_every_frame_is_sent(lab, command):
    need("busybox-static")
    strip = lab.chain(5)
    lab.put("/run/frames", b"".join(FRAMES))
    lab.sh(command)
    assert received(strip) == FRAMES


def test_raw_video_from_ffmpeg_plays_in_the_default_format(lab):
    need("ffmpeg")
    strip = lab.chain(5)
    # The alpha byte becomes the white channel, so the filter sets it to 0.
    lab.sh("ffmpeg -v error -f lavfi -i testsrc=size=64x64:rate=2:duration=5 "
           "-vf scale=5:1,format=rgba,colorchannelmixer=aa=0 -f rawvideo - "
           f"| tee /run/video >{NODE}")
    video = lab.guest.read("/run/video")
    frames = [video[at:at + 20] for at in range(0, len(video), 20)]
    assert len(set(frames)) == 10 and not any(video[3::4])
    picture = bytes(20)
    for frame, sent in zip(frames, received(strip), strict=True):
        # A transfer ends after the last chip that changed.
        picture = sent + picture[len(sent):]
        assert picture == frame


@pytest.mark.parametrize("rewind", [False, True])
def test_a_complete_frame_is_sent_before_write_returns(lab, rewind):
    strip = lab.chain(5)
    with lab.guest.open(NODE, os.O_WRONLY) as fd:
        for frame in FRAMES[:3]:
            if rewind:
                lab.guest.call(Op.SEEK, fd, 0, os.SEEK_SET)
            assert lab.guest.call(Op.WRITE, fd, data=frame) == 20
            assert received(strip) == [frame]


def test_an_incomplete_frame_is_sent_on_close(lab):
    strip = lab.chain(3)
    strip.write("pixels", "0-2=09090909")
    strip.frames()
    with lab.guest.open(NODE, os.O_WRONLY) as fd:
        # The first position needs more than 32 bits. Modulo the frame size of
        # 12 bytes, it is offset 5.
        for position, data in ((12 * 2**33 + 5, b"\1\2"), (0, b"\3")):
            lab.guest.call(Op.SEEK, fd, position, os.SEEK_SET)
            lab.guest.call(Op.WRITE, fd, data=data)
        lab.wait(1)
        assert strip.frames() == []
    assert len(strip.frames()) == 1
    assert strip.pixels() == ["03090909", "09010209", "09090909"]


def test_a_shell_can_build_one_frame_in_pieces(lab):
    """Check that closing a duplicate descriptor does not commit the frame.

    A shell closes such a duplicate after every redirection.
    """
    strip = lab.chain(2)
    lab.sh(f"exec 3>{NODE}; printf abc >&3; printf defgh >&3")
    assert received(strip) == [b"abcdefgh"]


def test_overwriting_or_fsync_commits_an_incomplete_frame(lab):
    strip = lab.chain(3)
    with lab.guest.open(NODE, os.O_WRONLY) as fd:
        for frame in (b"aaaa", b"bbbb", b"cccc"):
            lab.guest.call(Op.SEEK, fd, 0, os.SEEK_SET)
            lab.guest.call(Op.WRITE, fd, data=frame)
        lab.guest.call(Op.FSYNC, fd)
        assert received(strip) == [b"aaaa", b"bbbb", b"cccc"]


@pytest.mark.parametrize("stream_format, data, shown", [
    ("rgbw", b"abcdefgh", b"abcdefgh"), ("rgbw", b"abcdefghijkl", b"abcdefgh"),
    ("rgbw", b"abcdefg", b"abcd----"), ("rgbw", b"abc", b"--------"),
    ("rgbw", b"", b"--------"), ("rgb", b"abcde", b"abc\0----"),
    ("rgb", b"abcdefg" * 9999, b"abc\0def\0"),
    ("rgbx", b"abcdefg", b"abc\0----")], ids=lambda value: str(value)[:16])
def test_write_framing_makes_each_write_a_frame(
        lab, stream_format, data, shown):
    """Check short and long writes, and that the file position is ignored.

    In `shown`, a "-" (0x2d) marks a byte that must not change.
    """
    strip = lab.chain(2)
    strip.write("stream_format", stream_format)
    strip.write("stream_framing", "write")
    with lab.guest.open(NODE, os.O_WRONLY) as fd:
        for position in (0, 5):
            strip.write("pixels", "0-1=2d2d2d2d")
            lab.guest.call(Op.SEEK, fd, position, os.SEEK_SET)
            assert lab.guest.call(Op.WRITE, fd, data=data) == len(data)
            lab.rig.update()
            assert strip.model.shown == shown
    assert lab.guest.read(NODE)[:3] == shown[:3]


def test_a_file_keeps_the_framing_that_it_was_opened_with(lab):
    strip = lab.chain(2)
    with lab.guest.open(NODE, os.O_WRONLY) as old:
        strip.write("stream_framing", "write")
        with lab.guest.open(NODE, os.O_WRONLY) as new:
            strip.write("stream_framing", "size")
            for fd, data in ((old, b"aaaa"), (new, b"bbbb"), (new, b"cccc"),
                             (old, b"dddd")):
                lab.guest.call(Op.WRITE, fd, data=data)
    assert received(strip) == [b"bbbb", b"cccc", b"aaaadddd"]


def test_read_returns_the_image_and_then_end_of_file(lab):
    strip = lab.chain(2)
    strip.write("pixels", "01020304 050607")
    assert lab.sh(f"od -An -tx1 {NODE}; dd if={NODE} bs=3 skip=1 status=none"
                  " | wc -c").split() == "01 02 03 04 05 06 07 00 5".split()
    assert lab.sh(f"stat -c %a {NODE}") == "600\n"


def test_frames_of_two_writers_are_not_mixed(lab):
    strip = lab.chain(2)
    with lab.guest.open(NODE, os.O_WRONLY) as one, \
            lab.guest.open(NODE, os.O_WRONLY) as two:
        for fd, data in ((one, b"aaa"), (two, b"bbbbbb"), (one, b"aaaaaAA"),
                         (two, b"bb"), (one, b"AAAAAA")):
            lab.guest.call(Op.WRITE, fd, data=data)
    assert received(strip) == [b"a" * 8, b"b" * 8, b"A" * 8]


def test_a_signal_interrupts_a_long_write(lab):
    strip = lab.chain(5)
    lab.put("/run/frames", b"".join(FRAMES) * 1000)
    pid = lab.start(f"exec dd if=/run/frames of={NODE} bs=1M")
    lab.wait(0.1)
    lab.guest.kill(pid, signal.SIGTERM)
    assert lab.guest.wait(pid, 0.01) == -signal.SIGTERM
    frames = received(strip)
    # A frame takes about 0.8 ms, so about 125 frames fit into 0.1 s.
    assert 50 < len(frames) < 150
    assert frames == (FRAMES * 5)[:len(frames)]


def test_a_file_left_open_across_unbind_fails_with_enodev(lab):
    strip = lab.chain(2)
    with lab.guest.open(NODE, os.O_RDWR) as fd:
        lab.guest.call(Op.WRITE, fd, data=b"abc")
        strip.unbind()
        assert "ge1604n" not in lab.guest.listdir("/dev")
        strip.bind()
        for op, args in ((Op.WRITE, ()), (Op.READ, (8,)), (Op.FSYNC, ())):
            with pytest.raises(OSError) as error:
                lab.guest.call(op, fd, *args, data=b"d")
            assert error.value.errno == errno.ENODEV
        # The open file keeps a reference to the module.
        with pytest.raises(BlockingIOError):
            lab.guest.rmmod("ge1604n")
    lab.wait()
    assert not any(strip.model.shown)


def test_unbind_ends_a_long_write(lab):
    strip = lab.chain(5)
    lab.put("/run/frames", b"".join(FRAMES) * 1000)
    pid = lab.start(f"exec dd if=/run/frames of={NODE} bs=1M")
    lab.wait(0.1)
    strip.unbind()
    assert lab.guest.wait(pid, 0.01) == 1
    assert b"No such device" in lab.guest.read("/run/out")
