# SPDX-License-Identifier: GPL-2.0-only
"""The SMBus backlight against a model of the registers of MAX8759 and MAX17061."""

import pytest

from board.guest import MODULES, OURS, SUSPEND, UPSTREAM
from board.rig import Rig
from board.scenarios import REBOOT
from guest_checks import CYCLE, ERROR, WARNING, Board

LED, LAMP = "b154pw04", "b154ew02"
LEVEL, CONTROL, ON = 0, 1, 5
DEFAULT, MAX = {LED: 255, LAMP: 229}, {LED: 255, LAMP: 239}
RIGS = {
    LED: Rig(LED, smbus=""),
    LAMP: Rig(LAMP, smbus=""),
    **{f"{model}-host-first": Rig(model, smbus="", host_first=True) for model in (LED, LAMP)},
    "fixed-rails": Rig(LAMP, smbus="", switched_rails=False),
    "levels": Rig(LAMP, smbus="max-brightness = <200>; default-brightness = <90>;"),
    "too-bright": Rig(LAMP, smbus="max-brightness = <255>; default-brightness = <250>;"),
    "dim": Rig(LED, smbus="max-brightness = <40>;"),
    "fast-bus": Rig(LED, smbus="", bus_extra="clock-frequency = <384000>;"),
    "slow-bus": Rig(LED, smbus="", bus_extra="clock-frequency = <100000>;"),
    "rails-up": Rig(LED, smbus="", logic_extra="regulator-always-on;"),
    "boot-on": Rig(LAMP, smbus="", logic_extra="regulator-boot-on;"),
    "boot-on-dark": Rig(LED, smbus="default-brightness = <0>;", logic_extra="regulator-boot-on;",
                        vdd_extra="regulator-boot-on;"),
    "absent": Rig(LED, smbus="reg = <0x2e>;"),
    "max-high": Rig(LED, smbus="max-brightness = <256>;"),
    "default-high": Rig(LED, smbus="max-brightness = <100>; default-brightness = <101>;"),
}
BACKLIGHT = "/sys/class/backlight/*"
both = pytest.mark.parametrize("model", [LED, LAMP])
either_order = pytest.mark.parametrize("order", ["", "-host-first"])


def level(value):
    return f"echo {value} >$(echo {BACKLIGHT})/brightness"


def read(board, name):
    return int(board.run(f"cat {BACKLIGHT}/{name}"))


def writes(trace):
    return [(t.us, *t.written) for t in trace.transfers if len(t.written) == 2]


def times(trace, wire):
    return [edge.us for edge in trace.lines if edge.wire == wire]


def log_messages(board):
    return board.log("auo-smbus-bl ")


def fail(board, count, spare=0, how="refuse"):
    board.set("i2c.fault", how)
    board.set("i2c.spare", spare)
    board.set("i2c.failures", count)


def assert_rails_off(board):
    assert board.run("cd /sys/kernel/debug/regulator && cat logic*/use_count rail*/use_count; "
                     "cd /").split() == ["0", "0"]


@both
def test_off_until_the_panel_enables_it(board, model):
    board.start_display(model)
    board.run(level(100))
    assert (read(board, "max_brightness"), read(board, "actual_brightness")) == (MAX[model], 100)
    assert board.trace().rises("backlight") == 0
    assert_rails_off(board)
    board.run(f"{CYCLE} && {CYCLE}")
    trace = board.valid_trace(cycles=2)
    assert [w[1:] for w in writes(trace)] == [(LEVEL, 100), (CONTROL, ON), (CONTROL, 0)] * 2
    assert len(times(trace, "rail")) == len(times(trace, "logic")) == 4
    assert len(times(trace, "inverter")) == (4 if model == LAMP else 0)
    assert_rails_off(board)
    assert log_messages(board) == []


def test_led_sequence(board):
    board.start_display(LED)
    board.trace()
    board.run(f"{level(10)} && {CYCLE}")
    trace = board.valid_trace(cycles=1)
    start, on, wanted, off = writes(trace)
    assert start[1] == LEVEL and start[2] / 255 > 0.2 and wanted[1:] == (LEVEL, 10)
    assert wanted[0] - on[0] >= 100_000
    for rail in ("logic", "rail"):
        up, down = times(trace, rail)
        assert start[0] - up >= 10_000 and down - off[0] >= 10_000


@both
def test_level_zero_is_off_and_levels_survive(board, model):
    board.start_display(model)
    board.run(f"kms on && {level(77)}")
    assert read(board, "actual_brightness") == 77
    board.run(level(0))
    trace = board.trace()
    assert writes(trace)[-1][1:] == (CONTROL, 0) and not trace.levels["backlight"]
    board.run(f"{level(130)} && kms off && kms on")
    assert read(board, "actual_brightness") == 130


