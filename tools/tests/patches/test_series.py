# SPDX-License-Identifier: GPL-2.0-only
"""What a maintainer would do with each series, in a clean copy of the kernel's tree."""

import os
import re
import sys
from pathlib import Path

import pytest

from board.datasheets import DATASHEETS
from board.guest import MODULES, OURS, SUSPEND, TOP, build_image
from board.rig import Rig
from board.scenarios import REBOOT
from edids import BLOBS, LIMITS, MODES, panel_timing, totals
from guest_checks import CYCLE, KUNIT_CASES, Board
from host import ARM, AS_AUTHOR, JOBS, SPARSE, export_patches, run
from patches.series import KUNIT, KUNIT_SYMBOL, PANEL, PANEL_FILE
from timings import timing_of, written_timings

CACHE = Path(os.environ["CACHE"])
CONFIG = TOP / "tools/board/kernel.config"
AUTHOR = "A Submitter <submitter@example.org>"
SYMBOLS = {"driver": "DRM_PANEL_AUO_LVDS", "backlight": "BACKLIGHT_AUO_SMBUS",
           "panel-simple": "DRM_PANEL_SIMPLE", "rockchip-lvds": "DRM_ROCKCHIP",
           "vc4-dpi": "DRM_VC4"}
# The patches for hosts' drivers, which are exported only for a kernel that needs them
HOST_FIXES = ("rockchip-lvds", "vc4-dpi")
# What the patches need beside the board's configuration, as modules or built in alike
BESIDE = ("KUNIT", "OF_OVERLAY", "IOMMU_SUPPORT", "ARCH_ROCKCHIP", "PINCTRL", "ROCKCHIP_LVDS")
DEPENDS = {"DRM_VC4": ("SOUND", "SND", "SND_SOC")}
RELATED_BINDINGS = ("vendor-prefixes.yaml", "**/auo,b*.yaml", "display/lvds*.yaml",
                    "display/panel/display-timings.yaml", "display/panel/panel-common.yaml",
                    "display/panel/panel-lvds.yaml", "display/panel/panel-timing.yaml",
                    "leds/backlight/common.yaml")


def export(source, directory, signoff="", panel=""):
    export_patches(source, signoff, directory, panel)
    return {name: sorted((directory / name).iterdir()) for name in SYMBOLS
            if (directory / name).exists()}


def without_cover(mails):
    return [path for path in mails if not path.name.startswith("0000-")]


def touched(*patches):
    return [name for patch in patches
            for name in re.findall(r"^\+\+\+ b/(.*)", patch.read_text(), re.M)]


@pytest.fixture(scope="module")
def exported(source, tmp_path_factory):
    return export(source, tmp_path_factory.mktemp("patches"))


@pytest.fixture(scope="module")
def dtschema():
    venv = CACHE / "dtschema"
    if not (venv / "bin/dt-validate").exists():
        run(sys.executable, "-m", "venv", "--clear", venv)
    # dtschema reads the bindings a third faster with the C parser, which it does not require.
    run(venv / "bin/pip", "install", "--upgrade", "dtschema", "ruamel.yaml.clib")
    return {**os.environ, "PATH": f"{venv}/bin:/usr/bin:/bin"}


