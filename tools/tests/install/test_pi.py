# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel install on a Raspberry Pi's boot partition."""

import os
import re
import shutil

import pytest

from edids import DATASHEET, LED_PANEL
from host import has_values, run
from systems import BY_HAND

PI4, CM4, PI5 = "bcm2711-rpi-4-b.dtb", "bcm2711-rpi-cm4.dtb", "bcm2712-rpi-5-b.dtb"
INSTALL = ["install", "b150xg02", PI4]
KMS, LINE = "dtoverlay=vc4-kms-v3d", "dtoverlay=auo-lvds,b150xg02"
NEXT_BOOT = ["check", "--next-boot"]


def installed(pi, *words):
    """Returns the settings and overlays that install adds. Asserts that uninstall removes them."""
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


@pytest.mark.parametrize("text, output", [
    (f"[gpio4=1]\n{KMS}\n", "[gpio4=1]"), ("[0x1234]\nos_prefix=a/\n", "[0x1234]"),
    ("#\0\nrest\n", "NUL"), ("include config.txt\n", " 8 "), ("device_tree=\n", "device_tree="),
    ("dtoverlay=vc4-fkms-v3d\n", "vc4-fkms-v3d"), ("upstream_kernel=1\n", "upstream_kernel=1"),
    (f"device_tree={CM4}\n", CM4), ("kernel=u-boot.bin\n", BY_HAND),
    (f"{KMS}\n{LINE},vdd-gpio=17\n", "dtoverlay=auo-"),
    (f"gpio=27=op,dh\r{KMS}\r", "carriage return"),
    ("overlay_prefix=none/\n", "none/vc4-kms-v3d.dtbo")])
def test_invalid_input_is_an_error(pi, text, output):
    pi.config.write_text(text)
    assert output in pi.refuses(*INSTALL)


@pytest.mark.parametrize("text, files, directory", [
    ("os_prefix=new/", ["kernel8.img", PI4, "overlays", "overlays/README"], "new/overlays"),
    ("os_prefix=new/", ["kernel8.img", PI4, "overlays"], "overlays"),
    ("os_prefix=new/", [PI4, "overlays", "overlays/README"], "overlays"),
    ("overlay_prefix=new/overlays/", ["overlays"], "new/overlays")])
def test_prefixes(pi, text, files, directory):
    pi.config.write_text(f"{KMS}\n{text}\n")
    (pi / "boot/firmware/new").mkdir()
    pi.put("boot/firmware/overlays/README")
    for name in files:
        (shutil.copytree if name == "overlays" else shutil.copy)(
            pi / "boot/firmware" / name, pi / "boot/firmware/new" / name)
    if "overlays" in files and "overlays/README" not in files:
        (pi / "boot/firmware/new/overlays/README").unlink()
    assert installed(pi)[1] == [f"{directory}/auo-lvds.dtbo"]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_users_lines_stay_where_they_are(pi, ending):
    pi.tool(*INSTALL)
    text = pi.config.read_text().replace(f"{LINE}\n", f"{LINE}\ndtparam=rotation=180\n")
    pi.config.write_bytes((text + "gpu_mem=64\n").replace("\n", ending).encode())
    pi.refuses("install", "--again", status=0)
    pi.tool("install", "b154ew02", "--enable-gpio", "gpio:23", PI4)
    assert pi.settings() == [KMS, "[cm4]", "[all]", "dtoverlay=auo-lvds,b154ew02,vdd-gpio=23",
                             "dtparam=rotation=180", "gpu_mem=64"]
    pi.tool("uninstall")
    assert pi.config.read_bytes().decode() == ending.join(
        ["# mine", KMS, "[cm4]", "[all]", "dtparam=rotation=180", "gpu_mem=64", ""])


@pytest.mark.parametrize("lines", ["dtoverlay=auo", "."])
def test_upgrade_leaves_lines_that_were_commented_out(pi, lines):
    pi.tool(*INSTALL)
    run("sed", "-i", f"/^# Begin/,$s/^{lines}/#&/", pi.config)
    assert has_values(pi.refuses("install", "--again"), "config.txt", 0)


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
def test_config_txt_is_restored_with_any_ending(pi, end):
    pi.config.write_bytes(f"{KMS}\ngpu_mem=64{end}".encode())
    before = pi.snapshot()
    pi.tool(*INSTALL)
    pi.tool("install", "b154pw04", PI4)
    pi.tool("uninstall")
    assert pi.snapshot() == before


