# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel overlay on small boards: its options, its refusals and its forms of output."""

import subprocess

import pytest

from board import fdt
from edids import BLOBS, edit, named, timing
from host import TOOL, checked, has_values, tool, warnings_of
from host_rules import DisplayChain
from trees import compile_case

DSI, IMX6 = "good-dsi", "good-imx6"
SECOND = '&i2c { other: bridge@2e { compatible = "ti,sn65dsi83"; reg = <0x2e>; }; };'
NO_PANEL = "&bridge_out { /delete-property/ remote-endpoint; }; /delete-node/ &panel;"
NO_INPUT = ("&dsi_out { /delete-property/ remote-endpoint; };"
            "&bridge { ports { /delete-node/ port@0; }; };")


@pytest.fixture
def merge(tmp_path):
    """Returns the merged device tree and the output, or on failure only the output."""
    def merged(base, source, *words, status=0):
        out = tmp_path / "merged.dtb"
        out.unlink(missing_ok=True)
        output = tool("overlay", *words, compile_case(base, source, tmp_path / "board.dtb"),
                      "--output", out, status=status)
        assert out.exists() == (status == 0)
        return output if status else (fdt.read(out), output)
    return merged


def test_old_wiring_is_kept(merge):
    tree, output = merge(DSI, "&panel { ddc-i2c-bus = <&i2c>; enable-gpios = <&gpio 5 1>; };",
                         "b154pw02")
    new, old = DisplayChain(tree, "b154pw02").panel, tree.at("panel")
    assert not old.enabled
    for name in ("power-supply", "enable-gpios", "backlight", "ddc-i2c-bus"):
        assert new[name] == old[name]
    assert "CHECK: /i2c@4000/bridge@2d: " in output and "3.3 V" in output


def test_options_name_the_wiring(merge):
    tree, _ = merge(DSI, NO_PANEL, "b154sw01", "--supply", "/regulator-vdd", "--ddc", "i2c@4000",
                    "--enable-gpio", "/gpio@1000:7:low", "--backlight-gpio", "/gpio@1000:8")
    panel, gpio = DisplayChain(tree, "b154sw01").panel, tree.at("gpio@1000")
    assert [panel.follow(name).name for name in ("power-supply", "ddc-i2c-bus")] == [
        "regulator-vdd", "i2c@4000"]
    assert panel.specs("enable-gpios", "#gpio-cells") == [(gpio, 7, 1)]
    assert panel.follow("backlight").specs("gpios", "#gpio-cells") == [(gpio, 8, 0)]


def test_left_lit_marks_the_vdd_and_backlight_regulators_boot_on(merge):
    source = """/ { rail: rail { compatible = "regulator-fixed"; gpio = <&gpio 9 1>;
            regulator-name = "rail"; };
        other { compatible = "regulator-fixed"; gpio = <&gpio 10 1>; }; };
        &backlight { power-supply = <&rail>; };"""
    for words, kept in ([], []), (["--left-lit"], ["rail", "regulator-vdd"]):
        tree, output = merge(DSI, source, "b154ew02", "--converter", *words)
        assert sorted(node.name for node in tree.walk() if "regulator-boot-on" in node) == kept
        assert ("--left-lit" in output) == bool(kept)


PICTURE = '/ { chosen { framebuffer { compatible = "simple-framebuffer"; status = "%s"; }; }; };'


@pytest.mark.parametrize("source, note", [
    ("", None), (PICTURE % "disabled", None), (PICTURE % "okay", "--left-lit"),
    (PICTURE % "okay" + "&vdd { regulator-always-on; };", None),
    ("&vdd { regulator-boot-on; };", "regulator-boot-on")])
