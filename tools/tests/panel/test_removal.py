# SPDX-License-Identifier: GPL-2.0-only
"""When any supplier of an enabled panel is removed, the panel first turns off in sequence."""

import re

import pytest

from board.guest import MODULES as ALL_MODULES
from board.rig import Rig
from board.scenarios import FBDEV
from edids import BLOBS
from guest_checks import Board

pytestmark = pytest.mark.full

MODEL = "b154pw04"
RIGS = {"gpio": Rig(MODEL, ddc=True, enable_gpio=True, vedid="vedid", at_boot=True),
        "smbus": Rig(MODEL, smbus="", at_boot=True)}
STATUS = "cat /sys/class/drm/card0-LVDS-1/status"
NODES = {"gpio": ["backlight", "vdd", "vedid", "i2c", "panel", "gpio"],
         "smbus": ["rail", "logic", "i2c"]}
MODULES = {"gpio": ["gpio_backlight"], "smbus": ["auo-smbus-bl"]}


def remove_and_restore(board, take, give):
    board.wait_for_display()
    board.open_display()
    board.run("kms off")
    board.trace()
    board.run(f"kms on && exec 4</dev/fb0 && {take}")
    assert board.run(STATUS) == "disconnected", take
    # Programs that still hold the DRM device or the fbdev find no mode, and nothing crashes.
    assert board.try_run("kms on")[1]
    trace = board.trace()
    assert not trace.broken and trace.is_off and trace.rises("backlight") == 1, take
    board.run("exec 3>&- 4<&-")
    board.log()
    assert board.run(f"{give} && sleep 1 && {STATUS}") == "connected", give


@pytest.mark.parametrize("fw_devlink", ["", "fw_devlink=off"], ids=["default", "off"])
@pytest.mark.parametrize("name", RIGS)
def test_each_supplier(image, name, fw_devlink):
    with Board(image, {name: RIGS[name]}, append=f"{FBDEV} {fw_devlink}",
               quick=name == "gpio") as board:
        board.set("i2c.edid", BLOBS[MODEL].hex())
        for module in MODULES[name]:
            remove_and_restore(board, f"rmmod {module}", f"modprobe {module}")
        # Like any other, the SMBus backlight leaves its rails to fw_devlink.
        for node in ["i2c"] if name == "smbus" and fw_devlink else NODES[name]:
            # Removing the bus removes the SMBus backlight's device, and with it the device link
            # that would reprobe the panel. The same holds for the GPIO chip and its consumers.
            again = [node, *["vdd", "vedid", "backlight"] * (node == "gpio"),
                     *["panel"] * (name == "smbus" or node == "gpio")]
            remove_and_restore(board, board.command("unbind", node),
                               board.command("reprobe", *again))
        board.log()


def test_module_is_held_until_nothing_can_call_it(image):
    def unloads():
        return not board.try_run("rmmod panel-auo-lvds")[1]

    with Board(image, {"rig": Rig(MODEL)}) as board:
        board.plug("rig")
        assert not unloads()
        board.run("exec 3<>/dev/dri/card0 && " + board.command("unplug", "pm", "host"))
        assert not unloads()
        board.run("exec 3>&-")
        assert not unloads()
        board.run(board.command("unplug", "syscon/bridge"))
        assert unloads()
        board.assert_no_leak()


def test_cloned_output_and_forced_status_survive_panel_removal(image):
    outputs = "cat /sys/class/drm/card0-*/enabled"
    force = "/sys/kernel/debug/dri/0/LVDS-1/force"
    with Board(image, {"rig": Rig(MODEL, clone=True)},
               modules=f"board-clone {ALL_MODULES}") as board:
        board.start_display("rig")
        assert board.run(f"kms clone && {outputs}").split() == ["enabled", "enabled"]
        board.run(f"echo on >{STATUS.split()[1]} && {board.command('unbind', 'backlight')}")
        assert board.run(f"{STATUS} && {outputs}").split() == [
            "disconnected", "disabled", "enabled"]
        board.valid_trace(cycles=1)
        board.run(board.command("reprobe", "backlight", "panel"))
        assert board.run(f"{STATUS} && cat {force}").split() == ["connected", "on"]
        board.log()


def test_mode_set_without_the_panel_is_stopped_and_a_client_is_told_of_its_return(image):
    with Board(image, {"rig": RIGS["gpio"]}) as board:
        board.wait_for_display()
        board.open_display()
        board.run(f"kms on && {board.command('unbind', 'backlight')}")
        board.trace()
        board.run(f"echo on >{STATUS.split()[1]} && kms on && sleep 1")
        trace = board.trace()
        assert trace.is_off and 0 < sum(trace.unpowered.values()) < 50_000
        board.run(board.command("reprobe", "backlight"))
        properties = board.run("modetest -M arcpgu -c")
        assert re.findall(r"(?s)link-status:.*?value: (\d)", properties) == ["1"]
        board.run("kms on && kms off")
        board.valid_trace(cycles=1)
        board.log()
