# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' EDIDs and modes, and variations on them."""

import random

from board.datasheets import DATASHEETS
from board.guest import TOP

BLOBS = {model: next((TOP / "kselftest/edid").glob(f"{model}-*.bin")).read_bytes()
         for model in DATASHEETS}
SIZES = {model: sheet.size for model, sheet in DATASHEETS.items()}
# Clock and totals of the modes that the driver offers, the preferred mode first.
MODES = {
    "b150xg02": [(65000, 1344, 806)],
    "b154ew02": [(71110, 1440, 823), (68900, 1408, 816), (59260, 1440, 823)],
    "b154pw02": [(96300, 1760, 912)],
    "b154pw04": [(108020, 1974, 912), (96400, 1760, 912)],
    "b154sw01": [(131500, 2030, 1080), (119000, 1840, 1080)],
}
# Minimum and maximum clock, totals and frame rate.
LIMITS = {
    "b150xg02": [(50000, 68000), (1206, 1648), (771, 895), (55, 61)],
    "b154ew02": [(50000, 80000), (1303, 2047), (803, 1023), (50, 999)],
    "b154pw02": [(0, 120400), (1520, 2048), (904, 2048), (50, 999)],
    "b154pw04": [(0, 120400), (1520, 2048), (904, 2048), (50, 999)],
    "b154sw01": [(80000, 160000), (1840, 2048), (1066, 2048), (50, 999)],
}
SLOTS = (54, 72, 90, 108)


def allowed(model, khz, htotal, vtotal):
    return all(least <= value <= most for value, (least, most) in
               zip((khz, htotal, vtotal, khz * 1000 / htotal / vtotal), LIMITS[model]))


def totals(modes):
    """The clock and totals of each mode that kms printed."""
    return [(mode["clock_khz"], mode["h"][3], mode["v"][3]) for mode in modes]


def resolution(edid):
    return edid[56] | edid[58] >> 4 << 8, edid[59] | edid[61] >> 4 << 8


def summed(edid):
    return bytes(edid[:127]) + bytes([-sum(edid[:127]) % 256])


def edit(edid, changes):
    """Put bytes at offsets, and correct the checksum."""
    edid = bytearray(edid)
    for offset, data in changes.items():
        edid[offset:offset + len(data)] = data
    return summed(edid)


def timing(khz, h, v, flags=0x18):
    """h and v are active, front porch, sync and total."""
    hblank, vblank = h[3] - h[0], v[3] - v[0]
    return (khz // 10).to_bytes(2, "little") + bytes([
        h[0] & 255, hblank & 255, h[0] >> 8 << 4 | hblank >> 8,
        v[0] & 255, vblank & 255, v[0] >> 8 << 4 | vblank >> 8,
        h[1] & 255, h[2] & 255, (v[1] & 15) << 4 | v[2] & 15,
        h[1] >> 8 << 6 | h[2] >> 8 << 4 | v[1] >> 4 << 2 | v[2] >> 4,
        0x4b, 0xcf, 0x10, 0, 0, flags])


def text(string, tag=0xfe):
    return bytes([0, 0, 0, tag, 0]) + (string + b"\n").ljust(13)[:13]


def named(edid, name):
    return edit(edid, {90: text(b"AUO"), 108: text(name)})


def is_lvds(edid):
    """The classification rule of Documentation/development/edid-classification.md."""
    widest = 9999 if any(edid[35:38]) else edid[56] | edid[58] >> 4 << 8
    standard = sum(1 < edid[at] <= widest // 8 - 31 and edid[at:at + 2] != b"  "
                   for at in range(38, 54, 2))
    ranges = any(edid[at:at + 2] == b"\0\0" and edid[at + 3] == 0xfd for at in SLOTS[1:])
    return (edid[20] & 0x8f == 0x80 and edid[21] <= 42 and not edid[126] and standard <= 1 and
            int.from_bytes(edid[54:56], "little") <= 17000 and not (ranges and any(edid[35:38])))


FOREIGN = named(BLOBS["b154sw01"], b"ACME 2007")
LED_PANEL = edit(FOREIGN, {54: timing(69300, (1366, 48, 32, 1456), (768, 3, 6, 793))})
# Options with values that LED_PANEL's datasheet might give
DATASHEET = "--links 2 --mapping vesa-24 --size 344x194 --waits T5=400,t2=60".split()
NOT_LVDS = {reason: edit(FOREIGN, changes) for reason, changes in {
    "analogue": {20: b"\x68"},
    "another interface": {19: b"\x04\x95"},
    "over 42 cm": {21: b"\x2b"},
    "extension block": {126: b"\x01"},
    "several standard timings": {38: b"\x81\x80\x95\x00"},
    "over 170 MHz": {54: (17001).to_bytes(2, "little")},
    "range limits": {35: b"\x21", 72: text(b"", 0xfd)}}.items()}


def mutations(edid, count, seed):
    """Randomly damaged copies of an EDID. Two in three have a corrected checksum."""
    rng = random.Random(seed)
    for _ in range(count):
        mutant = bytearray(edid)
        for _ in range(rng.choice((1, 1, 2, 4, 16))):
            where = rng.randrange(*rng.choice(((0, 128), (54, 90), (90, 128))))
            mutant[where] = rng.choice((0, 255, rng.randrange(256),
                                        mutant[where] ^ 1 << rng.randrange(8)))
        yield summed(mutant) if rng.randrange(3) else bytes(mutant)


def panel_timing(khz, h, v, extra=""):
    """h and v are active, front porch, sync and back porch."""
    return f"""panel-timing {{ clock-frequency = <{khz * 1000}>; {extra}
        hactive = <{h[0]}>; hfront-porch = <{h[1]}>; hsync-len = <{h[2]}>; hback-porch = <{h[3]}>;
        vactive = <{v[0]}>; vfront-porch = <{v[1]}>; vsync-len = <{v[2]}>; vback-porch = <{v[3]}>;
        }};"""
