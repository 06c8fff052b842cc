# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel check --log. The messages are those that the real drivers printed under QEMU, in the
mutation tests and on the emulated board, and those in the sources of the drivers."""

import gzip
import json
import re
import resource
import subprocess
import textwrap

import pytest

from board.guest import TOP, Guest
from board.rig import Rig
from host import TOOL, has_values, kernel_source, reported, tool, tool_json
from trees import compile_case

PLL = "sn65dsi83 2-002d: failed to lock PLL, ret=-110"
LDB = "fsl-ldb 32ec0000.blk-ctrl:bridge@5c"
MISMATCH = "Configured media_ldb_root_clk clock ({} Hz) does not match requested LVDS clock: {} Hz"
DEFERRED = "platform panel-auo: deferred probe pending: platform: supplier backlight not ready"
INITIALIZED = "[drm] Initialized imx-lcdif 1.0.0 for 32e90000.display-controller on minor 0"
PIN = "sun4i-pinctrl 1c20800.pinctrl: pin PD0 already requested by {}; cannot claim for {}"
UNDERRUN = "rockchip-drm display-subsystem: [drm] *ERROR* POST_BUF_EMPTY irq err at vp3"
NO_OUTPUT = "vc4-drm gpu: [drm] Cannot find any crtc or sizes"
BANNER = "[    0.000000] Linux version 6.12.0 (a@b) #1 SMP"
FAULTS = [
    (f"{LDB}: {MISMATCH.format(70000000, 490000000)}", "clock", LDB.split()[1]),
    ("sn65dsi83 22-002d: error -17: failed to attach DSI host", "bridge", "22-002d"),
    ("acme_dsim_drv 32e10000.mipi_dsi: Failed to attach bridge: 32e10000.mipi_dsi", "endpoint",
     "32e10000.mipi_dsi"),
    ("rockchip-lvds ff96c000.lvds: [drm] *ERROR* can't found port point", "endpoint",
     "ff96c000.lvds"),
    (PLL, "clock", "2-002d"), (PLL.replace("-110", "-6"), "bridge", "2-002d"),
    ("sn65dsi83 2-002d: Unexpected link status 0x80", "bridge", "2-002d"),
    ("sn65dsi83 4-002d: error -22: failed to attach DSI host\n"
     "sn65dsi83 4-002d: probe with driver sn65dsi83 failed with error -22", "lanes", "4-002d"),
    (f"{LDB}: {MISMATCH.format(24000000, 497805000)}", "clock", LDB.split()[1]),
    (f"{LDB}: probe with driver fsl-ldb failed with error -2", "unbound", LDB.split()[1]),
    ("fsl-ldb: probe of 32ec005c.bridge failed with error -2", "unbound", "32ec005c.bridge"),
    ("imx-ldb ldb: failed to get parent regmap", "property", "ldb"),
    ("pwm-backlight backlight-lvds: error -22: failed to find platform data", "unbound",
     "backlight-lvds"),
    ("rockchip-lvds ff96c000.lvds: error -19: missing rockchip,grf property", "unbound",
     "ff96c000.lvds"),
    (PIN.format("panel-auo", "1c0c000.lcd-controller"), "pins", "1c0c000.lcd-controller"),
    (DEFERRED, "unbound", "panel-auo"),
    ("platform panel-auo: deferred probe pending", "unbound", "panel-auo"),
    ("i2c 1-002d: deferred probe pending: sn65dsi83: failed to attach DSI host", "unbound",
     "1-002d"),
    ("panel-auo-lvds panel: found B154PW04 V0 (1440x900), but the device tree says B154EW02 "
     "(1280x800); use compatible auo,b154pw04", "edid", "panel")]
HARMLESS = [
    INITIALIZED, f"{LDB}: {MISMATCH.format(498000000, 497994000)}",
    f"fsl-ldb 20e4000.syscon:bridge@18: {MISMATCH.format(71110000, 497770000)}",
    "[drm:drm_bridge_attach] *ERROR* failed to attach bridge /dsi to encoder None-37: -517",
    "mxsfb 32e00000.lcdif: error -EPROBE_DEFER: Cannot connect bridge",
    "sn65dsi83 1-002d: supply vcc not found, using dummy regulator",
    "sn65dsi83 1-002d: Failed to create device link (0x180) with 32e10000.dsi",
    "sun4i-drm display-engine: No panel or bridge found... RGB output disabled",
    "panel-auo-lvds panel: no EDID (no answer on DDC, result -6), trusting the device tree",
    "platform sound: deferred probe pending: asoc-simple-card: parse error",
    "gpio-keys front-panel: probe with driver gpio-keys failed with error -16",
    "brcmfmac mmc1:0001:1: probe with driver brcmfmac failed with error -110",
    "rockchip-vop2 fdd90000.vop: error -ENODEV: _opp_set_regulators: no regulator (vop) found\n"
    "rockchip-drm display-subsystem: bound fdd90000.vop (ops vop2_component_ops)",
    "".join(f"[10.00000{digit}] {UNDERRUN}\n" for digit in range(9)),
    "stm32-dcmi 4c006000.dcmi: probe with driver stm32-dcmi failed with error -22",
    "imx7-csi 32e20000.csi-bridge: probe with driver imx7-csi failed with error -22",
    f"{NO_OUTPUT}\nvc4-drm gpu: [drm] fb0: vc4drmfb frame buffer device",
    "[drm] forcing HDMI-A-1 connector off",
    "si5351 0-0060: failed to lock PLL", PIN.format("1c28000.serial", "1c05000.spi"),
    "sudo[7]: pi : COMMAND=/usr/bin/grep sn65dsi83 2-002d: failed to lock PLL",
    f"{DEFERRED}\nplatform 32e90000.display-controller: deferred probe pending\n{INITIALIZED}"]
PREFIXES = {
    "dmesg -t": "", "dmesg": "[   12.345678] ", "dmesg -r": "<3>[   12.345678] ",
    "dmesg -T": "[Fri Dec 25 08:00:00 2026] ", "dmesg -x": "kern  :err   : [   12.345678] ",
    "dmesg -H": "[  +0.000012] ", "dmesg -H, a new minute": "[Dec25 08:00] ",
    "dmesg -d": "[   12.345678 <    0.000012>] ", "caller": "[   12.345678][  T123] ",
    "iso": "2026-12-25T08:00:00,123456+00:00 ", "colour": "\x1b[32m[   12.345678] \x1b[0m\x1b[33m",
    "journalctl": "Dec 25 08:00:00 pi kernel: ", "monotonic": "[   12.345678] pi kernel: ",
    "syslog": "2026-12-25T08:00:00.123456+00:00 pi kernel: [   12.345678] ",
    "kmsg": "3,812,12345678,-;", "grep -n": "812:[   12.345678] ", "mail": ">  [   12.345678] ",
    "long caller": "[   12.345678][T12345] ", "prompt": "root@pi:~# [   12.345678] ",
    "systemd": "         Starting Weston...[   12.345678] ", "bbcode": "[code]", "table": "| `",
    "markdown": "\\[   12.345678\\] ", "html": "<pre>&gt; ",
    "minicom": "[2026-12-25 08:00:00.123] [   12.345678] "}


def check(log, status=None, *more):
    done = subprocess.run([TOOL, "check", "--json", "--log", "-", *more], capture_output=True,
                          input=log.encode() if isinstance(log, str) else log, timeout=60)
    result = json.loads(done.stdout)
    assert done.returncode == (bool(result["findings"]) if status is None else status)
    return result


def summary(result):
    return [(item["severity"], item["id"], item["node"]) for item in result["findings"]]


@pytest.mark.parametrize("log, kind, device", FAULTS, ids=lambda value: value[:40])
def test_fault_is_explained_with_a_fix(log, kind, device):
    result = check(log)
    assert summary(result) == [("error", kind, device)]
    assert log.splitlines()[0].split(": ", 1)[1] in result["findings"][0]["problem"]
    assert len(result["findings"][0]["fix"]) > 20


@pytest.mark.parametrize("log", HARMLESS, ids=lambda value: value[:40])
def test_log_without_a_display_fault_has_no_finding(log):
    result = check(f"[    0.000000] Booting Linux on physical CPU 0x0\n{log}\n{INITIALIZED}", 0)
    assert not any("cannot explain" in item["problem"] for item in result["unchecked"])


@pytest.mark.parametrize("log, kind", [
    (PIN.format("fe208000.dpi", "fe804000.i2c"), "pins"), (f"{DEFERRED}\n{INITIALIZED}", "unbound"),
    (f"{INITIALIZED}\nplatform backlight: deferred probe pending", "unbound"),
    (f"{DEFERRED}\n[drm] Initialized acme 1.0.0 for ae01000.mdp on minor 1", "unbound"),
    (f"{LDB}: {MISMATCH.format(482300000, 490000000)}", "clock"),
    ("sn65dsi83 2-002c: Unexpected link status 0x01", "clock"),
    (f"{INITIALIZED}\nInternal error: Oops: 5 [#1] SMP ARM", "log"),
    (f"{INITIALIZED}\n{NO_OUTPUT}", "no-panel"),
    ("sun4i-tcon 1c0c000.lcd-controller: Missing LVDS properties, Please upgrade your DT", "host"),
    ("".join(f"[{second}.000000] {UNDERRUN}\n" for second in range(10, 30, 5)) + INITIALIZED,
     "timing"),
    (f"{INITIALIZED}\nimx-lcdif 32fc6000.display-controller: probe with driver imx-lcdif failed "
     "with error -110", "unbound"),
    ("panel-auo-lvds panel: found B154PW02 V2 (1440x900), but the device tree says B154PW04 "
     "(1440x900); use compatible auo,b154pw02", "edid")], ids=lambda value: value[:20])
def test_what_may_not_darken_the_panel_is_a_warning(log, kind):
    assert [found[:2] for found in summary(check(log, 0, "--errors-only"))] == [("warning", kind)]


@pytest.mark.parametrize("form", PREFIXES)
def test_forms_of_a_log(form):
    text = "".join(f"{PREFIXES[form]}{line}\r\n" for line in (INITIALIZED, PLL, PLL))
    for log in (text.encode(), text.encode("utf-16"), text.replace("\n", "").encode()):
        [finding] = check(log)["findings"]
        assert (finding["id"], finding["node"]) == ("clock", "2-002d")
        assert has_values(finding["problem"], "line 2", "2 times")


@pytest.mark.parametrize("boot", [
    "-- Boot 0123456789abcdef --", BANNER, "[   99.000000] reboot: Restarting system",
    "U-Boot 2024.01 (Jan 01 2024)", "Starting kernel ...",
    "[   99.000000] usb 1-1: new device\n[    2.000000] mmc0: new card"])
def test_only_the_last_boot_counts(boot):
    assert "earlier boots" in str(check(f"{PLL}\n{boot}\n{INITIALIZED}\n", 0)["unchecked"])
    assert reported(check(f"{INITIALIZED}\n{boot}\n{PLL}\n")) == ["clock"]


@pytest.mark.parametrize("after", [
    "root@pi:~# cat /proc/version\nLinux version 6.12.0 (a@b) #1 SMP\n[   13.000000] mmc0: idle",
    "[   99.000000] reboot: Restarting system\nU-Boot 2024.01",
    "pi@pi:~ $ dmesg | grep mmc\n[    2.000000] mmc0: new card"])
def test_what_is_no_new_boot_hides_no_fault(after):
    assert reported(check(f"[   12.000000] {PLL}\n{after}\n")) == ["clock"]


BOUND = "vc4-drm gpu: bound fe400000.hvs (ops vc4_hvs_ops [vc4])"


@pytest.mark.parametrize("lines, last", [
    (["imx-drm display-subsystem: failed to bind ldb (ops imx_ldb_ops): -517",
      "imx-drm display-subsystem: master bind failed: -517"], "bind ldb"),
    (["tilcdc 4830e000.lcdc: no encoders/connectors found"], "no encoders"),
    (["rcar-du feb00000.display: failed to initialize DRM/KMS (-6)"], "(-6)"),
    (["acme-kms 1000.disp: cannot find the output"], "the output"),
    (["acme 1000.foo: [drm] *ERROR* no output: -517"], "no output"), ([BOUND] * 5, "again"),
    ([BOUND, "Internal error: Oops: 96000004 [#1] SMP"], "Oops")])
@pytest.mark.parametrize("gpu", ["etnaviv 1.3.0 for etnaviv", "simpledrm 1.0.0 for 0.framebuffer"])
def test_display_that_never_came_up_is_a_finding(lines, last, gpu):
    text = "".join(f"[    1.000000] {line}\n" for line in
                   [f"[drm] Initialized {gpu} on minor 0", *lines])
    for log, severity in (f"{BANNER}\n{text}", "error"), (text, "warning"):
        [finding] = check(log)["findings"]
        assert finding["severity"] == severity and last in finding["problem"]
    check(f"{BANNER}\n{text}[    9.000000] {INITIALIZED}", int(last == "Oops"))


@pytest.mark.parametrize("log", [f"{BANNER}\n[    1.000000] mmc0: new card",
                                 "sn65dsi83 1-002d: supply vcc not found, using dummy regulator"])
def test_no_fault_is_printed_only_if_a_display_came_up(log):
    assert "no fault" not in tool("check", "--log", "-", input=log).lower()
    assert "No fault" in tool("check", "--log", "-", input=f"{log}\n{INITIALIZED}")


def test_unexplained_error_leaves_the_result_open():
    log = f"{INITIALIZED}\nacme-dsi 32e10000.dsi: [drm] *ERROR* modalias failure"
    assert "no fault" not in tool("check", "--log", "-", input=log).lower()


def test_truncated_line_still_shows_the_display():
    check(f"{BANNER}\n{BOUND}\n{INITIALIZED[:-12]}", 0)


def test_connector_that_is_forced_off():
    assert reported(check(f"[drm] forcing LVDS-1 connector off\n{INITIALIZED}")) == ["video"]


@pytest.mark.parametrize("width", [64, 72, 80])
@pytest.mark.parametrize("start, quote", [("", ""), ("[    6.200000] ", "> ")])
def test_message_that_a_mail_client_wrapped(width, start, quote):
    log = textwrap.fill(f"{start}{LDB}: {MISMATCH.format(482300000, 490000000)}", width,
                        initial_indent=quote, subsequent_indent=quote, break_on_hyphens=False)
    assert summary(check(log)) == [("warning", "clock", LDB.split()[1])]


def test_lines_are_counted_as_an_editor_does():
    [finding] = check(f"loading \r-\r|\r/ done\r\n\r\n[    1.000000] {PLL}\r\n")["findings"]
    assert has_values(finding["problem"], "line 3")


@pytest.mark.parametrize("log, advice", [
    (f"Fri 2026-12-25 08:00:00.123456 UTC [s=1]\n    MESSAGE={PLL}\n", "short-monotonic"),
    (f"__CURSOR=s=1\nMESSAGE={PLL}\n", "short-monotonic"),
    (json.dumps({"PRIORITY": "3", "MESSAGE": PLL}), "short-monotonic"),
    (json.dumps({"PRIORITY": "3", "MESSAGE": PLL}, indent=4), "short-monotonic"),
    (f"Dec 25 08:00:12 pi kernel: {PLL}\nDec 25 08:00:00 pi kernel: Linux version 6", "-r")])
def test_format_that_is_not_read_is_refused(log, advice):
    assert has_values(tool("check", "--log", "-", input=log, status=1), "journalctl", advice)


def test_unknown_messages_are_not_checked_and_hide_no_fault():
    log = "".join(f"imx-ldb ldb: step {number} failed\n" for number in range(1000))
    assert reported(check(f"{log[:100]}\n{INITIALIZED}", 0), "unchecked")[0] == "log"
    assert reported(check(log + PLL)) == ["clock"]


def test_log_and_device_tree_together(tmp_path):
    tree = compile_case("good-imx6", '&vdd { status = "disabled"; };', tmp_path / "board.dtb")
    assert reported(check(PLL, 1, tree)) == ["disabled", "clock"]


def test_file_that_is_no_kernel_log_is_an_error(tmp_path):
    for data, cause in ((b"", "sudo"), (b"Dear list,\nmy screen is dark.\n", "dmesg"),
                        (gzip.compress(PLL.encode()), "zcat"), (b"LPKSHHRH\0", "journalctl")):
        (tmp_path / "log").write_bytes(data)
        assert cause in tool("check", "--log", tmp_path / "log", status=1)
    assert "67108864" in tool("check", "--log", "/dev/zero", status=1)
    assert str(tmp_path) in tool("check", "--log", tmp_path, status=1)


def test_10_mb_need_under_50_mb_of_memory(tmp_path):
    lines = "".join(f"[   12.345678] {line}\n" for line in HARMLESS[:-1]) * 9000
    (tmp_path / "log").write_text(f"{lines}{'x' * 1000000}\n{PLL}")
    assert (tmp_path / "log").stat().st_size > 10e6
    assert "ret=-110" in tool("check", "--log", tmp_path / "log", status=1, preexec_fn=lambda:
                              resource.setrlimit(resource.RLIMIT_AS, (50_000_000, 50_000_000)))


def messages_in(path, levels):
    """Each format string that a file logs at one of the levels, with sample values."""
    text = re.sub(r'"\s*\n\s*"', "", path.read_text()).replace('\\"', "'")
    return [re.sub(r"%[\d.]*l*[a-z][A-Ze]*", "1", found).replace("%%", "%").replace("\\n", "")
            for found in re.findall(rf'(?:{levels})\w*\([^;"]*"((?:[^"\\]|\\.)+)"', text)]


def test_every_message_of_our_drivers_is_explained(tmp_path):
    count = 0
    for path in (TOP / "drivers").rglob("*.c"):
        driver = {"auo-smbus-bl": "auo-smbus-bl"}.get(path.stem, "panel-auo-lvds")
        # These files print on behalf of the host's device.
        driver = "imx-lcdif" if path.stem in ("host", "hotplug") else driver
        for message in set(messages_in(path, "dev_err|dev_warn|dev_notice|dev_printk")) - {"1"}:
            result = check(f"{driver} device: {message}")
            assert result["findings"] or result["notes"], message
            count += 1
    assert count > 45


BOOTED = {
    "supply-voltage": Rig("b154ew02", vdd_uv=5000000),
    "ignored": Rig("b154ew02", extra="power-cycle-delay-ms = <1>;"),
    "mapping": Rig("b154ew02", extra='data-mapping = "other";'),
    "supply": Rig("b154ew02", power=""), "": Rig("b154ew02")}


@pytest.mark.parametrize("kind", BOOTED)
def test_log_of_a_booted_kernel(main_image, kind):
    with Guest(main_image, {"rig": BOOTED[kind]}) as guest:
        guest.plug("rig")
        guest.wait_for_display()
        result = check(guest.run("dmesg"))
    assert reported(result) == [kind] * bool(kind) and result["unchecked"] == []


@pytest.mark.full
@pytest.mark.parametrize("prepare, file, text, message, where", [
    ("true", "class/drm/card0-LVDS-1/status", "detect", "never be unloaded", "notes"),
    ("exec 3<>/dev/dri/card0 && kms on", "kernel/debug/board/unbind", "/rigs/rig/backlight",
     "before its panel loses power", "findings")], ids=["pin", "stop"])
def test_messages_that_have_the_name_of_the_hosts_device(main_image, prepare, file, text, message,
                                                         where):
    """The module prints them when memory runs out, so each allocation fails in turn."""
    with Guest(main_image, {"rig": Rig("b154pw02")}, "kmemleak=off") as guest:
        guest.run("cd /sys/kernel/debug/failslab && echo 0 >verbose && echo N >ignore-gfp-wait")
        for nth in range(1, 60):
            guest.plug("rig")
            guest.wait_for_display()
            guest.run(prepare)
            guest.try_run(f"(exec >/sys/{file}; echo {nth} >/proc/self/fail-nth; echo -n {text})")
            if message in (log := guest.run("dmesg -c")):
                break
            guest.unplug()
    assert message in log
    [item] = [item for item in check(log)[where] if message in item["problem"]]
    assert item["node"].endswith("host") and "cannot explain" not in item["problem"]


# A file of drivers/gpu/drm, the name in its messages, and a part of each message with its finding.
HOSTS = [
    ("sun4i/sun4i_tcon.c", "sun4i-tcon", {"LVDS properties": "host", "matching eng": "endpoint"}),
    ("sun4i/sun4i_rgb.c", "sun4i-drm", {"No panel or bridge": "host"}),
    ("sun4i/sun4i_drv.c", "sun4i-drm", {"all pipelines": "unbound"}),
    ("bridge/ti-sn65dsi83.c", "sn65dsi83", {
        "lock PLL": "bridge", "link status": "bridge", "reset the pipe": "bridge",
        "enable vcc": "bridge", "attach DSI host": "lanes", "attach dsi to": "lanes"}),
    ("bridge/tc358775.c", "tc358775", {"subaddress": "bridge"}),
    ("bridge/lontium-lt9211.c", "lt9211", {
        "Chip ID": "bridge", "RX: Detected": "bridge", "unstable": "clock"}),
    ("bridge/samsung-dsim.c", "samsung-dsim", {
        "PLL PMS": "clock", "stabilize": "clock", "bus lanes": "bridge"}),
    ("bridge/lvds-codec.c", "lvds-codec", {"enable regulator": "bridge", "powerdown": "gpio"}),
    ("stm/lvds.c", "stm32-display-lvds", {"waiting PLL": "clock"}),
    ("bridge/fsl-ldb.c", "fsl-ldb", {
        "requested LVDS": "clock", "pixel swap": "swapped", "link configuration": "unmarked",
        "No panel": "endpoint"}),
    ("mxsfb/lcdif_kms.c", "imx-lcdif", {"final vblank": "clock"}),
    ("imx/ipuv3/imx-ldb.c", "imx-ldb", {
        "exceeds": "timing", "align": "timing", "set di": "clock", "data mapping": "mapping",
        "regmap": "property"}),
    ("bridge/imx/imx8qm-ldb.c", "imx8qm-ldb", {"dual link": "unmarked", "configure": "clock"}),
    ("bridge/imx/imx8qxp-ldb.c", "imx8qxp-ldb", {"dual link": "unmarked", "configure": "clock"}),
    ("vc4/vc4_dsi.c", "vc4_dsi", {"waiting for DSI": "bridge"}),
    ("renesas/rcar-du/rcar_du_crtc.c", "rcar-du", {"blanking": "clock", "page flip": "clock"}),
    ("renesas/rcar-du/rcar_lvds.c", "rcar-lvds", {"input clock": "clock", "Companion": "links"}),
    ("rockchip/rockchip_lvds.c", "rockchip-lvds", {
        "output type": "links", "data-mapping": "mapping", "children": "endpoint",
        "port point": "endpoint"}),
    ("rockchip/rockchip_drm_vop2.c", "rockchip-drm", {"POST_BUF": "timing"}),
    ("rockchip/rockchip_drm_drv.c", "rockchip-drm", {"available vop": "disabled"}),
    ("tidss/tidss_dispc.c", "tidss", {"differs": "clock", "OLDI reset": "clock"}),
    ("tidss/tidss_oldi.c", "tidss", {"differs": "clock", "Clone Mode": "links"})]


def explained_as(driver, message):
    result = check(f"{driver} device: {message}")
    return [item["id"] for item in result["findings"] + result["notes"]
            if f'The log says "{message.strip()}"' in item["problem"]]


@pytest.mark.full
@pytest.mark.parametrize("file, driver, kinds", HOSTS, ids=[host[0] for host in HOSTS])
def test_messages_in_the_source_of_a_hosts_driver_are_explained(file, driver, kinds):
    paths = [kernel_source(kernel) / "drivers/gpu/drm" / file for kernel in ("6.12", "newest")]
    assert any(f'"{driver}"' in path.read_text() for path in paths[-1].parent.glob("*.[ch]"))
    messages = {message for path in paths if path.exists() for message in messages_in(
        path, "dev_err|dev_warn|drm_err|dev_info|DRM_(?:DEV_)?ERROR")}
    for part, kind in kinds.items():
        assert {tuple(explained_as(driver, message)) for message in messages
                if part in message} == {(kind,)}, part


@pytest.mark.parametrize("driver, message, kind", [
    ("sn65dsi83", "Unexpected link status 0x01", "clock"),
    ("sn65dsi83", "error -EEXIST: failed to attach DSI host", "bridge"),
    ("vc4_dsi", "DSI1: LP0 contention error", "bridge")])
def test_value_in_a_message_decides_its_meaning(driver, message, kind):
    assert explained_as(driver, message) == [kind]


def test_json_has_the_fields_of_check(tmp_path):
    (tmp_path / "log").write_text(PLL)
    assert list(tool_json("check", "--log", tmp_path / "log", status=1)) == [
        "panels", "findings", "notes", "unchecked"]
