# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel install on a Raspberry Pi's boot partition."""

import os
import shutil

import pytest

from edids import DATASHEET, LED_PANEL
from host import run

PI4, CM4, PI5 = "bcm2711-rpi-4-b.dtb", "bcm2711-rpi-cm4.dtb", "bcm2712-rpi-5-b.dtb"
INSTALL = ["install", "b150xg02", PI4]
KMS, LINE = "dtoverlay=vc4-kms-v3d", "dtoverlay=auo-lvds,b150xg02"
NEXT_BOOT = ["check", "--next-boot"]


def installed(pi, *words):
    """The settings and overlays that an install leaves, once it is seen to be undone whole."""
    before = pi.snapshot()
    pi.tool(*words or INSTALL)
    pi.tool(*NEXT_BOOT)
    assert pi.refuses("install", "--again", status=0) == ""
    found = pi.settings(), sorted(str(path.relative_to(pi / "boot/firmware"))
                                  for path in pi.root.rglob("*auo-*.dtbo"))
    pi.tool("uninstall")
    assert pi.snapshot() == before
    return found


@pytest.mark.parametrize("text, added", [
    (f"{KMS}\n", [LINE]), (f"  {KMS},cma-256", [LINE]), (f"{KMS}\r\n[cm4]\r\n", [LINE]),
    ("", [KMS, LINE]), (f"#{KMS}\n", [KMS, LINE]), (f"[pi5]\n{KMS}\n[all]\n", [KMS, LINE]),
    (f"[pi5]\n[pi4]\n{KMS}\n", [LINE]), (f"[cm4]\n{KMS}\n", [KMS, LINE]),
    (f"[none]\n[pi4]\n{KMS}\n", [KMS, LINE]), ("include more.txt\n", [LINE]),
    ("[pi3]\ninclude more.txt\n", [KMS, LINE]), (f"{KMS}\n[EDID=A]\nhdmi_mode=4\n", [LINE])])
def test_display_driver_is_added_if_this_board_lacks_it(pi, text, added):
    pi.config.write_bytes(text.encode())
    pi.put("boot/firmware/more.txt", KMS)
    settings, files = installed(pi)
    assert settings[-len(added) - 1:] == ["[all]", *added] and files == ["overlays/auo-lvds.dtbo"]


@pytest.mark.parametrize("text, said", [
    (f"[gpio4=1]\n{KMS}\n", "cannot tell whether"), ("[0x1234]\nos_prefix=a/\n", "cannot tell"),
    ("#\0\nrest\n", "NUL"), ("include config.txt\n", "or itself"), ("device_tree=\n", "empty"),
    ("dtoverlay=vc4-fkms-v3d\n", "vc4-fkms-v3d"), ("upstream_kernel=1\n", "not followed"),
    (f"device_tree={CM4}\n", f"loads {CM4}, and not {PI4}"), ("kernel=u-boot.bin\n", "By hand"),
    (f"{KMS}\n{LINE},vdd-gpio=17\n", "install did not write"),
    ("overlay_prefix=none/\n", "none/vc4-kms-v3d.dtbo, which is not there")])
def test_refusal(pi, text, said):
    pi.config.write_text(text)
    assert said in pi.refuses(*INSTALL)


@pytest.mark.parametrize("text, files, folder", [
    ("os_prefix=new/", ["kernel8.img", PI4, "overlays", "overlays/README"], "new/overlays"),
    ("os_prefix=new/", ["kernel8.img", PI4, "overlays"], "overlays"),
    ("os_prefix=new/", [PI4, "overlays", "overlays/README"], "overlays"),
    ("overlay_prefix=new/overlays/", ["overlays"], "new/overlays")])
