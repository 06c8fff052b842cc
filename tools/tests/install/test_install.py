# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel install, uninstall and check --next-boot on systems that U-Boot boots."""

import os
import re
import shutil

import pytest

from board import fdt
from edids import FOREIGN, panel_timing
from host import TOOL, has_values, reported, run, warnings_of
from systems import (BY_HAND, INSTALL, NEW, NOT_INSTALLED, NO_TRANSMITTER, OLD, WITHOUT_PANEL,
                     Armbian, ArmbianExtlinux, ArmbianWithoutOverlays, FlashKernel, System,
                     UBootMenu, newer_tree, panel_in, stock_tree)

OURS, STOCK = "auo,b154pw02", "acme,a"
NEXT_BOOT = ["check", "--next-boot"]
MENU = "boot/extlinux/extlinux.conf"


@pytest.fixture(params=[UBootMenu, FlashKernel, Armbian, ArmbianWithoutOverlays, ArmbianExtlinux])
def system(request, tmp_path):
    return request.param(tmp_path / "root")


def overlay(system, name, source):
    run("dtc", "-q", "-o", system.put(name), "-", input=f"/dts-v1/; /plugin/; {source}")


def assert_installs_and_undoes(system, *words, other_boots=()):
    before = system.snapshot()
    output = system.tool(*words or INSTALL)
    system.finds("t2", *other_boots)
    system.tool("uninstall")
    assert system.snapshot() == before
    return output


def test_dry_run_install_and_uninstall(system):
    before = system.snapshot()
    assert "etc/auo-panel.conf" in system.refuses(*INSTALL, "--dry-run", status=0)
    assert '"no-panel"' in system.tool(*NEXT_BOOT, "demo.dtb", "--json", status=1)
    system.tool("install", "b150xg02", "demo.dtb")
    assert "auo-panel uninstall" in system.tool(*INSTALL)
    assert panel_in(system.booted()) == OURS and OURS in system.tool(*NEXT_BOOT, status=1)
    system.finds("t2")
    assert "enable-gpio=/gpio@1000:7\n" in (system / "etc/auo-panel.conf").read_text()
    assert system.refuses("install", "--again", status=0) == ""
    system.tool("uninstall")
    assert system.snapshot() == before
    assert NOT_INSTALLED in system.refuses("uninstall")


def test_upgrade(system):
    system.tool(*INSTALL)
    system.upgrade(newer_tree())
    assert panel_in(system.booted()) == OURS
    assert warnings_of(system.booted()) == "t2"
    system.tool("uninstall")
    assert system.booted().read_bytes() == newer_tree() and not list(system.root.rglob("*auo*"))


def test_kernel_that_cannot_have_the_panel_keeps_its_own_tree(system):
    system.tool(*INSTALL)
    other = stock_tree("/ { a: a { phandle = <1>; }; };" + NO_TRANSMITTER)
    assert WITHOUT_PANEL in system.upgrade(other, status=1)
    assert system.booted().read_bytes() == other
    assert '"no-panel"' in system.tool(*NEXT_BOOT, "--json", status=1)


@pytest.mark.parametrize("config", [None, b"", b"board=\0\xff", b"board=other.dtb\nmodel=x\n"])
def test_uninstall_needs_no_valid_saved_configuration(system, config):
    before = system.snapshot()
    system.tool(*INSTALL)
    (system / "etc/auo-panel.conf").unlink()
    if config is not None:
        system.put("etc/auo-panel.conf", config)
        assert "auo-panel.conf" in system.refuses("install", "--again")
    system.tool("uninstall")
    assert system.snapshot() == before


@pytest.mark.parametrize("encoding, ending, space", [
    ("utf-8-sig", "\r\n", " "), ("utf-16", "\r\n", ""), ("utf-8", "\r", "\xa0")])
def test_saved_configuration_that_an_editor_saved(menu, encoding, ending, space):
    menu.tool(*INSTALL)
    config, wanted = menu / "etc/auo-panel.conf", menu.booted().read_bytes()
    text = config.read_text().replace("model=", f"model{space}={space}")
    config.write_bytes(text.replace("\n", ending).encode(encoding))
    menu.tool("install", "--again")
    assert menu.booted().read_bytes() == wanted


