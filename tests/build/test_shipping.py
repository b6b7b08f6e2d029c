# SPDX-License-Identifier: GPL-2.0
"""Follow shipping.md to build a read-only BusyBox root, and boot it on a Pi.

The root has neither udev nor DKMS. product/init.sh performs the steps that the
tests judge, and the chip models decode the pins of QEMU's Pi 3.
"""

import lzma
import re
import shutil
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import libfdt
import pytest

import emulated_pi
import registers
import stock
import trees
from gnsim.display import GN1640
from gnsim.host import ROOT, need, run
from lab import SPLAT, Lab, Machine, chain_node
from saved import PANEL, SETTINGS, change_settings, settings
from shipping_guide import blocks

# The tests share one boot, so they must run in the same process.
pytestmark = pytest.mark.xdist_group("shipping")

SCRIPTS = Path(__file__).with_name("product")
PINS = {24: "clk", 23: "data"}
# The display RAM for each text, as hexadecimal bytes.
TEXTS = {"7c5c5c78": "boot", "06db6d00": "12.5", "40404040": "----",
         "07000000": "7", "665b0000": "42"}

BUILD, SET_UP = blocks("Cross-building")
INIT_SCRIPT, SETTINGS_FILE, APPLETS = blocks("A read-only root")
BOARD_FILE, CHANGE, STORE_CONTENTS = blocks("Before your program starts")
START_CONTAINER, = blocks("In a container")


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def add_busybox(root, image):
    (root / "bin").mkdir(parents=True)
    shutil.copy(next(image.rglob("bin/busybox")), root / "bin")
    (root / "bin/sh").symlink_to("busybox")


def build_base_system(root, linux):
    """Create the system to which the guide adds gnled."""
    image = linux.image()
    add_busybox(root, image)
    for applet in ("cat chgrp chmod chroot cp env find grep id mkdir mktemp "
                   "modprobe mount poweroff rmmod sleep stat su touch unshare "
                   + APPLETS).split():
        if not (root / "bin" / applet).exists():
            (root / "bin" / applet).symlink_to("busybox")
    modules = root / f"lib/modules/{linux.release}/kernel"
    modules.mkdir(parents=True)
    for name in ("led-class-multicolor", "spi-bcm2835"):
        shutil.copy(next(image.rglob(f"{name}.ko*")), modules)
    for name in ("dev", "proc", "sys", "tmp"):
        (root / name).mkdir()
    put(root / "boot/config.txt", "")
    put(root / "etc/passwd", "root:x:0:0::/:/bin/sh\n"
        "app:x:1000:1000::/:/bin/sh\nstranger:x:1001:1001::/:/bin/sh\n")
    put(root / "etc/group", "root:x:0:\napp:x:1000:\ngnled:x:777:app\n")
    put(root / "sbin/init", (SCRIPTS / "init.sh").read_text())
    put(root / "usr/bin/docker", (SCRIPTS / "docker.sh").read_text())


def follow_the_guide(project, root, linux):
    variables = ["env", f"KERNEL={linux.headers}", f"ROOTFS={root}"]
    linux.run(project.parent, *variables, "sh", "-ec",
              f"cd {project}\n{BUILD}")
    (project / "start.dts").write_text(BOARD_FILE)
    run([*variables, "sh", "-ec", SET_UP + CHANGE], cwd=project)
    put(root / "etc/init.d/S20gnled", INIT_SCRIPT)
    put(root / "etc/gnled/panel.conf", SETTINGS_FILE)
    put(root / "usr/bin/store-contents", STORE_CONTENTS)
    put(root / "usr/bin/start-container", START_CONTAINER)


def build_dtb(root, image, path):
    """Add a chain, and apply the image's overlays as the firmware would."""
    base = next(image.rglob("bcm2837-rpi-3-b.dtb")).read_bytes()
    # Setup needs the device tree to find the SPI bus of a mainline kernel.
    trees.write_to_sysfs(base, root)
    assert trees.gnled(root, "", "setup", "ge1604n", "length=2").stderr == ""
    shutil.rmtree(root / "sys/firmware")
    fdt = trees.edit(trees.merged(base,
                                  trees.pi_overlays(root / "boot/config.txt")))
    # QEMU's SPI controller has no DMA.
    fdt.delprop(fdt.path_offset(emulated_pi.BUS), "dmas",
                libfdt.QUIET_NOTFOUND)
    path.write_bytes(fdt.as_bytearray())
    return path


def build_initrd(root, image, directory):
    add_busybox(directory, image)
    for name in ("loop", "squashfs"):
        (directory / f"{name}.ko").write_bytes(lzma.decompress(
            next(image.rglob(f"{name}.ko.xz")).read_bytes()))
    shutil.copy(SCRIPTS / "initramfs.sh", directory / "init")
    run(["mksquashfs", root, directory / "root.squashfs", "-all-root"])
    run(["sh", "-c", "find . | cpio -o -H newc >../initrd"], cwd=directory)
    return directory.parent / "initrd"


@dataclass
class Product:
    root: Path
    # The output of each step of product/init.sh.
    steps: dict
    register_writes: list


