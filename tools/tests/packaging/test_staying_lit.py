# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel install on staged systems, through upgrades between two real kernels' trees."""

import os
import shutil
import subprocess

import pytest

import fdt
from guest import TOP, script
from host import TOOL, pi_trees, run, tool
from kernel_trees import board_tree

pytestmark = pytest.mark.kernel

BOARD = "imx6q-sabresd"
WORDS = ["install", "b154ew02", f"{BOARD}.dtb", "--enable-gpio", "gpio@20a4000:1"]
OLD, NEW = "6.12.0-1-armmp", "7.3.0-1-armmp"


def put(root, name, content=b""):
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_bytes(content)
    return root / name


def add_kernel(root, version, board=BOARD, tree=None):
    for name in ("vmlinuz", "initrd.img"):
        put(root, f"boot/{name}-{version}", b"kernel")
    put(root, f"boot/config-{version}", b"CONFIG_ARCH_MULTIPLATFORM=y\n")
    tree = tree or board_tree(board, kernel="6.12" if version == OLD else "newest")
    return put(root, f"usr/lib/linux-image-{version}/{board}.dtb", tree.read_bytes())


def snapshot(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


def assert_wired(path):
    tool("check", path, "--errors-only")
    panel = fdt.read(path).at("panel-auo")
    assert panel.follow("enable-gpios").name == "gpio@20a4000"
    assert panel.follow("backlight").is_a("pwm-backlight")


@pytest.fixture
def root(tmp_path):
    put(tmp_path, "root/usr/sbin/u-boot-update")
    (tmp_path / "root/etc").mkdir()
    add_kernel(tmp_path / "root", OLD)
    return tmp_path / "root"


def test_dry_run_install_upgrade_and_uninstall(root):
    before = snapshot(root)
    assert "Would write" in tool(*WORDS, "--root", root, "--dry-run") and snapshot(root) == before
    assert "auo-panel uninstall" in tool(*WORDS, "--root", root)
    assert "enable-gpio=/soc/bus@2000000/gpio@20a4000:1" in (
        root / "etc/auo-panel.conf").read_text()
    new = add_kernel(root, NEW)
    before |= {path: data for path, data in snapshot(root).items() if NEW in str(path)}
    tool("install", "--again", "--root", root)
    for path in root.glob(f"usr/lib/*/{BOARD}.dtb"):
        assert_wired(path)
    assert tool("install", "--again", "--root", root) == "" and new.exists()
    tool("uninstall", "--root", root)
    assert snapshot(root) == before


def test_kernel_that_cannot_have_the_panel_keeps_its_own_tree(root):
    tool(*WORDS, "--root", root)
    other = board_tree("imx53-qsb")
    new = add_kernel(root, NEW, tree=other)
    assert "boots with its own tree" in tool("install", "--again", "--root", root, status=1)
    assert new.read_bytes() == other.read_bytes()
    assert_wired(root / f"usr/lib/linux-image-{OLD}/{BOARD}.dtb")


def test_refusal_and_unknown_system_change_nothing(root):
    before = snapshot(root)
    tool(*WORDS, "--supply", "nowhere", "--root", root, status=1)
    tool(*WORDS[:4], "gpio@20a4000:22", "--root", root, status=1)
    assert snapshot(root) == before
    assert "By hand" in tool(*WORDS, "--root", root / "boot", status=1)


@pytest.mark.parametrize("signal", ["", "trap '' XFSZ;"], ids=["killed", "full"])
def test_write_that_is_cut_off_leaves_the_tree_whole(root, signal):
    """A limit on the size of files kills it in mid-write, or fails it as a full disk does."""
    tree = root / f"usr/lib/linux-image-{OLD}/{BOARD}.dtb"
    original = tree.read_bytes()
    for limit in (len(original) // 2, len(original) + 1):
        said = run("sh", "-c", f'{signal} prlimit --core=0 --fsize={limit} "$@" || echo failed',
                   "-", TOOL, *WORDS, "--root", root)
        assert "failed" in said and tree.read_bytes() == original
    tool(*WORDS, "--root", root)
    assert_wired(tree)
    assert not list(root.rglob("*.auo-new"))


def test_armbian(root, tmp_path):
    env = put(root, "boot/armbianEnv.txt", b"verbosity=1\nuser_overlays=mine\n")
    base, overlay = root / f"boot/dtb/{BOARD}.dtb", root / "boot/overlay-user/auo-lvds.dtbo"
    for kernel, words in (("6.12", WORDS), ("newest", ["install", "--again"])):
        put(root, base, board_tree(BOARD, kernel=kernel).read_bytes())
        tool(*words, "--root", root)
        assert env.read_text() == "verbosity=1\nuser_overlays=mine auo-lvds\n"
        run("fdtoverlay", "-i", base, "-o", tmp_path / "x.dtb", overlay)
        assert_wired(tmp_path / "x.dtb")
    shutil.copy(board_tree("imx53-qsb"), base)
    tool("install", "--again", "--root", root, status=1)
    assert not overlay.exists()
    tool("uninstall", "--root", root)
    assert env.read_text() == "verbosity=1\nuser_overlays=mine\n"


def test_raspberry_pi(root, tmp_path):
    shutil.copytree(pi_trees(), root / "boot/firmware", copy_function=shutil.copyfile)
    run("chmod", "-R", "u+w", root)
    config = put(root, "boot/firmware/config.txt", b"# mine\ndtoverlay=vc4-kms-v3d\n[cm4]\n")
    run(TOP / "dts/build.sh", tmp_path / "dts")
    program, before = shutil.copy(TOOL, tmp_path), snapshot(root)
    for model in ("b150xg02", "b154pw04"):
        run(program, "install", model, "bcm2711-rpi-4-b.dtb", "--root", root)
    assert [line for line in config.read_text().splitlines() if line[0] != "#"] == [
        "dtoverlay=vc4-kms-v3d", "[cm4]", "[all]", "dtoverlay=auo-lvds,b154pw04"]
    assert (root / "boot/firmware/overlays/auo-lvds.dtbo").exists()
    run(program, "uninstall", "--root", root)
    assert snapshot(root) == before


class Debian:
    """Debian's own flash-kernel or u-boot-menu, with our hook. They run on this machine's
    programs, in a mount namespace in which the staged /boot, /etc and /usr lie over its own."""

    def __init__(self, root, package):
        self.root, self.package = root, package
        shutil.copytree(script("fetch/boot-loaders.sh") / package, root, symlinks=True,
                        dirs_exist_ok=True)
        (root / "usr/local/bin").mkdir(parents=True)
        shutil.copy(TOOL, root / "usr/local/bin")
        shutil.copy(TOP / "tools/packaging/kernel-hook.sh",
                    root / "etc/kernel/postinst.d/auo-panel")
        put(root, "etc/flash-kernel/machine", b"SABRE SD\n")
        put(root, "etc/flash-kernel/db", f"Machine: SABRE SD\nDTB-Id: {BOARD}.dtb\n".encode() +
            b"Boot-Script-Path: /boot/boot.scr\nU-Boot-Script-Name: bootscr.uboot-generic\n")
        put(root, "etc/default/u-boot", b'U_BOOT_ROOT="root=/dev/mmcblk0p1"\n')
        put(root, "etc/default/flash-kernel", b'LINUX_KERNEL_CMDLINE="quiet"\n')

    def run(self, command):
        mounts = "".join(f"mount -t overlay -o lowerdir=/{name},upperdir={self.root}/{name},"
                         f"workdir=$(mktemp -d -p {self.root.parent}) none /{name}; "
                         for name in ("etc", "usr"))
        return run("unshare", "-m" if os.geteuid() == 0 else "-rm", "sh", "-ec",
                   f"{mounts} mount --bind {self.root}/boot /boot; {command}",
                   env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "FK_FORCE": "yes",
                        "FK_FORCE_CONTAINER": "yes", "FK_IGNORE_EFI": "yes"})

    def configure_kernel(self, version):
        """The two hooks, in the order in which a kernel's package runs them."""
        hooks = sorted(path.name for path in (self.root / "etc/kernel/postinst.d").iterdir())
        return self.run("; ".join(f"/etc/kernel/postinst.d/{hook} {version}" for hook in hooks))

    def booted_tree(self, board=BOARD):
        if self.package == "flash-kernel":
            return self.root / "boot" / (self.root / "boot/dtb").readlink()
        menu = (self.root / "boot/extlinux/extlinux.conf").read_text().split()
        return self.root / menu[menu.index("fdtdir") + 1].lstrip("/") / f"{board}.dtb"


@pytest.mark.release
@pytest.mark.parametrize("package", ["flash-kernel", "u-boot-menu"])
def test_debians_own_tools_through_an_upgrade(tmp_path, package):
    root = tmp_path / "root"
    add_kernel(root, OLD)
    system = Debian(root, package)
    system.configure_kernel(OLD)
    system.run(f"auo-panel {' '.join(WORDS)}")
    assert_wired(system.booted_tree())

    add_kernel(root, NEW)
    system.configure_kernel(NEW)
    assert NEW in str(system.booted_tree())
    assert_wired(system.booted_tree())
    system.run("auo-panel uninstall")
    assert system.booted_tree().read_bytes() == board_tree(BOARD).read_bytes()

    system.run(f"auo-panel {' '.join(WORDS)}")
    add_kernel(root, "7.4.0-1-armmp", tree=board_tree("imx53-qsb"))
    assert "will boot without the panel" in system.configure_kernel("7.4.0-1-armmp")
    assert system.booted_tree().read_bytes() == board_tree("imx53-qsb").read_bytes()


@pytest.mark.release
def test_real_u_boot_hands_the_kernel_the_installed_tree(tmp_path):
    """QEMU's Orange Pi runs the U-Boot of its sister, whose tree is given an LVDS encoder.

    The kernel is a stub: U-Boot says which tree it loads, and prints it from memory.
    """
    root, board = tmp_path / "root", "sun8i-h3-orangepi-plus"
    run("dtc", "-q", "-o", tmp_path / "base.dtb", "-", input=run(
        "dtc", "-q", "-O", "dts", board_tree(board)) + """/ {
        lcd { compatible = "snps,arcpgu"; port { a: endpoint { remote-endpoint = <&b>; }; }; };
        encoder { compatible = "lvds-encoder"; ports { #address-cells = <1>; #size-cells = <0>;
            port@0 { reg = <0>; b: endpoint { remote-endpoint = <&a>; }; }; }; }; };""")
    add_kernel(root, NEW, board, tmp_path / "base.dtb")
    system = Debian(root, "u-boot-menu")
    system.configure_kernel(NEW)
    system.run(f"auo-panel install b154ew02 {board}.dtb")

    card = tmp_path / "card"
    run("truncate", "-s", "64M", card)
    run("/sbin/sfdisk", card, input="2048,,83,*\n")
    run("/sbin/mke2fs", "-q", "-t", "ext2", "-d", root, "-E", "offset=1048576", card, "60M")
    with card.open("r+b") as file:
        file.seek(8192)
        file.write(next(script("fetch/boot-loaders.sh").rglob(
            "orangepi_plus/u-boot-sunxi-with-spl.bin")).read_bytes())
    with subprocess.Popen(["timeout", "120", "qemu-system-arm", "-M", "orangepi-pc", "-nic", "none",
                           "-display", "none", "-serial", "stdio", "-drive",
                           f"file={card},if=sd,format=raw"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True, errors="replace") as qemu:
        said = ""
        for line in qemu.stdout:
            said += line
            if "Bad magic" in line and "\x03" not in said:
                said += "\x03"
                qemu.stdin.write("\x03\n" * 20 + "fdt addr $fdt_addr_r; fdt list /panel-auo\n")
                qemu.stdin.flush()
            if "compatible = " in line:
                break
        qemu.terminate()
    assert f"linux-image-{NEW}/{board}.dtb" in said and '"auo,b154ew02"' in said, said[-3000:]
