# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios in which a panel driver can damage a panel or crash. Each runs in its own boot."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from board.guest import MODULES, OURS, SPLAT, SUSPEND, TRACING, Guest, GuestError
from board.rig import Rig
from board.sequence import Trace

MODEL = "b154ew02"
BOOT_ON = "regulator-boot-on;"
DOWNSTREAM = ("syscon/bridge", "host", "pm")
HOST_MODULES = ["arcpgu", "board-pm"]
FBDEV = "drm_kms_helper.fbdev_emulation=1"
# The kernel turns unused regulators off 30 s after its boot, so a scenario must start earlier.
EARLY = "busy=1"
# The trace of a reboot can only be read from the console.
REBOOT = "tp_printk ignore_loglevel"


class Scenario(NamedTuple):
    title: str
    rig: Rig
    run: Callable[[Guest, str], str]  # takes the driver's module name, and returns the outcome
    harmless: str  # a regular expression that matches the harmless outcomes
    append: str = ""
    upstream: bool = True  # the upstream driver must pass too, and not only equal panel-simple
    ordered: bool = False  # the order in which the devices suspend or shut down may matter


def a_minute_later(guest: Guest, high: tuple[str, ...] = ()) -> Trace:
    seconds, *options = guest.run("cat /proc/uptime /proc/cmdline").split()
    if EARLY in options and float(seconds) > 25:
        raise GuestError("the scenario started too late: the kernel disables unused regulators at "
                         "30 s")
    guest.run("sleep 60")
    return guest.trace(high)


def left_on(without: tuple[str, ...] = ()) -> Callable[[Guest, str], str]:
    def run(guest: Guest, _: str) -> str:
        high = guest.boot_on("rig", (*guest.rigs["rig"].vdd_lines, "backlight"))
        guest.plug_the_rest(without)
        fell = {edge.wire for edge in a_minute_later(guest, high).edges if not edge.level}
        return ("VDD cut" if "vdd" in fell or not guest.is_high(*guest.rig.vdd_lines) else
                "backlight off" if "backlight" in fell else "stays on")
    return run


def left_off(*pulled_up: str) -> Callable[[Guest, str], str]:
    def run(guest: Guest, _: str) -> str:
        high = guest.boot_off("rig", pulled_up)
        guest.plug_the_rest()
        guest.run("test -c /dev/dri/card0")
        return "VDD stays on" if a_minute_later(guest, high).levels["vdd"] else "VDD off"
    return run


def first_picture(guest: Guest, _: str) -> str:
    """From the moment before the panel's device appears until the mode set returns."""
    high = guest.boot_on("rig", ("vdd", "backlight"))
    guest.run(guest.command("plug", "vdd", "backlight"))
    start, end = (float(line.split()[0]) for line in guest.run(
        f"cat /proc/uptime && {guest.command('plug', 'panel', 'syscon/bridge', 'host')} && "
        "exec 3<>/dev/dri/card0 && kms on && cat /proc/uptime").splitlines())
    edges = sum(edge.wire == "vdd" for edge in a_minute_later(guest, high).edges)
    return f"{edges} VDD edges, {1000 * (end - start):.0f} ms"


def host_releases_panel(guest: Guest, _: str) -> str:
    """Linux 6.1's Rockchip driver releases the panel like this when another component defers."""
    high = guest.boot_on("rig", ("vdd", "backlight"))
    guest.plug_the_rest(then=guest.command("release", "panel") +
                        " && exec 3<>/dev/dri/card0 && kms on")
    levels = a_minute_later(guest, high).levels
    return "on" if levels["vdd"] and levels["backlight"] else "signal without VDD"


def unload(guest: Guest, module: str) -> str:
    return "refused" if guest.try_run(f"rmmod {module}")[1] else "unloaded"


def unload_under_fbdev(guest: Guest, module: str) -> str:
    guest.run("exec 3</dev/fb0")
    outcome = unload(guest, module)
    guest.try_run("exec 3<&-; kms on 3<>/dev/dri/card0")
    return outcome


def unbind_under(node: str, device: str) -> Callable[[Guest, str], str]:
    def run(guest: Guest, _: str) -> str:
        guest.run(f"exec 3<>{device} && kms on 3<>/dev/dri/card0; {guest.command('unbind', node)}")
        guest.try_run("exec 3<&-; kms on 3<>/dev/dri/card0")
        return "clean"
    return run