def test_name_of_the_board_may_have_any_letters(menu):
    name = "gerät.dtb"
    own = menu.booted()
    own.with_name(name).write_bytes(own.read_bytes())
    menu.tool("install", "b150xg02", name, status=None)
    assert f"board={name}" in (menu / "etc/auo-panel.conf").read_text()
    assert name in menu.tool("install", "--again", "--rotation", "180", status=None)
    assert b"rotation" in own.with_name(name).read_bytes()


@pytest.mark.parametrize("signal", ["", "trap '' XFSZ;"], ids=["signal", "full"])
def test_write_that_is_cut_off_leaves_the_earlier_state(system, signal):
    """A limit on the size of files kills a program, or fails it as a full disk does."""
    for earlier in (None, ["install", "b150xg02", "demo.dtb"]):
        if earlier:
            system.tool(*earlier)
        before = system.snapshot()
        output = run("sh", "-c", f'{signal} prlimit --core=0 --fsize=300 "$@" || echo failed', "-",
                     TOOL, *INSTALL, "--root", system.root)
        assert "failed" in output and system.snapshot() == before


def test_errors_change_nothing(system):
    assert "--supply nowhere" in system.refuses(*INSTALL, "--supply", "nowhere")
    assert "--lanes" in system.refuses(*INSTALL, "--lanes", "4")
    assert "other.dtb" in system.refuses("install", "b154pw02", "other.dtb")
    assert NOT_INSTALLED in system.refuses("install", "--again", "--supply", "a", status=1)


@pytest.mark.parametrize("words", [INSTALL, ["uninstall"], ["install", "--again"], NEXT_BOOT])
@pytest.mark.parametrize("root", ["", "/nonexistent", "/etc/passwd"])
def test_root_must_be_a_directory(words, root):
    assert f'--root is "{root}"' in run(TOOL, *words, "--root", root, status=2)


def test_boot_partition_that_is_not_mounted(system):
    system.tool(*INSTALL)
    system.put("etc/fstab", "# /x /boot\nLABEL=boot /boot ext2 defaults 0 2\n")
    shutil.rmtree(system / "boot")
    (system / "boot").mkdir()
    for words in (INSTALL, ["install", "--again"], ["uninstall"], NEXT_BOOT):
        assert "/etc/fstab" in system.refuses(*words)


def test_unknown_system(tmp_path):
    assert BY_HAND in System(tmp_path).refuses(*INSTALL)


@pytest.mark.parametrize("name", ["boot", "etc", "usr/lib", f"boot/dtbs/{OLD}/demo.dtb"])
@pytest.mark.parametrize("how", ["absolute", "climbing"])
def test_no_symbolic_link_escapes_the_root(flash, tmp_path, name, how):
    outside = System(tmp_path / "outside")
    inside = flash / str(outside / "it").lstrip("/")
    inside.parent.mkdir(parents=True)
    run("cp", "-a", flash / name, outside / "it")
    (flash / name).rename(inside)
    flash.link(name, "../" * 20 * (how == "climbing") + str(outside / "it"))
    before, was = outside.snapshot(), flash.snapshot()
    flash.tool(*INSTALL)
    assert outside.snapshot() == before and flash.snapshot() != was
    flash.finds("t2")
    flash.tool("uninstall")
    assert flash.snapshot() == was


def test_symbolic_link_loop_and_fifo(menu):
    menu.link(MENU, "extlinux.conf")
    assert has_values(menu.refuses(*INSTALL), f"/{MENU}", 40)
    (menu / MENU).unlink()
    os.mkfifo(menu / MENU)
    assert "16777216" in menu.refuses(*INSTALL)


