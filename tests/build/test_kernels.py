# SPDX-License-Identifier: GPL-2.0
"""Check that the drivers build without warnings, out of tree and in tree."""

import itertools
import re
import shutil
import subprocess

import pytest

import in_tree
import kunit_suites
import stock
from gnsim import kernel
from gnsim.host import ROOT, SimError, clean_env, need, run
from gnsim.rig import MODULES


def module_names(directory):
    return sorted(path.stem for path in directory.glob("drivers/*/*.ko"))


def export_namespaces(directory):
    """Return the namespaces of the symbols that the built modules export."""
    return {line.split("\t")[-1] for line
            in (directory / "Module.symvers").read_text().splitlines()}


def built_files(directory):
    return [path for path in directory.glob("**/*.*")
            if not kernel.is_source(path) and path.name != "dkms.conf"]


@pytest.mark.parametrize("release, series", [
    ("6.1.0-59-arm64", "6.1"), ("6.12.117+deb13-armmp", "6.12"),
    ("7.3.8+deb13-arm64", "newest")])
def test_a_kernel_counts_for_one_series_only(release, series):
    assert stock.series_of(release) == series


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
    # Debian's kernels lack CONFIG_KUNIT, so they get no exports for the tests.
    assert export_namespaces(tmp_path) == {"GNLED"}
    run(["make", "clean"], cwd=tmp_path)
    assert built_files(tmp_path) == []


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
    assert "EXPORTED_FOR_KUNIT_TESTING" in export_namespaces(tmp_path)
    run(["make", "-f", ROOT / "Makefile", "VERSION=0", "clean"], cwd=tmp_path)
    assert built_files(tmp_path / "kunit") == []


def test_kunit_module_names_a_missing_kernel_option(tmp_path):
    with pytest.raises(SimError, match="need a kernel with CONFIG_KUNIT"):
        stock.stock("6.12", "arm64").make(stock.copy_sources(tmp_path),
                                          "CONFIG_GNLED_KUNIT_TEST=m")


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
    top = in_tree_kernel.build / "drivers/gnled"

    def build_with(*options):
        seed.write_text(
            (kernel.build("debug").build / ".config").read_text()
            + "".join(f"CONFIG_{name}={state}\n" for name in options))
        in_tree_kernel.make(f"KCONFIG_ALLCONFIG={seed}", "allnoconfig")
        in_tree_kernel.make("drivers/gnled/")

    build_with("GN1640", "LEDS_GE1604N")
    for name in ("auxdisplay/gn1640", "core/gnled-output",
                 "auxdisplay/device/probe", "leds/device/probe"):
        assert (top / f"drivers/{name}.o").exists()
    assert not [*top.glob("**/gn6932.o"), *top.glob("kunit/**/*.o")]

    build_with("GN1640", "GN6932", "LEDS_GE1604N", "GNLED_KUNIT_TEST")
    for name in ("drivers/auxdisplay/gn6932", "kunit/display/scroll_kunit",
                 "kunit/display/gnled_displays.dtbo"):
        assert (top / f"{name}.o").exists()


@pytest.mark.kernels
def test_make_kunit_ends_clean(record_property):
    """This test is not in "make test", because kunit.py builds another kernel.

    "make test" runs the same suites in tests/system/test_kunit.py.
    """
    output = run(["make", "kunit"], cwd=ROOT)
    assert kunit_suites.result_problems(output) == []
    assert re.search(r"KUnit line coverage: \d+\.\d%", output)
    record_property("make kunit", re.search(r"[\d.]+s running", output)[0])
