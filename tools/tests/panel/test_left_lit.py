# SPDX-License-Identifier: GPL-2.0-only
"""A panel that the boot loader left lit gets one orderly gap, whichever way it is wired."""

import pytest

from board import CYCLE
from rig import LINES, Rig

QUICK = True
MODEL, BOOT_ON = "b154pw04", "regulator-boot-on;"
# Each wiring, and the lines that the boot loader left high.
WIRINGS = {
    "boot-on": (Rig(MODEL, vdd_extra=BOOT_ON), ("vdd", "backlight")),
    "vdd-alone": (Rig(MODEL, vdd_extra=BOOT_ON), ("vdd",)),
    "no-backlight": (Rig(MODEL, vdd_extra=BOOT_ON, backlight=False), ("vdd",)),
    "pmic": (Rig(MODEL, vdd_driver="test,supply"), ("vdd", "backlight")),
    "gpio": (Rig(MODEL, power="", enable_gpio=True), ("enable", "backlight")),
    "both": (Rig(MODEL, vdd_extra=BOOT_ON, enable_gpio=True), ("vdd", "enable", "backlight")),
    "smbus": (Rig(MODEL, vdd_extra=BOOT_ON, smbus="", logic_extra=BOOT_ON),
              ("vdd", "logic", "backlight")),
}
RIGS = {name: rig for name, (rig, _) in WIRINGS.items()}


def boot(board, name, high):
    """Returns the trace from the first probe to the end of one cycle."""
    board.plug(name, without=tuple(RIGS[name].nodes())[1:])
    for line in high:
        board.run("echo pull-up >$(echo /sys/bus/platform/devices/gpio/gpiochip*)"
                  f"/sim_gpio{LINES.index(line)}/pull")
    board.trace()
    board.run(f"{board.command('plug', *tuple(RIGS[name].nodes())[1:])} && "
              f"exec 3<>/dev/dri/card0 && {CYCLE}")
    return board.trace(high)


@pytest.mark.parametrize("name", WIRINGS)
def test_one_orderly_gap(board, name):
    rig, high = WIRINGS[name]
    trace = boot(board, name, high)
    edges = trace.edges
    if "backlight" in high:
        dark, *edges = edges
        assert dark[1:] == ("backlight", False) and edges[0].us - dark.us >= 200_000
    assert [edge[1:] for edge in edges[:3]] == [("vdd", False), ("vdd", True), ("lvds", True)]
    assert 400_000 <= trace.intervals["T4"][0] < 800_000
    assert trace.rises("vdd") == 1 and trace.rises("backlight") == rig.backlight
    # The boot loader's own signal is not on this board, so its VDD seems to have had none.
    assert trace.broken == {"T2": "VDD came and went without LVDS"} and trace.is_off
    assert board.log() == []


@pytest.mark.parametrize("name", ["pmic", "gpio"])
def test_dark_panel_pays_nothing(board, name):
    board.plug(name, without=("panel", "syscon/bridge", "host", "pm"))
    times = board.run(f"cat /proc/uptime && {board.command('plug', 'panel')} && cat /proc/uptime")
    before, after = (float(line.split()[0]) for line in times.splitlines())
    assert after - before < 0.1 and board.bound()
    assert board.trace().lines == []
