# SPDX-License-Identifier: GPL-2.0-only
"""Xorg, sway, Weston, plymouth and systemd-backlight on Debian's own kernel.

Every step is checked against the trace: no limit is broken, VDD falls as often as the step needs,
and the screen ends with or without a picture.
"""

import re
from dataclasses import replace

import pytest

from board.guest import SUSPEND, TOP, Guest, script
from board.rig import Rig
from board.scenarios import FBDEV
from board.sequence import Trace
from guest_checks import WARNING, Board

MODULES = ("gpio_backlight pwm_bl board-i2c board-pm board-pwm auo-smbus-bl panel-auo-lvds fsl-ldb "
           "arcpgu")
GPIO = Rig("b154ew02", ldb_khz=71110)
RIGS = {"gpio": GPIO, "pwm": replace(GPIO, pwm=True),
        "lamp": replace(GPIO, smbus="", switched_rails=False),
        "led": Rig("b154pw04", smbus="", switched_rails=False, ldb_khz=54010)}
BRIGHTNESS = "cat /sys/class/backlight/*/brightness"
CONSOLE = "/sys/class/vtconsole/vtcon1/bind"
RELOAD = "rmmod auo-smbus-bl && sleep 1 && modprobe auo-smbus-bl"


class Desktop(Board):
    timeout = 300

    def __init__(self):
        Guest.__init__(self, script("board/clients/image.sh"), RIGS,
                       f"{FBDEV} cma=96M cryptomgr.notests vt.global_cursor_default=0",
                       modules="gpio-sim board-plug", megabytes=1024)
        self.run(f"modprobe -a {MODULES} && . /session.sh && start_services")

    def show_console(self, name, first=":"):
        """Plug a rig. The command `first` runs before the panel is there, as udev's rules do."""
        self.trace_text()
        self.plugged, self.text = name, ""
        nodes = list(self.rig.nodes())
        split = nodes.index("panel")
        self.step(f"{self.command('plug', *nodes[:split])} && {first} && "
                  f"{self.command('plug', *nodes[split:])} && udevadm settle && echo 1 >{CONSOLE}")

    def step(self, command, cycles=0, picture=True):
        """Returns how long the screen was dark in between, in milliseconds."""
        seen = len(Trace(self.text, self.rig, self.gpio_base).edges)
        self.run(f"{command} && sleep 1.5")
        self.text += self.trace_text() + "\n"
        trace = Trace(self.text, self.rig, self.gpio_base)
        assert not trace.broken and not trace.unpowered, command
        assert all(trace.levels.values()) if picture else trace.is_off, command
        edges = trace.edges[seen:]
        assert [edge[1:] for edge in edges].count(("vdd", False)) == cycles, command
        times = [edge.us for edge in edges if edge.wire == "backlight"]
        return round((times[-1] - times[0]) / 1000) if times else 0

    def unplug_rig(self):
        self.run(f'[ -z "$client" ] || stop_client; plymouth quit; echo 0 >{CONSOLE}; sleep 1')
        self.unplug()


@pytest.fixture(scope="module")
def booted():
    with Desktop() as guest:
        yield guest


@pytest.fixture
def desktop(booted):
    yield booted
    booted.unplug_rig()
    assert [line for line in booted.log("(?:panel-auo-lvds|auo-smbus-bl) ")
            if line[0] <= WARNING] == []


def assert_is_the_manuals(row, ms):
    """The figure on the benchmark's page is the measured one, to 10 ms."""
    manual = (TOP / "Documentation/development/benchmark.md").read_text()
    print(f"\n{row}: dark for {ms} ms")
    assert ms == pytest.approx(int(re.findall(rf"\| {row} \| (\d+) ms", manual)[0]), abs=10)


@pytest.mark.parametrize("rig, backlight", [("gpio", "GPIO"), ("lamp", "SMBus")])
def test_xorg(desktop, rig, backlight):
    desktop.show_console(rig)
    desktop.step("start_xorg")
    assert re.search(r"LVDS-1 connected .*1280x800\+0\+0", desktop.run("xrandr"))
    assert_is_the_manuals(f"DPMS off and at once on, {backlight} backlight",
                          desktop.step("xset dpms force off && xset dpms force on", cycles=1))
    desktop.step("chvt 1 && sleep 0.3 && chvt 7")
    desktop.step(SUSPEND, cycles=1)
    assert_is_the_manuals(f"A mode switch, {backlight} backlight", desktop.step(
        "xrandr --output LVDS-1 --mode 1280x800 --rate 50", cycles=1))
    desktop.step("stop_client", cycles=1)


def test_picture_returns_under_xorg_when_the_backlight_does(desktop):
    desktop.show_console("lamp")
    desktop.step("start_xorg")
    desktop.step(f"{RELOAD} && sleep 2", cycles=1)


def test_vt_switch_to_xorg_without_the_panel_leaves_no_signal(desktop):
    """DRM gives no driver a way to refuse this mode set, so the signal starts and is stopped."""
    desktop.show_console("lamp")
    desktop.step("start_xorg")
    desktop.step("chvt 1 && rmmod auo-smbus-bl", cycles=1, picture=False)
    desktop.run("chvt 7 && sleep 2")
    trace = desktop.trace()
    assert trace.is_off and sum(trace.unpowered.values()) < 50_000
    desktop.step("modprobe auo-smbus-bl && sleep 2")


def test_sway(desktop):
    desktop.show_console("led")
    desktop.step("start_sway")
    desktop.step("swaymsg output LVDS-1 power off", cycles=1, picture=False)
    desktop.step("swaymsg output LVDS-1 power on")
    desktop.step("chvt 2 && sleep 0.3 && chvt 1")
    desktop.step(f"{RELOAD} && sleep 1", cycles=1)
    desktop.step("stop_client")


def test_weston(desktop):
    desktop.show_console("pwm")
    desktop.step("start_weston 4")
    desktop.step("sleep 6", cycles=1, picture=False)
    desktop.step("stop_client")


@pytest.mark.parametrize("client", ["start_sway", "start_weston 0"])
def test_compositor_after_plymouth(desktop, client):
    """This is the order that Troubleshooting gives."""
    desktop.show_console("gpio")
    desktop.step("start_plymouth")
    desktop.step(f"plymouth deactivate && {client} && plymouth quit --retain-splash")


@pytest.mark.parametrize("debian", [12, 13])
@pytest.mark.parametrize("rig, default", [("pwm", 229), ("lamp", 229), ("led", 255)])
def test_systemd_backlight_keeps_the_level(desktop, rig, default, debian):
    desktop.show_console(rig, f"rm -rf /var/lib/systemd && systemd_backlight {debian} load")
    assert desktop.run(BRIGHTNESS) == str(default)
    desktop.step("brightnessctl set 200 && echo 4 >/sys/class/graphics/fb0/blank && "
                 f"systemd_backlight {debian} save", cycles=1, picture=False)
    desktop.step("echo 0 >/sys/class/graphics/fb0/blank && brightnessctl set 100 && "
                 f"systemd_backlight {debian} load")
    assert desktop.run(BRIGHTNESS) == "200"
