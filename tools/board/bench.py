# SPDX-License-Identifier: GPL-2.0-only
"""board.bench KERNEL: compare this driver with panel-lvds and panel-simple under QEMU."""

import itertools
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from board.datasheets import DATASHEETS
from board.guest import MODULES, OURS, UPSTREAM, Guest, GuestError, build_image, module_file
from board.rig import Rig
from board.scenarios import SCENARIOS, outcome
from patches import panel_simple

CROSS = "arm-linux-gnueabihf-"
# Three power cycles: the second follows immediately, and the third after a pause.
POWER_CYCLES = "for rest in 0 3 3; do kms on && sleep 0.5 && kms off && sleep $rest || break; done"
# Which device is registered first, and so suspends and shuts down last
ORDERS = ("panel", "host")
# The models with their SMBus backlight, and the delay that its datasheet adds to a power-off
SMBUS = {"b154ew02-smbus": 0, "b154pw04-smbus": 10_000}
HEADINGS = ("Driver", "Limits broken", "Power-on", "Power-off", "Size, bytes", "Idle callbacks")


class Result(NamedTuple):
    broken: dict[str, str]
    on: float
    off: float
    size: int
    idle: int


def build_panel_simple(image: Path) -> Path:
    """The kernel's own panel-simple.c, with the entries of our series."""
    directory = image / "stock"
    directory.mkdir(exist_ok=True)
    stock = image / "kernel/source/drivers/gpu/drm/panel/panel-simple.c"
    (directory / stock.name).write_text(
        panel_simple.add_to_driver(stock.read_text(), panel_simple.models()))
    (directory / "Kbuild").write_text("obj-m += panel-simple.o\n")
    subprocess.run(["make", "-j2", "-sC", image / "kernel", "ARCH=arm", f"CROSS_COMPILE={CROSS}",
                    f"M={directory}", "modules"], check=True)
    return directory / "panel-simple.ko"


def panel_lvds_rig(model: panel_simple.Model) -> Rig:
    mode = model["modes"][0]
    timing = "".join(f"{(axis + part).replace('_', '-')} = <{mode[axis + part]}>;" for axis in "hv"
                     for part in ("active", "front_porch", "sync_len", "back_porch"))
    return Rig(model["model"].lower(), compatible="panel-lvds", extra=f"""
        data-mapping = "jeida-18";
        width-mm = <{model['width_mm']}>; height-mm = <{model['height_mm']}>;
        panel-timing {{ clock-frequency = <{mode['clock_khz']}000>; {timing} }};""")


def measure(guest: Guest, module: Path, prefix: str) -> Result:
    broken: dict[str, str] = {}
    on, off, idle = 0.0, 0.0, 0
    guest.run(f"insmod /{module.name}")
    for model, order in itertools.product([*DATASHEETS, *SMBUS], ORDERS):
        guest.plug(f"{prefix}{model}-{order}")
        guest.open_display()
        guest.run(POWER_CYCLES)
        trace = guest.trace()
        if trace.rises("backlight") != 3 or not trace.is_off:
            raise GuestError(f"{module.stem} did not cycle {model} three times")
        broken |= trace.broken
        on = max(on, trace.slowest("on"))
        off = max(off, trace.slowest("off", SMBUS.get(model, 0)))
        for state in ("on", "off"):
            idle += guest.callbacks(module.stem, f"kms {state} && sleep 3", "sleep 60")
        guest.unplug()
        guest.trace()
    guest.run(f"rmmod {module.stem}")
    text, data = subprocess.check_output([f"{CROSS}size", module]).splitlines()[1].split()[:2]
    return Result(broken, on, off, int(text) + int(data), idle)


def bench(image: Path, modules: list[Path]) -> dict[str, Result]:
    rigs = {model: Rig(model) for model in DATASHEETS}
    rigs |= {f"lvds-{m['model'].lower()}": panel_lvds_rig(m) for m in panel_simple.models()}
    rigs |= {name + "-smbus": replace(rig, smbus="", switched_rails=False)
             for name, rig in rigs.items() if f"{rig.model}-smbus" in SMBUS}
    rigs = {f"{name}-{order}": replace(rig, host_first=order == "host")
            for name, rig in rigs.items() for order in ORDERS}
    with Guest(image, rigs, files={module.name: module.read_bytes() for module in modules},
               modules=MODULES.replace(OURS, "")) as guest:
        print(f"Linux {guest.run('uname -r')} under QEMU, no physical panel. Times are multiples "
              "of the minimum with its allowances.\nThe worst of both orders of registration, and "
              f"of {', '.join(DATASHEETS).upper()}, with GPIO and SMBus backlights.\n")
        return {module.stem: measure(guest, module, "lvds-" * (module.stem == "panel-lvds"))
                for module in modules}


def in_both_orders(results: list[str]) -> str:
    """One result if both orders give the same apart from a duration, and otherwise both."""
    if len({re.sub(r"\d+ ms", "", result) for result in results}) == 1:
        return results[0]
    return "; ".join(f"{order} first: {result}" for order, result in zip(ORDERS, results))


def no_worse(result: str, stock: str) -> bool:
    """The same outcome. Of durations, only that until the first picture can differ."""
    ours, theirs = (re.fullmatch(r"(.* edges), (\d+) ms", text) for text in (result, stock))
    if ours and theirs:
        return ours[1] == theirs[1] and int(ours[2]) <= int(theirs[2])
    return result == stock


def compare_scenarios(image: Path, modules: list[Path]) -> list[str]:
    """The modules are the out-of-tree driver, the upstream driver and panel-simple.

    Returns the titles of the scenarios in which the first does harm, or the second does harm
    that it must avoid or that panel-simple does not do.
    """
    harmful = []
    columns = "{:46}{:24}{:24}{}"
    print("\n" + columns.format("Scenario", *(module.stem for module in modules)))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = [[[pool.submit(outcome, image, scenario, module, order == "host")
                  for order in ORDERS] for module in modules] for scenario in SCENARIOS]
        for scenario, row in zip(SCENARIOS, rows):
            results = [[job.result() for job in cell] for cell in row]
            print(columns.format(scenario.title, *map(in_both_orders, results)), flush=True)
            for module, upstream, stock in zip(*results):
                if not re.fullmatch(scenario.harmless, module) or not (
                        re.fullmatch(scenario.harmless, upstream) or
                        not scenario.upstream and no_worse(upstream, stock)):
                    harmful.append(scenario.title)
    return harmful


def main(kernel: str) -> None:
    image = build_image(kernel)
    modules = [*(module_file(image, name) for name in (OURS, UPSTREAM, "panel-lvds")),
               build_panel_simple(image)]
    results = bench(image, modules)
    rows = [HEADINGS, *((name, ", ".join(sorted(r.broken)) or "none", f"{r.on:.3f}", f"{r.off:.3f}",
                         str(r.size), str(r.idle)) for name, r in results.items())]
    for row in rows:
        print("{:22}{:20}{:10}{:11}{:13}{}".format(*row))
    print()
    for name, result in results.items():
        for limit, how in sorted(result.broken.items()):
            print(f"{name} breaks {limit}: {how}")
    if harmful := compare_scenarios(image, [*modules[:2], modules[3]]):
        sys.exit(f"error: our drivers do harm: {'; '.join(sorted(set(harmful)))}")
    for name in OURS, UPSTREAM:
        ours = results[name]
        if ours.broken or max(ours.on, ours.off) > 1.01 or ours.idle:
            sys.exit(f"error: {name} must break no limit, stay within 1.01 both ways, "
                     "and run nothing while idle")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except GuestError as error:
        sys.exit(f"error: {error}")
