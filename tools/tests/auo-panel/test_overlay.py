# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel overlay on small boards: its options, its refusals and its forms of output."""

import subprocess

import pytest

import fdt
from edids import BLOBS, edit, named, timing
from host import TOOL, run, tool, tool_json, warnings_of
from hostrules import Verdict
from trees import compile_case

DSI, IMX6 = "good-dsi", "good-imx6"
SECOND = '&i2c { other: bridge@2e { compatible = "ti,sn65dsi83"; reg = <0x2e>; }; };'
NO_PANEL = "&bridge_out { /delete-property/ remote-endpoint; }; /delete-node/ &panel;"
NO_INPUT = ("&dsi_out { /delete-property/ remote-endpoint; };"
            "&bridge { ports { /delete-node/ port@0; }; };")


@pytest.fixture
def merge(tmp_path):
    """The merged tree and what was said of it; or with a status, only what was said."""
    def merged(base, source, *words, status=0):
        out = tmp_path / "merged.dtb"
        out.unlink(missing_ok=True)
        said = tool("overlay", *words, compile_case(base, source, tmp_path / "board.dtb"),
                    "--output", out, status=status)
        assert out.exists() == (status == 0)
        return said if status else (fdt.read(out), said)
    return merged


def test_old_wiring_is_kept(merge):
    tree, said = merge(DSI, "&panel { ddc-i2c-bus = <&i2c>; enable-gpios = <&gpio 5 1>; };",
                       "b154pw02")
    new, old = Verdict(tree, "b154pw02").panel, tree.at("panel")
    assert not old.enabled
    for name in ("power-supply", "enable-gpios", "backlight", "ddc-i2c-bus"):
        assert new[name] == old[name]
    assert "both links are wired" in said and "3.3 V" in said


def test_options_name_the_wiring(merge):
    tree, _ = merge(DSI, NO_PANEL, "b154sw01", "--supply", "/regulator-vdd", "--ddc", "i2c@4000",
                    "--enable-gpio", "/gpio@1000:7:low", "--backlight-gpio", "/gpio@1000:8")
    panel, gpio = Verdict(tree, "b154sw01").panel, tree.at("gpio@1000")
    assert [panel.follow(name).name for name in ("power-supply", "ddc-i2c-bus")] == [
        "regulator-vdd", "i2c@4000"]
    assert panel.specs("enable-gpios", "#gpio-cells") == [(gpio, 7, 1)]
    assert panel.follow("backlight").specs("gpios", "#gpio-cells") == [(gpio, 8, 0)]


def test_left_lit_keeps_each_switch_of_vdd_and_of_the_backlight_on(merge):
    source = """/ { rail: rail { compatible = "regulator-fixed"; gpio = <&gpio 9 1>;
            regulator-name = "rail"; };
        other { compatible = "regulator-fixed"; gpio = <&gpio 10 1>; }; };
        &backlight { power-supply = <&rail>; };"""
    for words, kept in ([], []), (["--left-lit"], ["rail", "regulator-vdd"]):
        tree, said = merge(DSI, source, "b154ew02", "--converter", *words)
        assert sorted(node.name for node in tree.walk() if "regulator-boot-on" in node) == kept
        assert ("the boot loader lights" in said) == bool(kept)


PICTURE = '/ { chosen { framebuffer { compatible = "simple-framebuffer"; status = "%s"; }; }; };'


@pytest.mark.parametrize("source, note", [
    ("", None), (PICTURE % "disabled", None), (PICTURE % "okay", "--left-lit adds"),
    (PICTURE % "okay" + "&vdd { regulator-always-on; };", None),
    ("&vdd { regulator-boot-on; };", "it has regulator-boot-on")])
def test_check_notes_boot_on_and_its_absence_under_a_picture(tmp_path, source, note):
    said = tool("check", compile_case(DSI, source, tmp_path / "board.dtb"), status=1)
    assert warnings_of(tmp_path / "board.dtb") == "supply-unswitched," * ("always" in source) + "t2"
    assert note in said if note else "boot-on" not in said


