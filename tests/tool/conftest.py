# SPDX-License-Identifier: GPL-2.0
import pytest

from card import CONFIG, Card
from gnsim.host import need
from lab import Machine

BUSYBOX = pytest.param("busybox sh", marks=pytest.mark.second_shell)


def pytest_collection_modifyitems(config, items):
    """BusyBox gets the first of a test's cases, unless all are asked for."""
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
    """The tool starts many processes, which KASAN makes slow."""
    shared = Machine("quick")
    yield shared
    shared.close()


@pytest.fixture(params=["dash", BUSYBOX])
def shell(request):
    """The static BusyBox brings its own awk, sed and so on."""
    need("busybox-static")
    return request.param


@pytest.fixture
def card(shell, tmp_path):
    card = Card(tmp_path / "an sd card", shell.split())
    card.put(CONFIG)
    return card


@pytest.fixture
def etc(lab):
    """An /etc that can be written."""
    lab.sh("""mkdir /run/etc; cd /etc
        cp -a alternatives ld.so.cache passwd group /run/etc
        echo gnled:x:777: >>/run/etc/group; mount --bind /run/etc /etc""")
    yield
    lab.sh("umount /etc; rm -r /run/etc")
