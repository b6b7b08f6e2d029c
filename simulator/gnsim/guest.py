# SPDX-License-Identifier: GPL-2.0
"""Boot a guest kernel and make system calls in it from the host.

The guest is User-Mode Linux, or an x86 kernel in QEMU when a test needs
several CPUs. Its init process is the agent (guest/agent.c), which receives
requests on a socket, makes the system calls and returns their results.
"""

import contextlib
import enum
import os
import shutil
import signal
import socket
import struct
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import libfdt

from .host import (CACHE, ROOT, SIM, SimError, cached, locked, need, run,
                   supervised)
from .kernel import Kernel, digest

# The agent's operations. The order must match enum op in guest/agent.c.
Op = enum.IntEnum("Op", "OPEN CLOSE READ WRITE SEEK FSYNC LIST MKDIR MOUNT "
                  "INSMOD RMMOD SLEEP PTY SPAWN WAIT KILL POWEROFF", start=0)

DEBUG = "/sys/kernel/debug"
MS_BIND = 4096
CHUNK = 1 << 20
# The result of a call that was interrupted because the guest shut down.
POWERED_OFF = -1 << 63
OPTIONS = ["loglevel=5", "printk.time=0", "panic=-1", "no_console_suspend",
           "kunit.enable=1"]
# These come from the x86 boot protocol: the offset of the setup_data pointer
# in the kernel's header, and the setup_data type of a device tree.
SETUP_DATA_POINTER = 0x250
SETUP_DTB = 2
SETUP_DATA_ADDRESS = 512 << 20  # between the kernel and the initrd
FIRST_VIRTIO_BUS = "virtio_mmio.device=512@0xfeb00000:5"


class PoweredOff(SimError):
    """The guest has shut down. `wire` is the unread part of its wire log."""

    def __init__(self, wire: bytes) -> None:
        super().__init__("the guest has powered off")
        self.wire = wire


def static_program(source: Path) -> Path:
    """Compile one C file, linked statically so that it runs in any guest."""
    directory = CACHE / f"{source.stem}-{digest(source.read_text())}"
    with cached(directory) as fill:
        if fill:
            run(["gcc", "-O2", "-Wall", "-Werror", "-static", "-pthread",
                 "-o", directory / source.stem, source])
    return directory / source.stem


