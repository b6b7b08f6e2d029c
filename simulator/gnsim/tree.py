# SPDX-License-Identifier: GPL-2.0
"""Compile a user's nodes onto the simulated board, and read the result."""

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
    """What an SPI controller does with a requested rate and length."""

    parent_hz: int
    divider_step: int = 2
    dma_from: int = 96
    max_transfer: int = 65532
    hides_rate: bool = False
    hides_max_transfer: bool = False
    # The compatible string of the real controller, if it stands for one.
    compatible: str = ""

    def properties(self) -> str:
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
    name: str
    props: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def cells(self, name: str) -> list[int]:
        raw = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(raw) // 4}I", raw))

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def groups(self, name: str, size: int) -> list[tuple[int, ...]]:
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
    """The enabled nodes, last first: fdtoverlay adds them in reverse."""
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
    """Put each top-level `name { ... };` below the root."""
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
    return _dtc(_cpp((SIM / "guest/board.dts").read_text(),
                     f"-DSPI_CONTROLLER={controller.properties()}"))


def overlay(text: str, linux: Path, path: Path = Path("board")) -> bytes:
    """Compile an overlay, a board file's additions, or just nodes."""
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
