# SPDX-License-Identifier: GPL-2.0
"""Test a chain with common programs, and the stream formats that they use.

Some programs run in the guest. For the others, a test imitates the program's
system calls or network packets.
"""

import os
import re
import select
import textwrap

import pytest

from gnsim.guest import Op
from gnsim.host import ROOT, need
from lab import rgb_zone

# This command generates ten frames of five pixels.
VIDEO = ("ffmpeg -v error -f lavfi -i testsrc=size=64x64:rate=2:duration=5 "
         "-vf scale=5:1 -f rawvideo")


def pictures(strip):
    """Return the levels of the whole chain after each new frame.

    A frame ends after the last chip that changed, so the remaining levels come
    from the previous state. The chain must be dark before the first frame.
    """
    shown = [bytes(len(strip.model.shown))]
    for frame in strip.frames():
        shown.append(frame.data + shown[-1][len(frame.data):])
    return shown[1:]


@pytest.mark.parametrize("options, size, stream_format", [
    ("-pix_fmt rgb24", 3, "rgb"), ("-pix_fmt rgba", 4, "rgbx"),
    ("-pix_fmt rgb0", 4, "rgbx")])
def test_ffmpeg_can_play_a_video(lab, options, size, stream_format):
    need("ffmpeg")
    strip = lab.chain(5)
    strip.write("stream_format", stream_format)
    lab.sh(f"{VIDEO} {options} - | tee /run/video >{strip.node}")
    video = lab.guest.read("/run/video")
    rgbw = b"".join(video[at:at + 3] + b"\0"
                    for at in range(0, len(video), size))
    assert len(set(shown := pictures(strip))) == 10
    assert b"".join(shown) == rgbw


@pytest.mark.parametrize("coder, stream_format", [("rgb", "rgb"),
                                                  ("rgba", "rgbx")])
def test_imagemagick_can_show_an_image(lab, coder, stream_format):
    need("imagemagick")
    strip = lab.chain(4, "greeled,serpentine = <2>;")
    strip.write("stream_format", stream_format)
    lab.put("/run/a.ppm", b"P3 2 2 255 255 0 0 0 128 0 0 0 64 0 0 0\n")
    lab.sh(f"convert /run/a.ppm -resize 2x2! -depth 8 {coder}:- >{strip.node}")
    assert strip.pixels() == ["ff000000", "00800000", "00000000", "00004000"]


def test_brightnessctl_controls_a_chain_and_a_zone(lab):
    need("brightnessctl")
    strip = lab.chain(1, rgb_zone(0, "status"))
    lab.sh("brightnessctl -d strip:rgb:status set 100%; "
           "brightnessctl -d strip set 20%")
    lab.wait()
    assert strip.pixels() == ["33333300"]
    assert lab.sh("brightnessctl -d strip get") == "51\n"


@pytest.mark.parametrize("mode", ["all", "newest"])
@pytest.mark.parametrize("framing, leds", [
    ("size", 2), ("size", 3), ("write", 2), ("write", 3), ("write", 4)])
@pytest.mark.parametrize("stream_format", ["rgb", "rgbw"])
def test_hyperhdr_system_calls_work(lab, mode, framing, leds, stream_format):
    """Imitate HyperHDR's rpi_pio controller, configured for `leds` pixels.

    HyperHDR writes a single byte at startup, and opens the device again for
    each frame. That byte changes the first pixel with "size" framing, and is
    discarded with "write" framing.
    """
    strip = lab.chain(3)
    strip.write("pixels", "0=090000")
    strip.write("stream_format", stream_format)
    strip.write("stream_framing", framing)
    strip.write("stream_mode", mode)
    strip.frames()
    for data in (b"\0", *(colour[:len(stream_format)] * leds
                          for colour in (b"\xff\x80\0\0", b"\1\2\3\0"))):
        lab.guest.write(strip.node, data, os.O_CREAT | os.O_TRUNC)
        lab.wait(1 / 60)
    assert strip.sent() == ["00 00 00 00"] * (framing == "size") + [
        " ".join([pixel] * min(leds, 3))
        for pixel in ("ff 80 00 00", "01 02 03 00")]


@pytest.mark.parametrize("length, leds", [(3, 2), (3, 4), (500, 500)])
def test_socat_forwards_udp_from_hyperion_or_ledfx(lab, length, leds):
    """Run the manual's socat command and send frames to it.

    Both programs send each frame as one datagram of red, green and blue bytes,
    without a header.
    """
    need("socat")
    recipe, = re.findall(r"```sh\n([^`]*socat[^`]*)```",
                         (ROOT / "Documentation/chain.md").read_text())
    strip = lab.chain(length)
    with lab.running("sh", "-ec", recipe):
        lab.wait(0.1)
        # The command must listen only on the loopback address.
        listening = lab.guest.read("/proc/net/udp").split(b"\n")[1].split()[1]
        assert listening == b"0100007F:%04X" % 5568
        for colour in (b"\xff\x80\0", b"\1\2\3"):
            lab.put("/run/frame", colour * leds)
            lab.sh("socat -u /run/frame UDP4-SENDTO:127.0.0.1:5568")
            lab.wait(0.05)
            assert strip.model.shown == ((colour + b"\0") * leds).ljust(
                4 * length, b"\0")[:4 * length]


