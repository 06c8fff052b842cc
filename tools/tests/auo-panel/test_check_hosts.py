# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel check on two realistic boards: the faults of bring-up reports, and their severity."""

import re

import pytest

from board import fdt
from edids import panel_timing
from host import checked, has_values, reported, tool
from systems import UBootMenu, stock_tree
from trees import compile_case

DSI, IMX6 = "good-dsi", "good-imx6"
TIMING = panel_timing(71110, (1280, 48, 32, 80), (800, 3, 6, 14))
ONE_LINK = '&panel { compatible = "auo,b154ew02"; }; &ldb { /delete-property/ fsl,dual-channel; };'
ON_CHANNEL_1 = """&ch0 { status = "disabled"; }; &panel_in { remote-endpoint = <&ch1_out>; };
    &ch1 { status = "okay"; port@4 { reg = <4>; ch1_out: endpoint {
        remote-endpoint = <&panel_in>; }; }; };"""
SMBUS = """&i2c { light: backlight@2c { compatible = "auo,b154ew02-backlight"; reg = <0x2c>;
    enable-gpios = <&gpio 9 0>; }; }; &panel { backlight = <&light>; };"""
VC4 = """&dsi { compatible = "brcm,bcm2711-dsi1"; };
    / { compatible = "brcm,bcm2711"; gpu: gpu { compatible = "brcm,bcm2711-vc5"; }; };"""


def ldb(soc, assigned=""):
    """The DSI board's bridge as an LDB, with a clock controller."""
    return f"""/ {{ ccm: ccm {{ compatible = "fsl,{soc}-ccm"; #clock-cells = <1>; }}; }};
        &bridge {{ compatible = "fsl,{soc}-ldb"; {assigned}
            ports {{ port@2 {{ reg = <1>; }}; }}; }};"""


def rate(clock, hz):
    return f"assigned-clocks = <&ccm {clock}>; assigned-clock-rates = <{hz}>;"


