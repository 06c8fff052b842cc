# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel check: one valid board, and an edit of it for each finding."""

import gzip
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from board.rig import EVEN, ODD
from edids import panel_timing
from host import TOOL, checked, has_values, reported, run, tool, tool_json
from trees import compile_tree

BOARD = f"""/dts-v1/; / {{
    gpio: gpio {{ }};
    delay: delay {{ compatible = "gpio-delay"; }};
    vdd: vdd {{ compatible = "regulator-fixed"; gpio = <&gpio 1 0>; enable-active-high;
        regulator-name = "vdd"; regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>; }};
    pwm: pwm {{ }};
    light: light {{ pwms = <&pwm 0>; }};
    host: host {{ port {{ host_out: endpoint {{ remote-endpoint = <&bridge_in>; }}; }}; }};
    bus: bus {{ bridge: bridge {{ compatible = "fsl,imx8mp-ldb"; ports {{
        port@0 {{ reg = <0>; bridge_in: endpoint {{
            data-lanes = <1 2 3 4>; remote-endpoint = <&host_out>; }}; }};
        a: port@1 {{ reg = <1>; out0: endpoint {{ remote-endpoint = <&in0>; }}; }};
        b: port@2 {{ reg = <2>; out1: endpoint {{ remote-endpoint = <&in1>; }}; }}; }}; }}; }};
    panel: panel {{ compatible = "auo,b154pw04"; power-supply = <&vdd>; backlight = <&light>;
        ports {{
        odd: port@0 {{ reg = <0>; {ODD} in0: endpoint {{ remote-endpoint = <&out0>; }}; }};
        even: port@1 {{ reg = <1>; {EVEN} in1: endpoint {{ remote-endpoint = <&out1>; }}; }};
    }}; }}; }};"""


def put(label, text):
    return f"&{label} {{ {text} }};"


def drop(label, name):
    return put(label, f"/delete-property/ {name.strip(';')};")


def bridge(compatible, first=1, more=""):
    return (put("bridge", f'compatible = "{compatible}"; {more}') +
            put("a", f"reg = <{first}>;") + put("b", f"reg = <{first + 1}>;"))


def join(one, other):
    return put(one, f"remote-endpoint = <&{other}>;") + put(other, f"remote-endpoint = <&{one}>;")


