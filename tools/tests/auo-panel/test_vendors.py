# SPDX-License-Identifier: GPL-2.0-only
"""Device trees for vendor kernels, and faults from public reports, each with its right answer."""

import re
from pathlib import Path

import pytest

from board import fdt
from host import checked, has_values, reported, run, tool, warnings_of

CASES = Path(__file__).with_name("cases")


def tree(name, directory, edit=""):
    run("dtc", "-q", "-i", CASES / "vendor", "-o", directory / "in.dtb", "-",
        input=f'/include/ "{name}.dts"\n{edit}')
    return directory / "in.dtb"


def merged(name, model, directory, edit="", *options, warnings=""):
    tool("overlay", model, tree(name, directory, edit), *options, "--output", directory / "out.dtb")
    assert warnings_of(directory / "out.dtb") == warnings
    return fdt.read(directory / "out.dtb")


@pytest.mark.parametrize("name, unchecked", [
    ("nxp-imx8mp-good", []), ("rk3288-bsp-good", ["clock"]), ("rk3568-good", ["clock"])])
def test_valid_tree_passes_and_lists_what_was_not_checked(tmp_path, name, unchecked):
    found = checked(tree(name, tmp_path))
    assert found["findings"] == [] and reported(found, "unchecked") == unchecked
    last = tool("check", "--errors-only", tmp_path / "in.dtb").splitlines()[-1]
    assert ("Not checked:" in last) == bool(unchecked)


def test_unknown_host_is_not_a_pass(tmp_path):
    path = tree("rk3568-good", tmp_path, '&lvds { compatible = "acme,lvds"; };')
    assert reported(checked(path, status=1), "unchecked") == ["host"]
    assert "/grf/lvds (acme,lvds)" in tool("overlay", "b154ew02", tree(
        "rk3568-lvds-beside-dsi", tmp_path, '&lvds { compatible = "acme,lvds"; };'), status=1)


@pytest.mark.parametrize("name, severity, kind, values", [
    ("nxp-imx8mp-vesa24", "error", "mapping", "/ldb/lvds-channel@0 24 spwg"),
    ("nxp-imx8mp-forced-clock", "error", "clock", "148.5 108.02 120.4"),
    ("nxp-imx6q-fbdev", "error", "kernel", "NXP"),
    ("pwm-cell-short", "error", "provider", "pwms 2 #pwm-cells 3"),
    ("a20-no-lvds", "error", "host", "allwinner,sun7i-a20-tcon0"),
    ("lanes-as-count", "error", "lanes", "<4>"),
    ("vendor-sn65-binding", "error", "kernel", "ti,dsi-lanes"),
    ("imx6-pfd-clock", "warning", "clock", "PLL5 PFD"),
    ("half-width-timing", "error", "timing", "links"),
    ("a20-dual-olimex", "error", "supply-voltage", "/vdd 5"),
    ("secdsim-dual", "note", "timing", "dual_factor")])
def test_fault(tmp_path, name, severity, kind, values):
    found = checked(tree(name, tmp_path), status=1)
    assert any((item["severity"], item["id"]) == (severity, kind) and
               has_values(" ".join(map(str, item.values())), *values.split())
               for item in found["findings"] + found["notes"]), found


@pytest.mark.parametrize("name, value", [
    ("nxp-imx6q-fbdev", "mainline"), ("a20-old-compatible", "allwinner,sun7i-a20-tcon0"),
    ("nxp-imx6sx-fbdev", "NXP"), ("tc358775-no-reset", "reset-gpios"),
    ("sn65-vendor-no-panel", "ti,dsi-lanes"), ("a64-no-pins", "lvds0"),
    ("dsi-bridge-as-panel", "DSI panel")])
def test_overlay_error(tmp_path, name, value):
    assert value in tool("overlay", "b154ew02", tree(name, tmp_path), status=1)


OFF = 'status = "disabled";'
OURS = '/ { panel { compatible = "auo,b154pw04"%s; }; };'
MASTER = '/ { display-subsystem { compatible = "fsl,imx-display-subsystem"; %s }; };'


