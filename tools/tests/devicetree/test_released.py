# SPDX-License-Identifier: GPL-2.0-only
"""The device trees and overlays of each release, stored in released/, still enable their panel.

QEMU has none of the overlays' boards. Each overlay is applied to a stub board that has the labels
that it needs, on emulated devices.
"""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from board import fdt
from board.board_dtbs import board_tree
from board.datasheets import RELEASED_MODELS
from board.rig import Rig, supply
from edids import MODES, totals
from guest_checks import CYCLE, Board
from host import run, warnings_of
from host_rules import DisplayChain

RELEASED = Path(__file__).with_name("released")


def distinct(pattern):
    """A file that a later release stored again, byte for byte, is booted once."""
    paths = {path.read_bytes(): path for path in sorted(RELEASED.glob(pattern), reverse=True)}
    return {f"{path.parent.name}-{path.stem}": path for path in sorted(paths.values())}


OVERLAYS, NODES = distinct("*/*-b15*.dtbo"), distinct("*/*.dtsi")
# Each board's GPIO numbers for VDD, the inverter and the bridge.
PINS = {"bcm2711": (27, 22, 26), "imx6q": (15, 16, 4), "imx8mp": (1, 19, 4)}
# The stub node for each label.
LABELS = {"gpio/bank": "gpio gpio3 gpio6", "i2c": "i2c1 i2c2 i2c3", "host": "dsi1 dpi lcdif2",
          "light": "backlight_lvds", "panel": "display", "panel/port/endpoint": "panel_in",
          "syscon/bridge": "lvds_bridge", "syscon/bridge/ports/port@1/endpoint": "ldb_lvds_ch0",
          "syscon/bridge/ports/port@2/endpoint": "ldb_lvds_ch1", "clock": "clk",
          "unread": "media_blk_ctrl clks uart1 iomuxc ldb pinctrl_backlight pwm2"}
# The devices that overlays add, suppliers first.
ADDED = ["regulator-auo-vdd", "regulator-auo-light-power", "regulator-auo-light-logic",
         "regulator-auo-bridge", "backlight-auo"]


@dataclass(frozen=True)
class Pasted(Rig):
    text: str = ""

    def panel(self):
        names = {"reg_panel_vdd": "vdd", "lvds_out": "out0", "lvds_out_odd": "out0",
                 "lvds_out_even": "out1", "panel_in": "in0", "panel_in_odd": "in0",
                 "panel_in_even": "in1", "backlight": "backlight"}
        return re.sub(r"(?<=&)\w+|\w+(?=: endpoint)", lambda word: "%" + names[word[0]],
                      self.text) + "\n"


@dataclass(frozen=True)
class StubBoard(Rig):
    overlay: Path = Path()

    @property
    def soc(self):
        return self.overlay.name.split("-")[0]

    @property
    def lines(self):
        vdd, light, bridge = PINS[self.soc]
        return {3: "backlight", 6: "backlight", vdd: "vdd", bridge: "bridge",
                light: "inverter" if self.model == "b154ew02" else "backlight"}

    def nodes(self):
        """Those that the overlay brings have no source here."""
        blob, usual = self.overlay.read_bytes(), super().nodes()
        nodes = {"gpio": usual["gpio"], "fixed": supply("fixed", "regulator-always-on;"),
                 **{name: "" for name in ADDED if name.encode() + b"\0" in blob}}
        nodes["i2c"] = """%i2c: i2c { compatible = "test,i2c"; backlight-supply = <&%fixed>;
            backlight-gpios = <&%gpio 3 0>; };"""
        light = '%light: light { compatible = "gpio-backlight"; gpios = <&%gpio 6 0>; };'
        nodes["fixed"] += light + """%unread: unread {
            phandles-wanted = <&%host &%i2c &%light &%clock &%unread>; };
            %clock: clock { compatible = "fixed-clock"; #clock-cells = <1>;
                clock-frequency = <1>; clock-output-names = "%clock"; };"""
        if self.model in ("b154pw02", "b154sw01"):
            nodes["light"] = ""
        if self.soc == "bcm2711":
            nodes |= {"dsi": usual["dsi"]} if "dsi" in usual else {"lvds-encoder": ""}
            # The bridge on it must go before its DSI host does.
            nodes["i2c"] = nodes.pop("i2c")
            return nodes | {"panel": "", "host": re.sub(r"port {.*}; (?=};)", "", usual["host"])}
        panel = "%panel: panel { self = <&%panel>; backlight = <&%light>; "
        if self.soc == "imx6q":
            return nodes | {
                "panel": panel + "port { %in0: endpoint { remote-endpoint = <&%out0>; }; }; };",
                "bridge": usual["bridge"], "host": usual["host"]}
        ldb = re.sub(r"remote-endpoint = <&%in(\d)>", r"self = <&%out\1>", usual["syscon/bridge"])
        return nodes | {
            "panel": panel + "power-supply = <&%fixed>; enable-gpios = <&%gpio 1 0>; };",
            "syscon/bridge": ldb.replace("bridge {", "%ldb: bridge { self = <&%ldb>;"),
            "host": usual["host"]}


