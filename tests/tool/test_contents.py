# SPDX-License-Identifier: GPL-2.0
"""Test the shell functions that read a device's contents and write them."""

import pytest

from gnsim.host import ROOT
from lab import digits
from saved import AWKWARD_TEXTS, image_of, show_image

LIB = ROOT / "tools/gnled.d"
MEMBER = "setpriv --reuid 1000 --regid 777 --clear-groups"


@pytest.fixture(params=["dash", "bash", "busybox sh"])
def call(request, lab):
    """Run shell code as a member of the group gnled, with the functions."""
    def run(code):
        lab.put("/run/code", f"""set -eu; export LC_ALL=C; root= lib={LIB}
            . {LIB}/helpers/contents.sh; {code}""".encode())
        lab.sh("chmod 644 /run/code")
        return lab.run(f"{MEMBER} {request.param} /run/code")
    return run


def grant(device):
    """Give the group access to the device, as the udev rule does."""
    device.lab.sh(f"""find {device.path}*/ -maxdepth 1 -type f -perm -u=w \\
            -exec chgrp 777 {{}} + -exec chmod g+w {{}} +
        [ ! -e {device.node} ] || chgrp 777 {device.node}
        [ ! -e {device.node} ] || chmod 660 {device.node}""")
    return device


@pytest.mark.parametrize("length, stream_format", [
    (1, "rgb"), (700, "rgbw"), (4080, "rgbx")])
def test_pixels_are_copied_exactly(lab, call, rng, length, stream_format):
    strip = grant(lab.chain(length))
    # awk could mistake the first three colours for the same number.
    image = bytes.fromhex("000e0000 00000000 00e00000")
    while len(image) < 4 * length:
        image += rng.choice([rng.randbytes(4), rng.randbytes(3) + b"\0"]) \
            * rng.choice([1] * 30 + [2, 5])
    image = image[:4 * length]
    show_image(strip, image)
    strip.write("stream_format", stream_format)

    status, lines = call(f"pixels_of {strip.path}")
    assert status == 0 and max(map(len, lines.splitlines())) < 4095
    assert strip.read("stream_format") == stream_format

    strip.write("pixels", "all=01010101")
    lab.put("/run/lines", lines.encode())
    lab.sh("chmod 644 /run/lines")
    assert call(f"write_pixels {strip.path} </run/lines") == (0, "")
    assert strip.model.shown == image_of(strip) == image


def test_a_failure_is_reported_and_keeps_the_format(lab, call, rng):
    strip = grant(lab.chain(600))
    show_image(strip, rng.randbytes(2400))
    strip.write("stream_format", "rgb")
    lab.sh(f"chmod 600 {strip.node}")
    assert call(f"pixels_of {strip.path} 2>/dev/null") == (1, "")
    assert strip.read("stream_format") == "rgb"

    assert call(rf"printf '600=red\n0=red' | write_pixels {strip.path}") \
        == (1, "")
    assert strip.pixels()[0] == "ff000000"


def test_a_text_is_copied_exactly(lab, call):
    panel = grant(lab.display(digits(4) + digits(4, "", "digits-b", 4)))
    for text in AWKWARD_TEXTS:
        panel.write("message", b"\xef\xbb\xbf" + text + b"\r\n")
        assert call(f'write_message {panel.path}::b '
                    f'"$(message_of {panel.path})"') == (0, "")
        assert lab.guest.read(panel.file("::b/message")) == text + b"\n"


def test_the_dashes_of_a_timeout_are_not_a_bitmap(lab, call):
    sign = grant(lab.board("clock-ticker"))

    def attributes():
        return call(f"content_attribute {sign.path}::clock; "
                    f"content_attribute {sign.path}::news")[1].split()

    sign.write("::clock/message", "\n\n")
    sign.write("::news/bitmap", "1 " * 8)
    assert attributes() == ["message", "bitmap"]

    sign.write("timeout_ms", 100)
    lab.wait(0.2)
    sign.write("timeout_ms", 0)
    sign.write("::clock/bitmap", "1 " * 8)
    assert sign.read("::news/bitmap").strip("0 ")
    assert attributes() == ["bitmap", "message"]
