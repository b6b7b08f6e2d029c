# SPDX-License-Identifier: GPL-2.0
"""Connect a running guest to the chip models.

A Rig boots a guest and creates models for each gnled node in its device tree.
Rig.update() reads the recorder's log and passes each event to the models that
are connected to that GPIO line, SPI bus or power supply.
"""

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
# This limits the size of a model. No SPI transfer carries this many pixels.
LONGEST_CHAIN = 1 << 16

SPI_FAULTS = {
    wire.Flag.NOT_DMA: "the buffer is not safe for DMA",
    wire.Flag.SPLIT: "the transfer is too long for the controller",
}


@dataclass
class Chip:
    """The hardware of one node: a chain, or a display of one or more chips."""

    node: Node
    models: list[Model]
    # This maps each signal's name to the pin that it drives and to the models
    # that are connected to it.
    signals: dict[str, tuple[str, list[Model]]] = field(default_factory=dict)
    bus: int = 0
    mosi: wire.Mosi = field(default_factory=wire.Mosi)
    records: list[wire.Record] = field(default_factory=list)
    # If this is set to a list, each (time, signal, level) is appended to it.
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

    def apply_record(self, signal: str, record: wire.Record) -> None:
        """Apply one record of the wire log to the models on `signal`."""
        if record.kind == wire.SUPPLY:
            for model in self.models:
                model.supply(record.ns, bool(record.value))
            return
        if record.kind == wire.RELEASE:
            # The pull-up resistor is connected to the chip's own supply, so a
            # released line is high only while the chip has power.
            self._set(record.ns, signal, int(self.model.powered))
            return
        self.records.append(record)
        if record.flags & wire.Flag.IRQS_OFF:
            self.model.fault(record.ns, "interrupts are disabled")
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
    """A guest, and the models of the chips that are connected to it."""

    def __init__(self, kernel: Kernel, modules: Path, board: bytes = b"",
                 controller: Controller = tree.CONTROLLERS["pi-250"],
                 files: Sequence[Path] = (), timeout: float = 300) -> None:
        """Boot a guest with the overlay `board` merged into its tree.

        The drivers are not loaded until load() is called.
        """
        self.chips: list[Chip] = []
        self._listeners: dict[tuple[int, int], list[tuple[Chip, str]]]
        self._listeners = defaultdict(list)
        self._log = wire.Log()
        self._dtb = tree.base(controller)
        if board:
            self._dtb = tree.merge(self._dtb, board)
            self._wire_up(self._dtb)
        self.guest = Guest(kernel, modules, self._dtb, files, timeout)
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
        """Create and connect the models for every gnled node in a tree."""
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
        """Create the models for an overlay. Call this before plug()."""
        return self._wire_up(tree.merge(self._dtb, overlay))

    def plug(self, overlay: bytes) -> None:
        """Apply an overlay in the running guest."""
        self.guest.write(f"{DEBUG}/gnsim/plug", overlay)

    def unplug(self) -> None:
        """Remove all overlays from the guest, and disconnect the models."""
        self.guest.write(f"{DEBUG}/gnsim/unplug", 1)
        self.update()
        self.chips = []
        self._listeners.clear()

    def now(self) -> int:
        """Return the guest's time in nanoseconds."""
        return int(self.guest.read(f"{DEBUG}/gnsim/now"))

    def feed(self, data: bytes) -> None:
        """Pass raw bytes of the wire log to the models."""
        for record in self._log.feed(data):
            kind = wire.GPIO if record.kind == wire.RELEASE else record.kind
            for chip, signal in self._listeners[kind, record.id]:
                chip.apply_record(signal, record)

    def update(self) -> None:
        """Pass the events logged since the last call to the models."""
        self.feed(self.guest.fetch_all(self._wire))
