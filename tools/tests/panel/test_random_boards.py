# SPDX-License-Identifier: GPL-2.0-only
"""What must hold on any board, through any sequence of events, by the independent trace.

RANDOM_BOARDS in the environment is the number of boards. A failure names its board's seed.
"""

import json
import os
import re
from dataclasses import replace

import pytest

from board.bench import panel_lvds_rig
from board.guest import AUTOPROBE, MODULES, TRACING
from board.rig import HOST_NODES, LINES, build_dtb
from board.scenarios import BOOT_ON, REBOOT
from board.sequence import LDB_PHY, Trace
from edids import BLOBS
from guest_checks import WARNING, Board
from host import reported, tool_json
from patches.panel_simple import models
from random_boards import (FUNCTIONS, LOSSES, PICTURE_CUT, SHARED, SIGNAL_FIRST, SLOW, UNFIXABLE,
                           UNSWITCHED, draw)

pytestmark = pytest.mark.full

# Each group shares one boot, apart from its last board, which ends with a reboot.
GROUP = 20
GROUPS = int(os.environ.get("RANDOM_BOARDS", 40)) // GROUP
TREE = "/sys/firmware/devicetree/base/rigs"
# The warnings that the module may log, on boards with each of these faults
EXPECTED_WARNINGS = {UNSWITCHED: "nothing switches VDD", SHARED: "VDD stays on", SLOW: "T2 allows"}


def with_panel_lvds(drawn):
    """The same board and events, with a power cycle for each loss of a supplier, which can crash
    that driver."""
    [model] = models(drawn.rig.model)
    rig = replace(drawn.rig, compatible="panel-lvds", extra=panel_lvds_rig(model).extra)
    return drawn._replace(name=f"{drawn.name}-stock", rig=rig, events=[
        "kms off && kms on" if event.startswith(LOSSES) else event
        for event in drawn.events])


def may_run_unpowered(drawn):
    return SIGNAL_FIRST in drawn.unfixable or PICTURE_CUT in drawn.unfixable


def start(image, draws, append=""):
    everything = [*draws, *(with_panel_lvds(drawn) for drawn in draws if may_run_unpowered(drawn))]
    board = Board(image, {drawn.name: drawn.rig for drawn in everything},
                  f"fw_devlink=on {append}", quick=True, modules=f"{MODULES} panel-lvds")
    # The kernel turns unused regulators off 30 s after its boot. Let that pass.
    board.run(f"{'; '.join(FUNCTIONS)}; mkdir /rigs && mount --bind {TREE} /rigs && sleep 31")
    return board


def run_events(board, drawn):
    """Boot the board and run its events, in one command. Returns the text of the trace."""
    board.plugged, rig = drawn.name, drawn.rig
    board.set("i2c.edid", BLOBS[rig.model].hex() * rig.ddc)
    steps = [f"echo /rigs/{drawn.name} >/sys/kernel/debug/board/plug",
             board.command("plug", "gpio"),
             *(f"echo {board.gpio_base + LINES.index(line)} >/sys/kernel/debug/board/drive"
               for line in drawn.high if line != "lvds"),
             *[board.command("signal", "syscon")] * ("lvds" in drawn.high and rig.bridge == "ldb"),
             f": >{TRACING}/trace"]
    if rig.host_first:
        steps += [f"echo 0 >{AUTOPROBE}", board.command("plug", *HOST_NODES),
                  f"echo 1 >{AUTOPROBE}"]
    steps += [board.command("plug", *(node for node in rig.nodes() if node != "gpio")),
              "test -c /dev/dri/card0",
              "exec 3<>/dev/dri/card0", *drawn.events, "wait", "bl 1 0" if rig.backlight else ":",
              "kms on", "mark picture", "kms off", "exec 3>&-", "sleep 1"]
    board.run(" && ".join(steps))
    text = board.trace_text()
    if "lvds" in drawn.high and rig.bridge == "ldb":
        # The LDB's driver restarts its signal at the first mode set, whatever the panel's does.
        text = re.sub(rf".* reg={LDB_PHY:x} .*", "", text, count=1)
    return text


def levels_at(trace, us):
    levels = dict(trace.initial)
    return levels | {edge.wire: edge.level for edge in trace.edges if edge.us <= us}


def marks(text, word):
    return [int(found.replace(".", "")) for found in
            re.findall(rf"([\d.]+): tracing_mark_write: {word}", text)]


def high_at_end(trace):
    """The signal is always off by then."""
    return tuple(line for line in LINES if trace.line_levels[line])


def can_lose_the_vote(image, drawn):
    """gpio-shared-proxy takes the first user's level for the default, and lets any user change it.
    With regulator-boot-on, the other regulator can therefore turn VDD off at any time."""
    return drawn.rig.shared == "gpio" and BOOT_ON in drawn.rig.vdd_extra and (
        "CONFIG_GPIO_SHARED=y" in (image / "kernel/.config").read_text())


def assert_check_warns(image, drawn, work):
    build_dtb(image / "kernel/source", {drawn.name: drawn.rig}, work / "board.dtb")
    warned = reported(tool_json("check", work / "board.dtb", status=1))
    assert {UNFIXABLE[reason][1] for reason in drawn.unfixable} <= set(warned)


def assert_limits(image, drawn, trace, broken, work):
    """Every limit is met, unless no driver could meet it, and then check warns."""
    allowed = {name for reason in drawn.unfixable for name in UNFIXABLE[reason][0]}
    if trace.levels["vdd"]:
        broken = broken | {"T3": "VDD stays on at the end"}
    assert {name: how for name, how in broken.items() if name not in allowed} == {}
    assert not trace.levels["lvds"] and not trace.levels["backlight"]
    if drawn.unfixable:
        assert_check_warns(image, drawn, work)


