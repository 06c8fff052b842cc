# SPDX-License-Identifier: GPL-2.0-only
"""The user's lines of config.txt that conflict with the panel, and Ubuntu's A/B boot."""

import os
import shutil
import sys

import pytest

from board.guest import TOP
from host import has_values, run
from systems import suggested

PI4, CM4, PI5 = "bcm2711-rpi-4-b.dtb", "bcm2711-rpi-cm4.dtb", "bcm2712-rpi-5-b.dtb"
INSTALL, KMS = ["install", "b150xg02", PI4], "dtoverlay=vc4-kms-v3d"
LOW = "--enable-gpio gpio:17:low"


@pytest.mark.parametrize("line, options", [
    ("dtoverlay=vc4-kms-dsi-7inch", ""), ("dtoverlay=vc4-kms-dsi-generic,hactive=800", ""),
    ("gpio=27=op,dh", ""), ("gpio=5,20-27=ip,pu", ""), ("gpio=22=op,dh", ""), ("gpio=0-27=a2", ""),
    ("gpio=17=op", LOW), ("gpio=17=pd", LOW), ("gpio = 27 = op, dh", ""), ("dtoverlay=dpi24", ""),
    ("dtparam=spi=on", "--enable-gpio gpio:9"), ("dtoverlay=dpi18", "--dpi"),
    ("dtparam=i2c_arm=on", "--dpi"), ("dtparam=audio=on,spi", "--dpi"), ("enable_uart=1", "--dpi"),
    ("dtparam=i2s=on", "--dpi"), ("enable_dpi_lcd=1", "--dpi")])
def test_conflicting_line_is_named(pi, line, options):
    pi.config.write_text(f"{line}\n{KMS}\n")
    assert f'"{line}"' in pi.refuses(*INSTALL, *options.split())

    pi.config.write_text(f"{KMS}\n")
    pi.tool(*INSTALL, *options.split())
    pi.config.write_text(f"{line}\n{pi.config.read_text()}")
    assert f'"{line}"' in pi.tool("check", "--next-boot", status=1)


@pytest.mark.parametrize("line, options", [
    ("gpio=27=op,dl", ""), ("gpio=5-21,23=op,dh", ""), ("gpio=17=op,dh", LOW),
    ("[pi5]\ngpio=27=op,dh", ""), ("#gpio=27=op,dh", ""), ("dtparam=i2c_arm=on,spi=on", ""),
    ("enable_uart=1", ""), ("enable_uart=0", "--dpi"), ("dtparam=spi=off", "--dpi"),
    ("dtparam=spi=on\ndtparam=spi=off", "--dpi")])
def test_harmless_line_is_accepted(pi, line, options):
    pi.config.write_text(f"{line}\n[all]\n{KMS}\n")
    pi.tool(*INSTALL, *options.split())
    pi.tool("check", "--next-boot")


def test_display_on_the_other_dsi_port_is_accepted(pi):
    pi.config.write_text(f"{KMS}\ndtoverlay=vc4-kms-dsi-7inch,dsi0\n")
    assert "7inch" in pi.refuses("install", "b150xg02", CM4, "--dsi-port", "0")
    pi.tool("install", "b150xg02", CM4)


def test_serial_console_conflicts_with_dpi(pi):
    pi.put("boot/firmware/cmdline.txt", "console=serial0,115200 console=tty1\n")
    assert "console=serial0" in pi.refuses(*INSTALL, "--dpi")
    pi.tool(*INSTALL, "--dry-run")
    pi.tool("install", "b150xg02", PI5, "--dpi")


def test_line_that_breaks_the_merged_tree_is_named(pi, tmp_path):
    """This dtmerge is the test suite's model of it."""
    (tmp_path / "dtmerge").write_text(f"""#!{sys.executable} -B
import sys
sys.path.insert(0, "{TOP}/tools")
from pathlib import Path
from board import fdt, pi_firmware
base, _, overlay, *words = sys.argv[1:]
if "vc4-kms" in overlay:
    tree = fdt.read(Path(base))
    for node in tree.find(r"brcm,bcm27..-(vc5|hvs|pixelvalve.)"):
        node.put({{"status": "okay"}})
    fdt.write(tree, Path(base))
else:
    pi_firmware.apply(Path(base), Path(overlay), ",".join(words), Path(base))
""")
    (tmp_path / "dtmerge").chmod(0o755)
    env = {"PATH": f"{tmp_path}:{os.defpath}"}
    for name, body in ("one", ""), ("idle", '&dsi0 { status = "okay"; };'):
        run("dtc", "-q", "-@", "-o", pi / f"boot/firmware/overlays/{name}.dtbo", "-",
            input=f"/dts-v1/; /plugin/; &gpio {{ self: {name} {{ a = <&self>; }}; }}; {body}")
    pi.config.write_text(f"{KMS}\ndtoverlay=one\ndtoverlay=one\n")
    pi.tool("install", "b150xg02", CM4, "--dry-run", env=env)
    pi.config.write_text(f"{KMS}\ndtoverlay=one\ndtoverlay=idle\ndtoverlay=one\n")
    output = pi.tool("install", "b150xg02", CM4, status=1, env=env)
    assert '"dtoverlay=idle"' in output and "dtoverlay=one" not in output