OFF = 'status = "disabled";'
ONE_PORT = "/delete-node/ &out1; /delete-node/ &even;" + drop("odd", ODD)
ONE_LINK = put("panel", 'compatible = "auo,b154ew02";')
CROSSED = join("in0", "out1") + join("in1", "out0")
RK3288 = bridge("rockchip,rk3288-lvds", more='rockchip,output = "duallvds";') + ONE_PORT
H, V = (1440, 64, 32, 224), (900, 3, 3, 6)
VALID = {
    "as-it-is": "",
    "one-link": ONE_LINK + ONE_PORT,
    "sn65dsi84": bridge("ti,sn65dsi84", 2),
    "crossed-on-purpose": bridge("ti,sn65dsi84", 2) + CROSSED + put("a", EVEN) + put("b", ODD),
    "rk3288": RK3288 + put("panel", 'data-mapping = "jeida-18";'),
    "no-supply-but-a-gpio": drop("panel", "power-supply") + put("panel",
                                                                "enable-gpios = <&gpio 2 0>;"),
    "crossed-sn65": bridge("ti,sn65dsi84", 2) + CROSSED,
    "switched-by-gpio": drop("vdd", "gpio") + put("panel", "enable-gpios = <&gpio 2 0>;"),
    "spare-panel": f'/ {{ spare {{ compatible = "auo,b150xg02"; {OFF} }}; }};',
    "timing": put("panel", panel_timing(96000, H, V)),
}
FAULTS = {
    "one-link-bridge": (bridge("ti,sn65dsi83", 2), "links", "/bus/bridge"),
    "one-link-wired": (ONE_PORT, "links", "/bus/bridge"),
    "one-link-panel": (ONE_LINK, "links", "/panel"),
    "rk3288-single": (RK3288 + put("bridge", 'rockchip,output = "lvds";') +
                      put("panel", 'data-mapping = "jeida-18";'), "links", "/bus/bridge"),
    "rk3288-default-mapping": (RK3288, "mapping", "/panel"),
    "crossed": (CROSSED, "swapped", "/panel/ports/port@0"),
    "marks-swapped": (drop("odd", ODD) + drop("even", EVEN) + put("odd", EVEN) + put("even", ODD),
                      "swapped", "/panel/ports/port@1"),
    "bridge-marks": (put("a", EVEN) + put("b", ODD), "swapped", "/panel/ports/port@0"),
    "unmarked": (drop("even", EVEN), "unmarked", "/panel"),
    "dangling": (put("in1", "remote-endpoint = <99>;"), "endpoint", "/panel/ports/port@1/endpoint"),
    "one-way": (drop("out0", "remote-endpoint"), "endpoint", "/bus/bridge/ports/port@1/endpoint"),
    "to-a-device": (put("in0", "remote-endpoint = <&bridge>;"), "endpoint",
                    "/panel/ports/port@0/endpoint"),
    "wrong-port": (bridge("ti,sn65dsi84", 1), "endpoint", "/bus/bridge/ports/port@1"),
    "no-host": (drop("bridge_in", "remote-endpoint") + drop("host_out", "remote-endpoint"),
                "endpoint",
                "/bus/bridge/ports/port@0/endpoint"),
    **{f"{label}-off": (put(label, OFF), "disabled", path) for label, path in (
        ("panel", "/panel"), ("bridge", "/bus/bridge"), ("bus", "/bus"), ("host", "/host"),
        ("vdd", "/vdd"), ("light", "/light"), ("pwm", "/pwm"))},
    "vesa": (put("panel", 'data-mapping = "vesa-24";'), "mapping", "/panel"),
    "no-supply": (drop("panel", "power-supply"), "supply", "/panel"),
    "lost-supply": (put("panel", "power-supply = <999>;"), "provider", "/panel"),
    "five-volts": (put("vdd", "regulator-min-microvolt = <5000000>;"
                       "regulator-max-microvolt = <5000000>;"), "supply-voltage", "/vdd"),
    "always-on": (put("vdd", "regulator-always-on;"), "supply-unswitched", "/vdd"),
    "no-switch": (drop("vdd", "gpio"), "supply-unswitched", "/vdd"),
    "too-fast": (put("panel", panel_timing(121000, H, V)), "timing", "/panel/panel-timing"),
    "no-backlight": (drop("panel", "backlight"), "backlight", "/panel"),
    "rotation": (put("panel", "rotation = <45>;"), "rotation", "/panel"),
    "lt9211": (bridge("lontium,lt9211", 2), "t2", "/bus/bridge"),
    "tc358775": (bridge("toshiba,tc358775", more="reset-gpios = <&gpio 3 0>;"), "t2",
                 "/bus/bridge"),
    "delayed-enable": (bridge("ti,sn65dsi84", 2, "enable-gpios = <&delay 0 130000 0>;"), "t2",
                       "/bus/bridge"),
    "stm32": (bridge("st,stm32mp25-lvds") + put("panel", 'data-mapping = "jeida-24";'), "t2",
              "/bus/bridge"),
    "other-panel": (put("panel", 'compatible = "acme,a";'), "no-panel", "/panel"),
}


@pytest.fixture
def tree(tmp_path):
    return lambda edit: compile_tree(BOARD + edit, tmp_path / "board.dtb")


def faults(result):
    """The findings, without the warning about Linux 7.3's driver that every Rockchip gets."""
    return [finding for finding in result["findings"] if finding["id"] != "host-driver"]


