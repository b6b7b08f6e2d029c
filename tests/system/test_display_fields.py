# SPDX-License-Identifier: GPL-2.0
"""Test the fields attribute, which updates several lines and icons at once.

tests/stress/test_races.py checks that concurrent writers cannot mix their
updates.
"""

import errno

import pytest

from gnsim.guest import DEBUG
from lab import digits, display_node, icons, parse_fields

SALE = "weight=1.250\tprice=12.99\ttotal=16.24\ttare=0\tzero=0\tstable=1"
MATRIX = "matrix { gnsemic,columns = <8>; gnsemic,rows = <2>; };"


def shown(scale):
    """Return the three lines, and the icons "tare", "zero" and "stable"."""
    return ([scale.text(n).strip() for n in range(3)]
            + [scale.model.ram[grid] >> 2 & 1 for grid in (0, 4, 5)])


def leds(*bodies):
    """Return a "leds" node with an icon on grid 15 for each body."""
    return "leds { %s };" % "".join(
        f"led@{n} {{ reg = <15 {n}>; {body} }};"
        for n, body in enumerate(bodies))


def test_all_items_are_sent_in_one_data_frame(lab):
    scale = lab.board("price-scale")
    scale.write("fields", SALE + "\n")
    assert shown(scale) == ["1.250", "12.99", "16.24", 0, 0, 1]
    lab.wait(1)
    assert sum(len(frame.data) > 1 for frame in scale.frames()) == 1
    assert scale.fields() == parse_fields(SALE)
    assert scale.read("::total/message") == "16.24"
    assert scale.read("::stable/brightness") == "1"


def test_fields_that_are_not_named_keep_their_state(lab):
    scale = lab.board("price-scale")
    scale.write("fields", SALE)
    scale.write("fields", "total=\ttare=1")
    assert shown(scale) == ["1.250", "12.99", "", 1, 0, 1]


@pytest.mark.parametrize("shell", ["dash", "bash", "busybox sh"])
def test_the_command_in_the_manual_is_one_update(lab, shell):
    scale = lab.board("price-scale")
    lab.put("/run/script", b"printf 'weight=%s\\ttotal=%s\\tstable=1\\n' "
            b"8.888 88.88 >/sys/class/leds/scale/fields")
    lab.sh(f"{shell} /run/script")
    assert shown(scale) == ["8.888", "", "88.88", 0, 0, 1]
    # Each update starts with one data command, which is below 0x80.
    assert sum(frame.data[0] < 0x80 for frame in scale.frames()) == 1


@pytest.mark.parametrize("text", [
    "message=12\nb=34\n", "message=12\r\nb=34\r\n", "\ufeffb=34\tmessage=12",
    "\tmessage=12\t\t\nb=34\t\n\n", "b=99\tmessage=12\tb=34"], ids=ascii)
def test_each_way_to_separate_items(lab, text):
    panel = lab.display(digits(2) + digits(2, name="digits-b", first=2))
    panel.write("fields", text)
    assert (panel.text(), panel.text(1)) == ("12", "34")
    assert panel.read("fields") == "message=12\tb=34"


@pytest.mark.parametrize("value", [" 1", "1 ", "a=b", "=", "1,5;2", "é°"])
def test_a_value_is_shown_like_a_message(lab, value):
    panel = lab.display(digits(6))
    panel.write("message", value)
    expected = panel.ram()
    panel.write("message", "888888")
    panel.write("fields", f"message={value}\n")
    assert (panel.ram(), panel.read("message")) == (expected, value)


@pytest.mark.parametrize("item, code", [
    ("nothing=1", errno.ENOENT), ("message=1", errno.ENOENT),
    ("Total=1", errno.ENOENT), (" total=1", errno.ENOENT),
    ("::total=1", errno.ENOENT), ("total=" + "1" * 1025, errno.EMSGSIZE),
    ("total", errno.EINVAL), ("=1", errno.EINVAL), ("zero=2", errno.EINVAL),
    ("zero=", errno.EINVAL), ("zero=on", errno.EINVAL),
    ("zero=10", errno.EINVAL)], ids=lambda value: str(value)[:12])
def test_one_bad_item_changes_nothing(lab, item, code):
    scale = lab.board("price-scale")
    scale.write("fields", SALE)
    # The LED core applies the level that a trigger had last, even in an
    # earlier test, so this test must set the level.
    lab.guest.write(f"{DEBUG}/gnsim/trigger", 255)
    scale.set("::tare/trigger", "gnsim")
    scale.calls()
    assert scale.error("fields", f"weight=9\ttare=0\t{item}\tstable=0") == code
    lab.wait()
    assert scale.fields() == {**parse_fields(SALE), "tare": "1"}
    assert scale.calls() == []
    assert "[gnsim]" in scale.read("::tare/trigger")


