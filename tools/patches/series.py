# SPDX-License-Identifier: GPL-2.0-only
"""What each patch of each series changes in the kernel's tree."""

import re
import subprocess
from collections.abc import Callable
from pathlib import Path

import rockchip_lvds
from panel_simple import add_delay, add_to_binding, add_to_driver, insert_sorted

TOP = Path(__file__).resolve().parents[2]
BINDINGS = "Documentation/devicetree/bindings"
PANEL, BACKLIGHT = "drivers/gpu/drm/panel", "drivers/video/backlight"
PANEL_FILE = f"{PANEL}/panel-auo-lvds.c"
PANEL_HEADER, PANEL_FILES = f"{PANEL}/panel-auo-lvds.h", f"{PANEL}/panel-auo-lvds.*"
PANEL_BINDING = f"{BINDINGS}/display/panel/auo,b150xg02.yaml"
BACKLIGHT_BINDING = f"{BINDINGS}/leds/backlight/auo,b154ew02-backlight.yaml"
KUNIT = f"{PANEL}/tests"
KUNIT_SYMBOL = "DRM_PANEL_AUO_LVDS_KUNIT_TEST"

# A patch gives each file's new text from its old, which is empty for a new file.
Edit = Callable[[str], str]
Patch = dict[str, Edit]


def fixed(text: str) -> Edit:
    return lambda _: text


def ours(path: str) -> Edit:
    return fixed((TOP / path).read_text())


def binding(path: str, author: str) -> Edit:
    text = re.sub(r"(?<=maintainers:\n  - ).*", lambda _: author, (TOP / path).read_text())
    return fixed(without_extras(text) if path == PANEL_BINDING else text)


def without_extras(text: str) -> str:
    """The core reads no EDID, and a fallback that is only for one host's driver is forbidden."""
    names = dict.fromkeys(re.findall(r"- (auo,\w+)", text))
    for pattern, new in (
            (r"(?s)select:\n.*?\n\n", ""),
            (r"(?s)    description:\n      Allwinner.*?panel-lvds\n\n",
             "    enum:\n" + "".join(f"      - {name}\n" for name in names) + "\n"),
            (r"(?s)  [\w-]+-delay-ms:\n.*?\n\n", ""),
            (r"  vedid-supply:\n.*\n\n", ""), (r" Their EDID EEPROM has.*", ""),
            (r"(?m)^ +(vedid-supply =|ddc-i2c-bus[: ]).*\n", "")):
        text, count = re.subn(pattern, new, text)
        if not count:
            raise LookupError(f"our binding has nothing like {pattern}")
    return text


def sorted_into(pattern: str, key: str, new: str) -> Edit:
    return lambda text: insert_sorted(text, pattern, key, new)


def maintained(after: str, path: str) -> Edit:
    return lambda text: text.replace(f"F:\t{after}\n", f"F:\t{after}\nF:\t{path}\n", 1)


def build_files(folder: str, symbol: str) -> Patch:
    """The lists are not strictly sorted, so look among the names that start with A."""
    entry = re.findall(rf"^config {symbol}\n.*?\n\n(?=endif)", (TOP / "Kconfig").read_text(),
                       re.M | re.S)[0]
    family = symbol.split("AUO")[0]
    rules = re.findall(r"^obj-.*\n", (TOP / folder / "Kbuild").read_text(), re.M)[0]
    return {f"{folder}/Kconfig": sorted_into(rf"^config ({family}[AB](?!ACKLIGHT)\w+)",
                                             symbol, entry),
            f"{folder}/Makefile": sorted_into(
                rf"^obj-\$\(CONFIG_({family}[AB]\w+)\)", symbol,
                rules if folder == PANEL else rules.replace(" +=", "\t+="))}


def maintainers(title: str, among: str, author: str, path: str) -> Edit:
    lines = [title, f"M:\t{author}", "L:\tdri-devel@lists.freedesktop.org", "S:\tMaintained",
             f"F:\t{path}"]
    return sorted_into(rf"(?<=\n\n)({among}.*)", title, "\n".join(lines) + "\n\n")


