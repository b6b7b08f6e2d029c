# SPDX-License-Identifier: GPL-2.0
"""Test a chain's SPI rate selection, pulse timing and transfers.

The chain model checks the width of every pulse. A test that compares the
pixels therefore also checks the timing.
"""

import dataclasses
import itertools
from fractions import Fraction

import pytest

from gnsim import wire
from gnsim.tree import CONTROLLERS, Controller
from lab import LEDS, PI, chain_node
from strips import NO_DMA

PATTERN = "00ff55aa 01020304 80000001"


def timing(strip):
    return [int(strip.read(name))
            for name in ("t0h_ns", "t1h_ns", "period_ns")]


@pytest.mark.parametrize("board, pulses", [
    ("pi-250", [304, 912, 1216]), ("pi-400", [305, 915, 1220]),
    ("pi-500", [304, 912, 1216]), ("pi-550", [305, 916, 1222]),
    ("pi5", [310, 930, 1240]), ("beaglebone", [303, 909, 1212])])
@pytest.mark.parametrize("pause_ns", [0, 5000])
def test_pulse_timing_on_each_board(lab, board, pulses, pause_ns):
    """Check the pulses with and without a pause after each SPI byte."""
    strip = lab.chain(3, controller=CONTROLLERS[board])
    strip.chip.mosi.pause_ns = pause_ns
    strip.write("pixels", PATTERN)
    assert strip.pixels() == PATTERN.split()
    assert timing(strip) == pulses
    transfer, = strip.calls()
    if board == "beaglebone":
        # This controller does not report its actual rate, so the driver shows
        # the rate that it requested.
        assert strip.read("spi_rate_reported") == "0"
        assert strip.read("spi_rate_hz") == "3300000"
    else:
        assert strip.read("spi_rate_reported") == "1"
        assert int(strip.read("spi_rate_hz")) == int(1e9 / transfer.bit_ns)


