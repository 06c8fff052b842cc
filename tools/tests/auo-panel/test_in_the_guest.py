# SPDX-License-Identifier: GPL-2.0-only
"""Generated overlays behind each bridge of the emulated board, and check on a running one."""

import json

import pytest

from board import CYCLE, Board
from guest import MODULES
from host import run, tool
from rig import Rig

PANEL_DRIVER = "panel-auo-lvds"


def verdict(board, before=":"):
    text, status = board.attempt(f"{before} && auo-panel check --json")
    found = json.loads(text)
    assert status == bool(found["findings"])
    return [[f"{item['id']}: {item['problem']}; {item['fix']}" for item in found[key]]
            for key in ("findings", "notes")]


@pytest.mark.parametrize("bridge, old, model", [
    ("ldb", "b150xg02", "b154pw02"), ("ldb", "b154sw01", "b154ew02"),
    ("sn65dsi84", "b154ew02", "b154pw04"), ("encoder", "b154ew02", "b150xg02")])
def test_generated_overlay_lights_its_panel(main_image, bridge, old, model):
    """The board comes with another maker's panel, which has the links of the old model."""
    def apply(dtb):
        source, overlay = dtb.with_name("overlay.dts"), dtb.with_name("overlay.dtbo")
        tool("overlay", model, dtb, "--output", source)
        run("dtc", "-@", "-q", "-o", overlay, source)
        run("fdtoverlay", "-i", dtb, "-o", dtb, overlay)

    marks = Rig(old, bridge=bridge).port_marks
    rig = Rig(model, compatible="acme,panel", bridge=bridge, marks=marks, at_boot=True)
    with Board(main_image, {"rig": rig}, quick=True, edit=apply) as board:
        board.wait_for_display()
        board.assert_selftest_passes()
        board.open_display()
        board.run(CYCLE)
        board.sound_trace(cycles=1)
        assert board.log() == [] and verdict(board)[0] == []
        assert "/plugin/" in board.run(f"auo-panel overlay {model}")


def test_check_says_what_is_missing_until_all_is_bound(image):
    late = ("gpio_backlight", PANEL_DRIVER, "fsl-ldb")
    rig = Rig("b154pw02", at_boot=True)
    with Board(image, {"rig": rig}, quick=True, append="video=LVDS-1:1024x768@60",
               modules=" ".join(name for name in MODULES.split() if name not in late)) as board:
        board.run(f"modprobe {PANEL_DRIVER} && sed -i /fsl_ldb/d /lib/modules/*/modules.alias")
        findings = "\n".join(verdict(board)[0])
        for said in ("the panel is not bound, and waits: ", "run modprobe gpio_backlight",
                     "build the kernel with CONFIG_DRM_FSL_LDB", "the host is not bound, and waits",
                     "video=LVDS-1:1024x768@60 overrides the panel's mode, which is 1440x900"):
            assert said in findings, findings
        assert "backlight" in findings.splitlines()[0]

        board.run("modprobe -a gpio_backlight fsl-ldb")
        board.wait_for_display()
        findings, notes = verdict(board)
        assert [finding.split(":")[0] for finding in findings] == ["video"]
        for role in ("panel", "backlight", "bridge", "host"):
            assert any(f"the {role} is bound to" in note for note in notes)
        board.open_display()
        assert "reports no vblank" in verdict(board, "kms on")[1][-1]


def counted(text):
    """QEMU's frames are not all equally long, so this is within 0.5 %."""
    return pytest.approx(float(text.removeprefix("rate: ").split()[0]), rel=0.005)


def test_check_counts_frames(main_image):
    """QEMU's PL111 has one frame rate whatever its clock, and its interrupts tell which."""
    rig = Rig("b150xg02", bridge="encoder", host="pl111", at_boot=True)
    count = "awk '/PL111/ { print $2 }' /proc/interrupts"
    with Board(main_image, {"rig": rig}, quick=True, modules=MODULES + " pl111_drm",
               append="video=LVDS-1:1024x768@30") as board:
        board.wait_for_display()
        board.open_display()
        [_, finding], _ = verdict(board, "kms on")
        assert counted(finding) == 30 and "were counted, but the mode has 60." in finding
        before, after = board.run(f"auo-panel check >/dev/null; {count}; sleep 3; {count}").split()
        assert (int(after) - int(before)) / 3 == pytest.approx(30, abs=1.5)

        findings, notes = verdict(board, "kms off && kms on 1")
        assert [finding.split(":")[0] for finding in findings] == ["video"]
        assert counted(notes[-1]) == 30 and "were counted, and the mode has" in notes[-1]
