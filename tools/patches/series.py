# SPDX-License-Identifier: GPL-2.0-only
"""What each patch of each series changes in the kernel's tree."""

import re
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from patches import binding, join, rockchip_lvds, subset, vc4_dpi
from patches.panel_simple import Model, add_to_binding, add_to_driver, insert_sorted

TOP = Path(__file__).resolve().parents[2]
BINDINGS = "Documentation/devicetree/bindings"
PANEL, BACKLIGHT = "drivers/gpu/drm/panel", "drivers/video/backlight"
PANEL_FILE = f"{PANEL}/panel-auo-lvds.c"
BACKLIGHT_BINDING = f"{BINDINGS}/leds/backlight/auo,b154ew02-backlight.yaml"
BACKLIGHT_FILE = f"{BACKLIGHT}/auo-smbus-bl.c"
KUNIT = f"{PANEL}/tests"
KUNIT_SYMBOL = "DRM_PANEL_AUO_LVDS_KUNIT_TEST"

# A patch maps each path to a function from the old text to the new. A new file starts empty.
Edit = Callable[[str], str]
Patch = dict[str, Edit]


class Series(NamedTuple):
    models: list[Model]
    patches: dict[str, Patch]  # in order, by the name of their message


def fixed(text: str) -> Edit:
    return lambda _: text


def ours(path: str) -> str:
    return (TOP / path).read_text()


def renamed(path: str, text: str, author: str) -> tuple[str, Edit]:
    """A binding's path and text. It is named after one of the compatibles that it has."""
    compatibles = re.findall(r"(?m)^ +- (auo,.*)", text)
    old = Path(path).stem
    new = old if old in compatibles else compatibles[0]
    text = re.sub(r"(?<=maintainers:\n  - ).*", lambda _: author, text)
    return path.replace(old, new), fixed(re.sub(r"[^/]*(?=\.yaml#\n\$schema)", new, text, count=1))


def sorted_into(pattern: str, key: str, new: str) -> Edit:
    return lambda text: insert_sorted(text, pattern, key, new)


def maintained(after: str, path: str) -> Edit:
    return lambda text: text.replace(f"F:\t{after}\n", f"F:\t{after}\nF:\t{path}\n", 1)


def build_files(directory: str, symbol: str) -> Patch:
    """The lists are not strictly sorted, so look among the names that start with A."""
    entry = re.findall(rf"^config {symbol}\n.*?\n\n(?=endif)", (TOP / "Kconfig").read_text(),
                       re.M | re.S)[0]
    family = symbol.split("AUO")[0]
    rules = re.findall(r"^obj-.*\n", (TOP / directory / "Kbuild").read_text(), re.M)[0]
    return {f"{directory}/Kconfig": sorted_into(rf"^config ({family}[AB](?!ACKLIGHT)\w+)",
                                                symbol, entry),
            f"{directory}/Makefile": sorted_into(
                rf"^obj-\$\(CONFIG_({family}[AB]\w+)\)", symbol,
                rules if directory == PANEL else rules.replace(" +=", "\t+="))}


def maintainers(title: str, among: str, author: str, path: str) -> Edit:
    lines = [title, f"M:\t{author}", "L:\tdri-devel@lists.freedesktop.org", "S:\tMaintained",
             f"F:\t{path}"]
    return sorted_into(rf"(?<=\n\n)({among}.*)", title, "\n".join(lines) + "\n\n")


