# SPDX-License-Identifier: GPL-2.0-only
"""make demo and make bench, and the checker of the power sequence that they use."""

import json
import re
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops

from board.guest import TOP
from board.rig import Rig
from board.scenarios import SCENARIOS
from board.sequence import Edge, Trace
from edids import BLOBS, FOREIGN, edit, timing
from host import run, tool

OUT = TOP / "build/demo"


def make(*words, status=0):
    """On the default kernel, which the manual's figures are for."""
    return run("make", "-C", TOP, *words, status=status)


@pytest.mark.full
def test_demo(tmp_path):
    output = make("demo")
    assert len(re.findall(r"^T\d .* ok$", output, re.M)) == 5
    report = json.loads((OUT / "report.json").read_text())
    assert [(mode["clock_khz"], mode["preferred"]) for mode in report["modes"]] == [(65000, True)]
    for picture in OUT / "sequence.svg", TOP / "Documentation/images/sequence.svg":
        labels = "".join(ElementTree.parse(picture).getroot().itertext())
        assert "T5 210." in labels and "T7 + T4 410." in labels
    tool("pattern", "b150xg02", "--output", tmp_path / "drawn.ppm")
    assert not ImageChops.difference(Image.open(OUT / "screen.png").convert("RGB"),
                                     Image.open(tmp_path / "drawn.ppm")).getbbox()


@pytest.mark.full
def test_demo_with_a_dump(tmp_path):
    (tmp_path / "a dump").write_text(edit(BLOBS["b154pw04"], {
        54: timing(96000, (1440, 64, 32, 1754), (900, 3, 3, 912))}).hex())
    make("demo", f"EDID={tmp_path}/a dump")
    report = json.loads((OUT / "report.json").read_text())
    assert (report["links"], report["modes"][0]["clock_khz"]) == (2, 96000)
    assert not (OUT / "screen.png").exists()
    output = make("demo", f"EDID={tmp_path}/a dump", "PANEL=B154EW02 V3", status=2)
    assert "use compatible auo,b154pw04" in output and "VDD rose 0 times" in output


@pytest.mark.full
def test_demo_with_any_other_panel(tmp_path):
    (tmp_path / "dump").write_bytes(FOREIGN)
    make("demo", f"EDID={tmp_path}/dump")
    report = json.loads((OUT / "report.json").read_text())
    assert (report["compatible"], report["links"]) == ("panel-lvds-notebook", 2)
    assert report["sequence"]["T4"]["measured_ms"][0] >= 1010


@pytest.mark.full
def test_demo_with_a_modeline():
    make("demo", """OPTIONS=--generic --size 344x194 --waits T5=250 --modeline '"a" 69.3 1366 """
         "1414 1446 1456 768 771 777 793'")
    report = json.loads((OUT / "report.json").read_text())
    assert (report["modes"][0]["h"], report["width_mm"]) == ([1366, 1414, 1446, 1456], 344)
    assert 260 <= report["sequence"]["T5"]["measured_ms"][0] < 261


@pytest.mark.kernel
def test_demo_refuses_an_unknown_panel():
    assert "is not one of b150xg02" in make("demo", "PANEL=b154", status=2)


@pytest.mark.release
def test_bench():
    output = make("bench")
    broken = dict(re.findall(r"^(panel-\S+) {2,}(.*?)  ", output, re.M))
    manual = (TOP / "Documentation/development/benchmark.md").read_text()
    assert broken == dict(re.findall(r"^\| `(panel-\S+)` \| (.*?) \|", manual, re.M))
    assert broken["panel-auo-lvds"] == "none" and "T3" in broken["panel-simple"]
    [panels] = re.findall(r"(?s)The panels are (.*?)\.", manual)
    assert re.findall(r"B\d\w+", panels) == re.findall(r"B\d\w+", output.split("Driver")[0])
    for scenario in SCENARIOS:
        [row] = re.findall(rf"^{re.escape(scenario.title)}  .*", output, re.M)
        cells = " | ".join(re.split("  +", row))
        assert re.sub(r"\d+ ms", "", f"| {cells} |") in re.sub(r"\d+ ms", "", manual)


@pytest.mark.parametrize("gaps, broken", [
    ({}, []), ({1: 14999}, ["T2"]), ({1: 50001}, ["T2"]), ({2: 199999}, ["T5"]),
    ({4: 199999}, ["T6"]), ({5: 499}, ["T3"]), ({5: 50001}, ["T3"]), ({6: 409999}, ["T4"])])
def test_sequence_checker_is_exact(gaps, broken):
    cycle = [("vdd", True, 1), ("lvds", True, 15000), ("backlight", True, 200000),
             ("backlight", False, 1), ("lvds", False, 200000), ("vdd", False, 500),
             ("vdd", True, 410000)]
    trace, now = Trace("", Rig("b154pw02"), 0), 0
    for index, (wire, level, gap) in enumerate(cycle):
        now += gaps.get(index, gap)
        trace.wire(Edge(now, wire, level))
    assert list(trace.broken) == broken


@pytest.mark.full
def test_demo_with_a_longer_delay():
    output = make("demo", "OPTIONS=--waits T5=300")
    assert re.search(r"(?m)^T5 .* 310\.\d+ .* ok$", output)
    assert "assumed" in output and "CC " not in output
