# SPDX-License-Identifier: GPL-2.0
"""Generate random device-tree nodes for a display or a chain.

The nodes are either valid or contain a mistake or two. The tests pass them to
both the driver and the tool, to check that the two accept the same nodes.
"""

from dataclasses import dataclass, field

# Each limit in the bindings, and the numbers next to it.
BOUNDARY_VALUES = [0, 1, 2, 3, 4, 7, 8, 9, 14, 15, 16, 17, 18, 31, 32, 45, 90,
                   127, 128, 180, 255, 256, 360, 4079, 4080, 2**31, 2**32 - 1]
STRINGS = ["a", "b", "a-1", "all", "é", "ééé°", "", "a/b", "a\\nb", "a\\\\n",
           *("x" * count for count in (43, 45, 46, 55, 56)), "é" * 28]
# This 32-bit number is an invalid value for a string property. A small number
# would contain a zero byte, and the kernel would accept that as a string.
NOT_A_STRING = [2**32 - 1]
# These properties are never mutated, because the kernel reads only the start
# of their value or only checks that they are present.
NEVER_MUTATED = {"color", "function-enumerator", "label", "default-state",
                 "gnsemic,common-anode", "gnsemic,swap-xy", "gnsemic,mirror-x",
                 "gnsemic,mirror-y", "status"}


@dataclass
class Node:
    """A device-tree node. Each property is a list of numbers or a string."""

    name: str
    props: dict = field(default_factory=dict)
    children: list = field(default_factory=list)

    def body(self):
        return "".join(
            f'{name} = "{value}";\n' if isinstance(value, str) else
            f"{name} = <{' '.join(map(str, value))}>;\n"
            for name, value in self.props.items()) + "".join(
            f"{child.name} {{\n{child.body()}}};\n" for child in self.children)

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()


class NodeGenerator:
    """The base class of the node generators."""

    def __init__(self, rng):
        self.rng = rng

    def random_props(self, *choices):
        """Choose properties from (probability, name, value) tuples."""
        return {name: value for probability, name, value in choices
                if self.rng.random() < probability}

    def random_below(self, *limits, times=1):
        """Return a random number below each limit, repeated `times` times."""
        return [self.rng.randrange(limit) for _ in range(times)
                for limit in limits]

    def usually(self, usual, *rare):
        """Return `usual`, or in one case out of ten a value from `rare`.

        Mistakes must be rare, because one mistake in a node hides the others.
        """
        return self.rng.choice(rare) if self.rng.random() < 0.1 else usual

    def string(self):
        return self.usually(self.rng.choice("abcdefgé"), *STRINGS)

    def led(self, levels, function_probability=0.98):
        """Return random standard LED properties."""
        props = self.random_props(
            (function_probability, "function", self.string()),
            (0.1, "label", self.string()),
            (0.3, "color", self.random_below(16)),
            (0.2, "max-brightness", [self.usually(levels, 1)]),
            (0.2, "default-brightness", [self.rng.choice([0, 1, levels])]),
            (0.2, "default-state", self.usually("on", "off", "keep")),
            (0.05, "status", self.rng.choice(["okay", "disabled"])))
        if "function" in props:
            props |= self.random_props(
                (0.2, "function-enumerator", self.random_below(2)))
        return props

    def leds(self, reg, levels):
        """Return a "leds" node with random icons. `reg` generates each reg."""
        return Node("leds", {}, [
            Node(f"led@{n}", {"reg": reg(), **self.led(levels)})
            for n in range(self.rng.randint(1, 3))])

    def mutate(self, top):
        """Change one property under `top` to a value that may be invalid."""
        places = [(node.props, name) for node in top.walk()
                  for name in node.props if name not in NEVER_MUTATED]
        if not places:
            return
        props, name = self.rng.choice(places)
        value = props[name]
        if isinstance(value, str) or not value:
            props[name] = self.rng.choice([[], NOT_A_STRING,
                                           self.rng.choice(STRINGS)])
            return
        at = self.rng.randrange(len(value))
        props[name] = self.rng.choice([
            *(value[:at] + [number % 2**32] + value[at + 1:] for number in (
                *self.rng.sample(BOUNDARY_VALUES, 3), value[at] + 1,
                value[at - 1])),
            value[:-1], value[:-2], value + value[-1:], "text"])

    def with_mistakes(self, top):
        """Mutate the tree `top` in two cases out of three, and return it."""
        for _ in range(self.rng.choice([0, 1, 1])):
            self.mutate(top)
        return top


