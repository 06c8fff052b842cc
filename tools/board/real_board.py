# SPDX-License-Identifier: GPL-2.0-only
"""board.real_board KERNEL BOARD PANEL EDID OPTIONS: boot the output of auo-panel overlay on the
drivers of the board's SoC, and compare the result with its prediction."""

import json
import math
import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from board import fdt, pi_config
from board.board_dtbs import board_tree, sources
from board.datasheets import DATASHEETS, MEANINGS
from board.demo import DEFAULT, OUT, choose_model, split_options
from board.host_fixes import patched_modules
from board.machine import TOP, GuestError, script
from board.mutations import Mutation
from board.sequence import describe
from board.socs import SOCS
from board.socs.boot import PANELS, Run, SocBoard, soc_of

TOLERANCE = 0.001
BROKEN = "BROKEN"


class Prediction(NamedTuple):
    message: str
    mode: tuple[int, int]
    mhz: float | None
    links: int
    bits: int
    model: str
    known_faults: dict[str, str]  # for each interval of which check warns, what breaks it


def find_tree(board: str, kernel: str) -> Path:
    """A file, or the name of one of the kernel's boards with +OVERLAY for each of its own."""
    if board.endswith(".dtb") or "/" in board:
        if not Path(board).is_file():
            raise GuestError(f"BOARD={board} is not a file")
        return Path(board)
    for name in board.split("+"):
        if name not in sources(kernel):
            near = sorted(other for other in sources(kernel) if name in other)[:8]
            raise GuestError(f"the kernel has no board called {name}" +
                             f"; it has {', '.join(near)}" * bool(near))
    return board_tree(*board.split("+"), kernel=kernel)


def run_overlay(*words: str | Path) -> tuple[str, str]:
    done = subprocess.run([TOP / "build/auo-panel", "overlay", *words], capture_output=True,
                          text=True)
    if done.returncode:
        raise GuestError(f"auo-panel overlay refused:\n{done.stderr.strip()}")
    return done.stdout, done.stderr


def add_panel(tree: Path, words: list[str], merged: Path) -> str:
    """Writes the board's DTB with the panel, and returns what auo-panel printed."""
    root = fdt.read(tree)
    if not pi_config.uses_config_txt(root):
        return run_overlay(*words, tree, "--output", merged)[1]
    pi_config.as_vendor_dtb(root)
    fdt.write(root, merged)
    lines, message = run_overlay(*words, merged)
    pi_config.apply_lines(merged, lines)
    return lines + message


def tool_json(*words: str | Path) -> Any:
    return json.loads(subprocess.run([TOP / "build/auo-panel", *words, "--json"],
                                     capture_output=True).stdout)


def checked_clock(result: Any, panel: fdt.Node, model: str) -> float | None:
    """The clock in MHz that check predicts. It names one only if that is not the mode's."""
    text = " ".join(found["problem"] for kind in ("findings", "notes", "unchecked")
                    for found in result[kind])
    if figure := re.search(r"predicted pixel clock is ([\d.]+) MHz", text):
        return float(figure[1])
    if re.search("determine the pixel clock|the pixel clock, because|bridge is unknown", text):
        return None
    if timing := panel.at("panel-timing"):
        return float(statistics.median(timing.cells("clock-frequency"))) / 1e6
    return float(tool_json("show", model)["modes"][0]["clock_khz"]) / 1e3


def known_faults(result: Any, panel: fdt.Node) -> dict[str, str]:
    supply = str(panel.follow("power-supply"))
    return {name: "the board's regulator" if found["node"] == supply else "the host's driver"
            for found in result["findings"] if found["id"] in ("t2", "t3")
            for name in [found["id"].upper(), *re.findall("T4", found["problem"])]}


def write_overlay(tree: Path, words: list[str], merged: Path) -> Prediction:
    return predict(merged, add_panel(tree, words, merged))


def has_our_panel(tree: Path) -> bool:
    return any(node.enabled for node in fdt.read(tree).find(PANELS))


