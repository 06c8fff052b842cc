# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel check on device trees whose panel belongs to a stock driver."""

import pytest

from board import fdt
from board.board_dtbs import board_tree, listed_boards, sources
from edids import LED_PANEL, panel_timing
from host import has_values, reported, tool, tool_json
from trees import compile_case

SIMPLE = '&panel { compatible = "acme,a"; };'
TIMING = panel_timing(96000, (1440, 64, 32, 224), (900, 3, 3, 6))
LVDS = ('&panel { compatible = "acme,a", "panel-lvds"; data-mapping = "vesa-24"; '
        f"width-mm = <331>; height-mm = <207>; {TIMING} }};")
IN_CHANNEL = ("/delete-node/ &ch0_port; /delete-node/ &panel; &ch0 { display-timings { %s }; };" %
              TIMING.replace("panel-timing", "timing0"))
PLL3 = "&clks { assigned-clock-parents = <&clks 172>, <&clks 172>; };"
OFF = '{ status = "disabled"; };'
# The boards of the kernel that get an error, which Documentation/development/testing.md explains
FAULTY = {"imx6dl-phytec-mira-rdk-nand": "disabled", "imx6q-phytec-mira-rdk-emmc": "disabled",
          "imx6q-bosch-acc": "disabled", "imx6q-novena": "endpoint", "imx6q-gw560x": "clock"}


def errors_of(result):
    return [item for item in result["findings"] if item["severity"] == "error"]


@pytest.mark.parametrize("source, node, timed", [
    (SIMPLE, "/panel", False), (LVDS, "/panel", True), (IN_CHANNEL, "/ldb/lvds-channel@0", True),
    (LVDS + "&vdd { regulator-always-on; regulator-min-microvolt = <12000000>;"
     "regulator-max-microvolt = <12000000>; };", "/panel", True)],
    ids=["panel-simple", "panel-lvds", "display-timings", "12-volts"])
def test_working_board_gets_one_warning(tmp_path, source, node, timed):
    tree = compile_case("good-imx6", source, tmp_path / "board.dtb")
    result = tool_json("check", tree, status=1)
    assert [(item["severity"], item["id"], item["node"]) for item in result["findings"]] == [
        ("warning", "no-panel", node)]
    assert [panel["node"] for panel in result["panels"]] == [node]
    assert ("clock" in reported(result, "unchecked")) != timed
    tool("check", "--errors-only", tree)


@pytest.mark.parametrize("base, source, kind, values", [
    ("good-imx6", SIMPLE + "&backlight " + OFF, "disabled", ["/backlight"]),
    ("good-imx6", SIMPLE + "&ch0 " + OFF, "disabled", ["/ldb/lvds-channel@0"]),
    ("good-imx6", SIMPLE + '&ch1 { status = "okay"; };'
     "&ldb { /delete-property/ fsl,dual-channel; };", "host", ["/ldb/lvds-channel@1"]),
    ("good-imx6", LVDS + PLL3, "clock", ["137.14", 96]),
    ("good-imx6", IN_CHANNEL + PLL3, "clock", ["137.14", 96]),
    ("good-imx6", LVDS + "&panel { /delete-property/ width-mm; };", "property", ["width-mm"]),
    ("good-imx6", LVDS + "&panel { /delete-node/ panel-timing; };", "timing", ["/panel"]),
    ("good-imx6", LVDS + "&ch0_out { /delete-property/ remote-endpoint; };", "endpoint", []),
    ("good-dsi", SIMPLE + "&bridge_in { /delete-property/ data-lanes; };", "lanes", []),
    ("good-dsi", LVDS + "&bridge_in { data-lanes = <1 2>; };", "timing", [96, 1000])],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "")
def test_rest_of_the_display_is_checked(tmp_path, base, source, kind, values):
    result = tool_json("check", "--errors-only", compile_case(base, source, tmp_path / "board.dtb"),
                       status=1)
    assert any(item["id"] == kind and has_values(f"{item['node']} {item['problem']}", *values)
               for item in errors_of(result))
    assert "no-panel" not in [item["id"] for item in errors_of(result)]


def test_board_without_any_lvds_panel_is_an_error(tmp_path):
    tree = compile_case("good-imx6", SIMPLE + "&panel " + OFF, tmp_path / "board.dtb")
    assert reported({"findings": errors_of(tool_json("check", tree, status=1))}) == ["no-panel"]


@pytest.mark.parametrize("generic", [[], ["--generic"]])
def test_panel_from_an_edid_gets_our_driver(tmp_path, generic):
    (tmp_path / "edid").write_bytes(LED_PANEL)
    tool("overlay", "--edid", tmp_path / "edid", *generic, "--output", tmp_path / "merged.dtb",
         compile_case("good-dsi", SIMPLE, tmp_path / "board.dtb"))
    [panel] = tool_json("check", "--errors-only", tmp_path / "merged.dtb")["panels"]
    assert panel["compatible"] == "panel-lvds-notebook"


@pytest.mark.full
def test_boards_of_the_kernel_get_no_false_error():
    boards = [board.names for board in listed_boards()] + [[name] for name in FAULTY]
    checked, faulty = 0, {}
    for names in boards:
        if not set(names) <= set(sources("newest")):
            continue
        result = tool_json("check", board_tree(*names), status=1)
        checked += bool(result["panels"])
        if result["panels"] and errors_of(result):
            faulty[names[0]] = ",".join(item["id"] for item in errors_of(result))
    assert checked > 90 and faulty == FAULTY


def test_stock_panel_on_a_port_beside_the_ports_node(tmp_path):
    tree = compile_case("good-dsi", SIMPLE + """&bridge { ports { /delete-node/ port@2;
        /delete-node/ port@3; }; port@2 { reg = <2>; stray: endpoint { remote-endpoint = <&in>; };
        }; }; &panel { /delete-node/ ports; port { in: endpoint { remote-endpoint = <&stray>; };
        }; };""", tmp_path / "board.dtb")
    assert "move the port into the ports node" in tool("check", tree, status=1)


def test_generic_takes_the_timing_in_an_ldb_channel(tmp_path):
    timing = panel_timing(65000, (1024, 24, 136, 160), (768, 3, 6, 29))
    tree = compile_case("good-imx6", f"""/delete-node/ &panel;
        &ldb {{ /delete-property/ fsl,dual-channel; }}; &ch0 {{ fsl,data-mapping = "spwg";
        fsl,data-width = <18>; /delete-node/ port@4; display-timings {{ {timing} }}; }};""",
                        tmp_path / "board.dtb")
    tool("overlay", "--generic", tree, "--output", tmp_path / "merged.dtb")
    panel = fdt.read(tmp_path / "merged.dtb").at("panel-auo")
    assert (panel.strings("data-mapping"), panel.cell("link-count"),
            panel.at("panel-timing").cell("clock-frequency")) == (["jeida-18"], 1, 65_000_000)


def test_timing_with_a_unit_address(tmp_path):
    timing = panel_timing(71000, (1280, 48, 32, 80), (800, 3, 6, 14))
    tree = compile_case("good-imx6", f"""&ldb {{ /delete-property/ fsl,dual-channel; }};
        &panel {{ compatible = "panel-lvds-notebook"; data-mapping = "jeida-18";
        {timing.replace("panel-timing", "panel-timing@0")} }};""", tmp_path / "board.dtb")
    tool("check", "--errors-only", tree)
