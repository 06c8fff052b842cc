# SPDX-License-Identifier: GPL-2.0-only
"""Device trees that the driver refuses, each with its reason and with VDD never raised."""

import pytest

from board.guest import MODULES, OURS, UPSTREAM
from board.rig import EVEN, ODD, Rig, build_dtb
from edids import panel_timing
from guest_checks import ERROR, Board
from host import tool_json

H, V = (1024, 24, 136, 160), (768, 3, 6, 29)


def timed(khz=65000, h=H, v=V, extra="", model="b150xg02"):
    return Rig(model, extra=panel_timing(khz, h, v, extra))


CASES = {
    "vesa-24": (Rig("b154ew02", extra='data-mapping = "vesa-24";'),
                '"vesa-24", must be jeida-18 or jeida-24: the panel would get each colour\'s low'),
    "mapping": (Rig("b154ew02", extra='data-mapping = "spwg";'), '"spwg", must be jeida-18 or'),
    "voltage": (Rig("b154ew02", vdd_uv=4000001),
                "is 4000001 uV, over the absolute maximum of 4000000. If it feeds a 3.3 V"),
    "rotation": (Rig("b154ew02", extra="rotation = <45>;"), "is 45, must be 0, 90, 180 or 270"),
    "two-ports": (Rig("b150xg02", marks=(ODD, EVEN)), "2 ports, but the panel has links for 1"),
    "three-ports": (Rig("b154pw02", marks=(ODD, EVEN, "")),
                    "3 ports, but the panel has links for 2"),
    "unmarked": (Rig("b154pw02", marks=("", "")), "0 odd and 0 even marks on 2 ports"),
    "half-marked": (Rig("b154pw04", marks=(ODD, "")), "1 odd and 0 even marks on 2 ports"),
    "odd-twice": (Rig("b154sw01", marks=(ODD, ODD)), "2 odd and 0 even marks on 2 ports"),
    "both-marks": (Rig("b154sw01", marks=(ODD + EVEN, "")), "on 2 ports, must be one on each"),
    "lone-mark": (Rig("b154sw01", marks=(ODD,)), "on 1 ports, must be none"),
    "hactive": (timed(h=(1000, 48, 136, 160)), "hactive is 1000, the limit is 1024"),
    "vactive": (timed(v=(600, 171, 6, 29)), "vactive is 600, the limit is 768"),
    "clock-high": (timed(68001), "clock-frequency in kHz is 68001, the limit is 68000"),
    "clock-low": (timed(49999), "clock-frequency in kHz is 49999, the limit is 50000"),
    "htotal-low": (timed(h=(1024, 24, 136, 21)), "htotal is 1205, the limit is 1206"),
    "htotal-high": (timed(h=(1024, 24, 136, 465)), "htotal is 1649, the limit is 1648"),
    "htotal-wraps": (timed(h=(1024, 2**32 - 1, 136, 185)),
                     "htotal is 4294968640, the limit is 1648"),
    "vtotal-low": (timed(v=(768, 1, 1, 0)), "vtotal is 770, the limit is 771"),
    "vtotal-high": (timed(v=(768, 3, 6, 119)), "vtotal is 896, the limit is 895"),
    "rate-high": (timed(67000), "frame rate in mHz is 61850, the limit is 61000"),
    "rate-low": (timed(72020, (1440, 64, 32, 438), (900, 3, 3, 6), model="b154pw04"),
                 "frame rate in mHz is 40004, the limit is 50000"),
    "rate-rounds-up": (timed(58700, (1280, 48, 32, 80), (800, 3, 6, 14), model="b154ew02"),
                       "frame rate in mHz is 49530, the limit is 50000"),
    "de-low": (timed(extra="de-active = <0>;"), "de-active must be 1"),
    "interlaced": (timed(extra="interlaced;"), "must not be interlaced"),
    "partial": (Rig("b150xg02", extra="panel-timing { hactive = <1024>; };"), "is incomplete"),
}
QUICK = True
RIGS = {name: rig for name, (rig, _) in CASES.items()}


@pytest.mark.parametrize("name", CASES)
def test_driver_refuses(board, name):
    board.plug(name)
    [(level, output)] = board.log()
    assert level == ERROR and CASES[name][1] in output
    assert not board.bound()
    assert board.try_run("test -e /dev/dri/card0")[1]
    assert board.trace().lines == []


def test_upstream_driver_refuses_the_same_timings_and_links_with_the_same_words(image):
    rigs = {name: rig for name, rig in RIGS.items()
            if "panel-timing" in rig.extra or name.endswith("-ports")}
    with Board(image, rigs, quick=True, modules=MODULES.replace(OURS, UPSTREAM)) as board:
        for name in rigs:
            board.plug(name, without=("syscon/bridge", "host", "pm"))
            [(level, output)] = board.log()
            assert level == ERROR and CASES[name][1] in output and not board.bound()
            board.reset()


def test_selftest_fails_and_does_not_skip_on_a_refused_panel(board):
    board.plug("vesa-24")
    output, status = board.try_run("auo_lvds_test")
    assert status and "no connector shows auo,b154ew02" in output


@pytest.mark.parametrize("name", CASES)
def test_auo_panel_check_rejects_the_same_tree(source, tmp_path, name):
    build_dtb(source, {name: RIGS[name]}, tmp_path / "board.dtb")
    assert tool_json("check", tmp_path / "board.dtb", status=1)["findings"]