class Tree:
    """The kernel's source as hard links, with git watching only what a series touches."""

    def __init__(self, source, patches):
        self.patches = patches
        self.path = CACHE / "upstream" / f"patched-{source.name}"
        self.out = self.path.with_name(f"objects-{source.name}")
        self.path.mkdir(parents=True, exist_ok=True)
        run("rsync", "-a", "--delete", "--delete-excluded", "--exclude=/.git",
            f"--link-dest={source}", f"{source}/", self.path)
        self.git("init")
        self.git("add", "-f", *(n for n in touched(*self.patches) if (self.path / n).exists()))
        self.git("commit", "-m", "base")

    def git(self, *words):
        return run("git", *words, cwd=self.path, env=AS_AUTHOR)

    def make(self, *words, **options):
        return run("make", JOBS, "-C", self.path, f"O={self.out}", *ARM, *words, **options)

    def apply(self, patch, symbol, values="my"):
        """Returns the output of building the patch's drivers, as modules and built in."""
        assert "warning" not in self.git("am", "--whitespace=error", patch)
        objects = [name[:-1] + "o" for name in touched(patch) if re.match(r"drivers/.*\.c$", name)]
        output = {}
        for value in values if objects else "":
            option = f"CONFIG_{symbol}={value}\n"
            beside = BESIDE + DEPENDS.get(symbol, ())
            self.out.mkdir(exist_ok=True)
            (self.out / "wanted").write_text(re.sub(r"(?m)^\?", "", CONFIG.read_text()) + option +
                                             f"CONFIG_{KUNIT_SYMBOL}={value}\n" +
                                             "".join(f"CONFIG_{name}=y\n" for name in beside))
            self.make(f"KCONFIG_ALLCONFIG={self.out}/wanted", "allnoconfig")
            assert option in (self.out / ".config").read_text()
            self.make("W=1", "prepare")
            output[value] = self.make("W=1", "C=1", SPARSE, *objects)
        return output


@pytest.fixture(scope="module", params=SYMBOLS)
def tree(request, source, exported):
    if request.param in HOST_FIXES and request.param not in exported:
        pytest.skip("this kernel's driver needs no fix")
    patches = without_cover(exported[request.param])
    tree = Tree(source, patches)
    tree.name, tree.cover = request.param, exported[request.param][0]
    tree.built = [tree.apply(patch, SYMBOLS[tree.name]) for patch in patches]
    return tree


def test_builds_after_each_patch_with_w1_and_sparse_silent(tree):
    assert any(tree.built)
    for value, text in (item for output in tree.built for item in output.items()):
        assert "CHECK " in text and ("CC [M]" in text) == (value == "m"), text
        assert not re.search("warning|error", text, re.I), text


def test_checkpatch_misses_only_the_sign_off(tree):
    for patch in tree.patches:
        output = run("scripts/checkpatch.pl", "--strict", "--terse", "--no-summary", "--show-types",
                     patch, cwd=tree.path, status=None)
        # The source has no history, so it lacks the commits that the Rockchip fix names.
        output = re.sub(r".*UNKNOWN_COMMIT_ID.*'(40a382aae1d4|b71a623598d3)'.*", "", output)
        assert re.findall(r"(?:ERROR|WARNING|CHECK):(\w+)", output) == ["MISSING_SIGN_OFF"], output


def test_kernel_doc(tree):
    sources = [name for name in touched(*tree.patches) if name.endswith((".c", ".h"))]
    script = next(path for path in (tree.path / "tools/docs/kernel-doc",
                                    tree.path / "scripts/kernel-doc") if path.exists())
    assert run(script, "-none", "-Wall", *sources, cwd=tree.path) == ""


def test_mail_says_what_it_must_and_no_more(tree):
    """The first mail is the cover letter, or the only patch."""
    for words in "No physical panel was tested", "series is based on Linux", "Tested under QEMU":
        assert words in " ".join(tree.cover.read_text().split())
    assert tree.name != "panel-simple" or OURS not in tree.cover.read_text()
    for patch in (tree.cover, *tree.patches):
        text = patch.read_text("ascii")
        assert f"\nFrom: {AUTHOR}\n" in text
        assert ("\nAssisted-by: LLM\n" in text) == (patch in tree.patches)
        assert not re.search(r"Signed-off-by|compat\.h|HAVE_|KSRC|tools/board|auo-panel|"
                             r"[Oo]ut.of.tree|GIT binary", text)
        assert set(re.findall(r"^\+.*<(.*@.*)>", text, re.M)) <= {"submitter@example.org"}
    recipients = run("scripts/get_maintainer.pl", "--nogit", "--nogit-fallback", "--norolestats",
                     *tree.patches, cwd=tree.path)
    print(f"\nRecipients of {tree.name}/:\n{recipients}")
    assert "dri-devel@" in recipients
    assert "devicetree@" in recipients or tree.name in HOST_FIXES