def test_check_notes_boot_on_and_its_absence_with_a_splash_screen(tmp_path, source, note):
    found = checked(compile_case(DSI, source, tmp_path / "board.dtb"), status=1)
    assert warnings_of(tmp_path / "board.dtb") == (
        "supply-unswitched," * ("always" in source) + "boot-on," * ("boot-on" in source) + "t2")
    assert [(item["id"], note in item["problem"]) for item in found["notes"]] == (
        [("boot-on", True)] * bool(note))


def test_none_drops_the_old_wiring(merge):
    tree, output = merge(DSI, "", "b150xg02", "--supply", "none", "--backlight", "none")
    assert not {"power-supply", "backlight"} & set(DisplayChain(tree, "b150xg02").panel)
    assert has_values(output, "--supply", "--enable-gpio", "T4")


PWM = '/ { pwm { compatible = "example,pwm"; #pwm-cells = <3>; status = "disabled"; }; };'


def test_pwm_backlight_replaces_the_old_backlight(merge):
    tree, _ = merge(DSI, PWM, "b154pw02", "--pwm", "/pwm:1", "--pwm-hz", "250", "--backlight-gpio",
                    "/gpio@1000:1")
    backlight = DisplayChain(tree, "b154pw02").panel.follow("backlight")
    assert backlight.specs("pwms", "#pwm-cells") == [(tree.at("pwm"), 1, 4_000_000, 0)]
    assert backlight.cells("enable-gpios")[1:] == [1, 0] and backlight.follow("power-supply")
    assert tree.at("pwm").enabled and not tree.at("backlight").enabled


def test_smbus_backlight_slows_its_bus(merge):
    tree, _ = merge(DSI, "&i2c { clock-frequency = <400000>; };", "b154ew02",
                    "--smbus", "/i2c@4000", "--backlight-gpio", "/gpio@1000:1")
    chip = DisplayChain(tree, "b154ew02").panel.follow("backlight")
    assert chip.is_a("auo,b154ew02-backlight") and chip.cell("reg") == 0x2c
    assert chip.parent.cell("clock-frequency") == 100000 and not tree.at("backlight").enabled
    assert chip.follow("power-supply") and chip.follow("logic-supply") and "enable-gpios" in chip


def test_unconnected_input_is_connected_to_the_only_dsi_host(merge):
    tree, output = merge(DSI, NO_INPUT, "b154ew02")
    DisplayChain(tree, "b154ew02")
    assert has_values(output, "/dsi@3000", "4 DSI lanes")


@pytest.mark.parametrize("host", ["brcm,bcm2711-dsi1", "st,stm32-dsi"])
@pytest.mark.parametrize("lanes", ["1 2", "1 2 3 4"])
@pytest.mark.parametrize("model", ["b150xg02", "b154ew02", "b154pw02"])
def test_dsi_hosts_that_change_the_clock(merge, host, lanes, model):
    source = f'&dsi {{ compatible = "{host}"; }}; &bridge_in {{ data-lanes = <{lanes}>; }};'
    assert DisplayChain(merge(DSI, source, model)[0], model).timing


