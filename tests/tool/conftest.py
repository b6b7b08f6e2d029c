# SPDX-License-Identifier: GPL-2.0
import pytest

from lab import Machine


@pytest.fixture(scope="module")
def machine():
    """The tool starts many processes, which KASAN makes slow."""
    shared = Machine("quick")
    yield shared
    shared.close()
