# SPDX-License-Identifier: GPL-2.0-only
"""One real board of each family, on its SoC's own drivers."""

import re
import shlex

import pytest

import fdt
import real_board
import rockchip_lvds
import trial
from guest import SPLAT, TOP
from host import run
from kernel_trees import board_tree
from socs.play import SocBoard

pytestmark = pytest.mark.release

BOARDS = [("imx6q-sabrelite", "b154sw01", 131.5), ("imx6dl-victgo", "b154pw04", 108.02),
          ("imx6sx-sdb", "b154ew02", 71.11), ("imx6ul-var-som-concerto-full", "b154ew02", 71.11),
          ("imx53-ppd", "b154ew02", 71.11), ("imx8mp-evk", "b154pw04", 108.02),
          ("imx8mm-kontron-bl+imx8mm-kontron-dl", "b154ew02", 71.11),
          ("imx93-11x11-evk", "b154ew02", 71.143), ("r8a7791-koelsch", "b154ew02", 74.25),
          ("tegra20-paz00", "b154ew02", 72), ("tegra30-cardhu-a04", "b154ew02", 74.18),
          ("rk3288-evb-rk808", "b154ew02", None), ("sun7i-a20-olinuxino-lime2", "b154ew02", None)]


@pytest.fixture(scope="module")
def socs():
    return real_board.build_image("newest")


def merged(name, model, folder, *options):
    path = folder / "board.dtb"
    return path, real_board.write_overlay(board_tree(*name.split("+")), [model, *options], path)


@pytest.mark.parametrize("name, model, mhz", BOARDS)
def test_promised_clock_is_made(socs, tmp_path, name, model, mhz):
    path, promise = merged(name, model, tmp_path)
    assert promise.mhz == pytest.approx(mhz or promise.mhz, rel=0.001) and promise.mhz
    assert real_board.disagreements(promise, real_board.boot(socs, path, model)) == []


def test_judge_sees_a_clock_that_is_not_the_promised_one(socs, tmp_path):
    """Without the overlay's choice of PLL, the LDB keeps the boot loader's."""
    path, promise = merged("imx6q-sabrelite", "b154ew02", tmp_path)
    tree = fdt.read(path)
    del tree.find("fsl,imx6q-ccm")[0]["assigned-clock-parents"]
    fdt.write(tree, path)
    [found] = real_board.disagreements(promise, real_board.boot(socs, path, "b154ew02"))
    assert "71.110 was promised" in found


def test_rockchip_needs_the_fix_if_its_source_has_the_fault(socs, tmp_path):
    path, promise = merged("rk3288-evb-rk808", "b154ew02", tmp_path)
    faulty = rockchip_lvds.has_fault((socs / "kernel/source" / rockchip_lvds.FILE).read_text())
    mode = real_board.boot(socs, path, "b154ew02", mend=False).mode
    assert (mode["h"][0], mode["v"][0]) == ((1024, 768) if faulty else (1280, 800))
    assert "in Linux 7.3 its driver loses any panel" in promise.said


def test_host_with_a_managed_encoder_can_be_unbound_under_an_open_card(socs, tmp_path):
    path, _ = merged("imx6q-sabrelite", "b154ew02", tmp_path)
    with SocBoard(socs, path, "b154ew02", {}) as board:
        board.play()
        log = board.run("dmesg -c >/dev/null && "
                        "echo display-subsystem >/sys/bus/platform/drivers/imx-drm/unbind && "
                        "exec 3>&- && dmesg")
    assert not re.search(SPLAT, log), log


def test_pwm_backlight_comes_on_after_t5_and_its_enable_line_last(socs, tmp_path):
    path, _ = merged("imx6q-sabresd", "b154pw02", tmp_path, "--pwm", "pwm@2080000", "--pwm-hz",
                     "250", "--backlight-gpio", "gpio@20a4000:1", "--backlight-supply",
                     "regulator-pcie")
    with SocBoard(socs, path, "b154pw02", {}) as board:
        assert min(board.play().trace.intervals["T5"]) >= 200_000
        text = board.run("sleep 1 && kms on") + board.take_trace()
    pwm, supply, enable = (float(found) for found in re.search(
        r"([\d.]+): pwm_apply: [^\n]*period=4000000 [^\n]*enabled=1.*?([\d.]+): regulator_enable: "
        r"name=MPCIE_3V3.* ([\d.]+): gpio_value: \d+ set 1", text, re.S).groups())
    assert pwm <= supply <= enable - 0.015


@pytest.mark.parametrize("broken, verdict", [
    ("sabrelite /regulator-3p3v without regulator-name", "named"),
    ("sabrelite /backlight-lvds without default-brightness-level", "named"),
    ("sabrelite /ldb/lvds-channel@0/port@2/endpoint without remote-endpoint", "named"),
    ("sabrelite /soc/ipu@2400000 disabled", "harmless"),
    ("mba8mpxl.*/bridge@5c without assigned-clock-parents", "named"),
    ("lime2 /soc/lcd-controller@1c0c000 without pinctrl-0", "named"),
    ("lime2 /soc/display-backend@1e40000 disabled", "named")])
def test_check_agrees_with_the_drivers(socs, broken, verdict):
    assert trial.try_breaks(socs, f"{broken}$") == [verdict]


def test_trial_sees_a_check_that_is_blind(socs, monkeypatch):
    monkeypatch.setattr(trial, "findings", lambda _: set())
    assert trial.try_breaks(socs, "sabrelite /ldb without gpr$") == [trial.MISSED]


def test_make_demo(socs):
    [words] = re.findall(r"(?m)^    make demo (BOARD=[^#\n]*)", (TOP / "README.md").read_text())
    said = run("make", "-C", TOP, "demo", *shlex.split(words))
    assert re.search(r"Connector +LVDS-1, 1440x900.*Links +2\nBits +18", said, re.S), said
    assert len(re.findall(r"^T[2-6] .* ok$", said, re.M)) == 5
    said = run("make", "-C", TOP, "demo", "BOARD=imx8mp-evk")
    assert len(re.findall(r"^T[234] .* - .* nothing switches VDD$", said, re.M)) == 3
    assert "cannot be played" in run("make", "-C", TOP, "demo", "BOARD=px30-evb", status=2)
    assert "it has imx8mp-evk" in run("make", "-C", TOP, "demo", "BOARD=8mp-evk", status=2)
