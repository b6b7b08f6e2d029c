# SPDX-License-Identifier: GPL-2.0
"""Fixtures for the tests of the gnled tool.

Most tests run the tool under both dash and BusyBox. They run it either on a
Card, which is a directory on the host, or in a guest with the drivers loaded.
"""

import pytest

from card import CONFIG, Card
from gnsim.host import need
from lab import Machine
from workbench import Workbench

BUSYBOX = pytest.param("busybox sh", marks=pytest.mark.second_shell)


def pytest_collection_modifyitems(config, items):
    """Run only the first case of each test under BusyBox, to save time.

    With --all-shells or --soak, every case runs under both shells.
    """
    if config.getoption("--all-shells") or config.getoption("--soak"):
        return
    seen, kept = set(), []
    for item in items:
        if item.get_closest_marker("second_shell"):
            if item.function in seen:
                continue
            seen.add(item.function)
        kept.append(item)
    items[:] = kept


@pytest.fixture(scope="module")
def machine():
    """A guest without KASAN, which would slow the tool's many processes."""
    shared = Machine("quick")
    yield shared
    shared.close()


@pytest.fixture(params=["dash", BUSYBOX])
def shell(request):
    """The command line of the shell that runs the tool.

    The static BusyBox also runs its own awk, sed and other utilities, so the
    tool is tested with a second implementation of those too.
    """
    need("busybox-static")
    return request.param


@pytest.fixture
def card(shell, tmp_path):
    """A Raspberry Pi 4 card. Its path contains spaces, to test quoting."""
    card = Card(tmp_path / "an sd card", shell.split())
    card.put(CONFIG)
    return card


@pytest.fixture
def workbench(card, lab, shell):
    return Workbench(card, lab, shell)


@pytest.fixture
def etc(lab):
    """Give the guest a writable /etc, in which the group gnled has ID 777."""
    lab.sh("""mkdir /run/etc; cd /etc
        cp -a alternatives ld.so.cache passwd group /run/etc
        echo gnled:x:777: >>/run/etc/group; mount --bind /run/etc /etc""")
    yield
    lab.sh("umount /etc; rm -r /run/etc")
