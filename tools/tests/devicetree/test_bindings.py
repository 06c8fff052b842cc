# SPDX-License-Identifier: GPL-2.0-only
"""The bindings take good device trees, and reject each kind of bad one."""

import re

import pytest

from board.guest import TOP
from board.rig import EVEN, ODD
from edids import panel_timing
from host import run
from patches import binding
from patches.panel_simple import models
from trees import BINDINGS, board_around, gather_bindings, schema_errors

pytestmark = pytest.mark.full

PORT = "port { endpoint { remote-endpoint = <&out>; }; };"
SUPPLY = "power-supply = <&vdd>;"
RAILS = SUPPLY + "logic-supply = <&five>;"
H, V = (1280, 48, 32, 80), (800, 3, 6, 14)


def ports(*marks):
    return "ports { #address-cells = <1>; #size-cells = <0>;" + "".join(
        f"port@{i} {{ reg = <{i}>; {mark} endpoint {{ remote-endpoint = <&out>; }}; }};"
        for i, mark in enumerate(marks)) + "};"


def panel(model, inside):
    return f'panel {{ compatible = "auo,{model}"; {inside} }};'


def backlight(model, inside):
    return f"""i2c {{ #address-cells = <1>; #size-cells = <0>;
        backlight@2c {{ compatible = "auo,{model}-backlight"; reg = <0x2c>; {inside} }}; }};"""


def examples():
    for path in sorted((TOP / BINDINGS).rglob("*.yaml")):
        for i, text in enumerate(path.read_text().split("  - |\n")[1:]):
            yield f"{path.stem}-{i}", re.sub(r"#include.*|\.\.\.", "", text).replace(
                "GPIO_ACTIVE_HIGH", "0")


GOOD = {
    **dict(examples()),
    "everything": panel("b154ew02", SUPPLY + """enable-gpios = <&gpio 1 0>; rotation = <90>;
        backlight = <&light>; data-mapping = "jeida-24"; ddc-i2c-bus = <&ddc>;
        vedid-supply = <&vdd>;""" + panel_timing(71000, H, V, "de-active = <1>;") + PORT),
    "two-links-one-port": panel("b154sw01", SUPPLY + PORT),
    "one-of-ports": panel("b150xg02", SUPPLY + ports("")),
    "longer-delays": panel("b150xg02", """power-cycle-delay-ms = <500>;
        backlight-on-delay-ms = <250>; backlight-off-delay-ms = <200>;""" + PORT),
    "no-supply": panel("b150xg02", PORT),
    "no-port": panel("b150xg02", SUPPLY),
    "swapped": panel("b154pw04", SUPPLY + ports(EVEN, ODD)),
    "second-port-alone": panel("b154ew02", ports("").replace("@0 { reg = <0>", "@1 { reg = <1>")),
    "fallback": panel('b154ew02", "panel-lvds', SUPPLY + PORT),
    "led": backlight("b154pw04", RAILS + "max-brightness = <200>;"),
}
BAD = {
    "fallback-that-can-bind": (panel('b154ew02", "panel-lvds', "width-mm = <331>;" + PORT),
                               "'width-mm'"),
    "shorter-delay": (panel("b154ew02", "backlight-on-delay-ms = <199>;" + PORT), "199"),
    "mirrored": (panel("b154ew02", "data-mirror;" + PORT), "'data-mirror'"),
    "marked-port": (panel("b154pw02", PORT.replace("{", "{" + ODD, 1)), "dual-lvds-odd-pixels"),
    "both-marks": (panel("b154pw02", ports(ODD + EVEN, EVEN)), "port@0"),
    "port-and-ports": (panel("b154pw02", SUPPLY + PORT + ports(ODD, EVEN)), "port: False schema"),
    "vesa-24": (panel("b150xg02", SUPPLY + 'data-mapping = "vesa-24";' + PORT), "'vesa-24'"),
    "rotation": (panel("b150xg02", SUPPLY + "rotation = <45>;" + PORT), "45"),
    "unknown": (panel("b150xg02", SUPPLY + "reset-gpios = <&gpio 1 0>;" + PORT), "reset-gpios"),
    "two-ports": (panel("b154ew02", SUPPLY + ports(ODD, EVEN)), "port@1"),
    "three-ports": (panel("b154pw02", SUPPLY + ports(ODD, EVEN, "")), "port@2"),
    "no-odd": (panel("b154pw02", SUPPLY + ports("", EVEN)), "ports: 'oneOf' conditional failed"),
    "odd-twice": (panel("b154pw04", SUPPLY + ports(ODD, ODD)), "ports: 'oneOf' conditional"),
    "lone-mark": (panel("b154pw04", SUPPLY + ports(ODD)), "dual-lvds-odd-pixels"),
    "partial-timing": (panel("b154ew02", SUPPLY + "panel-timing { hactive = <1280>; };" + PORT),
                       "'clock-frequency' is a required"),
    "de-low": (panel("b154ew02", SUPPLY + panel_timing(71000, H, V, "de-active = <0>;") + PORT),
               "de-active"),
    "one-rail": (backlight("b154ew02", SUPPLY), "'logic-supply' is a required"),
    "led-enable": (backlight("b154pw04", RAILS + "enable-gpios = <&gpio 1 0>;"), "enable-gpios"),
    "too-bright": (backlight("b154pw04", RAILS + "max-brightness = <256>;"), "256"),
}


@pytest.fixture(scope="module")
def errors(bases, tmp_path_factory):
    directory = tmp_path_factory.mktemp("bindings")
    nodes = {**GOOD, **{name: text for name, (text, _) in BAD.items()}}
    dtbs = [board_around(text, directory / f"{name}.dtb") for name, text in nodes.items()]
    found = schema_errors(gather_bindings(bases, directory / "bindings"), dtbs)
    return {dtb.stem: "\n".join(lines) for dtb, lines in found.items()}


def test_schemas_are_well_formed(bases, tmp_path):
    directory = gather_bindings(bases, tmp_path)
    ours = sorted(directory.rglob("auo,*.yaml"))
    assert len(ours) == 2
    assert run("/usr/bin/dt-doc-validate", "-u", directory, *ours) == ""
    assert run("yamllint", "-s", "-c", bases / BINDINGS / ".yamllint", *ours) == ""


@pytest.mark.parametrize("name", GOOD)
def test_accepted(errors, name):
    assert errors[name] == ""


@pytest.mark.parametrize("name", BAD)
def test_rejected(errors, name):
    assert BAD[name][1] in errors[name]


def test_upstream_binding_requires_a_supply_and_the_models_links(bases, tmp_path):
    directory = gather_bindings(bases, tmp_path / "bindings")
    (directory / "display/panel" / binding.name(models())).write_text(
        binding.text(models(), "A Submitter <submitter@example.org>"))
    good = [panel("b154ew02", SUPPLY + "vedid-supply = <&vdd>; ddc-i2c-bus = <&ddc>;" + PORT),
            panel("b154pw02", SUPPLY + PORT), panel("b154pw02", SUPPLY + ports(ODD, EVEN))]
    bad = [panel("b154ew02", PORT), panel("b154pw02", SUPPLY),
           panel("b154ew02", SUPPLY + ports(ODD, EVEN)),
           panel("b154pw02", SUPPLY + PORT + ports(ODD, EVEN))]
    dtbs = [board_around(text, tmp_path / f"{i}.dtb") for i, text in enumerate(good + bad)]
    found = schema_errors(directory, dtbs)
    assert [bool(found[dtb]) for dtb in dtbs] == [False] * len(good) + [True] * len(bad), found
