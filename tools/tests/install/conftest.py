# SPDX-License-Identifier: GPL-2.0-only
"""One staged system of each kind."""

import pytest

from systems import Armbian, FlashKernel, Pi, UBootMenu, with_overlays


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    return with_overlays(tmp_path_factory.mktemp("programs"))


@pytest.fixture
def pi(tmp_path, programs):
    return Pi(tmp_path / "root", programs)


@pytest.fixture
def menu(tmp_path):
    return UBootMenu(tmp_path / "root")


@pytest.fixture
def flash(tmp_path):
    return FlashKernel(tmp_path / "root")


@pytest.fixture
def armbian(tmp_path):
    return Armbian(tmp_path / "root")
