# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: rigs that are plugged into QEMU's vexpress-a9, and their traces."""

import contextlib
import json
import re
import signal
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Any

from board.machine import TOP, TRACING, GuestError, Machine, script
from board.rig import HOST_NODES, LINES, Rig, build_dtb
from board.sequence import Trace

__all__ = ["TOP", "TRACING", "Guest", "GuestError", "build_image", "script"]

EVENTS = "gpio:gpio_value regmap:regmap_reg_write i2c:i2c_write i2c:i2c_read"
CALLBACKS = "timer_expire_entry hrtimer_expire_entry workqueue_execute_start"
MODULES = ("gpio-sim gpio_backlight board-plug board-supply board-i2c board-dsi board-pm "
           "board-consumer board-gpio board-pwm gpio-pca953x "
           "auo-smbus-bl panel-auo-lvds fsl-ldb lvds-codec ti-sn65dsi83 arcpgu")
# The out-of-tree module, and the upstream driver built without the extras
OURS, UPSTREAM = "panel-auo-lvds", "panel-auo-lvds-core"
AUTOPROBE = "/sys/bus/platform/drivers_autoprobe"
# Every phase of suspending devices, and then immediately every phase of resuming them
SUSPEND = "echo platform >/sys/power/pm_test && echo mem >/sys/power/state"
SUSPENDS = {"mem": SUSPEND, "s2idle": SUSPEND.replace("mem", "freeze"),
            "aborted": SUSPEND.replace("platform", "devices")}
SPLAT = "WARNING:|BUG:|Oops|KASAN|Call trace|Backtrace|[Uu]nbalanced|lockdep is turned off"


def module_file(image: Path, name: str) -> Path:
    return next((image / "root/lib/modules").glob(f"*/{name}.ko"))


def build_image(kernel: str, *fragments: Path) -> Path:
    return script("board/image.sh", script("board/kernel.sh", kernel, *fragments))


