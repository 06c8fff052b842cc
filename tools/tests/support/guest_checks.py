# SPDX-License-Identifier: GPL-2.0-only
"""The guest that the tests use, with assertions on its log, trace and memory."""

import json
import re
import subprocess

from board.datasheets import DATASHEETS
from board.guest import SPLAT, TOP, TRACING, Guest

ERROR, WARNING, NOTICE, INFO = 3, 4, 5, 6
CYCLE = "kms on && kms off"
OUR_WARNING = r"(?m)^<[0-4]>\[.*?\] ((?:panel-auo-lvds|auo-smbus-bl).*)"
SELFTESTS, KUNIT_CASES = 6, 3


def assert_explained(messages):
    """check --log must have an explanation for whatever our drivers print in any test."""
    if messages:
        done = subprocess.run([TOP / "build/auo-panel", "check", "--json", "--log", "-"],
                              input="\n".join(messages).encode(), capture_output=True)
        result = json.loads(done.stdout)
        assert result["findings"] or result["notes"], messages
        assert "cannot explain" not in str(result["unchecked"]), result


class Board(Guest):
    def __init__(self, image, rigs, append="", quick=False, **options):
        """On the debug kernel, a quick guest keeps KASAN but disables kmemleak and lockdep."""
        self.debug = "CONFIG_DEBUG_KMEMLEAK=y" in (image / "kernel/.config").read_text()
        if quick:
            append += " kmemleak=off board_plug.lockdep=0"
        super().__init__(image, rigs, append, **options)
        self.kernel = self.run("uname -r")
        if self.debug and not quick:
            self.run("echo scan=off >/sys/kernel/debug/kmemleak")

    def take_log(self):
        """The messages since the last call, after asserting that they have no splat."""
        text = self.run("dmesg -c -r -s 1048576")
        assert not re.search(SPLAT, text), text
        return text

    def log(self, source="panel-auo-lvds panel"):
        """The level and text of one driver's messages since the last call."""
        text = self.take_log()
        assert_explained(re.findall(OUR_WARNING, text))
        return [(int(level), output) for level, output in
                re.findall(rf"^<(\d)>\[.*?\] {source}[^:]*: (.*)", text, re.M)
                if not re.match("probe with driver .* failed", output)]

    def start_display(self, name):
        """Plug a rig, and return its display's modes."""
        self.plug(name)
        return self.open_display()["modes"]

    def valid_trace(self, cycles=None):
        """Returns the trace, after asserting that it meets every limit and ends with all off."""
        trace = self.trace()
        assert not trace.broken
        assert trace.is_off
        if cycles is not None:
            assert [len(trace.intervals[name]) for name in ("T2", "T5", "T6", "T3")] == [cycles] * 4
        return trace

    def vdd_users(self):
        return int(self.run("cat /sys/kernel/debug/regulator/vdd*/use_count"))

    def assert_selftest_passes(self):
        self.run("exec 3>&-")
        text = self.run("auo_lvds_test")
        assert f"pass:{SELFTESTS} fail:0" in text, text
        assert f"skip:{SELFTESTS * (len(DATASHEETS) - 1)} " in text, text

    def reset(self):
        self.run("cd /sys/module; for p in i2c/parameters/spare i2c/parameters/failures "
                 "supply/parameters/fail_on supply/parameters/fail_off; do echo 0 >board_$p; done; "
                 "echo >board_i2c/parameters/edid; cd /")
        if self.plugged:
            self.unplug()
        self.run(f": >{TRACING}/trace")
        self.log()

    def leaks(self):
        """An object is reported once it is five seconds old and two scans agree."""
        return self.run("cd /sys/kernel/debug && for i in 1 2; do sleep 6; echo scan >kmemleak; "
                        "done && cat kmemleak && cd /")

    def assert_no_leak(self):
        """Only the debug kernel detects leaks. On any other, this checks the log for splats."""
        if self.debug:
            assert self.leaks() == ""
            assert self.run("grep debug_locks /proc/lockdep_stats").endswith(" 1")
        self.log()