@pytest.mark.parametrize("name, edit, found", [
    ("rk3568-dual", OURS % "", []),
    ("rk3568-dual", OURS % "" + f"&phy1 {{ {OFF} }};", [("error", "/phy1")]),
    ("rk3568-dual", OURS % "" + f"&l0_vp1 {{ {OFF} }};", [("error", "/grf/lvds0/ports/port@0")]),
    ("rk3568-dual", OURS % ', "simple-panel"', [("warning", "/panel")]),
    ("rk3568-good", '/ { grf { lvds1 { compatible = "rockchip,rk3568-lvds"; phy-names = "phy"; }; '
     "}; };", [("error", "/grf/lvds1")]),
    ("rk3568-good", "&lvds { display-timings { }; };", [("error", "/grf/lvds")]),
    ("nxp-imx8mp-good", "&lcdif { assigned-clock-rates = <594000000>; };", [("error", "/lcdif")]),
    ("nxp-imx8mp-good", MASTER % OFF, [("error", "/display-subsystem")]),
    ("nxp-imx8mp-good", '/ { ldb { lvds-channel@0 { fsl,data-mapping = "jeida"; '
     "fsl,data-width = <18>; }; }; };", [("warning", "/ldb/lvds-channel@0")]),
    ("nxp-imx93-612-panel", '/ { lcdif { assigned-clock-rates = <477400000>; }; '
     'panel { compatible = "auo,b154ew02"; }; };', [("error", "/lcdif"), ("error", "/lcdif")]),
    ("ti-am62-bsp-good", "", [("warning", "/dss")] * 2),
    ("stm32mp25-shared-gpio", "", [("warning", "/backlight"), ("warning", "/lvds")])])
def test_findings(tmp_path, name, edit, found):
    result = checked(tree(name, tmp_path, edit), status=int(bool(found)))
    assert [(finding["severity"], finding["node"]) for finding in result["findings"]] == found


def test_unknown_property_is_named_and_changes_no_status(tmp_path):
    path = tree("rk3568-good", tmp_path, "&lvds { acme,swing = <3>; };")
    assert has_values(tool("check", "--errors-only", path).splitlines()[-1], "acme,swing",
                      "/grf/lvds") and checked(path)["findings"] == []
    assert "Not checked: acme,swing of /grf/lvds" in tool("overlay", "b154ew02", path)


@pytest.mark.parametrize("kept, gone", [("lvds0", "lvds1"), ("lvds1", "lvds0")])
def test_rk3568_disables_the_unused_transmitter_for_one_link(tmp_path, kept, gone):
    out = merged("rk3568-dual", "b154ew02", tmp_path, "", "--host", f"/grf/{kept}")
    assert out.at("panel-auo").peer(0).device.name == kept and not out.at(f"grf/{gone}").enabled
    assert "rockchip,dual-channel" not in out.at("grf/lvds0") and "backlight" in out.at("panel-auo")


@pytest.mark.parametrize("host", [[], ["--host", "/grf/lvds1"]])
@pytest.mark.parametrize("port", ["vp1", "vp2"])
def test_rk3568_feeds_both_transmitters_from_one_video_port(tmp_path, host, port):
    out = merged("rk3568-dual", "b154pw04", tmp_path, f"""/ {{ /delete-node/ panel; }};
        /delete-node/ &out0; /delete-node/ &out1; &lvds0 {{ {OFF} }}; &lvds1 {{ {OFF} }};
        &l0_vp1 {{ {OFF} }}; &l0_{port} {{ status = "okay"; }};""", *host,
                 warnings="backlight,supply")
    assert [[end.follow("remote-endpoint").parent.name for end in out.at(
        f"grf/{name}/ports/port@0").children.values() if end.enabled]
        for name in ("lvds0", "lvds1")] == [[f"port@{port[2]}"]] * 2


def test_ti_loses_its_second_port_where_it_can(tmp_path):
    out = merged("ti-am62-clone", "b154ew02", tmp_path, warnings="t2,t3")
    assert list(out.at("dss").numbered("port")) == [0]
    assert {"power-supply", "backlight"} <= set(out.at("panel-auo"))
    assert "/dss/ports/port@2" in tool("overlay", "b154ew02", tmp_path / "in.dtb")


def test_lanes_are_added_for_any_dsi_bridge(tmp_path):
    out = merged("tc358775-no-reset", "b154ew02", tmp_path, """
        &br_in { /delete-property/ data-lanes; }; / { i2c { bridge@f {
            compatible = "lontium,lt9211"; ports { port@1 { reg = <2>; }; }; }; }; };""",
                 warnings="t2")
    assert out.at("i2c/bridge@f").endpoint(0).cells("data-lanes") == [1, 2, 3, 4]


def test_allwinners_pins_are_written_where_the_tree_has_no_group(tmp_path):
    pins = merged("a64-no-pins", "b154ew02", tmp_path,
                  '/ { pinctrl { compatible = "allwinner,sun50i-a64-pinctrl"; }; };',
                  warnings="backlight,supply,t2,t3").at("tcon").follow("pinctrl-0")
    assert pins.strings("pins") == [f"PD{pin}" for pin in range(12, 22)]
    assert pins.strings("function") == ["lvds0"] and pins.parent.name == "pinctrl"


