# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random sequences of actions on two systems. auo-panel runs on only one of them."""

import os
import random
import shutil
import subprocess

import pytest

from host import run
from systems import (OLD, Armbian, ArmbianExtlinux, ArmbianWithoutOverlays, Debian, FlashKernel, Pi,
                     UBootMenu, stock_tree)

pytestmark = pytest.mark.full

SEEDS, STEPS = range(int(os.environ.get("RANDOM_HISTORIES", 4))), 30
MINE = b"an overlay of mine, with panel-auo in it"
SAVED = (".auo-edited", ".auo-replaced")


def contents(system):
    return {str(path.relative_to(system.root)): content
            for path, content in system.snapshot().items()}


def is_sound(path):
    return not subprocess.run(["dtc", "-q", "-I", "dtb", path], capture_output=True).returncode


class History:
    def __init__(self, kind, directory, programs, seed):
        self.real, self.twin = self.both = [
            kind(directory / name / "root", *[programs] * (kind is Pi))
            for name in ("real", "twin")]
        self.random, self.number, self.release = random.Random(seed), 0, OLD
        self.edits, self.log = set(), ""

    def command(self, *words):
        """Some runs are killed, or cannot write. A command that fails is not a test failure."""
        luck = self.random.random()
        if luck < 1 / 6:
            at = (self.random.choice(["write", "rename", "fsync"]),
                  f"{self.random.randint(1, 9)}{self.random.choice(['', '+'])}")
            self.log += f" ENOSPC {at}"
            self.real.fail(*at, *words)
        elif luck < 1 / 2:
            at = self.random.choice(["rename", "unlink", "fsync"]), self.random.randint(1, 9)
            self.log += f" {at}" * self.real.kill(*at, *words)
        else:
            self.real.tool(*words, status=None)

    def install(self):
        self.command("install", self.random.choice(["b150xg02", "b154ew02"]),
                     "bcm2711-rpi-4-b.dtb" if isinstance(self.real, Pi) else "demo.dtb")

    def install_with_other_options(self):
        """Whatever the second install does, the rotation that the first one saved stays."""
        self.command("install", "--again", "--rotation", "180")
        config = self.real / "etc/auo-panel.conf"
        was_saved = config.exists() and "rotation=180" in config.read_text()
        self.command("install", *self.random.choice([["--again"], ["b150xg02"]]),
                     "--waits", "T5=300")
        assert not was_saved or "rotation=180" in config.read_text(), self.log

    def add_own_overlay(self):
        """One that the user made with auo-panel, under the name that another system uses"""
        name = "boot/firmware/overlays/auo-lvds-pwm.dtbo"
        if not isinstance(self.real, (Armbian, Pi)):
            name = "boot/overlay-user/auo-lvds.dtbo"
        for system in self.both:
            system.put(name, MINE)

    def damage_a_backup(self):
        """uninstall keeps a DTB that boots. The user then puts the twin's files back."""
        backups = sorted(self.real.root.rglob("*.dtb.auo-orig"))
        if not backups:
            return
        backup, harm = self.random.choice(backups), self.random.choice(
            ["rm $0", ": >$0", "truncate -s 200 $0", "mv $0 ${0%.*}"])
        path, original = backup.with_suffix(""), backup.read_bytes()
        was_sound = is_sound(path)
        self.log += f" {harm} {backup}"
        run("sh", "-c", harm, backup)
        self.edits.add(original[:200])
        self.real.tool("uninstall", status=None)
        assert is_sound(path) or not was_sound, self.log
        for twins in self.twin.root.rglob("*.dtb"):
            ours = self.real / twins.relative_to(self.twin.root)
            if not ours.exists() or ours.read_bytes() != twins.read_bytes():
                ours.write_bytes(twins.read_bytes())
        self.undo_and_compare()

    def uninstall(self):
        self.command("uninstall")

    def undo_and_compare(self):
        self.real.undo()
        real = contents(self.real)
        saved = {name for name in real if any(suffix in name for suffix in SAVED)}
        assert {real[name][0] for name in saved} <= self.edits, self.log
        for name in saved:
            (self.real / name).unlink()
            # The saved copy has kept a directory of ours, or of a removed kernel.
            while not (self.twin / (name := name.rpartition("/")[0])).exists() and not any(
                    (self.real / name).iterdir()):
                (self.real / name).rmdir()
        assert contents(self.real) == contents(self.twin), self.log

    def upgrade(self):
        self.number += 1
        release, tree = f"7.{self.number}", stock_tree(f"/ {{ serial = <{self.number % 3}>; }};")
        modules = self.random.choice([[], ["panel-auo-lvds"], ["panel-auo-lvds"]])
        for system in self.both:
            if isinstance(system, Debian):
                system.add_kernel(release, tree)
            elif isinstance(system, Armbian):
                shutil.rmtree(system / f"boot/dtb-{self.release}")
                system.put(f"boot/dtb-{release}/vendor/demo.dtb", tree)
                system.link("boot/dtb", f"dtb-{release}")
            else:
                system.put("boot/firmware/kernel8.img", f"Linux version {release} (")
                for path in system.root.glob("boot/firmware/overlays/auo-lvds.*"):
                    path.unlink()
            system.add_modules(release, modules)
        self.release = release
        self.command("install", "--again")
        for system in self.both if isinstance(self.real, Debian) else []:
            system.update()
        self.command("install", "--again")

    def remove_kernel(self):
        if not isinstance(self.real, Debian) or len(self.real.releases) < 2:
            return
        for system in self.both:
            release = system.releases.pop()
            for name in f"boot/vmlinuz-{release}", f"boot/dtb-{release}":
                (system / name).unlink(missing_ok=True)
            for directory in f"usr/lib/linux-image-{release}", f"boot/dtbs/{release}":
                (system / directory / "demo.dtb").unlink(missing_ok=True)
                run("rmdir", system / directory, status=None)
            shutil.rmtree(system / f"lib/modules/{release}", ignore_errors=True)
            if isinstance(system, UBootMenu):
                system.update()
        self.command("install", "--again")

    def edit_settings(self):
        line = self.random.choice([b"# mine\n", b"gpu_mem=64\n", b"a=\xff \n"])
        for system in self.both:
            path = getattr(system, "config", None) or getattr(system, "env", system / "etc/mine")
            path.write_bytes(line + (path.read_bytes() if path.exists() else b""))

    def damage_an_installed_file(self):
        """The twin has no such file, and uninstall must still restore the original."""
        written = sorted(path for path in self.real.root.rglob("*.dtb*")
                         if path.suffix in (".dtb", ".dtbo") and path.is_file() and
                         b"panel-auo" in path.read_bytes() and path.read_bytes() != MINE and
                         # flash-kernel would copy the damage, and fails if its source is gone.
                         not (isinstance(self.real, FlashKernel) and "usr" in path.parts))
        if written:
            path, harm = self.random.choice(written), self.random.choice(
                ["rm $0", "truncate -s 200 $0", "fdtput $0 / mine"])
            self.log += f" {harm} {path}"
            run("sh", "-c", harm, path, status=None)
            if path.exists():
                self.edits.add(path.read_bytes())

    def assert_no_original_is_lost(self):
        held = {path.read_bytes() for path in self.real.root.rglob("*.dtb*") if path.is_file()}
        for path in self.twin.root.rglob("*.dtb"):
            assert path.read_bytes() in held, (path, self.log)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", [UBootMenu, FlashKernel, Armbian, ArmbianWithoutOverlays,
                                  ArmbianExtlinux, Pi])
def test_nothing_is_lost_and_uninstall_leaves_no_trace(kind, seed, tmp_path, programs):
    history = History(kind, tmp_path, programs, f"{kind.__name__}{seed}")
    for step in history.random.choices(
            ["install", "uninstall", "upgrade", "remove_kernel", "edit_settings",
             "damage_an_installed_file", "undo_and_compare", "install_with_other_options",
             "add_own_overlay", "damage_a_backup"], [6, 2, 2, 2, 1, 2, 1, 2, 1, 1], k=STEPS):
        history.log += f"\n{step}"
        getattr(history, step)()
        history.assert_no_original_is_lost()
    history.undo_and_compare()
