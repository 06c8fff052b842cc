# SPDX-License-Identifier: GPL-2.0-only
"""Situations in which a panel driver can do harm. Each has a boot of its own."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from guest import MODULES, OURS, SPLAT, SUSPEND, TRACING, Guest, GuestError
from rig import Rig
from sequence import Trace

MODEL = "b154ew02"
BOOT_ON = "regulator-boot-on;"
DOWNSTREAM = ("syscon/bridge", "host", "pm")
HOST_MODULES = ["arcpgu", "board-pm"]
FBDEV = "drm_kms_helper.fbdev_emulation=1"
# The kernel turns unused regulators off 30 s after its boot, and a situation must come first.
EARLY = "busy=1"
# The trace of a reboot can only be read from the console.
REBOOT = "tp_printk ignore_loglevel"


class Situation(NamedTuple):
    title: str
    rig: Rig
    play: Callable[[Guest, str], str]  # takes the driver's module, and says what happened
    harmless: str  # a pattern of what it says if no harm was done
    append: str = ""
    core: bool = True  # the core alone must be harmless too
    ordered: bool = False  # the order in which the devices suspend or shut down may matter


def a_minute_later(guest: Guest, high: tuple[str, ...] = ()) -> Trace:
    seconds, *options = guest.run("cat /proc/uptime /proc/cmdline").split()
    if EARLY in options and float(seconds) > 25:
        raise GuestError("the situation came too late to meet the kernel's sweep of regulators")
    guest.run("sleep 60")
    return guest.trace(high)


def left_lit(without: tuple[str, ...] = ()) -> Callable[[Guest, str], str]:
    def play(guest: Guest, _: str) -> str:
        high = guest.leave_lit("rig", (*guest.rigs["rig"].vdd_lines, "backlight"))
        guest.plug_the_rest(without)
        fell = {edge.wire for edge in a_minute_later(guest, high).edges if not edge.level}
        return ("VDD cut" if "vdd" in fell or not guest.is_high(*guest.rig.vdd_lines) else
                "dark" if "backlight" in fell else "stays lit")
    return play


def left_dark(*pulled_up: str) -> Callable[[Guest, str], str]:
    def play(guest: Guest, _: str) -> str:
        high = guest.leave_dark("rig", pulled_up)
        guest.plug_the_rest()
        guest.run("test -c /dev/dri/card0")
        return "VDD stays on" if a_minute_later(guest, high).levels["vdd"] else "VDD off"
    return play


def first_picture(guest: Guest, _: str) -> str:
    """From the moment before the panel's device appears until the mode set returns."""
    high = guest.leave_lit("rig", ("vdd", "backlight"))
    guest.run(guest.command("plug", "vdd", "backlight"))
    start, end = (float(line.split()[0]) for line in guest.run(
        f"cat /proc/uptime && {guest.command('plug', 'panel', 'syscon/bridge', 'host')} && "
        "exec 3<>/dev/dri/card0 && kms on && cat /proc/uptime").splitlines())
    edges = sum(edge.wire == "vdd" for edge in a_minute_later(guest, high).edges)
    return f"{edges} VDD edges, {1000 * (end - start):.0f} ms"


def host_lets_go(guest: Guest, _: str) -> str:
    """As Linux 6.1's Rockchip driver does when a later part of its display defers."""
    high = guest.leave_lit("rig", ("vdd", "backlight"))
    guest.plug_the_rest(then=guest.command("let-go", "panel") +
                        " && exec 3<>/dev/dri/card0 && kms on")
    levels = a_minute_later(guest, high).levels
    return "lit" if levels["vdd"] and levels["backlight"] else "signal without VDD"


def unload(guest: Guest, module: str) -> str:
    return "refused" if guest.attempt(f"rmmod {module}")[1] else "unloaded"


def unload_under_fbdev(guest: Guest, module: str) -> str:
    guest.run("exec 3</dev/fb0")
    outcome = unload(guest, module)
    guest.attempt("exec 3<&-; kms on 3<>/dev/dri/card0")
    return outcome


