# SPDX-License-Identifier: GPL-2.0
"""A board's SD card as a folder, for gnled --root."""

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
    def __init__(self, root, shell):
        self.root, self.board = root, "pi4"
        self.gnled = functools.partial(trees.gnled, root, shell=shell)

    def put(self, text, name="boot/firmware/config.txt", board="pi4"):
        self.file, self.board = self.root / name, board
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.file.write_bytes(text.encode("latin-1"))

    @property
    def text(self):
        return self.file.read_bytes().decode("latin-1")

    def files(self):
        return {str(path.relative_to(self.root)): path.read_bytes()
                for path in self.root.rglob("*") if path.is_file()}

    def setup(self, *words):
        done = self.gnled(self.board, "setup", *words)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def refused(self, *words):
        before = self.files()
        done = self.gnled(self.board, "setup", *words)
        assert done.returncode == 1 and self.files() == before
        return done.stderr

    def boot(self, blob):
        """With this as its running tree, gnled finds the board itself."""
        trees.lay_out(blob, self.root)
        self.blob, self.board = blob, ""

    def pi(self, text="", more="", model="4-model-b", soc="bcm2711"):
        self.put(text)
        self.boot(trees.stand_in("pi", more + f"""/ {{ compatible =
            "raspberrypi,{model}", "brcm,{soc}"; }};"""))

    def bone(self, more="", cells=2, text=UENV):
        self.put(text, "boot/uEnv.txt")
        self.boot(trees.stand_in("beaglebone", more, f"CELLS={cells}"))

    def k3(self, more="", board="POCKET", text=EXTLINUX):
        self.put(text, "boot/firmware/extlinux/extlinux.conf")
        self.boot(trees.stand_in("k3", more, board))

    def doctor(self):
        return self.gnled(self.board, "doctor").stdout
