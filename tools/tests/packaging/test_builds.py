# SPDX-License-Identifier: GPL-2.0-only
"""make, as a kernel developer uses it."""

import re

import pytest

from guest import TOP
from host import ARM, JOBS, SPARSE, copy_project, project_files, run

OBJECTS = [name[:-1] + "o" for name in project_files() if re.match(r"drivers/.*/.*\.c$", name)]
WITH_INIT = [name for name in OBJECTS if name.endswith(("-drv.o", "-bl.o"))]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "project").mkdir()
    return copy_project(tmp_path / "project")


def test_build_install_and_clean(image, project, tmp_path):
    make = ["make", "-C", project, f"KDIR={(image / 'kernel').resolve()}", *ARM]
    said = run(*make, "W=1", "C=1", SPARSE)
    assert said.count("CHECK ") >= len(OBJECTS)
    assert "warning" not in said.lower() and "error" not in said, said

    run(*make, "modules_install", f"INSTALL_MOD_PATH={tmp_path}/root")
    assert {path.name for path in (tmp_path / "root").rglob("*.ko")} == {
        "panel-auo-lvds.ko", "auo-smbus-bl.ko"}

    run(*make, "clean")
    assert {str(path.relative_to(project)) for path in project.rglob("*") if path.is_file()} == set(
        project_files())


def test_built_in(image, project):
    said = run("make", "-C", image / "kernel", f"M={project}", *ARM, "W=1", *OBJECTS,
               "CONFIG_DRM_PANEL_AUO_LVDS=y", "CONFIG_BACKLIGHT_AUO_SMBUS=y")
    assert "warning" not in said and "[M]" not in said
    for name in WITH_INIT:
        assert "__initcall__" in run("arm-linux-gnueabihf-nm", project / name)


def test_oldest_and_newest_headers_of_each_series(tmp_path):
    folders = re.findall(r"^/.*", run(TOP / "tools/fetch/headers.sh"), re.M)
    series = [re.search(r"linux-headers-(\d+\.\d+)", folder)[1] for folder in folders]
    assert {"6.1", "6.12"} <= set(series)
    for index, folder in enumerate(folders):
        (tmp_path / str(index)).mkdir()
        project = copy_project(tmp_path / str(index))
        # Debian's modpost is for this machine's own architecture, so stop at the objects.
        said = run("make", JOBS, "-C", folder, f"M={project}", *ARM, "CC=arm-linux-gnueabihf-gcc",
                   "W=1", *OBJECTS, "drivers/gpu/drm/panel/panel-auo-lvds.o")
        assert all((project / name).exists() for name in OBJECTS)
        assert not re.search(r"\d: warning", said), said


def test_clang_for_arm64(source, project, tmp_path):
    make = ["make", JOBS, "-C", source, f"O={tmp_path}/kernel", "ARCH=arm64", "LLVM=1"]
    run(*make, f"KCONFIG_ALLCONFIG={TOP}/tools/board/kernel.config", "allnoconfig")
    run(*make, "modules_prepare")
    assert "warning" not in run(*make, f"M={project}", "W=1", *OBJECTS)
    assert b"clang version" in (project / OBJECTS[0]).read_bytes()


@pytest.mark.parametrize("release, config, advice", [
    (None, None, "apt install linux-headers-"),
    ("6.12.1", None, "is not configured and built"),
    ("5.15.9", "", "Linux 5.15.9 is too old"),
    ("6.12.1", "CONFIG_MODULES=y\nCONFIG_DRM=m\n", "lacks CONFIG_OF CONFIG_I2C")])
def test_unfit_kernel_gets_advice(tmp_path, release, config, advice):
    if release:
        (tmp_path / "Makefile").touch()
    if config is not None:
        for name, text in (("config/auto.conf", config),
                           ("generated/utsrelease.h", f'#define UTS_RELEASE "{release}"\n')):
            (tmp_path / "include" / name).parent.mkdir(parents=True)
            (tmp_path / "include" / name).write_text(text)
    assert advice in run("make", "-C", TOP, f"KDIR={tmp_path}", status=2)


def test_help_names_every_goal():
    said = run("make", "-C", TOP, "help")
    for line in (TOP / "Makefile").read_text().splitlines():
        if line.startswith(".PHONY:"):
            assert all(goal in said for goal in line.split()[1:])