# Each is a board, an edit of it, and the one finding's severity, id and values.
FAULTS = {
    "active-low-supply": ("active-low-supply", "", "error", "supply-polarity",
                          "enable-active-high"),
    "slow-supply": (IMX6, "&{/regulator-vdd} { regulator-enable-ramp-delay = <300000>; };",
                    "warning", "t2", "300 10 50"),
    "no-data-lanes": ("no-data-lanes", "", "error", "lanes", "0"),
    "five-lanes": (DSI, "&bridge_in { data-lanes = <1 2 3 4 5>; };", "error", "lanes", "5"),
    "one-lane": ("one-lane", "", "error", "timing", "1707 1000"),
    "burst-clock": ("burst-clock", "", "error", "clock", "148.5 71.11 80"),
    "slow-burst": (DSI, "&dsi { samsung,burst-clock-frequency = <400000000>; };", "error", "clock",
                   "66.667"),
    "wide-porch": ("wide-porch", "", "error", "timing", "300 255"),
    "display-timings": ("display-timings", "", "warning", "ignored", "panel-timing"),
    "misspelt-timing": (DSI, f"&panel {{ {TIMING.replace('panel-timing', 'panel_timings')} }};",
                        "warning", "ignored", "panel-timing"),
    "dsi-child": (DSI, '&dsi { panel@0 { compatible = "acme,a"; reg = <0>; }; };', "error",
                  "bridge", "/dsi@3000/panel@0 /i2c@4000/bridge@2d 0"),
    "dsi-second-bridge": (DSI, """&i2c { hdmi@3d { compatible = "adi,adv7535"; reg = <0x3d>;
        port { endpoint { remote-endpoint = <&dsi_out>; }; }; }; };""", "error", "bridge",
                          "/i2c@4000/hdmi@3d /dsi@3000"),
    "backlight-is-supply": ("backlight-is-supply", "", "error", "provider", "/regulator-vdd"),
    "backlight-is-pwm": (DSI, "/ { p: pwm { #pwm-cells = <2>; }; }; &panel { backlight = <&p>; };",
                         "error", "provider", "/pwm"),
    "supply-is-gpio": (DSI, "&panel { power-supply = <&gpio>; enable-gpios = <&gpio 9 0>; };",
                       "error", "provider", "power-supply /gpio@1000"),
    "gpio-twice": ("gpio-twice", "", "error", "gpio", "/regulator-vdd /gpio@1000"),
    "gpio-of-an-led": (DSI, "/ { leds { led { gpios = <&gpio 2 1>; }; }; };", "error", "gpio",
                       "/leds/led"),
    "gpio-hogged": (DSI, "&gpio { hog { gpio-hog; gpios = <7 0 1 0>; }; };", "error", "gpio",
                    "hog"),
    "gpio-controller-off": (DSI, '&gpio { status = "disabled"; };', "error", "disabled", "gpio"),
    "regulators-share-a-gpio": (DSI, '/ { r { compatible = "regulator-fixed"; gpio = <&gpio 0 0>;'
                                "}; };", "warning", "supply-unswitched", "/r"),
    "shared-switch": (DSI, "/ { touch { vdd-supply = <&vdd>; }; };", "warning",
                      "supply-unswitched", "/touch"),
    "bridge-ends-picture": (DSI, "&vdd { regulator-boot-on; };", "warning", "boot-on",
                            "enable-gpios"),
    "supply-ends-picture": (IMX6, '/ { fb { compatible = "simple-framebuffer"; panel = <&panel>; '
                            "}; };", "warning", "boot-on", "/fb"),
    "fast-smbus": (DSI, SMBUS + "&i2c { clock-frequency = <400000>; };", "warning", "smbus",
                   "400000 100000"),
    "smbus-address": (DSI, SMBUS + "&bridge { reg = <0x2c>; };", "error", "smbus", "0x2c"),
    "under-i2c": (DSI, """&panel { status = "disabled"; }; &bridge_out { remote-endpoint = <&e>; };
        &i2c { panel { compatible = "auo,b154ew02"; power-supply = <&vdd>; backlight = <&backlight>;
            port { e: endpoint { remote-endpoint = <&bridge_out>; }; }; }; };""",
                  "error", "bus", "/i2c@4000"),
    "fallback": (DSI, f"""&panel {{ compatible = "auo,b154ew02", "panel-lvds"; width-mm = <331>;
        height-mm = <207>; data-mapping = "jeida-18"; {TIMING} }};""", "warning", "fallback",
                 "panel-lvds width-mm"),
    "upper-case": (DSI, '&panel { compatible = "AUO,B154EW02"; };', "error", "compatible",
                   "AUO,B154EW02 auo,b154ew02"),
    "revision": (DSI, '&panel { compatible = "auo,b154ew02-v3"; };', "error", "compatible",
                 "auo,b154ew02-v3"),
    "no-input": (DSI, "&dsi_out { /delete-property/ remote-endpoint; };"
                 "&bridge { ports { /delete-node/ port@0; }; };", "error", "endpoint", "port@0"),
    "second-endpoint": (DSI, "&bridge_out { reg = <1>; };", "error", "endpoint", "1 0"),
    "controller-off": (DSI, '&lcdif { status = "disabled"; };', "error", "disabled", "/lcdif@2000"),
    "no-vc4-kms": (DSI, VC4 + '&gpu { status = "disabled"; };', "error", "disabled", "vc4-kms-v3d"),
    "pi-5": (DSI, VC4 + '/ { compatible = "brcm,bcm2712"; };', "error", "host", "RP1"),
    "vc4-rounds-up": (DSI, VC4 + "&bridge_in { data-lanes = <1 2>; };", "error", "clock",
                      "83.333"),
    "stm32-dsi": (DSI, '&dsi { compatible = "st,stm32-dsi"; };', "error", "clock", "85.332"),
    "imx8mp-pll": (DSI, ldb("imx8mp", rate(20, 1039500000)), "error", "clock", "1039.5"),
    "imx8mp-no-pll": (DSI, ldb("imx8mp"), "error", "clock", "VIDEO_PLL1"),
    "imx8mp-race": (DSI, ldb("imx8mp", rate(20, 504000000)) + f"""
        &lcdif {{ {rate(20, 1008000000)} }}; &panel {{ {TIMING.replace('71110', '72000')} }};""",
                    "error", "clock", "VIDEO_PLL1 /lcdif@2000"),
    "imx93-pll": (DSI, ldb("imx93", rate(10, 650000000)), "error", "clock", "650"),
    "imx6-pll3": ("imx6-pll3", "", "error", "clock", "PLL3"),
    "imx6-no-parent": (IMX6, "&clks { /delete-property/ assigned-clock-parents; };", "warning",
                       "clock", "PLL5"),
    "imx6-port-2": ("imx6-port-2", "", "error", "endpoint", "port@4"),
    "imx6-single": (IMX6, "&ldb { /delete-property/ fsl,dual-channel; };", "error", "links",
                    "fsl,dual-channel 1 2"),
    "imx6-dual": (IMX6, '&panel { compatible = "auo,b154ew02"; };', "error", "links",
                  "fsl,dual-channel 1 2"),
    "imx6-two-ports": (IMX6, """&panel { port { dual-lvds-odd-pixels; }; port@1 { reg = <1>;
        dual-lvds-even-pixels; second: endpoint { remote-endpoint = <&out>; }; }; };
        &ch1 { status = "okay"; port@4 { reg = <4>; out: endpoint {
            remote-endpoint = <&second>; }; }; };""", "error", "links", "/ldb"),
    "imx6-channel-1": (IMX6, ON_CHANNEL_1, "error", "links", "lvds-channel@0"),
    "imx6-empty-channel": (IMX6, ONE_LINK + '&ch1 { status = "okay"; };', "error", "host",
                           "/ldb/lvds-channel@1"),
    "imx6-spwg-24": (IMX6, '&ch0 { fsl,data-mapping = "spwg"; fsl,data-width = <24>; };', "error",
                     "mapping", "24 spwg"),
}
# Each is a board, an edit of it, and the values in its note, if it has one.
VALID = {
    "dsi": (DSI, "", None),
    "imx6": (IMX6, "", None),
    "imx6-channel-1": (IMX6, ONE_LINK + ON_CHANNEL_1, None),
    "imx6-pll3-within-limits": ("imx6-pll3", ONE_LINK, "68.571"),
    "clock-edge": ("clock-edge", "", "pixelclk-active"),
    "burst-clock": (DSI, "&dsi { samsung,burst-clock-frequency = <426660000>; };", None),
    "active-low": ("active-low-supply", "&vdd { gpio = <&gpio 0 1>; };", None),
    "backlight-on-vdd": (DSI, "&{/backlight} { power-supply = <&vdd>; };", None),
    "fallback-alone": (DSI, '&panel { compatible = "auo,b154ew02", "panel-lvds"; };', None),
    "smbus": (DSI, SMBUS, None),
    "other-dsi-channel": (DSI, '&dsi { a@1 { compatible = "acme,a"; reg = <1>; }; };', None),
}


