# SPDX-License-Identifier: GPL-2.0
"""Compile and parse device trees.

base() compiles the simulated board, overlay() compiles a user's board file,
and merge() combines the two. parse() converts a compiled tree to Node objects.
"""

import functools
import re
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import libfdt

from .host import SIM, Command, SimError


@dataclass(frozen=True)
class Controller:
    """The parameters of a simulated SPI controller.

    The controller divides `parent_hz` by a multiple of `divider_step`. It uses
    DMA for transfers of at least `dma_from` bytes (0 means never), and cannot
    send more than `max_transfer` bytes without a pause. The `hides_` flags
    stop it from reporting its actual rate or its size limit to the driver.
    """

    parent_hz: int
    divider_step: int = 2
    dma_from: int = 96
    max_transfer: int = 65532
    hides_rate: bool = False
    hides_max_transfer: bool = False
    # The compatible string of the real controller that is simulated, if any.
    compatible: str = ""

    def properties(self) -> str:
        """Return these parameters as device-tree source."""
        real = f', "{self.compatible}"' if self.compatible else ""
        text = (f'compatible = "gnled,sim-spi"{real}; '
                "#address-cells = <1>; #size-cells = <0>;")
        for name, value in vars(self).items():
            name = "gnled," + name.replace("_", "-")
            if value is True:
                text += f" {name};"
            elif type(value) is int:
                text += f" {name} = <{value}>;"
        return text


CONTROLLERS = {
    **{f"pi-{mhz}": Controller(mhz * 1_000_000, compatible="brcm,bcm2835-spi")
       for mhz in (250, 400, 500, 550)},
    "pi5": Controller(200_000_000, dma_from=65, max_transfer=2**32 - 1,
                      compatible="snps,dw-apb-ssi"),
    "beaglebone": Controller(48_000_000, divider_step=1, dma_from=160,
                             max_transfer=2**32 - 1, hides_rate=True,
                             compatible="ti,omap4-mcspi"),
}


@dataclass
class Node:
    """A device-tree node with the raw values of its properties."""

    name: str
    props: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def cells(self, name: str) -> list[int]:
        raw = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(raw) // 4}I", raw))

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def groups(self, name: str, size: int) -> list[tuple[int, ...]]:
        """Return a property's cells as tuples of `size` cells each."""
        return list(zip(*[iter(self.cells(name))] * size))

    def strings(self, name: str) -> list[str]:
        raw = self.props.get(name, b"")
        return raw.decode(errors="replace").split("\0")[:-1]

    def string(self, name: str, default: str = "") -> str:
        return (self.strings(name) or [default])[0]

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


def parse(blob: bytes) -> Node:
    """Return the root node of a compiled tree, without the disabled nodes.

    Children are listed in the reverse of their order in the blob. fdtoverlay
    adds nodes in reverse, so this restores the order of the overlay's source.
    """
    fdt = libfdt.Fdt(blob)
    quiet = libfdt.QUIET_NOTFOUND

    def read(offset: int) -> Node:
        node = Node(fdt.get_name(offset))
        at = fdt.first_property_offset(offset, quiet)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node.props[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, quiet)
        at = fdt.first_subnode(offset, quiet)
        while at >= 0:
            child = read(at)
            if child.string("status", "okay") in ("okay", "ok"):
                node.children.insert(0, child)
            at = fdt.next_subnode(at, quiet)
        return node

    return read(0)


def _filter(command: Command, data: bytes) -> bytes:
    """Run a command with `data` as its input and return its output."""
    done = subprocess.run(command, input=data, capture_output=True)
    if done.returncode:
        raise SimError((done.stderr or done.stdout)
                       .decode(errors="replace").strip())
    return done.stdout


def _cpp(text: str, *flags: str) -> str:
    return _filter(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                    *flags, "-"], text.encode()).decode()


def _dtc(text: str) -> bytes:
    return _filter(["dtc", "-q", "-@", "-I", "dts", "-O", "dtb"],
                   text.encode())


def _root_bare_nodes(text: str) -> str:
    """Make each top-level `name { ... };` a child of the root node."""
    out, depth, bare = "", 0, False
    for token in re.findall(r'^# \d.*$|"(?:\\.|[^"\\])*"|&\{[^}]*\}'
                            r"|/[a-z0-9-]+/|[\w&#,.@+-]+|\s|.", text, re.M):
        if depth == 0 and not bare and re.match(r"\w", token):
            out += "&{/} { "
            bare = True
        out += token
        depth += (token == "{") - (token == "}")
        if token == ";" and depth == 0 and bare:
            out += " };"
            bare = False
    return out


@functools.cache
def base(controller: Controller) -> bytes:
    """Compile the simulated board with the given kind of SPI controller."""
    return _dtc(_cpp((SIM / "guest/board.dts").read_text(),
                     f"-DSPI_CONTROLLER={controller.properties()}"))


def overlay(text: str, linux: Path, path: Path = Path("board")) -> bytes:
    """Compile a board file as an overlay.

    `text` may be an overlay's source, additions to a tree, or bare nodes.
    `linux` is the kernel's source directory, which provides the headers.
    """
    text = _cpp(f'#line 1 "{path}"\n{text}\n', f"-I{linux}/include",
                f"-I{path.parent}",
                "-imacros", "dt-bindings/gpio/gpio.h",
                "-imacros", "dt-bindings/leds/common.h")
    if "/plugin/" not in text:
        text = re.sub(r"(?m)^(\s*)/(?=\s*\{)", r"\1&{/}",
                      text.replace("/dts-v1/;", ""))
        text = "/dts-v1/; /plugin/;\n" + text
    return _dtc(_root_bare_nodes(text))


def merge(tree: bytes, addition: bytes) -> bytes:
    """Apply the compiled overlay `addition` to `tree` and return the result.
    """
    for node in parse(addition).children:
        if node.name == "__fixups__":
            known = next(n.props for n in parse(tree).children
                         if n.name == "__symbols__")
            if unknown := sorted(set(node.props) - set(known)):
                raise SimError(f"the simulated board has no &{unknown[0]}; "
                               f"it has &{', &'.join(sorted(known))}")
    with tempfile.NamedTemporaryFile() as file:
        file.write(addition)
        file.flush()
        return _filter(["fdtoverlay", "-i", "-", "-o", "-", file.name], tree)