def test_tree_that_was_edited_since_is_not_lost(menu):
    menu.tool(*INSTALL)
    run("fdtput", menu.booted(), "/", "mine")
    edited = menu.booted().read_bytes()
    assert "demo.dtb.auo-edited" in menu.refuses(*INSTALL)
    menu.refuses("install", "--again", status=0)
    menu.tool("uninstall")
    assert menu.booted().read_bytes() == stock_tree()
    assert menu.booted().with_suffix(".dtb.auo-edited").read_bytes() == edited


def test_reinstalled_package_replaces_the_backup(menu):
    menu.tool(*INSTALL)
    menu.booted().write_bytes(newer_tree())
    menu.tool("install", "--again")
    assert panel_in(menu.booted()) == OURS
    menu.tool("uninstall")
    assert menu.booted().read_bytes() == newer_tree()


def test_old_kernel_that_cannot_have_the_new_panel_loses_the_old_one(menu):
    menu.booted().write_bytes(stock_tree('&bridge { compatible = "ti,sn65dsi83"; };'))
    old = menu.booted()
    menu.add_kernel(NEW)
    menu.update()
    menu.tool("install", "b150xg02", "demo.dtb")
    assert re.search(f"Linux {OLD}: .*{WITHOUT_PANEL}", menu.tool(*INSTALL))
    assert (panel_in(old), panel_in(menu.booted())) == (STOCK, OURS)
    boots = menu.finds("t2", "no-panel")
    assert [(boot["kernel"], boot["default"], len(boot["panels"])) for boot in boots] == [
        (NEW, True, 1), (OLD, False, 0)]


@pytest.mark.parametrize("layout", ["linux-image-7.2", "modules/7.2/dtb"])
def test_removed_kernel_leaves_nothing(menu, layout):
    menu.tool(*INSTALL)
    (menu / "usr/lib/modules").mkdir()
    before = menu.snapshot()
    tree = menu.put(f"usr/lib/{layout}/vendor/demo.dtb", newer_tree())
    if "modules" in layout:
        menu.link("usr/lib/linux-image-7.2", layout)
    menu.tool("install", "--again")
    assert panel_in(tree) == OURS
    tree.unlink()
    if "modules" in layout:
        (menu / "usr/lib/linux-image-7.2").unlink()
    menu.tool("install", "--again")
    assert menu.snapshot() == before


@pytest.mark.parametrize("generic", [[], ["--generic"]])
def test_any_other_panel(system, tmp_path, generic):
    (tmp_path / "edid").write_bytes(FOREIGN)
    system.tool("install", "--edid", tmp_path / "edid", *generic, "demo.dtb", "--rotation", "180")
    system.upgrade(newer_tree())
    assert fdt.read(system.booted()).at("panel-auo").cell("rotation") == 180
    system.upgraded_finds("t2")


def generic_panel(system):
    panel = fdt.read(system.booted()).at("panel-auo")
    times = panel.at("panel-timing")
    return (panel.strings("data-mapping")[0], *map(panel.cell, ("link-count", "width-mm")),
            *map(times.cell, ("clock-frequency", "hsync-len", "hsync-active")))


def test_modeline_survives_an_upgrade(system):
    system.tool("install", "--generic", "--size", "344x194", "--clock-range", "65-75", "--modeline",
                '# cvt\nModeline "a" 69.31 1366 1414 1446 1456 768 771 777 793 +hsync', "demo.dtb")
    system.upgrade(newer_tree())
    assert generic_panel(system) == ("jeida-18", 1, 344, 69310000, 32, 1)
    system.upgraded_finds("t2")


def test_panel_of_the_stock_node_survives_an_upgrade_that_drops_the_node(system):
    with_panel = stock_tree(
        '&panel { compatible = "panel-lvds"; data-mapping = "vesa-24"; width-mm = <331>; '
        f"height-mm = <207>; {panel_timing(96000, (1440, 64, 32, 224), (900, 3, 3, 6))} }};")
    for path in system.root.rglob("demo.dtb"):
        path.write_bytes(with_panel)
    system.tool("install", "--generic", "demo.dtb")
    assert generic_panel(system) == ("vesa-24", 1, 331, 96000000, 32, 0)
    system.upgrade(newer_tree())
    assert generic_panel(system) == ("vesa-24", 1, 331, 96000000, 32, 0)


