# SPDX-License-Identifier: GPL-2.0
"""Test "gnled identify" on chains, with a simulated user."""

import math

import pytest

from gnsim.host import ROOT
from viewers import Strip

NAMES = {"R": "red", "G": "green", "B": "blue", "W": "white"}


def identify(workbench, strip, settings):
    """Run identify and its command, and return the questions and the output.

    Standard output must contain only that command.
    """
    workbench.connect("ge1604n", *settings.split())
    status, questions, output = workbench.identify(strip, ">/run/command")
    assert status == 0, output
    command = workbench.lab.guest.read("/run/command").decode()
    assert command.count("\n") == 1
    workbench.apply(command)
    return questions, output + command


def check_picture(workbench, rng, strip, chips):
    """Check random colours. `chips` lists the chip of each pixel."""
    assert workbench.device.read("num_pixels") == str(len(chips))
    workbench.device.write("current_limit_ma", 0)
    expected = [""] * strip.chips
    for first in range(0, len(chips), 400):
        letters = rng.choices("RGBW", k=len(chips[first:first + 400]))
        workbench.device.write("pixels", f"{first}=" + " ".join(
            map(NAMES.get, letters)))
        for chip, letter in zip(chips[first:], letters):
            expected[chip] = letter
    assert strip.picture(workbench.shown()) == expected


@pytest.mark.soak(2)
def test_random_orders_and_lengths_are_identified(workbench, rng, rounds):
    for _ in rounds(4):
        configured = rng.choice([1, 2, 60, rng.randint(3, 300)])
        length = rng.choice([1, configured, *[rng.randint(1, configured)] * 3])
        skip, is_reversed = rng.choice([0, 0, 1, 7]), rng.randrange(2)
        real_order, order = ("".join(rng.sample("RGBW", 4)) for _ in "12")
        strip = Strip(skip + length, real_order)

        questions, _ = identify(
            workbench, strip, f"length={configured} skip={skip} order={order} "
            f"reversed={is_reversed} limit={rng.choice([0, 2, 3000])}")
        assert len(questions) <= 6 + math.ceil(math.log2(configured))
        check_picture(workbench, rng, strip,
                      range(skip, skip + length)[::-1 if is_reversed else 1])


def test_a_long_chain_needs_few_questions(workbench, rng):
    strip = Strip(617, "GRBW")
    questions, output = identify(workbench, strip, "length=1000 limit=900")
    assert len(questions) <= 16
    assert output.endswith("\nsudo gnled setup change strip order=GRBW "
                           "length=617\n")
    assert workbench.device.read("current_limit_ma") == "900"
    check_picture(workbench, rng, strip, range(617))


@pytest.mark.parametrize("settings, length, chips, removed", [
    ("length=12 serpentine=3 reversed=1", 6, [5, 4, 3, 0, 1, 2], []),
    ("length=12 serpentine=3", 5, range(5), ["serpentine=3"]),
    ("grid=2x2 runs=columns", 4, [0, 2, 1, 3], []),
    ("grid=3x3 runs=columns zigzag=1 corner=top-right skip=2", 7, range(2, 7),
     ["grid=3x3", "runs=columns", "zigzag=1", "corner=top-right"]),
    ("length=12 zones=a:0-4", 5, range(5), []),
    ("length=12 zones=a:0-4", 4, range(4), ["zones=a:0-4"]),
    ("length=60 wiring=strip", 3, range(3), ["wiring="])])
def test_the_command_removes_only_what_no_longer_fits(workbench, rng, settings,
                                                      length, chips, removed):
    strip = Strip(length, "BWRG")
    _, output = identify(workbench, strip, settings)
    notes = [line for line in output.splitlines() if "no longer fits" in line]
    assert len(notes) == len(removed)
    assert all(setting in note for setting, note in zip(removed, notes))
    check_picture(workbench, rng, strip, list(chips))


def test_a_longer_chain_keeps_its_configured_length(workbench):
    _, output = identify(workbench, Strip(30, "RGBW"), "length=20")
    assert "at least the 20 pixels" in output
    assert workbench.device.read("num_pixels") == "20"


@pytest.mark.parametrize("answers, message", [
    ("n", "not to DOUT"), ("y r '?'", "RGB chips"),
    ("y r g green w", "name the same colour"), ("y r g b w n", "stopped")])
def test_unusable_answers_give_no_command(lab, shell, answers, message):
    lab.chain()
    status, output = lab.run(f"printf '%s\\n' {answers} | {shell} "
                             f"{ROOT}/tools/gnled identify >/run/command")
    assert status == 1 and message in output
    assert lab.guest.read("/run/command") == b""
