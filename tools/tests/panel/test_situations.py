# SPDX-License-Identifier: GPL-2.0-only
"""The situations of make bench, on each kernel and under KASAN."""

import re

import pytest

from situations import SITUATIONS, outcome


@pytest.mark.parametrize("situation", SITUATIONS, ids=lambda situation: situation.title)
def test_no_harm(image, situation):
    said = outcome(image, situation, image / "product/drivers/gpu/drm/panel/panel-auo-lvds.ko")
    assert re.fullmatch(situation.harmless, said)
