# SPDX-License-Identifier: GPL-2.0
import pytest

from card import CONFIG, Card
from gnsim.host import need
from lab import Machine


@pytest.fixture(scope="module")
def machine():
    """The tool starts many processes, which KASAN makes slow."""
    shared = Machine("quick")
    yield shared
    shared.close()


@pytest.fixture(params=["dash", "busybox sh"])
def card(request, tmp_path):
    """The static BusyBox brings its own awk, sed and so on."""
    need("busybox-static")
    card = Card(tmp_path / "an sd card", request.param.split())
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