def test_generic_alone_changes_nothing_without_a_stock_node(system):
    assert "--modeline" in system.refuses("install", "--generic", "demo.dtb")


@pytest.mark.parametrize("modules, config, output, status", [
    ([], "CONFIG_DRM_TI_SN65DSI83=m", "panel-auo-lvds", 1),
    (["panel-auo-lvds"], "# CONFIG_DRM_TI_SN65DSI83 is not set", "ti,sn65dsi84", 1),
    (["panel-auo-lvds"], "", "ti,sn65dsi84", 0)])
def test_kernel_that_lacks_a_driver(menu, modules, config, output, status):
    menu.add_modules(OLD, modules, config)
    assert output in menu.refuses(*INSTALL, "--dry-run", status=status)
    menu.add_modules(OLD)
    menu.tool(*INSTALL)
    assert "module" not in reported(menu.finds("t2")[0], "unchecked")
    menu.add_modules(NEW, modules, config)
    assert output in menu.upgrade(newer_tree(), status=status)
    assert output in menu.tool(*NEXT_BOOT, "--errors-only", status=status)
    menu.finds("module" if status else "module,t2", "t2")
    assert panel_in(menu.booted()) == (STOCK if status else OURS)


@pytest.mark.parametrize("release, package", [
    ("6.12.1+deb13-arm64", "arm64"), ("6.1.0-9-armmp-lpae", "armmp-lpae"),
    ("6.6.1-current-rockchip64", "current-rockchip64"), ("6.6.5+rpt-rpi-v8", "rpi-v8"),
    ("6.17.0-1003-raspi", "raspi")])
def test_headers_that_follow_upgrades_are_named(menu, release, package):
    menu.add_kernel(release)
    menu.update()
    menu.add_modules(release, [])
    assert f"linux-headers-{package} " in menu.refuses(*INSTALL)


def test_running_boards_model_names_the_tree(menu):
    def on_the_board(*words, status=0):
        return run("unshare", "-r", "chroot", menu.root, "/auo-panel", *words, status=status)

    for word in run("ldd", TOOL).split():
        if word.startswith("/"):
            menu.put(word[1:], open(word, "rb").read()).chmod(0o755)
    shutil.copy(TOOL, menu.root)
    menu.put("sys/firmware/devicetree/base/model", "Demo\0")
    twin = menu.put(f"usr/lib/linux-image-{OLD}/demo-lvds.dtb", stock_tree())
    output = on_the_board("install", "b154pw02", status=1)
    assert "demo.dtb" in output and "demo-lvds.dtb" in output
    twin.write_bytes(stock_tree('/ { model = "Dem"; };'))
    on_the_board("install", "b154pw02")
    assert (panel_in(menu.booted()), panel_in(twin)) == (OURS, STOCK)


@pytest.mark.parametrize("text, tree", [
    ("LABEL a\r\n KERNEL /boot/vmlinuz-{0}\r\n FDT /boot/a.dtb\r\n", "a"),
    ("label a\n linux ../vmlinuz-{0}\n devicetree ../a.dtb\n fdtdir /nowhere\n", "a"),
    ("label a\n linux /vmlinuz-{0}\n fdt /a.dtb\n", "a"),
    ("default two\nlabel one\n fdt /boot/a.dtb\nlabel two\n fdt /boot/b.dtb\n", "b"),
    ("label one\n fdt /boot/a.dtb\nlabel two\n menu default\n fdt /boot/b.dtb\n", "b"),
    ("default none\nlabel one\n #fdt /boot/b.dtb\n fdt /boot/a.dtb\n", "a")])
def test_menu_names_the_tree(menu, text, tree):
    trees = {name: menu.put(f"boot/{name}.dtb", stock_tree()) for name in "ab"}
    menu.put(MENU, text.format(OLD))
    assert has_values(menu.refuses(*INSTALL), f"{tree}.dtb", "demo.dtb")
    assert_installs_and_undoes(menu, "install", "b154pw02",
                               other_boots=[f"/{MENU} loads a.dtb, and not b.dtb"] * (tree == "b"))
    menu.tool("install", "b154pw02")
    assert [name for name, path in trees.items() if panel_in(path) == OURS] == [tree]