@both
@either_order
def test_suspend_keeps_the_level_and_the_sequence(board, model, order):
    board.start_display(model + order)
    board.run(f"kms on && {level(60)} && {SUSPEND}")
    assert read(board, "actual_brightness") == 60
    board.run("kms off")
    assert board.valid_trace(cycles=2).rises("backlight") == 2


@pytest.mark.full
@both
@either_order
def test_reboot_keeps_the_sequence(image, model, order):
    """Behind the upstream panel driver, which leaves the reboot to the devices' own callbacks."""
    with Board(image, {"rig": RIGS[model + order]}, REBOOT, quick=True,
               modules=MODULES.replace(OURS, UPSTREAM)) as board:
        board.start_display("rig")
        board.run("kms on")
        trace = board.trace_of_reboot()
    assert not trace.broken and trace.is_off and len(trace.intervals["T6"]) == 1


def test_levels_from_the_device_tree(board):
    board.start_display("levels")
    board.run("kms on")
    assert (read(board, "max_brightness"), read(board, "actual_brightness")) == (200, 90)


def test_lamp_never_gets_a_level_over_239(board):
    board.start_display("too-bright")
    board.run("kms on")
    assert board.try_run(level(240))[1] and read(board, "max_brightness") == 239
    assert [w[2] for w in writes(board.trace()) if w[1] == LEVEL] == [239]


@pytest.mark.parametrize("rig, message", [
    ("max-high", "max-brightness is 256, must be 1 to 255"),
    ("default-high", "default-brightness is 101, must be 0 to 100")])
def test_failed_probe_leaves_everything_off(board, rig, message):
    board.plug(rig)
    [(severity, text)] = log_messages(board)
    assert severity == ERROR and message in text
    assert not board.bound() and board.trace().edges == []
    assert_rails_off(board)


@pytest.mark.parametrize("model, bits, message, actual", [
    (LAMP, 0x01, "lamp fault (status 0x01)", 0),
    (LAMP, 0x05, "lamp fault (status 0x05), over-current", 0),
    (LED, 0x03, "LED fault (status 0x03), overheated", 0),
    (LED, 0x09, "LED fault (status 0x09)", 255),
    (LED, 0x10, "LED fault (status 0x18), strings shut down", 255)])
def test_fault_is_reported_once_without_a_read(board, model, bits, message, actual):
    board.start_display(model)
    board.run(f"kms on && echo {bits} >/sys/module/board_i2c/parameters/backlight_fault && sleep 3")
    assert log_messages(board) == [(ERROR, message)]
    assert read(board, "actual_brightness") == actual
    board.run("kms off && kms on && sleep 3")
    assert read(board, "actual_brightness") == DEFAULT[model]
    assert log_messages(board) == []


@both
@pytest.mark.parametrize("spare", [0, 1])
def test_bus_error_while_enabling_rolls_back(board, model, spare):
    board.start_display(model)
    fail(board, 100, spare)
    board.run("kms on")
    assert "no answer at address 0x2c" in log_messages(board)[0][1]
    assert_rails_off(board)
    fail(board, 0)
    board.run(f"kms off && {CYCLE}")
    assert board.valid_trace().rises("backlight") == 1


@both
@pytest.mark.parametrize("how, count", [("refuse", 2), ("refuse", 100), ("timeout", 100)])
def test_bus_error_while_disabling_still_disables(board, model, how, count):
    board.start_display(model)
    board.run("kms on && sleep 3")
    fail(board, count, how=how)
    board.run("kms off")
    board.valid_trace(cycles=1)
    assert_rails_off(board)
    assert any("no answer" in text for _, text in log_messages(board)) == (count > 2)


@pytest.mark.parametrize("enabled", [True, False])
@pytest.mark.parametrize("how, spare", [("refuse", 0), ("flip", 0), ("refuse", 1), ("flip", 1)])
def test_one_glitch_at_probe_changes_nothing(board, enabled, how, spare):
    high = board.boot_on("boot-on", ("logic", "inverter") + ("backlight",) * enabled)
    fail(board, 1, spare, how)
    board.plug_the_rest(without=("panel", "syscon/bridge", "host", "pm"))
    assert (read(board, "bl_power") == 0) == board.trace(high).levels["backlight"] == enabled
    assert log_messages(board) == []


def test_chip_that_the_bootloader_left_on_is_put_under_smbus_control(board):
    high = board.boot_on("boot-on", ("logic", "inverter", "backlight"))
    board.plug_the_rest(without=("panel", "syscon/bridge", "host", "pm"))
    trace = board.trace(high)
    assert [w[1:] for w in writes(trace)] == [(LEVEL, DEFAULT[LAMP]), (CONTROL, ON)]
    assert trace.edges == [] and read(board, "actual_brightness") == DEFAULT[LAMP]


