# SPDX-License-Identifier: GPL-2.0
"""A guest with the drivers loaded, and a chip model on each of its wires."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import tree, wire
from .chain import GE1604N
from .display import GN1640, GN6932
from .guest import DEBUG, Guest, Op
from .kernel import Kernel
from .model import Model
from .tree import Controller, Node

MODULES = ("gnled-core", "gnled-display", "gn1640", "gn6932", "ge1604n")
DISPLAYS = {"gnsemic,gn1640": GN1640, "gnsemic,gn6932": GN6932}
LONGEST_CHAIN = 1 << 16  # past any that a transfer carries

SPI_FAULTS = {
    wire.Flag.NOT_DMA: "the buffer is not safe for DMA",
    wire.Flag.SPLIT: "the transfer is too long for the controller",
}


@dataclass
class Chip:
    node: Node
    model: Model
    bus: int = 0
    mosi: wire.Mosi = field(default_factory=wire.Mosi)
    records: list[wire.Record] = field(default_factory=list)
    # Time, pin and level, if a list is put here.
    trace: list[tuple[float, str, int]] | None = None

    @property
    def label(self) -> str:
        return self.node.string("label", self.node.name.partition("@")[0])

    def take(self, pin: str, record: wire.Record) -> None:
        if record.kind == wire.SUPPLY:
            self.model.supply(record.ns, bool(record.value))
            return
        if record.kind == wire.RELEASE:
            # The pull-up hangs on the chip's own supply.
            self._set(record.ns, pin, int(self.model.powered))
            return
        self.records.append(record)
        if record.flags & wire.Flag.IRQS_OFF:
            self.model.fault(record.ns, "interrupts are masked")
        if record.kind == wire.GPIO:
            self._set(record.ns, pin, record.value)
            return
        for flag, fault in SPI_FAULTS.items():
            if record.flags & flag:
                self.model.fault(record.ns, fault)
        for ns, level in self.mosi.edges(record):
            self._set(ns, pin, level)

    def _set(self, ns: float, pin: str, level: int) -> None:
        self.model.set(ns, pin, level)
        if self.trace is not None:
            self.trace.append((ns, pin, level))


class Rig:
    def __init__(self, kernel: Kernel, modules: Path, board: bytes = b"",
                 controller: Controller = tree.CONTROLLERS["pi-250"],
                 files: Sequence[Path] = (), patience: float = 300) -> None:
        """Boot with the overlay `board` in the tree. No driver is loaded."""
        self.chips: list[Chip] = []
        self._listeners: dict[tuple[int, int], list[tuple[Chip, str]]]
        self._listeners = defaultdict(list)
        self._log = wire.Log()
        self._dtb = tree.base(controller)
        if board:
            self._dtb = tree.merge(self._dtb, board)
            self._wire_up(self._dtb)
        self.guest = Guest(kernel, modules, self._dtb, files, patience)
        self._wire = self.guest.call(Op.OPEN, 0,
                                     data=f"{DEBUG}/gnsim/wire".encode())

    def load(self) -> None:
        for name in MODULES:
            self.guest.insmod(name)

    def _wire_up(self, dtb: bytes) -> list[Chip]:
        nodes = list(tree.parse(dtb).walk())
        ids = {n.cell("phandle"): n.cell("gnled,id") for n in nodes
               if "gnled,id" in n.props}
        chips = []
        for parent, node in ((p, n) for p in nodes for n in p.children):
            compatible = node.strings("compatible")
            wires = {}
            if kind := next(filter(None, map(DISPLAYS.get, compatible)), None):
                chip = Chip(node, kind())
                for pin in kind.PINS:
                    cells = node.cells(f"{pin}-gpios")
                    if len(cells) > 1 and cells[0] in ids:
                        wires[pin] = wire.GPIO, ids[cells[0]] + cells[1]
            elif "greeled,ge1604n" in compatible:
                chip = Chip(node, GE1604N(
                    min(node.cell("greeled,chain-length"), LONGEST_CHAIN)))
                chip.bus = parent.cell("gnled,id")
                wires["din"] = wire.SPI, chip.bus
            else:
                continue
            if (supply := node.cell("vdd-supply", -1)) in ids:
                wires["vdd"] = wire.SUPPLY, ids[supply]
                chip.model.powered = False
            for pin, signal in wires.items():
                self._listeners[signal].append((chip, pin))
            chips.append(chip)
        self.chips += chips
        return chips

    def connect(self, overlay: bytes) -> list[Chip]:
        """Wire up the models for an overlay that `plug` will apply."""
        return self._wire_up(tree.merge(self._dtb, overlay))

    def plug(self, overlay: bytes) -> None:
        self.guest.write(f"{DEBUG}/gnsim/plug", overlay)

    def unplug(self) -> None:
        """Remove every overlay and its chips."""
        self.guest.write(f"{DEBUG}/gnsim/unplug", 1)
        self.update()
        self.chips = []
        self._listeners.clear()

    def now(self) -> int:
        return int(self.guest.read(f"{DEBUG}/gnsim/now"))

    def feed(self, data: bytes) -> None:
        for record in self._log.feed(data):
            kind = wire.GPIO if record.kind == wire.RELEASE else record.kind
            for chip, pin in self._listeners[kind, record.id]:
                chip.take(pin, record)

    def update(self) -> None:
        """Give the models what has been on the wires since the last call."""
        self.feed(self.guest.fetch_all(self._wire))