def test_prefixes(pi, text, files, folder):
    pi.config.write_text(f"{KMS}\n{text}\n")
    (pi / "boot/firmware/new").mkdir()
    pi.put("boot/firmware/overlays/README")
    for name in files:
        (shutil.copytree if name == "overlays" else shutil.copy)(
            pi / "boot/firmware" / name, pi / "boot/firmware/new" / name)
    if "overlays" in files and "overlays/README" not in files:
        (pi / "boot/firmware/new/overlays/README").unlink()
    assert installed(pi)[1] == [f"{folder}/auo-lvds.dtbo"]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_users_lines_stay_where_they_are(pi, ending):
    pi.tool(*INSTALL)
    text = pi.config.read_text().replace(f"{LINE}\n", f"{LINE}\ndtparam=rotation=180\n")
    pi.config.write_bytes((text + "gpu_mem=64\n").replace("\n", ending).encode())
    pi.refuses("install", "--again", status=0)
    pi.tool("install", "b154pw04", "--enable-gpio", "gpio:22", PI4)
    assert pi.settings() == [KMS, "[cm4]", "[all]", "dtoverlay=auo-lvds,b154pw04,vdd-gpio=22",
                             "dtparam=rotation=180", "gpu_mem=64"]
    pi.tool("uninstall")
    assert pi.config.read_bytes().decode() == ending.join(
        ["# mine", KMS, "[cm4]", "[all]", "dtparam=rotation=180", "gpu_mem=64", ""])


@pytest.mark.parametrize("lines", ["dtoverlay=auo", "."])
def test_upgrade_leaves_lines_that_were_commented_out(pi, lines):
    pi.tool(*INSTALL)
    run("sed", "-i", f"/^# Begin/,$s/^{lines}/#&/", pi.config)
    assert "0 overlays of ours" in pi.refuses("install", "--again")


@pytest.mark.parametrize("rest, left", [("", ""), ("gpu_mem=64\n", "[all]\n")])
def test_block_that_was_moved_to_an_included_file(pi, rest, left):
    own = pi.config.read_text()
    pi.tool(*INSTALL)
    included = pi.put("boot/firmware/user.txt", pi.config.read_text().removeprefix(own))
    pi.config.write_text(own := own.replace("[cm4]", "[pi4]") + f"include user.txt\n{rest}")
    pi.refuses("install", "--again", status=0)
    pi.tool("install", "b154pw04", PI4)
    assert "b154pw04" in included.read_text() and pi.config.read_text() == own
    pi.tool("uninstall")
    assert (included.read_text(), pi.config.read_text()) == (left, own)


@pytest.mark.parametrize("end", ["\r", "\r\n\r", "\n\r", "\r\r", " ", "\n\n", "\x1a", "\n#\\"])
def test_file_comes_back_whatever_ends_it(pi, end):
    pi.config.write_bytes(f"{KMS}\ngpu_mem=64{end}".encode())
    before = pi.snapshot()
    pi.tool(*INSTALL)
    pi.tool("install", "b154pw04", PI4)
    pi.tool("uninstall")
    assert pi.snapshot() == before


def test_users_own_overlay_comes_back(pi):
    pi.put("boot/firmware/overlays/auo-lvds.dtbo", "panel-auo of mine")
    installed(pi)


def test_all_that_the_overlay_offers(pi):
    run("dtc", "-q", "-o", pi / "boot/firmware/overlays/pwm.dtbo", "-", input="""/dts-v1/; /plugin/;
        / { __overrides__ { pin = <0>, "+0"; func = <0>, "+0"; }; }; &pwm { status = "okay"; };""")
    pi.tool(*INSTALL[:2], PI5, "--dry-run", "--dsi-port", "0", "--pwm", "gpio:13")
    words = ("--lanes 4 --bridge-address 0x2c --bridge-bus connector --bridge-gpio gpio:2 "
             "--enable-gpio gpio:17 --backlight-gpio gpio:23 --rotation 180 --pwm gpio:18 "
             "--pwm-hz 250").split()
    settings, files = installed(pi, "install", "b154pw02", PI5, *words)
    assert settings[3:] == [
        "dtoverlay=auo-lvds-dsi-i2c,b154pw02,four-lanes,vdd-gpio=17,bridge-gpio=2,"
        "backlight-gpio=23",
        "dtparam=addr=0x2c,rotation=180", "dtoverlay=pwm,pin=18,func=2",
        "dtoverlay=auo-lvds-pwm,channel=2,period=4000000,backlight-gpio=23"]
    assert files == ["overlays/auo-lvds-dsi-i2c.dtbo", "overlays/auo-lvds-pwm.dtbo"]
    pi.tool("install", "b154pw02", PI5, *words)
    pi.tool("install", "b150xg02", PI5)
    assert pi.settings()[3:] == [LINE]
    assert [path.name for path in pi.root.rglob("auo-*.dtbo")] == ["auo-lvds.dtbo"]