def test_users_own_overlay_is_restored(pi):
    pi.put("boot/firmware/overlays/auo-lvds.dtbo", "panel-auo of mine")
    installed(pi)


def test_every_overlay_parameter(pi):
    run("dtc", "-q", "-o", pi / "boot/firmware/overlays/pwm.dtbo", "-", input="""/dts-v1/; /plugin/;
        / { __overrides__ { pin = <0>, "+0"; func = <0>, "+0"; }; }; &pwm { status = "okay"; };""")
    pi.tool(*INSTALL[:2], PI5, "--dry-run", "--dsi-port", "0", "--pwm", "gpio:13")
    words = ("--lanes 4 --bridge-address 0x2c --bridge-bus connector --bridge-gpio gpio:2 "
             "--enable-gpio gpio:17 --backlight-gpio gpio:23 --rotation 180 --pwm gpio:18 "
             "--pwm-hz 250").split()
    settings, files = installed(pi, "install", "b154pw02", PI5, *words)
    assert settings[3:] == [
        "dtoverlay=auo-lvds-dsi-i2c,b154pw02,clock=96300000,hfp=64,hsync=32,hbp=224,vfp=3,vsync=3,"
        "vbp=6",
        "dtparam=four-lanes,vdd-gpio=17,bridge-gpio=2,backlight-gpio=23,addr=0x2c,rotation=180",
        "dtoverlay=pwm,pin=18,func=2",
        "dtoverlay=auo-lvds-pwm,channel=2,period=4000000,backlight-gpio=23"]
    assert files == ["overlays/auo-lvds-dsi-i2c.dtbo", "overlays/auo-lvds-pwm.dtbo"]
    pi.tool("install", "b154pw02", PI5, *words)
    pi.tool("install", "--again", "--backlight", "none", "--backlight-gpio", "none")
    assert not [line for line in pi.settings() if "pwm" in line]
    assert [path.name for path in pi.root.rglob("auo-*.dtbo")] == ["auo-lvds-dsi-i2c.dtbo"]


def test_longer_delays(pi):
    assert installed(pi, *INSTALL, "--waits", "T5=250,T4=500")[0][-1] == f"{LINE},t4=500,t5=250"


def test_generic_panel(pi, tmp_path):
    (tmp_path / "dump").write_bytes(LED_PANEL)
    words = ["install", "--edid", tmp_path / "dump", "--generic", *DATASHEET, PI4]
    settings, _ = installed(pi, *words)
    assert settings[3].startswith("dtoverlay=auo-lvds,generic,two-links,mapping=vesa-24,")
    assert settings[-1].endswith("t5=400") and max(map(len, settings)) <= 98
    assert has_values(pi.tool(*words), "62.500", "69.300")
    pi.config.write_text(f"{KMS}\n")
    pi.tool("install", "--again")
    assert pi.settings()[-len(settings) + 3:] == settings[3:]


@pytest.mark.parametrize("words, output", [
    (f"b154sw01 {PI4}", "B154SW01"), (f"b154sw01 {CM4} --dsi-port 0", "B154SW01"),
    (f"b150xg02 {PI4} --lanes 4", "DSI1"), (f"b150xg02 {PI4} --dsi-port 0", "DSI0"),
    (f"b150xg02 {PI4} --lanes 1", "2 to 4"), (f"b150xg02 {PI4} --rotation 45", "0, 90"),
    (f"b150xg02 {PI4} --enable-gpio gpio:22", "GPIO 22"),
    (f"b154ew02 {PI4} --bridge-address 0x2c", "0x2c"),
    (f"b154pw04 {PI4} --pwm gpio:18 --smbus i2c3", "--smbus"),
    (f"b150xg02 {PI4} --pwm gpio:5", "gpio:12"),
    (f"b150xg02 {PI4} --pwm gpio:18 --pwm-hz 0", "1 to 1000000"),
    (f"b150xg02 {PI4} --pwm gpio:18", "pwm.dtbo"),
    (f"b150xg02 {PI4} --left-lit", "--left-lit"),
    ("b150xg02 bcm2710-rpi-3-b-plus.dtb", "CM4")])
def test_unsupported_configuration_is_an_error(pi, words, output):
    assert output in pi.refuses("install", *words.split())


