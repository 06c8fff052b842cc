# SPDX-License-Identifier: GPL-2.0-only
"""run.sh names the kernels' images in IMAGES, and the real EDIDs in EDID_CORPUS."""

import csv
import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("guest_checks", "host", "host_rules", "systems")

from guest_checks import Board  # noqa: E402
from host import IMAGES, kernel_source  # noqa: E402


@pytest.fixture(scope="session", params=IMAGES or [None],
                ids=lambda path: path and path.name.split("-")[1])
def image(request):
    assert request.param, "no kernel was built: use make test"
    return request.param


@pytest.fixture(scope="session")
def main_image():
    """For what does not depend on the kernel."""
    assert IMAGES, "no kernel was built: use make test"
    return IMAGES[0]


@pytest.fixture(scope="module")
def booted(request, image):
    """One guest for a file's tests, with that file's RIGS. Those that inject no fault are QUICK."""
    rigs, quick = request.module.RIGS, getattr(request.module, "QUICK", False)
    with Board(image, rigs() if callable(rigs) else rigs, quick=quick) as guest:
        yield guest
        if not quick:
            guest.assert_no_leak()


@pytest.fixture
def board(booted):
    """The guest with no rig plugged. Any splat fails the test."""
    yield booted
    booted.reset()


@pytest.fixture(scope="session")
def source():
    """The kernel tree for checks that need just one."""
    return kernel_source(os.environ["MAIN_KERNEL"])


@pytest.fixture(scope="session")
def bases():
    """The tree whose boards the overlays are written for, and whose schemas Debian can read."""
    return kernel_source("6.12")


@pytest.fixture(scope="session")
def corpus():
    """Each real EDID's path, and its family or None."""
    if not os.environ.get("EDID_CORPUS"):
        pytest.skip("no EDID_CORPUS was given")
    directory = Path(os.environ["EDID_CORPUS"])
    with (directory / "index.tsv").open(errors="replace") as index:
        rows = list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    return {directory / row["file"]: None if row["family"] == "-" else row["family"]
            for row in rows}


@pytest.hookimpl(hookwrapper=True)
def pytest_collection_modifyitems(items):
    """Mark what needs a kernel. The slowest files start first, so that no core idles at the end."""
    for item in items:
        # A parameter hides the fixture of the same name.
        hidden = {"source"} & set(item.callspec.params if hasattr(item, "callspec") else ())
        if {"image", "main_image", "source", "bases"} & set(item.fixturenames) - hidden:
            item.add_marker("kernel")
        if ("corpus" in item.fixturenames or item.path.parent.name == "install" or
                {"pi_dtbs", "Pi"} & set(vars(item.module))):
            item.add_marker("real_data")
    yield
    slow = ("test_damaged_edids", "test_stress", "test_demo", "test_faults", "test_edid",
            "test_fuzz", "test_wrong_modes", "test_lint", "test_scenarios", "test_socs",
            "test_in_tree")
    items.sort(key=lambda item: item.path.stem not in slow)


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        count = {key: len(reporter.stats.get(key, [])) for key in ("passed", "failed", "error")}
        print(f"{count['passed']} passed, {count['failed'] + count['error']} failed")
