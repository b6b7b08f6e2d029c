# SPDX-License-Identifier: GPL-2.0
"""Test "gnled save --contents", and how the stored contents are restored."""

import re

import pytest

import releases
from gnsim.host import ROOT
from lab import chain_node, digits, display_node, icons, rgb_zone, zone
from saved import AWKWARD_TEXTS, image_of, show_image
from strips import watch, within_limit

MARK = "#contents> "
STRIP, PANEL = "/etc/gnled/strip.conf", "/etc/gnled/panel.conf"
SCALE = digits(4) + digits(4, "", "digits-b", 4) + icons(bell="<15 0>")
ZONES = zone(0, "a", 2) + rgb_zone(2, "b", 2)

# Each run of the tool is slow in the guest, so the tests that would use no
# further features of BusyBox run only under dash.
dash_only = pytest.mark.parametrize("shell", ["dash"])


@pytest.fixture
def gnled(shell, lab, etc):
    def run(arguments):
        return lab.run(f"{shell} {ROOT}/tools/gnled {arguments}")
    return run


def save(gnled, arguments="--contents"):
    status, output = gnled(f"save {arguments}")
    assert status == 0, output
    return output


def reboot(device):
    device.unbind()
    device.bind()


def follow(lab, output):
    """Run the command with which `output` says to delete the contents."""
    lab.sh(re.search("sudo (sed .*)", output)[1])


def matrix(columns):
    return f"matrix {{ gnsemic,columns = <{columns}>; gnsemic,rows = <8>; }};"


def lit_scale(lab):
    panel = lab.display(SCALE)
    panel.write("fields", "message=12.5\tb=34\tbell=1")
    return panel


def test_texts_return_byte_for_byte(lab, gnled):
    panel = lab.display(digits(4, 'gnsemic,default-message = "boot";')
                        + digits(4, "", "digits-b", 4))
    for texts in zip(AWKWARD_TEXTS[::2], AWKWARD_TEXTS[1::2], strict=True):
        expected = dict(zip(("message", "::b/message"), texts))
        for name, text in expected.items():
            panel.write(name, b"\xef\xbb\xbf" + text + b"\r\n")
        save(gnled)
        reboot(panel)
        assert panel.read("message") == "boot"
        assert gnled("restore") == (0, "")
        for name, text in expected.items():
            assert lab.guest.read(panel.file(name)) == text + b"\n"


def test_a_bitmap_and_a_text_return_on_a_matrix(lab, gnled):
    sign = lab.board("clock-ticker")
    sign.write("::clock/bitmap", "1 2 4 8 10 20 40 1ffff")
    sign.write("::news/glyphs", "U+2665 #.# .#.")
    sign.write("::news/message", "A♥")
    shown = sign.ram()
    save(gnled)
    reboot(sign)
    assert sign.ram() != shown
    assert gnled("restore") == (0, "")
    assert sign.ram() == shown and sign.read("::news/message") == "A♥"


def test_contents_return_with_awkward_names_and_a_new_label(lab, gnled):
    """gnled setup change renames the file when it changes the label."""
    body = digits(4, 'label = "x = [y] # ";', "digits-b") \
        + icons(**{"a=1*": "<15 0>"})
    values = {":x = [y] # /message": "a/b", "::a=1*/brightness": "1"}
    panel = lab.display(body, label="a:b *")
    for name, value in values.items():
        panel.write(name, value)
    save(gnled)
    save(gnled, "")
    lab.clear()
    lab.sh("mv /etc/gnled/*.conf '/etc/gnled/-n %s.conf'")
    panel = lab.display(body, label="-n %s")
    assert gnled("restore") == (0, "")
    assert {name: panel.read(name) for name in values} == values


def test_icons_and_hidden_lines_return_but_triggers_are_left(lab, gnled):
    panel = lab.display(digits(4, "", "digits-b") + icons(
        on="<15 0>", off="<15 1>", before="<15 2>", after="<15 3>"))
    panel.write("fields", "b=12\ton=1")
    panel.write("::b/brightness", 0)
    panel.write("::before/trigger", "default-on")
    assert "panel::before has a trigger" in save(gnled)
    reboot(panel)
    panel.write("::off/brightness", 1)
    panel.write("::after/trigger", "default-on")

    assert gnled("restore") == (0, "")
    lab.wait()
    assert panel.fields() == {"b": "12", "on": "1", "off": "0", "before": "0",
                              "after": "1"}
    assert panel.ram(16) == "00 " * 15 + "09"
    assert "[default-on]" in panel.read("::after/trigger")


