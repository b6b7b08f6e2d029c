# SPDX-License-Identifier: GPL-2.0
"""The host machine: its packages, the cache, and long-running commands."""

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
    """A failure that the user can act on, shown without a traceback."""


def say(text: str) -> None:
    print(f"gnled: {text}", file=sys.stderr, flush=True)


@functools.cache
def need(*packages: str) -> None:
    """Install those of these Debian packages that are missing."""
    with locked(CACHE / "apt"):
        if subprocess.call([ROOT / "scripts/need-packages", *packages]):
            raise SimError("cannot install " + " ".join(packages))


def clean_env() -> dict[str, str]:
    """The environment, less what an outer make would leak into kbuild."""
    drop = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "KDIR", "ARCH",
            "CROSS_COMPILE", "KBUILD_OUTPUT"}
    return {k: v for k, v in os.environ.items() if k not in drop}


def run(command: Command, doing: str = "", cwd: Path | None = None) -> str:
    """Return a command's output. With `doing`, show that it is alive."""
    if doing:
        say(doing)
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
                if doing:
                    say(f"  still at it, {time.monotonic() - start:.0f} s")
    if child.returncode:
        tail = "\n".join(output.splitlines()[-40:])
        raise SimError(f"{' '.join(map(str, command))} failed:\n{tail}")
    return output


@contextlib.contextmanager
def supervised(command: Command,
               **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    """Run a guest, and kill it when the block or this process ends.

    A killed process cannot clean up, so a shell does it. The shell waits for
    the end of a pipe, which the kernel closes however this process ends.
    """
    with subprocess.Popen(command, start_new_session=True, **options) as child:
        with subprocess.Popen(
                ["sh", "-c", f"read -r _; kill -KILL -{child.pid}"],
                start_new_session=True, stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            yield child


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep two runs from filling one cache folder at once."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def cached(folder: Path) -> Iterator[bool]:
    """Yield True if `folder` has yet to be filled; it is then empty."""
    with locked(folder):
        done = folder / ".complete"
        if done.exists():
            yield False
            return
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        yield True
        done.touch()
