# SPDX-License-Identifier: GPL-2.0-only
"""export.py removes nothing that it did not write, and exports the model that is asked for."""

import re
from pathlib import Path

import pytest

from board.datasheets import DATASHEETS
from host import AS_AUTHOR, copy_project, export_patches, kernel_source, run


@pytest.mark.full
def test_relative_directory_with_the_users_own_files(tmp_path):
    def export():
        return export_patches("newest", "", "out", cwd=tmp_path)

    own = [tmp_path / "out" / name for name in ("notes.txt", "driver/0009-mine.patch", "a/b.patch")]
    for path in own:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("mine")
    assert "0009-mine.patch is not part of the series" in export()
    before = sorted(tmp_path.rglob("*"))
    assert "kept" not in export() and sorted(tmp_path.rglob("*")) == before

    cover = tmp_path / "out/driver/0000-cover-letter.patch"
    assert "The series is based on Linux " in " ".join(cover.read_text().split())
    cover.write_text("edited")
    assert "kept as 0000-cover-letter.kept1" in export()
    assert cover.with_suffix(".kept1").read_text() == "edited" != cover.read_text()
    assert all(path.read_text() == "mine" for path in own)
    names = {series: sorted(path.name for path in (tmp_path / "out" / series).glob("000[1-3]*"))
             for series in ("driver", "panel-simple")}
    assert "KUnit" in names["driver"][-1] and "dt-bindings" in names["panel-simple"][0]


def new_file(directory, suffix):
    """The text of the one file with that suffix that a series adds, apart from its tests"""
    [lines] = re.findall(rf"(?m)^--- /dev/null\n\+\+\+ b/(?!.*/tests/).*{re.escape(suffix)}\n@@.*\n"
                         r"((?:\+.*\n)+)", "".join(map(Path.read_text, directory.iterdir())))
    return re.sub(r"(?m)^\+", "", lines)


def assert_driver_is_small_and_reads_its_table(directory, max_lines):
    code = new_file(directory, ".c")
    assert code.count("\n") <= max_lines and '#include "' not in code
    assert not re.search(r"notifier|of_parse_phandle|gpiod_get_(value|direction)", code)
    table = "".join(re.findall(r"(?s)const struct auo_lvds_de\w+ \w+ = {.*?};", code))
    fields = set(re.findall(r"\.(\w+) =", table))
    assert {"links", "rate", "t4_min"} <= fields
    assert fields <= set(re.findall(r"(?:->|(?<=limits)\.)(\w+)\b(?! = )", code))


@pytest.mark.full
def test_all_models(tmp_path):
    export_patches("newest", "", tmp_path)
    assert_driver_is_small_and_reads_its_table(tmp_path / "driver", 550)


@pytest.mark.full
@pytest.mark.parametrize("model", DATASHEETS)
def test_one_model(tmp_path, model):
    export_patches("newest", "", tmp_path, f"AUO {model.upper()}")
    series = {"driver", "panel-simple", *["backlight"] * (model in ("b154ew02", "b154pw04"))}
    exported = {path.parent.name for path in tmp_path.glob("*/*.patch")}
    assert exported - {"rockchip-lvds", "vc4-dpi"} == series
    for name in series:
        cover, *patches = (path.read_text() for path in sorted((tmp_path / name).iterdir()))
        assert f"That covers {model.upper()}." in " ".join(cover.split())
        assert ("is missing from its copy" in " ".join(cover.split())) == (model == "b150xg02")
        assert set(re.findall("|".join(DATASHEETS), "".join([cover, *patches]).lower())) == {model}
    assert_driver_is_small_and_reads_its_table(tmp_path / "driver", 400)
    binding = new_file(tmp_path / "driver", ".yaml")
    assert ("ports" in binding) == (DATASHEETS[model].links == 2)
    assert "vedid-supply:" in binding and "  - power-supply\n" in binding


@pytest.mark.full
def test_hardware_test_is_stated_as_it_was_typed(tmp_path):
    typed = """B154EW02 on a "Verdin" {base}, O'Neil's $HOME $(date) `id` 100%; [ours] #1"""
    run("make", "-C", copy_project(tmp_path), "patches", "PANEL=b154ew02", f"TESTED={typed}",
        env=AS_AUTHOR)
    letter = tmp_path / "build/patches/driver/0000-cover-letter.patch"
    cover = " ".join(letter.read_text().split())
    assert f"Tested on hardware: {typed}" in cover and "No physical panel" not in cover


@pytest.mark.full
def test_kernel_in_which_the_driver_does_not_compile_is_refused(tmp_path):
    output = export_patches(kernel_source("6.12"), "", tmp_path, status=1)
    assert "devm_drm_panel_add" in output and "drm-misc-next" in output
    assert not list(tmp_path.iterdir())


def test_unknown_model(tmp_path):
    output = export_patches("newest", "", tmp_path, "b154ew20x", status=1)
    assert "error: PANEL=b154ew20x: " in output and not list(tmp_path.iterdir())
