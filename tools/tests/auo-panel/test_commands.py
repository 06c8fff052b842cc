# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel list, show, dts and pattern, and its command line."""

import io
import itertools
import re
import subprocess

import pytest
from PIL import Image, ImageChops

from board.datasheets import DATASHEETS
from board.guest import TOP
from edids import BLOBS, LIMITS, MODES, NOT_LVDS, SIZES, allowed, edit, named, timing
from host import TOOL, run, tool, tool_json
from timings import timing_of
from trees import board_around, gather_bindings, schema_errors


@pytest.mark.parametrize("model", DATASHEETS)
def test_list_and_show(model):
    assert f"auo,{model}" in tool("list")
    shown = tool_json("show", model)
    assert sorted((m["clock_khz"], m["htotal"], m["vtotal"]) for m in shown["modes"]) == sorted(
        MODES[model])
    assert shown["links"] == DATASHEETS[model].links
    assert [(shown["limits"][name]["min"], shown["limits"][name]["max"] or 999)
            for name in ("clock_khz", "htotal", "vtotal", "refresh_hz")] == LIMITS[model]
    assert (TOP / f"kselftest/edid/{model}-{shown['revision'].lower()}.bin").exists()
    rise, fall = (shown["sequence_us"].pop(name) for name in ("t1", "t7"))
    assert (rise, fall) == ({"min": 500, "max": 10000}, {"min": 0, "max": 10000})
    assert re.search(r"T1 .* 0.5 to 10 ms\n(.*\n){4}  T7 .* 0 to 10 ms", tool("show", model))
    shown["sequence_us"]["t2"]["min"] += rise["max"]
    shown["sequence_us"]["t4"]["min"] += fall["max"]
    assert {name.upper(): (limit["min"], limit["max"] or float("inf"))
            for name, limit in shown["sequence_us"].items()} == DATASHEETS[model].limits


@pytest.mark.parametrize("typed", [["B154PW04 V2"], ["B154PW04", "V.2"], ["auo,b154pw04"],
                                   ["b154pw04-v2"], ["AUO B154PW04"], ["B154PW4"],
                                   ["B154PW04 V2 HW:0A"], ["B154PW04", "V2", "H/W:0A", "F/W:1"],
                                   ["New 15.4 WXGA+ AU Optronics B154PW04\xa0V.2 1440x900 LED"]],
                         ids=" ".join)
def test_models_as_people_type_them(typed):
    assert tool("show", *typed) == tool("show", "b154pw04")


@pytest.mark.parametrize("words", [
    "", "frob", "list x", "list --edid x", "show", "show b154pw01", "show b154pw041", "show b154",
    "identify", "identify a b", "dts", "dts b154pw04 --clock", "dts b154pw04 --clock fast",
    "dts b154pw04 --clock -5", "dts b154pw04 --clock nan", "dts b154pw04 --edid x", "check a b",
    "pattern b154pw04", "show b154pw04 --frob", "show b154pw04 -\xe9", "overlay",
    "show b154pw02 b154pw04", "identify a --dump 0", "dts b154pw04 --force", "check --force",
    "pattern b154pw04 --output x.jpg", "overlay b154pw04 a --backlight b --smbus c",
    "measure x", "measure --repeat 0", "measure --repeat 1001", "report x",
    "check --log - -", "check --log x --next-boot"])
def test_wrong_usage(words):
    assert "auo-panel" in tool(*words.split(), status=2)


def test_list_as_json():
    assert {model["compatible"]: (model["hactive"], model["vactive"])
            for model in tool_json("list")} == {
        f"auo,{model}": SIZES[model] for model in DATASHEETS}


def test_another_revision_gets_a_note():
    assert "V7" in tool("show", "B154EW02 V7")
    assert "note:" not in tool("show", "B154EW02 V3") + tool("show", "B154SW01 V.B")


@pytest.mark.parametrize("typed, meant", [("B154PWO2", "B154PW02"), ("b154e02 v3", "B154EW02"),
                                          ("B150XG0", "B150XG02"), ("154sw01", "B154SW01")])
def test_near_miss_gets_a_suggestion(typed, meant):
    assert f"did you mean {meant}?" in tool("show", typed, status=2)
    assert "did you mean" not in tool("show", "LTN156AT32", status=2)


@pytest.mark.parametrize("typed", [["74,25"], ["74250 kHz"], ["74250", "kHz"], ["74250000"],
                                   ["74.25MHz"], ["74,250 kHz"], ["74,250,000 Hz"], ["74250"],
                                   ["74 250 000"], ["74,25 MHz"]], ids=" ".join)
