# SPDX-License-Identifier: GPL-2.0
"""Run commands in the guest as an unprivileged member of the group gnled.

The member gets write access only from the project's udev rule, which Debian's
udev daemon applies. Nothing here runs "udevadm settle", because users do not.
"""

import contextlib
import os
import shlex

import pytest

from gnsim.guest import Op
from gnsim.host import ROOT, need
from lab import LEDS, Lab

UID, GNLED_GID = 1000, 777
AS_MEMBER = f"setpriv --reuid {UID} --regid {UID} --groups {GNLED_GID}"
# The member may be unable to read the source tree, so the guest gets a copy.
EXAMPLES = "/run/examples"
# The guest's CPU is infinitely fast, so udev would always finish during the
# shortest sleep. This rule delays the permissions of a trigger's files, as a
# busy board does.
UDEV_DELAY = 0.5
SLOW_RULE = ('ACTION=="change", SUBSYSTEM=="leds", '
             f'RUN+="/bin/sleep {UDEV_DELAY}"')
# The first value runs an example by its "#!" line, which selects dash.
SHELLS = [pytest.param("", id="dash"), "busybox sh"]


def create_accounts(lab):
    """Give the guest a writable /etc with the group gnled and its member."""
    lab.sh(f"""mkdir -p /run/etc/udev/rules.d; cd /etc
        cp -a alternatives ld.so.cache /run/etc; cd /run/etc
        printf '%s\\n' root:x:0:0::/:/bin/sh maker:x:{UID}:{UID}::/:/bin/sh \\
            >passwd
        printf '%s\\n' root:x:0: maker:x:{UID}: gnled:x:{GNLED_GID}:maker \\
            >group
        mount --bind /run/etc /etc""")


class MemberLab(Lab):
    """A Lab in which start(), run(), sh() and running() act as the member.

    `root` is an ordinary Lab on the same guest.
    """

    def __init__(self, root):
        super().__init__(root.machine)
        self.root = root

    def start(self, command):
        return super().start(f"exec {AS_MEMBER} sh -c {shlex.quote(command)}")

    def plug(self, text, prepare=None):
        """Plug in devices, and let time pass as between boot and login."""
        devices = super().plug(text, prepare)
        self.wait(5)
        return devices

    def start_example(self, shell, command):
        """Start an example and return its PID.

        `command` is the example's file name, followed by its arguments.
        """
        return self.start(f"exec {shell} {EXAMPLES}/{command}")

    def example(self, shell, command):
        """Run an example to its end, and return its status and its output."""
        return self.run(f"exec {shell} {EXAMPLES}/{command}")

    def running_example(self, shell, command):
        """Run an example during a `with` block, as running() does."""
        return self.running(*shlex.split(f"{shell} {EXAMPLES}/{command}"))

    @contextlib.contextmanager
    def example_with_input(self, shell, command):
        """Start an example, and yield its PID and a function to send input.

        The function sends each token of its argument as one line. The input
        ends with the `with` block.
        """
        self.root.sh("rm -f /run/input; mkfifo -m 644 /run/input")
        with self.guest.open("/run/input", os.O_RDWR) as fd:
            def send(lines):
                self.guest.call(Op.WRITE, fd, data=b"".join(
                    f"{line}\n".encode() for line in lines.split()))
                self.wait(0.1)

            yield self.start_example(shell, f"{command} </run/input"), send

    def signal_process(self, pid, number):
        """Send a signal to one process, and not to its children."""
        self.guest.call(Op.KILL, pid, number)

    def processes(self):
        """Return the name of each live process of the member."""
        names = []
        for pid in filter(str.isdigit, self.guest.listdir("/proc")):
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                status = self.guest.read(f"/proc/{pid}/status").decode()
                # The guest's init process does not collect orphaned zombies.
                if f"\nUid:\t{UID}\t" in status and "(zombie)" not in status:
                    names.append(status.split()[1])
        return names

    def attributes(self, names):
        """Return the values of those attributes on every LED that has them."""
        return {f"{led}/{name}":
                self.guest.read(f"{LEDS}/{led}/{name}").decode().rstrip("\n")
                for led in self.guest.listdir(LEDS)
                for name in self.guest.listdir(f"{LEDS}/{led}")
                if name in names}


class Udev:
    """Debian's udev daemon with the project's rule, in a Machine's guest."""

    def __init__(self, machine):
        self.machine, self.rig = machine, None

    def start(self):
        """Start the daemon, unless it already runs in the current guest."""
        if self.rig is self.machine.rig:
            return
        need("udev", "busybox-static")
        lab = Lab(self.machine)
        create_accounts(lab)
        lab.sh(f"""cp -R {ROOT}/examples {EXAMPLES}; chmod -R a+rX {EXAMPLES}
            sed 's|/usr/local/bin/gnled|{ROOT}/tools/gnled|' \\
                {ROOT}/udev/90-gnled.rules >/etc/udev/rules.d/90-gnled.rules
            echo '{SLOW_RULE}' >/etc/udev/rules.d/89-slow.rules
            /lib/systemd/systemd-udevd --daemon 2>/run/udevd.log""")
        self.rig = self.machine.rig

    def stop(self):
        """Stop the daemon, and remove its files for the tests that follow."""
        if self.rig and self.rig is self.machine.running:
            Lab(self.machine).sh(f"""udevadm control --exit; umount -l /etc
                rm -r /run/etc /run/udev /run/udevd.log {EXAMPLES}""")