def test_default_level_of_0_does_not_hide_the_bootloaders_picture(board):
    board.boot_on("boot-on-dark", ("vdd", "logic", "backlight"))
    board.plug_the_rest(without=("syscon/bridge", "host", "pm"))
    assert read(board, "brightness") == 1 and board.vdd_users() == 1


def test_unbinding_turns_the_backlight_off(board):
    board.plug(LED, without=("panel", "syscon/bridge", "host", "pm"))
    board.run(f"echo 0 >$(echo {BACKLIGHT})/bl_power && rmmod auo-smbus-bl && sleep 3")
    trace = board.trace()
    assert_rails_off(board)
    board.run("modprobe auo-smbus-bl")
    assert trace.rises("backlight") == 1 and trace.is_off


def test_inverter_whose_supplies_never_went_off_needs_no_time_to_start(board):
    board.start_display("fixed-rails")
    board.run(f"{CYCLE} && {CYCLE}")
    assert max(board.valid_trace(cycles=2).intervals["T5"]) < 212_000


def test_inverter_has_time_to_start_and_is_not_driven_to_its_maximum(board):
    board.start_display(LAMP)
    board.trace()
    board.run(CYCLE)
    trace = board.valid_trace(cycles=1)
    when, *first = writes(trace)[0]
    assert when - times(trace, "rail")[0] >= 100_000 and first == [LEVEL, DEFAULT[LAMP]]


@pytest.mark.parametrize("rig, warnings", [
    ("dim", ["max-brightness is 40, but the LEDs must start at 52 for 100 ms"]),
    ("fast-bus", ["the bus has a clock-frequency of 384000, SMBus allows 100000"]),
    ("slow-bus", [])])
def test_warning_at_probe(board, rig, warnings):
    board.plug(rig)
    assert log_messages(board) == [(WARNING, text) for text in warnings] and board.bound()


@both
@pytest.mark.parametrize("look", ["sleep 3", level(30)], ids=["check", "change"])
def test_chip_is_enabled_again_after_a_brownout(board, model, look):
    board.start_display(model)
    board.run(f"{level(30)} && kms on && echo 1 >/sys/module/board_i2c/parameters/brown_out && "
              f"{look} && echo 0 >/sys/kernel/tracing/tracing_on")
    trace = board.trace()
    board.run("echo 1 >/sys/kernel/tracing/tracing_on")
    assert trace.rises("backlight") == 2 and trace.levels["backlight"] and not trace.broken
    # A change goes on to write its own level.
    assert [w[1:] for w in writes(trace)][-3 - (look == level(30)):][:3] == {
        LED: [(LEVEL, 52), (CONTROL, ON), (LEVEL, 30)],
        LAMP: [(CONTROL, 0), (LEVEL, 30), (CONTROL, ON)]}[model]
    assert read(board, "actual_brightness") == 30
    assert [severity for severity, text in log_messages(board) if "has reset" in text] == [WARNING]


def test_failed_turn_off_is_tried_again_before_the_signal_ends(board):
    board.start_display("rails-up")
    board.run("kms on && sleep 3")
    fail(board, 5)
    board.run("kms off")
    trace = board.trace()
    assert trace.is_off and [edge.wire for edge in trace.edges[-3:]] == ["backlight", "lvds", "vdd"]
    assert board.callbacks("auo-smbus-bl", ":", "sleep 10") == 0


def test_chip_that_does_not_answer_is_reported(board):
    board.start_display("absent")
    [(severity, text)] = log_messages(board)
    assert severity == ERROR and "no answer at address 0x2e" in text
    board.run(CYCLE)
    trace = board.valid_trace()
    assert (trace.rises("lvds"), trace.rises("backlight")) == (1, 0)
    assert_rails_off(board)


def test_reading_the_brightness_changes_nothing(board):
    board.start_display(LAMP)
    board.run("kms on && sleep 3 && echo 1 >/sys/module/board_i2c/parameters/brown_out")
    board.trace()
    assert read(board, "actual_brightness") == 0
    trace = board.trace(("vdd", "logic", "rail", "inverter", "backlight"))
    assert writes(trace) == [] and [edge[1:] for edge in trace.lines] == [("backlight", False)]


@pytest.mark.parametrize("model, scale", [(LAMP, "non-linear"), (LED, "unknown")])
def test_scale_is_what_the_edid_shows(board, model, scale):
    board.plug(model)
    assert board.run(f"cat {BACKLIGHT}/scale") == scale


def test_retries_of_a_failed_turn_off_are_limited(board):
    board.start_display("rails-up")
    board.run("kms on && sleep 3")
    fail(board, 1000)
    board.run("kms off && sleep 6")
    assert log_messages(board)[-1] == (ERROR, "the backlight may still be on: giving up")
    assert board.callbacks("auo-smbus-bl", ":", "sleep 60") == 0
