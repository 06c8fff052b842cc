# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suite and the kselftest fail for each number of a mode that is wrong."""

import itertools
import re
import struct

import pytest

from board.guest import MODULES, OURS, UPSTREAM, module_file
from board.rig import Rig
from edids import BLOBS, MODES, SIZES, SLOTS
from guest_checks import Board

# Where struct drm_display_mode has its clock, four horizontal and four vertical counts, and flags
FIELDS = (0, 4, 6, 8, 10, 14, 16, 18, 20, 24)


def offsets(blob, model, only_edid=True):
    """Each field of each of a model's modes, or of those that its EDID has too"""
    in_edid = [10 * struct.unpack_from("<H", BLOBS[model], slot)[0] for slot in SLOTS]
    for khz, _, _ in MODES[model]:
        if khz in in_edid or not only_edid:
            start = blob.index(struct.pack("<IH", khz, SIZES[model][0]))
            yield from (start + field for field in FIELDS)


@pytest.mark.full
def test_kunit_notices_each_field_that_is_wrong(main_image):
    """A run alters one field for each model, and each model's own cases must fail."""
    blob = module_file(main_image, UPSTREAM).read_bytes()
    rounds = list(itertools.zip_longest(*(offsets(blob, model) for model in MODES)))
    assert len(rounds) == 2 * len(FIELDS)
    with Board(main_image, {"rig": Rig("b150xg02")}, quick=True,
               files={"core.ko": blob}, modules=MODULES.replace(OURS, "")) as board:
        board.run("modprobe kunit enable=1 autorun=1 && modprobe of_kunit_helpers")
        for row in [[], *rounds]:
            wrong = {model: offset for model, offset in zip(MODES, row) if offset}
            board.run("cp /core.ko /tmp")
            for offset in wrong.values():
                board.run(f"printf '\\x{blob[offset] ^ 1:02x}' | "
                          f"dd of=/tmp/core.ko bs=1 seek={offset} conv=notrunc")
            log = board.run(f"insmod /tmp/core.ko && insmod /lib/modules/*/{OURS}-test.ko && "
                            f"rmmod {OURS}-test {UPSTREAM} && dmesg -c | grep 'ok [1-5] '")
            assert set(re.findall(r"not ok \d auo,(\w+)", log)) == set(wrong) and log, row


@pytest.mark.full
def test_kselftest_notices_each_field_that_is_wrong(main_image):
    """A small change leaves a mode legal, and a large one makes the DRM core drop it."""
    blob = module_file(main_image, OURS).read_bytes()
    changes = [(offset + byte, blob[offset + byte] ^ bit)
               for offset in offsets(blob, "b154ew02", only_edid=False)
               for byte, bit in ((0, 2), (1, 2))]
    assert len(changes) == 2 * 3 * len(FIELDS)
    with Board(main_image, {"rig": Rig("b154ew02")}, quick=True, files={"good.ko": blob},
               modules=MODULES.replace(OURS, "")) as board:
        for offset, value in [(0, blob[0]), *changes]:
            board.run(f"cp /good.ko /tmp/x.ko && printf '\\x{value:02x}' | "
                      f"dd of=/tmp/x.ko bs=1 seek={offset} conv=notrunc && insmod /tmp/x.ko")
            board.plug("rig")
            assert board.try_run("auo_lvds_test >/dev/null")[1] == bool(offset), (offset, value)
            board.unplug()
            board.run(f"sleep 0.1 && rmmod {OURS}")
