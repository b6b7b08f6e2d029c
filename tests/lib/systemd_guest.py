# SPDX-License-Identifier: GPL-2.0
"""Boot Debian's systemd as the init process of a guest.

The guest's root is the host's, so systemd sees only the units in UNITS and
those in the guest's own /etc. It therefore starts none of the host's services.
"""

import contextlib
import signal
import uuid
from unittest import mock

from gnsim import guest
from gnsim.host import SIM, need
from lab import Lab, Machine, kernel_warnings

BOOT_ID = uuid.UUID(int=1640)
# add_proc_sys() provides the directories of the processes up to this number.
LAST_PID = 4000
SYSINIT_UNITS = ["systemd-journald.service", "systemd-udevd.service",
                 "systemd-udev-trigger.service"]
UNITS = [*SYSINIT_UNITS, "systemd-journald.socket",
         "systemd-udevd-control.socket", "systemd-udevd-kernel.socket",
         "sysinit.target", "basic.target", "multi-user.target",
         "time-set.target"]
# This is the guest's first process. It starts the simulator's agent, and turns
# into systemd when it receives SIGUSR1.
INIT = """#!/bin/sh
export container=guest SYSTEMD_UNIT_PATH=/etc/systemd/system:/run/units
export SYSTEMD_GENERATOR_PATH=/run/none SYSTEMD_LOG_TARGET=journal
trap 'exec /lib/systemd/systemd --unit=multi-user.target --show-status=no' USR1
'{agent}' "$@" &
wait
"""


@contextlib.contextmanager
def guest_for_systemd(directory):
    """Yield a Lab on a new guest, in which start_systemd() can be called.

    The guest can read the host's `directory`.
    """
    need("systemd", "udev")
    init = directory / "init"
    init.write_text(INIT.format(
        agent=guest.static_program(SIM / "guest/agent.c")))
    init.chmod(0o755)
    machine = Machine("debug", "GCOV_PROFILE=y", files=[directory])
    try:
        with mock.patch.object(guest, "static_program", lambda _: init):
            lab = Lab(machine)
        with lab:
            yield lab
            assert int(lab.sh("echo $$")) < LAST_PID
    finally:
        machine.close()


def add_proc_sys(lab):
    """Provide the files in /proc/sys that systemd needs.

    The guest's kernel is built without that directory, and nothing can be
    added to a real /proc. So /proc becomes a tmpfs with a link to each real
    entry, including those of future processes.
    """
    lab.sh(f"""mount -t tmpfs none /proc; cd /proc
        mkdir -p .real sys/kernel/random; mount -t proc none .real
        ln -s .real/[a-z]* $(seq -f .real/%g {LAST_PID}) .
        echo {BOOT_ID} >sys/kernel/random/boot_id
        echo board >sys/kernel/hostname; : >sys/kernel/domainname""")


def start_systemd(lab):
    """Boot systemd up to multi-user.target. /etc must be writable."""
    lab.sh(f"""mkdir -p /run/units/sysinit.target.wants; cd /lib/systemd/system
        cp {" ".join(UNITS)} /run/units; cd /run/units/sysinit.target.wants
        for unit in {" ".join(SYSINIT_UNITS)}; do ln -s ../$unit; done
        mount -t tmpfs none /var; echo {BOOT_ID.hex} >/etc/machine-id""")
    add_proc_sys(lab)
    lab.guest.call(guest.Op.KILL, 1, signal.SIGUSR1)
    lab.wait(2)
    assert lab.run("systemctl is-system-running") == (0, "running\n")
    # systemd prints notes about the kernel's missing features on the console,
    # where they would count as kernel warnings. A splat still fails here.
    kernel_warnings(lab.guest)
