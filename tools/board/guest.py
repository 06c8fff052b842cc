# SPDX-License-Identifier: GPL-2.0-only
"""A kernel running under QEMU on an instruction-counted clock, and a shell in it."""

import json
import os
import re
import select
import socket
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from rig import Rig, build_dtb
from sequence import Trace

TOP = Path(__file__).resolve().parents[2]
TRACING = "/sys/kernel/tracing"
EVENTS = "gpio:gpio_value regmap:regmap_reg_write i2c:i2c_write i2c:i2c_read"
CALLBACKS = "timer_expire_entry hrtimer_expire_entry workqueue_execute_start"
MODULES = ("gpio-sim gpio_backlight board-plug board-supply board-i2c board-dsi board-pm "
           "auo-smbus-bl panel-auo-lvds fsl-ldb lvds-codec ti-sn65dsi83 arcpgu")
# Wall-clock seconds of silence after which a guest is taken to hang.
BOOT_PATIENCE, PATIENCE = 300, 900


class GuestError(Exception):
    pass


def script(name: str, *arguments: str | Path) -> Path:
    """Run one of the scripts under tools/, which reports its own errors."""
    done = subprocess.run([TOP / "tools" / name, *arguments], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise GuestError(f"{name} failed")
    return Path(done.stdout.strip())


def build_image(kernel: str, *fragments: Path) -> Path:
    """The suite names an image in AUO_LVDS_IMAGE, to save building a second kernel."""
    if image := os.environ.get("AUO_LVDS_IMAGE"):
        return Path(image)
    return script("board/image.sh", script("board/kernel.sh", kernel, *fragments))


class Guest:
    def __init__(self, image: Path, rigs: dict[str, Rig], append: str = "",
                 files: dict[str, bytes] | None = None, modules: str = MODULES,
                 edit: Callable[[Path], None] | None = None) -> None:
        """edit may change the compiled device tree before the boot."""
        self.rigs = rigs
        self.folder = tempfile.TemporaryDirectory()
        self.work = Path(self.folder.name)
        self.dtb = self.work / "board.dtb"
        build_dtb(image / "kernel/source", rigs, self.dtb)
        if edit:
            edit(self.dtb)
        self.at_boot = any(rig.at_boot for rig in rigs.values())
        self.plugged = next(iter(rigs)) if self.at_boot else ""
        if not self.at_boot:
            # It cannot see the cycle in a display's graph when devices come one by one.
            append += " fw_devlink=off"
        self.qemu = subprocess.Popen(
            ["qemu-system-arm", "-M", "vexpress-a9", "-m", "256", "-nic", "none",
             "-audiodev", "none,id=a", "-global", "pl041.audiodev=a", "-display", "none",
             "-no-reboot", "-icount", "shift=0,sleep=off",
             "-kernel", image / "kernel/arch/arm/boot/zImage", "-dtb", self.dtb,
             "-initrd", self.initrd(image, files or {}),
             "-append", f"console=ttyAMA0 quiet panic=-1 oops=panic {append}",
             "-serial", f"file:{self.work}/console", "-serial", "stdio",
             "-qmp", f"unix:{self.work}/qmp,server=on,wait=off"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        try:
            self.answer(BOOT_PATIENCE)
            self.run(f"cd {TRACING} && echo mono >trace_clock && "
                     f"echo 4096 >buffer_size_kb && echo 0 >options/irq-info && "
                     f"echo {EVENTS} >set_event && cd / && modprobe -a {modules}")
            self.gpio_base = self.find_gpio_base()
        except BaseException:
            self.close()
            raise

    def initrd(self, image: Path, files: dict[str, bytes]) -> Path:
        for name, content in files.items():
            (self.work / name).write_bytes(content)
        more = subprocess.run(["cpio", "--quiet", "-o", "-H", "newc"], cwd=self.work, check=True,
                              input="\n".join(files).encode(), stdout=subprocess.PIPE).stdout
        (self.work / "initrd").write_bytes((image / "initrd").read_bytes() + more)
        return self.work / "initrd"

    def find_gpio_base(self) -> int:
        """Trace events number GPIOs globally. Every rig's chip gets the same numbers."""
        chip = f"/rigs/{next(iter(self.rigs))}/gpio"
        if not self.at_boot:
            self.run(f"for to in plug unplug; do echo {chip} >/sys/kernel/debug/board/$to; done")
        return int(re.findall(r"gpio_value: (\d+) set 1", self.run(f"cat {TRACING}/trace"))[0])

    def __enter__(self) -> "Guest":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.qemu.kill()
        self.qemu.communicate()
        self.folder.cleanup()

    @property
    def console(self) -> str:
        path = self.work / "console"
        return path.read_text(errors="replace") if path.exists() else ""

    def answer(self, patience: int = PATIENCE) -> tuple[str, int]:
        assert self.qemu.stdout
        text = b""
        while not (end := re.search(rb"@@status (\d+)\r?\n$", text[-20:])):
            ready = select.select([self.qemu.stdout], [], [], patience)[0]
            more = os.read(self.qemu.stdout.fileno(), 1 << 16) if ready else b""
            if not more:
                raise GuestError(f"the guest {'stopped' if ready else 'hangs'}:\n"
                                 f"{text[-2000:].decode(errors='replace')}{self.console[-6000:]}")
            text += more
        return text[:-len(end[0])].decode(errors="replace").strip(), int(end[1])

    def attempt(self, command: str) -> tuple[str, int]:
        """Guest time races on between commands: put what must be quick into one."""
        assert self.qemu.stdin
        self.qemu.stdin.write(command.encode() + b"\n")
        self.qemu.stdin.flush()
        return self.answer()

    def run(self, command: str) -> str:
        text, status = self.attempt(command)
        if status:
            log = self.run("dmesg | tail -n 20")
            raise GuestError(f"{command}: status {status}\n{text}\n{log}")
        return text

    def command(self, action: str, *nodes: str) -> str:
        """The shell command to plug, unplug or reprobe nodes of the current rig."""
        return " && ".join(f"echo /rigs/{self.plugged}/{node} >/sys/kernel/debug/board/{action}"
                           for node in nodes) or ":"

    @property
    def rig(self) -> Rig:
        return self.rigs[self.plugged]

    def plug(self, name: str, without: tuple[str, ...] = ()) -> None:
        self.plugged = name
        self.run(self.command("plug", *(n for n in self.rig.nodes() if n not in without)))

    def unplug(self) -> None:
        self.run("exec 3>&-; " + self.command("unplug", *reversed(self.rig.nodes())))

    def bound(self) -> bool:
        """Whether a driver took the panel."""
        return not self.attempt("test -e /sys/bus/platform/devices/panel/driver")[1]

    def open_display(self) -> Any:
        """Hold the display open for kms, and return its size and modes."""
        self.run("exec 3>&-; test -c /dev/dri/card0 && exec 3<>/dev/dri/card0")
        return json.loads(self.run("kms info"))

    def set(self, parameter: str, value: object) -> None:
        """Set a parameter of the board's modules, named as i2c.edid is."""
        module, name = parameter.split(".")
        self.run(f"echo '{value}' >/sys/module/board_{module}/parameters/{name}")

    def status(self) -> dict[str, str]:
        lines = self.run("cat /sys/kernel/debug/auo-lvds-panel/status").splitlines()
        return dict(line.split(": ", 1) for line in lines)

    def trace(self, high: tuple[str, ...] = ()) -> Trace:
        """What happened since the last call, at which these lines were high."""
        text = self.run(f"cat {TRACING}/trace && : >{TRACING}/trace")
        counts = re.findall(r"entries-written: (\d+)/(\d+)", text)[0]
        if counts[0] != counts[1]:
            raise GuestError(f"the trace buffer kept {counts[0]} events of {counts[1]}")
        return Trace(text, self.rig, self.gpio_base, high)

    def callbacks(self, module: str, before: str, during: str) -> int:
        """How many timers and work items of a module run during a command."""
        log = f"{TRACING}/instances/callbacks"
        return int(self.run(
            f"mkdir {log} && {before} && echo {CALLBACKS} >{log}/set_event && {during} && "
            f"grep '\\[{module.replace('-', '_')}]' {log}/trace | wc -l && rmdir {log}"))

    def screendump(self, path: Path) -> None:
        with socket.socket(socket.AF_UNIX) as qmp, qmp.makefile("rw") as stream:
            qmp.connect(str(self.work / "qmp"))
            for request in ({"execute": "qmp_capabilities"},
                            {"execute": "screendump",
                             "arguments": {"filename": str(path), "format": path.suffix[1:]}}):
                print(json.dumps(request), file=stream, flush=True)
                reply = next(r for r in map(json.loads, stream) if "return" in r or "error" in r)
                if "error" in reply:
                    raise GuestError(f"QEMU: {reply['error']['desc']}")
