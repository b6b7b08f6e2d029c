# SPDX-License-Identifier: GPL-2.0
"""Compare a display with a model of its ABI, during random events.

Other files test each feature separately. This test mixes writes with bus
errors, suspend, power loss, signals, timeouts, blinking and rebinding, on a
display with three chips. After each event, the chips must contain what the
model predicts.
"""

import errno

import pytest

from gnsim.guest import DEBUG
from lab import SHAPES, digits, icons, panel_node

CHIPS = 3
# The lines and icons are keyed by the prefix of their attribute names. The
# main line spans the first two chips, and line "b" is on the third chip. The
# icons are on the first and last grid, and are given as (grid, segment).
GRIDS = {"": range(14, 18), "::b/": range(40, 43)}
ICONS = {"::bell/": (0, 3), "::lamp/": (47, 7)}
# The attribute that each name in a write to "fields" stands for.
FIELDS = {"message": "message", "b": "::b/message",
          "bell": "::bell/brightness", "lamp": "::lamp/brightness"}
# The byte of display RAM that shows each character.
CHARACTER_BYTES = {
    character: sum(1 << "abcdefg".index(segment) for segment in segments)
    for segments, character in SHAPES.items()}
INVALID_WRITES = [
    ("message", "x" * 1025, errno.EMSGSIZE), ("align", "up", errno.EINVAL),
    ("display_ram", "00 " * 49, errno.EINVAL),
    ("refresh_ms", 5, errno.ERANGE), ("scroll_mode", "", errno.EINVAL),
    ("timeout_ms", 99, errno.ERANGE), ("blink", "0,x", errno.EINVAL),
    ("fields", "b=1\tbell=1\tc=1", errno.ENOENT),
    ("fields", "message=1\tlamp=2", errno.EINVAL)]
# The positions that each value of "blink" selects in a text of numerals.
BLINKS = {"none": [], "all": range(4), "colons": [], "0": [0], "1-2": [1, 2]}


def is_content(name):
    """Return whether a write to an attribute restarts the timeout."""
    return name.endswith(("message", "fields", "display_ram"))


class Model:
    """Predicts the display RAM according to the ABI file.

    The lines are in "never" mode, so a text that is too long appears as
    dashes.
    """

    def __init__(self):
        self.attributes = {"brightness": 8, "refresh_ms": 0, "timeout_ms": 0,
                           "timed_out": 0}
        for line in GRIDS:
            self.attributes |= {f"{line}message": "", f"{line}align": "left",
                                f"{line}blink": "none"}
        self.attributes |= {"::b/brightness": 1,
                            **{f"{icon}brightness": 0 for icon in ICONS}}
        # The bits that were written to display_ram, keyed by (grid, bit). Each
        # stays in effect until its line or icon is drawn again.
        self.raw = {}
        # The lines that have not been written since a timeout.
        self.timed_out = set()

    def bits(self, area):
        """Return the (grid, bit) pairs that belong to a line or an icon."""
        if area in ICONS:
            return [ICONS[area]]
        return [(grid, bit) for grid in GRIDS[area] for bit in range(8)]

    def write(self, name, value):
        """Record a valid write to an attribute."""
        if is_content(name):
            self.attributes["timed_out"] = 0
        if name == "fields":
            for item in value.split("\t"):
                field, text = item.split("=")
                self.write(FIELDS[field], text)
        elif name == "display_ram":
            self.raw |= {(grid, bit): byte >> bit & 1 for bit in range(8)
                         for grid, byte in enumerate(bytes.fromhex(value))}
        else:
            self.store(name, value)

    def store(self, name, value):
        """Record the value of an attribute that can be read back."""
        area, attribute = name[:name.rfind("/") + 1], name.rpartition("/")[2]
        redraws = (attribute == "message" or attribute == "brightness" and area
                   or attribute == "align" and value != self.attributes[name]
                   and (self.attributes[f"{area}message"]
                        or area in self.timed_out))
        for bit in self.bits(area) if redraws else ():
            self.raw.pop(bit, None)
        if attribute == "message":
            self.timed_out.discard(area)
        self.attributes[name] = value

    def time_out(self):
        for line in GRIDS:
            self.attributes[f"{line}message"] = ""
        for icon in ICONS:
            self.attributes[f"{icon}brightness"] = 0
        self.attributes["timed_out"] = 1
        self.raw, self.timed_out = {}, set(GRIDS)

    def fields(self):
        """Return the expected items of the "fields" attribute."""
        return {field: str(self.attributes[name])
                for field, name in FIELDS.items()}

    def ram(self, blink_off=False):
        """Return the expected display RAM of all chips, in hex."""
        ram = bytearray(16 * CHIPS)
        for line, grids in GRIDS.items():
            text = self.attributes[f"{line}message"]
            if len(text) > len(grids) or line in self.timed_out:
                text = "-" * len(grids)
            elif blink_off:
                hidden = BLINKS[self.attributes[f"{line}blink"]]
                text = "".join(" " if n in hidden else character
                               for n, character in enumerate(text))
            if self.attributes[f"{line}align"] == "right":
                text = text.rjust(len(grids))
            if not line or self.attributes[f"{line}brightness"]:
                for grid, character in zip(grids, text):
                    ram[grid] = CHARACTER_BYTES[character]
        for icon, (grid, bit) in ICONS.items():
            ram[grid] |= int(self.attributes[f"{icon}brightness"]) << bit
        for (grid, bit), lit in self.raw.items():
            ram[grid] = ram[grid] & ~(1 << bit) | lit << bit
        return ram.hex(" ")


