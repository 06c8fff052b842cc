# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel measure and report, compared with the emulated board's own trace."""

import json
import re

import pytest

from board.datasheets import DATASHEETS, GENERIC, MEANINGS, SEQUENCES
from board.guest import MODULES
from board.rig import Rig
from board.sequence import describe
from edids import panel_timing
from guest_checks import Board
from host import has_values, run

pytestmark = pytest.mark.full

OTHER = 'data-mapping = "jeida-18";' + panel_timing(65000, (1024, 24, 136, 160), (768, 3, 6, 29))


def slow_parent(dtb):
    for name in "on-ms", "off-ms":
        run("fdtput", dtb, "/rigs/rig/rail", name, 100)


ON_AN_LDB = {
    "regulator": {"model": "b154ew02"}, "gpio": {"model": "b154pw02", "enable_gpio": True},
    "off-on-delay": {"model": "b154pw02", "vdd_extra": "off-on-delay-us = <500000>;"},
    "slow-parent": {"model": "b154pw02", "parent": True, "edit": slow_parent},
    "generic": {"model": GENERIC, "compatible": GENERIC, "extra": OTHER, "marks": ("",)}}


def boot(image, model, append="", modules=MODULES, edit=None, **fields):
    board = Board(image, {"rig": Rig(model, at_boot=True, **fields)}, quick=True, append=append,
                  modules=modules, edit=edit)
    board.wait_for_display()
    return board


def measure(board, status, options=""):
    """Returns the intervals that measure printed, and the trace."""
    board.trace()
    text, got = board.try_run(f"auo-panel measure --json {options}")
    assert got == status, text
    return json.loads(text)["sequence"], board.trace()


def assert_bounds_hold(sequence, trace, cycles, within=None):
    """The first power-on and the last power-off are not part of a cycle."""
    for name, row in sequence.items():
        lengths = trace.intervals[name][name in ("T2", "T5"):][:cycles]
        assert len(lengths) == len(row["bounds_ms"]) == cycles
        for us, (low, high) in zip(lengths, row["bounds_ms"]):
            assert round(1000 * low) <= us <= round(1000 * high), name
            assert not within or high - low < within, name


def results(sequence):
    return {name: row["result"] for name, row in sequence.items() if not row["ok"]}


@pytest.mark.parametrize("name", ON_AN_LDB)
def test_bounds_on_an_ldb_are_within_1_ms(image, name):
    with boot(image, **ON_AN_LDB[name]) as board:
        sequence, trace = measure(board, 0, "--repeat 3")
        assert_bounds_hold(sequence, trace, cycles=3, within=1)
        assert not trace.broken and trace.is_off and board.log() == []
        if name == "gpio":
            table = board.run("auo-panel measure")
            for interval, limit in SEQUENCES[board.rig.model].limits.items():
                assert re.search(rf"(?m)^{interval} {re.escape(MEANINGS[interval])} +[\d.]+ to "
                                 rf"[\d.]+ +{describe(limit)} +ok$", table), table
            assert has_values(table, "T1", "T7")


def test_startup_delay_widens_the_bounds_only_by_the_slack_of_its_sleep(image):
    """The kernel may sleep a quarter longer than the 8 ms."""
    with boot(image, "b150xg02", vdd_extra="startup-delay-us = <8000>;") as board:
        sequence, trace = measure(board, 0, "--repeat 3")
        assert_bounds_hold(sequence, trace, cycles=3, within=1 + 8 / 4)
        assert not trace.broken


@pytest.mark.parametrize("fields, broken", [({"bridge": "sn65dsi84", "smbus": ""}, {}),
                                            ({"bridge": "slow-encoder"}, {"T2": "broken"})],
                         ids=["sn65dsi84", "slow"])
def test_bounds_behind_a_bridge(main_image, fields, broken):
    with boot(main_image, "b154ew02", **fields) as board:
        sequence, trace = measure(board, int(bool(broken)), "--repeat 2")
        assert_bounds_hold(sequence, trace, cycles=2)
        assert results(sequence) == broken and set(trace.broken) == set(broken)
        assert board.try_run("auo-panel measure")[0].count("BROKEN") == len(broken)


