# SPDX-License-Identifier: GPL-2.0-only
"""One real board of each family, on its SoC's own drivers."""

import json
import re
import shlex

import pytest

from board import fdt, mutation_tests, mutations, real_board
from board.board_dtbs import board_tree
from board.guest import SPLAT, TOP
from board.socs import raspberry_pi
from board.socs.boot import NoDisplay, SocBoard
from host import has_values, run
from patches import rockchip_lvds, vc4_dpi

pytestmark = pytest.mark.release

BOARDS = [("imx6q-sabrelite", "b154sw01", 131.5), ("imx6dl-victgo", "b154pw04", 108.02),
          ("imx6sx-sdb", "b154ew02", 71.11), ("imx6ul-var-som-concerto-full", "b154ew02", 71.11),
          ("imx53-ppd", "b154ew02", 71.11), ("imx8mp-evk", "b154pw04", 108.02),
          ("imx8mm-kontron-bl+imx8mm-kontron-dl", "b154ew02", 71.11),
          ("imx93-11x11-evk", "b154ew02", 71.143), ("r8a7791-koelsch", "b154ew02", 74.25),
          ("tegra20-paz00", "b154ew02", 72), ("tegra30-cardhu-a04", "b154ew02", 74.18),
          ("rk3288-evb-rk808", "b154ew02", None), ("sun7i-a20-olinuxino-lime2", "b154ew02", None),
          ("r8a7790-lager", "b150xg02", 65)]


@pytest.fixture(scope="module")
def socs():
    return real_board.build_image("newest")


def merged(name, model, directory, *options):
    path = directory / "board.dtb"
    return path, real_board.write_overlay(board_tree(*name.split("+")), [model, *options], path)


def run_mutation(socs, pattern):
    """Prepares only the boards whose name contains the pattern's first word."""
    word = re.match(r"[\w-]+", pattern)[0]
    return mutation_tests.run_mutation_tests(
        socs, f"{pattern}$", [board for board in mutation_tests.BOARDS if word in board])


@pytest.mark.parametrize("name, model, mhz", BOARDS)
def test_drivers_generate_the_predicted_clock(socs, tmp_path, name, model, mhz):
    path, prediction = merged(name, model, tmp_path)
    assert prediction.mhz == pytest.approx(mhz or prediction.mhz, rel=0.001) and prediction.mhz
    run = real_board.boot(socs, path, model)
    assert real_board.disagreements(prediction, run) == []
    assert mutation_tests.log_errors(run.dmesg) == []


def test_clock_that_differs_from_the_prediction_is_detected(socs, tmp_path):
    """Without the overlay's assigned-clock-parents, the LDB stays on the bootloader's PLL."""
    path, prediction = merged("imx6q-sabrelite", "b154ew02", tmp_path)
    tree = fdt.read(path)
    del tree.find("fsl,imx6q-ccm")[0]["assigned-clock-parents"]
    fdt.write(tree, path)
    [found] = real_board.disagreements(prediction, real_board.boot(socs, path, "b154ew02"))
    assert has_values(found, "71.110")


def test_rockchip_needs_the_fix_if_its_source_has_the_fault(socs, tmp_path):
    path, prediction = merged("rk3288-evb-rk808", "b154ew02", tmp_path)
    faulty = rockchip_lvds.has_fault((socs / "kernel/source" / rockchip_lvds.FILE).read_text())
    mode = real_board.boot(socs, path, "b154ew02", apply_fix=False).mode
    assert (mode["h"][0], mode["v"][0]) == ((1024, 768) if faulty else (1280, 800))
    assert has_values(prediction.message, "7.3", "1024x768", "rockchip-lvds")


@pytest.mark.parametrize("name, model, options, mhz, links", [
    ("bcm2711-rpi-4-b", "b154pw04", [], 83.333, 2),
    ("bcm2711-rpi-cm4-io", "b154ew02", ["--lanes", "3", "--enable-gpio", "gpio:17:low",
                                        "--bridge-gpio", "gpio:16:low"], 75, 1)])
