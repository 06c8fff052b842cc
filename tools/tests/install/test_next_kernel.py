# SPDX-License-Identifier: GPL-2.0-only
"""install checks the kernel that the bootloader loads, and the command line that it gets."""

import gzip
import json
import shutil

import pytest

from host import has_values
from systems import (CONFIRMED, INSTALL, NEW, OLD, Armbian, ArmbianWithoutOverlays, FlashKernel, Pi,
                     UBootMenu, newer_tree, panel_in, stock_tree)

OURS, STOCK = "auo,b154pw02", "acme,a"
MENU = "boot/extlinux/extlinux.conf"
ON_PI = ["install", "b150xg02", "bcm2711-rpi-4-b.dtb"]
NEXT_BOOT = ["check", "--next-boot"]


def names_missing_module(text, release):
    return has_values(text, f"Linux {release}", "panel-auo-lvds", f"dkms autoinstall -k {release}")


def image(release):
    return b"\0Linux version %s (\0Linux Linux version " + release.encode() + b" (a@b) (gcc)\0"


@pytest.fixture(params=["extlinux", "armbian", "pi", "armbian-on-pi"])
def unnamed(request, tmp_path, programs):
    """A system whose kernel's file has no release in its name; that file; and the command."""
    if request.param == "extlinux":
        system = UBootMenu(tmp_path / "root")
        system.put(MENU, f"label a\n linux /boot/Image\n fdtdir /usr/lib/linux-image-{OLD}\n")
        return system, "boot/Image", INSTALL
    if request.param == "armbian":
        return Armbian(tmp_path / "root"), "boot/Image", INSTALL
    system = Pi(tmp_path / "root", programs)
    if request.param == "pi":
        return system, "boot/firmware/kernel8.img", ON_PI
    system.config.write_text("kernel=vmlinuz\n")
    return system, "boot/firmware/vmlinuz", ON_PI


@pytest.mark.parametrize("form", ["link", "copy", "raw", "gzip"])
def test_kernel_is_the_one_in_the_image(unnamed, form):
    """A higher release has our module, and then lacks it, as one left by rpi-update does."""
    system, name, words = unnamed
    release, higher = "6.6.5+rpt-rpi-v8", "6.18.1-v8+"
    system.put(f"boot/vmlinuz-{higher}", "higher")
    system.put(f"boot/vmlinuz-{release}", "kernel")
    system.put(name, {"raw": image(release), "gzip": gzip.compress(image(release))}.get(
        form, "kernel"))
    (system / f"boot/vmlinuz-{OLD}").unlink(missing_ok=True)
    if form == "link":
        system.link(name, f"/boot/vmlinuz-{release}")

    system.add_modules(higher)
    system.add_modules(release, [])
    assert names_missing_module(system.refuses(*words), release)
    system.add_modules(higher, [])
    system.add_modules(release)
    assert CONFIRMED in system.tool(*words)


@pytest.mark.parametrize("content", [b"zImage", b"\x1f\x8b cut", image("6.99.0")])
def test_unidentified_kernel_is_reported_as_not_checked(unnamed, content):
    system, name, words = unnamed
    system.put(name, content)
    for release in OLD, "6.6.5+rpt-rpi-v8":
        system.add_modules(release)
    output = system.tool(*words)
    assert CONFIRMED not in output and "Not checked:" in output


@pytest.mark.parametrize("named_by", ["boot/boot.scr", "boot/vmlinuz", "boot/dtb"])
def test_flash_kernel_boots_a_kernel_that_was_built_by_hand(flash, named_by):
    flash.put("boot/vmlinuz-6.0.1", "mine")
    tree = flash.put("boot/dtbs/6.0.1/demo.dtb", stock_tree())
    if named_by == "boot/boot.scr":
        flash.put(named_by, b"\x27\x05\x19\x56\0\0#\n  setenv fk_kvers '6.0.1'\n")
    else:
        flash.link(named_by, "vmlinuz-6.0.1" if "vm" in named_by else "dtbs/6.0.1/demo.dtb")
    flash.add_modules(OLD)
    flash.add_modules("6.0.1", [])
    assert names_missing_module(flash.refuses(*INSTALL), "6.0.1")
    flash.add_modules("6.0.1")
    assert CONFIRMED in flash.tool(*INSTALL) and panel_in(tree) == OURS


