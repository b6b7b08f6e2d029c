# SPDX-License-Identifier: GPL-2.0
"""A pytest plugin that divides the time of "make soak" among the random tests.

A random test loops over `rounds(count)`. That runs `count` times, and in a
soak continues until the test's share of the time is used up. A test that is
marked `soak(weight)` gets that many shares instead of one.

A soak uses two processes. One runs the tests of the shared guest, and the
other runs the rest, so each process shares the whole duration among its own
tests.
"""

import itertools
import time

import pytest

from gnsim import kernel

# The fraction of the time that is reserved for the last rounds and the leak
# checks.
RESERVE = 0.04


def pytest_addoption(parser):
    parser.addoption("--soak", type=float, nargs="?", const=30, default=0,
                     metavar="MINUTES", help="run only the random tests and "
                     "the leak checks, for this long in total")


def pytest_configure(config):
    minutes = config.getoption("--soak")
    if hasattr(config, "workerinput"):
        config.soak_end = config.workerinput["soak_end"]
        return
    # The kernels are built only once, so that time is not part of the budget.
    for flavour in kernel.FLAVOURS if minutes else ():
        kernel.build(flavour)
    config.soak_end = time.monotonic() + 60 * minutes * (1 - RESERVE)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["soak_end"] = node.config.soak_end


def weight(item):
    """Return the number of shares of the soak's time that a test gets."""
    if marker := item.get_closest_marker("soak"):
        return marker.args[0]
    return int("share_end" in item.fixturenames)


def group(item):
    return item.get_closest_marker("xdist_group").args[0]


def select(items):
    """Keep the tests of a soak, and put each in one of the two processes."""
    items[:] = [item for item in items
                if weight(item) or item.get_closest_marker("soak")]
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group("others"))


@pytest.fixture
def share_end(request):
    """The time.monotonic() at which this test's share ends.

    A share is taken from the time that remains, so a test that overruns
    shortens the later ones. Outside a soak the share is empty.
    """
    config, test, now = request.config, request.node, time.monotonic()
    if not config.getoption("--soak"):
        return now
    items = request.session.items
    remaining = items[items.index(test):]
    if hasattr(config, "workerinput"):
        remaining = [item for item in remaining if group(item) == group(test)]
    part = weight(test) / sum(map(weight, remaining))
    return now + part * (config.soak_end - now)


@pytest.fixture
def rounds(share_end, request, record_property):
    """A function that yields the round numbers of a random test, from 0."""
    def count(minimum):
        for n in itertools.count():
            if n >= minimum and time.monotonic() >= share_end:
                break
            yield n
        if request.config.getoption("--soak"):
            record_property(request.node.name, f"{n} rounds")
    return count
