# SPDX-License-Identifier: GPL-2.0
"""Test the attributes of a line of digits, as a script would use them."""

import errno
import os
import unicodedata

import pytest

from gnsim.guest import Op
from lab import LEDS, digits, display_node, icons

NO_POINTS = "gnsemic,segment-order = <0 1 2 3 4 5 6>;"
# This adds a colon after the second digit, on the LED <15 0>.
COLON = "gnsemic,colons = <1 15 0>;"


@pytest.mark.parametrize("message, ram", [
    ("21°C", "5b 06 63 39"),
    ("21℃", "5b 06 63 39"),
    ("70℉", "07 3f 63 71"),
    (b"21\xb0C", "5b 06 63 39"),
    ("3.14", "cf 06 66"),
    ("3,14", "cf 06 66"),
    ("1:2", "86 5b"),
    ("...", "80 80 80"),
    (".5", "80 6d"),
    ("1..2", "86 80 5b"),
    ("8." * 16, " ".join(["ff"] * 16)),
    ("\u22125\u20131\u20141\u20101", "40 6d 40 06 40 06 40 06"),
    ("1\u00a02\u20093\u202f4", "06 00 5b 00 4f 00 66"),
    ("1€2😀3", "06 00 5b 00 4f"),
    (b"1\xff2\xe2\x823\xc0\xae4\xed\xa0\x805",
     "06 00 5b 00 00 4f 00 00 66 00 00 00 6d"),
    (b"1\x002", "06 00 5b"),
    (b"\xef\xbb\xbf12\r\n", "06 5b"),
    (b"\xff\xfe1", "00 00 06"),
    (b"12", "06 5b"),
], ids=ascii)
def test_message_is_converted_to_segments(lab, message, ram):
    """Each of these messages fits, so no further frame may follow."""
    panel = lab.display()
    panel.write("message", message)
    assert panel.ram(len(ram.split())) == ram
    panel.frames()
    lab.wait(5)
    assert panel.sent() == []


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_letters_lose_their_accents(lab, form):
    panel = lab.display()
    panel.write("message", "CafE nouSLcetA.")
    plain = panel.ram()
    panel.write("message", unicodedata.normalize(form, "ÇäfÉ ñøůŠŁčệțÅ."))
    assert panel.ram() == plain


@pytest.mark.parametrize("text, plain", [
    ("5µA 5μA ß", "5uA 5uA B"), ("21ºC 3˚", "21°C 3°"),
    ("１２：３４．５－Ａｚ", "12:34.5-Az"), ("‘a’ “b” 1′2″", "'a' \"b\" 1'2\""),
    ("АВЕКМНОРСТХ", "ABEKMHOPCTX"), ("аеорсухіјѕ", "aeopcyxijs"),
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX"), ("CO₂ m² a…", "CO2 m2 a..."),
    ("ЖЩΩ", "   ")], ids=ascii)
def test_look_alikes_are_drawn_as_ascii(lab, text, plain):
    """The test's font gives each ASCII character a different pattern."""
    panel = lab.display()
    panel.write("map_seg7", bytes(code ^ 32 for code in range(128)))
    panel.write("message", plain)
    expected = panel.ram()
    panel.write("message", text)
    assert panel.ram() == expected


@pytest.mark.parametrize("command", [
    "/usr/bin/python3 -ISu -c 'print(78)'",
    "stdbuf -o0 /usr/bin/printf '%s\\n' 78",
    "{ printf 78; printf '\\r\\n'; }"], ids=["python", "stdbuf", "crlf"])
def test_separately_written_newline_keeps_the_text(lab, command):
    panel = lab.display(digits(2))
    lab.sh(f"{command} >{panel.file('message')}")
    assert (panel.text(), panel.read("message")) == ("78", "78")
    message = panel.file("message")
    # A newline that is written through another open file clears the text.
    lab.sh(f"printf 56 >{message}; echo >{message}")
    assert panel.text() == "  "


