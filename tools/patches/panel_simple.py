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
    """panel-simple limits each part of the blanking, and the datasheets only the sum."""
    mode, total, least = model["modes"][0], model["limits"][f"{a}total"], 1
    active, front, sync, back = (mode[a + part] for part in
                                 ("active", "front_porch", "sync_len", "back_porch"))
    if a == "h":
        least = model["links"]
    return (f"\t.{a}active = {{ {active}, {active}, {active} }},\n"
            f"\t.{a}front_porch = {{ {least}, {front}, {front} }},\n"
            f"\t.{a}back_porch = {{ {total['min'] - active - 2 * least}, {back}, "
            f"{total['max'] - active - front - sync} }},\n"
            f"\t.{a}sync_len = {{ {least}, {sync}, {sync} }},\n")


def descriptor(model: Model, name: str, synchronous: bool) -> str:
    flag = "\t.sync_power_off = true,\n" * synchronous
    mode, clock = model["modes"][0], model["limits"]["usable_clock_khz"]
    flags = " | ".join(f"DISPLAY_FLAGS_{a.upper()}SYNC_"
                       f"{'HIGH' if mode[a + 'sync_positive'] else 'LOW'}" for a in "hv")
    least_us = {name: limit["min"] for name, limit in model["sequence_us"].items()}
    delays = "".join(f"\t\t.{field} = {math.ceil(us / 1000)},\n" for field, us in (
        ("prepare", model["sequence_us"]["t1"]["max"] + least_us["t2"]),
        ("enable", least_us["t5"]), ("disable", least_us["t6"]), ("unprepare", least_us["t4"]),
        *[("power_off", least_us["t3"])] * (synchronous and least_us["t3"] > 0)))
    return f"""static const struct display_timing {name}_timing = {{
\t.pixelclock = {{ {clock['min']}000, {mode['clock_khz']}000, {clock['max']}000 }},
{axis(model, 'h')}{axis(model, 'v')}\t.flags = {flags},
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
{flag}}};

"""


def add_flag(text: str) -> str:
    """Let a descriptor ask for a power-off without autosuspend."""
    field = """
\t/**
\t * @sync_power_off: Turn the supply off in unprepare().
\t *
\t * Set this if the panel may not stay powered without a signal for as
\t * long as autosuspend takes.
\t */
\tbool sync_power_off;
"""
    start = text.index("static int panel_simple_unprepare(")
    end = text.index("\n}\n", start)
    body, count = re.subn(
        r"\tret = pm_runtime_put_autosuspend\(.*\n",
        r"\tif (p->desc->sync_power_off)\n\t\tret = pm_runtime_put_sync_suspend(panel->dev);\n"
        r"\telse\n\t\g<0>", text[start:end])
    if "to_panel_simple" not in body:
        body = body.replace("{\n", "{\n\tstruct panel_simple *p = to_panel_simple(panel);\n", 1)
    text, fields = re.subn(r"(?<=\n\tint connector_type;\n)(?=};)", field,
                           text[:start] + body + text[end:])
    if (count, fields) != (1, 1):
        raise LookupError("no place for sync_power_off: the kernel's file has changed shape")
    return text


def add_delay(text: str) -> str:
    """Let a descriptor keep VDD up for a while after the signal. This goes after add_flag()."""
    field = """
\t\t/**
\t\t * @delay.power_off: Time for the supply to outlast the signal.
\t\t *
\t\t * The time (in milliseconds) that must pass between the end of
\t\t * the video signal and turning the supply off. It only matters
\t\t * together with @sync_power_off.
\t\t */
\t\tunsigned int power_off;
"""
    text, fields = re.subn(r"(?<=\t\tunsigned int unprepare;\n)(?=\t} delay;)", field, text)
    text, waits = re.subn(r"(?=\tif \(p->desc->sync_power_off\)\n)",
                          "\tif (p->desc->delay.power_off)\n"
                          "\t\tfsleep(p->desc->delay.power_off * USEC_PER_MSEC);\n\n", text)
    if (fields, waits) != (1, 1):
        raise LookupError("no place for delay.power_off: the kernel's file has changed shape")
    return text


def add_to_driver(text: str) -> str:
    """The entries use what add_flag() and add_delay() bring, if the file has that."""
    synchronous = "sync_power_off" in text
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
