# SPDX-License-Identifier: GPL-2.0
"""Helpers for the host machine, used by the simulator and the tests.

They install Debian packages, run commands, and manage the cache of kernels and
other build results, which several processes may use at the same time.
"""

import contextlib
import fcntl
import functools
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SIM = ROOT / "simulator"
CACHE = Path(os.environ.get("GNLED_CACHE") or Path(
    os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "gnled"
)).resolve()
JOBS = f"-j{len(os.sched_getaffinity(0))}"

Command = Sequence[str | Path]


class SimError(Exception):
    """An error that the user can act on. It is shown without a traceback."""


def say(text: str) -> None:
    """Print a message for the user on standard error."""
    print(f"gnled: {text}", file=sys.stderr, flush=True)


@functools.cache
def need(*packages: str) -> None:
    """Install the given Debian packages if they are missing."""
    with locked(CACHE / "apt"):
        if subprocess.call([ROOT / "scripts/need-packages", *packages]):
            raise SimError("cannot install " + " ".join(packages))


def clean_env() -> dict[str, str]:
    """Return the environment without an outer make's settings for kbuild."""
    drop = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "KDIR", "ARCH",
            "CROSS_COMPILE", "KBUILD_OUTPUT"}
    return {k: v for k, v in os.environ.items() if k not in drop}


def run(command: Command, progress: str = "", cwd: Path | None = None) -> str:
    """Run a command and return its output. Raise SimError if it fails.

    If `progress` is given, print it first, and then print the elapsed time
    every 20 seconds so that a long command does not appear to hang.
    """
    if progress:
        say(progress)
    start = time.monotonic()
    with subprocess.Popen(command, cwd=cwd, env=clean_env(), text=True,
                          errors="replace", stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as child:
        while True:
            try:
                output: str = child.communicate(timeout=20)[0]
                break
            except subprocess.TimeoutExpired:
                if progress:
                    elapsed = time.monotonic() - start
                    say(f"  still running after {elapsed:.0f} s")
    if child.returncode:
        tail = "\n".join(output.splitlines()[-40:])
        raise SimError(f"{' '.join(map(str, command))} failed:\n{tail}")
    return output


@contextlib.contextmanager
def supervised(command: Command,
               **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    """Run a guest, and kill it when the `with` block or this process ends.

    A process that is killed cannot clean up, so a separate shell kills the
    guest. The shell waits for the end of file on a pipe from this process. The
    kernel closes that pipe no matter how this process ends.
    """
    with subprocess.Popen(command, start_new_session=True, **options) as child:
        with subprocess.Popen(
                ["sh", "-c", f"read -r _; kill -KILL -{child.pid}"],
                start_new_session=True, stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            yield child


@contextlib.contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Lock a cache directory, so that only one process at a time uses it."""
    directory.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{directory}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def cached(directory: Path) -> Iterator[bool]:
    """Lock a cache directory, and yield True if the caller must fill it.

    In that case the directory is empty. It is marked as complete only if the
    `with` block ends without an exception.
    """
    with locked(directory):
        done = directory / ".complete"
        if done.exists():
            yield False
            return
        shutil.rmtree(directory, ignore_errors=True)
        directory.mkdir()
        yield True
        done.touch()
