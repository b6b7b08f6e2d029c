# SPDX-License-Identifier: GPL-2.0
"""Test the units of limit= and clock=."""

import itertools
import subprocess

import pytest

from card import PANEL
from gnsim.host import ROOT

LIB = ROOT / "tools/gnled.d"
NUMBERS = ["", "0", "2", "+2", "++2", "-2", "007", "1.5", "1,5", ".5", "2.",
           "1.0", "1.00", "1.000", "1,000", "1.500", "0.001", "0.0015",
           "1.50000", "1.2.3", "1e3", "0x10", "1 000"]
UNITS = ["", "A", " a", "mA", "MA", " milliamps", "Amperes", "amp", "m", "V",
         "Hz", "mA mA"]


def test_a_limit_has_the_same_rules_as_in_a_saved_file(shell):
    values = ["".join(pair) for pair in itertools.product(NUMBERS, UNITS)]
    findings = subprocess.check_output(
        ["awk", "-v", "names=current_limit_ma", "-v", "mark=#", "-f",
         LIB / "commands/saved/parse.awk"], text=True,
        input="".join(f"current_limit_ma={value}\n" for value in values))
    expected = [int(line.partition("=")[2]) if line.startswith("setting")
                else None for line in findings.splitlines()]
    converted = subprocess.check_output(
        [*shell.split(), "-euc", """. "$0"; for value; do
            convert_quantity mA "$value" || quantity=; echo "$quantity"
         done""", LIB / "helpers/units.sh", *values], text=True)
    actual = [int(line) if line else None for line in converted.splitlines()]
    assert dict(zip(values, actual)) == dict(zip(values, expected))
    assert 1500 in actual and None in actual


@pytest.mark.parametrize("typed, stored", [
    ("limit=2A", "limit=2000"), ("limit=1.5A", "limit=1500"),
    ("limit=500mA", "limit=500"), ("clock=100kHz", "clock=100000"),
    ("clock=1MHz", "clock=1000000"), ("clock=0.0125 MHz", "clock=12500"),
    ("clock=500Hz", "clock=500")])
def test_a_unit_is_converted(card, typed, stored):
    card.setup(*(PANEL if "clock" in typed else ("ge1604n", "length=8")),
               typed)
    assert f",{stored}\n" in card.text


@pytest.mark.parametrize("typed", [
    "limit=1.500", "limit=1.5", "limit=1001A", "limit=2kHz", "limit=A",
    "limit=", "limit=99999999999999999999A", "clock=1.1MHz", "clock=99Hz",
    "clock=1k", "clock=2A"])
def test_an_ambiguous_or_impossible_quantity_is_rejected(card, typed):
    assert "or have a unit" in card.refused(
        *(PANEL if "clock" in typed else ("ge1604n", "length=8")), typed)
