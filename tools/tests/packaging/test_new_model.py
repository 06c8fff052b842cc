# SPDX-License-Identifier: GPL-2.0-only
"""A sixth model needs one entry in the driver's table and one line in the binding.

Its figures are made up. It has another diagonal than the five, and no maximum for its clock.
"""

import json
import re
from pathlib import Path

import pytest

from board import fdt, pi_firmware
from edids import panel_timing
from host import AS_AUTHOR, JOBS, copy_project, run
from systems import Pi
from trees import board_around, compile_case, gather_bindings, schema_errors

pytestmark = pytest.mark.full

MODEL, COMPATIBLE = "B141EW04", "auo,b141ew04"
TABLE = "drivers/gpu/drm/panel/panel-auo-lvds-models.c"
PANEL_BINDING = "Documentation/devicetree/bindings/display/panel/auo,b150xg02.yaml"
ENTRY = """static const struct drm_display_mode auo_b141ew04_mode = {
\t.clock = 69300,
\t.hdisplay = 1280,
\t.hsync_start = 1280 + 48,
\t.hsync_end = 1280 + 48 + 32,
\t.htotal = 1280 + 48 + 32 + 55,
\t.vdisplay = 800,
\t.vsync_start = 800 + 3,
\t.vsync_end = 800 + 3 + 6,
\t.vtotal = 800 + 3 + 6 + 7,
\t.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
};

static const struct auo_lvds_desc auo_b141ew04 = {
\t.name = "B141EW04",
\t.revision = "V4",
\t.modes = &auo_b141ew04_mode,
\t.num_modes = 1,
\t.limits.clock = { 50000, 0 },
\t.limits.htotal = { 1302, 2048 },
\t.limits.vtotal = { 803, 1023 },
\t.limits.rate = { 50, 0 },
\t.width_mm = 303,
\t.height_mm = 189,
\t.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
\t.links = 1,
\t.delay = &auo_lvds_delays,
};

"""


def insert_before(path, mark, text):
    old = path.read_text()
    assert old.count(mark) == 1
    path.write_text(old.replace(mark, text + mark))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    top = copy_project(tmp_path_factory.mktemp("project"))
    insert_before(top / TABLE, "const struct of_device_id", ENTRY)
    insert_before(top / TABLE, "\t{ /* sentinel */ }",
                  f'\t{{ .compatible = "{COMPATIBLE}", .data = &auo_b141ew04 }},\n')
    insert_before(top / PANEL_BINDING, f"{' ' * 14}- auo,b150xg02", f"{' ' * 14}- {COMPATIBLE}\n")
    run("make", JOBS, "-C", top, "tools", "dtbs")
    return top


def check(project, path):
    found = json.loads(run(project / "build/auo-panel", "check", "--json", "--errors-only", path))
    assert [panel["compatible"] for panel in found["panels"]] == [COMPATIBLE]
    return [finding["id"] for finding in found["findings"]]


def test_list_overlay_and_check(project, tmp_path):
    tool, out = project / "build/auo-panel", tmp_path / "merged.dtb"
    assert re.search(rf"{MODEL} V4 +{COMPATIBLE} +1280x800 +1", run(tool, "list"))
    assert f"did you mean {MODEL}?" in run(tool, "show", "b141e04", status=2)
    run(tool, "overlay", MODEL, compile_case("good-imx6", "", tmp_path / "board.dtb"),
        "--output", out)
    assert check(project, out) == []
    timing = panel_timing(90000, (1280, 48, 32, 55), (800, 3, 6, 215))
    bad = board_around(f'panel {{ compatible = "{COMPATIBLE}"; {timing} }};', out)
    assert "vtotal is 1024, must be 803 to 1023" in run(tool, "check", bad, status=1)


def test_binding(project, bases, tmp_path):
    bindings = gather_bindings(bases, tmp_path / "bindings", project)
    good, bad = (board_around(f'panel {{ compatible = "{COMPATIBLE}"; {more} }};', tmp_path / name)
                 for name, more in (("good.dtb", ""), ("bad.dtb", "rotation = <45>;")))
    output = schema_errors(bindings, [good, bad])
    assert not output[good] and output[bad]


@pytest.mark.parametrize("board, khz", [("bcm2711-rpi-4-b.dtb", 83333),
                                        ("bcm2712-rpi-5-b.dtb", 69300)])
def test_install_on_a_raspberry_pi(project, tmp_path, board, khz):
    pi = Pi(tmp_path / "root", project / "build")
    pi.tool("install", MODEL, board)
    parameters = re.findall(r"(?m)^(?:dtoverlay=auo-lvds,|dtparam=)(.*)", pi.config.read_text())
    base = fdt.read(pi / "boot/firmware" / board)
    for node in base.find(r"brcm,bcm27\d\d-(vc5|hvs|pixelvalve\d)"):
        node.put({"status": "okay"})
    fdt.write(base, tmp_path / "base.dtb")
    merged = pi_firmware.apply(tmp_path / "base.dtb", pi / "boot/firmware/overlays/auo-lvds.dtbo",
                               ",".join(parameters), tmp_path / "merged.dtb")
    assert check(project, merged) == []
    assert fdt.read(merged).at("panel-auo/panel-timing").cell("clock-frequency") == 1000 * khz


def test_patches_include_the_model_and_call_it_untested(project):
    run("make", "-C", project, "patches", env=AS_AUTHOR)
    for series in "driver", "panel-simple":
        cover, binding, code, *_ = (
            path.read_text() for path in sorted((project / "build/patches" / series).iterdir()))
        assert f"No result under QEMU is claimed for {MODEL}" in " ".join(cover.split())
        assert f"- {COMPATIBLE}\n" in binding and f'"{COMPATIBLE}"' in code


def test_patches_of_the_model_alone_say_nothing_of_the_others(project):
    run("make", "-C", project, "patches", f"PANEL={MODEL}", env=AS_AUTHOR)
    for series in "driver", "panel-simple":
        mails = map(Path.read_text, (project / "build/patches" / series).iterdir())
        text = " ".join(" ".join(mail.partition("\ndiff ")[0] for mail in mails).split())
        assert f"The figures of {MODEL} are an exception" in text
        assert not re.search(r"B15|drawing|Tested under QEMU|410", text)
