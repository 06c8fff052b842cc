# SPDX-License-Identifier: GPL-2.0-only
"""Running the project's commands as a user would."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from guest import TOP, script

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


def warnings_of(*arguments):
    """What check finds in a tree that has no error, as sorted ids with commas between them."""
    found = tool_json("check", "--errors-only", *arguments)["findings"]
    tool("check", *arguments, status=int(bool(found)))
    return ",".join(sorted(finding["id"] for finding in found))


def kernel_source(kernel):
    return script("fetch/kernel.sh", kernel)


def pi_trees():
    if not os.environ.get("PI_TREES"):
        pytest.skip("PI_TREES names no folder with the trees of Raspberry Pi's kernel")
    return Path(os.environ["PI_TREES"])


def project_files():
    """Committed or not, but none that is ignored."""
    names = run("git", "ls-files", "-co", "--exclude-standard", cwd=TOP).splitlines()
    return [name for name in names if (TOP / name).exists()]


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


def copy_project(folder):
    run("cp", "-a", "--parents", "-t", folder, *project_files(), cwd=TOP)
    return folder
