# SPDX-License-Identifier: GPL-2.0-only
"""Running the project's commands as a user would."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from board import fdt
from board.guest import TOP, script

IMAGES = [Path(path) for path in os.environ.get("IMAGES", "").splitlines()]
TOOL = TOP / "build/auo-panel"
ARM = ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"]
ARM64 = ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"]
# Debian's sparse lacks two things that the newest kernel's headers use. Without the
# first, that kernel turns sparse off.
SPARSE = "CHECK=sparse -D__typeof_unqual__=__typeof__ '-D__builtin_strlen(s)=(sizeof(s)-1)'"
AS_AUTHOR = {**os.environ, "GIT_CONFIG_COUNT": "2",
             "GIT_CONFIG_KEY_0": "user.name", "GIT_CONFIG_VALUE_0": "A Submitter",
             "GIT_CONFIG_KEY_1": "user.email", "GIT_CONFIG_VALUE_1": "submitter@example.org"}
JOBS = f"-j{os.cpu_count()}"


def run(*command, status=0, **options):
    """Standard output and error together. Another status fails the test; None takes any."""
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", **options)
    assert status in (None, done.returncode), f"{command}: {done.returncode}\n{done.stdout}"
    return done.stdout


def tool(*arguments, status=0, **options):
    return run(TOOL, *arguments, status=status, timeout=60, **options)


def tool_json(*arguments, status=0):
    done = subprocess.run([TOOL, *map(str, arguments), "--json"], capture_output=True, timeout=60)
    assert done.returncode == status, done
    return json.loads(done.stdout.decode("ascii"))


def lacks_smbus(path):
    """Whether a panel that has an SMBus backlight gets none from this DTB."""
    panels = fdt.read(Path(path)).find("(?i).*b15[04][a-z]{2}0[124](?!-backlight).*")
    return any(not (backlight := panel.follow("backlight")) or not backlight.is_a("auo,.*")
               for panel in [panel for panel in panels if panel.enabled] or panels
               if panel.is_a("(?i).*(b154ew02|b154pw04).*"))


def checked(path, *options, status=0):
    """The JSON of check, and the status that it would have, apart from the warning that nothing
    programs the SMBus backlight. Asserts that just the right trees get that warning."""
    lacks = lacks_smbus(path)
    result = tool_json("check", path, *options,
                       status=status or int(lacks and "--errors-only" not in options))
    findings = result["findings"]
    result["findings"] = [item for item in findings if "nothing programs" not in item["problem"]]
    assert (findings != result["findings"]) == lacks, findings
    return result


def warnings_of(path, *options):
    """The sorted, comma-separated ids of the warnings in checked(). An error fails the test."""
    found = checked(path, "--errors-only", *options)["findings"]
    checked(path, *options, status=int(bool(found)))
    return ",".join(sorted(finding["id"] for finding in found))


def reported(result, key="findings"):
    """The ids in one list of check's JSON output."""
    return [item["id"] for item in result[key]]


def has_values(text, *values):
    """Whether the text has each value, and not merely as part of a longer word or number."""
    return all(re.search(rf"(?<![\w.]){re.escape(str(value))}(?!\w|\.\d)", text)
               for value in values)


def export_patches(*arguments, **options):
    return run(sys.executable, "-B", "-m", "patches.export", *arguments,
               env={**AS_AUTHOR, "PYTHONPATH": TOP / "tools"}, **options)


def kernel_source(kernel):
    return script("fetch/kernel.sh", kernel)


def project_files():
    """Committed or not, but none that is ignored."""
    names = run("git", "ls-files", "-co", "--exclude-standard", cwd=TOP).splitlines()
    return [name for name in names if (TOP / name).exists()]


def files_in(directory):
    return {str(path.relative_to(directory)) for path in directory.rglob("*") if path.is_file()}


def copy_project(directory):
    run("cp", "-a", "--parents", "-t", directory, *project_files(), cwd=TOP)
    return directory
