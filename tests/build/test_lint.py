# SPDX-License-Identifier: GPL-2.0
"""Run the linters on every file of the project."""

import re
import subprocess

import pytest

from gnsim.host import CACHE, ROOT, need, run


@pytest.fixture(scope="module")
def files():
    """List the source files without git, so that a release archive works."""
    built = re.compile(r"^(\.git|build)/|\.(o|ko|mod|mod\.c|cmd|pyc)$"
                       r"|\.dtbo\b|Module\.symvers|modules\.order")
    names = (str(path.relative_to(ROOT)) for path in ROOT.rglob("*")
             if path.is_file())
    return sorted(name for name in names if not built.search(name))


def with_suffix(files, *suffixes):
    chosen = [name for name in files if name.endswith(suffixes)]
    assert chosen
    return chosen


def test_checkpatch_passes(files, linux, tmp_path):
    need("perl", "python3-ply", "python3-git")
    # checkpatch looks for compatible strings in the kernel's own bindings, so
    # it cannot find ours. test_bindings.py validates them instead.
    checkpatch = [linux / "scripts/checkpatch.pl", "--strict", "--terse",
                  "--no-summary", "--show-types", f"--root={linux}",
                  "--ignore=UNDOCUMENTED_DT_STRING", "-f"]
    result = subprocess.run(
        [*checkpatch, *(ROOT / name for name in
                        with_suffix(files, ".c", ".h", "Kconfig", ".dts",
                                    ".dtso"))],
        cwd=tmp_path, capture_output=True, text=True,
        env={"PATH": "/usr/bin:/bin"})
    # One warning is expected. An out-of-tree driver has to test the kernel
    # version, which checkpatch rejects because in-tree code never needs to.
    line, = result.stdout.splitlines()
    assert re.search(r"/gnled-compat.h:\d+: WARNING:LINUX_VERSION_CODE", line)


def test_kernel_doc_has_no_warnings(files, linux):
    assert run([linux / "scripts/kernel-doc", "-Werror", "-Wall", "-none",
                *with_suffix(files, ".c", ".h")], cwd=ROOT) == ""


def exports_without_context(source):
    """List the exported functions whose kernel-doc lacks "Context:".

    A function without any kernel-doc comment is listed too. Exported variables
    are not listed.
    """
    exported = re.findall(r"^EXPORT_SYMBOL\w*\((\w+)", source, re.M)
    # A function definition starts in the first column, and a call does not.
    functions = re.findall(r"^(?:\w[\w *]*[ *])?(\w+)\(", source, re.M)
    comments = dict(re.findall(r"^/\*\*\n \* (\w+)(.*?)\*/", source,
                               re.M | re.S))
    return [name for name in exported if name in functions and not
            re.search(r"^ \* Context:", comments.get(name, ""), re.M)]


def test_every_exported_function_documents_its_context(files):
    source = "".join((ROOT / name).read_text()
                     for name in with_suffix(files, ".c")
                     if name.startswith("drivers/"))
    assert exports_without_context(source) == []
    # Prove that the check finds the exported functions at all.
    assert len(exports_without_context(source.replace("Context:", ""))) > 20


def test_shellcheck_passes(files, tmp_path):
    need("shellcheck")
    scripts = [name for name in files
               if (ROOT / name).read_bytes().startswith(b"#!/bin/sh")]
    assert "tools/gnled" in scripts
    # gnled sources its parts through a glob, which shellcheck cannot follow.
    # Give shellcheck a script that sources each part by name.
    parts = [name for name in with_suffix(files, ".sh")
             if name.startswith("tools/gnled.d/")]
    combined = tmp_path / "gnled"
    combined.write_text("#!/bin/sh\n" + "".join(
        f". {name}\n" for name in ["tools/gnled", *parts]))
    assert run(["shellcheck", "-a", "-x", combined, *scripts], cwd=ROOT) == ""
    assert run(["shellcheck", "-s", "bash", "-e", "SC2034,SC2154",
                "dkms.conf"], cwd=ROOT) == ""
    assert run(["shellcheck", "tools/gnled.bash"], cwd=ROOT) == ""


def test_flake8_passes(files):
    need("flake8")
    assert run(["/usr/bin/flake8", *with_suffix(files, ".py")], cwd=ROOT) == ""


def test_mypy_passes():
    need("mypy")
    assert "Success" in run(["/usr/bin/mypy", "--config-file", "mypy.ini",
                             f"--cache-dir={CACHE}/mypy", "gnsim"],
                            cwd=ROOT / "simulator")


def test_every_file_has_an_spdx_line(files):
    exempt = re.compile(r"COPYING|debian/(control|copyright|changelog|source)"
                        r"|.*\.png")
    assert [name for name in files if not exempt.match(name) and
            b"SPDX-License-Identifier:" not in (ROOT / name).read_bytes()[:80]
            ] == []


def test_man_page_has_no_groff_warnings():
    need("groff-base")
    assert run(["groff", "-man", "-ww", "-z", "Documentation/gnled.1"],
               cwd=ROOT) == ""


def test_every_attribute_is_in_the_abi(files):
    source = "".join((ROOT / name).read_text()
                     for name in with_suffix(files, ".c")
                     if name.startswith("drivers/"))
    abi = "".join(path.read_text()
                  for path in ROOT.glob("Documentation/ABI/testing/*"))
    attributes = set(re.findall(r"ATTR_[RW][WO]\((\w+)[,)]", source))
    assert len(attributes) > 20
    assert attributes <= set(re.findall(r"^What:.*/(\w+)$", abi, re.M))
