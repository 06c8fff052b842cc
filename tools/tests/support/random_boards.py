# SPDX-License-Identifier: GPL-2.0-only
"""Draws a board, what its bootloader did, and a sequence of events from a seed."""

import random
from typing import NamedTuple

from board.datasheets import DATASHEETS
from board.guest import SUSPENDS, TRACING
from board.rig import Rig
from board.scenarios import BOOT_ON

# The boards on which no panel driver can meet every limit: the limits that they may break, and
# the warning that check must give. The last one may break any limit until the first mode set.
UNFIXABLE = {
    "nothing switches VDD": ({"T2", "T3", "T4"}, "supply-unswitched"),
    "another device can keep VDD on": ({"T2", "T3", "T4"}, "supply-unswitched"),
    "the regulator or the bridge sleeps for too long": ({"T2"}, "t2"),
    "the signal starts first": ({"T2", "T3", "T4"}, "t2"),
    "another driver's probe ends the bootloader's picture": (set(), "boot-on"),
}
UNSWITCHED, SHARED, SLOW, SIGNAL_FIRST, PICTURE_CUT = UNFIXABLE

# The guest's serial port is slow, so the events are calls of these functions.
FUNCTIONS = [
    f"mark() {{ echo $1 >{TRACING}/trace_marker; }}",
    "bl() { for d in /sys/class/backlight/*; do "
    "echo $1 >$d/brightness; echo $2 >$d/bl_power; done; }",
    "later() { (sleep $1; bl $2 0) 2>/dev/null & }",
    "other() { echo $1 >/sys/bus/platform/devices/consumer/on; }",
    "lose() { wait; board unbind $1 $2 && sleep $3 && board reprobe $1 $2 && sleep 0.2; }",
    "reload() { wait; rmmod auo-smbus-bl && sleep $1 && modprobe auo-smbus-bl && sleep 0.2; }",
    *(f"{name}() {{ sleep 0.01 && mark before && {command} && sleep 0.01 && mark after; }}"
      for name, command in SUSPENDS.items())]
LOSSES = ("lose", "reload")
PAUSES = (0.001, 0.05, 0.2, 0.39, 0.42, 2)


class Draw(NamedTuple):
    name: str
    rig: Rig
    high: tuple[str, ...]  # what the bootloader left on, with "lvds" for the signal
    events: list[str]
    unfixable: list[str]
    before_reboot: str
    latest_t2: float  # in milliseconds, as far as software can tell
    is_blind: bool  # no driver can see or keep what the bootloader left, until the first mode set
    loses_picture: bool  # a supplier is unbound under the bootloader's signal


def draw_vdd(rng, picture):
    """Returns fields of the rig, and for how many milliseconds the last switch sleeps: after it
    has closed, and before."""
    kind = rng.choice(["regulator"] * 3 + ["gpio", "gpio", "both", "converter", "converter",
                                           "pmic", "always-on"])
    delay, before = rng.choice([0, 0, 0, 2, 10, 10, 30, 70]), 0
    name = rng.choice(["startup-delay-us", "regulator-enable-ramp-delay"])
    extra = f"{name} = <{1000 * delay}>;" + rng.choice(["", "", "off-on-delay-us = <500000>;"])
    fields = {"enable_gpio": kind in ("gpio", "both"), "converter": kind == "converter",
              "converter_extra": rng.choice(["", "startup-delay-us = <10000>;"])}
    if kind == "gpio":
        fields["power"] = "power-supply = <&v2m_fixed_3v3>;"
    if kind == "pmic":
        # Linux reads the first of the two delays only for a fixed regulator.
        delay *= name != "startup-delay-us"
        before = rng.choice([0, 8, 100])
        extra = (f"regulator-enable-ramp-delay = <{1000 * delay}>; "
                 f"on-ms = <{before}>; off-ms = <{rng.choice([0, 8])}>;")
        fields["vdd_driver"] = "test,supply"
    elif kind == "always-on":
        extra, delay = "regulator-always-on;", 0
    else:
        pad = rng.choice(["", "active-low;"]) + rng.choice(["", "write-only;"]) + rng.choice(
            ["", "output;"])
        fields["pad"] = rng.choice([None, "expander", pad, pad])
    if kind in ("regulator", "both", "converter", "pmic") and rng.random() < 0.2:
        fields["shared"] = "gpio" if kind != "pmic" and rng.random() < 0.5 else "switch"
    fields["vdd_extra"] = extra + BOOT_ON * (picture == "kept" and kind != "gpio")
    return fields, delay * (not fields["enable_gpio"]), before