def test_newline_is_tracked_per_open_file(lab):
    panel = lab.display(digits(2))
    with lab.guest.open(panel.file("message"), os.O_WRONLY) as one, \
            lab.guest.open(panel.file("message"), os.O_WRONLY) as two:
        for fd, data, text in (
                (one, b"1", "1"), (two, b"22", "22"), (one, b"\n", "22"),
                (two, b"\n", "22"), (two, b"\n", ""), (one, b"3\n", "3"),
                (one, b"\n", "")):
            lab.guest.call(Op.WRITE, fd, data=data)
            assert panel.read("message") == text


def test_many_writes_to_one_file_do_not_evict_another(lab):
    """The driver tracks four open files that may still write a newline.

    Repeated writes to one open file must use only one of those entries.
    """
    panel = lab.display(digits(2))
    with lab.guest.open(panel.file("message"), os.O_WRONLY) as one, \
            lab.guest.open(panel.file("message"), os.O_WRONLY) as two:
        lab.guest.call(Op.WRITE, one, data=b"1")
        for n in range(10):
            lab.guest.call(Op.WRITE, two, data=b"%d" % n)
        lab.guest.call(Op.WRITE, one, data=b"\n")
    assert panel.read("message") == "9"


def test_message_can_be_read_in_pieces(lab):
    panel = lab.display()
    panel.write("message", "abc")
    assert lab.sh(f"read -r a <{panel.file('message')}; echo $a; dd bs=3 "
                  f"status=none <{panel.file('message')}") == "abc\nabc\n"


@pytest.mark.parametrize("end", ["", "\n", "\r\n", "\r", "\n\n\n", "\r\n\r\n"],
                         ids=ascii)
def test_trailing_newlines_occupy_no_digit(lab, end):
    panel = lab.display(digits(4))
    panel.write("align", "right")
    panel.write("message", f"12{end}".encode())
    assert panel.text() == "  12"


def test_every_single_byte_is_drawn_as_expected(lab):
    panel = lab.display()
    font = lab.guest.read(panel.file("map_seg7"))
    # Punctuation lights the point, and 0xB0 is the Latin-1 degree sign.
    # Four signs are blank, because they would look like numerals.
    special = {**dict.fromkeys(b".,:", 0x80), 0xB0: 0x63,
               **dict.fromkeys(b"+#$&", 0)}
    for byte in range(1, 256):
        panel.write("message", bytes([byte]) + b"\n")
        expected = special.get(byte, font[byte] if byte < 128 else 0)
        assert panel.ram(1) == f"{expected:02x}", byte


@pytest.mark.parametrize("more, message, text", [
    (COLON, "12:34", "12:34"),
    (COLON, "1:234", "1.234"),
    (COLON, "12.34", "12.34"),
    (COLON, "12.:34", "12.:34"),
    (COLON + NO_POINTS, "12:34", "12:34"),
    (COLON + NO_POINTS, "29.6", "29_6"),
    (COLON + NO_POINTS, "1:2", " 1:2 "),
    (COLON + NO_POINTS, "9:41", " 9:41"),
    (COLON, "9:41", " 9:41"),
    (COLON, ":41", "  :41"),
    (COLON + NO_POINTS, "12 34", "1234"),
    (COLON, " 9 41", " 941"),
    (COLON, "1 23", "1 23"),
    (COLON + "rotation = <180>;", "9:41", " 9:41"),
    (NO_POINTS, "..", "__  "),
    (COLON + "rotation = <180>;", "12:34", "12:34"),
    ("rotation = <180>;", "1.25°", "1.25°"),
    ("rotation = <180>;", "123.", "123. "),
])
def test_points_and_colons(lab, more, message, text):
    panel = lab.display(digits(4, more))
    panel.write("message", message)
    assert panel.text() == text


def test_display_ram_of_an_upside_down_line(lab):
    panel = lab.display(digits(4, "gnsemic,colons = <1 1 7>; "
                               "rotation = <180>;"))
    panel.write("message", "12:34")
    assert panel.ram(4) == "74 f9 5b 30"