def python_command(lab, script):
    """Copy a Python script to the guest and return a command that runs it."""
    lab.put("/run/script.py", textwrap.dedent(script).encode())
    return "exec /usr/bin/python3 -S /run/script.py"


def test_asyncio_writes_do_not_block(lab):
    strip = lab.chain(300)
    milliseconds = lab.sh(python_command(lab, f"""
        import asyncio, time
        async def main():
            pipe, _ = await asyncio.get_running_loop().connect_write_pipe(
                asyncio.Protocol, open("{strip.node}", "wb", 0))
            start = time.monotonic()
            for level in range(1, 6):
                pipe.write(bytes([level]) * 1200)
                await asyncio.sleep(0.001)
            print(1000 * (time.monotonic() - start))
        asyncio.run(main())"""))
    lab.wait(0.03)
    # All five writes must take less time than the transfer of one frame.
    assert float(milliseconds) < 12 and strip.model.shown == b"\5" * 1200


def test_epoll_reports_readiness_and_then_an_unbind(lab):
    strip = lab.chain(2)
    pid = lab.start(python_command(lab, f"""
        import os, select
        fd, epoll = os.open("{strip.node}", os.O_RDWR), select.epoll()
        epoll.register(fd, select.EPOLLIN | select.EPOLLOUT | select.EPOLLET)
        for _ in range(2):
            print(epoll.poll()[0][1])"""))
    assert lab.guest.wait(pid, 5) is None
    strip.unbind()
    assert lab.guest.wait(pid, 1) == 0
    assert list(map(int, lab.guest.read("/run/out").split())) == [
        select.EPOLLIN | select.EPOLLOUT, select.EPOLLERR | select.EPOLLHUP]


def test_the_segments_of_a_writev_form_one_frame(lab):
    strip = lab.chain(2)
    strip.write("stream_framing", "write")
    lab.sh(python_command(lab, f"""
        import os
        os.writev(os.open("{strip.node}", os.O_WRONLY), [b"abc", b"defgh"])
        """))
    assert pictures(strip) == [b"abcdefgh"]


def test_xargs_joins_lines_into_one_write_to_pixels(lab):
    strip = lab.chain(60)
    lab.sh("for n in $(seq 10 69); do echo 0000$n; sleep 0.001; done | "
           f"xargs >{strip.file('pixels')}")
    assert strip.pixels() == [f"0000{n}00" for n in range(10, 70)]


def test_openrgb_system_calls_work(lab):
    """Imitate OpenRGB, which keeps both files open and writes no newline."""
    strip = lab.chain(2, rgb_zone(0, "a", 2))
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    with lab.guest.open(strip.file(":rgb:a/brightness"), flags) as level, \
            lab.guest.open(strip.file(":rgb:a/multi_intensity"), flags) as rgb:
        for colour, sent in ((b"255 128 0", "ff800000"),
                             (b"0 0 9", "00000900")):
            lab.guest.call(Op.WRITE, level, data=b"255")
            lab.guest.call(Op.WRITE, rgb, data=colour)
            lab.wait()
            assert strip.pixels() == [sent] * 2


def test_a_file_keeps_the_format_that_it_was_opened_with(lab):
    strip = lab.chain(2)
    with lab.guest.open(strip.node, os.O_RDWR) as old:
        strip.write("stream_format", "rgb")
        lab.guest.call(Op.WRITE, old, data=b"abcdefgh")
        with lab.guest.open(strip.node, os.O_RDWR) as new:
            assert lab.guest.fetch(new) == b"abcefg"
            assert lab.guest.call(Op.SEEK, new, -3, os.SEEK_END) == 3
            lab.guest.call(Op.WRITE, new, data=b"xyz")
        assert lab.guest.fetch(old) == b"abcdxyz\0"


@pytest.mark.parametrize("size", [1, 2, 4, 7, "1M"])
def test_the_rgb_format_accepts_writes_of_any_size(lab, size):
    strip = lab.chain(2)
    strip.write("stream_format", "rgb")
    lab.put("/run/frames", b"abcdefABCDEF")
    lab.sh(f"dd if=/run/frames of={strip.node} bs={size}")
    assert pictures(strip) == [b"abc\0def\0", b"ABC\0DEF\0"]