def test_none_drops_the_old_wiring(merge):
    tree, said = merge(DSI, "", "b150xg02", "--supply", "none", "--backlight", "none")
    assert not {"power-supply", "backlight"} & set(Verdict(tree, "b150xg02").panel)
    assert "nothing switches VDD" in said


PWM = '/ { pwm { compatible = "example,pwm"; #pwm-cells = <3>; status = "disabled"; }; };'


def test_pwm_backlight_takes_the_old_ones_place(merge):
    tree, _ = merge(DSI, PWM, "b154pw02", "--pwm", "/pwm:1", "--pwm-hz", "250", "--backlight-gpio",
                    "/gpio@1000:1")
    light = Verdict(tree, "b154pw02").panel.follow("backlight")
    assert light.specs("pwms", "#pwm-cells") == [(tree.at("pwm"), 1, 4_000_000, 0)]
    assert light.cells("enable-gpios")[1:] == [1, 0] and light.follow("power-supply")
    assert tree.at("pwm").enabled and not tree.at("backlight").enabled


def test_smbus_backlight_slows_its_bus(merge):
    tree, _ = merge(DSI, "&i2c { clock-frequency = <400000>; };", "b154ew02",
                    "--smbus", "/i2c@4000", "--backlight-gpio", "/gpio@1000:1")
    chip = Verdict(tree, "b154ew02").panel.follow("backlight")
    assert chip.is_a("auo,b154ew02-backlight") and chip.cell("reg") == 0x2c
    assert chip.parent.cell("clock-frequency") == 100000 and not tree.at("backlight").enabled
    assert chip.follow("power-supply") and chip.follow("logic-supply") and "enable-gpios" in chip


@pytest.mark.parametrize("model, limit", [("b154ew02", [239]), ("b154pw04", [])])
def test_only_the_lamp_is_limited(merge, model, limit):
    tree, _ = merge(DSI, "", model, "--smbus", "/i2c@4000")
    assert tree.at("panel-auo").follow("backlight").cells("max-brightness") == limit


@pytest.mark.parametrize("level, noted", [("239", False), ("240", True), ("-d", True)])
def test_check_notes_a_lamp_without_the_limit(merge, tmp_path, level, noted):
    chip = merge(DSI, "", "b154ew02", "--smbus", "/i2c@4000")[0].at("panel-auo").follow("backlight")
    run("fdtput", tmp_path / "merged.dtb", chip.path, "max-brightness", level)
    found = tool_json("check", "--errors-only", tmp_path / "merged.dtb")
    assert ("lamp-current" in [note["id"] for note in found["notes"]]) == noted
    assert "lamp-current" not in [finding["id"] for finding in found["findings"]]


def test_open_input_is_joined_to_the_only_dsi_host(merge):
    tree, said = merge(DSI, NO_INPUT, "b154ew02")
    Verdict(tree, "b154ew02")
    assert "fed by /dsi@3000" in said and "4 DSI lanes" in said


@pytest.mark.parametrize("host", ["brcm,bcm2711-dsi1", "st,stm32-dsi"])
@pytest.mark.parametrize("lanes", ["1 2", "1 2 3 4"])
@pytest.mark.parametrize("model", ["b150xg02", "b154ew02", "b154pw02"])
def test_dsi_hosts_that_change_the_clock(merge, host, lanes, model):
    source = f'&dsi {{ compatible = "{host}"; }}; &bridge_in {{ data-lanes = <{lanes}>; }};'
    assert Verdict(merge(DSI, source, model)[0], model).timing


