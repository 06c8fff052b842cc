# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel dts with a board's DTB, compiled with that board's own source."""

import re
import struct

import pytest

from board import fdt
from board.board_dtbs import board_tree, listed_boards, sources, tools
from host import has_values, run, tool
from trees import compile_case, contents

BOARDS = [board for board in listed_boards() if board.links]
# This takes the first phandle, so that every other one changes.
GAINED = "/ { first = <&gained>; gained: gained { }; };\n"


def compile_board(names, more, dtb, symbols):
    """Returns dtc's warnings, without their places in the source."""
    directory, paths = tools("newest"), [sources("newest")[name] for name in names]
    text = run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp", "-w", "-I",
               directory / "include-prefixes", "-",
               input="".join(f'#include "{path}"\n' for path in paths) + more)
    output = run(directory / "dtc", *["-@"] * symbols, "-i", paths[0].parent, "-o", dtb, "-",
                 input="/dts-v1/;\n" + re.sub(r"/(dts-v1|plugin)/;", "", text))
    return set(re.findall(r"Warning (\(\w+\): \S+)", output))


def assert_same_tree(one, other):
    """A cell may differ only if it is the phandle of the same node in both."""
    ones, others = contents(one), contents(other)
    del others["/gained"], others["/"]["first"]
    assert {path: set(ones[path]) for path in ones} == {path: set(others[path]) for path in others}
    phandles = [fdt.read(path).phandles for path in (one, other)]
    for path, name in ((path, name) for path in ones for name in ones[path]):
        values = ones[path][name], others[path][name]
        if values[0] == values[1]:
            continue
        assert isinstance(values[0], bytes), (path, name, values)
        for (a,), (b,) in zip(*(struct.iter_unpack(">I", value) for value in values), strict=True):
            assert a == b or phandles[0][a].path == phandles[1][b].path, (path, name)


def include(names, words, work, symbols):
    """Returns the source, after checking it against overlay's complete tree."""
    before = compile_board(names, "", work / "board.dtb", symbols)
    if "destroys the panel" in tool("overlay", *words, work / "board.dtb", status=None):
        words = [*words, "--converter"]
    tool("overlay", *words, work / "board.dtb", "--output", work / "wanted.dtb")
    tool("dts", *words, work / "board.dtb", "--output", work / "panel.dtsi")
    text = (work / "panel.dtsi").read_text()
    assert compile_board(names, GAINED + text, work / "got.dtb", symbols) <= before
    assert_same_tree(work / "wanted.dtb", work / "got.dtb")
    return text


@pytest.mark.full
@pytest.mark.parametrize("symbols", [False, True])
@pytest.mark.parametrize("board", BOARDS, ids=lambda board: board.names[-1])
def test_board_with_the_source_is_the_complete_tree(board, symbols, tmp_path):
    if not set(board.names) <= set(sources("newest")):
        pytest.skip("the newest kernel no longer has this board")
    model = "b154pw04" if board.links == 2 and symbols else "b154ew02"
    text = include(board.names, [model, *board.options], tmp_path, symbols)
    assert symbols or set(re.findall(r"&(\w{4})", text)) <= {"auo_"}
    assert not re.search(r"(frequency|rates) = .*;\n|gpios = .* \d+>;", text)


@pytest.mark.full
@pytest.mark.parametrize("name, gpio, written", [
    ("sun8i-a83t-tbs-a711", "PH12:low", "&pio 7 12 GPIO_ACTIVE_LOW"),
    ("sun8i-a83t-tbs-a711", "pl10", "&r_pio 0 10 GPIO_ACTIVE_HIGH"),
    ("rk3288-evb-rk808", "gpio7:A3", "&gpio7 3 GPIO_ACTIVE_HIGH"),
    ("rk3288-evb-rk808", "GPIO7_C1:low", "&gpio7 17 GPIO_ACTIVE_LOW"),
    ("imx6q-sabresd", "GPIO3_IO09", "&gpio3 9 GPIO_ACTIVE_HIGH"),
    ("tegra20-harmony", "PS1", "&gpio 145 GPIO_ACTIVE_HIGH"),
    ("stm32mp157a-icore-stm32mp1-ctouch2-of10", "PG7", "&gpiog 7 GPIO_ACTIVE_HIGH")])
def test_gpio_as_the_schematics_name_it(name, gpio, written, tmp_path):
    text = include([name], ["b154ew02", "--enable-gpio", gpio], tmp_path, True)
    assert f"enable-gpios = <{written}>;" in text


@pytest.mark.full
@pytest.mark.parametrize("gpio", ["gpio3:A3", "GPIO3_A3", "PH12", "GPIO9_IO01", "GPIO3_IO32"])
def test_name_that_this_soc_lacks_is_refused(gpio):
    tree = board_tree("imx6q-sabresd", symbols=True)
    assert "--enable-gpio" in tool("dts", "b154ew02", tree, "--enable-gpio", gpio, status=1)


GROUP = 'pwm1grp { fsl,pins = <1 2 3 4 5 6>; };'


@pytest.mark.parametrize("groups, own, chosen", [
    (GROUP, "", "pwm1grp"), (GROUP + GROUP.replace("pwm1", "pwm12"), "", "pwm1grp"),
    (GROUP + GROUP.replace("grp", "-alt"), "", None), ("", "", None),
    (GROUP + "mine: mine { };", 'pinctrl-names = "default"; pinctrl-0 = <&mine>;', "mine")])
def test_pwm_gets_its_only_pin_group(groups, own, chosen, tmp_path):
    tree = compile_case("good-dsi", f"""/ {{ pinctrl {{ {groups} }};
        pwm1: pwm {{ #pwm-cells = <3>; {own} }}; __symbols__ {{ pwm1 = &pwm1; }}; }};""",
                        tmp_path / "board.dtb")
    tool("overlay", "b150xg02", tree, "--pwm", "pwm1", "--output", tmp_path / "merged.dtb")
    group = fdt.read(tmp_path / "merged.dtb").at("pwm").follow("pinctrl-0")
    assert (group.name if group else None) == chosen


@pytest.mark.full
def test_allwinner_pwm_gets_its_pin(tmp_path):
    text = include(["sun7i-a20-olinuxino-lime2"], ["b154ew02", "--pwm", "pwm:1:low"], tmp_path,
                   True)
    assert "PWM_POLARITY_INVERTED" in text and "pinctrl-0 = <&pwm1_pin>;" in text


@pytest.mark.parametrize("words, values", [
    ("--supply vdd", ["--supply", "BOARD.dtb"]), ("--output a.dtsi", ["--output", "BOARD.dtb"]),
    ("a.dtb --clock 71", ["--clock"]), ("a.dtb --output b.dtb", ["b.dtb", "overlay"])])
def test_options_that_do_not_go_together(words, values):
    assert has_values(tool("dts", "b154ew02", *words.split(), status=2), *values)