def test_users_parameter_is_not_orphaned(pi):
    pi.put("boot/firmware/overlays/pwm.dtbo")
    pi.tool(*INSTALL)
    run("sed", "-i", "/^dtoverlay=auo-lvds,/a dtparam=vdd-gpio=5", pi.config)
    assert "vdd-gpio=5" in pi.refuses("install", "--again", "--pwm", "gpio:18")


def test_parameter_added_to_our_line_is_not_lost(pi):
    pi.tool(*INSTALL)
    run("sed", "-i", "s/^dtoverlay=auo-lvds,.*/&,vdd-gpio=5/", pi.config)
    pi.refuses("install", "--again", status=0)
    assert "vdd-gpio=5" in pi.refuses(*INSTALL, "--rotation", "180")
    pi.tool(*INSTALL, "--enable-gpio", "gpio:5")
    pi.tool(*suggested(pi.refuses(*INSTALL, "--waits", "T5=300")))
    assert pi.settings()[-1] == "dtoverlay=auo-lvds,b150xg02,t5=300,vdd-gpio=5"


def test_missing_name_of_the_dtb_is_explained(pi):
    output = pi.refuses("install", "b150xg02")
    assert PI4 in output and "U-Boot" not in output


def test_too_many_lines(pi):
    pi.config.write_text("dtparam=audio=on\n" * 257)
    assert has_values(pi.refuses(*INSTALL), 256)


class Ubuntu:
    """The layout and the steps that Canonical documents for its A/B boot"""

    def __init__(self, pi):
        self.pi, self.top = pi, pi / "boot/firmware"
        self.stock = shutil.move(self.top, pi.root.parent / "stock")
        pi.put("boot/firmware/start4.elf")
        pi.config.write_text(f"[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n"
                             f"kernel=vmlinuz\n{KMS}\n")
        self.add_kernel("6.17.0-1-raspi")
        self.flash("6.17.0-1-raspi")
        self.reboot()

    def add_kernel(self, release):
        shutil.copytree(self.stock, self.pi / f"lib/firmware/{release}/device-tree")
        self.pi.put(f"lib/firmware/{release}/device-tree/overlays/README")
        self.pi.put(f"boot/vmlinuz-{release}", f"Linux version {release} (")
        self.pi.add_modules(release)

    def flash(self, release):
        for slot in "new", "old":
            shutil.rmtree(self.top / slot, ignore_errors=True)
        shutil.copytree(self.pi / f"lib/firmware/{release}/device-tree", self.top / "new")
        shutil.copy(self.pi / f"boot/vmlinuz-{release}", self.top / "new/vmlinuz")
        (self.top / "new/state").write_text("unknown\n")

    def reboot(self):
        if (self.top / "current").exists():
            (self.top / "current").rename(self.top / "old")
        (self.top / "new").rename(self.top / "current")
        (self.top / "current/state").write_text("good\n")

    def slots_with_the_panel(self):
        return sorted(path.parts[-3] for path in self.top.glob("*/overlays/auo-lvds.dtbo"))


def test_both_slots_get_the_overlay(pi):
    ubuntu = Ubuntu(pi)
    ubuntu.add_kernel("6.17.0-2-raspi")
    ubuntu.flash("6.17.0-2-raspi")
    pi.tool(*INSTALL)
    assert ubuntu.slots_with_the_panel() == ["current", "new"]
    assert pi.finds("", "", "", "")[0]["kernel"] == "6.17.0-2-raspi"
    ubuntu.reboot()
    pi.tool("uninstall")
    assert not list(pi.root.rglob("*auo-*.dtbo"))


def test_slot_that_is_filled_after_the_hooks_has_the_overlay(pi):
    ubuntu = Ubuntu(pi)
    pi.tool(*INSTALL)
    ubuntu.add_kernel("6.17.0-2-raspi")
    pi.tool("install", "--again")
    ubuntu.flash("6.17.0-2-raspi")
    ubuntu.reboot()
    assert ubuntu.slots_with_the_panel() == ["current", "old"]
    pi.tool("check", "--next-boot")
    pi.tool("uninstall")
    assert not list(pi.root.rglob("*auo-*.dtbo"))


def test_trial_kernel_without_the_module_is_refused(pi):
    ubuntu = Ubuntu(pi)
    ubuntu.add_kernel("6.17.0-2-raspi")
    pi.add_modules("6.17.0-2-raspi", [])
    ubuntu.flash("6.17.0-2-raspi")
    assert has_values(pi.refuses(*INSTALL), "6.17.0-2-raspi", "panel-auo-lvds")
