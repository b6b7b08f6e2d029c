# SPDX-License-Identifier: GPL-2.0
"""Test setup on the 64-bit BeagleBoards, which boot with extlinux.conf.

Some tests run a real U-Boot on the edited extlinux.conf or uEnv.txt.
"""

import bisect
import re
import subprocess

import pytest

import releases
import trees
import u_boot
from card import EXTLINUX, UENV, Card
from gnsim import tree

PANEL = ("gn1640", "clk=P2.02", "data=p2_4")
SECOND = ("gn1640", "clk=P2_06", "data=P2_08", "label=two")
CAPE = b"/dts-v1/; /plugin/; &{/} { cape { }; };"
BODY = "\n kernel /Image\n fdtdir /\n"


@pytest.fixture
def dash_card(tmp_path):
    """A Card for tests that are too slow to repeat under BusyBox."""
    return Card(tmp_path, ["dash"])


def boot(card, base=None):
    """Boot the card with U-Boot, and return the tree that Linux receives."""
    partition = card.file.parents[1]
    (partition / "overlays").mkdir(exist_ok=True)
    subprocess.run(["dtc", "-q", "-o", partition / "overlays/cape.dtbo", "-O",
                    "dtb"], input=CAPE, check=True)
    return u_boot.boot(partition, base or card.blob)


def lines_and_pads(blob, label="panel"):
    """Return a display's GPIO lines, and the pads that it makes GPIOs.

    Each GPIO line is a pair of a controller's name and a line number. The pad
    setting 0x50007 selects the GPIO function.
    """
    nodes = {node.cell("phandle"): node for node in tree.parse(blob).walk()}
    node, _ = trees.gnled_nodes(blob)[label]
    return ([(nodes[chip].name, line) for pin in ("clk", "data", "stb")
             for chip, line, _ in node.groups(f"{pin}-gpios", 3)],
            [pad for group in node.cells("pinctrl-0") for pad, setting
             in nodes[group].groups("pinctrl-single,pins", 2)
             if setting == 0x50007])


def merged(card):
    """Return the card's tree with gnled's overlays, without running U-Boot."""
    return trees.merged(card.blob, [
        (card.file.parents[1] / path).read_bytes() for path in re.findall(
            r"^ *fdtoverlays /(\S*gnled.*)", card.text, re.M)])


@pytest.mark.parametrize("text, has_cape", [
    (EXTLINUX, False),
    (EXTLINUX.replace("default microSD (default)", "default cape").rstrip(),
     True),
    # The last "default" or "ontimeout" line names the entry to boot. If
    # several entries have that name, U-Boot uses the last.
    (f"DEFAULT a\nLABEL b{BODY}LABEL a{BODY}label b{BODY}\tFDTOVERLAYS\t"
     "/overlays/cape.dtbo \n fdtoverlays /ignored.dtbo\nontimeout b\n", True),
    (f"label a{BODY}label b\n menu default{BODY}label c\n menu default{BODY}",
     False),
    # A trailing space is part of the name. No entry matches, so the first
    # entry boots.
    (f"default b \nlabel a{BODY}label b{BODY}", False),
    # A line that contains only a CR ends the entry.
    (f"label a{BODY}\r\n fdtoverlays /overlays/cape.dtbo\n", False),
    (f"label a{BODY} fdtoverlays /overlays/cape.dtbo /a.dtbo\r\n", True),
], ids=["maker", "cape", "twice", "menu", "blank", "cr", "crlf"])
def test_u_boot_applies_the_overlays_that_setup_adds(dash_card, text,
                                                     has_cape):
    card = dash_card
    card.k3(text=text)
    card.setup(*PANEL)
    card.setup(*SECOND)
    blob = boot(card)
    assert set(trees.gnled_nodes(blob)) == {"panel", "two"}
    assert has_cape == ("cape" in [node.name for node
                                   in tree.parse(blob).children])
    card.boot(blob)
    assert "running with these settings" in card.setup(*PANEL)
    card.setup("remove", "--all")
    assert card.text == text


def test_a_display_on_the_mikrobus_pins_of_a_beagleplay(dash_card):
    """The overlay must not configure the pads of AN, RST and INT.

    The GPIO controller's own node already does, and a pad can have only one
    owner.
    """
    card = dash_card
    card.k3()
    card.boot(trees.board_tree("k3-am625-beagleplay"))
    assert "pin SCL is already used by main_i2c3" in card.refused(
        "gn1640", "clk=AN", "data=scl")
    card.setup("gn6932", "clk=AN", "data=rst", "stb=MIKROBUS_GPIO1_9")
    blob = boot(card)
    assert lines_and_pads(blob) == (
        [("gpio@601000", line) for line in (10, 12, 9)], [])
    assert trees.schema_errors(blob) == []

    card.setup("gn1640", "clk=AN", "data=SCL", "--force")
    assert lines_and_pads(merged(card))[1] == [0x1D0]


