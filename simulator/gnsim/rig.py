# SPDX-License-Identifier: GPL-2.0
"""A guest with the drivers loaded, and a chip model on each of its wires."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import panel, tree, wire
from .chain import GE1604N
from .display import GN1640, GN6932, Display
from .guest import DEBUG, Guest, Op
from .kernel import Kernel
from .model import Model
from .tree import Controller, Node

MODULES = ("gnled-core", "gnled-display", "gn1640", "gn6932", "ge1604n")
DISPLAYS: dict[str, type[Display]] = {"gnsemic,gn1640": GN1640,
                                      "gnsemic,gn6932": GN6932}
LONGEST_CHAIN = 1 << 16  # past any that a transfer carries

SPI_FAULTS = {
    wire.Flag.NOT_DMA: "the buffer is not safe for DMA",
    wire.Flag.SPLIT: "the transfer is too long for the controller",
}


@dataclass
class Chip:
    """The device of one node: a chain, or a panel of one chip or more."""

    node: Node
    models: list[Model]
    # Each of its wires: the pin that it goes to, and on which models.
    signals: dict[str, tuple[str, list[Model]]] = field(default_factory=dict)
    bus: int = 0
    mosi: wire.Mosi = field(default_factory=wire.Mosi)
    records: list[wire.Record] = field(default_factory=list)
    # Time, signal and level, if a list is put here.
    trace: list[tuple[float, str, int]] | None = None

    @property
    def label(self) -> str:
        return self.node.string("label", self.node.name.partition("@")[0])

    @property
    def model(self) -> Model:
        return self.models[0]

    @property
    def shown(self) -> bytes:
        return b"".join(model.shown for model in self.models)

    def take(self, signal: str, record: wire.Record) -> None:
        if record.kind == wire.SUPPLY:
            for model in self.models:
                model.supply(record.ns, bool(record.value))
            return
        if record.kind == wire.RELEASE:
            # The pull-up hangs on the chip's own supply.
            self._set(record.ns, signal, int(self.model.powered))
            return
        self.records.append(record)
        if record.flags & wire.Flag.IRQS_OFF:
            self.model.fault(record.ns, "interrupts are masked")
        if record.kind == wire.GPIO:
            self._set(record.ns, signal, record.value)
            return
        for flag, fault in SPI_FAULTS.items():
            if record.flags & flag:
                self.model.fault(record.ns, fault)
        inverted = "greeled,inverted" in self.node.props
        for ns, level in self.mosi.edges(record, inverted):
            self._set(ns, signal, level)

    def _set(self, ns: float, signal: str, level: int) -> None:
        pin, models = self.signals[signal]
        for model in models:
            model.set(ns, pin, level)
        if self.trace is not None:
            self.trace.append((ns, signal, level))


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

    def _display(self, node: Node, kind: type[Display],
                 ids: dict[int, int]) -> Chip:
        models: list[Model] = [kind() for _ in range(panel.chips(node))]
        chip = Chip(node, models)
        for pin in kind.PINS:
            lines = node.groups(f"{pin}-gpios", 3)
            for n, (gpio_chip, line, _) in enumerate(lines):
                shared = len(lines) == 1
                signal = pin if shared else f"{pin}{n}"
                chip.signals[signal] = pin, models if shared else [models[n]]
                if gpio_chip in ids:
                    self._listeners[wire.GPIO, ids[gpio_chip] + line].append(
                        (chip, signal))
        return chip

    def _chain(self, node: Node, bus: int) -> Chip:
        length = (node.cell("greeled,skip-pixels")
                  + node.cell("greeled,chain-length"))
        if mapped := node.cells("greeled,pixel-map"):
            length = max(mapped) + 1
        models: list[Model] = [GE1604N(min(length, LONGEST_CHAIN))]
        chip = Chip(node, models, {"din": ("din", models)}, bus)
        self._listeners[wire.SPI, bus].append((chip, "din"))
        return chip

    def _wire_up(self, dtb: bytes) -> list[Chip]:
        nodes = list(tree.parse(dtb).walk())
        ids = {n.cell("phandle"): n.cell("gnled,id") for n in nodes
               if "gnled,id" in n.props}
        chips = []
        for parent, node in ((p, n) for p in nodes for n in p.children):
            compatible = node.strings("compatible")
            if kind := next(filter(None, map(DISPLAYS.get, compatible)), None):
                chips.append(self._display(node, kind, ids))
            elif "greeled,ge1604n" in compatible:
                chips.append(self._chain(node, parent.cell("gnled,id")))
        for chip in chips:
            if (supply := chip.node.cell("vdd-supply", -1)) in ids:
                self._listeners[wire.SUPPLY, ids[supply]].append((chip, "vdd"))
                for model in chip.models:
                    model.powered = False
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
            for chip, signal in self._listeners[kind, record.id]:
                chip.take(signal, record)

    def update(self) -> None:
        """Give the models what has been on the wires since the last call."""
        self.feed(self.guest.fetch_all(self._wire))
