# SPDX-License-Identifier: GPL-2.0-only
"""make, as a kernel developer uses it."""

import re

import pytest

from board.guest import MODULES, OURS, TOP, build_image, module_file, script
from board.rig import Rig
from guest_checks import CYCLE, Board
from host import ARM, JOBS, SPARSE, copy_project, files_in, kernel_source, project_files, run, tool
from trees import compile_case

DEBUG = TOP / "tools/board/debug.config"
WITH_INITCALL = ["drivers/extras/module.o", "drivers/video/backlight/auo-smbus-bl.o"]
# The probe and the VDD switch of the upstream driver are no part of the modules.
OBJECTS = [name[:-1] + "o" for name in project_files()
           if re.fullmatch(r"drivers/.*(?<!lvds-drv)(?<!lvds-vdd)\.c", name)]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "project").mkdir()
    return copy_project(tmp_path / "project")


def test_build_install_and_clean(image, project, tmp_path):
    make = ["make", "-C", project, f"KDIR={(image / 'kernel').resolve()}", *ARM]
    output = run(*make, "W=1", "C=1", SPARSE)
    assert output.count("CHECK ") >= len(OBJECTS)
    assert "warning" not in output.lower() and "error" not in output, output

    install = [*make, "modules_install", f"INSTALL_MOD_PATH={tmp_path}/root"]
    assert "run this on the board: depmod" in run(*install)
    [directory] = (tmp_path / "root/lib/modules").iterdir()
    (directory / "modules.builtin").touch()
    assert "run this" not in run(*install)
    assert "auo,b154pw04 panel_auo_lvds" in (directory / "modules.alias").read_text()
    assert {path.name: run("/sbin/modinfo", "-F", "version", path).strip()
            for path in directory.rglob("*.ko")} == dict.fromkeys(
                ("panel-auo-lvds.ko", "auo-smbus-bl.ko"), tool("--version").split()[1])

    run(*make, "clean")
    assert files_in(project) == set(project_files())


@pytest.mark.full
def test_as_yocto_runs_it(main_image, project, tmp_path):
    """These are the variables of its module class. BitBake itself is not run."""
    kernel = (main_image / "kernel").resolve()
    make = ["make", JOBS, "-C", project, f"KERNEL_SRC={(kernel / 'source').resolve()}", *ARM]
    run(*make, "clean")
    run(*make, f"O={kernel}")
    run(*make, f"O={kernel}", "DEPMOD=echo", f"MODLIB={tmp_path}/image", "modules_install")
    assert len(list((tmp_path / "image").rglob("*.ko"))) == 2


@pytest.mark.full
def test_buildroots_fixups_give_the_kernel_all_that_the_modules_need(source, tmp_path):
    """On a kernel that has nothing else. Buildroot itself is not run."""
    recipe = (TOP / "tools/packaging/buildroot/auo-lvds.mk").read_text()
    (tmp_path / "wanted").write_text("".join(
        f"{option}=y\n" for option in ["CONFIG_MMU", *re.findall(r"ENABLE_OPT,(\w+)", recipe)]))
    run("make", "-C", source, f"O={tmp_path}", *ARM, f"KCONFIG_ALLCONFIG={tmp_path}/wanted",
        "allnoconfig")
    needed = re.search('_CONFIG="(.*)"', (TOP / "dkms.conf").read_text())[1].split()
    assert {f"{option}=y" for option in needed} <= set((tmp_path / ".config").read_text().split())


def test_panel_lvds_is_loaded_after_this_driver(main_image):
    [modules] = (main_image / "root/lib/modules").iterdir()
    order = run("/sbin/modprobe", "-d", main_image / "root", "-S", modules.name, "--show-depends",
                "-C", TOP / "tools/packaging/modprobe.conf", "panel-lvds")
    assert re.findall(r"panel-[\w-]+", order) == ["panel-auo-lvds", "panel-lvds"]


@pytest.mark.full
def test_built_in(image, project):
    output = run("make", JOBS, "-C", image / "kernel", f"M={project}", *ARM, "W=1", *OBJECTS,
                 "CONFIG_DRM_PANEL_AUO_LVDS=y", "CONFIG_BACKLIGHT_AUO_SMBUS=y")
    assert "warning" not in output and "[M]" not in output
    for name in WITH_INITCALL:
        assert "__initcall__" in run("arm-linux-gnueabihf-nm", project / name)


