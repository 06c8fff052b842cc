# SPDX-License-Identifier: GPL-2.0-only
"""Describing an unlisted panel by a modeline or by a stock node, and the range of its clock."""

import re

import pytest

from board import fdt
from edids import FOREIGN, edit, panel_timing, timing
from host import has_values, tool, tool_json
from pi_dtbs import pi_dtbs
from trees import compile_case

BARE = "69.3 1366 1414 1446 1456 768 771 777 793"
TIMING = {"clock-frequency": 69300000, "hactive": 1366, "hfront-porch": 48, "hsync-len": 32,
          "hback-porch": 10, "vactive": 768, "vfront-porch": 3, "vsync-len": 6, "vback-porch": 16,
          "hsync-active": 0, "vsync-active": 1, "de-active": 1}
NUMBERS = "1366 1414 1446 1456  768 771 777 793"
FORMS = {
    "bare": f"{BARE} -hsync +vsync",
    "named": f'"1366x768" {BARE} +vsync',
    "shell": f"Modeline 1366x768_60.00 {BARE} -HSync +VSync",
    "xorg.conf": f'\tModeLine     "my panel"  69.30 {NUMBERS} -hsync +vsync  # 60 Hz',
    "xorg-log": f'[    25.123] (II) modeset(0): Modeline "1366x768"x60.0   69.30  {NUMBERS} '
                "-hsync +vsync (47.6 kHz eP)",
    "cvt": '# 1366x768 60.02 Hz (CVT) hsync: 47.60 kHz; pclk: 69.30 MHz\n'
           f'Modeline "1366x768_60.00"   69.30  {NUMBERS} -hsync +vsync\n',
    "edid-decode": "    DTD 1:  1366x768    60.020197 Hz 683:384  47.596 kHz     69.300000 MHz\n"
                   f'      Modeline "1366x768_60.02" 69.300  {NUMBERS}  -HSync +VSync\n'
                   "    Alphanumeric Data String: 'AUO'",
    "xrandr": f'xrandr --newmode "1366x768" {BARE} \\\n -hsync +vsync',
    "web-page": f"Modeline \u201c1366x768\u201d\xa069,30 {NUMBERS} \u2013hsync +vsync",
    "units": f"69300 kHz {NUMBERS} +vsync"}


def described(modeline, *more):
    return ["--generic", "--modeline", modeline, "--size", "344x194", *more]


def cells_in(node):
    return {name: int(value) for name, value in re.findall(r"([\w-]+) = <(\d+)>", node)}


@pytest.fixture
def merge(tmp_path):
    """Returns the new panel's node and the output, or on failure only the output."""
    def merged(base, source, *words, status=0):
        out = tmp_path / "merged.dtb"
        out.unlink(missing_ok=True)
        output = tool("overlay", *words, compile_case(base, source, tmp_path / "board.dtb"),
                      "--output", out, status=status)
        assert out.exists() == (status == 0)
        return output if status else (fdt.read(out).at("panel-auo"), output)
    return merged


def timing_in(panel):
    return {name: panel.at("panel-timing").cell(name) for name in TIMING}


@pytest.mark.parametrize("form", FORMS)
def test_modeline_as_people_paste_it(form):
    assert cells_in(tool("dts", *described(FORMS[form]))) == TIMING | {
        "width-mm": 344, "height-mm": 194, "link-count": 1}


@pytest.mark.parametrize("modeline, values", [
    ("69.3 1366 48 32 10 768 3 6 16", ["hsync_start", 48, 1366]),
    ("69.3 1366 1446 1414 1456 768 771 777 793", ["hsync_end", 1414, 1446]),
    ("69.3 1366 1414 1446 1456 768 771 777 770", ["vtotal", 770, 777]),
    ("69.3 1366 1366 1366 1366 768 771 777 793", ["htotal", 1366, 1367]),
    ("69.3 0 1414 1446 1456 768 771 777 793", ["hdisplay", 0, 4095]),
    ("69.3 1366 1414 1446 66992 768 771 777 793", [66992, 8190]),
    ("69.3 1366 1414 1446 1456 768 771 777", [7, 8]), (f"60 69300 {NUMBERS}", [9, 8]),
    (f"693 {NUMBERS}", [693, 340]), (f"6.93 {NUMBERS}", ["6.002", 20, 240]),
    (f"0 {NUMBERS}", ['"0"']), ("", ["pixel clock"]), (f"{BARE} Interlace", ["Interlace"]),
    (f"{BARE} hsync", ['"hsync"']), (FORMS["cvt"] * 2, [2]), ("9" * 20000, [20000, 16384])],
    ids=lambda value: str(value)[:40])
