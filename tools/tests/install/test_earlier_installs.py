# SPDX-License-Identifier: GPL-2.0-only
"""What earlier releases installed on each system is still checked, upgraded and undone."""

import pytest

from board import fdt, pi_firmware
from board.guest import TOP
from systems import (NEW, OLD, Armbian, FlashKernel, Pi, UBootMenu, newer_tree, panel_in,
                     suggested, with_overlays)

RELEASED = TOP / "tools/tests/devicetree/released/3"
OWN = f"usr/lib/linux-image-{OLD}/demo.dtb"
SAVED_CONFIG = "etc/auo-panel.conf"
# Each system's directory, the user's files, and those that install then wrote.
DEBIAN = {OWN: "written.dtb", f"{OWN}.auo-orig": "../stock.dtb", SAVED_CONFIG: "auo-panel.conf"}
COPY = f"boot/dtbs/{OLD}/demo.dtb"
SYSTEMS = {
    UBootMenu: ("debian", {OWN: "../stock.dtb"}, DEBIAN),
    FlashKernel: ("debian", dict.fromkeys([OWN, COPY], "../stock.dtb"),
                  DEBIAN | {COPY: "written.dtb"}),
    Armbian: ("armbian", {"boot/dtb/vendor/demo.dtb": "../stock.dtb",
                          "boot/armbianEnv.txt": "before.txt",
                          "boot/overlay-user/other.txt": "before.txt"},
              {"boot/overlay-user/auo-lvds.dtbo": "auo-lvds.dtbo", SAVED_CONFIG: "auo-panel.conf",
               "boot/armbianEnv.txt": "armbianEnv.txt"}),
    Pi: ("raspberry-pi", {"boot/firmware/config.txt": "before.txt"},
         {"boot/firmware/overlays/auo-lvds.dtbo": "../../auo-lvds.dtbo",
          SAVED_CONFIG: "auo-panel.conf", "boot/firmware/config.txt": "config.txt"})}


def as_installed(kind, tmp_path):
    """The system with the panel installed, and its snapshot from before the install."""
    system = kind(tmp_path / "root", *[with_overlays(tmp_path)] if kind is Pi else [])
    directory, *steps = SYSTEMS[kind]
    for files in steps:
        before = system.snapshot()
        for name, stored in files.items():
            system.put(name, (RELEASED / "install" / directory / stored).read_bytes())
    return system, before


@pytest.mark.parametrize("again", [0, 1, 2])
@pytest.mark.parametrize("kind", SYSTEMS)
def test_uninstall_restores_everything(kind, tmp_path, again):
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
    words = suggested(system.refuses("install", "b150xg02"))
    assert "--enable-gpio" in words
    system.tool(*words)
    system.tool("uninstall")
    assert system.snapshot() == before


def backlight_of(path):
    return fdt.read(path).at("panel-auo").follow("backlight").strings("compatible")


LAMP = ["auo,b154ew02-backlight"]
# Version 1.5.0 added this line to the saved configuration of a new installation.
each_saved_lamp = pytest.mark.parametrize("line", [b"", b"limit-lamp=yes\n"])


@each_saved_lamp
def test_saved_lamp_survives_an_upgrade(tmp_path, line):
    system, stored = UBootMenu(tmp_path / "root"), RELEASED.with_name("4") / "install/debian"
    system.put(f"{OWN}.auo-orig", (system / OWN).read_bytes())
    for name in OWN, f"{OWN}.auo-ours":
        system.put(name, (stored / "written.dtb").read_bytes())
    system.put(SAVED_CONFIG, (stored / "auo-panel.conf").read_bytes() + line)
    system.upgrade(newer_tree())
    assert backlight_of(system.booted()) == backlight_of(system / OWN) == LAMP


