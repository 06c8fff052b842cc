# SPDX-License-Identifier: GPL-2.0-only
"""Bootloader handoff: a panel that the bootloader left on stays on, and no other is powered."""

import json

import pytest

from board.guest import MODULES, OURS, SUSPENDS, UPSTREAM
from board.rig import Rig
from board.scenarios import BOOT_ON, DOWNSTREAM, EARLY
from edids import BLOBS
from guest_checks import CYCLE, ERROR, NOTICE, Board

pytestmark = pytest.mark.full

MODEL = "b154pw04"
# Each wiring, and the lines that the bootloader drove high.
BOOT_ON_RIGS = {
    "boot-on": (Rig(MODEL, vdd_extra=BOOT_ON), ("vdd", "backlight")),
    "converter": (Rig(MODEL, vdd_extra=BOOT_ON, converter=True), ("vdd", "backlight")),
    "pmic": (Rig(MODEL, vdd_driver="test,supply"), ("vdd", "backlight")),
    "gpio": (Rig(MODEL, power="", enable_gpio=True), ("enable", "backlight")),
    "gpio-alone": (Rig(MODEL, power="", enable_gpio=True, backlight=False), ("enable",)),
    "both": (Rig(MODEL, vdd_extra=BOOT_ON, enable_gpio=True), ("vdd", "enable", "backlight")),
    "smbus": (Rig(MODEL, vdd_extra=BOOT_ON, smbus="", logic_extra=BOOT_ON),
              ("vdd", "logic", "backlight")),
}
REFUSED = {
    "mapping": Rig(MODEL, vdd_extra=BOOT_ON, enable_gpio=True, extra='data-mapping = "vesa-24";'),
    "edid": Rig(MODEL, vdd_extra=BOOT_ON, ddc=True, vedid="vdd", eeprom="vdd"),
    "generic": Rig(MODEL, compatible="panel-lvds-notebook", vdd_extra=BOOT_ON)}
PADS = {"write-only": "write-only; output;", "write-only-low": "write-only; output; active-low;"}
RIGS = {**{name: rig for name, (rig, _) in BOOT_ON_RIGS.items()}, **REFUSED,
        "voltage": Rig(MODEL, vdd_extra=BOOT_ON, vdd_uv=5000000, enable_gpio=True),
        **{name: Rig(MODEL, power="", enable_gpio=True, pad=pad) for name, pad in PADS.items()},
        "no-backlight": Rig(MODEL, vdd_extra=BOOT_ON, backlight=False),
        "dark-converter": Rig(MODEL, converter=True),
        "dark-parent": Rig(MODEL, vdd_driver="test,supply", parent=True)}
OPEN = "exec 3<>/dev/dri/card0"
QUICK = True


def first_cycles(board, high, first=":"):
    board.plug_the_rest(then=f"{first} && {OPEN} && {CYCLE} && {CYCLE}")
    return board.trace(high)


@pytest.mark.parametrize("name", BOOT_ON_RIGS)
def test_handoff_lasts_until_a_host_stops_the_signal(board, name):
    rig, lines = BOOT_ON_RIGS[name]
    high = board.boot_on(name, lines)
    assert "lvds" in high
    board.plug_the_rest(without=DOWNSTREAM, then="sleep 60")
    assert board.bound() and board.vdd_users() == ("vdd" in lines)
    assert board.try_run(f"rmmod {OURS}")[1]

    board.run(f"{board.command('plug', *DOWNSTREAM)} && {OPEN} && {CYCLE} && {CYCLE}")
    trace = board.trace(high)
    edges = [edge[1:] for edge in trace.edges]
    # The LDB's driver restarts its signal at the first mode set, whatever the panel's does.
    first = [("lvds", False), ("lvds", True)]
    down = [("backlight", False)] * rig.backlight + [("lvds", False), ("vdd", False)]
    assert edges[:len(first + down)] == first + down
    assert trace.rises("vdd") == 1 and trace.intervals["T4"][0] >= 410_000 and trace.is_off
    assert all(us >= 200_000 for us in trace.intervals["T6"])
    assert board.log() == []


@pytest.mark.parametrize("command", SUSPENDS.values(), ids=SUSPENDS)
@pytest.mark.parametrize("name", BOOT_ON_RIGS)
def test_picture_survives_a_suspend_before_the_first_mode_set(board, name, command):
    high = board.boot_on(name, BOOT_ON_RIGS[name][1])
    board.plug_the_rest(DOWNSTREAM, then=f"{command} && sleep 2")
    trace = board.trace(high)
    assert {edge.wire for edge in trace.edges} <= {"backlight"}
    assert trace.levels["backlight"] == board.rig.backlight and board.log() == []


@pytest.mark.parametrize("name", ["boot-on", "no-backlight"])
def test_supply_without_a_backlight_is_no_handoff_and_adds_no_t4(board, name):
    high = board.boot_on(name, ("vdd",))
    board.plug_the_rest(without=("panel", *DOWNSTREAM))
    output = board.run(f"cat /proc/uptime && {board.command('plug', 'panel', *DOWNSTREAM)} && "
                       f"cat /sys/kernel/debug/regulator/vdd*/use_count && {OPEN} && kms on && "
                       "cat /proc/uptime").split()
    # T1, T2 and T5 take 225 ms, and T4 would add 410.
    assert output[2] == "0" and float(output[3]) - float(output[0]) < 0.4
    assert [edge for edge in board.trace(high).edges if edge.wire == "vdd"] == []