def test_the_longest_chain_returns_within_its_limit(lab, gnled, shell, rng):
    strip = lab.chain(4080)
    image = rng.randbytes(4 * 4080)
    strip.write("current_limit_ma", 20000)
    show_image(strip, image)
    strip.write("stream_format", "rgb")
    shown = strip.model.shown
    save(gnled)
    assert strip.read("stream_format") == "rgb"
    reboot(strip)

    def last_pid():
        return int(lab.guest.read("/proc/loadavg").split()[-1])

    first, results = last_pid(), []
    steps = watch(strip, lambda: results.append(lab.run(
        f"TMPDIR=/absent {shell} {ROOT}/tools/gnled restore {strip.path}")))
    assert results == [(0, "")] and last_pid() - first < 100
    assert image_of(strip) == image and within_limit(shown, 20000)
    assert [frame for _, frame in steps if any(frame)] == [shown]


@dash_only
def test_zones_return_without_a_flash(lab, gnled):
    """The pixels have replaced most of what the zones have painted."""
    strip = lab.chain(6, ZONES)
    values = {":multicolor:all/multi_intensity": "255 128 0 9",
              ":multicolor:all/brightness": "200", ":rgb:b/brightness": "9",
              ":rgb:b/multi_intensity": "1 2 3", "brightness": "100",
              "color_balance": "255 200 100 50"}
    for name, value in values.items():
        strip.write(name, value)
    strip.write("pixels", "0-4=off")
    shown = strip.model.shown
    save(gnled)
    reboot(strip)

    # Programs take no time in the guest, so this makes the write of the pixels
    # as late as on a real board.
    lab.sh("mkdir /etc/slow")
    lab.put("/etc/slow/dd", b'#!/bin/sh\nsleep 0.1; exec /bin/dd "$@"\n')
    steps = watch(strip, lambda: lab.sh(
        f"chmod +x /etc/slow/dd; PATH=/etc/slow:$PATH {ROOT}/tools/gnled "
        "restore"))
    assert [frame for _, frame in steps if any(frame)] == [shown]
    assert {name: strip.read(name) for name in values} == values


@pytest.mark.parametrize("script", [
    "s/^current_limit_ma=.*/current_limit_ma=1,500/", "s/^current_limit_ma/x/",
    f"/^{MARK}/!d"], ids=["invalid", "misspelt", "no settings"])
@dash_only
def test_no_contents_return_if_the_limit_is_uncertain(lab, gnled, script):
    strip = lab.chain(60)
    strip.write("current_limit_ma", 500)
    strip.set(":multicolor:all/brightness", 255)
    save(gnled)
    reboot(strip)
    lab.sh(f"sed -i '{script}' {STRIP}")
    assert "stays dark" in gnled("restore")[1]
    assert strip.read("pixels") == "0-59=000000"
    assert strip.read(":multicolor:all/brightness") == "0"


@dash_only
def test_a_plain_save_keeps_the_contents_until_they_are_deleted(lab, gnled):
    panel = lit_scale(lab)
    fields = panel.fields()
    printed = save(gnled, "--contents --dry-run")
    assert "gnled" not in lab.guest.listdir("/etc")
    save(gnled)
    assert lab.sh(f"cat {PANEL}") == printed

    panel.write("fields", "message=1\tb=2\tbell=0")
    panel.write("align", "right")
    advice = save(gnled, "")
    reboot(panel)
    assert gnled("restore") == (0, "")
    assert panel.fields() == fields and panel.read("align") == "right"

    follow(lab, advice)
    reboot(panel)
    assert gnled("restore") == (0, "")
    assert panel.ram(0) == "" and panel.read("align") == "right"


@dash_only
def test_a_timeout_on_one_device_refuses_the_whole_save(lab, gnled):
    _, strip = lab.plug(display_node(SCALE) + chain_node())
    strip.write("timeout_ms", 3600000)
    status, output = gnled("save --contents")
    assert status == 1 and "strip cannot be saved while its timeout" in output
    assert "gnled" not in lab.guest.listdir("/etc")
    save(gnled, "--contents panel")