def test_invalid_modeline(modeline, values):
    assert has_values(tool("dts", *described(modeline), status=2), *values)


@pytest.mark.parametrize("words, option", [
    (["--modeline", BARE, "--generic"], "--size"), (described(BARE, "b154ew02"), "--modeline"),
    (described(BARE, "--edid", "x"), "--edid"), (["b154ew02", "--generic"], "--generic"),
    (["b154ew02", "--clock-range", "60-80"], "--clock-range"),
    (["b154ew02", "--like", "panel"], "--like")])
def test_options_that_do_not_go_together(words, option):
    assert option in tool("dts", *words, status=2)


@pytest.mark.parametrize("clocks, values", [
    ("80-60", [80, 60]), ("70-80", [70, 80, "69.3"]), ("30-40", ["double"]), ("70", ['"70"']),
    ("a-b", ['"a-b"']), ("60-999", [340])])
def test_invalid_clock_range(clocks, values):
    assert has_values(tool("dts", *described(BARE, "--clock-range", clocks), status=2), *values)


def test_every_command_takes_a_modeline(merge):
    panel, output = merge("good-imx6", "&ldb { /delete-property/ fsl,dual-channel; };",
                          *described(FORMS["bare"]))
    assert timing_in(panel) == TIMING and has_values(output, "69.300", "60.02")
    assert tool("pattern", *described(BARE), "--output", "-").startswith("P6\n1366 768")
    output = tool("overlay", *described(BARE), pi_dtbs() / "bcm2712-rpi-5-b.dtb")
    assert has_values(output, "clock=69300000", "hfp=48", "width-mm=344", "69.300", "60.02")


@pytest.mark.parametrize("mhz, status, checked", [
    (55.43, 1, False), (55.44, 0, True), (65.83, 0, True), (65.84, 0, False), (72.76, 0, False),
    (72.77, 1, False)])
def test_assumed_range_is_20_percent_under_to_5_over(mhz, status, checked):
    output = tool("dts", *described(BARE), "--clock", mhz, status=status)
    assert ("--clock-range" in output) == bool(status or checked)
    assert ("CHECK: make sure that the panel accepts" in output) == checked


# NXP's driver forces 74.25 MHz.
NXP = ('&ldb { compatible = "fsl,imx8mp-ldb"; /delete-property/ fsl,dual-channel; };'
       '&ch0 { phys = <&gpio>; phy-names = "ldb_phy"; }; &ch0_port { reg = <1>; };')
THREE_LANES = ('/ { compatible = "raspberrypi,4-compute-module", "brcm,bcm2711"; };'
               '&dsi { compatible = "brcm,bcm2711-dsi1"; }; &bridge_in { data-lanes = <1 2 3>; };')


def test_clock_range_replaces_the_assumed_range(merge):
    assert has_values(merge("good-imx6", NXP, *described(BARE), status=1), "55.44", "72.77",
                      "74.25", "--clock-range")
    panel, output = merge("good-imx6", NXP, *described(BARE, "--clock-range", "65-75 MHz"))
    assert timing_in(panel) == TIMING | {"clock-frequency": 74250000, "vsync-active": 0}
    assert re.search(r"CHECK: .*74\.250 .*64\.3 Hz", output)
    fast = BARE.replace("69.3", "80")
    assert timing_in(merge("good-imx6", NXP, *described(fast))[0])["clock-frequency"] == 74250000
    assert "--clock-range" in merge("good-imx6", NXP, *described(fast, "--clock-range", "76-85"),
                                    status=1)


@pytest.mark.parametrize("khz, chosen", [(100000, 93750), (92000, 93750), (76000, 75000)])
def test_nearest_clock_is_preferred_to_60_hz(merge, tmp_path, khz, chosen):
    (tmp_path / "edid").write_bytes(edit(FOREIGN, {
        54: timing(khz, (1024, 260, 200, 1564), (768, 16, 6, 800))}))
    panel, output = merge("good-dsi", THREE_LANES, "--edid", tmp_path / "edid", "--generic")
    assert timing_in(panel)["clock-frequency"] == 1000 * chosen
    assert timing_in(panel)["hfront-porch"] == 260
    assert ("make sure that the panel accepts" in output) == (khz == 100000)


