# SPDX-License-Identifier: GPL-2.0
"""Call the make targets for modules in the ways that build systems call them.

The calls have the variables of Yocto's module.bbclass and of Buildroot's
pkg-kernel-module.mk. Neither build system is run. test_shipping.py boots the
result of a cross build.
"""

import os
import subprocess

import pytest

import stock
from gnsim import kernel
from gnsim.host import JOBS, ROOT, SimError, clean_env, need, run
from gnsim.rig import MODULES

# The tests that share a build must run in the same process.
pytestmark = pytest.mark.xdist_group("modules_install")


def installed_modules(directory):
    return sorted(path.name.partition(".")[0]
                  for path in directory.rglob("*.ko*"))


@pytest.fixture(scope="module")
def linux():
    """A kernel with separate source and output directories, as in Yocto."""
    return kernel.build("quick")


@pytest.fixture(scope="module")
def release(linux):
    return (linux.build / "include/config/kernel.release").read_text().strip()


def yocto_make(linux, directory, *args):
    return run(["env", f"ARCH={linux.arch}", "CROSS_COMPILE=",
                f"KBUILD_OUTPUT={linux.build}", "make", JOBS,
                f"KERNEL_SRC={linux.source}", "CC=gcc", "LD=ld",
                "OBJCOPY=objcopy", "STRIP=strip", f"O={linux.build}",
                "KBUILD_EXTRA_SYMBOLS=", *args], cwd=directory)


@pytest.fixture(scope="module")
def built(linux, release, tmp_path_factory):
    """A copy of the sources after Yocto's compile step, which has no goal."""
    need("kmod")
    directory = stock.copy_sources(tmp_path_factory.mktemp("built"))
    yocto_make(linux, directory, f"KERNEL_PATH={linux.source}",
               f"KERNEL_VERSION={release}", "AR=ar")
    return directory


def test_the_calls_of_yocto(linux, built, release, tmp_path):
    modlib = tmp_path / "usr/lib/modules" / release
    yocto_make(linux, built, "DEPMOD=echo", f"MODLIB={modlib}",
               f"INSTALL_FW_PATH={tmp_path}/firmware", "modules_install")
    assert installed_modules(modlib) == sorted(MODULES)
    assert not list(tmp_path.rglob("modules.dep"))
    # Yocto looks for this file in the top directory.
    assert "gnled" in (built / "Module.symvers").read_text()


def test_the_calls_of_buildroot(linux, built, release, tmp_path):
    """Buildroot calls the kernel's Makefile, which reads only our Kbuild."""
    for goal in ("modules", "modules_install"):
        run(["make", JOBS, "-C", linux.build, f"ARCH={linux.arch}",
             f"INSTALL_MOD_PATH={tmp_path}", "CROSS_COMPILE=", "WERROR=0",
             "DEPMOD=true", "INSTALL_MOD_STRIP=1", f"PWD={built}/.",
             f"M={built}/.", goal])
    assert installed_modules(tmp_path / "lib/modules" / release) \
        == sorted(MODULES)


@pytest.mark.parametrize("environment, arguments", [
    ("KDIR={build} ARCH=um INSTALL_MOD_PATH={root}", ""),
    ("KERNEL_SRC={build} ARCH=um INSTALL_MOD_PATH={relative}", ""),
    ("KERNEL_SRC={source} KBUILD_OUTPUT={build} HOME={root}/..",
     "ARCH=um INSTALL_MOD_PATH=~/root"),
    ("KDIR=/none O=/none",
     "KERNEL_SRC={build} ARCH=um INSTALL_MOD_PATH={relative}"),
    ("KERNEL_SRC=/none",
     "KDIR={source} O=../{build.name} ARCH=um INSTALL_MOD_PATH={root}")])
def test_variables_on_the_command_line_and_in_the_environment(
        linux, built, release, tmp_path, environment, arguments):
    root = tmp_path / "root"
    command = f"env {environment} make -j8 {arguments} modules_install".format(
        source=linux.source, build=linux.build, root=root,
        relative=os.path.relpath(root, built))
    run(command.split(), cwd=built)
    assert installed_modules(root) == sorted(MODULES)
    assert "gnled-core.ko" in run(["/sbin/modprobe", "-d", root, "-S", release,
                                   "--show-depends", "gn1640"])


@pytest.mark.parametrize("arguments, message", [
    (["modules_install"], "run 'make modules' first"),
    (["modules_install", "INSTALL_MOD_PATH=a b"], "a path with a space"),
    (["modules", "KDIR=/none"], "in /none: set KDIR"),
    (["modules", "KDIR=/lib/modules/6.1.0-0-amd64/build",
      "CROSS_COMPILE=aarch64-linux-gnu-"], "set KDIR")])
def test_a_wrong_call_is_explained(linux, tmp_path, arguments, message):
    directory = stock.copy_sources(tmp_path)
    files = sorted(directory.rglob("*"))
    with pytest.raises(SimError, match=message):
        run(["make", f"KDIR={linux.build}", "ARCH=um",
             "INSTALL_MOD_PATH=root", *arguments], cwd=directory)
    assert sorted(directory.rglob("*")) == files


@pytest.mark.parametrize("compiler, accepted", [
    ({}, False), ({"CROSS_COMPILE": "aarch64-poky-linux-"}, True)])
def test_a_32_bit_host_needs_a_cross_compiler_for_arm64(tmp_path, compiler,
                                                        accepted):
    """PATH has only the listed programs, to hide the host's compilers."""
    for name in ("grep", "head", "sed", "sort", "uname"):
        (tmp_path / name).symlink_to(f"/usr/bin/{name}")
    (tmp_path / "dpkg").write_text("#!/bin/sh\necho armhf\n")
    (tmp_path / "dpkg").chmod(0o755)
    result = subprocess.run(
        [ROOT / "scripts/check-kernel", stock.stock("6.12", "arm64").headers],
        env=clean_env() | compiler | {"PATH": str(tmp_path)},
        capture_output=True, text=True)
    assert (result.returncode == 0) == accepted
    assert ("64-bit kernel" in result.stderr) != accepted
