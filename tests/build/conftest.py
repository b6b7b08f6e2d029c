# SPDX-License-Identifier: GPL-2.0
"""Fixtures for the tests that install gnled in a Debian root file system."""

import shutil

import pytest

from debian_root import Root
from gnsim.host import ROOT, need, run


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """Return a new git repository with a copy of the current work tree."""
    need("git")
    directory = tmp_path_factory.mktemp("project") / "gnled"
    shutil.copytree(ROOT, directory, ignore=shutil.ignore_patterns(".git"))
    run(["sh", "-c", "git init -q && git add -A && git -c user.name=gnled "
         "-c user.email=gnled@localhost commit -qm all"], cwd=directory)
    return directory


@pytest.fixture(scope="session")
def deb(project):
    need("build-essential", "debhelper", "dh-dkms")
    run(["make", "deb"], cwd=project)
    return next(project.glob("build/gnled_*_all.deb"))


@pytest.fixture
def root(tmp_path, project):
    """A Root with the project's source in /tmp/origin."""
    root = Root(tmp_path / "root")
    root.copy_in(project, "/tmp/origin")
    yield root
    root.delete()
