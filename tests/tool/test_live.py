# SPDX-License-Identifier: GPL-2.0
"""Test that setup adds and removes a display without a reboot.

A script replaces the Raspberry Pi's dtoverlay command and records its calls.
"""

import re
import subprocess

import pytest

from card import PANEL
from distro import SUDO
from gnsim.host import ROOT

# This script prints its list in the same format as the real dtoverlay. It
# creates or removes the display's node and LED in /sys. Loading fails if
# /boot/fails exists.
DTOVERLAY = r"""#!/bin/sh
node=/sys/firmware/devicetree/base/gn1640@18
[ "$1" = -l ] || echo "$*" >>/boot/calls
case $1 in
-l) echo 'Overlays (in load order):'
    awk '{ print NR - 1 ":  " $0 }' /boot/loaded ;;
-r) sed -i "$(($2 + 1))d" /boot/loaded; rm -r $node /sys/class/leds/panel ;;
*)  [ -e "$1" ] && [ ! -e /boot/fails ] || exit 1
    name=$(basename "$1" .dtbo); shift
    echo "$name  $*" >>/boot/loaded
    driver=/sys/bus/platform/drivers/gn1640
    mkdir -p $node $driver /sys/class/leds/panel/device
    ln -s $driver /sys/class/leds/panel/device/driver
    printf 'gnsemic,gn1640\0' >$node/compatible
    printf 'panel\0' >$node/label ;;
esac
"""
LOADED = "/boot/firmware/overlays/gn1640.dtbo clk=24 data=23 label=panel"


@pytest.fixture
def pi(card):
    """A function that runs setup with the card mounted as /boot and /sys.

    It returns the last line of the output before the advice to run "gnled
    test", and the calls of dtoverlay. With "--root /.", setup changes the same
    files but loads no overlay.
    """
    card.pi()
    (card.root / "boot/bin").mkdir()
    for name, text in (("dtoverlay", DTOVERLAY),
                       ("modprobe", "#!/bin/sh\n[ ! -e /boot/no-module ]")):
        (card.root / "boot/bin" / name).write_text(text)
        (card.root / "boot/bin" / name).chmod(0o755)
    for name in ("calls", "loaded"):
        (card.root / "boot" / name).touch()

    def setup(*arguments):
        output = subprocess.check_output(
            [*SUDO, "unshare", "--mount", "sh", "-ec",
             'mount --bind "$0/boot" /boot; mount --bind "$0/sys" /sys; '
             'mount -t tmpfs none /run; '
             'SUDO_USER= PATH=/boot/bin:$PATH "$@"; '
             'chown -R --reference="$0" "$0"; : >>/boot/calls', card.root,
             "dash", ROOT / "tools/gnled", "setup", *arguments], text=True)
        calls = (card.root / "boot/calls").read_text().splitlines()
        (card.root / "boot/calls").write_text("")
        return re.sub(r".*: gnled test \w+\n", "", output).splitlines()[-1], \
            calls

    return setup


def test_a_display_is_added_changed_and_removed_without_a_reboot(pi):
    output, calls = pi(*PANEL)
    assert "is available now" in output and calls == [LOADED]
    output, calls = pi(*PANEL, "digits=4")
    assert "is available now" in output
    assert calls == ["-r 0", LOADED + " digits=4"]
    assert pi("remove", "panel") == ("The device has been removed.", ["-r 0"])
    pi(*PANEL)
    assert pi("undo")[1] == ["-r 0"]


def test_a_display_is_renamed_without_a_reboot(pi):
    pi(*PANEL, "digits=4")
    assert pi("change", "panel", "label=sign")[1] == [
        "-r 0", LOADED.replace("panel", "sign") + " digits=4"]


def test_a_device_that_is_only_in_the_boot_file_is_loaded(pi):
    pi(*PANEL, "--root", "/.")
    assert pi(*PANEL) == ("/sys/class/leds/panel is available now.", [LOADED])


def test_a_later_overlay_is_not_unloaded(pi, card):
    """To remove an overlay, dtoverlay briefly removes all later ones too."""
    pi(*PANEL)
    with open(card.root / "boot/loaded", "a") as file:
        file.write("w1-gpio\n")
    output, calls = pi(*PANEL, "digits=4")
    assert output.startswith("Reboot") and calls == []
    assert pi("remove", "panel") == (
        "The device will be removed at the next reboot.", [])


@pytest.mark.parametrize("arguments, more, flag_file", [
    ("ge1604n length=8", "", "none"),
    ("gn1640 clk=8 data=7 --force", '&spi0 { status = "okay"; };', "none"),
    (" ".join(PANEL), '/ { a { compatible = "gnsemic,gn1640"; '
     'label = "panel"; }; };', "none"),
    (" ".join(PANEL), "", "no-module"), (" ".join(PANEL), "", "fails")])
def test_setup_asks_for_a_reboot_if_it_cannot_load(pi, card, arguments, more,
                                                   flag_file):
    """Setup falls back to a reboot in each of five cases.

    They are a chain, a pin that is in use, a device that was loaded at boot, a
    missing module, and a failure of dtoverlay.
    """
    card.pi(more=more)
    (card.root / "boot" / flag_file).touch()
    output, calls = pi(*arguments.split())
    assert output.startswith("Reboot") and "# gnled begin" in card.text
    assert calls == [LOADED] * (flag_file == "fails")


def test_nothing_is_loaded_in_a_dry_run_or_for_another_root(pi):
    assert pi(*PANEL, "--dry-run")[1] == []
    assert pi(*PANEL, "--root", "/.")[1] == []