def kunit(names: list[str]) -> Patch:
    blobs = [blob for name in sorted(names) for blob in TOP.glob(f"kselftest/edid/{name}-*.bin")]
    header = subprocess.check_output([TOP / "kselftest/edid/to-header.sh", *blobs], text=True)
    rules = (TOP / "kselftest/kunit/Kbuild").read_text().split("\n\n")[0] + "\n"
    entry = f"""config {KUNIT_SYMBOL}
\ttristate "KUnit tests for AUO LVDS notebook panels" if !KUNIT_ALL_TESTS
\tdepends on DRM_PANEL_AUO_LVDS && KUNIT && OF_OVERLAY
\tdefault KUNIT_ALL_TESTS
\thelp
\t  Say Y here to compare the modes of the AU Optronics LVDS notebook
\t  panel driver with the EDIDs in the datasheets. The tests need no
\t  hardware, and add the panels to the device tree for as long as they
\t  run.

"""
    return {
        **{f"{KUNIT}/{name}": fixed(reduce(ours(f"kselftest/kunit/{name}"), names))
           for name, reduce in (("panel_auo_lvds_test.c", subset.kunit_test),
                                ("panel_auo_lvds_overlay.dtso", subset.kunit_overlay))},
        f"{KUNIT}/edids.h": fixed(header),
        f"{KUNIT}/Makefile": fixed(rules.replace("obj-m", f"obj-$(CONFIG_{KUNIT_SYMBOL})")),
        f"{PANEL}/Kconfig": sorted_into(r"^config (DRM_PANEL_[AB]\w+)", KUNIT_SYMBOL, entry),
        f"{PANEL}/Makefile": lambda text: text + "\nobj-y += tests/\n",
        "MAINTAINERS": maintained(PANEL_FILE, f"{KUNIT}/")}


def driver_series(author: str, models: list[Model]) -> dict[str, Patch]:
    names = [subset.name_of(model) for model in models]
    path = f"{BINDINGS}/display/panel/{binding.name(models)}"
    with_tests = [name for name in names
                  if f'"auo,{name}"' in ours("kselftest/kunit/panel_auo_lvds_test.c")]
    return {
        "binding": {
            path: fixed(binding.text(models, author)),
            "MAINTAINERS": maintainers("DRM DRIVER FOR AU OPTRONICS LVDS NOTEBOOK PANELS",
                                       "DRM DRIVER FOR ", author, path)},
        "code": {
            PANEL_FILE: fixed(subset.driver(join.driver(), names)),
            **build_files(PANEL, "DRM_PANEL_AUO_LVDS"),
            "MAINTAINERS": maintained(path, PANEL_FILE)},
        **({"kunit": kunit(with_tests)} if with_tests else {})}


def backlight_series(author: str, models: list[Model]) -> dict[str, Patch]:
    names = [subset.name_of(model) for model in models]
    path, edit = renamed(BACKLIGHT_BINDING,
                         subset.backlight_binding(ours(BACKLIGHT_BINDING), names), author)
    return {
        "binding": {
            path: edit,
            "MAINTAINERS": maintainers("AUO SMBUS BACKLIGHT DRIVER", "A[UV]", author, path)},
        "code": {
            BACKLIGHT_FILE: fixed(subset.driver(ours(BACKLIGHT_FILE), names)),
            **build_files(BACKLIGHT, "BACKLIGHT_AUO_SMBUS"),
            "MAINTAINERS": maintained(path, BACKLIGHT_FILE)}}


def panel_simple_series(models: list[Model]) -> dict[str, Patch]:
    """Adds only data, and does not change panel-simple's behaviour."""
    files = {1: "panel-simple.yaml", 2: "panel-simple-lvds-dual-ports.yaml"}
    return {
        "binding": {f"{BINDINGS}/display/panel/{name}": partial(add_to_binding, chosen=chosen)
                    for links, name in files.items()
                    if (chosen := [model for model in models if model["links"] == links])},
        "code": {f"{PANEL}/panel-simple.c": partial(add_to_driver, chosen=models)}}


def all_series(author: str, source: Path, models: list[Model]) -> dict[str, Series]:
    series = {"driver": Series(models, driver_series(author, models)),
              "panel-simple": Series(models, panel_simple_series(models))}
    with_smbus = [model for model in models
                  if f'"{model["compatible"]}-backlight"' in ours(BACKLIGHT_FILE)]
    if with_smbus:
        series["backlight"] = Series(with_smbus, backlight_series(author, with_smbus))
    for name, fix in ("rockchip-lvds", rockchip_lvds), ("vc4-dpi", vc4_dpi):
        if fix.has_fault((source / fix.FILE).read_text()):
            series[name] = Series([], {"fix": {fix.FILE: fix.apply_fix}})
    return series