def search_dividers(parent_hz, step):
    """Try every clock divider, independently of the driver's search.

    Return whether any divider gives valid pulse widths, and whether any of
    those dividers allows every SPI byte to end with a low bit.
    """
    t1h_bits = []
    for divider in range(step, parent_hz // 1_000_000, step):
        bit_ns = Fraction(10**9 * divider, parent_hz)
        # The driver's highest rate is 16 MHz, or 62.5 ns for each bit.
        if bit_ns >= Fraction(125, 2) and any(250 <= n * bit_ns <= 350
                                              for n in range(1, 7)):
            t1h_bits += [n for n in range(1, 17) if 850 <= n * bit_ns <= 950]
    return bool(t1h_bits), any(n < 8 for n in t1h_bits)


@pytest.mark.parametrize("step", [1, 2, 4])
def test_probe_finds_a_valid_rate_whenever_one_exists(lab, step):
    outcomes = set()
    for mhz in (3, 8, 10, 12, 13, 16, 19.2, 20, 22, 24, 25, 26, 27, 30, 32, 33,
                36, 40, 42, 44, 50, 54, 60, 64, 66, 72, 75, 80, 100, 125, 133,
                150, 166, 300):
        parent_hz = round(mhz * 1e6)
        node = chain_node(3, controller=Controller(parent_hz, step))
        fits, ends_low = search_dividers(parent_hz, step)
        outcomes.add((fits, ends_low))
        if fits:
            strip = lab.plug_one(node)
            # A pause between bytes is harmless only if every byte ends low, so
            # this checks that the driver prefers such an encoding.
            strip.chip.mosi.pause_ns = 5000 if ends_low else 0
            strip.write("pixels", PATTERN)
            assert strip.pixels() == PATTERN.split(), mhz
        else:
            assert "250 to 350 and 850 to 950 ns" in lab.refusal(node), mhz
        lab.clear()
    # The clocks must cover all three results of search_dividers().
    assert len(outcomes) == 3


def test_probe_error_gives_the_rate_and_the_pulse_limits(lab):
    line = lab.refusal(chain_node(controller=Controller(12_000_000, 4)))
    assert "at 3000000 Hz" in line and "850 to 950 ns" in line


def test_spi_max_frequency_is_only_an_upper_limit(lab):
    for max_hz, hz in ((50_000_000, 3_289_473), (3_250_000, 3_205_128)):
        strip = lab.chain(3, f"spi-max-frequency = <{max_hz}>;")
        assert strip.read("spi_rate_hz") == str(hz)
        lab.clear()
    # No valid rate is this low. The probe must fail quickly, even though a
    # transfer at 1 Hz would take more than an hour.
    for max_hz in (3_160_000, 3_000_000, 1):
        start = lab.rig.now()
        line = lab.refusal(chain_node(3, f"spi-max-frequency = <{max_hz}>;"))
        assert "spi-max-frequency" in line and lab.rig.now() - start < 1e9
        lab.clear()


def test_probe_clears_the_chain_with_one_full_frame(lab):
    def light_all(chip):
        chip.model.outputs[:] = b"\xff" * 12

    strip, = lab.plug(chain_node(3), light_all)
    assert [frame.data for frame in strip.frames()] == [bytes(12)]
    assert strip.read("num_pixels") == "3"


@pytest.mark.parametrize("idles_high, glitch_ns",
                         itertools.product((False, True), (0, 300, 900)))
def test_mosi_glitches_do_not_light_the_first_pixel(
        lab, idles_high, glitch_ns):
    """Check that a high level on MOSI before a frame is not read as a bit."""
    strip = lab.chain(2)
    strip.chip.mosi = wire.Mosi(idles_high, glitch_ns)
    for colour in ("ffffffff", "01020304"):
        strip.write("pixels", f"000000 {colour}")
        assert strip.pixels() == ["00000000", colour]


@pytest.mark.parametrize("idles_high", [False, True])
@pytest.mark.parametrize("controller", [PI, Controller(20_000_000)],
                         ids=["4-bit", "12-bit"])
def test_every_bit_is_inverted_for_an_inverter(lab, controller, idles_high):
    def prepare(chip):
        chip.mosi.idles_high = idles_high

    def transfers(body):
        strip, = lab.plug(chain_node(20, body, controller), prepare)
        for pixels in ("19=red", PATTERN, "18=blue"):
            strip.write("pixels", pixels)
        assert strip.pixels() == [*PATTERN.split(), *["00000000"] * 15,
                                  "0000ff00", "ff000000"]
        lab.clear()
        return [transfer.data for transfer in strip.chip.records]

    assert transfers("greeled,inverted;") == [
        bytes(byte ^ 0xff for byte in data) for data in transfers("")]


@pytest.mark.parametrize("compatible", ["brcm,bcm2835-spi",
                                        "brcm,bcm2835-aux-spi"])
def test_an_inverter_is_rejected_on_a_pi_bus_without_dma(lab, compatible):
    controller = dataclasses.replace(NO_DMA, compatible=compatible)
    line = lab.refusal(chain_node(3, "greeled,inverted;", controller))
    assert "greeled,inverted needs an SPI controller with DMA" in line
    assert lab.rig.chips[0].records == []


def test_an_inverter_works_on_another_bus_without_dma(lab):
    strip = lab.chain(3, "greeled,inverted;", Controller(PI.parent_hz, 2, 0))
    strip.write("pixels", PATTERN)
    assert strip.pixels() == PATTERN.split() and len(lab.messages()) == 1


@pytest.mark.parametrize("board", CONTROLLERS)
def test_one_pixel_is_sent_as_32_pulses_with_dma(lab, board):
    strip = lab.chain(1, controller=CONTROLLERS[board])
    strip.write("pixels", "01020304")
    transfer, = strip.calls()
    assert not transfer.flags & wire.Flag.PIO
    # Each hexadecimal digit is one data bit: 8 encodes a 0, and e encodes a 1.
    assert transfer.data.strip(b"\0").hex(" ", 4) == \
        "8888888e 888888e8 888888ee 88888e88"


@pytest.mark.parametrize("controller", [
    PI, dataclasses.replace(PI, hides_max_transfer=True)],
    ids=["reported", "hidden"])
def test_a_chain_can_have_up_to_4080_pixels(lab, controller):
    """Check the limit that results from a transfer of at most 65532 bytes.

    The limit must also apply if the controller does not report it.
    """
    for length in (300, 4080):
        strip = lab.chain(length, controller=controller)
        strip.write("pixels", f"0-{length - 1}=01020304")
        assert len(strip.calls()) == 1
        assert strip.pixels() == ["01020304"] * length
        lab.clear()
    line = lab.refusal(chain_node(4081, controller=controller))
    assert "greeled,chain-length must be 1 to 4080" in line


def test_a_smaller_transfer_limit_lowers_the_maximum_length(lab):
    # The two latches need 250 bytes, and each pixel needs 16 bytes.
    small = dataclasses.replace(PI, max_transfer=4096)
    assert "1 to 240," in lab.refusal(chain_node(241, controller=small))
    lab.clear()
    assert lab.chain(240, controller=small).read("num_pixels") == "240"


def test_latch_between_consecutive_frames_lasts_300_us(lab):
    strip = lab.chain(2)
    lab.sh(f"for n in $(seq 100 199); do echo 000$n >{LEDS}/strip/pixels; "
           "done")
    frames = strip.frames()
    assert [f.data.hex() for f in frames] == \
        [f"000{n}00" for n in range(100, 200)]
    assert all(b.start_ns - a.end_ns >= 300_000
               for a, b in itertools.pairwise(frames))


def test_a_frame_stops_after_the_last_change(lab):
    strip = lab.chain(40)
    colours = [f"{n + 1:02x}" * 4 for n in range(40)]
    strip.write("pixels", " ".join(colours))
    for n, changed in enumerate((0, 39, 3, 20, 36, 39)):
        colours[changed] = f"ffeedd{n:02x}"
        strip.write("pixels", f"{changed}={colours[changed]}")
        assert len(strip.model.frames[-1].data) == 4 * (changed + 1)
        assert strip.pixels() == colours
    # Writes that change nothing must not cause a transfer.
    strip.calls()
    strip.write("pixels", " ".join(colours))
    strip.set("brightness", 255)
    lab.wait(10)
    assert strip.calls() == []


@pytest.mark.parametrize("bus, warning", [
    ({"controller": dataclasses.replace(PI, dma_from=0)}, "no DMA"),
    ({"controller": dataclasses.replace(PI, dma_from=9999)}, "no DMA"),
    ({"beside": 'other@1 { compatible = "other"; reg = <1>; };'},
     "another device")], ids=["no-dma", "dma-unused", "shared"])
def test_an_unreliable_bus_causes_one_warning(lab, bus, warning):
    strip = lab.chain(2, **bus)
    strip.write("pixels", "ff0000")
    strip.write("pixels", "00ff00")
    line, = lab.messages()
    assert warning in line
    assert strip.pixels()[0] == "00ff0000"
