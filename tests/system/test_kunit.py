# SPDX-License-Identifier: GPL-2.0
import re

import pytest

from gnsim.guest import DEBUG


@pytest.mark.parametrize("suite, cases", [("text", 3), ("frames", 2),
                                          ("encode", 3)])
def test_kunit(lab, suite, cases):
    lab.guest.insmod(f"gnled-{suite}-test")
    results = lab.guest.read(f"{DEBUG}/kunit/gnled-{suite}/results").decode()
    lab.guest.rmmod(f"gnled-{suite}-test")
    assert "not ok" not in results and "SKIP" not in results
    assert len(re.findall(r"ok \d+ (?:- )?test_", results)) == cases, results
