# SPDX-License-Identifier: GPL-2.0
"""Device-tree helpers for testing the gnled tool and the overlays.

They build the trees of real boards, apply the overlays that a boot file names
as the boot loader would, and validate the result against the bindings.
"""

import functools
import re
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

import libfdt

import distro
from gnsim import kernel, tree
from gnsim.host import CACHE, ROOT, cached, run
from gnsim.kernel import digest


def gnled(root, board, *args, shell=("dash",), tool=ROOT / "tools/gnled"):
    """Run gnled on the directory `root` and return the completed process."""
    return subprocess.run(
        [*shell, tool, "--root", root, "--board", board, *args],
        capture_output=True, text=True, errors="replace")


@functools.cache
def board_tree(name):
    """Compile a board's tree from the kernel's source, with its symbols."""
    linux = kernel.source()
    source = min(linux.glob(f"arch/arm*/boot/dts/**/{name}.dts"))
    text = run(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                "-D__DTS__", f"-I{linux}/scripts/dtc/include-prefixes",
                source])
    return subprocess.check_output(
        ["dtc", "-q", "-@", "-i", source.parent, "-O", "dtb"],
        input=text.encode())


def edit(blob):
    """Return a tree as an Fdt object with free space for changes."""
    fdt = libfdt.Fdt(blob)
    fdt.resize(len(blob) + 4096)
    return fdt


def rename(fdt, node, name):
    """Rename a node of an overlay, and update the fixups that refer to it."""
    old = "/" + fdt.get_name(node)
    at = node
    while at := fdt.parent_offset(at):
        old = f"/{fdt.get_name(at)}{old}"
    new = f"{old.rpartition('/')[0]}/{name}"
    fdt.set_name(node, name)
    quiet = libfdt.QUIET_NOTFOUND
    if (local := fdt.path_offset(f"/__local_fixups__{old}", quiet)) >= 0:
        fdt.set_name(local, name)
    if (fixups := fdt.path_offset("/__fixups__", quiet)) >= 0:
        fdt.setprop(fixups, "gpio", bytes(fdt.getprop(fixups, "gpio")).replace(
            f"{old}:".encode(), f"{new}:".encode()))


def set_parameter(fdt, name, value):
    """Apply an entry of __overrides__ as the Raspberry Pi firmware does."""
    rest = bytes(fdt.getprop(fdt.path_offset("/__overrides__"), name))
    while rest:
        phandle, = struct.unpack_from(">I", rest)
        target, _, rest = rest[4:].partition(b"\0")
        if not phandle:
            for number in re.findall(r"\+(\d+)", target.decode()):
                rename(fdt, fdt.path_offset(
                    f"/fragment@{number}/__dormant__"), "__overlay__")
            continue
        node = fdt.node_offset_by_phandle(phandle)
        prop, kind, detail = re.fullmatch(r"([^:?={]+)(.?)(.*)",
                                          target.decode()).groups()
        if (prop, kind) == ("reg", ":"):
            rename(fdt, node, fdt.get_name(node).partition("@")[0]
                   + f"@{int(value):x}")
        elif kind == ":":
            old = fdt.getprop(node, prop, libfdt.QUIET_NOTFOUND)
            raw = bytearray(b"" if isinstance(old, int) else old)
            raw[int(detail):int(detail) + 4] = struct.pack(">I", int(value, 0))
            fdt.setprop(node, prop, bytes(raw))
        elif kind == "?":
            if value != "0":
                fdt.setprop(node, prop, b"")
        elif kind == "{":
            fdt.setprop_str(node, prop, dict(re.findall(
                r"(\w+)=(\w+)", detail))[value])
        else:
            fdt.setprop_str(node, prop, detail if kind else value)


def pi_overlays(config):
    """Return gnled's overlays in a config.txt, with their parameters set."""
    overlays, is_gnled = [], False
    for line in config.read_text().splitlines():
        key, _, fields = line[:98].partition("=")
        fields = fields.split(",")
        if key == "dtoverlay":
            is_gnled = fields[0].startswith(("gn", "ge"))
        if key == "dtoverlay" and is_gnled:
            overlays.append(edit((config.parent / "overlays"
                                  / f"{fields.pop(0)}.dtbo").read_bytes()))
        elif key != "dtparam" or not is_gnled:
            continue
        for parameter in fields:
            set_parameter(overlays[-1], *parameter.partition("=")[::2])
    for fdt in overlays:
        # The firmware keeps an overlay's labels private.
        fdt.del_node(fdt.path_offset("/__symbols__"))
    return [bytes(fdt.as_bytearray()) for fdt in overlays]