def test_kernel_is_found_by_its_flavour(pi):
    pi.put("boot/firmware/kernel_2712.img")
    pi.add_modules("6.6.5+rpt-rpi-v8")
    pi.add_modules("6.6.5+rpt-rpi-2712", [])
    assert "linux-headers-rpi-2712" in pi.refuses("install", "b150xg02", PI5)
    installed(pi)


def test_merged_tree_is_not_checked_without_dtmerge(pi, tmp_path):
    """The stub dtmerge merges nothing, so the check of its output must fail."""
    assert re.search("Not checked: .*dtmerge",
                     pi.tool(*INSTALL, "--dry-run", env={"PATH": str(tmp_path)}))
    for status, output in ((0, '"auo-panel overlay"'), (1, "auo-lvds.dtbo,b150xg02")):
        (tmp_path / "dtmerge").write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / "dtmerge").chmod(0o755)
        assert output in pi.tool(*INSTALL, status=1, env={"PATH": f"{tmp_path}:{os.defpath}"})


def test_parameter_that_nothing_offers_is_not_given_to_dtmerge(pi, tmp_path):
    """The firmware ignores such a parameter, and every stock config.txt has one for a Pi 5."""
    (tmp_path / "dtmerge").write_text(f'#!/bin/sh\necho "$@" >>{tmp_path}/calls\n')
    (tmp_path / "dtmerge").chmod(0o755)
    pi.config.write_text(f"dtparam=audio=on,spi=on\n{KMS}\n")
    pi.tool("install", "b150xg02", PI5, status=1, env={"PATH": f"{tmp_path}:{os.defpath}"})
    assert (tmp_path / "calls").read_text().splitlines()[0].endswith(" - spi=on")


def test_every_parameter_is_given_to_dtmerge(pi, tmp_path):
    (tmp_path / "dtmerge").write_text(f'#!/bin/sh\necho "$@" >>{tmp_path}/calls\n')
    (tmp_path / "dtmerge").chmod(0o755)
    pi.config.write_text("dtparam=spi=on\n" * 70 + f"dtparam=spi=off\n{KMS}\n")
    pi.tool("install", "b150xg02", PI5, status=1, env={"PATH": f"{tmp_path}:{os.defpath}"})
    assert (tmp_path / "calls").read_text().splitlines()[0].endswith(" spi=on spi=off")


def test_all_that_was_not_checked_is_named(pi, tmp_path):
    pi.config.write_text(f"{KMS}\n[gpio4=1]\ndtparam=spi=on\n")
    output = pi.tool(*INSTALL, env={"PATH": str(tmp_path)})
    assert has_values(output, "[gpio4=1]", "dtmerge")


@pytest.mark.parametrize("options, overlay, last", [
    (["--dpi", "--enable-gpio", "gpio:25:low"], "auo-lvds-dpi", "gpio=25=op,dh"),
    (["--dsi-port", "0", "--bridge-bus", "connector"], "auo-lvds-dsi0-i2c",
     "dtoverlay=auo-lvds-dsi0-i2c,b150xg02,dsi0")])
def test_other_outputs_are_installed_and_removed(pi, options, overlay, last):
    settings, files = installed(pi, "install", "b150xg02", CM4, *options)
    assert settings[-1] == last and files == [f"overlays/{overlay}.dtbo"]


@pytest.mark.parametrize("options", [[], ["--dpi"]])
def test_working_dpi_hat_is_left_alone(pi, options):
    pi.config.write_text(f"{KMS}\ndtoverlay=vc4-kms-dpi-generic,hactive=1280\n")
    assert "--dpi" in pi.refuses(*INSTALL, *options)


def test_parameters_of_the_dtb_are_not_shown_as_an_overlay(pi):
    pi.config.write_text(f"dtparam=audio=on\n{KMS}\n")
    pi.tool(*INSTALL)
    assert re.search("(?m)^DTB parameters audio=on$", pi.tool(*NEXT_BOOT))


@pytest.mark.parametrize("lines, status", [("dtparam=audio=on\n" * 10_000, 1),
                                           (f"dtparam={'a,' * 44}a\n" * 240, 0)],
                         ids=["many lines", "many parameters"])
def test_long_config_txt_takes_little_memory(pi, lines, status):
    pi.config.write_text(f"{KMS}\n{lines}")
    output = run("prlimit", "--as=100000000", pi.program, *INSTALL, "--root", pi.root,
                 status=status)
    assert "out of memory" not in output