@each_saved_lamp
def test_saved_lamp_survives_on_a_raspberry_pi(tmp_path, line):
    def merged():
        directory = pi / "boot/firmware"
        tree = fdt.read(directory / "bcm2711-rpi-4-b.dtb")
        for node in tree.find(r"brcm,bcm27\d\d-(vc5|hvs|pixelvalve\d)"):
            node.put({"status": "okay"})
        fdt.write(tree, tmp_path / "base.dtb")
        return pi_firmware.apply(tmp_path / "base.dtb", directory / "overlays/auo-lvds.dtbo",
                                 pi.settings()[-1].split(",", 1)[1], tmp_path / "merged.dtb")

    pi, stored = Pi(tmp_path / "root", with_overlays(tmp_path)), RELEASED.with_name("4")
    for name in "auo-lvds.dtbo", "auo-lvds.dtbo.auo-ours":
        pi.put(f"boot/firmware/overlays/{name}", (stored / "auo-lvds.dtbo").read_bytes())
    pi.put(SAVED_CONFIG, (stored / "install/raspberry-pi/auo-panel.conf").read_bytes() + line)
    for config in (stored / "install/raspberry-pi/config.txt").read_text(), "":
        pi.config.write_text(config)
        pi.tool("install", "--again")
        assert backlight_of(merged()) == LAMP


@pytest.mark.parametrize("name", ["demo.dtb", "opt/trees/demo.dtb"])
def test_tree_that_the_menu_no_longer_names_is_found(tmp_path, name):
    system, stored = UBootMenu(tmp_path / "root"), RELEASED / "install"
    system.put(f"mnt/card/{name}.auo-orig", "another system's")
    system.put(name, (stored / "stock.dtb").read_bytes())
    before = system.snapshot()
    system.put(f"{name}.auo-orig", (system / name).read_bytes())
    system.put(name, (stored / "debian/written.dtb").read_bytes())
    system.put(SAVED_CONFIG, (stored / "debian/auo-panel.conf").read_bytes())
    system.tool("uninstall")
    assert system.snapshot() == before


def as_installed_by_1_5(system, name, places):
    """Returns the snapshot from before. That release kept a copy of each tree that it wrote."""
    before = system.snapshot()
    for stored in (RELEASED.with_name("5") / "install" / name).iterdir():
        path = f"{places.get(stored.suffix, 'etc')}/{stored.name}"
        if stored.suffix == ".dtb":
            system.put(f"{path}.auo-orig", (system / path).read_bytes())
        for suffix in ["", ".auo-ours"][:1 + stored.suffix.startswith(".dtb")]:
            system.put(path + suffix, stored.read_bytes())
    return before


@pytest.mark.parametrize("modules, compatibles", [
    ([], ["panel-lvds-notebook", "panel-lvds"]), (["panel-auo-lvds"], ["panel-lvds-notebook"])])
def test_panel_that_had_the_stock_driver_keeps_its_picture(menu, modules, compatibles):
    menu.put(OWN, (RELEASED / "install/stock.dtb").read_bytes())
    as_installed_by_1_5(menu, "stock-driver", {".dtb": OWN.rpartition("/")[0]})
    menu.finds("no-panel")
    menu.add_modules(NEW, modules, "CONFIG_DRM_TI_SN65DSI83=m\nCONFIG_DRM_PANEL_LVDS=m")
    menu.upgrade(newer_tree())
    panel = fdt.read(menu.booted()).at("panel-auo")
    assert (panel.strings("compatible"), panel.cell("rotation")) == (compatibles, 180)
    menu.tool("uninstall")
    assert (menu / OWN).read_bytes() == (RELEASED / "install/stock.dtb").read_bytes()
    assert not list(menu.root.rglob("*auo*"))


@pytest.mark.parametrize("name, new_default", [("dpi", "bridge-gpio="), ("smbus", "smbus-sda=")])
def test_raspberry_pi_keeps_its_wiring(pi, name, new_default):
    pi.config.write_text(f"# SPDX-License-Identifier: GPL-2.0-only\n{pi.config.read_text()}")
    before = as_installed_by_1_5(pi, f"raspberry-pi-{name}",
                                 {".txt": "boot/firmware", ".dtbo": "boot/firmware/overlays"})
    [*_, line] = pi.settings()
    pi.tool("install", "--again")
    assert pi.settings()[-1] == line and not list(pi.root.rglob("*.auo-ours"))
    pi.tool("install", "--again", "--rotation", "180")
    assert pi.settings()[-1].startswith(line) and new_default not in pi.config.read_text()
    pi.tool("uninstall")
    assert pi.snapshot() == before


def test_slow_panel_keeps_its_one_link(menu):
    menu.put(SAVED_CONFIG, "board=demo.dtb\nsize=287x215\n"
             "modeline=84.960 1400 1472 1512 1600 1050 1052 1053 1062 -hsync -vsync\n")
    menu.tool("install", "--again")
    assert fdt.read(menu.booted()).at("panel-auo").cell("link-count") == 1