def test_raspberry_pi_by_dsi(socs, tmp_path, name, model, options, mhz, links):
    path, prediction = merged(name, model, tmp_path, *options)
    booted = real_board.boot(socs, path, model)
    assert booted.output == ({"DSI lanes": pytest.approx(mhz * 1e6, rel=1e-4)}, links, 18)
    assert [real_board.interval_result(prediction, booted, name)[1]
            for name in booted.trace.limits] == ["ok"] * 5
    assert mutation_tests.log_errors(booted.dmesg) == []


@pytest.mark.parametrize("options, bus_format, inverted", [
    ([], 4, 0), (["--dpi-layout", "padded", "--clock-edge", "rising"], 5, 1)])
def test_raspberry_pi_by_dpi_needs_no_patch(socs, tmp_path, options, bus_format, inverted):
    path, prediction = merged("bcm2711-rpi-4-b", "b154ew02", tmp_path, "--dpi", *options)
    booted = real_board.boot(socs, path, "b154ew02", apply_fix=False)
    control = booted.trace.registers[raspberry_pi.DPI]
    assert (control >> 11 & 7, control >> 10 & 1) == (bus_format, inverted)
    assert prediction.mhz == 75 and real_board.disagreements(prediction, booted) == []
    assert all(booted.trace.intervals[name] for name in booted.trace.limits)


def test_dpi_and_i2c_cannot_share_pins(socs, tmp_path):
    path, _ = merged("bcm2711-rpi-4-b", "b150xg02", tmp_path, "--dpi")
    run("fdtput", "-ts", path, "/soc/i2c@7e804000", "status", "okay")
    with pytest.raises(NoDisplay, match=r"kernel: .*pin gpio2 already requested by") as failure:
        real_board.boot(socs, path, "b150xg02")
    assert "pins" in mutation_tests.log_errors(failure.value.dmesg)
    assert any(has_values(text, "GPIO 2", "GPIO 3") for _, text in mutation_tests.findings(path))


def test_rockchip_refuses_a_pin_of_two_devices(socs, tmp_path):
    path, _ = merged("rk3288-evb-rk808", "b150xg02", tmp_path, "--pwm", "pwm@ff680000")
    tree = fdt.read(path)
    mutations.pin_conflict(tree.at("panel-auo"), tree.at("pwm@ff680000")).apply(
        tree.at("panel-auo"))
    fdt.write(tree, path)
    with pytest.raises(NoDisplay, match="already requested by"):
        real_board.boot(socs, path, "b150xg02")
    assert any(has_values(text, "GPIO7_A0") for _, text in mutation_tests.findings(path))


def test_module_rejects_another_bus_width(socs, tmp_path):
    path, _ = merged("bcm2711-rpi-4-b", "b150xg02", tmp_path, "--dpi")
    run("fdtput", path, "/soc/dpi@7e208000/port/endpoint", "bus-width", 16)
    with pytest.raises(NoDisplay, match="is 16, must be 18 or 24"):
        real_board.boot(socs, path, "b150xg02")


def test_ready_made_dpi_overlay_needs_no_patch(socs, tmp_path):
    run(TOP / "dts/build.sh", tmp_path)
    run("fdtoverlay", "-i", board_tree("bcm2711-rpi-4-b"), "-o", tmp_path / "board.dtb",
        tmp_path / "bcm2711-rpi-4-b-dpi-b150xg02.dtbo")
    booted = real_board.boot(socs, tmp_path / "board.dtb", "b150xg02", apply_fix=False)
    assert booted.output.bits == 18 and booted.trace.intervals["T2"] and not booted.trace.broken


def test_vc4_needs_the_fix_for_an_encoder_if_its_source_has_the_fault(socs, tmp_path):
    path = tmp_path / "board.dtb"
    run("fdtoverlay", "-i", board_tree("bcm2711-rpi-4-b"), "-o", path,
        TOP / "tools/tests/devicetree/released/3/bcm2711-rpi-4-b-dpi-b150xg02.dtbo")
    faulty = vc4_dpi.has_fault((socs / "kernel/source" / vc4_dpi.FILE).read_text())
    stock = real_board.boot(socs, path, "b150xg02", apply_fix=False)
    assert stock.output.bits == (9 if faulty else 18)
    assert mutation_tests.log_errors(stock.dmesg) == ["host-format"] * faulty
    assert real_board.boot(socs, path, "b150xg02").output.bits == 18