@pytest.mark.parametrize("panel", ["b154ew02", "b154pw04"])
def test_series_of_one_model_build_and_validate(source, dtschema, tmp_path, panel):
    """One of these has one link and a lamp, and the other two links and LEDs."""
    exported = export(source, tmp_path, panel=panel)
    patches = exported["backlight"][1:] + exported["driver"][1:]
    tree = Tree(source, patches)
    for patch in patches:
        symbol = SYMBOLS[patch.parent.name]
        output = "".join(tree.apply(patch, symbol, "m").values())
        assert not re.search("warning|error", output), output
    # Reading all bindings takes minutes, and test_dt_binding_check does so for every model.
    bindings = tree.path / "Documentation/devicetree/bindings"
    related = {path for pattern in RELATED_BINDINGS for path in bindings.glob(pattern)}
    for path in set(bindings.rglob("*.yaml")) - related:
        path.unlink()
    assert_bindings_validate(source, tree, dtschema)


@pytest.mark.parametrize("names", [("panel-simple",), ("backlight", "driver")], ids="+".join)
def test_dt_binding_check(source, exported, dtschema, names):
    """A run reads every binding of the kernel, so series that can share a tree share one."""
    tree = Tree(source, [patch for name in names for patch in exported[name][1:]])
    tree.git("am", *tree.patches)
    assert_bindings_validate(source, tree, dtschema)


def assert_bindings_validate(source, tree, dtschema):
    schemas = [Path(name) for name in touched(*tree.patches) if name.endswith(".yaml")]
    output = run("make", "-C", tree.path, f"O={tree.out}", *ARM, "dt_binding_check",
                 f"DT_SCHEMA_FILES={':'.join(path.name for path in schemas)}", env=dtschema)
    for path in schemas:
        # A binding that we add needs an example; the kernel's panel-lvds.yaml has none.
        if not (source / path).exists() or "\nexamples:" in (source / path).read_text():
            assert path.with_suffix(".example.dtb").name in output
    assert [line for line in output.splitlines() if not re.match(r"make|  [A-Z]+ ", line)] == []


def test_sign_off_only_when_asked(source, tmp_path):
    for mails in export(source, tmp_path, signoff="1").values():
        assert all(f"\nSigned-off-by: {AUTHOR}\n" in patch.read_text()
                   for patch in without_cover(mails))


@pytest.fixture(scope="module")
def built(source, exported, tmp_path_factory):
    """Each series' own files, as modules for the suite's kernel, without a line of ours."""
    image, files = build_image(source, TOP / "tools/board/debug.config"), {}
    for name, paths, modules in (
            ("driver", [PANEL_FILE, KUNIT], "panel-auo-lvds.o tests/"),
            ("panel-simple", [f"{PANEL}/panel-simple.c"], "panel-simple.o")):
        tree, directory = Tree(source, exported[name][1:]), tmp_path_factory.mktemp(name)
        tree.git("am", *tree.patches)
        run("cp", "-r", *(tree.path / path for path in paths), directory)
        (directory / "Kbuild").write_text(f"obj-m += {modules}\n")
        run("make", JOBS, "-C", image / "kernel", *ARM, f"M={directory}",
            f"CONFIG_{KUNIT_SYMBOL}=m")
        files |= {path.name: path.read_bytes() for path in directory.rglob("*.ko")}
    return lambda rigs, append="": Board(image, rigs, append, files=files, quick=True,
                                         modules=MODULES.replace(OURS, ""))


def rates(modes):
    return {round(1000 * khz / htotal / vtotal) for khz, htotal, vtotal in modes}


def test_driver_keeps_every_limit_and_panel_simple_all_but_t3(built):
    rigs = {model + "-host-first" * first: Rig(model, host_first=first)
            for model in DATASHEETS for first in (False, True)}
    with built(rigs) as board:
        for module, broken in ("panel-simple", ["T3"]), (OURS, []):
            board.run(f"rmmod panel-simple; insmod /{module}.ko")
            for name, rig in rigs.items():
                modes = totals(board.start_display(name))
                assert modes[0] == MODES[rig.model][0] and rates(modes) == rates(MODES[rig.model])
                board.run(f"{CYCLE} && sleep 2.1 && {CYCLE} && sleep 2.1")
                trace = board.trace()
                assert list(trace.broken) == broken and trace.rises("vdd") == 2 and trace.is_off
                board.reset()
        log = board.run("modprobe kunit enable=1 autorun=1 && modprobe of_kunit_helpers && "
                        "insmod /panel-auo-lvds-test.ko && dmesg")
        assert f"Totals: pass:{KUNIT_CASES * len(DATASHEETS)} fail:0 skip:0" in log