@dash_only
def test_no_contents_return_with_a_timeout(lab, gnled):
    panel = lit_scale(lab)
    save(gnled)
    panel.write("timeout_ms", 3600000)
    assert "will not be restored" in save(gnled, "")

    for line, running in (("timeout_ms=1,500", 0), ("", 3600000),
                          ("timeout_ms=3600000", 0)):
        lab.sh(f"sed -i -e '/^timeout_ms/d' -e '1a{line} #' {PANEL}")
        reboot(panel)
        panel.write("timeout_ms", running)
        # The event of a line can come before the timeout has been restored.
        assert gnled(f"restore {panel.path}::b")[1] == ""
        status, output = gnled(f"restore {panel.path}")
        assert status == 1 and output.count("because timeout_ms is set") == 1
        assert panel.ram(0) == ""

    follow(lab, gnled("doctor")[1])
    assert gnled("restore") == (0, "") and gnled("doctor")[0] == 0


@dash_only
def test_damaged_contents_are_not_shown(lab, gnled):
    panel = lab.display(digits(4) + icons(bell="<15 0>"))
    panel.write("fields", "message=12.5\tbell=1")
    panel.write("align", "right")
    save(gnled)
    good = lab.guest.read(PANEL)
    for damaged in (good.replace(b"12.5", b"125"), good[:-3],
                    good[:good.rindex(b"#")], re.sub(b".*md5=.*", b"", good),
                    good[:good.index(b"md5=") + 36], good + MARK.encode() * 2):
        lab.put(PANEL, damaged)
        reboot(panel)
        status, output = gnled("restore")
        assert status == 1 and output.count("damaged") == 1, damaged
        assert panel.ram(0) == "" and panel.read("align") == "right"
    assert re.search(f"problem: {PANEL}.* damaged", gnled("doctor")[1])

    lab.put(PANEL, b"\xef\xbb\xbf" + good.replace(b"\n", b"\r\n"))
    assert gnled("restore") == (0, "") and panel.text() == " 12.5"


@pytest.mark.parametrize("old, writes, new, reason, remaining", [
    (chain_node(8), {":multicolor:all/brightness": 9}, chain_node(7),
     "strip has fewer than 8 pixels", {"pixels": "0-6=000000"}),
    (chain_node(4, zone(0, "a")), {"pixels": "all=red"}, chain_node(6),
     "no icon or zone strip:multicolor:a",
     {"pixels": "0-3=ff0000 4-5=000000"}),
    (display_node(SCALE), {"fields": "message=1\tb=2"},
     display_node(SCALE.replace("digits-b", "digits-c")),
     "no text line panel::b", {"message": "1", "::c/message": ""}),
    (display_node(matrix(8)), {"bitmap": "1 " * 8}, display_node(matrix(16)),
     "no 8x8 matrix panel", {"bitmap": " ".join(["0000"] * 8)})],
    ids=["shorter chain", "lost zone", "renamed line", "wider matrix"])
def test_contents_that_no_longer_fit_are_reported(lab, gnled, old, writes, new,
                                                  reason, remaining):
    device = lab.plug_one(old)
    for name, value in writes.items():
        device.write(name, value)
    save(gnled)
    lab.clear()
    device = lab.plug_one(new)

    status, output = gnled("restore")
    assert status == 1 and output.count("\n") == output.count(reason) == 1
    assert {name: device.read(name) for name in remaining} == remaining
    output = gnled("doctor")[1]
    assert output.count(reason) == 1
    assert gnled(re.search("sudo gnled (save --contents .*);", output)[1])[0] \
        == gnled("doctor")[0] == 0


@pytest.mark.parametrize("node, part, unfinished", [
    (display_node(SCALE), "::bell", "/dev/full fields"),
    (chain_node(6, ZONES), ":rgb:b", "/run/empty device/misc")],
    ids=["icon", "zone"])