def without_dsim_delay(findings):
    """Every board with a Samsung DSIM gets this warning."""
    return [finding for finding in findings if finding["id"] != "t2" or
            not re.search(r"\b(55|60) ms", finding["problem"])]


def test_sleeps_of_the_dsim_count_towards_t2(tmp_path):
    [finding] = checked(compile_case(DSI, "", tmp_path / "x.dtb"), status=1)["findings"]
    assert (finding["severity"], finding["id"]) == ("warning", "t2")


@pytest.mark.parametrize("name", FAULTS)
def test_fault(tmp_path, name):
    base, edit, severity, kind, values = FAULTS[name]
    tree = compile_case(base, edit, tmp_path / "board.dtb")
    findings = without_dsim_delay(checked(tree, status=1)["findings"])
    assert {(finding["severity"], finding["id"]) for finding in findings} == {(severity, kind)}
    assert has_values(" ".join(findings[0].values()), *values.split())
    tool("check", tree, "--errors-only", status=int(severity == "error"))


@pytest.mark.parametrize("name", VALID)
def test_valid_tree(tmp_path, name):
    base, edit, values = VALID[name]
    tree = compile_case(base, edit, tmp_path / "board.dtb")
    slow = ["t2"] * bool(fdt.read(tree).find(".*-mipi-dsim"))
    result = checked(tree, status=len(slow))
    assert reported(result) == slow
    assert without_dsim_delay(result["findings"]) == []
    assert [has_values(note["problem"], *values.split()) for note in result["notes"]] == (
        [True] * bool(values))


def test_bridge_whose_dsi_host_a_later_overlay_took(tmp_path):
    """A Raspberry Pi's firmware gives the host's endpoint the phandle of the later overlay."""
    tree = compile_case(DSI, """&i2c { bridge@2c { compatible = "ti,sn65dsi83"; reg = <0x2c>;
        ports { port@0 { reg = <0>; endpoint { remote-endpoint = <999>; data-lanes = <1 2>; };
        }; }; }; };""", tmp_path / "board.dtb")
    assert has_values(tool("check", tree, status=1), "/i2c@4000/bridge@2c", "channel 0")


@pytest.mark.parametrize("soc, pll, khz", [("imx8mp", 20, 71110), ("imx8mp", 20, 71113),
                                           ("imx93", 10, 71110)])
def test_following_the_fix_for_a_pll_removes_the_fault(tmp_path, soc, pll, khz):
    def board(hz, pixel_hz):
        timing = TIMING.replace("71110000", str(pixel_hz))
        return compile_case(DSI, ldb(soc, rate(pll, hz)) + f"&panel {{ {timing} }};",
                            tmp_path / "board.dtb")

    [finding] = without_dsim_delay(checked(board(650000000, 1000 * khz), status=1)["findings"])
    assert has_values(finding["fix"], "assigned-clock-rates", pll)
    hz, *pixel_hz = re.findall(r"\d{8,}", finding["fix"])
    tool("check", "--errors-only", board(hz, *pixel_hz or [1000 * khz]))


def test_fix_for_an_imx6sx_names_the_parents_and_the_rate(tmp_path):
    tree = compile_case(DSI, ldb("imx6sx") + f"&panel {{ {TIMING} }};", tmp_path / "board.dtb")
    [finding] = without_dsim_delay(checked(tree, status=1)["findings"])
    assert has_values(finding["fix"], "assigned-clock-parents", 34, 63, 176, 73,
                      "assigned-clock-rates", 7 * 71110000)


@pytest.mark.parametrize("release, warns", [("6.12.0-1-armmp", False), ("7.3.0-1-armmp", True)])
def test_rockchip_warning_follows_the_kernel_that_boots(tmp_path, release, warns):
    system = UBootMenu(tmp_path / "root")
    system.releases.clear()
    system.add_kernel(release, stock_tree(
        '&bridge { compatible = "rockchip,px30-lvds"; ports { port@2 { reg = <1>; }; }; };'))
    system.update()
    assert ("1024x768" in system.tool("install", "b154ew02", "demo.dtb")) == warns
    assert ("1024x768" in system.tool("check", "--next-boot", status=1)) == warns