@pytest.mark.parametrize("host_first", [False, True], ids=["panel-first", "host-first"])
@pytest.mark.parametrize("model", DATASHEETS)
def test_driver_keeps_every_limit_through_suspend_and_across_a_reboot(built, model, host_first):
    with built({"rig": Rig(model, host_first=host_first)}, REBOOT) as board:
        board.run(f"insmod /{OURS}.ko")
        board.start_display("rig")
        board.run(f"kms on && {SUSPEND}")
        trace = board.trace_of_reboot()
    assert not trace.broken and trace.is_off
    assert [len(lengths) for name, lengths in trace.intervals.items() if name[0] == "T"] == [2] * 5


def test_driver_takes_every_timing_that_we_write(built, tmp_path):
    timings = sorted(written_timings(tmp_path))
    assert len(timings) > 50
    rigs = {f"t{i}": Rig(model, extra=node) for i, (model, node) in enumerate(timings)}
    with built(rigs) as board:
        board.run(f"insmod /{OURS}.ko")
        for i, (model, node) in enumerate(timings):
            assert totals(board.start_display(f"t{i}")) == [timing_of(node)], (model, node)
            board.reset()


def test_panel_simple_series_only_adds_data(exported):
    binding, entries = (patch.read_text().partition("\ndiff ")[2]
                        for patch in exported["panel-simple"][1:])
    assert not re.search(r"(?m)^-[^-]", binding + entries)
    assert not re.search(r"(?m)^\+(?!\+\+|$|static const struct |\t+[.{} ]|};)", entries)


def entry_ranges(patch, model):
    """Each display_timing of a model, as the minimum, typical and maximum of each field."""
    [text] = re.findall(rf"(?s)display_timing auo_{model}_timing(.*?)panel_desc", patch.read_text())
    return [{name: [int(value) for value in values.split(",")]
             for name, values in re.findall(r"\.(\w+) = { (.*) }", ".pixelclock" + one)}
            for one in text.split(".pixelclock")[1:]]


def test_panel_simple_takes_timings_up_to_the_limits_of_the_totals_and_no_further(built, exported):
    corners = {}
    for model in DATASHEETS:
        for ranges in entry_ranges(exported["panel-simple"][-1], model):
            for end in 0, -1:
                h, v = ([ranges[axis + part][end] for part in (
                    "active", "front_porch", "sync_len", "back_porch")] for axis in "hv")
                khz = ranges["pixelclock"][end] // 1000
                assert [sum(h), sum(v)] == [limit[end] for limit in LIMITS[model][1:3]]
                assert khz == (LIMITS[model][0][end] or min(MODES[model])[0])
                corners[f"{model}-{-end}"] = (khz, sum(h), sum(v)), Rig(model, extra=panel_timing(
                    khz, h, v, f"hsync-active = <{BLOBS[model][71] >> 1 & 1}>; "
                    "vsync-active = <0>; de-active = <1>;"))
    with built({name: rig for name, (_, rig) in corners.items()}) as board:
        board.run("insmod /panel-simple.ko")
        for name, (wanted, _) in corners.items():
            assert totals(board.start_display(name)) == [wanted], name
            board.reset()


def test_rockchip_fix_is_one_patch_that_names_both_commits(exported):
    if "rockchip-lvds" in exported:
        [patch] = exported["rockchip-lvds"]
        assert re.search(r'(?s)commit 40a382aae1d4 .*\n\nFixes: b71a623598d3 \("[^\n]*"\)\n'
                         r"Cc: stable@vger.kernel.org\nAssisted-by", patch.read_text())