def test_clocks_as_people_type_them(typed):
    assert timing_of(tool("dts", "b154ew02", "--clock", *typed))[0] == 74250


def test_clock_of_one_link_is_recognised():
    output = tool("dts", "b154pw02", "--clock", "48.2", status=1)
    assert "--clock 96.4" in output
    assert "--clock" not in tool("dts", "b154ew02", "--clock", "35.5", status=1)


COMMANDS = ["list", "show", "identify", "dts", "overlay", "install", "uninstall", "check",
            "pattern", "measure", "report"]


def options_of(command):
    return re.findall(r"^  (--[\w-]+)", tool(command, "--help"), re.M)


def test_help_and_manual_agree():
    page = run("man", "--warnings", "--nh", "-l", TOP / "tools/auo-panel/auo-panel.1")
    assert ": warning" not in page
    assert list(dict.fromkeys(re.findall(r"^  (\w+)", tool("--help"), re.M))) == COMMANDS
    for command in COMMANDS:
        assert f"auo-panel {command}" in page and f"  {command} " in tool(command, "--help")
        assert options_of(command) and all(option in page for option in options_of(command))
    assert "auo-panel check --help" in page


def test_released_finding_ids_stay():
    """Scripts match them in the JSON of check."""
    ids = re.findall(r"^  ([a-z][\w-]*)  +\w", tool("check", "--help").rpartition(":\n")[2], re.M)
    assert len(ids) == len(set(ids)) and set(ids) >= set("""
        backlight boot boot-on bound bridge bus clock compatible disabled driver edid endpoint
        fallback gpio host host-driver host-format ignored kernel lanes limits links log mapping
        module no-panel override pins property provider rate rotation smbus stale supply
        supply-polarity supply-unswitched supply-voltage swapped t2 t3 timing unbound
        unknown-bridge unmarked video""".split())


def test_command_accepts_exactly_the_options_in_its_help():
    every = {option for command in COMMANDS for option in options_of(command)}
    for command in COMMANDS:
        for option in every - set(options_of(command)):
            assert f"{command} does not take {option}\n" in tool(command, option, "1", status=2)


def test_version_is_that_of_dkms():
    assert f'PACKAGE_VERSION="{tool("--version").split()[1]}"' in (TOP / "dkms.conf").read_text()


@pytest.mark.parametrize("line, offered", [
    (["o"], ["overlay"]), (["show", "B154P"], ["b154pw02", "b154pw04"]),
    (["check", "--e"], ["--errors-only"]), (["check", "board"], [])])