def draw_rig(rng, picture):
    model = rng.choice(list(DATASHEETS))
    fields, *delays = draw_vdd(rng, picture)
    backlight = rng.choice(["gpio", "gpio", "pwm", "pwm", "none"] +
                           ["smbus"] * 5 * (model in ("b154ew02", "b154pw04")))
    bridge = rng.choice(["ldb"] * 4 + ["encoder", "sn65dsi84"] * 2 + ["free-encoder"] +
                        ["slow-encoder"] * (backlight != "smbus" and rng.random() < 0.5))
    return Rig(model, bridge=bridge, backlight=backlight != "none", pwm=backlight == "pwm",
               smbus="" if backlight == "smbus" else None, switched_rails=rng.random() < 0.5,
               logic_extra=BOOT_ON * bool(picture), host_first=rng.random() < 0.5,
               ddc=rng.random() < 0.3, framebuffer=picture in ("kept", "cut"), **fields), *delays


def draw_events(rng, name, rig):
    events, has_mode = [], False
    # This signal runs unpowered for a regulator's delays, unless another device keeps that on. To
    # compare with panel-lvds, which has one mode, switch no modes, and let the delay after each
    # probe of the regulator pass.
    is_held = rig.bridge == "free-encoder" and "off-on-delay" in rig.vdd_extra
    has_one_mode = is_held or (rig.bridge == "free-encoder" and bool(rig.shared))
    # The kernel itself turns a regulator-boot-on on again whenever that probes.
    suppliers = ["backlight"] * rig.backlight + ["vdd"] * (
        "vdd" in rig.vdd_lines and BOOT_ON not in rig.vdd_extra)
    for _ in range(rng.randint(6, 14)):
        pause, level = rng.choice(PAUSES), rng.randint(1, 1 if rig.smbus is None else 200)
        choices = [f"kms on {rng.randrange(3) * (not has_one_mode)}"] * 4
        choices += ["kms off", "kms blank", "kms unblank"] * 2
        choices += [f"sleep {pause}"] * 3 + list(SUSPENDS)
        choices += [f"later {pause} {level}", f"later {pause} {level}",
                    f"bl {rng.choice([0, level])} {rng.choice([0, 4])}"] * rig.backlight
        choices += [f"other {rng.randrange(2)}"] * 3 * bool(rig.shared)
        for supplier in suppliers:
            is_smbus = supplier == "backlight" and rig.smbus is not None
            choices += [f"reload {pause}" if is_smbus else f"lose {name} {supplier} {pause}"]
        events.append(rng.choice(choices))
        if is_held and events[-1].startswith(f"lose {name} vdd"):
            events.append("sleep 0.5")
        if events[-1].startswith("kms on") and not has_mode:
            events.append("mark first")
            has_mode = True
    return ["sleep 0.5"] * is_held + events + ["kms on", "mark first"] * (not has_mode)


def draw(seed):
    rng, name = random.Random(seed), f"b{seed}"
    # The bootloader shows a picture that the device tree keeps or cuts, or lights only the
    # backlight, or does nothing.
    picture = rng.choice(["kept", "kept", "cut", "backlight", "", "", "", ""])
    rig, delay, before = draw_rig(rng, picture)
    is_unswitched = not rig.vdd_lines
    is_cut = picture == "cut" and "vdd" in rig.vdd_lines and rig.vdd_driver == "regulator-fixed"
    reads_as_on = is_unswitched or (rig.enable_gpio and rig.pad == "active-low;write-only;output;")
    events = draw_events(rng, name, rig)

    high = ("backlight", "logic", "inverter")[:1 + 2 * (rig.smbus is not None)] * (
        bool(picture) and rig.backlight)
    has_picture = picture in ("kept", "cut")
    if has_picture:
        high += (*rig.vdd_lines, *["bridge"] * (rig.bridge != "ldb"), "lvds")

    unfixable = {
        UNSWITCHED: is_unswitched, SHARED: rig.shared and not rig.enable_gpio,
        SLOW: delay + {"slow-encoder": 70, "sn65dsi84": 23}.get(rig.bridge, 0) > 45,
        SIGNAL_FIRST: rig.bridge == "free-encoder",
        PICTURE_CUT: has_picture and (is_cut or rig.bridge not in ("ldb", "free-encoder"))}
    loses_picture = has_picture and any(
        event.startswith(LOSSES) for event in events[:events.index("mark first")])
    # A lit backlight and a closed switch look like a picture. Only the host can stop a picture
    # that loses a supplier. The probe of the emulated gate clock stops a free encoder's picture.
    is_blind = (picture == "backlight" and rig.backlight and reads_as_on) or loses_picture or (
        has_picture and rig.bridge == "free-encoder")
    # Linux 7.3 may sleep a quarter longer than a regulator's delay, and T1 takes 10 ms.
    latest_t2 = before + 1.25 * delay + 10 + 35 * (rig.bridge == "sn65dsi84")
    return Draw(name, rig, high, events, [reason for reason, holds in unfixable.items() if holds],
                rng.choice(["kms on", "kms on && kms off", "kms on && kms blank && sleep 0.2"]),
                latest_t2, is_blind, loses_picture)