@pytest.mark.parametrize("text, output", [
    ("label l0\n linux /vmlinuz-{0}\n", "U_BOOT_FDT"),
    ("label l0\n linux /vmlinuz-{0}\n fdtdir /usr/lib/linux-image-{0}/\n", "demo.dtb"),
    ("label l0\n linux /vmlinuz-{0}\n fdt /out\n", "/boot/out"),
    ("label l0\n fdt /boot/demo.dtb\n", "/boot/demo.dtb"),
    ("include more.conf\n", BY_HAND), ("\0label l0\n", "label")])
def test_menu_that_loads_no_tree_that_we_can_change(menu, text, output):
    menu.link("boot/out", f"../usr/lib/linux-image-{OLD}/demo.dtb")
    menu.put(MENU, text.format(OLD))
    assert output in menu.refuses(*INSTALL)


def test_separate_boot_with_u_boot_menus_copies(menu):
    source = menu.booted()
    copy = menu.put(f"boot/usr/lib/linux-image-{OLD}/demo.dtb", stock_tree())
    menu.put(MENU, f"label l0\n linux /vmlinuz-{OLD}\n fdtdir /usr/lib/linux-image-{OLD}/\n")
    assert_installs_and_undoes(menu)
    menu.tool(*INSTALL)
    assert panel_in(copy) == panel_in(source) == OURS


def test_menus_own_overlays_count(menu):
    menu.put(MENU, (menu / MENU).read_text() + "\tfdtoverlays /boot/gone.dtbo /boot/a.dtbo\n")
    overlay(menu, "boot/a.dtbo", '&{/dsi@3000} { status = "disabled"; };')
    assert "/dsi@3000" in menu.refuses(*INSTALL)
    overlay(menu, "boot/a.dtbo", "&{/nowhere} { a; };")
    assert has_values(menu.refuses(*INSTALL), "/boot/a.dtbo", "FDT_ERR_NOTFOUND")
    overlay(menu, "boot/a.dtbo", "&{/} { a; };")
    assert_installs_and_undoes(menu)


@pytest.mark.parametrize("where", ["etc/flash-kernel/dtbs", f"boot/dtbs/{OLD}"])
def test_flash_kernel_and_a_tree_of_the_users(flash, where):
    flash.put(f"{where}/demo.dtb", stock_tree("/ { mine; };"))
    if "etc" in where:
        flash.update()
    assert_installs_and_undoes(flash, "install", "b154pw02")
    flash.tool("install", "b154pw02")
    flash.refuses("install", "--again", status=0)
    assert "mine" in fdt.read(flash.booted()) and panel_in(flash.booted()) == OURS
    flash.update()
    assert ("mine" in fdt.read(flash.booted())) == ("etc" in where)
    assert panel_in(flash.booted()) == OURS


def test_flash_kernel_that_does_not_boot_its_copy(flash):
    flash.put("etc/flash-kernel/db", "Machine: A\nDTB-Id: a.dtb\n\nMachine: Demo\nDTB-Append: yes\n"
              "DTB-Id: vendor/demo.dtb\n")
    assert "chroot" in flash.refuses(*INSTALL)
    flash.put("etc/flash-kernel/db", "Machine: A\nDTB-Append: yes\n\nDTB-Id: demo.dtb\n")
    assert_installs_and_undoes(flash)
    grub = flash.put("boot/grub/grub.cfg")
    assert "GRUB" in flash.refuses(*INSTALL)
    grub.unlink()
    shutil.rmtree(flash / "boot/dtbs")
    assert "DTB-Id" in flash.refuses(*INSTALL)


