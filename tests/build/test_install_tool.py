# SPDX-License-Identifier: GPL-2.0
"""Test "make install-tool", which installs only the gnled command."""

import trees
from card import CONFIG, PANEL, Card
from gnsim.host import ROOT, run


def files_in(directory):
    return {path for path in directory.rglob("*") if path.is_file()}


def test_the_installed_command_has_the_files_that_it_reads(tmp_path):
    """Setup checks a board file against the installed bindings."""
    run(["make", "install-tool", f"DESTDIR={tmp_path}/image", "PREFIX=/usr"],
        cwd=ROOT)
    card = Card(tmp_path / "card", ["dash"])
    card.put(CONFIG)
    for arguments in (["help", "test"], ["setup", *PANEL, "wiring=wemos-8x8"],
                      ["setup", "ge1604n", "length=8"]):
        done = trees.gnled(card.root, "pi4", *arguments,
                           tool=tmp_path / "image/usr/bin/gnled")
        assert (done.returncode, done.stderr) == (0, "")


def test_only_the_files_of_the_command_are_replaced(tmp_path):
    run(["make", "install-files", f"DESTDIR={tmp_path}"], cwd=ROOT)
    installed = files_in(tmp_path)
    share = tmp_path / "usr/local/share/gnled"

    (share / "gnled.d/commands/outdated.sh").touch()
    run(["make", "install-tool", f"DESTDIR={tmp_path}"], cwd=ROOT)
    assert files_in(tmp_path) == installed

    (share / "examples/outdated.sh").touch()
    run(["make", "install-files", f"DESTDIR={tmp_path}"], cwd=ROOT)
    assert files_in(tmp_path) == installed