def kunit() -> Patch:
    blobs = sorted((TOP / "kselftest/edid").glob("*.bin"))
    header = subprocess.check_output([TOP / "kselftest/edid/to-header.sh", *blobs], text=True)
    rules = (TOP / "kselftest/kunit/Kbuild").read_text().split("\n\n")[0] + "\n"
    entry = f"""config {KUNIT_SYMBOL}
\ttristate "KUnit tests for AUO LVDS notebook panels" if !KUNIT_ALL_TESTS
\tdepends on DRM_PANEL_AUO_LVDS && KUNIT && OF_OVERLAY
\tdefault KUNIT_ALL_TESTS
\thelp
\t  Say Y here to compare the modes, formats, limits and delays of the
\t  AU Optronics LVDS notebook panel driver with the datasheets and the
\t  EDIDs in them. The tests need no hardware, and add the panels to the
\t  device tree for as long as they run.

"""
    return {
        **{f"{KUNIT}/{name}": ours(f"kselftest/kunit/{name}")
           for name in ("panel_auo_lvds_test.c", "panel_auo_lvds_overlay.dtso")},
        f"{KUNIT}/edids.h": fixed(header),
        f"{KUNIT}/Makefile": fixed(rules.replace("obj-m", f"obj-$(CONFIG_{KUNIT_SYMBOL})")),
        f"{PANEL}/Kconfig": sorted_into(r"^config (DRM_PANEL_[AB]\w+)", KUNIT_SYMBOL, entry),
        f"{PANEL}/Makefile": lambda text: text + "\nobj-y += tests/\n",
        "MAINTAINERS": maintained(PANEL_FILES, f"{KUNIT}/")}


def all_series(author: str, source: Path) -> dict[str, dict[str, Patch]]:
    """Each series' patches by the name of their message, in order."""
    backlight_file = f"{BACKLIGHT}/auo-smbus-bl.c"
    simple = f"{BINDINGS}/display/panel/panel-simple"
    faulty = rockchip_lvds.has_fault((source / rockchip_lvds.FILE).read_text())
    return {
        **({"rockchip-lvds": {"fix": {rockchip_lvds.FILE: rockchip_lvds.mend}}} if faulty else {}),
        "driver": {
            "binding": {
                PANEL_BINDING: binding(PANEL_BINDING, author),
                "MAINTAINERS": maintainers("DRM DRIVER FOR AU OPTRONICS LVDS NOTEBOOK PANELS",
                                           "DRM DRIVER FOR ", author, PANEL_BINDING)},
            "code": {
                PANEL_FILE: ours(PANEL_FILE),
                PANEL_HEADER: ours(PANEL_HEADER),
                **build_files(PANEL, "DRM_PANEL_AUO_LVDS"),
                "MAINTAINERS": maintained(PANEL_BINDING, PANEL_FILES)},
            "kunit": kunit()},
        "backlight": {
            "binding": {
                BACKLIGHT_BINDING: binding(BACKLIGHT_BINDING, author),
                "MAINTAINERS": maintainers("AUO SMBUS BACKLIGHT DRIVER", "A[UV]", author,
                                           BACKLIGHT_BINDING)},
            "code": {
                backlight_file: ours(backlight_file),
                **build_files(BACKLIGHT, "BACKLIGHT_AUO_SMBUS"),
                "MAINTAINERS": maintained(BACKLIGHT_BINDING, backlight_file)}},
        "panel-simple": {
            "binding": {f"{simple}.yaml": lambda text: add_to_binding(text, 1),
                        f"{simple}-lvds-dual-ports.yaml": lambda text: add_to_binding(text, 2)},
            "delay": {f"{PANEL}/panel-simple.c": add_delay},
            "code": {f"{PANEL}/panel-simple.c": add_to_driver}}}