@pytest.mark.parametrize("picture", [True, False])
@pytest.mark.parametrize("name", PADS)
def test_enable_line_that_reads_low_is_left_alone_and_not_trusted(board, name, picture):
    high = (board.boot_on(name, ("enable", "backlight")) if picture else
            board.boot_off(name, ("backlight",)))
    board.plug_the_rest(then="sleep 60")
    assert board.is_high("enable") == picture
    assert board.is_high("backlight") == ("low" in name)
    board.run(f"{OPEN} && kms on")
    trace = board.trace(high)
    assert [edge[1:] for edge in trace.lines] == [
        ("backlight", False), *[("enable", True)] * (not picture), ("backlight", True)]
    assert trace.intervals["T5"][0] >= 200_000 and (picture or not trace.broken)


def test_high_enable_line_with_the_backlight_off_is_no_handoff(board):
    high = board.boot_on("gpio", ("enable",))
    board.plug_the_rest()
    assert board.bound() and not board.trace(high).levels["vdd"]


@pytest.mark.parametrize("name, lines", [("gpio", ("enable", "backlight")),
                                         ("gpio-alone", ("enable",))])
def test_enable_line_that_is_only_pulled_up_is_driven_low(board, name, lines):
    high = board.boot_off(name, lines)
    board.plug_the_rest()
    assert board.bound() and not board.trace(high).levels["vdd"]


@pytest.mark.parametrize("name, lines", [("dark-converter", ("backlight",)),
                                         ("dark-parent", ("vdd", "backlight"))])
def test_probe_never_raises_vdd_behind_a_regulator_that_claims_to_be_on(board, name, lines):
    high = board.boot_off(name, lines)
    board.plug_the_rest()
    assert board.bound() and [edge[1:] for edge in board.trace(high).lines] == [
        ("backlight", False)]
    assert [level for level, text in board.log() if "regulator-boot-on" in text] == [NOTICE]
    board.run(f"{OPEN} && {CYCLE}")
    board.trace(high[:-1])
    board.run(f"{CYCLE} && {CYCLE}")
    board.valid_trace(cycles=2)
    assert board.log() == []


def test_signal_of_a_bootloader_whose_supply_was_cut_does_not_wait_for_t4(board):
    high = board.boot_on("dark-converter", ("vdd", "backlight"))
    board.plug_the_rest(then=f"{OPEN} && kms on")
    assert 0 < sum(board.trace(high).unpowered.values()) < 200_000


def test_late_module_does_not_ask_for_a_property_that_the_node_has(image):
    with Board(image, {"rig": RIGS["boot-on"]}, EARLY, quick=True,
               modules=MODULES.replace(OURS, "")) as board:
        board.boot_on("rig", ("vdd", "backlight"))
        board.plug_the_rest(then=f"sleep 60 && modprobe {OURS}")
        [(level, text)] = board.log()
    assert level == NOTICE and "initramfs" in text and "regulator-boot-on" not in text


@pytest.mark.parametrize("action", ["release", "force-disable"])
def test_interrupted_handoff_does_not_skip_the_power_on(board, action):
    high = board.boot_on("boot-on", ("vdd", "backlight"))
    trace = first_cycles(board, high, board.command(action, "panel"))
    assert trace.rises("vdd") == 2 and min(trace.intervals["T4"]) >= 410_000 and trace.is_off
    assert board.vdd_users() == 0


def test_forced_disable_starts_t4(board):
    board.start_display("pmic")
    board.run(f"kms on && sleep 1 && {board.command('force-disable', 'panel')} && "
              f"kms off && {CYCLE}")
    trace = board.trace()
    assert trace.rises("vdd") == 2 and trace.intervals["T4"][0] >= 410_000 and trace.is_off
    assert board.vdd_users() == 0


@pytest.mark.parametrize("name", REFUSED)
def test_refused_node_keeps_its_picture_and_pins_the_module(board, name):
    board.set("i2c.edid", BLOBS["b150xg02"].hex())
    high = board.boot_on(name, ("vdd", "enable", "backlight"))
    board.plug_the_rest(then="sleep 60")
    assert [level for level, _ in board.log(rf"{OURS}\S* panel")] == [ERROR, NOTICE]
    assert board.try_run("test -e /dev/dri/card0")[1]
    assert ("unbound", "error") in [
        (item["id"], item["severity"]) for item in json.loads(
            board.try_run("auo-panel check --json")[0])["findings"]
        if item["node"].endswith(f"{name}/panel") and "bootloader" in item["problem"]]
    assert board.try_run(f"rmmod {OURS}")[1]
    assert board.trace(high).lines == [] and board.is_high("vdd", "enable")
    assert board.vdd_users() == 1
    board.run(f"{board.command('unplug', 'panel')} && rmmod {OURS} && modprobe {OURS}")


def test_upstream_driver_fails_the_probe_of_a_bad_node_and_switches_nothing(image):
    with Board(image, {"rig": RIGS["mapping"]}, quick=True,
               modules=MODULES.replace(OURS, UPSTREAM)) as board:
        high = board.boot_on("rig", ("vdd", "enable", "backlight"))
        board.plug_the_rest()
        assert not board.bound() and [level for level, _ in board.log()] == [ERROR]
        assert board.trace(high).lines == [] and board.is_high("vdd", "enable")


def test_supply_that_is_too_high_is_not_held(board):
    high = board.boot_on("voltage", ("vdd", "enable", "backlight"))
    board.plug_the_rest()
    assert not board.bound() and [level for level, _ in board.log()] == [ERROR]
    assert board.trace(high).lines == [] and board.vdd_users() == 0


@pytest.mark.parametrize("name", ["pmic", "gpio"])
def test_probe_of_an_unpowered_panel_has_no_delay(board, name):
    board.plug(name, without=("panel", *DOWNSTREAM))
    times = board.run(f"cat /proc/uptime && {board.command('plug', 'panel')} && cat /proc/uptime")
    before, after = (float(line.split()[0]) for line in times.splitlines())
    assert after - before < 0.1 and board.bound()
    assert board.trace().lines == []