@pytest.mark.parametrize("name", VALID)
def test_valid_tree(tree, name):
    assert faults(checked(tree(VALID[name]), status=int(name == "rk3288"))) == []


@pytest.mark.parametrize("name", FAULTS)
def test_fault_comes_with_its_node_and_its_fix(tree, name):
    edit, kind, node = FAULTS[name]
    [finding] = faults(checked(tree(edit), status=1))
    assert (finding["id"], finding["node"]) == (kind, node)
    assert f"{finding['severity']}: {node}: {finding['problem']}\n  fix: {finding['fix']}\n" in (
        tool("check", tree(edit), status=1))


def test_bridge_without_an_18_bit_mode(tree):
    found = checked(tree(bridge("st,stm32mp25-lvds")), status=1)
    assert reported(found) == ["mapping", "t2"] and "jeida-24" in found["findings"][0]["fix"]


@pytest.mark.parametrize("edit, cause", [
    (join("bridge_in", "out1"), ["loop", "/bus/bridge"]),
    (put("bridge_in", "remote-endpoint = <&in1>;"), ["loop", "/panel"]),
    (drop("vdd", "gpio") + put("vdd", "vin-supply = <&vdd>;"), ["vin-supply", "/vdd", 16]),
    ("/ {" + "n {" * 65 + "};" * 66, [64]),
    ("/ { __fixups__ { }; };", ["fdtoverlay"]),
], ids=["self", "panel", "supply", "deep", "overlay"])
def test_malformed_tree_is_an_error(tree, edit, cause):
    assert has_values(tool("check", tree(edit), status=1), *cause)


def test_bad_files(tree, tmp_path):
    blob = tree("").read_bytes()
    for data, cause in ((b"", "empty"), (BOARD.encode(), "dtc"),
                        (blob[:200], "200 bytes"),
                        (blob[:56] + b"\xff" * 8 + blob[64:], "FDT_ERR_")):
        (tmp_path / "bad").write_bytes(data)
        assert cause in tool("check", tmp_path / "bad", status=1)
    assert "4194304" in tool("check", "/dev/zero", status=1)


def test_fit_image_overlay_and_gzip_are_recognised(tree, tmp_path):
    blob, other = tree("").read_bytes(), tmp_path / "other"
    fit = '/dts-v1/; / { images { fdt-1 { data = /incbin/("%s"); }; }; configurations { }; };'
    for size in (100, 5 << 20):
        (tmp_path / "data").write_bytes(bytes(size))
        compile_tree(fit % (tmp_path / "data"), other)
        assert "dumpimage" in tool("check", other, status=1)
    compile_tree('/dts-v1/; /plugin/; &{/} { panel { compatible = "auo,b154pw04"; }; };', other)
    assert "fdtoverlay" in tool("check", other, status=1)
    other.write_bytes(gzip.compress(blob))
    assert "gzip" in tool("check", other, status=1)


@pytest.mark.parametrize("closed", ["", "panel", "panel/compatible"])
def test_tree_that_the_user_may_not_read(closed):
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        (directory / "base/panel").mkdir(parents=True)
        (directory / "base/panel/compatible").write_bytes(b"auo,b154pw04\0")
        directory.chmod(0o755)
        (directory / "base" / closed).chmod(0)
        output = run(shutil.copy(TOOL, directory), "check", directory / "base", status=1,
                     **{"user": "nobody"} if os.geteuid() == 0 else {})
        assert "sudo" in output and "error:" not in output


def test_control_characters_are_sanitised(tree):
    path = tree(put("panel", r'data-mapping = "\x1b[2J\"\\";'))
    path.write_bytes(path.read_bytes().replace(b"panel\0", b'p"\x1b\xffl\0'))
    assert tool_json("check", path, status=1)["panels"][0]["node"] == '/p"??l'
    assert re.fullmatch(r"[ -~\n]*", tool("check", path, status=1))
