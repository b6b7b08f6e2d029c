# SPDX-License-Identifier: GPL-2.0
"""Download packages from any Debian suite, and run that suite's programs.

The tests use this to get other kernels, cross compilers and tools without
installing them on the host. Everything is kept in the cache.
"""

import functools
import os
import platform
import re
import time

from gnsim.host import CACHE, ROOT, SimError, cached, locked, need, run
from gnsim.kernel import digest

SUDO = [] if os.geteuid() == 0 else ["sudo"]
DAY = 24 * 3600
HOST_SUITE = platform.freedesktop_os_release().get("VERSION_CODENAME", "")
CROSS_TOOLS = ("make", "gcc", "gcc-aarch64-linux-gnu",
               "gcc-arm-linux-gnueabihf", "libc6-armhf-cross", "libelf-dev",
               "libdw-dev", "qemu-user", "kmod", "xz-utils")


@functools.cache
def host_archives():
    """Return the URI of each Debian suite that the host's apt uses."""
    query = ["apt-get", "indextargets", "--no-release-info", "--format",
             "$(RELEASE) $(REPO_URI)", "Component: main"]
    found = dict(re.findall(rf"^({HOST_SUITE}(?:-security|-updates)?) (\S+)$",
                            run(query), re.M))
    if HOST_SUITE not in found:
        raise SimError(f"apt has no archive of Debian {HOST_SUITE}")
    return found


def sources(suite):
    """Return the sources.list lines for a suite.

    A backports suite is listed together with its base suite.
    """
    archives = host_archives()
    if suite != HOST_SUITE:
        archives = dict.fromkeys({suite, suite.removesuffix("-backports")},
                                 archives[HOST_SUITE])
    return sorted(f"deb {address} {name} main"
                  for name, address in archives.items())


@functools.cache
def apt_options(suite, arch):
    """Download a suite's package lists and return apt's options to use them.

    The lists are kept in the cache, so the host's own lists do not change.
    """
    state = CACHE / f"apt-{suite}-{arch}"
    options = [f"-o{option}" for option in (
        f"Dir::State={state}", "Dir::State::status=/dev/null",
        f"Dir::Cache={state}", f"Dir::Etc::sourcelist={state}/sources.list",
        "Dir::Etc::sourceparts=-", f"APT::Architecture={arch}",
        f"APT::Architectures={arch}", "APT::Sandbox::User=root")]
    with locked(state):
        (state / "lists/partial").mkdir(parents=True, exist_ok=True)
        (state / "sources.list").write_text("\n".join(sources(suite)) + "\n")
        run(["apt-get", *options, "update"])
    return options


def depends(suite, arch, package):
    """Return the names of a package's direct dependencies."""
    return re.findall(r"Depends: ([^\s:<]+)", run(
        ["apt-cache", *apt_options(suite, arch), "depends", package]))


def unpack(suite, arch, packages, directory):
    """Download packages and extract their files into a directory."""
    run(["apt-get", *apt_options(suite, arch), "download", *packages],
        f"fetching {' '.join(packages)}", directory)
    for deb in directory.glob("*.deb"):
        run(["dpkg", "-x", deb, directory])
        deb.unlink()


def clean_root(suite, *packages):
    """Return a tar file of a minimal Debian system with these packages.

    The cached file is rebuilt every 30 days.
    """
    need("mmdebstrap", "debian-archive-keyring")
    key = digest(f"{packages} {time.time() // (30 * DAY)}")
    directory = CACHE / f"root-{suite}-{key}"
    with cached(directory) as fill:
        if fill:
            run([*SUDO, "mmdebstrap", "--variant=apt", "--mode=root",
                 f"--include={','.join(packages)}",
                 suite.removesuffix("-backports"), directory / "root.tar",
                 *sources(suite)],
                f"creating a root file system for Debian {suite}")
    return directory / "root.tar"


@functools.cache
def toolbox(suite, *packages):
    """Return a command prefix that runs programs in a sandbox of a suite."""
    need("bubblewrap")
    tar = clean_root(suite, *packages)
    root = tar.with_name("files")
    with cached(root) as fill:
        if fill:
            run(["tar", "-xf", tar, "--exclude=./dev/*", "-C", root])
    mounts = [arg for name in ("bin", "etc", "lib", "lib64", "sbin", "usr")
              for arg in ("--ro-bind", root / name, f"/{name}")]
    return ["bwrap", "--die-with-parent", *mounts, "--dev", "/dev",
            "--proc", "/proc", "--tmpfs", "/tmp", "--ro-bind", ROOT, ROOT,
            "--bind", CACHE, CACHE,
            "--setenv", "PATH", "/usr/bin:/bin", "--unsetenv", "TMPDIR"]


def inside(box, directory, *command):
    """Return a command line that runs `command` in the toolbox `box`.

    `directory` is the working directory, and is writable.
    """
    return [*box, "--bind", directory, directory, "--chdir", directory,
            *command]