def test_completion(line, offered):
    words = [str(TOOL), *line]
    script = (f'. {TOP}/tools/auo-panel/completion.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              '_auo_panel "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
    assert run("bash", "-c", script, "-", *words).split() == offered


def test_pattern_as_png_and_on_standard_output(tmp_path):
    tool("pattern", "b150xg02", "--output", tmp_path / "x.PNG")
    Image.open(tmp_path / "x.PNG").verify()
    png = Image.open(tmp_path / "x.PNG")
    ppm = Image.open(io.BytesIO(subprocess.check_output(
        [TOOL, "pattern", "b150xg02", "--output", "-"], cwd=tmp_path)))
    assert (png.format, ppm.format, png.size) == ("PNG", "PPM", SIZES["b150xg02"])
    assert png.tobytes() == ppm.tobytes() and not (tmp_path / "-").exists()


@pytest.mark.parametrize("reason", NOT_LVDS)
def test_no_node_for_a_non_lvds_edid(tmp_path, reason):
    (tmp_path / "edid").write_bytes(NOT_LVDS[reason])
    for command in (["dts"], ["overlay", tmp_path / "none.dtb"]):
        output = tool(*command, "--edid", tmp_path / "edid", status=1)
        assert reason in output and "--force" in output and "compatible" not in output
    assert "panel-lvds" in tool("dts", "--edid", tmp_path / "edid", "--force")
    assert tool_json("identify", tmp_path / "edid")["interface"] != "lvds"


@pytest.mark.parametrize("version, depth, mapping, assumed", [
    (3, 0x80, "jeida-18", True), (3, 0xa0, "jeida-18", True), (4, 0x80, "jeida-18", True),
    (4, 0x90, "jeida-18", False), (4, 0xa0, "vesa-24", False)])
def test_colour_depth_comes_from_the_edid_if_present(tmp_path, version, depth, mapping, assumed):
    (tmp_path / "edid").write_bytes(edit(named(BLOBS["b154ew02"], b"LP154WX4"),
                                         {19: bytes([version, depth])}))
    node = tool("dts", "--edid", tmp_path / "edid")
    assert f'data-mapping = "{mapping}"' in node and ("--mapping vesa-24" in node) == assumed


@pytest.mark.parametrize("model", DATASHEETS)
def test_clock_is_fitted_or_the_range_is_given(model):
    output = tool("dts", model, "--clock", 20, status=1)
    ends = re.findall(r"([\d.]+) to ([\d.]+) MHz", output)
    least, most = (round(1000 * float(mhz)) for mhz in ends[0])
    for khz in (least - 1, most + 1):
        tool("dts", model, "--clock", khz / 1000, status=1)
    for khz in (least, (least + most) // 2, MODES[model][0][0], most):
        fitted = timing_of(tool("dts", model, "--clock", khz / 1000))
        assert fitted[0] == khz and allowed(model, *fitted)
        assert fitted[1] % DATASHEETS[model].links == 0
    _, htotal, vtotal = timing_of(tool("dts", model, "--clock", MODES[model][0][0] / 1000))
    assert MODES[model][0][0] * 1000 / htotal / vtotal == pytest.approx(60, abs=0.01)


def test_dts_keeps_a_panels_own_timing(tmp_path):
    (tmp_path / "own").write_bytes(edit(BLOBS["b154ew02"], {
        54: timing(69000, (1280, 48, 32, 1409), (800, 3, 6, 816))}))
    assert timing_of(tool("dts", "--edid", tmp_path / "own")) == (69000, 1409, 816)
    assert tool("dts", "--edid", TOP / "kselftest/edid/b154ew02-v3.bin") == tool("dts", "b154ew02")


def assert_nodes_validate(nodes, bases, directory):
    """panel-lvds lists each panel by name, and has one port: amend it as a submitter would."""
    bindings = gather_bindings(bases, directory / "bindings")
    stock = bindings / "display/panel/panel-lvds.yaml"
    names = {name for node in nodes for name in re.findall(r'"(.*)", "panel-lvds"', node)}
    stock.write_text(stock.read_text().replace("  - port\n", "").replace(
        "\nproperties:\n", "\nproperties:\n  ports: true\n").replace(
        "- tbs,a711-panel\n", "- tbs,a711-panel\n" + "".join(f"          - {n}\n" for n in names)))
    dtbs = [board_around(node, directory / f"{i}.dtb") for i, node in enumerate(sorted(set(nodes)))]
    assert not any(schema_errors(bindings, dtbs).values())


@pytest.mark.full
def test_generated_nodes_validate(bases, tmp_path):
    nodes = [tool("dts", model, *clock) for model in DATASHEETS
             for clock in ([], ["--clock", MODES[model][0][0] / 1000])]
    for model, name in (("b154ew02", b"B154EW08 V1"), ("b154pw02", b"LP154WP1")):
        (tmp_path / "edid").write_bytes(named(BLOBS[model], name))
        nodes.append(tool("dts", "--edid", tmp_path / "edid"))
        assert '"panel-lvds-notebook"' in nodes[-1] and timing_of(nodes[-1]) == MODES[model][0]
        assert "--mapping" in nodes[-1]
    assert_nodes_validate(nodes, bases, tmp_path)


@pytest.mark.full
def test_nodes_for_real_dumps_validate(bases, corpus, tmp_path):
    assert_nodes_validate([tool("dts", "--edid", path) for path in corpus
                           if tool_json("identify", path)["interface"] == "lvds"], bases, tmp_path)


def test_manual_shows_a_distinct_picture_for_each_wiring_fault(tmp_path):
    tool("pattern", "b154pw02", "--output", tmp_path / "pattern.ppm")
    run(TOP / "tools/auo-panel/display/pattern-faults.py", tmp_path / "pattern.ppm",
        tmp_path / "out.png")
    page = Image.open(tmp_path / "out.png").crop((0, 18, 1310, 344))
    manual = Image.open(TOP / "Documentation/images/pattern-faults.png").crop((0, 18, 1310, 344))
    assert page.tobytes() == manual.tobytes()
    views = [page.crop((262 * i, 0, 262 * i + 256, 326)) for i in range(5)]
    for one, other in itertools.combinations(views, 2):
        changed = ImageChops.difference(one, other).convert("L").histogram()[40:]
        assert sum(changed) > 0.03 * 256 * 326