def test_names_are_those_of_the_led_class_devices(lab):
    panel = lab.display(digits(2) + leds(
        'function = "pm"; color = <LED_COLOR_ID_RED>;', 'function = "pm";',
        'function = "bar"; function-enumerator = <2>;',
        'function = "status"; label = "door";'))
    names = ["red:pm", "pm", "bar-2", "door"]
    for bit, name in enumerate(names):
        panel.write("fields", f"{name}=1")
        assert panel.model.ram[15] == (2 << bit) - 1
    assert panel.fields() == {"message": "", **dict.fromkeys(names, "1")}


@pytest.mark.parametrize("more, name", [
    (digits(1, name="digits-message", first=3), "message"),
    (leds('function = "message";'), "message"),
    (leds('function = "red:a";',
          'function = "a"; color = <LED_COLOR_ID_RED>;'), "red:a")],
    ids=["line", "icon", "two icons"])
def test_an_ambiguous_name_fails_only_its_own_writes(lab, more, name):
    panel = lab.display(digits(2) + digits(1, name="digits-b", first=2) + more)
    assert panel.error("fields", f"b=1\t{name}=1") == errno.EINVAL
    assert not any(panel.chip.shown)
    panel.write("fields", "b=2")
    assert panel.fields()["b"] == "2" and name not in panel.fields()
    panel.write("fields", panel.read("fields"))


def test_an_icon_behaves_as_with_its_brightness_attribute(lab):
    """Switching an icon off removes its trigger."""
    panel = lab.display(digits(1) + icons(bell="<1 0>"))
    panel.set("::bell/trigger", "timer")
    panel.write("fields", "bell=1")
    assert "[timer]" in panel.read("::bell/trigger")
    panel.write("fields", "bell=0")
    assert "[none]" in panel.read("::bell/trigger")
    for _ in range(4):
        assert (panel.ram(2), panel.read("::bell/brightness")) \
            == ("00 00", "0")
        lab.wait(0.3)


def test_items_cover_raw_bytes(lab):
    panel = lab.display(digits(1) + digits(1, name="digits-b", first=1)
                        + icons(bell="<2 0>"))
    panel.write("display_ram", "ff ff ff")
    panel.write("fields", "message=\tbell=0")
    assert panel.ram(3) == "00 ff fe"


def test_writing_back_what_was_read_disturbs_nothing(lab):
    """The display gets the same frames as one that is left alone."""
    body = (digits(3) + digits(2, name="digits-b", first=3)
            + icons(bell="<6 0>"))
    panel, reference = lab.plug(display_node(body) + display_node(
        body, label="quiet", pin=4))
    for device in (panel, reference):
        device.write("fields", "message=a long text\tb= 1\tbell=1")
        device.frames()
    for _ in range(20):
        lab.guest.write(panel.file("fields"),
                        lab.guest.read(panel.file("fields")))
        lab.wait(0.11)
    assert panel.sent() == reference.sent() != []


def test_each_written_line_scrolls(lab):
    panel = lab.display(digits(2) + digits(2, name="digits-b", first=2))
    panel.write("fields", "message=123\tb=456")
    lab.wait(0.7)
    assert (panel.text(), panel.text(1)) == ("23", "56")
    panel.write("fields", "message=1\tb=4")
    panel.calls()
    lab.wait(10)
    assert panel.calls() == []


def test_reading_shows_tabs_and_newlines_as_spaces(lab):
    panel = lab.display(digits(8))
    panel.write("message", "1\t2\n3")
    assert lab.guest.read(panel.file("fields")) == b"message=1 2 3\n"


def test_reading_omits_a_bitmap(lab):
    panel = lab.display(MATRIX + icons(bell="<15 0>"))
    panel.write("bitmap", "ff 81")
    assert panel.read("fields") == "bell=0"
    panel.write("fields", "message=")
    assert (panel.read("fields"), panel.ram(0)) == ("message=\tbell=0", "")


def test_the_longest_readable_line_can_be_written_back(lab):
    panel = lab.display("".join(
        digits(1, name=f"digits-{name}", first=n)
        for n, name in enumerate("abcd")))
    for name in "abc":
        panel.write("fields", f"{name}={'1' * 1024}")
    # Each item has three more bytes, and sysfs can return 4095 bytes.
    panel.write("::d/message", "1" * 1011)
    line = lab.guest.read(panel.file("fields"))
    assert len(line) == 4095
    panel.write("fields", line)
    panel.write("::d/message", "1" * 1012)
    with pytest.raises(OSError) as error:
        panel.read("fields")
    assert error.value.errno == errno.EFBIG


def test_a_failed_update_is_retried_as_a_whole(lab):
    panel = lab.display(digits(2) + digits(2, name="digits-b", first=2)
                        + icons(bell="<4 0>"), flags="GPIO_OPEN_DRAIN")
    lab.fail_calls(1, after=60)
    assert panel.error("fields", "message=11\tb=11\tbell=1") == errno.EIO
    lab.wait(1)
    assert panel.ram(5) == "06 06 06 06 01" and lab.messages()
    panel.model.faults.clear()