def test_only_a_fault_of_which_check_warns_is_excused(socs, tmp_path):
    path, prediction = merged("sun7i-a20-olinuxino-lime2", "b150xg02", tmp_path, "--enable-gpio",
                              "pinctrl@1c20800:7:8")
    booted = real_board.boot(socs, path, "b150xg02")
    assert {name: real_board.interval_result(prediction, booted, name)[1].split(":")[0]
            for name in ("T3", "T4", "T5")} == {
        "T3": "known fault of the host's driver", "T4": "known fault of the host's driver",
        "T5": "cannot be seen"}
    assert 0 < max(booted.trace.unpowered.values()) < 150_000
    assert real_board.disagreements(prediction, booted) == []
    assert [text[:2] for text in real_board.disagreements(
        prediction._replace(known_faults={}), booted)] == ["T2", "T3", "T4"]


def test_host_with_a_managed_encoder_can_be_unbound_while_open(socs, tmp_path):
    path, _ = merged("imx6q-sabrelite", "b154ew02", tmp_path)
    with SocBoard(socs, path, "b154ew02", {}) as board:
        board.cycle_panel()
        log = board.run("dmesg -c >/dev/null && "
                        "echo display-subsystem >/sys/bus/platform/drivers/imx-drm/unbind && "
                        "exec 3>&- && dmesg")
    assert not re.search(SPLAT, log), log


def test_pwm_backlight_comes_on_after_t5_and_its_enable_line_last(socs, tmp_path):
    path, _ = merged("imx6q-sabresd", "b154pw02", tmp_path, "--pwm", "pwm@2080000", "--pwm-hz",
                     "250", "--backlight-gpio", "gpio@20a4000:1", "--backlight-supply",
                     "regulator-pcie")
    with SocBoard(socs, path, "b154pw02", {}) as board:
        assert min(board.cycle_panel().trace.intervals["T5"]) >= 200_000
        text = board.run("sleep 1 && kms on") + board.take_trace()
    pwm, supply, enable = (float(found) for found in re.search(
        r"([\d.]+): pwm_apply: [^\n]*period=4000000 [^\n]*enabled=1.*?([\d.]+): regulator_enable: "
        r"name=MPCIE_3V3.* ([\d.]+): gpio_value: \d+ set 1", text, re.S).groups())
    assert pwm <= supply <= enable - 0.015


@pytest.mark.parametrize("mutation, result", [
    ("sabrelite /regulator-3p3v without regulator-name", "detected"),
    ("sabrelite /backlight-lvds without default-brightness-level", "detected"),
    ("sabrelite /ldb/lvds-channel@0/port@2/endpoint without remote-endpoint", "detected"),
    ("sabrelite /soc/ipu@2400000 disabled", "harmless"),
    ("mba8mpxl.*/bridge@5c without assigned-clock-parents", "detected"),
    ("lime2 /soc/lcd-controller@1c0c000 without pinctrl-0", "detected"),
    ("lime2 /soc/display-backend@1e40000 disabled", "detected"),
    ("lime2 /panel-auo with the pins of .*", "detected"),
    ("sabrelite /panel-auo with the pins of .*pwm.*", "detected"),
    ("4-b --dpi /panel-auo with the pins of .*", "detected"),
    ("4-b /panel-auo/ports/port@0/endpoint without remote-endpoint", "harmless"),
    ("4-b /soc/dsi@7e700000 without interrupts", "detected")])
def test_check_agrees_with_the_drivers(socs, mutation, result):
    assert run_mutation(socs, mutation) == [result]


@pytest.mark.parametrize("mutation, kind", [
    ("sabrelite /ldb without gpr", "property"),
    ("mba8mpxl.*/bridge@5c without assigned-clock-parents", "clock"),
    ("kontron.*/bridge@2c/ports/port@0/endpoint without data-lanes", "lanes"),
    ("koelsch /soc/lvds@feb90000 without clocks", "unbound")])
