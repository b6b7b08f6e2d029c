# SPDX-License-Identifier: GPL-2.0
"""Boot a guest and make system calls in it, through guest/agent.c."""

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

Op = enum.IntEnum("Op", "OPEN CLOSE READ WRITE SEEK FSYNC LIST MKDIR MOUNT "
                  "INSMOD RMMOD SLEEP PTY SPAWN WAIT KILL POWEROFF", start=0)

DEBUG = "/sys/kernel/debug"
MS_BIND = 4096
CHUNK = 1 << 20
POWERED_OFF = -1 << 63  # the result of a call that a shutdown cuts short
OPTIONS = ["loglevel=5", "printk.time=0", "panic=-1", "no_console_suspend",
           "kunit.enable=1"]
# From x86's boot protocol: the header's pointer to setup data, and its type.
SETUP_DATA_POINTER = 0x250
SETUP_DTB = 2
SETUP_DATA_ADDRESS = 512 << 20  # between the kernel and the initrd
FIRST_VIRTIO_BUS = "virtio_mmio.device=512@0xfeb00000:5"


class PoweredOff(SimError):
    """The guest has shut down. `wire` is what the recorder still held."""

    def __init__(self, wire: bytes) -> None:
        super().__init__("the guest has powered off")
        self.wire = wire


def static_program(source: Path) -> Path:
    """Build one C file so that it runs in any guest."""
    folder = CACHE / f"{source.stem}-{digest(source.read_text())}"
    with cached(folder) as fill:
        if fill:
            run(["gcc", "-O2", "-Wall", "-Werror", "-static", "-pthread",
                 "-o", folder / source.stem, source])
    return folder / source.stem


