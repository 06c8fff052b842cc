#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""pattern-faults.py PATTERN.ppm OUT.png: how the pattern looks through each wiring fault."""

import sys

from PIL import Image, ImageChops, ImageDraw

# The bits of an 18-bit panel's red, green and blue that each data pair carries.
# The third pair also carries DE, so without it there is no picture at all.
PAIRS = [(0b111111, 0b000001, 0), (0, 0b111110, 0b000011), (0, 0, 0b111100)]
TILE, DETAIL, LABEL, GAP = (256, 192), (64, 32), 18, 6


def receive(sent: Image.Image, low_bits: bool = False, lost: int | None = None) -> Image.Image:
    """The first three pairs carry a colour's top six bits, or in vesa-24 its low six."""
    missing = (0, 0, 0) if lost is None else PAIRS[lost]
    return sent.point([((value & 63 if low_bits else value >> 2) & ~bits) * 255 // 63
                       for bits in missing for value in range(256)])


def swap_links(sent: Image.Image) -> Image.Image:
    even = Image.frombytes("L", sent.size, b"\xff\0" * (sent.width * sent.height // 2))
    return Image.composite(ImageChops.offset(sent, -1, 0), ImageChops.offset(sent, 1, 0), even)


def sheet(sent: Image.Image) -> Image.Image:
    """Each fault's whole screen, and under it a detail of the lines, magnified."""
    views = {"correct": receive(sent), "odd and even swapped": receive(swap_links(sent)),
             "vesa-24 mapping": receive(sent, low_bits=True),
             "pair 0 lost": receive(sent, lost=0), "pair 1 lost": receive(sent, lost=1)}
    width, height = TILE
    top = sent.height * 3 // 4 - DETAIL[1] // 2
    page = Image.new("RGB", (len(views) * (width + GAP) - GAP, LABEL + height + GAP + width // 2),
                     "white")
    for index, (label, view) in enumerate(views.items()):
        left = index * (width + GAP)
        ImageDraw.Draw(page).text((left + 2, 3), label, fill="black")
        page.paste(view.resize(TILE, Image.BOX), (left, LABEL))
        detail = view.crop((64, top, 64 + DETAIL[0], top + DETAIL[1]))
        page.paste(detail.resize((width, width // 2), Image.NEAREST), (left, LABEL + height + GAP))
    return page


if __name__ == "__main__":
    sheet(Image.open(sys.argv[1]).convert("RGB")).save(sys.argv[2], optimize=True)
