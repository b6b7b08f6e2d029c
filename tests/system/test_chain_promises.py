# SPDX-License-Identifier: GPL-2.0
"""Compare a chain with a model of its ABI under random writes and faults.

The model is in tests/lib/chain_model.py. The last two tests check specific
guarantees after a bus error and after a signal.
"""

import errno
import os
import signal

import pytest

import chain_model
import strips
from gnsim.guest import Op
from gnsim.tree import CONTROLLERS
from lab import icons, rgb_zone, zone
from strips import set_controller, slow_frames

LENGTH = 5
LEDS = zone(0, "a", 3) + rgb_zone(2, "b", 2) + icons(pin="<4 2>")
# Each entry has an attribute, a value and the expected error.
INVALID_WRITES = [
    ("pixels", "red 5=red", errno.ERANGE), ("pixels", "red x", errno.EINVAL),
    ("gamma", 4, errno.ERANGE), ("white_color", "0 0 0", errno.EINVAL),
    ("color_balance", "1 2 3 256", errno.ERANGE), ("dither", 2, errno.EINVAL),
    ("current_limit_ma", -1, errno.EINVAL), ("white_mode", 1, errno.EINVAL),
    ("stream_framing", "line", errno.EINVAL), ("slow_frames", 0, errno.EACCES),
    ("timeout_ms", 99, errno.ERANGE), ("timed_out", 0, errno.EACCES)]


def error_of(call, *args, **kwargs):
    """Call a function and return the error number, or 0."""
    try:
        call(*args, **kwargs)
    except OSError as error:
        return error.errno
    return 0


def parse_pixels(line):
    """Convert the text of the `pixels` attribute to four bytes per pixel."""
    picture = b""
    for token in line.split():
        span, _, colour = token.rpartition("=")
        first, last = map(int, span.split("-")) if span else (0, 0)
        picture += bytes.fromhex(colour.ljust(8, "0")) * (last - first + 1)
    return picture


