# SPDX-License-Identifier: GPL-2.0-only
"""The best entries that the stock panel-simple can hold for the panels, from the driver's table."""

import json
import math
import re
import subprocess
from pathlib import Path
from typing import Any

TOOL = Path(__file__).resolve().parents[2] / "build/auo-panel"
Model = dict[str, Any]


def models() -> list[Model]:
    listed = subprocess.check_output([TOOL, "list"], text=True)
    return [json.loads(subprocess.check_output([TOOL, "show", name, "--json"]))
            for name in re.findall(r"auo,\w+", listed)]


def insert_sorted(text: str, pattern: str, key: str, new: str) -> str:
    """Put new before the first match of pattern whose group sorts after key."""
    for match in re.finditer(pattern, text, re.M):
        if match[1] > key:
            return text[:match.start()] + new + text[match.start():]
    raise LookupError(f"no place for {key}: the kernel's file has changed shape")


def axis(model: Model, a: str) -> str:
    """The datasheets limit only the sum of the blanking, so any part may be nearly all of it."""
    mode = model["modes"][0]
    active = mode[a + "active"]
    blank = model["limits"][f"{a}total"]["max"] - active
    return f"\t.{a}active = {{ {active}, {active}, {active} }},\n" + "".join(
        f"\t.{a}{part} = {{ {least}, {mode[a + part]}, {blank - 1 + least} }},\n"
        for part, least in (("front_porch", 0), ("back_porch", 0), ("sync_len", 1)))


def descriptor(model: Model, name: str, synchronous: bool) -> str:
    mode, clock = model["modes"][0], model["limits"]["usable_clock_khz"]
    syncs = " | ".join(f"DISPLAY_FLAGS_{a.upper()}SYNC_"
                       f"{'HIGH' if mode[a + 'sync_positive'] else 'LOW'}" for a in "hv")
    least_us = {name: limit["min"] for name, limit in model["sequence_us"].items()}
    delays = "".join(f"\t\t.{field} = {math.ceil(us / 1000)},\n" for field, us in (
        ("prepare", model["sequence_us"]["t1"]["max"] + least_us["t2"]),
        ("enable", least_us["t5"]), ("disable", least_us["t6"]),
        ("unprepare", model["sequence_us"]["t7"]["max"] + least_us["t4"]),
        *[("power_off", max(least_us["t3"], 1))] * synchronous))
    return f"""static const struct display_timing {name}_timing = {{
\t.pixelclock = {{ {clock['min']}000, {mode['clock_khz']}000, {clock['max']}000 }},
{axis(model, 'h')}{axis(model, 'v')}\t.flags = {syncs} |
\t\t DISPLAY_FLAGS_DE_HIGH,
}};

static const struct panel_desc {name} = {{
\t.timings = &{name}_timing,
\t.num_timings = 1,
\t.bpc = {model['bpc']},
\t.size = {{
\t\t.width = {model['width_mm']},
\t\t.height = {model['height_mm']},
\t}},
\t.delay = {{
{delays}\t}},
\t.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
\t.bus_flags = DRM_BUS_FLAG_DE_HIGH,
\t.connector_type = DRM_MODE_CONNECTOR_LVDS,
}};

"""


def add_delay(text: str) -> str:
    """Let a descriptor say when VDD falls, in place of autosuspend."""
    field = """
\t\t/**
\t\t * @delay.power_off: Time from the end of the signal to power-off.
\t\t *
\t\t * The time (in milliseconds) after which the supply is turned
\t\t * off, for a panel that may not stay powered without a signal.
\t\t * Such a panel is not powered to read its EDID either. If this
\t\t * is 0, the supply is left to runtime autosuspend.
\t\t */
\t\tunsigned int power_off;
"""
    power_off = """\tstruct panel_simple *p = to_panel_simple(panel);
\tint ret;

\tif (p->desc->delay.power_off) {
\t\tfsleep(p->desc->delay.power_off * USEC_PER_MSEC);
\t\tret = pm_runtime_put_sync_suspend(panel->dev);

\t\treturn ret < 0 ? ret : 0;
\t}
"""
    for pattern, new in (
            (r"(?<=\t\tunsigned int unprepare;\n)(?=\t} delay;)", field),
            (r"(static int panel_simple_unprepare\(.*\n{\n)(?:\tstruct panel_simple .*\n)?"
             r"\tint ret;\n", r"\1" + power_off),
            (r"(/\* probe EDID if a DDC bus is available \*/\n\tif \(p->ddc)",
             r"\1 && !p->desc->delay.power_off")):
        text, count = re.subn(pattern, new, text)
        if count != 1:
            raise LookupError("no place for delay.power_off: the kernel's file has changed shape")
    return text


def add_to_driver(text: str) -> str:
    """The entries use what add_delay() brings, if the file has that."""
    synchronous = "delay.power_off" in text
    for model in models():
        compatible = model["compatible"]
        name = compatible.replace(",", "_")
        text = insert_sorted(
            text, r"^static const struct (?:drm_display_mode|display_timing) (auo_\w+)",
            name + "_timing", descriptor(model, name, synchronous))
        text = insert_sorted(
            text, r'^\t\t\.compatible = "(auo,.*)"', compatible,
            f'\t\t.compatible = "{compatible}",\n\t\t.data = &{name},\n\t}}, {{\n')
    return text


def add_to_binding(text: str, links: int) -> str:
    for model in models():
        if model["links"] == links:
            inches = math.hypot(model["width_mm"], model["height_mm"]) / 25.4
            size = "{hactive}x{vactive}".format(**model["modes"][0])
            text = insert_sorted(
                text, r"^ +#.*\n +- (auo,.*)", model["compatible"],
                f'        # AU Optronics Corporation {inches:.1f}" ({size}) TFT LCD panel\n'
                f"      - {model['compatible']}\n")
    return text
