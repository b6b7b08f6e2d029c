# SPDX-License-Identifier: GPL-2.0
"""Test gnled's udev rules with Debian's udev daemon and Debian's own rules."""

import pytest

from gnsim.host import ROOT, need
from lab import LEDS, Machine, chain_node, display_node, icons
from saved import PANEL, SETTINGS, change_settings, settings
from strips import watch, within_limit

GNLED = ROOT / "tools/gnled"


@pytest.fixture(scope="module")
def machine():
    """A guest with the only kernel that has the sockets that udev needs."""
    shared = Machine("debug", "GCOV_PROFILE=y")
    yield shared
    shared.close()


@pytest.fixture
def start_udev(lab, etc):
    """Install the rules, and yield a function that starts the daemon."""
    need("udev")
    lab.sh(f"""mkdir -p /etc/udev/rules.d
        sed 's|/usr/local/bin/gnled|{GNLED}|' {ROOT}/udev/90-gnled.rules \\
            >/etc/udev/rules.d/90-gnled.rules""")
    yield lambda: lab.sh("/lib/systemd/systemd-udevd --daemon; udevadm settle")
    lab.sh("udevadm control --exit; rm -r /run/udev")


def rebind(devices):
    for device in devices:
        device.unbind()
        device.bind()


def test_settings_are_restored_after_a_rebind(lab, start_udev):
    start_udev()
    devices = lab.plug(PANEL + chain_node())
    lab.sh("udevadm settle")
    change_settings(lab)
    lab.sh(f"{GNLED} save")

    rebind(devices)
    lab.sh("udevadm settle")
    assert settings(lab) == SETTINGS


def test_settings_are_restored_if_udev_starts_later(lab, start_udev):
    """Built-in drivers probe before udev starts at boot.

    systemd then replays the events, as "udevadm trigger" does here.
    """
    devices = lab.plug(PANEL + chain_node())
    defaults = settings(lab)
    change_settings(lab)
    lab.sh(f"{GNLED} save")
    rebind(devices)
    start_udev()
    assert settings(lab) == defaults

    lab.sh("udevadm trigger --action=add -s leds; udevadm settle")
    assert settings(lab) == SETTINGS


def test_each_event_restores_only_its_own_led(lab, start_udev):
    start_udev()
    devices = lab.plug(PANEL + chain_node())
    lab.sh("udevadm settle")
    defaults = settings(lab)
    change_settings(lab)
    lab.sh(f"{GNLED} save; udevadm control --exit")
    for led in ("panel", "panel::b", "strip"):
        rebind(devices)
        start_udev()
        lab.sh(f"udevadm trigger --action=add {LEDS}/{led}; udevadm settle")
        assert settings(lab) == {
            name: (SETTINGS if name.startswith(f"{led}/") else defaults)[name]
            for name in SETTINGS}
        lab.sh("udevadm control --exit")
    start_udev()


def test_the_lines_of_a_matrix_are_restored_and_writable(lab, start_udev):
    start_udev()
    sign = lab.board("clock-ticker")
    lab.sh("udevadm settle")
    values = {"timeout_ms": "3600000", "::clock/blink": "colons",
              "::news/blink": "0,2", "::news/glyphs": "U+0041 #. .#"}
    for name, value in values.items():
        lab.sh("setpriv --reuid 1000 --regid 777 --clear-groups "
               f"sh -c 'echo \"{value}\" >{sign.file(name)}'")
    lab.sh(f"{GNLED} save")
    rebind([sign])
    lab.sh("udevadm settle")
    assert {name: sign.read(name) for name in values} == values
    assert sign.read("::clock/glyphs") == ""
    assert lab.sh(f"cd {sign.path}; stat -c %a fields timed_out") \
        == "664\n444\n"


@pytest.mark.parametrize("udev_is_first", [True, False])
def test_contents_are_restored_within_the_limit(lab, start_udev,
                                                udev_is_first):
    devices = panel, strip = lab.plug(PANEL + chain_node(60))
    panel.write("fields", "message=12.5\tb=A\tbell=1")
    strip.write("current_limit_ma", 300)
    strip.write(":multicolor:all/brightness", 255)
    strip.write("pixels", "red")
    ram, shown = panel.ram(), strip.model.shown
    lab.sh(f"{GNLED} save --contents")

    def boot():
        if udev_is_first:
            start_udev()
        rebind(devices)
        if not udev_is_first:
            start_udev()
            lab.sh("udevadm trigger --action=add -s leds")
        lab.sh("udevadm settle")

    steps = watch(strip, boot)
    assert all(within_limit(frame, 300) for _, frame in steps)
    assert not any(steps[-2][1]) and strip.model.shown == shown
    assert panel.ram() == ram
    assert strip.read(":multicolor:all/brightness") == "255"


def test_changing_the_trigger_restores_nothing(lab, start_udev):
    start_udev()
    strip = lab.chain()
    lab.sh(f"udevadm settle; {GNLED} save")
    strip.write("gamma", "2.2")
    strip.write("trigger", "default-on")
    lab.sh("udevadm settle")
    assert strip.read("gamma") == "2.2"


def test_an_invalid_line_is_reported_in_the_system_log(lab, start_udev):
    need("busybox-static")
    lab.sh("mkdir /etc/gnled; printf 'gamma=9\\nbrightness=7' "
           ">/etc/gnled/strip.conf")
    start_udev()
    with lab.running("busybox", "syslogd", "-n", "-O", "/etc/log"):
        lab.wait()
        strip = lab.chain()
        lab.sh("udevadm settle")
        lab.wait()
    assert "gnled: /etc/gnled/strip.conf: line 1 " in lab.sh("cat /etc/log")
    assert strip.read("brightness") == "7"


def test_only_the_gnled_group_gets_write_access(lab, start_udev):
    def as_user(group, command):
        return lab.run(f"setpriv --reuid 1000 --regid {group} --clear-groups "
                       f"sh -c '{command}'")[0]

    # BeagleBoard's Debian has a rule that gives every LED to another group.
    # This rule imitates it with the group 1000. gnled's group is 777.
    lab.put("/etc/udev/rules.d/88-leds-noroot.rules", b"""SUBSYSTEM=="leds", \\
        RUN+="/bin/chgrp -R 1000 /sys%p", RUN+="/bin/chmod -R g=u /sys%p"\n""")
    start_udev()
    panel, strip = lab.plug(display_node(icons(colon="<5 7>")) + chain_node())
    lab.sh("udevadm settle")
    panel.write("::colon/trigger", "timer")
    lab.sh("udevadm settle")

    for command in (f"echo 1 >{panel.file('message')}",
                    f"echo 9 >{panel.file('::colon/delay_on')}",
                    f"echo ffffff >{strip.file('pixels')}",
                    f"echo 9 >{strip.file(':multicolor:all/brightness')}",
                    f"printf abcd >{strip.node}"):
        assert as_user(1000, command) != 0 and as_user(777, command) == 0
    assert lab.sh(f"find {LEDS}/*/ /dev/ge1604n ! -type l -perm -o=w") == ""
