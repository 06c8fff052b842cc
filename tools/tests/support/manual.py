# SPDX-License-Identifier: GPL-2.0-only
"""Runs the commands of Getting started, using only the installed files."""

import os
import re
import shutil

from board.board_dtbs import board_tree
from board.guest import TOP
from host import run

BOARD = "imx6q-sabresd"


def follow_getting_started(prefix, work):
    """Each command after a $ must print what the installed page shows under it."""
    page = (prefix / "share/doc/auo-lvds/getting-started.md").read_text()
    work.mkdir()
    shutil.copy(board_tree(BOARD, kernel="6.12", symbols=True), work / f"{BOARD}.dtb")
    (work / "edid.txt").write_text(run("xxd", TOP / "kselftest/edid/b154pw04-v2.bin"))
    steps = re.findall(r"^    \$ ((?:.*\\\n)*.*)\n((?:    [^$].*\n|\n(?=    [^$]))*)", page, re.M)
    assert {"identify", "overlay", "check", "pattern"} <= {
        word for command, _ in steps for word in command.split()}
    for command, shown in steps:
        output = run("sh", "-c", command, cwd=work,
                     env={"PATH": f"{prefix}/bin:{os.environ['PATH']}"})
        assert output.split() == shown.split(), command


def assert_all_is_installed(prefix):
    for path in ("share/auo-lvds/overlays/auo-lvds.dtbo", "share/auo-lvds/dts/panel.dtsi",
                 f"share/auo-lvds/overlays/{BOARD}-b154pw04.dtbo", "share/man/man1/auo-panel.1*",
                 "share/auo-lvds/kselftest/auo_lvds_test.c", "lib/modprobe.d/auo-lvds.conf",
                 "share/doc/auo-lvds/devicetree/bindings/display/panel/auo,b150xg02.yaml",
                 "share/bash-completion/completions/auo-panel"):
        assert list(prefix.glob(path)), path
    for page in (prefix / "share/doc/auo-lvds").rglob("*.md"):
        for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page, link)