class Guest:
    """A running guest kernel, with methods that make system calls in it.

    User-Mode Linux runs in virtual time, which advances only during calls that
    wait.
    """

    def __init__(self, kernel: Kernel, modules: Path, dtb: bytes,
                 files: Sequence[Path] = (), timeout: float = 300) -> None:
        """Boot `kernel` with the device tree `dtb`.

        `modules` is the directory of the built modules. `files` are the host's
        paths that the guest needs to see. A call fails if the guest does not
        reply within `timeout` seconds of real time.
        """
        self.kernel = kernel
        # Take the lock because another process may be running make in this
        # directory, and make creates and deletes subdirectories.
        with locked(modules):
            self._modules = {ko.stem: ko for ko in modules.rglob("*.ko")}
        self._work = tempfile.TemporaryDirectory(prefix="gnled-")
        work = Path(self._work.name)
        (work / "board.dtb").write_bytes(dtb)
        self._console = open(work / "console", "a+b")
        self._logged = 0
        self._link, guest_end = socket.socketpair()
        self._link.settimeout(timeout)
        boot = self._uml if kernel.arch == "um" else self._qemu
        self._process = contextlib.ExitStack()
        with guest_end:
            self._process.enter_context(supervised(
                boot(work, guest_end.fileno(), files),
                stdin=subprocess.DEVNULL, stdout=self._console,
                stderr=self._console, pass_fds=[guest_end.fileno()]))
        try:
            self._mount_all(files)
        except BaseException:
            self.close()
            raise

    def _uml(self, work: Path, link: int, _: Sequence[Path]) -> list[str]:
        """Return the command line that boots User-Mode Linux."""
        clock = self.kernel.symbol("time_travel_time")
        return [str(self.kernel.image), "mem=512M", "time-travel=inf-cpu",
                f"uml_dir={work}", f"dtb={work}/board.dtb", "root=/dev/root",
                "rootfstype=hostfs", "ro", "console=tty0", "con=null",
                "con0=null,fd:1", *OPTIONS,
                f'init="{static_program(SIM / "guest/agent.c")}"', "--",
                f'"{self.module("gnsim")}"',
                f'"clock={clock} host_fd={link}"', f"{DEBUG}/gnsim/host"]

    def _qemu_kernel_options(self, work: Path) -> list[str]:
        """Return QEMU's options for loading the kernel and its device tree.

        The -dtb option of QEMU 10 does not pass a tree to an x86 kernel. So
        load the tree as setup_data, and patch a copy of the kernel's header to
        point to it.
        """
        fdt = libfdt.Fdt((work / "board.dtb").read_bytes())
        # With this property, Linux would look for its CPUs in the device tree
        # instead of asking the BIOS.
        fdt.delprop(0, "compatible")
        dtb = bytes(fdt.as_bytearray())
        (work / "setup").write_bytes(
            struct.pack("<QII", 0, SETUP_DTB, len(dtb)) + dtb)
        image = bytearray(self.kernel.image.read_bytes())
        struct.pack_into("<Q", image, SETUP_DATA_POINTER, SETUP_DATA_ADDRESS)
        (work / "kernel").write_bytes(image)
        return ["-kernel", f"{work}/kernel", "-device",
                f"loader,file={work}/setup,addr={SETUP_DATA_ADDRESS},"
                "force-raw=on"]

    def _qemu(self, work: Path, link: int, files: Sequence[Path]) -> list[str]:
        """Build an initramfs and return the command line that boots QEMU."""
        need("qemu-system-x86", "busybox-static", "cpio")
        root = work / "root"
        for name in ("bin", "dev", "proc", "run", "sys", "tmp"):
            (root / name).mkdir(parents=True)
        shutil.copy(static_program(SIM / "guest/agent.c"), root / "init")
        shutil.copy("/bin/busybox", root / "bin")
        (root / "bin/sh").symlink_to("busybox")
        for path in [*files, *self._modules.values()]:
            copy = root / path.relative_to("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
        run(["sh", "-c", "find . | cpio -o -H newc >../initrd"], cwd=root)
        # KVM is not used: inside another virtual machine, it may open
        # successfully and then hang.
        return ["qemu-system-x86_64", "-accel", "tcg", "-smp", "2", "-m", "1G",
                "-M", "microvm,acpi=off,auto-kernel-cmdline=off",
                "-nodefaults", "-nic", "none", "-display", "none",
                "-no-reboot", "-serial", "stdio",
                "-device", "virtio-serial-device,bus=virtio-mmio-bus.0",
                "-chardev", f"socket,id=link,fd={link}",
                "-device", "virtserialport,chardev=link",
                *self._qemu_kernel_options(work), "-initrd", f"{work}/initrd",
                "-append",
                f'console=ttyS0 {FIRST_VIRTIO_BUS} {" ".join(OPTIONS)} -- '
                f'"{self.module("gnsim")}" clock=0 /dev/vport0p1']

    def _mount(self, source: str, target: str, kind: str = "") -> None:
        """Mount a file system, or make a bind mount if `kind` is empty."""
        for directory in [*reversed(Path(target).parents), Path(target)]:
            with contextlib.suppress(FileExistsError):
                self.call(Op.MKDIR, data=bytes(directory))
        self.call(Op.MOUNT, 0 if kind else MS_BIND,
                  data=os.fsencode(f"{source}\0{target}\0{kind}"))

    def _mount_all(self, files: Sequence[Path]) -> None:
        self._mount("none", "/proc", "proc")
        self._mount("none", "/dev/pts", "devpts")
        self._mount("none", "/run", "tmpfs")
        if self.kernel.arch != "um":
            return
        # Scripts expect /tmp and /run to be writable, so each gets a tmpfs.
        # That hides any host files that the guest needs from there, so bind-
        # mount their directories back in. If such a file is directly in /tmp,
        # the guest uses the host's /tmp instead.
        self._mount("/", "/run/host")
        needed = {path if path.is_dir() else path.parent
                  for path in (ROOT, CACHE, *files)}
        if Path("/tmp") not in needed:
            self._mount("none", "/tmp", "tmpfs")
        for path in sorted(needed):
            if {Path("/tmp"), Path("/run")} & set(path.parents):
                self._mount(f"/run/host{path}", str(path))

    def close(self) -> None:
        self._process.close()
        self._link.close()
        self._console.close()
        self._work.cleanup()

    def log(self) -> list[str]:
        """Return the kernel's warnings and errors since the last call."""
        text = os.pread(self._console.fileno(), 1 << 30, self._logged)
        text = text[:text.rfind(b"\n") + 1]
        self._logged += len(text)
        return list(filter(None, text.decode(errors="replace").splitlines()))

    def _receive(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            try:
                more = self._link.recv(size - len(data))
            except TimeoutError:
                more = b""
                why = ("is not responding; a loop that never sleeps stops "
                       "the guest's virtual time")
            except ConnectionError:
                more, why = b"", "has died"
            else:
                why = "has died"
            if not more:
                tail = "\n".join(self.log()[-120:])
                raise SimError(f"{tail}\nthe guest {why}")
            data += more
        return bytes(data)

    def _send(self, op: Op, args: Sequence[int], data: bytes) -> None:
        # If the guest has died, _receive() reports that with the kernel log.
        with contextlib.suppress(ConnectionError):
            self._link.sendall(struct.pack("<5q", op, len(data),
                                           *[*args, 0, 0, 0][:3]) + data)

    def _call(self, op: Op, *args: int,
              data: bytes = b"") -> tuple[int, bytes]:
        self._send(op, args, data)
        ret, size = struct.unpack("<2q", self._receive(16))
        if ret == POWERED_OFF:
            raise PoweredOff(
                b"".join(iter(lambda: self._link.recv(CHUNK), b"")))
        if ret < 0:
            raise OSError(-ret, os.strerror(-ret), data[:200])
        return ret, self._receive(size)

    def call(self, op: Op, *args: int, data: bytes = b"") -> int:
        """Make one system call in the guest. Raise OSError if it fails."""
        return self._call(op, *args, data=data)[0]

    def fetch(self, fd: int, size: int = CHUNK) -> bytes:
        """Make one read() call on a file descriptor of the guest."""
        return self._call(Op.READ, fd, size)[1]

    def fetch_all(self, fd: int) -> bytes:
        """Read from a file descriptor of the guest until the end of file."""
        return b"".join(iter(lambda: self.fetch(fd), b""))

    @contextlib.contextmanager
    def open(self, path: str, flags: int = os.O_RDONLY) -> Iterator[int]:
        fd = self.call(Op.OPEN, flags, data=os.fsencode(path))
        try:
            yield fd
        finally:
            self.call(Op.CLOSE, fd)

    def read(self, path: str) -> bytes:
        with self.open(path) as fd:
            return self.fetch_all(fd)

    def write(self, path: str, data: bytes | str | int, flags: int = 0) -> int:
        """Open a file and make one write() call.

        A string or a number gets a trailing newline, as with echo. Bytes are
        written unchanged.
        """
        if not isinstance(data, bytes):
            data = f"{data}\n".encode()
        with self.open(path, os.O_WRONLY | flags) as fd:
            return self.call(Op.WRITE, fd, data=data)

    def listdir(self, path: str) -> list[str]:
        with self.open(path) as fd:
            raw = b"".join(iter(lambda: self._call(Op.LIST, fd)[1], b""))
        names, at = set(), 0
        # Each entry is a struct linux_dirent64, with d_reclen at offset 16 and
        # d_name at offset 19.
        while at < len(raw):
            names.add(os.fsdecode(raw[at + 19:raw.index(0, at + 19)]))
            at += struct.unpack_from("<H", raw, at + 16)[0]
        return sorted(names - {".", ".."})

    def sleep(self, seconds: float) -> None:
        self.call(Op.SLEEP, round(seconds * 1e9))

    def module(self, name: str) -> Path:
        """Return the path of a module's .ko file."""
        return self._modules[name]

    def insmod(self, name: str) -> None:
        self.call(Op.INSMOD, data=bytes(self.module(name)))

    def rmmod(self, name: str) -> None:
        self.call(Op.RMMOD, data=name.replace("-", "_").encode())

    def spawn(self, command: str, fd: int) -> int:
        """Start a shell command with its output on `fd`. Return its PID."""
        return self.call(Op.SPAWN, fd, data=os.fsencode(command))

    def wait(self, pid: int, seconds: float) -> int | None:
        """Return a child's exit code, or None if `seconds` pass first."""
        try:
            return os.waitstatus_to_exitcode(
                self.call(Op.WAIT, round(seconds * 1e9), pid))
        except TimeoutError:
            return None

    def kill(self, pid: int, number: int = signal.SIGKILL) -> None:
        """Send a signal to a child's whole process group."""
        with contextlib.suppress(ProcessLookupError):
            self.call(Op.KILL, -pid, number)

    def power_off(self) -> bytes:
        """Shut the guest down and return the unread part of its wire log."""
        try:
            self.call(Op.POWEROFF)
        except PoweredOff as end:
            return end.wire
        raise SimError("the guest has not powered off")