def test_the_main_led_waits_for_the_others(lab, gnled, shell, node, part,
                                           unfinished):
    """Mounts hide the LED and the sign that the probe has finished."""
    device = lab.plug_one(node)
    device.write(f"{part}/brightness", 1)
    save(gnled)
    reboot(device)
    lab.sh(f"""mkdir -p /run/empty; cd {device.path}; mount --bind {unfinished}
        mount --bind /run/empty {device.path}{part}""")
    pid = lab.guest.spawn(f"""(sleep 3; cd {device.path}
        umount {device.path}{part}/ {unfinished.split()[1]})""", 1)
    assert gnled(f"restore {device.path}") == (0, "")
    assert lab.guest.wait(pid, 5) == 0
    assert device.read(f"{part}/brightness") == "1"


@dash_only
def test_contents_survive_a_bus_error(lab, gnled):
    """The driver keeps each value, and sends it when the bus works again."""
    strip = lab.chain(2)
    strip.write("pixels", "red blue")
    save(gnled)
    reboot(strip)
    lab.fail_calls(100000)
    gnled("restore")
    lab.fail_calls(0)
    lab.wait(5)
    assert any("update failed" in line for line in lab.messages())
    # The failed transfers have left the data line high.
    strip.model.faults.clear()
    assert strip.pixels() == ["ff000000", "0000ff00"]


@dash_only
def test_unreadable_pixels_leave_the_old_file(lab, gnled, rng):
    strip = lab.chain(600)
    save(gnled)
    before = lab.guest.read(STRIP)
    show_image(strip, rng.randbytes(2400))
    lab.sh(f"mount --bind /dev/null {strip.node}")
    status, output = gnled("save --contents")
    lab.sh(f"umount {strip.node}")
    assert status == 1 and "cannot read the contents of strip" in output
    assert lab.guest.read(STRIP) == before


@pytest.mark.parametrize("others", ["version=1\ngamma=2\n", ""])
def test_a_new_limit_keeps_the_contents(card, others):
    contents = f"{MARK}md5=0\n{MARK}pixels=0=ff0000{' 00ff00' * 560}\n"
    file = card.root / STRIP[1:]
    file.parent.mkdir(parents=True)
    file.write_text(f"current_limit_ma=9\n{others}{contents}")
    card.setup("ge1604n", "length=8", "limit=500")
    assert file.read_text() == (others or "version=1\n") + contents


@dash_only
def test_the_first_format_of_contents_is_restored(lab, gnled):
    """Release 1.3.0 writes these lines. Every later release must read them."""
    panel, strip = lab.plug(display_node(SCALE) + chain_node(3))
    lab.sh("mkdir /etc/gnled")
    lab.put(PANEL, rb"""version=1
#contents> md5=dc2359697bcc731bfc9d08ce6e4029e9
#contents> message=5\0302\0260C\0040
#contents> ::b/message=
#contents> ::bell/brightness=1
""")
    lab.put(STRIP, b"""version=1
#contents> md5=eac271207634ad9a6912d30983f69391
#contents> num_pixels=3
#contents> :multicolor:all/multi_intensity=0 0 0 255
#contents> :multicolor:all/brightness=7
#contents> pixels=0-1=00000007 ff0000
""")
    assert gnled("restore") == (0, "")
    assert panel.fields() == {"message": "5°C ", "b": "", "bell": "1"}
    assert strip.pixels() == ["00000007", "00000007", "ff000000"]


@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
@dash_only
def test_an_earlier_release_ignores_the_contents(lab, gnled, tmp_path,
                                                 version):
    old = f"/run/host{releases.unpack(version, tmp_path / 'old')}/tools/gnled"
    strip = lab.chain()
    strip.write("gamma", "2.2")
    strip.write("pixels", "red")
    results = []
    for arguments in ("", "--contents"):
        save(gnled, arguments)
        reboot(strip)
        results.append(lab.run(f"{old} restore"))
        assert (strip.read("gamma"), strip.read("brightness"),
                strip.read("pixels")) == ("2.2", "255", "0-7=000000")
    assert results[0] == results[1]


@dash_only
def test_save_warns_that_a_file_in_ram_will_be_lost(lab, gnled):
    """The guest's /etc is a tmpfs."""
    lab.plug(display_node(SCALE) + chain_node())
    assert save(gnled, "").count("/etc/gnled will be lost at the next") == 1
    assert "lost" not in save(gnled, "--dry-run")
