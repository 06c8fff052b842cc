# SPDX-License-Identifier: GPL-2.0-only
"""What release 1.2.0's install wrote on each system is still checked, upgraded and undone."""

import pytest

from guest import TOP
from systems import (OLD, Armbian, FlashKernel, Pi, UBootMenu, newer_tree, panel_in,
                     with_overlays)

RELEASED = TOP / "tools/tests/devicetree/released/3"
OWN = f"usr/lib/linux-image-{OLD}/demo.dtb"
WISH = "etc/auo-panel.conf"
# Each system's folder, the user's files, and those that install then wrote.
DEBIAN = {OWN: "written.dtb", f"{OWN}.auo-orig": "../stock.dtb", WISH: "auo-panel.conf"}
COPY = f"boot/dtbs/{OLD}/demo.dtb"
SYSTEMS = {
    UBootMenu: ("debian", {OWN: "../stock.dtb"}, DEBIAN),
    FlashKernel: ("debian", dict.fromkeys([OWN, COPY], "../stock.dtb"),
                  DEBIAN | {COPY: "written.dtb"}),
    Armbian: ("armbian", {"boot/dtb/vendor/demo.dtb": "../stock.dtb",
                          "boot/armbianEnv.txt": "before.txt",
                          "boot/overlay-user/other.txt": "before.txt"},
              {"boot/overlay-user/auo-lvds.dtbo": "auo-lvds.dtbo", WISH: "auo-panel.conf",
               "boot/armbianEnv.txt": "armbianEnv.txt"}),
    Pi: ("raspberry-pi", {"boot/firmware/config.txt": "before.txt"},
         {"boot/firmware/overlays/auo-lvds.dtbo": "../../auo-lvds.dtbo", WISH: "auo-panel.conf",
          "boot/firmware/config.txt": "config.txt"})}


def as_installed(kind, tmp_path):
    """The system, and what it was before."""
    system = kind(tmp_path / "root", *[with_overlays(tmp_path)] if kind is Pi else [])
    folder, *steps = SYSTEMS[kind]
    for files in steps:
        before = system.snapshot()
        for name, stored in files.items():
            system.put(name, (RELEASED / "install" / folder / stored).read_bytes())
    return system, before


@pytest.mark.parametrize("again", [0, 1, 2])
@pytest.mark.parametrize("kind", SYSTEMS)
def test_is_undone_whole(kind, tmp_path, again):
    system, before = as_installed(kind, tmp_path)
    for _ in range(again):
        system.tool("install", "--again")
    system.finds("" if kind is Pi else "t2")
    system.tool("uninstall")
    assert system.snapshot() == before


@pytest.mark.parametrize("kind", [UBootMenu, FlashKernel, Armbian])
def test_is_upgraded(kind, tmp_path):
    system, _ = as_installed(kind, tmp_path)
    system.upgrade(newer_tree())
    assert panel_in(system.booted()) == "auo,b154ew02"
    system.upgraded_finds("t2")
    system.tool("uninstall")
    assert not list(system.root.rglob("*auo*"))


@pytest.mark.parametrize("kind", SYSTEMS)
def test_is_replaced_by_another_panel(kind, tmp_path):
    system, before = as_installed(kind, tmp_path)
    system.tool("install", "b150xg02", "bcm2711-rpi-4-b.dtb" if kind is Pi else "demo.dtb")
    system.tool("uninstall")
    assert system.snapshot() == before
