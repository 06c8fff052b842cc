# SPDX-License-Identifier: GPL-2.0-only
"""The linters. A warning is a failure."""

import graphlib
import re

import pytest

from board.guest import TOP
from host import copy_project, project_files, run

FILES = project_files()


def matching(pattern):
    return [name for name in FILES if re.search(pattern, name)]


@pytest.mark.parametrize("directory", ["drivers", "dts", "kselftest", "tools/auo-panel/[a-e]",
                                       "tools/auo-panel/[f-z]", "tools/board", "tools/tests"])
def test_checkpatch(bases, directory, tmp_path):
    """In a copy, because it leaves a cache where it runs."""
    # Compatibles and licence tags are checked in a kernel's git tree, by check-upstream.
    ignored = "UNDOCUMENTED_DT_STRING"
    if directory.startswith("tools"):
        # libdrm and libFuzzer choose their names, and user space must define __printf.
        ignored += ",CAMELCASE,PREFER_DEFINED_ATTRIBUTE_MACRO"
        # A for_each macro cannot but name its cursor twice.
        ignored += ",MACRO_ARG_REUSE,MACRO_ARG_PRECEDENCE"
    if directory == "tools/board":
        # The board's kernel is only for tests, and reports register writes in its trace.
        ignored += ",TRACE_PRINTK"
    assert run(bases / "scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
               "--show-types", f"--root={bases}", f"--ignore={ignored}", "-f",
               *matching(rf"^{directory}.*\.([ch]|dts[io])$"), cwd=copy_project(tmp_path),
               status=None) == ""


def test_shellcheck():
    assert run("shellcheck", "-x", *matching(r"\.sh$|/init$|\.ci/run$|\.(post|pre)(inst|rm)$"),
               cwd=TOP) == ""


def test_flake8():
    assert run("/usr/bin/flake8", "--max-line-length=100", *matching(r"\.py$"), cwd=TOP) == ""


def test_mypy():
    # Debian has no type stubs for PIL.
    assert "Success" in run("/usr/bin/mypy", "--strict", "--cache-dir=/dev/null",
                            "--ignore-missing-imports", *matching(r"^tools/(?!tests).*\.py$"),
                            cwd=TOP)


@pytest.mark.full
def test_tool_compiles_without_a_warning(tmp_path):
    run("make", "-C", TOP / "tools/auo-panel", f"O={tmp_path}", "CFLAGS=-O2 -Werror")


def test_tool_has_no_dependency_cycle_between_files():
    objects = [f"{name.split('/', 2)[2][:-2]}.o" for name in matching(r"^tools/auo-panel/.*\.c$")]
    symbols = [line.split()[:3] for line in run(
        "nm", "-APg", *objects, cwd=TOP / "build/objects").splitlines()]
    defined = {symbol: file for file, symbol, kind in symbols if kind != "U"}
    graph = graphlib.TopologicalSorter()
    for file, symbol, kind in symbols:
        if kind == "U" and symbol in defined:
            graph.add(file, defined[symbol])
    assert list(graph.static_order())[-1] == "main.o:"


def test_every_file_names_its_licence():
    assert [name for name in matching(r"^(?!LICENSE$|.*\.(bin|png|dtbo?)$)")
            if "SPDX-License-" "Identifier:" not in (TOP / name).read_text()[:240]] == []


def test_drivers_have_no_version_conditional():
    for name in matching(r"^drivers/.*/.*\.[ch]$"):
        assert not re.search(r"LINUX_VERSION|HAVE_|^#\s*if(?!ndef AUO_LVDS_)",
                             (TOP / name).read_text(), re.M), name


def test_drivers_never_write_the_registration_state_of_drm():
    for name in matching(r"^drivers/.*\.[ch]$"):
        assert not re.search(r"(registered|registration_state) = ", (TOP / name).read_text()), name


def test_links_in_the_manual_are_valid():
    for name in matching(r"\.md$"):
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", (TOP / name).read_text()):
            target = (TOP / name).parent / link if link else TOP / name
            assert target.exists(), (name, link)
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                for heading in re.findall(r"(?m)^#+ (.*)", target.read_text())], (name, anchor)
