# SPDX-License-Identifier: GPL-2.0-only
"""board.demo KERNEL PANEL EDID OPTIONS: enable a panel on the emulated board, and measure it."""

import json
import math
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from board import waveform
from board.datasheets import DATASHEETS, GENERIC, MEANINGS
from board.guest import TOP, Guest, GuestError, build_image
from board.rig import EVEN, ODD, Rig
from board.sequence import Trace, describe

OUT = TOP / "build/demo"
DEFAULT = "b150xg02"
EEPROM_SIZE = 256


def read_dump(path: Path) -> tuple[bytes, str]:
    """The EEPROM's contents, and their model or GENERIC. An invalid EDID is passed unchanged."""
    if not path.is_file() and not path.is_char_device():
        sys.exit(f"error: EDID={path} is not a file")
    found = subprocess.run([TOP / "build/auo-panel", "identify", "--json", path],
                           stdout=subprocess.PIPE)
    if found.returncode and not path.is_file():
        sys.exit(f"error: EDID={path} was not read")
    if found.returncode:
        with path.open("rb") as file:
            return file.read(EEPROM_SIZE), ""
    answer = json.loads(found.stdout)
    return bytes.fromhex(answer["edid"]), (answer["model"] or GENERIC).lower()


def choose_model(typed: str) -> str:
    model = re.sub(r"^auo\W*|[\W_]*v\.?\w$", "", typed.strip().lower())
    if model not in DATASHEETS:
        sys.exit(f"error: PANEL={typed} is not one of {', '.join(DATASHEETS)}")
    return model


def split_options(options: str) -> list[str]:
    try:
        return shlex.split(options)
    except ValueError as error:
        raise GuestError(f"OPTIONS={options}: {error}") from None


def described_rig(words: list[str], ddc: bool) -> Rig:
    """A rig with the panel node that auo-panel dts writes for these options."""
    done = subprocess.run([TOP / "build/auo-panel", "dts", *words], capture_output=True, text=True)
    if done.returncode:
        raise GuestError(done.stderr.strip())
    waits = re.findall(r"([\w-]+-ms) = <(\d+)>", done.stdout)
    delays = tuple((name, int(ms)) for name, ms in waits)
    if listed := re.search(r'compatible = "auo,(\w+)";', done.stdout):
        return Rig(listed[1], ddc=ddc, delays=delays,
                   extra=" ".join(f"{name} = <{ms}>;" for name, ms in delays))
    hz, width, height = (int(re.findall(rf"{name} = <(\d+)>", done.stdout)[0])
                         for name in ("clock-frequency", "hactive", "vactive"))
    marks = (ODD, EVEN) if "dual-lvds" in done.stdout else ("",)
    if width > 1920 or height > 1080 or hz > 80e6 * len(marks):
        raise GuestError(f"{width}x{height} at {hz / 1e6:g} MHz cannot be shown, because the "
                         "emulated host is limited to 1920x1080 and 80 MHz per link; try BOARD=")
    parts = re.findall(r"(?s)(?:data-mapping|\w+-mm|[\w-]+-ms) = .*?;|panel-timing {.*?};",
                       done.stdout)
    return Rig(GENERIC, compatible=GENERIC, ddc=ddc, extra=" ".join(parts), marks=marks,
               delays=delays)


def make_report(guest: Guest, info: dict[str, Any], trace: Trace) -> dict[str, Any]:
    return {
        "compatible": guest.rig.compatible or f"auo,{guest.rig.model}",
        "kernel": guest.run("uname -r"),
        "emulated": True, **info, "bus_format": trace.ldb_format, "links": trace.ldb_links,
        "preferred_mode_from": guest.status()["preferred mode from"],
        "sequence": {name: {"measured_ms": [us / 1000 for us in trace.intervals[name]],
                            "min_ms": least / 1000,
                            "max_ms": None if most == math.inf else most / 1000,
                            "ok": bool(trace.intervals[name]) and name not in trace.broken}
                     for name, (least, most) in trace.limits.items()},
        "power_on_ratio": trace.slowest("on"), "power_off_ratio": trace.slowest("off")}