class Guest:
    """Under User-Mode Linux, time passes only in calls that wait."""

    def __init__(self, kernel: Kernel, modules: Path, dtb: bytes,
                 files: Sequence[Path] = (), patience: float = 300) -> None:
        """`files` are the host's paths that the guest needs to see."""
        self.kernel = kernel
        # Another process may be running make there, which creates and deletes
        # folders as it goes.
        with locked(modules):
            self._modules = {ko.stem: ko for ko in modules.rglob("*.ko")}
        self._work = tempfile.TemporaryDirectory(prefix="gnled-")
        work = Path(self._work.name)
        (work / "board.dtb").write_bytes(dtb)
        self._console = open(work / "console", "a+b")
        self._logged = 0
        self._link, theirs = socket.socketpair()
        self._link.settimeout(patience)
        boot = self._uml if kernel.arch == "um" else self._qemu
        self._process = contextlib.ExitStack()
        with theirs:
            self._process.enter_context(supervised(
                boot(work, theirs.fileno(), files), stdin=subprocess.DEVNULL,
                stdout=self._console, stderr=self._console,
                pass_fds=[theirs.fileno()]))
        try:
            self._mount_all(files)
        except BaseException:
            self.close()
            raise

    def _uml(self, work: Path, link: int, _: Sequence[Path]) -> list[str]:
        clock = self.kernel.symbol("time_travel_time")
        return [str(self.kernel.image), "mem=512M", "time-travel=inf-cpu",
                f"uml_dir={work}", f"dtb={work}/board.dtb", "root=/dev/root",
                "rootfstype=hostfs", "ro", "console=tty0", "con=null",
                "con0=null,fd:1", *OPTIONS,
                f'init="{static_program(SIM / "guest/agent.c")}"', "--",
                f'"{self.module("gnsim")}"',
                f'"clock={clock} host_fd={link}"', f"{DEBUG}/gnsim/host"]

    def _hand_over_tree(self, work: Path) -> list[str]:
        """QEMU 10's own -dtb does not get a tree to an x86 kernel."""
        fdt = libfdt.Fdt((work / "board.dtb").read_bytes())
        # Or Linux would look for its CPUs in the tree, and not ask the BIOS.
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
        # Not KVM: inside another virtual machine it may open and then hang.
        return ["qemu-system-x86_64", "-accel", "tcg", "-smp", "2", "-m", "1G",
                "-M", "microvm,acpi=off,auto-kernel-cmdline=off",
                "-nodefaults", "-nic", "none", "-display", "none",
                "-no-reboot", "-serial", "stdio",
                "-device", "virtio-serial-device,bus=virtio-mmio-bus.0",
                "-chardev", f"socket,id=link,fd={link}",
                "-device", "virtserialport,chardev=link",
                *self._hand_over_tree(work), "-initrd", f"{work}/initrd",
                "-append",
                f'console=ttyS0 {FIRST_VIRTIO_BUS} {" ".join(OPTIONS)} -- '
                f'"{self.module("gnsim")}" clock=0 /dev/vport0p1']

    def _mount(self, source: str, target: str, kind: str = "") -> None:
        for folder in [*reversed(Path(target).parents), Path(target)]:
            with contextlib.suppress(FileExistsError):
                self.call(Op.MKDIR, data=bytes(folder))
        self.call(Op.MOUNT, 0 if kind else MS_BIND,
                  data=os.fsencode(f"{source}\0{target}\0{kind}"))

    def _mount_all(self, files: Sequence[Path]) -> None:
        self._mount("none", "/proc", "proc")
        self._mount("none", "/dev/pts", "devpts")
        self._mount("none", "/run", "tmpfs")
        if self.kernel.arch != "um":
            return
        # Scripts expect to write to /tmp and /run, but may be kept there.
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
        """The kernel's new warnings and errors."""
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
                why = ("does not answer; a loop that never sleeps stops "
                       "its virtual time")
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
        with contextlib.suppress(ConnectionError):  # the reply will say why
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
        """One system call. Raises OSError as the real one would."""
        return self._call(op, *args, data=data)[0]

    def fetch(self, fd: int, size: int = CHUNK) -> bytes:
        return self._call(Op.READ, fd, size)[1]

    def fetch_all(self, fd: int) -> bytes:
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
        """One write, as echo makes it: all but bytes get a newline."""
        if not isinstance(data, bytes):
            data = f"{data}\n".encode()
        with self.open(path, os.O_WRONLY | flags) as fd:
            return self.call(Op.WRITE, fd, data=data)

    def listdir(self, path: str) -> list[str]:
        with self.open(path) as fd:
            raw = b"".join(iter(lambda: self._call(Op.LIST, fd)[1], b""))
        names, at = set(), 0
        while at < len(raw):
            names.add(os.fsdecode(raw[at + 19:raw.index(0, at + 19)]))
            at += struct.unpack_from("<H", raw, at + 16)[0]
        return sorted(names - {".", ".."})

    def sleep(self, seconds: float) -> None:
        self.call(Op.SLEEP, round(seconds * 1e9))

    def module(self, name: str) -> Path:
        return self._modules[name]

    def insmod(self, name: str) -> None:
        self.call(Op.INSMOD, data=bytes(self.module(name)))

    def rmmod(self, name: str) -> None:
        self.call(Op.RMMOD, data=name.replace("-", "_").encode())

    def spawn(self, command: str, fd: int) -> int:
        return self.call(Op.SPAWN, fd, data=os.fsencode(command))

    def wait(self, pid: int, seconds: float) -> int | None:
        """A child's exit code, or None if it still runs after so long."""
        try:
            return os.waitstatus_to_exitcode(
                self.call(Op.WAIT, round(seconds * 1e9), pid))
        except TimeoutError:
            return None

    def kill(self, pid: int, number: int = signal.SIGKILL) -> None:
        """Signal a child and all that it started."""
        with contextlib.suppress(ProcessLookupError):
            self.call(Op.KILL, -pid, number)

    def power_off(self) -> bytes:
        """Shut down, and return what the recorder still held."""
        try:
            self.call(Op.POWEROFF)
        except PoweredOff as end:
            return end.wire
        raise SimError("the guest has not powered off")
