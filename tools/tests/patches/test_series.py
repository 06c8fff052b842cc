# SPDX-License-Identifier: GPL-2.0-only
"""What a maintainer would do with each series, in a clean copy of the kernel's tree."""

import os
import re
import sys
from pathlib import Path

import pytest

from board import SELFTESTS
from datasheets import SHEETS
from guest import MODULES, TOP, Guest, build_image
from host import ARM, AS_AUTHOR, JOBS, SPARSE, run
from rig import Rig
from series import SELFTEST

CACHE = Path(os.environ["CACHE"])
CONFIG = TOP / "tools/board/kernel.config"
AUTHOR = "A Submitter <submitter@example.org>"
SYMBOLS = {"driver": "DRM_PANEL_AUO_LVDS", "backlight": "BACKLIGHT_AUO_SMBUS",
           "panel-simple": "DRM_PANEL_SIMPLE"}


def export(source, folder, signoff=""):
    run(sys.executable, "-B", TOP / "tools/patches/export.py", source, signoff, folder,
        env=AS_AUTHOR)
    return {name: sorted((folder / name).iterdir()) for name in SYMBOLS}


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
    run(venv / "bin/pip", "install", "--upgrade", "dtschema")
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

    def apply(self, patch, symbol):
        """Returns what building the patch's drivers said, as a module and built in."""
        assert "warning" not in self.git("am", "--whitespace=error", patch)
        objects = [name[:-1] + "o" for name in touched(patch) if re.match(r"drivers/.*\.c$", name)]
        said = {}
        for value in "my" if objects else "":
            option = f"CONFIG_{symbol}={value}\n"
            self.out.mkdir(exist_ok=True)
            (self.out / "wanted").write_text(CONFIG.read_text() + option)
            self.make(f"KCONFIG_ALLCONFIG={self.out}/wanted", "allnoconfig")
            assert option in (self.out / ".config").read_text()
            self.make("W=1", "prepare")
            said[value] = self.make("W=1", "C=1", SPARSE, *objects)
        return said


@pytest.fixture(scope="module", params=SYMBOLS)
def tree(request, source, exported):
    cover, *patches = exported[request.param]
    tree = Tree(source, patches)
    tree.name, tree.cover = request.param, cover
    tree.built = [tree.apply(patch, SYMBOLS[tree.name]) for patch in patches]
    return tree


def test_builds_after_each_patch_with_w1_and_sparse_silent(tree):
    assert any(tree.built)
    for value, text in (item for said in tree.built for item in said.items()):
        assert "CHECK " in text and ("CC [M]" in text) == (value == "m"), text
        assert not re.search("warning|error", text, re.I), text


def test_checkpatch_misses_only_the_sign_off(tree):
    for patch in tree.patches:
        said = run("scripts/checkpatch.pl", "--strict", "--terse", "--no-summary", "--show-types",
                   patch, cwd=tree.path, status=None)
        assert re.findall(r"(?:ERROR|WARNING|CHECK):(\w+)", said) == ["MISSING_SIGN_OFF"], said


def test_kernel_doc(tree):
    sources = [name for name in touched(*tree.patches) if name.endswith((".c", ".h"))]
    script = next(path for path in (tree.path / "tools/docs/kernel-doc",
                                    tree.path / "scripts/kernel-doc") if path.exists())
    assert run(script, "-none", "-Wall", *sources, cwd=tree.path) == ""


def test_mail_says_what_it_must_and_no_more(tree):
    assert "No physical panel was tested" in tree.cover.read_text()
    assert "The series is based on Linux" in tree.cover.read_text()
    assert "Tested under QEMU" in tree.cover.read_text()
    for patch in (tree.cover, *tree.patches):
        text = patch.read_text("ascii")
        assert f"\nFrom: {AUTHOR}\n" in text
        assert ("\nAssisted-by: LLM\n" in text) == (patch != tree.cover)
        assert not re.search(r"Signed-off-by|compat\.h|HAVE_|KSRC|tools/board|auo-panel|"
                             r"[Oo]ut.of.tree|GIT binary", text)
        assert set(re.findall(r"^\+.*<(.*@.*)>", text, re.M)) <= {"submitter@example.org"}
    recipients = run("scripts/get_maintainer.pl", "--nogit", "--nogit-fallback", "--norolestats",
                     *tree.patches, cwd=tree.path)
    print(f"\nRecipients of {tree.name}/:\n{recipients}")
    assert "dri-devel@" in recipients and "devicetree@" in recipients


@pytest.mark.parametrize("names", [("panel-simple",), ("backlight", "driver")], ids="+".join)
def test_dt_binding_check(source, exported, dtschema, names):
    """A run reads every binding of the kernel, so series that can share a tree share one."""
    patches = [patch for name in names for patch in exported[name][1:]]
    tree = Tree(source, patches)
    tree.git("am", *patches)
    schemas = [Path(name) for name in touched(*patches) if name.endswith(".yaml")]
    said = run("make", "-C", tree.path, f"O={tree.out}", *ARM, "dt_binding_check",
               f"DT_SCHEMA_FILES={':'.join(path.name for path in schemas)}", env=dtschema)
    for path in schemas:
        # A binding that we add needs an example; the kernel's panel-lvds.yaml has none.
        if not (source / path).exists() or "\nexamples:" in (source / path).read_text():
            assert path.with_suffix(".example.dtb").name in said
    assert [line for line in said.splitlines() if not re.match(r"make|  [A-Z]+ ", line)] == []


def test_sign_off_only_when_asked(source, tmp_path):
    for _, *patches in export(source, tmp_path, signoff="1").values():
        assert all(f"\nSigned-off-by: {AUTHOR}\n" in patch.read_text() for patch in patches)


def test_patched_kernel_boots_and_passes_its_own_selftest(source, exported, tmp_path):
    tree = Tree(source, exported["driver"][1:])
    tree.git("am", *tree.patches)
    (tmp_path / "config").write_text("CONFIG_DRM_PANEL_AUO_LVDS=y\n")
    image = build_image(tree.path, tmp_path / "config")
    assert not list(image.rglob("*auo*.ko"))
    tree.make("headers")
    said = run("make", "-C", tree.path / "tools/testing/selftests", f"O={tree.out}", *ARM,
               f"TARGETS={SELFTEST.split('selftests/')[1]}", "FORCE_TARGETS=1")
    assert "warning" not in said
    [binary] = tree.out.rglob("auo_lvds_test")
    with Guest(image, {model: Rig(model) for model in SHEETS}, files={"test": binary.read_bytes()},
               modules=re.sub(r"\S*auo\S*", "", MODULES)) as guest:
        for model in SHEETS:
            guest.plug(model)
            assert f"pass:{SELFTESTS} fail:0" in guest.run("chmod +x /test && /test")
            guest.unplug()
