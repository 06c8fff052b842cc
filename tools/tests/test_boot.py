# SPDX-License-Identifier: GPL-2.0-only
"""What needs a boot of its own, because it is the end of it."""

import pytest

from board import Board
from guest import MODULES, GuestError
from rig import Rig
from sequence import Trace


def test_boot_light_and_reboot_while_lit(image):
    """This board probes by itself, with device links, as real ones do."""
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


def test_panel_taken_from_a_live_display_is_left_dark_and_unpowered(image):
    with Board(image, {"rig": Rig("b154pw02")}, quick=True) as board:
        board.light("rig")
        board.run(f"kms on && {board.command('unplug', 'panel')}")
        assert [edge[1:] for edge in board.trace().edges[3:]] == [
            ("backlight", False), ("vdd", False)]
        assert board.vdd_users() == 0 and board.log() == []


def test_vedid_supply_that_feeds_itself_does_not_hang_the_probe(image):
    """Some kernels refuse such a regulator, and none removes it cleanly."""
    with Board(image, {"rig": Rig("b154pw02", ddc=True, vedid="loop")}, quick=True) as board:
        board.plug("rig")
        assert board.trace().lines == []