def icon_panel_arguments(card, count):
    """Return setup's arguments for a panel with `count` icons."""
    (card.root / "board.dts").write_text("leds { %s };" % "".join(
        f'led@{n} {{ reg = <{n // 8} {n % 8}>; function = "lamp-{n}"; '
        'default-state = "off"; };' for n in range(count)))
    return (*PANEL, f"wiring={card.root}/board.dts")


def test_an_overlay_must_fit_in_the_space_that_u_boot_reserves(dash_card):
    """U-Boot enlarges the tree by 8192 bytes before it applies an overlay."""
    card = dash_card
    card.k3()
    base = card.blob
    assert "8192" in card.refused(*icon_panel_arguments(card, 128))
    max_icons = bisect.bisect(range(1, 128), 0, key=lambda count: card.gnled(
        "", "setup", "-n", *icon_panel_arguments(card, count)).returncode)

    # Each icon needs 72 bytes, so setup must accept an overlay that is this
    # close to the limit.
    card.setup(*icon_panel_arguments(card, max_icons))
    assert 8192 - 72 < len(merged(card)) - len(base) <= 8192
    blob = boot(card)
    icons, = trees.gnled_nodes(blob)["panel"][0].children
    assert len(icons.children) == max_icons

    # The running device must not count as already in the tree, because the
    # next boot starts without it.
    card.boot(blob)
    assert "8192" in card.refused(*icon_panel_arguments(card, max_icons + 1),
                                  "--force")


def test_u_boot_fails_on_an_overlay_that_setup_rejects(dash_card, tmp_path):
    """Show that the size limit is real.

    Version 1.2.0 installs the overlay, because it has no size check. U-Boot
    rounds the reserved space up to a page, so long icon names are used to make
    the overlay larger than 12 KiB.
    """
    card = dash_card
    card.k3()
    arguments = icon_panel_arguments(card, 128)
    board = card.root / "board.dts"
    board.write_text(board.read_text().replace("lamp-", "lamp-" * 8))
    assert "8192" in card.refused(*arguments)
    old = releases.unpack("1.2.0", tmp_path / "old")
    assert card.gnled("", "setup", *arguments,
                      tool=old / "tools/gnled").returncode == 0
    assert "panel" in trees.gnled_nodes(merged(card))
    # U-Boot fails to boot this entry, and continues with the next one.
    assert trees.gnled_nodes(boot(card)) == {}


def test_u_boot_can_import_the_edited_uenv_txt(dash_card):
    card = dash_card
    card.bone(text="# From Windows\r\n" + UENV + "cmdline=quiet")
    card.setup("gn1640", "clk=P9_12", "data=P9_15", "digits=4")
    variables = u_boot.import_environment(card.file)
    assert "digits=4" in card.text and "digits" not in str(variables)
    assert (card.root / variables["uboot_overlay_addr7"][1:]).exists()
    assert [variables[name] for name in
            ("uname_r", "cmdline", "enable_uboot_overlays")] \
        == ["6.1.83-ti-r40", "quiet", "1"]


@pytest.mark.parametrize("board, arguments, lines, pads", [
    ("POCKET", "gn6932 clk=P2.02 data=P2.05 stb=P1.13",
     [("gpio@600000", 2), ("gpio@600000", 6), ("gpio@600000", 7)],
     [0xB8, 0xC8, 0xCC]),
    ("BEAGLEY", "gn6932 clk=24 data=GPIO23 stb=gpio04",
     [("gpio@4201000", 3), ("gpio@4201000", 2), ("gpio@600000", 10)],
     [0x28, 0x1C, 0x9C]),
    ("AI64", "gn1640 clk=P9_11 data=P8.3,P9_41,P9_42",
     [("gpio@600000", 1), ("gpio@600000", 20), ("gpio@601000", 0),
      ("gpio@600000", 18)], [0x04, 0x54, 0x204, 0x4C, 0x208])])
def test_pins_are_read_from_the_running_tree(card, board, arguments, lines,
                                             pads):
    card.k3(board=board)
    card.setup(*arguments.split())
    assert lines_and_pads(merged(card)) == (lines, pads)