@pytest.mark.parametrize("model", DATASHEETS)
def test_sn65dsi84_on_a_100_khz_bus_meets_t2(image, model):
    """This is the default wiring of a Raspberry Pi."""
    with boot(image, model, bridge="sn65dsi84") as board:
        sequence, trace = measure(board, 0)
        assert_bounds_hold(sequence, trace, cycles=1)
        assert not trace.broken and board.log() == []


@pytest.mark.parametrize("fields, expected", [
    ({"vdd_extra": "regulator-always-on;"}, dict.fromkeys(("T2", "T3", "T4"), "broken")),
    ({"backlight": False}, dict.fromkeys(("T5", "T6"), "unknown")),
    ({"shared": "gpio"}, dict.fromkeys(("T2", "T3", "T4"), "unknown")),
    ({"bridge": "free-encoder"}, {"T2": "unknown", "T3": "unknown", "T4": "broken"})],
    ids=["always-on", "no-backlight", "shared-gpio", "free-running-encoder"])
def test_interval_that_cannot_be_seen_is_never_ok(main_image, fields, expected):
    with boot(main_image, "b154ew02", **fields) as board:
        sequence, _ = measure(board, 1)
        assert results(sequence) == expected
        assert all(sequence[name]["bounds_ms"] == [] for name in expected
                   if name != "T4" or "bridge" not in fields)


def test_wide_bounds_are_not_blamed_on_the_bridge(main_image):
    """Software cannot see when this switch closes in its 100 ms, and T2 is in fact met."""
    with boot(main_image, "b154ew02", vdd_driver="test,supply",
              vdd_extra="on-ms = <100>;") as board:
        sequence, trace = measure(board, 1)
        assert results(sequence) == {"T2": "unknown"} and not trace.broken and board.log() == []


def test_signal_in_the_last_cycle_is_no_interruption(main_image):
    with boot(main_image, "b154ew02") as board:
        output = board.run(
            "{ auo-panel measure & } && while grep -q 'vdd off: 0 ' "
            "/sys/kernel/debug/auo-lvds-*/sequence; do sleep 0.05; done && kill $! && wait $!")
        assert output.count(" ok") == 5


def test_display_is_restored_and_a_master_is_respected(main_image):
    state = "cat /sys/class/drm/card0-LVDS-1/enabled"
    with boot(main_image, "b150xg02", append="drm_kms_helper.fbdev_emulation=1") as board:
        board.open_display()
        board.run("kms on")
        board.trace()
        output, status = board.try_run("auo-panel measure")
        assert status == 1 and "compositor" in output and board.trace().lines == []

        board.run("kms release")
        before = board.run("grep -E 'fb=|mode:' /sys/kernel/debug/dri/0/state")
        board.run("auo-panel measure")
        assert board.run("grep -E 'fb=|mode:' /sys/kernel/debug/dri/0/state") == before
        assert board.run(state) == "enabled"

        for signal, seconds in (("TERM", 2.0), ("INT", 2.3), ("HUP", 2.6)):
            output, status = board.try_run(
                f"timeout -s {signal} {seconds} auo-panel measure --repeat 1000")
            assert status == 1 and has_values(output, "interrupted", 1000, "T4"), output
            assert board.run("grep -E 'fb=|mode:' /sys/kernel/debug/dri/0/state") == before
        trace = board.trace(high=("vdd", "backlight", "lvds"))
        assert not trace.broken and all(trace.levels.values())

        # Without another program, the kernel's console gets the display back.
        board.run("exec 3>&-; auo-panel measure")
        assert "fbcon" in board.run("grep -A3 -E '^plane' /sys/kernel/debug/dri/0/state")
        assert board.run(state) == "enabled"


