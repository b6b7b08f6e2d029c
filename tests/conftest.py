# SPDX-License-Identifier: GPL-2.0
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
    """The tool's tests boot guests of their own."""
    return "machine" in item.fixturenames and item.path.parent.name != "tool"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    # Tests run in several processes, and the shared guest lives in one.
    for item in filter(in_shared_guest, items):
        item.add_marker(pytest.mark.xdist_group("guest"))
    # Its kernel's build keeps the cores busy while the others download.
    items.sort(key=in_shared_guest, reverse=True)
    # These judge what all the others did to the shared guest.
    items.sort(key=lambda item: item.path.name == "test_afterwards.py")
    if config.getoption("--soak"):
        soak.select(items)


def pytest_unconfigure(config):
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
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if stats.get("skipped") or stats.get("xfailed"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def seed(request):
    return request.config.getoption("--seed")


@pytest.fixture
def rng(seed, request):
    return random.Random(f"{seed} {request.node.name}")


@pytest.fixture(scope="session")
def linux():
    """The kernel's source."""
    return kernel.source()


@pytest.fixture(scope="session")
def machine():
    """One guest under KASAN and lockdep, shared for as long as it is sound."""
    shared = Machine("debug", "GCOV_PROFILE=y")
    yield shared
    shared.close()


@pytest.fixture
def lab(machine, request):
    failed = request.session.testsfailed
    with Lab(machine) as lab:
        yield lab
        if request.session.testsfailed > failed:
            machine.close()  # so that one failure does not cause the next
