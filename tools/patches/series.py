# SPDX-License-Identifier: GPL-2.0-only
"""What each patch of each series changes in the kernel's tree."""

import re
import subprocess
from collections.abc import Callable
from pathlib import Path

from panel_simple import add_flag, add_to_binding, add_to_driver, insert_sorted

TOP = Path(__file__).resolve().parents[2]
BINDINGS = "Documentation/devicetree/bindings"
PANEL, BACKLIGHT = "drivers/gpu/drm/panel", "drivers/video/backlight"
PANEL_BINDING = f"{BINDINGS}/display/panel/auo,b150xg02.yaml"
BACKLIGHT_BINDING = f"{BINDINGS}/leds/backlight/auo,b154ew02-backlight.yaml"
SELFTEST = "tools/testing/selftests/drivers/gpu/auo-lvds"

# A patch gives each file's new text from its old, which is empty for a new file.
Edit = Callable[[str], str]
Patch = dict[str, Edit]


def fixed(text: str) -> Edit:
    return lambda _: text


def ours(path: str) -> Edit:
    return fixed((TOP / path).read_text())


def binding(path: str, author: str) -> Edit:
    return fixed(re.sub(r"(?<=maintainers:\n  - ).*", lambda _: author, (TOP / path).read_text()))


def leave_to_our_binding(text: str) -> str:
    """panel-lvds.yaml claims every node with its fallback but those that it lists."""
    for compatible in dict.fromkeys(re.findall(r"- (auo,\w+)", (TOP / PANEL_BINDING).read_text())):
        text = insert_sorted(text, r"^ {12}- (.*)", compatible, f"{' ' * 12}- {compatible}\n")
    return text


def sorted_into(pattern: str, key: str, new: str) -> Edit:
    return lambda text: insert_sorted(text, pattern, key, new)


def maintained(after: str, path: str) -> Edit:
    return lambda text: text.replace(f"F:\t{after}\n", f"F:\t{after}\nF:\t{path}\n", 1)


def in_tree_part(path: str) -> str:
    return (TOP / path).read_text().split("# Out of tree")[0]


def build_files(folder: str, symbol: str) -> Patch:
    """The lists are not strictly sorted, so look among the names that start with A."""
    entry = re.findall(rf"^config {symbol}\n.*?\n\n(?=endif)", (TOP / "Kconfig").read_text(),
                       re.M | re.S)[0]
    family = symbol.split("AUO")[0]
    rules = in_tree_part(f"{folder}/Kbuild").split("\n\n")[1] + "\n"
    return {f"{folder}/Kconfig": sorted_into(rf"^config ({family}[AB](?!ACKLIGHT)\w+)",
                                             symbol, entry),
            f"{folder}/Makefile": sorted_into(
                rf"^obj-\$\(CONFIG_({family}[AB]\w+)\)", symbol,
                rules if folder == PANEL else rules.replace(" +=", "\t+="))}


def maintainers(title: str, among: str, author: str, path: str) -> Edit:
    lines = [title, f"M:\t{author}", "L:\tdri-devel@lists.freedesktop.org", "S:\tMaintained",
             f"F:\t{path}"]
    return sorted_into(rf"(?<=\n\n)({among}.*)", title, "\n".join(lines) + "\n\n")


def selftest() -> Patch:
    makefile = in_tree_part("kselftest/Makefile")
    blobs = sorted((TOP / "kselftest/edid").glob("*.bin"))
    header = subprocess.check_output([TOP / "kselftest/edid/to-header.sh", *blobs], text=True)
    target = "drivers/gpu/auo-lvds"
    return {
        **{f"{SELFTEST}/{name}": ours(f"kselftest/{name}")
           for name in ("auo_lvds_test.c", "config", "settings")},
        f"{SELFTEST}/.gitignore": fixed("# SPDX-License-Identifier: GPL-2.0-only\nauo_lvds_test\n"),
        f"{SELFTEST}/Makefile": fixed(makefile + "include ../../../lib.mk\n"),
        f"{SELFTEST}/edids.h": fixed(header),
        "tools/testing/selftests/Makefile": sorted_into(
            r"^TARGETS \+= (drivers/.*)", target, f"TARGETS += {target}\n"),
        "MAINTAINERS": maintained(f"{PANEL}/panel-auo-lvds*", f"{SELFTEST}/")}


def all_series(author: str) -> dict[str, dict[str, Patch]]:
    """Each series' patches by the name of their message, in order."""
    panel_files = [str(path.relative_to(TOP)) for path in sorted((TOP / PANEL).glob("panel-*.[ch]"))
                   if not path.name.endswith(".mod.c")]
    backlight_file = f"{BACKLIGHT}/auo-smbus-bl.c"
    simple = f"{BINDINGS}/display/panel/panel-simple"
    return {
        "driver": {
            "binding": {
                PANEL_BINDING: binding(PANEL_BINDING, author),
                f"{BINDINGS}/display/panel/panel-lvds.yaml": leave_to_our_binding,
                "MAINTAINERS": maintainers("DRM DRIVER FOR AU OPTRONICS LVDS NOTEBOOK PANELS",
                                           "DRM DRIVER FOR ", author, PANEL_BINDING)},
            "code": {
                **{path: ours(path) for path in panel_files},
                **build_files(PANEL, "DRM_PANEL_AUO_LVDS"),
                "MAINTAINERS": maintained(PANEL_BINDING, f"{PANEL}/panel-auo-lvds*")},
            "selftest": selftest()},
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
            "flag": {f"{PANEL}/panel-simple.c": add_flag},
            "binding": {f"{simple}.yaml": lambda text: add_to_binding(text, 1),
                        f"{simple}-lvds-dual-ports.yaml": lambda text: add_to_binding(text, 2)},
            "code": {f"{PANEL}/panel-simple.c": add_to_driver}}}
