# SPDX-License-Identifier: GPL-2.0-only
"""Providers that are late or fail, and memory that runs out."""

import pytest

from board.rig import Rig
from edids import BLOBS, MODES, totals
from guest_checks import CYCLE, ERROR, NOTICE, WARNING

pytestmark = pytest.mark.full

RIGS = {
    "full": Rig("b154pw04", ddc=True, enable_gpio=True, vedid="vedid", eeprom="vedid"),
    "gpio-only": Rig("b154pw04", enable_gpio=True, power="power-supply = <&v2m_fixed_3v3>;",
                     backlight=False),
    "faulty": Rig("b154pw02", vdd_driver="test,supply"),
    "fed": Rig("b154pw02", parent=True),
}
DOWNSTREAM = ("syscon/bridge", "host", "pm")


@pytest.mark.parametrize("rig, late, reason", [
    ("full", "vdd", "power-supply"), ("full", "vedid", "vedid-supply"),
    ("full", "backlight", "backlight"), ("full", "i2c", "ddc-i2c-bus"),
    ("full", "gpio", "power-supply"), ("gpio-only", "gpio", "enable-gpios")])
def test_late_provider_defers_the_probe_with_its_name(board, rig, late, reason):
    board.set("i2c.edid", BLOBS["b154pw04"].hex())
    board.plug(rig, without=(late,))
    assert not board.bound()
    assert f"cannot get {reason}" in board.run("grep ^panel /sys/kernel/debug/devices_deferred")
    assert board.trace().lines == []
    board.run(board.command("plug", late))
    assert totals(board.open_display()["modes"]) == MODES["b154pw04"]
    assert board.log() == []
    if rig == "full":
        board.run(CYCLE)
        board.valid_trace(cycles=1)


@pytest.mark.parametrize("fault, cause", [
    ("refuse", "no answer"), ("timeout", "timeout on DDC"), ("short", "short read"),
    ("stop", "the checksum is 0xff"), ("flip", "the checksum is 0x89")])
def test_ddc_fault(board, fault, cause):
    board.set("i2c.edid", BLOBS["b154pw04"].hex())
    board.set("i2c.fault", fault)
    board.set("i2c.failures", 2)
    board.plug("full", without=DOWNSTREAM)
    assert board.status()["preferred mode from"] == "EDID" and board.log() == []

    board.set("i2c.failures", 100)
    board.run(f"{board.command('reprobe', 'panel')} && {board.command('plug', *DOWNSTREAM)}")
    assert totals(board.open_display()["modes"]) == MODES["b154pw04"]
    board.run(f"kms on && sleep 0.6 && kms off && {CYCLE}")
    assert not board.valid_trace(cycles=2).line_levels["vedid"]
    [(level, output)] = board.log()
    assert level == NOTICE and cause in output


def test_each_allocation_in_probe_may_fail(board):
    board.set("i2c.edid", BLOBS["b154pw04"].hex())
    board.plug("full", without=DOWNSTREAM)
    board.run("cd /sys/kernel/debug/failslab && echo 0 >verbose && echo N >ignore-gfp-wait && cd /")
    outcomes = board.run("probe-each allocation /rigs/full/panel").split()
    assert outcomes.count("refused") >= 8 and outcomes[-1] == "bound"
    assert board.vdd_users() == 0
    # The driver core prints its own failures under our driver's name.
    board.take_log()
    board.run(board.command("plug", *DOWNSTREAM))
    board.open_display()
    board.run(CYCLE)
    assert board.valid_trace(cycles=1).rises("vdd") == 1


def test_supply_that_fails_to_turn_on(board):
    board.start_display("faulty")
    board.set("supply.fail_on", 1)
    board.run(CYCLE)
    trace = board.trace()
    assert trace.rises("vdd") == trace.rises("backlight") == 0
    assert board.vdd_users() == 0
    assert board.log()[0] == (ERROR, "power-supply failed to turn on: error -5")
    board.run(CYCLE)
    board.valid_trace(cycles=1)
    assert board.vdd_users() == 0


def test_supply_that_is_slow_to_turn_off_is_retried_within_t3(board):
    board.start_display("faulty")
    board.set("supply.fail_off", 2)
    board.run(f"{CYCLE} && {CYCLE}")
    assert board.valid_trace(cycles=2).intervals["T3"][0] > 2000
    assert board.vdd_users() == 0
    assert board.log() == []


@pytest.mark.parametrize("recovery", ["next cycle", "removal"])
def test_supply_that_fails_to_turn_off(board, recovery):
    board.start_display("faulty")
    board.set("supply.fail_off", 1000)
    board.run(f"{CYCLE} && {CYCLE}")
    assert board.vdd_users() == 1
    assert board.log() == [(ERROR, "power-supply failed to turn off: error -5")] * 2
    board.set("supply.fail_off", 0)
    if recovery == "removal":
        board.run("exec 3>&-; " + board.command("unplug", *reversed(DOWNSTREAM), "panel"))
    else:
        board.run(f"{CYCLE} && {CYCLE}")
    trace = board.trace()
    assert list(trace.broken) == ["T3"] and trace.is_off
    assert board.vdd_users() == 0


def test_parent_that_fails_to_turn_off_leaves_the_count_right(board):
    board.start_display("fed")
    board.set("supply.fail_off", 1)
    board.run(f"{CYCLE} && {CYCLE} && {CYCLE}")
    board.valid_trace(cycles=3)
    assert board.vdd_users() == 0
    assert board.log() == [(ERROR, "the parent of power-supply failed to turn off: error -5")]
    # The regulator core leaked the parent's enable count, and warns when it is unregistered.
    board.run("exec 3>&-; " + board.command("unplug", *reversed(board.rig.nodes())))
    board.run("dmesg -c")


def test_supply_that_is_slow_to_turn_off_gets_one_warning(board):
    board.start_display("faulty")
    board.set("supply.off_ms", 60)
    board.run(f"{CYCLE} && {CYCLE}")
    board.set("supply.off_ms", 0)
    assert list(board.trace().broken) == ["T3"]
    [(level, text)] = board.log()
    assert level == WARNING and text.endswith("us to turn off, T3 allows 50000")