def test_measure_refuses_without_a_panel_of_ours(main_image):
    with Board(main_image, {"rig": Rig("b154ew02", at_boot=True)}, quick=True,
               modules=MODULES.replace("panel-auo-lvds ", "")) as board:
        output, status = board.try_run("auo-panel measure")
        assert status == 1 and has_values(output, "/rigs/rig/panel", "auo-panel check")
        board.run("modprobe panel-auo-lvds")
        board.wait_for_display()
        output, status = board.try_run("mount -t tmpfs none /sys/kernel/debug; auo-panel measure")
        assert status == 1 and "debugfs" in output and board.trace().rises("vdd") == 0
        board.run("mount -t tmpfs none /sys/firmware")
        for command in "measure", "report":
            # Neither command takes a DTB, so its error must not ask for one.
            output, status = board.try_run(f"auo-panel {command}")
            assert status == 1 and "/sys/firmware" in output and ".dtb" not in output
    with boot(main_image, "b154ew02", compatible="panel-lvds", modules=f"{MODULES} panel-lvds",
              extra=f"width-mm = <304>; height-mm = <228>; {OTHER}", ldb_khz=65000) as board:
        output, status = board.try_run("auo-panel measure")
        assert status == 1 and "panel-auo-lvds" in output and board.trace().rises("vdd") == 0
        board.run("auo-panel check --errors-only")
        board.run("mkdir -p /etc && printf 'board=a.dtb\\nmodel=B154EW02\\n' >/etc/auo-panel.conf")
        text, status = board.try_run("auo-panel check --errors-only --json")
        assert status == 1 and [(item["severity"], item["id"]) for item in json.loads(text)[
            "findings"]] == [("error", "no-panel")]


SECRETS = ["10000000c0ffee42", "b8:27:eb:12:34:56", "192.168.17.23", "fe80::ba27:ebff:fe12:3456",
           "SN0815X", "123e4567-e89b-12d3-a456-426614174000", "alices-pi", "alice@example.org"]
SPELLINGS = ('SN: SECRET1, S/N SECRET2, serial-number = "SECRET 3", Serial  : SECRET4 '
             "::ffff:10.77.88.99 b827.eb12.3456")


def test_report_has_the_results_and_no_identifier(main_image):
    def add_serial(dtb):
        run("fdtput", "-t", "s", dtb, "/", "serial-number", SECRETS[0])
        run("fdtput", "-t", "s", dtb, "/", "model", "V2P-CA9 <b> *beta* a_b")

    with boot(main_image, "b154ew02", bridge="sn65dsi84", edit=add_serial,
              append=f"smsc95xx.macaddr={SECRETS[1]} ip={SECRETS[2]}") as board:
        board.set("i2c.link_errors", 0x80)
        board.run(f"hostname {SECRETS[6]} && echo 'usb 1-1: SerialNumber: {SECRETS[4]}' >/dev/kmsg")
        board.run(f"echo 'imx-drm display: {' '.join(SECRETS[:4])} serial: {SECRETS[4]} "
                  f"{SECRETS[5]} {SECRETS[7]} end' >/dev/kmsg")
        board.run(f"echo 'imx-drm display: {SPELLINGS}' >/dev/kmsg")
        printed = board.run("cd /tmp && auo-panel report")
        assert "auo-panel-report.md" in printed and "repository" in printed
        report = board.run("cat auo-panel-report.md")
        assert not [secret for secret in SECRETS if secret in report] and " end" in report
        assert not re.search(r"SECRET|88\.99|eb12", report) and r"\<b\> \*beta\* a_b" in report
        assert has_values(report, "V2P-CA9", board.kernel, "B154EW02", "/rigs/rig/i2c/bridge@2d",
                          "sn65dsi83 2-002d: Unexpected link status 0x80")
        assert re.search(r"(?m)^error: 2-002d: ", report)
        assert len(re.findall(r"(?m)^T\d .* ok\r?$", report)) == 5
        assert "auo-panel-report-2.md" in board.run("auo-panel report")
        assert board.run("cat auo-panel-report.md") == report
