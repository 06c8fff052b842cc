# SPDX-License-Identifier: GPL-2.0-only
"""Generates panel-simple entries for the panels from the driver's table."""

import json
import math
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Any

from board.datasheets import ALLOWANCE

TOOL = Path(__file__).resolve().parents[2] / "build/auo-panel"
PARTS = ("front_porch", "back_porch", "sync_len")
Model = dict[str, Any]


def models(panel: str = "") -> list[Model]:
    """The model that panel names, in any spelling that auo-panel takes, or else all."""
    listed = json.loads(subprocess.check_output([TOOL, "list", "--json"]))
    names = [panel] if panel else [model["compatible"] for model in listed]
    shown = [subprocess.run([TOOL, "show", "--json", "--", name], capture_output=True, text=True)
             for name in names]
    if shown[0].returncode:
        raise LookupError(f"PANEL={panel}: {shown[0].stderr.removeprefix('auo-panel: ').strip()}")
    return [json.loads(done.stdout) for done in shown]


def insert_sorted(text: str, pattern: str, key: str, new: str) -> str:
    """Put new before the first match of pattern whose group sorts after key."""
    for match in re.finditer(pattern, text, re.M):
        if match[1] > key:
            return text[:match.start()] + new + text[match.start():]
    raise LookupError(f"no place for {key}: the layout of the kernel's file has changed")


def split_blanking(typical: list[int], blanking: int) -> list[int]:
    """Front porch, back porch and sync in their typical proportions, with a sync of at least 1."""
    front, _, sync = (part * blanking // sum(typical) for part in typical)
    sync = max(sync, 1)
    return [front, blanking - front - sync, sync]


def axis(model: Model, mode: Model, a: str) -> str:
    """The datasheets limit only the total, so the parts' limits add up to the total's."""
    active, total = mode[a + "active"], model["limits"][f"{a}total"]
    typical = [mode[a + part] for part in PARTS]
    least, most = (split_blanking(typical, (total[end] or mode[a + "total"]) - active)
                   for end in ("min", "max"))
    return f"\t.{a}active = {{ {active}, {active}, {active} }},\n" + "".join(
        f"\t.{a}{part} = {{ {min(low, usual)}, {usual}, {max(high, usual)} }},\n"
        for part, low, usual, high in zip(PARTS, least, typical, most))


def timing(model: Model, mode: Model) -> str:
    """Where the datasheet sets no limit on the clock, the range ends at the clocks of its modes."""
    clocks, limit = [other["clock_khz"] for other in model["modes"]], model["limits"]["clock_khz"]
    khz = limit["min"] or min(clocks), mode["clock_khz"], limit["max"] or max(clocks)
    syncs = " | ".join(f"DISPLAY_FLAGS_{a.upper()}SYNC_"
                       f"{'HIGH' if mode[a + 'sync_positive'] else 'LOW'}" for a in "hv")
    return (f"\t.pixelclock = {{ {', '.join(f'{value}000' for value in khz)} }},\n"
            f"{axis(model, mode, 'h')}{axis(model, mode, 'v')}"
            f"\t.flags = {syncs} |\n\t\t DISPLAY_FLAGS_DE_HIGH,\n")


def timings(model: Model, name: str) -> tuple[str, str]:
    """The definition and the descriptor's fields, with the first mode of each frame rate."""
    by_rate = {round(mode["refresh_hz"]): mode for mode in reversed(model["modes"])}
    bodies = [timing(model, mode) for mode in model["modes"] if mode in by_rate.values()]
    if len(bodies) == 1:
        return (f"{name}_timing = {{\n{bodies[0]}}}",
                f"\t.timings = &{name}_timing,\n\t.num_timings = 1,")
    entries = "\t}, {\n".join(textwrap.indent(body, "\t") for body in bodies)
    return (f"{name}_timings[] = {{\n\t{{\n{entries}\t}},\n}}",
            f"\t.timings = {name}_timings,\n\t.num_timings = ARRAY_SIZE({name}_timings),")


def descriptor(model: Model, name: str) -> str:
    definition, fields = timings(model, name)
    us = model["sequence_us"]
    delays = "".join(f"\t\t.{field} = {math.ceil(value / 1000)},\n" for field, value in (
        ("prepare", us["t1"]["max"] + us["t2"]["min"]),
        ("enable", us["t5"]["min"] + ALLOWANCE), ("disable", us["t6"]["min"] + ALLOWANCE),
        ("unprepare", us["t7"]["max"] + us["t4"]["min"])))
    return f"""static const struct display_timing {definition};

static const struct panel_desc {name} = {{
{fields}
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


def add_to_driver(text: str, chosen: list[Model]) -> str:
    for model in chosen:
        compatible = model["compatible"]
        name = compatible.replace(",", "_")
        text = insert_sorted(
            text, r"^static const struct (?:drm_display_mode|display_timing) (auo_\w+)",
            name + "_timing", descriptor(model, name))
        text = insert_sorted(
            text, r'^\t\t\.compatible = "(auo,.*)"', compatible,
            f'\t\t.compatible = "{compatible}",\n\t\t.data = &{name},\n\t}}, {{\n')
    return text


def add_to_binding(text: str, chosen: list[Model]) -> str:
    for model in chosen:
        inches = math.hypot(model["width_mm"], model["height_mm"]) / 25.4
        size = "{hactive}x{vactive}".format(**model["modes"][0])
        text = insert_sorted(
            text, r"^ +#.*\n +- (auo,.*)", model["compatible"],
            f'        # AU Optronics Corporation {inches:.1f}" ({size}) TFT LCD panel\n'
            f"      - {model['compatible']}\n")
    return text
