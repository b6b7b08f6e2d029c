# SPDX-License-Identifier: GPL-2.0
"""Run the KUnit suites of kunit/ in the shared guest."""

import re

from gnsim.guest import DEBUG

# The number of test cases in each suite. The counts reveal a suite or a case
# that did not run.
SUITES = {"gnled-tokens": 3, "gnled-glyphs": 1, "gnled-parse": 3,
          "gnled-layout": 1, "gnled-wiring": 2, "gnled-frames": 2,
          "ge1604n-parse": 4, "ge1604n-format": 1, "ge1604n-levels": 3,
          "ge1604n-encode": 3}


def test_kunit_suites_pass(lab):
    lab.guest.insmod("gnled-test")
    results = {suite: lab.guest.read(f"{DEBUG}/kunit/{suite}/results").decode()
               for suite in lab.guest.listdir(f"{DEBUG}/kunit")}
    lab.guest.rmmod("gnled-test")
    for text in results.values():
        assert "not ok" not in text and "SKIP" not in text, text
    assert {suite: len(re.findall(r"ok \d+ (?:- )?test_", text))
            for suite, text in results.items()} == SUITES