def test_back_porch_is_changed_only_for_an_sn65dsi8x(merge):
    words = described("80 1366 1414 1446 1746 768 771 777 793", "--links", "1")
    for base, source, porch in (("good-dsi", "", 255), ("good-imx6", "", 300)):
        times = timing_in(merge(base, source, *words)[0])
        assert times["hback-porch"] == porch
        assert times["hfront-porch"] + times["hsync-len"] + porch == 1746 - 1366


def stock(more="", times="", compatible="panel-lvds"):
    node = panel_timing(69300, (1366, 48, 32, 10), (768, 3, 6, 16), f"vsync-active = <1>; {times}")
    return f'&panel {{ compatible = "acme,a", "{compatible}"; {more} {node} }};'


LVDS = 'data-mapping = "vesa-24"; width-mm = <344>; height-mm = <194>;'
TWO_PORTS = """&panel { /delete-node/ port; ports {
    port@0 { reg = <0>; dual-lvds-odd-pixels; odd: endpoint { remote-endpoint = <&bridge_out>; }; };
    port@1 { reg = <1>; dual-lvds-even-pixels; even: endpoint { remote-endpoint = <&b>; }; }; }; };
&bridge_out { remote-endpoint = <&odd>; };
&bridge { ports { port@3 { reg = <3>; b: endpoint { remote-endpoint = <&even>; }; }; }; };"""


@pytest.mark.parametrize("base, source, links, mapping", [
    ("good-imx6", stock(LVDS), 2, "vesa-24"), ("good-dsi", stock(LVDS) + TWO_PORTS, 2, "vesa-24"),
    ("good-imx6", stock(LVDS) + "&ldb { /delete-property/ fsl,dual-channel; };", 1, "vesa-24"),
    ("good-imx6", stock(LVDS) + '&ch0 { fsl,data-mapping = "jeida"; fsl,data-width = <24>; };', 2,
     "jeida-24")], ids=["dual-channel", "two-ports", "one-link", "channel-overrides"])
def test_generic_alone_copies_the_stock_node(merge, tmp_path, base, source, links, mapping):
    panel, output = merge(base, source + "&panel { rotation = <180>; };", "--generic")
    wanted = {"link-count": links, "width-mm": 344, "height-mm": 194, "rotation": 180}
    assert panel.strings("compatible") == ["panel-lvds-notebook"] and timing_in(panel) == TIMING
    assert {name: panel.cell(name) for name in wanted} == wanted
    assert panel.strings("data-mapping") == [mapping] and not panel.root.at("panel").enabled
    assert "--links" not in output and "--mapping" not in output
    for tree in ("board.dtb", "merged.dtb"):
        node = tool("dts", "--generic", tmp_path / tree)
        assert cells_in(node).items() >= (TIMING | wanted).items() and mapping in node
    assert tool("pattern", "--generic", tmp_path / "board.dtb", "--output", "-").startswith(
        "P6\n1366 768")


def test_panel_dpi_has_no_mapping_and_may_have_no_size(merge):
    panel, output = merge("good-imx6", stock(compatible="panel-dpi"), "--generic")
    assert "width-mm" not in panel and "--mapping" in output
    panel, output = merge("good-imx6", stock(compatible="panel-dpi"), "--generic", "--size", "3x2",
                          "--mapping", "jeida-24")
    assert (panel.cell("width-mm"), panel.strings("data-mapping")) == (3, ["jeida-24"])


def test_range_in_the_stock_node_is_used(merge):
    source = NXP + stock(LVDS)
    assert "--clock-range" in merge("good-imx6", source, "--generic", status=1)
    source += "&panel { panel-timing { clock-frequency = <60000000 69300000 75000000>; }; };"
    assert timing_in(merge("good-imx6", source, "--generic")[0])["clock-frequency"] == 74250000


