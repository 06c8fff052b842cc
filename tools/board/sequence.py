# SPDX-License-Identifier: GPL-2.0-only
"""Reconstructs the power sequence from kernel trace events, and checks the datasheet's limits."""

import math
import re
from collections import defaultdict
from typing import NamedTuple

from board.datasheets import ALLOWANCE, DELAYS, MEANINGS, SEQUENCES
from board.rig import Rig

LDB_CONTROL, LDB_PHY = 0x5C, 0x128
SN65_ADDRESS, SN65_SOFT_RESET = 0x2D, 0x09
EVENT = re.compile(r"(\d+)\.(\d{6})[:\]] (\w+): (.*)")


class Edge(NamedTuple):
    us: int
    wire: str
    level: bool


class Transfer(NamedTuple):
    us: int
    address: int
    written: bytes


def describe(limit: tuple[float, float]) -> str:
    least, most = limit
    return f"{least / 1000:g} or more" if most == math.inf else \
        f"{least / 1000:g} to {most / 1000:g}"


class Trace:
    """At the start, only the lines in `high` are high. "lvds" stands for the LVDS signal.

    edges: the three wires at the panel, "vdd", "lvds" and "backlight"
    lines: the rig's GPIO lines
    intervals: each length of T2 to T6, "on" and "off", in microseconds
    unpowered: each time for which the signal ran without VDD, in microseconds, by its start
    broken: for each limit that was broken, how
    violations: each time that a limit was broken, with the limit and how
    initial: the levels of the three wires at the start
    """

    def __init__(self, text: str, rig: Rig, gpio_base: int, high: tuple[str, ...] = ()) -> None:
        self.rig = rig
        self.limits = SEQUENCES[rig.model].limits
        for delay, ms in rig.delays:
            name, slope = DELAYS[delay]
            least, most = slope + 1000 * ms, self.limits[name][1]
            self.limits[name] = (least, most if least < most else math.inf)
        self.edges: list[Edge] = []
        self.lines: list[Edge] = []
        self.transfers: list[Transfer] = []
        self.unpowered: dict[int, int] = {}
        self.ldb_control = 0
        self.levels: dict[str, bool] = defaultdict(bool)
        self.line_levels: dict[str, bool] = defaultdict(bool)
        self.intervals: dict[str, list[int]] = defaultdict(list)
        self.broken: dict[str, str] = {}
        self.violations: list[tuple[int, str, str]] = []
        self.last: dict[tuple[str, bool], int] = {}
        self.line_levels.update(dict.fromkeys(high, True))
        for wire, level in (self.wired() | {"lvds": "lvds" in high}).items():
            self.levels[wire] = level
            if level:
                self.last[wire, True] = 0
        self.initial = dict(self.levels)
        for seconds, fraction, event, detail in EVENT.findall(text):
            self.event(int(seconds + fraction), event, detail, gpio_base)

    def event(self, us: int, event: str, detail: str, gpio_base: int) -> None:
        if event == "gpio_value":
            number, direction, value = detail.split()
            name = self.rig.lines.get(int(number) - gpio_base, "marker")
            if direction == "set" and name != "marker":
                self.line(Edge(us, name, value != "0"))
        elif event == "regmap_reg_write" and self.rig.bridge == "ldb":
            register, word = (int(x, 16) for x in re.findall(r"(?:reg|val)=(\w+)", detail))
            if register == LDB_CONTROL and word:
                self.ldb_control = word
            elif register == LDB_PHY:
                self.wire(Edge(us, "lvds", bool(word & 3)))
        elif event in ("i2c_write", "i2c_read"):
            address = int(re.findall(r"a=(\w+)", detail)[0], 16)
            data = bytes.fromhex("".join(re.findall(r"\[(.*)\]", detail)).replace("-", ""))
            self.transfers.append(Transfer(us, address, data))
            if address == SN65_ADDRESS and data == bytes([SN65_SOFT_RESET, 1]):
                self.wire(Edge(us, "lvds", True))

    def line(self, edge: Edge) -> None:
        level = self.line_levels
        if level[edge.wire] == edge.level:
            return
        level[edge.wire] = edge.level
        self.lines.append(edge)
        if edge.wire == "bridge" and not (edge.level and self.rig.bridge == "sn65dsi84"):
            self.wire(Edge(edge.us, "lvds", edge.level))
        for wire, now in self.wired().items():
            self.wire(Edge(edge.us, wire, now))

    def wired(self) -> dict[str, bool]:
        """The levels of the panel inputs that depend only on GPIO lines."""
        level = self.line_levels
        has_switch = self.rig.smbus is not None and self.rig.model == "b154ew02"
        return {"vdd": all(level[line] for line in self.rig.vdd_lines),
                "backlight": level["backlight"] and (level["inverter"] or not has_switch)}

    def wire(self, edge: Edge) -> None:
        if self.levels[edge.wire] != edge.level:
            self.check_edge(edge)
            if edge.wire != "backlight" and self.levels["lvds"] and not self.levels["vdd"]:
                start = max(self.last["lvds", True], self.last.get(("vdd", False), 0))
                self.unpowered[start] = edge.us - start
            self.levels[edge.wire] = edge.level
            self.last[edge.wire, edge.level] = edge.us
            self.edges.append(edge)

    def violate(self, now: int, name: str, how: str) -> None:
        self.violations.append((now, name, how))
        self.broken[name] = how

    def measure(self, name: str, now: int, since: tuple[str, bool]) -> None:
        length = now - self.last[since]
        self.intervals[name].append(length)
        if name in self.limits and not self.limits[name][0] <= length <= self.limits[name][1]:
            self.violate(now, name, f"{MEANINGS[name]} took {length / 1000:.3f} ms, "
                         f"must be {describe(self.limits[name])}")

    def after(self, later: tuple[str, bool], earlier: tuple[str, bool]) -> bool:
        return self.last.get(later, -1) >= self.last.get(earlier, 0)

    def check_edge(self, edge: Edge) -> None:
        now, high = edge.us, self.levels
        signal_ended = self.after(("lvds", False), ("vdd", True))
        backlight_was_on = self.after(("backlight", False), ("lvds", True))
        match edge.wire, edge.level:
            case "vdd", True:
                if high["backlight"]:
                    self.violate(now, "T5", "the backlight was on before VDD")
                if ("vdd", False) in self.last:
                    self.measure("T4", now, ("vdd", False))
            case "lvds", True if not high["vdd"]:
                self.violate(now, "T2", "LVDS started on an unpowered panel")
            case "lvds", True if signal_ended:
                self.violate(now, "T3", "VDD stayed up from one signal to the next")
            case "lvds", True:
                self.measure("T2", now, ("vdd", True))
            case "backlight", True if not (high["vdd"] and high["lvds"]):
                self.violate(now, "T5", "the backlight came on without VDD and LVDS")
            case "backlight", True if not backlight_was_on:
                self.measure("T5", now, ("lvds", True))
                self.measure("on", now, ("vdd", True))
            case "lvds", False if high["backlight"]:
                self.violate(now, "T6", "LVDS stopped while the backlight was on")
            case "lvds", False if backlight_was_on:
                self.measure("T6", now, ("backlight", False))
            case "vdd", False if high["lvds"] or high["backlight"]:
                self.violate(now, "T3", "VDD fell while LVDS or the backlight was on")
            case "vdd", False if not signal_ended:
                self.violate(now, "T2", "VDD was turned on and off without LVDS")
            case "vdd", False:
                self.measure("T3", now, ("lvds", False))
                if backlight_was_on:
                    self.measure("off", now, ("backlight", False))

    def slowest(self, way: str, more: int = 0) -> float:
        """The longest power "on" or "off", as a multiple of the minimum and the allowance."""
        least = sum(self.limits[name][0] for name in {"on": ("T2", "T5"), "off": ("T6", "T3")}[way])
        return max(self.intervals[way], default=0) / (least + ALLOWANCE + more)

    def rises(self, wire: str) -> int:
        return sum(edge.wire == wire and edge.level for edge in self.edges)

    @property
    def is_off(self) -> bool:
        return not any(self.levels.values())

    @property
    def ldb_links(self) -> int:
        """As the LDB was programmed."""
        return (self.ldb_control & 1) + (self.ldb_control >> 2 & 1)

    @property
    def ldb_format(self) -> str:
        return {0x00: "jeida-18", 0x40: "jeida-18", 0x60: "jeida-24",
                0x20: "vesa-24"}[self.ldb_control & 0x60]