def build_with_header(project, name, text, *targets):
    """Compile against the newest kernel's source as symbolic links, with one header replaced."""
    tree = project.with_name("linux")
    kernel = script("board/kernel.sh", "newest", DEBUG)
    run("cp", "-rs", kernel_source("newest"), tree)
    (tree / name).unlink()
    (tree / name).write_text(text)
    assert "warning" not in run("make", JOBS, "-C", tree, f"O={kernel}", f"M={project}", *ARM,
                                "W=1", *targets)
    assert str(tree / name) in (project / "drivers/extras/proxy/.proxy.o.cmd").read_text()


@pytest.mark.release
def test_pending_changes_to_the_panel_callbacks(project):
    name = "include/drm/drm_panel.h"
    text, void = re.subn(r"int (?=\(\*(disable|unprepare)\))", "void ",
                         (kernel_source("newest") / name).read_text())
    text, removed = re.subn(r".*\(\*get_orientation\).*", "", text)
    assert (void, removed) == (2, 1)
    build_with_header(project, name, text, *OBJECTS)


@pytest.mark.release
def test_backlight_gets_its_display_name_in_raspberry_pis_kernel(project):
    """A module of the emulated board stands in for the function that only that kernel has."""
    name, image = "include/linux/backlight.h", build_image("newest", DEBUG)
    build_with_header(
        project, name, (kernel_source("newest") / name).read_text() +
        "int backlight_set_display_name(struct backlight_device *bd, const char *name);\n",
        f"KBUILD_EXTRA_SYMBOLS={image}/board/Module.symvers", "modules")
    files = {"pi.ko": next(project.rglob("panel-auo-lvds.ko")).read_bytes()}
    with Board(image, {"rig": Rig("b154pw02")}, quick=True, files=files,
               modules=MODULES.replace(OURS, "board-display-name")) as board:
        board.run("insmod /pi.ko")
        board.start_display("rig")
        assert "display_name of backlight: LVDS-1" in board.run("dmesg")


@pytest.mark.full
def test_orientation_property_is_published_behind_a_barrier(image):
    """QEMU on an x86 host never reorders stores, so only the instructions can show this."""
    code = run("arm-linux-gnueabihf-objdump", "--disassemble=auo_lvds_add_orientation",
               module_file(image, OURS))
    assert "dmb\tish" in code


@pytest.mark.release
def test_oldest_and_newest_headers_of_each_series(tmp_path):
    directories = re.findall(r"^/.*", run(TOP / "tools/fetch/headers.sh"), re.M)
    series = [re.search(r"linux-headers-(\d+\.\d+)", directory)[1] for directory in directories]
    assert {"6.1", "6.12"} <= set(series)
    for index, directory in enumerate(directories):
        (tmp_path / str(index)).mkdir()
        project = copy_project(tmp_path / str(index))
        # Debian's modpost is for this machine's own architecture, so stop at the objects.
        output = run("make", JOBS, "-C", directory, f"M={project}", *ARM,
                     "CC=arm-linux-gnueabihf-gcc", "W=1", *OBJECTS)
        assert all((project / name).exists() for name in OBJECTS)
        assert not re.search(r"\d: warning", output), output


@pytest.mark.release
def test_clang_for_arm64(source, project, tmp_path):
    make = ["make", JOBS, "-C", source, f"O={tmp_path}/kernel", "ARCH=arm64", "LLVM=1"]
    run(*make, f"KCONFIG_ALLCONFIG={TOP}/tools/board/kernel.config", "allnoconfig")
    run(*make, "modules_prepare")
    assert "warning" not in run(*make, f"M={project}", "W=1", *OBJECTS)
    assert b"clang version" in (project / OBJECTS[0]).read_bytes()