def predict(merged: Path, message: str) -> Prediction:
    """The message is that of overlay, or of check for a tree that already has the panel."""
    panel = next(node for node in fdt.read(merged).find(PANELS) if node.enabled)
    model = panel.strings("compatible")[0].removeprefix("auo,")
    result = tool_json("check", merged)
    timing, figure = panel.at("panel-timing"), re.search(r"The clock is ([\d.]+) MHz", message)
    mhz = float(figure[1]) if figure else None
    # A Raspberry Pi's overlay has a timing for each model, at a clock that the Pi should generate.
    if message.startswith("dtoverlay="):
        mhz = timing.cell("clock-frequency") / 1e6
    elif message.startswith("Panel "):
        mhz = checked_clock(result, panel, model)
    return Prediction(
        message, (timing.cell("hactive"), timing.cell("vactive")) if timing else
        DATASHEETS[model].size, mhz,
        DATASHEETS[model].links if model in DATASHEETS else panel.cell("link-count", 2),
        24 if "24" in "".join(panel.strings("data-mapping")) else 18, model,
        known_faults(result, panel))


def build_image(kernel: str) -> Path:
    return script("board/image.sh", script("board/kernel.sh", kernel,
                                           TOP / "tools/board/socs/kernel/socs.config"))


def boot(image: Path, merged: Path, model: str, apply_fix: bool = True,
         mutation: Mutation | None = None) -> Run:
    """With apply_fix, a host's module that has a known bug is replaced by one with our patch."""
    files = patched_modules(image, fdt.read(merged)) if apply_fix else {}
    with SocBoard(image, merged, model, files, mutation) as board:
        try:
            run = board.cycle_panel()
        except KeyError as error:
            raise GuestError(f"the drivers left {error} off, or never wrote it") from None
    return run._replace(stubs=run.stubs + [
        f"{name} with the fix from make patches: without it, this kernel shows no picture"
        for name in files])


def disagreements(prediction: Prediction, run: Run) -> list[str]:
    size, output = (run.mode["h"][0], run.mode["v"][0]), run.output
    found = [f"{name} runs at {hz / 1e6:.3f} MHz, but {prediction.mhz:.3f} was predicted"
             for name, hz in output.hz.items()
             if prediction.mhz and abs(hz / 1e6 / prediction.mhz - 1) > TOLERANCE]
    found += ["no pixel clock runs"] * (not output.hz)
    found += [f"the mode is {size}, but the panel has {prediction.mode}"] * (
        size != prediction.mode)
    found += [f"the bridge sends {got} {what}, but the panel needs {wanted}"
              for what, got, wanted in (("links", output.links, prediction.links),
                                        ("bits", output.bits, prediction.bits))
              if got and wanted and got != wanted]
    if "T2" not in prediction.known_faults:
        found += [f"overlay did not warn that {line}" for line in run.log if "T2 allows" in line]
    return found + [f"{name} is broken: {run.trace.broken[name]}" for name in run.trace.limits
                    if interval_result(prediction, run, name)[1] == BROKEN]


def hidden_by(run: Run, name: str) -> str:
    """Why the trace cannot show whether the interval meets its limits. Empty if it can."""
    trace, (least, most) = run.trace, run.trace.limits[name]
    lengths = trace.intervals[name]
    if name in ("T2", "T3", "T4") and not trace.switches:
        return "nothing switches VDD"
    if name != "T4" and not trace.rises("lvds"):
        return "no register or line shows when the signal starts and stops"
    if name in ("T5", "T6") and not trace.rises("backlight"):
        return "no backlight"
    if name in trace.unmeasurable and min(lengths) >= least and max(lengths) > (
            1.1 * least if math.isinf(most) else most):
        return "a driver waited for a vblank, which is not emulated"
    return "" if lengths or name in trace.broken else "another interval is in the wrong order"