def unbind_under(node: str, device: str) -> Callable[[Guest, str], str]:
    def play(guest: Guest, _: str) -> str:
        guest.run(f"exec 3<>{device} && kms on 3<>/dev/dri/card0; {guest.command('unbind', node)}")
        guest.attempt("exec 3<&-; kms on 3<>/dev/dri/card0")
        return "clean"
    return play


def reload_without_host(guest: Guest, _: str) -> str:
    guest.run(f"exec 3<>/dev/dri/card0 && kms on && {guest.command('unbind', 'pm', 'host')} && "
              "rmmod gpio_backlight && modprobe gpio_backlight && sleep 1 && exec 3>&-")
    return "clean"


def broken_limits(trace: Trace) -> str:
    return f"breaks {', '.join(sorted(trace.broken))}" if trace.broken else ""


def reboot(without: tuple[str, ...] = ()) -> Callable[[Guest, str], str]:
    def play(guest: Guest, _: str) -> str:
        guest.plug("rig", without)
        guest.run("exec 3<>/dev/dri/card0 && kms on && sleep 60")
        trace = guest.trace_of_reboot()
        return broken_limits(trace) or (
            "stays lit" if trace.levels["backlight"] else
            "off, in sequence" if trace.is_off else "backlight off only")
    return play


def suspend(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.run(f"exec 3<>/dev/dri/card0 && kms on && sleep 3 && {SUSPEND}")
    trace = a_minute_later(guest)
    cycled = trace.rises("vdd") == trace.rises("backlight") == 2 and all(trace.levels.values())
    return broken_limits(trace) or ("in sequence" if cycled else "no power cycle")


def suspend_without_host(guest: Guest, _: str) -> str:
    high = guest.leave_lit("rig", ("vdd", "backlight"))
    guest.plug_the_rest(DOWNSTREAM, then=SUSPEND)
    trace = guest.trace(high)
    if trace.levels["vdd"] or trace.levels["backlight"]:
        return "stays powered"
    light, vdd = (trace.last[wire, False] for wire in ("backlight", "vdd"))
    return "off, after T6" if vdd - light >= trace.limits["T6"][0] else "off at once"


def backlight_first(guest: Guest, _: str) -> str:
    high = guest.leave_dark("rig", ("backlight",))
    guest.plug_the_rest(then="exec 3<>/dev/dri/card0 && kms on")
    trace = a_minute_later(guest, high)
    in_order = trace.intervals["T5"] and trace.edges[0][1:] == ("backlight", False)
    return broken_limits(trace) or ("off, then T5" if in_order else "stays on")


def unload_before_probe(guest: Guest, module: str) -> str:
    outcome = unload(guest, module)
    guest.attempt("kms info 3<>/dev/dri/card0")
    return outcome


def shared_switch(before: str) -> Callable[[Guest, str], str]:
    """The last user of the switch turns off, and the first panel at once turns on."""
    def play(guest: Guest, _: str) -> str:
        guest.plug("rig")
        guest.run(f"exec 3<>/dev/dri/card0 4<>/dev/dri/card1 && kms on 3>&4 && {before} && "
                  "kms off 3>&4 && until [ $(cat /sys/kernel/debug/regulator/vdd*/use_count) = 0 ]"
                  "; do :; done && kms on")
        return f"VDD off for {a_minute_later(guest).intervals['T4'][0] // 10000 * 10} ms"
    return play


def held_rail(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.run("exec 3<>/dev/dri/card0 4<>/dev/dri/card1 && kms on 3>&4 && "
              "kms on && kms off && kms on && kms off && sleep 60")
    return {0: "silent", 1: "says so once"}.get(guest.run("dmesg").count("VDD stays on"), "nags")


def high_voltage(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.attempt("kms on 3<>/dev/dri/card0")
    return "turns it on" if a_minute_later(guest).rises("vdd") else "refused"


def deaf_backlight(guest: Guest, _: str) -> str:
    guest.plug("rig")
    if guest.attempt("kms on 3<>/dev/dri/card0")[1]:
        return "no display"
    return "dark, says why" if "no answer at address" in guest.run("dmesg") else "dark"


LIT, REAL = Rig(MODEL, vdd_extra=BOOT_ON), Rig(MODEL, at_boot=True)
SITUATIONS = [
    Situation("Left lit: the first picture", LIT, first_picture, r"0 VDD edges, 1?\d?\d ms",
              EARLY),
    Situation("Left lit: no host", LIT, left_lit(DOWNSTREAM), "stays lit", EARLY),
    Situation("Left lit: the node is refused",
              Rig(MODEL, vdd_extra=BOOT_ON, extra="rotation = <45>;"), left_lit(), "stays lit",
              EARLY, False),
    Situation("Left lit: the DDC bus is late", Rig(MODEL, power="", enable_gpio=True, ddc=True),
              left_lit(("i2c",)), "stays lit", EARLY),
    Situation("Left lit: a host lets go, and returns", LIT, host_lets_go, "lit", EARLY),
    Situation("Left lit: suspend, with no host", LIT, suspend_without_host, "off, after T6", EARLY),
    Situation("Dark: regulator-boot-on", LIT, left_dark(), "VDD off", EARLY),
    Situation("Dark: the enable line is pulled up",
              Rig(MODEL, power="", enable_gpio=True, backlight=False), left_dark("enable"),
              "VDD off", EARLY),
    Situation("Dark: a converter, and a light that is on", Rig(MODEL, converter=True),
              left_dark("backlight"), "VDD off", EARLY),
    Situation("Dark: a backlight that is on, then a mode", Rig(MODEL), backlight_first,
              "off, then T5"),
    Situation("Unloaded under an open fbdev", REAL, unload_under_fbdev, "refused", FBDEV, False),
    Situation("Backlight unbound under an open fbdev", REAL,
              unbind_under("backlight", "/dev/fb0"), "clean", FBDEV, False),
    Situation("Host unbound under an open card", REAL,
              unbind_under("host", "/dev/dri/card0"), "clean"),
    Situation("Then the backlight is reloaded", REAL, reload_without_host, "clean", core=False),
    Situation("Unloaded before the connector is probed", REAL, unload_before_probe, "refused",
              core=False),
    Situation("Suspend and resume", Rig(MODEL), suspend, "in sequence", ordered=True),
    Situation("A reboot", Rig(MODEL), reboot(), "off, in sequence", REBOOT, ordered=True),
    Situation("A reboot, on a host without a shutdown", Rig(MODEL), reboot(without=("pm",)),
              "off, in sequence", REBOOT, False),
    Situation("Two panels on one VDD switch", Rig(MODEL, twin=True), shared_switch(":"),
              r"VDD off for 4[1-9]0 ms"),
    Situation("A converter behind a shared switch", Rig(MODEL, twin=True, converter=True),
              shared_switch("kms on && kms off && sleep 3"), r"VDD off for 4[1-9]0 ms"),
    Situation("Something else holds VDD", Rig(MODEL, twin=True), held_rail, "says so once",
              core=False),
    Situation("A 5 V supply", Rig(MODEL, vdd_uv=5000000), high_voltage, "refused"),
    Situation("The SMBus backlight is deaf", Rig(MODEL, smbus="reg = <0x2e>;"), deaf_backlight,
              "dark, says why"),
]


def outcome(image: Path, situation: Situation, module: Path, host_first: bool = False) -> str:
    # The host keeps its place before the panel only if its probe is never deferred.
    late = HOST_MODULES if host_first and situation.rig.at_boot else []
    with Guest(image, {"rig": replace(situation.rig, host_first=host_first)},
               f"kmemleak=off init_on_free=1 {situation.append}",
               {module.name: module.read_bytes()},
               " ".join(name for name in MODULES.split() if name not in (OURS, *late))) as guest:
        guest.run(f"insmod /{module.name} && : >{TRACING}/trace")
        for name in late:
            guest.run(f"sleep 1 && modprobe {name}")
        if situation.rig.at_boot:
            guest.wait_for_display()
        if situation.append == FBDEV:
            # It comes after the connector, and to open it too soon would make a plain file.
            guest.wait_for("/dev/fb0")
            guest.run("test -c /dev/fb0")
        try:
            said = situation.play(guest, module.stem)
            log = "" if situation.append == REBOOT else guest.run("sleep 60 && dmesg")
            return "kernel warning" if re.search(SPLAT, log) else said
        except GuestError:
            if "Kernel panic" not in guest.console:
                raise
            return "crash"
