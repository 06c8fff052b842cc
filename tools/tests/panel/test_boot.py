# SPDX-License-Identifier: GPL-2.0-only
"""Tests that need their own boot, because they reboot or change the kernel command line."""

import json

import pytest

from board.guest import MODULES
from board.rig import Rig
from edids import MODES, totals
from guest_checks import WARNING, Board
from host import has_values, reported

pytestmark = pytest.mark.full


def test_boot_enable_and_reboot_while_enabled(image):
    """The kernel probes this rig at boot, with device links, as on a real board."""
    rig = Rig("b154pw04", smbus="", at_boot=True)
    consumers_first = " ".join(reversed(MODULES.split()))
    with Board(image, {"rig": rig}, modules=consumers_first,
               append="tp_printk ignore_loglevel") as board:
        board.wait_for_display()
        board.assert_selftest_passes()
        assert reported(json.loads(board.run("auo-panel check --json")), "unchecked") == ["clock"]
        board.open_display()
        board.run("kms on")
        board.assert_no_leak()
        trace = board.trace_of_reboot()
    assert not trace.broken and trace.is_off
    assert [len(trace.intervals[name]) for name in ("T2", "T5", "T6", "T3")] == [1] * 4


def test_unsupported_video_option_gets_one_warning(image):
    rigs = {"wrong": Rig("b154pw02"), "right": Rig("b150xg02")}
    with Board(image, rigs, append="video=LVDS-1:1024x768M@60", quick=True) as board:
        assert totals(board.start_display("wrong"))[0] == MODES["b154pw02"][0]
        board.run("kms info")
        assert board.log() == [
            (WARNING, "video= asks LVDS-1 for 1024x768 at 60 Hz, but B154PW02 takes 1440x900 at "
             "60 Hz; remove it from the kernel's command line")]
        board.reset()
        assert totals(board.start_display("right")) == MODES["b150xg02"] and board.log() == []


def test_vedid_supply_that_feeds_itself_does_not_hang_the_probe(image):
    """Some kernels refuse such a regulator, and none removes it cleanly."""
    with Board(image, {"rig": Rig("b154pw02", ddc=True, vedid="loop")}, quick=True) as board:
        board.plug("rig")
        assert board.trace().lines == []


def test_check_finds_a_forced_mode_after_the_log_was_cleared(main_image):
    with Board(main_image, {"rig": Rig("b154ew02", smbus="", at_boot=True)}, quick=True) as board:
        board.wait_for_display()
        board.open_display()
        board.run("kms on 0 900 && dmesg -c && auo-panel check")
        output, status = board.try_run("kms on 0 1646 && dmesg -c >/dev/null && auo-panel check")
    assert status == 1 and has_values(output, "vtotal", 1646, 1023)
