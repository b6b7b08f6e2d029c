# SPDX-License-Identifier: GPL-2.0
"""Check that the drivers build without warnings, out of tree and in tree."""

import itertools
import re
import shutil
import subprocess

import pytest

import in_tree
import stock
from gnsim import kernel
from gnsim.host import ROOT, clean_env, need, run
from gnsim.rig import MODULES


def module_names(directory):
    return sorted(path.stem for path in directory.glob("drivers/*/*.ko"))


@pytest.mark.parametrize("series, arch", stock.cases(
    lambda *case: case in (("6.1", "armhf"), ("6.12", "arm64")),
    *itertools.product(stock.SUITES, ("arm64", "armhf")), ("6.12", "amd64")))
def test_clean_build_against_debian_headers(series, arch, tmp_path):
    linux = stock.stock(series, arch)
    output = linux.make(stock.copy_sources(tmp_path), "W=1")
    if series == "5.10":
        # Debian's 5.10 lacks the multicolor class, but BeagleBoard's 5.10 has
        # it. Build again with the class forced on, to compile the chain too.
        assert all("MULTICOLOR" in line for line in output.splitlines())
        output = linux.make(
            tmp_path, "W=1", "CONFIG_LEDS_CLASS_MULTICOLOR=m",
            "KCFLAGS=-DCONFIG_LEDS_CLASS_MULTICOLOR_MODULE",
            "KBUILD_MODPOST_WARN=1")
        output = re.sub(r"(?im)^.*_multicolor.*\n", "", output)
    assert output == ""
    assert module_names(tmp_path) == sorted(MODULES)
    run(["make", "clean"], cwd=tmp_path)
    assert not [path for path in tmp_path.glob("**/*.*") if path.suffix
                not in (".c", ".h", ".conf") or path.name.endswith(".mod.c")]


def test_all_modules_pass_sparse_and_w1(tmp_path):
    need("sparse")
    kernel.mirror(ROOT, kernel.MODULE_SOURCES, tmp_path)
    output = kernel.build("smp").make(f"M={tmp_path}", "GNLED_SIM=1", "W=1",
                                      "C=1", "modules")
    # Ignore warnings in the kernel's headers, which this project cannot fix.
    assert [line for line in output.splitlines()
            if str(tmp_path) in line.partition(":")[0]
            and "note: in included file" not in line] == []
    assert "too many errors" not in output and "disabled" not in output


def test_make_names_the_missing_headers_package(tmp_path):
    result = subprocess.run(["make", "KVER=6.6.31+rpt-rpi-v8"],
                            env=clean_env(), cwd=stock.copy_sources(tmp_path),
                            capture_output=True, text=True)
    assert result.returncode
    assert "install linux-headers-rpi-v8" in result.stderr


@pytest.mark.parametrize("release, warned", [
    *((release, True) for release in (
        "6.1.53", "6.1.54", "6.1.56", "6.4.16", "6.5.3", "6.5.6-rt8")),
    *((release, False) for release in (
        "5.10.195", "5.15.132", "6.1.5", "6.1.52", "6.1.57", "6.4.15",
        "6.5.2", "6.5.7", "6.5.13", "6.6.3"))])
def test_warning_for_kernels_that_crash_on_zones(tmp_path, release, warned):
    real = stock.stock("6.1", "armhf").headers / "include/config/auto.conf"
    (tmp_path / "include/config").mkdir(parents=True)
    (tmp_path / "include/config/auto.conf").write_text(
        re.sub(r" 6\.1\.\d+ ", f" {release} ", real.read_text(), count=1))
    output = run([ROOT / "scripts/check-kernel", tmp_path])
    assert ("update the kernel" in output) == warned


def test_chain_is_not_built_without_the_multicolor_class(tmp_path):
    linux = stock.stock("6.12", "amd64")
    directory = stock.copy_sources(tmp_path)
    headers = tmp_path / "headers"
    shutil.copytree(linux.headers, headers)
    config = headers / "include/config/auto.conf"
    config.write_text(config.read_text().replace(
        "CONFIG_LEDS_CLASS_MULTICOLOR=m\n", ""))
    assert "ge1604n needs a kernel with CONFIG_LEDS_CLASS_MULTICOLOR" \
        in linux.make(directory, f"KDIR={headers}")
    assert module_names(directory) == sorted(set(MODULES) - {"ge1604n"})
    listed = run(["bash", "-c", f"kernel_source_dir={headers}; . ./dkms.conf; "
                  'echo "${BUILT_MODULE_NAME[@]}"'], cwd=directory)
    assert sorted(listed.split()) == module_names(directory)


@pytest.mark.parametrize(
    "state", ["y", pytest.param("m", marks=pytest.mark.kernels)])
def test_project_builds_inside_a_kernel_tree(state, tmp_path):
    tree = tmp_path / "linux"
    in_tree.link_kernel(tree)
    in_tree.add_project(tree)

    in_tree_kernel = kernel.Kernel("um", tree, tmp_path / "build")
    seed = tmp_path / "seed"
    seed.write_text((kernel.build("debug").build / ".config").read_text()
                    + "".join(f"CONFIG_{name}={state}\n" for name in (
                        "GN1640", "LEDS_GE1604N", "GNLED_KUNIT_TEST")))
    in_tree_kernel.make(f"KCONFIG_ALLCONFIG={seed}", "allnoconfig")
    in_tree_kernel.make("drivers/gnled/")
    top = in_tree_kernel.build / "drivers/gnled"
    for name in ("drivers/auxdisplay/gn1640", "drivers/core/gnled-output",
                 "drivers/auxdisplay/device/probe",
                 "drivers/leds/device/probe", "kunit/gnled-layout-test"):
        assert (top / f"{name}.o").exists()
    assert not list(top.glob("**/gn6932.o"))


@pytest.mark.kernels
def test_all_suites_pass_under_kunit_py():
    """This test is not in "make test", because kunit.py builds another kernel.

    "make test" runs the same suites in tests/system/test_kunit.py.
    """
    result = in_tree.run_kunit(capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    ran, passed = re.search(r"Ran (\d+) tests: passed: (\d+)",
                            result.stdout).groups()
    assert ran == passed and int(ran) > 90