def assert_picture_returns(drawn, trace, text):
    [picture] = marks(text, "picture")
    assert levels_at(trace, picture) == {"vdd": True, "lvds": True,
                                         "backlight": drawn.rig.backlight}
    for before, after in zip(marks(text, "before"), marks(text, "after"), strict=True):
        was, now = levels_at(trace, before), levels_at(trace, after)
        assert not (was["vdd"] and was["lvds"]) or all(now[wire] >= was[wire] for wire in was)


def assert_measure_is_right(board, drawn, high):
    """auo-panel sees only this board's part of the device tree."""
    rig, part = drawn.rig, f"{TREE}/{drawn.name}"
    output, status = board.try_run(
        f"mount -t tmpfs none {TREE} && cp /rigs/[#r]* {TREE} && mkdir {part} && "
        f"mount --bind /rigs/{drawn.name} {part} && auo-panel measure --json; s=$?; "
        f"umount {part} {TREE}; sleep 1; (exit $s)")
    results = {name: row["result"] for name, row in json.loads(output)["sequence"].items()}
    trace = board.trace(high)
    assert status == int(set(results.values()) != {"ok"})

    # What software cannot see: a line without a driver, or an instant within a long call
    hidden = {"T5", "T6"} if not rig.backlight else set()
    hidden |= {"T2", "T3"} if SIGNAL_FIRST in drawn.unfixable else set()
    hidden |= {"T2", "T3", "T4"} if rig.shared == "gpio" and not rig.enable_gpio else set()
    hidden |= {"T2"} if drawn.latest_t2 > 50 or SLOW in drawn.unfixable else set()
    for name, result in results.items():
        is_met = bool(trace.intervals[name]) and name not in trace.broken
        assert result == ("ok" if is_met else "broken") or (
            result == "unknown" and name in hidden), (name, result, trace.intervals[name], output)


def assert_no_warning(board, drawn):
    expected = [text for reason, text in EXPECTED_WARNINGS.items() if reason in drawn.unfixable]
    logged = board.log("(?:panel-auo-lvds|auo-smbus-bl) ")
    assert [text for level, text in logged
            if level <= WARNING and not any(words in text for words in expected)] == []


def assert_no_longer_unpowered_than_stock(board, drawn, trace):
    """After the boot, the module may take 20 ms longer to probe, and the first of the two runs
    may take 40 ms longer to set the board's oscillator."""
    stock = with_panel_lvds(drawn)
    theirs = Trace(run_events(board, stock), stock.rig, board.gpio_base, drawn.high).unpowered
    board.unplug()
    board.run("dmesg -c >/dev/null")
    slack = 2000 + 60_000 * (PICTURE_CUT in drawn.unfixable)
    # The regulator core sleeps for a long delay in whole ticks, whichever driver called it.
    slack += 10_000 * bool(re.search(r"(ramp-delay|startup-delay-us) = <\d{5}",
                                     drawn.rig.vdd_extra + drawn.rig.converter_extra *
                                     drawn.rig.converter))
    # Without a backlight, a cut picture looks like a panel that was just turned off, and gets T4.
    slack += trace.limits["T4"][0] * (PICTURE_CUT in drawn.unfixable and not drawn.rig.backlight)
    assert max(trace.unpowered.values()) <= max(theirs.values(), default=0) + slack


def check_board(image, board, drawn, work, reboot=False):
    print(f"{drawn.name}: {drawn}")
    text = run_events(board, drawn)
    trace = Trace(text, drawn.rig, board.gpio_base, drawn.high)
    if can_lose_the_vote(image, drawn):
        assert_check_warns(image, drawn, work)
        assert_no_warning(board, drawn)
        board.unplug()
        return
    broken = trace.broken
    if PICTURE_CUT in drawn.unfixable or drawn.is_blind:
        [first] = marks(text, "first")
        broken = {name: how for us, name, how in trace.violations if us > first}

    assert_limits(image, drawn, trace, broken, work)
    assert_picture_returns(drawn, trace, text)
    assert_measure_is_right(board, drawn, high_at_end(trace))
    assert_no_warning(board, drawn)
    if drawn.loses_picture:
        # The kernel unbinds any panel's driver with its supplier, and panel-lvds never comes back.
        # Only the first mode set can end the signal that then runs unpowered.
        trace.unpowered = {start: us for start, us in trace.unpowered.items() if start > first}
    assert may_run_unpowered(drawn) or not trace.unpowered

    if reboot:
        earlier = len(board.console)
        board.run(f"exec 3<>/dev/dri/card0 && {drawn.before_reboot}")
        last = board.trace_of_reboot(high_at_end(trace), earlier)
        assert last.rises("lvds") == 1
        assert_limits(image, drawn, last, last.broken, work)
        return
    board.unplug()
    if trace.unpowered:
        assert_no_longer_unpowered_than_stock(board, drawn, trace)


@pytest.mark.parametrize("group", range(GROUPS))
def test_random_boards(image, group, tmp_path):
    *draws, last = (draw(group * GROUP + index) for index in range(GROUP))
    with start(image, draws) as board:
        for drawn in draws:
            check_board(image, board, drawn, tmp_path)
    with start(image, [last], REBOOT) as board:
        check_board(image, board, last, tmp_path, reboot=True)


def test_pwm_ends_its_period_before_vdd(image, tmp_path):
    """The bootloader lit only the backlight. The second time, the board's oscillator is already
    set, so the first mode set follows the probe within one period of the PWM."""
    drawn = draw(1339)
    assert drawn.rig.pwm and drawn.high == ("backlight",)
    drawn = drawn._replace(events=["kms on", "mark first"])
    with start(image, [drawn]) as board:
        check_board(image, board, drawn, tmp_path)
        check_board(image, board, drawn, tmp_path)