@pytest.mark.parametrize("board, more, arguments, message", [
    ("POCKET", "", "ge1604n length=8", "has no DMA"),
    ("POCKET", "", "gn1640 clk=P9_12 data=P2_02", "one of these pins, not "
     "'P9_12': P1_13 P2_02 P2_04 P2_05 P2_06 P2_08\n"),
    ("POCKET", "", "gn1640 clk=P2.02 data=P2_2", "another signal"),
    ("POCKET", '&main_uart1 { status = "okay"; pinctrl-0 = <&P2_06_uart>; };',
     "gn1640 clk=P2_06 data=P2_02", "P2_06 is already used by main_uart1"),
    ("POCKET", "/ { fan { gpios = <&main_gpio0 2 0>; "
     "pinctrl-0 = <&P2_02_gpio>; }; };",
     "gn1640 clk=P2_02 data=P2_04", "P2_02 is already used by /fan; choose"),
    # P2_05 is connected to two GPIO lines, and the fan uses the one that setup
    # would not choose.
    ("POCKET", "/ { fan { gpios = <&mcu_gpio0 1 0>; }; };",
     "gn1640 clk=P2_05 data=P2_02", "P2_05 is already used by /fan"),
    ("BEAGLEY", "", "gn1640 clk=8 data=23", "GPIO8 is already used by spi"),
    ("BEAGLEY", '&mcu_gpio0 { status = "reserved"; };',
     "gn1640 clk=4 data=23", "not '23': GPIO4\n"),
    ("NONE", '/ { compatible = "beagle,am67a-beagley-ai"; };',
     "gn1640 clk=4 data=23", "names no header pins")])
def test_chains_and_unusable_pins_are_rejected(card, board, more, arguments,
                                               message):
    card.k3(more, board)
    assert message in card.refused(*arguments.split())


def test_setup_must_run_on_the_board_itself(card):
    """Setup reads the pins of these boards from the running device tree."""
    card.put(EXTLINUX, "boot/firmware/extlinux/extlinux.conf", "beagleplay")
    assert "run this on the board" in card.refused("gn1640", "clk=AN",
                                                   "data=RST")


@pytest.mark.parametrize("text, message", [
    ("timeout 1\n", "no entry"), ("label a\n kernel /Image\n", "fdtdir /"),
    (EXTLINUX + "include more.conf\n", "includes another file")],
    ids=["empty", "no-tree", "include"])
def test_a_boot_file_that_cannot_load_an_overlay_is_rejected(card, text,
                                                             message):
    card.k3(text=text)
    assert message in card.refused(*PANEL)


def test_only_the_entry_that_boots_changes(card):
    card.k3()
    assert "entry 'microSD (default)'" in card.setup(*PANEL)
    before, mark, after = EXTLINUX.partition("<file>.dtbo\n")
    path, = re.findall("loads (.*)", card.text)
    first = card.text
    assert first == f"""{before}{mark}# gnled begin panel (pins P2_02 P2_04)
# gnled loads {path}
# gnled settings gn1640 clk=P2_02 data=P2_04
# gnled end panel
    fdtoverlays {path}
{after}"""

    first = first.replace("default microSD (default)", "default cape")
    card.k3(text=first)
    card.setup(*PANEL, "digits=4")
    assert card.text.startswith(first.rstrip() + " /overlays/gnled-panel-")
    card.setup("remove", "panel")
    assert card.text == first
    assert (card.file.parents[1] / path[1:]).exists()
    card.setup("remove", "panel")
    assert "gnled" not in card.text


def test_change_takes_a_device_from_an_entry_that_no_longer_boots(card):
    card.k3()
    card.setup(*PANEL, "digits=4")
    card.setup("gn1640", "clk=P2_06", "data=P2_08", "label=two")
    card.k3(text=card.text.replace("default microSD (default)",
                                   "default cape"))
    assert "change panel', run 'sudo gnled setup change two'" in card.doctor()
    card.setup("change", "panel")
    assert "digits=4" in card.text.partition("label cape")[2]
    assert "used by panel" in card.refused("change", "two", "clk=P2_02")


def test_remove_keeps_an_overlay_that_the_user_added_to_the_line(card):
    card.k3(text="label a" + BODY)
    card.setup(*PANEL)
    card.k3(text=card.text.rstrip() + " /mine.dtbo\n")
    card.setup("remove", "--all")
    assert card.text == f"label a{BODY} fdtoverlays /mine.dtbo\n"