def reload_without_host(guest: Guest, _: str) -> str:
    guest.run(f"exec 3<>/dev/dri/card0 && kms on && {guest.command('unbind', 'pm', 'host')} && "
              "rmmod gpio_backlight && modprobe gpio_backlight && sleep 1 && exec 3>&-")
    return "clean"


def broken_limits(trace: Trace) -> str:
    return f"breaks {', '.join(sorted(trace.broken))}" if trace.broken else ""


def reboot(without: tuple[str, ...] = ()) -> Callable[[Guest, str], str]:
    def run(guest: Guest, _: str) -> str:
        guest.plug("rig", without)
        guest.run("exec 3<>/dev/dri/card0 && kms on && sleep 60")
        trace = guest.trace_of_reboot()
        return broken_limits(trace) or (
            "stays on" if trace.levels["backlight"] else
            "off, in sequence" if trace.is_off else "backlight off only")
    return run


def suspend(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.run(f"exec 3<>/dev/dri/card0 && kms on && sleep 3 && {SUSPEND}")
    trace = a_minute_later(guest)
    cycled = trace.rises("vdd") == trace.rises("backlight") == 2 and all(trace.levels.values())
    return broken_limits(trace) or ("in sequence" if cycled else "no power cycle")


def suspend_without_host(guest: Guest, _: str) -> str:
    high = guest.boot_on("rig", ("vdd", "backlight"))
    guest.plug_the_rest(DOWNSTREAM, then=SUSPEND)
    trace = guest.trace(high)
    return "stays on" if all(trace.levels.values()) else "dark"


def backlight_first(guest: Guest, _: str) -> str:
    high = guest.boot_off("rig", ("backlight",))
    guest.plug_the_rest(then="exec 3<>/dev/dri/card0 && kms on")
    trace = a_minute_later(guest, high)
    in_order = trace.intervals["T5"] and trace.edges[0][1:] == ("backlight", False)
    return broken_limits(trace) or ("off, then T5" if in_order else "stays on")


def unload_before_probe(guest: Guest, module: str) -> str:
    outcome = unload(guest, module)
    guest.try_run("kms info 3<>/dev/dri/card0")
    return outcome


def shared_switch(before: str) -> Callable[[Guest, str], str]:
    """The last consumer disables the switch, and the first panel is enabled immediately."""
    def run(guest: Guest, _: str) -> str:
        guest.plug("rig")
        guest.run(f"exec 3<>/dev/dri/card0 4<>/dev/dri/card1 && kms on 3>&4 && {before} && "
                  "kms off 3>&4 && until [ $(cat /sys/kernel/debug/regulator/vdd*/use_count) = 0 ]"
                  "; do :; done && kms on")
        return f"VDD off for {a_minute_later(guest).intervals['T4'][0] // 10000 * 10} ms"
    return run


def held_rail(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.run("exec 3<>/dev/dri/card0 4<>/dev/dri/card1 && kms on 3>&4 && "
              "kms on && kms off && kms on && kms off && sleep 60")
    warnings = guest.run("dmesg").count("VDD stays on")
    return {0: "no warning", 1: "one warning"}.get(warnings, "repeated warnings")


def high_voltage(guest: Guest, _: str) -> str:
    guest.plug("rig")
    guest.try_run("kms on 3<>/dev/dri/card0")
    return "turns it on" if a_minute_later(guest).rises("vdd") else "refused"


def backlight_without_ack(guest: Guest, _: str) -> str:
    guest.plug("rig")
    if guest.try_run("kms on 3<>/dev/dri/card0")[1]:
        return "no display"
    return "dark, error logged" if "no answer at address" in guest.run("dmesg") else "dark"


BOOT_ON_RIG = Rig(MODEL, vdd_extra=BOOT_ON)
PROBED_AT_BOOT = Rig(MODEL, at_boot=True)
SCENARIOS = [
    Scenario("Boot-on: time to the first picture", BOOT_ON_RIG, first_picture,
             r"0 VDD edges, 1?\d?\d ms", EARLY, upstream=False),
    Scenario("Boot-on: no host driver", BOOT_ON_RIG, left_on(DOWNSTREAM), "stays on", EARLY,
             upstream=False),
    Scenario("Boot-on: invalid panel node", Rig(MODEL, vdd_extra=BOOT_ON, extra="rotation = <45>;"),
             left_on(), "stays on", EARLY, upstream=False),
    Scenario("Boot-on: the DDC bus probes late", Rig(MODEL, power="", enable_gpio=True, ddc=True),
             left_on(("i2c",)), "stays on", EARLY, upstream=False),
    Scenario("Boot-on: the same, with a regulator", Rig(MODEL, vdd_extra=BOOT_ON, ddc=True),
             left_on(("i2c",)), "stays on", EARLY, upstream=False),
    Scenario("Boot-on: the host unbinds and binds again", BOOT_ON_RIG, host_releases_panel, "on",
             EARLY),
    Scenario("Boot-on: suspend without a host driver", BOOT_ON_RIG, suspend_without_host,
             "stays on", EARLY),
    Scenario("Off at boot: regulator-boot-on", BOOT_ON_RIG, left_off(), "VDD off", EARLY),
    Scenario("Off at boot: enable GPIO pulled up",
             Rig(MODEL, power="", enable_gpio=True, backlight=False), left_off("enable"),
             "VDD off", EARLY),
    Scenario("Off at boot: converter, backlight on", Rig(MODEL, converter=True),
             left_off("backlight"), "VDD off", EARLY),
    Scenario("Off at boot: backlight on, then a mode set", Rig(MODEL), backlight_first,
             "off, then T5"),
    Scenario("Module unloaded while fbdev is open", PROBED_AT_BOOT, unload_under_fbdev, "refused",
             FBDEV, upstream=False),
    Scenario("Backlight unbound while fbdev is open", PROBED_AT_BOOT,
             unbind_under("backlight", "/dev/fb0"), "clean", FBDEV, upstream=False),
    Scenario("Host unbound while the DRM device is open", PROBED_AT_BOOT,
             unbind_under("host", "/dev/dri/card0"), "clean"),
    Scenario("Backlight reloaded after the host is unbound", PROBED_AT_BOOT, reload_without_host,
             "clean", upstream=False),
    Scenario("Module unloaded before the connector's probe", PROBED_AT_BOOT, unload_before_probe,
             "refused", upstream=False),
    Scenario("Suspend and resume", Rig(MODEL), suspend, "in sequence", ordered=True),
    Scenario("Reboot", Rig(MODEL), reboot(), "off, in sequence", REBOOT, ordered=True),
    Scenario("Reboot, host without a shutdown callback", Rig(MODEL), reboot(without=("pm",)),
             "off, in sequence", REBOOT, upstream=False),
    Scenario("Two panels on one VDD switch", Rig(MODEL, twin=True), shared_switch(":"),
             r"VDD off for 4[1-9]0 ms", upstream=False),
    Scenario("Converter behind a shared switch", Rig(MODEL, twin=True, converter=True),
             shared_switch("kms on && kms off && sleep 3"),
             r"VDD off for 4[1-9]0 ms", upstream=False),
    Scenario("Another consumer keeps VDD on", Rig(MODEL, twin=True), held_rail, "one warning",
             upstream=False),
    Scenario("5 V supply", Rig(MODEL, vdd_uv=5000000), high_voltage, "refused", upstream=False),
    Scenario("SMBus backlight does not answer", Rig(MODEL, smbus="reg = <0x2e>;"),
             backlight_without_ack, "dark, error logged"),
]


def outcome(image: Path, scenario: Scenario, module: Path, host_first: bool = False) -> str:
    # The host keeps its place before the panel only if its probe is never deferred.
    late = HOST_MODULES if host_first and scenario.rig.at_boot else []
    with Guest(image, {"rig": replace(scenario.rig, host_first=host_first)},
               f"kmemleak=off init_on_free=1 {scenario.append}",
               {module.name: module.read_bytes()},
               " ".join(name for name in MODULES.split() if name not in (OURS, *late))) as guest:
        guest.run(f"insmod /{module.name} && : >{TRACING}/trace")
        for name in late:
            guest.run(f"sleep 1 && modprobe {name}")
        if scenario.rig.at_boot:
            guest.wait_for_display()
        if scenario.append == FBDEV:
            # /dev/fb0 appears after the connector. Opening it earlier would create a plain file.
            guest.wait_for("/dev/fb0")
            guest.run("test -c /dev/fb0")
        try:
            result = scenario.run(guest, module.stem)
            log = "" if scenario.append == REBOOT else guest.run("sleep 60 && dmesg")
            return "kernel warning" if re.search(SPLAT, log) else result
        except GuestError:
            if "Kernel panic" not in guest.console:
                raise
            return "crash"