class Guest(Machine):
    def __init__(self, image: Path, rigs: dict[str, Rig], append: str = "",
                 files: dict[str, bytes] | None = None, modules: str = MODULES,
                 edit: Callable[[Path], None] | None = None, megabytes: int = 256,
                 cpus: int = 1) -> None:
        """edit may change the compiled device tree before the boot."""
        self.rigs = rigs
        super().__init__()
        build_dtb(image / "kernel/source", rigs, self.dtb, cpus)
        if edit:
            edit(self.dtb)
        self.at_boot = any(rig.at_boot for rig in rigs.values())
        self.plugged = next(iter(rigs)) if self.at_boot else ""
        if not self.at_boot and "fw_devlink=" not in append:
            # fw_devlink finds the cycle in the OF graph only if the rig's node is plugged first.
            append += " fw_devlink=off"
        self.start(image, ["-M", "vexpress-a9", "-m", str(megabytes), "-audiodev", "none,id=a",
                           "-global", "pl041.audiodev=a", "-serial", f"file:{self.work}/console",
                           "-qmp", f"unix:{self.work}/qmp,server=on,wait=off"],
                   append, files or {}, cpus)
        try:
            self.run(f"echo {EVENTS} >{TRACING}/set_event && modprobe -a {modules}")
            self.gpio_base = self.find_gpio_base()
        except BaseException:
            self.close()
            raise

    def find_gpio_base(self) -> int:
        """Trace events number GPIOs globally. Every rig's chip gets the same numbers."""
        chip = f"{next(iter(self.rigs))} gpio"
        if not self.at_boot:
            self.run(f"board plug {chip} && board unplug {chip}")
        return int(re.findall(r"gpio_value: (\d+) set 1", self.run(f"cat {TRACING}/trace"))[0])

    def command(self, action: str, *nodes: str) -> str:
        """The shell command to plug, unplug or reprobe nodes of the current rig."""
        return f"board {action} {self.plugged} {' '.join(nodes)}"

    @property
    def rig(self) -> Rig:
        return self.rigs[self.plugged]

    def plug(self, name: str, without: tuple[str, ...] = ()) -> None:
        self.plugged = name
        if self.rig.host_first:
            # A probe that is deferred would move the host behind the panel again.
            self.run(f"echo 0 >{AUTOPROBE} && {self.command('plug', *HOST_NODES)} && "
                     f"echo 1 >{AUTOPROBE}")
        self.run(self.command("plug", *(n for n in self.rig.nodes() if n not in without)))

    def line_file(self, line: str, name: str) -> str:
        chip = "$(echo /sys/bus/platform/devices/gpio/gpiochip*)"
        return f"{chip}/sim_gpio{LINES.index(line)}/{name}"

    def boot_off(self, name: str, pulled_up: tuple[str, ...] = ()) -> tuple[str, ...]:
        """Plug only a rig's GPIO chip, with all lines as inputs. Returns the high lines."""
        self.plug(name, without=tuple(self.rigs[name].nodes())[1:])
        for line in pulled_up:
            self.run(f"echo pull-up >{self.line_file(line, 'pull')}")
        return pulled_up

    def boot_on(self, name: str, lines: tuple[str, ...]) -> tuple[str, ...]:
        """Like boot_off(), but emulates a bootloader that drives these lines and starts the LDB."""
        self.boot_off(name)
        for line in lines:
            self.run(f"echo {self.gpio_base + LINES.index(line)} >/sys/kernel/debug/board/drive")
        self.run(self.command("signal", "syscon"))
        return lines + ("lvds",) * self.trace().levels["lvds"]

    def is_high(self, *lines: str) -> bool:
        """Reads the levels from sysfs, because a freed line falls without a trace event."""
        return all(self.run(f"cat {self.line_file(line, 'value')}") == "1" for line in lines)

    def plug_the_rest(self, without: tuple[str, ...] = (), then: str = ":") -> None:
        """Plug the nodes that boot_off() left out, and run the command `then` immediately."""
        nodes = [node for node in self.rig.nodes() if node not in ("gpio", *without)]
        self.run(f"{self.command('plug', *nodes)} && {then}")

    def wait_for(self, path: str) -> None:
        """Wait up to five seconds for a file to appear."""
        self.run(f"for i in $(seq 50); do [ -e {path} ] && break; sleep 0.1; done")

    def wait_for_display(self) -> None:
        """Waits for a connector, because /dev/dri/card0 appears before it can be opened."""
        self.wait_for("/sys/class/drm/card0-*")

    def unplug(self) -> None:
        self.run("exec 3>&-; " + self.command("unplug", *reversed(self.rig.nodes())))

    def bound(self) -> bool:
        """Whether a driver is bound to the panel."""
        return not self.try_run("test -e /sys/bus/platform/devices/panel/driver")[1]

    def open_display(self) -> Any:
        """Hold the display open for kms, and return its size and modes."""
        self.run("exec 3>&-; test -c /dev/dri/card0 && exec 3<>/dev/dri/card0")
        return json.loads(self.run("kms info"))

    def set(self, parameter: str, value: object) -> None:
        """Set a parameter of a board module: "i2c.edid" is edid of board-i2c."""
        module, name = parameter.split(".")
        self.run(f"echo '{value}' >/sys/module/board_{module}/parameters/{name}")

    def status(self) -> dict[str, str]:
        lines = self.run("cat /sys/kernel/debug/auo-lvds-panel/status").splitlines()
        return dict(line.split(": ", 1) for line in lines)

    def trace_text(self) -> str:
        text = self.run(f"cat {TRACING}/trace && : >{TRACING}/trace")
        counts = re.findall(r"entries-written: (\d+)/(\d+)", text)[0]
        if counts[0] != counts[1]:
            raise GuestError(f"the trace buffer kept {counts[0]} events of {counts[1]}")
        return text

    def trace(self, high: tuple[str, ...] = ()) -> Trace:
        """The trace since the last call. `high` names the lines that were high at its start."""
        return Trace(self.trace_text(), self.rig, self.gpio_base, high)

    def callbacks(self, module: str, before: str, during: str) -> int:
        """How many timers and work items of a module run during a command."""
        log = f"{TRACING}/instances/callbacks"
        return int(self.run(
            f"mkdir {log} && {before} && echo {CALLBACKS} >{log}/set_event && {during} && "
            f"grep '\\[{module.replace('-', '_')}]' {log}/trace | wc -l && rmdir {log}"))

    def trace_of_reboot(self, high: tuple[str, ...] = (), start: int = 0) -> Trace:
        """Reboot, and return the trace on the console, from that offset of its text.

        The guest needs tp_printk and ignore_loglevel.
        """
        with contextlib.suppress(GuestError):
            self.run("reboot -f")
        restart = re.search(r"(\d+)\.(\d{6})\] reboot: Restarting system", self.console)
        before = self.console[start:restart.start()] if restart else ""
        if not restart or re.search(SPLAT, before):
            raise GuestError(f"the guest did not restart cleanly:\n{self.console_tail()}")
        trace = Trace(before, self.rig, self.gpio_base, high)
        # The firmware may turn VDD on at once, for a splash screen.
        if not trace.levels["vdd"] and ("vdd", False) in trace.last:
            trace.measure("T4", int(restart[1] + restart[2]), ("vdd", False))
        return trace

    def screendump(self, path: Path) -> None:
        self.qemu.send_signal(signal.SIGCONT)
        with socket.socket(socket.AF_UNIX) as qmp, qmp.makefile("rw") as stream:
            qmp.connect(str(self.work / "qmp"))
            for request in ({"execute": "qmp_capabilities"},
                            {"execute": "screendump",
                             "arguments": {"filename": str(path), "format": path.suffix[1:]}}):
                print(json.dumps(request), file=stream, flush=True)
                reply = next(r for r in map(json.loads, stream) if "return" in r or "error" in r)
                if "error" in reply:
                    raise GuestError(f"QEMU: {reply['error']['desc']}")
