# SPDX-License-Identifier: GPL-2.0-only
"""install loses no setting and claims nothing false, and uninstall touches only its own files."""

import os

import pytest

from board import fdt
from host import has_values, run
from systems import (BY_HAND, CONFIRMED, INSTALL, NOT_INSTALLED, OLD, UNCHANGED, Armbian,
                     FlashKernel, UBootMenu, panel_in, stock_tree, suggested)

OVERLAY = "boot/overlay-user/auo-lvds.dtbo"
each_system = pytest.mark.parametrize("kind", [UBootMenu, FlashKernel, Armbian])


def panel_of(system):
    return fdt.read(system.booted()).at("panel-auo")


@each_system
def test_second_install_prints_the_command_that_keeps_the_wiring(kind, tmp_path):
    system = kind(tmp_path / "it's a $root")
    system.tool(*INSTALL[:-1], "gpio@1000:7:low", "--rotation", "180")
    wired = panel_of(system).cells("enable-gpios")
    words = suggested(system.refuses("install", "b154pw02", "--waits", "T5=300"))
    run(system.program, *words)
    panel = panel_of(system)
    assert (panel.cells("enable-gpios"), panel.cell("rotation")) == (wired, 180)
    assert panel.cell("backlight-on-delay-ms") == 300


@each_system
def test_again_adds_and_replaces_options(kind, tmp_path):
    system = kind(tmp_path / "root")
    system.tool(*INSTALL, "--rotation", "180")
    system.tool("install", "--again", "--rotation", "90", "--waits", "T5=300")
    panel = panel_of(system)
    assert (panel.cells("enable-gpios")[1], panel.cell("rotation")) == (7, 90)
    assert panel.cell("backlight-on-delay-ms") == 300
    system.refuses("install", "--again", status=0)
    assert "0, 90" in system.refuses("install", "--again", "--rotation", "45")
    assert "nowhere" in system.refuses("install", "--again", "--supply", "nowhere")


@pytest.mark.parametrize("option, value", [("--like", "/spare"), ("--enable-gpio", "none")])
def test_switch_of_an_unused_panel_needs_an_option(menu, option, value):
    menu.booted().write_bytes(stock_tree("""&panel { /delete-property/ power-supply; };
        / { spare { compatible = "panel-lvds"; status = "disabled";
                    enable-gpios = <&{/gpio@1000} 3 0>; }; };"""))
    assert "--like" in menu.refuses(*INSTALL[:3])
    menu.tool(*INSTALL[:3], option, value)
    assert ("enable-gpios" in panel_of(menu)) == (option == "--like")


@pytest.mark.parametrize("name, rival", [
    ("boot/efi/loader/entries/linux.conf", "systemd-boot"), ("boot/grub/grub.cfg", "GRUB"),
    ("efi/EFI/systemd/systemd-bootaa64.efi", "systemd-boot"),
    ("boot/efi/EFI/debian/grubaa64.efi", "GRUB")])
@each_system
def test_another_bootloader_is_refused(kind, tmp_path, name, rival):
    system = kind(tmp_path / "root")
    system.put(name)
    output = system.refuses(*INSTALL)
    assert rival in output and BY_HAND in output and CONFIRMED not in output


def test_long_comment_does_not_end_a_label(menu):
    path = menu / "boot/extlinux/extlinux.conf"
    path.write_text(path.read_text().replace("\tfdtdir", f"\t{'#' * 140}\n\tfdtdir"))
    menu.tool(*INSTALL)
    assert panel_in(menu.booted()) == "auo,b154pw02"


@pytest.mark.parametrize("harm", ["rm $0", ": >$0", "truncate -s 200 $0", "fdtput $0 / damage"])
def test_bad_backup_is_never_restored(menu, harm):
    menu.tool(*INSTALL)
    installed = menu.booted().read_bytes()
    run("sh", "-c", harm, f"{menu.booted()}.auo-orig")
    for _ in range(2):
        assert has_values(menu.tool("uninstall", status=1), "demo.dtb", "backup")
        assert menu.booted().read_bytes() == installed
    menu.booted().write_bytes(stock_tree())
    menu.tool("uninstall")
    assert not list((menu / "etc").iterdir())


@pytest.mark.parametrize("words", [["uninstall"], INSTALL])
def test_backup_that_was_moved_back(menu, words):
    before = menu.snapshot()
    menu.tool(*INSTALL)
    run("mv", f"{menu.booted()}.auo-orig", menu.booted())
    menu.tool(*words)
    menu.undo()
    assert menu.snapshot() == before


def test_copy_of_an_installed_tree_is_reported(menu):
    menu.tool(*INSTALL)
    menu.put("boot/mine.dtb", menu.booted().read_bytes())
    (menu / "boot/mine.dtb").rename(menu.put("boot/own/demo.dtb"))
    menu.put("boot/extlinux/extlinux.conf",
             f"label a\n linux /boot/vmlinuz-{OLD}\n fdt /boot/own/demo.dtb\n")
    assert "/boot/own/demo.dtb" in menu.tool("uninstall", status=1)


@each_system
def test_own_overlay_is_left_alone(kind, tmp_path):
    system = kind(tmp_path / "root")
    system.put(OVERLAY)
    run(system.program, "overlay", "b154ew02", system.booted(), "--output", system / OVERLAY)
    if kind is Armbian:
        system.env.write_text("user_overlays=auo-lvds\n")
    before = system.snapshot()
    assert NOT_INSTALLED in system.refuses("uninstall")
    system.tool(*INSTALL, status=int(kind is Armbian))
    system.undo()
    assert system.snapshot() == before


@pytest.mark.parametrize("call", ["write", "fsync", "rename"])
@pytest.mark.parametrize("persists", ["", "+"])
def test_nothing_was_changed_is_true(tmp_path, call, persists):
    claims = 0
    for count in range(1, 12):
        system = UBootMenu(tmp_path / str(count))
        before = system.files()
        done = system.fail(call, f"{count}{persists}", *INSTALL)
        claims += UNCHANGED in done.stderr
        assert done.returncode or panel_in(system.booted()) == "auo,b154pw02"
        system.undo()
        assert system.files() == before
    # An error message is a write too.
    assert claims or (call, persists) == ("write", "+")


def test_failed_upgrade_leaves_no_stale_overlay(armbian):
    armbian.env.write_text("fdtfile=vendor/demo.dtb\n")
    armbian.tool(*INSTALL)
    armbian.put("boot/dtb/vendor/variant.dtb",
                stock_tree("/ { a { phandle = <1>; }; b { phandle = <2>; }; };"))
    armbian.env.write_text(armbian.env.read_text().replace("demo.dtb", "variant.dtb"))
    assert UNCHANGED not in armbian.tool("install", "--again", status=1)
    assert not (armbian / OVERLAY).exists()


@pytest.mark.parametrize("name, shown", [("é\u20ac", "é\u20ac"), ("a\udcff", "a?")])
def test_json_is_utf_8(menu, name, shown):
    menu.put(f"boot/{name}.dtb", stock_tree())
    menu.put("boot/extlinux/extlinux.conf",
             os.fsencode(f"label a\n linux /boot/vmlinuz-{OLD}\n fdt /boot/{name}.dtb\n"))
    assert menu.finds("no-panel")[0]["tree"] == f"/boot/{shown}.dtb"
