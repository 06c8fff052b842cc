# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel identify: any way of writing an EDID down, and any way of getting it wrong."""

import json
import re
import subprocess
import textwrap

import pytest

from datasheets import SHEETS
from edids import BLOBS, edit, named
from host import TOOL, run, tool, tool_json

# Rows of zeros make hexdump print a *, and this text ends up in every dump's margin.
EDID = edit(BLOBS["b154pw02"], {16: bytes(32), 95: b"/* ab cd 0x00"})
MONITOR = named(edit(BLOBS["b154sw01"], {8: b"\x10\xac"}), b"DELL 2007WFP")


def through(*command):
    return lambda edid: subprocess.run(command, input=edid, capture_output=True).stdout.decode()


def rows(edid):
    return [(at, edid[at:at + 16]) for at in range(0, len(edid), 16)]


def xrandr(edid):
    outputs = (("VGA-1", MONITOR), ("LVDS-1", edid))
    return "Screen 0: minimum 320 x 200\n" + "".join(
        f"{name} connected 1440x900+0+0 (0x4a) normal\n\tIdentifier: 0x42\n\tEDID: \n"
        + "".join(f"\t\t{row.hex()}\n" for _, row in rows(data)) + "\tBACKLIGHT: 15 \n"
        for name, data in outputs)


def i2cdump(edid):
    return ("     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n" + "".join(
        f"{at:02x}: {row.hex(' ')}    {re.sub(b'[^ -~]', b'.', row).decode()}\n"
        for at, row in rows(edid.ljust(256, b"\xff"))))


FORMATS = {
    "hex": lambda edid: edid.hex(),
    "spaced": lambda edid: "\n".join(row.hex(" ") for _, row in rows(edid)),
    "commas": lambda edid: edid.hex(","),
    "xxd-p": through("xxd", "-p"),
    "xxd-i": through("xxd", "-i"),
    "c": lambda edid: "/* 2 panels */ static const u8 edid_a[128] = {\n" + "".join(
        f"\t/* 0x{at:02x} */ {', '.join(map(hex, row))}, // row {at}\n"
        for at, row in rows(edid)) + "};",
    "edid-decode": through("edid-decode"),
    "xrandr": xrandr,
    "i2cdump": i2cdump,
    "xxd": through("xxd"),
    "xxd-8": through("xxd", "-g1", "-c8"),
    "hexdump": through("hexdump", "-C"),
    "xorg": lambda edid: "".join(f"[  21.404] (II) modeset(0): \t{row.hex()}\n"
                                 for _, row in rows(edid)),
}
DRESSINGS = {
    "plain": lambda text: text.encode(),
    "upper": lambda text: text.upper().encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "colour": lambda text: re.sub(r"\w+", "\x1b[1;32m\\g<0>\x1b[0m", text).encode(),
    "mail": lambda text: ("Hi, a bad face 00 ff — cat /sys/class/drm/*/edid gave:\n"
                          + textwrap.indent(text, "> ") + "\n\nAdded 12 dead beef\n").encode(),
}


def identify(data):
    done = subprocess.run([TOOL, "identify", "--json", "-"], input=data, capture_output=True,
                          timeout=60)
    return done.returncode, done.stdout.decode("ascii"), done.stderr.decode()


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_answer(name):
    for edid in (EDID, *BLOBS.values()):
        want = identify(edid)[:2]
        assert json.loads(want[1])["edid"] == edid.hex()
        for dressing, dress in DRESSINGS.items():
            assert identify(dress(FORMATS[name](edid)))[:2] == want, dressing


@pytest.mark.parametrize("tail", [EDID, b"\xff" * 128, bytes(128)], ids=["twice", "ff", "00"])
def test_256_bytes(tail):
    assert identify(EDID + tail) == identify(EDID)
    assert identify(FORMATS["hexdump"](EDID + tail).encode()) == identify(EDID)


@pytest.mark.parametrize("model", SHEETS)
def test_datasheet_edid(model):
    answer = json.loads(identify(BLOBS[model])[1])
    assert (answer["compatible"], answer["links"]) == (f"auo,{model}", SHEETS[model].links)
    assert [mode["within_limits"] for mode in answer["modes"]] == {
        "b154ew02": [True, True], "b154pw04": [True, False]}.get(model, [True])


@pytest.mark.parametrize("edid, cause", [
    (EDID[:100], "too short: 100 bytes, must be at least 128"),
    (b"\xff" * 128, "every byte is 0xff"),
    (bytes(128), "every byte is 0x00"),
    (EDID[:127] + bytes([EDID[127] ^ 1]), f"must be 0x{EDID[127]:02x}"),
    (edit(EDID, {3: b"\0"}), "the header is wrong"),
], ids=["short", "ff", "00", "checksum", "header"])
@pytest.mark.parametrize("name", [None, "hex", "xxd", "xxd-i", "hexdump"])
def test_bad_edid_names_its_cause(edid, cause, name):
    status, out, said = identify(FORMATS[name](edid).encode() if name else edid)
    assert (status, out) == (1, "") and cause in said


def test_bad_files(tmp_path):
    assert "empty" in tool("identify", "/dev/null", status=1)
    assert "limit of 1048576 bytes" in tool("identify", "/dev/zero", status=1)
    assert "No such file" in tool("identify", tmp_path / "none", status=1)
    assert "Is a directory" in tool("identify", tmp_path, status=1)
    assert "neither its bytes nor their hex" in identify(b"no panel here\n" * 20)[2]
    assert "did not answer" in identify(b"00:" + b" XX" * 16)[2]


@pytest.mark.parametrize("name", [b'1"\\*/\x1b[2J', b"1%s%n\xff\x00\x07", b"1 */ x; /*"])
def test_text_stays_text(tmp_path, name):
    (tmp_path / "edid").write_bytes(edit(named(EDID, name), {8: b"\x73\x9c"}))
    assert tool_json("identify", tmp_path / "edid")["compatible"] is None
    for said in (tool("identify", tmp_path / "edid"), tool("dts", "--edid", tmp_path / "edid")):
        assert re.fullmatch(r"[ -~\n\t]*", said) and "\\" not in said
        assert said.count("/*") == said.count("*/")


def test_real_dumps_agree_with_edid_decode(corpus):
    for path, family in corpus.items():
        answer = tool_json("identify", path)
        assert answer["compatible"] == (family and f"auo,{family}"), path
        theirs = re.findall(
            r"DTD \d+: +(\d+)x(\d+) .*? ([\d.]+) MHz.*\n"
            r" +Hfront +(-?\d+) Hsync +(\d+) Hback +(-?\d+).*\n"
            r" +Vfront +(-?\d+) Vsync +(\d+) Vback +(-?\d+)",
            run("edid-decode", path, status=None))
        assert [[float(number) for number in mode] for mode in theirs] == [
            [mode["hactive"], mode["vactive"], mode["clock_khz"] / 1000,
             *(mode[axis + part] for axis in "hv"
               for part in ("front_porch", "sync_len", "back_porch"))]
            for mode in answer["modes"]], path
