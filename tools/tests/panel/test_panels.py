# SPDX-License-Identifier: GPL-2.0-only
"""Each panel behind the stock bridges: its modes, its links and its power sequence."""

import re

import pytest

from board.datasheets import DATASHEETS
from board.rig import EVEN, ODD, Rig
from edids import MODES, SIZES, panel_timing, totals
from guest_checks import CYCLE, WARNING

QUICK = True
RIGS = {
    **{f"{model}-{bridge}": Rig(model, bridge=bridge)
       for model in DATASHEETS for bridge in ("ldb", "encoder")},
    "gpio": Rig("b154pw02", enable_gpio=True),
    "slow": Rig("b154ew02", bridge="slow-encoder"),
    "slow-supply": Rig("b154ew02", vdd_extra="startup-delay-us = <70000>;"),
    "jeida-18": Rig("b154ew02", extra='data-mapping = "jeida-18";'),
    "jeida-24": Rig("b154sw01", extra='data-mapping = "jeida-24";'),
    "timing": Rig("b154ew02", extra=panel_timing(
        75000, (1280, 40, 30, 150), (800, 4, 5, 21), "hsync-active = <1>;")),
    "rotated": Rig("b150xg02", extra="rotation = <180>;"),
    "delayed": Rig("b154pw02", vdd_extra="startup-delay-us = <8000>;"),
    "delayed-fully": Rig("b154pw02", vdd_extra="startup-delay-us = <10000>;"),
    "ramped": Rig("b154pw02", vdd_extra="""startup-delay-us = <30000>;
        regulator-enable-ramp-delay = <6000>;"""),
    "converter": Rig("b154pw02", converter=True, converter_extra="startup-delay-us = <10000>;",
                     vdd_extra="off-on-delay-us = <500000>;"),
    "delayed-parent": Rig("b154pw02", converter=True, vdd_extra="startup-delay-us = <8000>;"),
    "gpio-alone": Rig("b154pw02", power="", enable_gpio=True),
    "no-supply": Rig("b154pw02", power=""),
    "always-on": Rig("b154pw02", vdd_extra="regulator-always-on;"),
    "no-port": Rig("b154ew02", marks=()),
    "swapped": Rig("b154pw02", marks=(EVEN, ODD)),
    "fallback": Rig("b154ew02", compatible='auo,b154ew02", "panel-lvds',
                    extra='data-mapping = "jeida-18";' + panel_timing(
                        75000, (1280, 40, 30, 150), (800, 4, 5, 21))),
    "four-volts": Rig("b150xg02", vdd_uv=4000000),
}
each_model = pytest.mark.parametrize("model", DATASHEETS)


@each_model
def test_modes_are_the_datasheets(board, model):
    modes = board.start_display(f"{model}-ldb")
    assert totals(modes) == MODES[model]
    assert [mode["preferred"] for mode in modes] == [True] + [False] * (len(modes) - 1)
    assert board.status()["preferred mode from"] == "built-in table"
    board.assert_selftest_passes()
    assert board.log() == []
    assert board.trace().edges == []


@each_model
@pytest.mark.parametrize("bridge", ["ldb", "encoder"])
def test_sequence_meets_every_limit_within_one_percent(board, model, bridge):
    """Behind the encoder, a two-link panel has one port."""
    board.start_display(f"{model}-{bridge}")
    board.run(f"{CYCLE} && {CYCLE} && sleep 0.25 && {CYCLE}")
    trace = board.valid_trace(cycles=3)
    assert max(trace.intervals["on"]) <= 1.01 * DATASHEETS[model].min_power_on
    assert max(trace.intervals["off"]) <= 1.01 * DATASHEETS[model].min_power_off
    assert len(trace.intervals["T4"]) == 2
    assert max(trace.intervals["T4"]) <= 1.01 * 410_000
    assert board.log() == []
    assert board.vdd_users() == 0


@each_model
def test_modetest_sets_each_mode_on_the_right_links(board, model):
    board.plug(f"{model}-ldb")
    connector = re.findall(r"^(\d+)\s.*LVDS-1", board.run("modetest -M arcpgu -c"), re.M)[0]
    for index in range(len(MODES[model])):
        output = board.run(f"modetest -M arcpgu -s '{connector}:#{index}'")
        assert "setting mode {}x{}".format(*SIZES[model]) in output
    board.unplug()
    trace = board.valid_trace(cycles=len(MODES[model]))
    assert trace.ldb_control & 0x1ff == {1: 0x41, 2: 0x155}[DATASHEETS[model].links]


@pytest.mark.parametrize("mapping, control", [("jeida-18", 0x41), ("jeida-24", 0x1f5)])
def test_data_mapping_reaches_the_bridge(board, mapping, control):
    board.start_display(mapping)
    board.run(CYCLE)
    assert board.valid_trace(cycles=1).ldb_control & 0x1ff == control


def test_t4_holds_across_a_reprobe(board):
    board.start_display("b154pw04-ldb")
    chain = ("panel", "syscon/bridge", "host")
    board.run(f"{CYCLE} && exec 3>&- && {board.command('unplug', 'pm', *reversed(chain))} && "
              f"{board.command('plug', *chain)} && exec 3<>/dev/dri/card0 && {CYCLE}")
    assert board.valid_trace(cycles=2).intervals["T4"][0] < 800_000


