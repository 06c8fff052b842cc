# SPDX-License-Identifier: GPL-2.0-only
"""A board that probes by itself, as real ones do, from boot to reboot."""

import pytest

from board import Board
from guest import MODULES, GuestError
from rig import Rig
from sequence import Trace


def test_boot_light_and_reboot_while_lit(image):
    rig = Rig("b154pw04", smbus="", at_boot=True)
    consumers_first = " ".join(reversed(MODULES.split()))
    with Board(image, {"rig": rig}, modules=consumers_first,
               append="tp_printk ignore_loglevel") as board:
        board.run("until [ -e /dev/dri/card0 -o $((i += 1)) = 50 ]; do sleep 0.1; done")
        board.assert_selftest_passes()
        assert "No fault in the device tree" in board.run("auo-panel check")
        board.open_display()
        board.run("kms on")
        board.assert_no_leak()
        with pytest.raises(GuestError, match="the guest stopped"):
            board.run("reboot -f")
        before, _ = board.console.split("reboot: Restarting system")
        trace = Trace(before, rig, board.gpio_base)
    assert not trace.broken and trace.is_off
    assert [len(trace.intervals[name]) for name in ("T2", "T5", "T6", "T3")] == [1] * 4
