# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel list, show, dts and pattern, and its command line."""

import itertools
import re

import pytest
from PIL import Image, ImageChops

from datasheets import SHEETS
from edids import BLOBS, MODES, allowed, edit, named, timing
from guest import TOP
from host import run, tool, tool_json
from trees import board_around, complaints, gather_bindings


def timing_of(node):
    values = {name: int(value) for name, value in re.findall(r"([\w-]+) = <(\d+)>", node)}
    return values["clock-frequency"] // 1000, *(
        sum(values[axis + part] for part in ("active", "front-porch", "sync-len", "back-porch"))
        for axis in "hv")


@pytest.mark.parametrize("model", SHEETS)
def test_list_and_show(model):
    assert f"auo,{model}" in tool("list")
    shown = tool_json("show", model)
    assert sorted((m["clock_khz"], m["htotal"], m["vtotal"]) for m in shown["modes"]) == sorted(
        MODES[model])
    assert shown["links"] == SHEETS[model].links
    shown["sequence_us"]["t2"]["min"] += shown["sequence_us"].pop("t1")["max"]
    assert {name.upper(): (limit["min"], limit["max"] or float("inf"))
            for name, limit in shown["sequence_us"].items()} == SHEETS[model].limits


@pytest.mark.parametrize("typed", [["B154PW04 V2"], ["B154PW04", "V.2"], ["auo,b154pw04"],
                                   ["b154pw04-v2"], ["AUO B154PW04"], ["B154PW4"]], ids=" ".join)
def test_models_as_people_type_them(typed):
    assert tool("show", *typed) == tool("show", "b154pw04")


@pytest.mark.parametrize("words", [
    "", "frob", "list x", "list --json", "show", "show b154pw01", "show b154pw041", "show b154",
    "identify", "identify a b", "dts", "dts b154pw04 --clock", "dts b154pw04 --clock fast",
    "dts b154pw04 --clock -5", "dts b154pw04 --clock nan", "dts b154pw04 --edid x", "check a b",
    "pattern b154pw04", "show b154pw04 --frob", "show b154pw04 -\xe9"])
def test_wrong_usage(words):
    assert "auo-panel" in tool(*words.split(), status=2)


def test_help_and_manual_agree():
    page = run("man", "--warnings", "-l", TOP / "tools/auo-panel/auo-panel.1")
    assert "warning" not in page
    for word in re.findall(r"^  (\w+)|(--\w+)", tool("--help"), re.M):
        assert "".join(word) in page


@pytest.mark.parametrize("model", SHEETS)
def test_clock_is_fitted_or_the_range_is_given(model):
    said = tool("dts", model, "--clock", 20, status=1)
    ends = re.findall(r"([\d.]+) to ([\d.]+) MHz would", said)
    least, most = (round(1000 * float(mhz)) for mhz in ends[0])
    for khz in (least - 1, most + 1):
        tool("dts", model, "--clock", khz / 1000, status=1)
    for khz in (least, (least + most) // 2, MODES[model][0][0], most):
        fitted = timing_of(tool("dts", model, "--clock", khz / 1000))
        assert fitted[0] == khz and allowed(model, *fitted) and fitted[1] % SHEETS[model].links == 0
    _, htotal, vtotal = timing_of(tool("dts", model, "--clock", MODES[model][0][0] / 1000))
    assert MODES[model][0][0] * 1000 / htotal / vtotal == pytest.approx(60, abs=0.01)


def test_dts_keeps_a_panels_own_timing(tmp_path):
    (tmp_path / "own").write_bytes(edit(BLOBS["b154ew02"], {
        54: timing(69000, (1280, 48, 32, 1409), (800, 3, 6, 816))}))
    assert timing_of(tool("dts", "--edid", tmp_path / "own")) == (69000, 1409, 816)
    assert tool("dts", "--edid", TOP / "kselftest/edid/b154ew02-v3.bin") == tool("dts", "b154ew02")


def assert_nodes_validate(nodes, bases, folder):
    """panel-lvds lists each panel by name, and has one port: amend it as a submitter would."""
    bindings = gather_bindings(bases, folder / "bindings")
    stock = bindings / "display/panel/panel-lvds.yaml"
    names = {name for node in nodes for name in re.findall(r'"(.*)", "panel-lvds"', node)}
    stock.write_text(stock.read_text().replace("  - port\n", "").replace(
        "\nproperties:\n", "\nproperties:\n  ports: true\n").replace(
        "- tbs,a711-panel\n", "- tbs,a711-panel\n" + "".join(f"          - {n}\n" for n in names)))
    dtbs = [board_around(node, folder / f"{i}.dtb") for i, node in enumerate(sorted(set(nodes)))]
    assert not any(complaints(bindings, dtbs).values())


def test_generated_nodes_validate(bases, tmp_path):
    nodes = [tool("dts", model, *clock) for model in SHEETS
             for clock in ([], ["--clock", MODES[model][0][0] / 1000])]
    for model, name in (("b154ew02", b"B154EW08 V1"), ("b154pw02", b"LP154WP1")):
        (tmp_path / "edid").write_bytes(named(BLOBS[model], name))
        nodes.append(tool("dts", "--edid", tmp_path / "edid"))
        assert '"panel-lvds"' in nodes[-1] and timing_of(nodes[-1]) == MODES[model][0]
        assert "CHECK: the bit depth" in nodes[-1] and "CHECK: the power sequence" in nodes[-1]
    assert_nodes_validate(nodes, bases, tmp_path)


def test_nodes_for_real_dumps_validate(bases, corpus, tmp_path):
    assert_nodes_validate([tool("dts", "--edid", path) for path in corpus], bases, tmp_path)


def test_manual_shows_the_faults_and_they_differ(tmp_path):
    tool("pattern", "b154pw02", "--output", tmp_path / "pattern.ppm")
    run(TOP / "tools/auo-panel/pattern-faults.py", tmp_path / "pattern.ppm", tmp_path / "out.png")
    page = Image.open(tmp_path / "out.png").crop((0, 18, 1310, 344))
    manual = Image.open(TOP / "Documentation/images/pattern-faults.png").crop((0, 18, 1310, 344))
    assert page.tobytes() == manual.tobytes()
    views = [page.crop((262 * i, 0, 262 * i + 256, 326)) for i in range(5)]
    for one, other in itertools.combinations(views, 2):
        changed = ImageChops.difference(one, other).convert("L").histogram()[40:]
        assert sum(changed) > 0.03 * 256 * 326