@pytest.mark.parametrize("kind", [UBootMenu, FlashKernel])
def test_fallback_kernel_without_our_module_keeps_its_own_tree(kind, tmp_path):
    system = kind(tmp_path / "root")
    old = system.booted().resolve()
    system.add_kernel(NEW)
    system.update()
    system.add_modules(NEW)
    system.add_modules(OLD, [])
    assert names_missing_module(system.tool(*INSTALL), OLD)
    assert old.read_bytes() == stock_tree() and panel_in(system.booted()) == OURS
    system.finds("t2", "module")


def test_fallback_kernel_does_not_take_a_shared_tree_away(menu):
    menu.put(MENU, "".join(f"label {release}\n linux /boot/vmlinuz-{release}\n fdt /boot/demo.dtb\n"
                           for release in (NEW, OLD)))
    tree = menu.put("boot/demo.dtb", stock_tree())
    menu.add_modules(OLD, [])
    assert names_missing_module(menu.tool(*INSTALL), OLD)
    assert panel_in(tree) == OURS


@pytest.mark.parametrize("kind", [UBootMenu, FlashKernel, Armbian, ArmbianWithoutOverlays, "own"])
def test_upgrade_without_our_module_boots_without_the_panel_until_it_is_built(kind, tmp_path):
    system = (FlashKernel if kind == "own" else kind)(tmp_path / "root")
    if kind == "own":
        system.put("etc/flash-kernel/dtbs/demo.dtb", newer_tree())
        system.update()
    system.tool(*INSTALL)
    system.add_modules(NEW, [])
    assert "auo-panel install --again" in system.upgrade(newer_tree(), status=1)
    if kind == "own":
        system.update()
    assert system.booted().read_bytes() == newer_tree()
    assert names_missing_module(system.tool(*NEXT_BOOT, status=1), NEW)
    system.add_modules(NEW)
    system.tool("install", "--again")
    assert panel_in(system.booted()) == OURS
    system.tool("uninstall")
    assert not list(system.root.rglob("*auo*")) and panel_in(system.booted()) == STOCK


def test_raspberry_pi_boots_without_the_panel_until_our_module_is_built(pi):
    pi.tool(*ON_PI)
    config, overlay = pi.config.read_bytes(), pi / "boot/firmware/overlays/auo-lvds.dtbo"
    pi.put("boot/firmware/kernel8.img", image("6.18.1-v8+"))
    pi.add_modules("6.18.1-v8+", [])
    assert "auo-panel install --again" in pi.tool("install", "--again", status=1)
    assert not overlay.exists()
    pi.finds("module")
    pi.add_modules("6.18.1-v8+")
    pi.tool("install", "--again")
    assert overlay.exists() and pi.config.read_bytes() == config


def test_32_bit_pi_os_is_not_sent_to_headers_that_it_cannot_install(pi):
    pi.add_modules("6.6.5+rpt-rpi-v8", [])
    pi.put("lib/ld-linux-armhf.so.3")
    output = pi.refuses(*ON_PI)
    assert "arm_64bit=0" in output and "linux-headers-rpi-v8" not in output


@pytest.mark.parametrize("kind", [UBootMenu, FlashKernel])
def test_ubuntu_keeps_its_trees_with_the_firmware(kind, tmp_path):
    system = kind(tmp_path / "root")
    tree = system.put(f"lib/firmware/{OLD}/device-tree/vendor/demo.dtb", stock_tree())
    shutil.rmtree(system / f"usr/lib/linux-image-{OLD}")
    if kind is UBootMenu:
        system.put(MENU, f"label l0\n linux /boot/vmlinuz-{OLD}\n"
                         f" fdtdir /lib/firmware/{OLD}/device-tree/\n")
    system.tool(*INSTALL)
    before = system.snapshot()
    new = system.put(f"lib/firmware/{NEW}/device-tree/vendor/demo.dtb", newer_tree())
    system.tool("install", "--again")
    assert panel_in(tree) == panel_in(new) == OURS
    new.unlink()
    system.tool("install", "--again")
    assert system.snapshot() == before


