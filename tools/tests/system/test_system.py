# SPDX-License-Identifier: GPL-2.0-only
"""Getting started on a whole Debian: its U-Boot, kernel, initramfs, DKMS and apt.

Each test goes on from the disk that the last one left. Commands that build run under
qemu-user, which is faster, and all others on the booted board.
"""

import os
import re
from pathlib import Path

import pytest

from board.guest import TOP, script
from host import copy_project, has_values, run
from sabre_lite import Disk

PAGE = (TOP / "Documentation/getting-started.md").read_text()
TREES = "/usr/lib/linux-image-*/imx6q-sabrelite.dtb"
# What QEMU's board needs: it has no HDMI controller, no GPU and no vblank.
FILES = {
    "etc/u-boot-menu/conf.d/board.conf":
        'U_BOOT_ROOT=root=LABEL=root\nU_BOOT_TIMEOUT=1\nU_BOOT_PARAMETERS="rw init=/bin/sh '
        'console=ttymxc1,115200 drm_kms_helper.fbdev_emulation=0"\n',
    "etc/kernel/postinst.d/00-no-hdmi":
        "#!/bin/sh\nfdtput -ts /usr/lib/linux-image-$1/imx6q-sabrelite.dtb /soc/hdmi@120000 "
        f"status disabled && md5sum {TREES.replace('*', '$1')} >>/root/own-trees\n",
    "etc/apt/apt.conf.d/yes": 'APT::Get::Assume-Yes "true"; APT::Install-Recommends "false";\n'}


@pytest.fixture
def disk():
    return Disk(Path(os.environ["CACHE"]) / "system")


def step(number, prompt=""):
    """The page's commands, for this board in place of its example."""
    text = PAGE.split(f"\n## {number}. ")[1].split("\n## ")[0].replace("\\\n", "")
    commands = re.findall(rf"(?m)^    {prompt}(\w.*)", text)
    assert commands
    return [re.sub(r"(?<=install )b154pw04.*", "b154ew02", command).replace("-arm64", "-armmp")
            for command in commands]


def assert_finds(output, kernels=1, errors=0):
    """The board has no switch for VDD and no wires for the SMBus, which are its two warnings."""
    assert output.count("Panel auo,b154ew02") == kernels, output
    assert re.findall("(?m)^warning: .*?: ([^,]*)", output) == [
        "nothing switches VDD", "nothing programs B154EW02's SMBus backlight"] * kernels
    assert len(re.findall("(?m)^error", output)) == errors, output


def assert_panel_works(board):
    """Returns the kernel's release."""
    assert "1280x800" in board("cd /sys/class/drm/card*-LVDS-1 && echo detect >status && cat modes")
    assert board("readlink /sys/bus/platform/devices/panel-auo/driver").endswith("/panel-auo-lvds")
    check, pattern = step(7, "# ")
    # QEMU's chip is of revision 1.0, on which the kernel refuses PLL5.
    output = board(check, status=1)
    assert_finds(output, errors=1)
    assert has_values(output, "ldb_di0_sel", "pll5_video_div")
    board(f"echo | {pattern}")
    # The GPU's DRM device is there, and crashes if it is opened.
    assert "etnaviv" in board("readlink /sys/class/drm/card?/device/driver")
    board("dmesg | grep Oops", status=1)
    return board("uname -r")


def test_step_1_installs_the_drivers(disk):
    disk.create(script("fetch/debian-armhf.sh"))
    with disk.entered() as there:
        for name, text in FILES.items():
            (disk.root / name).parent.mkdir(parents=True, exist_ok=True)
            (disk.root / name).write_text(text)
            (disk.root / name).chmod(0o755)
        there("/etc/kernel/postinst.d/00-no-hdmi $(ls /lib/modules); u-boot-update; apt-get update")
        (disk.root / "root/auo-lvds").mkdir()
        copy_project(disk.root / "root/auo-lvds")
        for command in step(1):
            there(f"cd /root/auo-lvds; {command}")
        packed = there("lsinitramfs /boot/initrd.img-*")
        assert "panel-auo-lvds.ko" in packed and "auo-smbus-bl.ko" in packed


def test_step_6_finds_the_tree_by_itself(disk):
    with disk.booted() as board:
        assert "U-Boot 20" in board.boot
        install, check = step(6, "# ")
        assert "The next boot has the panel" in board(install)
        assert_finds(board(check, status=1))


def test_step_7_has_the_panel(disk):
    with disk.booted() as board:
        assert_panel_works(board)


def test_apt_upgrades_to_a_second_kernel(disk):
    security = run("bash", "-c", f". {TOP}/tools/fetch/debian.sh; mirror Debian-Security").strip()
    with disk.entered() as there:
        (disk.root / "etc/apt/sources.list.d/security.list").write_text(
            f"deb {security} bookworm-security main\n")
        (disk.root / "etc/apt/preferences").write_text(
            "Package: linux-*\nPin: release l=Debian-Security\nPin-Priority: 500\n\n"
            "Package: *\nPin: release l=Debian-Security\nPin-Priority: 1\n")
        output = there("apt-get update; apt upgrade")
        assert "without the panel" not in output and "before you reboot" not in output, output
        assert len(there("ls /lib/modules").split()) == 2
        assert "panel-auo-lvds.ko" in there("lsinitramfs $(realpath /initrd.img)")
        assert_finds(there("auo-panel check --next-boot", status=1), kernels=2)


def test_second_kernel_has_the_panel_and_uninstall_restores_both(disk):
    with disk.booted() as board:
        assert assert_panel_works(board) == board("ls -v /lib/modules | tail -n 1")
        board("md5sum --quiet -c /root/own-trees", status=1)
        board("auo-panel uninstall && md5sum -c /root/own-trees")
        assert board("find /boot /usr/lib/linux-image-* /etc/auo* -name '*auo*' 2>&-; :") == ""


def test_removing_the_package_undoes_an_install(disk):
    with disk.entered() as there:
        there("auo-panel install b154ew02 imx6q-sabrelite.dtb; ! md5sum -c /root/own-trees")
        there("apt-get remove auo-panel; md5sum -c /root/own-trees; ! ls /etc/auo-panel.conf")