def stub_board(overlay):
    model = overlay.stem[-8:]
    bridge = "sn65dsi84" if "-dsi-" in overlay.name else "ldb" if "imx8" in overlay.name else ""
    return StubBoard(model, overlay=overlay, bridge=bridge or "encoder",
                     smbus="" if model in ("b154ew02", "b154pw04") else None)


def apply_overlays(dtb):
    """Each under its own rig, so that one boot serves them all."""
    copy = dtb.with_name("overlay.dtbo")
    run("fdtput", "-c", dtb, "/__symbols__")
    for name, overlay in OVERLAYS.items():
        shutil.copy(overlay, copy)
        for label in run("fdtget", "-p", copy, "/__fixups__").split():
            [node] = [node for node, labels in LABELS.items() if label in labels.split()]
            run("fdtput", "-ts", dtb, "/__symbols__", label, f"/rigs/{name}/{node}")
        for fragment in re.findall(r"fragment@\d+", run("fdtget", "-l", copy, "/")):
            if path := run("fdtget", "-d", "", copy, f"/{fragment}", "target-path").strip():
                run("fdtput", "-ts", copy, f"/{fragment}", "target-path",
                    f"/rigs/{name}{path}".rstrip("/"))
        run("fdtoverlay", "-i", dtb, "-o", dtb, copy)


RIGS = {**{name: stub_board(path) for name, path in OVERLAYS.items()},
        **{name: Pasted(path.name[:8], text=path.read_text()) for name, path in NODES.items()}}


@pytest.fixture(scope="module")
def booted(main_image):
    with Board(main_image, RIGS, quick=True, edit=apply_overlays) as guest:
        yield guest


@pytest.mark.parametrize("release", "123")
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_what_each_release_stored_for_each_model_is_booted(release, model):
    """Of format 4, only the files that differ from those of format 3 are kept."""
    booted = {path.read_bytes() for path in (*OVERLAYS.values(), *NODES.values())}
    for pattern in f"*-{model}.dtbo", f"{model}.dtsi", f"{model}-clock.dtsi":
        stored = {path.read_bytes() for path in RELEASED.glob(f"{release}/{pattern}")}
        assert stored and stored <= booted


@pytest.mark.full
@pytest.mark.parametrize("name", RIGS)
def test_enables_its_panel_in_sequence(board, name):
    text = RIGS[name].text if name in NODES else run("dtc", "-q", "-O", "dts", OVERLAYS[name])
    clocks = [int(hz, 0) // 1000
              for hz in re.findall(r"panel-timing {\s*clock-frequency = <(\w+)>", text)]
    modes = totals(board.start_display(name))
    assert [mode[0] for mode in modes] == (clocks or [mode[0] for mode in MODES[board.rig.model]])
    board.run(CYCLE)
    board.valid_trace(cycles=1)
    assert board.log() == []


@pytest.mark.full
@pytest.mark.parametrize("model", RELEASED_MODELS)
@pytest.mark.parametrize("name", ["imx8mp-tqma8mpql-mba8mpxl", "imx6q-sabrelite"])
def test_overlay_that_the_command_wrote_is_still_valid(tmp_path, name, model):
    merged = tmp_path / "merged.dtb"
    run("fdtoverlay", "-i", board_tree(name, kernel="6.12", symbols=True), "-o", merged,
        RELEASED / f"3/generated/{name}-{model}.dtbo")
    DisplayChain(fdt.read(merged), model)
    assert warnings_of(merged) == "supply" * ("sabrelite" in name)