@pytest.mark.parametrize("before, after", [
    (b"", b"user_overlays=auo-lvds\n"),
    (b"a=1\nb=2", b"a=1\nuser_overlays=auo-lvds\nb=2"),
    (b"a=1\r\n", b"a=1\r\nuser_overlays=auo-lvds\n"),
    (b"user_overlays=old\nuser_overlays=\na=1", b"user_overlays=old\nuser_overlays= auo-lvds\na=1"),
    (b"user_overlays=a  auo-lvds2 ", b"user_overlays=a  auo-lvds2  auo-lvds"),
    (b"a=\xff\n#\0\nuser_overlays=x\n", b"a=\xff\nuser_overlays=auo-lvds\n#\0\nuser_overlays=x\n")])
def test_armbians_settings_are_edited_in_place(armbian, before, after):
    armbian.env.write_bytes(before)
    armbian.env.chmod(0o600)
    assert_installs_and_undoes(armbian)
    armbian.tool(*INSTALL)
    assert armbian.env.read_bytes() == after


@pytest.mark.parametrize("text", ["user_overlays=auo-lvds\nuser_overlays=mine\n",
                                  "user_overlays=a auo-lvds\nuser_overlays="])
def test_armbians_overridden_line_is_kept(armbian, text):
    armbian.env.write_text(text)
    assert_installs_and_undoes(armbian)


@pytest.mark.parametrize("text", ["#user_overlays=mine auo-lvds\n", "user_overlays=mine\n"])
def test_upgrade_does_not_list_the_overlay_again(armbian, text):
    armbian.tool(*INSTALL)
    armbian.env.write_text(text)
    assert WITHOUT_PANEL in armbian.upgrade(newer_tree(), status=1)
    assert armbian.env.read_text() == text


def test_armbians_settings_name_the_tree_and_what_it_is_built_on(armbian):
    armbian.put("boot/dtb/vendor/demo.dtb", stock_tree(NO_TRANSMITTER))
    overlay(armbian, "boot/dtb/vendor/overlay/soc-lvds.dtbo",
            '&{/i2c@4000/bridge@2d} { compatible = "ti,sn65dsi84"; };')
    armbian.env.write_text("fdtfile=vendor/demo.dtb\noverlay_prefix=soc\n")
    armbian.refuses("install", "b154pw02")
    armbian.env.write_text("fdtfile=demo.dtb \noverlay_prefix=soc\noverlays=lvds\n")
    assert_installs_and_undoes(armbian, "install", "b154pw02")


def test_armbian_errors(armbian):
    overlay(armbian, "boot/overlay-user/mine.dtbo", "&{/nowhere} { a; };")
    assert "/boot/overlay-user/mine.dtbo" in armbian.refuses(*INSTALL)
    armbian.env.write_bytes(b"user_overlays=a\r\n")
    assert "user_overlays=" in armbian.refuses(*INSTALL)
    armbian.env.write_text("user_overlays=auo-lvds\n")
    assert has_values(armbian.refuses(*INSTALL), "armbianEnv.txt", "auo-lvds")
    armbian.put("boot/boot.scr", b"\x27\x05\x19\x56\0\0load mmc 0 1 other.dtb\n")
    assert "/boot/boot.scr" in armbian.refuses(*INSTALL)


def test_armbian_keeps_a_file_of_our_name(armbian):
    armbian.put("boot/overlay-user/auo-lvds.dtbo", "mine")
    assert_installs_and_undoes(armbian)


def test_hook_that_finds_no_tree_leaves_the_overlay(armbian):
    armbian.tool(*INSTALL)
    (armbian / "boot/dtb").unlink()
    shutil.rmtree(armbian / f"boot/dtb-{OLD}")
    armbian.refuses("install", "--again")


def test_armbians_overlays_are_listed_without_a_doubled_slash(armbian):
    overlay(armbian, "boot/dtb/vendor/overlay/soc-mine.dtbo", "&{/} { a; };")
    armbian.env.write_text("overlay_prefix=soc\noverlays=mine\n")
    assert "//" not in armbian.tool(*INSTALL)
    output = armbian.tool("check", "--next-boot", "--errors-only")
    assert " /boot/dtb/vendor/overlay/soc-mine.dtbo\n" in output
