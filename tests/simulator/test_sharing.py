# SPDX-License-Identifier: GPL-2.0
"""Test that several processes can safely share the build cache."""

import shutil
import threading
import time

from gnsim import kernel
from gnsim.host import locked
from gnsim.rig import Rig


def test_a_guest_waits_for_the_build_of_its_modules(tmp_path):
    linux = kernel.build("quick")
    built, directory = linux.modules(), tmp_path / "modules"
    with locked(built):
        modules = list(built.rglob("*.ko"))
    begun = threading.Event()

    def build():
        with locked(directory):
            directory.mkdir()
            begun.set()
            time.sleep(0.5)
            for module in modules:
                shutil.copy(module, directory)

    builder = threading.Thread(target=build)
    builder.start()
    begun.wait()
    rig = Rig(linux, directory, files=[directory])
    try:
        rig.load()
        assert "gn1640" in rig.guest.listdir("/sys/module")
    finally:
        rig.guest.close()
        builder.join()
