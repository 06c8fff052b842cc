# SPDX-License-Identifier: GPL-2.0-only
"""sweep.py KERNEL [PATTERN]: boot each board of the tests' list whose SoC can be played, with
B154EW02 and on two links with B154PW04, and compare the clocks with the promise. Then break
working boards, and compare what the drivers do with what check says."""

import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fdt
from kernel_trees import board_tree, listed_boards, sources
from machine import GuestError
from real_board import boot, build_image, disagreements, write_overlay
from socs.play import soc_of
from trial import FALSE_ALARM, MISSED, try_breaks

# A board whose old panel had another voltage gets a converter.
OPTIONS = ["--converter"]


def attempt(image: Path, tree: Path, model: str, options: list[str],
            listed: str) -> tuple[str, str]:
    with tempfile.TemporaryDirectory() as work:
        merged = Path(work) / "board.dtb"
        try:
            try:
                promise = write_overlay(tree, [model, *options], merged)
            except GuestError:
                promise = write_overlay(tree, [model, *options, *OPTIONS], merged)
        except GuestError as error:
            return "refused", str(error).splitlines()[1].split(": ", 2)[-1][:150]
        try:
            run = boot(image, merged, model)
        except GuestError as error:
            return "no mode", " ".join(str(error).split())[:1200]
    if listed != (f"{promise.mhz:.3f}" if promise.mhz else "?"):
        return "DISAGREES", f"boards.txt lists {listed} MHz, and {promise.mhz} was promised"
    if found := disagreements(promise, run):
        return "DISAGREES", "; ".join(found)
    made = f"{next(iter(run.output.hz.values())) / 1e6:.3f} MHz"
    return ("agrees" if promise.mhz else "no promise"), made


def tally(results: list[str]) -> str:
    return ", ".join(f"{results.count(result)} {result}" for result in sorted(set(results)))


def sweep(kernel: str, pattern: str = "") -> None:
    image, jobs = build_image(kernel), []
    for links, clocks, _, options, names, line in listed_boards():
        if links and re.search(pattern, line) and set(names) <= set(sources(kernel)):
            tree = board_tree(*names, kernel=kernel)
            if soc_of(fdt.read(tree)):
                jobs += [("+".join(names), tree, model, options, mhz)
                         for model, mhz in clocks.items()]
    results = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = pool.map(lambda job: attempt(image, *job[1:]), jobs)
        for job, (result, detail) in zip(jobs, outcomes):
            print(f"{result:11}{job[2]} {job[0]}: {detail}", flush=True)
            results.append(result)
    print(f"{len(jobs)} attempts on {len({job[0] for job in jobs})} boards, under QEMU: "
          f"{tally(results)}")
    verdicts = try_breaks(image, pattern)
    print(f"{len(verdicts)} breaks, under QEMU: {tally(verdicts)}")
    if not results + verdicts:
        sys.exit(f"error: no board and no break matches {pattern}")
    if {"DISAGREES", "no mode", MISSED, FALSE_ALARM} & {*results, *verdicts}:
        sys.exit("error: each board must make its clock, and check must agree with the drivers")


if __name__ == "__main__":
    sweep(*sys.argv[1:])
