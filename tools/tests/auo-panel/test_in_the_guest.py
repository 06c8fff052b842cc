# SPDX-License-Identifier: GPL-2.0-only
"""Generated overlays behind each bridge of the emulated board, and check on a running one."""

import json
import re

import pytest

from board.guest import MODULES
from board.rig import Rig
from edids import BLOBS
from guest_checks import CYCLE, Board
from host import run, tool

pytestmark = pytest.mark.full

PANEL_DRIVER = "panel-auo-lvds"


def check_results(board, before=":"):
    text, status = board.try_run(f"{before} && auo-panel check --json")
    found = json.loads(text)
    assert status == bool(found["findings"])
    return [[f"{item['id']} {item['node'].rpartition('/')[2]}: {item['problem']}; {item['fix']}"
             for item in found[key]] for key in ("findings", "notes")]


@pytest.mark.parametrize("bridge, old, model", [
    ("ldb", "b150xg02", "b154pw02"), ("ldb", "b154sw01", "b154ew02"),
    ("sn65dsi84", "b154ew02", "b154pw04"), ("encoder", "b154ew02", "b150xg02")])
def test_generated_overlay_enables_its_panel(main_image, bridge, old, model):
    """The board comes with another maker's panel, which has the links of the old model."""
    def apply(dtb):
        source, overlay = dtb.with_name("overlay.dts"), dtb.with_name("overlay.dtbo")
        tool("overlay", model, dtb, "--output", source)
        run("dtc", "-@", "-q", "-o", overlay, source)
        run("fdtoverlay", "-i", dtb, "-o", dtb, overlay)

    marks = Rig(old, bridge=bridge).port_marks
    rig = Rig(model, compatible="acme,panel", bridge=bridge, marks=marks, at_boot=True,
              smbus="" if model in ("b154ew02", "b154pw04") else None)
    with Board(main_image, {"rig": rig}, quick=True, edit=apply) as board:
        board.wait_for_display()
        board.assert_selftest_passes()
        board.open_display()
        board.run(CYCLE)
        board.valid_trace(cycles=1)
        assert board.log() == [] and check_results(board)[0] == []
        assert "/plugin/" in board.run(f"auo-panel overlay {model}")


def test_check_says_what_is_missing_until_all_is_bound(image):
    late = ("gpio_backlight", PANEL_DRIVER, "fsl-ldb")
    rig = Rig("b154pw02", at_boot=True)
    with Board(image, {"rig": rig}, quick=True, append="video=LVDS-1:1024x768@60",
               modules=" ".join(name for name in MODULES.split() if name not in late)) as board:
        board.run(f"modprobe {PANEL_DRIVER} && sed -i /fsl_ldb/d /lib/modules/*/modules.alias")
        findings = "\n".join(check_results(board)[0])
        for pattern in ("unbound panel: ", "driver backlight: .*modprobe gpio_backlight",
                        "driver bridge: .*CONFIG_DRM_FSL_LDB", "unbound host: ",
                        "video panel: video=LVDS-1:1024x768@60 .*1440x900"):
            assert re.search(f"(?m)^{pattern}", findings), findings
        assert "backlight" in findings.splitlines()[0].partition(": ")[2]

        board.run("modprobe -a gpio_backlight fsl-ldb")
        board.wait_for_display()
        findings, notes = check_results(board)
        assert [finding.split()[0] for finding in findings] == ["video"]
        for role in ("panel", "backlight", "bridge", "host"):
            assert any(note.startswith(f"bound {role}: ") for note in notes)
        board.open_display()
        assert re.match("rate .*vblank", check_results(board, "kms on")[1][-1])


def rates(text):
    """The measured and the expected frame rate. QEMU's frames vary in length, so allow 0.5 %."""
    assert text.startswith("rate ")
    return pytest.approx([float(hz) for hz in re.findall(r"\d+\.\d\d", text)], rel=0.005)


