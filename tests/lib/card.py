# SPDX-License-Identifier: GPL-2.0
"""A directory that imitates a board's SD card, for testing gnled --root.

The constants are typical boot files, and the block that setup writes for the
arguments in PANEL.
"""

import functools

import trees

CONFIG = """# For more options see the documentation
dtparam=audio=on
dtoverlay=vc4-kms-v3d

[cm4]
otg_mode=1
"""
UENV = """uname_r=6.1.83-ti-r40
#enable_uboot_overlays=1
uboot_overlay_addr4=BB-UART1-00A0.dtbo
#uboot_overlay_addr5=<file5>.dtbo
"""
EXTLINUX = """menu title A card
timeout 1
default microSD (default)

label microSD (failsafe)
    kernel /Image
    fdtdir /

label microSD (default)
    kernel /Image
    append root=/dev/mmcblk1p2
    fdtdir /
    #fdtoverlays /overlays/<file>.dtbo

label cape
    kernel /Image
    fdtdir /
    fdtoverlays /overlays/cape.dtbo
"""
PANEL = ("gn1640", "clk=24", "data=23")
BLOCK = """# gnled begin panel (pins 24 23)
[all]
dtoverlay=gn1640,clk=24,data=23,label=panel
# gnled end panel
"""


class Card:
    """A root directory with a boot file, and methods to run gnled on it."""

    def __init__(self, root, shell):
        self.root, self.board = root, "pi4"
        self.gnled = functools.partial(trees.gnled, root, shell=shell)

    def put(self, text, name="boot/firmware/config.txt", board="pi4"):
        """Write a boot file and choose the value for --board."""
        self.file, self.board = self.root / name, board
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.file.write_bytes(text.encode("latin-1"))

    @property
    def text(self):
        return self.file.read_bytes().decode("latin-1")

    def files(self):
        """Return the contents of every file on the card, by path."""
        return {str(path.relative_to(self.root)): path.read_bytes()
                for path in self.root.rglob("*") if path.is_file()}

    def setup(self, *args):
        """Run gnled setup, check that it succeeds, and return its output."""
        done = self.gnled(self.board, "setup", *args)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def refused(self, *args):
        """Run gnled setup and return its error message.

        The command must fail without changing any file.
        """
        before = self.files()
        done = self.gnled(self.board, "setup", *args)
        assert done.returncode == 1 and self.files() == before
        return done.stderr

    def boot(self, blob):
        """Make `blob` the running tree, from which gnled detects the board."""
        trees.write_to_sysfs(blob, self.root)
        self.blob, self.board = blob, ""

    def pi(self, text="", more="", model="4-model-b", soc="bcm2711"):
        """Make this a Raspberry Pi. `more` is extra device-tree source."""
        self.put(text)
        self.boot(trees.stand_in("pi", more + f"""/ {{ compatible =
            "raspberrypi,{model}", "brcm,{soc}"; }};"""))

    def bone(self, more="", cells=2, text=UENV):
        """Make this a BeagleBone that boots with uEnv.txt."""
        self.put(text, "boot/uEnv.txt")
        self.boot(trees.stand_in("beaglebone", more, f"CELLS={cells}"))

    def k3(self, more="", board="POCKET", text=EXTLINUX):
        """Make this a TI K3 board that boots with extlinux.conf."""
        self.put(text, "boot/firmware/extlinux/extlinux.conf")
        self.boot(trees.stand_in("k3", more, board))

    def doctor(self):
        return self.gnled(self.board, "doctor").stdout