class Trial:
    """A chain with a random pixel map, and the model to compare it with.

    An action, such as pixels() or write(), applies one operation to both the
    driver and the model. It returns a true value if the ABI guarantees that
    the chain shows the result when the call returns.

    A scenario, such as dead_bus(), usually combines actions with a fault. The
    attribute `dead` is true while every transfer fails.
    """

    def __init__(self, lab, rng, body):
        self.lab, self.guest, self.rng = lab, lab.guest, rng
        self.chips = rng.sample(range(LENGTH + 2), LENGTH)
        self.strip = lab.chain(LENGTH, body + strips.pixel_map(self.chips)
                               + LEDS, CONTROLLERS["pi-500"])
        self.chain = chain_model.Chain(LENGTH)
        self.has_supply = "vdd" in body
        self.files = []
        self.dead = False

    def expect(self, waits, code):
        """Check a call's error number, and return `waits`.

        A call must fail only if it waits for a transfer on a failing bus.
        """
        assert code == (errno.ETIMEDOUT if waits and self.dead else 0)
        return waits

    def pixels(self):
        first = self.rng.randrange(LENGTH)
        count, colour = self.rng.randint(1, LENGTH - first), self.bytes(4)
        span = f"{first}-{first + count - 1}"
        if self.rng.random() < 0.2:
            span, first, count = "all", 0, LENGTH
        self.chain.fill(first, count, colour)
        self.chain.feed()
        return self.expect(True, self.strip.error("pixels",
                                                  f"{span}={colour.hex()}"))

    def setting(self):
        name, value = self.rng.choice([
            strips.random_correction(self.rng),
            strips.random_correction(self.rng),
            ("dither", self.rng.choice([0, 0, 1])),
            strips.random_stream_setting(self.rng)])
        self.chain.settings[name] = value
        waits = name != "brightness" and not name.startswith("stream")
        return self.expect(waits, self.strip.error(name, value))

    def invalid_write(self):
        name, value, code = self.rng.choice(INVALID_WRITES)
        assert self.strip.error(name, value) == code

    def led(self):
        level = self.rng.randrange(256)
        name = self.rng.choice([":multicolor:a", ":rgb:b", "::pin"])
        self.strip.write(f"{name}/brightness", level)
        if name == "::pin":
            self.chain.picture[4 * 4 + 2] = level
        elif name == ":rgb:b":
            self.chain.fill(2, 2, bytes([level, level, level, 0]))
        else:
            self.chain.fill(0, 3, bytes([0, 0, 0, level]))

    def bytes(self, count):
        """Return random bytes, in which 0 and 255 are especially common."""
        return bytes(self.rng.choice([0, 255, *self.rng.randbytes(4)])
                     for _ in range(count))

    def file(self):
        """Return a random open file. Up to two files are opened on demand."""
        if len(self.files) < 2:
            flags = self.rng.choice([0, 0, os.O_NONBLOCK])
            fd = self.guest.call(Op.OPEN, os.O_RDWR | flags,
                                 data=self.strip.node.encode())
            self.files.append(chain_model.File(self.chain, fd, bool(flags)))
        return self.rng.choice(self.files)

    def write(self):
        file = self.file()
        data = self.bytes(self.rng.choice(
            [file.size, self.rng.randint(1, 8), self.rng.randint(1, 50)]))

        def call():
            assert self.guest.call(Op.WRITE, file.fd, data=data) == len(data)

        return self.expect(file.write(data, self.dead), error_of(call))

    def seek(self):
        file = self.file()
        file.position = self.rng.choice([0, self.rng.randrange(50)])
        self.guest.call(Op.SEEK, file.fd, file.position, os.SEEK_SET)

    def read(self):
        file = self.file()
        assert self.guest.fetch_all(file.fd) == file.read()

    def fsync(self, file=None):
        file = file or self.file()
        assert error_of(self.guest.call, Op.FSYNC, file.fd) \
            == errno.ETIMEDOUT * (self.dead or file.missed_error)
        return file.fsync()

    def close(self):
        file = self.file()
        self.files.remove(file)
        self.guest.call(Op.CLOSE, file.fd)
        return file.close()

    def random_action(self):
        return self.rng.choice([
            self.pixels, self.setting, self.setting, self.setting, self.led,
            self.invalid_write, self.write, self.write, self.write, self.seek,
            self.read, self.fsync, self.close])()

    def shown(self):
        self.lab.rig.update()
        return strips.by_pixel(self.strip.model.shown, self.chips)

    def milliamps(self):
        return int(self.strip.read("current_ma"))

    def check_shown(self):
        strips.check(self.shown(), self.chain.picture, self.chain.settings)

    def check_all(self):
        """Check the chain and its attributes after a scenario."""
        self.lab.wait(0.005)
        self.check_shown()
        strip, settings = self.strip, self.chain.settings
        assert parse_pixels(strip.read("pixels")) == self.chain.picture
        assert {name: strip.read(name) for name in settings} \
            == {name: str(value) for name, value in settings.items()}
        assert int(strip.read("timed_out")) == self.chain.timed_out
        assert strip.model.faults == [] and self.lab.messages() == []
        # current_ma is rounded. With dithering, each of the 20 outputs may
        # also have changed by one step, which is 1.3 mA in total.
        assert self.milliamps() == pytest.approx(
            sum(self.shown()) * strips.MA_PER_LEVEL,
            abs=0.5 + 1.3 * settings["dither"])
        if not settings["dither"]:
            strip.calls()
            self.lab.wait(1)
            assert strip.calls() == []

    def refresh(self):
        """Make the driver send the whole image. Return the error, or 0."""
        code = self.strip.error("refresh_ms", 10**6)
        self.strip.write("refresh_ms", 0)
        return code

    def wait_for_retry(self):
        """Wait up to 5 s for a transfer, and discard the timing faults."""
        self.strip.calls()
        for _ in range(100):
            self.lab.wait(0.05)
            if self.strip.calls():
                break
        self.lab.wait(0.01)
        self.strip.model.faults.clear()

    # The scenarios follow. After each scenario, the chain must show the
    # model's image without any further write.

    def no_fault(self):
        before = slow_frames(self.strip)
        if self.random_action():
            self.check_shown()
        assert slow_frames(self.strip) == before

    def dead_bus(self):
        """Perform two actions while every transfer fails."""
        tolerance = 2 * self.chain.settings["dither"]
        currents = [self.milliamps()]
        self.lab.fail_calls(1000)
        assert self.refresh() == errno.ETIMEDOUT
        self.dead = True
        for _ in range(2):
            for file in self.files:
                file.missed_error |= file.posted
            self.random_action()
            self.lab.wait(0.5)
            tolerance += 2 * self.chain.settings["dither"]
            currents.append(self.milliamps())
        for file in self.files:
            file.missed_error |= file.posted
        self.dead = False
        self.lab.fail_calls(0)
        self.lab.wait(0.25)  # Let a transfer in progress time out.
        self.wait_for_retry()
        assert sum("update failed" in line
                   for line in self.lab.messages()) <= 1
        # The chain may show any of the frames that were attempted, so
        # current_ma must not fall while the bus fails. Dithering makes the
        # estimate vary a little.
        assert currents == sorted(currents) or tolerance
        assert currents[-1] >= max(*currents, self.milliamps()) - tolerance

    def slow_clock(self):
        """Perform an action while a slow SPI clock corrupts the frames."""
        before = slow_frames(self.strip)
        strips.drop_clock(self.strip)
        assert self.refresh() == 0 and all(self.strip.model.shown)
        self.random_action()
        self.lab.wait(0.05)
        strips.restore_clock(self.strip)
        assert slow_frames(self.strip) > before
        self.wait_for_retry()

    def suspend(self):
        self.random_action()
        # The frame that is shown longest spans the suspend, and must be dark.
        asleep = max(strips.watch(self.strip, self.lab.suspend))
        assert asleep[0] > 4e9 and not any(asleep[1])

    def time_out(self):
        """Let the watchdog expire, after an action that may postpone it."""
        # The model does not know the age of an incomplete frame, which decides
        # whether closing the file would still commit that frame.
        for file in self.files:
            self.fsync(file)
        self.strip.write("timeout_ms", 1000)
        self.lab.wait(0.6)
        feeds = self.chain.feeds
        self.random_action()
        self.lab.wait(0.6)
        if self.chain.feeds > feeds:
            self.check_shown()
            self.lab.wait(0.6)
        self.chain.time_out()
        self.strip.write("timeout_ms", 0)

    def brownout(self):
        """Make the chips lose their state.

        If the node has a vdd-supply, the regulator reports the brownout, and
        the next write sends the whole image. Otherwise a refresh is needed.
        """
        self.strip.model.reset()
        if self.has_supply:
            self.guest.write("/sys/devices/platform/sim-supply/brownout", 1)
            self.pixels()
        else:
            self.refresh()

    def killed_writer(self):
        """Kill a writer that is waiting for another process's transfer."""
        file = chain_model.File(self.chain, None, False)
        data = self.bytes(self.rng.choice([file.size, 5]))
        self.lab.put("/run/frame", data)
        set_controller(self.strip, late_us=100_000)
        holder = self.lab.start(
            f"echo 1000000 >{self.strip.file('refresh_ms')}")
        self.guest.sleep(0.01)
        writer = self.lab.start(f"exec cat /run/frame >{self.strip.node}")
        self.guest.sleep(0.01)
        set_controller(self.strip, late_us=0)
        self.guest.kill(writer, signal.SIGTERM)
        assert self.guest.wait(writer, 0.01) is not None
        assert self.guest.wait(holder, 1) == 0
        self.strip.write("refresh_ms", 0)
        self.lab.wait(0.15)

        # An interrupted write leaves the image unchanged. An interrupted close
        # still commits the incomplete frame.
        before = self.chain.picture[:], self.chain.timed_out
        if file.write(data, False):
            self.chain.picture[:], self.chain.timed_out = before
        file.close()

    def rebind(self):
        """Unbind and bind the chain, possibly with files still open."""
        self.random_action()
        self.strip.unbind()
        assert not any(self.strip.model.shown)
        assert self.strip.model.powered != self.has_supply
        self.strip.bind()
        for file in self.files:
            for op in (Op.WRITE, Op.READ, Op.FSYNC):
                assert error_of(self.guest.call, op, file.fd, 8,
                                data=bytes(8)) == errno.ENODEV
        self.close_all()
        self.chain = chain_model.Chain(LENGTH)

    def close_all(self):
        while self.files:
            self.guest.call(Op.CLOSE, self.files.pop().fd)