@pytest.mark.parametrize("source, words, causes", [
    ('&bridge { compatible = "ti,sn65dsi83"; };', ["b154pw04"],
     ["needs two links", "would work here: B150XG02, B154EW02\n"]),
    ("&bridge_in { data-lanes = <1 2>; };", ["b154sw01"],
     ["98.07 to 160.00 MHz", "83.33 MHz", "B154PW02, B154PW04\n"]),
    ("&bridge_in { data-lanes = <1>; };", ["b154ew02"], ["would work here: none"]),
    ('&bridge { compatible = "acme,lvds"; };', ["b154ew02"], ["acme,lvds", "will not guess"]),
    (NO_PANEL + SECOND, ["b154ew02"], ["several", "--host /i2c@4000/bridge@2d", "bridge@2e"]),
    (NO_INPUT + '&dsi { compatible = "acme,host"; };', ["b154ew02"], ["--from"]),
    ("", ["b154ew02", "--host", "/nowhere"], ["no such node"]),
    ("", ["b154ew02", "--host", "/lcdif@2000"], ["not an LVDS transmitter"]),
    ("", ["b154ew02", "--enable-gpio", "/gpio@1000:x"], ["must be /gpio@1000:LINE"]),
    ("", ["b154ew02", "--enable-gpio", "/gpio@1000:2"], ["only one can claim it"]),
    ("", ["b154ew02", "--supply", "/backlight"], ["no regulator"]),
    ("", ["b154pw02", "--pwm", "/gpio@1000"], ["no PWM controller"]),
    (PWM, ["b154pw02", "--pwm", "/pwm:x"], ["channel is \"x\""]),
    (PWM, ["b154pw02", "--pwm", "/pwm", "--pwm-hz", "0"], ["from 1 to"]),
    (PWM, ["b154pw02", "--pwm", "/pwm", "--backlight", "/backlight"], ["adds a backlight"]),
    ("", ["b154pw02", "--pwm-hz", "200"], ["go with --pwm"]),
    ("", ["b154pw02", "--smbus", "/i2c@4000"], ["no SMBus backlight"]),
    ("&bridge { reg = <0x2c>; };", ["b154pw04", "--smbus", "/i2c@4000"], ["address 0x2c"]),
], ids=lambda value: value[0] if isinstance(value, list) else "")
def test_refusal(merge, source, words, causes):
    said = merge(DSI, source, *words, status=1)
    assert all(cause in said for cause in causes), said


def test_removal_needs_the_whole_tree(merge, tmp_path):
    Verdict(merge(IMX6, "", "b154ew02")[0], "b154ew02")
    for output in ([], ["--output", tmp_path / "x.dtbo"]):
        said = tool("overlay", "b154ew02", tmp_path / "board.dtb", *output, status=1)
        assert "fsl,dual-channel" in said and "--output FILE.dtb" in said and "/plugin/" not in said


def test_doubts_are_comments_and_go_to_standard_error(tmp_path):
    done = subprocess.run([TOOL, "overlay", "B154PW02", "V2", "HW:0A",
                           compile_case(DSI, "", tmp_path / "board.dtb")], capture_output=True,
                          text=True, check=True)
    assert done.stdout.count("CHECK:") == done.stderr.count("CHECK:") > 0
    assert "96.300 MHz, for 60.00 Hz" in done.stdout


def test_second_overlay_replaces_the_first(merge, tmp_path):
    merge(DSI, "", "b154pw04", "--smbus", "/i2c@4000")
    tool("overlay", "b154ew02", tmp_path / "merged.dtb", "--smbus", "/i2c@4000", "--output",
         tmp_path / "again.dtb")
    Verdict(fdt.read(tmp_path / "again.dtb"), "b154ew02")
    assert warnings_of(tmp_path / "again.dtb") == "t2"


def test_edid_stands_for_the_model(merge, tmp_path):
    own = edit(BLOBS["b154ew02"], {54: timing(69000, (1280, 48, 32, 1409), (800, 3, 6, 816))})
    (tmp_path / "edid").write_bytes(own)
    verdict = Verdict(merge(DSI, "", "--edid", tmp_path / "edid")[0], "b154ew02")
    assert (verdict.khz, verdict.htotal) == (69000, 1409)

    (tmp_path / "edid").write_bytes(named(own, b"LP154WX4"))
    tree, said = merge("burst-clock", "", "--edid", tmp_path / "edid")
    [panel] = tree.find("panel-lvds")
    assert panel.at("panel-timing").cell("clock-frequency") == 69_000_000 and "18 bits" in said
    assert tree.at("dsi@3000").cell("samsung,burst-clock-frequency") == 6 * 69_000_000
