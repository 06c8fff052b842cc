# SPDX-License-Identifier: GPL-2.0-only
"""The situations of make bench, on each kernel and under KASAN."""

import re

import pytest

from guest import CORE, OURS, module_file
from situations import SITUATIONS, outcome

ORDERED = [situation for situation in SITUATIONS if situation.ordered]
OTHERS = [situation for situation in SITUATIONS if not situation.ordered]


def each(situations):
    return pytest.mark.parametrize("situation", situations, ids=lambda situation: situation.title)


@each(OTHERS)
def test_no_harm(image, situation):
    assert re.fullmatch(situation.harmless, outcome(image, situation, module_file(image, OURS)))


@pytest.mark.parametrize("host_first", [False, True], ids=["panel-first", "host-first"])
@pytest.mark.parametrize("module", [OURS, pytest.param(CORE, marks=pytest.mark.release)])
@each(ORDERED)
def test_no_harm_in_either_order(image, situation, module, host_first):
    said = outcome(image, situation, module_file(image, module), host_first)
    assert re.fullmatch(situation.harmless, said)


@pytest.mark.release
@each([situation for situation in OTHERS if situation.core])
def test_core_alone_does_none(main_image, situation):
    said = outcome(main_image, situation, module_file(main_image, CORE))
    assert re.fullmatch(situation.harmless, said)