@pytest.mark.full
def test_modules_work_without_gpiolib(main_image, project):
    """The board needs GPIOLIB, so only the modules are built with the stubs of its header."""
    (project / "no-gpiolib.h").write_text("#undef CONFIG_GPIOLIB\n")
    run("make", JOBS, "-C", project, f"KDIR={(main_image / 'kernel').resolve()}", *ARM,
        f"KCFLAGS=-include {project}/no-gpiolib.h")
    files = {path.name: path.read_bytes() for path in project.rglob("*.ko")}
    assert "gpiod_" not in run("arm-linux-gnueabihf-nm", "-u", *project.rglob("*.ko"))
    with Board(main_image, {"rig": Rig("b154pw04", smbus="")}, quick=True, files=files,
               modules=MODULES.replace("auo-smbus-bl panel-auo-lvds", "")) as board:
        board.run("insmod /auo-smbus-bl.ko && insmod /panel-auo-lvds.ko")
        board.start_display("rig")
        board.run(CYCLE)
        board.valid_trace(cycles=1)


@pytest.mark.full
def test_tool_builds_and_runs_with_musl(tmp_path):
    """Debian builds the libraries only for glibc, whose fortified functions musl lacks."""
    machine = run("gcc", "-dumpmachine").strip()
    libs = [f"/usr/lib/{machine}/lib{name}.a" for name in ("drm", "fdt", "png", "z", "json-c")]
    output = run("make", JOBS, "-sC", TOP / "tools/auo-panel", f"O={tmp_path}", "CC=musl-gcc",
                 "STATIC=1", "CFLAGS=-O0 -Werror",
                 f"DEP_LIBS={' '.join(libs)} -Wl,--warn-unresolved-symbols",
                 "DEP_CFLAGS=-isystem /usr/include/libdrm -idirafter /usr/include "
                 f"-idirafter /usr/include/{machine}")
    assert not re.findall(r"undefined reference to `(?!__\w+_chk')\w+", output)
    tree = compile_case("good-dsi", "", tmp_path / "board.dtb")
    run(tmp_path / "auo-panel", "overlay", "b154pw02", tree, "--output", tmp_path / "musl.dtb")
    tool("overlay", "b154pw02", tree, "--output", tmp_path / "glibc.dtb")
    assert (tmp_path / "musl.dtb").read_bytes() == (tmp_path / "glibc.dtb").read_bytes()


@pytest.mark.full
def test_buildroots_commands_install_what_loads_the_modules(source, project, tmp_path):
    """make runs the package's commands, without Buildroot around them."""
    (tmp_path / "Makefile").write_text(
        f"include {project}/tools/packaging/buildroot/auo-lvds.mk\n{project}/stamp:\n"
        "\t$(AUO_LVDS_BUILD_CMDS)\n\t$(AUO_LVDS_INSTALL_TARGET_CMDS)\n")
    run("make", JOBS, "-C", tmp_path, "BR2_PACKAGE_AUO_LVDS_MODULES=y", "INSTALL=install",
        "BR2_PACKAGE_AUO_LVDS_TOOL=y", f"TARGET_DIR={tmp_path}/root", f"LINUX_DIR={source}",
        "TARGET_CONFIGURE_OPTS=CFLAGS=-O0", "TARGET_CROSS=arm-linux-gnueabihf-")
    assert {"usr/bin/auo-panel", "usr/bin/auo_lvds_test", "etc/modprobe.d/auo-lvds.conf",
            "usr/share/auo-lvds/overlays/auo-lvds.dtbo"} <= files_in(tmp_path / "root")
    loaded = (tmp_path / "root/etc/modules-load.d/auo-lvds.conf").read_text()
    assert set(re.findall(r"(?m)^[^#\n]+", loaded)) == set(
        re.findall(r'BUILT_MODULE_NAME.*="(.*)"', (TOP / "dkms.conf").read_text()))


def test_recipes_agree_with_the_project():
    def text(name):
        return (TOP / "tools/packaging" / name).read_text()

    version = tool("--version").split()[1]
    assert f"AUO_LVDS_VERSION = {version}\n" in text("buildroot/auo-lvds.mk")
    assert f'PV = "{version}+git"' in text("yocto/auo-lvds.inc")
    assert run("sha256sum", "LICENSE", cwd=TOP) in text("buildroot/auo-lvds.hash")
    assert re.findall(r"(CONFIG_\w+)=y", text("yocto/files/auo-lvds.cfg")) == re.findall(
        r"ENABLE_OPT,(\w+)", text("buildroot/auo-lvds.mk"))