@pytest.mark.parametrize("source, values", [
    ('&panel { compatible = "acme,a"; };', ['"acme,a"', "--modeline"]),
    ('&panel { compatible = "panel-lvds"; };', ["panel-timing", "--modeline"]),
    (stock(times="de-active = <0>;"), ["de-active"]), (stock(times="interlaced;"), ["interlaced"]),
    (stock("data-mirror;"), ["data-mirror"]),
    (stock() + "&panel { panel-timing { /delete-property/ hsync-len; }; };", ["hsync-len"]),
    (stock() + "&panel { panel-timing { hsync-len = <0xffffffff>; }; };", ["htotal", 8190]),
    ("&ch0_out { /delete-property/ remote-endpoint; };" + stock(compatible="panel-dpi"),
     ["--like"])], ids=lambda value: isinstance(value, list) and value[0] or "")
def test_generic_alone_refuses_what_it_cannot_copy(merge, source, values):
    assert has_values(merge("good-imx6", source, "--generic", status=1), *values)


def test_old_panel_is_found_by_fsl_panel(merge, tmp_path):
    source = (stock(LVDS) + "/delete-node/ &ch0_port; &panel { /delete-node/ port; };"
              "&ch0 { fsl,panel = <&panel>; };")
    for words in (["b154pw02"], ["--generic"]):
        panel, _ = merge("good-imx6", source, *words)
        assert [panel.follow(name).name for name in ("power-supply", "backlight")] == [
            "regulator-vdd", "backlight"]
        assert tool_json("check", tmp_path / "merged.dtb")["findings"] == []


@pytest.mark.parametrize("value, cells, flags", [
    ("pwm:1:low", 3, 1), ("pwm:1:high", 3, 0), ("pwm:1", 3, 0), ("pwm:1:low", 2, None)])
def test_pwm_can_be_inverted(merge, value, cells, flags):
    source = f'/ {{ pwm {{ compatible = "acme,pwm"; #pwm-cells = <{cells}>; }}; }};'
    result = merge("good-imx6", source, "b154pw02", "--pwm", value, status=int(flags is None))
    if flags is None:
        assert has_values(result, "#pwm-cells", 2, 3)
    else:
        assert result[0].follow("backlight").cells("pwms")[1:] == [1, 5000000, flags]


@pytest.mark.parametrize("typed", ["LP156WF1", "my laptop's", "B154PWO2"])
def test_unknown_model_gets_the_ways_to_describe_a_panel(typed):
    assert has_values(tool("overlay", typed, status=2), "/dev/i2c-N", "--modeline", "--generic",
                      "eDP")


@pytest.mark.parametrize("size", ["344.23x193.54", "344,2 x 193,5 mm", "344.232\u00d7193.536"])
def test_size_as_a_datasheet_gives_it(size):
    assert tool("dts", "--modeline", BARE, "--size", size) == tool(
        "dts", "--modeline", BARE, "--size", "344x194")


KERNEL_MODE = '"1280x800": 60 71000 1280 1328 1360 1440 800 803 809 823 0x48 0x9'


@pytest.mark.parametrize("text", [KERNEL_MODE, f"\tmode: {KERNEL_MODE}\n",
                                  f"[    2.100000] [drm] Modeline {KERNEL_MODE}"])
def test_mode_as_the_kernel_prints_it(text):
    assert tool("dts", "--size", "331x207", "--modeline", text) == tool(
        "dts", "--size", "331x207", "--modeline", "71 1280 1328 1360 1440 800 803 809 823 +hsync")


PI_TIMINGS = "1280 0 48 32 80 800 0 3 6 14 0 0 0 60 0 71000000 6"


@pytest.mark.parametrize("text, values", [
    *((start + PI_TIMINGS, ["dpi_timings", "71 1280 1328 1360 1440 800 803 809 823"])
      for start in ("dpi_timings=", "hdmi_timings ", "")),
    (KERNEL_MODE.replace("0x9", "0x1a"), ["progressive"]), (KERNEL_MODE * 2, ["several"]),
    ("69.25 960 984 1000 1040 1080 1083 1088 1111", ["960x1080", "two links"])])
def test_timing_of_another_kind_is_named(text, values):
    assert has_values(tool("dts", "--size", "344x194", "--modeline", text, status=2), *values)


def test_links_are_inferred_at_60_hz():
    assert "link-count = <2>" in tool("dts", "--size", "287x215", "--modeline",
                                      "84.96 1400 1472 1512 1600 1050 1052 1053 1062")