def print_report(report: dict[str, Any], trace: Trace) -> None:
    print(f"\n{report['compatible']} on Linux {report['kernel']}, under QEMU: no physical panel")
    print(f"Size        {report['width_mm']} x {report['height_mm']} mm")
    print(f"Bus format  {report['bus_format']}, as the LDB bridge was programmed")
    print(f"Links       {report['links']}")
    for mode in report["modes"]:
        (width, *_, htotal), (height, *_, vtotal) = mode["h"], mode["v"]
        print(f"Mode        {width}x{height} {mode['clock_khz'] / 1000:7.2f} MHz "
              f"{mode['clock_khz'] * 1000 / htotal / vtotal:.2f} Hz, total {htotal}x{vtotal}"
              + (f", preferred ({report['preferred_mode_from']})" if mode["preferred"] else ""))
    print(f"\n{'Interval':32}{'Measured, ms':>13}  Limit, ms")
    for name, row in report["sequence"].items():
        print(f"{name} {MEANINGS[name]:29}{max(row['measured_ms'], default=math.nan):13.3f}  "
              f"{describe(trace.limits[name]):13}{'ok' if row['ok'] else 'BROKEN'}")
    print(f"Power-on took {report['power_on_ratio']:.4f} times the datasheet's minimum, "
          f"power-off {report['power_off_ratio']:.4f}.")
    if report["compatible"] in (f"auo,{DEFAULT}", GENERIC):
        print("The limits of this panel's power sequence are assumed.")


def take_screenshot(guest: Guest, picture: Path) -> None:
    """Run auo-panel pattern on the rig named "screen", and save QEMU's display."""
    guest.plug("screen")
    guest.run("modprobe pl111_drm && mkfifo /tmp/keys && : >/tmp/output && "
              "{ auo-panel pattern <>/tmp/keys >/tmp/output 2>&1 & } && "
              "until [ -s /tmp/output ]; do sleep 0.1; done; "
              "cat /tmp/output; grep -q Showing /tmp/output")
    guest.screendump(picture)
    guest.run("echo >/tmp/keys && wait")


def choose_rig(panel: str, dump: str, named: str, options: list[str]) -> Rig:
    """named is the model that the dump's EDID names."""
    if {"--generic", "--modeline"} & set(options) or (named == GENERIC and not panel):
        return described_rig([panel] * bool(panel) + ["--edid", dump] * bool(dump) +
                             ["--generic", *options], bool(dump))
    model = choose_model(panel) if panel else named or DEFAULT
    return described_rig([model, *options], bool(dump)) if options else Rig(model, ddc=bool(dump))


def demo(kernel: str, panel: str, dump: str, options: str = "") -> None:
    shutil.rmtree(OUT, ignore_errors=True)
    edid, named = read_dump(Path(dump)) if dump else (b"", "")
    rigs = {"measure": choose_rig(panel, dump, named, split_options(options))}
    model = rigs["measure"].model
    if model == DEFAULT:
        rigs["screen"] = Rig(model, bridge="encoder", host="pl111")
    image = build_image(kernel)
    OUT.mkdir(parents=True)
    print("Booting the board", file=sys.stderr)
    with Guest(image, rigs) as guest:
        guest.set("i2c.edid", edid.hex())
        guest.plug("measure")
        for line in re.findall(r"panel-auo-lvds.*", guest.run("dmesg")):
            print(f"Kernel log: {line}")
        if not guest.bound():
            sys.exit(f"error: the driver refused this panel as {model}. "
                     f"VDD rose {guest.trace().rises('vdd')} times.")
        info = guest.open_display()
        guest.run("kms on && sleep 0.3 && kms off && kms on && sleep 0.3 && kms off")
        trace = guest.trace()
        report = make_report(guest, info, trace)
        print_report(report, trace)
        (OUT / "report.json").write_text(json.dumps(report, indent=2) + "\n")
        if trace.edges:
            (OUT / "sequence.svg").write_text(waveform.draw(
                trace, f"{model.upper()}: on, off and immediately on again, measured under QEMU"))
        guest.unplug()
        if "screen" in rigs:
            take_screenshot(guest, OUT / "screen.png")
    print(f"\nIn {OUT.relative_to(TOP)}/: {', '.join(sorted(p.name for p in OUT.iterdir()))}")
    if not all(row["ok"] for row in report["sequence"].values()):
        sys.exit(f"error: the sequence is broken: {trace.broken or 'an interval never happened'}")


if __name__ == "__main__":
    try:
        demo(*sys.argv[1:])
    except GuestError as error:
        sys.exit(f"error: {error}")