def test_check_counts_frames(main_image):
    """QEMU's PL111 has one frame rate whatever its clock, and its interrupts tell which."""
    rig = Rig("b150xg02", bridge="encoder", host="pl111", at_boot=True)
    count = "awk '/PL111/ { print $2 }' /proc/interrupts"
    with Board(main_image, {"rig": rig}, quick=True, modules=MODULES + " pl111_drm",
               append="video=LVDS-1:1024x768@30") as board:
        board.wait_for_display()
        board.open_display()
        [_, finding], _ = check_results(board, "kms on")
        assert rates(finding) == [30, 60]
        before, after = board.run(f"auo-panel check >/dev/null; {count}; sleep 3; {count}").split()
        assert (int(after) - int(before)) / 3 == pytest.approx(30, abs=1.5)

        findings, notes = check_results(board, "kms off && kms on 1")
        assert [finding.split()[0] for finding in findings] == ["video", "video"]
        assert "the current mode is outside the panel's limits" in findings[1]
        assert rates(notes[-1]) == [30, 30]


def test_check_explains_the_log_of_an_sn65dsi84_and_asks_the_chip(image):
    def ids(before):
        findings, notes = check_results(board, f"kms off && dmesg -c >/dev/null && {before}")
        return [finding.split()[0] for finding in findings], " ".join(notes)

    with Board(image, {"rig": Rig("b150xg02", bridge="sn65dsi84", at_boot=True)},
               quick=True) as board:
        board.wait_for_display()
        board.open_display()
        assert "modprobe i2c-dev" in board.run("auo-panel check")
        found, notes = ids("modprobe i2c-dev && kms on")
        assert found == [] and "answers at 0x2d" in notes
        [command] = re.findall(r'run "((?:i2cset|echo 1) [^"]*)"', notes)
        board.run(f"{command} && {'kms off && kms on' if 'echo' in command else ':'}")
        assert board.run("i2cget -f -y 2 0x2d 0x3c") == "0x10"

        for parameter, value, expected in (("no_dsi_clock", 1, ["clock", "t2"]),
                                           ("link_errors", 0x40, ["bridge"])):
            board.set(f"i2c.{parameter}", value)
            assert ids("kms on")[0] == expected
            board.set(f"i2c.{parameter}", 0)

        board.set("i2c.fault", "refuse")
        silence = "echo 1 >/sys/module/board_i2c/parameters/failures"
        assert ids(f"kms on && {silence}")[0] == ["bridge"]
        assert ids(silence)[0] == []


def test_check_explains_why_the_driver_rejected_the_panel(main_image):
    rig = Rig("b154ew02", at_boot=True, ddc=True, smbus="")
    with Board(main_image, {"rig": rig}, quick=True,
               modules=MODULES.replace(f"{PANEL_DRIVER} ", "")) as board:
        board.set("i2c.edid", BLOBS["b154pw04"].hex())
        findings = check_results(board, f"modprobe {PANEL_DRIVER}")[0]
        assert any(re.match("edid .*use compatible auo,b154pw04", found) for found in findings)
        assert "edid" in board.try_run("dmesg | auo-panel check --json --log -")[0]

        board.set("i2c.edid", BLOBS["b154ew02"].hex())
        board.run("echo rigs:rig:panel >/sys/bus/platform/drivers_probe")
        board.wait_for_display()
        stale = "platform rigs:rig:panel: deferred probe pending"
        assert check_results(board, f"dmesg -c >/dev/null && echo {stale} >/dev/kmsg")[0] == []


@pytest.mark.parametrize("khz, found", [(71110, []), (74250, ["clock"])])
def test_check_explains_a_clock_mismatch_of_the_ldb(main_image, khz, found):
    rig = Rig("b154ew02", at_boot=True, ldb_khz=khz, smbus="")
    with Board(main_image, {"rig": rig}, quick=True) as board:
        board.wait_for_display()
        board.open_display()
        assert [finding.split()[0] for finding in check_results(board, CYCLE)[0]] == found