def test_decimal_point_is_never_drawn_as_a_colon(lab):
    panel = lab.display(digits(4, NO_POINTS + "gnsemic,colons = <1 1 7>;"))
    panel.write("scroll_step_ms", 100)
    panel.write("message", "29.65")
    seen = set()
    for _ in range(20):
        seen.add(panel.text())
        lab.wait(0.05)
    assert seen == {"29_6", "9_65", "_65 ", "65 2", "5 29", " 29_"}


def test_scrolling_wraps_and_keeps_points_with_their_digits(lab):
    panel = lab.display(digits(4))
    assert panel.read("scroll_step_ms") == "500"
    panel.write("message", ".1.234")
    lab.wait(0.25)
    for text in (" .1.23", "1.234", "234 ", "34  .", "4  .1.", "  .1.2",
                 " .1.23"):
        assert panel.text() == text
        lab.wait(0.5)


def test_scroll_step_ms_sets_the_speed_and_0_stops(lab):
    panel = lab.display(digits(4))
    panel.write("scroll_step_ms", 0)
    panel.write("message", "123456")
    lab.wait(100)
    assert panel.text() == "1234"
    panel.write("scroll_step_ms", b" 200\r\n")
    assert panel.read("scroll_step_ms") == "200"
    lab.wait(0.5)
    assert panel.text() == "3456"
    panel.write("scroll_step_ms", 0)
    lab.wait(100)
    assert panel.text() == "3456"


def test_short_text_stops_the_scroll_timer(lab):
    panel = lab.display(digits(4))
    panel.write("message", "123456789")
    lab.wait(1.2)
    panel.write("message", "12")
    # If the timer were still running, it would draw the text over these bytes.
    panel.write("display_ram", "06 5b 00 40")
    panel.frames()
    lab.wait(100)
    assert panel.sent() == []
    panel.write("message", "12")
    assert panel.text() == "12  "


def test_message_reads_back(lab):
    panel = lab.display()
    assert lab.guest.read(panel.file("message")) == b"\n"
    for text in ("23.5℃ é", "x" * 1024, "  a  ", "%s%n", ""):
        panel.write("message", text)
        assert lab.guest.read(panel.file("message")) == f"{text}\n".encode()
    assert panel.ram(0) == ""


@pytest.mark.parametrize("more, message, texts", [
    ("", "1.5", ("1.5   ", "   1.5", " 1.5  ")),
    ("", "123", ("123  ", "  123", " 123 ")),
    ("gnsemic,colons = <2 15 0>;" + NO_POINTS, "1:23",
     ("  1:23", "  1:23", "  1:23")),
])
def test_align_positions_a_short_text(lab, more, message, texts):
    panel = lab.display(digits(5, more))
    assert panel.read("align") == "left"
    panel.write("message", message)
    for align, text in zip(("left", "right", "center"), texts):
        panel.write("align", align)
        assert (panel.read("align"), panel.text()) == (align, text)


def test_default_message(lab):
    panel = lab.display(digits(4, 'gnsemic,default-message = "1.2345";'))
    assert (panel.read("message"), panel.text()) == ("1.2345", "1.234")
    lab.wait(0.6)
    assert panel.text() == "2345"


def test_new_segment_map_applies_immediately(lab):
    panel = lab.display()
    assert "map_seg14" not in lab.guest.listdir(panel.path)
    font = bytearray(lab.guest.read(panel.file("map_seg7")))
    assert len(font) == 128 and font[ord("7")] == 0x07
    panel.write("message", "7.")
    font[ord("7")] = 0x27
    panel.write("map_seg7", bytes(font))
    assert panel.ram(1) == "a7"
    assert lab.guest.read(panel.file("map_seg7")) == font


def test_display_ram_is_kept_until_it_is_redrawn(lab):
    panel = lab.display(digits(2) + icons(bell="<3 0>"))
    panel.write("display_ram", "ff 0xFF,f;81")
    panel.set("brightness", 2)
    assert panel.ram(4) == "ff ff 0f 81"
    panel.write("message", "1")
    assert panel.ram(4) == "06 00 0f 81"
    panel.set("::bell/brightness", 0)
    assert panel.ram(4) == "06 00 0f 80"
    panel.write("::bell/brightness", 1)
    panel.write("display_ram", "00 " * 15 + "01")
    lab.wait()
    assert panel.ram() == panel.read("display_ram") == "00 " * 15 + "01"


