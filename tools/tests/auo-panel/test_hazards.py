# SPDX-License-Identifier: GPL-2.0-only
"""What overlay says of a wiring that can do harm, and how it says it."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios

import pytest

from board import fdt
from host import TOOL, tool, tool_json
from pi_dtbs import pi_dtbs
from trees import compile_case

SMBUS, ON_OFF = ["--smbus", "i2c@4000"], ["--backlight-gpio", "gpio@1000:9"]


def hazards_in(output):
    return re.search(r"HAZARDS.*?\n(.*?)(\n\n|$)", output, re.S)[1]


def overlay(directory, *words, base=None):
    """Returns the hazards, the new panel's backlight, and the fixes of check's smbus warnings."""
    out = directory / "out.dtb"
    output = tool("overlay", words[0], base or compile_case("good-dsi", "", directory / "in.dtb"),
                  *words[1:], "--output", out)
    [panel] = [node for node in fdt.read(out).find("auo,b15.{5}") if node.enabled]
    return hazards_in(output), panel.follow("backlight"), [
        item["fix"] for item in tool_json("check", out, status=1)["findings"]
        if (item["id"], item["severity"]) == ("smbus", "warning")]


@pytest.mark.parametrize("words, kind, option", [
    (["b154ew02"], "gpio-backlight", "--smbus"),
    (["b154ew02", *ON_OFF], "gpio-backlight", "--smbus"),
    (["b154ew02", "--smbus", "none", *ON_OFF], "gpio-backlight", "--smbus"),
    (["b154pw04", "--backlight", "none"], None, "--smbus"),
    (["b154ew02", *SMBUS], "auo,b154ew02-backlight", "--backlight-gpio"),
    (["b154ew02", *SMBUS, "--backlight-gpio", "none"], "auo,b154ew02-backlight",
     "--backlight-gpio"),
    (["b154ew02", *SMBUS, *ON_OFF], "auo,b154ew02-backlight", None),
    (["b154pw04", *SMBUS], "auo,b154pw04-backlight", None),
    (["b154pw02", "--smbus", "none"], "gpio-backlight", None)])
def test_smbus_backlight_that_is_not_driven(tmp_path, words, kind, option):
    hazards, backlight, fixes = overlay(tmp_path, *words)
    assert (backlight and backlight.strings("compatible")[0]) == kind
    assert [option in fix and fix in hazards for fix in fixes] == [True] * bool(option)


def test_backlight_gpio_never_takes_the_smbus_away(tmp_path):
    overlay(tmp_path, "b154ew02", *SMBUS)
    base = (tmp_path / "out.dtb").rename(tmp_path / "base.dtb")
    _, backlight, fixes = overlay(tmp_path, "b154ew02", *ON_OFF, base=base)
    assert backlight.is_a("auo,.*") and backlight.cells("enable-gpios")[1] == 9 and not fixes
    assert not overlay(tmp_path, "b154ew02", "--smbus", "none", base=base)[1]


def test_hazards_come_first_and_name_options(tmp_path):
    output = tool("overlay", "b154pw02", compile_case("good-dsi", "", tmp_path / "in.dtb"),
                  "--supply", "none", "--backlight", "none", "--output", tmp_path / "out.dtb")
    hazards, routine = hazards_in(output), output.partition("Routine checks:")[2]
    assert "--enable-gpio GPIO" in hazards and "--backlight-gpio GPIO" in hazards
    assert "power-supply" not in output and "both links" in routine and "both links" not in hazards


@pytest.mark.parametrize("columns", [50, 120])
def test_notes_are_wrapped_to_the_terminal(tmp_path, columns):
    words = [TOOL, "overlay", "b154ew02", compile_case("good-dsi", "", tmp_path / "in.dtb"),
             "--output", "o.dtb"]
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    subprocess.run(words, stderr=theirs, cwd=tmp_path, check=True)
    os.write(theirs, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(ours, 4096)
    os.close(ours), os.close(theirs)
    assert columns - 10 < max(map(len, shown.splitlines())) < columns
    assert shown[:-1].decode().split() == tool(*words[1:], cwd=tmp_path).split()


@pytest.mark.parametrize("words, text, expected", [
    (["b154ew02"], "5 V logic", True), (["b154ew02", "--dpi"], "5 V logic", True),
    (["b154ew02", "--smbus", "none"], "5 V logic", False), (["b154pw04"], "5 V logic", False),
    (["b154pw04", "--smbus", "none"], "--backlight-gpio", False),
    (["b154pw02", "--backlight", "none"], "--backlight-gpio", True)])
def test_hazards_of_a_backlight_on_a_raspberry_pi(words, text, expected):
    output = tool("overlay", *words, pi_dtbs() / "bcm2711-rpi-4-b.dtb")
    assert (text in hazards_in(output)) == expected
