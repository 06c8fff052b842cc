# SPDX-License-Identifier: GPL-2.0-only
"""Whatever a lit panel hangs on may be taken away: the display goes first, in sequence."""

import pytest

from board import Board
from edids import BLOBS
from rig import Rig

MODEL = "b154pw04"
RIGS = {"gpio": Rig(MODEL, ddc=True, enable_gpio=True, vedid="vedid", at_boot=True),
        "smbus": Rig(MODEL, smbus="", at_boot=True)}
NODES = {"gpio": ["backlight", "vdd", "vedid", "i2c", "panel", "gpio"],
         "smbus": ["i2c", "logic", "rail"]}
MODULES = {"gpio": ["gpio_backlight", "panel-auo-lvds"], "smbus": ["auo-smbus-bl"]}


def take_and_return(board, take, give):
    board.wait_for_display()
    board.open_display()
    board.trace()
    board.run(f"kms on && {take}")
    assert board.attempt("test -e /dev/dri/card0")[1], take
    # A program that still holds the display gets errors, and nothing worse.
    board.attempt("kms on; kms off")
    board.run("exec 3>&-")
    trace = board.trace()
    assert not trace.broken and trace.is_off and trace.rises("backlight") == 1, take
    board.log()
    board.run(give)


@pytest.mark.parametrize("fw_devlink", ["", "fw_devlink=off"], ids=["default", "off"])
@pytest.mark.parametrize("name", RIGS)
def test_each_supplier(image, name, fw_devlink):
    with Board(image, {name: RIGS[name]}, append=fw_devlink, quick=name == "gpio") as board:
        board.set("i2c.edid", BLOBS[MODEL].hex())
        for module in MODULES[name]:
            take_and_return(board, f"rmmod {module}", f"modprobe {module}")
        for node in NODES[name]:
            # With its bus, the SMBus backlight's device goes, and the link that would reprobe.
            again = [node, *["panel"] * (name == "smbus")]
            take_and_return(board, board.command("unbind", node), board.command("reprobe", *again))
        board.log()