@pytest.mark.parametrize("body", [
    "", "vdd-supply = <&vdd>; greeled,inverted;"], ids=["plain", "switched"])
def test_a_chain_matches_the_abi_model(lab, rng, rounds, body):
    """Check that the driver matches the ABI model after every scenario."""
    trial = Trial(lab, rng, body)
    scenarios = [trial.no_fault] * 40 + [trial.rebind] + [
        trial.dead_bus, trial.slow_clock, trial.suspend, trial.brownout,
        trial.killed_writer, trial.dead_bus, trial.time_out] * 3
    for _ in rounds(4):
        for scenario in rng.sample(scenarios, len(scenarios)):
            scenario()
            trial.check_all()
    trial.close_all()


def test_current_ma_reports_the_worst_case_after_a_bus_error(lab):
    strip = lab.chain(2)
    strip.write("pixels", "red")
    lab.fail_calls(1000)
    for pixels, worst_ma in (("off", 17), ("ffffff", 50), ("off", 50),
                             ("white", 50)):
        assert strip.error("pixels", pixels) == errno.ETIMEDOUT
        assert strip.read("current_ma") == str(worst_ma)
    lab.fail_calls(0)
    strip.write("pixels", "yellow")
    assert strip.read("current_ma") == "33" and lab.messages()
    strip.model.faults.clear()


@pytest.mark.parametrize("command, first", [
    ("printf abcd >/dev/ge1604n/strip", "61626364"),
    ("echo red >/sys/class/leds/strip/pixels", "00000000"),
    ("head -c 4000 /bin/sh >/dev/ge1604n/strip", "00000000")],
    ids=["close", "pixels", "write"])
def test_a_signal_cancels_a_write_but_not_a_close(lab, command, first):
    strip = lab.chain(1000)
    # This frame occupies the bus for about 40 ms, so the command has to wait.
    lab.start(f"echo 999=blue >{strip.file('pixels')}")
    lab.guest.sleep(0.005)
    pid = lab.start(command)
    assert lab.guest.wait(pid, 0.005) is None
    lab.guest.kill(pid, signal.SIGTERM)
    assert lab.guest.wait(pid, 0.005) == -signal.SIGTERM
    lab.wait(0.1)
    assert strip.pixels() == [first, *["00000000"] * 998, "0000ff00"]
