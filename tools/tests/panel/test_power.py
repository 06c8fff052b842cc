# SPDX-License-Identifier: GPL-2.0-only
"""The power sequence in unusual circumstances, with the module and the upstream driver alone."""

import re

import pytest

from board.guest import MODULES, OURS, SUSPEND, TRACING, UPSTREAM
from board.rig import Rig
from board.scenarios import BOOT_ON
from edids import BLOBS
from guest_checks import CYCLE, WARNING, Board

MODEL = "b154pw04"
OPEN, OPEN_BOTH = "exec 3<>/dev/dri/card0", "exec 3<>/dev/dri/card0 4<>/dev/dri/card1"
REGULATOR_EVENT_OVER_CURRENT, REGULATOR_EVENT_DISABLE = 0x02, 0x80
PADS = {"write-only": "write-only;", "write-only-low": "write-only; active-low;"}
RIGS = {
    "plain": Rig(MODEL),
    "host-first": Rig(MODEL, host_first=True),
    "smbus": Rig(MODEL, smbus="", logic_extra=BOOT_ON),
    "shared-switch": Rig(MODEL, twin=True, converter=True),
    "own-switch": Rig(MODEL, twin=True, enable_gpio=True),
    "longer": Rig(MODEL, ddc=True, extra="""power-cycle-delay-ms = <700>;
        backlight-on-delay-ms = <260>; backlight-off-delay-ms = <230>;"""),
    "invalid": Rig(MODEL, extra="""power-cycle-delay-ms = <399>; backlight-on-delay-ms = <5001>;
        backlight-off-delay-ms = "300 ms"; power-on-delay-ms = <100>;"""),
    "signal-first": Rig(MODEL, bridge="free-encoder"),
    "signal-first-held": Rig(MODEL, bridge="free-encoder", vdd_extra="off-on-delay-us = <500000>;"),
    "transmitter-gpio": Rig(MODEL, bridge="free-encoder", transmitter_gpio=True),
    "pwm": Rig(MODEL, pwm=True),
    **{name: Rig(MODEL, power="power-supply = <&v2m_fixed_3v3>;", enable_gpio=True, pad=pad)
       for name, pad in PADS.items()},
    "faulty": Rig(MODEL, vdd_driver="test,supply"),
}
module_only = pytest.mark.parametrize("booted", [OURS], indirect=True)


@pytest.fixture(scope="module", params=[OURS, UPSTREAM])
def booted(request, image):
    with Board(image, RIGS, quick=True, modules=MODULES.replace(OURS, request.param)) as guest:
        guest.has_extras = request.param == OURS
        yield guest


@module_only
def test_t4_counts_from_a_shared_switch_above_a_converter(board):
    board.plug("shared-switch")
    board.run(f"{OPEN_BOTH} && kms on 3>&4 && {CYCLE} && sleep 1 && kms off 3>&4 && {CYCLE} && "
              "exec 4>&-")
    [off_for] = board.trace().intervals["T4"]
    assert 410_000 <= off_for <= 1.01 * 410_000
    assert [level for level, output in board.log() if "VDD stays on" in output] == [WARNING]


def test_shared_supply_does_not_delay_a_panel_that_its_own_switch_kept_off(board):
    board.plug("own-switch")
    before, _, after, _ = board.run(
        f"{OPEN_BOTH} && {CYCLE} && kms on 3>&4 && kms off 3>&4 && cat /proc/uptime && kms on && "
        "cat /proc/uptime && kms off && exec 4>&-").split()
    # T1, T2 and T5 take 225 ms, and T7 and T4 would add 410.
    assert float(after) - float(before) < 0.4
    assert board.trace().intervals["T4"][0] >= 410_000


def test_time_before_a_slow_regulator_switches_does_not_count_towards_t1(board):
    board.start_display("faulty")
    board.set("supply.on_ms", 8)
    board.run(CYCLE)
    board.set("supply.on_ms", 0)
    board.valid_trace(cycles=1)


@pytest.mark.parametrize("event", [REGULATOR_EVENT_OVER_CURRENT | REGULATOR_EVENT_DISABLE,
                                   REGULATOR_EVENT_DISABLE])
def test_fault_event_leaves_the_enable_count_balanced(board, event):
    board.start_display("faulty")
    board.run(f"kms on && echo {event} >/sys/module/board_supply/parameters/fault && kms off && "
              f"{CYCLE}")
    trace = board.trace()
    assert trace.rises("vdd") == 2 and trace.intervals["T4"][0] >= 410_000 and trace.is_off
    assert board.vdd_users() == 0


@pytest.mark.parametrize("rig, lines", [("plain", ("backlight",)), ("plain", ()), ("pwm", ()),
                                        ("smbus", ("logic", "backlight"))],
                         ids=["at-probe", "by-user-space", "pwm", "smbus"])
def test_backlight_is_off_until_t5_whenever_it_is_written(board, rig, lines):
    """The second write falls in the wait for T4."""
    write = "echo 0 >$(echo /sys/class/backlight/*)/bl_power"
    high = board.boot_off(rig, lines)
    board.plug_the_rest(then=f"{write * board.has_extras or ':'} && {OPEN} && "
                        f"{{ (sleep 0.1; {write}) & {CYCLE}; }}")
    trace = board.trace(high)
    assert [edge[1:] for edge in trace.edges[:3 + bool(lines)]] == [
        *[("backlight", False)] * bool(lines), ("vdd", True), ("lvds", True), ("backlight", True)]
    assert not trace.broken and len(trace.intervals["T5"]) == 1


def test_t6_holds_with_a_pwm_that_finishes_its_period(board):
    board.start_display("pwm")
    board.run(CYCLE)
    assert board.valid_trace(cycles=1).intervals["T6"][0] < 206_000


