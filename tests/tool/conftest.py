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