def random_fields(rng):
    """Return some random items for "fields". A name may be repeated."""
    return "\t".join(
        f"{field}={rng.randrange(2 if field in ('bell', 'lamp') else 2000)}"
        for field in rng.choices(list(FIELDS), k=rng.randint(1, 5)))


def random_write(rng):
    """Return a random attribute name and a valid value for it."""
    line, icon = rng.choice(list(GRIDS)), rng.choice([*ICONS, "::b/"])
    return rng.choice([
        (f"{line}message", str(rng.randrange(-99, 20000))[:rng.randrange(7)]),
        (f"{line}message", str(rng.randrange(1000))),
        ("fields", random_fields(rng)),
        (f"{line}align", rng.choice(["left", "right"])),
        (f"{icon}brightness", rng.randrange(2)),
        ("brightness", rng.randrange(9)),
        ("refresh_ms", rng.choice([0, 50000])),
        ("display_ram", rng.randbytes(rng.randint(1, 48)).hex(" "))])


class Scenario:
    """A display and its model, with a method for each kind of event."""

    def __init__(self, lab, rng, node, has_supply):
        self.lab, self.rng, self.has_supply = lab, rng, has_supply
        self.panel = lab.plug_one(node)
        self.chips = self.panel.chip.models
        self.start()

    def start(self):
        """Reset the model, and set up a display that has just probed."""
        self.model = Model()
        for line in GRIDS:
            self.panel.write(f"{line}scroll_mode", "never")

    def check(self):
        """Compare the chips and one random attribute with the model."""
        level = self.model.attributes["brightness"]
        assert self.panel.ram() == self.model.ram()
        assert self.panel.read("display_ram") == self.model.ram()
        assert {chip.on * (chip.level + 1) for chip in self.chips} == {level}
        assert self.panel.fields() == self.model.fields()
        name = self.rng.choice(list(self.model.attributes))
        assert self.panel.read(name) == str(self.model.attributes[name])

    def clear_faults(self):
        """Stop injecting errors, and discard their side effects.

        A failed GPIO call aborts a frame, which the chip model records as a
        protocol violation. The failure is also logged by the kernel.
        """
        self.lab.fail_calls(0)
        self.lab.messages()
        for chip in self.chips:
            chip.faults.clear()

    def apply(self, name, value):
        """Write an attribute of both the display and the model."""
        self.model.write(name, value)
        self.panel.write(name, value)

    def write(self):
        """Write a random attribute, and return its name.

        The ABI promises that the chips have the change when the write returns.
        Only a brightness change is sent asynchronously.
        """
        name, value = random_write(self.rng)
        self.apply(name, value)
        if name.endswith("brightness"):
            self.lab.wait()
        return name

    def time_out(self):
        """Let the watchdog expire, after a write that may postpone it."""
        self.apply("timeout_ms", 2000)
        self.lab.wait(1.2)
        postponed = is_content(self.write())
        self.lab.wait(1.2)
        if postponed:
            self.check()
            self.lab.wait(1.2)
        self.model.time_out()
        self.apply("timeout_ms", 0)
        assert self.panel.read("timed_out") == "1"

    def blink(self):
        """Let random parts blink during a write, and compare both images."""
        for line in GRIDS:
            self.apply(f"{line}blink", self.rng.choice(list(BLINKS)))
        self.write()
        seen = set()
        for _ in range(4):
            self.lab.wait(0.25)
            # The read waits for any transfer that is in progress.
            ram = self.panel.read("display_ram")
            self.lab.rig.update()
            assert self.panel.ram() == ram
            seen.add(ram)
        images = {self.model.ram(blink_off) for blink_off in (False, True)}
        # A display that is switched off has no reason to change its RAM.
        assert seen == images or (
            seen < images and not self.model.attributes["brightness"])
        for line in GRIDS:
            self.apply(f"{line}blink", "none")

    def write_invalid(self):
        """Check that an invalid write fails and sends nothing."""
        name, value, code = self.rng.choice(INVALID_WRITES)
        self.panel.calls()
        assert self.panel.error(name, value) == code
        assert self.panel.calls() == []

    def write_with_bus_error(self):
        """Write a random attribute while one GPIO call is set to fail.

        If the write reaches that call, it must return the error. The driver
        must keep the new value and send it in a retry.
        """
        name, value = random_write(self.rng)
        self.model.write(name, value)
        self.lab.fail_calls(1, after=self.rng.randrange(40))
        code = self.panel.error(name, value)
        bus_failed = int(self.lab.guest.read(f"{DEBUG}/gnsim/fail")) == 0
        if not name.endswith("brightness"):
            assert code == errno.EIO * bus_failed
        self.lab.wait(0.02)
        self.lab.fail_calls(0)
        self.lab.wait(0.5)
        self.clear_faults()

    def suspend(self):
        """Suspend and resume, sometimes with bus errors.

        The last frame that each chip receives before the five-second sleep
        must be the "display off" command, 0x80.
        """
        self.panel.frames_by_chip()
        errors = self.rng.choice([0, 0, 2])
        self.lab.fail_calls(errors, after=self.rng.randrange(20))
        self.lab.suspend()
        for frames in self.panel.frames_by_chip():
            before_sleep = max(n for n, frame in enumerate(frames)
                               if frames[-1].start_ns - frame.start_ns > 4e9)
            assert frames[before_sleep].data == b"\x80"
        if errors:
            self.clear_faults()

    def lose_power(self):
        """Reset the chips, and make the driver send the whole state.

        A supply reports the brownout, so any write is enough. Without a
        supply, the driver cannot notice the reset and needs a refresh.
        """
        for chip in self.chips:
            chip.reset()
        if self.has_supply:
            self.lab.guest.write("/sys/devices/platform/sim-supply/brownout",
                                 1)
            self.apply("message", self.model.attributes["message"])
        else:
            self.apply("refresh_ms", 50000)

    def kill_waiting_writer(self):
        """Kill a writer that is waiting for the lock.

        The first writer holds the lock during a slow refresh. The message of
        the second writer must have no effect.
        """
        self.model.write("refresh_ms", 50000)
        pids = []
        for command in ("echo 50000 >refresh_ms", "echo 9 >message"):
            pids.append(self.lab.start(f"cd {self.panel.path}; {command}"))
            self.lab.wait(0.02)
        self.lab.guest.kill(pids[1])
        assert [self.lab.guest.wait(pid, 1) for pid in pids] == [0, -9]
        self.lab.wait()

    def rebind(self):
        self.panel.unbind()
        assert not any(chip.on for chip in self.chips)
        assert {chip.powered for chip in self.chips} == {not self.has_supply}
        self.panel.bind()
        self.start()


@pytest.mark.parametrize("supply", ["", "vdd-supply = <&vdd>;"])
@pytest.mark.parametrize("chip, pin", [("gn1640", "data"), ("gn1640", "clk"),
                                       ("gn6932", "stb")])
def test_combined_features_follow_the_model(lab, rng, rounds, chip, pin,
                                            supply):
    # The slow clock gives kill_waiting_writer() time to act. Only open-drain
    # GPIO lines can report an error after the probe.
    scenario = Scenario(lab, rng, panel_node(
        supply + "clock-frequency = <5000>;" + digits(4, first=14)
        + digits(3, name="digits-b", first=40)
        + icons(bell="<0 3>", lamp="<47 7>"),
        chip, flags="GPIO_OPEN_DRAIN", **{pin: CHIPS}), bool(supply))
    events = [scenario.write_invalid, scenario.write_with_bus_error,
              scenario.write_with_bus_error, scenario.suspend,
              scenario.lose_power, scenario.kill_waiting_writer,
              scenario.time_out, scenario.blink, scenario.blink,
              scenario.rebind]
    for _ in rounds(2):
        for event in rng.sample(events + [scenario.write] * 20,
                                len(events) + 20):
            event()
            scenario.check()
