# SPDX-License-Identifier: GPL-2.0-only
"""No original file is lost, even if its replacement is damaged or the command is killed."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess

import pytest

from host import TOOL, run
from systems import (INSTALL, OLD, Armbian, ArmbianWithoutOverlays, FlashKernel, UBootMenu,
                     newer_tree, panel_in, stock_tree)

OTHER = ["install", "b150xg02", "demo.dtb"]
MENU = "boot/extlinux/extlinux.conf"


@pytest.fixture(params=[UBootMenu, FlashKernel, ArmbianWithoutOverlays])
def system(request, tmp_path):
    return request.param(tmp_path / "root")


def ours(system):
    return sorted(path.name for path in system.root.rglob("*auo*"))


@pytest.mark.parametrize("upgraded", [False, True])
@pytest.mark.parametrize("harm", [
    "rm $0", ": >$0", "truncate -s 300 $0", "fdtput $0 / mine",
    "fdtput -r $0 $(fdtget -l $0 / | sed -n s,^panel-auo,/\\&,p); dtc -q -I dtb -O dtb -o $0 $0"],
    ids=["moved", "emptied", "cut", "edited", "panel-removed"])
def test_damaged_dtb_is_restored_from_its_backup(system, harm, upgraded):
    system.tool(*INSTALL)
    tree = system.booted().resolve()
    run("sh", "-ec", harm, tree)
    harmed = tree.read_bytes() if tree.exists() else None
    if upgraded:
        subprocess.run([TOOL, "install", "--again", "--root", system.root], capture_output=True)
    system.tool("uninstall")
    assert tree.read_bytes() == stock_tree()
    assert [path.read_bytes() for path in system.root.rglob("*auo*")] == [harmed] * (
        harmed is not None)


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize("packaged", [False, True])
@pytest.mark.parametrize("top", [".", "usr"], ids=["/usr/lib", "/lib"])
def test_dpkg_checksums_distinguish_a_packaged_dtb_from_a_users(menu, top, packaged, again):
    menu.tool(*INSTALL)
    menu.booted().write_bytes(newer_tree())
    md5 = hashlib.md5(newer_tree() if packaged else stock_tree()).hexdigest()
    name = menu.booted().relative_to(menu / top)
    menu.put("var/lib/dpkg/info/linux.md5sums", f"{md5}  {name}\n")
    menu.put("var/lib/dpkg/info/linux.list", f"/{name}\n")
    menu.put("var/lib/dpkg/status", "Package: linux\nStatus: install ok installed\nVersion: 1\n"
             "Architecture: all\nMaintainer: none\nDescription: none\n")
    if again:
        menu.tool("install", "--again")
    menu.tool("uninstall")
    assert menu.booted().read_bytes() == newer_tree()
    assert {path.name: path.read_bytes() for path in menu.root.rglob("*auo*")} == (
        {} if packaged else {"demo.dtb.auo-replaced": stock_tree()})


def test_dtb_in_any_directory_is_found_without_the_menu_or_the_options(menu):
    tree = menu.put("opt/trees/demo.dtb", stock_tree())
    menu.put(MENU, f"label a\n linux /boot/vmlinuz-{OLD}\n fdt /opt/trees/demo.dtb\n")
    menu.tool(*INSTALL)
    menu.update()
    (menu / "etc/auo-panel.conf").unlink()
    menu.tool("uninstall")
    assert tree.read_bytes() == stock_tree() and not ours(menu)


def test_copy_is_restored_though_its_source_was_moved_away(tmp_path):
    flash = FlashKernel(tmp_path / "root")
    source = flash.put("etc/flash-kernel/dtbs/demo.dtb", newer_tree())
    flash.update()
    flash.tool(*INSTALL)
    source.unlink()
    flash.tool("uninstall")
    assert flash.booted().read_bytes() == newer_tree() and not ours(flash)


@pytest.mark.full
@pytest.mark.parametrize("first, killed", [([], INSTALL), (OTHER, INSTALL), (OTHER, ["uninstall"])],
                         ids=["install", "replace", "uninstall"])
@pytest.mark.parametrize("kind", [FlashKernel, Armbian])
def test_run_that_is_killed_at_any_step_is_repeated_or_undone(kind, first, killed, tmp_path):
    system, kills = kind(tmp_path / "root"), 0
    before = system.snapshot()
    for call in "rename", "unlink", "fsync":
        for count in range(1, 100):
            if first:
                system.tool(*first)
            if not system.kill(call, count, *killed):
                break
            kills += 1
            if killed == INSTALL and count % 2:
                system.tool(*INSTALL)
                assert panel_in(system.booted()) == "auo,b154pw02"
            system.undo()
            assert system.snapshot() == before, (call, count)
        system.undo()
    assert kills > 15


def test_users_overridden_line_survives_a_killed_run(armbian):
    armbian.env.write_text("user_overlays=auo-lvds\nuser_overlays=mine\n")
    before = armbian.snapshot()
    for count in range(1, 7):
        assert armbian.kill("rename", count, *INSTALL)
        armbian.undo()
        assert armbian.snapshot() == before, count
        armbian.tool(*INSTALL)
        armbian.tool("install", "--again")
        assert armbian.kill("unlink", count, "uninstall")
        armbian.undo()
        assert armbian.snapshot() == before, count


def test_run_waits_for_the_lock(menu):
    lock = os.open(menu.root, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    with subprocess.Popen([TOOL, *INSTALL, "--root", menu.root], stderr=subprocess.PIPE,
                          stdout=subprocess.DEVNULL, text=True) as waiting:
        output, written = waiting.stderr.readline(), ours(menu)
        os.close(lock)
        waiting.stderr.read()
    assert output.startswith("auo-panel: note: ") and not written
    assert waiting.returncode == 0 and ours(menu)


@pytest.mark.parametrize("name", ["a\nrotation=90\n#.dtb", "a\r.dtb", " a.dtb", "a.dtb "])
def test_name_that_would_not_read_back_is_refused(tmp_path, name):
    armbian = Armbian(tmp_path / "root")
    armbian.put(f"boot/dtb/{name}", stock_tree())
    assert re.sub(r"[\r\n]", "?", f'"{name}"') in armbian.refuses("install", "b154pw02", name)


@pytest.mark.parametrize("name", ["[demo].dtb", "*.dtb", "a=b #\\.dtb"])
def test_name_is_not_a_glob_pattern(menu, name):
    tree = menu.put(f"usr/lib/linux-image-{OLD}/{name}", stock_tree())
    menu.tool("install", "b154pw02", name)
    menu.refuses("install", "--again", status=0)
    assert (panel_in(tree), panel_in(menu.booted())) == ("auo,b154pw02", "acme,a")


def test_unwritable_directory_asks_for_sudo(tmp_path):
    """In a user namespace without a mapping, not even root may write there."""
    armbian = Armbian(tmp_path / "root")
    (armbian / "boot").chmod(0o555)
    before = armbian.snapshot()
    assert "sudo" in run("unshare", "-U", shutil.copy(TOOL, tmp_path), *INSTALL, "--root",
                         armbian.root, status=1)
    assert armbian.snapshot() == before


def test_uninstall_of_35_kernels_needs_under_50_mb(tmp_path):
    flash = FlashKernel(tmp_path / "root")
    for number in range(34):
        flash.add_kernel(f"6.2.{number}", stock_tree(f'/ {{ filler = "{"0" * 100_000}"; }};'))
        flash.update()
    before = flash.snapshot()
    flash.tool(*INSTALL)
    run("prlimit", "--as=50000000", TOOL, "uninstall", "--root", flash.root)
    assert flash.snapshot() == before