@pytest.mark.parametrize("rig", PADS)
def test_enable_gpio_that_cannot_be_read_back(board, rig):
    board.start_display(rig)
    board.run(f"{CYCLE} && {CYCLE}")
    assert len(board.valid_trace(cycles=2).intervals["T4"]) == 1 and board.log() == []


@module_only
def test_signal_that_starts_first_does_not_wait_for_t4(board):
    board.start_display("signal-first")
    board.run(f"{CYCLE} && {CYCLE}")
    assert max(board.trace().unpowered.values()) < 1000


@module_only
def test_signal_that_starts_first_does_not_wait_for_an_off_on_delay_that_is_long_over(board):
    board.plug("signal-first-held")
    board.run(f"sleep 1 && {board.command('reprobe', 'panel')} && {OPEN} && {CYCLE}")
    assert max(board.trace().unpowered.values()) < 1000


@module_only
def test_transmitter_gpio_keeps_the_sequence_on_a_host_whose_pixels_start_first(board):
    board.start_display("transmitter-gpio")
    board.run(f"{CYCLE} && {CYCLE}")
    trace = board.valid_trace(cycles=2)
    assert len(trace.intervals["T4"]) == 1 and not trace.unpowered and board.log() == []
    assert [edge[1:] for edge in trace.lines if edge.wire in ("logic", "vdd")][:4] == [
        ("logic", True), ("vdd", True), ("vdd", False), ("logic", False)]


def delays_in_ms(board, rig):
    board.set("i2c.edid", BLOBS[MODEL].hex())
    board.start_display(rig)
    board.run(f"{CYCLE} && {CYCLE}")
    intervals = board.valid_trace(cycles=2).intervals
    return [intervals[name][0] // 10_000 * 10 for name in ("T4", "T5", "T6")]


def test_module_alone_takes_longer_delays(board):
    assert delays_in_ms(board, "longer") == (
        [710, 270, 240] if board.has_extras else [410, 210, 210])
    assert board.log() == []


def test_invalid_delays_leave_those_of_the_datasheet(board):
    assert delays_in_ms(board, "invalid") == [410, 210, 210]
    assert board.log() == board.has_extras * [
        (WARNING, "power-cycle-delay-ms is 399, must be 400 to 5000; using 400"),
        (WARNING, "backlight-on-delay-ms is 5001, must be 200 to 5000; using 200"),
        (WARNING, "backlight-off-delay-ms must be one cell; using 200")]


def first_to_suspend(board, before):
    """Run a command and suspend. Returns "panel" or "host"."""
    log = f"{TRACING}/instances/pm"
    return re.findall(r"callback_start: \S* (\S+), .*, (?:bus|power domain) \[suspend]", board.run(
        f"mkdir {log} && echo device_pm_callback_start >{log}/set_event && {before} && "
        f"{SUSPEND} && grep -E ' (panel|host),' {log}/trace && rmdir {log}"))[0]


@pytest.mark.parametrize("enabled", [True, False])
@pytest.mark.parametrize("rig", ["plain", "host-first"])
def test_suspend_turns_vdd_off_and_resume_restores_the_state(board, rig, enabled):
    board.start_display(rig)
    first = first_to_suspend(board, "kms on" if enabled else CYCLE)
    assert first == ("panel" if board.rig.host_first and not board.has_extras else "host")
    assert board.vdd_users() == enabled
    board.run("kms off")
    board.valid_trace(cycles=1 + enabled)
    assert board.log() == []


@pytest.mark.parametrize("enable_gpio", [False, True])
def test_vdd_on_a_gpio_expander_is_off_in_suspend(image, enable_gpio):
    """The host's probe is never deferred, so nothing else orders it after the expander."""
    rig = Rig(MODEL, pad="expander", enable_gpio=enable_gpio, at_boot=True)
    with Board(image, {"rig": rig}, modules=MODULES.replace("board-pm", "").replace(
            "arcpgu", "")) as board:
        board.run("sleep 1 && modprobe arcpgu && modprobe board-pm")
        board.open_display()
        board.run(f"kms on && {SUSPEND} && kms off")
        board.valid_trace(cycles=2)
        assert board.log() == []


@pytest.mark.full
def test_t4_counts_from_the_restore_after_hibernation(image):
    """The kernel writes its image to a RAM disk, and at once restores it.

    Linux 6.1 cannot open its own swap device for that, so there the hibernation is aborted.
    """
    aborts = "if (snapshot_test)\n\t\tmode |= FMODE_EXCL" in (
        image / "kernel/source/kernel/power/swap.c").read_text()
    log = f"{TRACING}/instances/pm"
    with Board(image, {"rig": Rig(MODEL)}, quick=True, megabytes=768) as board:
        board.start_display("rig")
        board.run("modprobe brd rd_nr=1 rd_size=200000 && mkswap /dev/ram0 && swapon /dev/ram0 && "
                  "echo 1:0 >/sys/power/resume && echo test_resume >/sys/power/disk && "
                  f"mkdir {log} && echo mono >{log}/trace_clock && {CYCLE} && sleep 2 && "
                  f"echo device_pm_callback_start >{log}/set_event && "
                  f"{'!' * aborts} echo disk >/sys/power/state && {CYCLE}")
        restored = re.findall(r"([\d.]+): .* early .*\[restore]",
                              board.run(f"grep ' panel,' {log}/trace"))
        rises = [edge.us for edge in board.valid_trace(cycles=2).edges if edge[1:] == ("vdd", True)]
        assert not restored if aborts else rises[1] - 1e6 * float(restored[0]) >= 410_000