def interval_result(prediction: Prediction, run: Run, name: str) -> tuple[str, str]:
    """The measured length, or "-" if there is none, and the result to print beside it."""
    lengths, least = run.trace.intervals[name], run.trace.limits[name][0]
    if reason := hidden_by(run, name):
        return "-", f"cannot be seen: {reason}"
    worst = f"{(min if min(lengths) < least else max)(lengths) / 1000:.3f}" if lengths else "-"
    if name not in run.trace.broken:
        return worst, "ok"
    if name in prediction.known_faults:
        return worst, f"known fault of {prediction.known_faults[name]}: {run.trace.broken[name]}"
    return worst, BROKEN


def print_run(prediction: Prediction, run: Run) -> None:
    (width, *_, htotal), (height, *_, vtotal) = run.mode["h"], run.mode["v"]
    print(f"Connector   {run.connector}, {width}x{height}, total {htotal}x{vtotal}")
    print("Predicted   " + (f"{prediction.mhz:.3f} MHz" if prediction.mhz else
                            "nothing: the device tree does not determine the clock"))
    for name, hz in run.output.hz.items():
        print(f"Generated   {hz / 1e6:.3f} MHz for {hz / htotal / vtotal:.2f} Hz, by {name}")
    print(f"Links       {run.output.links or 'no register shows it'}")
    print(f"Bits        {run.output.bits or 'no register shows it'}")
    for line in run.stubs:
        print(f"Stub        {line}")
    for line in run.log:
        print(f"Kernel log  {line}")
    if run.trace.switches and run.trace.unpowered:
        print(f"Unpowered   the signal ran for up to {max(run.trace.unpowered.values()) / 1000:.3f}"
              " ms without VDD")
    print(f"\n{'Interval':32}{'Measured, ms':>13}  Limit, ms")
    for name, limit in run.trace.limits.items():
        print(f"{name} {MEANINGS[name]:29}{{:>13}}  {describe(limit):13}{{}}".format(
            *interval_result(prediction, run, name)))


def demo(kernel: str, board: str, panel: str, dump: str, options: str) -> None:
    tree = find_tree(board, kernel)
    words = split_options(options)
    is_ready, faults = has_our_panel(tree), []
    if is_ready and (words or panel or dump):
        raise GuestError(f"{board} already has a panel of this driver, and is booted as it is. "
                         "Leave out PANEL, EDID and OPTIONS")
    if dump:
        words += ["--edid", dump]
    elif panel or not {"--generic", "--modeline"} & set(words):
        words += [choose_model(panel or DEFAULT)]

    # The board's file may be the result of an earlier run.
    original = tree.read_bytes()
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir(parents=True)
    if is_ready:
        tree = OUT / "board.dtb"
        tree.write_bytes(original)
        check = subprocess.run([TOP / "build/auo-panel", "check", "--errors-only", tree],
                               stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        prediction = predict(tree, check.stdout)
        faults = ["auo-panel check finds an error in this device tree"] * bool(check.returncode)
    else:
        prediction = write_overlay(tree, words, OUT / "board.dtb")
    model = prediction.model
    print(prediction.message, end="", flush=True)
    soc = soc_of(fdt.read(tree))
    if not soc:
        raise GuestError(f"this board's SoC cannot be emulated, so nothing was checked. These can: "
                         f"{', '.join(dict.fromkeys(soc.name for soc in SOCS))}")
    run = boot(build_image(kernel), OUT / "board.dtb", model)
    print(f"\n{model} on {board}: Linux {run.kernel} with the drivers of the {soc.name}, "
          "under QEMU.\n"
          "The registers are emulated in RAM: this shows what the drivers do, not the hardware.")
    print_run(prediction, run)
    if not run.trace.switches:
        faults += ["nothing switches VDD, so T2, T3 and T4 are not met"]
    faults += [f"{name} is not met, although auo-panel predicted that" for name in run.trace.limits
               if interval_result(prediction, run, name)[1].startswith("known fault")]
    if found := faults + disagreements(prediction, run):
        raise GuestError("; ".join(found))


if __name__ == "__main__":
    try:
        demo(*sys.argv[1:])
    except GuestError as error:
        sys.exit(f"error: {error}")
