# SPDX-License-Identifier: GPL-2.0
"""Options, fixtures and hooks for the whole test suite.

Most tests use the `lab` fixture, which runs the drivers in a simulated kernel;
see lib/lab.py. The hooks order the tests and count a skipped test as failed.
"""

import random

import pytest

pytest.register_assert_rewrite("lab", "card", "soak")

import soak  # noqa: E402
from gnsim import kernel  # noqa: E402
from lab import Lab, Machine  # noqa: E402

pytest_plugins = ["soak"]


def pytest_addoption(parser):
    parser.addoption("--all-shells", action="store_true",
                     help="run every case of the tool's tests under BusyBox")
    parser.addoption("--seed", type=int, default=1640,
                     help="the seed of the random tests")


def in_shared_guest(item):
    """Return whether a test uses the shared guest.

    The tool's tests do not, because they boot their own guests.
    """
    return "machine" in item.fixturenames and item.path.parent.name != "tool"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    # The tests run in several processes, but the shared guest exists in only
    # one, so all tests that use it must run in that process.
    for item in filter(in_shared_guest, items):
        item.add_marker(pytest.mark.xdist_group("guest"))
    # Start those tests first. Building their kernel keeps the CPUs busy while
    # the other tests download packages.
    items.sort(key=in_shared_guest, reverse=True)
    # test_afterwards.py runs last, because it checks the state in which the
    # other tests have left the shared guest.
    items.sort(key=lambda item: item.path.name == "test_afterwards.py")
    if config.getoption("--soak"):
        soak.select(items)


def pytest_unconfigure(config):
    """Print the figures that tests have recorded, and the final counts."""
    if hasattr(config, "workerinput"):
        return
    stats = config.pluginmanager.get_plugin("terminalreporter").stats
    for report in stats.get("passed", []):
        for name, figure in report.user_properties:
            print(f"{name}: {figure}")
    failed = sum(len(stats.get(kind, []))
                 for kind in ("failed", "error", "skipped", "xfailed"))
    print(f"{len(stats.get('passed', []))} passed, {failed} failed")


def pytest_sessionfinish(session):
    """Fail the run if a test was skipped or was an expected failure."""
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if stats.get("skipped") or stats.get("xfailed"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def seed(request):
    return request.config.getoption("--seed")


@pytest.fixture
def rng(seed, request):
    """A random generator that depends only on --seed and the test's name."""
    return random.Random(f"{seed} {request.node.name}")


@pytest.fixture(scope="session")
def linux():
    """The kernel's source directory."""
    return kernel.source()


@pytest.fixture(scope="session")
def machine():
    """The shared guest, with KASAN and lockdep. A failed test restarts it."""
    shared = Machine("debug", "GCOV_PROFILE=y")
    yield shared
    shared.close()


@pytest.fixture
def lab(machine, request):
    """A Lab on the shared guest. Its devices are removed after the test."""
    failed = request.session.testsfailed
    with Lab(machine) as lab:
        yield lab
        if request.session.testsfailed > failed:
            # Discard the guest, so that one failure does not cause another.
            machine.close()