@pytest.fixture(scope="module")
def product(tmp_path_factory):
    need("cpio", "squashfs-tools")
    directory = tmp_path_factory.mktemp("product")
    project, root = directory / "gnled", directory / "root"
    linux = stock.stock("6.12", "arm64")
    image = linux.image()
    shutil.copytree(ROOT, project, ignore=shutil.ignore_patterns(".git"))
    build_base_system(root, linux)
    follow_the_guide(project, root, linux)

    log = emulated_pi.boot(
        directory, "raspi3b", next(image.rglob("vmlinuz*")),
        build_dtb(root, image, directory / "board.dtb"),
        build_initrd(root, image, directory / "initramfs"))
    assert "product: end: " in log and "reboot: " in log, log[-3000:]
    log = log[log.index("product: "):]
    assert not SPLAT.search(log), log
    steps = defaultdict(str)
    for name, line in re.findall(r"product: ([\w-]+): (.*)", log):
        steps[name] += line + "\n"
    writes = registers.writes(directory / "trace")
    (directory / "trace").unlink()
    return Product(root, dict(steps), writes)


def test_the_root_is_read_only_and_has_no_udev_or_dkms(product):
    assert re.match(r"/dev/loop0 / squashfs ro\b", product.steps["root"])
    assert "Read-only file system" in product.steps["write"]
    assert "cannot" in product.steps["read-only"]
    assert not product.steps["read-only"].endswith("status 0\n")
    assert [path for pattern in ("*udevd*", "udevadm", "*dkms*", "*.c")
            for path in product.root.rglob(pattern)] == []


def test_the_init_script_gives_access_to_the_group_only(product):
    assert product.steps["start"] == product.steps["restart"] == "status 0\n"
    assert re.fullmatch(r"uid=1000\(app\) .*777\(gnled\).*\nstatus 0\n",
                        product.steps["program"])
    assert "Permission denied" in product.steps["stranger"]


def test_the_display_shows_each_stage(product):
    chip, seen = GN1640(), []
    chip.timed = False  # The trace has no timestamps.
    for pin, level in registers.levels(product.register_writes):
        if pin in PINS:
            chip.set(0, PINS[pin], level)
            text = TEXTS.get(chip.shown[:4].hex())
            # The model counts the brightness levels from 0.
            stage = text, chip.level + 1
            if text and seen[-1:] != [stage]:
                seen.append(stage)
    chip.finish(0)
    assert chip.faults == []
    assert seen == [("boot", 8), ("boot", 3), ("12.5", 3), ("----", 3),
                    ("7", 3), ("42", 3), ("boot", 8), ("boot", 3), ("42", 3)]


def test_contents_are_not_stored_while_the_watchdog_is_set(product):
    assert "timeout_ms" in product.steps["refused"]
    assert product.steps["refused"].endswith("status 1\n")
    assert product.steps["stored"].endswith("status 0\n")


def test_a_container_needs_each_option(product):
    assert product.steps["container"] == "status 0\n"
    assert "Read-only file system" in product.steps["no-mount"]
    assert "/dev/ge1604n/strip" in product.steps["no-device"]
    assert "Permission denied" in product.steps["no-group-add"]

    model = emulated_pi.replay_chain(product.register_writes, 2,
                                     int(product.steps["clock"].split()[0]))
    frames = [frame.data for frame in model.frames]
    assert b"\1\2\3\4" in frames and b"abcdefgh" in frames


@pytest.fixture
def quick_lab():
    machine = Machine("quick")
    with Lab(machine) as lab:
        yield lab
    machine.close()


def test_the_listed_applets_are_enough(quick_lab):
    """Each applet that the guide does not list records that it was called.

    Debian's BusyBox shell finds its applets without PATH, so this uses dash.
    """
    def save_and_restore(options):
        # The second command replaces a file, which needs other applets.
        assert "not found" not in lab.sh(
            f"rm -rf /etc/gnled; {gnled} save; {gnled} save {options}")
        for device in (panel, strip):
            device.unbind()
            device.bind()
        assert lab.sh(f"{gnled} restore") == ""

    need("busybox-static")
    lab, gnled = quick_lab, f"PATH=/run/bin /bin/dash {ROOT}/tools/gnled"
    lab.put("/run/record", b'#!/bin/dash\necho "${0##*/}" >>/run/unlisted\n'
            b'exec /bin/busybox "${0##*/}" "$@"\n')
    lab.sh(f"""mount -t tmpfs none /etc; chmod +x /run/record
        mkdir /run/bin; touch /run/unlisted; busybox --install -s /run/bin
        for name in $(busybox --list); do
            case " sh {" ".join(APPLETS.split())} " in
            *" $name "*) ;;
            *) ln -sf /run/record /run/bin/$name ;;
            esac
        done""")
    panel, strip = lab.plug(PANEL + chain_node())
    panel.write("message", "12")
    strip.write("pixels", "0=01020304")
    save_and_restore("--contents")
    assert (panel.text().strip(), strip.pixels()[0]) == ("12", "01020304")
    assert '"12"' in lab.sh(f"{gnled} list")

    change_settings(lab)
    save_and_restore("")
    assert settings(lab) == SETTINGS
    unlisted = lab.sh("sort -u /run/unlisted | xargs").strip()
    assert not unlisted, f"shipping.md must list: {unlisted}"