def test_log_of_a_mutation_is_explained(socs, capsys, mutation, kind):
    run_mutation(socs, mutation)
    assert capsys.readouterr().out.endswith(f"; log: {kind}\n")


@pytest.mark.parametrize("name, options, wrong", [
    ("imx6q-sabresd", "--enable-gpio gpio@20a4000:1", []),
    ("sun7i-a20-olinuxino-lime2",
     "--enable-gpio pinctrl@1c20800:7:8 --backlight-gpio pinctrl@1c20800:7:7",
     ["T2", "T3", "T4"]),
    ("bcm2711-rpi-4-b", "--dpi", []), ("bcm2711-rpi-4-b", "--dpi --bridge-gpio none", [])])
def test_measure_on_a_socs_own_drivers(socs, tmp_path, name, options, wrong):
    path, _ = merged(name, "b150xg02", tmp_path, *options.split())
    with SocBoard(socs, path, "b150xg02", {}) as board:
        board.cycle_panel()
        sequence = json.loads(board.try_run("exec 3>&-; auo-panel measure --json")[0])["sequence"]
    assert [name for name, row in sequence.items() if row["result"] == "broken"] == wrong
    assert sequence["T2"]["ok"] == sequence["T3"]["ok"] == (not wrong and "none" not in options)
    assert sequence["T5"]["ok"] and sequence["T6"]["ok"]


def test_make_demo_with_the_boards_own_panel(socs):
    message = run("make", "-C", TOP, "demo", "BOARD=imx6q-var-dt6customboard",
                  "OPTIONS=--generic --enable-gpio GPIO3_IO15")
    assert re.search(r"Connector +LVDS-1, 800x480.*Generated +32.000 MHz", message, re.S), message


def test_make_demo_boots_a_tree_with_our_panel_as_it_is(socs, tmp_path):
    tree, make = tmp_path / "my.dtb", ["make", "-C", TOP, "demo", f"BOARD={tmp_path}/my.dtb"]
    run(TOP / "build/auo-panel", "overlay", "b154ew02", board_tree("imx6q-sabresd"),
        "--enable-gpio", "gpio@20a4000:1", "--output", tree)
    assert re.search(r"1280x800.*Predicted +71.110 MHz\nGenerated +71.11", run(*make), re.S)
    assert "PANEL" in run(*make, "PANEL=b150xg02", status=2)
    run("fdtput", tree, "/ldb", "fsl,dual-channel")
    assert "fsl,dual-channel" in run(*make, status=2)


def test_mutation_test_detects_a_missing_check(socs, monkeypatch):
    monkeypatch.setattr(mutation_tests, "findings", lambda _: set())
    assert mutation_tests.run_mutation_tests(socs, "sabrelite /ldb without gpr$") == [
        mutation_tests.MISSED]


def test_make_demo(socs):
    [words] = re.findall(r"(?m)^    make demo (BOARD=[^#\n]*)", (TOP / "README.md").read_text())
    message = run("make", "-C", TOP, "demo", *shlex.split(words))
    assert re.search(r"Connector +LVDS-1, 1440x900.*Links +2\nBits +18", message, re.S), message
    assert len(re.findall(r"^T[2-6] .* ok$", message, re.M)) == 5
    message = run("make", "-C", TOP, "demo", "BOARD=imx8mp-evk", status=2)
    assert len(re.findall(r"^T[234] .* - .* nothing switches VDD$", message, re.M)) == 3
    message = run("make", "-C", TOP, "demo", "BOARD=sun7i-a20-olinuxino-lime2",
                  "OPTIONS=--enable-gpio PH8", status=2)
    assert 0 < float(re.search(r"([\d.]+) ms without VDD", message)[1]) < 150
    assert "T3 is not met" in message
    assert "cannot be emulated" in run("make", "-C", TOP, "demo", "BOARD=px30-evb", status=2)
    assert "it has imx8mp-evk" in run("make", "-C", TOP, "demo", "BOARD=8mp-evk", status=2)