@pytest.fixture(params=["extlinux", "armbian", "flash-kernel", "pi"])
def with_cmdline(request, tmp_path, programs):
    def make(options):
        kind, name, text = {
            "extlinux": (UBootMenu, MENU, f"label a\n linux /boot/vmlinuz-{OLD}\n append rw {{}}\n"
                                          f" fdtdir /usr/lib/linux-image-{OLD}\n"),
            "armbian": (Armbian, "boot/armbianEnv.txt", "extraargs={} quiet\n"),
            "flash-kernel": (FlashKernel, "etc/default/flash-kernel",
                             'LINUX_KERNEL_CMDLINE="{}"\n'),
            "pi": (Pi, "boot/firmware/cmdline.txt", "rootwait {}")}[request.param]
        system = kind(tmp_path / "root", *[programs] * (kind is Pi))
        system.put(name, text.format(options))
        return system, ON_PI if kind is Pi else INSTALL
    return make


@pytest.mark.parametrize("option, status", [
    ("video=1440x900@50", 0), ("video=LVDS-1:d", 1), ("video=1440x900d", 1),
    ("video=LVDS-1:panel_orientation=upside_down", 0), ("module_blacklist=a,panel_auo_lvds", 1),
    ("modprobe.blacklist=panel-auo-lvds", 1)])
def test_option_that_overrides_the_panel_is_named(with_cmdline, option, status):
    system, words = with_cmdline(option)
    assert option in system.tool(*words, status=status)
    assert status or option in system.tool(*NEXT_BOOT, "--errors-only")


def test_mode_of_another_size_is_an_error(menu):
    menu.put(MENU, (menu / MENU).read_text() + " append video=LVDS-1:1024x768M@60\n")
    assert has_values(menu.refuses(*INSTALL), "video=LVDS-1:1024x768M@60", "1440x900")


def test_options_for_other_things_are_not_named(with_cmdline):
    system, words = with_cmdline("video=HDMI-A-1:d a.video=1x1 module_blacklist=panel_auo_lvds2")
    output = system.tool(*words)
    assert "video=" not in output and "blacklist=" not in output


def test_blacklisted_bridge_is_named(menu):
    menu.add_modules(OLD)
    menu.put(f"lib/modules/{OLD}/modules.alias", "alias of:N*T*Cti,sn65dsi84 ti_sn65dsi83\n")
    menu.put(MENU, (menu / MENU).read_text() + " append modprobe.blacklist=ti-sn65dsi83\n")
    assert has_values(menu.refuses(*INSTALL), "modprobe.blacklist=ti-sn65dsi83", "ti_sn65dsi83")


def test_dtparam_below_our_line_is_named(pi):
    pi.tool(*ON_PI)
    pi.config.write_text(pi.config.read_text() + "dtparam=audio=on,vdd-gpio=17\n")
    for output in pi.tool(*ON_PI, "--enable-gpio", "gpio:23"), pi.tool(*NEXT_BOOT):
        assert "dtparam=vdd-gpio=17" in output and "dtparam=audio" not in output


def test_only_the_unchecked_items_are_separated_by_semicolons(menu):
    menu.add_modules(OLD)
    (menu / f"boot/config-{OLD}").unlink()
    menu.tool(*INSTALL)
    check = [*NEXT_BOOT, "--errors-only"]
    items = [item["problem"] for item in
             json.loads(menu.tool(*check, "--json"))["boots"][0]["unchecked"]]
    assert sum("CONFIG_" in item for item in items) > 1
    assert menu.tool(*check).partition("Not checked: ")[2][:-2].split("; ") == items
