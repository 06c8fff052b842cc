# SPDX-License-Identifier: GPL-2.0-only
"""patches.export KERNEL SIGNOFF [DIRECTORY [PANEL]]: write the patch series. Nothing is sent.

TESTED in the environment describes the sender's test on hardware.
"""

import hashlib
import itertools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from patches.panel_simple import Model, models
from patches.series import PANEL_FILE, TOP, Patch, Series, all_series
from patches.templates import message


def git_output(directory: Path, *arguments: str) -> str:
    return subprocess.run(["git", "-C", directory, *arguments], capture_output=True,
                          text=True).stdout.strip()


class ScratchRepo:
    """A repository with only the files that a series touches. It ignores the user's git config."""

    def __init__(self, directory: Path, name: str, email: str) -> None:
        self.directory = directory
        self.env = {"PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1"}
        for role in ("AUTHOR", "COMMITTER"):
            self.env |= {f"GIT_{role}_NAME": name, f"GIT_{role}_EMAIL": email}
        self.git("init", "-q", "-b", "series")

    def git(self, *arguments: str | Path) -> None:
        subprocess.run(["git", *arguments], cwd=self.directory, env=self.env, check=True)

    def commit(self, patch: Patch, text: str, *options: str) -> None:
        for name, edit in patch.items():
            path = self.directory / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(edit(path.read_text() if path.exists() else ""))
        self.git("add", "-f", ".")
        self.git("commit", "-q", "-m", text, *options)


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def deliver(made: Path, out: Path) -> None:
    """Replaces the unmodified files of the last export, and keeps every other file."""
    record = out / ".written"
    written = record.read_text().splitlines() if record.exists() else []
    for path in out.glob("*/*.patch"):
        if f"{digest(path)} {path.relative_to(out)}" in written:
            path.unlink()

    names = sorted(path.relative_to(made) for path in made.glob("*/*.patch"))
    for name in names:
        path = out / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            aside = next(other for count in itertools.count(1)
                         if not (other := path.with_suffix(f".kept{count}")).exists())
            print(f"{path} was modified, so it is kept as {aside.name}", file=sys.stderr)
            path.rename(aside)
        path.write_bytes((made / name).read_bytes())
        print(os.path.relpath(path))
    record.write_text("".join(f"{digest(out / name)} {name}\n" for name in names))

    for path in out.glob("*/*.patch"):
        if path.relative_to(out) not in names and (made / path.parent.name).exists():
            print(f"{path} is not part of the series: do not send it", file=sys.stderr)


def describe_base(source: Path) -> tuple[str, str]:
    """The sentence that names the base, and its commit if the tree is a git checkout."""
    version = ".".join(re.findall(r"^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)",
                                  (source / "Makefile").read_text(), re.M))
    if (source / ".git").exists() and (commit := git_output(source, "rev-parse", "HEAD")):
        return f"Linux {version}, commit {commit[:12]}", commit
    print(f"warning: Linux {version} is not a git checkout. Before you send the panel's series, "
          "export it again with KSRC=<a checkout of drm-misc-next>", file=sys.stderr)
    return f"Linux {version}, and has not been rebased on a maintainer's tree", ""


def check_compiles(source: Path, all_of_them: dict[str, Series]) -> None:
    """Compile the files that the series add, and exit if that fails."""
    with tempfile.TemporaryDirectory() as work:
        for series in all_of_them.values():
            for patch in series.patches.values():
                for path, edit in patch.items():
                    if path.endswith((".c", ".h")) and not (source / path).exists():
                        (Path(work) / Path(path).name).write_text(edit(""))
        done = subprocess.run([TOP / "tools/patches/compile.sh", source, work], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        lines = done.stdout.replace(f"{work}/", "").splitlines()
        cause = "\n".join([line for line in lines if "error:" in line][:5] or lines[-10:])
        sys.exit(f"""{cause}
error: the exported driver does not compile in {source}.
The series is written for the newest kernel. Leave KSRC out, or name a clean checkout of
drm-misc-next. If that is what this is, adapt drivers/gpu/drm/panel/ to the errors above.
To use the driver with an older kernel, build the module with "make KDIR=...".""")


def write_series(source: Path, made: Path, name: str, email: str, signoff: bool,
                 chosen: list[Model]) -> None:
    if (source / PANEL_FILE).exists():
        sys.exit(f"error: {source} already has {PANEL_FILE}; name a tree without the series")
    series = all_series(f"{name} <{email}>", source, chosen)
    check_compiles(source, series)
    base, commit = describe_base(source)
    tested = os.environ.get("TESTED", "").strip()
    hardware = f"Tested on hardware: {tested}" if tested else "No physical panel was tested."
    for title, (its_models, patches) in series.items():
        provenance = message("provenance", its_models, base=base)
        with tempfile.TemporaryDirectory() as work:
            repo = ScratchRepo(Path(work), name, email)
            touched = {path for patch in patches.values() for path in patch}
            subprocess.run(["cp", "--parents", "-t", work,
                            *(path for path in touched if (source / path).exists())],
                           cwd=source, check=True)
            repo.commit({}, "base")
            for part, patch in patches.items():
                repo.commit(patch, message(f"{title}-{part}", its_models),
                            "--trailer=Assisted-by: LLM", *["--signoff"] * signoff)

            # A single patch gets no cover letter, so the provenance goes below its message.
            if len(patches) == 1:
                repo.git("notes", "add", "-m", provenance)
                options = ["--notes"]
            else:
                repo.git("config", "branch.series.description", "\n".join([
                    message(f"{title}-cover", its_models),
                    message("datasheets", its_models, hardware=hardware), provenance]))
                options = ["--cover-letter", "--cover-from-description=subject"]
            repo.git("format-patch", "-q", *options, "--no-signature", "-o", made / title,
                     f"HEAD~{len(patches)}..series")
        if commit:
            with min((made / title).iterdir()).open("a") as first:
                first.write(f"\nbase-commit: {commit}\n")


def export(kernel: str, signoff: str, directory: str = str(TOP / "build/patches"),
           panel: str = "") -> None:
    chosen = models(panel)
    name, email = (git_output(TOP, "config", f"user.{key}") for key in ("name", "email"))
    if not name or not email:
        sys.exit("error: the patches need an author; set git config user.name and user.email")
    if signoff not in ("", "0", "1"):
        sys.exit(f"error: SIGNOFF={signoff}, must be 1 or left out")
    found = subprocess.run([TOP / "tools/fetch/kernel.sh", kernel], text=True,
                           stdout=subprocess.PIPE)
    if found.returncode:
        sys.exit(1)
    with tempfile.TemporaryDirectory() as made:
        write_series(Path(found.stdout.strip()), Path(made), name, email, signoff == "1", chosen)
        deliver(Path(made), Path(directory))


if __name__ == "__main__":
    try:
        export(*sys.argv[1:])
    except (LookupError, OSError) as error:
        sys.exit(f"error: {error}")
