# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay, applied to the kernel's own tree for its board."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from board import fdt
from board.board_dtbs import board_tree
from board.datasheets import DATASHEETS, RELEASED_MODELS
from board.guest import TOP
from edids import allowed
from host import run, tool, tool_json
from host_rules import DisplayChain
from trees import gather_bindings, new_schema_errors

pytestmark = pytest.mark.full

BOARDS = {path.stem: re.findall(r"\* (?:Base|Panels): (.*)", path.read_text())
          for path in sorted((TOP / "dts").glob("*.dtso"))}
PAIRS = [(board, panel) for board, (_, names) in BOARDS.items() for panel in names.lower().split()]
each_overlay = pytest.mark.parametrize("board, panel", PAIRS)


@pytest.fixture(scope="module")
def trees(bases, tmp_path_factory):
    """By (board, panel), with panel None for the board as it comes."""
    out = tmp_path_factory.mktemp("overlays")
    assert "Warning" not in run(TOP / "dts/build.sh", out)
    trees = {(board, None): board_tree(Path(base).stem, kernel="6.12", symbols=True)
             for board, (base, _) in BOARDS.items()}
    for board, panel in PAIRS:
        trees[board, panel] = out / f"{board}-{panel}.dtb"
        run("fdtoverlay", "-i", trees[board, None], "-o", trees[board, panel],
            out / f"{board}-{panel}.dtbo")
    return trees


@pytest.fixture(scope="module")
def errors(bases, trees, tmp_path_factory):
    directory = tmp_path_factory.mktemp("schemas") / "bindings"
    return new_schema_errors(gather_bindings(bases, directory), [
        [tree for (owner, _), tree in trees.items() if owner == board] for board in BOARDS])


def test_board_table_lists_exactly_these():
    page = (TOP / "Documentation/overlay.md").read_text()
    table = re.findall(r"^\| `([\w-]+)` \| (.*?) \|", page, re.M)
    listed = {(board, panel) for board, cell in table
              for panel in (RELEASED_MODELS if cell == "All" else cell.lower().split(", "))}
    assert listed == set(PAIRS)


@each_overlay
def test_has_no_new_schema_error(trees, errors, board, panel):
    new = errors[trees[board, panel]]
    # vc4 finds its DSI bridge only through a port, and its DPI output gets the right format only
    # through bus-width. Its bindings list neither.
    node, name = ("dpi@7e208000: port:endpoint", "bus-width") if board.endswith("dpi") else (
        "dsi@7e700000", "port")
    assert new <= {f"{node}: Unevaluated properties are not allowed ('{name}' was unexpected)"}


@each_overlay
def test_passes_check(trees, board, panel):
    result = tool_json("check", trees[board, panel])
    assert result["findings"] == []
    assert [found["compatible"] for found in result["panels"]] == [f"auo,{panel}"]
    assert {note["id"] for note in result["notes"]} - {"timing"} == (
        {"lanes"} if "cm4" in board else set())


@each_overlay
def test_agrees_with_the_overlay_command(trees, board, panel, tmp_path):
    """The overlay meets the host's rules, and auo-panel picks the same host and DSI clock."""
    shipped = DisplayChain(fdt.read(trees[board, panel]), panel)
    tool("overlay", panel, trees[board, panel], "--output", tmp_path / "again.dtb")
    again = DisplayChain(fdt.read(tmp_path / "again.dtb"), panel)
    assert again.host.path == shipped.host.path
    assert again.khz == shipped.khz or not board.endswith("dsi")


def test_constants_are_the_kernels(bases):
    headers = "".join((bases / name).read_text() for name in (
        "include/dt-bindings/gpio/gpio.h", "include/dt-bindings/pinctrl/bcm2835.h",
        "include/dt-bindings/clock/imx6qdl-clock.h", "include/dt-bindings/clock/imx8mp-clock.h",
        "arch/arm/boot/dts/nxp/imx/imx6q-pinfunc.h"))
    ours, theirs = (set(re.findall(r"^#define (\w+)\s+(.*)", text, re.M))
                    for text in ((TOP / "dts/constants.dtsi").read_text(), headers))
    assert ours and ours <= theirs


@each_overlay
def test_board_really_makes_the_clock(trees, board, panel):
    """Each host's rule is read from its driver; none was measured."""
    text = run("dtc", "-q", "-O", "dts", trees[board, panel])
    links = DATASHEETS[panel].links
    if board.startswith("imx6q"):
        assert ("fsl,dual-channel" in text) == (links == 2)
        for mode in tool_json("show", panel)["modes"]:
            assert 648 <= 2 * mode["clock_khz"] * 7 / links / 1000 <= 1296  # PLL5, then / 2
        return

    timing = {name: int(value, 16) for name, value in
              re.findall(r"([\w-]+) = <(\w+)>", re.findall(r"panel-timing {.*?}", text, re.S)[0])}
    hz = timing["clock-frequency"]
    h, v = (sum(value for name, value in timing.items()
                if name[0] == axis and not name.endswith("-active")) for axis in "hv")
    if board.startswith("imx8mp"):
        assert f"assigned-clock-rates = <0x00 {7 * hz:#x}>" in text
        assert 7 * hz % 6_000_000 == 0 and hz <= 80e6 * links
        made = hz
    elif board.endswith("dsi"):
        lanes = len(re.findall(r"ti,sn65dsi8.*?data-lanes = <(.*?)>", text, re.S)[0].split())
        top = Fraction(3_000_000_000 * lanes, 24)
        made = top / (top // hz)
        assert made * 24 / lanes / 2 <= 500e6  # the bridge's DSI clock
        assert max(timing["hfront-porch"], timing["hback-porch"]) <= 255 * links
    else:
        made = Fraction(750_000_000, round(750e6 / hz))
    assert made // 1000 == hz // 1000
    assert allowed(panel, made / 1000, h, v) and h % links == 0
    assert abs(made / h / v - 60) < 0.7


@each_overlay
def test_smbus_is_slow_and_t1_is_left_to_the_driver(trees, board, panel):
    text = run("dtc", "-q", "-O", "dts", trees[board, panel])
    buses = re.findall(r"^(\t+)i2c[@-]\w+ {\n((?:\1\t.*\n|\n)*)", text, re.M)
    assert [re.findall(r"clock-frequency = <(\w+)>", inside)[0] for _, inside in buses
            if "auo,b" in inside] == [hex(100_000)] * (panel in ("b154ew02", "b154pw04"))
    for inside in re.findall(r"regulator-auo-vdd {(.*?)}", text, re.S):
        assert "startup-delay-us" not in inside


@pytest.mark.parametrize("board", [board for board, panel in PAIRS
                                   if "rpi" in board and panel == "b154pw04"])
def test_smbus_of_b154pw04_is_not_on_the_pins_with_strong_pull_ups(trees, board):
    """It needs 8.3 to 29 kOhm, and a Raspberry Pi has 1.8 kOhm on GPIO 2 and 3."""
    assert [run("fdtget", trees[board, "b154pw04"], "/i2c-auo", f"{line}-gpios").split()[1]
            for line in ("sda", "scl")] == ["23", "24"]
    assert run("fdtget", trees[board, "b154pw04"], "/i2c-auo/backlight@2c", "reg") == "44\n"
