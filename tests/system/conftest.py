# SPDX-License-Identifier: GPL-2.0
"""Fixtures for the tests that act as an unprivileged user."""

import pytest

from member import MemberLab, Udev


@pytest.fixture(scope="module")
def udev(machine):
    """The udev daemon. Starting it is slow, so a module's tests share it."""
    daemon = Udev(machine)
    yield daemon
    daemon.stop()


@pytest.fixture
def member(udev, lab):
    """A Lab whose commands run as a member of gnled, under the udev daemon."""
    udev.start()
    member = MemberLab(lab)
    yield member
    member.wait()
    assert member.processes() == []