def bone_overlays(root):
    """Return the overlays that the uEnv.txt under `root` names."""
    return [(root / name).read_bytes() for name in re.findall(
        r"^(?:uboot_overlay_addr\d|dtb_overlay)=/(.*)",
        (root / "boot/uEnv.txt").read_text(), re.M)]


def merged(base, overlays):
    return functools.reduce(tree.merge, overlays, base)


def gnled_nodes(blob):
    """Return {label: (node, parent)} for the gnled nodes in a tree."""
    return {node.string("label"): (node, parent)
            for parent in tree.parse(blob).walk() for node in parent.children
            if re.match(b".*(gnsemic|greeled),",
                        node.props.get("compatible", b""), re.S)}


def as_source(node):
    """Return a node as source text that uses the simulator's GPIO chip."""
    text = ""
    for name, value in node.props.items():
        if name.endswith("-gpios"):
            text += f"{name} = " + ", ".join(
                f"<&gpio {line} {flags}>"
                for _, line, flags in node.groups(name, 3)) + ";"
        elif not name.startswith(("pinctrl-", "phandle")):
            text += f"{name} = [{value.hex()}];"
    text += "".join(map(as_source, node.children))
    return f"{node.name} {{ {text} }};"


def referenced_bindings():
    """Return the kernel's binding files that the gnled bindings refer to."""
    bindings = kernel.source() / "Documentation/devicetree/bindings"
    return [bindings / "leds/common.yaml",
            *sorted(bindings.glob("spi/*-peripheral-props.yaml"))]


def dt_schema(suite, directory, *command):
    """Run a dt-schema program from `suite`. Debian 13 does not package it."""
    return run(distro.inside(distro.toolbox(suite, "dt-schema"), directory,
                             *command))


@functools.cache
def schema(suite):
    """Return the path of the processed schema for gnled's bindings."""
    files = sorted(ROOT.glob("dt-bindings/*/*.yaml"))
    files += referenced_bindings()
    directory = CACHE / (f"schema-{suite}-" + digest("".join(
        f"{file}{file.read_text()}" for file in files)))
    with cached(directory) as fill:
        if fill:
            output = dt_schema(suite, directory, "dt-mk-schema", "-j", "-o",
                               "schema.json", *files)
            assert "ignoring" not in output, output
    return directory / "schema.json"


def schema_errors(blob, suite="bookworm"):
    """Return the errors that dt-validate reports for the gnled nodes."""
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "board.dtb").write_bytes(blob)
        output = dt_schema(suite, directory, "dt-validate", "-s",
                           schema(suite), "board.dtb")
    return [error for error in re.split(r"\n(?=\S)", output)
            if re.search("gnsemic|greeled", error)]


def write_to_sysfs(blob, root):
    """Write a tree to /sys/firmware/devicetree under `root`, as Linux does."""
    fdt, quiet = libfdt.Fdt(blob), libfdt.QUIET_NOTFOUND

    def write(offset, directory):
        directory.mkdir(parents=True)
        (directory / "name").write_text(
            fdt.get_name(offset).partition("@")[0] + "\0")
        at = fdt.first_property_offset(offset, quiet)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            (directory / prop.name).write_bytes(bytes(prop))
            at = fdt.next_property_offset(at, quiet)
        at = fdt.first_subnode(offset, quiet)
        while at >= 0:
            write(at, directory / fdt.get_name(at))
            at = fdt.next_subnode(at, quiet)

    base = root / "sys/firmware/devicetree/base"
    shutil.rmtree(base, ignore_errors=True)
    write(0, base)


def stand_in(name, more="", *defines):
    """Compile a small tree from tests/tool/trees, with `more` appended."""
    text = run(["cpp", "-P", "-undef", "-x", "assembler-with-cpp",
                *(f"-D{define}" for define in defines),
                ROOT / f"tests/tool/trees/{name}.dts"])
    return subprocess.check_output(["dtc", "-q", "-@", "-O", "dtb"],
                                   input=(text + more).encode())
