# SPDX-License-Identifier: GPL-2.0-only
"""Let a SoC's real drivers judge auo-panel check, on working boards with one thing broken."""

import json
import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fdt
from breaks import Break, breaks_of
from kernel_trees import board_tree
from machine import TOP, GuestError
from real_board import TOLERANCE, boot, write_overlay
from socs.play import Run

MODEL, CLOCK_HZ = "b154ew02", (50e6, 80e6)
# One of each family that can be played, and then other ways from a SoC to the panel
BOARDS = ["imx6q-sabrelite", "imx53-ppd", "imx6sx-sdb", "imx6ul-var-som-concerto-full",
          "imx8mp-tqma8mpql-mba8mpxl+imx8mp-tqma8mpql-mba8mpxl-lvds-tm070jvhg33",
          "imx8mm-kontron-bl+imx8mm-kontron-dl", "imx93-11x11-evk+imx93-11x11-evk-dy1212w-4856",
          "r8a7791-koelsch", "tegra20-paz00", "rk3288-evb-rk808", "sun7i-a20-olinuxino-lime2",
          "tegra30-asus-tf300t",
          "imx93-tqma9352-mba91xxca+imx93-tqma9352-mba91xxca-lvds-tm070jvhg33",
          "imx8mp-tx8p-ml81-moduline-display-106+"
          "imx8mp-tx8p-ml81-moduline-display-106-av123z7m-n17"]
MISSED, FALSE_ALARM = "MISSED", "FALSE ALARM"
# The drivers work, and drive other lines than before. Only the board's owner knows which is right.
REWIRED = "other lines"


def findings(tree: Path) -> set[tuple[str, str]]:
    done = subprocess.run([TOP / "build/auo-panel", "check", "--json", tree], capture_output=True,
                          text=True)
    if done.returncode not in (0, 1):
        raise GuestError(f"auo-panel check ended with {done.returncode}: {done.stderr}")
    if not done.stdout:
        return {("error", done.stderr)}
    verdict = json.loads(done.stdout)
    # check fails for a transmitter that it does not know.
    return {(found["severity"], f"{found['node']}: {found['problem']}")
            for found in verdict["findings"] + [
                found for found in verdict["unchecked"] if found["id"] == "host"]}


def fault_of(run: Run, sound: Run) -> str:
    """What the panel would show wrongly, or nothing."""
    clocks = list(run.output.hz.values()) or [0]
    if (run.mode["h"][0], run.mode["v"][0]) != (sound.mode["h"][0], sound.mode["v"][0]):
        return f"a mode of {run.mode['h'][0]}x{run.mode['v'][0]}"
    low, high = min(clocks), max(clocks)
    if low < CLOCK_HZ[0] or high > CLOCK_HZ[1] or high > low * (1 + 2 * TOLERANCE):
        return "a clock of " + " and ".join(f"{hz / 1e6:.3f} MHz" for hz in clocks)
    if run.output[1:] != sound.output[1:]:
        return f"{run.output.links} links of {run.output.bits} bits"
    if run.lvds_pins < sound.lvds_pins:
        return "the LVDS pins are not muxed"
    # A line that the tree no longer names cannot be watched.
    if len(run.trace.numbers) < len(sound.trace.numbers):
        return REWIRED
    for wire in ("lvds", "backlight"):
        if sound.trace.rises(wire) and not run.trace.rises(wire):
            return f"no {wire}"
    return REWIRED * (run.levels != sound.levels)


class Trial:
    """A working board. Its tree is kept in the folder."""

    def __init__(self, image: Path, board: str, folder: Path) -> None:
        self.image, self.board, self.tree = image, board, folder / f"{board}.dtb"
        write_overlay(board_tree(*board.split("+")), [MODEL], self.tree)
        self.known = findings(self.tree)

    def boot_sound(self) -> None:
        self.sound = boot(self.image, self.tree, MODEL)
        errors = [text for severity, text in self.known if severity == "error"]
        if fault := fault_of(self.sound, self.sound) or errors:
            raise GuestError(f"before it is broken, {self.board} has {fault}")

    def drivers(self, broken: Break) -> str:
        try:
            return fault_of(boot(self.image, self.tree, MODEL, broken=broken), self.sound)
        except GuestError as error:
            return str(error).splitlines()[0][:60]

    def judge(self, broken: Break) -> tuple[str, str]:
        """The verdict, and what each side said."""
        tree = fdt.read(self.tree)
        broken.apply(tree.at(broken.path))
        with tempfile.NamedTemporaryFile() as file:
            fdt.write(tree, Path(file.name))
            new = sorted(findings(Path(file.name)) - self.known)
        fault = self.drivers(broken)
        said = f"{fault or 'lit'}; check: {': '.join(new[0])[:200] if new else 'nothing new'}"
        if fault == REWIRED:
            return fault, said
        if fault:
            return "named" if new else MISSED, said
        return FALSE_ALARM if new and new[0][0] == "error" else "harmless", said


def try_breaks(image: Path, pattern: str) -> list[str]:
    """Each kind of break whose board, node and way match the pattern. Returns the verdicts."""
    jobs: dict[str, tuple[Trial, Break]] = {}
    verdicts = []
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(os.cpu_count()) as pool:
        for trial in (Trial(image, board, Path(work)) for board in BOARDS):
            for broken in breaks_of(trial.tree):
                if re.search(pattern, f"{trial.board} {broken}"):
                    jobs.setdefault(broken.kind, (trial, broken))
        list(pool.map(Trial.boot_sound, {trial for trial, _ in jobs.values()}))
        outcomes = pool.map(Trial.judge, *zip(*jobs.values())) if jobs else iter(())
        for (trial, broken), (verdict, said) in zip(jobs.values(), outcomes):
            print(f"{verdict:12}{trial.board.split('+')[0]} {broken}: {said}", flush=True)
            verdicts.append(verdict)
    return verdicts