def test_enable_gpio_switches_vdd_inside_the_supply(board):
    board.start_display("gpio")
    board.run(CYCLE)
    lines = [edge[1:] for edge in board.valid_trace(cycles=1).lines if edge.wire != "backlight"]
    assert lines == [("vdd", True), ("enable", True), ("enable", False), ("vdd", False)]


@pytest.mark.parametrize("rig", ["slow", "slow-supply"])
def test_slow_bridge_or_supply_is_reported_once_with_its_time(board, rig):
    board.start_display(rig)
    board.run(f"{CYCLE} && {CYCLE}")
    trace = board.trace()
    assert list(trace.broken) == ["T2"]
    [(level, output)] = board.log()
    took = re.fullmatch(r"it took (\d+) us from VDD to the signal, T2 allows 50000", output)
    assert level == WARNING
    # The regulator core may sleep a quarter longer than its delay, which the module cannot see.
    unseen = 70_000 / 4 * (rig == "slow-supply")
    assert -1000 - unseen <= int(took[1]) - trace.intervals["T2"][0] <= 1000


def test_mode_outside_the_limits_is_reported_once(board):
    board.start_display("b154ew02-ldb")
    board.run("kms on 0 900 && kms off")
    assert board.log() == []
    board.run("kms on 0 1646 && kms off && kms on 0 1646 && kms on 0 1700 && kms off")
    assert board.log() == [(WARNING, "the mode that was set is outside the limits of B154EW02: "
                            "vtotal is 1646, must be 803 to 1023; use one that LVDS-1 offers")]
    board.valid_trace(cycles=4)


def test_panel_timing_is_the_only_mode(board):
    [mode] = board.start_display("timing")
    assert (mode["clock_khz"], mode["h"], mode["v"], mode["preferred"]) == (
        75000, [1280, 1320, 1350, 1500], [800, 804, 809, 830], True)
    assert board.status()["preferred mode from"] == "panel-timing"
    board.run(CYCLE)
    board.valid_trace(cycles=1)
    board.assert_selftest_passes()


def test_rotation_reaches_the_connector(board):
    """On 6.1 this host never asks the panel for it."""
    board.plug("rotated")
    properties = board.run("modetest -M arcpgu -c")
    assert "LVDS-1" in properties
    assert "enums: Normal=0 Upside Down=1 Left Side Up=2 Right Side Up=3" in properties
    assert re.findall(r"panel orientation:.*?value: (\d)", properties, re.S) == ["1"]
    assert board.log() == []


def test_wrong_voltage_is_reported(board):
    board.plug("four-volts")
    assert board.log() == [(WARNING, "power-supply is 4000000 uV, must be 3000000 to 3600000")]


@pytest.mark.parametrize("rig, delay", [("delayed", 8000), ("delayed-fully", 10000),
                                        ("ramped", 6000), ("gpio-alone", 0), ("converter", 0),
                                        ("delayed-parent", 8000)])
def test_t1_is_counted_once(board, rig, delay):
    """The regulator core of Linux 7.3 may sleep a quarter longer than the delay."""
    overslept = delay / 4 if board.kernel >= "7" else 0
    board.start_display(rig)
    board.run(f"{CYCLE} && {CYCLE}")
    longest = max(board.valid_trace(cycles=2).intervals["on"])
    assert longest - overslept <= 1.01 * DATASHEETS["b154pw02"].min_power_on
    assert board.log() == []


@pytest.mark.parametrize("rig", ["no-supply", "always-on"])
def test_unswitched_vdd_keeps_the_rest_and_says_so_once(board, rig):
    board.start_display(rig)
    board.run(f"{CYCLE} && {CYCLE}")
    trace = board.trace()
    assert set(trace.broken) == {"T2", "T3"}
    assert [len(trace.intervals[name]) for name in ("T5", "T6")] == [2, 2]
    assert board.log() == [(WARNING, "nothing switches VDD, so T2, T3 and T4 cannot be kept")]


@pytest.mark.parametrize("rig", ["no-port", "swapped"])
def test_ports_that_real_boards_have_are_accepted(board, rig):
    board.plug(rig)
    assert board.bound() and board.log() == []


def test_panel_lvds_leaves_a_node_with_its_fallback_to_this_driver(board):
    board.run("rmmod panel-auo-lvds && modprobe panel-lvds")
    board.plug("fallback")
    taken_first = board.bound()
    board.run("modprobe panel-auo-lvds && sleep 1")
    assert not taken_first and board.status()["model"] == "B154EW02"
    board.run(f"rmmod panel-lvds && {board.command('reprobe', 'host')}")
    board.open_display()
    board.run(CYCLE)
    board.valid_trace(cycles=1)


def test_status_is_in_the_connectors_directory_too(board):
    board.plug("b150xg02-ldb")
    assert list(board.status()) == ["model", "detected", "preferred mode from"]
    assert board.run("cat /sys/kernel/debug/dri/0/LVDS-1/panel/status") == board.run(
        "cat /sys/kernel/debug/auo-lvds-panel/status")
