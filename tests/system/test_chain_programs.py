# SPDX-License-Identifier: GPL-2.0
"""The stream's formats, with the programs that people use."""

import os

import pytest

from gnsim.guest import Op
from gnsim.host import need
from lab import rgb_zone

VIDEO = ("ffmpeg -v error -f lavfi -i testsrc=size=64x64:rate=2:duration=5 "
         "-vf scale=5:1 -f rawvideo")


def pictures(strip):
    """What the chain showed after each frame."""
    shown = [bytes(len(strip.model.shown))]
    for frame in strip.frames():
        shown.append(frame.data + shown[-1][len(frame.data):])
    return shown[1:]


@pytest.mark.parametrize("options, size, stream_format", [
    ("-pix_fmt rgb24", 3, "rgb"), ("-pix_fmt rgba", 4, "rgbx"),
    ("-pix_fmt rgb0", 4, "rgbx")])
def test_ffmpeg(lab, options, size, stream_format):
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
def test_imagemagick(lab, coder, stream_format):
    need("imagemagick")
    strip = lab.chain(4, "greeled,serpentine = <2>;")
    strip.write("stream_format", stream_format)
    lab.put("/run/a.ppm", b"P3 2 2 255 255 0 0 0 128 0 0 0 64 0 0 0\n")
    lab.sh(f"convert /run/a.ppm -resize 2x2! -depth 8 {coder}:- >{strip.node}")
    assert strip.pixels() == ["ff000000", "00800000", "00000000", "00004000"]


def test_brightnessctl(lab):
    need("brightnessctl")
    strip = lab.chain(1, rgb_zone(0, "status"))
    lab.sh("brightnessctl -d strip:rgb:status set 100%; "
           "brightnessctl -d strip set 20%")
    lab.wait()
    assert strip.pixels() == ["33333300"]
    assert lab.sh("brightnessctl -d strip get") == "51\n"


@pytest.mark.parametrize("mode", ["all", "newest"])
@pytest.mark.parametrize("leds", [2, 3])
def test_the_calls_of_hyperhdr(lab, mode, leds):
    """Its rpi_pio device opens once to try, and then for each frame."""
    strip = lab.chain(3)
    strip.write("stream_format", "rgb")
    strip.write("stream_mode", mode)
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    with lab.guest.open(strip.node, flags):
        pass
    for colour in (b"\xff\x80\0", b"\1\2\3"):
        with lab.guest.open(strip.node, flags) as fd:
            lab.guest.call(Op.WRITE, fd, data=colour * leds)
        lab.wait(1 / 60)
    assert strip.sent() == [" ".join([pixel] * leds)
                            for pixel in ("ff 80 00 00", "01 02 03 00")]


def test_the_calls_of_openrgb(lab):
    """It keeps both files open, and writes no line end."""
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
def test_rgb_in_writes_of_any_size(lab, size):
    strip = lab.chain(2)
    strip.write("stream_format", "rgb")
    lab.put("/run/frames", b"abcdefABCDEF")
    lab.sh(f"dd if=/run/frames of={strip.node} bs={size}")
    assert pictures(strip) == [b"abc\0def\0", b"ABC\0DEF\0"]
