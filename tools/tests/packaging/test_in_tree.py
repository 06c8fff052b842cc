# SPDX-License-Identifier: GPL-2.0-only
"""make in-tree, and a kernel that has the drivers built in."""

import os
import re
import shutil

import pytest

from board.guest import MODULES, OURS, TOP
from board.rig import Rig
from edids import BLOBS
from guest_checks import CYCLE, Board
from host import ARM, JOBS, copy_project, files_in, has_values, run

PANEL = "drivers/gpu/drm/panel"
UNSHARE = ["unshare", "-m" if os.geteuid() == 0 else "-rm", "sh", "-ec"]
OPTIONS = ("DRM_PANEL_AUO_LVDS", "BACKLIGHT_AUO_SMBUS")


def in_tree(tree, status=0):
    return run("make", "-sC", TOP, "in-tree", f"KSRC={tree}", status=status)


def snapshot(tree):
    return {name: ((tree / name).read_bytes(), (tree / name).stat().st_mtime_ns)
            for name in files_in(tree)}


@pytest.fixture
def tree(source, tmp_path):
    """The files of the kernel's source that the command reads"""
    (tmp_path / "my linux" / PANEL).mkdir(parents=True)
    for name in "Makefile", f"{PANEL}/Makefile", f"{PANEL}/Kconfig", f"{PANEL}/panel-lvds.c":
        shutil.copyfile(source / name, tmp_path / "my linux" / name)
    return tmp_path / "my linux"


def test_only_two_files_change_and_an_upgrade_leaves_nothing_stale(tree):
    before = snapshot(tree)
    in_tree(tree)
    after = snapshot(tree)
    assert {name for name in before if before[name] != after[name]} == {
        f"{PANEL}/Makefile", f"{PANEL}/Kconfig"}
    assert all(re.match(rf"{PANEL}/auo-lvds/|Documentation/devicetree/bindings/.*\.yaml$", name)
               for name in set(after) - set(before))
    (tree / PANEL / "auo-lvds/extras/earlier.c").touch()
    in_tree(tree)
    assert snapshot(tree) == after


@pytest.mark.parametrize("edit, values", [
    ("sed -i '/^VERSION/s/=.*/= 5/; /^PATCHLEVEL/s/=.*/= 15/' Makefile", ["6.1", "later"]),
    (f"rm {PANEL}/panel-lvds.c", ["not the source"]), ("rm Makefile", ["not the source"]),
    (f"echo 'config DRM_PANEL_AUO_LVDS' >>{PANEL}/Kconfig", ["make patches"]),
    (f"mkdir {PANEL}/auo-lvds", ["auo-lvds exists"])])
def test_unsuitable_tree_is_refused(tree, edit, values):
    run("sh", "-c", edit, cwd=tree)
    before = snapshot(tree)
    assert has_values(in_tree(tree, status=2), *values) and snapshot(tree) == before


def test_tree_must_be_named():
    assert "KSRC=" in in_tree("", status=2)


def build_in(image, work):
    """Returns an image whose kernel has every driver built in. The cached source and objects
    stay as they are, below an overlay, so that only what changes is compiled."""
    kernel = (image / "kernel").resolve()
    source = (kernel / "source").resolve()
    variables = " ".join(f"'{line}'" for line in (kernel / "variables").read_text().splitlines())
    make = (f"make -s {JOBS} -C {source} O={kernel} {' '.join(ARM)} {variables} "
            "KCFLAGS='-w -ftrack-macro-expansion=0'")
    config = f"{source}/scripts/config --file {kernel}/.config"
    mounts = "".join(
        f"mkdir {work}/{n} {work}/{n}.work; mount -t overlay none {path} "
        f"-o lowerdir={path},upperdir={work}/{n},workdir={work}/{n}.work; "
        for n, path in enumerate([source, kernel]))
    (work / "image/kernel/arch/arm/boot").mkdir(parents=True)
    run(*UNSHARE, f"""{mounts}
        make -sC {TOP} in-tree KSRC={source}
        {config} -m {OPTIONS[0]} -m {OPTIONS[1]}; {make} olddefconfig modules
        find {kernel}/{PANEL}/auo-lvds -name '*.ko' >{work}/modules
        sed -i '/KUNIT/!s/=m$/=y/' {kernel}/.config; {make} olddefconfig zImage
        cp {kernel}/arch/arm/boot/zImage {work}/image/kernel/arch/arm/boot""")
    assert len((work / "modules").read_text().split()) == len(OPTIONS)
    for name in "source", "include", ".config":
        (work / "image/kernel" / name).symlink_to(kernel / name)
    for name in "initrd", "root":
        (work / "image" / name).symlink_to(image / name)
    return work / "image"


@pytest.mark.full
def test_boots_built_in(image, tmp_path):
    """The only modules that are loaded are the emulated hardware."""
    hardware = [name for name in MODULES.split() if name.startswith("board-")]
    rigs = {"rig": Rig("b154pw04", smbus="", ddc=True)}
    with Board(build_in(image, tmp_path), rigs, modules=hardware[0]) as board:
        # modprobe would also load what these need, which is now built in.
        board.run(" && ".join(f"insmod /lib/modules/*/{name}.ko" for name in hardware[1:]))
        board.set("i2c.edid", BLOBS["b154pw04"].hex())
        board.start_display("rig")
        assert OURS in board.run("readlink /sys/bus/platform/devices/panel/driver")
        assert not re.findall(r"(?m)^(?!board_)\w+", board.run("cat /proc/modules"))
        board.run(CYCLE)
        board.valid_trace(cycles=1)
        assert re.search(r"(?m)^ok \d+ .*b154pw04(?!.*SKIP)", board.run("exec 3>&-; auo_lvds_test"))


@pytest.mark.full
def test_manual_page_leads_to_a_tree_with_the_panel(bases, tmp_path):
    page = (TOP / "Documentation/own-kernel.md").read_text()
    commands = "".join(re.findall(r"(?m)^    (.*\n)", page))
    for name in "auo-lvds", "linux", "upper", "work":
        (tmp_path / name).mkdir()
    copy_project(tmp_path / "auo-lvds")
    output = run(*UNSHARE, f"""mount -t overlay none linux \\
        -o lowerdir={bases},upperdir={tmp_path}/upper,workdir={tmp_path}/work\n{commands}""",
                 cwd=tmp_path, env={**os.environ, "CFLAGS": "-O0", "MAKEFLAGS": JOBS})
    assert "Panel auo,b154pw04" in output and "graph_endpoint" not in output
    [warning] = re.findall(r"(?m)^warning: .*", output)
    assert has_values(warning, "T2", 55)