def test_longer_delays(pi):
    assert installed(pi, *INSTALL, "--waits", "T5=250,T4=500")[0][-1] == f"{LINE},t4=500,t5=250"


def test_generic_panel(pi, tmp_path):
    (tmp_path / "dump").write_bytes(LED_PANEL)
    words = ["install", "--edid", tmp_path / "dump", "--generic", *DATASHEET, PI4]
    settings, _ = installed(pi, *words)
    assert settings[3].startswith("dtoverlay=auo-lvds,generic,two-links,mapping=vesa-24,")
    assert settings[-1].endswith("t5=400") and max(map(len, settings)) <= 98
    assert "the slower frame" in pi.tool(*words)
    pi.config.write_text(f"{KMS}\n")
    pi.tool("install", "--again")
    assert pi.settings()[-len(settings) + 3:] == settings[3:]


@pytest.mark.parametrize("words, said", [
    (f"b154sw01 {PI4}", "needs four DSI lanes"), (f"b154sw01 {CM4} --dsi-port 0", "needs four"),
    (f"b150xg02 {PI4} --lanes 4", "has 2"), (f"b150xg02 {PI4} --dsi-port 0", "no connector"),
    (f"b150xg02 {PI4} --lanes 3", "must be 2 or 4"), (f"b150xg02 {PI4} --rotation 45", "0, 90"),
    (f"b150xg02 {PI4} --enable-gpio gpio:22", "both on GPIO 22"),
    (f"b154pw04 {PI4} --bridge-address 0x2c", "B154PW04's backlight"),
    (f"b154pw04 {PI4} --pwm gpio:18", "over SMBus"), (f"b150xg02 {PI4} --pwm gpio:5", "gpio:12"),
    (f"b150xg02 {PI4} --pwm gpio:18 --pwm-hz 0", "from 1 to"),
    (f"b150xg02 {PI4} --pwm gpio:18", "pwm.dtbo, which is not there"),
    (f"b150xg02 {PI4} --left-lit", "not for a Raspberry Pi"),
    ("b150xg02 bcm2710-rpi-3-b-plus.dtb", "needs a Raspberry Pi 4")])
def test_what_the_board_cannot_do(pi, words, said):
    assert said in pi.refuses("install", *words.split())


def test_kernel_is_found_by_its_flavour(pi):
    pi.put("boot/firmware/kernel_2712.img")
    pi.add_modules("6.6.5+rpt-rpi-v8")
    pi.add_modules("6.6.5+rpt-rpi-2712", [])
    assert "install linux-headers-rpi-2712" in pi.refuses("install", "b150xg02", PI5)
    installed(pi)


def test_merged_tree_is_not_checked_without_dtmerge(pi, tmp_path):
    """With a dtmerge that merges nothing, what it hands back is judged."""
    assert "Not checked: the tree that the firmware makes" in pi.tool(
        *INSTALL, "--dry-run", env={"PATH": str(tmp_path)})
    for status, said in ((0, "no node is compatible"), (1, "dtmerge cannot apply")):
        (tmp_path / "dtmerge").write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / "dtmerge").chmod(0o755)
        assert said in pi.tool(*INSTALL, status=1, env={"PATH": f"{tmp_path}:{os.defpath}"})


def test_parameter_that_nothing_offers_is_not_given_to_dtmerge(pi, tmp_path):
    """The firmware passes over it, and every stock config.txt has one for a Pi 5."""
    (tmp_path / "dtmerge").write_text(f'#!/bin/sh\necho "$@" >>{tmp_path}/calls\n')
    (tmp_path / "dtmerge").chmod(0o755)
    pi.config.write_text(f"dtparam=audio=on,spi=on\n{KMS}\n")
    pi.tool("install", "b150xg02", PI5, status=1, env={"PATH": f"{tmp_path}:{os.defpath}"})
    assert (tmp_path / "calls").read_text().splitlines()[0].endswith(" - spi=on")


def test_all_that_was_not_checked_is_named(pi, tmp_path):
    pi.config.write_text(f"{KMS}\n[gpio4=1]\ndtparam=spi=on\n")
    said = pi.tool(*INSTALL, env={"PATH": str(tmp_path)})
    assert "under [gpio4=1]" in said and "for want of" in said