def test_nxp_kernel_that_does_not_force_the_clock(tmp_path):
    path = tree("nxp-imx8mp-channel", tmp_path)
    assert "--unforced-clock" in tool("overlay", "b150xg02", path, status=1)
    out = merged("nxp-imx8mp-channel", "b150xg02", tmp_path, "", "--unforced-clock")
    assert out.at("panel-auo/panel-timing").cell("clock-frequency") == 65_000_000
    assert out.at("lcdif").cell("assigned-clock-rates") == 7 * 65_000_000
    del out.children["__auo_lvds__"]
    fdt.write(out, path)
    tool("check", path, "--errors-only", status=1)
    assert warnings_of(path, "--unforced-clock") == ""
    assert "i.MX8MP" in tool("overlay", "b154ew02", tree("rk3568-good", tmp_path),
                             "--unforced-clock", status=1)


@pytest.mark.parametrize("name, model, khz", [
    ("nxp-imx93-612-panel", "b154ew02", 71143),
    ("nxp-imx93-channel", "b154ew02", 71143), ("nxp-imx8mp-channel", "b154ew02", 74250),
    ("nxp-imx8mp-channel", "b154pw04", 74250), ("nxp-imx8mp-channel", "b154sw01", 148500)])
def test_nxp(tmp_path, name, model, khz):
    out = merged(name, model, tmp_path)
    panel, ldb = out.at("panel-auo"), out.at("ldb")
    assert panel.at("panel-timing").cell("clock-frequency") == 1000 * khz
    assert ldb.at("lvds-channel@0").peer(1) == panel.endpoint(0) and not ldb.at("ports")
    assert ldb.at("lvds-channel@0").cell("fsl,data-width", 18) == 18
    assert ("fsl,dual-channel" in ldb) == (model != "b154ew02") and not out.at("panel").enabled
    assert "93" not in name or out.at("lcdif").cell("assigned-clock-rates") == 498_000_000


def test_rockchip(tmp_path):
    out = merged("rk3288-bsp-dual", "b154pw04", tmp_path,
                 "/ { display-subsystem { route { route-lvds { }; }; }; };")
    assert "dual-channel" in out.at("grf/lvds") and "rockchip,output" not in out.at("grf/lvds")
    assert not out.at("display-subsystem/route/route-lvds").enabled
    out = merged("px30-bsp-shared-phy", "b154ew02", tmp_path, warnings="backlight,supply")
    assert not out.at("dsi").enabled
    assert merged("rk3568-lvds-beside-dsi", "b154ew02", tmp_path).at(
        "panel-auo").peer(0).device.path == "/grf/lvds"


def test_rk3568_takes_its_second_transmitter_for_two_links(tmp_path):
    out = merged("rk3568-lvds-beside-dsi", "b154pw04", tmp_path, """
        &vp { vo3: endpoint@2 { reg = <2>; remote-endpoint = <&li2>; }; };
        / { aliases { lvds1 = &second; }; phy2: phy2 { #phy-cells = <0>; status = "disabled"; };
            grf { second: lvds1 { compatible = "rockchip,rk3568-lvds"; status = "disabled";
                phys = <&phy2>; phy-names = "phy"; ports { port@0 { reg = <0>;
                li2: endpoint@0 { reg = <0>; status = "disabled"; remote-endpoint = <&vo3>; };
            }; }; }; }; };""")
    ends = [out.at("panel-auo").peer(port).device for port in (0, 1)]
    assert [end.name for end in ends] == ["lvds", "lvds1"] and "dual-channel" in ends[0]
    assert ends[1].endpoint(0).enabled and out.at("phy2").enabled


def test_ti(tmp_path):
    panel = merged("ti-am62-bsp-ports", "b154pw04", tmp_path, warnings="t2,t3").at("panel-auo")
    assert [panel.peer(port).parent.name for port in (0, 1)] == ["port@0", "port@2"]


def test_shifted_dump():
    assert "i2cdump" in tool("identify", CASES / "edid/slipped.txt", status=1)


def test_nxps_clocks_need_the_video_pll_for_their_parent(tmp_path):
    whole = '/ { cpus { }; ldb { gpr = <&ccm>; clocks = <&ccm 314>; clock-names = "ldb"; }; };'
    found = checked(tree("nxp-imx8mp-good", tmp_path, whole), status=1)["findings"]
    assert [re.findall(r"\((\d+)\)", finding["problem"]) for finding in found
            if finding["id"] == "clock"] == [["174"], ["313"]]
    ldb = merged("nxp-imx8mp-good", "b154ew02", tmp_path).at("ldb")
    assert [[spec[1] for spec in ldb.specs(name)] for name in (
        "assigned-clocks", "assigned-clock-parents")] == [[174, 313], [40, 40]]