@pytest.mark.parametrize("source, words, causes", [
    ('&bridge { compatible = "ti,sn65dsi83"; };', ["b154pw04"],
     ["SN65DSI83", ": B150XG02, B154EW02\n"]),
    ("&bridge_in { data-lanes = <1 2>; };", ["b154sw01"],
     ["98.07 to 160.00 MHz", "83.33 MHz", "B154PW02, B154PW04\n"]),
    ("&bridge_in { data-lanes = <1>; };", ["b154ew02"], [": none\n"]),
    ('&bridge { compatible = "acme,lvds"; };', ["b154ew02"], ["acme,lvds", "auo-panel dts"]),
    (NO_PANEL + SECOND, ["b154ew02"], ["--host /i2c@4000/bridge@2d", "bridge@2e"]),
    (NO_INPUT + '&dsi { compatible = "acme,host"; };', ["b154ew02"], ["--from"]),
    ("", ["b154ew02", "--host", "/nowhere"], ["--host /nowhere"]),
    ("", ["b154ew02", "--host", "/lcdif@2000"], ["/lcdif@2000 ("]),
    ("", ["b154ew02", "--enable-gpio", "/gpio@1000:x"], ["/gpio@1000:LINE"]),
    ("", ["b154ew02", "--enable-gpio", "/gpio@1000:2"], ["line 2 of /gpio@1000", "enable-gpios"]),
    ("", ["b154ew02", "--supply", "/backlight"], ["power-supply", "/backlight"]),
    ("", ["b154pw02", "--pwm", "/gpio@1000"], ["--pwm /gpio@1000"]),
    (PWM, ["b154pw02", "--pwm", "/pwm:x"], ["--pwm", '"/pwm:x"', "0 to 255"]),
    (PWM, ["b154pw02", "--pwm", "/pwm", "--pwm-hz", "0"], ["--pwm-hz", "1 to 1000000"]),
    (PWM, ["b154pw02", "--pwm", "/pwm", "--backlight", "/backlight"], ["--pwm", "--backlight"]),
    ("", ["b154pw02", "--pwm-hz", "200"], ["--pwm-hz", "--pwm\n"]),
    ("", ["b154pw02", "--smbus", "/i2c@4000"], ["--smbus", "B154PW02"]),
    ("&bridge { reg = <0x2c>; };", ["b154pw04", "--smbus", "/i2c@4000"],
     ["0x2c", "/i2c@4000/bridge@2d"]),
], ids=lambda value: value[0] if isinstance(value, list) else "")
def test_invalid_input_is_an_error(merge, source, words, causes):
    output = merge(DSI, source, *words, status=1)
    assert all(cause in output for cause in causes), output


def test_removal_needs_the_whole_tree(merge, tmp_path):
    DisplayChain(merge(IMX6, "", "b154ew02")[0], "b154ew02")
    for options in ([], ["--output", tmp_path / "x.dtbo"]):
        output = tool("overlay", "b154ew02", tmp_path / "board.dtb", *options, status=1)
        assert "fsl,dual-channel" in output and "--output FILE.dtb" in output
        assert "/plugin/" not in output


def test_manual_checks_are_comments_and_go_to_standard_error(tmp_path):
    done = subprocess.run([TOOL, "overlay", "B154PW02", "V2", "HW:0A",
                           compile_case(DSI, "", tmp_path / "board.dtb")], capture_output=True,
                          text=True, check=True)
    assert done.stdout.count("CHECK:") == done.stderr.count("CHECK:") > 0
    assert has_values(done.stdout, "96.300", "60.00")


def test_second_overlay_replaces_the_first(merge, tmp_path):
    merge(DSI, "", "b154pw04", "--smbus", "/i2c@4000")
    tool("overlay", "b154ew02", tmp_path / "merged.dtb", "--smbus", "/i2c@4000",
         "--backlight-gpio", "gpio@1000:9", "--output", tmp_path / "again.dtb")
    DisplayChain(fdt.read(tmp_path / "again.dtb"), "b154ew02")
    assert warnings_of(tmp_path / "again.dtb") == "t2"


def test_edid_selects_the_model(merge, tmp_path):
    own = edit(BLOBS["b154ew02"], {54: timing(69000, (1280, 48, 32, 1409), (800, 3, 6, 816))})
    (tmp_path / "edid").write_bytes(own)
    chain = DisplayChain(merge(DSI, "", "--edid", tmp_path / "edid")[0], "b154ew02")
    assert (chain.khz, chain.htotal) == (69000, 1409)

    (tmp_path / "edid").write_bytes(named(own, b"LP154WX4"))
    tree, output = merge("burst-clock", "", "--edid", tmp_path / "edid")
    [panel] = tree.find("panel-lvds-notebook")
    assert panel.at("panel-timing").cell("clock-frequency") == 69_000_000 and "--mapping" in output
    assert tree.at("dsi@3000").cell("samsung,burst-clock-frequency") == 6 * 69_000_000