class Display(NodeGenerator):
    """Generates the child nodes of a display with `chips` chips."""

    def __init__(self, rng, chips):
        super().__init__(rng)
        self.grids = 16 * chips
        self.free = rng.sample(range(self.grids), self.grids)

    def unused_grids(self, count):
        """Return `count` unused grids, or grid 0 once all are used."""
        return [self.free.pop() if self.free else 0 for _ in range(count)]

    def line(self, *angles):
        """Return random properties that digits and matrices have in common."""
        colors = [self.usually(1, 8, 9, 14, 15), 0,
                  *self.random_below(15, self.grids // 2)]
        return self.message() | self.random_props(
            (0.15, "gnsemic,colors", colors[:self.rng.choice([2, 4])]),
            (0.3, "rotation", [self.rng.choice(angles)]))

    def message(self):
        return self.random_props(
            (0.2, "gnsemic,default-message", self.usually(self.rng.choice(
                ["", "21°C", "é" * 512, "x" * 1024]), "é" * 512 + "x")))

    def segments(self, count):
        grids = self.unused_grids((count + 7) // 8)
        pairs = [[grids[n // 8], n % 8] for n in range(count)]
        pairs[self.rng.randrange(count)] = self.usually(
            [255, 255], pairs[0], pairs[-1])
        return sum(pairs, [])

    def digit(self, place):
        count = self.rng.choice([7, 8, 8, 14, 15, 16, 17])
        node = Node(f"digit@{place}", {"reg": [place],
                                       "segments": self.segments(count)})
        if self.rng.random() < 0.2:
            node.props["gnsemic,second-segments"] = self.segments(count)
        return node

    def digits(self, name):
        width = self.rng.randint(1, 3)
        node = Node(name, self.line(0, 180))
        if name != "digits":
            node.props |= self.led(1, function_probability=0.2)
        if self.rng.random() < 0.35:
            node.children = [self.digit(place) for place in range(width)]
            node.props |= self.random_props((0.05, "gnsemic,common-anode", []))
        else:
            by_order = self.rng.random() < 0.8
            node.props |= self.random_props(
                (by_order, "gnsemic,digit-order", self.unused_grids(width)),
                (0.05 if by_order else 0.9, "gnsemic,num-digits", [width]),
                (0.2, "gnsemic,second-digit-order", self.unused_grids(width)),
                (0.4, "gnsemic,segment-order",
                 self.rng.sample(range(8), self.rng.choice([7, 8]))),
                (0.2, "gnsemic,common-anode", []))
        colons = [number for _ in range(self.rng.randint(1, 2)) for number in (
            *self.random_below(width, self.grids), self.usually(7, 0))]
        node.props |= self.random_props((0.4, "gnsemic,colons", colons))
        return node

    def matrix_lines(self, width):
        """Return nodes that divide `width` columns, with or without gaps."""
        count = self.rng.randint(1, min(width, 3))
        edges = [0, *sorted(self.rng.sample(range(1, width), count - 1)),
                 width]
        lines = []
        for name, first, end in zip("abc", edges, edges[1:]):
            first = self.rng.choice([first, self.rng.randrange(first, end)])
            # One more column overlaps the next line or leaves the matrix.
            size = self.usually(end - first, end - first + 1)
            lines.append(Node(
                self.usually(f"line-{name}", f"line-{name}{'x' * 54}",
                             f"line-{name}{'x' * 55}", name),
                self.message() | self.led(1, function_probability=0.2)
                | self.random_props((0.98, "gnsemic,first-column", [first]),
                                    (0.98, "gnsemic,num-columns", [size]))))
        return self.rng.sample(lines, count)

    def divided_matrix(self):
        """Return a matrix with lines. Its own properties are usually valid."""
        columns, rows = self.rng.choice([(16, 8), (8, 8), (5, 7), (1, 2)])
        angle = self.rng.choice([0, 90, 180, 270])
        return Node("matrix", self.random_props(
            (1, "gnsemic,columns", [columns]), (1, "gnsemic,rows", [rows]),
            (angle > 0, "rotation", [angle]),
            (0.1, "gnsemic,colors", [1, 0, 2, 8]),
            (0.1, "gnsemic,default-message", "")), self.matrix_lines(
                rows if angle % 180 else columns * self.grids // 16))

    def matrix(self):
        dots = self.rng.random() < 0.4
        columns, rows = self.rng.choice(
            [(2, 3), (3, 2), (8, 8), (16, 8), self.usually((9, 1), (1, 9))]
            + [(128, 1), (2, 20), self.usually((8, 16), (43, 3))] * dots)
        leds = self.rng.sample(range(128), min(columns * rows, 128))
        probability = 0.04 if dots else 0.3
        return Node("matrix", self.line(0, 90, 180, 270) | self.random_props(
            (0.98, "gnsemic,columns", [columns]),
            (0.98, "gnsemic,rows", [rows]),
            (dots, "gnsemic,dots",
             [n for led in leds for n in divmod(led, 8)]),
            (probability, "gnsemic,grid-order",
             self.rng.sample(range(16), min(columns, 16))),
            *((probability, f"gnsemic,{flag}", [])
              for flag in ("swap-xy", "mirror-x", "mirror-y"))))

    def icons(self):
        return self.leds(lambda: self.random_below(
            self.grids, 8, times=self.rng.randint(1, 3)), 1)

    def make(self):
        # Each letter selects a child: digits, a matrix, a matrix with lines,
        # named digits or icons.
        makers = {"d": lambda: self.digits("digits"), "m": self.matrix,
                  "l": self.divided_matrix,
                  "n": lambda: self.digits("digits-a"), "i": self.icons}
        kinds = self.rng.choice(self.usually(
            "d d d dn di dni n ni i m m m mi l l l l li",
            "mn dm ln dl").split())
        return self.with_mistakes(Node("", {}, [makers[k]() for k in kinds]))


class Chain(NodeGenerator):
    """Generates the child nodes and the pixel map of a chain."""

    def __init__(self, rng, length):
        super().__init__(rng)
        self.length = length

    def zone(self, number):
        first, = self.random_below(self.length)
        return Node(f"multi-led@{number}", self.led(255) | self.random_props(
            (0.98, "reg", [first]),
            (0.95, "color", [self.rng.choice([8, 9])]),
            (0.7, "greeled,num-pixels", [self.rng.choice(
                [1, self.length - first])])))

    def make(self):
        children = [self.zone(n) for n in range(self.rng.randrange(3))]
        if self.rng.random() < 0.4:
            children.append(self.leds(
                lambda: self.random_below(self.length, 4), 255))
        chips = self.rng.sample(range(self.length + 2), self.length)
        return self.with_mistakes(Node(
            "", self.random_props((0.4, "greeled,pixel-map", chips)),
            children))