@pytest.mark.parametrize("name, value, code", [
    ("message", "x" * 1025, errno.EMSGSIZE),
    ("message", b"1" * 5000, errno.EMSGSIZE),
    ("message", "12".encode("utf-16"), errno.EILSEQ),
    ("message", "\ufeff12".encode("utf-16-be"), errno.EILSEQ),
    ("scroll_step_ms", "-1", errno.EINVAL),
    ("scroll_step_ms", "1 2", errno.EINVAL),
    ("scroll_step_ms", "5s", errno.EINVAL),
    ("scroll_step_ms", "", errno.EINVAL),
    ("scroll_step_ms", 2**32, errno.ERANGE),
    ("scroll_step_ms", b"0" * 4096, errno.EMSGSIZE),
    ("align", "middle", errno.EINVAL),
    ("align", "lefts", errno.EINVAL),
    ("align", "right left", errno.EINVAL),
    ("map_seg7", bytes(127), errno.EINVAL),
    ("map_seg7", bytes(129), errno.EINVAL),
    ("display_ram", "", errno.EINVAL),
    ("display_ram", "00 100", errno.EINVAL),
    ("display_ram", "0006", errno.EINVAL),
    ("display_ram", "00 0x", errno.EINVAL),
    ("display_ram", "00 zz", errno.EINVAL),
    ("display_ram", "00 " * 17, errno.EINVAL),
    ("display_ram", b"00" + b" " * 4094, errno.EMSGSIZE),
    ("refresh_ms", 99, errno.ERANGE),
    ("refresh_ms", 2**31, errno.ERANGE),
    ("refresh_ms", "soon", errno.EINVAL),
], ids=lambda value: ascii(value)[:20])
def test_invalid_input_changes_nothing(lab, name, value, code):
    panel = lab.display()
    panel.write("message", "42")
    before = lab.guest.read(panel.file(name))
    panel.calls()
    assert panel.error(name, value) == code
    lab.wait(1)
    assert panel.calls() == []
    assert lab.guest.read(panel.file(name)) == before


def test_script_written_for_linedisp_or_tm16xx_works(lab):
    panel = lab.display(digits(4) + icons(colon="<4 0>"), label="display")
    assert lab.sh(f"""cd {LEDS}/display
        cat num_chars
        cat max_brightness >brightness
        echo 250 >scroll_step_ms
        cat map_seg7 >/run/font; cat /run/font >map_seg7
        printf 1234 >message
        cat message
        echo timer >../display::colon/trigger
        echo 500 >../display::colon/delay_on""") == "4\n1234\n"
    panel.frames()
    lab.wait(4)
    blinks = [frame for frame in panel.sent() if frame != "40"]
    assert set(blinks) == {"c4 00", "c4 01"} and 7 <= len(blinks) <= 9
    assert panel.text() == "1234"


def test_default_trigger(lab):
    panel, = lab.plug(display_node('linux,default-trigger = "timer";'))
    lab.wait(0.1)
    panel.frames()
    lab.wait(2)
    assert sorted(panel.sent()) == ["80", "80", "8f", "8f"]


def test_scrolling_and_triggers_allocate_no_memory(lab):
    """`idle` is what the measurement itself allocates.

    Writing a message must allocate more, which shows that the method works.
    """
    panel = lab.display(digits(4) + icons(bell="<5 0>"))
    idle = lab.allocated(lambda: lab.guest.sleep(0))
    assert lab.allocated(lambda: panel.write("message", "123456")) > idle
    panel.write("scroll_step_ms", 10)
    panel.write("::bell/trigger", "heartbeat")
    lab.wait(10)
    panel.frames()
    assert lab.allocated(lambda: lab.guest.sleep(10)) == idle
    assert len(panel.frames()) > 500
